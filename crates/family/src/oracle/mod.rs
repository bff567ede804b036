//! What the search tells the checker: guesses at bases from the engine, and splittings from Ore's theorem.

mod factors;
mod frames;
mod lattice;
mod tame;

use frames::Frame;
pub use lattice::{Lattice, Sample};
use montes_algebra::{BigInt, Budget, Error, Prime, Result};
use montes_field::FieldIndex;
use montes_field::internal::too_many_primes;
use montes_integer::Pacing;
use montes_newton::Decomposition;
use montes_newton::internal::DecompositionWorkings;
use montes_table::{
    BasisAnswer, COFACTOR, COORDINATES, Cell, Family, Oracle, Part, Space, Split, Splitting, Step,
    Stop, Vocabulary,
};
use num_traits::Zero;
use std::collections::{BTreeSet, HashMap};
use std::sync::{Arc, Mutex, PoisonError};
pub use tame::discriminant;

/// Along a branch with no frame, rows are sought up to this valuation.
const REACH: i64 = 3;

type Kept<K, V> = Mutex<HashMap<K, V>>;

pub struct Guide<'a> {
    pub space: Space,
    pub vocabulary: Vocabulary,
    /// For each atom that has a frame, its [forms](Frame::forms).
    pub frames: Vec<Frame>,
    budget: Budget<'a>,
    answers: Kept<(Lattice, Option<Prime>), Arc<BasisAnswer>>,
    symbols: Mutex<BTreeSet<String>>,
    field_indices: Kept<(Prime, Splitting), u64>,
}

/// The guess for a cell.
#[derive(Clone)]
pub struct Guess {
    pub sample: Sample,
    pub lattice: Lattice,
    /// Unless it grows with a power of p.
    pub kappa: Option<i64>,
    pub answer: Arc<BasisAnswer>,
}

fn locked<T>(mutex: &Mutex<T>) -> std::sync::MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl<'a> Guide<'a> {
    pub fn new(family: &Family, budget: &Budget<'a>) -> Result<Self> {
        let (vocabulary, grace, mut frames) =
            (Vocabulary::of(family)?, &budget.with_grace(), Vec::new());
        let space = Space::new(family, |g| factors::factors(g, grace), grace)?;
        for atom in 0..space.atoms.len() {
            frames.extend(
                Frame::new(&space, atom, grace)?
                    .into_iter()
                    .flat_map(|frame| frame.forms(&space)),
            );
        }
        let (answers, symbols, field_indices) = Default::default();
        Ok(Self {
            space,
            vocabulary,
            frames,
            budget: *grace,
            answers,
            symbols,
            field_indices,
        })
    }

    /// The Kronecker symbols that splittings have depended on.
    pub fn symbols(&self) -> Vec<String> {
        locked(&self.symbols).iter().cloned().collect()
    }

    pub fn answer(&self, lattice: &Lattice, p: Option<&Prime>) -> Result<Arc<BasisAnswer>> {
        let key = (lattice.clone(), p.cloned());
        if let Some(answer) = locked(&self.answers).get(&key) {
            return Ok(answer.clone());
        }
        let answer = Arc::new(lattice.shape.answer(
            &self.space,
            &self.frames,
            &lattice.entries(),
            None,
            p,
        )?);
        Ok(locked(&self.answers).entry(key).or_insert(answer).clone())
    }

    fn member(cell: &Cell) -> Step<montes_table::Example> {
        // With p as a variable, a large prime is unlikely to be special.
        let found = cell
            .examples(if cell.digits().is_some() { 8 } else { 200 }, |p| {
                p.value().bits() > 10
            })
            .next();
        found.ok_or_else(|| {
            if cell.digits().is_some() {
                cell.any_refinement()
            } else {
                Stop::stuck("no member of a cell was found")
            }
        })
    }

    /// The engine's basis for one member, in the frame that makes it simplest.
    pub fn guess(&self, cell: &Cell) -> Step<Guess> {
        let atoms = cell.valuations_of_atoms()?;
        let growing: Vec<usize> = (0..atoms.len())
            .filter(|&atom| atoms[atom].as_constant().is_none())
            .collect();
        let is_near = |frame: &Frame| {
            let atom = &cell.chart.atoms[frame.atom];
            let is_related = atom
                .factors
                .iter()
                .any(|(g, _)| cell.reduce(g).has(COFACTOR));
            is_related
                || atoms[frame.atom].as_integer() != Some(0)
                    && (cell.digits().is_none() || atom.factors.is_empty())
        };
        let frames = self.frames.iter().enumerate().filter(|(_, frame)| {
            growing
                .first()
                .map_or(is_near(frame), |&atom| atom == frame.atom)
        });
        let frames: Vec<_> = growing
            .is_empty()
            .then_some(None)
            .into_iter()
            .chain(frames.map(Some))
            .collect();
        let give_up =
            |atom: usize| match atoms[atom].slopes.iter().position(|slope| !slope.is_zero()) {
                Some(i) if atoms[atom].constant <= BigInt::from(REACH).into() => {
                    Split::Peel(montes_table::POWERS.start + i).into()
                }
                _ => Stop::stuck("no basis is known along a branch of the discriminant"),
            };
        match (&growing[..], frames.first()) {
            ([], _) => {}
            (&[atom], Some(Some((_, frame)))) => {
                atoms[atom].require_slopes(&BigInt::from(frame.modulus).into())?
            }
            _ => {
                return Err(growing
                    .iter()
                    .map(|&atom| give_up(atom))
                    .reduce(Stop::or)
                    .expect("an atom grows"));
            }
        }
        // A frame's denominators must be seen not to vanish.
        for g in frames
            .iter()
            .flatten()
            .flat_map(|(_, frame)| frame.numerators.iter().chain(&frame.letter))
        {
            for (slot, parameter) in COORDINATES
                .zip(&cell.chart.parameters)
                .filter(|(slot, _)| g.lowest()[*slot] < 0)
            {
                if !cell.is_unit[slot] && !parameter.is_zero() {
                    cell.valuation(&parameter.into())?.exact()?;
                }
            }
        }
        let sample = Sample::new(&self.space, Self::member(cell)?, &self.budget)?;
        let lattices = frames
            .into_iter()
            .filter_map(|frame| sample.lattice(&self.space, frame));
        let best = lattices
            .min_by_key(|(lattice, _)| lattice.cost())
            .filter(|(lattice, _)| cell.digits().is_some() || lattice.cost() == 0);
        let (lattice, kappa) = best.ok_or(Stop::stuck(
            "the basis has no formula that serves for all primes",
        ))?;
        Ok(Guess {
            answer: self.answer(&lattice, cell.digits())?,
            sample,
            lattice,
            kappa: growing.is_empty().then_some(kappa),
        })
    }
}

