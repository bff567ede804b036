//! Distinct-degree factoring over F_2, with 64 coefficients to a word.

use crate::{Budget, Result};
use montes_integer::Pacing;

/// Little-endian bits, with no zero word on top.
#[derive(Clone, Default)]
pub struct Bits(Vec<u64>);

impl FromIterator<bool> for Bits {
    fn from_iter<I: IntoIterator<Item = bool>>(coefficients: I) -> Self {
        let mut bits = Self::default();
        coefficients.into_iter().enumerate().filter(|(_, set)| *set).for_each(|(k, _)| bits.flip(k));
        bits
    }
}

impl Bits {
    /// One more than the degree.
    fn len(&self) -> usize {
        self.0.last().map_or(0, |top| 64 * self.0.len() - top.leading_zeros() as usize)
    }

    pub fn coefficients(&self) -> impl Iterator<Item = bool> {
        (0..self.len()).map(|k| self.0[k / 64] >> (k % 64) & 1 == 1)
    }

    #[inline]
    fn trim(&mut self) {
        while self.0.last() == Some(&0) {
            self.0.pop();
        }
    }

    fn flip(&mut self, k: usize) {
        self.0.resize(self.0.len().max(k / 64 + 1), 0);
        self.0[k / 64] ^= 1 << (k % 64);
        self.trim();
    }

    /// Adds d·x^shift, which has the same degree as this.
    #[inline]
    fn cancel_top(&mut self, d: &Self, shift: usize) {
        let (bits, words) = (shift % 64, &mut self.0[shift / 64..]);
        let spill = |word: u64| word >> 1 >> (63 - bits);
        words[0] ^= d.0[0] << bits;
        for ((word, &high), &low) in words[1..].iter_mut().zip(&d.0[1..]).zip(&d.0) {
            *word ^= high << bits | spill(low);
        }
        if let Some(word) = words.get_mut(d.0.len()) {
            *word ^= spill(d.0[d.0.len() - 1]);
        }
        self.trim();
    }

    /// Becomes the remainder by d, and tells `term` each exponent of the quotient.
    #[inline]
    fn divide(&mut self, d: &Self, mut term: impl FnMut(usize)) {
        while let Some(shift) = self.len().checked_sub(d.len()) {
            self.cancel_top(d, shift);
            term(shift);
        }
    }

    /// Squaring puts a zero between each two coefficients.
    fn square(&self) -> Self {
        let spread = |half: u64| {
            let masks = [
                0x0000_ffff_0000_ffff,
                0x00ff_00ff_00ff_00ff,
                0x0f0f_0f0f_0f0f_0f0f,
                0x3333_3333_3333_3333,
                0x5555_5555_5555_5555,
            ];
            masks.iter().zip([16, 8, 4, 2, 1]).fold(half, |word, (mask, shift)| (word | word << shift) & mask)
        };
        let mut square =
            Self(self.0.iter().flat_map(|&word| [spread(word & 0xffff_ffff), spread(word >> 32)]).collect());
        square.trim();
        square
    }

    fn gcd(mut self, mut other: Self) -> Self {
        while !other.0.is_empty() {
            self.divide(&other, drop);
            std::mem::swap(&mut self, &mut other);
        }
        self
    }

    /// As [`distinct_degree`](super::distinct_degree).
    pub fn distinct_degree(mut self, budget: &Budget) -> Result<Vec<(Self, usize)>> {
        let (mut products, mut h, mut d) = (Vec::new(), Self(vec![2]), 0);
        while self.len() > 2 * (d + 1) {
            budget.check_before(self.len())?;
            (h, d) = (h.square(), d + 1);
            h.divide(&self, drop);
            let mut difference = h.clone();
            difference.flip(1);
            let part = self.clone().gcd(difference);
            if part.len() > 1 {
                let mut dividend = std::mem::take(&mut self);
                dividend.divide(&part, |k| self.flip(k));
                products.push((part, d));
            }
        }
        products.extend(Some(self.len() - 1).filter(|&d| d > 0).map(|d| (self, d)));
        Ok(products)
    }
}
