//! Integers: gcds, powers, primality and the search for factors.

mod ecm;
mod factor;
mod gcd;
mod powers;
mod primality;
mod rho;
mod sieve;
mod small_primes;
mod trial;

pub use factor::find_factor;
pub use gcd::{coprime_base, gcd, inverse};
pub use powers::{perfect_power, power, remove, remove_word};
pub use primality::is_prime;
pub use small_primes::primes_up_to;
pub use trial::{Factors, Trial, factor_word, trial_divide};

use num_bigint::{BigInt, BigUint};

/// The inverse of an odd word modulo 2^64.
#[inline]
pub(crate) fn word_inverse(n: u64) -> u64 {
    (0..4).fold(n.wrapping_mul(3) ^ 2, |x, _| x.wrapping_mul(2u64.wrapping_sub(n.wrapping_mul(x))))
}

/// The number of decimal digits of n, or one more.
pub fn decimal_digits(n: &BigUint) -> u64 {
    n.bits() * 30_103 / 100_000 + 1
}

/// n for use in a message: its middle is left out if it is long.
pub fn abbreviate(n: &BigInt) -> String {
    let text = n.to_string();
    let digits = text.trim_start_matches('-').len();
    if digits <= 60 {
        text
    } else {
        format!("{}...{} ({digits} digits)", &text[..12], &text[text.len() - 12..])
    }
}

#[cfg(test)]
mod tests;
