//! Gathering cells under as few bases as can be proved of them.

use super::fit::fit;
use crate::guide::{Frame, Guess, Guide, Lattice, members};
use itertools::Itertools;
use montes_algebra::laurent::Laurent;
use montes_table::cell::{Cell, Fate, Walk};
use montes_table::{Adviser, Example, Prover, RowAnswer};
use rayon::prelude::*;
use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::sync::Arc;

/// Among more numeric bases than this, a formula is only tried on all at once.
const FEW_BASES: usize = 40;
/// An answer counts as holding on a cell if its proof takes at most so many parts.
const FEW_CELLS: usize = 400;
/// A formula is fitted to members of at most so many cells of each basis.
const CELLS_FITTED: usize = 24;

/// An answer, and the places of its cells.
pub struct Group {
    pub answer: RowAnswer,
    pub cells: Vec<usize>,
}

/// The place of a cell, and its values of κ in the frame of its lattice, unless they grow.
type Placed = (usize, Option<Vec<i64>>);
type Entries = Vec<Vec<Laurent>>;

pub struct Merger<'a> {
    pub guide: &'a Guide<'a>,
    pub prover: &'a Prover<'a>,
    pub cells: &'a [&'a Cell<'a>],
}

impl Merger<'_> {
    /// Whether an answer is proved on a cell with little splitting.
    fn holds(&self, cell: usize, answer: &RowAnswer) -> bool {
        let walk = Walk {
            ask: &|cell, known| self.prover.answer(cell, answer, known),
            choose: &|cell, doubt| self.guide.split(cell, doubt),
            fate: &|outcome| {
                if outcome.is_ok() {
                    Fate::Forget
                } else {
                    Fate::Last
                }
            },
            most_cells: FEW_CELLS,
        };
        walk.leaves(self.cells[cell].clone(), Default::default())
            .is_ok_and(|failures| failures.is_empty())
    }

    /// Puts the cells that have a numeric splitting under a general one, where that merges several groups.
    pub fn generalise(&self, groups: &mut Vec<Group>) {
        let is_general = |answer: &RowAnswer| matches!(answer, RowAnswer::Splitting(parts) if parts.iter().any(|part| part.factors_of.is_some()));
        let (general, numeric): (Vec<usize>, Vec<usize>) =
            (0..groups.len()).partition(|&place| is_general(&groups[place].answer));
        for place in numeric {
            let is_splitting = matches!(groups[place].answer, RowAnswer::Splitting(_));
            let takes_all = |&other: &usize| {
                groups[place]
                    .cells
                    .iter()
                    .all(|&cell| self.holds(cell, &groups[other].answer))
            };
            if let Some(other) = general
                .iter()
                .copied()
                .filter(|_| is_splitting)
                .find(takes_all)
            {
                let moved = std::mem::take(&mut groups[place].cells);
                groups[other].cells.extend(moved);
            }
        }
        groups.retain(|group| !group.cells.is_empty());
    }

    /// The groups for the cells that have a proved guess.
    pub fn bases(&self, guesses: &BTreeMap<usize, &Guess>) -> Vec<Group> {
        let mut by_lattice = BTreeMap::<Lattice, Vec<Placed>>::new();
        for (&cell, guess) in guesses {
            by_lattice
                .entry(guess.lattice.clone())
                .or_default()
                .push((cell, guess.kappas.clone()));
        }
        self.change_frames(&mut by_lattice, guesses);
        let by_shape = by_lattice.iter().chunk_by(|(lattice, _)| &lattice.shape);
        let by_shape = by_shape
            .into_iter()
            .map(|(_, same)| same.collect_vec())
            .collect_vec();
        by_shape
            .par_iter()
            .flat_map_iter(|same| self.of_one_shape(same))
            .collect()
    }

    /// A lattice goes if each of its cells has the basis of another, seen in another frame.
    fn change_frames(
        &self,
        by_lattice: &mut BTreeMap<Lattice, Vec<Placed>>,
        guesses: &BTreeMap<usize, &Guess>,
    ) {
        let p = self.cells.first().and_then(|cell| cell.prime());
        let frames: Vec<Arc<Frame>> = by_lattice
            .keys()
            .map(|lattice| lattice.shape.frame.clone())
            .unique()
            .collect();
        let is_bounded = |cells: &Vec<Placed>| cells.iter().all(|(_, kappas)| kappas.is_some());
        let dearest_first = by_lattice.iter().sorted_by_key(|(lattice, cells)| {
            (
                Reverse(lattice.cost()),
                lattice.shape.frame.growths.is_empty(),
                cells.len(),
            )
        });
        for lattice in dearest_first
            .map(|(lattice, _)| lattice.clone())
            .collect_vec()
        {
            if self.cells[0].budget().check().is_err() {
                return;
            }
            let homes = |(cell, kappas): &Placed| {
                let seen = frames.iter().filter(|frame| **frame != lattice.shape.frame);
                let seen = seen.filter_map(|frame| guesses[cell].sample.lattice(frame));
                let has_room = |other: &Lattice| {
                    by_lattice
                        .get(other)
                        .is_some_and(|cells| kappas.is_some() || !is_bounded(cells))
                };
                let homes = seen.filter(|(other, _)| has_room(other));
                let homes = homes
                    .map(|(other, found)| (other, (*cell, kappas.as_ref().map(|_| found))))
                    .collect_vec();
                (!homes.is_empty()).then_some(homes)
            };
            let Some(candidates) = by_lattice[&lattice]
                .iter()
                .map(homes)
                .collect::<Option<Vec<_>>>()
            else {
                continue;
            };
            let is_proved = |(other, (cell, _)): &(Lattice, Placed)| {
                self.holds(*cell, &RowAnswer::Basis(self.guide.formulas(other, p)))
            };
            let moves: Option<Vec<_>> = candidates
                .into_par_iter()
                .map(|homes| homes.into_iter().find(is_proved))
                .collect();
            for (other, placed) in moves.into_iter().flatten() {
                by_lattice.remove(&lattice);
                by_lattice.entry(other).or_default().push(placed);
            }
        }
    }

    fn group(&self, lattices: &[(&Lattice, &Vec<Placed>)], entries: &Entries) -> Group {
        let placed = lattices.iter().flat_map(|(_, placed)| *placed);
        let kappas = placed
            .clone()
            .map(|(_, kappas)| kappas.as_deref())
            .all_equal_value()
            .ok()
            .flatten();
        let formulas = lattices[0].0.shape.formulas(
            self.guide.space(),
            entries,
            kappas,
            self.cells[0].prime(),
        );
        Group {
            answer: RowAnswer::Basis(formulas.into()),
            cells: placed.map(|(cell, _)| *cell).sorted().collect(),
        }
    }

    fn of_one_shape(&self, lattices: &[(&Lattice, &Vec<Placed>)]) -> Vec<Group> {
        let mut groups = Vec::new();
        for (places, entries) in self.clusters(lattices) {
            let cluster = places.iter().map(|&place| lattices[place]).collect_vec();
            let together = entries.map(|entries| self.group(&cluster, &entries));
            match together.filter(|group| {
                group
                    .cells
                    .par_iter()
                    .all(|&cell| self.holds(cell, &group.answer))
            }) {
                Some(group) => groups.push(group),
                None => groups.extend(
                    cluster
                        .iter()
                        .map(|&own| self.group(&[own], &own.0.entries())),
                ),
            }
        }
        groups
    }

    /// The places of lattices of one shape in sets, each with a formula that seems to serve for all of it.
    fn clusters(
        &self,
        lattices: &[(&Lattice, &Vec<Placed>)],
    ) -> Vec<(Vec<usize>, Option<Entries>)> {
        let mut left = (0..lattices.len()).collect_vec();
        let Some(p) = self.cells[0].prime().filter(|_| lattices.len() > 1) else {
            return vec![(left, None)];
        };
        let members_of = |placed: &[Placed]| -> Vec<Example> {
            let chosen = placed.iter().step_by(placed.len().div_ceil(CELLS_FITTED));
            chosen
                .flat_map(|(cell, _)| members(self.cells[*cell], 12, &|_| true).step_by(3))
                .collect()
        };
        let examples = lattices
            .iter()
            .map(|(_, placed)| members_of(placed))
            .collect_vec();
        let formula = |set: &[usize]| {
            self.cells[0].budget().check().ok()?;
            let points = set.iter().flat_map(|&place| {
                examples[place]
                    .iter()
                    .map(move |example| (lattices[place].0, example))
            });
            fit(&points.collect_vec(), p)
        };
        if let whole @ Some(_) = formula(&left) {
            return vec![(left, whole)];
        }
        let mut clusters = Vec::new();
        while !left.is_empty() {
            let mut set = vec![left.remove(0)];
            let mut entries = None;
            for other in left.clone().into_iter().take(FEW_BASES) {
                if let found @ Some(_) = formula(&[&set[..], &[other]].concat()) {
                    set.push(other);
                    left.retain(|place| *place != other);
                    entries = found;
                }
            }
            clusters.push((set, entries));
        }
        clusters
    }
}
