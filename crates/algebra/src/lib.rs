//! Integers, polynomials and finite fields for `montes`.
//!
//! This crate is internal to `montes`. Only the items that `montes` exports are stable.
//!
//! ```
//! use montes_algebra::{Budget, Input};
//!
//! let f = Input::parse("t^3 - t/2 + 1")?;
//! assert_eq!(f.polynomial().display(f.variable()), "2*t^3 - t + 2");
//! assert_eq!(f.polynomial().discriminant(&Budget::unlimited())?, (-424).into());
//! # Ok::<(), montes_algebra::Error>(())
//! ```

pub mod lattice;
pub mod laurent;
mod multivariate;
mod parse;
pub mod poly;
mod qx;
mod tower;
mod zx;

pub use montes_integer::{Budget, Error, Prime, Result, clock, limits};
pub use montes_syntax::CoefficientOrder;
pub use multivariate::{Exponents, MPoly, MPolys, exponent, with_exponent};
pub use num_bigint::{BigInt, BigUint};
pub use num_rational::BigRational;
pub use parse::{
    Expression, Input, Template, parse_element, parse_expression, parse_integer, parse_rational,
};
pub use qx::QPoly;
pub use tower::{Floor, Tower, TowerElement};
pub use zx::{
    Cyclotomic, Notation, Reduction, ZPoly, cyclotomic, push_count, push_integer, push_natural,
    push_sign, push_terms, totient, write_terms,
};
