//! The acceptance of a table.

use super::over_primes;
use super::rows::{Fault, Finding, RowChecker};
use crate::cell::{Cell, Ground, Stop};
use crate::family::Family;
use crate::member::{Example, Specimen};
use crate::row::{Column, RowAnswer, TableRow};
use crate::scope::{Scope, is_integer_valued};
use crate::theorem::Prover;
use itertools::Itertools;
use montes_algebra::{Budget, Error, Prime, Result};
use montes_condition::{Condition, Relation, Term};
use montes_integer::primes;

/// Rows that claim to be a table.
#[derive(Clone, Debug)]
pub struct TableDraft {
    pub column: Column,
    /// The one prime that it covers, unless it covers all.
    pub p: Option<Prime>,
    /// It covers the members that meet this.
    pub given: Condition,
    pub rows: Vec<TableRow>,
}

/// Each member that the table covers lies in exactly one row, and has that row's answer. Each example
/// lies in its row.
#[derive(Clone, Debug)]
pub struct ProvedTable {
    family: Family,
    draft: TableDraft,
}

/// The condition that p is none of these primes, which are rising.
pub fn other_primes(special: &[Prime]) -> Condition {
    let first_primes = special.iter().zip(primes(u32::MAX.into()));
    let (initial, scattered) =
        special.split_at(first_primes.take_while(|(p, next)| *p == next).count());
    let above = initial
        .last()
        .map(|p| Term::Prime.compare(Relation::Greater, p.power(1)));
    Condition::all(
        above.into_iter().chain(
            scattered
                .iter()
                .map(|p| Term::Prime.differs_from(p.power(1))),
        ),
    )
}

fn is_prime(p: &Prime) -> Condition {
    Term::Prime.equals(p.power(1))
}

impl TableDraft {
    fn checker<'a>(&'a self, prover: &'a Prover, find_all: bool) -> RowChecker<'a> {
        RowChecker {
            prover,
            rows: &self.rows,
            given: &self.given,
            find_all,
        }
    }

    /// No row may be printed that the walk would not come to, or that answers another question.
    fn require_form(&self) -> Result<()> {
        for row in &self.rows {
            let fits = match row.answer {
                RowAnswer::Basis(_) => self.column == Column::Basis,
                RowAnswer::Splitting(_) => self.column == Column::Splitting,
                RowAnswer::FieldIndex(_) => self.column == Column::FieldIndex,
                RowAnswer::Maximal(_) => self.column == Column::Maximality,
                RowAnswer::Rescaled(_) => {
                    self.column != Column::Maximality && self.given == Condition::ALWAYS
                }
                RowAnswer::Open(_) => true,
            };
            if !fits {
                return Err(Error::check(format!(
                    "row {} does not answer the table's question",
                    row.name
                )));
            }
            if let Some(p) = self
                .p
                .as_ref()
                .filter(|p| !row.condition.conjuncts().contains(&is_prime(p)))
            {
                return Err(Error::check(format!(
                    "the table is for p = {p}, but row {} does not have the condition p=={p}",
                    row.name
                )));
            }
        }
        Ok(())
    }

    /// A rescaled row may lead to parameters in Z_(p). Every rule holds for those, except the one for floors.
    fn require_no_floor(&self, family: &Family) -> Result<()> {
        if !self
            .rows
            .iter()
            .any(|row| matches!(row.answer, RowAnswer::Rescaled(_)))
        {
            return Ok(());
        }
        let is_floor = |term: &Term| matches!(term, Term::FloorQuotient(above, _) if is_integer_valued(above, family.parameters()) && above.contains(&|part| matches!(part, Term::Name(_))));
        let has_floor = |row: &&TableRow| {
            row.condition.contains(&is_floor)
                || row
                    .answer
                    .terms()
                    .iter()
                    .any(|term| term.contains(&is_floor))
        };
        match self.rows.iter().find(has_floor) {
            Some(row) => Err(Error::check(format!(
                "row {} takes the floor of a parameter, which a rescaled row may make a fraction",
                row.name
            ))),
            None => Ok(()),
        }
    }

