//! Primes.

use crate::{Budget, Error, Result, abbreviate, decimal_digits, is_prime, limits, remove};
use num_bigint::{BigInt, BigUint};
use num_traits::Zero;
use std::fmt;

/// A prime number: proved below 2^64, and a Baillie-PSW probable prime above.
///
/// ```
/// # use montes_integer::Prime;
/// assert_eq!(Prime::new(3)?.valuation(&(-54).into()), Some(3));
/// assert!(Prime::new(91).is_err());
/// # Ok::<(), montes_integer::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Prime(pub(crate) BigUint);

impl Prime {
    /// Tests `p`, and refuses it if it is not prime.
    pub fn new(p: impl Into<BigInt>) -> Result<Self> {
        let p = p.into();
        if decimal_digits(p.magnitude()) > limits::PRIME_DIGITS {
            return Err(Error::input(format!(
                "the prime is past the limit of {} digits",
                limits::PRIME_DIGITS
            )));
        }
        match p.to_biguint() {
            Some(p) if is_prime(&p, &Budget::unlimited())? => Ok(Self(p)),
            _ => Err(Error::input(format!("{} is not a prime", abbreviate(&p)))),
        }
    }

    /// The prime as an integer.
    #[inline]
    pub fn value(&self) -> &BigUint {
        &self.0
    }

    /// v_p(n), or `None` for the infinite valuation of 0.
    pub fn valuation(&self, n: &BigInt) -> Option<u64> {
        (!n.is_zero()).then(|| remove(n.magnitude(), &self.0).0)
    }

    /// p^k.
    pub fn power(&self, k: u64) -> BigInt {
        crate::power(&self.0, k).into()
    }
}

impl fmt::Display for Prime {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// n as a prime, if it is one.
pub fn test_prime(n: &BigUint, budget: &Budget) -> Result<Option<Prime>> {
    Ok(is_prime(n, budget)?.then(|| Prime(n.clone())))
}

/// The primes up to `bound`, rising.
pub fn primes(bound: u64) -> impl Iterator<Item = Prime> {
    crate::primes_up_to(bound).map(|p| Prime(p.into()))
}
