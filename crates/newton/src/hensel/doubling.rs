//! Hensel's lemma with the precision doubling at each step, for the longest polynomials and precisions.

use super::{Lifter, Split, closer_inverse, exponents, wrong_product};
use montes_algebra::{BigInt, BigUint, Budget, Prime, Reduction, Result, ZPoly, poly};
use montes_integer::ring::Modular;
use montes_integer::{long, with_modulus};

pub struct Doubling<'a> {
    /// Rising powers of p, from p itself, each at most the square of the one before.
    moduli: Vec<BigInt>,
    budget: &'a Budget<'a>,
}

impl<'a> Doubling<'a> {
    pub fn new(p: &Prime, precision: u64, budget: &'a Budget<'a>) -> Self {
        Self {
            moduli: exponents(precision).map(|k| p.power(k)).collect(),
            budget,
        }
    }

    /// From the modulus of `ring`, which is `scale`, to its square. `error` is (f - g·h)/`scale`.
    fn step<R: Modular>(
        &self,
        ring: &R,
        scale: &BigInt,
        error: &ZPoly,
        split: &mut Split,
    ) -> Result<()> {
        let [g, h, t, error] = [&split.g, &split.h, &split.t, error].map(|a| ring.reduce_poly(a));
        let divide = |a: &[R::El]| poly::div_rem_within(ring, a, &g, self.budget);
        let times = |a: &[R::El], b: &[R::El]| divide(&poly::mul(ring, a, b)).map(|(_, rest)| rest);
        let t = closer_inverse(ring, &t, &h, &g, self.budget)?;
        let (quotient, rest) = divide(&error)?;
        let for_g = times(&rest, &t)?;
        let for_h = poly::sub(
            ring,
            &quotient,
            &poly::quotient_of_product(ring, &for_g, &h, &g),
        );
        let moved = |factor: &ZPoly, change: &[R::El]| {
            factor
                + &ring
                    .lift_poly(change)
                    .coefficients()
                    .iter()
                    .map(|c| long::product(c, scale))
                    .collect()
        };
        *split = Split {
            g: moved(&split.g, &for_g),
            h: moved(&split.h, &for_h),
            t: ring.lift_poly(&t),
        };
        Ok(())
    }
}

impl Lifter for Doubling<'_> {
    type Poly = ZPoly;

    fn enter(&self, f: ZPoly) -> ZPoly {
        f
    }

    fn leave(&self, f: ZPoly) -> ZPoly {
        f
    }

    fn split(&self, f: &ZPoly, mut split: Split) -> Result<[ZPoly; 2]> {
        for (low, high) in self.moduli.iter().zip(&self.moduli[1..]) {
            // The division by `low` is exact, and leaves numbers of about its own length.
            let signed = |c: &BigInt, part: BigUint| BigInt::from_biguint(c.sign(), part);
            let cut: ZPoly = f
                .coefficients()
                .iter()
                .map(|c| signed(c, long::div_rem(c.magnitude(), high.magnitude()).1))
                .collect();
            let error = (&cut - &(&split.g * &split.h))
                .coefficients()
                .iter()
                .map(|c| signed(c, long::div_rem(c.magnitude(), low.magnitude()).0))
                .collect();
            with_modulus!(low.magnitude(), ring => self.step(&ring, low, &error, &mut split))?;
        }
        let modulus = &self.moduli[self.moduli.len() - 1];
        let error = f - &(&split.g * &split.h);
        if error
            .coefficients()
            .iter()
            .any(|c| long::div_rem(c.magnitude(), modulus.magnitude()).1 != BigUint::ZERO)
        {
            return Err(wrong_product());
        }
        Ok([split.g, split.h])
    }
}
