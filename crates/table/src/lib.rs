//! The prover: all that "Proved" rests on for a family, and nothing else.
//!
//! - [`cell`] cuts the pairs of a prime and a member into cells, and knows valuations on one.
//! - [`Scope`] gives a formula its value on a whole cell, or says what is in doubt.
//! - [`Prover`] has the theorems that give the ring of integers and the splitting on a cell.
//! - [`Argument`] checks the steps of a proof that a person can follow.
//! - [`global`] brings a claim about all primes at once down to cells.
//! - [`ProvedTable`], [`ProvedArguments`], [`ProvedClaim`], [`Counterexample`] and [`ProvedClasses`] can be made only here.
//!
//! The crate does not know how a row was found, and cannot reach the engine. It takes hints from an
//! [`Adviser`], which it does not trust, and facts about single members from an [`Engine`], which
//! it does. It is internal to `montes`: only what `montes-family` exports of it is stable.

mod accept;
mod argument;
pub mod cell;
mod class;
mod family;
pub mod global;
mod member;
mod outside;
mod rescaling;
mod row;
mod scope;
mod space;
mod theorem;

pub use accept::*;
pub use argument::*;
pub use class::{Ball, Class, grid, measure_of_depths};
pub use family::Family;
pub use member::{Example, Specimen, Truth};
pub use outside::{Adviser, Engine};
pub use rescaling::Rescaling;
pub use row::{BasisFormulas, Column, Part, RowAnswer, Splitting, Substitution, TableRow};
pub use scope::Scope;
pub use space::{
    COFACTOR, COORDINATES, DIVISOR, POWERS, PRIME, ROOT, Space, VARIABLES, polynomial_term,
};
pub use theorem::{
    Frobenius, KnownOrder, Prover, Sketch, expansion, is_root_maximal, quotient, require_monic,
    row_of_maximality,
};

#[cfg(test)]
mod testing;
