//! The proof that a basis spans the p-maximal order for every member of a cell.

use super::digits::Expanded;
use super::generic;
use super::structure::{Structure, Structures};
use crate::cell::{Cell, Count, Product, Step, Stop};
use crate::family::FamilyWorkings;
use crate::language::{Scope, Value};
use crate::row::BasisAnswer;
use crate::space::ROOT;
use montes_algebra::internal::laurent::Laurent;
use montes_algebra::{Budget, Prime};
use std::sync::Arc;

/// What a proof has shown.
pub struct Proved {
    pub v_index: Count,
    pub v_field_disc: u64,
    pub structure: Arc<Structure>,
}

/// Proves things on cells, within a budget.
pub struct Prover<'a> {
    structures: Structures,
    pub budget: Budget<'a>,
}

/// Fails unless the leading coefficient and the denominator of the family are units.
pub fn require_monic(cell: &Cell) -> Step<()> {
    let lead = cell
        .space
        .f
        .coefficient(ROOT, cell.space.degree() as i32)
        .scaled(&cell.space.family.denominator().clone().into());
    let divides = cell
        .valuation(&cell.image(&lead)?)?
        .at_least(&Count::of(1))?;
    if divides {
        Err(Stop::stuck(
            "p divides the leading coefficient or a denominator",
        ))
    } else {
        Ok(())
    }
}

/// The cell's polynomial, made monic.
fn monic(cell: &Cell) -> Step<Vec<Laurent>> {
    require_monic(cell)?;
    let lead = cell.image(&cell.space.f.coefficient(ROOT, cell.space.degree() as i32))?;
    Ok(cell
        .image(&cell.space.f)?
        .times(&lead.pow(-1)?)
        .polynomial()?
        .coefficients(ROOT))
}

impl BasisAnswer {
    /// The scope of a row's answers.
    pub fn scope<'a>(&'a self, cell: &'a Cell<'a>) -> Scope<'a> {
        let mut scope = Scope::new(cell);
        scope.names.push((
            cell.space.family.variable(),
            Ok(Value::Adic((&Laurent::power(ROOT, 1)).into())),
        ));
        for (name, formula) in &self.lets {
            let value = scope.value(&formula.expr);
            scope.names.push((name, value));
        }
        scope
    }
}

impl<'a> Prover<'a> {
    pub fn new(budget: &Budget<'a>) -> Self {
        Self {
            structures: Structures::default(),
            budget: *budget,
        }
    }

    /// Proves that a triangular basis spans the maximal order over Z_(p).
    pub fn maximal_order(&self, cell: &Cell, basis: &[Laurent]) -> Step<Proved> {
        let (f, n) = (monic(cell)?, cell.space.degree());
        if basis.len() != n
            || basis
                .iter()
                .zip(0..)
                .any(|(g, i)| g.is_zero() || g.degree(ROOT) != i || g.lowest()[ROOT] < 0)
        {
            return Err(Stop::Wrong(
                "the basis does not have one element of each degree".into(),
            ));
        }
        let (basis, mut v_index): (Vec<_>, _) = (
            basis.iter().map(|g| g.coefficients(ROOT)).collect(),
            Count::of(0),
        );
        for (i, lead) in basis.iter().map(|g| &g[g.len() - 1]).enumerate() {
            lead.as_term().ok_or(Stop::stuck(
                "a leading coefficient of the basis is not a monomial",
            ))?;
            v_index = v_index.minus(cell.valuation(&Product::from(lead))?.exact()?);
            if i == 0 && !v_index.equals(&Count::of(0))? {
                return Err(Stop::Wrong("the basis does not start with 1".into()));
            }
        }
        let mut atoms = cell
            .valuations_of_atoms()?
            .into_iter()
            .zip(&cell.space.atoms);
        let v_disc = atoms.try_fold(
            cell.valuation(&cell.space.constant.clone().into())?,
            |sum, (v, (_, k))| Step::Ok(sum.plus(&v.times((*k).into()))),
        )?;
        let v_field_disc = v_disc
            .minus(&v_index.times(2))
            .as_integer()
            .and_then(|v| u64::try_from(v).ok());
        let v_field_disc = v_field_disc.ok_or(Stop::Wrong(
            "the index of the basis does not fit the discriminant".into(),
        ))?;
        let structure = self.structures.get(cell, f, basis, &self.budget)?;
        // An order of discriminant valuation 0 or 1 has no room for a larger one.
        if let Some(p) = cell.digits() {
            let table = Expanded::new(cell, &structure, p)?;
            if v_field_disc > 1 && !table.is_maximal(Some(v_field_disc), &self.budget)? {
                return Err(Stop::Wrong("the order is not maximal".into()));
            }
        } else {
            generic::require_ring(cell, &structure)?;
            if v_field_disc > 1 {
                generic::require_maximal(cell, &structure, v_field_disc as usize, &self.budget)?;
            }
        }
        Ok(Proved {
            v_index,
            v_field_disc,
            structure,
        })
    }

    /// Proves the basis and the two valuations of a row.
    pub fn basis(&self, cell: &Cell, answer: &BasisAnswer) -> Step<Proved> {
        // The splits that the discriminant needs come first, as they give the formulas their meaning.
        cell.valuations_of_atoms()?;
        let scope = answer.scope(cell);
        let basis = answer
            .basis
            .iter()
            .map(|element| scope.adic(&element.expr)?.polynomial())
            .collect::<Step<Vec<_>>>()?;
        let (proved, stated) = (
            self.maximal_order(cell, &basis)?,
            scope.count(&answer.v_field_disc.expr)?,
        );
        if !scope.count(&answer.v_index.expr)?.equals(&proved.v_index)?
            || !stated.equals(&Count::of(proved.v_field_disc as i64))?
        {
            return Err(Stop::Wrong(
                "the valuations are not those of the basis".into(),
            ));
        }
        Ok(proved)
    }

    /// The pairs (e, f) of a proved order, at a prime whose digits are enumerated.
    pub fn splitting(
        &self,
        cell: &Cell,
        structure: &Structure,
        p: &Prime,
    ) -> Step<Vec<(usize, usize)>> {
        Expanded::new(cell, structure, p)?.splitting(&self.budget)
    }

    /// Whether Z\[θ\] is p-maximal for all members or for none, which depends only on them modulo p².
    pub fn is_root_maximal(&self, cell: &Cell, p: &Prime) -> Step<bool> {
        let powers = (0..cell.space.degree())
            .map(|k| Laurent::power(ROOT, k as i32).coefficients(ROOT))
            .collect();
        let structure = self
            .structures
            .get(cell, monic(cell)?, powers, &self.budget)?;
        Expanded::new(cell, &structure, p)?.is_maximal(None, &self.budget)
    }
}
