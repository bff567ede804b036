//! Arguments other than polynomials, from text.

use montes_algebra::{
    BigInt, BigRational, Budget, CoefficientOrder, Error, Input, Prime, Result, parse_integer,
    parse_rational,
};
use montes_tower::NamedField;
pub use montes_tower::may_be_over_a_base;
use std::time::Duration;

/// Whether a text is written as several primes, though a range may hold only one.
pub fn is_prime_list(text: &str) -> bool {
    text.contains(',') || text.contains("..")
}

pub fn parse_prime(text: &str) -> Result<Prime> {
    if is_prime_list(text) {
        return Err(Error::input(format!(
            "expected one prime here, found {text}"
        )));
    }
    Prime::new(parse_integer(text)?)
}

/// The items of a list such as `1, 3..9`.
pub(crate) fn list_items(text: &str) -> Result<Vec<&str>> {
    let items: Vec<&str> = text.split(',').map(str::trim).collect();
    let is_group_of_digits =
        |item: &&str| item.len() > 1 && item.starts_with('0') && !item.starts_with("0.");
    if items[1..].iter().any(is_group_of_digits) {
        return Err(Error::input(format!(
            "in {text} a comma may be a list or part of a number; write numbers without commas"
        )));
    }
    Ok(items)
}

/// The two sides of a text such as `10-20` or `1-10^3`, if it may be meant as a range. `2^61-1` is not.
fn ends_of_dashed_range(text: &str) -> Option<(&str, &str)> {
    let is_dash = |c: char| "-−–—‐‑‒".contains(c);
    let is_numeral = |side: &str| {
        side.trim_start_matches(is_dash)
            .bytes()
            .all(|byte| byte.is_ascii_digit())
    };
    text.match_indices(is_dash).find_map(|(at, dash)| {
        let (low, high) = (text[..at].trim(), text[at + dash.len()..].trim());
        let rises = parse_integer(low).ok()? < parse_integer(high).ok()?;
        (rises || is_numeral(low) && is_numeral(high)).then_some((low, high))
    })
}

/// An integer, in a place where a range could stand too.
pub(crate) fn parse_value(text: &str) -> Result<BigInt> {
    if let Some((low, high)) = ends_of_dashed_range(text) {
        return Err(Error::input(format!(
            "{text} may be a range or a difference; write the range as {low}..{high}, and the difference in brackets"
        )));
    }
    let is_other_notation =
        text.starts_with("+-") || text.contains(|c: char| c.is_alphabetic() || ":…±[]".contains(c));
    if is_other_notation || text.matches('(').count() != text.matches(')').count() {
        return Err(Error::input(format!(
            "expected an integer, a range such as 2..50 or a list such as 2,3,5, found {text}"
        )));
    }
    parse_integer(text)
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

/// Why a text does not read as a polynomial. One that takes long to expand is taken to be one.
pub fn why_no_polynomial(text: &str) -> Option<Error> {
    // Coefficients of finite precision can be read only at their prime.
    if text.contains("O(") {
        return None;
    }
    let budget = Budget::unlimited().with_time_limit(Duration::ZERO);
    let order = Some(CoefficientOrder::Ascending);
    // A lone i is more likely the title of a column than the number.
    let error = if text.trim().eq_ignore_ascii_case("i") {
        Input::read(text, order, None, &budget).err()?
    } else {
        NamedField::read(text, order, None, &budget).err()?
    };
    (error != Error::TimedOut).then_some(error)
}

pub fn is_polynomial(text: &str) -> bool {
    why_no_polynomial(text).is_none()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_difference_that_is_no_range_is_read() {
        for (text, value) in [
            ("-10", -10),
            ("2^5-1", 31),
            ("(10-20)", -10),
            ("3*2^-1*4", 6),
        ] {
            assert_eq!(parse_value(text), Ok(value.into()), "{text}");
        }
    }

    #[test]
    fn a_tolerance_may_be_a_decimal() {
        for text in ["0.001", "1e-3", "0.1E-2", "1/10^3"] {
            assert_eq!(parse_tolerance(text), parse_rational("1/1000"), "{text}");
        }
    }

    #[test]
    fn titles_are_told_from_polynomials() {
        assert!(
            ["x^2+1", "[1, 0, 1]", "Phi_5", "x^2 + O(2^5)"]
                .into_iter()
                .all(is_polynomial)
        );
        assert!(
            !["Fields", "K", "n = 3", "7", "x^2 +"]
                .into_iter()
                .any(is_polynomial)
        );
    }
}
