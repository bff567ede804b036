//! The valuation of the field index i(K) on a cell.

use super::offsets::Offsets;
use super::{KnownOrder, Prover};
use crate::cell::{Cell, Step, Stop};
use crate::row::Splitting;
use montes_algebra::laurent::SLOTS;
use montes_algebra::{Error, Prime};
use montes_integer::primes_up_to;
use montes_integer::random::Random;
use montes_integer::ring::{Ring, WordMod};
use montes_order::MultiplicationTable;
use num_integer::Integer;
use std::sync::PoisonError;

const ENGSTROM_DEGREE: usize = 7;
const ATTEMPTS_AT_A_MEMBER: u64 = 8;
/// A cell with more tables is split first. At each table, so many elements are tried as a witness.
const MOST_TABLES: usize = 1024;
const ELEMENTS_TRIED: usize = 4000;

const BOUNDS_APART: Stop = Stop::stuck("the bounds for a field index do not meet");

/// The cell's prime, unless it is seen not to divide i(K).
///
/// Theorem (Żyliński). A common index divisor is below the degree.
fn small_prime<'a>(cell: &Cell<'a>) -> Step<Option<&'a Prime>> {
    let n = cell.space().degree() as u64;
    if let Some(p) = cell.prime() {
        return Ok(Some(p).filter(|p| *p.value() < n.into()));
    }
    primes_up_to(n - 1).try_for_each(|p| cell.primes().require_unit(p))?;
    Ok(None)
}

impl Prover<'_> {
    /// Whether p divides i(K), by Hensel's criterion.
    pub(super) fn is_index_divisor(&self, cell: &Cell, known: &mut KnownOrder) -> Step<bool> {
        match small_prime(cell)? {
            Some(p) => Ok(self.engine.is_index_divisor(p, &self.pairs(cell, known)?)),
            None => Ok(false),
        }
    }

    pub fn field_index(&self, cell: &Cell, known: &mut KnownOrder) -> Step<u64> {
        let Some(p) = small_prime(cell)? else {
            return Ok(0);
        };
        let splitting = self.pairs(cell, known)?;
        if !self.engine.is_index_divisor(p, &splitting) {
            return Ok(0);
        }
        if is_fixed_by_splitting(self.space.degree(), &splitting) {
            return self.field_index_of_splitting(cell, p, splitting);
        }
        let least = self.field_index_of_splitting(cell, p, splitting)?;
        let structure = self.table_of_order(cell, known)?;
        Offsets::new(cell, &structure, p, least + 1)?.require_witnesses()?;
        Ok(least)
    }

    /// v(i(K)) if the splitting fixes it, and else a lower bound. One member with those pairs speaks for all.
    fn field_index_of_splitting(&self, cell: &Cell, p: &Prime, splitting: Splitting) -> Step<u64> {
        let kept = || {
            self.field_indices
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
        };
        let key = (p.clone(), splitting);
        let Some(example) = self
            .adviser
            .members(cell, ATTEMPTS_AT_A_MEMBER)
            .into_iter()
            .next()
        else {
            return Err(cell.any_doubt());
        };
        if let Some(known) = kept().get(&key) {
            return Ok(*known);
        }
        let member = self.space.family().member(&example.parameters);
        match self.engine.truth(&member, p, cell.budget()) {
            Ok(truth) if truth.primes == key.1 => {}
            Err(error @ (Error::TimedOut | Error::Cancelled)) => return Err(error.into()),
            _ => return Err(cell.any_doubt()),
        }
        let found = if is_fixed_by_splitting(self.space.degree(), &key.1) {
            self.engine
                .field_index(&member, p, cell.budget())?
                .ok_or(BOUNDS_APART)?
        } else {
            self.engine.least_field_index(&member, p, cell.budget())?
        };
        cell.budget().check()?;
        kept().insert(key, found);
        Ok(found)
    }
}

/// Theorem (Engstrom). Up to degree 7, v(i(K)) depends only on the pairs (e, f). So it does in any degree
/// if p is unramified, as the pairs then fix the completions.
fn is_fixed_by_splitting(degree: usize, splitting: &Splitting) -> bool {
    degree <= ENGSTROM_DEGREE || splitting.iter().all(|&(e, _)| e == 1)
}

