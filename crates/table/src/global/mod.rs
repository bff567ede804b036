//! Claims that speak of all primes at once.
//!
//! Most global words are a conjunction over the primes: E is squarefree if v(E) ≤ 1 at each.
//!
//! - `translate` turns what a counterexample would have to meet into a `Case`: "and" and "or"
//!   of atoms such as "φ at every prime", "φ at 2" and "φ at some prime".
//! - `branches` goes through the alternatives of that, and closes each that no member can meet.
//! - `survey` asks the cells at one prime, or at almost all, and `signs` asks the real place.
//! - `individual` is one member for the plain evaluator, which confirms each counterexample.

mod basis;
mod branches;
mod case;
mod individual;
mod sides;
mod signs;
mod survey;
mod theorem;
mod translate;

pub use branches::{Lead, Sample};
pub use individual::{Individual, WholeEngine};
pub use theorem::{Hunter, Refutation, Theorem};
