//! The argument for a row that a person can follow, checked step by step on the row's cells.
//!
//! Polygons rise here, as in the paper of Kaur and Khanduja: if f = a₀φ^d + a₁φ^(d-1) + … + a_d,
//! the points are (i, v(a_i)).

mod case;
mod expansion;
mod integral;
mod outline;
mod polynomials;
mod summary;

pub use case::{Argument, Observation, Setting};
pub use expansion::{Digit, Expansion};
pub use integral::Integrality;
pub use outline::{Outline, Points, Weight};
pub use summary::{
    Factorisation, ProvedCase, ProvedPolygon, ProvedSide, Reasoning, Separability, fitted,
};

use montes_condition::{Condition, Term};

/// A polygon that is claimed for all the members of a case.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct PolygonDraft {
    /// A monic polynomial in the variable of the family. It may use the letters of the row.
    pub phi: Term,
    /// The abscissae of the vertices, from the last one of height 0.
    pub abscissae: Vec<usize>,
    /// The heights of those vertices. Without them, the prover finds formulas for them.
    pub heights: Option<Vec<Term>>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Method {
    /// v(D) is too small for p to divide the index, or for a splitting, to divide D.
    Discriminant,
    /// Ore's theorem, with a polygon for each repeated factor of f modulo p.
    Polygons(Vec<PolygonDraft>),
    /// Montes' theorem. The polygon of x is one side, on which x has this weight.
    SecondOrder(Weight, PolygonDraft),
    /// Dedekind's criterion, with factors of f modulo p and their exponents.
    Dedekind(Vec<(Term, usize)>),
    /// No more is claimed than the proof of the table has shown.
    Order,
}

/// A part of a row that claims to have an argument.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CaseDraft {
    pub condition: Condition,
    pub method: Method,
}
