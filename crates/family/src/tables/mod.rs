//! Tables that cover every member at every prime. The search proposes rows, and the checker of
//! `montes-table` proves them as they are printed.

mod conditions;
mod examples;
mod features;
mod fit;
mod merge;
mod section;

pub use conditions::{describe, joined};
pub use examples::{is_irreducible, is_separable, satisfies, smallest};
pub use features::Features;

use crate::oracle::Guide;
use itertools::Itertools;
use montes_algebra::{Budget, Error, Prime, Result};
use montes_integer::{Pacing, primes};
use montes_table::{
    Answer, Cell, Checker, Family, Fault, Finding, Primes, Prover, Row, at_prime, excluded_primes,
    over_primes,
};
use rayon::prelude::*;
use section::{Draft, Search};
use std::collections::BTreeSet;
use std::time::Duration;

/// What a table answers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Column {
    Basis,
    Splitting,
    FieldIndex,
}

impl Column {
    pub const NAMES: [&str; 3] = ["basis", "splitting", "field-index"];

    pub fn named(name: &str) -> Result<Self> {
        let place = Self::NAMES
            .iter()
            .position(|own| *own == name.replace('_', "-"));
        place
            .map(|i| [Self::Basis, Self::Splitting, Self::FieldIndex][i])
            .ok_or_else(|| Error::input("a table is of basis, splitting or field-index"))
    }

    pub fn name(self) -> &'static str {
        Self::NAMES[self as usize]
    }
}

/// Rows that the checker has proved to be a partition, with every answer right.
#[derive(Clone, Debug)]
pub struct Table {
    pub family: Family,
    pub column: Column,
    /// The one prime that it covers, unless it covers all.
    pub p: Option<Prime>,
    pub rows: Vec<Row>,
}

/// The drafts for each special prime, and under `None` for the others.
type Sections = Vec<(Option<Prime>, Vec<Draft>)>;

/// For each row, the places of its section and its draft.
type Places = Vec<(usize, usize)>;

/// A share of the time that is left.
fn share<'a>(budget: &Budget<'a>, parts: u32) -> Budget<'a> {
    budget
        .remaining()
        .map_or(*budget, |left| budget.with_time_limit(left / parts))
}

/// The condition that p is none of these primes.
pub fn other_than(special: &[Prime]) -> String {
    let initial = special
        .iter()
        .zip(primes(u32::MAX.into()))
        .take_while(|(own, p)| *own == p)
        .count();
    let bound = initial
        .checked_sub(1)
        .map(|last| format!("p>{}", special[last]));
    bound
        .into_iter()
        .chain(special[initial..].iter().map(|p| format!("p!={p}")))
        .join("&&")
}

