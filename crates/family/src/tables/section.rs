//! The rows for one prime, or for almost all.

use super::Column;
use super::conditions::{self, describe};
use super::examples::{is_irreducible, satisfies, smallest};
use super::features::Features;
use super::merge::{Group, Merger};
use crate::oracle::{Guess, Guide};
use montes_algebra::internal::laurent::Laurent;
use montes_algebra::{Budget, Result};
use montes_integer::Pacing;
use montes_table::{
    Answer, Cell, Count, Example, Leaf, OUT_OF_TIME, Oracle, Part, Primes, Prover, Step, Stop,
    explore, require_monic, valuation_at,
};
use rayon::prelude::*;
use std::collections::BTreeMap;
use std::sync::Arc;

/// A family that may have a complete table gets this many cells, and any other the fewer.
const MOST_CELLS: [usize; 2] = [300_000, 1_500];
const MOST_DEPTH: usize = 120;

/// A row without its condition on the prime.
#[derive(Clone)]
pub struct Draft {
    pub alternatives: Vec<String>,
    pub answer: Answer,
    /// Members of the row.
    pub examples: Vec<Example>,
}

impl Draft {
    pub fn open() -> Self {
        Self {
            alternatives: vec![String::new()],
            answer: Answer::Open,
            examples: Vec::new(),
        }
    }
}

/// The condition that holds where none of these rows does.
fn none_of(drafts: &[Draft]) -> Vec<String> {
    let others: Vec<String> = drafts
        .iter()
        .flat_map(|draft| draft.alternatives.clone())
        .collect();
    vec![if others.is_empty() {
        String::new()
    } else {
        format!("!({})", conditions::joined("", &others))
    }]
}

pub struct Search<'a> {
    pub guide: &'a Guide<'a>,
    pub column: Column,
}

