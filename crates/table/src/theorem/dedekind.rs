//! Whether Z\[θ\] is p-maximal. This needs no basis, and so reaches a high degree.

use super::{Frobenius, require_monic};
use crate::cell::{Cell, Factored, MOST_POINTS, Step, Stop, all};
use crate::space::ROOT;
use itertools::Itertools;
use montes_algebra::laurent::{Laurent, Laurents};
use montes_algebra::{Error, Prime, Reduction, ZPoly, poly};
use montes_integer::primes_up_to;
use montes_integer::ring::WordMod;
use num_integer::Integer;
use num_traits::ToPrimitive;

/// The irreducible factors modulo p, each with its exponent.
pub type Factors = Vec<(Vec<u64>, usize)>;

/// What a cell is to be split by, where f is a p-th power modulo p and the answer is in doubt.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Way {
    Residues,
    Resultant,
}

/// Whether Z\[θ\] is p-maximal for every member, or for none. Its doubts are about residues, which settle
/// a hypothesis too, however that is worded.
pub fn is_root_maximal(cell: &Cell) -> Step<bool> {
    decide(cell, Way::Residues)
}

/// The same for a table of maximality, whose rows speak of the resultant of [`Frobenius`].
pub fn row_of_maximality(cell: &Cell) -> Step<bool> {
    decide(cell, Way::Resultant)
}

/// Lemma. v(D) = 2·v(index) + v(d_K), so the index is prime to p if v(D) ≤ 1.
fn decide(cell: &Cell, way: Way) -> Step<bool> {
    require_monic(cell)?;
    let v_disc = cell.valuation(&cell.discriminant()?)?;
    if v_disc.at_least(&2.into()) == Ok(false) {
        return Ok(true);
    }
    let f = cell.image(cell.space().f())?;
    let is_constant = |c: &Laurent| {
        let leading = cell.leading(c);
        c.is_zero() || leading.least > 0 || leading.form.as_constant().is_some()
    };
    match cell.prime() {
        Some(p) if *p.value() <= 3u8.into() || f.coefficients(ROOT).iter().all(is_constant) => {
            by_remainders(cell, p)
        }
        Some(p) => match Frobenius::decide(cell) {
            Ok(Some(is_maximal)) => Ok(is_maximal),
            Err(stop) if way == Way::Resultant => Err(stop),
            _ => by_discriminant(cell)?.map_or_else(|| by_remainders(cell, p), Ok),
        },
        None => by_discriminant(cell)?.ok_or(Stop::NO_VALUE),
    }
}

/// The factors of a polynomial modulo a known prime, which must be the same for every member. There
/// are none if its leading coefficient is a multiple of p.
pub fn factors_modulo(cell: &Cell, coefficients: &[Factored], p: &Prime) -> Step<Option<Factors>> {
    let residues = coefficients
        .iter()
        .map(|c| cell.residue(c, 1))
        .collect::<Step<ZPoly>>()?;
    if residues.is_zero() || residues.degree() + 1 != coefficients.len() {
        return Ok(None);
    }
    let Some(small) = p
        .value()
        .to_u64()
        .filter(|_| p.value().bits() <= WordMod::BITS)
    else {
        return Err(Stop::stuck(
            "the answer depends on digits, and p is too large to enumerate",
        ));
    };
    let field = WordMod::of(small);
    let monic = poly::monic(&field, &field.reduce_poly(&residues)).map_err(Error::from)?;
    let factors = poly::factor(&field, &monic, cell.budget()).map_err(Error::from)?;
    Ok(Some(
        factors
            .into_iter()
            .map(|(phi, exponent)| (phi.to_vec(), exponent))
            .collect(),
    ))
}

/// The factors of f modulo p.
pub fn factors_of_member(cell: &Cell, p: &Prime) -> Step<Factors> {
    let f = Factored::from(&cell.image(cell.space().f())?);
    factors_modulo(cell, &f.coefficients(ROOT)?, p)?.ok_or(Stop::NO_VALUE)
}

/// Theorem (Dedekind; Uchida). Z\[θ\] is p-maximal just if f lies in no ideal (p, φ)², where φ is monic and
/// irreducible modulo p. And f lies there just if φ² divides it modulo p and p² divides its remainder by φ.
fn by_remainders(cell: &Cell, p: &Prime) -> Step<bool> {
    let f = cell.image(cell.space().f())?.coefficients(ROOT);
    let mut answers = Vec::new();
    for (phi, _) in factors_of_member(cell, p)?
        .iter()
        .filter(|(_, exponent)| *exponent > 1)
    {
        let phi: Vec<Laurent> = phi.iter().map(|&c| Laurent::integer(c)).collect();
        let (_, remainder) = poly::div_rem_within(&Laurents, &f, &phi, cell.budget())?;
        let is_in_square = all(remainder.iter().map(|c| cell.divides(2, c)));
        answers.push(is_in_square.map(|is_in_square| !is_in_square));
    }
    all(answers)
}

/// The answer from v(D), unless p may divide the exponent of a factor of f modulo p.
///
/// Lemma. Let p divide no such exponent, and let k be the degree of gcd(f, f') modulo p. Then Z\[θ\] is
/// p-maximal just if v(D) = k. For k is the dimension of the radical of Z\[θ\]/p, and an order of that
/// v(disc) is maximal. Conversely a maximal Z\[θ\] has the exponents as its e, and v(D) = Σ (e - 1)f = k.
///
/// Lemma. k is the least degree whose principal subresultant coefficient is a unit. A root of exponent ω
/// adds ω - 1 to k, or at least ω if p divides ω. If f is a power of x times a polynomial in x^d, and p ∤ d,
/// the roots other than 0 come d at a time. So if x has the exponent m, another exponent that p divides
/// is at most (k - m + 1)/d.
fn by_discriminant(cell: &Cell) -> Step<Option<bool>> {
    let space = cell.space();
    let discriminant = cell.valuation(&cell.discriminant()?)?;
    if !discriminant.at_least(&2.into())? {
        return Ok(Some(true));
    }
    let mut k = space.degree();
    for (degree, coefficient) in space
        .subresultants(cell.budget())?
        .iter()
        .rev()
        .filter(|(degree, _)| *degree > 0)
    {
        if !cell.divides(1, &cell.image(coefficient)?)? {
            k = *degree;
            break;
        }
    }
    let coefficients = cell.image(space.f())?.coefficients(ROOT);
    let present = coefficients.iter().positions(|c| !c.is_zero());
    let gaps = present.tuple_windows().map(|(low, high)| high - low);
    let period = gaps.fold(0, |period, gap| period.gcd(&gap)).max(1);
    let mut divisibility = coefficients.iter().map(|c| cell.divides(1, c));
    // If the exponent of x is in doubt, 0 counts among the other roots, and then these come singly.
    let (exponent_of_x, period) = match divisibility.find_position(|known| *known != Ok(true)) {
        Some((j, Ok(_))) => (j.max(1), period),
        _ => (1, 1),
    };
    let others =
        ((k + 1).saturating_sub(exponent_of_x) / period).min(space.degree() - exponent_of_x + 1);
    let exponents = primes_up_to(others as u64).chain([exponent_of_x as u64, period as u64]);
    if exponents
        .into_iter()
        .any(|exponent| cell.primes().require_unit(exponent).is_err())
    {
        return Ok(None);
    }
    Ok(Some(!discriminant.at_least(&(k as i64 + 1).into())?))
}

/// Whether the residues of a prime can be gone through.
pub fn is_small(p: &Prime) -> bool {
    *p.value() <= MOST_POINTS.into()
}
