//! Factoring over a finite field, by distinct degrees and then Cantor and Zassenhaus.

use super::frobenius::{Frobenius, power};
use super::{Poly, Powers, Quotient, distinct_degree, div_rem, gcd, squarefree_parts, trimmed};
use crate::Budget;
use montes_integer::random::Random;
use montes_integer::ring::{Attempt, Field, Ring};
use num_integer::Integer;

/// The monic irreducible factors of a monic `f`, with their exponents.
#[inline(never)]
pub fn factor<F: Field>(field: &F, f: &[F::El], budget: &Budget) -> Attempt<Powers<F::El>> {
    let mut factors = Powers::new();
    for (part, exponent) in squarefree_parts(field, f, budget)? {
        factors.extend(
            factor_squarefree(field, &part, budget)?
                .into_iter()
                .map(|g| (g, exponent)),
        );
    }
    Ok(factors)
}

/// The monic irreducible factors of a monic squarefree `f`, by rising degree.
#[inline(never)]
pub fn factor_squarefree<F: Field>(
    field: &F,
    f: &[F::El],
    budget: &Budget,
) -> Attempt<Vec<Poly<F::El>>> {
    let mut factors = Vec::new();
    let mut random = Random::new(0);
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

/// A proper factor of `g`, which is a product of several irreducibles of degree `d`.
fn proper_factor<F: Field>(
    field: &F,
    g: &[F::El],
    d: usize,
    random: &mut Random,
    budget: &Budget,
) -> Attempt<Poly<F::El>> {
    let ring = Quotient::new(field, g);
    let q = field.size();
    let mut frobenius = Frobenius::new(field, 2 * d);
    loop {
        // The trace to F_q of a random element is a random constant modulo each factor.
        let mut conjugate = trimmed(field, (1..g.len()).map(|_| field.random(random)).collect());
        let mut trace = conjugate.clone();
        for _ in 1..d {
            conjugate = frobenius.apply(&ring, &conjugate, budget)?;
            trace = ring.add(&trace, &conjugate);
        }
        let test = if q.is_even() {
            (1..field.degree()).fold(trace.clone(), |sum, _| {
                ring.add(&ring.mul(&sum, &sum), &trace)
            })
        } else {
            ring.sub(&power(&ring, &trace, &(&q >> 1), budget)?, &ring.one())
        };
        let part = gcd(field, g, &test, budget)?;
        if 1 < part.len() && part.len() < g.len() {
            return Ok(part);
        }
    }
}
