//! Gathering cells under as few bases as can be proved of them.

use super::fit::fit;
use crate::guide::{Frame, Guess, Guide, Lattice, Spelling, members};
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

impl Group {
    /// The number of characters in its formulas.
    fn length(&self) -> usize {
        let terms = self.answer.terms();
        terms.iter().map(|term| term.to_string().len()).sum()
    }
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
            .map(|group| self.in_powers(&group, guesses).unwrap_or(group))
            .collect()
    }

    /// The group with its basis in the powers of θ, if that is shorter than the one that follows a branch.
    fn in_powers(&self, group: &Group, guesses: &BTreeMap<usize, &Guess>) -> Option<Group> {
        let has_letters =
            matches!(&group.answer, RowAnswer::Basis(basis) if !basis.lets.is_empty());
        let is_bounded = group
            .cells
            .iter()
            .all(|cell| guesses[cell].kappas.is_some());
        if !has_letters || !is_bounded || self.cells[0].prime().is_none() {
            return None;
        }
        let powers = Arc::new(Frame::powers(self.guide.space().degree()));
        let mut by_lattice = BTreeMap::<Lattice, Vec<Placed>>::new();
        for &cell in &group.cells {
            let (lattice, kappas) = guesses[&cell].sample.lattice(&powers)?;
            by_lattice
                .entry(lattice)
                .or_default()
                .push((cell, Some(kappas)));
        }
        let lattices = by_lattice.iter().collect_vec();
        if !lattices
            .iter()
            .map(|(lattice, _)| &lattice.shape)
            .all_equal()
        {
            return None;
        }
        let entries = match &lattices[..] {
            [(only, _)] => only.entries(),
            several => {
                self.common_entries(several, &self.examples(several).iter().collect_vec())?
            }
        };
        let other = self.group(&lattices, &entries, Spelling::Plain);
        (other.length() < group.length() && self.is_proved(&other)).then_some(other)
    }

    fn is_proved(&self, group: &Group) -> bool {
        let cells = group.cells.par_iter();
        cells.all(|&cell| self.holds(cell, &group.answer))
    }

    /// A group in the shortest spelling that is proved. The plain one may be known to hold.
    fn shortest(
        &self,
        lattices: &[(&Lattice, &Vec<Placed>)],
        entries: &Entries,
        is_plain_proved: bool,
    ) -> Option<Group> {
        let plain = self.group(lattices, entries, Spelling::Plain);
        let others = [Spelling::Reduced, Spelling::Moved];
        let others = others.map(|spelling| self.group(lattices, entries, spelling));
        let shorter = others
            .into_iter()
            .filter(|other| other.length() < plain.length())
            .sorted_by_key(Group::length)
            .dedup_by(|first, second| first.answer == second.answer)
            .find(|other| self.is_proved(other));
        shorter.or_else(|| (is_plain_proved || self.is_proved(&plain)).then_some(plain))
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

    fn group(
        &self,
        lattices: &[(&Lattice, &Vec<Placed>)],
        entries: &Entries,
        spelling: Spelling,
    ) -> Group {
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
            spelling,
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
            match entries.and_then(|entries| self.shortest(&cluster, &entries, false)) {
                Some(group) => groups.push(group),
                None => {
                    for alone in cluster {
                        let (lattice, _) = alone;
                        groups.extend(self.shortest(&[alone], &lattice.entries(), true));
                    }
                }
            }
        }
        groups
    }

    /// Some members for each lattice.
    fn examples(&self, lattices: &[(&Lattice, &Vec<Placed>)]) -> Vec<Vec<Example>> {
        let members_of = |placed: &[Placed]| {
            let chosen = placed.iter().step_by(placed.len().div_ceil(CELLS_FITTED));
            chosen
                .flat_map(|(cell, _)| members(self.cells[*cell], 12, &|_| true).step_by(3))
                .collect()
        };
        lattices
            .iter()
            .map(|(_, placed)| members_of(placed))
            .collect()
    }

    /// A formula that gives each of some lattices at its own examples.
    fn common_entries(
        &self,
        lattices: &[(&Lattice, &Vec<Placed>)],
        examples: &[&Vec<Example>],
    ) -> Option<Entries> {
        self.cells[0].budget().check().ok()?;
        let mut points = Vec::new();
        for ((lattice, _), members) in lattices.iter().zip(examples) {
            points.extend(members.iter().map(|member| (*lattice, member)));
        }
        fit(&points, self.cells[0].prime()?)
    }

    /// The places of lattices of one shape in sets, each with a formula that seems to serve for all of it.
    fn clusters(
        &self,
        lattices: &[(&Lattice, &Vec<Placed>)],
    ) -> Vec<(Vec<usize>, Option<Entries>)> {
        let mut left = (0..lattices.len()).collect_vec();
        if self.cells[0].prime().is_none() || lattices.len() == 1 {
            return vec![(left, None)];
        }
        let examples = self.examples(lattices);
        let formula = |set: &[usize]| {
            let chosen = set.iter().map(|&place| lattices[place]).collect_vec();
            let members = set.iter().map(|&place| &examples[place]).collect_vec();
            self.common_entries(&chosen, &members)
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
