//! The relative discriminant. It divides the discriminant D of the polynomial of t, so only the norm of D is factored.

use super::Extension;
use super::base::BasePrime;
use super::local::{Above, v_index, v_relative_disc};
use crate::number::Number;
use montes_algebra::{BigInt, BigUint, Budget, Error, Prime, Reduction, Result, ZPoly, poly};
use montes_integer::{factor, remove, with_modulus};
use montes_newton::PrimeIdeal;
use montes_order::Element;
use num_traits::{One, Pow, Signed};

/// The prime (p, generator) of the base, to a power.
pub struct BaseFactor {
    pub p: Prime,
    pub e: usize,
    pub f: usize,
    pub exponent: u64,
    pub generator: Element,
}

pub struct RelativeDisc {
    /// The discriminant of L over Q.
    pub field_disc: BigInt,
    pub norm: BigInt,
    /// By rising p, apart from those above an unfactored number.
    pub factors: Vec<BaseFactor>,
    /// The answer is right if each of these is squarefree.
    pub unfactored: Vec<BigUint>,
    /// Whether it rests on a prime above 2^64.
    pub has_probable_primes: bool,
    /// The primes at which O_K\[t\] is not maximal.
    pub(super) index_primes: Vec<Prime>,
}

impl Extension<'_> {
    /// `known` primes are divided out before any search. The budget is used as for an absolute discriminant.
    pub fn discriminant(&self, known: &[Prime], budget: &Budget) -> Result<RelativeDisc> {
        let grace = &budget.with_grace();
        let of_base = self.base.discriminant(budget)?;
        let norm_of_disc = self.base.monic.resultant(&self.disc, grace)?;
        let (primes, rest) = factor_given(norm_of_disc.magnitude(), known, budget)?;
        let base_primes = of_base.parts().iter().filter_map(|part| part.prime());
        let mut all_primes = primes.iter().map(|(p, _)| p).chain(base_primes);
        let mut found = RelativeDisc {
            has_probable_primes: all_primes.any(|p| p.value().bits() > 64),
            field_disc: BigInt::ZERO,
            norm: rest.clone().into(),
            factors: Vec::new(),
            unfactored: of_base.unfactored().cloned().collect(),
            index_primes: Vec::new(),
        };
        found
            .unfactored
            .extend(Some(rest).filter(|rest| !rest.is_one()));
        for (p, v_norm) in primes {
            let factors = match self.simple_factor(&p, v_norm, grace)? {
                Some(factor) => vec![factor],
                None => self.factors_above(&p, v_norm, grace)?,
            };
            let v: u64 = factors
                .iter()
                .map(|factor| factor.f as u64 * factor.exponent)
                .sum();
            found.norm *= p.power(v);
            found.factors.extend(factors);
            if v < v_norm {
                found.index_primes.push(p);
            }
        }
        // d_L = ±d_K^n·N(d), and it differs from d_K^n·N(D) by a square.
        found.field_disc =
            Pow::pow(&of_base.field_disc, self.degree()) * &found.norm * norm_of_disc.signum();
        Ok(found)
    }

    /// If p divides the norm once, then D has one prime above p, of degree 1, and the square of the index has none.
    /// Unless p divides the discriminant of ξ, that prime is (p, ξ - r) by Dedekind's theorem.
    fn simple_factor(&self, p: &Prime, v_norm: u64, budget: &Budget) -> Result<Option<BaseFactor>> {
        let g = &self.base.monic;
        if v_norm != 1 || g.degree() == 1 || p.valuation(&self.base.monic_disc) != Some(0) {
            return Ok(None);
        }
        let linear = with_modulus!(p.value(), field => {
            let common = poly::gcd(&field, &field.reduce_poly(g), &field.reduce_poly(&self.disc), budget)?;
            field.lift_poly(&poly::monic(&field, &common)?)
        });
        let [constant, _] = linear.coefficients() else {
            return Err(Error::check(
                "a prime that divides a norm once has a degree above 1",
            ));
        };
        let modulus = p.power(1);
        let mut constant = if constant * 2 > modulus {
            constant - &modulus
        } else {
            constant.clone()
        };
        if p.valuation(&g.evaluate(&-&constant)) != Some(1) {
            constant += modulus;
        }
        Ok(Some(BaseFactor {
            p: p.clone(),
            e: 1,
            f: 1,
            exponent: 1,
            generator: self
                .base
                .outward(&Number::whole(ZPoly::new(vec![constant, BigInt::one()]))),
        }))
    }

    /// Eisenstein's criterion makes O_K\[t\] maximal at a prime.
    fn is_eisenstein(&self, prime: &BasePrime, budget: &Budget) -> Result<bool> {
        for (i, r) in self.tower.top().relation.iter().enumerate() {
            let value = prime.value(&Number::whole(r.clone()), budget)?;
            if value == 0 || i == 0 && value > 1 {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn factors_above(&self, p: &Prime, v_norm: u64, budget: &Budget) -> Result<Vec<BaseFactor>> {
        let primes = self.base.primes_above(p, budget)?;
        let disc = Number::whole(self.disc.clone());
        let mut exponents = Vec::new();
        let mut doubtful = Vec::new();
        let mut left = v_norm;
        for (place, prime) in primes.iter().enumerate() {
            // The last prime has what the others leave of the norm.
            let f = prime.place.f() as u64;
            let is_forced = left == 0 || place + 1 == primes.len();
            let value = if is_forced {
                left / f
            } else {
                prime.value(&disc, budget)? as u64
            };
            left = left.saturating_sub(f * value);
            exponents.push(value);
            if value > 1 && !self.is_eisenstein(prime, budget)? {
                doubtful.push(place);
            }
        }
        if !doubtful.is_empty() {
            self.settle(&primes, &doubtful, &mut exponents, budget)?;
        }
        let factor = |(prime, exponent): (&BasePrime, u64)| {
            Ok(BaseFactor {
                p: p.clone(),
                e: prime.place.e(),
                f: prime.place.f(),
                exponent,
                generator: self.base.outward(prime.generator(budget)?),
            })
        };
        primes
            .iter()
            .zip(exponents)
            .filter(|(_, exponent)| *exponent > 0)
            .map(factor)
            .collect()
    }

    /// Lowers the exponents in D to those in the relative discriminant d, at the `doubtful` places.
    /// The last of them follows from d_L = ±d_K^n·N(d).
    fn settle(
        &self,
        primes: &[BasePrime],
        doubtful: &[usize],
        exponents: &mut [u64],
        budget: &Budget,
    ) -> Result<()> {
        let mut above = Above::new(self, primes[0].place.p(), budget)?;
        for (count, &place) in doubtful.iter().enumerate() {
            let of_disc = std::mem::take(&mut exponents[place]);
            exponents[place] = if count + 1 < doubtful.len() {
                v_relative_disc(&above.split(&primes[place], budget)?)
            } else {
                let share = |(prime, exponent): (&BasePrime, &u64)| {
                    prime.place.f() as u64 * (self.degree() as u64 * prime.v_different + exponent)
                };
                let others: u64 = primes.iter().zip(&*exponents).map(share).sum();
                let f = primes[place].place.f() as u64;
                let own = PrimeIdeal::v_field_disc(&above.primes).checked_sub(others);
                let own = own.filter(|own| own % f == 0);
                own.ok_or_else(|| {
                    Error::check("the absolute and the relative discriminant disagree")
                })? / f
            };
            v_index(of_disc as i64, exponents[place])?;
        }
        Ok(())
    }
}

/// As [`factor`], with some primes known.
fn factor_given(
    n: &BigUint,
    known: &[Prime],
    budget: &Budget,
) -> Result<(Vec<(Prime, u64)>, BigUint)> {
    let mut rest = n.clone();
    let mut primes = Vec::new();
    for p in known {
        let v;
        (v, rest) = remove(&rest, p.value());
        primes.extend((v > 0).then(|| (p.clone(), v)));
    }
    let (found, rest) = factor(&rest, budget)?;
    primes.extend(found);
    primes.sort();
    Ok((primes, rest))
}
