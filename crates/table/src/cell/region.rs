//! Cells.
//!
//! A point has a prime p, a power p^j with j ≥ 0 in each slot of [`POWERS`], and a p-adic integer in
//! each slot of [`VARIABLES`]. A cell asks some things of a point: digits of its variables, one
//! equation, some valuations, some Legendre symbols, and a range of p. Its chart writes each parameter
//! as a polynomial in the slots. The members of the cell are those with D ≠ 0 that come so from a point.
//!
//! A rule may use only some of what the cell asks. It then covers more than the cell, and never less.

use super::factored::{Factored, MOST_EXPONENT, height};
use super::primes::{PrimeRange, Primes};
use super::relation::Relation;
use super::stop::{Step, Stop};
use crate::class::{Ball, Class};
use crate::space::{COORDINATES, PRIME, Space};
use montes_algebra::laurent::{Laurent, SLOTS};
use montes_algebra::{Budget, Prime};
use std::sync::Arc;

/// What all the cells of one walk share.
pub struct Ground<'a> {
    pub space: &'a Space,
    pub primes: Primes,
    pub budget: Budget<'a>,
}

impl<'a> Ground<'a> {
    /// At `only` that prime, or else at almost all.
    pub fn new(space: &'a Space, only: Option<&Prime>, budget: &Budget<'a>) -> Self {
        Self {
            space,
            primes: only.cloned().map_or_else(Primes::almost_all, Primes::One),
            budget: *budget,
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Chart {
    /// The image of each parameter.
    pub parameters: Vec<Laurent>,
    /// The image of each atom of the discriminant.
    pub atoms: Vec<Laurent>,
    pub relation: Option<Relation>,
}

/// The valuation of a polynomial in the slots is at least `least`, or exactly that.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Assumption {
    pub polynomial: Laurent,
    pub least: i64,
    pub is_exact: bool,
}

#[derive(Clone)]
pub struct Cell<'a> {
    pub(super) ground: &'a Ground<'a>,
    pub(super) chart: Arc<Chart>,
    /// The digits that are fixed of each variable. Only a known prime has digits.
    pub(super) balls: Arc<[Ball; SLOTS]>,
    pub(super) is_unit: [bool; SLOTS],
    pub(super) assumptions: Arc<Vec<Assumption>>,
    /// Polynomials in the slots, each with whether it is a nonzero square modulo p.
    pub(super) characters: Arc<Vec<(Laurent, bool)>>,
    pub(super) prime_range: PrimeRange,
    pub(super) depth: usize,
}

/// A polynomial with more terms is not put in place of a variable of higher degree than this.
const MOST_SUBSTITUTED_DEGREE: i32 = 120;

/// `g` with `image` in place of a slot.
pub(super) fn substituted(g: &Laurent, slot: usize, image: &Laurent) -> Step<Laurent> {
    let degree = g.degree(slot);
    if degree == 0 {
        return Ok(g.clone());
    }
    let is_long = image.terms().len() > 1 && degree > MOST_SUBSTITUTED_DEGREE;
    if is_long || height(g) + i64::from(degree) * height(image) > MOST_EXPONENT {
        return Err(Stop::TOO_LARGE);
    }
    Ok(g.substitute(slot, image))
}

impl<'a> Cell<'a> {
    /// All the members.
    pub fn whole(ground: &'a Ground<'a>) -> Self {
        let space = ground.space;
        let chart = Chart {
            parameters: space
                .coordinates()
                .map(|slot| Laurent::power(slot, 1))
                .collect(),
            atoms: space.atoms().iter().map(|(atom, _)| atom.clone()).collect(),
            relation: None,
        };
        Self {
            ground,
            chart: chart.into(),
            balls: Arc::default(),
            is_unit: [false; SLOTS],
            assumptions: Arc::default(),
            characters: Arc::default(),
            prime_range: PrimeRange::ALL,
            depth: 0,
        }
    }

    /// The members in a congruence class, at a known prime.
    pub fn of_class(ground: &'a Ground<'a>, class: &Class) -> Self {
        let mut cell = Self::whole(ground);
        for (slot, ball) in COORDINATES.zip(&class.0) {
            cell.set_ball(slot, ball.clone());
        }
        cell
    }

    /// The same cell in another walk at the same primes, which may have another deadline.
    pub fn on<'b>(&self, ground: &'b Ground<'b>) -> Cell<'b>
    where
        'a: 'b,
    {
        Cell {
            ground,
            ..self.clone()
        }
    }

    pub(super) fn set_ball(&mut self, slot: usize, ball: Ball) {
        self.is_unit[slot] = self.prime().and_then(|p| ball.valuation(p)) == Some(0);
        Arc::make_mut(&mut self.balls)[slot] = ball;
    }

