//! A tree to a polynomial over Q.

use super::Fault;
use super::grammar::{Kind, Node};
use crate::integer::gcd;
use crate::multivariate::{MPoly, MPolys};
use crate::ring::Ring;
use num_bigint::BigInt;
use num_traits::{One, Pow, Signed, Zero};

/// A numerator and a positive denominator.
type Fraction = (MPoly, BigInt);

/// The value of a tree that has passed the size check, in lowest terms.
pub fn expand(node: &Node) -> Result<Fraction, Fault> {
    let (numerator, denominator) = value(node)?;
    if denominator.is_one() {
        return Ok((numerator, denominator));
    }
    let coefficients = numerator.terms().iter().map(|(_, c)| c.magnitude());
    let common =
        BigInt::from(coefficients.fold(denominator.magnitude().clone(), |common, c| gcd(&common, c)));
    Ok((numerator.map(|c| c / &common), denominator / common))
}

pub fn exponent(node: &Node) -> Result<BigInt, Fault> {
    let (numerator, denominator) = expand(node)?;
    let integer = numerator.as_constant().filter(|_| denominator.is_one());
    integer.ok_or_else(|| ("an exponent must be an integer".into(), node.span.clone()))
}

fn value(node: &Node) -> Result<Fraction, Fault> {
    Ok(match &node.kind {
        Kind::Number(n) => (MPoly::constant(n.clone()), BigInt::one()),
        Kind::Variable(i) => (MPoly::variable(*i), BigInt::one()),
        Kind::Negative(inner) => {
            let (numerator, denominator) = value(inner)?;
            (MPolys.neg(&numerator), denominator)
        }
        Kind::Reciprocal(inner) => {
            reciprocal(value(inner)?, "division by a variable does not give a polynomial", inner)?
        }
        Kind::Sum(terms) => {
            let terms = terms.iter().map(value).collect::<Result<Vec<_>, _>>()?;
            let lcm = |a: BigInt, b: &BigInt| &a / BigInt::from(gcd(a.magnitude(), b.magnitude())) * b;
            let common = terms.iter().map(|(_, denominator)| denominator).fold(BigInt::one(), lcm);
            let over_common = |(numerator, denominator): Fraction| {
                let scale = &common / denominator;
                if scale.is_one() { numerator } else { numerator.map(|c| c * &scale) }.into_terms()
            };
            (terms.into_iter().flat_map(over_common).collect(), common)
        }
        Kind::Product(factors) => product(factors)?,
        Kind::Power(parts) => {
            let (mut base, k) = (value(&parts[0])?, exponent(&parts[1])?);
            if k.is_negative() {
                base = reciprocal(base, "a negative exponent does not give a polynomial", &parts[1])?;
            }
            power(&base, &k)
        }
    })
}

/// By halves, so that the long products are few.
fn product(factors: &[Node]) -> Result<Fraction, Fault> {
    if let [only] = factors {
        return value(only);
    }
    let (left, right) = factors.split_at(factors.len() / 2);
    let (left, right) = (product(left)?, product(right)?);
    Ok((MPolys.mul(&left.0, &right.0), left.1 * right.1))
}

fn reciprocal(
    (numerator, denominator): Fraction,
    if_not_constant: &str,
    at: &Node,
) -> Result<Fraction, Fault> {
    match numerator.as_constant() {
        None => Err((if_not_constant.into(), at.span.clone())),
        Some(c) if c.is_zero() => Err(("division by zero".into(), at.span.clone())),
        Some(c) => Ok((MPoly::constant(denominator * c.signum()), c.abs())),
    }
}

fn power((numerator, denominator): &Fraction, k: &BigInt) -> Fraction {
    // Only 0 and ±1 get past the size check with a long exponent, and for them its parity is enough.
    let k = u32::try_from(k.magnitude()).unwrap_or(2 + u32::from(k.bit(0)));
    let power = match numerator.terms() {
        [(exponents, c)] if k > 0 => {
            [(exponents.iter().map(|e| e * k).collect(), Pow::pow(c, k))].into_iter().collect()
        }
        [(low, a), (high, b)] if k > 8 => {
            // The binomial theorem, each term from the one before.
            let mut c: BigInt = Pow::pow(a, k);
            let term = |j: u32| {
                let at = |i: usize| low.get(i).unwrap_or(&0) * (k - j) + high.get(i).unwrap_or(&0) * j;
                let mut exponents: crate::multivariate::Exponents =
                    (0..low.len().max(high.len())).map(at).collect();
                exponents.truncate(exponents.iter().rposition(|&e| e > 0).map_or(0, |last| last + 1));
                let next = &c * (b * (k - j)) / (a * (j + 1));
                (exponents, std::mem::replace(&mut c, next))
            };
            (0..=k).map(term).collect()
        }
        _ => MPolys.pow(numerator, &k.into()),
    };
    (power, Pow::pow(denominator, k))
}
