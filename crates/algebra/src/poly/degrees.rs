//! Distinct-degree factoring over a finite field, by the baby steps and giant steps of Kaltofen
//! and Shoup.

use super::binary::Bits;
use super::frobenius::{Frobenius, Substitution};
use super::{Poly, Powers, Quotient, copy, div_rem_within, gcd, monomial};
use crate::{Budget, Result};
use montes_integer::Pacing;
use montes_integer::ring::{Attempt, Field, Ring};

/// The degrees of the irreducible factors of a monic squarefree `f`, rising.
pub fn factor_degrees<F: Field>(field: &F, f: &[F::El], budget: &Budget) -> Attempt<Vec<usize>> {
    let products = distinct_degree(field, f, budget)?;
    Ok(products.iter().flat_map(|(g, d)| std::iter::repeat_n(*d, (g.len() - 1) / d)).collect())
}

/// For each d that occurs, the product of the irreducible factors of degree d of a monic
/// squarefree `f`.
///
/// A factor divides x^(q^i) - x^(q^j) just when its degree divides i - j. Degrees are tried in
/// blocks, with one gcd for a block that holds no factor.
pub fn distinct_degree<F: Field>(field: &F, f: &[F::El], budget: &Budget) -> Attempt<Powers<F::El>> {
    if f.len() > 3 && field.size() == 2u8.into() {
        let products = f.iter().map(|c| !field.is_zero(c)).collect::<Bits>().distinct_degree(budget)?;
        let unpack = |g: &Bits| g.coefficients().map(|set| field.small(set.into())).collect();
        return Ok(products.iter().map(|(g, d)| (unpack(g), *d)).collect());
    }
    let (mut products, mut rest, mut d) = (Powers::new(), copy(f), 0);
    let mut earlier: Option<Steps<F>> = None;
    while rest.len() > 2 * (d + 1) {
        // Work modulo what is left, and start afresh whenever that has shrunk by a third.
        let modulus = rest.clone();
        let ring = Quotient::new(field, &modulus);
        let steps = match earlier.take() {
            Some(steps) => steps.modulo(field, &modulus, budget)?,
            None => Steps::new(field, ring.degree()),
        };
        let steps = earlier.insert(steps);
        while rest.len() > 2 * (d + 1) && 3 * rest.len() > 2 * modulus.len() {
            let block = (d / 2).clamp(1, 256).min((rest.len() - 1) / 2 - d);
            let tests =
                (d + 1..=d + block).map(|e| steps.test(&ring, e, budget)).collect::<Result<Vec<_>>>()?;
            rest = take_factors(&ring, rest, d + 1, &tests, &mut products, budget)?;
            d += block;
        }
    }
    if rest.len() > 1 {
        let d = rest.len() - 1;
        products.push((rest, d));
    }
    Ok(products)
}

/// Moves to `products` the factors of `f` that divide one of the `tests`, and returns the rest.
/// The tests are for the degrees from `first` on, all below 2·`first`, and no factor is smaller.
fn take_factors<F: Field>(
    ring: &Quotient<F>,
    f: Poly<F::El>,
    first: usize,
    tests: &[Poly<F::El>],
    products: &mut Powers<F::El>,
    budget: &Budget,
) -> Attempt<Poly<F::El>> {
    let times = |product: Poly<_>, g| budget.check_before(ring.cost()).map(|()| ring.mul(&product, g));
    let mut found = gcd(ring.base(), &f, &tests[1..].iter().try_fold(tests[0].clone(), times)?, budget)?;
    if found.len() == 1 {
        return Ok(f);
    }
    let rest = div_rem_within(ring.base(), &f, &found, budget)?.0;
    // Halve the range of degrees until it is one degree, or has room for only one factor.
    let (mut first, mut tests) = (first, tests);
    while tests.len() > 1 && found.len() > 2 * first {
        let (low, high) = tests.split_at(tests.len() / 2);
        found = take_factors(ring, found, first, low, products, budget)?;
        (first, tests) = (first + low.len(), high);
    }
    if found.len() > 1 {
        let degree = if tests.len() == 1 { first } else { found.len() - 1 };
        products.push((found, degree));
    }
    Ok(rest)
}

/// Powers x^(q^i): every i up to the stride, and then its multiples.
struct Steps<F: Field> {
    stride: usize,
    babies: Vec<Poly<F::El>>,
    /// The power for i = `top`, which is the largest so far.
    giant: Poly<F::El>,
    top: usize,
    step: Frobenius<F>,
    leap: Option<Substitution<F>>,
}

impl<F: Field> Steps<F> {
    fn new(field: &F, degree: usize) -> Self {
        // For a low degree, a second table of powers would cost more than it saves.
        let stride = (degree / 2).isqrt().max(degree.min(16) / 2);
        let (babies, giant) = (Vec::with_capacity(stride + 1), monomial(field, field.one(), 1));
        Self { stride, babies, giant, top: 0, step: Frobenius::new(field, stride), leap: None }
    }

    /// The same powers, modulo a factor of the modulus.
    fn modulo(mut self, field: &F, factor: &[F::El], budget: &Budget) -> Result<Self> {
        for h in self.babies.iter_mut().chain([&mut self.giant]) {
            *h = div_rem_within(field, h, factor, budget)?.1;
        }
        Ok(Self { step: Frobenius::new(field, self.stride), leap: None, ..self })
    }

    /// An x^(q^i) - x^(q^j) with i - j = e. The calls take e = 1, 2, … in turn.
    fn test(&mut self, ring: &Quotient<F>, e: usize, budget: &Budget) -> Result<Poly<F::El>> {
        if e <= self.stride {
            let next = self.step.apply(ring, &self.giant, budget)?;
            self.babies.push(std::mem::replace(&mut self.giant, next));
            self.top = e;
        } else if e > self.top {
            if self.top == self.stride {
                self.babies.push(self.giant.clone());
            }
            let leap = match self.leap.take() {
                Some(leap) => leap,
                None => {
                    let leaps = (ring.degree() / 2 - self.top).div_ceil(self.stride);
                    Substitution::new(ring, &self.babies[self.stride], leaps, budget)?
                }
            };
            self.giant = self.leap.insert(leap).apply(ring, &self.giant, budget)?;
            self.top += self.stride;
        }
        Ok(ring.sub(&self.giant, &self.babies[self.top - e]))
    }
}
