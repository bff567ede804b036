//! Residues and Legendre symbols of functions on a cell.

use super::factored::Factored;
use super::region::Cell;
use super::split::Split;
use super::stop::{Doubt, Step, Stop};
use crate::space::{POWERS, VARIABLES};
use montes_algebra::laurent::{Laurent, SLOTS};
use montes_algebra::{BigInt, BigRational};
use montes_condition::evaluate::residue;
use montes_integer::kronecker;
use num_traits::{One, Signed, Zero};

/// The symbol of a number is found from the class of p if its squarefree part is at most this.
const MOST_SQUAREFREE_PART: i64 = 15;

impl Cell<'_> {
    /// The doubt that any smaller cell brings nearer to its end.
    pub fn any_doubt(&self) -> Stop {
        let slots: Vec<usize> = POWERS
            .chain(VARIABLES)
            .filter(|&slot| self.uses(slot))
            .collect();
        if slots.is_empty() {
            return Stop::stuck("the cell is one member");
        }
        Doubt::Slots(slots).into()
    }

    /// The value of a function at the centre of the cell's balls, which need not be a point of the cell.
    pub fn at_centre(&self, value: &Factored) -> Option<BigRational> {
        let centre: [BigRational; SLOTS] =
            std::array::from_fn(|slot| match self.has_digits(slot) {
                true => self.ball(slot).residue.clone().into(),
                false => BigRational::one(),
            });
        let mut product = value.term().evaluate(&centre)?;
        for (g, k) in value.factors() {
            let base = g.evaluate(&centre)?;
            if base.is_zero() && *k < 0 {
                return None;
            }
            product *= base.pow(*k);
        }
        Some(product)
    }

    /// The function with each factor rewritten by the cell's equation, where that takes out a term.
    pub fn simplified(&self, value: &Factored) -> Step<Factored> {
        let mut product = Factored::from(value.term());
        for (g, k) in value.factors() {
            let reduced = self.reduce(g)?;
            let is_simpler = reduced.terms().len() <= 1 || reduced.lowest().iter().any(|&k| k > 0);
            let base = if is_simpler { &reduced } else { g };
            product = product.times(&Factored::from(base).pow((*k).into())?)?;
        }
        Ok(product)
    }

    /// The least residue of a function modulo p^`digits`, at a known prime. The value at the centre
    /// proposes it, and the valuation of the difference proves it.
    pub fn residue(&self, value: &Factored, digits: i64) -> Step<BigInt> {
        if self.prime().is_none() {
            return Err(Stop::stuck(
                "a residue modulo a power of p is used as a number",
            ));
        }
        if !self.valuation(value)?.at_least(&0.into())? {
            return Err(Stop::NO_VALUE);
        }
        let modulus = self
            .p_to(digits)?
            .as_constant()
            .unwrap_or_default()
            .to_integer();
        let value = self.simplified(value)?;
        let proposed = self.at_centre(&value).and_then(|c| residue(&c, &modulus));
        let proposed = proposed.unwrap_or_default();
        let difference = value.minus(&BigRational::from(proposed.clone()).into())?;
        match self.valuation(&difference)?.at_least(&digits.into()) {
            Ok(true) => Ok(proposed),
            Err(Stop::Doubt(Doubt::NextDigit(g))) => {
                Err(Doubt::Slots(self.leading(&g).slots()).into())
            }
            Err(Stop::Doubt(_)) | Ok(false) => Err(self.any_doubt()),
            Err(other) => Err(other),
        }
    }

    /// Whether a unit is a square modulo p, which must be odd.
    ///
    /// Lemma. The symbol is multiplicative. With the powers of p left out, a unit is congruent to the
    /// product of the leading forms of its factors, if those forms are units.
    pub fn is_square(&self, unit: &Factored) -> Step<bool> {
        self.primes().require_unit(2)?;
        let unit = self.simplified(unit)?;
        let (mut constant, exponents) = unit.term().as_term().ok_or(Stop::NO_VALUE)?;
        constant *= self
            .p_to(-self.primes().valuation(&constant))?
            .as_constant()
            .unwrap_or_default();
        let variables = VARIABLES.map(|slot| (Laurent::power(slot, 1), exponents[slot]));
        let mut is_square = true;
        for (g, _) in variables
            .chain(unit.factors().iter().cloned())
            .filter(|(_, k)| k % 2 != 0)
        {
            let (c, odd_factors) = self.square_class(&g)?;
            constant *= c;
            for factor in odd_factors {
                is_square ^= !self.character(factor)?;
            }
        }
        Ok(is_square == self.is_square_constant(&(constant.numer() * constant.denom()))?)
    }

    /// A constant and some polynomials, whose product is the leading form of `g` up to a square.
    fn square_class(&self, g: &Laurent) -> Step<(BigRational, Vec<Laurent>)> {
        let leading = self.leading(g);
        let slots = leading.slots();
        let is_unit = self.valuation(&g.into())?.as_integer() == Some(leading.least);
        if !is_unit
            || slots
                .iter()
                .any(|&slot| self.has_digits(slot) || POWERS.contains(&slot))
        {
            return Err(Doubt::Slots(slots).into());
        }
        let (term, mut rest) = leading.form.content();
        let (c, exponents) = term.as_term().ok_or(Stop::NO_VALUE)?;
        let odd_slots = slots.into_iter().filter(|&slot| exponents[slot] % 2 != 0);
        let mut odd_factors: Vec<Laurent> = odd_slots.map(|slot| Laurent::power(slot, 1)).collect();
        for unit in self.assumed_forms(true) {
            let unit = unit.content().1;
            if unit.terms().len() > 1 {
                let (quotient, k) = rest.remove(&unit);
                rest = quotient;
                odd_factors.extend((k % 2 != 0).then_some(unit));
            }
        }
        odd_factors.extend((rest.terms().len() > 1).then_some(rest));
        Ok((c, odd_factors))
    }

    fn character(&self, g: Laurent) -> Step<bool> {
        match self.characters().iter().find(|(known, _)| *known == g) {
            Some((_, is_square)) => Ok(*is_square),
            None => Err(Split::Character(g).into()),
        }
    }

    /// Lemma. By quadratic reciprocity, (c | p) depends only on p modulo 4c.
    fn is_square_constant(&self, n: &BigInt) -> Step<bool> {
        self.primes().require_unit(n.clone())?;
        if let Some(p) = self.prime() {
            return Ok(kronecker(n, p.value()) == 1);
        }
        let Some(part) = squarefree_part(n) else {
            return self.character(Laurent::integer(n.clone()));
        };
        let period = if part == 1 {
            1
        } else {
            4 * part.unsigned_abs()
        };
        let residue = self.prime_modulo(period)?;
        Ok(part == 1 || kronecker(&part.into(), &residue.into()) == 1)
    }

    /// With p as a variable: a number that is congruent to p modulo `modulus`.
    pub fn prime_modulo(&self, modulus: u64) -> Step<u64> {
        if !self.prime_range.modulus.is_multiple_of(modulus) {
            return Err(Split::PrimeClass(modulus).into());
        }
        Ok(self.prime_range.residue)
    }
}

/// The squarefree part of a nonzero number, if it is small.
fn squarefree_part(n: &BigInt) -> Option<i64> {
    let mut candidates = (1..=MOST_SQUAREFREE_PART).flat_map(|c| [c, -c]);
    candidates.find(|&c| {
        let product = n * c;
        product.is_positive() && product.sqrt().pow(2) == product
    })
}