impl Search<'_> {
    fn rescaled(&self) -> Result<Answer> {
        let space = &self.guide.space;
        let weights = space
            .rescaling
            .iter()
            .flat_map(|rescaling| &rescaling.weights);
        let text = |(name, weight): (&String, &u32)| {
            [
                name.clone(),
                format!("{name}/p"),
                format!("{name}/p^{weight}"),
            ][2.min(*weight as usize)]
            .clone()
        };
        space
            .family
            .parameters()
            .iter()
            .zip(weights)
            .map(|own| self.guide.vocabulary.read(&text(own)))
            .collect::<Result<_>>()
            .map(Answer::Rescaled)
    }

    fn visit(
        &self,
        cell: &Cell,
        order: &mut Option<Arc<montes_table::BasisAnswer>>,
        prover: &Prover,
    ) -> Step<(Answer, Option<Guess>)> {
        let (guide, space) = (self.guide, &self.guide.space);
        // Where branches of the discriminant cross, the valuations of the parameters never stop growing.
        let weights = space
            .rescaling
            .iter()
            .flat_map(|rescaling| &rescaling.weights);
        let reach = weights
            .max()
            .map_or(space.degree() as i64, |&weight| 2 * i64::from(weight))
            + 8;
        let is_far = |slot: usize| {
            cell.is_free(slot)
                && cell.floor(&cell.chart.parameters[slot - montes_table::COORDINATES.start])
                    > Some(reach)
        };
        let is_heavy = |(parameter, &weight): (&Laurent, &u32)| {
            cell.valuation(&parameter.into())
                .and_then(|v| v.at_least(&Count::of(weight.into())))
                == Ok(true)
        };
        if cell.depth > MOST_DEPTH || space.coordinates().any(is_far) {
            return Err(Stop::stuck("the splitting does not end"));
        } else if space.rescaling.as_ref().is_some_and(|rescaling| {
            cell.chart
                .parameters
                .iter()
                .zip(&rescaling.weights)
                .all(is_heavy)
        }) {
            return Ok((self.rescaled()?, None));
        }
        Ok(match (self.column, cell.digits()) {
            (Column::Basis, _) => {
                let guess = require_monic(cell).and_then(|()| guide.guess(cell))?;
                (
                    prover
                        .basis(cell, &guess.answer)
                        .map(|_| Answer::Basis(guess.answer.clone()))?,
                    Some(guess),
                )
            }
            (Column::Splitting, Some(p)) => {
                let pairs = prover.pairs(cell, p, guide, order)?;
                (
                    Answer::Splitting(
                        pairs
                            .into_iter()
                            .map(|(e, f)| Part {
                                e,
                                f,
                                factors_of: None,
                            })
                            .collect(),
                    ),
                    None,
                )
            }
            (Column::Splitting, None) => (
                Answer::Splitting(require_monic(cell).and_then(|()| guide.parts(cell))?),
                None,
            ),
            (Column::FieldIndex, _) => (
                Answer::FieldIndex(prover.field_index(cell, guide, order)?),
                None,
            ),
        })
    }

    /// The rows at these primes. `general` holds answers from the rows for almost all primes.
    pub fn drafts(
        &self,
        primes: &Primes,
        general: &[Answer],
        budget: &Budget,
    ) -> Result<Vec<Draft>> {
        let (guide, prover) = (self.guide, &Prover::new(budget));
        let run = |most: usize| {
            explore(
                (Cell::whole(&guide.space, primes), None),
                most,
                budget,
                |cell, order| self.visit(cell, order, prover),
                |_| false,
            )
        };
        let is_cut_short = |leaf: &Leaf<_>| matches!(&leaf.outcome, Err(Stop::Stuck(why)) if why == montes_table::TOO_MANY);
        let is_done = |leaf: &Leaf<_>| leaf.outcome.is_ok();
        let mut leaves = run(MOST_CELLS[1])?;
        if guide.space.coordinates().len() <= 2
            && leaves.iter().any(is_cut_short)
            && leaves
                .iter()
                .all(|leaf| is_done(leaf) || is_cut_short(leaf))
        {
            let more = run(MOST_CELLS[0])?;
            let is_late = |leaf: &Leaf<_>| {
                is_cut_short(leaf)
                    || matches!(&leaf.outcome, Err(Stop::Stuck(why)) if why == OUT_OF_TIME)
            };
            leaves = if more.iter().any(is_late) {
                leaves
            } else {
                more
            };
        }
        let budget = &budget.with_grace();
        let cells: Vec<&Cell> = leaves.iter().map(|leaf| &leaf.cell).collect();
        let (mut guesses, mut groups) = (BTreeMap::new(), Vec::<Group>::new());
        for (i, leaf) in leaves.iter().enumerate() {
            match leaf
                .outcome
                .as_ref()
                .map_or((&Answer::Open, None), |(answer, guess)| {
                    (answer, guess.as_ref())
                }) {
                (_, Some(guess)) => drop(guesses.insert(i, guess)),
                (answer, None) => match groups.iter_mut().find(|(own, _)| own == answer) {
                    Some((_, cells)) => cells.push(i),
                    None => groups.push((answer.clone(), vec![i])),
                },
            }
        }
        let merger = Merger {
            guide,
            prover,
            cells: &cells,
        };
        groups = merger.generalise(groups, general);
        groups.extend(merger.bases(&guesses)?);
        let features = Features::new(guide, &cells)?;
        let draft = |(answer, inside): &Group| {
            let is_long = *answer == Answer::Open && inside.len() > 200;
            let examples = inside
                .iter()
                .take(24)
                .flat_map(|&cell| {
                    cells[cell].examples(if primes.known().is_some() { 8 } else { 48 }, |_| true)
                })
                .collect();
            (
                if is_long {
                    None
                } else {
                    describe(&features, inside, budget)
                },
                answer.clone(),
                examples,
            )
        };
        let (mut drafts, mut left_over) = (Vec::new(), None::<Vec<Example>>);
        for (alternatives, answer, examples) in groups.par_iter().map(draft).collect::<Vec<_>>() {
            match alternatives {
                Some(alternatives) => drafts.push(Draft {
                    alternatives,
                    answer,
                    examples,
                }),
                None => left_over.get_or_insert_default().extend(examples),
            }
        }
        if let Some(mut examples) = left_over {
            examples.extend(
                drafts
                    .extract_if(.., |draft| draft.answer == Answer::Open)
                    .flat_map(|draft| draft.examples),
            );
            drafts.push(Draft {
                alternatives: none_of(&drafts),
                answer: Answer::Open,
                examples,
            });
        } else if let Some(longest) =
            (0..drafts.len()).max_by_key(|&i| drafts[i].alternatives.concat().len())
        {
            // A row that takes longer to describe than all the others is better given as the rest.
            let mut last = drafts.remove(longest);
            let rest = none_of(&drafts);
            if last.alternatives.len() > 2 && rest.concat().len() < last.alternatives.concat().len()
            {
                last.alternatives = rest;
            }
            drafts.insert(longest, last);
        }
        Ok(drafts)
    }

    /// A small member that meets the condition, irreducible if one is found.
    pub fn example(
        &self,
        examples: &[Example],
        condition: &montes_table::Expr,
        budget: &Budget,
    ) -> Option<Example> {
        let space = &self.guide.space;
        let meets = |example: &Example| satisfies(space, example, condition) == Ok(true);
        let best = smallest(space, examples.iter().cloned(), |example| {
            meets(example) && is_irreducible(space, example, budget)
        });
        best.or_else(|| smallest(space, examples.iter().cloned(), meets))
    }

    /// Rows go by the least valuations of the parameters, and then of the discriminant.
    pub fn rank(&self, draft: &Draft) -> impl Ord + use<> {
        let space = &self.guide.space;
        let valuations = |example: &Example| {
            let (p, point) = (&example.p, space.point(&example.parameters));
            let atoms = space.atoms.iter().map(|(atom, k)| {
                valuation_at(p, &atom.evaluate(&point).unwrap_or_default()) * i64::from(*k)
            });
            let own: Vec<u64> = example
                .parameters
                .iter()
                .rev()
                .map(|value| p.valuation(value).unwrap_or(u64::MAX))
                .collect();
            (own, atoms.sum::<i64>())
        };
        (
            draft.alternatives.concat().starts_with('!'),
            draft.answer == Answer::Open,
            matches!(draft.answer, Answer::Rescaled(_)),
            draft.examples.iter().map(valuations).min(),
        )
    }
}
