//! The multiplier, the factor base and the sizes.

use crate::limbs::word_inverse;
use crate::primes_up_to;
use crate::ring::{Modular, Ring, WordMod};
use num_bigint::BigUint;
use num_traits::ToPrimitive;
use std::sync::LazyLock;

/// The parameters for numbers of one length.
#[derive(Clone, Copy)]
struct Size {
    bits: u64,
    primes: usize,
    interval: usize,
    /// The bound on a large prime, over the last prime of the base.
    large: u64,
}

#[rustfmt::skip]
const SIZES: [Size; 10] = [
    Size { bits: 64, primes: 48, interval: 1 << 12, large: 20 },
    Size { bits: 80, primes: 80, interval: 1 << 13, large: 30 },
    Size { bits: 96, primes: 128, interval: 1 << 14, large: 40 },
    Size { bits: 112, primes: 208, interval: 1 << 15, large: 50 },
    Size { bits: 128, primes: 368, interval: 1 << 15, large: 60 },
    Size { bits: 144, primes: 640, interval: 1 << 15, large: 70 },
    Size { bits: 160, primes: 1040, interval: 1 << 15, large: 80 },
    Size { bits: 176, primes: 1800, interval: 1 << 15, large: 100 },
    Size { bits: 192, primes: 2900, interval: 1 << 15, large: 150 },
    Size { bits: 216, primes: 3300, interval: 1 << 15, large: 400 },
];
const MULTIPLIERS: [u64; 24] = [
    1, 3, 5, 7, 11, 13, 15, 17, 19, 21, 23, 29, 31, 33, 35, 37, 39, 41, 43, 47, 51, 53, 55, 57,
];
/// The lists are padded to a multiple of this.
pub const LANES: usize = 16;

/// The odd primes below 2^16.
static FIELDS: LazyLock<Vec<WordMod>> =
    LazyLock::new(|| primes_up_to(1 << 16).skip(1).map(WordMod::of).collect());

/// The odd primes modulo which kn is a square, with what each loop needs of them.
#[derive(Default)]
pub struct Base {
    pub kn: BigUint,
    pub fields: Vec<WordMod>,
    pub primes: Vec<u16>,
    pub roots: Vec<u64>,
    pub logarithms: Vec<u8>,
    /// p divides a 16-bit number just when its product with the inverse of p is at most the limit.
    pub inverses: Vec<u16>,
    pub limits: Vec<u16>,
    pub long_inverses: Vec<u128>,
    pub length: usize,
    pub largest: u64,
    /// The primes before this place are not sieved with.
    pub first_sieved: usize,
}

pub fn long_inverse(odd: u128) -> u128 {
    let low = u128::from(word_inverse(odd as u64));
    low.wrapping_mul(2u128.wrapping_sub(odd.wrapping_mul(low)))
}

/// Knuth and Schroeppel's choice: the k for which small primes divide the values most.
fn multiplier(limbs: &[u64]) -> u64 {
    static SQUARES: LazyLock<Vec<(u128, f64)>> = LazyLock::new(|| {
        let squares_and_weight = |p: u64| {
            (
                (1..p).fold(0, |mask, x| mask | 1 << (x * x % p)),
                (p as f64).ln() / (p - 1) as f64,
            )
        };
        FIELDS[..30]
            .iter()
            .map(|field| squares_and_weight(field.modulus()))
            .collect()
    });
    let residues: Vec<u64> = FIELDS[..30]
        .iter()
        .map(|field| field.reduce_limbs(limbs))
        .collect();
    let score =
        |k: u64| {
            let odd = FIELDS.iter().zip(&residues).zip(&*SQUARES).map(
                |((field, r), (squares, weight))| match field.small(k * r) {
                    0 => *weight,
                    kn => 2.0 * weight * (squares >> kn & 1) as f64,
                },
            );
            odd.sum::<f64>()
                + 2f64.ln() * [2.0, 0.5, 1.0, 0.5][(k.wrapping_mul(limbs[0]) % 8 / 2) as usize]
                - (k as f64).ln() / 2.0
        };
    MULTIPLIERS
        .map(|k| (score(k), k))
        .into_iter()
        .max_by(|a, b| a.0.total_cmp(&b.0))
        .map_or(1, |(_, k)| k)
}

/// By Tonelli and Shanks.
fn square_root(field: &WordMod, a: u64) -> Option<u64> {
    let p = field.modulus();
    let square = |x: u64| field.mul(&x, &x);
    let mut twos = (p - 1).trailing_zeros();
    let odd = (p - 1) >> (p - 1).trailing_zeros();
    let half = field.power(a, odd / 2);
    let mut root = field.mul(&a, &half);
    let mut generator = None;
    let mut error = field.mul(&root, &half);
    while error > 1 {
        let order = std::iter::successors(Some(error), |&x| Some(square(x)))
            .take(twos as usize)
            .position(|x| x == 1)? as u32;
        let fresh = || {
            (2..)
                .map(|z| field.power(z, odd))
                .find(|&z| field.power(z, 1 << (twos - 1)) != 1)
                .unwrap_or(0)
        };
        let step = field.power(generator.unwrap_or_else(fresh), 1 << (twos - order - 1));
        root = field.mul(&root, &step);
        generator = Some(square(step));
        error = field.mul(&error, &square(step));
        twos = order;
    }
    Some(root)
}

impl Base {
    /// Fails with a prime that divides n.
    pub fn new(n: &BigUint) -> Result<Self, u64> {
        let limbs = n.to_u64_digits();
        let above = SIZES
            .iter()
            .position(|size| size.bits >= n.bits())
            .unwrap_or(SIZES.len() - 1)
            .max(1);
        let k = multiplier(&limbs);
        let low = SIZES[above - 1];
        let high = SIZES[above];
        let share = (n.bits().saturating_sub(low.bits) * 16 / (high.bits - low.bits)) as usize;
        let count = (low.primes + (high.primes - low.primes) * share / 16).next_multiple_of(LANES);
        let mut base = Self {
            kn: n * k,
            length: if share < 8 {
                low.interval
            } else {
                high.interval
            },
            ..Self::default()
        };
        for field in FIELDS.iter() {
            let p = field.modulus();
            let residue = field.reduce_limbs(&limbs);
            if residue == 0 {
                return Err(p);
            } else if base.fields.len() == count {
                break;
            } else if let Some(root) = square_root(field, field.small(k * residue)) {
                base.fields.push(*field);
                base.roots.push(root);
            }
        }
        base.fields.truncate(base.fields.len() / LANES * LANES);
        for p in base.fields.iter().map(WordMod::modulus) {
            base.primes.push(p as u16);
            base.logarithms.push((p * p * 2).ilog2() as u8 / 2);
            base.long_inverses.push(long_inverse(p.into()));
            base.inverses.push(word_inverse(p) as u16);
            base.limits.push(u16::MAX / p as u16);
        }
        base.largest = u64::from(base.primes[base.primes.len() - 1]) * high.large;
        base.first_sieved = base
            .primes
            .partition_point(|&p| usize::from(p) < 24 + count / 10);
        Ok(base)
    }

    /// log₂ of √(kn).
    pub fn half_bits(&self) -> f64 {
        self.kn.to_f64().unwrap_or(1.0).log2() / 2.0
    }
}
