//! All primes at once: the discriminant, an integral basis and the ramification of Q\[x\]/f.
//!
//! This crate is internal to `montes`. Only the items that `montes` exports are stable.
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
mod completion;
mod discriminant;
mod double_root;
mod ideal;
mod index_divisors;
mod irreducible;
mod monogenic;
mod number_field;
mod options;
mod part;
mod prime_value;
mod recombine;
mod survey;
mod trees;

pub use certify::certify_field;
pub use completion::{Completion, RamificationPolygon};
pub use discriminant::Discriminant;
pub use ideal::{Arithmetic, Ideal, PartialIdeal, Place};
pub use index_divisors::{common_index_divisors, crowded_degree, too_many_primes};
pub use irreducible::{RationalFactors, degrees_modulo, rational_factors, subset_sums};
pub use monogenic::{FieldIndex, Monogenity, Reason};
pub use number_field::{NumberField, PowerBasis, Ramified, integral_basis};
pub use options::Options;
pub use part::{Part, Status};
pub use survey::Survey;
pub use trees::Trees;
