//! Cutting a cell into cells, so that each of its members lies in exactly one.

use super::count::Bound;
use super::leading::MOST_POINTS;
use super::primes::PrimeRange;
use super::region::{Assumption, Cell, substituted};
use super::relation::Relation;
use super::stop::{Step, Stop};
use crate::class::Ball;
use crate::space::{COFACTOR, POWERS, PRIME, VARIABLES};
use montes_algebra::laurent::{Laurent, SLOTS};
use montes_integer::kronecker;
use num_integer::Integer;
use num_traits::Zero;
use std::sync::Arc;

/// The most parts that a period, a weight or a modulus for p may make.
const MOST_PARTS: u64 = 5_000;

const UNFIT: Stop = Stop::stuck("a split does not fit its cell");

/// A way to cut a cell. The numbers of type `usize` are slots. Each line is the split's lemma.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Split {
    /// A free variable is a unit, or p times a new one.
    Step(usize),
    /// A variable has one of p next digits.
    Digit(usize),
    /// A free variable is 0, or a new power of p times a unit.
    Tail(usize),
    /// Free variables with positive weights w are all 0, or are P^w times new ones of which some has
    /// a valuation below its weight, for exactly one power P of p. The parts go by the first such
    /// variable and its valuation.
    Scale(Vec<(usize, u32)>),
    /// A power of p is 1, or p times a new one.
    Peel(usize),
    /// The exponent of a power of p has one residue modulo this number.
    Parity(usize, u64),
    /// The first of two powers of p is a multiple of the second, or the second is one of p times the first.
    Order(usize, usize),
    /// A variable with digits is residue + p^level·y for a free y. This makes one part.
    Unfold(usize),
    /// A variable with no digits is c·y + h for a free y, where c is a constant unit and h is a
    /// p-integral polynomial in the other slots. The polynomial given is c·y + h. This makes one part.
    Shift(usize, Laurent),
    /// If p^k is known to divide this polynomial, it is p^k times the cofactor. This makes one part.
    Relate(Laurent),
    /// If p^k is known to divide this polynomial, its valuation is k or is above k.
    Assume(Laurent),
    /// This polynomial is a nonzero square modulo p, or is not.
    Character(Laurent),
    /// With p as a variable: p divides this number and is set aside, or has one residue prime to it.
    PrimeClass(u64),
    /// With p as a variable: p is below this number, or is not.
    PrimeBound(u64),
}

fn variable(slot: usize) -> Laurent {
    Laurent::power(slot, 1)
}

fn require(fits: bool) -> Step<()> {
    if fits { Ok(()) } else { Err(UNFIT) }
}

