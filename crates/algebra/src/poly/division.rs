//! Division by monic polynomials.

use super::{Poly, copy, monomial, mul, sub, trim, trimmed};
use crate::ring::Ring;
use crate::{Budget, Result};

/// Divides by the monic `d` of degree m, leaving the remainder in `a[..m]` and the quotient above.
#[inline]
pub(super) fn divide_in_place<R: Ring>(ring: &R, a: &mut [R::El], d: &[R::El]) {
    let m = d.len() - 1;
    if a.len() <= m {
        return;
    }
    // Only d[low..high] is nonzero below the leading term.
    let Some(low) = d[..m].iter().position(|c| !ring.is_zero(c)) else { return };
    let high = d[..m].iter().rposition(|c| !ring.is_zero(c)).unwrap_or(low) + 1;
    let quotient_len = a.len() - m;
    for k in (low..quotient_len + high - 1).rev() {
        // Subtract Σ d_j q_{k-j}, where q_i is at a[i + m].
        let (first, end) = (low.max((k + 1).saturating_sub(quotient_len)), high.min(k + 1));
        let sum = ring.convolve(&d[first..end], &a[k + m + 1 - end..=k + m - first]);
        if !ring.is_zero(&sum) {
            a[k] = ring.sub(&a[k], &sum);
        }
    }
}

/// The quotient and remainder by a monic `d`.
#[inline]
pub fn div_rem<R: Ring>(ring: &R, a: &[R::El], d: &[R::El]) -> (Poly<R::El>, Poly<R::El>) {
    let mut r = copy(a);
    divide_in_place(ring, &mut r, d);
    let q = r.drain((d.len() - 1).min(a.len())..).collect();
    (q, trimmed(ring, r))
}

#[inline]
pub(super) fn reduce<R: Ring>(ring: &R, a: &mut Poly<R::El>, d: &[R::El]) {
    divide_in_place(ring, a, d);
    a.truncate(d.len() - 1);
    trim(ring, a);
}

/// The remainder by a monic `d`.
#[inline]
pub fn rem<R: Ring>(ring: &R, a: &[R::El], d: &[R::El]) -> Poly<R::El> {
    let mut r = copy(a);
    reduce(ring, &mut r, d);
    r
}

#[inline]
pub fn mul_mod<R: Ring>(ring: &R, a: &[R::El], b: &[R::El], d: &[R::El]) -> Poly<R::El> {
    let mut product = mul(ring, a, b);
    reduce(ring, &mut product, d);
    product
}

/// The first `terms` coefficients of f = Σ a_j φ^j, with deg a_j < m = deg φ, laid end to end:
/// a_j fills places jm to (j+1)m, zeros on top included. The last may be short or missing.
#[inline]
pub fn expansion<R: Ring>(
    ring: &R,
    f: &[R::El],
    phi: &[R::El],
    terms: usize,
    budget: &Budget,
) -> Result<Poly<R::El>> {
    let (m, mut digits) = (phi.len() - 1, copy(f));
    let end = f.len().min(terms.saturating_mul(m));
    for start in (0..end).step_by(m) {
        budget.check_before((f.len() - start) * m * ring.cost())?;
        divide_in_place(ring, &mut digits[start..], phi);
    }
    digits.truncate(end);
    Ok(digits)
}

/// The ring R\[x\]/d for a monic d.
pub struct Quotient<'a, R: Ring> {
    ring: &'a R,
    d: &'a [R::El],
    /// For large m = deg d, the quotient of x^(2m-2) by d, which turns division into products.
    reciprocal: Option<Poly<R::El>>,
}

impl<'a, R: Ring> Quotient<'a, R> {
    pub fn new(ring: &'a R, d: &'a [R::El]) -> Self {
        let m = d.len() - 1;
        let reciprocal = (m >= ring.fast_product_degree())
            .then(|| div_rem(ring, &monomial(ring, ring.one(), 2 * m - 2), d).0);
        Self { ring, d, reciprocal }
    }
}

impl<R: Ring> Ring for Quotient<'_, R> {
    type El = Poly<R::El>;

    fn zero(&self) -> Self::El {
        Poly::new()
    }
    fn small(&self, n: u64) -> Self::El {
        monomial(self.ring, self.ring.small(n), 0)
    }
    fn is_zero(&self, a: &Self::El) -> bool {
        a.is_empty()
    }
    fn add(&self, a: &Self::El, b: &Self::El) -> Self::El {
        super::add(self.ring, a, b)
    }
    fn sub(&self, a: &Self::El, b: &Self::El) -> Self::El {
        sub(self.ring, a, b)
    }

    #[inline]
    fn mul(&self, a: &Self::El, b: &Self::El) -> Self::El {
        let (ring, m) = (self.ring, self.d.len() - 1);
        let mut product = mul(ring, a, b);
        match &self.reciprocal {
            Some(reciprocal) if product.len() > m + m / 8 => {
                let quotient = mul(ring, &product[m..], reciprocal);
                sub(ring, &product, &mul(ring, &quotient[m - 2..], self.d))
            }
            _ => {
                reduce(ring, &mut product, self.d);
                product
            }
        }
    }

    fn cost(&self) -> usize {
        2 * self.ring.cost() * self.d.len() * self.d.len()
    }
}
