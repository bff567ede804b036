//! The form that fills large files, `x^3-x^2+3*x-2`, read in one pass.

use crate::{ZPoly, limits};
use num_bigint::BigInt;

/// The polynomial and its variable, if the text is a sum of terms `c*x^k` with falling exponents
/// and word-size coefficients. Anything else is left to the grammar.
pub fn read(text: &str) -> Option<(ZPoly, u8)> {
    let mut rest = text.as_bytes().trim_ascii();
    let mut coefficients = Vec::new();
    let mut variable = None;
    let mut previous = limits::DEGREE as i64 + 1;
    while !rest.is_empty() {
        let negative = eat(&mut rest, b'-');
        if !(negative || eat(&mut rest, b'+') || coefficients.is_empty()) {
            return None;
        }
        let size = number(&mut rest);
        let mut exponent = 0;
        if size.is_none() || eat(&mut rest, b'*') {
            let (&letter, after) = rest.split_first()?;
            if !letter.is_ascii_alphabetic() || *variable.get_or_insert(letter) != letter {
                return None;
            }
            rest = after;
            exponent = if eat(&mut rest, b'^') {
                number(&mut rest)?
            } else {
                1
            };
        }
        if exponent >= previous {
            return None;
        }
        if coefficients.is_empty() {
            coefficients.resize_with(exponent as usize + 1, || BigInt::ZERO);
        }
        let size = size.unwrap_or(1);
        coefficients[exponent as usize] = if negative { -size } else { size }.into();
        previous = exponent;
    }
    Some((ZPoly::new(coefficients), variable?))
}

/// Takes `byte`, if it is next, with the spaces around it.
#[inline]
fn eat(rest: &mut &[u8], byte: u8) -> bool {
    match rest.trim_ascii_start().split_first() {
        Some((&first, after)) if first == byte => *rest = after.trim_ascii_start(),
        _ => return false,
    }
    true
}

/// Takes up to 18 digits. A longer number leaves a digit behind, which no term can start with.
#[inline]
fn number(rest: &mut &[u8]) -> Option<i64> {
    let len = rest
        .iter()
        .take(18)
        .take_while(|byte| byte.is_ascii_digit())
        .count();
    let digits = rest.split_off(..len)?;
    (len > 0).then(|| {
        digits
            .iter()
            .fold(0, |n, digit| 10 * n + i64::from(digit - b'0'))
    })
}
