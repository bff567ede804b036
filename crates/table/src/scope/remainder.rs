//! Remainders and floor quotients on a cell.

use super::{Quantity, Scope};
use crate::cell::{Bound, Count, Step, Stop};
use montes_algebra::{BigInt, BigRational};
use montes_condition::Term;
use montes_condition::evaluate::residue;
use num_traits::{Signed, ToPrimitive, Zero};

fn residue_of_number(number: &BigRational, modulus: &BigInt) -> Step<Quantity> {
    let least = residue(number, modulus).ok_or(Stop::NO_VALUE)?;
    Ok(Quantity::Number(least.into()))
}

/// Whether a term is made of integers and parameters by sums and products alone.
pub(crate) fn is_integer_valued(term: &Term, parameters: &[String]) -> bool {
    !term.contains(&|part| match part {
        Term::Integer(_) | Term::Prime | Term::Negative(_) | Term::Sum(_) | Term::Product(_) => {
            false
        }
        Term::Name(name) => !parameters.iter().any(|parameter| **parameter == **name),
        Term::Power(_, exponent) => !matches!(&**exponent, Term::Integer(k) if !k.is_negative()),
        _ => true,
    })
}

impl Scope<'_> {
    pub(super) fn remainder(&self, value: Quantity, modulus: Quantity) -> Step<Quantity> {
        let modulus = self.as_function(modulus)?;
        let number = match modulus.as_constant() {
            Some(m) if m.is_zero() || !m.is_integer() => return Err(Stop::NO_VALUE),
            Some(m) => Some(m.to_integer().abs()),
            None => None,
        };
        if let (Quantity::Count(count), Some(m)) = (&value, &number) {
            return residue_of_count(count, m);
        }
        let value = self.as_function(value)?;
        if let (Some(c), Some(m)) = (value.as_constant(), &number) {
            return residue_of_number(&c, m);
        }
        if let Some(digits) = self.exponent_of_p(&modulus) {
            if digits == 0.into() {
                return Ok(0.into());
            }
            if !self.cell.valuation(&value)?.at_least(&0.into())? {
                digits.at_least(&1.into())?;
                return Err(Stop::NO_VALUE);
            }
            return Ok(Quantity::Residue(value, digits));
        }
        if let (Some(g), Some(m)) = (self.in_p(&value), &number) {
            return residue_of_number(&self.congruent_number(&g, m)?, m);
        }
        let modulus = number.map_or("this".into(), |m| m.to_string());
        let prime = self
            .cell
            .prime()
            .map_or(String::new(), |p| format!(" = {p}"));
        Err(Stop::Refused(format!(
            "the modulus {modulus} is not a power of p{prime}, and a statement at p sees only p-adic \
             digits: write a modulus such as p^2, or give the prime with -p, and make one claim for \
             each prime"
        )))
    }

    /// Lemma. ⌊x⌋ is x less a fractional part, which any number that is congruent to x modulo 1 shares.
    /// For an integer x and a positive m, ⌊x/m⌋ = (x - x mod m)/m.
    pub(super) fn floor_quotient(&self, above: &Term, below: &Term) -> Step<Quantity> {
        let (value, divisor) = self.both(above, below)?;
        let divisor_function = self.as_function(divisor.clone())?;
        let is_positive = divisor_function
            .as_constant()
            .is_some_and(|c| c.is_positive());
        if !is_positive && self.exponent_of_p(&divisor_function).is_none() {
            return Err(Stop::stuck(
                "a floor quotient has a divisor that is not seen to be positive",
            ));
        }
        let exact = self.quotient(value.clone(), divisor.clone())?;
        let congruent = match &exact {
            Quantity::Number(c) => Some(c.clone()),
            Quantity::Count(count) => match count.exact()? {
                Bound::Finite(affine) => Some(affine.start_modulo(1)?),
                _ => return Ok(exact),
            },
            Quantity::Function(function) => match self.in_p(function) {
                Some(g) => Some(self.congruent_number(&g, &1.into())?),
                None => None,
            },
            Quantity::Residue(..) => None,
        };
        if let Some(c) = congruent {
            return self.plus(exact, Quantity::Number(c.floor() - c));
        }
        if !is_integer_valued(above, self.cell.space().family().parameters()) {
            return Err(Stop::stuck(
                "a floor is taken of a function that may be a fraction",
            ));
        }
        let rest = self.remainder(value.clone(), divisor.clone())?;
        let multiple = self.plus(value, self.times((-1).into(), rest)?)?;
        self.quotient(multiple, divisor)
    }
}

/// Lemma. If every slope of a count is a multiple of m, the count has the residue of its start.
fn residue_of_count(count: &Count, modulus: &BigInt) -> Step<Quantity> {
    let Bound::Finite(affine) = count.exact()? else {
        return Ok(0.into());
    };
    let small = modulus
        .to_i64()
        .ok_or(Stop::stuck("a modulus is too large"))?;
    residue_of_number(&affine.start_modulo(small)?, modulus)
}
