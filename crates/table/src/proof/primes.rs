//! Covering all primes: first with p as a variable, and then each prime that this had to exclude.

use crate::cell::{MOST_POINTS, Primes};
use montes_algebra::{Budget, Error, Prime, Result};
use montes_integer::{Pacing, factor};
use num_traits::One;
use std::collections::BTreeSet;

/// Above this, a prime is first treated as a variable.
const SMALL: u8 = 7;

/// The primes that the work on almost all primes has excluded, rising.
pub fn excluded_primes(primes: &Primes, budget: &Budget) -> Result<Vec<Prime>> {
    let mut found = BTreeSet::new();
    for n in primes.excluded() {
        let (factors, rest) = factor(&n, &budget.with_grace())?;
        rest.is_one().then_some(()).ok_or(Error::TimedOut)?;
        found.extend(factors.into_iter().map(|(p, _)| p));
    }
    Ok(found.into_iter().collect())
}

/// The outcome of `attempt` at one prime. Its digits are enumerated if nothing else `is_conclusive`.
pub fn at_prime<T>(
    p: &Prime,
    attempt: impl Fn(&Primes) -> Result<T>,
    is_conclusive: impl Fn(&T) -> bool,
) -> Result<T> {
    if *p.value() > SMALL.into() {
        let outcome = attempt(&Primes::Large(p.clone()))?;
        if is_conclusive(&outcome) || *p.value() > MOST_POINTS.into() {
            return Ok(outcome);
        }
    }
    attempt(&Primes::Digits(p.clone()))
}

/// The outcomes of `attempt` that together cover `only` that prime, or else all. The one for almost all primes is last.
pub fn over_primes<T>(
    only: Option<&Prime>,
    budget: &Budget,
    attempt: impl Fn(&Primes) -> Result<T>,
    is_conclusive: impl Fn(&T) -> bool,
) -> Result<Vec<(Option<Prime>, T)>> {
    let most = Primes::almost_all();
    let general = only.is_none().then(|| attempt(&most)).transpose()?;
    let special = only
        .cloned()
        .into_iter()
        .chain(excluded_primes(&most, budget)?);
    let outcomes =
        special.map(|p| at_prime(&p, &attempt, &is_conclusive).map(|outcome| (Some(p), outcome)));
    outcomes
        .chain(general.map(|outcome| Ok((None, outcome))))
        .collect()
}
