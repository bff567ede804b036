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

// The lint cannot tell the items that only `internal` exports from the stable ones.
#![allow(missing_docs)]

mod claims;
mod derive;
mod oracle;
mod rows;
mod scan;
mod sieves;
mod tables;

pub use derive::{Case, CaseTable, Verdict};
pub use montes_table::{Ball, Claim, Class, Family, Rescaling};
pub use scan::{Member, Scan};

/// What the `montes` crates share. None of it is stable.
#[doc(hidden)]
pub mod internal {
    pub use crate::derive::{CaseTableWorkings, Classes, Objection};

    pub use crate::claims::{Counterexample, Decision, FACTS, Statement, Truth};
    pub use crate::sieves::Sieves;
    pub use crate::tables::{Column, Table, faults};

    pub mod rows {
        pub use crate::rows::*;
    }
}
