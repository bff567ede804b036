//! The splitting of p on a cell, and the proof that a stated one is right.

use super::clusters::HIGHER_ORDER;
use super::dedekind::{factors_modulo, factors_of_member, is_root_maximal, is_small};
use super::offsets::Offsets;
use super::polygon::{Polygons, discriminant_of, polynomial_of};
use super::{KnownOrder, Prover, require_monic};
use crate::cell::{Cell, Step, Stop, all, any};
use crate::row::{Part, Splitting};
use crate::space::ROOT;
use itertools::Itertools;
use montes_algebra::Prime;

const MISSTATED: Stop = Stop::Wrong("the splitting of p is not as stated");
/// Below this prime, polygons seldom serve and digits are few.
const LEAST_PRIME_FOR_POLYGONS: u8 = 5;
/// The ways in which a residual polynomial may factor are not listed past this degree.
const MOST_RESIDUAL_DEGREE: usize = 16;

impl Prover<'_> {
    /// The splitting by Ore's theorem, with residual polynomials that may vary over the cell.
    ///
    /// Theorem (Dedekind). If p does not divide D, it splits as f does modulo p.
    pub fn parts(&self, cell: &Cell) -> Step<Vec<Part>> {
        require_monic(cell)?;
        cell.valuations_of_atoms()?;
        if cell.valuation(&cell.discriminant()?)? == 0.into() {
            let space = cell.space();
            let coefficients = space
                .f()
                .coefficients(ROOT)
                .iter()
                .map(|c| space.term(c))
                .collect_vec();
            return Ok(vec![Polygons::plain(cell).part(1, 1, &coefficients)]);
        }
        for sketch in self.adviser.sketches(cell)? {
            if let Some((mut parts, _)) = sketch.splitting(cell)? {
                parts.sort_by_key(|part| (part.e, part.factors_of.is_some(), part.f));
                return Ok(parts);
            }
        }
        Err(HIGHER_ORDER)
    }

    /// The same, unless the prime is known and polygons do not serve.
    fn parts_if_any(&self, cell: &Cell) -> Step<Option<Vec<Part>>> {
        match cell.prime() {
            None => self.parts(cell).map(Some),
            Some(p) if *p.value() < LEAST_PRIME_FOR_POLYGONS.into() => Ok(None),
            Some(p) => match self.parts(cell) {
                Err(Stop::Stuck(_) | Stop::Wrong(_)) if is_small(p) => Ok(None),
                found => found.map(Some),
            },
        }
    }

    /// The splitting in the form that suits the prime.
    pub fn splitting(&self, cell: &Cell, known: &mut KnownOrder) -> Step<Vec<Part>> {
        if let Some(parts) = self.parts_if_any(cell)? {
            return Ok(parts);
        }
        let pairs = self.pairs_from_order(cell, known)?;
        Ok(pairs
            .into_iter()
            .map(|(e, f)| Part {
                e,
                f,
                factors_of: None,
            })
            .collect())
    }

    /// The pairs (e, f), if they are the same for every member.
    pub(super) fn pairs(&self, cell: &Cell, known: &mut KnownOrder) -> Step<Splitting> {
        pairs_of(&self.splitting(cell, known)?, cell)?.ok_or(Stop::NO_VALUE)
    }

    /// Theorem (Dedekind). Where Z\[θ\] is p-maximal, the factors of f modulo p give the primes. In any
    /// case they can be read off O/pO.
    fn pairs_from_order(&self, cell: &Cell, known: &mut KnownOrder) -> Step<Splitting> {
        let p = cell.prime().ok_or(HIGHER_ORDER)?;
        if *p.value() >= LEAST_PRIME_FOR_POLYGONS.into() && is_root_maximal(cell)? {
            let factors = factors_of_member(cell, p)?.into_iter();
            return Ok(factors
                .map(|(phi, e)| (e, phi.len() - 1))
                .sorted()
                .collect());
        }
        Offsets::new(cell, &*self.table_of_order(cell, known)?, p, 2)?.splitting(&self.verdicts)
    }

    /// Proves a row's splitting.
    pub(super) fn require_splitting(
        &self,
        cell: &Cell,
        stated: &[Part],
        known: &mut KnownOrder,
    ) -> Step<()> {
        let found = self.splitting(cell, known)?;
        let is_same = match are_same(stated, found.clone(), cell) {
            Ok(false) | Err(Stop::Stuck(_)) if cell.prime().is_some() => {
                pairs_of(stated, cell)? == Some(pairs_of(&found, cell)?.ok_or(Stop::NO_VALUE)?)
            }
            decided => decided?,
        };
        if is_same { Ok(()) } else { Err(MISSTATED) }
    }

    /// Every splitting that a member may have. If `with_parity`, only those that this allows:
    ///
    /// Theorem (Stickelberger). Modulo an odd prime, a separable polynomial has a square as its discriminant
    /// just if the numbers of its roots and of its irreducible factors have the same parity.
    pub(super) fn possible_splittings(
        &self,
        cell: &Cell,
        with_parity: bool,
    ) -> Step<Vec<Splitting>> {
        let mut choices = Vec::new();
        for part in self.parts(cell)? {
            let degree = polynomial_of(&part, cell)?.len() - 1;
            if degree > MOST_RESIDUAL_DEGREE {
                return Err(Stop::stuck(
                    "a residual polynomial has too many ways to factor",
                ));
            }
            let mut allowed = partitions(degree, degree);
            if with_parity && degree > 1 {
                let is_square = cell.is_square(&discriminant_of(&part, cell)?)?;
                allowed.retain(|degrees| is_square == (degree - degrees.len()).is_multiple_of(2));
            }
            let pairs =
                |degrees: Vec<usize>| degrees.iter().map(|d| (part.e, d * part.f)).collect_vec();
            choices.push(allowed.into_iter().map(pairs).collect_vec());
        }
        let combined = choices.into_iter().multi_cartesian_product();
        Ok(combined
            .map(|pairs| pairs.concat().into_iter().sorted().collect())
            .collect())
    }
}

