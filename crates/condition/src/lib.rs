//! The language of conditions: typed formulas, and their value at one member of a family.
//!
//! [`evaluate`] defines what a formula means. The prover is held to it, and it confirms every
//! example and counterexample. This crate is internal to `montes`, and its interface may change.

mod build;
pub mod evaluate;
mod every;
mod formula;
mod polynomial;
mod print;
pub mod random;
mod rational;
mod read;
mod replace;
mod vocabulary;

pub use evaluate::{Member, Value, Whole};
pub use formula::{Condition, Fact, Invariant, Name, Property, Relation, Term};
pub use polynomial::coefficients;
pub use vocabulary::Vocabulary;

#[cfg(test)]
mod tests;
