//! Polynomials in the parameters that mark where D = 0 is singular.

use super::factors::factors;
use montes_algebra::Budget;
use montes_algebra::laurent::Laurent;
use montes_table::Space;

#[derive(Default)]
pub struct Landmarks {
    /// For each atom, polynomials that vanish with it only where more roots meet than its branch has to.
    pub witnesses: Vec<Vec<Laurent>>,
}

/// The irreducible factors that are found of a polynomial, and what is left, apart from monomials.
pub fn pieces(g: &Laurent, budget: &Budget) -> Vec<Laurent> {
    let mut rest = g.content().1;
    let mut found = factors(&rest, budget).unwrap_or_default();
    for factor in &found {
        rest = rest.remove(factor).0;
    }
    found.extend((rest.terms().len() > 1).then_some(rest));
    found
}

impl Landmarks {
    pub fn new(space: &Space, budget: &Budget) -> Self {
        let mut landmarks = Self::default();
        let has_singular_points = space.coordinates().len() > 1;
        let subresultants = has_singular_points
            .then(|| space.subresultants(budget).ok())
            .flatten();
        for (atom, _) in space.atoms() {
            let mut rising = subresultants
                .unwrap_or_default()
                .iter()
                .rev()
                .map(|(_, coefficient)| coefficient);
            let witness = rising
                .find(|coefficient| atom.terms().len() > 1 && coefficient.remove(atom).1 == 0);
            landmarks
                .witnesses
                .push(witness.map_or(Vec::new(), |witness| pieces(witness, budget)));
        }
        landmarks
    }
}
