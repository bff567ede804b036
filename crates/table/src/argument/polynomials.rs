//! Polynomials in the root whose coefficients are functions on a cell.

use crate::cell::{Affine, Cell, Count, Factored, Step};
use crate::space::{DIVISOR, ROOT};
use montes_algebra::laurent::Laurent;

/// From the 0th on. A constant keeps its factors.
pub fn coefficients(g: &Factored) -> Step<Vec<Factored>> {
    if g.has(ROOT) {
        g.coefficients(ROOT)
    } else {
        Ok(vec![g.clone()])
    }
}

/// Σ c_j·y^j, for the variable y of a slot.
pub fn from_coefficients(slot: usize, coefficients: &[Factored]) -> Step<Factored> {
    let mut sum = Factored::integer(0);
    for (c, j) in coefficients.iter().zip(0..).filter(|(c, _)| !c.is_zero()) {
        sum = sum.plus(&c.times(&(&Laurent::power(slot, j)).into())?)?;
    }
    Ok(sum)
}

/// The quotient and the remainder. The leading coefficient of the divisor must be seen not to vanish.
pub fn div_rem(
    cell: &Cell,
    dividend: &[Factored],
    divisor: &[Factored],
) -> Step<(Vec<Factored>, Vec<Factored>)> {
    let degree = divisor.len() - 1;
    let reciprocal = cell.power(&divisor[degree], -1)?;
    let mut rest = dividend.to_vec();
    let mut quotient = vec![Factored::integer(0); rest.len().saturating_sub(degree)];
    for shift in (0..quotient.len()).rev() {
        cell.budget().check()?;
        let lead = rest[shift + degree].times(&reciprocal)?;
        for (j, c) in divisor[..degree].iter().enumerate() {
            if !lead.is_zero() && !c.is_zero() {
                rest[shift + j] = rest[shift + j].minus(&lead.times(c)?)?;
            }
        }
        quotient[shift] = lead;
    }
    rest.truncate(degree);
    Ok((quotient, rest))
}

/// The discriminant of Σ c_j·Y^j, where the c_j may have the root. The last must not be 0.
pub fn discriminant(cell: &Cell, coefficients: &[Factored]) -> Step<Factored> {
    let polynomial = from_coefficients(DIVISOR, coefficients)?;
    let cleared = polynomial
        .numerator()?
        .discriminant(DIVISOR, cell.budget())?;
    let weight = 2 * coefficients.len() as i64 - 4;
    Factored::from(&cleared).times(&polynomial.denominator().pow(-weight)?)
}

/// The product of the values of `g` at the roots of the monic φ, up to a sign.
pub fn norm(cell: &Cell, phi: &Factored, g: &Factored) -> Step<Factored> {
    let (phi_cleared, g_cleared) = (phi.numerator()?, g.numerator()?);
    let degree = i64::from(phi_cleared.degree(ROOT));
    if !g.has(ROOT) {
        return g.pow(degree);
    }
    let resultant = phi_cleared.resultant(&g_cleared, ROOT, cell.budget())?;
    let of_phi = phi.denominator().pow((-g_cleared.degree(ROOT)).into())?;
    Factored::from(&resultant)
        .times(&of_phi)?
        .times(&g.denominator().pow(-degree)?)
}

/// Whether a count is at least a bound. The bound is taken off first, so that if both grow alike, a few
/// more digits decide.
pub fn reaches(count: &Count, bound: &Affine) -> Step<bool> {
    count.minus(&(*bound).into())?.at_least(&0.into())
}

/// Whether a count is more than a bound.
pub fn passes(count: &Count, bound: &Affine) -> Step<bool> {
    Ok(!Count::from(0).at_least(&count.minus(&(*bound).into())?)?)
}

pub fn is_unit(cell: &Cell, integral: &Factored) -> Step<bool> {
    Ok(!cell.valuation(integral)?.at_least(&1.into())?)
}

/// Some p-integral functions, with 0 for those that are seen to be multiples of p.
pub fn modulo_p(cell: &Cell, coefficients: &[Factored]) -> Vec<Factored> {
    let reduced = |c: &Factored| match is_unit(cell, c) {
        Ok(false) => Factored::integer(0),
        _ => c.clone(),
    };
    coefficients.iter().map(reduced).collect()
}

/// Whether a p-integral polynomial whose leading coefficient is a unit is separable modulo p.
pub fn is_separable(cell: &Cell, coefficients: &[Factored]) -> Step<bool> {
    if coefficients.len() <= 2 {
        return Ok(true);
    }
    is_unit(cell, &discriminant(cell, &modulo_p(cell, coefficients))?)
}
