//! The quadratic sieve for long numbers, from `rusqsieve`.
//!
//! There are two sieves because neither covers the range. This one is slow to start, which tells on the short
//! numbers that most discriminants leave. [`siqs`](super::siqs) starts at once, but its fixed widths end at 212 bits.

use crate::{Budget, Result};
use num_bigint::BigUint;
use num_traits::{One, Zero};
use rusqsieve::{FactorConfig, Natural, Parallelism, ProgressAction, factor_with_progress};
use std::time::Duration;

/// A proper divisor of the composite n, verified here, or `None` if the sieve gives up.
pub fn sieve(n: &BigUint, budget: &Budget) -> Result<Option<BigUint>> {
    let Ok(input) = Natural::<8>::from_le_bytes(&n.to_bytes_le()) else {
        return Ok(None);
    };
    let config = FactorConfig::default()
        .with_parallelism(Parallelism::Threads(std::num::NonZeroUsize::MIN))
        .with_progress_interval(Duration::from_millis(20));
    let found = factor_with_progress(input, config, |_| match budget.check() {
        Ok(()) => ProgressAction::Continue,
        Err(_) => ProgressAction::Cancel,
    });
    let Ok(factors) = found else {
        return budget.check().map(|()| None);
    };
    let mut divisors = factors
        .expanded()
        .filter_map(|p| p.to_string().parse::<BigUint>().ok());
    Ok(divisors.find(|d| *d > BigUint::one() && d < n && (n % d).is_zero()))
}

#[test]
fn a_product_of_two_primes_is_split_unless_time_is_up() {
    let mersenne = |k: u32| (BigUint::one() << k) - 1u8;
    let primes = [(BigUint::one() << 64) - 59u8, mersenne(89)];
    let n = &primes[0] * &primes[1];
    let divisor = sieve(&n, &Budget::unlimited()).unwrap().unwrap();
    assert!(primes.contains(&divisor));

    let long = mersenne(107) * mersenne(127);
    assert!(long.bits() > super::siqs::MOST_BITS);
    let spent = Budget::unlimited().with_time_limit(Duration::ZERO);
    assert_eq!(sieve(&long, &spent), Err(crate::Error::TimedOut));
}
