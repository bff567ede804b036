//! A question, with its options, time limit and certificate, to an answer. The command and the
//! Python package call only this crate and `montes-report`.
//!
//! This crate is internal to `montes`, and its interface may change.

mod answer;
mod arguments;
mod arithmetic;
mod ask;
mod derive;
mod families;
mod ideals;
mod operands;
mod paper;
mod precision;
mod primes;
mod scan;
mod stored;
mod threads;

pub use answer::*;
pub use arguments::*;
pub use arithmetic::{Fraction, KeptField};
pub use ask::{Question, Settings, sextic};
pub use derive::derive;
pub use families::{
    Checked, ClaimText, Coverage, RangedClaim, Standing, Summary, by_family, coverage, table,
};
pub use ideals::{Factored, IdealFactor};
pub use montes_algebra::{
    BigInt, Budget, CoefficientOrder, Error, Input, Prime, Result, limits, parse_integer,
};
pub use montes_field::{Ideal, Place};
pub use montes_syntax::is_lmfdb_label;
pub use operands::{SignedWord, continues};
pub use paper::{LocalExample, Paper, TableView, WorkedExample};
pub use primes::{at_each_prime, parse_primes};
pub use scan::{ScanArguments, ScanJob, Tally};
pub use stored::{FORMAT_VERSION, VERSION_WITH_PROOFS, prove_stored, prove_table, table_version};
pub use threads::pool;
