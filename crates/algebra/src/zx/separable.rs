//! Refusing constants and repeated factors.

use super::ZPoly;
use super::discriminant::{Remainders, good_fields};
use crate::poly;
use crate::ring::Modular;
use crate::{Budget, Error, Result};

#[doc(hidden)]
impl ZPoly {
    pub fn require_positive_degree(&self) -> Result<()> {
        match self.0.len() {
            0 => Err(Error::input("the polynomial is zero")),
            1 => Err(Error::input("the polynomial is a constant; its degree must be at least 1")),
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
        let shown = if short { format!("is {common}") } else { format!("has degree {}", common.degree()) };
        Err(Error::input(format!("the polynomial has a repeated factor: gcd(f, f') {shown}")))
    }

    /// The primitive gcd of f and f'. Its degree modulo a prime is never too low, so a candidate
    /// of that degree that divides both is right.
    pub fn gcd_with_derivative(&self, budget: &Budget) -> Result<Self> {
        let (derivative, mut known) = (self.derivative(), Remainders::new(self.0.len() + 1));
        for field in good_fields(self) {
            budget.check()?;
            let f = poly::monic(&field, &field.reduce_poly(self))?;
            let common = poly::gcd(&field, &f, &poly::derivative(&field, &f), budget)?;
            if common.len() == 1 {
                break;
            }
            if common.len() < known.values.len() {
                known = Remainders::new(common.len());
            }
            let scaled = poly::scale(&field, &common, &field.reduce(self.leading()));
            if common.len() == known.values.len() && !known.extend(&field, &scaled)? {
                let candidate = Self::new(known.values.clone()).primitive();
                if [self, &derivative].iter().all(|g| g.exact_quotient(&candidate).is_some()) {
                    return Ok(candidate);
                }
            }
        }
        Ok(Self::monomial(1, 0))
    }
}
