//! Fractional ideals, kept as products of primes.

use super::{Arithmetic, Place};
use itertools::Itertools;
use montes_algebra::{BigInt, BigRational, BigUint, Budget, Error, Prime, QPoly, Result, ZPoly};
use montes_integer::ring::fraction;
use montes_integer::{factor, gcd, primes_up_to, remove};
use montes_order::{Basis, Element, require_room, span};
use num_traits::{One, Pow, Zero};
use std::collections::{BTreeMap, BTreeSet};

/// No norm may have more bits than this.
const MOST_BITS: u64 = 1 << 26;

/// A fractional ideal that is not zero in any factor of K.
#[derive(Clone, Debug)]
pub struct Ideal {
    pub(super) field: Arithmetic,
    factors: Vec<(Place, i64)>,
}

/// What is known of an ideal when time may have run out.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PartialIdeal {
    /// Its part at all the primes that do not divide `unfactored`.
    pub known: Ideal,
    /// This is 1 if the ideal is `known`.
    pub unfactored: BigUint,
    /// The norm of the whole ideal, which one generator gives without factoring.
    pub norm: Option<BigRational>,
}

impl PartialEq for Ideal {
    fn eq(&self, other: &Self) -> bool {
        let key = |(place, k): &(Place, i64)| (place.p().clone(), place.i, *k);
        self.field == other.field
            && self
                .factors
                .iter()
                .map(key)
                .eq(other.factors.iter().map(key))
    }
}

impl Ideal {
    pub(super) fn new(field: &Arithmetic, factors: impl IntoIterator<Item = (Place, i64)>) -> Self {
        Self {
            field: field.clone(),
            factors: factors.into_iter().filter(|(_, k)| *k != 0).collect(),
        }
    }

    /// The primes with their exponents, none of them 0, by rising p and then in the order above p.
    pub fn factors(&self) -> &[(Place, i64)] {
        &self.factors
    }

    /// The absolute norm.
    pub fn norm(&self) -> BigRational {
        let part = |sign: i64| {
            self.factors
                .iter()
                .map(|(place, k)| place.p().power((sign * k).max(0) as u64 * place.f() as u64))
                .product()
        };
        fraction(part(1), part(-1))
    }

    pub(super) fn merged(
        &self,
        other: &Self,
        exponent: impl Fn(i128, i128) -> i128,
    ) -> Result<Self> {
        if self.field != other.field {
            return Err(Error::input("the ideals belong to different fields"));
        }
        let mut both = BTreeMap::new();
        for (side, ideal) in [self, other].into_iter().enumerate() {
            for (place, k) in &ideal.factors {
                both.entry((place.p(), place.i))
                    .or_insert((place, [0, 0]))
                    .1[side] = i128::from(*k);
            }
        }
        let factors = both
            .into_values()
            .map(|(place, [j, k])| (place, exponent(j, k)))
            .collect_vec();
        let bits = |(place, k): &(&Place, i128)| {
            k.unsigned_abs().min(MOST_BITS.into())
                * u128::from(place.f() as u64 * place.p().value().bits())
        };
        if factors.iter().map(bits).sum::<u128>() > MOST_BITS.into() {
            return Err(Error::input(format!(
                "the norm would be past the limit of {MOST_BITS} bits"
            )));
        }
        Ok(Self::new(
            &self.field,
            factors
                .into_iter()
                .map(|(place, k)| (place.clone(), k as i64)),
        ))
    }

    /// The product. This and the next two fail for ideals of different fields.
    pub fn times(&self, other: &Self) -> Result<Self> {
        self.merged(other, |j, k| j + k)
    }

    /// The quotient.
    pub fn over(&self, other: &Self) -> Result<Self> {
        self.merged(other, |j, k| j - k)
    }

    /// The sum, which is the greatest common divisor.
    pub fn plus(&self, other: &Self) -> Result<Self> {
        self.merged(other, i128::min)
    }

