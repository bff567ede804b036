//! Sums, products and derivatives.

use montes_integer::ring::Ring;
use montes_integer::ring::sequence::{Sequence as Poly, build, copy};

#[inline]
pub fn trim<R: Ring>(ring: &R, f: &mut Poly<R::El>) {
    let len = f
        .iter()
        .rposition(|c| !ring.is_zero(c))
        .map_or(0, |top| top + 1);
    f.truncate(len);
}

#[inline]
pub fn trimmed<R: Ring>(ring: &R, mut f: Poly<R::El>) -> Poly<R::El> {
    trim(ring, &mut f);
    f
}

/// c·x^k.
pub fn monomial<R: Ring>(ring: &R, c: R::El, k: usize) -> Poly<R::El> {
    trimmed(
        ring,
        build(k + 1, |i| if i == k { c.clone() } else { ring.zero() }),
    )
}

#[inline]
pub fn add<R: Ring>(ring: &R, a: &[R::El], b: &[R::El]) -> Poly<R::El> {
    let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
    trimmed(
        ring,
        build(long.len(), |k| {
            short
                .get(k)
                .map_or_else(|| long[k].clone(), |c| ring.add(&long[k], c))
        }),
    )
}

#[inline]
pub fn sub<R: Ring>(ring: &R, a: &[R::El], b: &[R::El]) -> Poly<R::El> {
    let zero = ring.zero();
    trimmed(
        ring,
        build(a.len().max(b.len()), |k| {
            ring.sub(a.get(k).unwrap_or(&zero), b.get(k).unwrap_or(&zero))
        }),
    )
}

#[inline]
pub fn scale<R: Ring>(ring: &R, f: &[R::El], c: &R::El) -> Poly<R::El> {
    trimmed(ring, build(f.len(), |k| ring.mul(&f[k], c)))
}

#[inline]
pub fn mul<R: Ring>(ring: &R, a: &[R::El], b: &[R::El]) -> Poly<R::El> {
    if a.is_empty() || b.is_empty() {
        Poly::new()
    } else {
        trimmed(
            ring,
            ring.polynomial_product(a, b, 0..a.len() + b.len() - 1),
        )
    }
}

#[inline(never)]
pub fn pow<R: Ring>(ring: &R, f: &[R::El], exponent: usize) -> Poly<R::El> {
    if exponent == 0 {
        return monomial(ring, ring.one(), 0);
    }
    (0..exponent.ilog2()).rev().fold(copy(f), |power, bit| {
        let square = mul(ring, &power, &power);
        if exponent >> bit & 1 == 1 {
            mul(ring, &square, f)
        } else {
            square
        }
    })
}

#[inline]
pub fn derivative<R: Ring>(ring: &R, f: &[R::El]) -> Poly<R::El> {
    trimmed(
        ring,
        build(f.len().saturating_sub(1), |k| {
            ring.mul(&f[k + 1], &ring.small(k as u64 + 1))
        }),
    )
}

pub fn evaluate<R: Ring>(ring: &R, f: &[R::El], x: &R::El) -> R::El {
    f.iter()
        .rev()
        .fold(ring.zero(), |sum, c| ring.add(&ring.mul(&sum, x), c))
}
