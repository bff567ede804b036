//! What the `montes` command and the Python package share: questions, their answers, and each way
//! of writing an answer out.
//!
//! This crate serves those two front ends. Its output formats are stable; its Rust interface is not.

#![doc(hidden)]
#![allow(missing_docs)]

mod answer;
mod arguments;
mod ask;
mod data;
mod picture;
mod prose;
mod scan;
mod stored;
mod style;

pub use answer::Answer;
pub use arguments::{parse_precision, parse_prime, parse_primes, parse_range, parse_tolerance};
pub use ask::{Question, Settings, derive, sextic};
pub use data::Failure;
pub use scan::{Filter, ScanJob, Tally};
pub use stored::prove_stored;
pub use style::{Format, Kind, Style};
