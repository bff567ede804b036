//! The subfield Q(θ) of a tower: whether a number lies in it, and a θ for several numbers.

use crate::notation::Term;
use crate::number::{Number, stretched};
use crate::tower::Tower;
use montes_algebra::{BigInt, Budget, Error, Result, ZPoly};
use montes_integer::ring::Ring;
use std::sync::OnceLock;

#[derive(Debug)]
pub struct Generator {
    pub term: Term,
    pub number: Number,
    /// The minimal polynomial m of the numerator γ of θ.
    minimal: ZPoly,
    /// Q\[x\]/m, and 1/m' in it.
    inverse: OnceLock<(Tower, Number)>,
}

impl Generator {
    pub fn new(tower: &Tower, term: Term, number: Number, budget: &Budget) -> Result<Self> {
        Ok(Self {
            minimal: tower.minimal(&number.coordinates, budget)?,
            term,
            number,
            inverse: OnceLock::new(),
        })
    }

    /// The primitive minimal polynomial of θ.
    pub fn polynomial(&self) -> ZPoly {
        stretched(&self.minimal, &self.number.denominator).primitive()
    }

    pub fn degree(&self) -> usize {
        self.minimal.degree()
    }

    fn level(&self, tower: &Tower) -> usize {
        tower.level_of(self.number.coordinates.coefficients())
    }

    /// The polynomial g with g(γ) = b·m'(γ), if b lies in Q(θ).
    fn interpolated(&self, tower: &Tower, b: &Number, budget: &Budget) -> Result<Option<Number>> {
        let level = self.level(tower);
        if tower.level_of(b.coordinates.coefficients()) > level {
            return Ok(None);
        }
        let gamma = &self.number.coordinates;
        let g = tower.interpolated(level, &b.coordinates, gamma, &self.minimal, budget)?;
        let index = BigInt::from(tower.degree_of(level) / self.degree());
        let derivative = tower.value(&self.minimal.derivative(), gamma, budget)?;
        let wanted = tower.product(&derivative, &b.coordinates).scaled(&index);
        let is_inside = tower.value(&g, gamma, budget)? == wanted;
        Ok(is_inside.then(|| Number::new(g, index * &b.denominator)))
    }

    fn contains(&self, tower: &Tower, b: &Number, budget: &Budget) -> Result<bool> {
        let level = self.level(tower);
        if self.degree() == tower.degree_of(level) {
            return Ok(tower.level_of(b.coordinates.coefficients()) <= level);
        }
        Ok(self.interpolated(tower, b, budget)?.is_some())
    }

    /// A number as a polynomial in θ, if it is one.
    pub fn in_powers(&self, tower: &Tower, b: &Number, budget: &Budget) -> Result<Option<Number>> {
        let level = tower.level_of(b.coordinates.coefficients());
        if level == 0 || level == 1 && self.number.coordinates == tower.generator(0) {
            return Ok(Some(b.stretched(&self.number.denominator)));
        }
        let Some(g) = self.interpolated(tower, b, budget)? else {
            return Ok(None);
        };
        let (simple, inverse) = match self.inverse.get() {
            Some(known) => known,
            None => {
                let simple = Tower::simple(&self.minimal, budget)?;
                let inverse = simple.inverse(&Number::whole(self.minimal.derivative()), budget)?;
                let inverse =
                    inverse.ok_or_else(|| Error::check("a minimal polynomial is not separable"))?;
                self.inverse.get_or_init(|| (simple, inverse))
            }
        };
        Ok(Some(
            simple.mul(&g, inverse).stretched(&self.number.denominator),
        ))
    }

    /// A generator of Q(θ, b): θ, b, or the first θ + k·b whose field holds b. Only finitely many k fail.
    pub fn joined(self, tower: &Tower, term: Term, b: Number, budget: &Budget) -> Result<Self> {
        if self.contains(tower, &b, budget)? {
            return Ok(self);
        }
        let other = Self::new(tower, term, b, budget)?;
        if other.degree() > self.degree() && other.contains(tower, &self.number, budget)? {
            return Ok(other);
        }
        let mut k = BigInt::from(1);
        loop {
            let term = Term::Sum(vec![self.term.clone(), other.term.clone().scaled(&k)]);
            let number = self.number.plus(&other.number.scaled(&k));
            let sum = Self::new(tower, term, number, budget)?;
            if sum.contains(tower, &other.number, budget)? {
                return Ok(sum);
            }
            budget.check()?;
            k += 1;
        }
    }

    /// A generator of the field of some numbers, of which there is at least one.
    pub fn of_all(tower: &Tower, numbers: Vec<(Term, Number)>, budget: &Budget) -> Result<Self> {
        let mut found: Option<Self> = None;
        for (term, number) in numbers {
            found = Some(match found {
                None => Self::new(tower, term, number, budget)?,
                Some(so_far) => so_far.joined(tower, term, number, budget)?,
            });
        }
        found.ok_or_else(|| Error::input("no number is given"))
    }
}
