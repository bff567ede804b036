//! The proof of a whole table as it is printed: each member meets the condition of exactly one row,
//! and that row's answer holds for it.

use super::answers::Oracle;
use super::order::Prover;
use crate::cell::{Cell, Example, Primes, Step, Stop, explore};
use crate::language::Scope;
use crate::row::{BasisAnswer, Row};
use crate::space::Space;
use itertools::Itertools;
use montes_algebra::{Prime, Result};
use num_traits::Zero;
use std::collections::BTreeSet;
use std::sync::Arc;

const MOST_CELLS: usize = 2_000_000;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fault {
    /// No row holds.
    Gap,
    Overlap(usize, usize),
    /// A row's answer is false, for this reason.
    False(usize, String),
    /// Nothing was shown either way.
    Unproved(Option<usize>, String),
}

/// A fault, with a member that shows it unless it is only unproved.
#[derive(Clone, Debug)]
pub struct Finding {
    pub fault: Fault,
    pub example: Option<Example>,
}

impl Finding {
    pub fn is_refutation(&self) -> bool {
        !matches!(self.fault, Fault::Unproved(..))
    }

    pub fn describe(&self, family: &crate::Family, rows: &[Row]) -> String {
        let what = match &self.fault {
            Fault::Gap => "no row holds".into(),
            Fault::Overlap(i, j) => {
                format!("rows {} and {} both hold", rows[*i].name, rows[*j].name)
            }
            Fault::False(i, why) => format!("row {} is false, as {why}", rows[*i].name),
            Fault::Unproved(Some(i), why) => {
                format!("row {} is not proved, as {why}", rows[*i].name)
            }
            Fault::Unproved(None, why) => {
                format!("the rows are not shown to be a partition, as {why}")
            }
        };
        let at = |example: &Example| {
            let values = family
                .parameters()
                .iter()
                .zip(&example.parameters)
                .map(|(name, value)| format!(", {name} = {value}"));
            format!("at p = {}{}: ", example.p, values.collect::<String>())
        };
        self.example.as_ref().map(at).unwrap_or_default() + &what
    }
}

#[derive(Clone)]
struct Notes {
    undecided: Vec<usize>,
    holding: Vec<usize>,
    order: Option<Arc<BasisAnswer>>,
}

/// Proves rows about one family.
pub struct Checker<'a> {
    pub space: &'a Space,
    pub rows: &'a [Row],
    pub oracle: &'a dyn Oracle,
    pub prover: &'a Prover<'a>,
    /// Whether to go on after the first refutation.
    pub find_all: bool,
}

