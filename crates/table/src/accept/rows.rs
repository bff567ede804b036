//! The walk over rows as they are printed: each member must meet the condition of exactly one, and that
//! row's answer must hold for it.

use super::over_primes;
use super::refute::objection;
use crate::cell::{Cell, Fate, Ground, Step, Stop, Walk};
use crate::family::Family;
use crate::member::{Example, Specimen};
use crate::row::TableRow;
use crate::scope::Scope;
use crate::theorem::{KnownOrder, Prover};
use itertools::Itertools;
use montes_algebra::{Budget, Prime, Result};
use montes_condition::Condition;

const MOST_CELLS: usize = 600_000;
/// Past this depth, a cell that seems at fault and has no member is not split in the hope that it is empty.
const DEPTH_OF_HOPE: usize = 60;
/// A false row may call for split after split, so a member is tried at each depth that is a multiple of this.
const DEPTH_BETWEEN_TRIALS: usize = 12;
const ATTEMPTS_AT_A_FAULT: u64 = 24;
const ATTEMPTS_AT_A_DOUBT: u64 = 3;

/// The numbers are places of rows.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Fault {
    /// No row holds.
    Gap,
    Overlap(usize, usize),
    /// A row's answer is false, for this reason.
    False(usize, String),
    /// Nothing was shown either way, of a row's answer or else of the partition.
    Unproved(Option<usize>, String),
}

/// A fault, with a member that shows it unless it is only unproved.
#[derive(Clone, Debug)]
pub struct Finding {
    pub fault: Fault,
    pub example: Option<Example>,
}

impl Finding {
    fn unproved(row: Option<usize>, stop: &Stop) -> Self {
        let fault = Fault::Unproved(row, stop.reason());
        Self {
            fault,
            example: None,
        }
    }

    pub fn is_refutation(&self) -> bool {
        self.example.is_some()
    }

    pub fn describe(&self, family: &Family, rows: &[TableRow]) -> String {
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
        let Some(example) = &self.example else {
            return what;
        };
        let values = family.parameters().iter().zip(&example.parameters);
        let values = values
            .map(|(name, value)| format!(", {name} = {value}"))
            .join("");
        format!("at p = {}{values}: {what}", example.p)
    }
}

/// What a cell hands down to its parts.
#[derive(Clone)]
struct Notes {
    undecided: Vec<usize>,
    holding: Vec<usize>,
    order: KnownOrder,
}

/// Looks for the faults of some rows, among the members that meet `given`.
pub struct RowChecker<'a> {
    pub prover: &'a Prover<'a>,
    pub rows: &'a [TableRow],
    pub given: &'a Condition,
    /// Whether to go on after the first fault.
    pub find_all: bool,
}

