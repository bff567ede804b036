//! Orders of Q\[x\]/f as lattices: triangular bases, their Hermite form, the gluing of local bases,
//! and a certificate of maximality that knows no polygon.
//!
//! This crate is internal to `montes`. Only the items that `montes` exports are stable.
//!
//! ```
//! use montes_algebra::{Budget, Prime};
//! use montes_order::{Order, Triangular};
//!
//! let (f, budget) = ("x^2 - 5".parse()?, Budget::unlimited());
//! let basis = Triangular::new(2, vec![("x + 7".parse()?, 2.into())])?.hermite(&budget)?;
//! assert_eq!(basis.to_string(), "1, (1 + x)/2");
//! let order = Order::new(&f, &basis, &budget)?;
//! assert_eq!(order.discriminant(), &5.into());
//! assert!(order.is_maximal_at(&Prime::new(2)?, &budget)?);
//! # Ok::<(), montes_algebra::Error>(())
//! ```

mod basis;
mod certificate;
mod elements;
mod glue;
mod hermite;
mod lattice;
mod linear;
mod maximality;
mod splitting;
mod triangular;

pub use basis::{Basis, Element};
pub use certificate::{Order, certify};
pub use glue::assemble;
pub use lattice::span;
pub use linear::relations;
pub use maximality::MultiplicationTable;
pub use triangular::{Triangular, require_room};

#[cfg(test)]
mod tests;
