//! Z/m in one machine word, for odd and even m.
//!
//! Sums of products are reduced once, which beats the Montgomery form of `num-modular`.

use super::sequence::Sequence;
use super::sequence::part;
use super::{Attempt, Field, Modular, Obstacle, Ring};
use super::{lanes, transform};
use crate::limbs::WordDivisor;
use crate::random::Random;
use crate::ring::schoolbook;
use num_bigint::{BigInt, BigUint, Sign};
use num_traits::ToPrimitive;
use std::ops::Range;

/// WebAssembly has no product of two words into two, and calls a function for it.
const WIDE_PRODUCT_IS_SLOW: bool = cfg!(target_family = "wasm");

/// Z/m for 2 ≤ m < 2^63.
#[derive(Clone, Copy, Debug)]
pub struct WordMod {
    m: u64,
    /// ⌊(2^64 - 1)/m⌋, for Barrett reduction of one word.
    barrett: u64,
    wide: WordDivisor,
}

impl WordMod {
    pub const BITS: u64 = 63;

    #[inline]
    pub fn of(m: u64) -> Self {
        debug_assert!(m >= 2 && m >> Self::BITS == 0);
        let wide = WordDivisor::new(m);
        Self {
            m,
            barrett: wide.word_reciprocal(),
            wide,
        }
    }

    #[inline]
    pub fn modulus(&self) -> u64 {
        self.m
    }

    /// Brings a value of \[0, 2m) into \[0, m) without a branch.
    #[inline(always)]
    fn fold(&self, r: u64) -> u64 {
        r.min(r.wrapping_sub(self.m))
    }

    #[inline(always)]
    fn reduce_word(&self, n: u64) -> u64 {
        if WIDE_PRODUCT_IS_SLOW && n >> 32 == 0 {
            // The same reduction in half words: the top half of `barrett` is ⌊(2^32 - 1)/m⌋.
            let q = (n * (self.barrett >> 32)) >> 32;
            return self.fold(n - q * self.m);
        }
        let q = ((u128::from(n) * u128::from(self.barrett)) >> 64) as u64;
        self.fold(n - q * self.m)
    }

    /// Reduces n < m·2^64.
    #[inline(always)]
    fn reduce_wide(&self, n: u128) -> u64 {
        if self.m >> 32 == 0 && n >> 64 == 0 {
            self.reduce_word(n as u64)
        } else {
            self.wide.div_rem(n).1
        }
    }

    /// Reduces any two words.
    #[inline(always)]
    pub fn reduce_double(&self, n: u128) -> u64 {
        let high = self.reduce_word((n >> 64) as u64);
        self.wide
            .div_rem(u128::from(high) << 64 | u128::from(n as u64))
            .1
    }

    /// As [`Ring::convolve`], for words that need not be reduced.
    #[inline(always)]
    fn convolve_words(&self, a: &[u64], b: &[u64]) -> u64 {
        let mut sum = 0u128;
        let mut carries = 0u64;
        for (&x, &y) in a.iter().zip(b.iter().rev()) {
            let carry;
            (sum, carry) = sum.overflowing_add(u128::from(x) * u128::from(y));
            carries += u64::from(carry);
        }
        let mut high = (sum >> 64) as u64;
        if carries != 0 || high >= self.m {
            high = self.shift_in(self.reduce_word(carries), high);
        }
        self.shift_in(high, sum as u64)
    }

    /// The first `count` powers of 2^64, falling. Convolved with the words of a number, they give its residue.
    pub fn word_weights(&self, count: usize) -> Vec<u64> {
        let mut weights = vec![1; count];
        let word = self.shift_in(1, 0);
        // Four chains of products run side by side.
        let stride = self.power(word, 4);
        for k in (0..count.saturating_sub(1)).rev() {
            weights[k] = weights.get(k + 4).map_or_else(
                || self.mul(&weights[k + 1], &word),
                |earlier| self.mul(earlier, &stride),
            );
        }
        weights
    }

    #[inline(never)]
    fn reduce_long(&self, n: &BigInt) -> u64 {
        if n.bits() < 64 * 100 {
            return n
                .iter_u64_digits()
                .rev()
                .fold(0, |r, limb| self.shift_in(r, limb));
        }
        self.reduce_by(&n.magnitude().to_u64_digits(), &self.word_weights(33))
    }

    /// The residue of a number, from at least two [weights](Self::word_weights). Each word costs one product.
    #[inline]
    pub fn reduce_by(&self, words: &[u64], weights: &[u64]) -> u64 {
        let block =
            |words: &[u64]| self.convolve_words(words, &weights[weights.len() - words.len()..]);
        words
            .chunks(weights.len() - 1)
            .rev()
            .map(block)
            .reduce(|high, low| self.add(&self.mul(&high, &weights[0]), &low))
            .unwrap_or(0)
    }

