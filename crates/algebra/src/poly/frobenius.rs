//! The Frobenius map of F_q\[x\]/f and its powers, as substitutions.

use super::{Poly, Quotient, monomial, mul, trimmed};
use crate::{Budget, Result};
use montes_integer::ring::{Field, Ring};
use num_bigint::BigUint;

/// The map h ↦ h(g) on F\[x\]/f, by Brent and Kung's method: h is cut into pieces of k terms, each
/// piece is a linear combination of stored powers of g, and Horner's rule in g^k joins them.
pub struct Substitution<F: Field> {
    k: usize,
    /// Row j holds the coefficient of x^j in g^i, for i falling from k - 1 to 0.
    matrix: Vec<F::El>,
    g_to_k: Poly<F::El>,
}

impl<F: Field> Substitution<F> {
    const LARGEST_MATRIX: usize = 1 << 23;

    /// Preparing takes k products and each use n/k, so k is chosen for the expected `uses`.
    pub fn new(ring: &Quotient<F>, g: &Poly<F::El>, uses: usize, budget: &Budget) -> Result<Self> {
        let field = ring.base();
        let n = ring.degree();
        let k = (n * uses)
            .isqrt()
            .min(Self::LARGEST_MATRIX / (n * field.degree()))
            .clamp(1, n);
        let mut matrix = vec![field.zero(); n * k];
        let mut power = ring.one();
        for i in (0..k).rev() {
            budget.check_before(ring.cost())?;
            for (j, c) in power.iter().enumerate() {
                matrix[j * k + i] = c.clone();
            }
            power = ring.mul(&power, g);
        }
        Ok(Self {
            k,
            matrix,
            g_to_k: power,
        })
    }

    pub fn apply(&self, ring: &Quotient<F>, h: &[F::El], budget: &Budget) -> Result<Poly<F::El>> {
        let field = ring.base();
        let k = self.k;
        h.chunks(k).rev().try_fold(ring.zero(), |high, piece| {
            budget.check_before(ring.cost())?;
            let image = self
                .matrix
                .chunks(k)
                .map(|row| field.convolve(piece, &row[k - piece.len()..]));
            Ok(ring.add(
                &ring.mul(&high, &self.g_to_k),
                &trimmed(field, image.collect()),
            ))
        })
    }
}

/// The map h ↦ h^q = h(x^q). It powers until that has cost as much as preparing to substitute.
pub struct Frobenius<F: Field> {
    q: BigUint,
    uses: usize,
    products_spent: usize,
    x_to_q: Option<Poly<F::El>>,
    substitution: Option<Substitution<F>>,
}

impl<F: Field> Frobenius<F> {
    pub fn new(field: &F, uses: usize) -> Self {
        Self {
            q: field.size(),
            uses,
            products_spent: 0,
            x_to_q: None,
            substitution: None,
        }
    }

    /// Every call takes the same `ring`, of degree at least 2.
    pub fn apply(
        &mut self,
        ring: &Quotient<F>,
        h: &Poly<F::El>,
        budget: &Budget,
    ) -> Result<Poly<F::El>> {
        if let Some(substitution) = &self.substitution {
            return substitution.apply(ring, h, budget);
        }
        let x = monomial(ring.base(), ring.base().one(), 1);
        let products = (self.q.bits() + self.q.count_ones() - 2) as usize;
        let preparing = (ring.degree() * self.uses).isqrt().min(ring.degree());
        if products <= 2 + ring.degree() / preparing.max(1) || self.products_spent < preparing / 2 {
            self.products_spent += products;
            let image = power(ring, h, &self.q, budget)?;
            if *h == x {
                self.x_to_q = Some(image.clone());
            }
            return Ok(image);
        }
        let x_to_q = self
            .x_to_q
            .take()
            .map_or_else(|| power(ring, &x, &self.q, budget), Ok)?;
        self.substitution
            .insert(Substitution::new(ring, &x_to_q, self.uses, budget)?)
            .apply(ring, h, budget)
    }
}

/// a^exponent for exponent ≥ 1, within the budget. A product by x is a shift before the square is reduced.
#[inline(never)]
pub fn power<R: Ring>(
    ring: &Quotient<R>,
    a: &Poly<R::El>,
    exponent: &BigUint,
    budget: &Budget,
) -> Result<Poly<R::El>> {
    let base = ring.base();
    let mut power = a.clone();
    let is_x = a[..] == [base.zero(), base.one()];
    for bit in (0..exponent.bits() - 1).rev() {
        budget.check_before(ring.cost() / 8)?;
        let mut square = mul(base, &power, &power);
        if is_x && exponent.bit(bit) && !square.is_empty() {
            square.insert(0, base.zero());
        }
        power = ring.reduced(square);
        if !is_x && exponent.bit(bit) {
            power = ring.mul(&power, a);
        }
    }
    Ok(power)
}