    /// A row that is proved to have no member could say anything. But a stored table for one prime may have
    /// all the rows of the other primes, though some do not occur at its own.
    fn require_members(&self, prover: &Prover, budget: &Budget) -> Result<()> {
        let is_empty = |condition: Condition, only: Option<&Prime>| {
            let without_rows = RowChecker {
                prover,
                rows: &[],
                given: &self.given.clone().and(condition),
                find_all: false,
            };
            without_rows
                .faults(only, budget)
                .map(|faults| faults.is_empty())
        };
        let own_prime = self.p.as_ref().map(is_prime);
        for row in self.rows.iter().filter(|row| row.example.is_none()) {
            let conjuncts = row.condition.conjuncts().iter().cloned();
            let anywhere =
                Condition::all(conjuncts.filter(|part| Some(part) != own_prime.as_ref()));
            let names_primes =
                |part: &Condition| matches!(part, Condition::Compare(Term::Prime, ..));
            let may_be_borrowed =
                self.p.is_some() && !anywhere.conjuncts().iter().any(names_primes);
            if is_empty(row.condition.clone(), self.p.as_ref())?
                && (!may_be_borrowed || is_empty(anywhere, None)?)
            {
                return Err(Error::check(format!("row {} has no member", row.name)));
            }
        }
        Ok(())
    }

    /// Whether a member lies in a row, by the plain evaluator.
    fn has_example(
        &self,
        prover: &Prover,
        row: &TableRow,
        example: &Example,
        budget: &Budget,
    ) -> bool {
        let member = Specimen::new(prover.space.family(), example, prover.engine, budget);
        row.condition.at(&member) == Some(true)
            && self.given.at(&member) == Some(true)
            && member.is_member()
    }

    /// Proves the table as it stands. Fails with [`Error::Check`] if it is wrong, or is not all proved.
    pub fn prove(self, prover: &Prover, budget: &Budget) -> Result<ProvedTable> {
        self.require_form()?;
        let family = prover.space.family().clone();
        self.require_no_floor(&family)?;
        // Where a search gave up, its rows may have been emptied.
        if !self.rows.iter().any(|row| row.answer.is_open()) {
            self.require_members(prover, budget)?;
        }
        let checker = self.checker(prover, false);
        for row in &self.rows {
            let Some(example) = &row.example else {
                continue;
            };
            if !self.has_example(prover, row, example, budget) {
                budget.check()?;
                return Err(Error::check(format!(
                    "the example of row {} is not in it",
                    row.name
                )));
            }
            if let Some(fault) = checker.fault_at(example, budget) {
                let finding = Finding {
                    fault,
                    example: Some(example.clone()),
                };
                return Err(Error::Check(finding.describe(&family, &self.rows)));
            }
        }
        match checker.faults(self.p.as_ref(), budget)?.first() {
            None => Ok(ProvedTable {
                family,
                draft: self,
            }),
            Some(finding) if finding.fault == Fault::Unproved(None, Stop::OUT_OF_TIME.reason()) => {
                Err(Error::TimedOut)
            }
            Some(finding) => Err(Error::Check(finding.describe(&family, &self.rows))),
        }
    }

    /// Proves what it can of the table, and leaves the rest open. A row whose answer is not proved becomes
    /// open. Where the rows are not shown to be a partition, one open row takes their place.
    pub fn prove_or_open(mut self, prover: &Prover, budget: &Budget) -> Result<ProvedTable> {
        self.require_form()?;
        self.require_no_floor(prover.space.family())?;
        let checker = self.checker(prover, true);
        let outcomes = over_primes(prover.space, self.p.as_ref(), budget, &mut |ground| {
            checker.faults_on(ground)
        })?;
        let special = outcomes.iter().filter_map(|(p, _)| p.clone()).collect_vec();
        let mut lost = Vec::new();
        for (p, findings) in outcomes {
            let mut reasons = Vec::new();
            for finding in findings {
                match finding.fault {
                    Fault::False(row, why) | Fault::Unproved(Some(row), why) => {
                        self.rows[row].answer = RowAnswer::Open(why);
                    }
                    Fault::Unproved(None, why) => reasons.push(why),
                    Fault::Gap | Fault::Overlap(..) => {
                        reasons.push("no partition into rows was found".into())
                    }
                }
            }
            lost.extend(reasons.into_iter().next().map(|reason| (p, reason)));
        }
        for (p, reason) in lost {
            match p {
                Some(p) => self.open_at(prover, &p, reason),
                None => self.open_outside(prover, &special, reason),
            }
        }
        for row in &mut self.rows {
            row.example = None;
        }
        let family = prover.space.family().clone();
        Ok(ProvedTable {
            family,
            draft: self,
        })
    }

