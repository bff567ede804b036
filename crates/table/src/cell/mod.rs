//! Cells of parameters, what can be said on one, and how one is split.

mod count;
mod explore;
mod product;
mod region;
mod relation;
mod sample;
mod split;
mod stop;
mod taylor;
mod valuation;

pub use count::Count;
pub use explore::{Leaf, OUT_OF_TIME, TOO_MANY, explore};
pub use product::Product;
pub use region::{Cell, Primes};
pub use relation::Relation;
pub use sample::{Example, balanced};
pub use stop::{Split, Step, Stop, settle};
pub use taylor::{Leading, MOST_POINTS, Taylor, monomial_at};
pub use valuation::valuation_at;
