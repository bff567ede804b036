//! Fields that are named by numbers, or given over a base. Each becomes one polynomial over Q for the
//! engine, and the answers are read back in the user's terms.
//!
//! The numbers live in a `Tower` of fields, which gains a floor for each root that it lacks. All
//! arithmetic there is exact. Complex balls only choose among the factors of a polynomial.
//!
//! This crate is internal to `montes`, and its interface may change.

mod ball;
mod compositum;
mod embedding;
mod evaluate;
mod factor;
mod generator;
mod named;
mod notation;
mod number;
mod radical_basis;
mod relative;
mod tower;
mod traces;

pub use named::NamedField;
pub use notation::{Term, generators_in};
pub use relative::{
    AtBasePrime, AtPrime, Base, BaseFactor, Extension, OverBase, Presentation, PseudoElement,
    RelativeDisc, RelativeField, RelativePrime, may_be_over_a_base,
};

#[cfg(test)]
mod tests;
