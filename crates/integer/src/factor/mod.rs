//! Factoring integers.

mod ecm;
mod rho;
mod search;
#[cfg(not(target_family = "wasm"))]
mod sieve;
mod siqs;
mod trial;
mod whole;

pub use search::find_factor;
pub use trial::{Factors, Trial, factor_word, prime_factors, trial_divide};

pub use whole::factor;
