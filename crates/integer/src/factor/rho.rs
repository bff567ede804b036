//! Pollard's rho method, with Brent's cycle search.

use crate::ring::Ring;
use crate::{Budget, Result};
use num_bigint::BigUint;

/// Follows x ↦ x² + c for about `steps` steps. `divisor` gives the gcd of an element and the
/// modulus, unless that is 1. The result may be the modulus itself.
pub fn rho<R: Ring>(
    ring: &R,
    c: u64,
    steps: u64,
    divisor: impl Fn(&R::El) -> Option<BigUint>,
    budget: &Budget,
) -> Result<Option<BigUint>> {
    const BATCH: u64 = 128;
    let c = ring.small(c);
    let next = |x: &R::El| ring.add(&ring.mul(x, x), &c);
    let mut runner = ring.small(2);
    let mut lap = BATCH;
    while lap < steps {
        let mark = runner.clone();
        for _ in 0..lap / BATCH {
            let mut again = runner.clone();
            let mut product = ring.one();
            for _ in 0..BATCH {
                budget.check_before(ring.cost())?;
                runner = next(&runner);
                product = ring.mul(&product, &ring.sub(&runner, &mark));
            }
            if divisor(&product).is_some() {
                // Go over the batch step by step, in case it caught several primes.
                return Ok((0..BATCH).find_map(|_| {
                    again = next(&again);
                    divisor(&ring.sub(&again, &mark))
                }));
            }
        }
        lap *= 2;
    }
    Ok(None)
}
