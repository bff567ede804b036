//! Holding the tables against the engine, the certificate and tables derived by machine.

mod derived;
mod samples;
mod triples;

pub use derived::{Standing, compare_with_derived, derive};
pub use samples::{aimed, small_box};
pub use triples::{Finding, Reference, Triple};
