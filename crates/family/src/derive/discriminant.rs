//! The discriminant of a family as a polynomial in its parameters, and its valuation on a class.

use crate::class::grid;
use crate::{Class, Family};
use montes_algebra::multivariate::{Exponents, MPoly, exponent, with_exponent};
use montes_algebra::ring::{Modular, Ring, WordMod};
use montes_algebra::{BigInt, Budget, Error, Prime, Result, ZPoly};
use num_traits::Zero;

/// The most members whose discriminants are interpolated.
const MOST_POINTS: u64 = 200_000;

/// By interpolation, for a monic family.
pub fn symbolic(family: &Family, budget: &Budget) -> Result<MPoly> {
    // The discriminant has degree at most 2n - 2 in the coefficients, and weight n(n - 1) if that
    // of x^i has weight n - i.
    let n = family.degree() as u64;
    let bound = |parameter: usize| {
        let degrees = || family.coefficients()[..n as usize].iter().map(|c| u64::from(c.degree(parameter)));
        let by_weight =
            degrees().zip(0..).map(|(degree, i)| degree * n * (n - 1) / (n - i)).max().unwrap_or(0);
        by_weight.min(degrees().max().unwrap_or(0) * (2 * n - 2))
    };
    let bounds: Vec<u64> = (0..family.parameters().len()).map(bound).collect();
    if bounds.iter().any(|&bound| bound > 1000)
        || bounds.iter().map(|bound| bound + 1).product::<u64>() > MOST_POINTS
    {
        return Err(Error::input(
            "the discriminant of the family is past the limit on its degree in the parameters",
        ));
    }
    interpolate(family, &bounds, &mut Vec::new(), budget)
}

/// The discriminant in the later parameters, with the first ones `fixed`.
fn interpolate(family: &Family, bounds: &[u64], fixed: &mut Vec<BigInt>, budget: &Budget) -> Result<MPoly> {
    let parameter = fixed.len();
    let Some(&bound) = bounds.get(parameter) else {
        return Ok(MPoly::constant(family.member(fixed).discriminant(budget)?));
    };
    let mut differences = Vec::new();
    for value in 0..=bound {
        fixed.push(value.into());
        differences.push(interpolate(family, bounds, fixed, budget)?);
        fixed.pop();
    }
    // Newton's divided differences at 0, 1, 2, … are integers for a polynomial over Z.
    let (mut terms, mut falling) = (Vec::new(), ZPoly::monomial(1, 0));
    for k in 0..=bound {
        budget.check()?;
        for (exponents, c) in differences[0].terms() {
            let powers = falling.coefficients().iter().zip(0..);
            terms.extend(powers.map(|(b, j)| (with_exponent(exponents, parameter, j), b * c)));
        }
        let step = |pair: &[MPoly]| {
            montes_algebra::multivariate::MPolys.sub(&pair[1], &pair[0]).map(|c| c / (k + 1))
        };
        differences = differences.windows(2).map(step).collect();
        falling = &falling * &ZPoly::from_iter([-(k as i64), 1]);
    }
    Ok(terms.into_iter().collect())
}

/// A nonzero polynomial on a class: p^`least` times a polynomial in the offsets that is not 0 modulo p.
pub struct Leading {
    pub least: u64,
    field: WordMod,
    parameters: usize,
    terms: Vec<(Exponents, u64)>,
}

impl Leading {
    pub fn new(f: &MPoly, class: &Class, p: &Prime) -> Self {
        let (restricted, field) = (class.restrict(p, f), WordMod::new(p.value()));
        let least = restricted.terms().iter().filter_map(|(_, c)| p.valuation(c)).min().unwrap_or(0);
        let scale = p.power(least);
        let terms = restricted
            .into_terms()
            .into_iter()
            .map(|(exponents, c)| (exponents, field.reduce(&(c / &scale))));
        Self { least, field, parameters: class.0.len(), terms: terms.filter(|(_, c)| !c.is_zero()).collect() }
    }

    /// The parameters that it depends on.
    pub fn parameters(&self) -> impl Iterator<Item = usize> {
        (0..self.parameters).filter(|&i| self.terms.iter().any(|(exponents, _)| exponent(exponents, i) > 0))
    }

    fn zeros(&self) -> impl Iterator<Item = Vec<u64>> {
        let mut sizes = vec![1; self.parameters];
        self.parameters().for_each(|i| sizes[i] = self.field.modulus());
        grid(sizes).filter(|point| value(&self.field, self.terms.iter().map(|(e, c)| (e, *c)), point) == 0)
    }

    /// Whether every member of the class has the valuation `least`.
    pub fn is_constant(&self) -> bool {
        self.zeros().next().is_none()
    }

    /// Whether Hensel's lemma gives a true zero in the class.
    pub fn has_simple_zero(&self) -> bool {
        let slope = |point: &[u64], i: usize| {
            let present = self.terms.iter().filter(|(e, _)| exponent(e, i) > 0);
            let lowered: Vec<_> = present
                .map(|(e, c)| {
                    (with_exponent(e, i, e[i] - 1), self.field.mul(c, &self.field.small(e[i].into())))
                })
                .collect();
            value(&self.field, lowered.iter().map(|(e, c)| (e, *c)), point)
        };
        self.zeros().any(|point| self.parameters().any(|i| slope(&point, i) != 0))
    }
}

/// The value of a monomial at a point.
pub fn monomial(ring: &WordMod, exponents: &Exponents, point: &[u64]) -> u64 {
    exponents.iter().zip(point).fold(1, |product, (&k, x)| ring.mul(&product, &ring.pow(x, &k.into())))
}

fn value<'a>(ring: &WordMod, terms: impl Iterator<Item = (&'a Exponents, u64)>, point: &[u64]) -> u64 {
    terms.fold(0, |sum, (exponents, c)| ring.add(&sum, &ring.mul(&c, &monomial(ring, exponents, point))))
}
