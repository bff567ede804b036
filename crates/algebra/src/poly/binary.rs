//! Polynomials over F_2, with 64 coefficients to a word.

use super::degrees::Polynomials;
use crate::{Budget, Result};
use montes_integer::carryless;
use montes_integer::ring::{Attempt, Ring};

/// Little-endian bits, with no zero word on top.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Bits(Vec<u64>);

impl FromIterator<bool> for Bits {
    fn from_iter<I: IntoIterator<Item = bool>>(coefficients: I) -> Self {
        let mut bits = Self::default();
        coefficients
            .into_iter()
            .enumerate()
            .filter(|(_, set)| *set)
            .for_each(|(k, _)| bits.flip(k));
        bits
    }
}

impl Bits {
    /// One more than the degree.
    fn len(&self) -> usize {
        self.0
            .last()
            .map_or(0, |top| 64 * self.0.len() - top.leading_zeros() as usize)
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
        let bits = shift % 64;
        let words = &mut self.0[shift / 64..];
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

    /// The product, which is right in the words that hold the `wanted` coefficients.
    fn times(&self, other: &Self, wanted: std::ops::Range<usize>) -> Self {
        let mut product = Self(carryless::product(
            &self.0,
            &other.0,
            wanted.start / 64..wanted.end.div_ceil(64),
        ));
        product.trim();
        product
    }

    /// The quotient by x^k.
    fn above(&self, k: usize) -> Self {
        let word = |i: usize| {
            (u128::from(self.0.get(i + 1).copied().unwrap_or(0)) << 64 | u128::from(self.0[i]))
                >> (k % 64)
        };
        let mut high = Self((k / 64..self.0.len()).map(|i| word(i) as u64).collect());
        high.trim();
        high
    }

    fn quotient(mut self, d: &Self) -> Self {
        let mut quotient = Self::default();
        self.divide(d, |k| quotient.flip(k));
        quotient
    }
}

/// F_2\[x\]/d, with the quotient of x^(2·deg d) by d to turn division into products.
pub struct Residues<'a> {
    d: &'a Bits,
    reciprocal: Bits,
}

impl Ring for Residues<'_> {
    type El = Bits;

    fn zero(&self) -> Bits {
        Bits::default()
    }
    fn small(&self, n: u64) -> Bits {
        [n % 2 == 1].into_iter().collect()
    }
    fn is_zero(&self, a: &Bits) -> bool {
        a.0.is_empty()
    }
    fn add(&self, a: &Bits, b: &Bits) -> Bits {
        let (mut sum, other) = if a.0.len() < b.0.len() {
            (b.clone(), a)
        } else {
            (a.clone(), b)
        };
        sum.0
            .iter_mut()
            .zip(&other.0)
            .for_each(|(word, bits)| *word ^= bits);
        sum.trim();
        sum
    }
    fn sub(&self, a: &Bits, b: &Bits) -> Bits {
        self.add(a, b)
    }
    fn mul(&self, a: &Bits, b: &Bits) -> Bits {
        let m = self.d.len() - 1;
        let mut product = a.times(b, 0..2 * m);
        let multiple = product
            .above(m)
            .times(&self.reciprocal, m..2 * m)
            .above(m)
            .times(self.d, 0..m);
        product.0.truncate(m.div_ceil(64));
        product
            .0
            .iter_mut()
            .zip(&multiple.0)
            .for_each(|(word, bits)| *word ^= bits);
        product.trim();
        product
    }
    fn cost(&self) -> usize {
        3 * self.d.0.len().pow(2)
    }
}

/// F_2\[x\].
pub struct Binary;

impl Polynomials for Binary {
    type Poly = Bits;
    type Quotient<'a> = Residues<'a>;
    /// The latest x^(2^e).
    type Steps = Bits;

    fn degree(f: &Bits) -> usize {
        f.len() - 1
    }
    fn modulo<'a>(&'a self, d: &'a Bits) -> Residues<'a> {
        let mut power = Bits::default();
        power.flip(2 * (d.len() - 1));
        Residues {
            d,
            reciprocal: power.quotient(d),
        }
    }
    fn gcd(&self, f: &Bits, g: &Bits, budget: &Budget) -> Attempt<Bits> {
        let mut f = f.clone();
        let mut g = g.clone();
        budget.check_before(f.len() * f.0.len())?;
        while !g.0.is_empty() {
            f.divide(&g, drop);
            std::mem::swap(&mut f, &mut g);
        }
        Ok(f)
    }
    fn quotient(&self, g: &Bits, f: &Bits, _: &Budget) -> Result<Bits> {
        Ok(g.clone().quotient(f))
    }
    fn steps(&self, earlier: Option<Bits>, f: &Bits, _: &Budget) -> Result<Bits> {
        let mut power = earlier.unwrap_or(Bits(vec![2]));
        power.divide(f, drop);
        Ok(power)
    }
    fn test<'a>(power: &mut Bits, ring: &Residues<'a>, _: usize, budget: &Budget) -> Result<Bits>
    where
        Self: 'a,
    {
        budget.check_before(ring.cost())?;
        *power = ring.mul(power, power);
        Ok(ring.add(power, &Bits(vec![2])))
    }
}
