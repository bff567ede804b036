//! The rows of a table, as they are printed. Nothing here says that they are true.

use crate::member::Example;
use montes_algebra::{Error, Result};
use montes_condition::{Condition, Name, Term};
use std::sync::Arc;

/// The pairs (e, f) of the primes above p, rising.
pub type Splitting = Vec<(usize, usize)>;

/// What a table answers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Column {
    Basis,
    Splitting,
    FieldIndex,
    Maximality,
}

impl Column {
    pub const ALL: [Self; 4] = [
        Self::Basis,
        Self::Splitting,
        Self::FieldIndex,
        Self::Maximality,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Basis => "basis",
            Self::Splitting => "splitting",
            Self::FieldIndex => "field-index",
            Self::Maximality => "maximality",
        }
    }

    pub fn named(name: &str) -> Result<Self> {
        let name = name.replace('_', "-");
        let found = Self::ALL.into_iter().find(|column| column.name() == name);
        found.ok_or_else(|| {
            Error::input("a table is of basis, splitting, field-index or maximality")
        })
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct BasisFormulas {
    /// Letters for use in the other formulas, in order.
    pub lets: Vec<(Name, Term)>,
    pub v_index: Term,
    pub v_field_disc: Term,
    pub basis: Vec<Term>,
}

/// A prime above p, or one for each irreducible factor of a polynomial that is separable modulo p.
/// A factor of degree d has the residue degree d·f.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Part {
    pub e: usize,
    pub f: usize,
    pub factors_of: Option<Term>,
}

/// (θ - `shift`)/p^`scale` is a root of the member whose parameters are `becomes`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Substitution {
    pub scale: u32,
    pub shift: Term,
    pub becomes: Vec<Term>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum RowAnswer {
    Basis(Arc<BasisFormulas>),
    Splitting(Vec<Part>),
    FieldIndex(u64),
    /// Whether p does not divide the index of θ.
    Maximal(bool),
    Rescaled(Substitution),
    /// Nothing is claimed, for this reason. The reason may be empty.
    Open(String),
}

impl RowAnswer {
    pub fn is_open(&self) -> bool {
        matches!(self, Self::Open(_))
    }

    /// All its formulas.
    pub fn terms(&self) -> Vec<&Term> {
        match self {
            Self::Basis(formulas) => {
                let lets = formulas.lets.iter().map(|(_, value)| value);
                lets.chain([&formulas.v_index, &formulas.v_field_disc])
                    .chain(&formulas.basis)
                    .collect()
            }
            Self::Splitting(parts) => parts.iter().flat_map(|part| &part.factors_of).collect(),
            Self::Rescaled(substitution) => substitution
                .becomes
                .iter()
                .chain([&substitution.shift])
                .collect(),
            Self::FieldIndex(_) | Self::Maximal(_) | Self::Open(_) => Vec::new(),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TableRow {
    pub name: String,
    pub condition: Condition,
    pub answer: RowAnswer,
    pub example: Option<Example>,
}
