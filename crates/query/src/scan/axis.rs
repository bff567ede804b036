//! The values of one parameter of a scan.

use itertools::Itertools;
use montes_algebra::{BigInt, Error, Result, parse_integer};
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};
use std::fmt;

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
    fn read(name: &str, text: &str) -> Result<Self> {
        let (range, step) = [":", "step", "by"]
            .iter()
            .find_map(|mark| text.split_once(mark))
            .filter(|(range, _)| range.contains(".."))
            .unwrap_or((text, "1"));
        let (low, high) = range.split_once("..").unwrap_or((range, range));
        let (first, last, step) = (
            parse_integer(low)?,
            parse_integer(high.strip_prefix('=').unwrap_or(high))?,
            parse_integer(step)?,
        );
        if step.is_zero() {
            return Err(Error::input(format!("the step of {name} is 0")));
        }
        match (last - &first).div_floor(&step) {
            steps if steps.is_negative() => {
                let side = if step.is_positive() { "above" } else { "below" };
                Err(Error::input(format!(
                    "the range of {name} is empty: its first end is {side} its last"
                )))
            }
            steps => Ok(Self {
                first,
                step,
                count: (steps + 1u8).to_u64().ok_or_else(too_many)?,
            }),
        }
    }
}

impl Axis {
    /// Reads `a=` and then values, ranges `LO..HI` and ranges with a step `LO..HI:STEP`, between commas.
    pub fn read(text: &str) -> Result<Self> {
        let named = text
            .split_once('=')
            .filter(|(name, _)| name.trim().starts_with(char::is_alphabetic));
        let (name, values) = named.ok_or_else(|| {
            Error::input(format!("expected a range such as a=-10..10, found {text}"))
        })?;
        let (name, items) = (name.trim(), values.split(',').map(str::trim).collect_vec());
        if items[1..]
            .iter()
            .any(|item| item.len() > 1 && item.starts_with('0') && !item.starts_with("0."))
        {
            return Err(Error::input(format!(
                "in {text} a comma may be a list or part of a number; write numbers without commas"
            )));
        } else if matches!(items[..], [first, second] if !first.contains("..") && second.contains("..") && !second.contains(':'))
        {
            return Err(Error::input(format!(
                "{text} may mean a step or a list; write a step as {name}=1..9:2, and a list as {name}=1,3..9:1"
            )));
        }
        let runs: Vec<Run> = items
            .iter()
            .map(|item| Run::read(name, item))
            .try_collect()?;
        let count = runs
            .iter()
            .try_fold(0u64, |sum, run| sum.checked_add(run.count))
            .ok_or_else(too_many)?;
        Ok(Self {
            name: name.into(),
            runs,
            count,
        })
    }

    /// The value at a place below `count`.
    #[inline]
    pub fn value(&self, mut place: u64) -> BigInt {
        let is_here = |run: &&Run| place < run.count || (place -= run.count, false).1;
        let run = self
            .runs
            .iter()
            .find(is_here)
            .expect("the place is below the count");
        match run.first.to_i64().zip(run.step.to_i32()) {
            Some((first, step)) => {
                (i128::from(first) + i128::from(step) * i128::from(place)).into()
            }
            None => &run.first + &run.step * place,
        }
    }
}

/// Checkpoints and Dask folders hold this text.
impl fmt::Display for Axis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let run = |Run { first, step, count }: &Run| {
            format!(
                "{first}..{}{}",
                first + step * (count - 1),
                if step.is_one() {
                    String::new()
                } else {
                    format!(":{step}")
                }
            )
        };
        write!(f, "{}={}", self.name, self.runs.iter().map(run).join(","))
    }
}
