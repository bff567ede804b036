//! An extension in the user's terms.

use crate::notation::Term;
use montes_algebra::{Input, Notation, push_sign, push_terms};
use montes_order::Element;
use num_traits::{One, Signed};
use std::sync::Arc;

/// A polynomial whose coefficients are polynomials in the root of the base, the constant term first.
#[derive(Clone, Debug)]
pub struct OverBase(pub Vec<Element>);

impl OverBase {
    /// In x, with coefficients in y.
    pub fn written(&self, [x, y]: [&str; 2], notation: Notation) -> String {
        let mut text = String::with_capacity(128);
        for (k, c) in self.0.iter().enumerate().rev() {
            let Some((_, leading)) = c.terms().last() else {
                continue;
            };
            let is_first = text.is_empty();
            push_sign(&mut text, is_first, leading.is_negative());
            // The sign is taken out of a bracket, but the terms without x need none.
            let is_bare = k == 0 && c.denominator().is_one();
            let mut falling: Vec<_> = c.terms().iter().rev().cloned().collect();
            if leading.is_negative() {
                let negated = if is_bare { 1 } else { falling.len() };
                falling[..negated].iter_mut().for_each(|(_, a)| *a = -&*a);
            }
            let is_one = c.denominator().is_one() && matches!(&falling[..], [(0, a)] if a.is_one());
            if k == 0 || !is_one {
                let [before, after] = match notation {
                    Notation::Latex if !c.denominator().is_one() => ["\\frac{", "}"],
                    _ if falling.len() > 1 && !is_bare => ["(", ")"],
                    _ => ["", ""],
                };
                text += before;
                push_terms(&mut text, falling.iter().map(|(j, a)| (*j, a)), y, notation);
                text += after;
                text += &match (c.denominator(), notation) {
                    (below, _) if below.is_one() => String::new(),
                    (below, Notation::Plain) => format!("/{below}"),
                    (below, Notation::Latex) => format!("{{{below}}}"),
                };
                text += if k == 0 { "" } else { notation.times() };
            }
            if k > 0 {
                text += x;
                notation.push_exponent(&mut text, k as u64);
            }
        }
        if text.is_empty() { "0".into() } else { text }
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
