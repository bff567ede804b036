//! The routines of dashu-int that beat num-bigint's, and the words that pass between the two.
//!
//! Measured from 2 to 10,000 words with the conversions included, dashu-int is the faster for gcds
//! and inverses from 3 words, for products from [`PRODUCT`] words and for quotients from [`QUOTIENT`].

use crate::{Budget, Result};
use dashu_int::ops::{DivRem, ExtendedGcd, Gcd};
use dashu_int::{Sign, UBig};
use num_bigint::{BigInt, BigUint};
use smallvec::SmallVec;

pub const PRODUCT: usize = 32;
pub const QUOTIENT: usize = 64;

/// A natural number as little-endian words, with no zero on top.
pub type Limbs = SmallVec<[u64; 4]>;

#[inline]
pub fn to_biguint(a: &[u64]) -> BigUint {
    match a {
        [] => BigUint::ZERO,
        [word] => (*word).into(),
        _ => {
            let mut halves = vec![0; 2 * a.len()];
            for (pair, &limb) in halves.chunks_exact_mut(2).zip(a) {
                (pair[0], pair[1]) = (limb as u32, (limb >> 32) as u32);
            }
            BigUint::new(halves)
        }
    }
}

pub fn from_biguint(a: &BigUint) -> Limbs {
    a.iter_u64_digits().collect()
}

/// dashu-int's words are those of the machine, and ours always have 64 bits.
#[cfg(target_pointer_width = "64")]
mod words {
    use dashu_int::UBig;

    #[inline]
    pub fn number(limbs: &[u64]) -> UBig {
        UBig::from_words(limbs)
    }

    #[inline]
    pub fn of(a: &UBig) -> impl std::ops::Deref<Target = [u64]> {
        a.as_words()
    }
}

#[cfg(target_pointer_width = "32")]
mod words {
    use dashu_int::UBig;

    pub fn number(limbs: &[u64]) -> UBig {
        let halves = |&limb: &u64| [limb as u32, (limb >> 32) as u32];
        UBig::from_words(&limbs.iter().flat_map(halves).collect::<Vec<_>>())
    }

    pub fn of(a: &UBig) -> Vec<u64> {
        let joined = |halves: &[u32]| {
            let high = halves.get(1).copied().unwrap_or(0);
            u64::from(high) << 32 | u64::from(halves[0])
        };
        a.as_words().chunks(2).map(joined).collect()
    }
}

fn enter(a: &BigUint) -> UBig {
    words::number(&from_biguint(a))
}

fn leave(a: &UBig) -> BigUint {
    to_biguint(&words::of(a))
}

/// Hands `then` the words of a·b.
pub fn with_product<T>(a: &[u64], b: &[u64], then: impl FnOnce(&[u64]) -> T) -> T {
    let x = words::number(a);
    let product = if a == b {
        x.sqr()
    } else {
        x * words::number(b)
    };
    then(&words::of(&product))
}

/// Hands `then` the words of the quotient and of the remainder.
pub fn with_division<T>(a: &[u64], d: &[u64], then: impl FnOnce(&[u64], &[u64]) -> T) -> T {
    let (q, r) = words::number(a).div_rem(words::number(d));
    then(&words::of(&q), &words::of(&r))
}

/// a·b.
#[inline]
pub fn product(a: &BigInt, b: &BigInt) -> BigInt {
    if a.bits().min(b.bits()) < 64 * 4 * PRODUCT as u64 {
        return a * b;
    }
    let [x, y] = [a, b].map(|n| from_biguint(n.magnitude()));
    BigInt::from_biguint(a.sign() * b.sign(), with_product(&x, &y, to_biguint))
}

/// a·b, unless the budget ends first.
pub fn product_within(a: BigInt, b: BigInt, budget: &Budget) -> Result<BigInt> {
    if a.bits().min(b.bits()) < 1 << 22 {
        Ok(product(&a, &b))
    } else {
        budget.abandonable(move || product(&a, &b))
    }
}

/// base^k.
pub fn power(base: &BigInt, k: u64) -> BigInt {
    if base.bits().saturating_mul(k) < 64 * 8 * PRODUCT as u64 {
        return num_traits::Pow::pow(base, k);
    }
    BigInt::from_biguint(
        if k % 2 == 1 {
            base.sign()
        } else {
            num_bigint::Sign::Plus
        },
        leave(&enter(base.magnitude()).pow(k as usize)),
    )
}

/// The quotient and the remainder.
#[inline]
pub fn div_rem(a: &BigUint, d: &BigUint) -> (BigUint, BigUint) {
    if d.bits().min(a.bits().saturating_sub(d.bits())) < 64 * QUOTIENT as u64 {
        return num_integer::Integer::div_rem(a, d);
    }
    with_division(&from_biguint(a), &from_biguint(d), |q, r| {
        (to_biguint(q), to_biguint(r))
    })
}

/// The floor of the k-th root.
pub fn root(n: &BigUint, k: u64) -> BigUint {
    leave(&enter(n).nth_root(k as usize))
}

/// gcd(a, b), for numbers that are not both 0.
pub(crate) fn gcd(a: &BigUint, b: &BigUint) -> BigUint {
    leave(&enter(a).gcd(enter(b)))
}

/// The inverse of a modulo m > 0, or else gcd(a, m).
pub fn inverse(a: &BigUint, m: &BigUint) -> std::result::Result<BigUint, BigUint> {
    let modulus = enter(m);
    let (divisor, cofactor, _) = (enter(a) % &modulus).gcd_ext(&modulus);
    match cofactor.into_parts() {
        _ if !divisor.is_one() => Err(leave(&divisor)),
        (Sign::Negative, size) => Ok(leave(&(modulus - size))),
        (Sign::Positive, size) => Ok(leave(&size)),
    }
}

/// n in decimal.
pub fn decimal(n: &BigUint) -> String {
    if n.bits() < 64 * PRODUCT as u64 {
        n.to_string()
    } else {
        enter(n).to_string()
    }
}

/// The value of one or more ASCII digits.
pub fn from_decimal(digits: &str) -> BigUint {
    digits.parse::<u64>().map_or_else(
        |_| leave(&digits.parse().expect("ASCII digits")),
        BigUint::from,
    )
}
