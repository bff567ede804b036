//! Discriminants.

use super::multimodular::moduli;
use super::{Cyclotomic, ZPoly, subresultant};
use crate::{Budget, Result};
use montes_integer::is_prime64;
use montes_integer::ring::{Field, Modular, Ring, WordMod};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Pow, Zero};

/// The prime fields in which `f` keeps its degree.
pub(super) fn good_fields(f: &ZPoly) -> impl Iterator<Item = WordMod> {
    let is_narrow = f.degree() > 40 && f.height() < 256;
    // One field is nearly always enough, so the first needs no test. It lies below all the other wide ones.
    let first = (!is_narrow).then(|| WordMod::of((1 << 61) - 1));
    let others = moduli(is_narrow).filter(|field| is_prime64(field.modulus()));
    let fields = first.into_iter().chain(others);
    fields.filter(|field| field.reduce(f.leading()) != 0)
}

/// Integers known modulo a growing product of primes, as their residues of least size.
pub(super) struct Remainders {
    pub values: Vec<BigInt>,
    pub modulus: BigInt,
}

impl Remainders {
    pub fn new(count: usize) -> Self {
        Self {
            values: vec![BigInt::ZERO; count],
            modulus: BigInt::one(),
        }
    }

    /// Takes in the residues at a new prime. Returns whether any value changed.
    pub fn extend(&mut self, field: &WordMod, residues: &[u64]) -> Result<bool> {
        let q = field.modulus();
        let inverse = field.inverse(&field.reduce(&self.modulus))?;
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
            return Ok(if (n - real_roots) % 4 == 2 {
                -size
            } else {
                size
            });
        }
        if let Some(field) = Cyclotomic::of(self, budget)? {
            return Ok(field.discriminant());
        }
        let (g, k) = self.deflated();
        if k == 1 {
            return self
                .modular_discriminant(budget)
                .map(|[discriminant]| discriminant);
        }
        // For f = g(x^k): Res(f, f') = k^n·((-1)^n f(0))^(k-1)·Res(g, g')^k.
        let sign = |odd: usize, value: BigInt| if odd % 2 == 1 { -value } else { value };
        let inner = sign(n / k / 2, g.discriminant(budget)?);
        let ends = sign(n, &self.0[0] * self.leading());
        Ok(sign(
            n / 2,
            Pow::pow(BigInt::from(k), n) * Pow::pow(ends, k - 1) * Pow::pow(inner, k),
        ))
    }

    /// g and the largest k with f = g(x^k), for f not constant.
    pub(super) fn deflated(&self) -> (Self, usize) {
        let k = self
            .0
            .iter()
            .enumerate()
            .filter(|(_, c)| !c.is_zero())
            .fold(0, |k, (i, _)| i.gcd(&k));
        (self.0.iter().step_by(k).cloned().collect(), k)
    }

    /// A bound on the bits of the coefficients of the first two subresultants of f and f'. Over the leading coefficient, each is a sum
    /// of at most n products of differences of roots, which Fujiwara's bound limits.
    fn subresultant_bits(&self) -> u64 {
        let n = self.degree() as u64;
        let lead = self.leading().bits();
        let sizes = self
            .0
            .iter()
            .rev()
            .zip(0..)
            .skip(1)
            .map(|(c, k)| (c.bits() + 1).saturating_sub(lead).div_ceil(k));
        let by_roots = n * (n - 1) * (sizes.max().unwrap_or(0) + 2) + (2 * n - 1) * lead + n;
        by_roots.min(self.hadamard_bits(&self.derivative()))
    }

    /// The discriminant from its residues, and then J - 1 coefficients of the first subresultant of f and f'.
    pub(super) fn modular_discriminant<const J: usize>(
        &self,
        budget: &Budget,
    ) -> Result<[BigInt; J]> {
        let mut found = self.subresultants::<J>(None, self.subresultant_bits(), budget)?;
        found[0] /= if self.degree() % 4 >= 2 {
            -self.leading()
        } else {
            self.leading().clone()
        };
        Ok(found)
    }
}
