//! An answer as text, JSON, CSV, LaTeX, SVG or input for another system.
//!
//! Each module uses only those after it: `style`, `data`, `prose`, `picture`, `spelling`.
//!
//! The output formats are stable. This crate is internal to `montes`, and its interface may change.

mod data;
mod picture;
mod prose;
mod spelling;
mod style;

pub use style::{Format, Style};
