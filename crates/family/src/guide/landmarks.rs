//! Polynomials in the parameters that mark where D = 0 is singular.

use super::factors::factors;
use super::substitutions::{is_closed_under_translation, mean_of_roots, translated};
use itertools::Itertools;
use montes_algebra::Budget;
use montes_algebra::laurent::Laurent;
use montes_table::{ROOT, Space};

/// A longer polynomial makes no condition that can be read.
const MOST_TERMS: usize = 12;

#[derive(Default)]
pub struct Landmarks {
    /// For each atom, polynomials that vanish with it only where more roots meet than its branch has to.
    pub witnesses: Vec<Vec<Laurent>>,
    /// The mean of the roots, if the family is closed under translation.
    pub centre: Option<Laurent>,
    /// The witnesses, the coefficients of f about its centre, and what vanishes where two atoms meet.
    pub all: Vec<Laurent>,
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
        let mut all = landmarks.witnesses.concat();
        if is_closed_under_translation(space) {
            let centre = mean_of_roots(space);
            all.extend(
                translated(space, &centre)
                    .coefficients(ROOT)
                    .iter()
                    .rev()
                    .flat_map(|c| pieces(c, budget)),
            );
            landmarks.centre = Some(centre);
        }
        let atoms = space
            .atoms()
            .iter()
            .map(|(atom, _)| atom)
            .filter(|_| has_singular_points);
        for (first, second) in atoms.tuple_combinations() {
            let shared = space
                .coordinates()
                .filter(|&slot| first.has(slot) && second.has(slot));
            if let Some(slot) = shared.min_by_key(|&slot| first.degree(slot) * second.degree(slot))
            {
                all.extend(pieces(
                    &first.resultant(second, slot, budget).unwrap_or_default(),
                    budget,
                ));
            }
        }
        let is_new = |g: &Laurent| {
            g.terms().len() <= MOST_TERMS && space.atoms().iter().all(|(atom, _)| atom != g)
        };
        landmarks.all = all.into_iter().filter(is_new).unique().collect();
        landmarks
    }
}