    /// Karatsuba's product, for factors of about one length.
    fn by_halves(&self, a: &[u64], b: &[u64]) -> Sequence<u64> {
        let half = a.len().max(b.len()).div_ceil(2);
        let whole = |a: &[u64], b: &[u64]| self.polynomial_product(a, b, 0..a.len() + b.len() - 1);
        let sum = |f: &[u64]| {
            (0..half)
                .map(|i| self.add(&f[i], f.get(half + i).unwrap_or(&0)))
                .collect::<Vec<_>>()
        };
        let first = sum(a);
        let second = (!std::ptr::eq(a, b)).then(|| sum(b));
        let middle = whole(&first, second.as_ref().unwrap_or(&first));
        let low = whole(&a[..half], &b[..half]);
        let high = whole(&a[half..], &b[half..]);
        let mut product = Sequence::from_vec([&low[..], &[0], &high].concat());
        for (k, (entry, c)) in product[half..].iter_mut().zip(&middle).enumerate() {
            *entry = self.add(
                entry,
                &self.sub(c, &self.add(&low[k], high.get(k).unwrap_or(&0))),
            );
        }
        product
    }

    #[inline(always)]
    fn shift_in(&self, high: u64, low: u64) -> u64 {
        self.reduce_wide(u128::from(high) << 64 | u128::from(low))
    }
}

impl Ring for WordMod {
    type El = u64;

    #[inline(always)]
    fn zero(&self) -> u64 {
        0
    }
    #[inline(always)]
    fn one(&self) -> u64 {
        1
    }
    #[inline(always)]
    fn small(&self, n: u64) -> u64 {
        self.reduce_word(n)
    }
    #[inline(always)]
    fn is_zero(&self, a: &u64) -> bool {
        *a == 0
    }
    #[inline(always)]
    fn add(&self, a: &u64, b: &u64) -> u64 {
        self.fold(a + b)
    }
    #[inline(always)]
    fn sub(&self, a: &u64, b: &u64) -> u64 {
        self.fold(a + self.m - b)
    }
    #[inline(always)]
    fn mul(&self, a: &u64, b: &u64) -> u64 {
        if WIDE_PRODUCT_IS_SLOW && (a | b) >> 32 == 0 {
            return self.reduce_word(a * b);
        }
        self.reduce_wide(u128::from(*a) * u128::from(*b))
    }
    fn cost(&self) -> usize {
        1
    }

    #[inline(always)]
    fn convolve(&self, a: &[u64], b: &[u64]) -> u64 {
        if let ([x], [y]) = (a, b) {
            return self.mul(x, y);
        }
        if self.m >> 20 == 0 {
            // 2^24 such products fit in a word.
            return self.reduce_word(
                a.iter()
                    .zip(b.iter().rev())
                    .map(|(&x, &y)| u64::from(x as u32) * u64::from(y as u32))
                    .sum(),
            );
        }
        if self.m >> 61 == 0 && a.len() > 8 {
            // 64 such products fit in two words.
            let block = |(a, b): (&[u64], &[u64])| {
                a.iter()
                    .zip(b.iter().rev())
                    .map(|(&x, &y)| u128::from(x) * u128::from(y))
                    .sum::<u128>()
            };
            if a.len() <= 64 {
                let sum = block((a, b));
                return self.shift_in(self.reduce_word((sum >> 64) as u64), sum as u64);
            }
            let (sum, carries) = a.chunks(64).zip(b.rchunks(64)).map(block).fold(
                (0u128, 0),
                |(sum, carries), part| {
                    let (sum, carry) = sum.overflowing_add(part);
                    (sum, carries + u64::from(carry))
                },
            );
            return self.shift_in(self.shift_in(carries, (sum >> 64) as u64), sum as u64);
        }
        self.convolve_words(a, b)
    }

    /// With small numbers, the sums can be left unreduced until they are needed as quotients.
    #[inline(always)]
    fn divide_short(&self, a: &mut [u64], d: &[u64]) -> bool {
        let m = d.len() - 1;
        if self.m >> 30 == 0 && m >= 16 && a.len() - m <= 64 {
            // Two terms of the quotient are taken away in each pass.
            for top in (m..a.len()).rev().step_by(2) {
                let Some(start) = top.checked_sub(m + 1) else {
                    let minus = self.neg(&a[m]);
                    self.combine(&mut a[..m], [&d[..m], &d[..m]], [&1, &minus, &0]);
                    break;
                };
                a[top - 1] = self.sub(&a[top - 1], &self.mul(&a[top], &d[m - 1]));
                let low = self.neg(&a[top - 1]);
                let high = self.neg(&a[top]);
                a[start] = self.add(&a[start], &self.mul(&low, &d[0]));
                self.combine(
                    &mut a[start + 1..top - 1],
                    [&d[1..m], &d[..m - 1]],
                    [&1, &low, &high],
                );
            }
            return true;
        } else if self.m >> 28 != 0 || a.len() > 16 {
            return false;
        }
        for top in (m..a.len()).rev() {
            a[top] = self.reduce_word(a[top]);
            let minus_q = self.m - a[top];
            for j in 0..m.min(16) {
                a[top - m + j] += minus_q * d[j];
            }
        }
        a[..m].iter_mut().for_each(|c| *c = self.reduce_word(*c));
        true
    }

