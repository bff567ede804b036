//! The only places where something becomes proved. Each walks over all the members.

mod claim;
mod classes;
mod proofs;
mod refute;
mod rows;
mod table;

#[cfg(test)]
mod tests;

pub use claim::{Counterexample, Decision, ProvedClaim, Statement};
pub use classes::{Case, Claim, ClassProver, ProvedClasses, Settled, Verdict};
pub use proofs::ProvedArguments;
pub use rows::{Fault, Finding, RowChecker};
pub use table::{ProvedTable, TableDraft, other_primes};

use crate::cell::Ground;
use crate::space::Space;
use montes_algebra::{Budget, Prime, Result};
use std::time::Duration;

/// Factoring the constants that were set aside may overrun the time limit by this much.
const TIME_TO_FACTOR: Duration = Duration::from_secs(1);

/// The outcomes of `attempt` that together cover `only` that prime, or else all primes: first with p as
/// a variable, and then at each prime that this had to set aside. The one for almost all primes is last.
///
/// Each attempt but the last may take only a share of the time that is left.
pub fn over_primes<T>(
    space: &Space,
    only: Option<&Prime>,
    budget: &Budget,
    attempt: &mut dyn FnMut(&Ground) -> Result<T>,
) -> Result<Vec<(Option<Prime>, T)>> {
    let share = || {
        budget
            .remaining()
            .map_or(*budget, |left| budget.with_time_limit(left * 2 / 3))
    };
    let mut special: Vec<Prime> = only.into_iter().cloned().collect();
    let mut general = None;
    if only.is_none() {
        let ground = Ground::new(space, None, &share());
        general = Some((None, attempt(&ground)?));
        let time = budget.remaining().map_or(*budget, |left| {
            budget.with_time_limit(left + TIME_TO_FACTOR)
        });
        special = ground.primes.set_aside(&time)?;
    }
    let mut outcomes = Vec::new();
    for p in &special {
        let time = if Some(p) == special.last() {
            *budget
        } else {
            share()
        };
        outcomes.push((
            Some(p.clone()),
            attempt(&Ground::new(space, Some(p), &time))?,
        ));
    }
    outcomes.extend(general);
    Ok(outcomes)
}
