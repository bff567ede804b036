//! Numbers and polynomials as text.

use super::ZPoly;
use num_bigint::{BigInt, BigUint, Sign};
use num_traits::{One, ToPrimitive, Zero};
use std::fmt::Display;

/// How powers and products are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    /// `3*x^2`
    Plain,
    /// `3 x^{2}`
    Latex,
}

impl Notation {
    /// base^k, which is empty for k = 0.
    pub fn power(self, base: impl Display, k: u64) -> String {
        let mut text = String::new();
        if k > 0 {
            text = base.to_string();
            self.push_exponent(&mut text, k);
        }
        text
    }

    /// Appends an exponent, unless it is 1.
    #[inline]
    pub fn push_exponent(self, out: &mut String, k: u64) {
        if k > 1 {
            out.push('^');
            if self == Self::Plain {
                return push_count(out, k);
            }
            out.push('{');
            push_count(out, k);
            out.push('}');
        }
    }

    /// The sign between a coefficient and a variable.
    pub fn times(self) -> &'static str {
        if self == Self::Plain { "*" } else { " " }
    }
}

/// 000 to 999, and then room to read past the last.
static TRIPLES: &str = {
    const DIGITS: [u8; 3002] = {
        let mut digits = [b'0'; 3002];
        let mut n = 0;
        while n < 1000 {
            digits[3 * n] += (n / 100) as u8;
            digits[3 * n + 1] += (n / 10 % 10) as u8;
            digits[3 * n + 2] += (n % 10) as u8;
            n += 1;
        }
        digits
    };
    match str::from_utf8(&DIGITS) {
        Ok(text) => text,
        Err(_) => unreachable!(),
    }
};

/// Appends n in decimal. Below 1000 no branch depends on its length, which a processor could not foresee.
#[inline(always)]
fn push_word(out: &mut String, n: u64) {
    if n >= 1000 {
        push_by_call(out, n / 1000);
        return out.push_str(&TRIPLES[3 * (n % 1000) as usize..][..3]);
    }
    let zeros = usize::from(n < 100) + usize::from(n < 10);
    out.push_str(&TRIPLES[3 * n as usize + zeros..][..3]);
    out.truncate(out.len() - zeros);
}

#[inline(never)]
fn push_by_call(out: &mut String, n: u64) {
    push_word(out, n);
}

/// Appends a number that is nearly always one digit, such as an exponent.
#[inline(always)]
pub fn push_count(out: &mut String, n: u64) {
    match n {
        0..10 => out.push(char::from(b'0' + n as u8)),
        _ => push_by_call(out, n),
    }
}

/// Appends n in decimal, with no allocation if it fits a word.
#[inline]
pub fn push_natural(out: &mut String, n: &BigUint) {
    match n.to_u64() {
        Some(word) => push_word(out, word),
        None => out.push_str(&montes_integer::long::decimal(n)),
    }
}

/// Appends n in decimal.
#[inline]
pub fn push_integer(out: &mut String, n: &BigInt) {
    if n.sign() == Sign::Minus {
        out.push('-');
    }
    push_natural(out, n.magnitude());
}

/// Appends the sign of a term of a sum.
#[inline(always)]
pub fn push_sign(out: &mut String, first: bool, negative: bool) {
    if !first {
        out.push(' ');
        out.push(char::from(if negative { b'-' } else { b'+' }));
        out.push(' ');
    } else if negative {
        out.push('-');
    }
}

/// Writes a sum of terms, each a signed coefficient and a monomial that is empty for 1.
pub fn write_terms(
    terms: impl IntoIterator<Item = (String, String)>,
    notation: Notation,
) -> String {
    let mut text = String::new();
    for (i, (coefficient, monomial)) in terms.into_iter().enumerate() {
        push_sign(&mut text, i == 0, coefficient.starts_with('-'));
        match (coefficient.trim_start_matches('-'), monomial.as_str()) {
            (only, "") | ("1", only) => text.push_str(only),
            (size, monomial) => text.extend([size, notation.times(), monomial]),
        }
    }
    if text.is_empty() { "0".into() } else { text }
}

/// [`write_terms`] in place for nonzero integer coefficients, each with its exponent of the variable.
#[inline]
pub fn push_terms<'a>(
    out: &mut String,
    terms: impl Iterator<Item = (usize, &'a BigInt)>,
    variable: &str,
    notation: Notation,
) {
    let mut first = true;
    for (k, c) in terms {
        push_sign(out, first, c.sign() == Sign::Minus);
        first = false;
        if k == 0 {
            push_natural(out, c.magnitude());
            continue;
        }
        if !c.magnitude().is_one() {
            push_natural(out, c.magnitude());
            out.push(if notation == Notation::Plain {
                '*'
            } else {
                ' '
            });
        }
        match variable.as_bytes() {
            &[letter] => out.push(char::from(letter & 0x7f)),
            _ => out.push_str(variable),
        }
        notation.push_exponent(out, k as u64);
    }
    if first {
        out.push('0');
    }
}

#[doc(hidden)]
impl ZPoly {
    pub fn written(&self, variable: &str, notation: Notation) -> String {
        let mut text = String::with_capacity(64);
        self.push_to(&mut text, variable, notation);
        text
    }

    pub fn push_to(&self, out: &mut String, variable: &str, notation: Notation) {
        let terms = self.0.iter().enumerate().rev();
        push_terms(out, terms.filter(|(_, c)| !c.is_zero()), variable, notation);
    }
}

#[test]
fn words_are_written_as_the_library_writes_them() {
    let mut text = String::new();
    let words = (0..2100).chain([999_999, 1_000_000, 1_002_030, u64::MAX]);
    words.clone().for_each(|n| push_word(&mut text, n));
    assert_eq!(text, words.map(|n| n.to_string()).collect::<String>());
}
