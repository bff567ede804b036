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
//!
//! The search for rows and counterexamples is here too. None of it is trusted: it proposes, and
//! `montes-table` proves.

mod claims;
mod derive;
mod describe;
mod engine;
mod guide;
mod proofs;
mod scan;
mod sieves;
mod small;
mod tables;
mod theorems;

pub use claims::decide;
pub use derive::{CaseTable, rows};
pub use engine::Montes;
pub use guide::Guide;
pub use montes_table::{Ball, Case, Claim, Class, Family, Rescaling, Verdict};
pub use proofs::{find_arguments, prove_arguments};
pub use scan::{Member, Scan};
pub use sieves::Sieves;
pub use tables::{faults, find_table, prove_table};
