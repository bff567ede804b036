//! The prover's adviser: it chooses splits, guesses bases and finds members. Nothing depends on its being right.

mod approach;
mod branches;
mod dedekind;
mod factors;
mod fitting;
mod formulas;
mod frame;
mod guess;
mod landmarks;
mod lattice;
mod members;
mod splits;
mod substitutions;

pub use formulas::{Spelling, gauge_term};
pub use frame::Frame;
pub use guess::Guess;
pub use lattice::Lattice;
pub use members::members;
pub use substitutions::Rescalings;

use crate::describe::{Features, Further, describe};
use crate::engine::Montes;
use branches::Branch;
use landmarks::Landmarks;
use montes_algebra::laurent::Laurent;
use montes_algebra::{Budget, Prime, Result};
use montes_condition::Condition;
use montes_table::cell::{Cell, Doubt, Split, Step};
use montes_table::{Adviser, BasisFormulas, Column, Example, Family, Prover, ROOT, Sketch, Space};
use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::Duration;

/// What is left of a claim is described only if there are at most so many cells and alternatives.
const MOST_CELLS_DESCRIBED: usize = 3000;
const MOST_ALTERNATIVES: usize = 12;
/// Describing it, and finding the discriminant, may each overrun the time limit by this much.
const OVERRUN: Duration = Duration::from_secs(1);

/// Up to this prime, digits are better than assumptions. Up to the second, they can still be gone through.
const FEW_DIGITS: u8 = 7;
const MANY_DIGITS: u8 = 37;

type Kept<K, V> = Mutex<HashMap<K, V>>;

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

pub struct Guide<'a> {
    space: Space,
    budget: Budget<'a>,
    digits_up_to: u8,
    is_for_dedekind: bool,
    subjects_of_dedekind: OnceLock<Vec<Laurent>>,
    branches: OnceLock<Vec<Branch>>,
    landmarks: OnceLock<Landmarks>,
    pool: OnceLock<fitting::Pool>,
    probes: Kept<fitting::ProbeKey, Step<Arc<fitting::Probe>>>,
    formulas: Kept<(Lattice, Option<Prime>), Arc<BasisFormulas>>,
}

/// A share of the time that is left.
pub fn share<'a>(budget: &Budget<'a>, parts: u32) -> Budget<'a> {
    budget
        .remaining()
        .map_or(*budget, |left| budget.with_time_limit(left / parts))
}

impl<'a> Guide<'a> {
    pub fn new(family: &Family, budget: &Budget<'a>) -> Result<Self> {
        let time = budget
            .remaining()
            .map_or(*budget, |left| budget.with_time_limit(left + OVERRUN));
        let factor = |g: &Laurent| Ok(factors::factors(g, &share(&time, 4)).unwrap_or_default());
        Ok(Self {
            space: Space::new(family, &factor, &time)?,
            budget: *budget,
            digits_up_to: FEW_DIGITS,
            is_for_dedekind: false,
            subjects_of_dedekind: OnceLock::new(),
            branches: OnceLock::new(),
            landmarks: OnceLock::new(),
            pool: OnceLock::new(),
            probes: Mutex::default(),
            formulas: Mutex::default(),
        })
    }

    /// The guide that goes by digits wherever it can. It is slower, but sees that more cells are empty.
    pub(crate) fn by_digits(mut self) -> Self {
        self.digits_up_to = MANY_DIGITS;
        self
    }

    /// The guide for a table of one column.
    pub(crate) fn for_column(mut self, column: Column) -> Self {
        self.is_for_dedekind = column == Column::Maximality;
        self
    }

    pub fn space(&self) -> &Space {
        &self.space
    }

    /// The prover, with this as its adviser.
    pub fn prover(&self) -> Prover<'_> {
        Prover::new(&self.space, &Montes, self)
    }

    /// The branches of D = 0 along which it is known how the roots meet.
    fn branches(&self) -> &[Branch] {
        self.branches.get_or_init(|| {
            let time = share(&self.budget, 4);
            let atoms = 0..self.space.atoms().len();
            atoms
                .filter_map(|atom| Branch::new(&self.space, atom, &time))
                .collect()
        })
    }

    /// The mean of the roots, if the family is closed under translation and the mean is p-integral on the cell.
    fn centre_on(&self, cell: &Cell) -> Option<&Laurent> {
        let is_integral = |centre: &&Laurent| {
            cell.prime()
                .is_none_or(|p| p.valuation(centre.denominator()) == Some(0))
        };
        self.landmarks().centre.as_ref().filter(is_integral)
    }

    pub fn landmarks(&self) -> &Landmarks {
        self.landmarks
            .get_or_init(|| Landmarks::new(&self.space, &share(&self.budget, 4)))
    }
}

impl Adviser for Guide<'_> {
    fn split(&self, cell: &Cell, doubt: &Doubt) -> Step<Split> {
        splits::Strategy { guide: self, cell }.choose(doubt)
    }

    fn basis(&self, cell: &Cell) -> Step<Arc<BasisFormulas>> {
        Ok(self.guess(cell)?.formulas)
    }

    fn sketches(&self, cell: &Cell) -> Step<Vec<Sketch>> {
        let atoms = cell.valuations_of_atoms()?;
        // Where p may be wild, a bounded valuation need not mean that roots are close, and digits serve better.
        let is_tame = cell
            .prime()
            .is_none_or(|p| *p.value() > self.space.degree().into());
        let is_near = |branch: &&Branch| {
            !atoms[branch.atom].is_constant() || is_tame && atoms[branch.atom].constant > 0
        };
        let near: Vec<&Branch> = self.branches().iter().filter(is_near).collect();
        let mut sketches = vec![Sketch::apart()];
        sketches.extend(near.iter().map(|branch| branch.sketch()));
        // Branches that cross have their double roots at once, and those that touch share a centre.
        let plain = || {
            near.iter()
                .filter(|branch| branch.letters.divisor.is_none())
        };
        if plain().count() > 1 {
            let repeated = plain().flat_map(|branch| branch.repeated.clone()).collect();
            sketches.push(Sketch {
                repeated,
                ..Sketch::apart()
            });
        }
        let seen_from = |centre: &Laurent| {
            let moved = sketches.iter().map(|sketch| Sketch {
                centre: centre.clone(),
                ..sketch.clone()
            });
            moved.collect::<Vec<_>>()
        };
        if let Some(mean) = self.centre_on(cell) {
            return Ok(seen_from(mean));
        }
        let linear = plain()
            .flat_map(|branch| &branch.repeated)
            .filter(|(phi, _)| phi.degree(ROOT) == 1);
        let centres = linear
            .map(|(phi, _)| -&phi.coefficient(ROOT, 0))
            .filter(|centre| !centre.is_zero());
        let moved: Vec<Sketch> = centres.flat_map(|centre| seen_from(&centre)).collect();
        sketches.extend(moved);
        Ok(sketches)
    }

    fn members(&self, cell: &Cell, attempts: u64) -> Vec<Example> {
        members(cell, attempts, &|p| cell.primes().has(p)).collect()
    }

    fn describe(&self, cells: &[&Cell], chosen: &[usize]) -> Condition {
        if cells.len() > MOST_CELLS_DESCRIBED {
            return Condition::ALWAYS;
        }
        let time = &self.budget.with_time_limit(OVERRUN);
        let found = Features::new(self, cells, &Further::Symbols, time)
            .and_then(|features| describe(&features, chosen, time));
        found
            .filter(|found| found.alternatives().len() <= MOST_ALTERNATIVES)
            .unwrap_or(Condition::ALWAYS)
    }
}