/// The ways to write n as a sum of parts of at most this size.
fn partitions(n: usize, most: usize) -> Vec<Vec<usize>> {
    if n == 0 {
        return vec![Vec::new()];
    }
    let mut found = Vec::new();
    for first in 1..=most.min(n) {
        for mut rest in partitions(n - first, first) {
            rest.push(first);
            found.push(rest);
        }
    }
    found
}

/// The pairs that parts stand for, or `None` if a polynomial is not separable or loses its degree.
fn pairs_of(parts: &[Part], cell: &Cell) -> Step<Option<Splitting>> {
    let mut pairs = Vec::new();
    for part in parts {
        if part.factors_of.is_none() {
            pairs.push((part.e, part.f));
            continue;
        }
        let p: &Prime = cell
            .prime()
            .ok_or(Stop::stuck("the splitting varies with the residues"))?;
        let factors = factors_modulo(cell, &polynomial_of(part, cell)?, p)?;
        let Some(factors) =
            factors.filter(|found| found.iter().all(|(_, exponent)| *exponent == 1))
        else {
            return Ok(None);
        };
        pairs.extend(
            factors
                .iter()
                .map(|(psi, _)| (part.e, part.f * (psi.len() - 1))),
        );
    }
    pairs.sort_unstable();
    Ok(Some(pairs))
}

/// Whether each stated part takes up one of those that were found.
fn are_same(stated: &[Part], mut found: Vec<Part>, cell: &Cell) -> Step<bool> {
    for part in stated {
        let matches = found
            .iter()
            .map(|other| is_same(part, other, cell))
            .collect_vec();
        match matches.iter().position(|same| *same == Ok(true)) {
            Some(place) => found.swap_remove(place),
            None => return any(matches),
        };
    }
    Ok(found.is_empty())
}

/// Whether a stated polynomial is a unit times the one found, modulo p.
fn is_same(stated: &Part, found: &Part, cell: &Cell) -> Step<bool> {
    if (stated.e, stated.f) != (found.e, found.f) {
        return Ok(false);
    }
    let (left, right) = (polynomial_of(stated, cell)?, polynomial_of(found, cell)?);
    if left.len() != right.len() {
        return Ok(false);
    }
    let top = left.len() - 1;
    let keeps_its_degree = cell.valuation(&left[top])?.equals(&0.into());
    let is_proportional = |j: usize| {
        let difference = left[j]
            .times(&right[top])?
            .minus(&right[j].times(&left[top])?)?;
        cell.valuation(&difference)?.at_least(&1.into())
    };
    all([keeps_its_degree]
        .into_iter()
        .chain((0..top).map(is_proportional)))
}
