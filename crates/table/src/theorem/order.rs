//! The proof that a basis spans the p-maximal order for every member of a cell.

use super::dedekind::is_root_maximal;
use super::offsets::{COSTLY_PRIME, Offsets};
use super::polygon::Polygons;
use super::structure::{Presentation, Structure};
use super::trace_form::{self, NOT_MAXIMAL};
use super::{Prover, require_monic};
use crate::cell::{Cell, Count, Factored, Step, Stop};
use crate::row::BasisFormulas;
use crate::scope::Scope;
use crate::space::{ROOT, VARIABLES};
use montes_algebra::Prime;
use std::sync::Arc;

/// A multiplication table is not worked out past this degree.
const MOST_DEGREE: usize = 64;

/// A basis that has been proved on a cell. It holds on the cell's parts, to which it is handed down.
#[derive(Clone, Default)]
pub struct KnownOrder(Option<Arc<BasisFormulas>>);

/// The coefficients of each element.
type Elements = Vec<Vec<Factored>>;

/// v(index) and v(d_K).
pub struct Valuations {
    pub v_index: Count,
    pub v_field_disc: u64,
}

pub(super) fn elements_of(scope: &Scope, formulas: &BasisFormulas) -> Step<Elements> {
    let each = formulas.basis.iter();
    each.map(|element| scope.function(element)?.coefficients(ROOT))
        .collect()
}

/// Lemma. A triangular basis has the product of its leading coefficients as its determinant, and the
/// discriminant of its span is D times the square of that.
fn valuations(cell: &Cell, basis: &Elements) -> Step<Valuations> {
    let n = cell.space().degree();
    if basis.len() != n
        || basis
            .iter()
            .enumerate()
            .any(|(i, g)| g.len() != i + 1 || g[i].is_zero())
    {
        return Err(Stop::Wrong(
            "the basis does not have one element of each degree",
        ));
    }
    if !cell.valuation(&basis[0][0])?.equals(&0.into())? {
        return Err(Stop::Wrong("the basis does not start with 1"));
    }
    let mut v_index = Count::from(0);
    for (i, element) in basis.iter().enumerate() {
        v_index = v_index.minus(&cell.valuation(&element[i])?.finite()?.into())?;
    }
    let v_disc = Count::from(cell.valuation(&cell.discriminant()?)?.finite()?);
    let rest = v_disc.minus(&v_index.scaled(2, 1)?)?.as_integer();
    let Some(v_field_disc) = rest.and_then(|v| u64::try_from(v).ok()) else {
        return Err(Stop::Wrong(
            "the index of the basis does not fit the discriminant",
        ));
    };
    Ok(Valuations {
        v_index,
        v_field_disc,
    })
}

impl Prover<'_> {
    pub(super) fn structure(&self, cell: &Cell, basis: &Elements) -> Step<Arc<Structure>> {
        if basis.len() > MOST_DEGREE {
            return Err(Stop::stuck("a basis is not proved past degree 64"));
        }
        self.structures.get(cell, Presentation::new(cell, basis)?)
    }

    /// Proves that a triangular basis spans the maximal order over Z_(p).
    ///
    /// Its span holds 1, and is closed under products if its table is p-integral. That order is maximal if
    /// v(disc) ≤ 1, which leaves no room for a larger one; if it has the index that Dedekind's criterion or
    /// Ore's theorem gives; or by a test of its table.
    pub(crate) fn maximal_order(&self, cell: &Cell, basis: &Elements) -> Step<Valuations> {
        require_monic(cell)?;
        let found = valuations(cell, basis)?;
        let structure = self.structure(cell, basis)?;
        let has_digits = VARIABLES.clone().any(|slot| cell.has_digits(slot));
        let is_enumerated = |p: &&Prime| has_digits || *p.value() <= found.v_field_disc.into();
        let Some(p) = cell.prime().filter(is_enumerated) else {
            trace_form::require_ring(cell, &structure)?;
            if found.v_field_disc > 1 {
                trace_form::require_maximal(cell, &structure, found.v_field_disc as usize)?;
            }
            return Ok(found);
        };
        let table = Offsets::new(cell, &structure, p, 2)?;
        let is_costly = *p.value() >= COSTLY_PRIME.into();
        let is_maximal = if found.v_field_disc <= 1 {
            true
        } else if is_costly && let Ok(Some(v_index)) = Polygons::plain(cell).index() {
            found.v_index == v_index.into()
        } else if is_costly && found.v_index == 0.into() {
            is_root_maximal(cell)?
        } else {
            table.is_maximal(found.v_field_disc, &self.verdicts)?
        };
        if is_maximal {
            Ok(found)
        } else {
            Err(NOT_MAXIMAL)
        }
    }

    /// Proves the basis and the two valuations of a row.
    pub fn basis(&self, cell: &Cell, formulas: &BasisFormulas) -> Step<()> {
        // The splits that the discriminant needs come first, as they give the formulas their meaning.
        require_monic(cell)?;
        cell.valuations_of_atoms()?;
        let scope = Scope::of_formulas(cell, formulas);
        let found = self.maximal_order(cell, &elements_of(&scope, formulas)?)?;
        let v_field_disc = Count::from(found.v_field_disc as i64);
        if !scope.count(&formulas.v_index)?.equals(&found.v_index)?
            || !scope.count(&formulas.v_field_disc)?.equals(&v_field_disc)?
        {
            return Err(Stop::Wrong("the valuations are not those of the basis"));
        }
        scope.require_letters()
    }

    /// The basis that has been handed down, or else the adviser's, once it is proved.
    pub(super) fn order(&self, cell: &Cell, known: &mut KnownOrder) -> Step<Arc<BasisFormulas>> {
        if let Some(formulas) = &known.0 {
            return Ok(formulas.clone());
        }
        require_monic(cell)?;
        let formulas = self.adviser.basis(cell)?;
        self.basis(cell, &formulas)?;
        Ok(known.0.insert(formulas).clone())
    }

    /// The multiplication table of the maximal order.
    pub(super) fn table_of_order(
        &self,
        cell: &Cell,
        known: &mut KnownOrder,
    ) -> Step<Arc<Structure>> {
        let formulas = self.order(cell, known)?;
        self.structure(
            cell,
            &elements_of(&Scope::of_formulas(cell, &formulas), &formulas)?,
        )
    }

    /// The pairs (e, f), for a basis that [`maximal_order`](Self::maximal_order) has proved.
    pub(crate) fn splitting_of(
        &self,
        cell: &Cell,
        basis: &Elements,
        p: &Prime,
    ) -> Step<crate::Splitting> {
        Offsets::new(cell, &*self.structure(cell, basis)?, p, 2)?.splitting(&self.verdicts)
    }
}
