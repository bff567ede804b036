//! The grammar of conditions and formulas, as gp has them and as a paper does.
//!
//! ```text
//! condition = clause [("iff" | "implies") clause]
//! clause    = item {("," | ";" | "and" | "or" | "&&" | "||") item}
//! item      = {"not"} sum [modulus] [adjective | verb sum {verb sum} [modulus] | "∈" set [modulus]]
//! modulus   = "(mod" sum ")" | "mod" product
//! sum       = product {("+" | "-" | "±") product}
//! product   = factor {["*" | "/" | "%" | "\"] factor}
//! factor    = {"+" | "-"} atom ["^" factor]
//! atom      = number | name | function "(" arguments ")" | "(" condition ")" | "[" arguments "]"
//!           | "⌊" sum "⌋" | "|" sum "|" | "!" atom | \frac atom atom
//! ```
//!
//! An item with no verb may belong to a list, as the 5 of `a ≡ 3, 5 (mod 8)` does. A text that can be
//! read in two ways is refused.

mod clauses;
mod lexer;
mod lists;
mod parser;
mod spellings;
mod terms;
mod tree;

pub use lexer::has_meaning;
pub use parser::parse;
pub use tree::{
    Adjective, Comparison, Expr, Form, Function, Group, Operator, Quantifier, Statement, Verb,
};

#[cfg(test)]
mod tests;
