//! Van Hoeij's method.
//!
//! A factor over Q is a vector of zeros and ones, with a place for each p-adic factor. A lattice
//! that contains all those vectors is given one more coordinate for each power sum, in which they
//! are short. Reduction then shows that some directions hold no short vector. When the lattice has
//! shrunk to the span of a partition whose parts divide f, those parts are the irreducible factors.

use super::pieces::Pieces;
use montes_algebra::lattice::reduce;
use montes_algebra::{BigInt, Budget, Result, ZPoly};
use montes_newton::Decomposition;
use num_integer::Integer;
use num_traits::One;
use std::collections::BTreeMap;

struct Knapsack {
    /// The number r of p-adic factors. The first r coordinates are scaled by `weight`.
    count: usize,
    weight: usize,
    basis: Vec<Vec<BigInt>>,
}

/// The irreducible factors of a primitive, separable f whose leading coefficient is prime to p.
pub fn factors(f: &ZPoly, tree: &Decomposition, budget: &Budget) -> Result<Vec<ZPoly>> {
    let mut done = 0;
    let mut most = 8.min(f.degree());
    let mut bits = 80;
    let mut state = None;
    loop {
        let pieces = Pieces::new(f, tree, most, bits, budget)?;
        let count = pieces.factors.len();
        let knapsack = state.get_or_insert_with(|| Knapsack::new(count));
        let fractions = (0..count)
            .map(|i| budget.check().map(|()| pieces.fractions(i, most, bits)))
            .collect::<Result<Vec<_>>>()?;
        for k in done..most {
            budget.report(|| {
                format!(
                    "irreducibility: {count} p-adic factors, lattice of rank {}",
                    knapsack.basis.len()
                )
            });
            knapsack.add_coordinate(
                &fractions.iter().map(|piece| &piece[k]).collect::<Vec<_>>(),
                bits,
                budget,
            )?;
            if let Some(factors) = knapsack
                .partition()
                .and_then(|parts| divide(f, &pieces, &parts))
            {
                return Ok(factors);
            }
        }
        // The first n power sums determine a factor, so beyond them only more bits can help.
        (done, most, bits) = if most < f.degree() {
            (most, f.degree().min(2 * most), bits)
        } else {
            (0, 8.min(most), 2 * bits)
        };
    }
}

fn divide(f: &ZPoly, pieces: &Pieces, parts: &[Vec<usize>]) -> Option<Vec<ZPoly>> {
    let mut factors = Vec::new();
    let mut rest = f.clone();
    for part in &parts[1..] {
        let factor;
        (factor, rest) = pieces.factor_of(&rest, part)?;
        factors.push(factor);
    }
    factors.push(rest);
    Some(factors)
}

impl Knapsack {
    fn new(count: usize) -> Self {
        let weight = count.isqrt() + 1;
        let row = |i: usize| {
            (0..count)
                .map(|j| BigInt::from(if i == j { weight } else { 0 }))
                .collect()
        };
        Self {
            count,
            weight,
            basis: (0..count).map(row).collect(),
        }
    }

    fn add_coordinate(&mut self, fractions: &[&BigInt], bits: u64, budget: &Budget) -> Result<()> {
        let modulus = BigInt::one() << bits;
        let half = BigInt::one() << (bits - 1);
        let entry = |row: &Vec<BigInt>| {
            let sum: BigInt = row
                .iter()
                .zip(fractions)
                .map(|(c, &fraction)| c * fraction)
                .sum();
            (sum / self.weight + &half).mod_floor(&modulus) - &half
        };
        let entries: Vec<BigInt> = self.basis.iter().map(entry).collect();
        // A power sum that is already small on the whole lattice tells nothing new.
        if entries.iter().all(|entry| entry.bits() < bits / 2) {
            return Ok(());
        }
        let width = self.basis[0].len();
        self.basis
            .iter_mut()
            .zip(entries)
            .for_each(|(row, entry)| row.push(entry));
        self.basis.insert(
            0,
            std::iter::repeat_n(BigInt::ZERO, width)
                .chain([modulus])
                .collect(),
        );
        let longest = self.count * self.weight.pow(2)
            + (width + 1 - self.count) * (self.count / 2 + 2).pow(2);
        reduce(&mut self.basis, &longest.into(), budget)
    }

    /// The p-adic factors grouped by their columns, if there are no more groups than the rank.
    fn partition(&self) -> Option<Vec<Vec<usize>>> {
        let mut groups = BTreeMap::<Vec<&BigInt>, Vec<usize>>::new();
        (0..self.count).for_each(|i| {
            groups
                .entry(self.basis.iter().map(|row| &row[i]).collect())
                .or_default()
                .push(i)
        });
        (groups.len() <= self.basis.len()).then(|| groups.into_values().collect())
    }
}
