//! Polygons as pictures. One layout serves the terminal, SVG and TikZ.

mod drawing;
mod figures;
mod plot;
mod polygon;
mod svg;
mod terminal;
mod tikz;
mod tree;

pub use drawing::Drawing;
pub use figures::{FIGURES_IN_A_LINE, Figure, figures};
pub use polygon::{Picture, slope};
pub use svg::svg;
pub use tree::tree_of_types;
