//! What can be read off the tree about the p-adic factors, with no polynomial arithmetic.

use crate::tree::{Branch, Edge};

/// A p-adic irreducible factor F of f, as a leaf of a branch. Values are scaled so that p has the
/// value e, and are taken at a root θ of F.
pub struct Leaf<'a> {
    pub branch: &'a Branch,
    pub path: Vec<Edge>,
    pub e: i64,
    pub f: usize,
}

impl<'a> Leaf<'a> {
    pub fn new(branch: &'a Branch, last: Option<Edge>) -> Self {
        let (e, f) = branch.splitting(last);
        Self {
            branch,
            path: branch.path(last),
            e: e as i64,
            f,
        }
    }

    pub fn all(branch: &'a Branch) -> impl Iterator<Item = Self> {
        branch
            .leaves
            .iter()
            .map(move |&last| Self::new(branch, last))
    }

    pub fn degree(&self) -> usize {
        self.e as usize * self.f
    }

    /// The places on the path of the Okutsu frame: the last key polynomial of each degree below
    /// that of F.
    pub fn frame(&self) -> impl Iterator<Item = usize> {
        (0..self.path.len()).filter(|&i| self.branch.deepens(self.path[i]))
    }

    /// The edges that make the levels of the leaf's type.
    pub fn levels(&self) -> impl Iterator<Item = Edge> {
        let is_level = |i: usize, edge: Edge| {
            self.branch.deepens(edge) || i + 1 == self.path.len() && edge.choice.is_some()
        };
        self.path
            .iter()
            .enumerate()
            .filter(move |&(i, &edge)| is_level(i, edge))
            .map(|(_, &edge)| edge)
    }

    /// V_{r+1}: the value of F under the levels of the type.
    pub fn phi_value(&self) -> i64 {
        let Some(&last) = self.path.last() else {
            return 0;
        };
        let below = self.branch.nodes[last.node].phi_value;
        let above = |e: i64, h: i64, f: i64| e * f * (e * below + h);
        self.branch.turn(last).map_or(below, |(side, psi)| {
            above(side.e as i64, side.h, psi.len() as i64 - 1)
        })
    }

    /// The value of f/F.
    pub fn cofactor_value(&self) -> i64 {
        let Some(&last) = self.path.last() else {
            return 0;
        };
        let whole = match self.branch.turn(last) {
            Some((side, _)) => side.e as i64 * side.start.1 + side.h * side.start.0 as i64,
            None => self.branch.nodes[last.node].sides[0].segment.start.1,
        };
        whole - self.phi_value()
    }

    /// e·μ, where μ = V_{r+1}/e - Σ λ_j/E_j is the greatest valuation at θ of a primitive
    /// polynomial of degree below that of F.
    pub fn exponent(&self) -> i64 {
        let slope = |edge: Edge| {
            let (side, _) = self.branch.turn(edge)?;
            Some(side.h * (self.e / (side.e as i64 * self.branch.nodes[edge.node].ramification)))
        };
        self.phi_value() - self.levels().filter_map(slope).sum::<i64>()
    }

    /// The value at θ of the polynomial of degree `degree` that is reached by `path` in the same
    /// branch: the key polynomial of a node, or the factor of another leaf.
    ///
    /// Where the two paths part, at a node with key polynomial Φ, it is deg/deg Φ times the lesser
    /// of the two values of Φ. If `path` ends at that node, it is the value of Φ at θ.
    pub fn value_of(&self, path: &[Edge], degree: usize) -> i64 {
        let parting = self
            .path
            .iter()
            .zip(path)
            .take_while(|(a, b)| a == b)
            .count();
        let node = &self.branch.nodes[self.path[parting].node];
        let scaled = |edge: &Edge| {
            let (side, _) = self.branch.turn(*edge)?;
            let above = i128::from(side.e as i64 * node.phi_value + side.h)
                * i128::from(self.e)
                * degree as i128;
            Some(
                above / (i128::from(side.e as i64 * node.ramification) * node.phi.degree() as i128),
            )
        };
        let least = [self.path.get(parting), path.get(parting)]
            .into_iter()
            .flatten()
            .filter_map(scaled)
            .min();
        // The steep side has no known value. Any number that its true value exceeds will do.
        least.unwrap_or_else(|| {
            (node.phi_value + node.sides[0].segment.h / node.sides[0].segment.e as i64 + 1).into()
        }) as i64
    }
}

/// A branch's share of the index by Okutsu's invariants, as Guàrdia, Nart and Pauli give them, which
/// count no lattice point:
/// Σ ind(F) + Σ v_p(Res(F, G)), with ind(F) = (deg F/2)(μ - 1 + 1/e).
pub fn index_from_factors(branch: &Branch) -> u64 {
    let leaves: Vec<_> = Leaf::all(branch).collect();
    let share = |(i, leaf): (usize, &Leaf)| {
        let resultants: i64 = leaves[..i]
            .iter()
            .map(|other| leaf.value_of(&other.path, other.degree()))
            .sum();
        leaf.f as i64 * (leaf.exponent() - leaf.e + 1 + 2 * resultants) / 2
    };
    leaves.iter().enumerate().map(share).sum::<i64>() as u64
}
