//! Answers as keys and values. `keys` names them once, and each format is a `Sink`.

mod completions;
mod csv;
mod export;
mod families;
mod function;
mod ideals;
mod json;
mod keys;
mod names;
mod parts;
mod proofs;
mod rebuild;
mod relative;
mod sink;
mod system;

pub use csv::{csv, csv_failure, csv_header};
pub use export::export;
pub use families::typed;
pub use function::function;
pub use json::{json, json_failure};
pub use system::System;
