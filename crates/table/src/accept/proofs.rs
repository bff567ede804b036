//! The acceptance of the arguments for the rows of a table.

use super::over_primes;
use super::table::ProvedTable;
use crate::argument::{Argument, CaseDraft, Method, Observation, ProvedCase, Setting};
use crate::cell::{Cell, Fate, Ground, Step, Stop, Walk};
use crate::row::{RowAnswer, TableRow};
use crate::space::Space;
use crate::theorem::Prover;
use itertools::Itertools;
use montes_algebra::{Budget, Error, Prime, Result};
use montes_condition::{Condition, Relation, Term};
use num_traits::{One, Signed};
use rayon::prelude::*;

/// An argument that needs more cells is not one that a person would follow.
const MOST_CELLS: usize = 20_000;
/// Past this depth, a cell is not split in the hope that it is empty.
const DEPTH_OF_HOPE: usize = 60;
const ATTEMPTS_AT_A_MEMBER: u64 = 8;

/// A table with an argument for each row that has an answer. Each member of such a row lies in exactly one
/// of its cases, and all that the case says holds for it.
#[derive(Clone, Debug)]
pub struct ProvedArguments {
    table: ProvedTable,
    discriminant: Term,
    cases: Vec<Vec<ProvedCase>>,
}

impl TableRow {
    /// The one prime that its condition names.
    pub fn prime(&self) -> Option<Prime> {
        self.condition
            .conjuncts()
            .iter()
            .find_map(|part| match part {
                Condition::Compare(Term::Prime, Relation::Equal, Term::Integer(p)) => {
                    Prime::new(p.to_biguint()?).ok()
                }
                _ => None,
            })
    }

    /// Whether it has an answer of its own, for which an argument can be given.
    pub fn needs_argument(&self) -> bool {
        !matches!(self.answer, RowAnswer::Open(_) | RowAnswer::Rescaled(_))
    }
}

/// The cases of one row.
struct CaseChecker<'a> {
    prover: &'a Prover<'a>,
    setting: &'a Setting<'a>,
    /// The standing assumption, and the condition of the row.
    members: Condition,
    drafts: &'a [CaseDraft],
    arguments: Vec<Argument<'a>>,
}

impl CaseChecker<'_> {
    /// The place of the case that holds, and what is seen of it. A cell outside the row has none.
    fn examine(&self, cell: &Cell) -> Step<Option<(usize, Observation)>> {
        let scope = self.setting.scope(cell, &[]);
        if !scope.holds(&self.members)? {
            return Ok(None);
        }
        // The splits that the discriminant needs come first, as they give the formulas their meaning.
        if !matches!(self.setting.answer, RowAnswer::Maximal(_)) {
            cell.valuations_of_atoms()?;
        }
        let truths: Vec<bool> = self
            .drafts
            .iter()
            .map(|case| scope.holds(&case.condition))
            .try_collect()?;
        let Ok(place) = truths.iter().positions(|&holds| holds).exactly_one() else {
            return Err(Stop::Wrong("the cases do not divide the row between them"));
        };
        Ok(Some((place, self.arguments[place].on(cell)?)))
    }

    /// A step that fails on a cell with no member is no fault, and more digits may show that it has none.
    fn may_be_empty(&self, cell: &Cell) -> bool {
        cell.prime().is_some()
            && cell.depth() < DEPTH_OF_HOPE
            && self
                .prover
                .adviser
                .members(cell, ATTEMPTS_AT_A_MEMBER)
                .is_empty()
    }

    fn observations(&self, ground: &Ground) -> Result<Step<Vec<(usize, Observation)>>> {
        let walk = Walk {
            ask: &|cell, ()| match self.examine(cell) {
                Err(Stop::Wrong(_)) if self.may_be_empty(cell) => Err(cell.any_doubt()),
                outcome => outcome,
            },
            choose: &|cell, doubt| self.prover.adviser.split(cell, doubt),
            fate: &|outcome| match outcome {
                Ok(None) => Fate::Forget,
                Ok(Some(_)) => Fate::Keep,
                Err(_) => Fate::Last,
            },
            most_cells: MOST_CELLS,
        };
        let leaves = walk.leaves(Cell::whole(ground), ())?;
        Ok(leaves
            .into_iter()
            .filter_map(|leaf| leaf.outcome.transpose())
            .collect())
    }
}

