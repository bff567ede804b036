//! Long numbers in decimal.

use super::division::Divisor;
use super::{PRODUCT, enter, leave, multiply, transform};
use dashu_int::UBig;
use dashu_int::ops::BitTest;
use num_bigint::BigUint;
use std::sync::OnceLock;

/// A very long number is cut into pieces of so many digits, which dashu-int writes.
const PIECE: usize = 2048;
const MOST_LEVELS: usize = 32;

/// Level k is 5^(PIECE·2^k). It is kept, as the numbers of one answer tend to be alike in length.
fn five_power(level: usize) -> &'static UBig {
    static POWERS: [OnceLock<UBig>; MOST_LEVELS] = [const { OnceLock::new() }; MOST_LEVELS];
    POWERS[level].get_or_init(|| match level {
        0 => UBig::from(5u8).pow(PIECE),
        _ => multiply(five_power(level - 1), five_power(level - 1)),
    })
}

/// The quotient and the remainder by 10^(PIECE·2^level). The twos in that are a shift.
fn cut(n: UBig, level: usize) -> (UBig, UBig) {
    static DIVISORS: [OnceLock<Divisor>; MOST_LEVELS] = [const { OnceLock::new() }; MOST_LEVELS];
    let twos = PIECE << level;
    let divisor = DIVISORS[level].get_or_init(|| {
        let fives = five_power(level);
        Divisor::new(fives.clone(), fives.bit_len() + twos, true)
    });
    let (low, high) = n.split_bits(twos);
    let (quotient, remainder) = divisor.divide(high);
    (quotient, remainder << twos | low)
}

/// Appends n with zeros in front, up to `width` digits.
fn push_digits(out: &mut String, n: UBig, width: usize) {
    // The number has at least so many digits.
    let digits = n.bit_len() / 10 * 3;
    // The cut is at least a third of the way from the top, so that no power is made for a short quotient.
    let Some(level) = (2 * digits / 3 / PIECE).checked_ilog2() else {
        let text = n.to_string();
        out.extend(std::iter::repeat_n('0', width.saturating_sub(text.len())));
        return out.push_str(&text);
    };
    let (high, low) = cut(n, level as usize);
    push_digits(out, high, width.saturating_sub(PIECE << level));
    push_digits(out, low, PIECE << level);
}

/// n in decimal.
pub fn decimal(n: &BigUint) -> String {
    if n.bits() < 64 * PRODUCT as u64 {
        return n.to_string();
    } else if n.bits() < 16 * PIECE as u64 || !transform::is_available() {
        return enter(n).to_string();
    }
    let mut text = String::new();
    push_digits(&mut text, enter(n), 0);
    text
}

/// The value of one or more ASCII digits.
pub fn from_decimal(digits: &str) -> BigUint {
    digits.parse::<u64>().map_or_else(
        |_| leave(&digits.parse().expect("ASCII digits")),
        BigUint::from,
    )
}

#[test]
fn long_numbers_are_written_as_they_were_read() {
    let mut random = crate::random::Random::new(6);
    for length in [1, 700, 9900, 12_288, 16_385, 50_000] {
        let mixed: String = (1..length)
            .map(|_| random.pick(&["0", "7", "9"]))
            .copied()
            .collect();
        let zeros = "0".repeat(length);
        for text in [
            format!("3{mixed}"),
            format!("1{zeros}"),
            format!("1{zeros}1"),
            "9".repeat(length),
        ] {
            assert!(decimal(&from_decimal(&text)) == text, "{length}");
        }
    }
}
