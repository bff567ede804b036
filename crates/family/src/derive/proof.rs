//! The proof that a claim holds on a whole class. Nothing here uses Newton polygons.
//!
//! Write the members as residue + p^level·offset. The claim is proved if
//! 1. the discriminant has the claimed valuation for every offset modulo p;
//! 2. the multiplication table of the basis has p-integral entries, as polynomials in the offsets;
//! 3. the order passes the Pohst-Zassenhaus test for every offset modulo p².

use super::discriminant::{self, Leading};
use super::symbolic::SymbolicTable;
use super::{Claim, Rescaling};
use crate::class::grid;
use crate::{Class, Family};
use montes_algebra::multivariate::MPoly;
use montes_algebra::ring::{Modular, WordMod};
use montes_algebra::{BigInt, Budget, Error, Prime, Result, ZPoly};
use montes_order::Table;
use num_traits::ToPrimitive;

const MOST_PARAMETERS: usize = 3;
const MOST_DEGREE: usize = 64;
/// The most residues of the parameters modulo p.
const MOST_RESIDUES: u64 = 10_000;

/// Why a claim is not proved on a class.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Objection {
    /// The class is too coarse in this parameter.
    Refine(usize),
    /// The claim is false even for the member with all offsets 0.
    False(&'static str),
}

/// A family and a prime, ready for proofs.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Checker {
    pub(super) family: Family,
    pub(super) p: Prime,
    pub(super) rescaling: Option<Rescaling>,
    discriminant: MPoly,
}

impl Checker {
    pub fn new(family: &Family, p: &Prime, budget: &Budget) -> Result<Self> {
        let count = family.parameters().len();
        let residues = p.value().to_u64().and_then(|p| p.checked_pow(count as u32));
        let refusal = if count == 0 {
            "the family has no parameter".into()
        } else if count > MOST_PARAMETERS {
            format!("too many parameters: the family has {count}, and the limit is {MOST_PARAMETERS}")
        } else if !family.is_monic() {
            "the family must be monic, with integer coefficients".into()
        } else if family.degree() > MOST_DEGREE {
            format!("the degree of the family is past the limit of {MOST_DEGREE}")
        } else if residues.is_none_or(|residues| residues > MOST_RESIDUES) {
            format!("the prime is too large to enumerate: p^{count} is past the limit of {MOST_RESIDUES}")
        } else {
            let discriminant = discriminant::symbolic(family, budget)?;
            if !discriminant.terms().is_empty() {
                return Ok(Self {
                    family: family.clone(),
                    p: p.clone(),
                    rescaling: Rescaling::find(family),
                    discriminant,
                });
            }
            "the family is never separable: every member has a repeated factor".into()
        };
        Err(Error::Input(refusal))
    }

    pub fn discriminant(&self) -> &MPoly {
        &self.discriminant
    }

    pub(super) fn leading(&self, class: &Class) -> Leading {
        Leading::new(&self.discriminant, class, &self.p)
    }

    /// A lower bound for v_p(disc) on the class.
    pub fn least_valuation(&self, class: &Class) -> u64 {
        self.leading(class).least
    }

    /// Proves the claim, apart from its splitting. The result says, for each parameter, whether
    /// the ring O/pO can depend on its offset modulo p; it depends on nothing else.
    pub fn check(
        &self,
        class: &Class,
        claim: &Claim,
        budget: &Budget,
    ) -> Result<std::result::Result<Vec<bool>, Objection>> {
        let leading = self.leading(class);
        if !leading.is_constant() {
            return Ok(Err(Objection::Refine(
                class.coarsest(leading.parameters()).expect("a constant has no zero"),
            )));
        }
        if leading.least != claim.v_poly_disc() {
            return Ok(Err(Objection::False("the discriminant has another valuation")));
        }
        self.check_order(class, claim, budget)
    }

