//! Factoring integers.

mod ecm;
mod rho;
mod search;
mod short;
#[cfg(not(target_family = "wasm"))]
mod sieve;
mod siqs;
mod trial;
mod whole;

pub use search::find_factor;
pub use short::Factors;
pub use trial::{Trial, factor_word, prime_factors, trial_divide};

pub use whole::factor;
