//! Polynomials with integer parameters: scanning their members, and deriving proved case tables.
//!
//! ```
//! use montes_algebra::{BigRational, Budget, Prime};
//! use montes_family::{CaseTable, Family, Verdict};
//!
//! let (family, budget) = (Family::parse("x^2 - a")?, Budget::unlimited());
//! let tolerance = BigRational::new(1.into(), 1000.into());
//! let table = CaseTable::derive(&family, &Prime::new(2)?, &tolerance, &budget)?;
//! let case = table.case_of(&[5.into()]).expect("the classes cover every a");
//! let Verdict::Proved(claim) = &case.verdict else { panic!() };
//! assert_eq!(claim.basis.to_string(), "1, (1 + x)/2");
//! # Ok::<(), montes_algebra::Error>(())
//! ```

mod class;
mod derive;
mod family;
#[doc(hidden)]
pub mod rows;
mod scan;

pub use class::{Ball, Class};
pub use derive::{Case, CaseTable, Claim, Rescaling, Verdict};
#[doc(hidden)]
pub use derive::{Checker, Objection};
pub use family::Family;
pub use scan::{Member, Scan};
