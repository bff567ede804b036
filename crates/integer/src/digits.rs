//! The decimal length of integers.

use num_bigint::{BigInt, BigUint};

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
        format!(
            "{}...{} ({digits} digits)",
            &text[..12],
            &text[text.len() - 12..]
        )
    }
}
