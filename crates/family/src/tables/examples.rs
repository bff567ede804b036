//! Small members.

use itertools::Itertools;
use montes_algebra::Budget;
use montes_field::rational_factors;
use montes_table::{Cell, Example, Expr, Primes, Scope, Space, Step, balanced};
use num_traits::Zero;

/// Whether a condition holds for one member.
pub fn satisfies(space: &Space, example: &Example, condition: &Expr) -> Step<bool> {
    Scope::new(&Cell::point(
        space,
        &Primes::Digits(example.p.clone()),
        &example.parameters,
    ))
    .holds(condition)
}

pub fn is_separable(space: &Space, example: &Example) -> bool {
    let point = space.point(&example.parameters);
    space.family.member(&example.parameters).degree() == space.degree()
        && space
            .atoms
            .iter()
            .all(|(atom, _)| atom.evaluate(&point).is_some_and(|value| !value.is_zero()))
}

pub fn is_irreducible(space: &Space, example: &Example, budget: &Budget) -> bool {
    rational_factors(&space.family.member(&example.parameters), budget)
        .is_ok_and(|found| found.is_irreducible() == Some(true))
}

/// The smallest of some members that `serves`, after its parameters have lost the digits that it can do without.
pub fn smallest(
    space: &Space,
    examples: impl IntoIterator<Item = Example>,
    serves: impl Fn(&Example) -> bool,
) -> Option<Example> {
    let mut best = examples
        .into_iter()
        .sorted_by_cached_key(Example::size)
        .dedup()
        .find(&serves)?;
    for i in 0..best.parameters.len() {
        let (value, p) = (best.parameters[i].clone(), best.p.clone());
        let shortened = |digits: u64| {
            let mut shorter = best.clone();
            shorter.parameters[i] = balanced(&value.clone().into(), &p.power(digits))?;
            Some(shorter).filter(|shorter| {
                shorter.size() < best.size() && is_separable(space, shorter) && serves(shorter)
            })
        };
        best = (1..=value.bits().min(12))
            .find_map(shortened)
            .unwrap_or(best);
    }
    Some(best)
}
