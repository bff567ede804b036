//! Polynomials as text.

use super::ZPoly;
use num_traits::Zero;
use std::fmt::{self, Display, Write};

/// How powers and products are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    /// `3*x^2`
    Plain,
    /// `3x^{2}`
    Latex,
}

impl Notation {
    /// base^k, which is empty for k = 0.
    pub fn power(self, base: impl Display, k: u64) -> String {
        match (k, self) {
            (0, _) => String::new(),
            (1, _) => base.to_string(),
            (_, Self::Plain) => format!("{base}^{k}"),
            (_, Self::Latex) => format!("{base}^{{{k}}}"),
        }
    }

    /// The sign between a coefficient and a variable.
    pub fn times(self) -> &'static str {
        if self == Self::Plain { "*" } else { " " }
    }
}

/// Writes a sum of terms, each a signed coefficient and a monomial that is empty for 1.
pub fn write_terms(terms: impl IntoIterator<Item = (String, String)>, notation: Notation) -> String {
    let mut text = String::new();
    for (coefficient, monomial) in terms {
        let size = coefficient.strip_prefix('-');
        text += match (text.is_empty(), size.is_some()) {
            (true, false) => "",
            (true, true) => "-",
            (false, false) => " + ",
            (false, true) => " - ",
        };
        let _ = match (size.unwrap_or(&coefficient), monomial.as_str()) {
            (size, "") => write!(text, "{size}"),
            ("1", monomial) => write!(text, "{monomial}"),
            (size, monomial) => write!(text, "{size}{}{monomial}", notation.times()),
        };
    }
    if text.is_empty() { "0".into() } else { text }
}

pub(super) struct Written<'a> {
    pub f: &'a ZPoly,
    pub variable: &'a str,
    pub notation: Notation,
}

impl Display for Written<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let terms = self.f.0.iter().enumerate().rev().filter(|(_, c)| !c.is_zero());
        let terms = terms.map(|(k, c)| (c.to_string(), self.notation.power(self.variable, k as u64)));
        out.write_str(&write_terms(terms, self.notation))
    }
}
