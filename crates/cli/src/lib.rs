//! The index, the discriminant, an integral basis and the splitting of primes of a number field, by
//! Newton polygons, and proved tables of them for families.
//!
//! ```
//! use montes::{Budget, NumberField, Options};
//!
//! let field = NumberField::new(&"x^6 + 135".parse()?, &Options::new(), &Budget::unlimited())?;
//! assert_eq!(field.discriminant.index, 17496.into());
//! # Ok::<(), montes::Error>(())
//! ```
//!
//! The types at the top of the crate hold results as numbers and polynomials. The module [`ask`] has each
//! command of the program, tables and claims among them, and writes its answer in any format.
//!
//! The default feature `command` builds the `montes` program. A library user can turn it off.

#![warn(missing_docs)]

pub mod ask;
#[cfg(feature = "command")]
#[doc(hidden)]
pub mod command;

pub use montes_algebra::{
    BigInt, BigRational, BigUint, Budget, CoefficientOrder, Error, Input, Prime, QPoly, Result,
    ZPoly, limits, parse_integer, parse_rational,
};
pub use montes_field::{
    Arithmetic, Discriminant, FieldIndex, Ideal, Monogenity, NumberField, Options, Part,
    PartialIdeal, Place, PowerBasis, Ramified, RationalFactors, Reason, Status,
    common_index_divisors, rational_factors,
};
pub use montes_newton::{Decomposition, Factor, Factorisation, PrimeIdeal, ore, tree};
pub use montes_order::{Basis, Element, Order, Triangular};

/// Polynomials with integer parameters.
pub mod family {
    pub use montes_family::{
        Ball, Case, CaseTable, Claim, Class, Family, Member, Rescaling, Scan, Verdict,
    };
}

/// Kaur and Khanduja's tables for x^6 + ax + b.
pub mod sextic {
    pub use montes_sextic::{Case, Row, SexticField, Tables, Trinomial, pure_field_disc};
}

/// The example of the README is run as a test.
#[cfg(doctest)]
#[doc = include_str!("../../../README.md")]
struct Readme;

/// So is that of the manual.
#[cfg(doctest)]
#[doc = include_str!("../../../docs/rust.md")]
struct Manual;
