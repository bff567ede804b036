//! The proof of a row's answer on one cell.

use super::{KnownOrder, Prover, row_of_maximality};
use crate::cell::{Bound, Cell, Factored, Step, Stop};
use crate::row::{RowAnswer, Substitution};
use crate::scope::Scope;
use crate::space::{COORDINATES, ROOT};
use montes_algebra::laurent::Laurent;

const NO_SUCH_RESCALING: Stop = Stop::Wrong("the family has no such rescaling");

impl Prover<'_> {
    /// Proves an answer for every member of a cell.
    pub fn answer(&self, cell: &Cell, answer: &RowAnswer, known: &mut KnownOrder) -> Step<()> {
        match answer {
            RowAnswer::Open(_) => Ok(()),
            RowAnswer::Basis(formulas) => self.basis(cell, formulas),
            RowAnswer::Splitting(parts) => self.require_splitting(cell, parts, known),
            RowAnswer::Rescaled(substitution) => require_substitution(cell, substitution),
            RowAnswer::Maximal(stated) if row_of_maximality(cell)? == *stated => Ok(()),
            RowAnswer::Maximal(_) => Err(Stop::Wrong("the verdict on Z[θ] is not as stated")),
            RowAnswer::FieldIndex(stated) if self.field_index(cell, known)? == *stated => Ok(()),
            RowAnswer::FieldIndex(_) => Err(Stop::Wrong("the field index is not as stated")),
        }
    }
}

/// The family's polynomial at some values of the root and the parameters.
fn family_at(cell: &Cell, root: &Factored, parameters: &[Factored]) -> Step<Factored> {
    let mut sum = Factored::integer(0);
    for (exponents, c) in cell.space().f().terms() {
        let mut term = root
            .pow(exponents[ROOT].into())?
            .times(&(&Laurent::integer(c.clone())).into())?;
        for (slot, parameter) in COORDINATES.zip(parameters) {
            term = term.times(&parameter.pow(exponents[slot].into())?)?;
        }
        sum = sum.plus(&term)?;
    }
    Ok(sum)
}

/// Lemma. If f(p^k·x + t) = p^(kn)·g(x), then (θ - t)/p^k is a root of g. With t and the parameters of g
/// p-integral and k ≥ 1, g is of the family over Z_(p), and its v(D) is less by kn(n - 1).
fn require_substitution(cell: &Cell, substitution: &Substitution) -> Step<()> {
    let Substitution {
        scale,
        shift,
        becomes,
    } = substitution;
    if *scale == 0 || becomes.len() != cell.parameters().len() {
        return Err(NO_SUCH_RESCALING);
    }
    let scope = Scope::new(cell);
    let shift = scope.function(shift)?;
    let becomes = becomes
        .iter()
        .map(|term| scope.function(term))
        .collect::<Step<Vec<_>>>()?;
    let parameters: Vec<Factored> = cell.parameters().iter().map(Factored::from).collect();
    let x = Factored::from(&Laurent::power(ROOT, 1));
    let step = Factored::from(&cell.p_to((*scale).into())?);
    let moved = family_at(cell, &x.times(&step)?.plus(&shift)?, &parameters)?;
    let other = family_at(cell, &x, &becomes)?.times(&step.pow(cell.space().degree() as i64)?)?;
    for c in moved.minus(&other)?.coefficients(ROOT)? {
        if cell.valuation(&c)?.low() != Bound::Infinity {
            return Err(NO_SUCH_RESCALING);
        }
    }
    for value in becomes.iter().chain([&shift]) {
        if !cell.valuation(value)?.at_least(&0.into())? {
            return Err(Stop::Wrong("the rescaled member is not integral"));
        }
    }
    Ok(())
}
