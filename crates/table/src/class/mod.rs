//! Congruence classes, and the answer on one.

mod balls;
mod claim;

pub use balls::{Ball, BallWorkings, Class, ClassWorkings, grid, measure_of_depths};
pub use claim::{Claim, ClaimWorkings};
