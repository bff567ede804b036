//! Polynomials in p alone, where p is a variable. These have a size and a class as integers do.

use super::Scope;
use crate::cell::{Factored, Split, Step, Stop};
use crate::space::PRIME;
use montes_algebra::laurent::{Laurent, SLOTS};
use montes_algebra::{BigInt, BigRational};
use montes_integer::primes_up_to;
use num_traits::{Signed, ToPrimitive};

/// A question of size sets aside the primes at which it has another answer, if they are at most this.
/// Past it, only a line is dealt with, by cutting the range of p.
const MOST_SET_ASIDE: u64 = 200;

fn value_at(g: &Laurent, p: u64) -> BigRational {
    g.substitute(PRIME, &Laurent::integer(p))
        .as_constant()
        .unwrap_or_default()
}

impl Scope<'_> {
    /// The function as a polynomial, if it is one in p alone. A constant is one.
    pub(super) fn in_p(&self, value: &Factored) -> Option<Laurent> {
        let g = value.polynomial().ok()?;
        let is_alone = (0..SLOTS).all(|slot| slot == PRIME || !g.has(slot));
        (is_alone && g.lowest()[PRIME] >= 0).then_some(g)
    }

    /// A number that differs from g(p) by an integer multiple of `modulus`.
    ///
    /// Lemma. If dg has integer coefficients, then g(p) modulo m depends only on p modulo dm.
    pub(super) fn congruent_number(&self, g: &Laurent, modulus: &BigInt) -> Step<BigRational> {
        if let Some(c) = g.as_constant() {
            return Ok(c);
        }
        let period = (modulus * g.denominator()).to_u64();
        let period = period.ok_or(Stop::stuck("there are too many classes of primes"))?;
        Ok(value_at(g, self.cell.prime_modulo(period)?))
    }

    /// Whether g(p) = 0. Lemma. A positive integer root divides the lowest coefficient that is not 0.
    pub(super) fn is_zero_in_p(&self, g: &Laurent) -> bool {
        if let Some((_, lowest)) = g.content().1.terms().first() {
            self.cell.primes().valuation(&lowest.clone().into());
        }
        g.is_zero()
    }

    /// Whether g(p) ≥ 0. Lemma (Cauchy). Past 1 + max |c_i/c_n|, a polynomial has the sign of c_n.
    pub(super) fn is_natural_in_p(&self, g: &Laurent) -> Step<bool> {
        let Some(((_, lead), lower)) = g.terms().split_last() else {
            return Ok(true);
        };
        let bounds = lower.iter().map(|(_, c)| (c / lead).abs() + 2u8);
        let too_large = Stop::stuck("a bound on p is too large");
        let bound = bounds
            .max()
            .unwrap_or_default()
            .to_u64()
            .ok_or(too_large.clone())?;
        if bound > MOST_SET_ASIDE {
            return if g.degree(PRIME) == 1 {
                self.is_natural_line(g, bound)
            } else {
                Err(too_large)
            };
        }
        for p in primes_up_to(bound) {
            if value_at(g, p).is_negative() != lead.is_negative() {
                self.cell.primes().require_unit(p)?;
            }
        }
        Ok(lead.is_positive())
    }

    /// A line has one answer below some threshold, and from there on the answer that it has at `bound`.
    fn is_natural_line(&self, g: &Laurent, bound: u64) -> Step<bool> {
        let is_natural = |p: u64| !value_at(g, p).is_negative();
        let at_last = is_natural(bound);
        // The root is within 2 of the bound, unless it is negative.
        let mut near = (bound - 3..bound).rev();
        let Some(before) = near.find(|&p| is_natural(p) != at_last) else {
            return Ok(at_last);
        };
        let range = self.cell.prime_range();
        if range.least > before {
            Ok(at_last)
        } else if range.below.is_some_and(|below| below <= before + 1) {
            Ok(!at_last)
        } else {
            Err(Split::PrimeBound(before + 1).into())
        }
    }
}
