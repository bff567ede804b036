//! The guess at the basis on a cell: the engine's basis for one member, in the frame that makes it simplest.

use super::branches::Branch;
use super::formulas::Spelling;
use super::frame::Frame;
use super::lattice::{Lattice, Sample};
use super::members::{members_at, primes_of};
use super::{Guide, locked};
use itertools::Itertools;
use montes_algebra::Prime;
use montes_table::cell::{Affine, Cell, Split, Step, Stop};
use montes_table::{BasisFormulas, COFACTOR, COORDINATES, POWERS};
use std::sync::Arc;

/// Along a branch with no frame, rows are sought up to this valuation.
const REACH: i64 = 3;
/// With p as a variable, the member is taken at a prime from here on, which is unlikely to be special.
pub const ORDINARY_PRIME: u64 = 1024;
const ATTEMPTS_AT_A_KNOWN_PRIME: u64 = 24;
const ATTEMPTS_AT_ANY_PRIME: u64 = 200;

#[derive(Clone)]
pub struct Guess {
    pub sample: Sample,
    pub lattice: Lattice,
    /// The κ of each of the frame's growths, if all are constant on the cell.
    pub kappas: Option<Vec<i64>>,
    pub formulas: Arc<BasisFormulas>,
}

impl Guide<'_> {
    pub fn formulas(&self, lattice: &Lattice, p: Option<&Prime>) -> Arc<BasisFormulas> {
        let key = (lattice.clone(), p.cloned());
        if let Some(known) = locked(&self.formulas).get(&key) {
            return known.clone();
        }
        let formulas =
            lattice
                .shape
                .formulas(&self.space, &lattice.entries(), None, p, Spelling::Plain);
        locked(&self.formulas)
            .entry(key)
            .or_insert(formulas.into())
            .clone()
    }

    fn sample(&self, cell: &Cell) -> Step<Sample> {
        let attempts = if cell.prime().is_some() {
            ATTEMPTS_AT_A_KNOWN_PRIME
        } else {
            ATTEMPTS_AT_ANY_PRIME
        };
        let Some(example) =
            members_at(cell, attempts, primes_of(cell, ORDINARY_PRIME, &|_| true)).next()
        else {
            return Err(match cell.prime() {
                Some(_) => cell.any_doubt(),
                None => Stop::stuck("no member of a cell was found"),
            });
        };
        Ok(Sample::new(
            &self.space,
            &example.p,
            self.space.point(&example.parameters),
            cell.budget(),
        )?)
    }

    /// The frames of all the branches.
    pub fn branch_frames(&self) -> impl Iterator<Item = &Arc<Frame>> {
        self.branches().iter().flat_map(|branch| &branch.frames)
    }

    /// The frames that are worth trying on a cell where no valuation grows.
    fn bounded_frames(&self, cell: &Cell, atoms: &[Affine]) -> Step<Vec<Arc<Frame>>> {
        let mut frames = vec![Arc::new(Frame::powers(self.space.degree()))];
        for branch in self.branches() {
            let atom = &cell.atoms()[branch.atom];
            let is_related = cell.reduce(&atom.content().1)?.has(COFACTOR);
            let is_enumerated =
                cell.prime().is_some_and(|p| p.value().bits() <= 2) && atom.terms().len() > 1;
            if is_related || atoms[branch.atom].constant > 0 && !is_enumerated {
                frames.extend(branch.frames.iter().cloned());
            }
        }
        Ok(frames)
    }

    /// The branch whose frames follow the one valuation that grows on a cell, if there is such a branch.
    fn growing_branch(&self, cell: &Cell, atoms: &[Affine]) -> Step<Option<&Branch>> {
        let Ok(atom) = atoms
            .iter()
            .positions(|atom| !atom.is_constant())
            .exactly_one()
        else {
            return Ok(None);
        };
        // A polynomial that is small because the parameters are is at no ordinary point of its branch.
        let is_scaled = self.space.atoms()[atom].0.terms().len() > 1
            && POWERS
                .clone()
                .any(|slot| cell.atoms()[atom].lowest()[slot] > 0)
            && cell.parameters().iter().all(|g| g.terms().len() <= 1);
        Ok(self
            .branches()
            .iter()
            .find(|branch| branch.atom == atom && !is_scaled))
    }

    /// The parameters that a frame divides by must be seen not to vanish.
    fn settle_denominators(cell: &Cell, frame: &Frame) -> Step<()> {
        if let Some(divisor) = &frame.letters.divisor {
            cell.valuation(&(&cell.image(divisor)?).into())?.exact()?;
        }
        for g in frame.numerators.iter().chain(&frame.letters.letter) {
            for (slot, parameter) in COORDINATES.zip(cell.parameters()) {
                if g.lowest()[slot] < 0 {
                    cell.valuation(&parameter.into())?.exact()?;
                }
            }
        }
        Ok(())
    }

    pub fn guess(&self, cell: &Cell) -> Step<Guess> {
        let atoms = cell.valuations_of_atoms()?;
        if !self.landmarks().meetings.is_empty() {
            break_ties(&atoms)?;
        }
        let is_bounded = atoms.iter().all(Affine::is_constant);
        let mut frames = match self.growing_branch(cell, &atoms)? {
            _ if is_bounded => self.bounded_frames(cell, &atoms)?,
            Some(branch) => {
                atoms[branch.atom].start_modulo(branch.frames[0].growths[0].modulus)?;
                branch.frames.clone()
            }
            None => Vec::new(),
        };
        if let Some(centre) = self.centre_on(cell) {
            frames = frames
                .iter()
                .map(|frame| frame.about(centre).into())
                .collect();
        }
        frames
            .iter()
            .try_for_each(|frame| Self::settle_denominators(cell, frame))?;
        let sample = self.sample(cell)?;
        let simplest = |frames: &[Arc<Frame>]| {
            let lattices = frames.iter().filter_map(|frame| sample.lattice(frame));
            lattices.min_by_key(|(lattice, _)| lattice.cost())
        };
        // Numbers in a basis are residues modulo p, and only a known prime has those.
        let mut best = simplest(&frames);
        let wants_no_number = cell.prime().is_none_or(|p| p.value().bits() > 3);
        if best
            .as_ref()
            .is_none_or(|(lattice, _)| wants_no_number && lattice.cost() > 0)
        {
            match self.fitted_frames(cell, &atoms, &sample) {
                Ok(fitted) => frames.extend(fitted),
                Err(Stop::Stuck(_)) if best.is_some() => {}
                Err(Stop::Stuck(_)) => return Err(give_up(&atoms)),
                Err(other) => return Err(other),
            }
            best = simplest(&frames);
        }
        let best = best.filter(|(lattice, _)| cell.prime().is_some() || lattice.cost() == 0);
        let (lattice, kappas) = best.ok_or_else(|| no_formula(&atoms))?;
        Ok(Guess {
            formulas: self.formulas(&lattice, cell.prime()),
            sample,
            lattice,
            kappas: is_bounded.then_some(kappas),
        })
    }
}

