//! Sums and products of rational numbers. Those of num-rational take a binary gcd, which needs
//! quadratic time for a long integer even over the denominator 1.

use montes_integer::gcd;
use num_bigint::BigInt;
use num_rational::BigRational;

pub fn sum(left: &BigRational, right: &BigRational) -> BigRational {
    if left.is_integer() && right.is_integer() {
        return (left.numer() + right.numer()).into();
    }
    let numerator = left.numer() * right.denom() + right.numer() * left.denom();
    in_lowest_terms(numerator, left.denom() * right.denom())
}

pub fn product(left: &BigRational, right: &BigRational) -> BigRational {
    if left.is_integer() && right.is_integer() {
        return (left.numer() * right.numer()).into();
    }
    in_lowest_terms(left.numer() * right.numer(), left.denom() * right.denom())
}

/// The denominator is positive.
fn in_lowest_terms(numerator: BigInt, denominator: BigInt) -> BigRational {
    let common = BigInt::from(gcd(numerator.magnitude(), denominator.magnitude()));
    BigRational::new_raw(numerator / &common, denominator / &common)
}