    pub fn space(&self) -> &'a Space {
        self.ground.space
    }

    pub fn primes(&self) -> &'a Primes {
        &self.ground.primes
    }

    /// The prime, unless it is a variable.
    pub fn prime(&self) -> Option<&'a Prime> {
        self.ground.primes.known()
    }

    pub fn budget(&self) -> &'a Budget<'a> {
        &self.ground.budget
    }

    pub fn parameters(&self) -> &[Laurent] {
        &self.chart.parameters
    }

    pub fn atoms(&self) -> &[Laurent] {
        &self.chart.atoms
    }

    pub fn relation(&self) -> Option<&Relation> {
        self.chart.relation.as_ref()
    }

    pub fn ball(&self, slot: usize) -> &Ball {
        &self.balls[slot]
    }

    pub fn is_unit(&self, slot: usize) -> bool {
        self.is_unit[slot]
    }

    pub fn assumptions(&self) -> &[Assumption] {
        &self.assumptions
    }

    pub fn characters(&self) -> &[(Laurent, bool)] {
        &self.characters
    }

    pub fn prime_range(&self) -> PrimeRange {
        self.prime_range
    }

    /// How many splits led here.
    pub fn depth(&self) -> usize {
        self.depth
    }

    pub fn has_digits(&self, slot: usize) -> bool {
        self.balls[slot].level > 0
    }

    /// Whether a variable has no digit fixed, and may be a multiple of p.
    pub fn is_free(&self, slot: usize) -> bool {
        !self.is_unit[slot] && !self.has_digits(slot)
    }

    /// Whether the chart, or anything that the cell asks of a point, has this slot.
    pub fn uses(&self, slot: usize) -> bool {
        self.parameters().iter().any(|g| g.has(slot))
            || self
                .relation()
                .is_some_and(|relation| relation.zero().has(slot))
            || self
                .assumptions
                .iter()
                .any(|assumed| assumed.polynomial.has(slot))
            || self.characters.iter().any(|(g, _)| g.has(slot))
    }

    /// p^k.
    pub fn p_to(&self, k: i64) -> Step<Laurent> {
        let p = match self.prime() {
            Some(p) => Laurent::integer(p.value().clone()),
            None => Laurent::power(PRIME, 1),
        };
        Factored::from(&p).pow(k)?.numerator()
    }

    /// The image under the chart of a polynomial in the root and the parameters.
    pub fn image(&self, g: &Laurent) -> Step<Laurent> {
        let mut terms = Vec::new();
        for (exponents, c) in g.terms() {
            self.budget().check_before(terms.len())?;
            let mut outside = *exponents;
            outside[COORDINATES].fill(0);
            let mut term = Factored::from(&Laurent::new(
                vec![(outside, c.clone())],
                g.denominator().clone(),
            ));
            for (slot, parameter) in COORDINATES.zip(self.parameters()) {
                if exponents[slot] != 0 {
                    term = term.times(&Factored::from(parameter).pow(exponents[slot].into())?)?;
                }
            }
            terms.push(term.numerator()?);
        }
        Ok(terms
            .iter()
            .fold(Laurent::default(), |sum, term| &sum + term))
    }

    /// The image of a rational function, whose denominators must be seen not to vanish.
    pub fn image_of_fraction(&self, value: &Factored) -> Step<Factored> {
        let Some((c, exponents)) = value.term().as_term() else {
            return Ok(value.clone());
        };
        let variables = (0..SLOTS).map(|slot| (Laurent::power(slot, 1), exponents[slot]));
        let mut product = Factored::from(c);
        for (g, k) in variables
            .filter(|(_, k)| *k != 0)
            .chain(value.factors().iter().cloned())
        {
            let power = self.power(&(&self.image(&g)?).into(), k.into())?;
            product = product.times(&power)?;
        }
        Ok(product)
    }

    /// A power of a function on the cell. If it is negative, the function must be seen not to vanish,
    /// or a zero of it could cancel unnoticed.
    pub fn power(&self, base: &Factored, k: i64) -> Step<Factored> {
        if k < 0 && base.as_constant().is_none() {
            self.valuation(base)?.finite()?;
        }
        base.pow(k)
    }

    pub fn discriminant(&self) -> Step<Factored> {
        let space = self.space();
        let mut product = Factored::from(space.constant().clone());
        for (atom, (_, k)) in self.atoms().iter().zip(space.atoms()) {
            product = product.times(&Factored::from(atom).pow((*k).into())?)?;
        }
        Ok(product)
    }

    /// A polynomial that is equal to `g` at each point of the cell.
    pub fn reduce(&self, g: &Laurent) -> Step<Laurent> {
        match self.relation() {
            Some(relation) => relation.reduce(g, self.budget()),
            None => Ok(g.clone()),
        }
    }
}
