//! Integers, polynomials and finite fields for `montes`.
//!
//! ```
//! use montes_algebra::{Budget, Input};
//!
//! let f = Input::parse("t^3 - t/2 + 1")?;
//! assert_eq!(f.polynomial().display(f.variable()), "2*t^3 - t + 2");
//! assert_eq!(f.polynomial().discriminant(&Budget::unlimited())?, (-424).into());
//! # Ok::<(), montes_algebra::Error>(())
//! ```
//!
//! The hidden modules are the workings that the `montes` crates share. They are not part of the
//! stable interface.

mod budget;
mod error;
pub mod limits;
mod parse;
mod prime;
mod qx;
mod zx;

#[doc(hidden)]
pub mod integer;
#[doc(hidden)]
pub mod multivariate;
#[doc(hidden)]
pub mod poly;
#[doc(hidden)]
pub mod random;
#[doc(hidden)]
pub mod ring;

pub use budget::Budget;
pub use error::{Error, Result};
pub use num_bigint::{BigInt, BigUint};
pub use num_rational::BigRational;
pub use parse::{CoefficientOrder, Input, parse_integer, parse_rational};
#[doc(hidden)]
pub use parse::{Expression, parse_expression};
pub use prime::Prime;
pub use qx::QPoly;
pub use zx::ZPoly;
#[doc(hidden)]
pub use zx::{Notation, push_integer, push_natural, write_terms};
