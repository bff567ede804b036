//! Sums, products, powers and the like on a cell.

use super::{Quantity, Scope, another_prime};
use crate::cell::{Affine, Count, Factored, Step, Stop};
use crate::space::{POWERS, PRIME};
use montes_algebra::BigRational;
use montes_algebra::laurent::{Laurent, SLOTS};
use montes_integer::kronecker;
use num_integer::Integer;
use num_traits::{One, Zero};

impl Scope<'_> {
    pub(super) fn plus(&self, left: Quantity, right: Quantity) -> Step<Quantity> {
        match (left, right) {
            (Quantity::Number(left), Quantity::Number(right)) => Ok(Quantity::Number(left + right)),
            (Quantity::Count(count), other) | (other, Quantity::Count(count)) => {
                Ok(count.plus(&self.as_count(other)?)?.into())
            }
            (left, right) => Ok(self
                .as_function(left)?
                .plus(&self.as_function(right)?)?
                .into()),
        }
    }

    pub(super) fn times(&self, left: Quantity, right: Quantity) -> Step<Quantity> {
        match (left, right) {
            (Quantity::Number(left), Quantity::Number(right)) => Ok(Quantity::Number(left * right)),
            (Quantity::Count(left), Quantity::Count(right)) => {
                left.exact()?;
                right.exact()?;
                Err(Stop::stuck("two valuations with no bound are multiplied"))
            }
            (Quantity::Count(count), other) | (other, Quantity::Count(count)) => {
                let factor = self.as_function(other)?;
                match factor.as_constant() {
                    Some(c) => Ok(count.times(&c)?.into()),
                    None => Ok(self
                        .as_function(Quantity::Count(count))?
                        .times(&factor)?
                        .into()),
                }
            }
            (left, right) => Ok(self
                .as_function(left)?
                .times(&self.as_function(right)?)?
                .into()),
        }
    }

    pub(super) fn quotient(&self, above: Quantity, below: Quantity) -> Step<Quantity> {
        let reciprocal = self.cell.power(&self.as_function(below)?, -1)?;
        self.times(above, reciprocal.into())
    }

    pub(super) fn power(&self, base: Quantity, exponent: Quantity) -> Step<Quantity> {
        let base = self.as_function(base)?;
        let exponent = self.as_count(exponent)?.finite()?;
        Ok(self.raised(&base, &exponent)?.into())
    }

    /// An exponent with no bound is allowed to -1 and to a power of p: (p^k)^j is the kth power of p^j.
    fn raised(&self, base: &Factored, exponent: &Affine) -> Step<Factored> {
        if !exponent.start_modulo(1)?.is_integer() {
            return Err(Stop::NO_VALUE);
        }
        let mut power = self.cell.power(base, exponent.constant)?;
        if exponent.is_constant() {
            return Ok(power);
        }
        if base.as_constant() == Some(-BigRational::one()) {
            return exponent.start_modulo(2).map(|_| power);
        }
        let Some(k) = self.exponent_of_p(base).and_then(|k| k.as_integer()) else {
            return Err(Stop::stuck(
                "only a power of p can have an exponent with no bound",
            ));
        };
        for (&slope, slot) in exponent.slopes.iter().zip(POWERS) {
            let own_power = Factored::from(&Laurent::power(slot, 1));
            power = power.times(&own_power.pow(slope.saturating_mul(k))?)?;
        }
        Ok(power)
    }

    /// The k ≥ 0 with p^k = `value`, if there is one.
    pub(super) fn exponent_of_p(&self, value: &Factored) -> Option<Count> {
        let (c, exponents) = value
            .term()
            .as_term()
            .filter(|_| value.factors().is_empty())?;
        let is_of_p = |slot: usize| slot == PRIME || POWERS.contains(&slot);
        if !(0..SLOTS).all(|slot| exponents[slot] == 0 || is_of_p(slot) && exponents[slot] > 0) {
            return None;
        }
        let is_power = |p: &montes_algebra::Prime| {
            p.valuation(c.numer())
                .is_some_and(|k| BigRational::from(p.power(k)) == c)
        };
        if !c.is_one() && !self.cell.prime().is_some_and(is_power) {
            return None;
        }
        self.cell.valuation(value).ok()
    }

    pub(super) fn least(&self, left: Quantity, right: Quantity) -> Step<Quantity> {
        Ok(self.as_count(left)?.min(&self.as_count(right)?)?.into())
    }

    pub(super) fn greatest(&self, left: Quantity, right: Quantity) -> Step<Quantity> {
        let negative = |quantity: Quantity| self.times((-1).into(), quantity);
        negative(self.least(negative(left)?, negative(right)?)?)
    }

    /// Lemma. For integers k ≠ 0 and m, gcd(k, m) = gcd(k, m mod k). That holds for m = v(0) too.
    pub(super) fn gcd(&self, left: Quantity, right: Quantity) -> Step<Quantity> {
        let (k, other) = match (left, right) {
            (Quantity::Number(left), Quantity::Number(right)) => (left, right),
            (Quantity::Number(k), Quantity::Count(count))
            | (Quantity::Count(count), Quantity::Number(k))
                if !k.is_zero() =>
            {
                if !count.is_infinite() && !count.finite()?.start_modulo(1)?.is_integer() {
                    return Err(Stop::NO_VALUE);
                }
                let rest = self.remainder(Quantity::Count(count), Quantity::Number(k.clone()))?;
                (
                    k,
                    self.as_function(rest)?
                        .as_constant()
                        .ok_or(Stop::NO_VALUE)?,
                )
            }
            (Quantity::Count(left), Quantity::Count(right)) => {
                left.exact()?;
                right.exact()?;
                return Err(Stop::stuck(
                    "a gcd is taken of two valuations with no bound",
                ));
            }
            _ => {
                return Err(Stop::Refused(
                    "the gcd of parameters speaks of all primes: at p, write min(v(a), v(b))"
                        .into(),
                ));
            }
        };
        if !k.is_integer() || !other.is_integer() {
            return Err(Stop::NO_VALUE);
        }
        Ok(Quantity::Number(k.numer().gcd(other.numer()).into()))
    }

    pub(super) fn unit(&self, value: Factored) -> Step<Quantity> {
        let valuation = self.cell.valuation(&value)?;
        if valuation.is_infinite() {
            return Ok(0.into());
        }
        let p = Factored::from(&self.cell.p_to(1)?);
        let reciprocal = self.raised(&p, &valuation.finite()?.scaled(-1, 1)?)?;
        Ok(self.cell.simplified(&value)?.times(&reciprocal)?.into())
    }

    /// The Kronecker symbol at p. It depends on the residue modulo 8 at 2, and modulo p elsewhere.
    pub(super) fn symbol(&self, above: Quantity, below: Quantity) -> Step<Quantity> {
        let cell = self.cell;
        if self.exponent_of_p(&self.as_function(below)?) != Some(1.into()) {
            return Err(another_prime());
        }
        let two = cell.prime().filter(|p| *p.value() == 2u8.into());
        let value = match above {
            Quantity::Residue(value, digits) if two.is_none() && digits.at_least(&1.into())? => {
                value
            }
            other => self.as_function(other)?,
        };
        let valuation = cell.valuation(&value)?;
        if valuation.at_least(&1.into())? {
            return Ok(0.into());
        }
        if !valuation.at_least(&0.into())? {
            return Err(Stop::NO_VALUE);
        }
        Ok(match two {
            Some(two) => kronecker(&cell.residue(&value, 3)?, two.value()).into(),
            None if cell.is_square(&value)? => 1.into(),
            None => (-1).into(),
        })
    }
}
