//! Residual polynomials and their factors, at any order.

use crate::polygon::Segment;
use crate::types::Term;
use montes_algebra::poly::{self, Poly, Powers};
use montes_algebra::{Budget, Floor, TowerElement};
use montes_integer::ring::{Attempt, Field, Modular, Ring};

/// How much of the tree is wanted.
#[derive(Clone, Copy)]
pub struct Mode {
    /// Whether p is known to be prime. If not, squarefree parts stand in for irreducible factors.
    pub prime: bool,
    /// Whether to keep the tree. If not, only the index is found.
    pub record: bool,
}

/// The monic residual polynomial of a side: its coefficient j is the residue of the point above
/// lattice point j of the side if that lies on the side, and 0 if not.
pub fn residual_polynomial<P: Modular>(
    field: &Floor<P>,
    side: &Segment,
    points: &[Option<Term<P>>],
) -> Attempt<Poly<TowerElement<P>>> {
    let on_side = |(j, u): (usize, i64)| points[j].as_ref().filter(|point| point.value == u);
    let coefficients = side
        .lattice_points()
        .map(|at| on_side(at).map_or(field.zero(), |point| point.residue.clone()));
    poly::monic(field, &coefficients.collect::<Poly<_>>())
}

/// The factors of a residual polynomial that matter in this mode: simple ones add nothing to the index.
pub fn residual_factors<P: Modular>(
    base: &P,
    field: &Floor<P>,
    residual: &[TowerElement<P>],
    mode: Mode,
    budget: &Budget,
) -> Attempt<Powers<TowerElement<P>>> {
    if field.degree() > 1 {
        return factors_of(field, residual, mode, budget);
    }
    let factors = factors_of(base, &field.scalars(residual), mode, budget)?;
    Ok(factors
        .iter()
        .map(|(psi, exponent)| (field.embed(psi), *exponent))
        .collect())
}

fn factors_of<F: Field>(
    field: &F,
    f: &[F::El],
    mode: Mode,
    budget: &Budget,
) -> Attempt<Powers<F::El>> {
    let mut factors = Powers::new();
    for (part, exponent) in poly::squarefree_parts(field, f, budget)? {
        if exponent == 1 && !mode.record {
            continue;
        }
        if mode.prime && part.len() > 2 {
            factors.extend(
                poly::factor_squarefree(field, &part, budget)?
                    .into_iter()
                    .map(|psi| (psi, exponent)),
            );
        } else {
            factors.push((part, exponent));
        }
    }
    Ok(factors)
}
