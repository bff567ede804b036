//! The quadratic sieve for long numbers, from `rusqsieve`.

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
