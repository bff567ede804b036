//! Tables that cover every member at every prime. The search proposes rows, and `montes-table` proves
//! them as they are printed.

mod fit;
mod merge;
mod section;

use crate::guide::{Guide, share};
use crate::small::{small_members, smallest};
use itertools::Itertools;
use montes_algebra::{Budget, Error, Prime, Result};
use montes_condition::{Condition, Term};
use montes_integer::primes;
use montes_table::cell::Ground;
use montes_table::{
    Column, Example, Family, Finding, ProvedTable, Prover, RowAnswer, RowChecker, TableDraft,
    TableRow, other_primes,
};
use rayon::prelude::*;
use section::{Draft, Search};
use std::collections::HashMap;
use std::time::Duration;

/// Dedekind's criterion needs no multiplication table, and so reaches a higher degree.
const MOST_DEGREE: usize = 64;
const MOST_DEGREE_FOR_MAXIMALITY: usize = 256;
/// Finding examples may overrun the time limit by this much.
const TIME_FOR_EXAMPLES: Duration = Duration::from_secs(1);
/// A stored table that takes longer than this is tried by digits.
const FIRST_TRY: Duration = Duration::from_secs(4);
/// The name of a rescaled row that all primes share.
const SHARED_ROW: &str = "R";
/// The rows of a table for one prime are named after it, unless it has more bits.
const MOST_BITS_IN_A_NAME: u64 = 13;

/// The rows of one special prime, or else of all the others.
struct Section {
    p: Option<Prime>,
    drafts: Vec<Draft>,
}

/// The rows of some sections, and by name the members that each was found to have.
fn assemble(sections: &[Section]) -> (Vec<TableRow>, HashMap<String, &[Example]>) {
    let special = sections
        .iter()
        .filter_map(|section| section.p.clone())
        .collect_vec();
    let is_shared = |draft: &Draft| {
        let is_same =
            |other: &Draft| other.answer == draft.answer && other.condition == draft.condition;
        let is_everywhere = sections
            .iter()
            .all(|section| section.drafts.iter().any(is_same));
        matches!(draft.answer, RowAnswer::Rescaled(_)) && sections.len() > 1 && is_everywhere
    };
    let mut named = Vec::new();
    for section in sections {
        let prime = section.p.as_ref().map_or_else(
            || other_primes(&special),
            |p| Term::Prime.equals(p.power(1)),
        );
        let is_short = |p: &&Prime| sections.len() > 1 || p.value().bits() <= MOST_BITS_IN_A_NAME;
        let prefix = section
            .p
            .as_ref()
            .filter(is_short)
            .map_or("p".into(), Prime::to_string);
        for (draft, number) in section
            .drafts
            .iter()
            .filter(|draft| !is_shared(draft))
            .zip(1..)
        {
            named.push((format!("{prefix}.{number}"), prime.clone(), draft));
        }
    }
    let shared = sections[0].drafts.iter().find(|draft| is_shared(draft));
    named.extend(shared.map(|draft| (SHARED_ROW.into(), Condition::ALWAYS, draft)));
    let examples = named
        .iter()
        .map(|(name, _, draft)| (name.clone(), &draft.examples[..]))
        .collect();
    let row = |(name, prime, draft): (String, Condition, &Draft)| TableRow {
        name,
        condition: prime.and(draft.condition.clone()),
        answer: draft.answer.clone(),
        example: None,
    };
    (named.into_iter().map(row).collect(), examples)
}

impl Search<'_> {
    /// First the rows for almost all primes. A prime that their proof sets aside, and at which they fail,
    /// gets rows of its own.
    fn sections(&self, only: Option<&Prime>, budget: &Budget) -> Result<Vec<Section>> {
        // An assumption such as a ≡ 3 (mod 8) has a meaning at its own prime alone.
        if only.is_some() && *self.given != Condition::ALWAYS {
            let drafts = self.drafts(only, &share(budget, 2))?;
            return Ok(vec![Section {
                p: only.cloned(),
                drafts,
            }]);
        }
        budget.report(|| "rows for almost all primes".into());
        let space = self.guide.space();
        let general = Section {
            p: None,
            drafts: self.drafts(None, &share(budget, 3))?,
        };
        let (rows, _) = assemble(std::slice::from_ref(&general));
        let given = self.given;
        let checker = |find_all| RowChecker {
            prover: self.prover,
            rows: &rows,
            given,
            find_all,
        };
        let most = Ground::new(space, None, &share(budget, 4));
        checker(true).faults_on(&most)?;
        let suspects = match only {
            Some(p) => vec![p.clone()],
            None => most.primes.set_aside(&share(budget, 4)).unwrap_or_default(),
        };
        let is_complete = !general.drafts.iter().any(|draft| draft.answer.is_open());
        let mut sections = Vec::new();
        for p in &suspects {
            budget.report(|| format!("rows at p = {p}"));
            let may_serve = is_complete || p.value().bits() > 3;
            if may_serve
                && checker(false)
                    .faults_on(&Ground::new(space, Some(p), &share(budget, 6)))?
                    .is_empty()
            {
                let occurs = |draft: &&Draft| !self.is_empty_at(draft, p, budget);
                sections.extend(only.map(|p| Section {
                    p: Some(p.clone()),
                    drafts: general.drafts.iter().filter(occurs).cloned().collect(),
                }));
            } else {
                sections.push(Section {
                    p: Some(p.clone()),
                    drafts: self.drafts(Some(p), &share(budget, 2))?,
                });
            }
        }
        sections.extend(only.is_none().then_some(general));
        Ok(sections)
    }
}

