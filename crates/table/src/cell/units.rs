//! Whether a leading form is a unit at every point of a cell.

use super::leading::{MOST_POINTS, monomial_at};
use super::region::Cell;
use super::stop::Step;
use crate::space::VARIABLES;
use montes_algebra::laurent::{Laurent, SLOTS};
use montes_integer::ring::{Modular, Ring, WordMod};
use num_traits::ToPrimitive;
use std::cell::LazyCell;

/// A resultant is not taken of forms whose numbers of terms, or degrees, have a larger product.
const MOST_RESULTANT_SIZE: usize = 400;
/// The points modulo p are tried against a cell's assumptions only if there are at most so many.
const MOST_SIFTED_POINTS: u64 = 2_500;

impl Cell<'_> {
    /// True if the form is seen to be a unit throughout, and false if it is not seen to be.
    pub fn is_unit_form(&self, form: &Laurent) -> Step<bool> {
        if let Some(c) = form.as_constant() {
            return Ok(self.primes().is_unit(&c));
        }
        if self.has_no_zero(form) {
            return Ok(true);
        }
        let allowed_zero = LazyCell::new(|| self.has_allowed_zero(form));
        if !self.assumptions().is_empty() && *allowed_zero == Some(false) {
            return Ok(true);
        }
        let units = self.assumed_forms(true);
        if self.is_made_of_units(form, &units) {
            return Ok(true);
        }
        let vanishing_forms = self.vanishing_forms();
        // The resultant vanishes at a common zero, and may be long.
        if vanishing_forms.is_empty() || *allowed_zero == Some(true) {
            return Ok(false);
        }
        for vanishing in vanishing_forms {
            if self.has_unit_resultant(form, &vanishing, &units)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The leading forms that the assumptions make units, or else those that they make 0 modulo p.
    pub(super) fn assumed_forms(&self, units: bool) -> Vec<Laurent> {
        let mut forms = Vec::new();
        for assumed in self
            .assumptions()
            .iter()
            .filter(|assumed| !assumed.polynomial.is_zero())
        {
            let leading = self.leading(&assumed.polynomial);
            let is_unit = assumed.is_exact && leading.least == assumed.least;
            let vanishes = leading.least < assumed.least;
            if units && is_unit || !units && vanishes {
                forms.push(leading.form);
            }
        }
        forms
    }

    /// Forms that are 0 modulo p at every point.
    pub(super) fn vanishing_forms(&self) -> Vec<Laurent> {
        let mut forms = self.assumed_forms(false);
        forms.extend(
            self.relation()
                .map(|relation| self.leading(relation.zero()).form),
        );
        forms
    }

    /// At a small prime, every point can be tried.
    fn has_no_zero(&self, form: &Laurent) -> bool {
        let small = self.prime().and_then(|p| p.value().to_u64());
        let Some(p) = small.filter(|&p| p <= MOST_POINTS) else {
            return false;
        };
        let slots: Vec<usize> = (0..SLOTS).filter(|&slot| form.has(slot)).collect();
        let Some(mut points) = self.points(&slots, p) else {
            return false;
        };
        let vanishes = self.zero_test(form, p);
        !points.any(|point| vanishes(&point))
    }

    /// Whether a form is 0 modulo p at a point that the cell may have, if the points are few enough to try.
    ///
    /// Lemma. Modulo p, a point of the cell is a zero of each vanishing form, and of no form that is
    /// assumed to be a unit. So only the points that pass those tests need be tried.
    fn has_allowed_zero(&self, form: &Laurent) -> Option<bool> {
        let p = self.prime()?.value().to_u64()?;
        let mut zeros = self.vanishing_forms();
        zeros.push(form.clone());
        let units = self.assumed_forms(true);
        let is_used = |slot: &usize| zeros.iter().chain(&units).any(|g| g.has(*slot));
        let slots: Vec<usize> = (0..SLOTS).filter(is_used).collect();
        if p.saturating_pow(slots.len().max(1) as u32) > MOST_SIFTED_POINTS {
            return None;
        }
        let mut points = self.points(&slots, p)?;
        let zeros: Vec<_> = zeros.iter().map(|g| self.zero_test(g, p)).collect();
        let units: Vec<_> = units.iter().map(|g| self.zero_test(g, p)).collect();
        Some(points.any(|point| {
            zeros.iter().all(|vanishes| vanishes(&point))
                && !units.iter().any(|vanishes| vanishes(&point))
        }))
    }

    /// Every point is a zero of the form 0.
    pub(super) fn has_no_allowed_point(&self) -> bool {
        !self.assumptions().is_empty() && self.has_allowed_zero(&Laurent::default()) == Some(false)
    }

    /// Tells whether a form is 0 modulo p at a point.
    pub fn zero_test(&self, form: &Laurent, p: u64) -> impl Fn(&[u64; SLOTS]) -> bool + use<> {
        let field = WordMod::of(p);
        let terms: Vec<_> = form
            .terms()
            .iter()
            .map(|(m, c)| (*m, field.reduce(c)))
            .collect();
        move |point| {
            let values = terms
                .iter()
                .map(|(m, c)| field.mul(c, &monomial_at(&field, m, point)));
            values.fold(0, |sum, value| field.add(&sum, &value)) == 0
        }
    }

    /// Lemma. A product of units is a unit, and so is a factor of one among p-integral polynomials.
    /// By Gauss's lemma, a primitive polynomial that divides a unit over Q is such a factor.
    fn is_made_of_units(&self, form: &Laurent, units: &[Laurent]) -> bool {
        let (term, mut rest) = form.content();
        let Some((c, exponents)) = term.as_term() else {
            return false;
        };
        let is_unit_offset = |slot: usize| self.is_unit(slot) && !self.has_digits(slot);
        if !(0..SLOTS).all(|slot| exponents[slot] == 0 || is_unit_offset(slot)) {
            return false;
        }
        let primitive: Vec<Laurent> = units.iter().map(|unit| unit.content().1).collect();
        for unit in primitive.iter().filter(|unit| unit.terms().len() > 1) {
            rest = rest.remove(unit).0;
        }
        let divides = |unit: &Laurent| unit.exact_quotient(&rest).is_some();
        (rest.terms().len() == 1 || primitive.iter().any(divides)) && self.primes().is_unit(&c)
    }

    /// Lemma. The resultant of g and z in a variable that both have is Ag + Bz, with p-integral A and B.
    /// So g is a unit wherever z ≡ 0 and the resultant is a unit.
    fn has_unit_resultant(
        &self,
        form: &Laurent,
        vanishing: &Laurent,
        units: &[Laurent],
    ) -> Step<bool> {
        if form.terms().len() * vanishing.terms().len() > MOST_RESULTANT_SIZE {
            return Ok(false);
        }
        for slot in VARIABLES {
            let degrees = form.degree(slot) as usize * vanishing.degree(slot) as usize;
            if !(1..=MOST_RESULTANT_SIZE).contains(&degrees) {
                continue;
            }
            let resultant = vanishing.resultant(form, slot, self.budget())?;
            if resultant.is_zero() {
                continue;
            }
            let leading = self.leading_of_offsets(&resultant);
            if leading.least == 0 && self.is_made_of_units(&leading.form, units) {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
