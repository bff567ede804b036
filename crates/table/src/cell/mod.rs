//! Cells of a family, what is known of valuations on one, and how one is split.

mod count;
mod factored;
mod leading;
mod primes;
mod region;
mod relation;
mod residue;
mod split;
mod stop;
mod units;
mod valuation;
mod walk;

pub use count::{Affine, Bound, Count};
pub use factored::Factored;
pub use leading::{Leading, MOST_POINTS, Taylor, monomial_at};
pub use primes::{PrimeRange, Primes};
pub use region::{Assumption, Cell, Ground};
pub use relation::Relation;
pub use split::Split;
pub use stop::{Doubt, Step, Stop, all, any};
pub use walk::{Fate, Leaf, Walk};

#[cfg(test)]
pub(crate) mod locate;
#[cfg(test)]
mod tests;
