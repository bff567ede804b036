//! The valuation of the field index i(K) on a cell.

use super::{KnownOrder, Prover};
use crate::cell::{Cell, Step, Stop};
use crate::row::Splitting;
use montes_algebra::{Error, Prime};
use montes_integer::primes_up_to;
use std::sync::PoisonError;

/// Up to this degree, v(i(K)) depends only on the pairs (e, f).
const ENGSTROM_DEGREE: usize = 7;
const ATTEMPTS_AT_A_MEMBER: u64 = 8;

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
        if self.space.degree() > ENGSTROM_DEGREE && splitting.iter().any(|&(e, _)| e > 1) {
            return Err(Stop::stuck(
                "above degree 7 the field index may depend on more than the splitting",
            ));
        }
        self.field_index_of_splitting(cell, p, splitting)
    }

    /// Theorem (Engstrom). Up to degree 7, v(i(K)) depends only on the pairs (e, f). So it does in any degree
    /// if p is unramified, as the pairs then fix the completions. One member with those pairs speaks for all.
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
        let found = self.engine.field_index(&member, p, cell.budget())?;
        let found = found.ok_or(Stop::stuck("the bounds for a field index do not meet"))?;
        kept().insert(key, found);
        Ok(found)
    }
}
