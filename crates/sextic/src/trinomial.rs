//! Irreducible trinomials.

use montes_algebra::{BigInt, Budget, Error, Result, ZPoly};
use montes_field::rational_factors;
use num_traits::{Pow, ToPrimitive, Zero};

/// An irreducible x^6 + ax + b.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Trinomial {
    a: BigInt,
    b: BigInt,
    discriminant: BigInt,
}

impl Trinomial {
    /// Refuses a reducible trinomial, and shows a factor of it.
    pub fn new(a: BigInt, b: BigInt, budget: &Budget) -> Result<Self> {
        let trinomial = irreducible_trinomial(a, b);
        let f = trinomial.polynomial();
        let factor = if trinomial.discriminant.is_zero() {
            f.gcd_with_derivative(budget)?
        } else {
            let mut found = rational_factors(&f, budget)?;
            if found.is_irreducible().ok_or(Error::TimedOut)? {
                return Ok(trinomial);
            }
            found.factors.swap_remove(0)
        };
        Err(Error::input(format!(
            "{f} is reducible: it has the factor {factor}"
        )))
    }

    /// The coefficient of x.
    pub fn a(&self) -> &BigInt {
        &self.a
    }

    /// The constant term.
    pub fn b(&self) -> &BigInt {
        &self.b
    }

    /// D = 5^5·a^6 - 6^6·b^5.
    pub fn discriminant(&self) -> &BigInt {
        &self.discriminant
    }

    /// x^6 + ax + b.
    pub fn polynomial(&self) -> ZPoly {
        [self.b.clone(), self.a.clone()]
            .into_iter()
            .chain([0, 0, 0, 0, 1].map(BigInt::from))
            .collect()
    }
}

/// For a trinomial that is known to be irreducible.
pub fn irreducible_trinomial(a: BigInt, b: BigInt) -> Trinomial {
    let discriminant = match (a.to_i16(), b.to_i16()) {
        (Some(a), Some(b)) => (3125 * i128::from(a).pow(6) - 46656 * i128::from(b).pow(5)).into(),
        _ => Pow::pow(&a, 6u8) * 3125u16 - Pow::pow(&b, 5u8) * 46656u16,
    };
    Trinomial { a, b, discriminant }
}
