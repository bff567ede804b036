//! The rows of a table.

use crate::cell::Example;
use crate::language::{Formula, Vocabulary};
use montes_algebra::{Error, Result};
use std::sync::Arc;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct BasisAnswer {
    /// Names for use in the other formulas, in order.
    pub lets: Vec<(String, Formula)>,
    pub v_index: Formula,
    pub v_field_disc: Formula,
    pub basis: Vec<Formula>,
}

impl BasisAnswer {
    /// Reads the formulas, in which `root` is the variable.
    pub fn read(
        vocabulary: &Vocabulary,
        root: &str,
        lets: &[(String, String)],
        valuations: [&str; 2],
        basis: &[String],
    ) -> Result<Self> {
        let (mut vocabulary, mut read) = (vocabulary.with(&[root]), Vec::new());
        for (name, text) in lets {
            if vocabulary.has(name) || !name.starts_with(char::is_alphabetic) {
                return Err(Error::input(format!(
                    "a row cannot define the name {name:?}"
                )));
            }
            read.push((name.clone(), vocabulary.read(text)?));
            vocabulary = vocabulary.with(&[name]);
        }
        let basis = basis
            .iter()
            .map(|text| vocabulary.read(text))
            .collect::<Result<_>>()?;
        Ok(Self {
            lets: read,
            v_index: vocabulary.read(valuations[0])?,
            v_field_disc: vocabulary.read(valuations[1])?,
            basis,
        })
    }
}

/// A prime above p, or one for each irreducible factor of a polynomial that is separable modulo p.
/// A factor of degree d has the residue degree d·f.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Part {
    pub e: usize,
    pub f: usize,
    pub factors_of: Option<Formula>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Answer {
    Basis(Arc<BasisAnswer>),
    Splitting(Vec<Part>),
    FieldIndex(u64),
    /// The parameters of the member that θ ↦ θ/p^k gives.
    Rescaled(Vec<Formula>),
    /// Nothing is claimed.
    Open,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Row {
    pub name: String,
    pub condition: Formula,
    pub answer: Answer,
    pub example: Option<Example>,
}
