//! Dense polynomials over any ring: the constant term first, and no zero on top.
//!
//! The long routines are `#[inline(never)]`, so that a crate reuses the copies that its dependencies compiled.

mod basic;
mod binary;
mod degrees;
mod division;
mod euclid;
mod factor;
mod frobenius;
mod shape;
mod squarefree;
mod steps;
mod traces;

pub use basic::{add, derivative, evaluate, monomial, mul, pow, scale, sub, trim, trimmed};
pub use degrees::{distinct_degree, factor_degrees};
pub use division::{
    Quotient, div_rem, div_rem_within, expansion, mul_mod, quotient_of_product, rem,
};
pub use euclid::{gcd, inverse_mod, monic, resultant, subresultants};
pub use factor::{factor, factor_squarefree};
pub use montes_integer::ring::sequence::{Sequence as Poly, build, copy};
pub use shape::{Shape, divide_at};
pub use squarefree::{Powers, squarefree_parts, squarefree_parts_given};

#[cfg(test)]
mod tests;
