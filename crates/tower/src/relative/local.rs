//! The primes of the extension above each prime of the base.

use super::base::BasePrime;
use super::{Absolute, Extension};
use crate::number::Number;
use montes_algebra::{Budget, Error, Prime, QPoly, Result};
use montes_field::{Arithmetic, Place};
use montes_newton::{Decomposition, PrimeIdeal};
use montes_order::Element;

/// The extension at one prime of the base. Valuations are at that prime.
pub struct AtBasePrime {
    pub e: usize,
    pub f: usize,
    /// The prime is (p, generator).
    pub generator: Element,
    pub v_index: u64,
    pub v_field_disc: u64,
    /// The primes above it, with e, f and the different all relative.
    pub primes: Vec<RelativePrime>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct RelativePrime {
    pub e: usize,
    pub f: usize,
    pub v_different: u64,
}

pub struct AtPrime {
    pub p: Prime,
    /// The primes of L over Q.
    pub primes: Vec<PrimeIdeal>,
    pub base_primes: Vec<AtBasePrime>,
}

/// The primes of L above p.
pub(super) struct Above<'a> {
    extension: &'a Extension<'a>,
    absolute: &'a Absolute,
    pub primes: Vec<PrimeIdeal>,
    /// In the same order, each with the value of h'(γ), for the polynomial h of γ. They are found when needed.
    places: Vec<(Place, i64)>,
}

impl<'a> Above<'a> {
    pub fn new(extension: &'a Extension<'a>, p: &Prime, budget: &Budget) -> Result<Self> {
        let absolute = extension.absolute(budget)?;
        Ok(Self {
            extension,
            absolute,
            primes: Decomposition::new(&absolute.polynomial, p, budget)?.primes(budget)?,
            places: Vec::new(),
        })
    }

    /// A prime of L lies above one of K if the generator π of that has a positive value there. Interpolation gives
    /// π·h'(γ) as a polynomial in γ, with no division.
    fn lying_over(&mut self, below: &BasePrime, budget: &Budget) -> Result<Vec<PrimeIdeal>> {
        let Extension { base, tower, .. } = self.extension;
        if below.place.e() * below.place.f() == base.degree() {
            return Ok(self.primes.clone());
        }
        let Absolute { gamma, polynomial } = self.absolute;
        let value = |place: &Place, g: &QPoly| {
            let value = place.valuation(g, budget)?;
            value.ok_or_else(|| Error::check("a unit of an algebra vanishes in one of its fields"))
        };
        if self.places.is_empty() {
            let derivative = QPoly::from(&polynomial.derivative());
            for place in
                Arithmetic::new(polynomial, &base.options)?.primes_above(below.place.p(), budget)?
            {
                let own = value(&place, &derivative)?;
                self.places.push((place, own));
            }
        }
        let pi = below.generator(budget)?;
        let product =
            tower.interpolated(tower.height(), &pi.coordinates, gamma, polynomial, budget)?;
        let product = Number::new(product, pi.denominator.clone()).to_polynomial();
        let mut found = Vec::new();
        for (prime, (place, of_derivative)) in self.primes.iter().zip(&self.places) {
            if value(place, &product)? > *of_derivative {
                found.push(*prime);
            }
        }
        Ok(found)
    }

    /// e, f and the different are transitive in a tower.
    pub fn split(&mut self, below: &BasePrime, budget: &Budget) -> Result<Vec<RelativePrime>> {
        let relative = |prime: &PrimeIdeal| {
            let e = prime.e / below.place.e();
            Some(RelativePrime {
                e,
                f: prime.f / below.place.f(),
                v_different: prime
                    .v_different
                    .checked_sub(e as u64 * below.v_different)?,
            })
        };
        let primes: Option<Vec<_>> = self
            .lying_over(below, budget)?
            .iter()
            .map(relative)
            .collect();
        let degree = |primes: &Vec<RelativePrime>| {
            primes.iter().map(|prime| prime.e * prime.f).sum::<usize>()
        };
        let primes = primes.filter(|primes| degree(primes) == self.extension.degree());
        primes.ok_or_else(|| {
            Error::check("the primes above one of the base do not make up the degree")
        })
    }
}

/// The exponent in the relative discriminant, which is the norm of the different.
pub(super) fn v_relative_disc(primes: &[RelativePrime]) -> u64 {
    primes
        .iter()
        .map(|prime| prime.f as u64 * prime.v_different)
        .sum()
}

/// The exponent of the index, from those of the discriminants of a polynomial and of the field.
pub(super) fn v_index(v_poly_disc: i64, v_field_disc: u64) -> Result<u64> {
    match u64::try_from(v_poly_disc - v_field_disc as i64) {
        Ok(twice) if twice % 2 == 0 => Ok(twice / 2),
        _ => Err(Error::check(
            "the relative discriminants do not differ by a square",
        )),
    }
}

impl Extension<'_> {
    /// The value of disc F, once F is scaled to be primitive at that prime.
    fn v_poly_disc(&self, prime: &BasePrime, budget: &Budget) -> Result<i64> {
        let n = self.degree() as i64;
        let mut content = 0;
        for c in &self.monic {
            content = content.min(prime.value(c, budget)?);
        }
        let scale = prime.value(&Number::integer(self.tower.top().scale.clone()), budget)?;
        let of_t = prime.value(&Number::whole(self.disc.clone()), budget)?;
        Ok(of_t - n * (n - 1) * scale - (2 * n - 2) * content)
    }

    pub fn at(&self, p: &Prime, budget: &Budget) -> Result<AtPrime> {
        let mut above = Above::new(self, p, budget)?;
        let mut base_primes = Vec::new();
        for prime in self.base.primes_above(p, budget)?.iter() {
            let primes = above.split(prime, budget)?;
            let v_field_disc = v_relative_disc(&primes);
            base_primes.push(AtBasePrime {
                e: prime.place.e(),
                f: prime.place.f(),
                generator: self.base.outward(prime.generator(budget)?),
                v_index: v_index(self.v_poly_disc(prime, budget)?, v_field_disc)?,
                v_field_disc,
                primes,
            });
        }
        Ok(AtPrime {
            p: p.clone(),
            primes: above.primes,
            base_primes,
        })
    }
}
