//! Factoring over a finite field, by distinct degrees and then Cantor and Zassenhaus.

use super::binary::Bits;
use super::{Poly, Powers, Quotient, copy, div_rem, gcd, monomial, rem, squarefree_parts, trimmed};
use crate::random::Random;
use crate::ring::{Attempt, Field, Ring};
use crate::{Budget, Result};
use num_bigint::BigUint;
use num_integer::Integer;

/// The monic irreducible factors of a monic `f`, with their exponents.
pub fn factor<F: Field>(field: &F, f: &[F::El], budget: &Budget) -> Attempt<Powers<F::El>> {
    let mut factors = Powers::new();
    for (part, exponent) in squarefree_parts(field, f, budget)? {
        factors.extend(factor_squarefree(field, &part, budget)?.into_iter().map(|g| (g, exponent)));
    }
    Ok(factors)
}

/// The monic irreducible factors of a monic squarefree `f`, by rising degree.
pub fn factor_squarefree<F: Field>(field: &F, f: &[F::El], budget: &Budget) -> Attempt<Vec<Poly<F::El>>> {
    let (mut factors, mut random) = (Vec::new(), Random::new(0));
    for (product, d) in distinct_degree(field, f, budget)? {
        let mut pending = vec![product];
        while let Some(g) = pending.pop() {
            if g.len() - 1 == d {
                factors.push(g);
            } else {
                let part = proper_factor(field, &g, d, &mut random, budget)?;
                pending.extend([div_rem(field, &g, &part).0, part]);
            }
        }
    }
    Ok(factors)
}

/// The degrees of the irreducible factors of a monic squarefree `f`, rising.
pub fn factor_degrees<F: Field>(field: &F, f: &[F::El], budget: &Budget) -> Attempt<Vec<usize>> {
    let products = distinct_degree(field, f, budget)?;
    Ok(products.iter().flat_map(|(g, d)| std::iter::repeat_n(*d, (g.len() - 1) / d)).collect())
}

/// For each d that occurs, the product of the irreducible factors of degree d of a monic
/// squarefree `f`.
///
/// A factor divides x^(q^d) - x just when its degree divides d. Degrees are tried in blocks, with
/// one gcd for a block that holds no factor.
pub fn distinct_degree<F: Field>(field: &F, f: &[F::El], budget: &Budget) -> Attempt<Powers<F::El>> {
    if f.len() > 3 && field.size() == 2u8.into() {
        let products = f.iter().map(|c| !field.is_zero(c)).collect::<Bits>().distinct_degree(budget)?;
        let unpack = |g: &Bits| g.coefficients().map(|set| field.small(set.into())).collect();
        return Ok(products.iter().map(|(g, d)| (unpack(g), *d)).collect());
    }
    let (mut products, mut rest, mut d) = (Powers::new(), copy(f), 0);
    let mut h = monomial(field, field.one(), 1);
    while rest.len() > 2 * (d + 1) {
        // Work modulo what is left, and start afresh whenever that has shrunk by a third.
        let modulus = rest.clone();
        let ring = Quotient::new(field, &modulus);
        let x = monomial(field, field.one(), 1);
        let mut frobenius = Frobenius::new(field, &ring, modulus.len() - 1);
        h = rem(field, &h, &modulus);
        while rest.len() > 2 * (d + 1) && 3 * rest.len() > 2 * modulus.len() {
            let block = (d / 2).clamp(1, 32).min((rest.len() - 1) / 2 - d);
            let mut differences = Vec::with_capacity(block);
            for _ in 0..block {
                h = frobenius.apply(&h, budget)?;
                differences.push(ring.sub(&h, &x));
            }
            let times =
                |product: Poly<_>, g| budget.check_before(ring.cost()).map(|()| ring.mul(&product, g));
            let product = differences[1..].iter().try_fold(differences[0].clone(), times)?;
            let mut found = gcd(field, &rest, &product, budget)?;
            for difference in &differences {
                d += 1;
                let part = if block == 1 { found.clone() } else { gcd(field, &found, difference, budget)? };
                if part.len() > 1 {
                    found = div_rem(field, &found, &part).0;
                    rest = div_rem(field, &rest, &part).0;
                    products.push((part, d));
                }
            }
        }
    }
    if rest.len() > 1 {
        let d = rest.len() - 1;
        products.push((rest, d));
    }
    Ok(products)
}

