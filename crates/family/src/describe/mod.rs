//! A short condition that holds on some cells and fails on all the others.

mod features;
mod learner;
mod wording;

pub use features::{Features, Further};
pub use learner::describe;
