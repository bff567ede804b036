//! Polynomials in the parameters that mark where D = 0 is singular.

use super::factors::factors;
use super::substitutions::{is_closed_under_translation, mean_of_roots, translated};
use itertools::Itertools;
use montes_algebra::Budget;
use montes_algebra::laurent::Laurent;
use montes_table::{ROOT, Space};

/// A longer polynomial makes no condition that can be read.
const MOST_TERMS: usize = 12;

/// Two atoms vanish together only where one of the `posts` does.
pub struct Meeting {
    pub atoms: [usize; 2],
    pub posts: Vec<Laurent>,
}

#[derive(Default)]
pub struct Landmarks {
    /// For each atom, polynomials that vanish with it only where more roots meet than its branch has to.
    pub witnesses: Vec<Vec<Laurent>>,
    /// The mean of the roots, if the family is closed under translation.
    pub centre: Option<Laurent>,
    /// The coefficients of f about that centre, the highest first.
    pub centred: Vec<Laurent>,
    /// For two parameters that have no weights: linear polynomials in one, whose roots lie below the singular points.
    pub posts: Vec<Laurent>,
    pub meetings: Vec<Meeting>,
    /// All of these that are no parameter or atom, and whatever else vanishes where two atoms meet.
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

/// The first principal subresultant coefficient of f and f' that an atom does not divide.
fn witness<'a>(space: &'a Space, atom: &Laurent, budget: &Budget) -> Option<&'a Laurent> {
    let rising = space.subresultants(budget).ok()?.iter().rev();
    let mut coefficients = rising.map(|(_, coefficient)| coefficient);
    coefficients.find(|coefficient| coefficient.remove(atom).1 == 0)
}

/// The factors of what is left of two polynomials when a slot is eliminated, with any parameter that divides it.
fn shadow(
    space: &Space,
    [first, second]: [&Laurent; 2],
    slot: usize,
    budget: &Budget,
) -> Vec<Laurent> {
    let resultant = match (first.has(slot), second.has(slot)) {
        (false, _) => first.clone(),
        (_, false) => second.clone(),
        _ => first.resultant(second, slot, budget).unwrap_or_default(),
    };
    let dividing = space
        .coordinates()
        .filter(|&slot| resultant.lowest()[slot] > 0);
    let parameters = dividing.map(|slot| Laurent::power(slot, 1));
    parameters.chain(pieces(&resultant, budget)).collect()
}

impl Landmarks {
    pub fn new(space: &Space, budget: &Budget) -> Self {
        let mut landmarks = Self::default();
        let atoms = space.atoms().iter().map(|(atom, _)| atom).collect_vec();
        landmarks.witnesses = vec![Vec::new(); atoms.len()];
        if space.coordinates().len() == 1 {
            return landmarks;
        }
        if space.coordinates().len() == 2 && space.rescaling().is_none() {
            landmarks.survey_plane(space, &atoms, budget);
        } else {
            landmarks.survey_space(space, &atoms, budget);
        }
        if is_closed_under_translation(space) {
            let centre = mean_of_roots(space);
            let coefficients = translated(space, &centre).coefficients(ROOT);
            landmarks.centred = coefficients
                .iter()
                .rev()
                .flat_map(|c| pieces(c, budget))
                .collect();
            landmarks.centre = Some(centre);
        }
        let found = [
            landmarks.witnesses.concat(),
            landmarks.centred.clone(),
            landmarks.all,
        ];
        let is_new =
            |g: &Laurent| (2..=MOST_TERMS).contains(&g.terms().len()) && !atoms.contains(&g);
        landmarks.all = found.concat().into_iter().filter(is_new).unique().collect();
        landmarks
    }

    /// In the plane the singular points are few. They are seen from the parameter in which the atoms have the least degree.
    fn survey_plane(&mut self, space: &Space, atoms: &[&Laurent], budget: &Budget) {
        let total_degree = |slot: &usize| atoms.iter().map(|atom| atom.degree(*slot)).sum::<i32>();
        let Some(slot) = space.coordinates().rev().min_by_key(total_degree) else {
            return;
        };
        let is_linear =
            |g: &Laurent| space.coordinates().map(|slot| g.degree(slot)).sum::<i32>() == 1;
        for (own, atom) in self.witnesses.iter_mut().zip(atoms) {
            let Some(witness) = witness(space, atom, budget) else {
                continue;
            };
            *own = shadow(space, [atom, witness], slot, budget);
            if !atom.has(slot) || !own.iter().all(is_linear) {
                *own = pieces(witness, budget);
            }
        }
        for (first, second) in (0..atoms.len()).tuple_combinations() {
            let posts = shadow(space, [atoms[first], atoms[second]], slot, budget);
            self.all.extend(posts.iter().cloned());
            self.meetings.push(Meeting {
                atoms: [first, second],
                posts,
            });
        }
        let found = self.all.iter().chain(self.witnesses.iter().flatten());
        self.posts = found
            .filter(|g| is_linear(g) && !g.has(slot))
            .unique()
            .cloned()
            .collect();
    }

    fn survey_space(&mut self, space: &Space, atoms: &[&Laurent], budget: &Budget) {
        for (own, atom) in self.witnesses.iter_mut().zip(atoms) {
            let found = (atom.terms().len() > 1)
                .then(|| witness(space, atom, budget))
                .flatten();
            own.extend(
                found
                    .into_iter()
                    .flat_map(|witness| pieces(witness, budget)),
            );
        }
        for (first, second) in atoms.iter().tuple_combinations() {
            let shared = space
                .coordinates()
                .filter(|&slot| first.has(slot) && second.has(slot));
            if let Some(slot) = shared.min_by_key(|&slot| first.degree(slot) * second.degree(slot))
            {
                self.all
                    .extend(shadow(space, [first, second], slot, budget));
            }
        }
    }
}
