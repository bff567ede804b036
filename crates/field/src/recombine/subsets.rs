//! Trying the sets of p-adic factors, the smallest first.

use super::pieces::Pieces;
use montes_algebra::{BigUint, Budget, Result, ZPoly};
use montes_newton::Decomposition;

/// With more pieces than this, only sets of up to three are tried.
const FEW: usize = 14;
/// The weights of the first power sums in a piece's fingerprint.
const WEIGHTS: [u64; 4] = [1429, 2689, 4789, 7727];

struct Search<'a> {
    f: ZPoly,
    pieces: Pieces,
    /// The pieces not yet used, with fingerprints that add up to nearly 0 over a factor over Q.
    left: Vec<(usize, u64)>,
    chosen: Vec<usize>,
    possible: &'a BigUint,
    budget: &'a Budget<'a>,
}

/// Moves factors out of `factors[0]`, and says whether what is left of it is irreducible.
pub fn split_off_small_factors(
    factors: &mut Vec<ZPoly>,
    tree: &Decomposition,
    possible: &BigUint,
    budget: &Budget,
) -> Result<bool> {
    let pieces = Pieces::new(&factors[0], tree, WEIGHTS.len(), 64, budget)?;
    let fingerprint = |i: usize| {
        let fractions = pieces.fractions(i, WEIGHTS.len(), 64);
        let words = fractions
            .iter()
            .map(|fraction| fraction.iter_u64_digits().next().unwrap_or(0));
        (
            i,
            words.zip(WEIGHTS).fold(0u64, |sum, (word, weight)| {
                sum.wrapping_add(word.wrapping_mul(weight))
            }),
        )
    };
    let left = (0..pieces.factors.len()).map(fingerprint).collect();
    let mut search = Search {
        f: factors[0].clone(),
        pieces,
        left,
        chosen: Vec::new(),
        possible,
        budget,
    };
    let mut size = 1;
    while 2 * size <= search.left.len() {
        if size > 3 && search.left.len() > FEW {
            return Ok(false);
        }
        match search.extend(0, size, 0)? {
            None => size += 1,
            Some((factor, rest)) => {
                search.left.retain(|(i, _)| !search.chosen.contains(i));
                search.chosen.clear();
                factors[0].clone_from(&rest);
                factors.push(factor);
                search.f = rest;
            }
        }
    }
    Ok(true)
}

impl Search<'_> {
    /// Adds `more` pieces from `start` on to the chosen ones, in every way, until they make a factor.
    fn extend(&mut self, start: usize, more: usize, sum: u64) -> Result<Option<(ZPoly, ZPoly)>> {
        let slack = (self.left.len() as u64 + 2) * WEIGHTS.iter().sum::<u64>();
        self.budget.check_before(self.left.len())?;
        for place in start..=self.left.len() - more {
            let (i, fingerprint) = self.left[place];
            let sum = sum.wrapping_add(fingerprint);
            if more == 1 && sum.wrapping_add(slack) > 2 * slack {
                continue;
            }
            self.chosen.push(i);
            let found = if more == 1 {
                self.try_chosen()?
            } else {
                self.extend(place + 1, more - 1, sum)?
            };
            if found.is_some() {
                return Ok(found);
            }
            self.chosen.pop();
        }
        Ok(None)
    }

    fn try_chosen(&self) -> Result<Option<(ZPoly, ZPoly)>> {
        self.budget.check()?;
        let degree: usize = self
            .chosen
            .iter()
            .map(|&i| self.pieces.factors[i].degree())
            .sum();
        Ok(self
            .possible
            .bit(degree as u64)
            .then(|| self.pieces.factor_of(&self.f, &self.chosen))
            .flatten())
    }
}
