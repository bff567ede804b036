//! Discriminants.

use super::reduction::Reduction;
use super::{ZPoly, ZPolyWorkings, subresultant};
use crate::{Budget, Result, poly};
use montes_integer::Pacing;
use montes_integer::is_prime64;
use montes_integer::ring::{Field, Modular, Ring, WordMod};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Pow, Zero};

/// The prime fields below 2^62, falling, in which `f` keeps its degree.
pub(super) fn good_fields(f: &ZPoly) -> impl Iterator<Item = WordMod> {
    let primes = (1..).map(|i| (1u64 << 62) + 1 - 2 * i).filter(|&q| is_prime64(q));
    primes.map(WordMod::of).filter(|field| field.reduce(f.leading()) != 0)
}

/// Integers known modulo a growing product of primes, as their residues of least size.
pub(super) struct Remainders {
    pub values: Vec<BigInt>,
    pub modulus: BigInt,
}

impl Remainders {
    pub fn new(count: usize) -> Self {
        Self { values: vec![BigInt::ZERO; count], modulus: BigInt::one() }
    }

    /// Takes in the residues at a new prime. Returns whether any value changed.
    pub fn extend(&mut self, field: &WordMod, residues: &[u64]) -> Result<bool> {
        let (q, inverse) = (field.modulus(), field.inverse(&field.reduce(&self.modulus))?);
        let mut changed = false;
        for (value, residue) in self.values.iter_mut().zip(residues) {
            let digit = field.mul(&field.sub(residue, &field.reduce(value)), &inverse);
            *value += &self.modulus * (digit as i64 - if digit > q / 2 { q as i64 } else { 0 });
            changed |= digit != 0;
        }
        self.modulus *= q;
        Ok(changed)
    }
}

impl ZPoly {
    /// disc(f) = (-1)^(n(n-1)/2)·Res(f, f')/a for degree n and leading coefficient a.
    /// It is 1 for degree 1, and taken as 0 for a constant.
    pub fn discriminant(&self, budget: &Budget) -> Result<BigInt> {
        let n = self.degree();
        if n == 0 {
            return Ok(BigInt::ZERO);
        }
        if n <= subresultant::MAX_DEGREE {
            let (size, real_roots) = subresultant::discriminant_and_real_roots(&self.0, budget)?;
            return Ok(if (n - real_roots) % 4 == 2 { -size } else { size });
        }
        let (g, k) = self.deflated();
        if k == 1 {
            return self.modular_discriminant(budget);
        }
        // For f = g(x^k): Res(f, f') = k^n·((-1)^n f(0))^(k-1)·Res(g, g')^k.
        let sign = |odd: usize, value: BigInt| if odd % 2 == 1 { -value } else { value };
        let inner = sign(n / k / 2, g.discriminant(budget)?);
        let ends = sign(n, &self.0[0] * self.leading());
        Ok(sign(n / 2, Pow::pow(BigInt::from(k), n) * Pow::pow(ends, k - 1) * Pow::pow(inner, k)))
    }

    /// g and the largest k with f = g(x^k), for f not constant.
    pub(super) fn deflated(&self) -> (Self, usize) {
        let k = self.0.iter().enumerate().filter(|(_, c)| !c.is_zero()).fold(0, |k, (i, _)| i.gcd(&k));
        (self.0.iter().step_by(k).cloned().collect(), k)
    }

    pub(super) fn modular_discriminant(&self, budget: &Budget) -> Result<BigInt> {
        let value = self.modular_resultant(&self.derivative(), budget)? / self.leading();
        Ok(if self.degree() % 4 >= 2 { -value } else { value })
    }

    /// The resultant from its residues at enough primes to cover Hadamard's bound.
    pub(super) fn modular_resultant(&self, g: &Self, budget: &Budget) -> Result<BigInt> {
        if g.degree() == 0 {
            return Ok(Pow::pow(g.evaluate(&BigInt::ZERO), self.degree()));
        }
        let norm_squared = |f: &Self| f.0.iter().map(|c| c * c).sum::<BigInt>().bits();
        let bits = (g.degree() as u64 * norm_squared(self) + self.degree() as u64 * norm_squared(g)) / 2 + 3;
        let mut known = Remainders::new(1);
        for (count, field) in good_fields(self).filter(|field| field.reduce(g.leading()) != 0).enumerate() {
            if known.modulus.bits() > bits {
                break;
            }
            budget.check()?;
            if count % 64 == 63 {
                budget.report(|| format!("resultant: {}%", 100 * known.modulus.bits() / bits));
            }
            known.extend(
                &field,
                &[poly::resultant(&field, &field.reduce_poly(self), &field.reduce_poly(g), budget)?],
            )?;
        }
        Ok(known.values.swap_remove(0))
    }
}
