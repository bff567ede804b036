//! Quotients of very long numbers by products with a reciprocal, after Newton and Barrett.

use super::{multiply, transform};
use dashu_int::ops::{BitTest, DivRem, DivRemEuclid, UnsignedAbs};
use dashu_int::{IBig, UBig};

/// A reciprocal pays if the divisor and the quotient each have so many bits.
const LEAST_BITS: usize = 64 * 320;
/// The bits that are carried beyond those that must be right.
const GUARD: usize = 32;

fn times(a: &IBig, b: &UBig) -> IBig {
    IBig::from_parts(a.sign(), multiply(&a.unsigned_abs(), b))
}

/// 2^(bits + precision)/d, to within a few units, for a d of so many bits.
fn reciprocal(d: &UBig, precision: usize) -> UBig {
    let bits = precision + GUARD;
    let top = match d.bit_len().checked_sub(bits) {
        Some(excess) => d >> excess,
        None => d << (bits - d.bit_len()),
    };
    if precision < LEAST_BITS / 2 {
        return (UBig::ONE << (bits + precision)) / top;
    }
    let half = precision / 2 + GUARD;
    let rough = reciprocal(&top, half);
    let error = (IBig::ONE << (bits + half)) - IBig::from(multiply(&top, &rough));
    let correction = times(&(error >> (bits - half)), &rough) >> (3 * half - precision);
    (IBig::from(rough << (precision - half)) + correction).unsigned_abs()
}

/// A positive number, prepared for division.
#[derive(Clone, Debug)]
pub struct Divisor {
    d: UBig,
    /// So many bits of a quotient are found at a time.
    block: usize,
    reciprocal: Option<UBig>,
}

impl Divisor {
    /// For quotients of about so many bits.
    pub(super) fn new(d: UBig, quotient_bits: usize, is_reused: bool) -> Self {
        let blocks = quotient_bits.div_ceil(d.bit_len() + 4 * GUARD);
        // For one use, a shorter reciprocal saves more than a second block costs.
        let block = quotient_bits.div_ceil(blocks.max(if is_reused { 1 } else { 2 }));
        let least = if is_reused {
            LEAST_BITS / 2
        } else {
            LEAST_BITS
        };
        let pays = d.bit_len().min(quotient_bits) >= least && transform::is_available();
        Self {
            reciprocal: pays.then(|| reciprocal(&d, block + GUARD)),
            block,
            d,
        }
    }

    /// The quotient and the remainder. An exact division comes last, so the reciprocal decides only the speed.
    pub(super) fn divide(&self, a: UBig) -> (UBig, UBig) {
        let Some(reciprocal) = &self.reciprocal else {
            return a.div_rem(&self.d);
        };
        let bits = self.d.bit_len();
        let mut unknown = a.bit_len().saturating_sub(bits);
        let mut rest = IBig::from(a);
        let mut quotient = IBig::ZERO;
        while unknown > 4 * GUARD {
            unknown = unknown.saturating_sub(self.block);
            let top = &rest >> (unknown + bits - GUARD);
            let digit = times(&top, reciprocal) >> (self.block + 2 * GUARD);
            rest -= times(&digit, &self.d) << unknown;
            quotient += digit << unknown;
        }
        let (last, remainder) = rest.div_rem_euclid(IBig::from(self.d.clone()));
        ((quotient + last).unsigned_abs(), remainder)
    }
}

pub fn divide(a: UBig, d: UBig) -> (UBig, UBig) {
    let quotient_bits = a.bit_len().saturating_sub(d.bit_len());
    Divisor::new(d, quotient_bits, false).divide(a)
}

#[test]
fn the_quotient_is_that_of_the_library() {
    let mut random = crate::random::Random::new(4);
    let mut number = |words: usize| {
        let words: Vec<u64> = (0..words).map(|_| random.word() | 1).collect();
        super::words::number(&words) >> random.below(60) as usize
    };
    for (above, below) in [(1, 2), (700, 330), (660, 330), (3000, 400), (2500, 2000)] {
        let all_ones = (UBig::ONE << (64 * below)) - 1u8;
        for d in [number(below), UBig::ONE << (64 * below), all_ones] {
            let a = number(above);
            let multiple = &a / &d * &d;
            let kept = Divisor::new(d.clone(), d.bit_len(), true);
            for a in [&multiple + &d - 1u8, multiple, a] {
                let expected = (&a).div_rem(&d);
                assert!(divide(a.clone(), d.clone()) == expected);
                assert!(kept.divide(a) == expected);
            }
            let exact = (UBig::ONE << (d.bit_len() + 64 * above)) / &d;
            let error = IBig::from(reciprocal(&d, 64 * above)) - IBig::from(exact);
            assert!(error.unsigned_abs() < 8u8.into());
        }
    }
}
