//! The Chinese remainder theorem.

use super::{Arithmetic, Ideal, Place};
use itertools::Itertools;
use montes_algebra::{BigInt, Budget, Error, QPoly, Result};
use montes_integer::inverse;
use montes_order::Element;
use num_traits::One;

impl Place {
    /// The element that is 1 here and 0 at the other primes above p, modulo p^`digits`.
    fn idempotent(&self, digits: u64, budget: &Budget) -> Result<Element> {
        let modulus = self.p().power(digits);
        let exponent = self.p().power(self.f() as u64) - 1u8;
        let times = |g: &Element, h: &Element| {
            self.field
                .product(g, h, budget)
                .map(|product| product.modulo(&modulus))
        };
        let unit = self.isolated(0, digits, budget)?;
        let mut power = unit.clone();
        for bit in (0..exponent.bits() - 1).rev() {
            power = times(&power, &power)?;
            if exponent.bit(bit) {
                power = times(&power, &unit)?;
            }
        }
        // It is now 1 modulo the prime, and each step t ↦ 3t² - 2t³ doubles the digits.
        for _ in 0..=(digits * self.e() as u64).ilog2() {
            power = times(
                &times(&power, &power)?,
                &power.scaled(&(-2).into()).plus(&Element::integer(3.into())),
            )?;
        }
        Ok(power)
    }
}

impl Arithmetic {
    /// An integer of K that is congruent to each element modulo its ideal. The elements and the ideals must
    /// be integral. Where two ideals share a prime, their elements must agree.
    pub fn crt(&self, congruences: &[(QPoly, Ideal)], budget: &Budget) -> Result<QPoly> {
        let one = Ideal::new(self, []);
        let mut targets = Vec::new();
        let mut all = one.clone();
        for (element, ideal) in congruences {
            all = all.merged(ideal, i128::max)?;
            targets.push(self.inward(element, budget)?);
            if ideal.factors().iter().any(|(_, k)| *k < 0) || !one.contains(element, budget)? {
                return Err(Error::input(
                    "the elements and the ideals of a Chinese remainder problem must be integral",
                ));
            }
        }
        let mut sum = Element::integer(0.into());
        let mut modulus = BigInt::one();
        for (p, factors) in &all.factors().iter().chunk_by(|(place, _)| place.p()) {
            let factors = factors.collect_vec();
            let mut at_p = Element::integer(0.into());
            let digits = factors
                .iter()
                .map(|(place, k)| (*k as u64).div_ceil(place.e() as u64))
                .max()
                .unwrap_or(1);
            for (place, k) in factors {
                let is_deepest = |(_, ideal): &(QPoly, Ideal)| {
                    ideal
                        .factors()
                        .iter()
                        .any(|(other, j)| (other.p(), other.i, j) == (p, place.i, k))
                };
                let target = &targets[congruences
                    .iter()
                    .position(is_deepest)
                    .expect("an ideal has the greatest exponent")];
                at_p =
                    at_p.plus(&self.product(target, &place.idempotent(digits, budget)?, budget)?);
            }
            let weight = BigInt::from(
                inverse(modulus.magnitude(), p.power(digits).magnitude())
                    .expect("the primes differ"),
            ) * &modulus;
            modulus *= p.power(digits);
            sum = sum
                .scaled(&(1 - &weight))
                .plus(&at_p.scaled(&weight))
                .modulo(&modulus);
        }
        for (target, (_, ideal)) in targets.iter().zip(congruences) {
            if !ideal.holds(&sum.plus(&target.scaled(&(-1).into())), budget)? {
                return Err(Error::input(
                    "the congruences contradict each other at a prime that two of the ideals share",
                ));
            }
        }
        Ok(self.outward(&sum))
    }
}
