//! Holding the tables against the engine, the certificate and the checker of tables.

mod proof;
mod restated;
mod samples;
mod triples;

pub use proof::prove;
pub use samples::{aimed, small_box};
pub use triples::{Finding, Reference, Triple};
