//! Division by monic polynomials.

use super::{Poly, build, copy, monomial, mul, sub, trim, trimmed};
use crate::{Budget, Result};
use montes_integer::ring::Ring;

/// Divides by the monic `d` of degree m, leaving the remainder in `a[..m]` and the quotient above.
#[inline(always)]
fn divide_in_place<R: Ring>(ring: &R, a: &mut [R::El], d: &[R::El], budget: &Budget) -> Result<()> {
    if a.len() < d.len() || ring.divide_short(a, d) {
        Ok(())
    } else {
        divide_long(ring, a, d, budget)
    }
}

/// Halves a long quotient. A short one depends only on the top of `d`, and one product takes away the rest.
#[inline(never)]
fn divide_long<R: Ring>(ring: &R, a: &mut [R::El], d: &[R::El], budget: &Budget) -> Result<()> {
    let m = d.len() - 1;
    let length = a.len() + 1 - d.len();
    let fast = ring.fast_product_degree();
    if m.min(length) < fast || d[fast.min(m)..m].iter().all(|c| ring.is_zero(c)) && m > 2 * fast {
        return divide_by_sums(ring, a, d, budget);
    } else if length >= m {
        divide_in_place(ring, &mut a[length / 2..], d, budget)?;
        return divide_in_place(ring, &mut a[..m + length / 2], d, budget);
    }
    divide_in_place(ring, &mut a[m - length..], &d[m - length..], budget)?;
    budget.check_before(length * m * ring.cost())?;
    let product = ring.polynomial_product(&a[m..], &d[..m - length], 0..m - 1);
    a.iter_mut()
        .zip(&product)
        .for_each(|(term, c)| *term = ring.sub(term, c));
    Ok(())
}

/// The quotient of a·b by a monic `d`, with no work on the remainder.
#[inline(never)]
pub fn quotient_of_product<R: Ring>(
    ring: &R,
    a: &[R::El],
    b: &[R::El],
    d: &[R::El],
) -> Poly<R::El> {
    let m = d.len() - 1;
    if a.is_empty() || b.is_empty() || a.len() + b.len() <= m + 1 {
        return Poly::new();
    }
    let mut top = ring.polynomial_product(a, b, m..a.len() + b.len() - 1);
    for k in (0..top.len()).rev() {
        let reach = m.min(top.len() - 1 - k);
        top[k] = ring.sub(
            &top[k],
            &ring.convolve(&d[m - reach..m], &top[k + 1..=k + reach]),
        );
    }
    trimmed(ring, top)
}

fn divide_by_sums<R: Ring>(ring: &R, a: &mut [R::El], d: &[R::El], budget: &Budget) -> Result<()> {
    // Only d[low..high] is nonzero below the leading term.
    let m = d.len() - 1;
    let Some(low) = d[..m].iter().position(|c| !ring.is_zero(c)) else {
        return Ok(());
    };
    let high = d[..m].iter().rposition(|c| !ring.is_zero(c)).unwrap_or(low) + 1;
    let quotient_len = a.len() - m;
    let cost = (high - low) * ring.cost() / 64;
    for k in (low..quotient_len + high - 1).rev() {
        budget.check_before(cost)?;
        // Subtract Σ d_j q_{k-j}, where q_i is at a[i + m].
        let first = low.max((k + 1).saturating_sub(quotient_len));
        let end = high.min(k + 1);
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
#[inline(never)]
pub fn div_rem_within<R: Ring>(
    ring: &R,
    a: &[R::El],
    d: &[R::El],
    budget: &Budget,
) -> Result<Division<R>> {
    let mut r = copy(a);
    let m = (d.len() - 1).min(a.len());
    divide_in_place(ring, &mut r, d, budget)?;
    let q = build(a.len() - m, |k| std::mem::take(&mut r[m + k]));
    r.truncate(m);
    Ok((q, trimmed(ring, r)))
}

#[inline(always)]
pub(super) fn reduce<R: Ring>(
    ring: &R,
    a: &mut Poly<R::El>,
    d: &[R::El],
    budget: &Budget,
) -> Result<()> {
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
#[inline(never)]
pub fn expansion<R: Ring>(
    ring: &R,
    f: &[R::El],
    phi: &[R::El],
    terms: usize,
    budget: &Budget,
) -> Result<Poly<R::El>> {
    let m = phi.len() - 1;
    let mut digits = copy(f);
    let end = f.len().min(terms.saturating_mul(m));
    if end / m >= 8
        && end >= 4 * ring.fast_product_degree().clamp(256, 1 << 20)
        && phi[..m].iter().any(|c| !ring.is_zero(c))
    {
        // Many digits are found by halves: φ^(2^k) divides a block of 2^(k+1) of them.
        // The powers have longer coefficients than φ, so this pays only in high degree.
        let mut powers = vec![copy(phi)];
        while let Some(last) = powers
            .last()
            .filter(|last| last.len() - 1 < end && 2 * last.len() - 2 < f.len())
        {
            budget.check()?;
            powers.push(mul(ring, last, last));
        }
        for (level, power) in powers.iter().enumerate().rev() {
            let block = if level + 1 == powers.len() {
                f.len()
            } else {
                2 * (power.len() - 1)
            };
            digits
                .chunks_mut(block)
                .take(end.div_ceil(block))
                .try_for_each(|piece| divide_in_place(ring, piece, power, budget))?;
        }
        digits.truncate(end);
        return Ok(digits);
    }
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
    /// For large m = deg d, the quotient of x^(2m-1) by d, which turns division into products.
    reciprocal: Option<Poly<R::El>>,
}

impl<'a, R: Ring> Quotient<'a, R> {
    pub fn new(ring: &'a R, d: &'a [R::El]) -> Self {
        let m = d.len() - 1;
        // Plain division is quick if all the lower terms have low degree.
        let tail = d[..m].iter().rposition(|c| !ring.is_zero(c)).unwrap_or(0);
        let reciprocal = (tail >= ring.fast_product_degree())
            .then(|| div_rem(ring, &monomial(ring, ring.one(), 2 * m - 1), d).0);
        Self {
            ring,
            d,
            reciprocal,
        }
    }

    /// The remainder of a polynomial of degree below 2m.
    #[inline]
    pub(super) fn reduced(&self, a: Poly<R::El>) -> Poly<R::El> {
        let ring = self.ring;
        let m = self.d.len() - 1;
        match &self.reciprocal {
            Some(reciprocal) if a.len() > m + m / 8 => {
                let quotient = ring.polynomial_product(&a[m..], reciprocal, m - 1..a.len() - 1);
                let mut rest = ring.polynomial_product(&quotient, self.d, 0..m);
                rest.iter_mut()
                    .zip(&a)
                    .for_each(|(c, term)| *c = ring.sub(term, c));
                trimmed(ring, rest)
            }
            _ => reduced(ring, a, self.d),
        }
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
        self.reduced(mul(self.ring, a, b))
    }

    fn cost(&self) -> usize {
        2 * self.ring.cost() * self.d.len() * self.d.len()
    }
}
