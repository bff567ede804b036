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

// The lint cannot tell the items that only `internal` exports from the stable ones.
#![allow(missing_docs)]

mod lattice;
mod laurent;
mod multivariate;
mod parse;
mod poly;
mod qx;
mod tower;
mod zx;

pub use montes_integer::{Budget, Error, Prime, Result, limits};
pub use montes_syntax::CoefficientOrder;
pub use num_bigint::{BigInt, BigUint};
pub use num_rational::BigRational;
pub use parse::{Input, parse_integer, parse_rational};
pub use qx::QPoly;
pub use zx::ZPoly;

/// What the `montes` crates share. None of it is stable.
#[doc(hidden)]
pub mod internal {
    pub use crate::multivariate::{Exponents, MPoly, MPolys, exponent, with_exponent};
    pub use crate::parse::{Expression, InputWorkings, Template, parse_element, parse_expression};
    pub use crate::qx::QPolyWorkings;
    pub use crate::tower::{Floor, Tower, TowerElement};
    pub use crate::zx::{
        Notation, RealRoots, Reduction, Separability, Writing, ZPolyWorkings, cyclotomic,
        cyclotomic_real_roots, push_integer, push_natural, write_terms,
    };

    pub mod lattice {
        pub use crate::lattice::*;
    }

    pub mod laurent {
        pub use crate::laurent::*;
    }

    pub mod poly {
        pub use crate::poly::*;
    }
}
