//! An extension in the user's terms.

use crate::notation::Term;
use montes_algebra::{Input, Notation, write_terms};
use montes_order::Element;
use num_traits::{One, Signed};
use std::sync::Arc;

/// A polynomial whose coefficients are polynomials in the root of the base, the constant term first.
#[derive(Clone, Debug)]
pub struct OverBase(pub Vec<Element>);

impl OverBase {
    /// In x, with coefficients in y.
    pub fn written(&self, [x, y]: [&str; 2], notation: Notation) -> String {
        let mut terms = Vec::new();
        for (k, c) in self.0.iter().enumerate().rev() {
            let monomial = notation.power(x, k as u64);
            let Some((_, leading)) = c.terms().last() else {
                continue;
            };
            if c.denominator().is_one() && k == 0 {
                let each = c.terms().iter().rev();
                terms.extend(each.map(|(j, a)| (a.to_string(), notation.power(y, *j as u64))));
                continue;
            }
            let sign = if leading.is_negative() { "-" } else { "" };
            let above = c.numerator().scaled(&leading.signum()).written(y, notation);
            let bracketed = if c.terms().len() > 1 {
                format!("({above})")
            } else {
                above.clone()
            };
            let size = match (c.denominator(), notation) {
                (below, _) if below.is_one() => bracketed,
                (below, Notation::Plain) => format!("{bracketed}/{below}"),
                (below, Notation::Latex) => format!("\\frac{{{above}}}{{{below}}}"),
            };
            terms.push((format!("{sign}{size}"), monomial));
        }
        write_terms(terms, notation)
    }
}

#[derive(Clone, Debug)]
pub struct Presentation {
    /// The polynomial of the base, and the name of its root.
    pub base: Input,
    /// That root as a number, if it was named or had to be chosen.
    pub base_root: Option<Arc<Term>>,
    pub polynomial: OverBase,
    pub variable: String,
    /// The root of `polynomial`, if the extension was named by numbers.
    pub root: Option<Arc<Term>>,
}

impl Presentation {
    pub fn variables(&self) -> [&str; 2] {
        [&self.variable, self.base.variable()]
    }
}
