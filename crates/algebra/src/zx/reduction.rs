//! Polynomials between Z and Z/m.

use super::ZPoly;
use crate::poly::{self, Poly};
use montes_integer::ring::Modular;
use num_bigint::BigInt;

/// The maps of a [`Modular`] ring, coefficient by coefficient.
pub trait Reduction: Modular {
    #[inline]
    fn reduce_poly(&self, f: &ZPoly) -> Poly<Self::El> {
        let f = f.coefficients();
        poly::trimmed(self, poly::build(f.len(), |k| self.reduce(&f[k])))
    }

    fn lift_poly(&self, f: &[Self::El]) -> ZPoly {
        f.iter().map(|c| BigInt::from(self.lift(c))).collect()
    }

    fn carry_poly<S: Modular>(&self, from: &S, f: &[S::El]) -> Poly<Self::El> {
        poly::trimmed(self, poly::build(f.len(), |k| self.carry(from, &f[k])))
    }
}

impl<R: Modular> Reduction for R {}