/// The map h ↦ h^q on F_q\[x\]/f. It powers until that has cost as much as the matrix of the map.
struct Frobenius<'a, F: Field> {
    field: &'a F,
    ring: &'a Quotient<'a, F>,
    n: usize,
    q: BigUint,
    products_spent: usize,
    /// Row k holds the coefficient of x^k in x^(qi), for i falling from n - 1 to 0.
    matrix: Vec<F::El>,
}

impl<'a, F: Field> Frobenius<'a, F> {
    const LARGEST_MATRIX: usize = 1 << 24;

    fn new(field: &'a F, ring: &'a Quotient<'a, F>, n: usize) -> Self {
        Self { field, ring, n, q: field.size(), products_spent: 0, matrix: Vec::new() }
    }

    fn apply(&mut self, h: &Poly<F::El>, budget: &Budget) -> Result<Poly<F::El>> {
        let n = self.n;
        budget.check_before(self.ring.cost())?;
        if self.matrix.is_empty() {
            let products = (self.q.bits() + self.q.count_ones() - 2) as usize;
            if products <= 2
                || self.products_spent < n / 2
                || n * n * self.field.degree() > Self::LARGEST_MATRIX
            {
                self.products_spent += products;
                return power(self.ring, h, &self.q, budget);
            }
            self.build_matrix(budget)?;
        }
        let image = self.matrix.chunks(n).map(|row| self.field.convolve(h, &row[n - h.len()..]));
        Ok(trimmed(self.field, image.collect()))
    }

    fn build_matrix(&mut self, budget: &Budget) -> Result<()> {
        let (field, n) = (self.field, self.n);
        let x_to_q = power(self.ring, &monomial(field, field.one(), 1), &self.q, budget)?;
        let mut column = self.ring.one();
        self.matrix = vec![field.zero(); n * n];
        for i in (0..n).rev() {
            budget.check_before(self.ring.cost())?;
            for (k, c) in column.iter().enumerate() {
                self.matrix[k * n + i] = c.clone();
            }
            column = self.ring.mul(&column, &x_to_q);
        }
        Ok(())
    }
}

/// a^exponent for exponent ≥ 1, within the budget.
fn power<R: Ring>(ring: &R, a: &R::El, exponent: &BigUint, budget: &Budget) -> Result<R::El> {
    let mut power = a.clone();
    for bit in (0..exponent.bits() - 1).rev() {
        budget.check_before(ring.cost() / 8)?;
        power = ring.mul(&power, &power);
        if exponent.bit(bit) {
            power = ring.mul(&power, a);
        }
    }
    Ok(power)
}

/// A proper factor of `g`, which is a product of several irreducibles of degree `d`.
fn proper_factor<F: Field>(
    field: &F,
    g: &[F::El],
    d: usize,
    random: &mut Random,
    budget: &Budget,
) -> Attempt<Poly<F::El>> {
    let (ring, q) = (Quotient::new(field, g), field.size());
    let mut frobenius = Frobenius::new(field, &ring, g.len() - 1);
    loop {
        // The trace to F_q of a random element is a random constant modulo each factor.
        let mut conjugate = trimmed(field, (1..g.len()).map(|_| field.random(random)).collect());
        let mut trace = conjugate.clone();
        for _ in 1..d {
            conjugate = frobenius.apply(&conjugate, budget)?;
            trace = ring.add(&trace, &conjugate);
        }
        let test = if q.is_even() {
            (1..field.degree()).fold(trace.clone(), |sum, _| ring.add(&ring.mul(&sum, &sum), &trace))
        } else {
            ring.sub(&power(&ring, &trace, &(&q >> 1), budget)?, &ring.one())
        };
        let part = gcd(field, g, &test, budget)?;
        if 1 < part.len() && part.len() < g.len() {
            return Ok(part);
        }
    }
}
