//! Polynomials over F_2, with 64 coefficients to a word.

use super::degrees::Polynomials;
use crate::{Budget, Result};
use montes_integer::carryless;
use montes_integer::ring::{Attempt, Ring};

/// A modulus with no more terms than this counts as sparse.
const MOST_TERMS: u32 = 9;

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

    /// The 64 coefficients from that of x^k up.
    #[inline]
    fn word_at(&self, k: usize) -> u64 {
        let word = |i: usize| u128::from(self.0.get(i).copied().unwrap_or(0));
        ((word(k / 64 + 1) << 64 | word(k / 64)) >> (k % 64)) as u64
    }

    /// The 128 coefficients from that of x^k up.
    fn double_word_at(&self, k: usize) -> u128 {
        u128::from(self.word_at(k + 64)) << 64 | u128::from(self.word_at(k))
    }

    /// Adds g·x^shift, within the words that there are.
    #[inline]
    fn add_word(&mut self, g: u64, shift: usize) {
        let wide = u128::from(g) << (shift % 64);
        self.0[shift / 64] ^= wide as u64;
        if let Some(next) = self.0.get_mut(shift / 64 + 1) {
            *next ^= (wide >> 64) as u64;
        }
    }

    fn add(&mut self, g: &Self) {
        self.0.resize(self.0.len().max(g.0.len()), 0);
        self.0
            .iter_mut()
            .zip(&g.0)
            .for_each(|(word, bits)| *word ^= bits);
        self.trim();
    }

    /// Becomes the remainder by d, and returns the quotient, which is found a word at a time.
    fn divide(&mut self, d: &Self) -> Self {
        let m = d.len() - 1;
        let leading = d.word_at(m.saturating_sub(63)) << 63usize.saturating_sub(m);
        let mut quotient = Self(vec![0; self.len().saturating_sub(m).div_ceil(64)]);
        self.0.push(0);
        for (i, word) in quotient.0.iter_mut().enumerate().rev() {
            let mut high = self.word_at(m + 64 * i);
            while high != 0 {
                *word |= 1 << high.ilog2();
                high ^= leading >> high.leading_zeros();
            }
            carryless::add_multiple(&mut self.0[i..], &d.0, *word);
        }
        self.trim();
        quotient
    }

    /// Lehmer's step, for an f that is no shorter than g: Euclid's algorithm runs on the top 128
    /// coefficients while its cofactors fit a word, and these are then applied to the whole.
    fn shorten(f: &mut Self, g: &mut Self) {
        let cut = f.len().saturating_sub(128);
        let mut long = (f.double_word_at(cut), [1u64, 0]);
        let mut short = (g.double_word_at(cut), [0u64, 1]);
        if short.0 >> 64 == 0 {
            f.divide(g);
            return;
        }
        while short.0 >> 64 != 0 {
            let shift =
                ((short.0 >> 64) as u64).leading_zeros() - ((long.0 >> 64) as u64).leading_zeros();
            let [u, v] = [0, 1].map(|i| long.1[i] ^ short.1[i] << shift);
            let next = (long.0 ^ short.0 << (shift & 63), [u, v]);
            (long, short) =
                std::hint::select_unpredictable(next.0 < short.0, (short, next), (next, short));
        }
        g.0.resize(f.0.len(), 0);
        carryless::mix(&mut f.0, &mut g.0, [long.1, short.1]);
        f.trim();
        g.trim();
    }

    /// The exponents below the degree, if they are so few and so low that they reduce sooner than products do.
    fn sparse_tail(&self) -> Option<Vec<usize>> {
        let m = self.len() - 1;
        if self.0.iter().map(|word| word.count_ones()).sum::<u32>() > MOST_TERMS {
            return None;
        }
        let tail: Vec<usize> = (0..m)
            .filter(|&k| self.0[k / 64] >> (k % 64) & 1 == 1)
            .collect();
        tail.iter().all(|&k| 2 * k <= m).then_some(tail)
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
        let words = self.len().saturating_sub(k).div_ceil(64);
        Self((0..words).map(|i| self.word_at(k + 64 * i)).collect())
    }

    /// Becomes the remainder by x^k.
    fn truncate(&mut self, k: usize) {
        self.0.truncate(k / 64 + 1);
        if let Some(word) = self.0.get_mut(k / 64) {
            *word &= (1 << (k % 64)) - 1;
        }
        self.trim();
    }
}

/// F_2\[x\]/d.
pub struct Residues<'a> {
    d: &'a Bits,
    reducer: Reducer,
}

enum Reducer {
    /// The quotient of x^(2·deg d) by d, which turns division into products.
    Reciprocal(Bits),
    /// The lower exponents of a sparse d, which turn it into shifts.
    Tail(Vec<usize>),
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
        let mut sum = a.clone();
        sum.add(b);
        sum
    }
    fn sub(&self, a: &Bits, b: &Bits) -> Bits {
        self.add(a, b)
    }
    fn mul(&self, a: &Bits, b: &Bits) -> Bits {
        let mut product = a.times(b, 0..2 * self.d.len());
        self.reduce(&mut product);
        product
    }
    fn cost(&self) -> usize {
        self.d.0.len().pow(2) / 2
    }
}

