//! Z/m in one machine word, for odd and even m.
//!
//! Sums of products are reduced once, which beats the Montgomery form of `num-modular`.

use super::sequence::Sequence;
use super::{Attempt, Field, Modular, Obstacle, Ring};
use crate::limbs::WordDivisor;
use crate::random::Random;
use crate::ring::schoolbook;
use num_bigint::{BigInt, BigUint, Sign};
use num_traits::ToPrimitive;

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
        Self { m, barrett: wide.word_reciprocal(), wide }
    }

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
        let q = ((u128::from(n) * u128::from(self.barrett)) >> 64) as u64;
        self.fold(n - q * self.m)
    }

    /// Reduces n < m·2^64.
    #[inline(always)]
    fn reduce_wide(&self, n: u128) -> u64 {
        if self.m >> 32 == 0 && n >> 64 == 0 { self.reduce_word(n as u64) } else { self.wide.div_rem(n).1 }
    }

    #[inline(never)]
    fn reduce_long(&self, n: &BigInt) -> u64 {
        n.iter_u64_digits().rev().fold(0, |r, limb| self.shift_in(r, limb))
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
        let pairs = a.iter().zip(b.iter().rev());
        if self.m >> 20 == 0 {
            // 2^24 such products fit in a word.
            return self.reduce_word(pairs.map(|(&x, &y)| u64::from(x as u32) * u64::from(y as u32)).sum());
        }
        let (mut sum, mut carries) = (0u128, 0u64);
        for (&x, &y) in pairs {
            let carry;
            (sum, carry) = sum.overflowing_add(u128::from(x) * u128::from(y));
            carries += u64::from(carry);
        }
        let mut high = (sum >> 64) as u64;
        if carries != 0 || high >= self.m {
            high = self.shift_in(carries, high);
        }
        self.shift_in(high, sum as u64)
    }

    /// With small numbers, the sums can be left unreduced until they are needed as quotients.
    #[inline(always)]
    fn divide_short(&self, a: &mut [u64], d: &[u64]) -> bool {
        let m = d.len() - 1;
        if self.m >> 28 != 0 || a.len() > 16 {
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

    #[inline]
    fn polynomial_product(&self, a: &[u64], b: &[u64]) -> Sequence<u64> {
        if a.len().min(b.len()) < super::transform::threshold(self) {
            schoolbook(self, a, b)
        } else {
            super::transform::product(self, a, b)
        }
    }

    #[inline]
    fn fast_product_degree(&self) -> usize {
        2 * super::transform::threshold(self)
    }
}

impl Field for WordMod {
    #[inline]
    fn inverse(&self, a: &u64) -> Attempt<u64> {
        let (mut r, mut next_r, mut s, mut next_s) = (self.m, *a, 0i64, 1i64);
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
            _ => limbs.iter().rev().fold(0, |r, &limb| self.shift_in(r, limb)),
        }
    }
    #[inline(always)]
    fn reduce(&self, n: &BigInt) -> u64 {
        let mut limbs = n.iter_u64_digits();
        let r =
            if limbs.len() <= 1 { self.reduce_word(limbs.next().unwrap_or(0)) } else { self.reduce_long(n) };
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