impl Checker<'_> {
    fn notes(&self) -> Notes {
        Notes {
            undecided: (0..self.rows.len()).collect(),
            holding: Vec::new(),
            order: None,
        }
    }

    /// The fault of the rows on a cell, if it seems to have one.
    fn suspect(&self, cell: &Cell, notes: &mut Notes) -> Step<Option<Fault>> {
        let (scope, mut stop) = (Scope::new(cell), None::<Stop>);
        notes
            .undecided
            .retain(|&i| match scope.holds(&self.rows[i].condition.expr) {
                Ok(holds) => (notes.holding.extend(holds.then_some(i)), false).1,
                Err(own) => {
                    (
                        stop = Some(stop.take().map_or(own.clone(), |earlier| earlier.or(own))),
                        true,
                    )
                        .1
                }
            });
        notes.holding.sort_unstable();
        match (&notes.holding[..], stop) {
            ([i, j, ..], _) => Ok(Some(Fault::Overlap(*i, *j))),
            (_, Some(stop)) => Err(stop),
            ([], None) => Ok(Some(Fault::Gap)),
            (&[i], None) => {
                match self
                    .prover
                    .answer(cell, &self.rows[i].answer, self.oracle, &mut notes.order)
                {
                    Ok(()) => Ok(None),
                    Err(Stop::Wrong(why)) => Ok(Some(Fault::False(i, why))),
                    Err(Stop::Stuck(why) | Stop::Refused(why)) => {
                        Ok(Some(Fault::Unproved(Some(i), why)))
                    }
                    Err(stop) => Err(stop),
                }
            }
        }
    }

    /// The fault of the rows at one member.
    pub fn fault_at(&self, example: &Example) -> Step<Option<Fault>> {
        self.suspect(
            &Cell::point(
                self.space,
                &Primes::Digits(example.p.clone()),
                &example.parameters,
            ),
            &mut self.notes(),
        )
    }

    /// A cell's box holds more than its members, so only a member can refute.
    fn visit(&self, cell: &Cell, notes: &mut Notes) -> Step<Option<Finding>> {
        let suspected = self.suspect(cell, notes);
        // A false row may call for split after split, so now and then a member is tried on the way.
        let attempts = match &suspected {
            Ok(Some(Fault::Unproved(..))) => 3,
            Ok(Some(_)) => 24,
            Err(Stop::Split(_)) if cell.depth % 8 == 7 && notes.undecided.is_empty() => 1,
            _ => 0,
        };
        let is_covered = |p: &Prime| {
            cell.primes
                .excluded()
                .iter()
                .all(|n| !(n % p.value()).is_zero())
        };
        for example in (attempts > 0)
            .then(|| cell.examples(attempts, is_covered))
            .into_iter()
            .flatten()
            .sorted_by_key(Example::size)
        {
            if let Ok(Some(fault)) = self.fault_at(&example)
                && !matches!(fault, Fault::Unproved(..))
            {
                return Ok(Some(Finding {
                    fault,
                    example: Some(example),
                }));
            }
        }
        let Some(fault) = suspected? else {
            return Ok(None);
        };
        let fault = match fault {
            Fault::Unproved(..) => fault,
            _ if cell.digits().is_some() && cell.depth < 60 => return Err(cell.any_refinement()),
            Fault::False(i, why) => Fault::Unproved(Some(i), format!("it may be that {why}")),
            _ => Fault::Unproved(
                None,
                "a cell that seems to have no member is not covered once".into(),
            ),
        };
        Ok(Some(Finding {
            fault,
            example: None,
        }))
    }

    /// The faults at these primes, each with the smallest example seen. If there are none, the rows are proved there.
    pub fn check(&self, primes: &Primes) -> Result<Vec<Finding>> {
        let is_final = |outcome: &Step<Option<Finding>>| {
            !self.find_all
                && *outcome
                    .as_ref()
                    .map(Option::is_some)
                    .as_ref()
                    .unwrap_or(&true)
        };
        let root = (Cell::whole(self.space, primes), self.notes());
        let leaves = explore(
            root,
            MOST_CELLS,
            &self.prover.budget,
            |cell, notes| self.visit(cell, notes),
            is_final,
        )?;
        let findings = leaves.into_iter().filter_map(|leaf| {
            leaf.outcome.unwrap_or_else(|stop| {
                Some(Finding {
                    fault: Fault::Unproved(None, stop.reason()),
                    example: None,
                })
            })
        });
        let mut findings: Vec<_> = findings.collect();
        findings.sort_by_cached_key(|finding| {
            (
                !finding.is_refutation(),
                finding.example.as_ref().map(Example::size),
            )
        });
        let mut seen = BTreeSet::new();
        findings.retain(|finding| {
            seen.insert(if let Fault::False(i, _) = finding.fault {
                Fault::False(i, String::new())
            } else {
                finding.fault.clone()
            })
        });
        Ok(findings)
    }

    /// The faults at `only` that prime, or else at all.
    pub fn check_all(&self, only: Option<&Prime>) -> Result<Vec<Finding>> {
        let is_conclusive = |findings: &Vec<Finding>| findings.iter().all(Finding::is_refutation);
        let outcomes = super::primes::over_primes(
            only,
            &self.prover.budget,
            |primes| self.check(primes),
            is_conclusive,
        )?;
        Ok(outcomes
            .into_iter()
            .flat_map(|(_, findings)| findings)
            .sorted_by_key(|finding| !finding.is_refutation())
            .collect())
    }
}
