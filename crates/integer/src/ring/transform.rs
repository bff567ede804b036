//! Long convolutions over a word-size modulus, by number-theoretic transforms.

use super::sequence::Sequence;
use crate::limbs::WordDivisor;
use std::sync::OnceLock;

/// Primes c·2^32 + 1 just below 2^62.
const PRIMES: [u64; 3] = [
    0x3fff_ffee_0000_0001,
    0x3fff_ffb4_0000_0001,
    0x3fff_ffa0_0000_0001,
];

/// How many of the primes a convolution of at most 2^20 terms needs.
fn primes_needed(m: u64) -> usize {
    (2 * (m.ilog2() as usize + 1) + 20).div_ceil(61)
}

/// The length from which a transform beats the schoolbook product.
#[inline]
pub fn threshold(m: u64) -> usize {
    if m >> 20 == 0 { 256 } else { 320 }
}

/// The little arithmetic that is needed here, so that the ring of words can depend on this file and not the reverse.
struct Modulus(WordDivisor);

impl Modulus {
    fn of(m: u64) -> Self {
        Self(WordDivisor::new(m))
    }

    fn small(&self, n: u64) -> u64 {
        self.0.div_rem(n.into()).1
    }

    /// One factor must be reduced, or both below twice the modulus of a transform.
    fn mul(&self, a: u64, b: u64) -> u64 {
        self.0.div_rem(u128::from(a) * u128::from(b)).1
    }

    fn power(&self, a: u64, k: u64) -> u64 {
        (0..64).rev().fold(1, |power, bit| {
            self.mul(
                self.mul(power, power),
                if k >> bit & 1 == 1 { a } else { 1 },
            )
        })
    }
}

/// A factor with ⌊factor·2^64/q⌋, for Shoup's multiplication.
#[derive(Clone, Copy)]
struct Twiddle(u64, u64);

impl Twiddle {
    fn new(factor: u64, q: u64) -> Self {
        Self(factor, ((u128::from(factor) << 64) / u128::from(q)) as u64)
    }

    /// A value in \[0, 2q) congruent to a·factor.
    #[inline(always)]
    fn times(self, a: u64, q: u64) -> u64 {
        let quotient = ((u128::from(a) * u128::from(self.1)) >> 64) as u64;
        a.wrapping_mul(self.0)
            .wrapping_sub(quotient.wrapping_mul(q))
    }
}

/// The first 2^level powers of a root of unity of order 2^(level+1) modulo prime `which`.
fn twiddles(which: usize, level: u32) -> &'static [Twiddle] {
    static TABLES: [[OnceLock<Vec<Twiddle>>; 32]; 3] =
        [const { [const { OnceLock::new() }; 32] }; 3];
    TABLES[which][level as usize].get_or_init(|| {
        let q = PRIMES[which];
        let field = Modulus::of(PRIMES[which]);
        let non_square = (2..)
            .find(|g| field.power(*g, q / 2) != 1)
            .expect("half of all units");
        let root = field.power(non_square, q >> (level + 1));
        let powers = std::iter::successors(Some(1), |w| Some(field.mul(*w, root)));
        powers
            .take(1 << level)
            .map(|w| Twiddle::new(w, q))
            .collect()
    })
}

/// Calls `butterfly` on each pair at distance 2^level. All values stay in \[0, 2q).
#[inline(always)]
fn pass(
    a: &mut [u64],
    which: usize,
    level: u32,
    butterfly: impl Fn(u64, u64, Twiddle) -> (u64, u64),
) {
    let table = twiddles(which, level);
    for block in a.chunks_exact_mut(2 << level) {
        let (low, high) = block.split_at_mut(1 << level);
        for ((x, y), &w) in low.iter_mut().zip(high).zip(table) {
            (*x, *y) = butterfly(*x, *y, w);
        }
    }
}

/// The product modulo prime `which`, padded to `size`.
fn cyclic_product(a: &[u64], b: &[u64], size: usize, which: usize) -> Vec<u64> {
    let q = PRIMES[which];
    let field = Modulus::of(PRIMES[which]);
    let fold = |x: u64| x.min(x.wrapping_sub(2 * q));
    let forward = |f: &[u64]| {
        let mut values: Vec<u64> = f.iter().map(|&c| field.small(c)).collect();
        values.resize(size, 0);
        for level in (0..size.ilog2()).rev() {
            pass(&mut values, which, level, |x, y, w| {
                (fold(x + y), w.times(x + 2 * q - y, q))
            });
        }
        values
    };
    let mut values = forward(a);
    let other = if std::ptr::eq(a, b) {
        values.clone()
    } else {
        forward(b)
    };
    values
        .iter_mut()
        .zip(other)
        .for_each(|(x, y)| *x = field.mul(*x, y));
    for level in 0..size.ilog2() {
        pass(&mut values, which, level, |x, y, w| {
            let t = w.times(y, q);
            (fold(x + t), fold(x + 2 * q - t))
        });
    }
    // Transforming twice with the same root negates the index and scales by the size.
    values[1..].reverse();
    let scale = q - (q - 1) / size as u64;
    values.iter().map(|x| field.mul(*x, scale)).collect()
}

/// The convolution modulo the product of the first `count` primes, by Garner's method: list i
/// holds digit i of each term, in the mixed radix of the primes.
fn convolution(a: &[u64], b: &[u64], count: usize) -> Vec<Vec<u64>> {
    let mut digits: Vec<Vec<u64>> = Vec::new();
    for (which, &q) in PRIMES.iter().enumerate().take(count) {
        let field = Modulus::of(q);
        let mut digit = cyclic_product(a, b, (a.len() + b.len() - 1).next_power_of_two(), which);
        for (lower, &radix) in digits.iter().zip(&PRIMES) {
            let inverse = field.power(field.small(radix), q - 2);
            for (x, &y) in digit.iter_mut().zip(lower) {
                *x = field.mul(*x + q - field.small(y), inverse);
            }
        }
        digits.push(digit);
    }
    digits
}

pub fn product(m: u64, a: &[u64], b: &[u64]) -> Sequence<u64> {
    let len = a.len() + b.len() - 1;
    let digits = convolution(a, b, primes_needed(m));
    let ring = Modulus::of(m);
    let radices = PRIMES.map(|q| ring.small(q));
    let coefficient = |k: usize| {
        let places = digits.iter().zip(&radices).rev();
        places.fold(0, |high, (digit, radix)| {
            ring.small(ring.mul(high, *radix) + digit[k])
        })
    };
    (0..len).map(coefficient).collect()
}

#[test]
fn the_moduli_are_prime() {
    assert!(PRIMES.iter().all(|&q| num_prime::nt_funcs::is_prime64(q)));
}
