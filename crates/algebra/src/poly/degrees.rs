//! Distinct-degree factoring over a finite field.

use super::binary::{Binary, Bits};
use super::frobenius::power;
use super::steps::Dense;
use super::{Powers, Quotient, copy, monomial};
use crate::{Budget, Result};
use montes_integer::ring::{Attempt, Field, Ring};
use num_traits::ToPrimitive;
use smallvec::{SmallVec, smallvec};

/// F_q\[x\], in some representation. Every `f` is monic.
pub trait Polynomials {
    type Poly: Clone;
    type Quotient<'a>: Ring<El = Self::Poly>
    where
        Self: 'a;
    /// The powers x^(q^i) that are known so far.
    type Steps;

    fn degree(f: &Self::Poly) -> usize;
    fn modulo<'a>(&'a self, f: &'a Self::Poly) -> Self::Quotient<'a>;
    /// Whether to go on modulo a multiple of what is left to factor, and not start afresh.
    fn still_suits(modulus: &Self::Poly, rest: &Self::Poly) -> bool {
        5 * Self::degree(rest) > 4 * Self::degree(modulus)
    }
    fn gcd(&self, f: &Self::Poly, g: &Self::Poly, budget: &Budget) -> Attempt<Self::Poly>;
    fn quotient(&self, g: &Self::Poly, f: &Self::Poly, budget: &Budget) -> Result<Self::Poly>;
    /// The first steps, or the earlier ones modulo a factor of their modulus.
    fn steps(
        &self,
        earlier: Option<Self::Steps>,
        f: &Self::Poly,
        budget: &Budget,
    ) -> Result<Self::Steps>;
    /// An x^(q^i) - x^(q^j) with i - j = e. The calls take e = 1, 2, … in turn.
    fn test<'a>(
        steps: &mut Self::Steps,
        ring: &Self::Quotient<'a>,
        e: usize,
        budget: &Budget,
    ) -> Result<Self::Poly>
    where
        Self: 'a;
}

type Products<P> = SmallVec<[(<P as Polynomials>::Poly, usize); 2]>;

/// The degrees of the irreducible factors of a monic squarefree `f`, rising.
#[inline(never)]
pub fn factor_degrees<F: Field>(
    field: &F,
    f: &[F::El],
    budget: &Budget,
) -> Attempt<SmallVec<[usize; 8]>> {
    Ok(match (f.len() - 1, has_square_discriminant(field, f)) {
        (0, _) => smallvec![],
        (1, _) => smallvec![1],
        (2, Some(true)) => smallvec![1, 1],
        (2, Some(false)) => smallvec![2],
        (3, Some(false)) => smallvec![1, 2],
        (3, Some(true)) => {
            let x = monomial(field, field.one(), 1);
            if power(&Quotient::new(field, f), &x, &field.size(), budget)? == x {
                smallvec![1; 3]
            } else {
                smallvec![3]
            }
        }
        _ => {
            let products = distinct_degree(field, f, budget)?;
            products
                .iter()
                .flat_map(|(g, d)| std::iter::repeat_n(*d, (g.len() - 1) / d))
                .collect()
        }
    })
}

/// For a quadratic or a cubic over a small field of odd size. By Stickelberger's theorem, the discriminant
/// is a square just when the numbers of roots and of factors have the same parity.
fn has_square_discriminant<F: Field>(field: &F, f: &[F::El]) -> Option<bool> {
    if !matches!(f.len(), 3 | 4) || field.cost() >= 64 {
        return None;
    }
    let size = field.size().to_u64().filter(|size| size % 2 == 1)?;
    let term = |k: u64, factors: &[&F::El]| {
        factors
            .iter()
            .fold(field.small(k), |product, c| field.mul(&product, c))
    };
    let (above, below) = match f {
        [c, b, _] => (field.mul(b, b), term(4, &[c])),
        [c, b, a, _] => (
            field.add(&term(1, &[a, a, b, b]), &term(18, &[a, b, c])),
            field.add(
                &field.add(&term(4, &[b, b, b]), &term(4, &[a, a, a, c])),
                &term(27, &[c, c]),
            ),
        ),
        _ => return None,
    };
    Some(field.power(field.sub(&above, &below), size / 2) == field.one())
}

