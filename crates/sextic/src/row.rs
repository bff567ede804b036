//! A row as it is written, and the same row ready to evaluate.

use crate::formulas::{self, BasisColumn};
use montes_condition::Condition;
use std::sync::OnceLock;

/// The columns of a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RowText {
    pub label: &'static str,
    /// Conditions joined by `;`, and alternatives of those joined by `or`.
    pub conditions: &'static str,
    pub v_poly_disc: &'static str,
    pub v_field_disc: u64,
    pub basis: &'static str,
    /// The exponent m, and the congruences that define the other letters in the basis.
    pub definitions: &'static str,
}

pub(crate) const fn row(
    label: &'static str,
    conditions: &'static str,
    v_poly_disc: &'static str,
    v_field_disc: u64,
    basis: &'static str,
) -> RowText {
    RowText {
        label,
        conditions,
        v_poly_disc,
        v_field_disc,
        basis,
        definitions: "",
    }
}

impl RowText {
    pub(crate) const fn with(self, definitions: &'static str) -> Self {
        Self {
            definitions,
            ..self
        }
    }
}

/// Nearly all the members of a scan have v(a) and v(b) below this.
const SMALL_VALUATIONS: usize = 8;

/// One of the paper's 87 cases.
#[derive(Clone, Debug)]
pub struct PaperRow {
    text: RowText,
    edition: Edition,
    // Each column is read when it is first needed.
    condition: OnceLock<Condition>,
    v_poly_disc: OnceLock<Condition>,
    basis: OnceLock<BasisColumn>,
    /// For small v(a), v(b) and v(D), what they leave open of the condition.
    rests: [[OnceLock<Box<Rests>>; SMALL_VALUATIONS]; SMALL_VALUATIONS],
}

/// One for each v(D).
type Rests = [OnceLock<Condition>; 2 * SMALL_VALUATIONS];

impl PaperRow {
    pub(crate) fn new(text: RowText, edition: Edition) -> Self {
        Self {
            text,
            edition,
            condition: OnceLock::new(),
            v_poly_disc: OnceLock::new(),
            basis: OnceLock::new(),
            rests: Default::default(),
        }
    }

    /// The paper's name for the row, such as `E17`.
    pub fn label(&self) -> &'static str {
        self.text.label
    }

    /// Whether this differs from the row that the paper prints.
    pub fn is_corrected(&self) -> bool {
        self.edition == Edition::Corrected
    }

    /// Whether this is one of the five wrong rows of [`Tables::as_printed`](crate::Tables::as_printed).
    pub fn is_wrong(&self) -> bool {
        self.edition == Edition::Wrong
    }

    pub(crate) fn condition(&self) -> &Condition {
        self.condition
            .get_or_init(|| formulas::conditions(&self.text))
    }

    /// Where the rest of the condition for these valuations is kept.
    pub(crate) fn rest(&self, v_a: u64, v_b: u64, v_disc: u64) -> Option<&OnceLock<Condition>> {
        let rests = self.rests.get(v_a as usize)?.get(v_b as usize)?;
        rests.get_or_init(Box::default).get(v_disc as usize)
    }

    /// What the row says of v_p(D).
    pub(crate) fn v_poly_disc(&self) -> &Condition {
        self.v_poly_disc
            .get_or_init(|| formulas::v_poly_disc(&self.text))
    }

    pub(crate) fn basis(&self) -> &BasisColumn {
        self.basis.get_or_init(|| formulas::basis(&self.text))
    }
}

/// What the `montes` crates share of this type, outside its stable interface.
#[doc(hidden)]
impl PaperRow {
    pub fn text(&self) -> &RowText {
        &self.text
    }
}

/// How a row stands to the paper.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Edition {
    Printed,
    Corrected,
    /// As printed, and known to be wrong.
    Wrong,
}
