//! Each command of the program `montes`, and its answer in any format.
//!
//! A question is a type named after its command. `new` takes the command's arguments, each option is
//! a method, and `run` gives the [`Answer`]. An argument is anything that prints as what the command
//! line takes: a string, an integer, a [`ZPoly`](crate::ZPoly) or a [`Prime`](crate::Prime). It is
//! read by `run`, which reports any error.
//!
//! ```
//! use montes::Budget;
//! use montes::ask::{Check, Format, Outcome};
//!
//! let claim = Check::new("x^2 - a", "v_index = 0").assuming("a odd").at(2);
//! let answer = claim.run(&Budget::unlimited())?;
//! assert_eq!(answer.outcome(), Outcome::Refuted);
//! assert_eq!(answer.data()["truth"]["v_index"], 1);
//! assert!(answer.render(Format::Latex)?.starts_with("\\begin"));
//! # Ok::<(), montes::Error>(())
//! ```
//!
//! The time limit is that of the [`Budget`](crate::Budget). [`Table`], [`Check`] and [`Derive`] work on
//! all cores, in threads that end with the call.

mod answer;
mod at_all_primes;
mod at_one_prime;
mod families;
mod scan;
mod subject;

pub use answer::{Answer, Format, Outcome, Style};
pub use at_all_primes::{Disc, Field, Ideal, Monogenic, Sextic};
pub use at_one_prime::{Explain, Factor, Local};
pub use families::{Check, Derive, Of, Table};
pub use scan::{Members, Scan};
