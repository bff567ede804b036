//! Arguments other than polynomials, from text.

use montes_algebra::{BigInt, BigRational, Error, Prime, Result, parse_integer, parse_rational};
use std::ops::RangeInclusive;

pub fn parse_prime(text: &str) -> Result<Prime> {
    Prime::new(parse_integer(text)?)
}

pub fn parse_primes(texts: &[String]) -> Result<Vec<Prime>> {
    texts.iter().map(|text| parse_prime(text)).collect()
}

/// A value out of range is clamped, and then refused with the others when it is used.
pub fn parse_precision(text: &str) -> Result<u64> {
    Ok(parse_integer(text)?.max(0.into()).try_into().unwrap_or(u64::MAX))
}

/// A tolerance is no part of an answer, so it may be a decimal such as 0.001 or 1e-4.
pub fn parse_tolerance(text: &str) -> Result<BigRational> {
    if !text.parse::<f64>().is_ok_and(f64::is_finite) {
        return parse_rational(text);
    }
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, decimals) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    parse_rational(&format!("{whole}{decimals} * 10^({exponent} - {})", decimals.len()))
}

/// Reads `a=LO..HI`, or `a=VALUE`.
pub fn parse_range(text: &str) -> Result<(String, RangeInclusive<BigInt>)> {
    let named = text.split_once('=').filter(|(name, _)| name.trim().starts_with(char::is_alphabetic));
    let (name, range) =
        named.ok_or_else(|| Error::input(format!("expected a range such as a=-10..10, found {text}")))?;
    let (low, high) = range.split_once("..").unwrap_or((range, range));
    Ok((name.trim().into(), parse_integer(low)?..=parse_integer(high.strip_prefix('=').unwrap_or(high))?))
}
