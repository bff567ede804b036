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

mod certify;
mod discriminant;
mod index_divisors;
mod irreducible;
mod number_field;
mod recombine;
mod survey;

#[doc(hidden)]
pub use certify::certify;
pub use discriminant::{Discriminant, Options, Part, Status};
pub use index_divisors::common_index_divisors;
pub use irreducible::{RationalFactors, rational_factors};
#[doc(hidden)]
pub use irreducible::{degrees_modulo, subset_sums};
pub use number_field::{NumberField, PowerBasis, Ramified};
#[doc(hidden)]
pub use survey::Survey;