impl Residues<'_> {
    /// For a product of two residues.
    fn reduce(&self, product: &mut Bits) {
        let m = self.d.len() - 1;
        match &self.reducer {
            Reducer::Reciprocal(reciprocal) => {
                let quotient = product.above(m).times(reciprocal, m..2 * m).above(m);
                product.add(&quotient.times(self.d, 0..m));
            }
            Reducer::Tail(tail) => {
                for i in (m / 64..product.0.len()).rev() {
                    let kept = m.saturating_sub(64 * i);
                    while let high @ 1.. = product.0[i] >> kept {
                        product.0[i] ^= high << kept;
                        tail.iter()
                            .for_each(|&k| product.add_word(high, 64 * i + kept - m + k));
                    }
                }
            }
        }
        product.truncate(m);
    }
}

fn word_gcd(mut f: u64, mut g: u64) -> u64 {
    while f != 0 && g != 0 {
        (f, g) = (f.max(g), f.min(g));
        f ^= g << (g.leading_zeros() - f.leading_zeros());
    }
    f | g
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
        let reciprocal = || {
            let mut power = Bits::default();
            power.flip(2 * (d.len() - 1));
            Reducer::Reciprocal(power.divide(d))
        };
        let reducer = d.sparse_tail().map_or_else(reciprocal, Reducer::Tail);
        Residues { d, reducer }
    }
    /// A product modulo a sparse polynomial costs what one modulo a dense one of half its degree does.
    fn still_suits(modulus: &Bits, rest: &Bits) -> bool {
        5 * rest.len() > 4 * modulus.len()
            || 2 * rest.len() > modulus.len() && modulus.sparse_tail().is_some()
    }
    fn gcd(&self, f: &Bits, g: &Bits, budget: &Budget) -> Attempt<Bits> {
        let mut f = f.clone();
        let mut g = g.clone();
        budget.check_before(f.len() * f.0.len())?;
        loop {
            if f.len() < g.len() {
                std::mem::swap(&mut f, &mut g);
            }
            if g.0.is_empty() {
                return Ok(f);
            } else if f.len() <= 64 {
                return Ok(Bits(vec![word_gcd(f.0[0], g.0[0])]));
            }
            Bits::shorten(&mut f, &mut g);
        }
    }
    fn quotient(&self, g: &Bits, f: &Bits, _: &Budget) -> Result<Bits> {
        Ok(g.clone().divide(f))
    }
    fn steps(&self, earlier: Option<Bits>, f: &Bits, _: &Budget) -> Result<Bits> {
        let mut power = earlier.unwrap_or(Bits(vec![2]));
        power.divide(f);
        Ok(power)
    }
    fn test<'a>(power: &mut Bits, ring: &Residues<'a>, _: usize, budget: &Budget) -> Result<Bits>
    where
        Self: 'a,
    {
        budget.check_before(ring.cost())?;
        carryless::square(&mut power.0);
        power.trim();
        ring.reduce(power);
        let mut test = power.clone();
        test.flip(1);
        Ok(test)
    }
}

#[test]
fn packed_words_agree_with_lists_of_coefficients() {
    use super::{Poly, div_rem, gcd, mul, mul_mod};
    let field = &montes_integer::ring::WordMod::of(2);
    let budget = &Budget::unlimited();
    let mut random = montes_integer::random::Random::new(9);
    let pack = |f: &[u64]| f.iter().map(|&c| c == 1).collect::<Bits>();
    for _ in 0..400 {
        let [a, b, d] = [(); 3].map(|()| {
            let degree = 1 + 64 * random.below(4) + random.pick(&[0, 1, 30, 61, 62, 63]);
            let mut f = Poly::from_elem(0, degree as usize);
            let (terms, below) = *random.pick(&[(3, degree / 2 + 1), (degree, degree)]);
            (0..terms).for_each(|_| f[random.below(below) as usize] = 1);
            f.push(1);
            f
        });
        let (quotient, remainder) = div_rem(field, &a, &d);
        let mut rest = pack(&a);
        assert_eq!(rest.divide(&pack(&d)), pack(&quotient));
        assert_eq!(rest, pack(&remainder));
        let other = div_rem(field, &b, &d).1;
        assert_eq!(
            Binary.modulo(&pack(&d)).mul(&rest, &pack(&other)),
            pack(&mul_mod(field, &remainder, &other, &d))
        );
        let [ad, bd] = [&a, &b].map(|f| mul(field, f, &d));
        for (f, g) in [(&a, &b), (&ad, &bd)] {
            assert_eq!(
                Binary.gcd(&pack(f), &pack(g), budget).unwrap(),
                pack(&gcd(field, f, g, budget).unwrap())
            );
        }
    }
}
