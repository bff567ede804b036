//! The compositum of fields that are given by polynomials.

use crate::factor::{Factoring, factors_over_q};
use crate::generator::Generator;
use crate::notation::Term;
use crate::number::{Number, monic};
use crate::tower::Tower;
use itertools::Itertools;
use montes_algebra::{Budget, Error, Input, Result, ZPoly};

/// Whether an irreducible polynomial has all its roots in its own field.
fn is_normal(f: &ZPoly, budget: &Budget) -> Result<bool> {
    if f.degree() <= 2 {
        return Ok(true);
    }
    let field = Tower::simple(f, budget)?;
    Ok(Factoring::new(&field, &monic(f), None, budget)?.norms.len() == f.degree())
}

/// The polynomial over `field` of a root of g. If g has several factors there, they give isomorphic fields
/// as long as one of the two fields is normal.
fn factor_to_adjoin(field: &Tower, input: &Input, budget: &Budget) -> Result<Vec<Number>> {
    let g = input.polynomial();
    let polynomial = monic(g);
    if field.height() == 0 || field.shows_irreducible(&polynomial, budget)? {
        return Ok(polynomial);
    }
    let found = Factoring::new(field, &polynomial, None, budget)?;
    let degrees = || found.norms.iter().map(ZPoly::degree);
    let is_unique = found.norms.len() == 1
        || degrees().all_equal()
            && (field.degree() == 2
                || is_normal(g, budget)?
                || is_normal(&field.primitive_element(budget)?.1, budget)?);
    if !is_unique {
        return Err(Error::input(format!(
            "the compositum is ambiguous: the roots of {} give fields of degrees {}; name the field by numbers, or use --over",
            g.display(input.variable()),
            degrees().join(", ")
        )));
    }
    found.factor(0, budget)
}

/// A generator of the compositum.
pub fn compositum(inputs: &[Input], budget: &Budget) -> Result<Generator> {
    let mut tower = Tower::default();
    let mut roots = Vec::new();
    for input in inputs {
        let written = input.polynomial().display(input.variable());
        if factors_over_q(input.polynomial(), budget)?.len() > 1 {
            return Err(Error::input(format!(
                "{written} is reducible, and a compositum is one of fields"
            )));
        }
        let factor = factor_to_adjoin(&tower, input, budget)?;
        if factor.len() > 2 {
            tower = tower.extended(&factor, None, budget)?;
            roots.push((Term::RootOf(input.clone()), tower.root()));
        }
    }
    if roots.is_empty() {
        roots.push((Term::Integer(0.into()), Number::default()));
    }
    Generator::of_all(&tower, roots, budget)
}
