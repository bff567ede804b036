//! What the `montes` command and the Python package share: questions, their answers, and each way
//! of writing an answer out.
//!
//! This crate serves those two front ends. Its output formats are stable; its Rust interface is not.

#![doc(hidden)]
#![allow(missing_docs)]

mod answer;
mod ask;
mod data;
mod picture;
mod prose;
mod scan;
mod stored;
mod style;

pub use answer::Answer;
pub use ask::{Question, Settings, derive, parse_prime, sextic};
pub use data::Failure;
pub use scan::{Filter, ScanJob, Tally, parse_range};
pub use stored::prove_stored;
pub use style::{Format, Kind, Style};
