//! Proposing the factors of a discriminant, by Kronecker's substitution.

use itertools::Itertools;
use montes_algebra::laurent::{Laurent, SLOTS};
use montes_algebra::{BigInt, Budget, Result, ZPoly};
use montes_field::rational_factors;
use montes_table::COORDINATES;
use num_integer::Integer;

/// The highest degree in one variable that is factored, and the highest of which the radical is taken first.
const MOST_DEGREE: usize = 1500;
const MOST_DEGREE_OF_POWER: usize = 40_000;
/// Sets of up to three of this many factors are tried.
const MOST_PIECES: usize = 24;

/// The first and the last term of a k-th power are k-th powers.
fn may_be_power(g: &Laurent) -> bool {
    let ends = g.terms().first().into_iter().chain(g.terms().last());
    let exponents = ends.flat_map(|(monomial, _)| monomial);
    exponents.fold(0, |common, k| common.gcd(k)) > 1
}

/// Polynomials that divide the primitive `g`, the irreducible ones first. Some factors may be missed.
pub fn factors(g: &Laurent, budget: &Budget) -> Result<Vec<Laurent>> {
    let radices: Vec<usize> = COORDINATES
        .map(|slot| g.degree(slot) as usize + 1)
        .collect();
    let most_degree = if may_be_power(g) {
        MOST_DEGREE_OF_POWER
    } else {
        MOST_DEGREE
    };
    if g.terms().len() == 1 || radices.iter().product::<usize>() > most_degree {
        return Ok(Vec::new());
    }
    let place = |m: &[i32; SLOTS]| {
        COORDINATES
            .zip(&radices)
            .rev()
            .fold(0, |place, (slot, radix)| place * radix + m[slot] as usize)
    };
    let low = g.terms().iter().map(|(m, _)| place(m)).min().unwrap_or(0);
    let image = g.terms().iter().fold(ZPoly::default(), |sum, (m, c)| {
        &sum + &ZPoly::monomial(c.clone(), place(m) - low)
    });
    let radical = image
        .exact_quotient(&image.gcd_with_derivative(budget)?)
        .expect("a gcd divides");
    if radical.degree() > MOST_DEGREE {
        return Ok(Vec::new());
    }
    let pieces = rational_factors(&radical, budget)?.factors;
    let preimage = |h: &ZPoly, shift: usize| {
        let term = |(c, mut place): (&BigInt, usize)| {
            let mut m = [0; SLOTS];
            for (slot, radix) in COORDINATES.zip(&radices) {
                (m[slot], place) = ((place % radix) as i32, place / radix);
            }
            (m, c.clone())
        };
        Laurent::new(
            h.coefficients().iter().zip(shift..).map(term).collect(),
            1.into(),
        )
        .content()
        .1
    };
    let sets = (1..=3)
        .flat_map(|size| pieces.iter().take(MOST_PIECES).combinations(size))
        .chain([pieces.iter().collect()]);
    let (mut rest, mut found) = (g.clone(), Vec::new());
    for product in sets.map(|set| {
        set.into_iter()
            .fold(ZPoly::monomial(1, 0), |product, piece| &product * piece)
    }) {
        budget.check()?;
        for candidate in (0..=low)
            .map(|shift| preimage(&product, shift))
            .filter(|candidate| candidate.terms().len() > 1)
        {
            if let (quotient, 1..) = rest.remove(&candidate) {
                rest = quotient;
                found.push(candidate);
            }
        }
        if rest.terms().len() == 1 {
            break;
        }
    }
    Ok(found)
}
