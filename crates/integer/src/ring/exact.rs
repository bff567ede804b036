//! Z and Q as rings.

use super::Ring;
use super::sequence::Sequence;
use super::sequence::part;
use crate::gcd;
use num_bigint::{BigInt, Sign};
use num_rational::BigRational;
use num_traits::{One, Zero};
use std::ops::Range;

pub struct Integers;

impl Ring for Integers {
    type El = BigInt;

    fn zero(&self) -> BigInt {
        BigInt::ZERO
    }
    fn small(&self, n: u64) -> BigInt {
        n.into()
    }
    fn is_zero(&self, a: &BigInt) -> bool {
        a.is_zero()
    }
    fn add(&self, a: &BigInt, b: &BigInt) -> BigInt {
        a + b
    }
    fn sub(&self, a: &BigInt, b: &BigInt) -> BigInt {
        a - b
    }
    fn mul(&self, a: &BigInt, b: &BigInt) -> BigInt {
        a * b
    }
    fn cost(&self) -> usize {
        256
    }
    fn polynomial_product(
        &self,
        a: &[BigInt],
        b: &[BigInt],
        wanted: Range<usize>,
    ) -> Sequence<BigInt> {
        part(
            super::kronecker::product(a, b, &crate::Budget::unlimited())
                .expect("there is no deadline"),
            wanted,
        )
    }
}

/// n/d in lowest terms, for d ≠ 0. Unlike `BigRational::new`, this uses a gcd that is quick on long numbers.
pub fn fraction(n: BigInt, d: BigInt) -> BigRational {
    if d.is_one() {
        return BigRational::from_integer(n);
    }
    let sign = if d.sign() == Sign::Minus {
        Sign::Minus
    } else {
        Sign::Plus
    };
    let common = BigInt::from_biguint(sign, gcd(n.magnitude(), d.magnitude()));
    BigRational::new_raw(n / &common, d / &common)
}

pub struct Rationals;

impl Ring for Rationals {
    type El = BigRational;

    fn zero(&self) -> BigRational {
        BigRational::zero()
    }
    fn small(&self, n: u64) -> BigRational {
        BigRational::from_integer(n.into())
    }
    fn is_zero(&self, a: &BigRational) -> bool {
        a.is_zero()
    }
    fn add(&self, a: &BigRational, b: &BigRational) -> BigRational {
        fraction(
            a.numer() * b.denom() + b.numer() * a.denom(),
            a.denom() * b.denom(),
        )
    }
    fn sub(&self, a: &BigRational, b: &BigRational) -> BigRational {
        fraction(
            a.numer() * b.denom() - b.numer() * a.denom(),
            a.denom() * b.denom(),
        )
    }
    fn mul(&self, a: &BigRational, b: &BigRational) -> BigRational {
        fraction(a.numer() * b.numer(), a.denom() * b.denom())
    }
    fn cost(&self) -> usize {
        256
    }
}