impl Oracle for Guide<'_> {
    fn propose(&self, cell: &Cell) -> Step<Arc<BasisAnswer>> {
        self.guess(cell).map(|guess| guess.answer)
    }

    fn parts(&self, cell: &Cell) -> Step<Vec<Part>> {
        let asked = |symbol: &str| locked(&self.symbols).extend([symbol.into()]);
        tame::Tame {
            cell,
            vocabulary: self.vocabulary.clone(),
            asked: &asked,
        }
        .parts(&self.frames)
    }

    /// Up to degree 7 the field index depends only on the pairs (e, f) (Engstrom), so one member speaks for all.
    /// So it does in any degree if p is unramified, as the pairs then fix the completions.
    fn field_index(&self, cell: &Cell, splitting: &Splitting) -> Step<u64> {
        let p = cell
            .digits()
            .ok_or(Stop::stuck("the field index needs the digits of p"))?;
        if !too_many_primes(p, splitting) {
            return Ok(0);
        }
        let key = (p.clone(), splitting.clone());
        if let Some(known) = locked(&self.field_indices).get(&key) {
            return Ok(*known);
        }
        if self.space.degree() > 7 && splitting.iter().any(|&(e, _)| e > 1) {
            return Err(Stop::stuck(
                "above degree 7 the field index may depend on more than the splitting",
            ));
        }
        let member = self.space.family.member(&Self::member(cell)?.parameters);
        if Decomposition::new(&member, p, &self.budget)?.splitting(&self.budget)? != *splitting {
            return Err(Error::check("a member does not have the splitting of its cell").into());
        }
        let found = FieldIndex::new(&member, p, &self.budget)?
            .exact()
            .ok_or(Stop::stuck("the bounds for a field index do not meet"))?;
        Ok(*locked(&self.field_indices).entry(key).or_insert(found))
    }
}
