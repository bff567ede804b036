//! The baby steps and giant steps of Kaltofen and Shoup, for distinct-degree factoring over any finite field.

use super::degrees::Polynomials;
use super::frobenius::{Frobenius, Substitution};
use super::{Poly, Quotient, div_rem_within, gcd, monomial};
use crate::{Budget, Result};
use montes_integer::ring::{Attempt, Field, Ring};

/// F\[x\], with a list of coefficients for each polynomial.
pub struct Dense<'a, F>(pub &'a F);

impl<F: Field> Polynomials for Dense<'_, F> {
    type Poly = Poly<F::El>;
    type Quotient<'a>
        = Quotient<'a, F>
    where
        Self: 'a;
    type Steps = Steps<F>;

    fn degree(f: &Self::Poly) -> usize {
        f.len() - 1
    }
    fn modulo<'a>(&'a self, f: &'a Self::Poly) -> Quotient<'a, F> {
        Quotient::new(self.0, f)
    }
    fn gcd(&self, f: &Self::Poly, g: &Self::Poly, budget: &Budget) -> Attempt<Self::Poly> {
        gcd(self.0, f, g, budget)
    }
    fn quotient(&self, f: &Self::Poly, g: &Self::Poly, budget: &Budget) -> Result<Self::Poly> {
        Ok(div_rem_within(self.0, f, g, budget)?.0)
    }
    fn steps(
        &self,
        earlier: Option<Steps<F>>,
        f: &Self::Poly,
        budget: &Budget,
    ) -> Result<Steps<F>> {
        earlier.map_or_else(
            || Ok(Steps::new(self.0, f.len() - 1)),
            |steps| steps.modulo(self.0, f, budget),
        )
    }
    fn test<'a>(
        steps: &mut Steps<F>,
        ring: &Quotient<'a, F>,
        e: usize,
        budget: &Budget,
    ) -> Result<Self::Poly>
    where
        Self: 'a,
    {
        steps.test(ring, e, budget)
    }
}

/// Powers x^(q^i): every i up to the stride, and then its multiples.
pub struct Steps<F: Field> {
    stride: usize,
    babies: Vec<Poly<F::El>>,
    /// The power for i = `top`, which is the largest so far.
    giant: Poly<F::El>,
    top: usize,
    step: Frobenius<F>,
    leap: Option<Substitution<F>>,
}

impl<F: Field> Steps<F> {
    fn new(field: &F, degree: usize) -> Self {
        // For a low degree, a second table of powers would cost more than it saves.
        let stride = (degree / 2).isqrt().max(degree.min(16) / 2);
        let babies = Vec::with_capacity(stride + 1);
        let giant = monomial(field, field.one(), 1);
        Self {
            stride,
            babies,
            giant,
            top: 0,
            step: Frobenius::new(field, stride),
            leap: None,
        }
    }

    /// The same powers, modulo a factor of the modulus.
    fn modulo(mut self, field: &F, factor: &[F::El], budget: &Budget) -> Result<Self> {
        for h in self.babies.iter_mut().chain([&mut self.giant]) {
            *h = div_rem_within(field, h, factor, budget)?.1;
        }
        Ok(Self {
            step: Frobenius::new(field, self.stride),
            leap: None,
            ..self
        })
    }

    fn test(&mut self, ring: &Quotient<F>, e: usize, budget: &Budget) -> Result<Poly<F::El>> {
        if e <= self.stride {
            let next = self.step.apply(ring, &self.giant, budget)?;
            self.babies.push(std::mem::replace(&mut self.giant, next));
            self.top = e;
        } else if e > self.top {
            if self.top == self.stride {
                self.babies.push(self.giant.clone());
            }
            let leap = match self.leap.take() {
                Some(leap) => leap,
                None => {
                    let leaps = (ring.degree() / 2 - self.top).div_ceil(self.stride);
                    Substitution::new(ring, &self.babies[self.stride], leaps, budget)?
                }
            };
            self.giant = self.leap.insert(leap).apply(ring, &self.giant, budget)?;
            self.top += self.stride;
        }
        Ok(ring.sub(&self.giant, &self.babies[self.top - e]))
    }
}
