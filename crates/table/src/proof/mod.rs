//! The checker.

mod answers;
mod digits;
mod generic;
mod order;
mod primes;
mod rows;
mod structure;

pub use answers::{Oracle, Splitting, residual_variable};
pub use order::{Proved, Prover, require_monic};
pub use primes::{at_prime, excluded_primes, over_primes};
pub use rows::{Checker, Fault, Finding};
