//! One prime at a time, by Newton polygons.
//!
//! [`Decomposition`] runs the Montes algorithm to whatever order is needed. [`ore`] is the first
//! order alone, in the terms of Kaur and Khanduja's paper. Neither factors an integer or takes a
//! resultant.
//!
//! This crate is internal to `montes`. Only the items that `montes` exports are stable.
//!
//! ```
//! use montes_algebra::{Budget, Prime};
//! use montes_newton::Decomposition;
//!
//! let budget = Budget::unlimited();
//! let at_two = Decomposition::new(&"x^6 + 12".parse()?, &Prime::new(2)?, &budget)?;
//! assert_eq!(at_two.v_index(), 6);
//! let primes = at_two.primes(&budget)?;
//! assert_eq!((primes[0].e, primes[0].f, primes[0].v_different), (3, 2, 2));
//! assert_eq!(at_two.basis(&budget)?.elements()[3].to_string(), "(2 + x^3)/4");
//! # Ok::<(), montes_algebra::Error>(())
//! ```

mod adic;
mod completions;
mod decomposition;
mod factors;
mod forest;
mod hensel;
mod index;
mod lifting;
mod maxmin;
mod montes;
pub mod ore;
mod polygon;
mod reciprocal;
mod repeated_roots;
mod residual;
mod residue;
pub mod tree;
mod types;
mod values;

pub use completions::Completions;
pub use decomposition::{Decomposition, PrimeIdeal};
pub use factors::{Factor, Factorisation, require_precision};
pub use forest::Modulus;
pub use index::{index_modulo, plain_splitting, primes_given, unramified_primes};
pub use maxmin::basis_modulo;
pub use repeated_roots::{Pairs, RepeatedRoots};