/// For each d that occurs, the product of the irreducible factors of degree d of a monic squarefree `f`.
#[inline(never)]
pub fn distinct_degree<F: Field>(
    field: &F,
    f: &[F::El],
    budget: &Budget,
) -> Attempt<Powers<F::El>> {
    if f.len() > 9 && field.size() == 2u8.into() {
        let products = by_blocks(
            &Binary,
            f.iter().map(|c| !field.is_zero(c)).collect(),
            budget,
        )?;
        let unpack = |g: &Bits| {
            g.coefficients()
                .map(|set| field.small(set.into()))
                .collect()
        };
        return Ok(products.iter().map(|(g, d)| (unpack(g), *d)).collect());
    }
    if let Some(splits) = (f.len() == 3)
        .then(|| has_square_discriminant(field, f))
        .flatten()
    {
        return Ok(smallvec![(copy(f), if splits { 1 } else { 2 })]);
    }
    by_blocks(&Dense(field), copy(f), budget)
}

/// A factor divides x^(q^i) - x^(q^j) just when its degree divides i - j. Degrees are tried in
/// blocks, with one gcd for a block that holds no factor.
fn by_blocks<P: Polynomials>(
    polynomials: &P,
    mut rest: P::Poly,
    budget: &Budget,
) -> Attempt<Products<P>> {
    let mut products = Products::<P>::new();
    let mut d = 0;
    let mut earlier = None;
    while P::degree(&rest) >= 2 * (d + 1) {
        // Work modulo what is left, and start afresh whenever that has shrunk enough.
        let modulus = rest.clone();
        let ring = polynomials.modulo(&modulus);
        let mut steps = polynomials.steps(earlier.take(), &modulus, budget)?;
        while P::degree(&rest) >= 2 * (d + 1) && P::still_suits(&modulus, &rest) {
            let block = (d / 2)
                .clamp(1, 48.max(d / 8))
                .min(P::degree(&rest) / 2 - d);
            let tests = (d + 1..=d + block)
                .map(|e| P::test(&mut steps, &ring, e, budget))
                .collect::<Result<SmallVec<[_; 2]>>>()?;
            rest = take_factors(
                polynomials,
                &ring,
                rest,
                (d + 1, &tests),
                &mut products,
                budget,
            )?;
            d += block;
        }
        earlier = Some(steps);
    }
    products.extend(Some(P::degree(&rest)).filter(|&d| d > 0).map(|d| (rest, d)));
    Ok(products)
}

/// Moves to `products` the factors of `f` that divide one of the `tests`, and returns the rest.
/// The tests are for the degrees from `first` on, all below 2·`first`, and no factor is smaller.
fn take_factors<P: Polynomials>(
    polynomials: &P,
    ring: &impl Ring<El = P::Poly>,
    f: P::Poly,
    (mut first, mut tests): (usize, &[P::Poly]),
    products: &mut Products<P>,
    budget: &Budget,
) -> Attempt<P::Poly> {
    let times = |product: P::Poly, g| {
        budget
            .check_before(ring.cost())
            .map(|()| ring.mul(&product, g))
    };
    let mut found = polynomials.gcd(
        &f,
        &tests[1..].iter().try_fold(tests[0].clone(), times)?,
        budget,
    )?;
    if P::degree(&found) == 0 {
        return Ok(f);
    }
    let rest = polynomials.quotient(&f, &found, budget)?;
    // Halve the range of degrees until it is one degree, or has room for only one factor.
    while tests.len() > 1 && P::degree(&found) >= 2 * first {
        let (low, high) = tests.split_at(tests.len() / 2);
        found = take_factors(polynomials, ring, found, (first, low), products, budget)?;
        first += low.len();
        tests = high;
    }
    if let degree @ 1.. = P::degree(&found) {
        products.push((found, if tests.len() == 1 { first } else { degree }));
    }
    Ok(rest)
}
