//! Comparisons on a cell.

use super::{Quantity, Scope};
use crate::cell::{Bound, Count, Factored, Step, Stop, all, any};
use montes_algebra::laurent::Laurent;
use montes_condition::{Relation, Term};

impl Scope<'_> {
    pub(super) fn compare(
        &self,
        left: Quantity,
        relation: Relation,
        right: Quantity,
    ) -> Step<bool> {
        match relation {
            Relation::Equal => self.equal(left, right),
            Relation::Unequal => Ok(!self.equal(left, right)?),
            Relation::AtLeast => self.at_least(left, right),
            Relation::AtMost => self.at_least(right, left),
            Relation::Less => Ok(!self.at_least(left, right)?),
            Relation::Greater => Ok(!self.at_least(right, left)?),
        }
    }

    fn equal(&self, left: Quantity, right: Quantity) -> Step<bool> {
        match (left, right) {
            (Quantity::Number(left), Quantity::Number(right)) => Ok(left == right),
            (Quantity::Count(count), other) | (other, Quantity::Count(count)) => {
                count.equals(&self.as_count(other)?)
            }
            (Quantity::Residue(left, digits), Quantity::Residue(right, same))
                if digits == same && digits.exact().is_ok() =>
            {
                self.congruent(&left, &right, &digits)
            }
            (Quantity::Residue(value, digits), other)
            | (other, Quantity::Residue(value, digits)) => {
                let other = self.as_function(other)?;
                match self.in_p(&other) {
                    Some(g) => self.has_residue(&value, &digits, &g),
                    None => self.is_zero(
                        &self
                            .as_function(Quantity::Residue(value, digits))?
                            .minus(&other)?,
                    ),
                }
            }
            (left, right) => {
                self.is_zero(&self.as_function(left)?.minus(&self.as_function(right)?)?)
            }
        }
    }

    /// A function is 0 just where its valuation is infinite.
    fn is_zero(&self, value: &Factored) -> Step<bool> {
        if let Some(g) = self.in_p(value) {
            return Ok(self.is_zero_in_p(&g));
        }
        self.cell
            .valuation(value)?
            .at_least(&Bound::Infinity.into())
    }

    fn congruent(&self, left: &Factored, right: &Factored, digits: &Count) -> Step<bool> {
        self.cell.valuation(&left.minus(right)?)?.at_least(digits)
    }

    /// Lemma. r is the least residue of x modulo m just if it is an integer, 0 ≤ r < m, and x ≡ r.
    fn has_residue(&self, value: &Factored, digits: &Count, residue: &Laurent) -> Step<bool> {
        if !self.congruent_number(residue, &1.into())?.is_integer()
            || !self.is_natural_in_p(residue)?
        {
            return Ok(false);
        }
        let least_digits = digits.finite()?.constant;
        let room = &self.cell.p_to(least_digits)? - &(residue + &Laurent::integer(1));
        if self.is_natural_in_p(&room)? {
            return self.congruent(value, &residue.into(), digits);
        }
        // A modulus that grows may yet pass the residue, so that is in doubt.
        digits.at_least(&(least_digits + 1).into())
    }

    fn at_least(&self, left: Quantity, right: Quantity) -> Step<bool> {
        let difference = match (left, right) {
            (Quantity::Number(left), Quantity::Number(right)) => return Ok(left >= right),
            (Quantity::Count(left), right) => return left.at_least(&self.as_count(right)?),
            (left, Quantity::Count(right)) => return self.as_count(left)?.at_least(&right),
            (left, right) => self.as_function(left)?.minus(&self.as_function(right)?)?,
        };
        match self.in_p(&difference) {
            Some(g) => self.is_natural_in_p(&g),
            None => Err(Stop::Refused(
                "the size of a parameter has no p-adic meaning: compare valuations or residues, as \
                 in v(a) >= 1"
                    .into(),
            )),
        }
    }

    /// Each stated pair must take up one of the actual pairs.
    pub(super) fn has_primes(&self, stated: &[(Term, Term)]) -> Step<bool> {
        let stated = stated
            .iter()
            .map(|(e, f)| self.both(e, f))
            .collect::<Step<Vec<_>>>()?;
        let mut left = self.primes.clone()?;
        if stated.len() != left.len() {
            return Ok(false);
        }
        for (e, f) in stated {
            let is =
                |quantity: &Quantity, n: usize| self.equal(quantity.clone(), (n as i64).into());
            let matches: Vec<_> = left
                .iter()
                .map(|pair| all([is(&e, pair.0), is(&f, pair.1)]))
                .collect();
            match matches.iter().position(|found| *found == Ok(true)) {
                Some(place) => left.swap_remove(place),
                None => return any(matches),
            };
        }
        Ok(true)
    }
}