    /// A power.
    pub fn pow(&self, exponent: i64) -> Result<Self> {
        self.merged(self, |k, _| k * i128::from(exponent))
    }

    fn exponent(&self, place: &Place) -> i64 {
        self.factors
            .iter()
            .find(|(other, _)| (other.p(), other.i) == (place.p(), place.i))
            .map_or(0, |(_, k)| *k)
    }

    /// Whether an element lies in it.
    pub fn contains(&self, element: &QPoly, budget: &Budget) -> Result<bool> {
        self.holds(&self.field.inward(element, budget)?, budget)
    }

    pub(super) fn holds(&self, element: &Element, budget: &Budget) -> Result<bool> {
        let known = self
            .factors
            .iter()
            .map(|(place, _)| place.p().clone())
            .collect();
        let (primes, rest) =
            self.field
                .primes_of([element.denominator().magnitude().clone()], known, budget)?;
        for p in &primes {
            for place in self.field.primes_above(p, budget)? {
                if !place.is_at_least(element, self.exponent(&place), budget)? {
                    return Ok(false);
                }
            }
        }
        if rest.is_one() {
            Ok(true)
        } else {
            Err(Error::TimedOut)
        }
    }

    /// Its Hermite basis. This alone needs an integral basis, and so the square factors of disc f.
    pub fn basis(&self, budget: &Budget) -> Result<Basis> {
        // The ideal is (multiple, α)/divisor.
        let mut alpha = Element::integer(0.into());
        let mut multiple = BigInt::one();
        let mut divisor = BigInt::one();
        let n = self.field.monic().degree();
        for p in self.factors.iter().map(|(place, _)| place.p()).dedup() {
            let places = self.field.primes_above(p, budget)?;
            let digits = |place: &Place| self.exponent(place).div_euclid(place.e() as i64);
            let (low, high) = places
                .iter()
                .map(digits)
                .minmax()
                .into_option()
                .unwrap_or_default();
            let shift = (-low).max(0);
            let mut at_p = Element::integer(0.into());
            let width = (high + shift + 1) as u64;
            require_room(n, n, width * p.value().bits())?;
            for place in &places {
                at_p = at_p.plus(&place.isolated(
                    self.exponent(place) + shift * place.e() as i64,
                    width,
                    budget,
                )?);
            }
            alpha = alpha.scaled(&p.power(width)).plus(&at_p.scaled(&multiple));
            multiple *= p.power(width);
            divisor *= p.power(shift as u64);
        }
        let both = |omega: &Element| {
            Ok([
                omega.scaled(&multiple),
                self.field.product(omega, &alpha, budget)?,
            ])
        };
        let elements = self
            .field
            .basis(budget)?
            .elements()
            .iter()
            .map(both)
            .flatten_ok()
            .collect::<Result<Vec<_>>>()?;
        span(n, &elements, &multiple, [&self.field.0.a, &divisor], budget)
    }
}

impl Arithmetic {
    /// The primes `known`, with those of some numbers, and the part of the numbers that was not factored in time.
    fn primes_of(
        &self,
        numbers: impl IntoIterator<Item = BigUint>,
        mut known: BTreeSet<Prime>,
        budget: &Budget,
    ) -> Result<(BTreeSet<Prime>, BigUint)> {
        let mut unfactored = BigUint::one();
        for mut n in numbers {
            known.extend(
                self.0
                    .options
                    .known_primes
                    .iter()
                    .filter(|p| (&n % p.value()).is_zero())
                    .cloned(),
            );
            known.iter().for_each(|p| n = remove(&n, p.value()).1);
            let (found, rest) = factor(&n, budget)?;
            known.extend(found.into_iter().map(|(p, _)| p));
            unfactored *= rest;
        }
        known
            .iter()
            .for_each(|p| unfactored = remove(&unfactored, p.value()).1);
        Ok((known, unfactored))
    }

