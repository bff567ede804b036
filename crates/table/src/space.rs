//! A family made ready for proofs: its coefficients and its discriminant as Laurent polynomials.

use crate::family::{Family, FamilyWorkings};
use crate::rescaling::{Rescaling, RescalingWorkings};
use montes_algebra::internal::laurent::{Laurent, SLOTS};
use montes_algebra::internal::{MPoly, exponent};
use montes_algebra::{BigInt, BigRational, Budget, Error, Result};
use montes_integer::ring::fraction;
use num_traits::{One, Signed};
use std::ops::Range;

/// The slots of the variables. The root, or the variable of a residual polynomial, comes first.
pub const ROOT: usize = 0;
/// The prime, where it is not a number.
pub const PRIME: usize = 1;
/// Each of these stands for p^j, with any j ≥ 0.
pub const POWERS: Range<usize> = 2..5;
/// What is left of a polynomial in the parameters once powers of p are taken out.
pub const COFACTOR: usize = 5;
/// The parameters, or what is left of them.
pub const COORDINATES: Range<usize> = 6..SLOTS;

const MOST_DEGREE: usize = 64;
const MOST_PARAMETER_DEGREE: u32 = 1000;

#[derive(Clone, Debug)]
pub struct Space {
    pub family: Family,
    /// The family with its denominators cleared.
    pub f: Laurent,
    /// The discriminant D of the family as it was typed is this constant times the powers of the `atoms`.
    pub constant: BigRational,
    /// The parameters that divide D, and then its other factors.
    pub atoms: Vec<(Laurent, i32)>,
    pub rescaling: Option<Rescaling>,
}

impl Space {
    /// `factor` proposes factors of a polynomial. Only those that are seen to divide it are used.
    pub fn new(
        family: &Family,
        factor: impl FnOnce(&Laurent) -> Result<Vec<Laurent>>,
        budget: &Budget,
    ) -> Result<Self> {
        let count = family.parameters().len();
        let is_steep = |c: &MPoly| (0..count).any(|i| c.degree(i) > MOST_PARAMETER_DEGREE);
        if count == 0 {
            return Err(Error::input("the family has no parameter"));
        } else if count > COORDINATES.len() {
            return Err(Error::input(format!(
                "too many parameters: the family has {count}, and the limit is {}",
                COORDINATES.len()
            )));
        } else if family.degree() > MOST_DEGREE {
            return Err(Error::input(format!(
                "the degree of the family is past the limit of {MOST_DEGREE}"
            )));
        } else if family.coefficients().iter().any(is_steep) {
            return Err(Error::input(format!(
                "the degree in a parameter is past the limit of {MOST_PARAMETER_DEGREE}"
            )));
        }
        let terms = family.coefficients().iter().zip(0..).flat_map(|(c, k)| {
            let slot = move |exponents, i: usize| {
                if i == ROOT {
                    k
                } else {
                    i.checked_sub(COORDINATES.start)
                        .map_or(0, |i| exponent(exponents, i) as i32)
                }
            };
            c.terms()
                .iter()
                .map(move |(exponents, c)| (std::array::from_fn(|i| slot(exponents, i)), c.clone()))
        });
        let f = Laurent::new(terms.collect(), 1.into());
        let (term, mut rest) = f
            .scaled(&fraction(1.into(), family.denominator().clone()))
            .discriminant(ROOT, budget)?
            .content();
        let Some((mut constant, exponents)) = term.as_term() else {
            return Err(Error::input(
                "the family is never separable: every member has a repeated factor",
            ));
        };
        let mut atoms: Vec<_> = COORDINATES
            .filter(|&i| exponents[i] > 0)
            .map(|i| (Laurent::power(i, 1), exponents[i]))
            .collect();
        for proposed in factor(&rest)?.iter().chain([&Laurent::default()]) {
            let atom = if proposed.is_zero() { &rest } else { proposed }
                .content()
                .1;
            if let Some((quotient, k @ 1..)) = (atom.terms().len() > 1).then(|| rest.remove(&atom))
            {
                rest = quotient;
                atoms.push((atom, k));
            }
        }
        constant *= rest.as_constant().expect("all the rest became an atom");
        Ok(Self {
            family: family.clone(),
            f,
            constant,
            atoms,
            rescaling: Rescaling::find(family),
        })
    }

    pub fn degree(&self) -> usize {
        self.family.degree()
    }

    /// The slots of the parameters.
    pub fn coordinates(&self) -> Range<usize> {
        COORDINATES.start..COORDINATES.start + self.family.parameters().len()
    }

    /// The values of the slots at a member.
    pub fn point(&self, parameters: &[BigInt]) -> [BigRational; SLOTS] {
        let value = |slot: usize| {
            parameters
                .get(slot.checked_sub(COORDINATES.start)?)
                .cloned()
        };
        std::array::from_fn(|slot| value(slot).unwrap_or_default().into())
    }

    /// A polynomial in the root and the parameters as gp reads it, with `cofactor` for that slot.
    pub fn written(&self, g: &Laurent, root: &str, cofactor: &str) -> String {
        let parameter = |slot: usize| {
            self.family
                .parameters()
                .get(slot - COORDINATES.start)
                .map_or("", String::as_str)
        };
        g.written(&std::array::from_fn(|slot| {
            if slot < COORDINATES.start {
                [root, "p", "", "", "", cofactor][slot]
            } else {
                parameter(slot)
            }
        }))
    }

    /// An atom as it is written inside v( ).
    pub fn atom_name(&self, atom: usize) -> String {
        let is_whole = matches!(self.atoms[..], [(ref only, 1)] if only.terms().len() > 1)
            && self.constant.abs().is_one();
        if is_whole {
            "D".into()
        } else {
            self.written(&self.atoms[atom].0, "", "")
        }
    }
}
