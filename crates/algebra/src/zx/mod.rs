//! Z\[x\].

mod cyclotomic;
mod discriminant;
mod multimodular;
mod notation;
mod real_roots;
mod reduction;
mod separable;
mod subresultant;

pub use cyclotomic::{Cyclotomic, cyclotomic, real_cyclotomic, totient};
pub use notation::{
    Notation, push_count, push_integer, push_natural, push_sign, push_terms, write_terms,
};
pub use reduction::Reduction;

use crate::poly::{self, Poly};
use montes_integer::gcd;
use montes_integer::ring::Integers;
use num_bigint::{BigInt, BigUint, Sign};
use num_integer::Integer;
use num_traits::{One, Zero};
use std::{fmt, ops};

/// A polynomial with integer coefficients.
///
/// ```
/// use montes_algebra::ZPoly;
///
/// let f: ZPoly = "(x + 1)^2 - 3".parse()?;
/// assert_eq!(f, ZPoly::from_iter([-2, 2, 1]));
/// assert_eq!(f.to_string(), "x^2 + 2*x - 2");
/// # Ok::<(), montes_algebra::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct ZPoly(Vec<BigInt>);

/// Collects coefficients, the constant term first.
impl<T: Into<BigInt>> FromIterator<T> for ZPoly {
    fn from_iter<I: IntoIterator<Item = T>>(coefficients: I) -> Self {
        Self::new(coefficients.into_iter().map(Into::into).collect())
    }
}

impl ZPoly {
    /// The polynomial with these coefficients, the constant term first.
    pub fn new(mut coefficients: Vec<BigInt>) -> Self {
        while coefficients.last().is_some_and(Zero::is_zero) {
            coefficients.pop();
        }
        Self(coefficients)
    }

    /// The coefficients, from the constant term to the leading one. There are none for 0.
    #[inline]
    pub fn coefficients(&self) -> &[BigInt] {
        &self.0
    }

    /// The degree, taken as 0 for the zero polynomial.
    #[inline]
    pub fn degree(&self) -> usize {
        self.0.len().saturating_sub(1)
    }

    /// The leading coefficient, taken as 0 for the zero polynomial.
    #[inline]
    pub fn leading(&self) -> &BigInt {
        static ZERO: BigInt = BigInt::ZERO;
        self.0.last().unwrap_or(&ZERO)
    }

    /// Whether the leading coefficient is 1.
    #[inline]
    pub fn is_monic(&self) -> bool {
        self.leading().is_one()
    }

    /// The rational multiple with coprime integer coefficients and a positive leading one.
    pub fn primitive(mut self) -> Self {
        if self.is_monic() {
            return self;
        }
        let content = BigInt::from_biguint(self.leading().sign(), self.content());
        if !content.is_one() {
            self.0.iter_mut().for_each(|c| *c /= &content);
        }
        self
    }

    /// The polynomial written in `variable`, in a form that PARI, Sage and Magma read.
    pub fn display(&self, variable: &str) -> String {
        self.written(variable, Notation::Plain)
    }

    fn of(f: Poly<BigInt>) -> Self {
        Self::new(f.into_vec())
    }
}

#[doc(hidden)]
impl ZPoly {
    pub fn monomial(c: impl Into<BigInt>, k: usize) -> Self {
        Self::of(poly::monomial(&Integers, c.into(), k))
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// Orders by degree, then by the coefficients from the top down.
    pub fn compare(&self, other: &Self) -> std::cmp::Ordering {
        self.0
            .len()
            .cmp(&other.0.len())
            .then_with(|| self.0.iter().rev().cmp(other.0.iter().rev()))
    }

    pub fn content(&self) -> BigUint {
        let mut content = BigUint::ZERO;
        for c in self.0.iter().rev() {
            content = gcd(&content, c.magnitude());
            if content.is_one() {
                break;
            }
        }
        content
    }

    /// The bits of the largest coefficient.
    pub fn height(&self) -> u64 {
        self.0.iter().map(BigInt::bits).max().unwrap_or(0)
    }

    pub fn derivative(&self) -> Self {
        Self::of(poly::derivative(&Integers, &self.0))
    }

    pub fn pow(&self, exponent: usize) -> Self {
        Self::of(poly::pow(&Integers, &self.0, exponent))
    }

    pub fn scaled(&self, c: &BigInt) -> Self {
        Self::of(poly::scale(&Integers, &self.0, c))
    }

    pub fn evaluate(&self, x: &BigInt) -> BigInt {
        poly::evaluate(&Integers, &self.0, x)
    }

    /// x^n·f(1/x).
    pub fn reversed(&self) -> Self {
        self.0.iter().rev().cloned().collect()
    }

    /// f(x + c).
    pub fn shifted(&self, c: &BigInt) -> Self {
        let mut f = self.0.clone();
        for low in 0..self.degree() {
            for k in (low..self.degree()).rev() {
                let step = &f[k + 1] * c;
                f[k] += step;
            }
        }
        Self(f)
    }

    /// a^(n-1)·f(x/a) for the leading coefficient a: the monic polynomial of aθ.
    pub fn monic_transform(&self) -> Self {
        let mut g = self.0.clone();
        let mut power = BigInt::one();
        for c in g.iter_mut().rev().skip(1) {
            *c *= &power;
            power *= self.leading();
        }
        g[self.degree()] = BigInt::one();
        Self(g)
    }

    /// The quotient by a nonzero `d` in Z\[x\], if there is one.
    pub fn exact_quotient(&self, d: &Self) -> Option<ZPoly> {
        let mut rest = self.0.clone();
        let m = d.degree();
        let mut quotient = vec![BigInt::ZERO; rest.len().saturating_sub(m)];
        // No coefficient of a factor is longer than this (Mignotte).
        let most = self.height() + rest.len() as u64 + 16;
        for k in (0..quotient.len()).rev() {
            let (q, r) = rest[k + m].div_rem(d.leading());
            if !r.is_zero() || q.bits() > most {
                return None;
            }
            if q.sign() != Sign::NoSign {
                rest[k..]
                    .iter_mut()
                    .zip(&d.0)
                    .for_each(|(r, c)| *r -= &q * c);
            }
            quotient[k] = q;
        }
        rest.iter().all(Zero::is_zero).then(|| Self::new(quotient))
    }
}

macro_rules! operator {
    ($name:ident, $method:ident) => {
        impl ops::$name for &ZPoly {
            type Output = ZPoly;
            fn $method(self, other: &ZPoly) -> ZPoly {
                ZPoly::of(poly::$method(&Integers, &self.0, &other.0))
            }
        }
    };
}
operator!(Add, add);
operator!(Sub, sub);
operator!(Mul, mul);

impl fmt::Display for ZPoly {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.display("x"))
    }
}

#[cfg(test)]
mod tests;
