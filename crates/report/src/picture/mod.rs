//! Polygons as pictures. One layout serves the terminal, SVG and TikZ.

mod drawing;
mod plot;
mod polygon;
mod svg;
mod terminal;
mod tikz;
mod tree;

pub use drawing::Drawing;
pub use polygon::{Picture, slope};
pub use svg::svg;
pub use tree::tree_of_types;
