//! Euclid's algorithm over a field.
//!
//! A step that lowers the degree by one scales the dividend in place of inverting, so that a long run has
//! one inversion in all.

use super::division::reduce;
use super::{Poly, copy, div_rem, monomial, mul, scale, sub, trim};
use crate::Budget;
use montes_integer::ring::{Attempt, Field, Obstacle};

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

/// Replaces `a` by c·a modulo `b`, and returns c, which is a power of the leading coefficient of `b`.
#[inline]
fn scaled_remainder<F: Field>(
    field: &F,
    a: &mut Poly<F::El>,
    b: &[F::El],
    budget: &Budget,
) -> Attempt<F::El> {
    let m = b.len() - 1;
    let lead = &b[b.len() - 1];
    budget.check_before(a.len() * field.cost())?;
    if a.len() != m + 2 || m == 0 {
        let mut divisor = copy(b);
        normalise(field, &mut divisor, budget)?;
        reduce(field, a, &divisor, budget)?;
        return Ok(field.one());
    }
    let c = field.mul(lead, lead);
    let high = field.neg(&field.mul(lead, &a[m + 1]));
    let low = field.sub(&field.mul(&a[m + 1], &b[m - 1]), &field.mul(lead, &a[m]));
    a.truncate(m);
    a[0] = field.add(&field.mul(&c, &a[0]), &field.mul(&low, &b[0]));
    field.combine(&mut a[1..], [&b[1..m], &b[..m - 1]], [&c, &low, &high]);
    trim(field, a);
    Ok(c)
}

/// The monic gcd of a monic `a` and any `b`.
#[inline(never)]
pub fn gcd<F: Field>(field: &F, a: &[F::El], b: &[F::El], budget: &Budget) -> Attempt<Poly<F::El>> {
    let mut a = copy(a);
    let mut b = copy(b);
    let mut leads = Poly::new();
    let mut a = &mut a;
    let mut b = &mut b;
    // Where inverses are cheap, a short run is quicker with no copy of each divisor and no record of its lead.
    while a.len() <= 16 && field.inverts_quickly() && !b.is_empty() {
        normalise(field, b, budget)?;
        reduce(field, a, b, budget)?;
        (a, b) = (b, a);
    }
    while let Some(lead) = b.last() {
        leads.push(lead.clone());
        scaled_remainder(field, a, b, budget)?;
        (a, b) = (b, a);
    }
    // If the ring is no field, each leading coefficient must be a unit, and the first that is not shows a divisor.
    let Some(last) = leads.pop() else {
        return Ok(std::mem::take(a));
    };
    let earlier = leads
        .iter()
        .fold(field.one(), |product, lead| field.mul(&product, lead));
    let product = field.mul(&earlier, &last);
    match (!field.is_zero(&product)).then(|| field.inverse(&product)) {
        Some(Ok(inverse)) => Ok(scale(field, a, &field.mul(&inverse, &earlier))),
        _ => leads
            .iter()
            .try_for_each(|lead| field.inverse(lead).map(drop))
            .and_then(|()| monic(field, a)),
    }
}

/// The inverse of `a` modulo the monic `d`, or else their monic gcd.
#[allow(clippy::type_complexity)]
#[inline(never)]
pub fn inverse_mod<F: Field>(
    field: &F,
    a: &[F::El],
    d: &[F::El],
    budget: &Budget,
) -> Attempt<Result<Poly<F::El>, Poly<F::El>>> {
    // r ≡ s·a modulo d, on both rows.
    let mut r = copy(d);
    let mut s = Poly::new();
    let mut next_r = copy(a);
    let mut next_s = monomial(field, field.one(), 0);
    while let Some(lead) = next_r.last() {
        budget.check_before(d.len() * field.cost())?;
        let unit = field.inverse(lead)?;
        let divisor = scale(field, &next_r, &unit);
        let cofactor = scale(field, &next_s, &unit);
        let (q, remainder) = div_rem(field, &r, &divisor);
        next_r = remainder;
        next_s = sub(field, &s, &mul(field, &q, &cofactor));
        r = divisor;
        s = cofactor;
    }
    Ok(if r.len() == 1 { Ok(s) } else { Err(r) })
}

/// Res(a, b) of nonzero polynomials over a true field.
pub fn resultant<F: Field>(field: &F, a: &[F::El], b: &[F::El], budget: &Budget) -> Attempt<F::El> {
    subresultants(field, a, b, budget).map(|[resultant]| resultant)
}

/// The first J ≤ 3 of s_0, s_1 and t, where s_j is the leading coefficient of the j-th subresultant, for
/// j ≤ deg b ≤ deg a unless j = 0. The degree of gcd(a, b) is the first j with s_j ≠ 0. If s_1 ≠ 0 and deg a > 1, the
/// first subresultant is s_1·x + t. Modulo a composite, the answer is right unless a divisor is met.
///
/// For a remainder r of c·a by b, and j ≤ deg r, s_j(a, b)·c^(deg b - j) is ±lead(b)^(deg a - deg r)·s_j(b, r).
pub fn subresultants<F: Field, const J: usize>(
    field: &F,
    a: &[F::El],
    b: &[F::El],
    budget: &Budget,
) -> Attempt<[F::El; J]> {
    let mut a = copy(a);
    let mut b = copy(b);
    let mut found: [F::El; J] = std::array::from_fn(|_| field.zero());
    let power = |c: &F::El, k: usize| field.power(c.clone(), k as u64);
    let invert = |c: &F::El| {
        if field.is_zero(c) {
            Err(Obstacle::Divisor(field.characteristic()).into())
        } else {
            field.inverse(c)
        }
    };
    // `scales` is the product of the c so far, and `below` gains it once for each fall in the degree of b.
    let mut above = field.one();
    let mut below = field.one();
    let mut scales = field.one();
    let mut signs = [0; J];
    while let Some(lead) = b.last().cloned() {
        let m = a.len() - 1;
        let n = b.len() - 1;
        if n < J.min(2) {
            let mut scale = field.mul(&above, &invert(&below)?);
            if signs[n] % 2 == 1 {
                scale = field.neg(&scale);
            }
            found[n] = field.mul(&scale, &power(&lead, m - n));
            if let Some(t) = found.get_mut(2).filter(|_| n == 1 && m > 1) {
                *t = field.mul(&field.mul(&scale, &b[0]), &power(&lead, m - 2));
            }
        }
        if n == 0 {
            return Ok(found);
        }
        scales = field.mul(&scales, &scaled_remainder(field, &mut a, &b, budget)?);
        let rest = a.len().saturating_sub(1);
        above = field.mul(&above, &power(&lead, m - rest));
        below = field.mul(&below, &power(&scales, n - rest));
        signs
            .iter_mut()
            .zip(0..)
            .for_each(|(sign, j)| *sign += (m + j) * (n + j) % 2);
        std::mem::swap(&mut a, &mut b);
    }
    // The remaining s_j are 0, provided that the scales are units.
    invert(&scales).map(|_| found)
}