impl Search<'_> {
    /// A rescaling that all sections share is one row.
    fn rows(&self, sections: &Sections) -> Result<(Vec<Row>, Places)> {
        let special: Vec<Prime> = sections.iter().filter_map(|(p, _)| p.clone()).collect();
        let rescaling = |drafts: &Vec<Draft>| {
            drafts
                .iter()
                .find(|draft| matches!(draft.answer, Answer::Rescaled(_)))
                .map(|draft| draft.alternatives.clone())
        };
        let is_shared = sections.len() > 1
            && sections
                .iter()
                .map(|(_, drafts)| rescaling(drafts))
                .all_equal();
        let mut rows = Vec::new();
        for (i, (p, drafts)) in sections.iter().enumerate() {
            let (prime, mut number) = (
                p.as_ref()
                    .map_or_else(|| other_than(&special), |p| format!("p=={p}")),
                0,
            );
            for (j, draft) in drafts.iter().enumerate() {
                let is_rescaling = is_shared && matches!(draft.answer, Answer::Rescaled(_));
                number += usize::from(!is_rescaling);
                let name = if is_rescaling {
                    "R".into()
                } else {
                    format!(
                        "{}.{number}",
                        p.as_ref()
                            .filter(|p| sections.len() > 1 || p.value().bits() < 14)
                            .map_or("p".into(), Prime::to_string)
                    )
                };
                if !is_rescaling || i == 0 {
                    let condition = self.guide.vocabulary.read(&joined(
                        if is_rescaling { "" } else { &prime },
                        &draft.alternatives,
                    ))?;
                    rows.push((
                        Row {
                            name,
                            condition,
                            answer: draft.answer.clone(),
                            example: None,
                        },
                        (i, j),
                    ));
                }
            }
        }
        rows.sort_by_key(|(row, _)| row.name == "R");
        Ok(rows.into_iter().unzip())
    }

    fn checker<'c>(
        &'c self,
        rows: &'c [Row],
        prover: &'c Prover<'c>,
        find_all: bool,
    ) -> Checker<'c> {
        Checker {
            space: &self.guide.space,
            rows,
            oracle: self.guide,
            prover,
            find_all,
        }
    }

    fn sorted_drafts(
        &self,
        primes: &Primes,
        general: &[Answer],
        budget: &Budget,
    ) -> Result<Vec<Draft>> {
        let mut drafts = self.drafts(primes, general, budget)?;
        drafts.sort_by_cached_key(|draft| self.rank(draft));
        Ok(drafts)
    }

    fn sections(&self, only: Option<&Prime>, budget: &Budget) -> Result<Sections> {
        budget.report(|| "rows for almost all primes".into());
        let general = self.sorted_drafts(&Primes::almost_all(), &[], &share(budget, 4))?;
        let (rows, prover, most) = (
            self.rows(&vec![(None, general.clone())])?.0,
            Prover::new(&share(budget, 2)),
            Primes::almost_all(),
        );
        self.checker(&rows, &prover, true).check(&most)?;
        let suspects =
            only.map_or_else(|| excluded_primes(&most, budget), |p| Ok(vec![p.clone()]))?;
        let has_polynomial = |answer: &&Answer| matches!(answer, Answer::Splitting(parts) if parts.iter().any(|part| part.factors_of.is_some()));
        let answers: Vec<Answer> = general
            .iter()
            .map(|draft| &draft.answer)
            .filter(has_polynomial)
            .cloned()
            .collect();
        let (mut sections, is_complete) = (
            Sections::new(),
            general.iter().all(|draft| draft.answer != Answer::Open),
        );
        for (i, p) in suspects.iter().enumerate() {
            budget.report(|| format!("rows at p = {p}"));
            let is_small = p.value().bits() <= 3;
            let check = |primes: &Primes| self.checker(&rows, &prover, false).check(primes);
            if (is_complete || !is_small)
                && at_prime(p, check, |findings| {
                    findings.iter().all(Finding::is_refutation)
                })?
                .is_empty()
            {
                sections.extend(only.map(|p| (Some(p.clone()), general.clone())));
            } else {
                let (time, general) = (
                    share(budget, if i + 1 == suspects.len() { 2 } else { 3 }),
                    if p.value().bits() > 2 {
                        &answers[..]
                    } else {
                        &[]
                    },
                );
                sections.push((
                    Some(p.clone()),
                    self.sorted_drafts(&Primes::Digits(p.clone()), general, &time)?,
                ));
            }
        }
        sections.extend(only.is_none().then_some((None, general)));
        Ok(sections)
    }

    /// Runs the checker on the printed rows, and leaves open whatever it does not prove.
    fn proved(
        &self,
        mut sections: Sections,
        only: Option<&Prime>,
        budget: &Budget,
    ) -> Result<Vec<Row>> {
        budget.report(|| "proving the rows".into());
        let mut settled = BTreeSet::new();
        for round in 0.. {
            let ((mut rows, places), prover) = (
                self.rows(&sections)?,
                Prover::new(&if round == 0 {
                    *budget
                } else {
                    budget.with_time_limit(Duration::from_secs(5))
                }),
            );
            // Opening a row changes no condition, so a prime that has passed need not be gone through again.
            let check = |primes: &Primes| match primes.known().filter(|p| settled.contains(*p)) {
                Some(_) => Ok(Vec::new()),
                None => self.checker(&rows, &prover, true).check(primes),
            };
            let outcomes = over_primes(only, budget, check, |findings| {
                findings.iter().all(Finding::is_refutation)
            })?;
            if outcomes.iter().all(|(_, findings)| findings.is_empty()) {
                let budget = &budget.with_time_limit(Duration::from_secs(5));
                rows.par_iter_mut().zip(places).for_each(|(row, (i, j))| {
                    row.example =
                        self.example(&sections[i].1[j].examples, &row.condition.expr, budget)
                });
                return Ok(rows);
            }
            for (p, findings) in outcomes {
                settled.extend(p.clone().filter(|_| findings.is_empty()));
                let own = sections.iter().position(|(own, _)| *own == p);
                let row = |finding: &Finding| match finding.fault {
                    Fault::False(row, _) | Fault::Unproved(Some(row), _)
                        if round < 2 && Some(places[row].0) == own =>
                    {
                        Some(places[row])
                    }
                    _ => None,
                };
                match (findings.iter().map(row).collect::<Option<Vec<_>>>(), own) {
                    (Some(faulty), _) => faulty
                        .into_iter()
                        .for_each(|(i, j)| sections[i].1[j].answer = Answer::Open),
                    (None, own) => {
                        let primes = p.clone().map_or_else(Primes::almost_all, Primes::Large);
                        let examples = Cell::whole(&self.guide.space, &primes)
                            .examples(99, |_| true)
                            .collect();
                        let open = (
                            p,
                            vec![Draft {
                                examples,
                                ..Draft::open()
                            }],
                        );
                        match own {
                            Some(own) => sections[own] = open,
                            None => sections.push(open),
                        }
                    }
                }
            }
            sections.sort_by_key(|(p, _)| (p.is_none(), p.clone()));
            if round > 8 {
                break;
            }
        }
        Err(Error::TimedOut)
    }
}

