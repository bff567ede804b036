//! One claim for each value of some names, such as a degree.

use super::check::ClaimText;
use crate::answer::{Answer, Body};
use crate::scan::Axis;
use itertools::Itertools;
use montes_algebra::{BigInt, Budget, Error, Result, Template};
use montes_condition::Condition;
use montes_table::{Decision, Family};

const MOST_VALUES: u64 = 100_000;

pub struct RangedClaim {
    text: ClaimText,
    template: Template,
    axes: Vec<Axis>,
    pub count: u64,
}

/// What became of the claim for one value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Standing {
    Proved,
    /// Proved, as no member meets the hypothesis.
    Vacuous,
    /// Proved, but no member was found that meets the hypothesis.
    Unwitnessed,
    False,
    Unknown,
    /// It ended in an error.
    Failed,
}

/// The verdicts on a claim for all the values of its ranges.
pub struct Summary {
    pub text: ClaimText,
    pub names: Vec<String>,
    pub standings: Vec<(Vec<BigInt>, Standing)>,
    /// Each part of the hypothesis that some proof left out, with the number of those proofs.
    pub unused: Vec<(Condition, usize)>,
}

impl RangedClaim {
    /// `ranges` are written as for a scan.
    pub fn new(text: &ClaimText, ranges: &[String]) -> Result<Self> {
        let axes: Vec<Axis> = ranges.iter().map(|range| Axis::read(range)).try_collect()?;
        let names = axes.iter().map(|axis| axis.name.as_str()).collect_vec();
        if let Some(name) = names.iter().duplicates().next() {
            return Err(Error::input(format!("the parameter {name} is given twice")));
        }
        for name in &names {
            require_fit_name(name, text)?;
        }
        let count = axes
            .iter()
            .fold(1u64, |count, axis| count.saturating_mul(axis.count));
        if count > MOST_VALUES {
            return Err(Error::input(format!(
                "the ranges are past the limit of {MOST_VALUES} values"
            )));
        }
        let claim = Self {
            text: text.clone(),
            template: Template::binding_all(&text.family, &names)?,
            axes,
            count,
        };
        // A slip in a condition is reported once, and not for each value.
        if let Ok(family) = claim.family(0) {
            text.statement(&family, &claim.named_values(0))?;
        }
        Ok(claim)
    }

    pub fn names(&self) -> Vec<String> {
        self.axes.iter().map(|axis| axis.name.clone()).collect()
    }

    /// The values at a place below `count`. The last name varies fastest.
    pub fn values(&self, mut place: u64) -> Vec<BigInt> {
        let mut values = Vec::new();
        for axis in self.axes.iter().rev() {
            values.insert(0, axis.value(place % axis.count));
            place /= axis.count;
        }
        values
    }

    fn named_values(&self, place: u64) -> Vec<(String, BigInt)> {
        self.names().into_iter().zip(self.values(place)).collect()
    }

    fn family(&self, place: u64) -> Result<Family> {
        Family::parse(&self.template.filled(&self.values(place)))
    }

    pub fn check(&self, place: u64, budget: &Budget) -> Result<Answer<'static>> {
        self.text
            .check_at(self.family(place)?, self.named_values(place), budget)
    }

    /// A summary with no verdict in it yet.
    pub fn summary(&self) -> Summary {
        Summary {
            text: self.text.clone(),
            names: self.names(),
            standings: Vec::new(),
            unused: Vec::new(),
        }
    }
}

fn require_fit_name(name: &str, text: &ClaimText) -> Result<()> {
    let is_written = [&text.family, &text.hypothesis, &text.conclusion]
        .iter()
        .any(|part| part.contains(name));
    let fault = match name {
        "p" => "in conditions p is the prime; write another letter, such as q",
        "x" => "it is the variable",
        _ if !is_written => "it is in neither the family nor the claim",
        _ => return Ok(()),
    };
    Err(Error::input(format!("{name} cannot have a range: {fault}")))
}

impl Summary {
    /// Takes note of the answer for some values.
    pub fn add(&mut self, values: Vec<BigInt>, answer: Option<&Answer>) -> Standing {
        let decision = match answer.map(|answer| &answer.body) {
            Some(Body::Verdict(found)) => Some(&found.decision),
            _ => None,
        };
        let standing = match decision {
            Some(Decision::Proved(proof)) => {
                proof.unused.iter().for_each(|part| self.count_unused(part));
                match proof.vacuous {
                    Some(false) => Standing::Proved,
                    Some(true) => Standing::Vacuous,
                    None => Standing::Unwitnessed,
                }
            }
            Some(Decision::False(_) | Decision::Refuted(_)) => Standing::False,
            Some(Decision::Unknown { .. }) => Standing::Unknown,
            None => Standing::Failed,
        };
        self.standings.push((values, standing));
        standing
    }

    fn count_unused(&mut self, part: &Condition) {
        match self.unused.iter_mut().find(|(known, _)| known == part) {
            Some((_, count)) => *count += 1,
            None => self.unused.push((part.clone(), 1)),
        }
    }
}

impl Standing {
    pub fn is_proved(self) -> bool {
        matches!(self, Self::Proved | Self::Vacuous | Self::Unwitnessed)
    }
}
