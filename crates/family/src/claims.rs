//! Deciding a claim. Small members are tried first, and a counterexample is made small.

use crate::guide::Guide;
use crate::small::{small_members, smallest};
use crate::theorems;
use montes_algebra::{Budget, Error, Result};
use montes_integer::primes;
use montes_table::{Counterexample, Decision, Example, Family, Prover, Statement};
use std::time::Duration;

/// Small members are tried at the primes up to this one.
const LAST_SMALL_PRIME: u64 = 7;
/// Making a counterexample small may overrun the time limit by this much.
const TIME_TO_SHRINK: Duration = Duration::from_secs(1);

/// Decides a claim, on the threads of the current rayon pool, and tells whether it speaks of all primes
/// at once.
pub fn decide(family: &Family, statement: &Statement, budget: &Budget) -> Result<(Decision, bool)> {
    let has_global_word =
        statement.hypothesis.has_global_word() || statement.conclusion.has_global_word();
    if !has_global_word && !family.parameters().is_empty() {
        match decide_prime_by_prime(family, statement, budget) {
            // The cells at one prime refuse a size, a gcd, and a residue or a valuation at another.
            Err(Error::Input(_)) => {}
            decided => return Ok((decided?, false)),
        }
    }
    Ok((theorems::decide(family, statement, budget)?, true))
}

fn decide_prime_by_prime(
    family: &Family,
    statement: &Statement,
    budget: &Budget,
) -> Result<Decision> {
    let guide = Guide::new(family, budget)?;
    let prover = guide.prover();
    let small_primes = statement
        .p
        .clone()
        .map_or_else(|| primes(LAST_SMALL_PRIME).collect(), |p| vec![p]);
    let share = budget
        .remaining()
        .map_or(*budget, |left| budget.with_time_limit(left / 4));
    let mut witness = None;
    let mut found: Option<Counterexample> = None;
    for example in small_members(guide.space(), &small_primes) {
        if share.check().is_err() {
            break;
        }
        if witness.is_none() && statement.is_met_by(&prover, &example, &share) {
            witness = Some(example.clone());
        }
        match statement.refuted_by(&prover, &example, &share) {
            Some(refutation) if refutation.irreducible => {
                return Ok(Decision::False(refutation.into()));
            }
            refutation => found = found.or(refutation),
        }
    }
    let decision = statement.decide(&prover, witness.as_ref(), budget);
    let best = match (decision, found) {
        (Err(Error::Cancelled), _) => return Err(Error::Cancelled),
        (Ok(Decision::Proved(_)), Some(_)) => {
            return Err(Error::check(
                "a claim was proved that a member refutes; please report this input",
            ));
        }
        (Ok(Decision::False(deep)), small) if deep.irreducible || small.is_none() => *deep,
        (_, Some(small)) => small,
        (other, None) => return other,
    };
    Ok(Decision::False(
        shrunk(best, statement, &prover, budget).into(),
    ))
}

fn shrunk(
    found: Counterexample,
    statement: &Statement,
    prover: &Prover,
    budget: &Budget,
) -> Counterexample {
    let budget = &budget.remaining().map_or(*budget, |left| {
        budget.with_time_limit(left + TIME_TO_SHRINK)
    });
    let refuted_by = |example: &Example| statement.refuted_by(prover, example, budget);
    let serves = |example: &Example| {
        refuted_by(example).is_some_and(|other| other.irreducible >= found.irreducible)
    };
    let small = smallest(std::slice::from_ref(&found.example), &serves);
    small
        .and_then(|example| refuted_by(&example))
        .unwrap_or(found)
}
