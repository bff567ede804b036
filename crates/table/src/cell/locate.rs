//! For the tests: following one member down through splits, by the plain meaning of each.

use super::{Assumption, Cell, Split};
use crate::space::{COFACTOR, COORDINATES, POWERS, PRIME, VARIABLES};
use itertools::Itertools;
use montes_algebra::laurent::{Laurent, SLOTS};
use montes_algebra::{BigInt, BigRational, Prime};
use montes_condition::evaluate::{exponent_in, residue};
use montes_integer::kronecker;
use num_traits::{One, Zero};

/// A member at a prime, and a point that gives it.
#[derive(Clone, Debug)]
pub struct Located {
    pub p: Prime,
    pub parameters: Vec<BigInt>,
    point: [BigRational; SLOTS],
}

impl Located {
    /// In the whole cell.
    pub fn new(p: &Prime, parameters: Vec<BigInt>) -> Self {
        let mut point: [BigRational; SLOTS] = Default::default();
        point[PRIME] = p.power(1).into();
        point[POWERS].fill(BigRational::one());
        for (slot, value) in COORDINATES.zip(&parameters) {
            point[slot] = value.clone().into();
        }
        Self {
            p: p.clone(),
            parameters,
            point,
        }
    }

    fn value(&self, g: &Laurent) -> BigRational {
        g.evaluate(&self.point).unwrap()
    }

    fn v(&self, value: &BigRational) -> i64 {
        exponent_in(value, &self.p).unwrap_or(i64::MAX)
    }

    fn p_to(&self, k: i64) -> BigRational {
        BigRational::from(self.p.power(1)).pow(k as i32)
    }

    /// Whether the point has all that a cell asks, and the chart takes it to the member.
    pub fn is_in(&self, cell: &Cell) -> bool {
        let is_variable = |slot: usize| {
            let (value, ball) = (&self.point[slot], cell.ball(slot));
            let has_digits = self.v(&(value - &ball.residue)) >= ball.level.into();
            has_digits && (!cell.is_unit(slot) || self.v(value) == 0)
        };
        let is_power = |slot: usize| {
            self.v(&self.point[slot]) >= 0
                && self.p_to(self.v(&self.point[slot])) == self.point[slot]
        };
        let is_met = |assumed: &Assumption| {
            let v = self.v(&self.value(&assumed.polynomial));
            v == assumed.least || v > assumed.least && !assumed.is_exact
        };
        let has_character = |(g, is_square): &(Laurent, bool)| {
            let least = residue(&self.value(g), &self.p.power(1));
            least.is_some_and(|r| kronecker(&r, self.p.value()) == 1) == *is_square
        };
        let images = cell.parameters().iter().map(|g| self.value(g));
        images.eq(self.parameters.iter().cloned().map(BigRational::from))
            && cell.prime_range().has(&self.p)
            && VARIABLES.filter(|&slot| cell.uses(slot)).all(is_variable)
            && POWERS.clone().all(is_power)
            && cell
                .relation()
                .is_none_or(|relation| self.value(relation.zero()).is_zero())
            && cell.assumptions().iter().all(is_met)
            && cell.characters().iter().all(has_character)
    }

    fn with(&self, slot: usize, value: BigRational) -> Self {
        let mut moved = self.clone();
        moved.point[slot] = value;
        moved
    }

    /// The point with a slot divided by each power of p that leaves it integral, up to a bound.
    fn divided(&self, slot: usize, most: i64) -> Vec<Self> {
        let each = 0..=most.min(self.v(&self.point[slot]));
        each.map(|k| self.with(slot, &self.point[slot] / self.p_to(k)))
            .collect()
    }

    /// Points that may give the member in the parts of a split. It may list too many, as the parts choose.
    fn candidates(&self, cell: &Cell, split: &Split) -> Vec<Self> {
        let at = |slot: &usize| &self.point[*slot];
        match split {
            Split::Step(slot) | Split::Peel(slot) => self.divided(*slot, 1),
            Split::Tail(slot) => self.candidates(cell, &Split::Scale(vec![(*slot, 1)])),
            Split::Scale(weights) => {
                let power = POWERS.clone().find(|&slot| !cell.uses(slot)).unwrap();
                let deepest = weights
                    .iter()
                    .map(|(slot, _)| self.v(at(slot)))
                    .min()
                    .filter(|&v| v < i64::MAX);
                let mut found = Vec::new();
                for j in 0..=deepest.unwrap_or(0) {
                    let mut points = vec![self.with(power, self.p_to(j))];
                    for (slot, weight) in weights {
                        let rest = at(slot) / self.p_to(j * i64::from(*weight));
                        let divided = |point: &Self| {
                            point
                                .with(*slot, rest.clone())
                                .divided(*slot, (*weight).into())
                        };
                        points = points.iter().flat_map(divided).collect();
                    }
                    found.extend(points);
                }
                found
            }
            Split::Parity(slot, period) => {
                vec![self.with(*slot, self.p_to(self.v(at(slot)) / *period as i64))]
            }
            Split::Order(first, second) => {
                let ratio = at(first) / at(second);
                vec![
                    self.with(*second, ratio.recip() / self.p_to(1)),
                    self.with(*first, ratio),
                ]
            }
            Split::Unfold(slot) => {
                let ball = cell.ball(*slot);
                vec![self.with(*slot, (at(slot) - &ball.residue) / ball.modulus(&self.p))]
            }
            Split::Shift(slot, image) => {
                let [constant, slope] = [0, 1].map(|k| self.value(&image.coefficient(*slot, k)));
                vec![self.with(*slot, (at(slot) - constant) / slope)]
            }
            Split::Relate(g) => self.with(COFACTOR, self.value(g)).divided(COFACTOR, 200),
            _ => vec![self.clone()],
        }
    }

    /// The places of the parts in which the member lies, each with its point there.
    pub fn among(&self, cell: &Cell, split: &Split, parts: &[Cell]) -> Vec<(usize, Self)> {
        let candidates = self.candidates(cell, split);
        let point_in = |(place, part)| {
            Some((
                place,
                candidates.iter().find(|point| point.is_in(part))?.clone(),
            ))
        };
        parts.iter().enumerate().filter_map(point_in).collect_vec()
    }
}
