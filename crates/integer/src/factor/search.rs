//! The order in which the factoring methods are tried.

use super::ecm::Plan;
use super::rho::rho;
use super::sieve::sieve;
use super::siqs;
use crate::ring::{BigMod, Modular, Montgomery, Ring};
use crate::{Budget, Result, decimal_digits, gcd, limbs};
use num_bigint::BigUint;
use num_traits::One;
use std::sync::OnceLock;
use std::time::Duration;

/// Rounds of ECM: the bound B1, the number of curves, the bits of the factors aimed at, and the bits of a
/// number from which the round is worth a try before the sieve.
const ROUNDS: [(u64, u64, u64, u64); 11] = [
    (45, 2, 20, 0),
    (125, 4, 27, 84),
    (250, 7, 34, 108),
    (600, 12, 41, 130),
    (2_000, 25, 50, 158),
    (5_000, 45, 58, 184),
    (11_000, 90, 66, 204),
    (50_000, 300, 83, 232),
    (250_000, 700, 100, 268),
    (1_000_000, 1_800, 116, 300),
    (3_000_000, 5_000, 133, 330),
];

/// Looks for a proper divisor of n, which is odd, composite and no perfect power.
///
/// Each effort is a round of ECM, or the quadratic sieve once that is the cheaper way. Call with
/// rising efforts until it succeeds or the budget ends.
pub fn find_factor(n: &BigUint, effort: usize, budget: &Budget) -> Result<Option<BigUint>> {
    if sieve_is_due(n, effort, budget) {
        budget.report(|| format!("quadratic sieve on {} digits", decimal_digits(n)));
        if let Some(divisor) = if n.bits() <= siqs::MOST_BITS {
            siqs::sieve(n, budget)
        } else {
            sieve(n, budget)
        }? {
            return Ok(Some(divisor));
        }
    }
    match n.bits().div_ceil(64) {
        0 | 1 => search(&Montgomery::<1>::new(n), n, effort, budget),
        2 => search(&Montgomery::<2>::new(n), n, effort, budget),
        3 => search(&Montgomery::<3>::new(n), n, effort, budget),
        4 => search(&Montgomery::<4>::new(n), n, effort, budget),
        5 | 6 => search(&Montgomery::<6>::new(n), n, effort, budget),
        7 | 8 => search(&Montgomery::<8>::new(n), n, effort, budget),
        9 | 10 => search(&Montgomery::<10>::new(n), n, effort, budget),
        11 | 12 => search(&Montgomery::<12>::new(n), n, effort, budget),
        13..=16 => search(&Montgomery::<16>::new(n), n, effort, budget),
        _ => search(&BigMod::new(n), n, effort, budget),
    }
}

/// A cancelled run of the sieve yields nothing, so it starts only if it is likely to finish. It takes
/// about 3 s at 200 bits, and twice as long for every 9 bits more.
fn sieve_is_due(n: &BigUint, effort: usize, budget: &Budget) -> bool {
    let likely_time = || Duration::from_secs_f64(3.0 * ((n.bits() as f64 - 200.0) / 9.0).exp2());
    (65..ROUNDS.get(effort).map_or(360, |round| round.3)).contains(&n.bits())
        && budget.remaining().is_none_or(|left| left > likely_time())
}

fn search<R: Ring>(ring: &R, n: &BigUint, effort: usize, budget: &Budget) -> Result<Option<BigUint>>
where
    R::El: AsRef<[u64]>,
{
    static PLANS: [OnceLock<Plan>; ROUNDS.len()] = [const { OnceLock::new() }; ROUNDS.len()];
    let divisor = |a: &R::El| Some(gcd(&limbs::to_biguint(a.as_ref()), n)).filter(|d| !d.is_one());
    // On a short number every curve would catch all the primes at once.
    if n.bits() <= 44 || n.bits() <= 64 && effort % 4 == 3 {
        return Ok(rho(
            ring,
            effort as u64 + 1,
            if n.bits() <= 44 { 1 << 16 } else { 1 << 11 },
            divisor,
            budget,
        )?
        .filter(|d| d != n));
    }
    let mut round = effort.min(ROUNDS.len() - 1);
    while round > 0 && 2 * ROUNDS[round - 1].2 > n.bits() {
        round -= 1;
    }
    let (b1, curves, ..) = ROUNDS[round];
    let plan = PLANS[round].get_or_init(|| Plan::new(b1));
    if b1 >= 2_000
        && let Some(found) = divisor(&plan.try_units(ring, budget)?).filter(|d| d != n)
    {
        return Ok(Some(found));
    }
    for curve in 0..curves {
        if b1 > 2_000 {
            budget.report(|| {
                format!(
                    "ECM on {} digits: B1 = {b1}, curve {}/{curves}",
                    decimal_digits(n),
                    curve + 1
                )
            });
        }
        let sigma = 6 + 10_000 * effort as u64 + curve;
        if let Some(found) = plan
            .try_curve(ring, sigma, divisor, budget)?
            .filter(|d| d != n)
        {
            return Ok(Some(found));
        }
    }
    Ok(None)
}
