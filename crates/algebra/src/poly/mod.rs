//! Dense polynomials over any [`Ring`]: the constant term first, and no zero on top.

mod division;
mod euclid;
mod factor;
pub(crate) mod kronecker;
mod squarefree;
pub(crate) mod transform;

pub use division::{Quotient, div_rem, expansion, mul_mod, rem};
pub use euclid::{gcd, inverse_mod, monic, resultant};
pub use factor::{distinct_degree, factor, factor_degrees, factor_squarefree};
pub use squarefree::{Powers, squarefree_parts};

use crate::ring::Ring;
use smallvec::SmallVec;

pub type Poly<E> = SmallVec<[E; 8]>;

#[inline]
pub fn trim<R: Ring>(ring: &R, f: &mut Poly<R::El>) {
    let len = f.iter().rposition(|c| !ring.is_zero(c)).map_or(0, |top| top + 1);
    f.truncate(len);
}

#[inline]
pub fn trimmed<R: Ring>(ring: &R, mut f: Poly<R::El>) -> Poly<R::El> {
    trim(ring, &mut f);
    f
}

#[inline]
pub fn copy<E: Clone>(f: &[E]) -> Poly<E> {
    f.iter().cloned().collect()
}

/// c·x^k.
pub fn monomial<R: Ring>(ring: &R, c: R::El, k: usize) -> Poly<R::El> {
    trimmed(ring, std::iter::repeat_n(ring.zero(), k).chain([c]).collect())
}

#[inline]
pub fn add<R: Ring>(ring: &R, a: &[R::El], b: &[R::El]) -> Poly<R::El> {
    let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
    let low = long.iter().zip(short).map(|(x, y)| ring.add(x, y));
    trimmed(ring, low.chain(long[short.len()..].iter().cloned()).collect())
}

#[inline]
pub fn sub<R: Ring>(ring: &R, a: &[R::El], b: &[R::El]) -> Poly<R::El> {
    let zero = ring.zero();
    let at = |i: usize| ring.sub(a.get(i).unwrap_or(&zero), b.get(i).unwrap_or(&zero));
    trimmed(ring, (0..a.len().max(b.len())).map(at).collect())
}

#[inline]
pub fn scale<R: Ring>(ring: &R, f: &[R::El], c: &R::El) -> Poly<R::El> {
    trimmed(ring, f.iter().map(|x| ring.mul(x, c)).collect())
}

#[inline]
pub fn mul<R: Ring>(ring: &R, a: &[R::El], b: &[R::El]) -> Poly<R::El> {
    if a.is_empty() || b.is_empty() { Poly::new() } else { trimmed(ring, ring.polynomial_product(a, b)) }
}

#[inline]
pub(crate) fn schoolbook<R: Ring>(ring: &R, a: &[R::El], b: &[R::El]) -> Poly<R::El> {
    let coefficient = |k: usize| {
        let (low, high) = (k.saturating_sub(b.len() - 1), k.min(a.len() - 1));
        ring.convolve(&a[low..=high], &b[k - high..=k - low])
    };
    (0..a.len() + b.len() - 1).map(coefficient).collect()
}

pub fn pow<R: Ring>(ring: &R, f: &[R::El], exponent: usize) -> Poly<R::El> {
    if exponent == 0 {
        return monomial(ring, ring.one(), 0);
    }
    (0..exponent.ilog2()).rev().fold(copy(f), |power, bit| {
        let square = mul(ring, &power, &power);
        if exponent >> bit & 1 == 1 { mul(ring, &square, f) } else { square }
    })
}

#[inline]
pub fn derivative<R: Ring>(ring: &R, f: &[R::El]) -> Poly<R::El> {
    trimmed(ring, f.iter().enumerate().skip(1).map(|(i, c)| ring.mul(c, &ring.small(i as u64))).collect())
}

pub fn evaluate<R: Ring>(ring: &R, f: &[R::El], x: &R::El) -> R::El {
    f.iter().rev().fold(ring.zero(), |sum, c| ring.add(&ring.mul(&sum, x), c))
}

#[cfg(test)]
mod tests;