impl Table {
    /// Searches and proves, on all the threads of the current rayon pool. What time does not suffice for is left open.
    pub fn new(
        family: &Family,
        column: Column,
        p: Option<&Prime>,
        budget: &Budget,
    ) -> Result<Self> {
        let search = Search {
            guide: &Guide::new(family, budget)?,
            column,
        };
        let rows = search.proved(search.sections(p, budget)?, p, budget)?;
        Ok(Self {
            family: family.clone(),
            column,
            p: p.cloned(),
            rows,
        })
    }

    /// Proves stored rows again. Fails with [`Error::Check`] if they are wrong, or are not all proved.
    pub fn prove(self, budget: &Budget) -> Result<Self> {
        let (guide, prover) = (Guide::new(&self.family, budget)?, Prover::new(budget));
        let checker = Checker {
            space: &guide.space,
            rows: &self.rows,
            oracle: &guide,
            prover: &prover,
            find_all: false,
        };
        match checker.check_all(self.p.as_ref())?.first() {
            Some(finding) if !finding.is_refutation() && budget.check().is_err() => {
                return Err(Error::TimedOut);
            }
            Some(finding) => return Err(Error::Check(finding.describe(&self.family, &self.rows))),
            None => {}
        }
        for (row, example) in self
            .rows
            .iter()
            .filter_map(|row| Some((row, row.example.as_ref()?)))
        {
            if !is_separable(&guide.space, example)
                || satisfies(&guide.space, example, &row.condition.expr) != Ok(true)
            {
                return Err(Error::check(format!(
                    "the example of row {} is not in it",
                    row.name
                )));
            }
        }
        Ok(self)
    }

    pub fn is_complete(&self) -> bool {
        self.rows.iter().all(|row| row.answer != Answer::Open)
    }
}

/// The faults of rows that come from elsewhere, at `only` that prime or at all. With none, they are proved.
pub fn faults(
    family: &Family,
    rows: &[Row],
    only: Option<&Prime>,
    budget: &Budget,
) -> Result<Vec<Finding>> {
    let (guide, prover) = (Guide::new(family, budget)?, Prover::new(budget));
    Checker {
        space: &guide.space,
        rows,
        oracle: &guide,
        prover: &prover,
        find_all: true,
    }
    .check_all(only)
}
