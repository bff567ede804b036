//! The whole factorisation of a number.

use super::search::find_factor;
use super::trial::{prime_factors, trial_divide};
use crate::{Budget, Error, Prime, Result, perfect_power, remove, test_prime};
use num_bigint::BigUint;
use num_traits::{One, ToPrimitive};

/// The primes of n ≠ 0 that are found in time, rising, with their exponents, and the rest of n.
pub fn factor(n: &BigUint, budget: &Budget) -> Result<(Vec<(Prime, u64)>, BigUint)> {
    let trial = trial_divide(n, &budget.with_grace())?;
    let mut found: Vec<Prime> = trial.primes().map(|(p, _)| p).collect();
    let mut pending = vec![(trial.cofactor, 0)];
    // The number that has had the least effort comes next.
    while let Some(next) = (0..pending.len()).min_by_key(|&i| pending[i].1) {
        let (m, effort) = pending.swap_remove(next);
        let mut step = || {
            if let Some(word) = m.to_u64() {
                found.extend(prime_factors(word).map(|(p, _)| p));
            } else if effort > 0 {
                match budget
                    .check()
                    .and_then(|()| find_factor(&m, effort - 1, budget))?
                {
                    Some(divisor) => pending.extend([(&m / &divisor, 0), (divisor, 0)]),
                    None => pending.push((m.clone(), effort + 1)),
                }
            } else if let Some(p) = test_prime(&m, &budget.with_grace())? {
                found.push(p);
            } else {
                let (root, k) = perfect_power(&m, 1 << 16, &budget.with_grace())?;
                pending.push((root, usize::from(k == 1)));
            }
            Ok(())
        };
        match step() {
            Ok(()) | Err(Error::TimedOut) => {}
            Err(other) => return Err(other),
        }
    }
    found.sort();
    found.dedup();
    let mut rest = n.clone();
    let with_exponent = |p: Prime| {
        let k;
        (k, rest) = remove(&rest, p.value());
        (p, k)
    };
    let factors = found.into_iter().map(with_exponent).collect();
    debug_assert!(rest.is_one() || budget.check().is_err());
    Ok((factors, rest))
}
