//! The rows for one prime, or for almost all.

use super::merge::{Group, Merger};
use crate::describe::{Features, Further, describe};
use crate::guide::{Guess, Guide, Rescalings, members, share};
use itertools::Itertools;
use montes_algebra::{Budget, Error, Prime, Result};
use montes_condition::evaluate::exponent_in;
use montes_condition::{Condition, Term};
use montes_table::cell::{Cell, Fate, Ground, Leaf, Split, Step, Stop, Walk};
use montes_table::{
    Adviser, Column, Example, Frobenius, KnownOrder, POWERS, Prover, RowAnswer, RowChecker, Scope,
    require_monic, row_of_maximality,
};
use rayon::prelude::*;
use std::collections::BTreeMap;

/// The first walk may make so many cells. If nothing but their number has stopped it, the second may make more.
const FEW_CELLS: usize = 2_500;
const MANY_CELLS: usize = 200_000;
const MOST_DEPTH: usize = 120;
/// An open row of more cells is not described, but given as the rest.
const MOST_OPEN_CELLS: usize = 200;
/// Examples are sought in so many cells of a row.
const CELLS_FOR_EXAMPLES: usize = 24;
const ATTEMPTS_AT_GROWTH: u64 = 24;

/// A row without its condition on the prime.
#[derive(Clone)]
pub struct Draft {
    pub condition: Condition,
    pub answer: RowAnswer,
    /// Members of the row.
    pub examples: Vec<Example>,
}

/// The condition that holds where none of these rows does.
fn none_of(drafts: &[Draft]) -> Condition {
    !Condition::any(drafts.iter().map(|draft| draft.condition.clone()))
}

fn length(condition: &Condition) -> usize {
    condition.to_string().len()
}

/// A cell's equation may have no solution once a power of p is above 1. Its members then belong to a row with
/// a fixed index, and not to one with a formula for it.
fn require_growth(cell: &Cell) -> Step<()> {
    if cell.prime().is_none() || cell.relation().is_none() {
        return Ok(());
    }
    for power in POWERS.filter(|&power| cell.uses(power)) {
        let peel = Split::Peel(power);
        let grows = |part: &Cell| {
            part.uses(power)
                && members(part, ATTEMPTS_AT_GROWTH, &|_| true)
                    .next()
                    .is_some()
        };
        if !cell.split(&peel)?.iter().any(grows) {
            return Err(peel.into());
        }
    }
    Ok(())
}

pub struct Search<'a> {
    pub guide: &'a Guide<'a>,
    pub prover: &'a Prover<'a>,
    pub column: Column,
    pub given: &'a Condition,
}

/// The answer on a cell, and for a basis the guess that it came from.
type Found = (RowAnswer, Option<Box<Guess>>);

