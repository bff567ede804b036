//! The order in which the factoring methods are tried.

use super::ecm::Plan;
use super::rho::rho;
use super::sieve::sieve;
use crate::ring::{BigMod, Modular, Montgomery, Ring};
use crate::{Budget, Pacing, Result, decimal_digits, gcd, limbs};
use num_bigint::BigUint;
use num_traits::One;
use std::sync::OnceLock;
use std::time::Duration;

/// Rounds of ECM: the bound B1, the number of curves, and the bits of the factors aimed at.
const ROUNDS: [(u64, u64, u64); 8] = [
    (150, 8, 30),
    (500, 16, 40),
    (2_000, 30, 50),
    (11_000, 100, 66),
    (50_000, 300, 83),
    (250_000, 700, 100),
    (1_000_000, 1_800, 116),
    (3_000_000, 5_000, 133),
];

/// Looks for a proper divisor of n, which is odd, composite and no perfect power.
///
/// Effort 0 is a short run of rho. Each higher effort is a round of ECM, or the quadratic sieve
/// once that is the cheaper way. Call with rising efforts until it succeeds or the budget ends.
pub fn find_factor(n: &BigUint, effort: usize, budget: &Budget) -> Result<Option<BigUint>> {
    if effort > 0 && sieve_is_due(n, effort, budget) {
        budget.report(|| format!("quadratic sieve on {} digits", decimal_digits(n)));
        if let Some(divisor) = sieve(n, budget)? {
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
        _ => search(&BigMod::new(n), n, effort, budget),
    }
}

/// The sieve's time doubles about every ten bits, and a cancelled run yields nothing. So it starts
/// after ECM has tried factors of a quarter of the length, and only if it may finish.
fn sieve_is_due(n: &BigUint, effort: usize, budget: &Budget) -> bool {
    let aim = ROUNDS[(effort - 1).min(ROUNDS.len() - 1)].2;
    let hopeful_time = || Duration::from_millis(100 << (n.bits().saturating_sub(180) / 10));
    (80..=360).contains(&n.bits())
        && aim > 40.max(n.bits() * 3 / 10)
        && budget.remaining().is_none_or(|left| left > hopeful_time())
}

fn search<R: Ring>(ring: &R, n: &BigUint, effort: usize, budget: &Budget) -> Result<Option<BigUint>>
where
    R::El: AsRef<[u64]>,
{
    static PLANS: [OnceLock<Plan>; ROUNDS.len()] = [const { OnceLock::new() }; ROUNDS.len()];
    let divisor = |a: &R::El| Some(gcd(&limbs::to_biguint(a.as_ref()), n)).filter(|d| !d.is_one());
    // On a short number every curve would catch all the primes at once.
    if effort == 0 || n.bits() <= 44 {
        let steps = if effort == 0 { 1 << 10 } else { 1 << 16 };
        return Ok(rho(ring, effort as u64 + 1, steps, divisor, budget)?.filter(|d| d != n));
    }
    let mut round = (effort - 1).min(ROUNDS.len() - 1);
    while round > 0 && 2 * ROUNDS[round - 1].2 > n.bits() {
        round -= 1;
    }
    let (b1, curves, _) = ROUNDS[round];
    let plan = PLANS[round].get_or_init(|| Plan::new(b1));
    for curve in 0..curves {
        if b1 > 2_000 {
            budget.report(|| {
                format!("ECM on {} digits: B1 = {b1}, curve {}/{curves}", decimal_digits(n), curve + 1)
            });
        }
        let sigma = 6 + 10_000 * effort as u64 + curve;
        if let Some(found) = plan.try_curve(ring, sigma, divisor, budget)?.filter(|d| d != n) {
            return Ok(Some(found));
        }
    }
    Ok(None)
}
