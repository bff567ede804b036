//! Gathering cells under as few answers as can be proved of them.

use super::fit::fit;
use crate::oracle::{Guess, Guide, Lattice};
use itertools::Itertools;
use montes_algebra::Result;
use montes_table::{Answer, Cell, Example, Prover, explore};
use rayon::prelude::*;
use std::cmp::Reverse;
use std::collections::BTreeMap;

/// Among more numeric bases than this, a formula is only tried on all at once.
const FEW: usize = 40;

/// The places of some cells, and their answer.
pub type Group = (Answer, Vec<usize>);

pub struct Merger<'a> {
    pub guide: &'a Guide<'a>,
    pub prover: &'a Prover<'a>,
    pub cells: &'a [&'a Cell<'a>],
}

impl Merger<'_> {
    /// Whether an answer is proved on a cell with little splitting.
    fn holds(&self, cell: usize, answer: &Answer) -> bool {
        let visit =
            |cell: &Cell, order: &mut _| self.prover.answer(cell, answer, self.guide, order);
        let leaves = explore(
            (self.cells[cell].clone(), None),
            400,
            &self.prover.budget,
            visit,
            |outcome| outcome.is_err(),
        );
        leaves.is_ok_and(|leaves| leaves.iter().all(|leaf| leaf.outcome.is_ok()))
    }

    /// Puts groups under one of the `general` answers, where that merges several.
    pub fn generalise(&self, mut groups: Vec<Group>, general: &[Answer]) -> Vec<Group> {
        for answer in general {
            let is_taken = |(own, cells): &Group| {
                cells
                    .iter()
                    .map(|&cell| matches!(own, Answer::Splitting(_)) && self.holds(cell, answer))
                    .collect_vec()
            };
            let taken: Vec<Vec<bool>> = groups.par_iter().map(is_taken).collect();
            if taken.iter().filter(|own| own.contains(&true)).count() > 1 {
                let mut moved = Vec::new();
                for ((_, cells), taken) in groups.iter_mut().zip(taken) {
                    let mut taken = taken.into_iter();
                    moved.extend(cells.extract_if(.., |_| taken.next() == Some(true)));
                }
                groups.retain(|(_, cells)| !cells.is_empty());
                groups.push((answer.clone(), moved));
            }
        }
        groups
    }

    /// The groups for the cells that have a proved guess.
    pub fn bases(&self, guesses: &BTreeMap<usize, &Guess>) -> Result<Vec<Group>> {
        let (guide, p) = (
            self.guide,
            self.cells.first().and_then(|cell| cell.digits()),
        );
        // Each cell has its κ in the frame of its group.
        let mut groups = BTreeMap::<Lattice, Vec<(usize, Option<i64>)>>::new();
        guesses.iter().for_each(|(&cell, guess)| {
            groups
                .entry(guess.lattice.clone())
                .or_default()
                .push((cell, guess.kappa))
        });
        // A group goes if each of its cells has the basis of another, seen in another frame.
        let is_bounded =
            |cells: &Vec<(usize, Option<i64>)>| cells.iter().all(|(_, kappa)| kappa.is_some());
        let order = groups.iter().sorted_by_key(|(lattice, cells)| {
            (
                Reverse(lattice.cost()),
                lattice.shape.frame.is_none(),
                cells.len(),
            )
        });
        for own in order.map(|(lattice, _)| lattice.clone()).collect_vec() {
            let frames = || {
                [None]
                    .into_iter()
                    .chain(guide.frames.iter().enumerate().map(Some))
            };
            let others = |&(cell, kappa): &(usize, Option<i64>)| {
                let seen =
                    frames().filter_map(|frame| guesses[&cell].sample.lattice(&guide.space, frame));
                let seen = seen.filter(|(other, _)| {
                    *other != own
                        && groups
                            .get(other)
                            .is_some_and(|cells| kappa.is_some() || !is_bounded(cells))
                });
                Some(
                    seen.map(|(other, own)| (other, (cell, kappa.map(|_| own))))
                        .collect_vec(),
                )
                .filter(|others| !others.is_empty())
            };
            let is_proved = |(other, (cell, _)): &(Lattice, (usize, _))| {
                guide
                    .answer(other, p)
                    .is_ok_and(|answer| self.holds(*cell, &Answer::Basis(answer)))
            };
            let candidates: Option<Vec<_>> = groups[&own].iter().map(others).collect();
            let moves: Option<Vec<_>> = candidates.and_then(|all| {
                all.into_par_iter()
                    .map(|own| own.into_iter().find(is_proved))
                    .collect()
            });
            for (other, cell) in moves.into_iter().flatten() {
                groups.remove(&own);
                groups.entry(other).or_default().push(cell);
            }
        }
        let answer = |lattices: &[&Lattice], entries: &[Vec<_>]| {
            let cells = lattices.iter().flat_map(|lattice| &groups[*lattice]);
            let kappa = cells
                .clone()
                .map(|(_, kappa)| *kappa)
                .all_equal_value()
                .ok()
                .flatten();
            let answer =
                lattices[0]
                    .shape
                    .answer(&guide.space, &guide.frames, entries, kappa, p)?;
            Result::Ok((
                Answer::Basis(answer.into()),
                cells.map(|(cell, _)| *cell).sorted().collect_vec(),
            ))
        };
        let of_shape = |lattices: &Vec<&Lattice>| {
            let mut merged = Vec::new();
            for (cluster, entries) in self.clusters(lattices, &|lattice| {
                groups[lattice].iter().map(|(cell, _)| *cell).collect()
            }) {
                let together = entries
                    .map(|entries| answer(&cluster, &entries))
                    .transpose()?;
                match together.filter(|(answer, cells)| {
                    cells.par_iter().all(|&cell| self.holds(cell, answer))
                }) {
                    Some(group) => merged.push(group),
                    None => cluster.iter().try_for_each(|own| {
                        answer(&[own], &own.entries()).map(|group| merged.push(group))
                    })?,
                }
            }
            Ok(merged)
        };
        let shapes = groups
            .keys()
            .chunk_by(|lattice| &lattice.shape)
            .into_iter()
            .map(|(_, same)| same.collect_vec())
            .collect_vec();
        Ok(shapes
            .par_iter()
            .map(of_shape)
            .collect::<Result<Vec<_>>>()?
            .concat())
    }

    /// Lattices of one shape in sets, each with a formula that seems to serve for all of it if it has several.
    #[allow(clippy::type_complexity)]
    fn clusters<'l>(
        &self,
        lattices: &[&'l Lattice],
        cells_of: &dyn Fn(&Lattice) -> Vec<usize>,
    ) -> Vec<(
        Vec<&'l Lattice>,
        Option<Vec<Vec<montes_algebra::internal::laurent::Laurent>>>,
    )> {
        let Some(p) = self.cells[0].digits().filter(|_| lattices.len() > 1) else {
            return vec![(lattices.to_vec(), None)];
        };
        let members = |lattice: &&Lattice| {
            let cells = cells_of(lattice);
            let chosen = cells.iter().step_by(cells.len().div_ceil(24));
            chosen
                .flat_map(|&cell| self.cells[cell].examples(12, |_| true).step_by(3))
                .collect_vec()
        };
        let members: Vec<Vec<Example>> = lattices.iter().map(members).collect();
        let formula = |set: &[usize]| {
            let points = set
                .iter()
                .flat_map(|&i| members[i].iter().map(move |example| (lattices[i], example)))
                .collect_vec();
            (!points.is_empty() && self.prover.budget.check().is_ok()).then(|| fit(&points, p))?
        };
        let mut left = (0..lattices.len()).collect_vec();
        if let whole @ Some(_) = formula(&left) {
            return vec![(lattices.to_vec(), whole)];
        }
        let mut clusters = Vec::new();
        while !left.is_empty() {
            let (mut set, mut entries) = (vec![left.remove(0)], None);
            for other in left.clone().into_iter().take(FEW) {
                if let found @ Some(_) = formula(&[&set[..], &[other]].concat()) {
                    set.push(other);
                    left.retain(|i| *i != other);
                    entries = found;
                }
            }
            clusters.push((set.into_iter().map(|i| lattices[i]).collect(), entries));
        }
        clusters
    }
}