impl Search<'_> {
    /// A rescaled member need not meet a standing assumption, and has a known verdict on Z\[θ\].
    fn rescalings(&self, only: Option<&Prime>) -> Rescalings {
        if self.column == Column::Maximality || *self.given != Condition::ALWAYS {
            return Rescalings::default();
        }
        Rescalings::of(self.guide.space(), only)
    }

    /// What Dedekind's criterion looks at, besides the usual features.
    fn subjects_of_dedekind(&self, cells: &[&Cell]) -> Vec<Term> {
        let shapes = cells
            .iter()
            .filter_map(|cell| Some((Frobenius::on(cell).ok()??, cell)))
            .unique_by(|(shape, _)| shape.clone());
        let resultants = shapes
            .filter_map(|(shape, cell)| shape.resultant(cell).ok())
            .unique();
        let factors = self.guide.subjects_of_dedekind().iter().cloned();
        factors
            .chain(resultants)
            .map(|g| self.guide.space().term(&g))
            .chain([Term::Discriminant])
            .collect()
    }

    /// `None` is for a cell that the table does not cover.
    fn examine(
        &self,
        cell: &Cell,
        rescalings: &Rescalings,
        known: &mut KnownOrder,
    ) -> Step<Option<Found>> {
        if cell.depth() > MOST_DEPTH {
            return Err(Stop::stuck("the splitting does not end"));
        }
        let scope = Scope::new(cell);
        if !scope.holds(self.given)? {
            return Ok(None);
        }
        if let Some(substitution) = rescalings.on(&scope)? {
            return Ok(Some((RowAnswer::Rescaled(substitution.clone()), None)));
        }
        let answer = match self.column {
            Column::Splitting => RowAnswer::Splitting(self.prover.splitting(cell, known)?),
            Column::FieldIndex => RowAnswer::FieldIndex(self.prover.field_index(cell, known)?),
            Column::Maximality => RowAnswer::Maximal(row_of_maximality(cell)?),
            Column::Basis => {
                require_monic(cell)?;
                let guess = self.guide.guess(cell)?;
                require_growth(cell)?;
                self.prover.basis(cell, &guess.formulas)?;
                return Ok(Some((
                    RowAnswer::Basis(guess.formulas.clone()),
                    Some(guess.into()),
                )));
            }
        };
        Ok(Some((answer, None)))
    }

    fn leaves<'g>(
        &self,
        ground: &'g Ground<'g>,
        rescalings: &Rescalings,
    ) -> Result<Vec<Leaf<'g, Found>>> {
        let walk = |most_cells: usize| {
            let walk = Walk {
                ask: &|cell, known| self.examine(cell, rescalings, known),
                choose: &|cell, doubt| self.guide.split(cell, doubt),
                fate: &|outcome| match outcome {
                    Ok(None) => Fate::Forget,
                    Err(Stop::Refused(_)) => Fate::Last,
                    _ => Fate::Keep,
                },
                most_cells,
            };
            let mut leaves = Vec::new();
            for Leaf { cell, outcome } in walk.leaves(Cell::whole(ground), KnownOrder::default())? {
                match outcome.transpose() {
                    Some(Err(Stop::Refused(why))) => return Err(Error::Input(why)),
                    outcome => leaves.extend(outcome.map(|outcome| Leaf { cell, outcome })),
                }
            }
            Ok(leaves)
        };
        let is_cut_short =
            |leaf: &Leaf<Found>| matches!(&leaf.outcome, Err(stop) if stop.is_limit());
        let few = walk(FEW_CELLS)?;
        let may_finish = few
            .iter()
            .all(|leaf| leaf.outcome.is_ok() || is_cut_short(leaf));
        if !may_finish || !few.iter().any(is_cut_short) {
            return Ok(few);
        }
        let many = walk(MANY_CELLS)?;
        Ok(if many.iter().any(is_cut_short) {
            few
        } else {
            many
        })
    }

    fn groups(&self, leaves: &[Leaf<Found>], cells: &[&Cell]) -> Vec<Group> {
        let mut guesses = BTreeMap::new();
        let mut groups: Vec<Group> = Vec::new();
        for (place, leaf) in leaves.iter().enumerate() {
            let answer = match &leaf.outcome {
                Ok((_, Some(guess))) => {
                    guesses.insert(place, &**guess);
                    continue;
                }
                Ok((answer, None)) => answer.clone(),
                Err(stop) => RowAnswer::Open(stop.reason()),
            };
            let is_same = |group: &&mut Group| {
                group.answer == answer || group.answer.is_open() && answer.is_open()
            };
            match groups.iter_mut().find(is_same) {
                Some(group) => group.cells.push(place),
                None => groups.push(Group {
                    answer,
                    cells: vec![place],
                }),
            }
        }
        let merger = Merger {
            guide: self.guide,
            prover: self.prover,
            cells,
        };
        merger.generalise(&mut groups);
        groups.extend(merger.bases(&guesses));
        groups
    }

    /// The rows at `only` that prime, or at almost all. The cells may take two thirds of the time.
    pub fn drafts(&self, only: Option<&Prime>, budget: &Budget) -> Result<Vec<Draft>> {
        let for_cells = budget
            .remaining()
            .map_or(*budget, |left| budget.with_time_limit(left * 2 / 3));
        let ground = Ground::new(self.guide.space(), only, &for_cells);
        let rescalings = self.rescalings(only);
        let leaves = self.leaves(&ground, &rescalings)?;
        let later = Ground::new(self.guide.space(), only, budget);
        let cells = leaves.iter().map(|leaf| leaf.cell.on(&later)).collect_vec();
        let cells = cells.iter().collect_vec();
        let further = match self.column {
            Column::Maximality => Further::Valuations(self.subjects_of_dedekind(&cells)),
            _ => Further::Symbols,
        };
        let features = Features::new(self.guide, &cells, &further, budget);
        let described = |group: Group| {
            let is_long = group.answer.is_open() && group.cells.len() > MOST_OPEN_CELLS;
            let condition = match &group.answer {
                RowAnswer::Rescaled(substitution) => rescalings.condition_of(substitution),
                _ if is_long => None,
                _ => features
                    .as_ref()
                    .and_then(|features| describe(features, &group.cells, budget)),
            };
            let attempts = if only.is_some() { 8 } else { 48 };
            let first_cells = group.cells.iter().take(CELLS_FOR_EXAMPLES);
            let examples = first_cells
                .flat_map(|&cell| members(cells[cell], attempts, &|_| true))
                .collect();
            (condition, group.answer, examples)
        };
        let mut drafts = Vec::new();
        let mut left_over = Vec::new();
        for (condition, answer, examples) in self
            .groups(&leaves, &cells)
            .into_par_iter()
            .map(described)
            .collect::<Vec<_>>()
        {
            match condition {
                Some(condition) => drafts.push(Draft {
                    condition,
                    answer,
                    examples,
                }),
                None => left_over.push(Draft {
                    condition: Condition::NEVER,
                    answer,
                    examples,
                }),
            }
        }
        drafts.retain(|draft| only.is_none_or(|p| !self.is_empty_at(draft, p, budget)));
        if left_over.is_empty() {
            shorten_the_longest(&mut drafts);
        } else {
            add_the_rest(&mut drafts, left_over, budget);
        }
        drafts.sort_by_cached_key(|draft| self.rank(draft));
        Ok(drafts)
    }

    /// Whether a row is seen to have no member at p.
    pub fn is_empty_at(&self, draft: &Draft, p: &Prime, budget: &Budget) -> bool {
        if draft.examples.iter().any(|example| example.p == *p) {
            return false;
        }
        let without_rows = RowChecker {
            prover: self.prover,
            rows: &[],
            given: &self.given.clone().and(draft.condition.clone()),
            find_all: false,
        };
        let ground = Ground::new(self.guide.space(), Some(p), &share(budget, 8));
        without_rows
            .faults_on(&ground)
            .is_ok_and(|faults| faults.is_empty())
    }

    /// Rows go by the least valuations of the parameters, and then of the discriminant.
    fn rank(&self, draft: &Draft) -> impl Ord + use<> {
        let space = self.guide.space();
        let valuations = |example: &Example| {
            let point = space.point(&example.parameters);
            let of_atom = |(atom, k): &(montes_algebra::laurent::Laurent, i32)| {
                exponent_in(&atom.evaluate(&point).unwrap_or_default(), &example.p).unwrap_or(0)
                    * i64::from(*k)
            };
            let last_first = example.parameters.iter().rev();
            let of_parameters = last_first
                .map(|value| example.p.valuation(value).unwrap_or(u64::MAX))
                .collect_vec();
            (
                of_parameters,
                space.atoms().iter().map(of_atom).sum::<i64>(),
            )
        };
        (
            matches!(draft.condition, Condition::Not(_)),
            draft.answer.is_open(),
            matches!(draft.answer, RowAnswer::Rescaled(_)),
            draft.examples.iter().map(valuations).min(),
        )
    }
}

