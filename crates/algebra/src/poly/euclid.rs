//! Euclid's algorithm over a field.

use super::division::reduce;
use super::{Poly, copy, div_rem, monomial, mul, scale, sub};
use crate::Budget;
use montes_integer::Pacing;
use montes_integer::ring::{Attempt, Field};

/// Makes the nonzero `f` monic.
#[inline]
fn normalise<F: Field>(field: &F, f: &mut [F::El], budget: &Budget) -> Attempt<()> {
    let lead = &f[f.len() - 1];
    if *lead != field.one() {
        let inverse = field.inverse(lead)?;
        for c in f {
            budget.check_before(field.cost() / 64)?;
            *c = field.mul(c, &inverse);
        }
    }
    Ok(())
}

/// The monic multiple of a nonzero `f`.
#[inline]
pub fn monic<F: Field>(field: &F, f: &[F::El]) -> Attempt<Poly<F::El>> {
    let mut f = copy(f);
    normalise(field, &mut f, &Budget::unlimited())?;
    Ok(f)
}

/// The monic gcd of a monic `a` and any `b`.
#[inline]
pub fn gcd<F: Field>(field: &F, a: &[F::El], b: &[F::El], budget: &Budget) -> Attempt<Poly<F::El>> {
    let (mut a, mut b) = (copy(a), copy(b));
    let (mut a, mut b) = (&mut a, &mut b);
    while !b.is_empty() {
        budget.check_before(a.len() * field.cost())?;
        normalise(field, b, budget)?;
        reduce(field, a, b, budget)?;
        (a, b) = (b, a);
    }
    Ok(std::mem::take(a))
}

/// The inverse of `a` modulo the monic `d`, or else their monic gcd.
#[allow(clippy::type_complexity)]
pub fn inverse_mod<F: Field>(
    field: &F,
    a: &[F::El],
    d: &[F::El],
    budget: &Budget,
) -> Attempt<Result<Poly<F::El>, Poly<F::El>>> {
    // r ≡ s·a modulo d, on both rows.
    let (mut r, mut s) = (copy(d), Poly::new());
    let (mut next_r, mut next_s) = (copy(a), monomial(field, field.one(), 0));
    while let Some(lead) = next_r.last() {
        budget.check_before(d.len() * field.cost())?;
        let unit = field.inverse(lead)?;
        let (divisor, cofactor) = (scale(field, &next_r, &unit), scale(field, &next_s, &unit));
        let (q, remainder) = div_rem(field, &r, &divisor);
        (next_r, next_s) = (remainder, sub(field, &s, &mul(field, &q, &cofactor)));
        (r, s) = (divisor, cofactor);
    }
    Ok(if r.len() == 1 { Ok(s) } else { Err(r) })
}

/// Res(a, b) of nonzero polynomials.
pub fn resultant<F: Field>(field: &F, a: &[F::El], b: &[F::El], budget: &Budget) -> Attempt<F::El> {
    let (mut a, mut b, mut result) = (copy(a), copy(b), field.one());
    while let Some(lead) = b.last() {
        // Res(a, b) = (-1)^(deg a · deg b) · lead^(deg a) · Res(b/lead, a mod b).
        let (m, n) = (a.len() - 1, b.len() - 1);
        budget.check_before(m * field.cost())?;
        result = field.mul(&result, &field.pow(lead, &m.into()));
        if n == 0 {
            return Ok(result);
        }
        if m * n % 2 == 1 {
            result = field.neg(&result);
        }
        normalise(field, &mut b, budget)?;
        reduce(field, &mut a, &b, budget)?;
        std::mem::swap(&mut a, &mut b);
    }
    Ok(field.zero())
}
