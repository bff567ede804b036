//! Congruence classes as cells, for the checker.

use montes_algebra::internal::laurent::{Laurent, monomial};
use montes_algebra::{BigInt, Budget, Error, Prime, Result};
use montes_order::Element;
use montes_order::internal::ElementWorkings;
use montes_table::{
    COORDINATES, Cell, Claim, Class, ClassWorkings, Family, FamilyWorkings, Leading, Primes,
    Prover, ROOT, Space, Split, Splitting, Stop,
};
use num_integer::Integer;
use num_traits::ToPrimitive;
use std::sync::Arc;

const MOST_PARAMETERS: usize = 3;
/// The most residues of the parameters modulo p.
const MOST_RESIDUES: u64 = 10_000;

/// Why a claim is not proved on a class.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Objection {
    /// The class is too coarse in this parameter.
    Refine(usize),
    /// The claim is false.
    False(String),
}

/// A family and a prime, ready for proofs.
#[derive(Clone, Debug)]
pub struct Classes {
    pub space: Space,
    pub p: Prime,
    primes: Arc<Primes>,
    discriminant: Laurent,
}

impl Classes {
    pub fn new(family: &Family, p: &Prime, budget: &Budget) -> Result<Self> {
        let count = family.parameters().len();
        let residues = p.value().to_u64().and_then(|p| p.checked_pow(count as u32));
        let refusal = if count > MOST_PARAMETERS {
            format!(
                "too many parameters: the family has {count}, and the limit is {MOST_PARAMETERS}"
            )
        } else if !family.is_monic() {
            "the family must be monic, with integer coefficients".into()
        } else if residues.is_none_or(|residues| residues > MOST_RESIDUES) {
            format!(
                "the prime is too large to enumerate: p^{count} is past the limit of {MOST_RESIDUES}"
            )
        } else {
            let space = Space::new(&family.cleared(), |_| Ok(Vec::new()), budget)?;
            let discriminant = space.atoms.iter().fold(
                space.constant.clone().into(),
                |product: Laurent, (atom, k)| &product * &atom.pow(*k),
            );
            return Ok(Self {
                space,
                p: p.clone(),
                primes: Primes::Digits(p.clone()).into(),
                discriminant,
            });
        };
        Err(Error::Input(refusal))
    }

    pub fn cell(&self, class: &Class) -> Cell<'_> {
        Cell::whole(&self.space, &self.primes).restricted(class)
    }

    /// The discriminant on a class.
    pub fn leading(&self, class: &Class) -> Leading {
        Leading::new(&self.discriminant, &self.cell(class), &self.p)
    }

    /// A parameter of which another digit is needed to fix the valuation, if there is one.
    pub fn unsettled(&self, class: &Class, leading: &Leading) -> Option<usize> {
        class
            .coarsest(leading.slots().map(|slot| slot - COORDINATES.start))
            .filter(|_| !leading.is_constant())
    }

    /// D/p^shift modulo p^digits, if that is constant on the class.
    pub fn discriminant_unit(&self, class: &Class, shift: u64, digits: u32) -> Option<BigInt> {
        let value = self
            .discriminant
            .evaluate(&self.space.point(&class.residues()))?;
        let change = &self.discriminant - &value.clone().into();
        let is_constant = change.is_zero()
            || Leading::new(&change, &self.cell(class), &self.p).least >= shift + u64::from(digits);
        is_constant.then(|| {
            value
                .to_integer()
                .mod_floor(&self.p.power(shift + u64::from(digits)))
                / self.p.power(shift)
        })
    }

    /// Proves the basis and the valuations of a claim. Gives the splitting, if that is the same throughout.
    pub fn check(
        &self,
        class: &Class,
        claim: &Claim,
        prover: &Prover,
    ) -> Result<std::result::Result<Option<Splitting>, Objection>> {
        let (cell, leading) = (self.cell(class), self.leading(class));
        if let Some(parameter) = self.unsettled(class, &leading) {
            return Ok(Err(Objection::Refine(parameter)));
        }
        let element = |element: &Element| {
            let terms = element
                .terms()
                .iter()
                .map(|(k, c)| (monomial(ROOT, *k as i32), c.clone()));
            Laurent::new(terms.collect(), element.denominator().clone())
        };
        let is_local = |element: &Element| {
            self.p
                .valuation(element.denominator())
                .is_some_and(|k| self.p.power(k) == *element.denominator())
        };
        let proof = prover
            .maximal_order(
                &cell,
                &claim
                    .basis
                    .elements()
                    .iter()
                    .map(element)
                    .collect::<Vec<_>>(),
            )
            .and_then(|proved| {
                let valuations = (proved.v_index.as_integer(), proved.v_field_disc);
                if valuations != (Some(claim.v_index as i64), claim.v_field_disc)
                    || !claim.basis.elements().iter().all(is_local)
                {
                    return Err(Stop::Wrong(
                        "the basis is not a p-basis with those valuations".into(),
                    ));
                }
                match prover.splitting(&cell, &proved.structure, &self.p) {
                    Err(Stop::Split(_)) => Ok(None),
                    found => found.map(Some),
                }
            });
        match proof {
            Ok(splitting) => Ok(Ok(splitting)),
            Err(Stop::Split(Split::Step(slot) | Split::Digit(slot))) => {
                Ok(Err(Objection::Refine(slot - COORDINATES.start)))
            }
            Err(Stop::Failed(error)) => Err(error),
            Err(other) => Ok(Err(Objection::False(other.reason()))),
        }
    }

    /// Whether Z\[θ\] is p-maximal for one member, which it is not if the member is inseparable.
    pub fn root_is_maximal(&self, parameters: &[BigInt], budget: &Budget) -> Result<bool> {
        let member = Cell::point(&self.space, &self.primes, parameters);
        Prover::new(budget)
            .is_root_maximal(&member, &self.p)
            .map_err(Stop::into_error)
    }
}
