//! The splits for Dedekind's criterion, which only compares valuations with numbers.

use super::landmarks::pieces;
use super::splits::Strategy;
use super::{Guide, share};
use itertools::Itertools;
use montes_algebra::laurent::Laurent;
use montes_table::ROOT;
use montes_table::cell::{Doubt, Split, Step};

/// Up to this prime, all the residues modulo p² can be gone through, however singular D = 0 is.
const FEWEST_DIGITS: u8 = 3;

impl Guide<'_> {
    /// The factors of the subresultants and of the coefficients of f, other than those of D.
    pub fn subjects_of_dedekind(&self) -> &[Laurent] {
        self.subjects_of_dedekind.get_or_init(|| {
            let subresultants = self.space.subresultants(&self.budget).unwrap_or_default();
            let above_disc = subresultants.iter().filter(|(degree, _)| *degree > 0);
            let coefficients = self.space.f().coefficients(ROOT);
            let wholes = above_disc.map(|(_, g)| g).chain(&coefficients);
            let factors = wholes.flat_map(|g| pieces(g, &share(&self.budget, 16)));
            let is_new = |g: &Laurent| self.space.atoms().iter().all(|(atom, _)| atom != g);
            factors.filter(is_new).unique().collect()
        })
    }
}

impl Strategy<'_> {
    /// The split for a doubt, where it is not the usual one.
    pub fn for_dedekind(&self, doubt: &Doubt) -> Step<Option<Split>> {
        let Doubt::NextDigit(g) = doubt else {
            return Ok(None);
        };
        let prime = self.cell.prime();
        if prime.is_some_and(|p| *p.value() <= FEWEST_DIGITS.into()) {
            return self.refine(&self.cell.leading(g).slots()).map(Some);
        }
        // The conditions of a row speak of the factors, so these are settled and not their product.
        let atoms = self.cell.space().atoms().iter().map(|(atom, _)| atom);
        for subject in atoms.chain(self.guide.subjects_of_dedekind()) {
            let factor = self.cell.image(subject)?.content().1;
            let is_proper = |rest: Laurent| rest.terms().len() > 1;
            if factor.terms().len() > 1
                && g.exact_quotient(&factor).is_some_and(is_proper)
                && self.cell.divides(1, &factor).is_err()
            {
                return self.next_digit(&factor).map(Some);
            }
        }
        Ok(None)
    }
}
