//! Conditions, rows and cells of the tables of a family, and the checker that proves a row.
//!
//! Nothing here can draw a polygon: this crate does not depend on the engine. It is internal to
//! `montes`, and only what `montes-family` exports of it is stable.

#![allow(missing_docs)]

mod cell;
mod class;
mod family;
mod language;
mod proof;
mod rescaling;
mod row;
mod space;

pub use cell::{
    Cell, Count, Example, Leading, Leaf, OUT_OF_TIME, Primes, Product, Relation, Split, Step, Stop,
    TOO_MANY, balanced, explore, settle, valuation_at,
};
pub use class::*;
pub use family::{Family, FamilyWorkings};
pub use language::{Expr, Formula, Function, Operator, Scope, Value, Vocabulary};
pub use proof::*;
pub use rescaling::{Rescaling, RescalingWorkings};
pub use row::{Answer, BasisAnswer, Part, Row};
pub use space::{COFACTOR, COORDINATES, POWERS, PRIME, ROOT, Space};
