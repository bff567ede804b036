//! The valuation of a rational function on a cell.

use super::count::{Affine, Bound, Count};
use super::factored::Factored;
use super::region::Cell;
use super::stop::{Step, Stop};
use crate::space::{COFACTOR, DIVISOR, POWERS, PRIME, ROOT, VARIABLES};
use montes_algebra::laurent::Laurent;

impl Cell<'_> {
    /// Valuations add. A function is made only with denominators that do not vanish.
    pub fn valuation(&self, value: &Factored) -> Step<Count> {
        if value.has(ROOT) || value.has(DIVISOR) {
            return Err(Stop::stuck("the variable has no valuation"));
        }
        let mut sum = self.valuation_of_term(value.term())?;
        for (g, k) in value.factors() {
            sum = sum.plus(&self.valuation_of_factor(g)?.scaled((*k).into(), 1)?)?;
        }
        Ok(sum)
    }

    /// Whether p^k divides a polynomial in the slots.
    pub fn divides(&self, k: i64, g: &Laurent) -> Step<bool> {
        self.valuation(&g.into())?.at_least(&k.into())
    }

    fn valuation_of_term(&self, term: &Laurent) -> Step<Count> {
        let Some((c, exponents)) = term.as_term() else {
            return Ok(Bound::Infinity.into());
        };
        let mut affine = Affine::integer(self.primes().valuation(&c) + i64::from(exponents[PRIME]));
        for (slope, slot) in affine.slopes.iter_mut().zip(POWERS) {
            *slope = exponents[slot].into();
        }
        let mut sum = Count::from(affine);
        for slot in VARIABLES.filter(|&slot| exponents[slot] != 0 && !self.is_unit(slot)) {
            let ball = self.ball(slot);
            let of_variable = match self.prime().and_then(|p| ball.valuation(p)) {
                Some(v) => i64::from(v).into(),
                None => Count::of_polynomial(ball.level.into(), Laurent::power(slot, 1)),
            };
            sum = sum.plus(&of_variable.scaled(exponents[slot].into(), 1)?)?;
        }
        Ok(sum)
    }

    /// The polynomial as it stands, or as the cell's equation rewrites it, whichever tells more.
    fn valuation_of_factor(&self, g: &Laurent) -> Step<Count> {
        let plain = self.valuation_of_primitive(g)?;
        if plain.exact().is_ok() || self.relation().is_none() {
            return Ok(plain);
        }
        let reduced = self.reduce(g)?;
        if reduced == *g {
            return Ok(plain);
        }
        let (term, rest) = reduced.content();
        let mut rewritten = self.valuation_of_term(&term)?;
        if rest.terms().len() > 1 {
            rewritten = rewritten.plus(&self.valuation_of_primitive(&rest)?)?;
        }
        let start = |count: &Count| match count.low() {
            Bound::Finite(affine) => affine.constant,
            _ => i64::MAX,
        };
        let takes_out_more = term.has(COFACTOR) || POWERS.clone().any(|slot| term.has(slot));
        let is_tighter = start(&rewritten) > start(&plain);
        let is_better = rewritten.exact().is_ok() || takes_out_more || is_tighter;
        Ok(if is_better { rewritten } else { plain })
    }

    /// Lemma. If g = p^k·(form + p·h), then v(g) ≥ k, with equality just where the form is a unit.
    fn valuation_of_primitive(&self, g: &Laurent) -> Step<Count> {
        let leading = self.leading(g);
        let mut least = leading.least;
        for assumed in self.assumptions() {
            let (term, rest) = assumed.polynomial.content();
            if rest == *g
                && let Some(taken_out) = self.valuation_of_term(&term)?.as_integer()
            {
                if assumed.is_exact {
                    return Ok((assumed.least - taken_out).into());
                }
                least = least.max(assumed.least - taken_out);
            }
        }
        if least == leading.least {
            if self.is_unit_form(&leading.form)? {
                return Ok(least.into());
            }
            if self.is_assumed_to_vanish(&leading.form) {
                least += 1;
            }
        }
        Ok(Count::of_polynomial(least, g.clone()))
    }

    /// Whether a form is a p-integral multiple of one that the assumptions make 0 modulo p.
    fn is_assumed_to_vanish(&self, form: &Laurent) -> bool {
        self.assumed_forms(false).iter().any(|vanishing| {
            form.exact_quotient(vanishing).is_some_and(|quotient| {
                let is_polynomial = quotient.lowest().iter().all(|&k| k >= 0);
                is_polynomial && self.leading_of_offsets(&quotient).least >= 0
            })
        })
    }

    /// The exact valuation of each atom of the discriminant.
    pub fn valuations_of_atoms(&self) -> Step<Vec<Affine>> {
        let each = self.atoms().iter();
        each.map(|atom| self.valuation(&atom.into())?.finite())
            .collect()
    }
}