    fn polynomial_product(&self, a: &[u64], b: &[u64], wanted: Range<usize>) -> Sequence<u64> {
        match a.len().min(b.len()) {
            short @ 12..8000 if lanes::fits(self.m, short) => {
                let (a, b) = if a.len() == short { (a, b) } else { (b, a) };
                Sequence::from_vec(lanes::product(self.m, a, b, wanted))
            }
            short @ 64..640
                if 4 * short > 3 * a.len().max(b.len()) && wanted.len() > 3 * short / 2 =>
            {
                part(self.by_halves(a, b), wanted)
            }
            short if short < transform::threshold(self.m) => schoolbook(self, a, b, wanted),
            _ => part(transform::product(self.m, a, b), wanted),
        }
    }

    #[inline]
    fn combine(&self, a: &mut [u64], [x, y]: [&[u64]; 2], [&c, &q, &r]: [&u64; 3]) {
        if self.m >> 30 == 0 && a.len() >= 12 {
            return lanes::combine(self.m, a, x, y, [c, q, r]);
        }
        let wide = |a: u64, b: u64| u128::from(a) * u128::from(b);
        for ((entry, &x), &y) in a.iter_mut().zip(x).zip(y) {
            let sum = wide(c, *entry) + wide(q, x) + wide(r, y);
            *entry = self.shift_in(self.fold((sum >> 64) as u64), sum as u64);
        }
    }

    #[inline]
    fn fast_product_degree(&self) -> usize {
        if lanes::fits(self.m, 1000) {
            32
        } else {
            2 * transform::threshold(self.m)
        }
    }
}

impl Field for WordMod {
    #[inline(always)]
    fn inverts_quickly(&self) -> bool {
        self.m < 128
    }

    #[inline]
    fn inverse(&self, a: &u64) -> Attempt<u64> {
        let mut r = self.m;
        let mut next_r = *a;
        let mut s = 0i64;
        let mut next_s = 1i64;
        while next_r > 1 {
            let q = r / next_r;
            (r, next_r) = (next_r, r - q * next_r);
            (s, next_s) = (next_s, s - q as i64 * next_s);
        }
        if next_r == 0 {
            return Err(Box::new(Obstacle::Divisor(r.into())));
        }
        Ok(self.fold(self.m.wrapping_add_signed(next_s)))
    }
    fn characteristic(&self) -> BigUint {
        self.m.into()
    }
    fn degree(&self) -> usize {
        1
    }
    fn random(&self, random: &mut Random) -> u64 {
        random.below(self.m)
    }
}

impl Modular for WordMod {
    #[inline]
    fn new(modulus: &BigUint) -> Self {
        Self::of(modulus.to_u64().expect("the modulus fits a word"))
    }
    #[inline]
    fn limbs<'a>(&self, a: &'a u64) -> &'a [u64] {
        std::slice::from_ref(a)
    }
    #[inline]
    fn reduce_limbs(&self, limbs: &[u64]) -> u64 {
        match limbs {
            [word] => self.reduce_word(*word),
            _ => limbs
                .iter()
                .rev()
                .fold(0, |r, &limb| self.shift_in(r, limb)),
        }
    }
    #[inline(always)]
    fn reduce(&self, n: &BigInt) -> u64 {
        let mut limbs = n.iter_u64_digits();
        let r = if limbs.len() <= 1 {
            self.reduce_word(limbs.next().unwrap_or(0))
        } else {
            self.reduce_long(n)
        };
        std::hint::select_unpredictable(n.sign() == Sign::Minus, self.neg(&r), r)
    }
    #[inline]
    fn div_rem(&self, a: &u64, b: &u64) -> (u64, u64) {
        (a / b, a % b)
    }
    #[inline]
    fn remove(&self, a: &u64, p: &u64) -> (u64, u64) {
        crate::remove_word(*a, *p)
    }
    #[inline]
    fn lift(&self, a: &u64) -> BigUint {
        (*a).into()
    }
}