impl Cell<'_> {
    /// The parts that may hold a member. The split may come from anywhere, so it is checked to fit.
    pub fn split(&self, split: &Split) -> Step<Vec<Self>> {
        let parts = match split {
            Split::Step(slot) => self.by_step(*slot)?,
            Split::Digit(slot) => self.by_digit(*slot)?,
            Split::Tail(slot) => self.by_scale(&[(*slot, 1)])?,
            Split::Scale(weights) => self.by_scale(weights)?,
            Split::Peel(slot) => self.by_peeling(*slot)?,
            Split::Parity(slot, period) => self.by_parity(*slot, *period)?,
            Split::Order(first, second) => self.by_order(*first, *second)?,
            Split::Unfold(slot) => vec![self.unfolded(*slot)?],
            Split::Shift(slot, image) => vec![self.shifted(*slot, image)?],
            Split::Relate(g) => vec![self.related(g)?],
            Split::Assume(g) => self.by_assumption(g)?,
            Split::Character(g) => self.by_character(g)?,
            Split::PrimeClass(modulus) => self.by_prime_class(*modulus)?,
            Split::PrimeBound(bound) => self.by_prime_bound(*bound)?,
        };
        let mut kept = Vec::new();
        for mut part in parts {
            self.budget().check()?;
            if !part.is_empty()? {
                part.depth += 1;
                kept.push(part);
            }
        }
        Ok(kept)
    }

    fn require_free(&self, slot: usize) -> Step<()> {
        require(VARIABLES.contains(&slot) && self.is_free(slot) && self.uses(slot))
    }

    fn require_power(&self, slot: usize) -> Step<()> {
        require(POWERS.contains(&slot) && self.uses(slot))
    }

    /// A polynomial that has a p-adic integer as its value at each point, up to its constants.
    fn require_polynomial(&self, g: &Laurent) -> Step<()> {
        let is_allowed = |slot: usize| match slot {
            PRIME => self.prime().is_none(),
            _ => (POWERS.contains(&slot) || VARIABLES.contains(&slot)) && self.uses(slot),
        };
        let has_no_inverse = g.lowest().iter().all(|&k| k >= 0);
        require(
            !g.is_zero()
                && has_no_inverse
                && (0..SLOTS).all(|slot| !g.has(slot) || is_allowed(slot)),
        )
    }

    /// The cell in which `image` stands for what a slot stood for.
    fn with(&self, slot: usize, image: &Laurent) -> Step<Self> {
        let mut cell = self.clone();
        let chart = Arc::make_mut(&mut cell.chart);
        let assumed = Arc::make_mut(&mut cell.assumptions)
            .iter_mut()
            .map(|assumed| &mut assumed.polynomial);
        let characters = Arc::make_mut(&mut cell.characters)
            .iter_mut()
            .map(|(g, _)| g);
        for g in chart
            .parameters
            .iter_mut()
            .chain(&mut chart.atoms)
            .chain(assumed)
            .chain(characters)
        {
            *g = substituted(g, slot, image)?;
        }
        if cell.has_digits(slot) || cell.is_unit(slot) {
            cell.set_ball(slot, Ball::default());
        }
        if let Some(relation) = self.relation() {
            cell.set_relation(&substituted(relation.zero(), slot, image)?);
        }
        Ok(cell)
    }

    /// The equation loses the factors that cannot vanish: constants, powers of p and units.
    fn set_relation(&mut self, zero: &Laurent) {
        let (term, rest) = zero.content();
        let mut may_vanish = [0; SLOTS];
        for slot in VARIABLES.filter(|&slot| !self.is_unit(slot)) {
            may_vanish[slot] = term.lowest()[slot];
        }
        let cost = |lead: &Laurent| match self.prime() {
            Some(_) => self.leading_of_offsets(lead).least,
            None => 0,
        };
        let relation = Relation::new(rest.shifted(&may_vanish), &|slot| self.is_unit(slot), &cost);
        Arc::make_mut(&mut self.chart).relation = (!zero.is_zero()).then_some(relation);
    }

    /// The part on which a free variable is a unit. At 2 that fixes its first digit.
    fn with_unit(mut self, slot: usize) -> Self {
        self.is_unit[slot] = true;
        if self.prime().is_some_and(|p| *p.value() == 2u8.into()) {
            self.set_ball(
                slot,
                Ball {
                    level: 1,
                    residue: 1.into(),
                },
            );
        }
        if let Some(relation) = self.relation().cloned() {
            self.set_relation(relation.zero());
        }
        self
    }

    /// The cell in which a slot is p^k times a new one.
    fn with_multiple(&self, slot: usize, k: i64) -> Step<Self> {
        self.with(slot, &(&self.p_to(k)? * &variable(slot)))
    }

    fn by_step(&self, slot: usize) -> Step<Vec<Self>> {
        self.require_free(slot)?;
        Ok(vec![
            self.clone().with_unit(slot),
            self.with_multiple(slot, 1)?,
        ])
    }

    fn by_digit(&self, slot: usize) -> Step<Vec<Self>> {
        require(VARIABLES.contains(&slot) && self.uses(slot))?;
        let Some(p) = self.prime().filter(|p| *p.value() <= MOST_POINTS.into()) else {
            return Err(Stop::stuck(
                "the answer depends on digits, and p is too large to enumerate",
            ));
        };
        let mut parts = Vec::new();
        for ball in self.ball(slot).children(p) {
            if !(self.is_unit(slot) && ball.residue.is_zero()) {
                let mut part = self.clone();
                part.set_ball(slot, ball);
                parts.push(part);
            }
        }
        Ok(parts)
    }

    fn by_scale(&self, weights: &[(usize, u32)]) -> Step<Vec<Self>> {
        let Some(power) = POWERS.clone().find(|&slot| !self.uses(slot)) else {
            return Err(Stop::stuck("too many valuations are unbounded"));
        };
        let mut scaled = self.clone();
        let mut zero = self.clone();
        for &(slot, weight) in weights {
            zero.require_free(slot)?;
            require((1..=MOST_PARTS).contains(&weight.into()))?;
            scaled = scaled.with(
                slot,
                &(&Laurent::power(power, weight as i32) * &variable(slot)),
            )?;
            zero = zero.with(slot, &Laurent::default())?;
        }
        let mut parts = Vec::new();
        for &(slot, weight) in weights {
            for k in 0..weight {
                parts.push(scaled.with_multiple(slot, k.into())?.with_unit(slot));
            }
            scaled = scaled.with_multiple(slot, weight.into())?;
        }
        parts.push(zero);
        Ok(parts)
    }

    fn by_peeling(&self, slot: usize) -> Step<Vec<Self>> {
        self.require_power(slot)?;
        Ok(vec![
            self.with(slot, &Laurent::integer(1))?,
            self.with_multiple(slot, 1)?,
        ])
    }

    fn by_parity(&self, slot: usize, period: u64) -> Step<Vec<Self>> {
        self.require_power(slot)?;
        if !(1..=MOST_PARTS).contains(&period) {
            return Err(Stop::stuck("a modulus is too large"));
        }
        let multiple = Laurent::power(slot, period as i32);
        let part = |residue: i64| self.with(slot, &(&self.p_to(residue)? * &multiple));
        (0..period as i64).map(part).collect()
    }

    fn by_order(&self, first: usize, second: usize) -> Step<Vec<Self>> {
        self.require_power(first)?;
        self.require_power(second)?;
        require(first != second)?;
        let both = &variable(first) * &variable(second);
        Ok(vec![
            self.with(first, &both)?,
            self.with(second, &(&both * &self.p_to(1)?))?,
        ])
    }

    fn unfolded(&self, slot: usize) -> Step<Self> {
        require(VARIABLES.contains(&slot) && self.has_digits(slot))?;
        let ball = self.ball(slot);
        let offset = &self.p_to(ball.level.into())? * &variable(slot);
        self.with(slot, &(&Laurent::integer(ball.residue.clone()) + &offset))
    }

    fn shifted(&self, slot: usize, image: &Laurent) -> Step<Self> {
        self.require_polynomial(image)?;
        require(VARIABLES.contains(&slot) && !self.has_digits(slot) && image.degree(slot) == 1)?;
        let slope = image.coefficient(slot, 1).as_constant().ok_or(UNFIT)?;
        require(self.primes().is_unit(&slope) && self.leading(image).least >= 0)?;
        let mut cell = self.with(slot, image)?;
        if self.is_unit(slot) {
            cell.assume(image, 0, true);
        }
        Ok(cell)
    }

    /// The power of p that is known to divide a polynomial.
    fn known_power(&self, g: &Laurent) -> Step<i64> {
        self.require_polynomial(g)?;
        match self.valuation(&g.into())?.low() {
            Bound::Finite(affine) if affine.slopes.iter().all(|&slope| slope >= 0) => {
                Ok(affine.constant)
            }
            _ => Err(UNFIT),
        }
    }

    fn related(&self, g: &Laurent) -> Step<Self> {
        require(self.relation().is_none() && !self.uses(COFACTOR))?;
        let value = &self.p_to(self.known_power(g)?)? * &variable(COFACTOR);
        let mut cell = self.clone();
        cell.set_ball(COFACTOR, Ball::default());
        // The equation says all that a lower bound for the same polynomial did.
        Arc::make_mut(&mut cell.assumptions)
            .retain(|assumed| assumed.is_exact || assumed.polynomial != *g);
        cell.set_relation(&(g - &value));
        Ok(cell)
    }

    fn assume(&mut self, g: &Laurent, least: i64, is_exact: bool) {
        let assumptions = Arc::make_mut(&mut self.assumptions);
        assumptions.retain(|assumed| {
            assumed.is_exact || assumed.polynomial != *g || assumed.least > least
        });
        let polynomial = g.clone();
        assumptions.push(Assumption {
            polynomial,
            least,
            is_exact,
        });
    }

    fn by_assumption(&self, g: &Laurent) -> Step<Vec<Self>> {
        let known = self.known_power(g)?;
        let (mut exact, mut higher) = (self.clone(), self.clone());
        exact.assume(g, known, true);
        higher.assume(g, known + 1, false);
        Ok(vec![exact, higher])
    }

    fn by_character(&self, g: &Laurent) -> Step<Vec<Self>> {
        self.require_polynomial(g)?;
        let part = |is_square: bool| {
            let mut cell = self.clone();
            Arc::make_mut(&mut cell.characters).push((g.clone(), is_square));
            cell
        };
        Ok(vec![part(true), part(false)])
    }

    fn in_range(&self, prime_range: PrimeRange) -> Self {
        Self {
            prime_range,
            ..self.clone()
        }
    }

    fn by_prime_class(&self, modulus: u64) -> Step<Vec<Self>> {
        require(self.prime().is_none() && modulus > 0)?;
        let range = self.prime_range;
        if modulus > MOST_PARTS || range.modulus.lcm(&modulus) > MOST_PARTS {
            return Err(Stop::stuck("there are too many classes of primes"));
        }
        let modulus = range.modulus.lcm(&modulus);
        self.primes().require_unit(modulus)?;
        let residues = (range.residue..modulus).step_by(range.modulus as usize);
        let units = residues.filter(|residue| residue.gcd(&modulus) == 1);
        Ok(units
            .map(|residue| {
                self.in_range(PrimeRange {
                    residue,
                    modulus,
                    ..range
                })
            })
            .collect())
    }

    fn by_prime_bound(&self, bound: u64) -> Step<Vec<Self>> {
        let range = self.prime_range;
        require(
            self.prime().is_none()
                && range.least < bound
                && range.below.is_none_or(|below| bound < below),
        )?;
        let lower = PrimeRange {
            below: Some(bound),
            ..range
        };
        let upper = PrimeRange {
            least: bound,
            ..range
        };
        Ok(vec![self.in_range(lower), self.in_range(upper)])
    }

    /// Whether the cell is seen to have no member.
    fn is_empty(&self) -> Step<bool> {
        for atom in self.atoms() {
            if atom.is_zero() || self.reduce(&atom.content().1)?.is_zero() {
                return Ok(true);
            }
        }
        Ok(self.misses_its_equation()?
            || self.breaks_an_assumption()?
            || self.breaks_a_character()
            || self.has_no_allowed_point())
    }

    /// A polynomial whose leading form is a unit is not 0.
    fn misses_its_equation(&self) -> Step<bool> {
        let Some(relation) = self.relation() else {
            return Ok(false);
        };
        let mut bare = self.clone();
        Arc::make_mut(&mut bare.chart).relation = None;
        bare.is_unit_form(&self.leading(relation.zero()).form)
    }

    fn breaks_an_assumption(&self) -> Step<bool> {
        for (place, assumed) in self.assumptions().iter().enumerate() {
            let mut others = self.clone();
            Arc::make_mut(&mut others.assumptions).remove(place);
            let valuation = others.valuation(&(&assumed.polynomial).into())?;
            let is_lower = valuation.at_least(&assumed.least.into()) == Ok(false);
            let is_higher = valuation.at_least(&(assumed.least + 1).into()) == Ok(true);
            if is_lower || assumed.is_exact && is_higher {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// At a known prime, a polynomial that has become a constant unit has its symbol. Modulo 2 it is a square.
    fn breaks_a_character(&self) -> bool {
        let Some(p) = self.prime() else {
            return false;
        };
        self.characters().iter().any(|(g, is_square)| {
            let leading = self.leading(g);
            let constant = leading.form.as_constant().filter(|_| leading.least == 0);
            constant.is_some_and(|c| {
                (kronecker(&(c.numer() * c.denom()), p.value()) == 1 || *p.value() == 2u8.into())
                    != *is_square
            })
        })
    }
}
