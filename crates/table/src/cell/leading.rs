//! Polynomials on a cell, as polynomials in the offsets: a variable is residue + p^level·offset.

use super::region::Cell;
use crate::space::{POWERS, PRIME, VARIABLES};
use montes_algebra::laurent::{Laurent, Monomial, SLOTS};
use montes_algebra::poly::{self, Poly};
use montes_algebra::{BigInt, Prime};
use montes_integer::ring::{Integers, Ring, WordMod};
use std::ops::Range;

/// The most points modulo p that are gone through one by one.
pub const MOST_POINTS: u64 = 20_000;

/// Expands monomials in the offsets.
pub struct Taylor<'a, R: Ring> {
    ring: &'a R,
    /// For each slot that has digits, the powers of residue + p^level·offset so far.
    powers: [Vec<Poly<R::El>>; SLOTS],
}

impl<'a, R: Ring> Taylor<'a, R> {
    pub fn new(ring: &'a R, cell: &Cell, p: &Prime, embed: &dyn Fn(&BigInt) -> R::El) -> Self {
        let first_powers = |slot: usize| {
            if !cell.has_digits(slot) {
                return Vec::new();
            }
            let ball = cell.ball(slot);
            let line = [embed(&ball.residue), embed(&ball.modulus(p))];
            let line = poly::trimmed(ring, line.into_iter().collect());
            vec![poly::monomial(ring, ring.one(), 0), line]
        };
        let powers = std::array::from_fn(first_powers);
        Self { ring, powers }
    }

    /// The terms of c times a monomial with no negative exponent.
    pub fn expand(&mut self, monomial: &Monomial, c: R::El) -> Vec<(Monomial, R::El)> {
        let ring = self.ring;
        let mut terms = vec![(*monomial, c)];
        for (slot, powers) in self.powers.iter_mut().enumerate() {
            let k = monomial[slot] as usize;
            if k == 0 || powers.is_empty() {
                continue;
            }
            while powers.len() <= k {
                powers.push(poly::mul(ring, &powers[powers.len() - 1], &powers[1]));
            }
            for (mut offsets, c) in std::mem::take(&mut terms) {
                for (j, weight) in powers[k].iter().enumerate() {
                    offsets[slot] = j as i32;
                    let product = ring.mul(&c, weight);
                    if !ring.is_zero(&product) {
                        terms.push((offsets, product));
                    }
                }
            }
        }
        terms
    }
}

/// A polynomial is p^`least`·(`form` + p·h), where `form` and h are p-integral polynomials in the offsets.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Leading {
    pub least: i64,
    pub form: Laurent,
}

impl Leading {
    /// The slots that the form depends on.
    pub fn slots(&self) -> Vec<usize> {
        (0..SLOTS).filter(|&slot| self.form.has(slot)).collect()
    }
}

pub fn monomial_at(ring: &WordMod, monomial: &Monomial, point: &[u64]) -> u64 {
    let mut product = 1;
    for (&k, &x) in monomial.iter().zip(point).filter(|(k, _)| **k > 0) {
        product = ring.mul(&product, &ring.power(x, k as u64));
    }
    product
}

impl Cell<'_> {
    /// The leading form of a nonzero polynomial, in which only p may have a negative exponent.
    pub fn leading(&self, g: &Laurent) -> Leading {
        let Some(p) = self.prime() else {
            return self.leading_of_offsets(g);
        };
        if !VARIABLES
            .clone()
            .any(|slot| self.has_digits(slot) && g.has(slot))
        {
            return self.leading_of_offsets(g);
        }
        let mut taylor = Taylor::new(&Integers, self, p, &BigInt::clone);
        let terms = g
            .terms()
            .iter()
            .flat_map(|(monomial, c)| taylor.expand(monomial, c.clone()));
        self.leading_of_offsets(&Laurent::new(terms.collect(), g.denominator().clone()))
    }

    /// The same for a polynomial that is in the offsets already.
    pub fn leading_of_offsets(&self, g: &Laurent) -> Leading {
        let below = self.primes().valuation(&g.denominator().clone().into());
        let Some(p) = self.prime() else {
            let least = g.lowest()[PRIME];
            let form = g.coefficient(PRIME, least);
            let least = least.into();
            return Leading { least, form };
        };
        let valuations: Vec<_> = g.terms().iter().map(|(_, c)| p.valuation(c)).collect();
        let above = valuations.iter().flatten().copied().min().unwrap_or(0);
        let scale = p.power(above);
        let lowest = g
            .terms()
            .iter()
            .zip(valuations)
            .filter(|(_, v)| *v == Some(above));
        let terms = lowest.map(|((monomial, c), _)| (*monomial, c / &scale));
        Leading {
            least: above as i64 - below,
            form: Laurent::new(terms.collect(), g.denominator() / p.power(below as u64)),
        }
    }

    /// The residues modulo p that the offset of a slot may have.
    pub fn offsets_modulo(&self, slot: usize, p: u64) -> Range<u64> {
        if POWERS.contains(&slot) {
            0..2
        } else if self.is_unit(slot) && !self.has_digits(slot) {
            1..p
        } else {
            0..p
        }
    }

    /// The points modulo p in some slots, with 0 in the others, unless there are too many.
    pub fn points(
        &self,
        slots: &[usize],
        p: u64,
    ) -> Option<impl Iterator<Item = [u64; SLOTS]> + use<>> {
        let ranges: Vec<_> = slots
            .iter()
            .map(|&slot| (slot, self.offsets_modulo(slot, p)))
            .collect();
        let sizes = ranges.iter().map(|(_, range)| range.end - range.start);
        let count = sizes.fold(1, u64::saturating_mul);
        if count > MOST_POINTS {
            return None;
        }
        Some((0..count).map(move |mut number| {
            let mut point = [0; SLOTS];
            for (slot, range) in &ranges {
                let size = range.end - range.start;
                point[*slot] = range.start + number % size;
                number /= size;
            }
            point
        }))
    }
}
