//! Whether a row's answer is false at one member, by the plain evaluator and the engine alone.

use crate::member::Specimen;
use crate::row::{BasisFormulas, Part, RowAnswer, Splitting, Substitution};
use crate::theorem::Prover;
use itertools::Itertools;
use montes_algebra::{BigInt, BigRational, Budget, Prime, Reduction, ZPoly, poly};
use montes_condition::evaluate::{exponent_in, residue};
use montes_condition::{Fact, Member, Term, Value, coefficients};
use montes_integer::ring::{BigMod, Modular, fraction};
use num_traits::{Pow, Zero};

const NO_VALUE: &str = "a formula has no value";

/// Why the answer is false at this member. `None` says that it is true there, or that the engine cannot tell.
pub fn objection(
    prover: &Prover,
    mut member: Specimen,
    answer: &RowAnswer,
    budget: &Budget,
) -> Option<&'static str> {
    match answer {
        RowAnswer::Open(_) => None,
        RowAnswer::Basis(formulas) => {
            for (name, term) in &formulas.lets {
                member.define(name, term);
            }
            against_basis(prover, &member, formulas, budget)
        }
        RowAnswer::Splitting(parts) => {
            let variable = prover.space.family().residual_variable();
            let actual = member.primes()?;
            let stated = pairs_at(parts, &variable, &member, budget);
            (stated != Some(actual) && budget.check().is_ok())
                .then_some("the splitting of p is not as stated")
        }
        RowAnswer::FieldIndex(stated) => (member.fact(Fact::VFieldIndex)? != *stated)
            .then_some("the field index is not as stated"),
        RowAnswer::Maximal(stated) => {
            let is_maximal = member.fact(Fact::VIndex)? == 0;
            (is_maximal != *stated).then_some("the verdict on Z[θ] is not as stated")
        }
        RowAnswer::Rescaled(substitution) => against_substitution(prover, &member, substitution),
    }
}

fn is_integral(number: &BigRational, p: &Prime) -> bool {
    exponent_in(number, p).is_none_or(|v| v >= 0)
}

fn against_basis(
    prover: &Prover,
    member: &Specimen,
    formulas: &BasisFormulas,
    budget: &Budget,
) -> Option<&'static str> {
    let truth = member.truth()?;
    if formulas.v_index.at(member) != Some(Value::integer(truth.v_index))
        || formulas.v_field_disc.at(member) != Some(Value::integer(truth.v_field_disc))
    {
        return Some("the valuations are not as stated");
    }
    let (p, variable) = (member.prime(), prover.space.family().variable());
    let actual = prover.engine.basis(&member.polynomial(), p, budget).ok()?;
    if formulas.basis.len() != actual.elements().len() {
        return Some("the basis does not have one element of each degree");
    }
    let rows = actual.elements().iter().map(|element| {
        let numerators = element.numerator();
        let over = |c: &BigInt| fraction(c.clone(), element.denominator().clone());
        numerators.coefficients().iter().map(over).collect_vec()
    });
    let rows = rows.collect_vec();
    for (degree, element) in formulas.basis.iter().enumerate() {
        let Some(mut rest) = coefficients(element, variable, member) else {
            return Some(NO_VALUE);
        };
        if rest.len() != degree + 1 {
            return Some("the basis does not have one element of each degree");
        }
        // Its coordinates in the engine's basis must be p-integral, and the last a unit.
        for row in rows[..=degree].iter().rev() {
            let top = row.len() - 1;
            let coordinate = &rest[top] / &row[top];
            if !is_integral(&coordinate, p) {
                return Some("an element of the basis is not integral");
            }
            if top == degree && exponent_in(&coordinate, p) != Some(0) {
                return Some("the order is not maximal");
            }
            for (entry, c) in rest.iter_mut().zip(row) {
                *entry -= c * &coordinate;
            }
        }
    }
    None
}

/// The pairs that parts stand for at one member, unless a polynomial is not separable there.
fn pairs_at(
    parts: &[Part],
    variable: &str,
    member: &Specimen,
    budget: &Budget,
) -> Option<Splitting> {
    let field = BigMod::new(member.prime().value());
    let mut pairs = Vec::new();
    for Part { e, f, factors_of } in parts {
        let Some(polynomial) = factors_of else {
            pairs.push((*e, *f));
            continue;
        };
        let coefficients = coefficients(polynomial, variable, member)?;
        let residues = coefficients
            .iter()
            .map(|c| residue(c, &member.prime().power(1)));
        let residues = residues
            .collect::<Option<ZPoly>>()
            .filter(|g| g.degree() > 0)?;
        let monic = poly::monic(&field, &field.reduce_poly(&residues)).ok()?;
        for (psi, exponent) in poly::factor(&field, &monic, budget).ok()? {
            if exponent > 1 {
                return None;
            }
            pairs.push((*e, f * (psi.len() - 1)));
        }
    }
    pairs.sort_unstable();
    Some(pairs)
}

/// Two polynomials of degree n are equal if they agree at 0, …, n.
fn against_substitution(
    prover: &Prover,
    member: &Specimen,
    substitution: &Substitution,
) -> Option<&'static str> {
    let (space, p) = (prover.space, member.prime());
    let number = |term: &Term| term.at(member)?.into_number();
    let values = substitution.becomes.iter().chain([&substitution.shift]);
    let Some(mut values) = values.map(number).collect::<Option<Vec<_>>>() else {
        return Some(NO_VALUE);
    };
    if !values.iter().all(|value| is_integral(value, p)) {
        return Some("the rescaled member is not integral");
    }
    let shift = values.pop()?;
    let step = BigRational::from(p.power(substitution.scale.into()));
    let mut point = space.point(&[]);
    for (slot, value) in space.coordinates().zip(values) {
        point[slot] = value;
    }
    let original = member.polynomial();
    for x in 0..=space.degree() {
        point[crate::ROOT] = BigInt::from(x).into();
        let moved = &point[crate::ROOT] * &step + &shift;
        let terms = original.coefficients().iter().rev();
        let value = terms.fold(BigRational::zero(), |sum, c| sum * &moved + c);
        if value != space.f().evaluate(&point)? * Pow::pow(&step, space.degree()) {
            return Some("the family has no such rescaling");
        }
    }
    None
}