/// A row that takes longer to describe than all the others is better given as the rest.
fn shorten_the_longest(drafts: &mut Vec<Draft>) {
    let Some(place) = drafts
        .iter()
        .position_max_by_key(|draft| length(&draft.condition))
    else {
        return;
    };
    let mut longest = drafts.remove(place);
    let rest = none_of(drafts);
    if longest.condition.alternatives().len() > 2 && length(&rest) < length(&longest.condition) {
        longest.condition = rest;
    }
    drafts.insert(place, longest);
}

/// Rows that have no condition become one open row, which takes in any other that is open.
fn add_the_rest(drafts: &mut Vec<Draft>, mut left_over: Vec<Draft>, budget: &Budget) {
    left_over.extend(drafts.extract_if(.., |draft| draft.answer.is_open()));
    let reason = if budget.check().is_err() {
        "time ran out"
    } else {
        "no short condition tells these members apart"
    };
    let open = left_over.iter().find(|draft| draft.answer.is_open());
    let answer = open.map_or(RowAnswer::Open(reason.into()), |draft| draft.answer.clone());
    let examples = left_over
        .into_iter()
        .flat_map(|draft| draft.examples)
        .collect();
    drafts.push(Draft {
        condition: none_of(drafts),
        answer,
        examples,
    });
}
