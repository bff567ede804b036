//! The order in which the factoring methods are tried.

use super::ecm::Plan;
use super::rho::rho;
#[cfg(not(target_family = "wasm"))]
use super::sieve::sieve;
use super::siqs;
#[cfg(target_family = "wasm")]
use super::siqs::sieve;
use crate::ring::{BigMod, Modular, Montgomery, Ring};
use crate::{Budget, Result, decimal_digits, gcd, limbs};
use num_bigint::BigUint;
use num_traits::One;
use std::sync::OnceLock;
use std::time::Duration;

/// A round of ECM.
struct Round {
    b1: u64,
    curves: u64,
    /// The length of the factors aimed at.
    factor_bits: u64,
    /// The length of a number from which the round is worth a try before the sieve.
    from_bits: u64,
}

#[rustfmt::skip]
const ROUNDS: [Round; 11] = [
    Round { b1: 45, curves: 2, factor_bits: 20, from_bits: 0 },
    Round { b1: 125, curves: 4, factor_bits: 27, from_bits: 84 },
    Round { b1: 250, curves: 7, factor_bits: 34, from_bits: 108 },
    Round { b1: 600, curves: 12, factor_bits: 41, from_bits: 130 },
    Round { b1: 2_000, curves: 25, factor_bits: 50, from_bits: 158 },
    Round { b1: 5_000, curves: 45, factor_bits: 58, from_bits: 184 },
    Round { b1: 11_000, curves: 90, factor_bits: 66, from_bits: 204 },
    Round { b1: 50_000, curves: 300, factor_bits: 83, from_bits: 232 },
    Round { b1: 250_000, curves: 700, factor_bits: 100, from_bits: 268 },
    Round { b1: 1_000_000, curves: 1_800, factor_bits: 116, from_bits: 300 },
    Round { b1: 3_000_000, curves: 5_000, factor_bits: 133, from_bits: 330 },
];
/// No sieve would finish on a number this long.
const TOO_LONG_TO_SIEVE: u64 = 360;
/// Up to this length, every curve would catch all the primes at once.
const TOO_SHORT_FOR_CURVES: u64 = 44;
/// From this B1 on, a round is long enough for p - 1 to be tried first, and above it to report its progress.
const LONG_ROUND: u64 = 2_000;

/// Looks for a proper divisor of n, which is odd, composite and no perfect power.
///
/// Each effort is a round of ECM, or the quadratic sieve once that is the cheaper way. Call with
/// rising efforts until it succeeds or the budget ends.
pub fn find_factor(n: &BigUint, effort: usize, budget: &Budget) -> Result<Option<BigUint>> {
    if sieve_is_due(n, effort, budget) {
        budget.report(|| format!("quadratic sieve on {} digits", decimal_digits(n)));
        let found = if n.bits() <= siqs::MOST_BITS {
            siqs::sieve(n, budget)?
        } else {
            sieve(n, budget)?
        };
        if let Some(divisor) = found {
            return Ok(Some(divisor));
        }
    }
    if let Some(steps) = rho_steps(n, effort) {
        let ring = Montgomery::<1>::new(n);
        let found = rho(
            &ring,
            effort as u64 + 1,
            steps,
            |a| common_divisor(a, n),
            budget,
        )?;
        return Ok(found.filter(|d| d != n));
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
    // The sieve for long numbers does not run in a browser.
    if cfg!(target_family = "wasm") && n.bits() > siqs::MOST_BITS {
        return false;
    }
    let likely_time = || Duration::from_secs_f64(3.0 * ((n.bits() as f64 - 200.0) / 9.0).exp2());
    let longest = ROUNDS
        .get(effort)
        .map_or(TOO_LONG_TO_SIEVE, |round| round.from_bits);
    let is_cheaper = n.bits() > 64 && n.bits() < longest;
    is_cheaper && budget.remaining().is_none_or(|left| left > likely_time())
}

/// The gcd of n and the number with these words, unless it is 1.
fn common_divisor(words: &[u64], n: &BigUint) -> Option<BigUint> {
    Some(gcd(&limbs::to_biguint(words), n)).filter(|d| !d.is_one())
}

#[inline(never)]
fn search<R: Ring>(ring: &R, n: &BigUint, effort: usize, budget: &Budget) -> Result<Option<BigUint>>
where
    R::El: AsRef<[u64]>,
{
    static PLANS: [OnceLock<Plan>; ROUNDS.len()] = [const { OnceLock::new() }; ROUNDS.len()];
    let divisor = |a: &R::El| common_divisor(a.as_ref(), n);
    let proper = |found: Option<BigUint>| found.filter(|d| d != n);
    let round = round_for(n, effort);
    let Round { b1, curves, .. } = ROUNDS[round];
    let plan = PLANS[round].get_or_init(|| Plan::new(b1));
    if b1 >= LONG_ROUND {
        let unit = plan.try_units(ring, budget)?;
        if let Some(found) = proper(divisor(&unit)) {
            return Ok(Some(found));
        }
    }
    for curve in 0..curves {
        if b1 > LONG_ROUND {
            budget.report(|| {
                let digits = decimal_digits(n);
                format!(
                    "ECM on {digits} digits: B1 = {b1}, curve {}/{curves}",
                    curve + 1
                )
            });
        }
        // Suyama's parameter starts at 6, and no two efforts share one.
        let sigma = 6 + 10_000 * effort as u64 + curve;
        if let Some(found) = proper(plan.try_curve(ring, sigma, divisor, budget)?) {
            return Ok(Some(found));
        }
    }
    Ok(None)
}

/// How long to run Pollard's rho, if this effort is its turn: always on a short number, and every fourth on a word.
fn rho_steps(n: &BigUint, effort: usize) -> Option<u64> {
    if n.bits() <= TOO_SHORT_FOR_CURVES {
        Some(1 << 16)
    } else if n.bits() <= 64 && effort % 4 == 3 {
        Some(1 << 11)
    } else {
        None
    }
}

/// The round for an effort, unless an earlier one already aims past the square root of n.
fn round_for(n: &BigUint, effort: usize) -> usize {
    let mut round = effort.min(ROUNDS.len() - 1);
    while round > 0 && 2 * ROUNDS[round - 1].factor_bits > n.bits() {
        round -= 1;
    }
    round
}