impl Offsets<'_> {
    /// Proves that v(i(K)) < k for every member, where this is the table of the maximal order modulo p^k.
    ///
    /// Lemma. The index of an element is the determinant of the coordinates of its powers. So whether p^k
    /// divides it depends only on the table modulo p^k.
    pub(super) fn require_witnesses(&self) -> Step<()> {
        let mut points = vec![[0; SLOTS]];
        for known in 0..self.digits() {
            let finer = points.iter().map(|point| self.refinements(*point, known));
            points = finer.collect::<Step<Vec<_>>>()?.concat();
            if points.len() > MOST_TABLES {
                return Err(self.doubt(Stop::TOO_LARGE));
            }
        }
        let mut random = Random::new(1);
        let mut witnesses: Vec<Vec<u64>> = Vec::new();
        for point in &points {
            let table = self.at(point);
            if witnesses
                .iter()
                .any(|element| has_small_index(&table, element))
            {
                continue;
            }
            self.cell().budget().check()?;
            let any_element = || {
                (0..table.n)
                    .map(|_| random.below(table.ring.modulus()))
                    .collect::<Vec<_>>()
            };
            let mut elements = std::iter::repeat_with(any_element).take(ELEMENTS_TRIED);
            let Some(witness) = elements.find(|element| has_small_index(&table, element)) else {
                return Err(self.doubt(BOUNDS_APART));
            };
            witnesses.push(witness);
        }
        Ok(())
    }
}

/// Whether the index of an element is not 0 in the table's ring Z/p^k.
fn has_small_index(table: &MultiplicationTable<WordMod>, element: &[u64]) -> bool {
    let (n, ring) = (table.n, table.ring);
    let combination = |weights: &[u64], rows: &[u64]| {
        let mut sum = vec![0; rows.len() / n];
        for (weight, row) in weights.iter().zip(rows.chunks(rows.len() / n)) {
            sum.iter_mut()
                .zip(row)
                .for_each(|(entry, c)| *entry = ring.add(entry, &ring.mul(weight, c)));
        }
        sum
    };
    let multiplication = combination(element, &table.entries);
    // The first element of the basis is a unit, and so stands in for 1.
    let first: Vec<u64> = (0..n).map(|i| u64::from(i == 0)).collect();
    let powers = std::iter::successors(Some(first), |power| {
        Some(combination(power, &multiplication))
    });
    determinant_is_not_zero(ring, powers.take(n).collect())
}

/// Elimination in Z/p^k. The entry that the least power of p divides, divides the rest of its column.
fn determinant_is_not_zero(ring: &WordMod, mut rows: Vec<Vec<u64>>) -> bool {
    let power_in = |c: u64| c.gcd(&ring.modulus());
    let mut room = ring.modulus();
    for column in 0..rows.len() {
        let place = (0..rows.len())
            .min_by_key(|&place| power_in(rows[place][column]))
            .unwrap_or(0);
        let pivot = rows.swap_remove(place);
        let power = power_in(pivot[column]);
        if power >= room {
            return false;
        }
        room /= power;
        for row in &mut rows {
            let (unit, multiple) = (pivot[column] / power, row[column] / power);
            for (entry, c) in row.iter_mut().zip(&pivot) {
                *entry = ring.sub(&ring.mul(entry, &unit), &ring.mul(c, &multiple));
            }
        }
    }
    true
}

#[test]
fn a_determinant_is_zero_just_if_the_whole_modulus_divides_it() {
    let (ring, mut random) = (WordMod::of(8), Random::new(2));
    for _ in 0..500 {
        let [a, b, c, d, e, f, g, h, i] = [0; 9].map(|_| random.between(0, 7));
        let determinant = a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g);
        let rows =
            [[a, b, c], [d, e, f], [g, h, i]].map(|row| row.map(|entry| entry as u64).to_vec());
        assert_eq!(
            determinant_is_not_zero(&ring, rows.to_vec()),
            determinant % 8 != 0,
            "{rows:?}"
        );
    }
}

#[test]
fn the_splitting_fixes_the_field_index_in_low_degree_or_if_it_is_unramified() {
    assert!(is_fixed_by_splitting(7, &vec![(1, 1), (2, 3)]));
    assert!(is_fixed_by_splitting(8, &vec![(1, 2), (1, 6)]));
    assert!(!is_fixed_by_splitting(8, &vec![(1, 2), (2, 3)]));
}
