//! All that the prover takes from outside.

use crate::cell::{Cell, Doubt, Split, Step};
use crate::member::{Example, Truth};
use crate::row::{BasisFormulas, Splitting};
use crate::theorem::Sketch;
use montes_algebra::{Budget, Prime, Result, ZPoly};
use montes_condition::Condition;
use montes_order::Basis;
use std::sync::Arc;

/// Facts about one polynomial or one splitting. These are trusted.
///
/// A counterexample rests on them. A proof does so only where it speaks of the field index or of a
/// common index divisor.
pub trait Engine: Sync {
    fn truth(&self, f: &ZPoly, p: &Prime, budget: &Budget) -> Result<Truth>;

    /// A basis of the order that is maximal at p.
    fn basis(&self, f: &ZPoly, p: &Prime, budget: &Budget) -> Result<Basis>;

    /// v_p(i(K)), if its bounds meet.
    fn field_index(&self, f: &ZPoly, p: &Prime, budget: &Budget) -> Result<Option<u64>>;

    /// A lower bound for v_p(i(K)) that holds for every field with the same pairs (e, f) at p.
    fn least_field_index(&self, f: &ZPoly, p: &Prime, budget: &Budget) -> Result<u64>;

    /// Hensel's criterion: whether p is a common index divisor of a field in which it splits so.
    fn is_index_divisor(&self, p: &Prime, splitting: &Splitting) -> bool;

    /// Whether it is irreducible over Q, if time suffices to tell.
    fn is_irreducible(&self, f: &ZPoly, budget: &Budget) -> Option<bool>;
}

/// Hints. Each is checked before it is used, so a bad one can lose a proof but never make one.
pub trait Adviser: Sync {
    /// A split that should bring a doubt nearer to its end.
    fn split(&self, cell: &Cell, doubt: &Doubt) -> Step<Split>;

    /// A guess at the basis.
    fn basis(&self, cell: &Cell) -> Step<Arc<BasisFormulas>>;

    /// Guesses at how the roots gather.
    fn sketches(&self, cell: &Cell) -> Step<Vec<Sketch>>;

    /// Members that should lie in the cell, the small ones first, from so many attempts.
    fn members(&self, cell: &Cell, attempts: u64) -> Vec<Example>;

    /// A condition that should hold on the cells at the places `chosen`, and on few of the others.
    fn describe(&self, cells: &[&Cell], chosen: &[usize]) -> Condition;
}
