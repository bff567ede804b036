//! How people write numbers and fields. Unlike a polynomial, a number may have roots and any denominator.

mod fields;
mod read;
mod scanner;
mod term;
mod write;

pub use fields::{Spelling, generators_in, spelling};
pub use read::read;
pub use term::Term;
