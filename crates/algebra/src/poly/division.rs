//! Division by monic polynomials.

use super::{Poly, build, copy, monomial, mul, sub, trim, trimmed};
use crate::{Budget, Result};
use montes_integer::Pacing;
use montes_integer::ring::Ring;

/// Divides by the monic `d` of degree m, leaving the remainder in `a[..m]` and the quotient above.
#[inline(always)]
fn divide_in_place<R: Ring>(ring: &R, a: &mut [R::El], d: &[R::El], budget: &Budget) -> Result<()> {
    if a.len() < d.len() || ring.divide_short(a, d) { Ok(()) } else { divide_by_sums(ring, a, d, budget) }
}

fn divide_by_sums<R: Ring>(ring: &R, a: &mut [R::El], d: &[R::El], budget: &Budget) -> Result<()> {
    // Only d[low..high] is nonzero below the leading term.
    let m = d.len() - 1;
    let Some(low) = d[..m].iter().position(|c| !ring.is_zero(c)) else { return Ok(()) };
    let high = d[..m].iter().rposition(|c| !ring.is_zero(c)).unwrap_or(low) + 1;
    let (quotient_len, cost) = (a.len() - m, (high - low) * ring.cost() / 64);
    for k in (low..quotient_len + high - 1).rev() {
        budget.check_before(cost)?;
        // Subtract Σ d_j q_{k-j}, where q_i is at a[i + m].
        let (first, end) = (low.max((k + 1).saturating_sub(quotient_len)), high.min(k + 1));
        let sum = ring.convolve(&d[first..end], &a[k + m + 1 - end..=k + m - first]);
        if !ring.is_zero(&sum) {
            a[k] = ring.sub(&a[k], &sum);
        }
    }
    Ok(())
}

/// A quotient and a remainder.
type Division<R> = (Poly<<R as Ring>::El>, Poly<<R as Ring>::El>);

/// The quotient and remainder by a monic `d`.
#[inline]
pub fn div_rem<R: Ring>(ring: &R, a: &[R::El], d: &[R::El]) -> Division<R> {
    div_rem_within(ring, a, d, &Budget::unlimited()).expect("there is no deadline")
}

/// [`div_rem`] where even one division may take long.
#[inline]
pub fn div_rem_within<R: Ring>(ring: &R, a: &[R::El], d: &[R::El], budget: &Budget) -> Result<Division<R>> {
    let (mut r, m) = (copy(a), (d.len() - 1).min(a.len()));
    divide_in_place(ring, &mut r, d, budget)?;
    let q = build(a.len() - m, |k| std::mem::take(&mut r[m + k]));
    r.truncate(m);
    Ok((q, trimmed(ring, r)))
}

#[inline(always)]
pub(super) fn reduce<R: Ring>(ring: &R, a: &mut Poly<R::El>, d: &[R::El], budget: &Budget) -> Result<()> {
    divide_in_place(ring, a, d, budget)?;
    a.truncate(d.len() - 1);
    trim(ring, a);
    Ok(())
}

#[inline]
fn reduced<R: Ring>(ring: &R, mut a: Poly<R::El>, d: &[R::El]) -> Poly<R::El> {
    reduce(ring, &mut a, d, &Budget::unlimited()).expect("there is no deadline");
    a
}

/// The remainder by a monic `d`.
#[inline]
pub fn rem<R: Ring>(ring: &R, a: &[R::El], d: &[R::El]) -> Poly<R::El> {
    reduced(ring, copy(a), d)
}

#[inline]
pub fn mul_mod<R: Ring>(ring: &R, a: &[R::El], b: &[R::El], d: &[R::El]) -> Poly<R::El> {
    reduced(ring, mul(ring, a, b), d)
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
        divide_in_place(ring, &mut digits[start..], phi, budget)?;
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
        // Plain division is quick if all the lower terms have low degree.
        let tail = d[..m].iter().rposition(|c| !ring.is_zero(c)).unwrap_or(0);
        let reciprocal = (tail >= ring.fast_product_degree())
            .then(|| div_rem(ring, &monomial(ring, ring.one(), 2 * m - 2), d).0);
        Self { ring, d, reciprocal }
    }

    pub(super) fn base(&self) -> &'a R {
        self.ring
    }

    pub(super) fn degree(&self) -> usize {
        self.d.len() - 1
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
        let product = mul(ring, a, b);
        match &self.reciprocal {
            Some(reciprocal) if product.len() > m + m / 8 => {
                let quotient = mul(ring, &product[m..], reciprocal);
                sub(ring, &product, &mul(ring, &quotient[m - 2..], self.d))
            }
            _ => reduced(ring, product, self.d),
        }
    }

    fn cost(&self) -> usize {
        2 * self.ring.cost() * self.d.len() * self.d.len()
    }
}
