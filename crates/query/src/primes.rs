//! One prime, or several such as `2,3,5` and `2..50`, and asking at each of them.

use crate::arguments::{list_items, parse_value};
use montes_algebra::{BigInt, Budget, Error, Prime, Result, limits, parse_integer};
use montes_integer::{decimal_digits, test_prime};
use num_traits::ToPrimitive;

/// The most numbers in a range. All its primes are found before the first is used, in a few seconds.
const WIDEST_RANGE: u64 = 10_000_000;

/// Reads primes and ranges `LO..HI` between commas. A range gives the primes in it, with both ends.
pub fn parse_primes(text: &str, budget: &Budget) -> Result<Vec<Prime>> {
    let text = text.trim();
    let inside = text
        .strip_prefix(['[', '{'])
        .and_then(|rest| rest.strip_suffix([']', '}']));
    let mut primes = Vec::new();
    for item in list_items(inside.unwrap_or(text))? {
        match item.split_once("..") {
            Some((low, high)) => primes.extend(primes_between(
                &parse_integer(low)?,
                &parse_integer(high)?,
                budget,
            )?),
            None => primes.push(Prime::new(parse_value(item)?)?),
        }
    }
    if primes.is_empty() {
        return Err(Error::input(format!("there is no prime in {text}")));
    }
    Ok(primes)
}

fn primes_between(low: &BigInt, high: &BigInt, budget: &Budget) -> Result<Vec<Prime>> {
    let low = low.max(&BigInt::ZERO).clone();
    if *high < low {
        return Ok(Vec::new());
    }
    if decimal_digits(high.magnitude()) > limits::PRIME_DIGITS {
        return Err(Error::input(format!(
            "the primes are past the limit of {} digits",
            limits::PRIME_DIGITS
        )));
    }
    let Some(width) = (high - &low)
        .to_u64()
        .filter(|&width| width <= WIDEST_RANGE)
    else {
        return Err(Error::input(format!(
            "the range of primes is past the limit of {WIDEST_RANGE} numbers"
        )));
    };
    // A sieve is the quicker if the range is not a small part of all that it must cover.
    if let Some(high) = high.to_u64().filter(|&high| high / 8 <= width) {
        let is_below = |p: &Prime| p.value() < low.magnitude();
        return Ok(montes_integer::primes(high).skip_while(is_below).collect());
    }
    let mut primes = Vec::new();
    for offset in 0..=width {
        budget.check()?;
        primes.extend(test_prime(&(low.magnitude() + offset), budget)?);
    }
    Ok(primes)
}

/// The outcome of `ask` at each prime, worked out as it is wanted.
///
/// Input that is refused in the same words at the first two primes is at fault itself, and not one of them.
/// That gives one error for all.
pub fn at_each_prime<'a, T: 'a>(
    primes: &'a [Prime],
    ask: impl Fn(&Prime) -> Result<T> + 'a,
) -> Result<impl Iterator<Item = (&'a Prime, Result<T>)>> {
    let mut known: Vec<Result<T>> = primes.iter().take(1).map(&ask).collect();
    if let [Err(error @ (Error::Syntax { .. } | Error::Input(_)))] = &known[..] {
        let second = primes.get(1).map(&ask);
        if second
            .as_ref()
            .is_none_or(|second| second.as_ref().err() == Some(error))
        {
            return Err(error.clone());
        }
        known.extend(second);
    }
    let later = primes[known.len()..].iter().map(ask);
    Ok(primes.iter().zip(known.into_iter().chain(later)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::parse_prime;
    use itertools::Itertools;

    fn read(text: &str) -> Result<Vec<Prime>> {
        parse_primes(text, &Budget::unlimited())
    }

    #[test]
    fn lists_and_ranges() {
        for (text, primes) in [
            ("7", "7"),
            ("5, 2,2^5-1", "5 2 31"),
            ("[2,3]", "2 3"),
            ("2..13", "2 3 5 7 11 13"),
            ("-5..4,24..28,90..100", "2 3 97"),
            ("2^64..2^64+20", "18446744073709551629"),
        ] {
            assert_eq!(read(text).unwrap().iter().join(" "), primes);
        }
    }

    #[test]
    fn a_range_holds_the_numbers_that_pass_the_test() {
        for low in (0..300).step_by(7) {
            for high in (low..low + 200).step_by(3) {
                let tested: Vec<_> = (low..=high).filter_map(|n| Prime::new(n).ok()).collect();
                let found = primes_between(&low.into(), &high.into(), &Budget::unlimited());
                assert_eq!(found.unwrap(), tested, "{low}..{high}");
            }
        }
    }

    #[test]
    fn refusals() {
        for (text, cause) in [
            ("2,9", "9 is not a prime"),
            ("24..28", "no prime"),
            ("50..2", "no prime"),
            ("2-50", "2..50"),
            ("7-2", ".."),
            ("2,003", "comma"),
            ("2..10^9", "limit"),
            ("10^6000..10^6000+5", "limit"),
        ] {
            let message = read(text).unwrap_err().to_string();
            assert!(message.contains(cause), "{text}: {message}");
        }
        assert!(
            parse_prime("2,3")
                .unwrap_err()
                .to_string()
                .contains("one prime")
        );
    }

    #[test]
    fn a_fault_of_the_input_is_reported_once_and_one_of_a_prime_costs_no_other() {
        let primes = read("2,3,5").unwrap();
        assert!(at_each_prime(&primes, |_| Err::<(), _>(Error::input("bad"))).is_err());
        let odd_only = |p: &Prime| {
            if *p == primes[0] {
                Err(Error::input("even"))
            } else {
                Ok(p.to_string())
            }
        };
        let outcomes = at_each_prime(&primes, odd_only).unwrap();
        let shown = outcomes
            .map(|(p, outcome)| format!("{p}:{}", outcome.unwrap_or_default()))
            .join(" ");
        assert_eq!(shown, "2: 3:3 5:5");
    }
}
