//! The tree of types that the Montes algorithm walks, kept as plain data.
//!
//! Polygons here fall: the abscissa is the power of φ. Ordinates are integers, scaled so that p has
//! the value [`Node::ramification`].

pub use crate::polygon::{Point, Segment};
use montes_algebra::ZPoly;

/// A monic polynomial over a finite field, the constant term first.
///
/// Each coefficient is the list of its coordinates over F_p. In a tower with generators z_0, z_1, …
/// of degrees f_0, f_1, …, coordinate i_0 + f_0·i_1 + f_0·f_1·i_2 + ⋯ belongs to z_0^i_0·z_1^i_1⋯.
pub type Residual = Vec<ZPoly>;

/// The work on one factor of f modulo p.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Branch {
    /// The factor, with coefficients in \[0, p).
    pub psi: ZPoly,
    /// Its exponent in f modulo p.
    pub multiplicity: usize,
    /// Whether this is the factor x of the reversed polynomial, which holds the roots of f that are
    /// not p-integral. Then every φ of the branch belongs to the reversed polynomial.
    pub at_infinity: bool,
    /// The polygons, depth first. There are none for a simple factor.
    pub nodes: Vec<Node>,
    /// Where each prime ideal was found, depth first. `None` stands for a simple factor.
    pub leaves: Vec<Option<Edge>>,
    /// The branch's share of v_p(index).
    pub index: u64,
}

/// One polygon.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Node {
    /// The residual factor that this polygon examines, unless it is the first.
    pub parent: Option<Edge>,
    /// The key polynomial.
    pub phi: ZPoly,
    /// Its value V under the levels below.
    pub phi_value: i64,
    /// The value E of p: the product of the e of the levels below.
    pub ramification: i64,
    /// f_0, …, f_{r-1} for a polygon of order r.
    pub residue_degrees: Vec<usize>,
    /// If φ refines the parent's polynomial, the slope H that every side here is steeper than.
    /// Otherwise 0.
    pub cut: i64,
    /// Whether φ came from a Newton step, which stands for a run of refinements.
    pub jumped: bool,
    /// v(a_j) + jV for j = 0, …, ω, or `None` where a_j vanishes to the working precision.
    pub ordinates: Vec<Option<i64>>,
    /// The finite sides, from the left. If the first ordinate is `None`, a steeper side of length 1
    /// comes before them.
    pub sides: Vec<Side>,
    /// The polygon's share of v_p(index).
    pub index: u64,
}

/// A side with its residual polynomial.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Side {
    /// Its ends and slope.
    pub segment: Segment,
    /// The residual polynomial, made monic.
    pub residual: Residual,
    /// Its irreducible factors and their exponents.
    pub factors: Vec<(Residual, usize)>,
}

/// A way out of a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Edge {
    /// The place of the node in [`Branch::nodes`].
    pub node: usize,
    /// The places of a side and of one of its factors, or `None` for the steep side of a φ that
    /// divides f to the working precision.
    pub choice: Option<(usize, usize)>,
}

impl Branch {
    /// The edges from the first node down to `last`.
    pub(crate) fn path(&self, last: Option<Edge>) -> Vec<Edge> {
        let mut path: Vec<_> =
            std::iter::successors(last, |edge| self.nodes[edge.node].parent).collect();
        path.reverse();
        path
    }

    /// The side and the residual factor that an edge takes.
    pub(crate) fn turn(&self, edge: Edge) -> Option<(&Segment, &Residual)> {
        let (side, factor) = edge.choice?;
        let side = &self.nodes[edge.node].sides[side];
        Some((&side.segment, &side.factors[factor].0))
    }

    /// Whether an edge opens a new level, as opposed to refining its node.
    pub(crate) fn deepens(&self, edge: Edge) -> bool {
        self.turn(edge)
            .is_some_and(|(side, psi)| side.e * (psi.len() - 1) > 1)
    }

    /// The ramification index and residue degree of the prime ideal at a leaf.
    pub fn splitting(&self, leaf: Option<Edge>) -> (usize, usize) {
        let Some(edge) = leaf else {
            return (1, self.psi.degree());
        };
        let node = &self.nodes[edge.node];
        let (e, f) = self
            .turn(edge)
            .map_or((1, 1), |(side, psi)| (side.e, psi.len() - 1));
        (
            e * node.ramification as usize,
            f * node.residue_degrees.iter().product::<usize>(),
        )
    }
}