    /// Makes every row false at p, and adds an open row for p.
    fn open_at(&mut self, prover: &Prover, p: &Prime, reason: String) {
        let place = self
            .rows
            .iter()
            .position(|row| row.condition.conjuncts().contains(&is_prime(p)));
        self.rows
            .retain(|row| !row.condition.conjuncts().contains(&is_prime(p)));
        for row in &mut self.rows {
            if !is_false_at(prover, p, row) {
                row.condition = (!is_prime(p)).and(row.condition.clone());
            }
        }
        self.rows.insert(
            place.unwrap_or(0),
            open_row(p.to_string(), is_prime(p), reason),
        );
    }

    /// Makes every row false outside the special primes, and adds an open row for the others.
    fn open_outside(&mut self, prover: &Prover, special: &[Prime], reason: String) {
        self.rows
            .retain(|row| !special.iter().all(|p| is_false_at(prover, p, row)));
        let is_special = Condition::any(special.iter().map(is_prime));
        for row in &mut self.rows {
            if !special
                .iter()
                .any(|p| row.condition.conjuncts().contains(&is_prime(p)))
            {
                row.condition = is_special.clone().and(row.condition.clone());
            }
        }
        self.rows.retain(|row| row.condition != Condition::NEVER);
        self.rows
            .push(open_row("p".into(), other_primes(special), reason));
    }
}

/// Whether a row is seen to be false for every member at p.
fn is_false_at(prover: &Prover, p: &Prime, row: &TableRow) -> bool {
    let ground = Ground::new(prover.space, Some(p), &Budget::unlimited());
    let whole = Cell::whole(&ground);
    let mut conjuncts = row.condition.conjuncts().iter();
    conjuncts.any(|part| Scope::new(&whole).holds(part) == Ok(false))
}

fn open_row(section: String, condition: Condition, reason: String) -> TableRow {
    TableRow {
        name: format!("{section}.0"),
        condition,
        answer: RowAnswer::Open(reason),
        example: None,
    }
}

impl ProvedTable {
    pub fn family(&self) -> &Family {
        &self.family
    }

    pub fn column(&self) -> Column {
        self.draft.column
    }

    /// The one prime that it covers, unless it covers all.
    pub fn p(&self) -> Option<&Prime> {
        self.draft.p.as_ref()
    }

    /// The standing assumption.
    pub fn given(&self) -> &Condition {
        &self.draft.given
    }

    pub fn rows(&self) -> &[TableRow] {
        &self.draft.rows
    }

    pub fn is_complete(&self) -> bool {
        !self.rows().iter().any(|row| row.answer.is_open())
    }

    /// Whether a member lies in a row, by the plain evaluator.
    pub fn has_example(
        &self,
        prover: &Prover,
        row: &TableRow,
        example: &Example,
        budget: &Budget,
    ) -> bool {
        self.draft.has_example(prover, row, example, budget)
    }

    /// Gives the row at this place an example, if that lies in it.
    pub fn offer_example(
        &mut self,
        prover: &Prover,
        place: usize,
        example: Example,
        budget: &Budget,
    ) {
        if self
            .draft
            .has_example(prover, &self.draft.rows[place], &example, budget)
        {
            self.draft.rows[place].example = Some(example);
        }
    }
}
