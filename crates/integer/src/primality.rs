//! The Baillie-PSW test.

use crate::ring::{Montgomery, Ring};
use crate::{Budget, Result};
use num_bigint::BigUint;
use num_prime::{PrimalityTestConfig, nt_funcs};
use num_traits::{One, ToPrimitive, Zero};

/// Whether n is prime: a proof below 2^64, and the Baillie-PSW test above.
pub fn is_prime(n: &BigUint, budget: &Budget) -> Result<bool> {
    if let Some(word) = n.to_u64() {
        return Ok(nt_funcs::is_prime64(word));
    }
    // Most composites fail Fermat's test, which is quickest in a fixed width.
    if n.bit(0)
        && n.bits() <= 256
        && !if n.bits() <= 128 {
            is_fermat_prime::<2>(n)
        } else {
            is_fermat_prime::<4>(n)
        }
    {
        return Ok(false);
    }
    // Two words are quicker than a long integer. The library needs room for n + 1.
    if let Some(double) = n.to_u128().filter(|_| n.bits() < 127) {
        return Ok(nt_funcs::is_prime(&double, Some(PrimalityTestConfig::bpsw())).probably());
    }
    if super::primes_up_to(100).any(|p| (n % p).is_zero()) {
        return Ok(false);
    }
    // The library's test cannot be interrupted, so a long number first has to pass one that can.
    if n.bits() > 4096 && !passes_fermat(n, budget)? {
        return Ok(false);
    }
    Ok(nt_funcs::is_prime(n, Some(PrimalityTestConfig::bpsw())).probably())
}

fn is_fermat_prime<const L: usize>(n: &BigUint) -> bool
where
    [u64; L]: Default,
{
    let ring = Montgomery::<L>::new(n);
    ring.pow(&ring.small(2), n) == ring.small(2)
}

fn passes_fermat(n: &BigUint, budget: &Budget) -> Result<bool> {
    let mut power = BigUint::one();
    for bit in (0..n.bits()).rev() {
        budget.check()?;
        power = ((&power * &power) << u8::from(n.bit(bit))) % n;
    }
    Ok(power == 2u8.into())
}
