//! Whether any member meets some conditions at one prime, or at one of almost all.

use super::case::Local;
use super::{basis, sides};
use crate::cell::{Cell, Fate, Ground, Step, Stop, Walk, all, any};
use crate::member::Example;
use crate::scope::Scope;
use crate::theorem::{KnownOrder, Prover, is_root_maximal};
use montes_algebra::{Budget, Error, Prime, Result};
use montes_condition::{Condition, Fact, Term};
use std::cell::Cell as Counter;

const MOST_CELLS: usize = 100_000;
/// After so many cells without an answer, no cell that meets the conditions is waited for.
const MOST_OPEN_CELLS: usize = 24;
/// Past this depth, a cell in which no member is found is not split in the hope that it is empty.
const DEPTH_OF_HOPE: usize = 24;
/// Members are taken from so many cells, in so many attempts each.
const CELLS_SAMPLED: usize = 4;
const ATTEMPTS: u64 = 12;
/// Up to this degree, the field index is first sought from a basis.
const LOW_DEGREE: usize = 8;

pub enum Finding {
    /// No member meets the conditions. For almost all primes, these are the ones that were set aside.
    Empty(Vec<Prime>),
    Possible {
        /// Members that should meet them.
        examples: Vec<Example>,
        /// Why the cells have no answer, unless some cell meets the conditions.
        obstacle: Option<String>,
    },
}

/// At `only` that prime, or else at almost all. `locals` has the cheap ones first.
pub fn survey(
    prover: &Prover,
    only: Option<&Prime>,
    locals: &[Local],
    budget: &Budget,
) -> Result<Finding> {
    budget.report(|| match only {
        Some(p) => format!("the claim at p = {p}"),
        None => "the claim at almost all primes".into(),
    });
    let ground = Ground::new(prover.space, only, budget);
    let open_cells = Counter::new(0);
    let walk = Walk {
        ask: &|cell, known| {
            let is_met = meets(prover, cell, locals, known)?;
            let may_be_empty = is_met && cell.prime().is_some() && cell.depth() < DEPTH_OF_HOPE;
            if may_be_empty && prover.adviser.members(cell, ATTEMPTS).is_empty() {
                return Err(cell.any_doubt());
            }
            Ok(is_met)
        },
        choose: &|cell, doubt| prover.adviser.split(cell, doubt),
        fate: &|outcome| match outcome {
            Ok(false) => Fate::Forget,
            Err(_) if open_cells.replace(open_cells.get() + 1) < MOST_OPEN_CELLS => Fate::Keep,
            _ => Fate::Last,
        },
        most_cells: MOST_CELLS,
    };
    let mut leaves = walk.leaves(Cell::whole(&ground), KnownOrder::default())?;
    leaves.sort_by_key(|leaf| leaf.outcome.is_err());
    let Some(first) = leaves.first() else {
        return match ground.primes.set_aside(budget) {
            Err(Error::TimedOut) => Ok(Finding::Possible {
                examples: Vec::new(),
                obstacle: Some("time ran out before a constant was factored".into()),
            }),
            primes => primes.map(Finding::Empty),
        };
    };
    let sampled = leaves.iter().take(CELLS_SAMPLED);
    Ok(Finding::Possible {
        examples: sampled
            .flat_map(|leaf| prover.adviser.members(&leaf.cell, ATTEMPTS))
            .collect(),
        obstacle: first.outcome.as_ref().err().map(Stop::reason),
    })
}

