//! Orders of Q\[x\]/f as lattices: triangular bases, their Hermite form, the gluing of local bases,
//! and a certificate of maximality that knows no polygon.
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
mod glue;
mod hermite;
mod linear;
mod maximality;
mod triangular;

pub use basis::{Basis, Element};
pub use certificate::Order;
#[doc(hidden)]
pub use glue::assemble;
#[doc(hidden)]
pub use maximality::Table;
pub use triangular::Triangular;

#[cfg(test)]
mod tests;
