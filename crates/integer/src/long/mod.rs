//! Long products, quotients and gcds, each by the quickest of num-bigint, dashu-int and our own transform.
//!
//! Measured from 2 to 10,000 words with the conversions included, dashu-int is faster than num-bigint for gcds
//! and inverses from 3 words, for products from [`PRODUCT`] words and for quotients from [`QUOTIENT`].

mod decimal;
mod division;
#[cfg(target_arch = "x86_64")]
mod transform;

/// On other processors, dashu-int does it all.
#[cfg(not(target_arch = "x86_64"))]
mod transform {
    pub fn is_available() -> bool {
        false
    }

    pub fn product(_: &[u64], _: &[u64]) -> Option<Vec<u64>> {
        None
    }
}

pub use decimal::{decimal, from_decimal};
pub use division::Divisor;

use crate::{Budget, Result};
use dashu_int::ops::{ExtendedGcd, Gcd};
use dashu_int::{Sign, UBig};
use num_bigint::{BigInt, BigUint};
use smallvec::SmallVec;

pub const PRODUCT: usize = 32;
pub const QUOTIENT: usize = 64;
/// The transform is the quickest for factors of so many words.
const TRANSFORM: usize = 96;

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

fn multiply(a: &UBig, b: &UBig) -> UBig {
    match by_transform(&words::of(a), &words::of(b)) {
        Some(product) => words::number(&product),
        None if a == b => a.sqr(),
        None => a * b,
    }
}

/// Where one factor is far shorter than the other, the padding would cost more than the transform saves.
fn by_transform(a: &[u64], b: &[u64]) -> Option<Vec<u64>> {
    let (short, long) = (a.len().min(b.len()), a.len().max(b.len()));
    if short < TRANSFORM || short < 2 * TRANSFORM && long > 4 * short {
        return None;
    }
    transform::product(a, b)
}

/// Hands `then` the words of a·b.
pub fn with_product<T>(a: &[u64], b: &[u64], then: impl FnOnce(&[u64]) -> T) -> T {
    then(&words::of(&multiply(&words::number(a), &words::number(b))))
}

/// Hands `then` the words of the quotient and of the remainder.
pub fn with_division<T>(a: &[u64], d: &[u64], then: impl FnOnce(&[u64], &[u64]) -> T) -> T {
    let (q, r) = division::divide(words::number(a), words::number(d));
    then(&words::of(&q), &words::of(&r))
}

impl Divisor {
    /// For the remainders of many products of numbers below m.
    pub fn of_products(m: &[u64]) -> Self {
        Self::new(words::number(m), 64 * m.len(), true)
    }

    pub fn remainder(&self, a: &[u64]) -> Limbs {
        Limbs::from_slice(&words::of(&self.divide(words::number(a)).1))
    }
}

/// a·b.
#[inline]
pub fn product(a: &BigInt, b: &BigInt) -> BigInt {
    if a.bits().min(b.bits()) < 64 * TRANSFORM as u64 {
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
    let size = enter(base.magnitude());
    let mut power = size.clone();
    for bit in (0..k.ilog2()).rev() {
        power = multiply(&power, &power);
        if k >> bit & 1 == 1 {
            power = multiply(&power, &size);
        }
    }
    let sign = if k % 2 == 1 {
        base.sign()
    } else {
        num_bigint::Sign::Plus
    };
    BigInt::from_biguint(sign, leave(&power))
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
