//! The field of x^6 + ax + b in closed form, after S. Kaur and S. K. Khanduja, *Discriminant and
//! integral basis of sextic fields defined by x^6+ax+b*.
//!
//! Five of the paper's 87 rows are wrong as printed. [`Tables::corrected`] mends them, and
//! [`Tables::as_printed`] keeps them for checking. Evaluating a row never calls the engine.
//!
//! ```
//! use montes_algebra::{Budget, Prime};
//! use montes_sextic::{Tables, Trinomial};
//!
//! let f = Trinomial::new((-6).into(), 1.into(), &Budget::unlimited())?;
//! let case = Tables::corrected().case(&f, &Prime::new(2)?)?;
//! assert_eq!((case.row.label(), case.v_field_disc), ("E15", 6));
//! assert!(case.row.is_corrected());
//! # Ok::<(), montes_algebra::Error>(())
//! ```

mod case;
pub mod check;
mod corollary;
mod formulas;
mod reduced;
mod row;
mod tables;
mod trinomial;
mod whole;

pub use case::Case;
pub use corollary::pure_field_disc;
pub use row::PaperRow as Row;
pub use tables::Tables;
pub use trinomial::Trinomial;
pub use whole::SexticField;

pub use row::RowText;
pub use trinomial::irreducible_trinomial;

#[cfg(test)]
mod tests;