/// False if one of them is false for every member of the cell. The field is studied only where the
/// parameters leave no doubt.
fn meets(prover: &Prover, cell: &Cell, locals: &[Local], known: &mut KnownOrder) -> Step<bool> {
    let scope = Scope::new(cell);
    let plain = |local: &Local| match local {
        Local::Meets(condition) => scope.holds(condition),
        Local::HasFactor(_) => Err(Stop::Unresolved),
    };
    let answers: Vec<Step<bool>> = locals.iter().map(plain).collect();
    if let decided @ (Ok(_) | Err(Stop::Doubt(_) | Stop::Failed(_))) = all(answers.clone()) {
        return decided;
    }
    let mut outcome = Ok(true);
    for (local, _) in locals
        .iter()
        .zip(answers)
        .filter(|(_, answer)| answer.is_err())
    {
        let answer = match local {
            Local::Meets(condition) => truth(prover, cell, condition, known),
            Local::HasFactor(degree) => sides::may_have_factor(cell, *degree),
        };
        match answer {
            Ok(false) | Err(Stop::Doubt(_) | Stop::Failed(_)) => return answer,
            _ => outcome = outcome.and(answer),
        }
    }
    outcome
}

fn truth(
    prover: &Prover,
    cell: &Cell,
    condition: &Condition,
    known: &mut KnownOrder,
) -> Step<bool> {
    match condition {
        Condition::IsBasis {
            elements,
            at_p: true,
        } => basis::is_basis(prover, cell, elements),
        Condition::Not(inner) if condition.has_global_word() => {
            Ok(!truth(prover, cell, inner, known)?)
        }
        Condition::All(parts) if condition.has_global_word() => {
            all(parts.iter().map(|part| truth(prover, cell, part, known)))
        }
        Condition::Any(parts) if condition.has_global_word() => {
            any(parts.iter().map(|part| truth(prover, cell, part, known)))
        }
        _ => match with_easy_facts(prover, cell, condition) {
            Ok(simpler) => prover.truth(cell, &simpler, known),
            // In a low degree the splits that a basis needs are fewer than those of the digits.
            Err(doubt @ Stop::Doubt(_))
                if cell.space().degree() <= LOW_DEGREE && asks_for_field_index(condition) =>
            {
                if_it_applies(prover.truth(cell, condition, known))?.ok_or(doubt)
            }
            Err(stop) => Err(stop),
        },
    }
}

fn asks_for_field_index(condition: &Condition) -> bool {
    condition.mentions_fact(Fact::CommonIndexDivisor) || condition.mentions_fact(Fact::VFieldIndex)
}

/// The answer of a method that may not apply.
fn if_it_applies<T>(answer: Step<T>) -> Step<Option<T>> {
    match answer {
        Err(Stop::Stuck(_)) => Ok(None),
        other => other.map(Some),
    }
}

/// The condition with the values of the facts that need no basis.
///
/// Lemma. Where Z\[θ\] is p-maximal, v(d_K) = v(D), and p divides neither the index nor i(K).
fn with_easy_facts(prover: &Prover, cell: &Cell, condition: &Condition) -> Step<Condition> {
    let asks_for_divisor = condition.mentions_fact(Fact::CommonIndexDivisor);
    let is_small = |p: &&Prime| *p.value() < cell.space().degree().into();
    let small_prime = cell.prime().filter(is_small);
    let is_worthwhile = condition.mentions_fact(Fact::VFieldDisc)
        || asks_for_field_index(condition) && small_prime.is_some();
    if is_worthwhile && if_it_applies(is_root_maximal(cell))? == Some(true) {
        return Ok(condition.replaced(&|term| match term {
            Term::Fact(Fact::VFieldDisc) => Some(Term::Discriminant.valuation()),
            Term::Fact(_) => Some(0.into()),
            _ => None,
        }));
    }
    if let Some(p) = small_prime.filter(|_| asks_for_divisor) {
        let found =
            sides::is_index_divisor(cell, &|primes| prover.engine.is_index_divisor(p, primes));
        if let Some(is_divisor) = if_it_applies(found)?.flatten() {
            let fact = Term::Fact(Fact::CommonIndexDivisor);
            return Ok(
                condition.replaced(&|term| (*term == fact).then(|| i64::from(is_divisor).into()))
            );
        }
    }
    Ok(condition.clone())
}
