//! Text to an expression tree with spans: one grammar for polynomials and families, and one for conditions.
//!
//! This crate does no arithmetic. It is internal to `montes`, and its interface may change.

pub mod formula;
mod grammar;
mod label;
mod lexer;
mod nickname;
mod tree;
mod words;

pub use grammar::{NESTING, parse};
pub use label::{is_lmfdb_label, lmfdb_label_in};
pub use nickname::{Nickname, nickname};
pub use tree::{CoefficientOrder, Dialect, Fault, Function, Kind, Node, Tree};
pub use words::is_letter_name;

#[cfg(test)]
mod tests;
