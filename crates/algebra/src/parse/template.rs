//! A family with parameters in its exponents, which must have values before it can be expanded.

use super::locate;
use crate::{BigInt, Result};
use montes_syntax::{Dialect, Function, Kind, Node};
use std::collections::BTreeSet;
use std::ops::Range;

pub struct Template {
    text: String,
    /// Where each parameter that occurs in an exponent is written, from left to right.
    holes: Vec<(Range<usize>, usize)>,
}

/// Notes each name, and whether it is in an exponent.
fn names(node: Node, is_exponent: bool, found: &mut Vec<(Range<usize>, usize, bool)>) {
    if let Kind::Variable(i) = node.kind() {
        found.push((node.span(), i.into(), is_exponent));
    }
    for (child, place) in node.children().zip(0..) {
        names(
            child,
            is_exponent
                || matches!(
                    (node.kind(), place),
                    (Kind::Power, 1) | (Kind::Call(Function::Cyclotomic), 0)
                ),
            found,
        );
    }
}

impl Template {
    pub fn new(text: &str, parameters: &[&str]) -> Result<Self> {
        Self::with_holes(text, parameters, false)
    }

    /// The template in which each of the parameters gets a value, wherever it stands.
    pub fn binding_all(text: &str, parameters: &[&str]) -> Result<Self> {
        Self::with_holes(text, parameters, true)
    }

    fn with_holes(text: &str, parameters: &[&str], binds_all: bool) -> Result<Self> {
        let tree = montes_syntax::parse(text, Dialect::Family(parameters), &|| true)
            .map_err(|fault| locate(text, fault))?;
        let mut found = Vec::new();
        names(tree.root(), binds_all, &mut found);
        let bound: BTreeSet<usize> = found
            .iter()
            .filter(|(_, i, is_exponent)| *is_exponent && *i < parameters.len())
            .map(|&(_, i, _)| i)
            .collect();
        let mut holes: Vec<_> = found
            .into_iter()
            .filter(|(_, i, _)| bound.contains(i))
            .map(|(span, i, _)| (span, i))
            .collect();
        holes.sort_by_key(|(span, _)| span.start);
        Ok(Self {
            text: text.into(),
            holes,
        })
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// Whether a parameter occurs in an exponent.
    pub fn binds(&self, parameter: usize) -> bool {
        self.holes.iter().any(|(_, i)| *i == parameter)
    }

    /// The text with those parameters replaced by their values.
    pub fn filled(&self, values: &[BigInt]) -> String {
        let mut text = self.text.clone();
        self.holes
            .iter()
            .rev()
            .for_each(|(span, i)| text.replace_range(span.clone(), &format!("({})", values[*i])));
        text
    }
}