/// A small member of a row, irreducible if one is found.
fn example(
    table: &ProvedTable,
    prover: &Prover,
    row: &TableRow,
    known: &[Example],
    budget: &Budget,
) -> Option<Example> {
    let meets = |example: &Example| {
        budget.check().is_ok() && table.has_example(prover, row, example, budget)
    };
    let is_irreducible = |example: &Example| {
        prover
            .engine
            .is_irreducible(&table.family().member(&example.parameters), budget)
            == Some(true)
    };
    let best = |examples: &[Example]| {
        smallest(examples, &|example| {
            meets(example) && is_irreducible(example)
        })
        .or_else(|| smallest(examples, &meets))
    };
    best(known).or_else(|| {
        let first_primes = table
            .p()
            .map_or_else(|| primes(40).collect(), |p| vec![p.clone()]);
        best(&small_members(prover.space, &first_primes))
    })
}

fn require_limits(family: &Family, column: Column) -> Result<()> {
    if family.parameters().is_empty() {
        return Err(Error::input("the family has no parameter"));
    }
    let limit = if column == Column::Maximality {
        MOST_DEGREE_FOR_MAXIMALITY
    } else {
        MOST_DEGREE
    };
    if family.degree() > limit {
        return Err(Error::input(format!(
            "the degree of the family is past the limit of {limit}"
        )));
    }
    Ok(())
}

/// Searches and proves, on all the threads of the current rayon pool. What time does not suffice for is left open.
pub fn find_table(
    family: &Family,
    column: Column,
    p: Option<&Prime>,
    given: &Condition,
    budget: &Budget,
) -> Result<ProvedTable> {
    require_limits(family, column)?;
    let guide = Guide::new(family, budget)?.for_column(column);
    let prover = guide.prover();
    let search = Search {
        guide: &guide,
        prover: &prover,
        column,
        given,
    };
    let sections = search.sections(p, budget)?;
    let (rows, known) = assemble(&sections);
    budget.report(|| "proving the rows".into());
    let draft = TableDraft {
        column,
        p: p.cloned(),
        given: given.clone(),
        rows,
    };
    let mut table = draft.prove_or_open(&prover, budget)?;
    if table.rows().is_empty() {
        return Err(Error::input("no member with D ≠ 0 meets the assumption"));
    }
    let time = &budget.remaining().map_or(*budget, |left| {
        budget.with_time_limit(left + TIME_FOR_EXAMPLES)
    });
    let find = |row: &TableRow| {
        example(
            &table,
            &prover,
            row,
            known.get(&row.name).copied().unwrap_or_default(),
            time,
        )
    };
    let examples: Vec<_> = table.rows().par_iter().map(find).collect();
    for (place, example) in examples.into_iter().enumerate() {
        if let Some(example) = example {
            table.offer_example(&prover, place, example, &Budget::unlimited());
        }
    }
    Ok(table)
}

/// Proves stored rows again. Fails with [`Error::Check`] if they are wrong, or are not all proved.
pub fn prove_table(family: &Family, draft: TableDraft, budget: &Budget) -> Result<ProvedTable> {
    require_limits(family, draft.column)?;
    let prove = |guide: Guide, time: &Budget| draft.clone().prove(&guide.prover(), time);
    // Rows that were found digit by digit may be provable only so. Each way gets its turn.
    let brief = budget
        .remaining()
        .map_or(FIRST_TRY, |left| FIRST_TRY.min(left / 4));
    let usual = || Ok::<_, Error>(Guide::new(family, budget)?.for_column(draft.column));
    let first = prove(usual()?, &budget.with_time_limit(brief));
    let is_refuted = matches!(&first, Err(Error::Check(why)) if why.starts_with("at p = "));
    if is_refuted || matches!(first, Ok(_) | Err(Error::Cancelled)) {
        return first;
    }
    let most = budget
        .remaining()
        .map_or(*budget, |left| budget.with_time_limit(left * 2 / 3));
    match prove(Guide::new(family, budget)?.by_digits(), &most) {
        Ok(table) => Ok(table),
        Err(_) => prove(usual()?, budget),
    }
}

/// The faults of rows that come from elsewhere, at `only` that prime or at all. With none, they are proved.
pub fn faults(
    family: &Family,
    rows: &[TableRow],
    only: Option<&Prime>,
    budget: &Budget,
) -> Result<Vec<Finding>> {
    let guide = Guide::new(family, budget)?;
    let checker = RowChecker {
        prover: &guide.prover(),
        rows,
        given: &Condition::ALWAYS,
        find_all: true,
    };
    checker.faults(only, budget)
}
