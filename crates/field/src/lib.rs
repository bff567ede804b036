//! All primes at once: the discriminant, an integral basis and the ramification of Q\[x\]/f.
//!
//! ```
//! use montes_algebra::Budget;
//! use montes_field::{NumberField, Options};
//!
//! let field = NumberField::new(&"x^6 + 135".parse()?, &Options::new(), &Budget::unlimited())?;
//! assert_eq!(field.discriminant.field_disc, (-2187 * 3125).into());
//! assert!(field.discriminant.is_certified());
//! assert_eq!(field.basis.elements()[3].to_string(), "(3 + x^3)/6");
//! # Ok::<(), montes_algebra::Error>(())
//! ```

// The lint cannot tell the items that only `internal` exports from the stable ones.
#![allow(missing_docs)]

mod certify;
mod discriminant;
mod ideal;
mod index_divisors;
mod irreducible;
mod monogenic;
mod number_field;
mod prime_value;
mod recombine;
mod survey;
mod trees;

pub use discriminant::{Discriminant, Options, Part, Status};
pub use ideal::{Arithmetic, Ideal, PartialIdeal, Place};
pub use index_divisors::common_index_divisors;
pub use irreducible::{RationalFactors, rational_factors};
pub use monogenic::{FieldIndex, Monogenity, Reason};
pub use number_field::{NumberField, PowerBasis, Ramified};

/// What the `montes` crates share. None of it is stable.
#[doc(hidden)]
pub mod internal {
    pub use crate::certify::certify_field;
    pub use crate::discriminant::OptionsWorkings;

    pub use crate::index_divisors::{crowded_degree, too_many_primes};
    pub use crate::irreducible::{degrees_modulo, subset_sums};
    pub use crate::number_field::integral_basis;
    pub use crate::survey::{DiscriminantWorkings, Survey};
    pub use crate::trees::Trees;
}