    /// Steps 2 and 3, given step 1.
    pub(super) fn check_order(
        &self,
        class: &Class,
        claim: &Claim,
        budget: &Budget,
    ) -> Result<std::result::Result<Vec<bool>, Objection>> {
        let Some(basis) = self.triangular(claim) else {
            return Ok(Err(Objection::False("the basis is not a triangular p-basis of that index")));
        };
        let table = match SymbolicTable::new(&self.family, class, &self.p, &basis, budget)? {
            Ok(table) => table,
            Err(worst) => {
                let parameter = class.coarsest((0..worst.len()).filter(|&i| worst[i] > 0));
                return Ok(Err(
                    parameter.map_or(Objection::False("the basis spans no ring"), Objection::Refine)
                ));
            }
        };
        let digits: Vec<u32> = (0..class.0.len()).map(|i| table.digits(i)).collect();
        // An order of discriminant valuation 0 or 1 has no room for a larger one.
        if claim.v_field_disc > 1
            && let Some(offsets) = self.first_non_maximal(&table, &digits, claim.v_field_disc, budget)?
        {
            let parameter = class.coarsest((0..offsets.len()).filter(|&i| offsets[i] > 0));
            return Ok(
                Err(parameter.map_or(Objection::False("the order is not maximal"), Objection::Refine)),
            );
        }
        Ok(Ok(digits.into_iter().map(|digits| digits == 2).collect()))
    }

    /// The numerators, and the exponents of the denominators, if they have the right form.
    fn triangular(&self, claim: &Claim) -> Option<Vec<(ZPoly, u64)>> {
        let split = |(i, element): (usize, &montes_order::Element)| {
            let (g, k) = (element.numerator(), self.p.valuation(element.denominator())?);
            (g.is_monic() && g.degree() == i && self.p.power(k) == *element.denominator()).then_some((g, k))
        };
        let basis: Vec<_> = claim.basis.elements().iter().enumerate().map(split).collect::<Option<_>>()?;
        let index: u64 = basis.iter().map(|(_, k)| k).sum();
        (basis.len() == self.family.degree() && index == claim.v_index && basis[0].1 == 0).then_some(basis)
    }

    fn first_non_maximal(
        &self,
        table: &SymbolicTable,
        digits: &[u32],
        v_disc: u64,
        budget: &Budget,
    ) -> Result<Option<Vec<u64>>> {
        let (field, ring, n) =
            (WordMod::new(self.p.value()), WordMod::new(self.p.power(2).magnitude()), self.family.degree());
        let p = field.modulus();
        let at = |offsets: &[u64]| Table { field: &field, ring: &ring, n, entries: table.at(offsets) };
        for low in grid(digits.iter().map(|&digits| if digits == 2 { p } else { 1 }).collect()) {
            // If the radical I has dimension v_p(disc) modulo p, it is p times the dual of O. The
            // multiplier ring of the dual is O, so the test is passed, whatever the next digits.
            if at(&low).radical_dimension(budget)? as u64 == v_disc {
                continue;
            }
            for high in grid(digits.iter().map(|&digits| if digits > 0 { p } else { 1 }).collect()) {
                budget.check()?;
                let offsets: Vec<u64> =
                    (0..low.len()).map(|i| low[i] + high[i] * if digits[i] == 2 { p } else { 1 }).collect();
                if !at(&offsets).is_maximal(budget)? {
                    return Ok(Some(offsets));
                }
            }
        }
        Ok(None)
    }

    /// Whether Z\[θ\] is p-maximal for one member, which it is not if the member is inseparable.
    pub(super) fn root_is_maximal(&self, parameters: &[BigInt], budget: &Budget) -> Result<bool> {
        let (n, ring) = (self.family.degree(), WordMod::new(self.p.power(2).magnitude()));
        let f = ring.reduce_poly(&self.family.member(parameters));
        let mut entries = Vec::with_capacity(n * n * n);
        for k in (0..n).flat_map(|i| i..i + n) {
            let power = montes_algebra::poly::rem(&ring, &montes_algebra::poly::monomial(&ring, 1, k), &f);
            entries.extend(power.into_iter().chain(std::iter::repeat(0)).take(n));
        }
        Table { field: &WordMod::new(self.p.value()), ring: &ring, n, entries }.is_maximal(budget)
    }
}
