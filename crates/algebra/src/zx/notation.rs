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
            out.push_str(if self == Self::Plain { "^" } else { "^{" });
            push_word(out, k);
            out.push_str(if self == Self::Plain { "" } else { "}" });
        }
    }

    /// The sign between a coefficient and a variable.
    pub fn times(self) -> &'static str {
        if self == Self::Plain { "*" } else { " " }
    }
}

#[inline]
fn push_word(out: &mut String, mut n: u64) {
    if n < 10 {
        return out.push(char::from(b'0' + n as u8));
    }
    let mut digits = [0; 20];
    let mut start = 20;
    while n > 0 {
        start -= 1;
        digits[start] = b'0' + (n % 10) as u8;
        n /= 10;
    }
    digits[start..]
        .iter()
        .for_each(|&digit| out.push(char::from(digit & 0x7f)));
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

#[inline]
fn push_sign(out: &mut String, first: bool, negative: bool) {
    match (first, negative) {
        (true, false) => {}
        (true, true) => out.push('-'),
        (false, false) => out.push_str(" + "),
        (false, true) => out.push_str(" - "),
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

#[doc(hidden)]
impl ZPoly {
    pub fn written(&self, variable: &str, notation: Notation) -> String {
        let mut text = String::with_capacity(64);
        self.push_to(&mut text, variable, notation);
        text
    }

    /// [`write_terms`] in place, as every row of a large file is echoed this way.
    #[inline]
    pub fn push_to(&self, out: &mut String, variable: &str, notation: Notation) {
        if self.is_zero() {
            out.push('0');
        }
        for (k, c) in self
            .0
            .iter()
            .enumerate()
            .rev()
            .filter(|(_, c)| !c.is_zero())
        {
            push_sign(out, k == self.degree(), c.sign() == Sign::Minus);
            if k == 0 || !c.magnitude().is_one() {
                push_natural(out, c.magnitude());
                out.push_str(if k == 0 { "" } else { notation.times() });
            }
            if k > 0 {
                out.push_str(variable);
                notation.push_exponent(out, k as u64);
            }
        }
    }
}
