//! Long and modular integer arithmetic, primality and factoring, with the budgets and errors that
//! all the `montes` crates share.
//!
//! This crate is internal to `montes`. Only the items that `montes` exports are stable.

mod budget;
pub mod carryless;
pub mod clock;
mod digits;
mod error;
mod factor;
mod gcd;
pub mod limbs;
pub mod limits;
pub mod long;
mod powers;
mod primality;
mod prime;
pub mod random;
pub mod ring;
mod small_primes;
mod symbol;
mod vector;

pub use budget::Budget;
pub use digits::{abbreviate, decimal_digits};
pub use error::{Error, Result};
pub use factor::{Factors, Trial, factor, factor_word, find_factor, prime_factors, trial_divide};
pub use gcd::{coprime_base, gcd};
pub use long::inverse;
pub use num_prime::nt_funcs::is_prime64;
pub use powers::{LONG_ROOT, perfect_power, power, remove, remove_word};
pub use primality::is_prime;
pub use prime::{Prime, primes, test_prime};
pub use small_primes::primes_up_to;
pub use symbol::kronecker;

#[cfg(test)]
mod tests;
