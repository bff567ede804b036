//! One prime ideal.

use super::{Arithmetic, Ideal};
use montes_algebra::{Budget, Error, Prime, QPoly, Result, ZPoly};
use montes_newton::Completions;
use montes_order::Element;
use std::sync::{Arc, OnceLock};

/// The work at one rational prime.
#[derive(Debug)]
pub(super) struct Above {
    pub completions: Completions,
    /// For each prime, an element that is a unit there and lies in p²·O at the others.
    units: OnceLock<Vec<Element>>,
}

impl Above {
    pub fn new(completions: Completions) -> Self {
        Self {
            completions,
            units: OnceLock::new(),
        }
    }
}

/// A prime ideal of an [`Arithmetic`].
#[derive(Clone, Debug)]
pub struct Place {
    pub(super) field: Arithmetic,
    pub(super) above: Arc<Above>,
    pub(super) i: usize,
}

impl Place {
    /// The rational prime below it.
    pub fn p(&self) -> &Prime {
        self.above.completions.p()
    }

    /// The ramification index.
    pub fn e(&self) -> usize {
        self.above.completions.splitting(self.i).0
    }

    /// The residue degree.
    pub fn f(&self) -> usize {
        self.above.completions.splitting(self.i).1
    }

    /// Its place in [`Arithmetic::primes_above`], from 0.
    pub fn position(&self) -> usize {
        self.i
    }

    /// The same prime as a fractional ideal.
    pub fn ideal(&self) -> Ideal {
        Ideal::new(&self.field, [(self.clone(), 1)])
    }

    /// The valuation of an element, or `None` if that is infinite.
    pub fn valuation(&self, element: &QPoly, budget: &Budget) -> Result<Option<i64>> {
        self.least_value(&[self.field.inward(element, budget)?], budget)
    }

    /// The irreducible polynomial m, with coefficients in \[0, p), for which the residue field is F_p\[t\]/m.
    pub fn residue_field(&self, budget: &Budget) -> Result<ZPoly> {
        Ok(self
            .above
            .completions
            .residue_field(self.i, budget)?
            .modulus
            .clone())
    }

    /// The residue of an element, as a polynomial in that t. Fails if its valuation is negative.
    pub fn residue(&self, element: &QPoly, budget: &Budget) -> Result<ZPoly> {
        let residue =
            self.above
                .completions
                .residue(self.i, &self.field.inward(element, budget)?, budget)?;
        residue
            .ok_or_else(|| Error::input("the element has a negative valuation, and so no residue"))
    }

    /// An integer α of K with value 1 here and 0 at the other primes above p, so that this ideal is (p, α).
    pub fn generator(&self, budget: &Budget) -> Result<QPoly> {
        let all = &self.above.completions;
        let p = Element::integer(self.p().power(1));
        let is_uniformiser = |alpha: &Element| {
            Ok::<_, Error>(
                self.is_at_least(alpha, 1, budget)? && !self.is_at_least(alpha, 2, budget)?,
            )
        };
        let shortened = |alpha: &Element| {
            let short = alpha.modulo(&self.p().power(1));
            Ok::<_, Error>(if self.e() > 1 || is_uniformiser(&short)? {
                short
            } else {
                short.plus(&p)
            })
        };
        let alpha = match all
            .own_factor(self.i)
            .map(|psi| Element::fraction(psi, 1.into()))
        {
            _ if all.count() == 1 && self.e() == 1 => p.clone(),
            // Dedekind's generator serves wherever it is alone, unless Z[ξ] is far from maximal there.
            Some(psi) if is_uniformiser(&shortened(&psi)?)? => shortened(&psi)?,
            _ if all.count() == 1 => shortened(&all.isolated(self.i, 1, 2, budget)?)?,
            _ => {
                if self.above.units.get().is_none() {
                    let units = (0..all.count())
                        .map(|i| all.isolated(i, 0, 2, budget))
                        .collect::<Result<_>>()?;
                    self.above.units.get_or_init(|| units);
                }
                let others = self
                    .above
                    .units
                    .get()
                    .into_iter()
                    .flatten()
                    .enumerate()
                    .filter(|(i, _)| *i != self.i);
                shortened(
                    &others.fold(all.isolated(self.i, 1, 2, budget)?, |sum, (_, unit)| {
                        sum.plus(unit)
                    }),
                )?
            }
        };
        Ok(self.field.outward(&alpha))
    }

    fn value_of_denominator(&self, element: &Element) -> i64 {
        self.p().valuation(element.denominator()).unwrap_or(0) as i64 * self.e() as i64
    }

    pub(super) fn is_at_least(
        &self,
        element: &Element,
        least: i64,
        budget: &Budget,
    ) -> Result<bool> {
        let Ok(wanted @ 1..) =
            u64::try_from(least.saturating_add(self.value_of_denominator(element)))
        else {
            return Ok(true);
        };
        let numerator = element.numerator();
        let most = wanted.div_ceil(self.e() as u64);
        // The value is usually far below a large bound.
        for digits in std::iter::successors(Some(most.min(16)), |&digits| {
            (digits < most).then(|| most.min(4 * digits))
        }) {
            if let Some(value) = self
                .above
                .completions
                .value_below(self.i, &numerator, digits, budget)?
            {
                return Ok(value as u64 >= wanted);
            }
        }
        Ok(true)
    }

    /// The least value of some elements, unless all vanish here. The precision doubles until it is seen.
    pub(super) fn least_value(&self, elements: &[Element], budget: &Budget) -> Result<Option<i64>> {
        let all = &self.above.completions;
        let bits = self.p().value().bits();
        let numerators: Vec<ZPoly> = elements.iter().map(Element::numerator).collect();
        let patience = 256
            + 2 * numerators
                .iter()
                .chain([self.field.monic()])
                .map(ZPoly::height)
                .max()
                .unwrap_or(0);
        let mut digits = (60 / bits).max(2);
        let mut cofactor = None;
        loop {
            for (element, numerator) in elements.iter().zip(&numerators) {
                if let Some(value) = all.value_below(self.i, numerator, digits, budget)? {
                    let mut least = value - self.value_of_denominator(element);
                    for (other, numerator) in elements
                        .iter()
                        .zip(&numerators)
                        .filter(|(other, _)| !std::ptr::eq(*other, element))
                    {
                        let below = self.value_of_denominator(other);
                        let digits = ((least + below).max(0) as u64).div_ceil(self.e() as u64);
                        least = all
                            .value_below(self.i, numerator, digits, budget)?
                            .map_or(least, |value| least.min(value - below));
                    }
                    return Ok(Some(least));
                }
            }
            // Just one of a factor of f and its cofactor vanishes here.
            if cofactor.is_none() && digits * bits > patience {
                cofactor = self
                    .field
                    .monic()
                    .exact_quotient(&self.field.common_zeros(elements, budget)?);
            }
            if let Some(cofactor) = cofactor
                .as_ref()
                .filter(|cofactor| *cofactor != self.field.monic())
                && all.value_below(self.i, cofactor, digits, budget)?.is_some()
            {
                return Ok(None);
            }
            budget.check()?;
            digits *= 2;
        }
    }

    /// An element of this `value`, which lies in p^`digits`·O at the other primes above p.
    pub(crate) fn isolated(&self, value: i64, digits: u64, budget: &Budget) -> Result<Element> {
        self.above
            .completions
            .isolated(self.i, value, digits, budget)
    }
}
