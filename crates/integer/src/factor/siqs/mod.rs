//! A self-initialising quadratic sieve with one large prime, for numbers of 65 to [`MOST_BITS`] bits.
//!
//! It is built to start quickly: the interval fits the first cache, every value fits 128 bits, and each
//! relation is eliminated as it comes. For a multiplier k, (Ax + B)² - kn = A·Q(x).

mod base;
mod polynomial;
mod relations;

use crate::random::Random;
use crate::{Budget, Result};
use base::Base;
use num_bigint::BigUint;
use polynomial::Polynomials;
use relations::Relations;
use std::collections::HashSet;

pub const MOST_BITS: u64 = 212;

/// A proper divisor of the odd composite n, or `None` if the sieve gives up.
pub fn sieve(n: &BigUint, budget: &Budget) -> Result<Option<BigUint>> {
    let base = match Base::new(n) {
        Ok(base) => base,
        Err(prime) => return Ok(Some(prime.into())),
    };
    let mut relations = Relations::new(n, &base);
    let mut random = Random::new(7);
    let mut used = HashSet::new();
    let mut interval = Box::new([0; 1 << 16]);
    while let Some(mut polynomials) =
        Polynomials::new(&base, &mut random, &mut used).filter(|_| relations.has_room())
    {
        loop {
            budget.check_before(1 << 12)?;
            if let Some(divisor) =
                polynomials.harvest(&mut interval, |relation| relations.add(relation))
            {
                return Ok(Some(divisor));
            } else if !polynomials.advance() {
                break;
            }
        }
    }
    Ok(None)
}

#[test]
fn products_of_two_and_three_primes_are_split() {
    let mut random = Random::new(2);
    let budget = &Budget::unlimited();
    for bits in (66..140).step_by(3) {
        let mut prime = |bits: u64| {
            let mut odd = std::iter::repeat_with(|| {
                random.bits(bits) | BigUint::from(1u8) << bits | BigUint::from(1u8)
            });
            odd.find(|n| crate::is_prime(n, budget).unwrap()).unwrap()
        };
        let p = prime(bits / 3);
        let q = prime(bits / 3);
        for n in [
            prime(bits / 2) * prime(bits / 2),
            &p * &q * prime(bits / 3),
            &p * &p * q,
        ] {
            let divisor = sieve(&n, budget).unwrap().unwrap();
            assert!(divisor.bits() > 1 && divisor < n && &n % divisor == BigUint::ZERO);
        }
    }
}
