//! The theorems that give the ring of integers and the splitting of p for every member of a cell.

mod answer;
mod clusters;
mod dedekind;
mod facts;
mod field_index;
mod frobenius;
mod offsets;
mod order;
mod polygon;
mod splitting;
mod structure;
mod trace_form;
mod verdicts;

#[cfg(test)]
mod tests;

pub use clusters::Sketch;
pub use dedekind::{is_root_maximal, row_of_maximality};
pub use frobenius::Frobenius;
pub use order::KnownOrder;
pub use polygon::{expansion, quotient};

use crate::cell::{Cell, Step, Stop};
use crate::outside::{Adviser, Engine};
use crate::row::Splitting;
use crate::space::Space;
use montes_algebra::Prime;
use std::collections::HashMap;
use std::sync::Mutex;
use structure::Structures;
use verdicts::Verdicts;

/// Proves things about one family.
pub struct Prover<'a> {
    pub space: &'a Space,
    pub engine: &'a dyn Engine,
    pub adviser: &'a dyn Adviser,
    structures: Structures,
    verdicts: Verdicts,
    field_indices: Mutex<HashMap<(Prime, Splitting), u64>>,
}

impl<'a> Prover<'a> {
    pub fn new(space: &'a Space, engine: &'a dyn Engine, adviser: &'a dyn Adviser) -> Self {
        Self {
            space,
            engine,
            adviser,
            structures: Structures::default(),
            verdicts: Verdicts::default(),
            field_indices: Mutex::default(),
        }
    }
}

/// Every theorem here is for a polynomial that is monic over Z_(p), up to a unit. Then the member as it
/// was typed, the one with its denominators cleared, and the primitive one have the same v(D).
pub fn require_monic(cell: &Cell) -> Step<()> {
    let space = cell.space();
    let lead = space
        .leading_coefficient()
        .scaled(&space.family().denominator().clone().into());
    if cell.divides(1, &cell.image(&lead)?)? {
        return Err(Stop::stuck(
            "p divides the leading coefficient or a denominator",
        ));
    }
    Ok(())
}
