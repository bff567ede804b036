//! A ring is a run-time value that does the arithmetic. Its elements are plain data.

mod big;
mod exact;
mod fixed;
pub mod kronecker;
mod lanes;
mod montgomery;
pub mod sequence;
mod traits;
mod transform;
mod word;

pub use big::BigMod;
pub use exact::{Integers, Rationals, fraction};
pub use lanes::{ShortRow, combination};
pub(crate) use montgomery::Montgomery;
pub use traits::{Attempt, Field, Modular, Obstacle, Ring, schoolbook};
pub use word::WordMod;

/// Evaluates `$body` with `$ring` bound to Z/`$modulus`, in machine words if they are enough.
#[macro_export]
macro_rules! with_modulus {
    ($modulus:expr, $ring:ident => $body:expr) => {
        match $modulus {
            modulus if modulus.bits() <= $crate::ring::WordMod::BITS => {
                let $ring = <$crate::ring::WordMod as $crate::ring::Modular>::new(modulus);
                $body
            }
            modulus => {
                let $ring = <$crate::ring::BigMod as $crate::ring::Modular>::new(modulus);
                $body
            }
        }
    };
}

#[cfg(test)]
mod tests;
