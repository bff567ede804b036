//! The language of conditions and formulas, and its meaning on a cell.

mod compare;
mod evaluate;
mod formula;

pub use evaluate::{Scope, Value};
pub use formula::{Expr, Formula, Vocabulary};
pub use montes_syntax::{Function, Operator};