impl RowChecker<'_> {
    /// The faults at `only` that prime or at all, the refutations first. If there are none, the rows are proved.
    pub fn faults(&self, only: Option<&Prime>, budget: &Budget) -> Result<Vec<Finding>> {
        let outcomes = over_primes(self.prover.space, only, budget, &mut |ground| {
            self.faults_on(ground)
        })?;
        let findings = outcomes.into_iter().flat_map(|(_, findings)| findings);
        Ok(findings
            .sorted_by_key(|finding| !finding.is_refutation())
            .collect())
    }

    /// The faults at some primes, each with the smallest example seen.
    pub fn faults_on(&self, ground: &Ground) -> Result<Vec<Finding>> {
        let walk = Walk {
            ask: &|cell, notes| self.examine(cell, notes),
            choose: &|cell, doubt| self.prover.adviser.split(cell, doubt),
            fate: &|outcome| match outcome {
                Ok(None) => Fate::Forget,
                _ if self.find_all => Fate::Keep,
                _ => Fate::Last,
            },
            most_cells: MOST_CELLS,
        };
        let notes = Notes {
            undecided: (0..self.rows.len()).collect(),
            holding: Vec::new(),
            order: KnownOrder::default(),
        };
        let mut findings = Vec::new();
        for leaf in walk.leaves(Cell::whole(ground), notes)? {
            findings.extend(
                leaf.outcome
                    .unwrap_or_else(|stop| Some(Finding::unproved(None, &stop))),
            );
        }
        findings.sort_by_cached_key(|finding| {
            (
                !finding.is_refutation(),
                finding.example.as_ref().map(Example::size),
            )
        });
        let kind = |finding: &Finding| match finding.fault {
            Fault::False(row, _) => Fault::False(row, String::new()),
            ref other => other.clone(),
        };
        Ok(findings.into_iter().unique_by(kind).collect())
    }

    /// The one row that holds on a cell. `None` is for a cell on which none does, or several.
    fn row_of(&self, scope: &Scope, notes: &mut Notes) -> Step<Option<usize>> {
        let mut doubt: Option<Stop> = None;
        for row in std::mem::take(&mut notes.undecided) {
            match scope.holds(&self.rows[row].condition) {
                Ok(true) => notes.holding.push(row),
                Ok(false) => {}
                Err(stop) => {
                    notes.undecided.push(row);
                    doubt = Some(doubt.map_or(stop.clone(), |earlier| earlier.or(stop)));
                }
            }
        }
        match (&notes.holding[..], doubt) {
            ([_, _, ..], _) | ([], None) => Ok(None),
            (_, Some(stop)) => Err(stop),
            (&[row], None) => Ok(Some(row)),
        }
    }

    /// A cell may have no member, so only a member can refute.
    fn examine(&self, cell: &Cell, notes: &mut Notes) -> Step<Option<Finding>> {
        let scope = Scope::new(cell);
        if !scope.holds(self.given)? {
            return Ok(None);
        }
        let (row, stop) = match self.row_of(&scope, notes) {
            Ok(Some(row)) => {
                match self
                    .prover
                    .answer(cell, &self.rows[row].answer, &mut notes.order)
                {
                    Ok(()) => return Ok(None),
                    Err(stop) => (Some(row), stop),
                }
            }
            Ok(None) => (
                None,
                Stop::Wrong("a cell with no known member is not covered once"),
            ),
            Err(stop) => (None, stop),
        };
        let attempts = match stop {
            Stop::Failed(_) => return Err(stop),
            Stop::Doubt(_) => {
                u64::from((cell.depth() + 1).is_multiple_of(DEPTH_BETWEEN_TRIALS) && row.is_some())
            }
            Stop::Wrong(_) => ATTEMPTS_AT_A_FAULT,
            _ => ATTEMPTS_AT_A_DOUBT,
        };
        for example in self
            .prover
            .adviser
            .members(cell, attempts)
            .into_iter()
            .sorted_by_key(Example::size)
        {
            cell.budget().check()?;
            if let Some(fault) = self.fault_at(&example, cell.budget()) {
                let example = Some(example);
                return Ok(Some(Finding { fault, example }));
            }
        }
        match stop {
            Stop::Doubt(_) => Err(stop),
            Stop::Wrong(_) if cell.prime().is_some() && cell.depth() < DEPTH_OF_HOPE => {
                Err(cell.any_doubt())
            }
            _ => Ok(Some(Finding::unproved(row, &stop))),
        }
    }

    /// The fault of the rows at one member, by the plain evaluator.
    pub fn fault_at(&self, example: &Example, budget: &Budget) -> Option<Fault> {
        let member = Specimen::new(
            self.prover.space.family(),
            example,
            self.prover.engine,
            budget,
        );
        if !member.is_member() || self.given.at(&member) != Some(true) {
            return None;
        }
        let truths = self
            .rows
            .iter()
            .map(|row| row.condition.at(&member))
            .collect_vec();
        let holding = truths
            .iter()
            .positions(|truth| *truth == Some(true))
            .collect_vec();
        match holding[..] {
            [] => truths.iter().all(Option::is_some).then_some(Fault::Gap),
            [row] => {
                let why = objection(self.prover, member, &self.rows[row].answer, budget)?;
                Some(Fault::False(row, why.into()))
            }
            [first, second, ..] => Some(Fault::Overlap(first, second)),
        }
    }
}
