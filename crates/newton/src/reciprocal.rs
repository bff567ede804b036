//! Division in the local field Q_p\[x\]/φ, for a key polynomial φ.

use crate::types::{Term, Type};
use montes_algebra::poly::{self, Poly};
use montes_integer::ring::{Attempt, Field, Modular, Obstacle, Ring};

/// An approximation to 1/b, as a polynomial over the power of p that makes it integral.
pub struct Reciprocal<R: Modular> {
    pub numerator: Poly<R::El>,
    pub denominator: R::El,
}

/// The exponent of the denominator of 1/b, given the value of b, the value V of φ and the value E
/// of p. A polynomial of degree below that of φ has integer coefficients if its value is V or more.
pub fn denominator_exponent(value: i64, phi_value: i64, ramification: i64) -> u64 {
    ((value + phi_value) as u64).div_ceil(ramification as u64)
}

impl<R: Modular> Reciprocal<R> {
    /// The reciprocal to first order, from the value and residue of b.
    pub fn new<P: Modular>(ty: &Type<R, P>, b: &Term<P>) -> Attempt<Self> {
        let denominator = ty.adic.power(denominator_exponent(
            b.value,
            ty.phi_value(),
            ty.ramification(),
        ));
        let target = ty
            .term(std::slice::from_ref(&denominator))?
            .ok_or(Obstacle::Precision)?;
        let residue = ty
            .field()
            .mul(&target.residue, &ty.field().inverse(&b.residue)?);
        Ok(Self {
            numerator: ty.lift(target.value - b.value, &residue),
            denominator,
        })
    }

    /// One Newton step, which doubles the relative precision.
    pub fn improve<P: Modular>(&mut self, ty: &Type<R, P>, b: &[R::El], phi: &[R::El]) {
        let ring = ty.adic.ring;
        let product = poly::mul_mod(ring, b, &self.numerator, phi);
        let error = poly::sub(ring, std::slice::from_ref(&self.denominator), &product);
        self.numerator = poly::add(ring, &self.numerator, &self.times(ty, &error, phi));
    }

    /// a/b, which must have integer coefficients.
    pub fn times<P: Modular>(&self, ty: &Type<R, P>, a: &[R::El], phi: &[R::El]) -> Poly<R::El> {
        ty.adic.divide(
            &poly::mul_mod(ty.adic.ring, a, &self.numerator, phi),
            &self.denominator,
        )
    }
}