    fn inward_all(&self, elements: &[QPoly], budget: &Budget) -> Result<Vec<Element>> {
        elements.iter().map(|g| self.inward(g, budget)).collect()
    }

    /// The exponent of each prime above p in the ideal that some elements generate. No integer is factored.
    pub fn valuations(
        &self,
        elements: &[QPoly],
        p: &Prime,
        budget: &Budget,
    ) -> Result<Vec<(Place, i64)>> {
        self.values(&self.inward_all(elements, budget)?, p, budget)
    }

    fn values(
        &self,
        elements: &[Element],
        p: &Prime,
        budget: &Budget,
    ) -> Result<Vec<(Place, i64)>> {
        let value = |place: Place| match place.least_value(elements, budget)? {
            Some(value) => Ok((place, value)),
            None => self
                .require_nonzero(elements, budget)
                .and(Err(Error::check("an ideal is zero at one prime alone"))),
        };
        self.primes_above(p, budget)?
            .into_iter()
            .map(value)
            .collect()
    }

    /// The ideal that some elements generate. Fails with [`Error::TimedOut`] if its norm is not factored in time.
    pub fn ideal(&self, elements: &[QPoly], budget: &Budget) -> Result<Ideal> {
        let found = self.partial_ideal(elements, budget)?;
        if found.unfactored.is_one() {
            Ok(found.known)
        } else {
            Err(Error::TimedOut)
        }
    }

    /// As much of that ideal as the time allows.
    pub fn partial_ideal(&self, elements: &[QPoly], budget: &Budget) -> Result<PartialIdeal> {
        let grace = &budget.with_grace();
        let n = self.monic().degree();
        let elements = self.inward_all(elements, grace)?;
        self.require_nonzero(&elements, grace)?;
        // A prime of positive exponent divides the norm of every combination of the numerators.
        let numerators = elements
            .iter()
            .map(Element::numerator)
            .sorted_by_key(ZPoly::degree)
            .collect_vec();
        let combination = |c: u64| {
            numerators
                .iter()
                .fold(ZPoly::default(), |sum, g| &sum.scaled(&c.into()) + g)
        };
        let mut common = BigUint::ZERO;
        let mut combinations = primes_up_to(1 << 20).map(combination);
        for g in numerators.iter().cloned().chain(
            combinations
                .by_ref()
                .take(2 * usize::from(numerators.len() > 1)),
        ) {
            if common.is_zero() || common.bits() > 60 {
                common = gcd(&common, self.monic().resultant(&g, grace)?.magnitude());
            }
        }
        while let Some(g) = combinations.next().filter(|_| common.is_zero()) {
            common = self.monic().resultant(&g, grace)?.magnitude().clone();
        }
        let denominators = elements.iter().map(|g| g.denominator().magnitude().clone());
        let contents = numerators
            .iter()
            .map(ZPoly::content)
            .fold(BigUint::ZERO, |common, content| gcd(&common, &content));
        let (primes, unfactored) = self.primes_of(
            denominators.chain([contents, common.clone()]),
            BTreeSet::new(),
            budget,
        )?;
        let grace = &budget.with_grace();
        let known = Ideal::new(
            self,
            primes
                .iter()
                .map(|p| self.values(&elements, p, grace))
                .flatten_ok()
                .collect::<Result<Vec<_>>>()?,
        );
        let whole = if let [only] = &elements[..] {
            Some(fraction(common.into(), Pow::pow(only.denominator(), n)))
        } else {
            None
        };
        let found = unfactored.is_one().then(|| known.norm());
        if whole
            .as_ref()
            .zip(found.as_ref())
            .is_some_and(|(whole, found)| whole != found)
        {
            return Err(Error::check(
                "the valuations do not add up to those of the norm",
            ));
        }
        Ok(PartialIdeal {
            known,
            unfactored,
            norm: whole.or(found),
        })
    }
}
