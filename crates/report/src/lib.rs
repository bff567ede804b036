//! An answer as text, JSON, CSV, LaTeX, SVG or input for another system.
//!
//! The output formats are stable. This crate is internal to `montes`, and its interface may change.

#![allow(missing_docs)]

mod data;
mod picture;
mod prose;
mod style;

pub use style::{Format, Style};
