//! The values of one parameter of a scan.

use crate::arguments::{list_items, parse_value};
use itertools::Itertools;
use montes_algebra::{BigInt, Error, Result, parse_integer};
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};
use std::fmt;

/// What may stand between a range and its step.
const STEP_MARKS: [&str; 3] = [":", "step", "by"];

/// An arithmetic progression.
#[derive(Clone, Debug)]
struct Run {
    first: BigInt,
    step: BigInt,
    count: u64,
}

#[derive(Clone, Debug)]
pub struct Axis {
    pub name: String,
    runs: Vec<Run>,
    pub count: u64,
}

pub fn too_many() -> Error {
    Error::input("the scan is past the limit of 2^64 members")
}

impl Run {
    /// Reads a value, `LO..HI` or `LO..HI:STEP`, for the parameter `name`.
    fn read(name: &str, text: &str) -> Result<Self> {
        let Some((low, rest)) = text.split_once("..") else {
            return Ok(Self {
                first: parse_value(text)?,
                step: BigInt::one(),
                count: 1,
            });
        };
        let with_step = STEP_MARKS.iter().find_map(|mark| rest.split_once(mark));
        let (high, step) = with_step.unwrap_or((rest, "1"));
        if high.starts_with('.') || high.contains("..") {
            return Err(Error::input(format!(
                "{text} is no range; write {name}=1..9, or {name}=1..9:2 with a step"
            )));
        }
        let first = parse_integer(low)?;
        // Rust writes a range with both ends as 1..=9.
        let last = parse_integer(high.strip_prefix('=').unwrap_or(high))?;
        let step = parse_integer(step)?;
        if step.is_zero() {
            return Err(Error::input(format!("the step of {name} is 0")));
        }
        let steps = (last - &first).div_floor(&step);
        if steps.is_negative() {
            let side = if step.is_positive() { "above" } else { "below" };
            return Err(Error::input(format!(
                "the range of {name} is empty: its first end is {side} its last"
            )));
        }
        let count = (steps + 1u8).to_u64().ok_or_else(too_many)?;
        Ok(Self { first, step, count })
    }

    #[inline]
    fn value(&self, place: u64) -> BigInt {
        // With these sizes the value fits in 128 bits.
        if let (Some(first), Some(step)) = (self.first.to_i64(), self.step.to_i32()) {
            return (i128::from(first) + i128::from(step) * i128::from(place)).into();
        }
        &self.first + &self.step * place
    }
}

/// Whether a list is like `1,3..9`, which in Haskell has the step 2.
fn may_mean_a_step(items: &[&str]) -> bool {
    let [first, second] = items else {
        return false;
    };
    !first.contains("..") && second.contains("..") && !second.contains(':')
}

impl Axis {
    /// Reads `a=` and then values, ranges `LO..HI` and ranges with a step `LO..HI:STEP`, between commas.
    pub fn read(text: &str) -> Result<Self> {
        let (name, values) = text.split_once('=').unwrap_or_default();
        let name = name.trim();
        if !name.starts_with(char::is_alphabetic) {
            return Err(Error::input(format!(
                "expected a range such as a=-10..10, found {text}"
            )));
        }
        let items = list_items(values)?;
        if may_mean_a_step(&items) {
            return Err(Error::input(format!(
                "{text} may mean a step or a list; write a step as {name}=1..9:2, and a list as {name}=1,3..9:1"
            )));
        }
        let mut axis = Self {
            name: name.into(),
            runs: Vec::new(),
            count: 0,
        };
        for item in items {
            let run = Run::read(name, item)?;
            axis.count = axis.count.checked_add(run.count).ok_or_else(too_many)?;
            axis.runs.push(run);
        }
        Ok(axis)
    }

    /// The value at a place below `count`.
    #[inline]
    pub fn value(&self, mut place: u64) -> BigInt {
        for run in &self.runs {
            if place < run.count {
                return run.value(place);
            }
            place -= run.count;
        }
        unreachable!("the place is below the count")
    }
}

impl fmt::Display for Run {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}..{}", self.first, self.value(self.count - 1))?;
        if !self.step.is_one() {
            write!(f, ":{}", self.step)?;
        }
        Ok(())
    }
}

/// Checkpoints and Dask folders hold this text.
impl fmt::Display for Axis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}={}", self.name, self.runs.iter().join(","))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_and_the_stored_description() {
        for (text, values, description) in [
            ("a=-1..1", "-1 0 1", "a=-1..1"),
            ("a = 1..=2", "1 2", "a=1..2"),
            ("a=9..2:-3", "9 6 3", "a=9..3:-3"),
            ("a=1..6 step 2", "1 3 5", "a=1..5:2"),
            ("a=5..6,-2,10^2-1", "5 6 -2 99", "a=5..6,-2..-2,99..99"),
            (
                "a=2^64-1..2^64",
                "18446744073709551615 18446744073709551616",
                "a=18446744073709551615..18446744073709551616",
            ),
        ] {
            let axis = Axis::read(text).unwrap();
            assert_eq!((0..axis.count).map(|i| axis.value(i)).join(" "), values);
            assert_eq!(axis.to_string(), description);
        }
    }

    #[test]
    fn a_range_in_another_notation_is_refused_with_ours() {
        for values in [
            "10-20",
            "20-10",
            "-10-10",
            "-20--10",
            "10–20",
            "1-10^3",
            "1,5-9",
            "1:10",
            "1 to 10",
            "+-5",
            "±5",
            "[1,10]",
            "range(1,10)",
            "1...9",
            "1..9..2",
            "1,3..9",
            "1…9",
        ] {
            let message = Axis::read(&format!("a={values}")).unwrap_err().to_string();
            assert!(message.contains(".."), "{values}: {message}");
        }
    }

    #[test]
    fn other_refusals() {
        for (text, cause) in [
            ("1..9", "such as"),
            ("a=2..1", "empty"),
            ("a=1..9:0", "step"),
            ("a=1..1,000", "comma"),
            ("a=0..2^64", "limit"),
        ] {
            assert!(
                Axis::read(text).unwrap_err().to_string().contains(cause),
                "{text}"
            );
        }
    }
}
