//! Common factors, and refusing constants and repeated factors.

use super::discriminant::{Remainders, good_fields};
use super::reduction::Reduction;
use super::{Cyclotomic, ZPoly};
use crate::BigInt;
use crate::{Budget, Error, Result, poly};
use montes_integer::ring::Modular;

#[doc(hidden)]
impl ZPoly {
    pub fn require_positive_degree(&self) -> Result<()> {
        match self.0.len() {
            0 => Err(Error::input("the polynomial is zero")),
            1 => Err(Error::input(
                "the polynomial is a constant; its degree must be at least 1",
            )),
            _ => Ok(()),
        }
    }

    /// Fails, naming gcd(f, f'), unless f has positive degree and no repeated factor.
    pub fn require_separable(&self, budget: &Budget) -> Result<()> {
        self.require_positive_degree()?;
        let common = self.gcd_with_derivative(budget)?;
        if common.degree() == 0 {
            return Ok(());
        }
        let short = common.degree() <= 12 && common.height() <= 100;
        let shown = if short {
            format!("is {common}")
        } else {
            format!("has degree {}", common.degree())
        };
        Err(Error::input(format!(
            "the polynomial has a repeated factor: gcd(f, f') {shown}"
        )))
    }

    pub fn gcd_with_derivative(&self, budget: &Budget) -> Result<ZPoly> {
        self.gcd(&self.derivative(), budget)
    }

    /// The primitive gcd of a nonzero f and g. Its degree modulo a prime is never too low, so a candidate
    /// of that degree that divides both is right.
    pub fn gcd(&self, g: &ZPoly, budget: &Budget) -> Result<ZPoly> {
        let mut known = Remainders::new(self.0.len() + 1);
        for field in good_fields(self) {
            budget.check()?;
            let f = poly::monic(&field, &field.reduce_poly(self))?;
            let common = poly::gcd(&field, &f, &field.reduce_poly(g), budget)?;
            if common.len() == 1 {
                break;
            }
            if common.len() < known.values.len() {
                known = Remainders::new(common.len());
            }
            let scaled = poly::scale(&field, &common, &field.reduce(self.leading()));
            if common.len() == known.values.len() && !known.extend(&field, &scaled)? {
                let candidate = Self::new(known.values.clone()).primitive();
                if [self, g]
                    .iter()
                    .all(|g| g.exact_quotient(&candidate).is_some())
                {
                    return Ok(candidate);
                }
            }
        }
        Ok(Self::monomial(1, 0))
    }

    pub fn resultant(&self, g: &ZPoly, budget: &Budget) -> Result<BigInt> {
        if g.is_zero() {
            return Ok(BigInt::ZERO);
        }
        self.subresultants(Some(g), self.hadamard_bits(g), budget)
            .map(|[resultant]| resultant)
    }

    /// The discriminant, and for long coefficients a number that is divisible by each prime modulo which
    /// f loses its degree, or gcd(f, f') has a degree above 1.
    pub fn discriminant_and_clusters(&self, budget: &Budget) -> Result<(BigInt, Option<BigInt>)> {
        if !self.has_long_coefficients() || self.deflated().1 > 1 {
            return Ok((self.discriminant(budget)?, None));
        }
        self.modular_discriminant(budget)
            .map(|[discriminant, next]| (discriminant, Some(next)))
    }

    /// The discriminant, and where the index may well be long, s and t of the first subresultant s·x + t
    /// of f and f'. Such an s serves as the [clusters](Self::discriminant_and_clusters).
    ///
    /// In the rare case that s shares a prime with a modulus of the computation, t may be wrong.
    pub fn discriminant_and_first_subresultant(
        &self,
        budget: &Budget,
    ) -> Result<(BigInt, Option<[BigInt; 2]>)> {
        let n = self.degree() as u64;
        // Gaussian periods and their like have short coefficients, but a long index.
        let may_be_long = self.degree() > super::subresultant::MAX_DEGREE
            && 3 * self.height() >= n
            && n * self.height() >= 256;
        if may_be_long && let Some(field) = Cyclotomic::of(self, budget)? {
            return Ok((field.discriminant(), None));
        }
        if !(may_be_long || self.has_long_coefficients()) || self.deflated().1 > 1 {
            return Ok((self.discriminant(budget)?, None));
        }
        self.modular_discriminant(budget)
            .map(|[discriminant, s, t]| (discriminant, Some([s, t])))
    }

    fn has_long_coefficients(&self) -> bool {
        let n = self.degree() as u64;
        n >= 4 && n * self.height() >= 4096 && self.height() >= 2 * n
    }
}
