//! Arguments other than polynomials, from text.

use montes_algebra::internal::InputWorkings;
use montes_algebra::{
    BigRational, Budget, CoefficientOrder, Error, Input, Prime, Result, parse_integer,
    parse_rational,
};
use std::time::Duration;

pub fn parse_prime(text: &str) -> Result<Prime> {
    Prime::new(parse_integer(text)?)
}

/// A tolerance is no part of an answer, so it may be a decimal such as 0.001 or 1e-4.
pub fn parse_tolerance(text: &str) -> Result<BigRational> {
    if !text.parse::<f64>().is_ok_and(f64::is_finite) {
        return parse_rational(text);
    }
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, decimals) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    parse_rational(&format!(
        "{whole}{decimals} * 10^({exponent} - {})",
        decimals.len()
    ))
}

pub fn parse_order(text: &str) -> Result<CoefficientOrder> {
    match text {
        "ascending" => Ok(CoefficientOrder::Ascending),
        "descending" => Ok(CoefficientOrder::Descending),
        _ => Err(Error::input(
            "coefficients must be \"ascending\" or \"descending\"",
        )),
    }
}

/// `None` is no limit.
pub fn time_limit(seconds: Option<f64>) -> Result<Duration> {
    match seconds.unwrap_or(f64::INFINITY) {
        seconds if seconds >= 0.0 => {
            Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
        }
        _ => Err(Error::input(
            "the time limit must be a number of seconds that is not negative",
        )),
    }
}

/// Whether a text reads as a polynomial, or takes so long to expand that it must be one.
pub fn is_polynomial(text: &str) -> bool {
    let budget = Budget::unlimited().with_time_limit(Duration::ZERO);
    text.contains("O(")
        || matches!(
            Input::read(text, Some(CoefficientOrder::Ascending), None, &budget),
            Ok(_) | Err(Error::TimedOut)
        )
}
