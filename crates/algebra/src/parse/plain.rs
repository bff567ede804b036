//! The form that fills large files, `x^3-x^2+3*x-2`, read in one pass.

use crate::{ZPoly, limits};
use num_bigint::BigInt;

/// A number below this can take one more digit.
const LAST_PREFIX: i64 = i64::MAX / 10;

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
#[inline(always)]
fn eat(rest: &mut &[u8], byte: u8) -> bool {
    let [first, after @ ..] = without_spaces(rest) else {
        return false;
    };
    if *first == byte {
        *rest = without_spaces(after);
    }
    *first == byte
}

#[inline(always)]
fn without_spaces(mut text: &[u8]) -> &[u8] {
    while let [b' ', after @ ..] = text {
        text = after;
    }
    text
}

/// Takes the digits that are next, as long as their value fits. A digit that is left behind starts no term.
#[inline]
fn number(rest: &mut &[u8]) -> Option<i64> {
    let length = rest.len();
    let mut value = 0;
    while let [digit @ b'0'..=b'9', after @ ..] = *rest
        && value < LAST_PREFIX
    {
        value = 10 * value + i64::from(digit - b'0');
        *rest = after;
    }
    (rest.len() < length).then_some(value)
}