/// The members at which two growing valuations are equal get cells of their own, as two frames serve there.
fn break_ties(atoms: &[Affine]) -> Step<()> {
    let growing = atoms.iter().filter(|atom| !atom.is_constant());
    for (first, second) in growing.tuple_combinations() {
        let difference = |place: &usize| first.slopes[*place] - second.slopes[*place];
        let apart = (0..POWERS.len()).filter(|place| difference(place) != 0);
        if let Ok(place) = apart.exactly_one()
            && first.constant == second.constant
        {
            return Err(Split::Peel(POWERS.start + place).into());
        }
    }
    Ok(())
}

/// Where one valuation outgrows another, the basis may differ until it is well ahead.
fn no_formula(atoms: &[Affine]) -> Stop {
    let growing = atoms
        .iter()
        .filter(|atom| !atom.is_constant())
        .collect_vec();
    for (ahead, behind) in growing.iter().cartesian_product(&growing) {
        let gain =
            (0..POWERS.len()).find(|&place| ahead.slopes[place] > 0 && behind.slopes[place] == 0);
        if let Some(place) = gain.filter(|_| ahead.constant <= behind.constant + REACH) {
            return Split::Peel(POWERS.start + place).into();
        }
    }
    Stop::stuck("the basis has no formula that serves for all primes")
}

/// Where no frame follows a valuation, its first few values are still done.
fn give_up(atoms: &[Affine]) -> Stop {
    let low = atoms.iter().filter(|atom| atom.constant <= REACH);
    match low
        .filter_map(|atom| atom.slopes.iter().position(|&slope| slope != 0))
        .next()
    {
        Some(place) => Split::Peel(POWERS.start + place).into(),
        None => Stop::stuck("no basis is known along a branch of the discriminant"),
    }
}
