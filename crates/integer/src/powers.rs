//! Powers, valuations and perfect powers.

use super::primes_up_to;
use crate::ring::{Modular, Ring, WordMod};
use crate::{Budget, Result, long};
use num_bigint::{BigInt, BigUint};
use num_prime::nt_funcs::is_prime64;
use num_traits::{ToPrimitive, Zero};

#[inline]
pub fn power(base: &BigUint, exponent: u64) -> BigUint {
    let in_a_word = base
        .to_u64()
        .zip(u32::try_from(exponent).ok())
        .and_then(|(b, k)| b.checked_pow(k));
    match in_a_word {
        Some(word) => word.into(),
        None if base.count_ones() == 1 => BigUint::from(1u8) << ((base.bits() - 1) * exponent),
        None => long::power(&base.clone().into(), exponent).into_parts().1,
    }
}

/// [`remove`] for words.
#[inline]
pub fn remove_word(mut n: u64, p: u64) -> (u64, u64) {
    if p == 2 {
        return (n.trailing_zeros().into(), n >> n.trailing_zeros());
    }
    let mut k = 0;
    while n.is_multiple_of(p) {
        n /= p;
        k += 1;
    }
    (k, n)
}

/// The largest k with p^k dividing n, and n/p^k, for n ≠ 0 and p > 1.
#[inline]
pub fn remove(n: &BigUint, p: &BigUint) -> (u64, BigUint) {
    match (n.to_u64(), p.to_u64()) {
        (Some(n), Some(p)) => {
            let (k, rest) = remove_word(n, p);
            (k, rest.into())
        }
        (_, Some(2)) => {
            let k = n.trailing_zeros().unwrap_or(0);
            (k, n >> k)
        }
        _ => remove_by_squaring(n, p),
    }
}

fn remove_by_squaring(n: &BigUint, p: &BigUint) -> (u64, BigUint) {
    let (quotient, remainder) = long::div_rem(n, p);
    if !remainder.is_zero() {
        return (0, n.clone());
    }
    let (pairs, rest) = if quotient.bits() + 1 < 2 * p.bits() {
        (0, quotient)
    } else {
        remove(&quotient, &(p * p))
    };
    let (quotient, remainder) = long::div_rem(&rest, p);
    if remainder.is_zero() {
        (2 * pairs + 2, quotient)
    } else {
        (2 * pairs + 1, rest)
    }
}

/// A root of more bits than this is costly to test, and may not need it.
pub const LONG_ROOT: u64 = 1 << 14;

/// The least r with n = r^k, and k, for n > 1 with no prime factor below `least_prime` ≥ 2.
/// If k > 1 and r is [long](LONG_ROOT), it may still be a power.
pub fn perfect_power(n: &BigUint, least_prime: u64, budget: &Budget) -> Result<(BigUint, u64)> {
    let mut root = BigInt::from(n.clone());
    let mut exponent = 1;
    let most = |root: &BigInt| root.bits() / u64::from(least_prime.ilog2());
    for k in primes_up_to(most(&root)) {
        budget.check_before(root.bits() as usize / 64)?;
        while k <= most(&root) && may_be_power(&root, k) {
            let candidate = BigInt::from(long::root(root.magnitude(), k));
            if long::power(&candidate, k) != root {
                break;
            }
            root = candidate;
            exponent *= k;
        }
        if exponent > 1 && root.bits() > LONG_ROOT {
            break;
        }
    }
    Ok((root.into_parts().1, exponent))
}

/// Whether n is a k-th power modulo a few primes q ≡ 1 (mod k).
fn may_be_power(n: &BigInt, k: u64) -> bool {
    (1..)
        .map(|i| 2 * i * k + 1)
        .filter(|&q| is_prime64(q))
        .take(4)
        .map(WordMod::of)
        .all(|field| field.power(field.reduce(n), field.modulus() / k) <= 1)
}
