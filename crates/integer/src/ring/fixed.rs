//! Polynomials over an odd modulus of a few words. The coefficients are unpacked to one width, and one
//! factor is put in Montgomery form, so that each sum of products is reduced without a division.

use super::sequence::Sequence;
use crate::limbs::{self, Limbs};
use std::ops::Range;

/// For R = 2^(64·(L + 1)).
pub struct Fixed<const L: usize> {
    m: [u64; L],
    /// -1/m modulo 2^64, and R² modulo m.
    factor: u64,
    entry: [u64; L],
}

fn unpacked<const L: usize>(a: &[u64]) -> [u64; L] {
    std::array::from_fn(|i| a.get(i).copied().unwrap_or(0))
}

/// A sum of products of two words.
#[derive(Clone, Copy, Default)]
struct Column(u128, u64);

impl Column {
    #[inline(always)]
    fn add(&mut self, term: u128) {
        let carry;
        (self.0, carry) = self.0.overflowing_add(term);
        self.1 += u64::from(carry);
    }
}

impl<const L: usize> Fixed<L> {
    pub fn new(m: &[u64], entry: &[u64]) -> Self {
        Self {
            m: unpacked(m),
            factor: limbs::word_inverse(m[0]).wrapping_neg(),
            entry: unpacked(entry),
        }
    }

    /// Σ a\[i\]·b\[len-1-i\]/R.
    #[inline(always)]
    fn convolve(&self, a: &[[u64; L]], b: &[[u64; L]]) -> [u64; L] {
        self.sum(a.iter().copied().zip(b.iter().copied().rev()))
    }

    /// Σ x·y/R, one column of words at a time.
    #[inline(always)]
    fn sum(&self, terms: impl Iterator<Item = ([u64; L], [u64; L])>) -> [u64; L] {
        let wide = |x: u64, y: u64| u128::from(x) * u128::from(y);
        let mut columns = [Column::default(); 10];
        let mut result = [0; L];
        for (x, y) in terms {
            (0..L).for_each(|i| (0..L).for_each(|j| columns[i + j].add(wide(x[i], y[j]))));
        }
        for k in 0..=2 * L {
            if k <= L {
                let q = (columns[k].0 as u64).wrapping_mul(self.factor);
                (0..L).for_each(|j| columns[k + j].add(wide(q, self.m[j])));
            } else {
                result[k - L - 1] = columns[k].0 as u64;
            }
            let Column(low, high) = columns[k];
            columns[k + 1].add(u128::from(high) << 64 | low >> 64);
        }
        let mut less = result;
        if limbs::subtract_from(&mut less, &self.m) && columns[2 * L + 1].0 == 0 {
            result
        } else {
            less
        }
    }

    fn entered(&self, f: &[Limbs]) -> Vec<[u64; L]> {
        f.iter()
            .map(|c| self.convolve(&[unpacked(c)], &[self.entry]))
            .collect()
    }

    /// As [`Ring::convolve`](super::Ring::convolve).
    pub fn convolve_limbs(&self, a: &[Limbs], b: &[Limbs]) -> Limbs {
        let sum = self.sum(
            a.iter()
                .zip(b.iter().rev())
                .map(|(x, y)| (unpacked(x), unpacked(y))),
        );
        Limbs::from_slice(limbs::trim(&self.convolve(&[sum], &[self.entry])))
    }

    fn plus(&self, mut a: [u64; L], b: &[u64; L]) -> [u64; L] {
        let carry = limbs::add_to(&mut a, b);
        let mut less = a;
        if limbs::subtract_from(&mut less, &self.m) && !carry {
            a
        } else {
            less
        }
    }

    pub fn product(&self, a: &[Limbs], b: &[Limbs], wanted: Range<usize>) -> Sequence<Limbs> {
        let is_square = std::ptr::eq(a, b) && a.len() >= 24;
        let a = self.entered(a);
        let b: Vec<_> = b.iter().map(|c| unpacked(c)).collect();
        // In a square, each mixed term comes twice. `twice[j]` is doubled until it has been the middle term.
        let mut twice: Vec<_> = b
            .iter()
            .filter(|_| is_square)
            .map(|c| self.plus(*c, c))
            .collect();
        let coefficient = |k: usize| {
            let low = k.saturating_sub(b.len() - 1);
            let high = k.min(a.len() - 1);
            let sum = if is_square {
                if k.is_multiple_of(2) {
                    twice[k / 2] = b[k / 2];
                }
                self.convolve(&a[low..=k / 2], &twice[k - k / 2..=k - low])
            } else {
                self.convolve(&a[low..=high], &b[k - high..=k - low])
            };
            Limbs::from_slice(limbs::trim(&sum))
        };
        wanted.map(coefficient).collect()
    }

    /// Leaves the remainder by the monic `d` in the low places of `a`, and the quotient above.
    pub fn divide(&self, a: &mut [Limbs], d: &[Limbs]) {
        let m = d.len() - 1;
        let d = self.entered(&d[..d.len() - 1]);
        let length = a.len() - m;
        let mut rest: Vec<[u64; L]> = a.iter().map(|c| unpacked(c)).collect();
        for k in (0..a.len() - 1).rev() {
            let first = (k + 1).saturating_sub(length);
            let end = m.min(k + 1);
            let sum = self.convolve(&d[first..end], &rest[k + m + 1 - end..=k + m - first]);
            if limbs::subtract_from(&mut rest[k], &sum) {
                limbs::add_to(&mut rest[k], &self.m);
            }
            a[k] = Limbs::from_slice(limbs::trim(&rest[k]));
        }
    }
}