fn prove_cases(
    table: &ProvedTable,
    row: &TableRow,
    drafts: &[CaseDraft],
    prover: &Prover,
    budget: &Budget,
) -> Step<Vec<ProvedCase>> {
    if !row.needs_argument() && drafts.is_empty() {
        return Ok(Vec::new());
    }
    if !row.needs_argument() {
        return Err(Stop::Wrong("the row has no answer to prove"));
    }
    if let [
        CaseDraft {
            condition,
            method: Method::Order,
        },
    ] = drafts
        && *condition == Condition::ALWAYS
    {
        return Ok(vec![ProvedCase::by_order(Condition::ALWAYS)]);
    }
    let setting = &Setting::new(prover.space, &row.answer);
    let checker = CaseChecker {
        prover,
        setting,
        members: row.condition.clone().and(table.given().clone()),
        drafts,
        arguments: drafts
            .iter()
            .map(|case| Argument::new(setting, &case.method))
            .try_collect()?,
    };
    let outcomes = over_primes(prover.space, row.prime().as_ref(), budget, &mut |ground| {
        checker.observations(ground)
    })?;
    let mut seen = vec![Vec::new(); drafts.len()];
    for (_, outcome) in outcomes {
        for (place, observation) in outcome? {
            seen[place].push(observation);
        }
    }
    let summary =
        |place: usize| checker.arguments[place].summary(&drafts[place].condition, &seen[place]);
    (0..drafts.len()).map(summary).collect()
}

fn discriminant(space: &Space) -> Term {
    let (constant, atoms) = (space.constant(), space.atoms());
    if let [(only, 1)] = atoms
        && constant.abs().is_one()
    {
        return space.term(&only.scaled(constant));
    }
    let powers = atoms
        .iter()
        .map(|(atom, k)| space.term(atom).pow(i64::from(*k)));
    Term::from(constant.clone()) * Term::product(powers)
}

impl ProvedArguments {
    /// `settle` says what becomes of a row whose cases are not proved.
    fn new(
        table: ProvedTable,
        drafts: &[Vec<CaseDraft>],
        prover: &Prover,
        budget: &Budget,
        settle: fn(&TableRow, Stop) -> Result<Vec<ProvedCase>>,
    ) -> Result<Self> {
        if drafts.len() != table.rows().len() || prover.space.family() != table.family() {
            return Err(Error::check("the proofs are not those of the table"));
        }
        let prove = |(row, drafts): (&TableRow, &Vec<CaseDraft>)| {
            prove_cases(&table, row, drafts, prover, budget).or_else(|stop| settle(row, stop))
        };
        let outcomes: Vec<_> = table.rows().par_iter().zip(drafts).map(prove).collect();
        Ok(Self {
            cases: outcomes.into_iter().try_collect()?,
            discriminant: discriminant(prover.space),
            table,
        })
    }

    /// Proves the cases of each row as they stand. Fails with [`Error::Check`] if some are not proved.
    pub fn prove(
        table: ProvedTable,
        drafts: &[Vec<CaseDraft>],
        prover: &Prover,
        budget: &Budget,
    ) -> Result<Self> {
        Self::new(table, drafts, prover, budget, |row, stop| match stop {
            Stop::Failed(error) => Err(error),
            _ if stop == Stop::OUT_OF_TIME => Err(Error::TimedOut),
            _ => Err(Error::check(format!(
                "the proof of row {} is not confirmed, as {}",
                row.name,
                stop.reason()
            ))),
        })
    }

    /// Proves what it can. Any other row rests on the proof of the table alone.
    pub fn prove_or_refer(
        table: ProvedTable,
        drafts: &[Vec<CaseDraft>],
        prover: &Prover,
        budget: &Budget,
    ) -> Result<Self> {
        Self::new(table, drafts, prover, budget, |row, stop| match stop {
            Stop::Failed(error) if error != Error::TimedOut => Err(error),
            _ => Ok(Vec::from_iter(
                row.needs_argument()
                    .then(|| ProvedCase::by_order(Condition::ALWAYS)),
            )),
        })
    }

    pub fn table(&self) -> &ProvedTable {
        &self.table
    }

    /// D as a formula in the parameters.
    pub fn discriminant(&self) -> &Term {
        &self.discriminant
    }

    /// Each row with its cases. A row that is open or rescaled has none.
    pub fn rows(&self) -> impl Iterator<Item = (&TableRow, &[ProvedCase])> {
        self.table
            .rows()
            .iter()
            .zip(self.cases.iter().map(Vec::as_slice))
    }
}
