//! The polygon of one φ on one cell, and whether its residual polynomials are separable.

use super::case::Setting;
use super::expansion::Expansion;
use super::polynomials::{coefficients, discriminant, is_separable, norm, passes, reaches};
use crate::cell::{Affine, Bound, Cell, Count, Factored, Step, Stop, all};
use crate::scope::Scope;
use itertools::Itertools;
use num_integer::Integer;

const MISDRAWN: Stop = Stop::Wrong("the polygon has other vertices");

/// The valuation w on polynomials that gives x the value h/e, in lowest terms. All its values are kept
/// times e, so that they are integers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Weight {
    pub h: i64,
    pub e: i64,
}

impl Weight {
    /// That of the polygons of first order.
    pub const GAUSS: Self = Self { h: 0, e: 1 };

    /// The slope of the line from (0, 0) to a point.
    pub fn of_side(length: usize, height: i64) -> Self {
        let common = height.gcd(&(length as i64));
        Self {
            h: height / common,
            e: length as i64 / common,
        }
    }

    /// e·w of the term c·x^j.
    fn of_term(self, cell: &Cell, j: usize, c: &Factored) -> Step<Count> {
        cell.valuation(c)?
            .scaled(self.e, 1)?
            .plus(&(self.h * j as i64).into())
    }

    fn of(self, cell: &Cell, coefficients: &[Factored]) -> Step<Count> {
        let mut least = Count::from(Bound::Infinity);
        for (j, c) in coefficients.iter().enumerate() {
            least = least.min(&self.of_term(cell, j, c)?)?;
        }
        Ok(least)
    }

    /// Whether e·w of a polynomial is at least a bound.
    pub(super) fn reaches(
        self,
        cell: &Cell,
        coefficients: &[Factored],
        bound: &Affine,
    ) -> Step<bool> {
        let terms = coefficients.iter().enumerate();
        all(terms.map(|(j, c)| reaches(&self.of_term(cell, j, c)?, bound)))
    }
}

/// The points of a φ-expansion on a cell. Point i has the height e·(w(a_i) - i·w(φ)).
pub struct Points<'a> {
    pub(super) cell: &'a Cell<'a>,
    pub(super) scope: Scope<'a>,
    pub(super) expansion: &'a Expansion,
    pub(super) weight: Weight,
    pub(super) phi: Factored,
    digits: Vec<Factored>,
}

/// A polygon that is the same for all the members of a cell.
#[derive(Clone, Debug)]
pub struct Outline {
    /// The vertices, from the last one of height 0.
    pub abscissae: Vec<usize>,
    /// The heights of the points, from the first of those vertices on.
    pub(super) values: Vec<Count>,
    /// The height of the polygon at each abscissa but the last.
    pub heights: Vec<Affine>,
    pub sides: Vec<Edge>,
}

/// A side of positive slope.
#[derive(Clone, Debug)]
pub struct Edge {
    pub left: usize,
    pub right: usize,
    /// A last side of length 1 needs no exact slope, and has none here.
    pub slope: Option<Affine>,
    /// The denominator of the slope.
    pub e: usize,
}

impl Edge {
    /// The degree of its residual polynomial.
    pub fn degree(&self) -> usize {
        (self.right - self.left) / self.e
    }

    /// The abscissae of its lattice points.
    pub fn lattice(&self) -> Vec<usize> {
        (self.left..=self.right).step_by(self.e).collect()
    }
}

/// The value of a count that a few more digits make exact.
fn settled(count: &Count) -> Step<Affine> {
    if let Bound::Finite(low) = count.low() {
        passes(count, &low)?;
    }
    count.finite()
}

impl<'a> Points<'a> {
    /// In the first order, φ must be p-integral and separable modulo p. In the second, its polygon must be
    /// one side of slope h/e with a separable residual polynomial, and its degree must divide that of f.
    pub fn new(
        cell: &'a Cell<'a>,
        setting: &Setting,
        expansion: &'a Expansion,
        weight: Weight,
    ) -> Step<Self> {
        let scope = setting.scope(cell, expansion.letter.as_slice());
        let phi = scope.function(&expansion.phi)?;
        let own = coefficients(&phi)?;
        let of_phi = Affine::integer(weight.h * expansion.degree as i64);
        if !weight.reaches(cell, &own, &of_phi)? {
            return Err(Stop::Wrong("φ has a coefficient of too low a valuation"));
        }
        let digits = expansion
            .digits
            .iter()
            .map(|digit| scope.function(digit.value()));
        let digits = digits.try_collect()?;
        let points = Self {
            cell,
            scope,
            expansion,
            weight,
            phi,
            digits,
        };
        let is_key = match weight {
            Weight::GAUSS => is_separable(cell, &own)?,
            _ => points.is_key_of_second_order(&own, &of_phi)?,
        };
        if !is_key {
            return Err(Stop::Wrong("φ is not separable modulo p"));
        }
        Ok(points)
    }

    /// Lemma. Let Σ c_j·Y^j have degree d and a polygon of one side. Its discriminant has at least the
    /// valuation (d - 1)(v(c₀) + v(c_d)), with equality just if the residual polynomial is separable.
    fn is_key_of_second_order(&self, phi: &[Factored], of_phi: &Affine) -> Step<bool> {
        let (cell, Weight { h, e }) = (self.cell, self.weight);
        if h <= 0
            || e <= 0
            || h.gcd(&e) != 1
            || !cell.space().degree().is_multiple_of(self.expansion.degree)
            || passes(&self.weight.of_term(cell, 0, &phi[0])?, of_phi)?
        {
            return Ok(false);
        }
        let residual = phi.iter().step_by(e as usize).cloned().collect_vec();
        let degree = residual.len() as i64 - 1;
        if degree == 1 {
            return Ok(true);
        }
        let value = cell.valuation(&discriminant(cell, &residual)?)?;
        Ok(!passes(&value, &of_phi.scaled(degree - 1, e)?)?)
    }

    /// e·w(φ^i), by which point i has been lowered.
    pub(super) fn tilt(&self, i: usize) -> Affine {
        Affine::integer(self.weight.h * (self.expansion.degree * i) as i64)
    }

    /// The height of point i.
    pub fn value(&self, i: usize) -> Step<Count> {
        let value = self.weight.of(self.cell, &coefficients(&self.digits[i])?)?;
        value.minus(&self.tilt(i).into())
    }

    /// Whether point i is at least so high.
    pub fn reaches(&self, i: usize, height: &Affine) -> Step<bool> {
        let bound = height.plus(&self.tilt(i))?;
        self.weight
            .reaches(self.cell, &coefficients(&self.digits[i])?, &bound)
    }

    /// Whether point i lies above a height that is an integer.
    pub fn is_above(&self, i: usize, height: &Affine) -> Step<bool> {
        self.reaches(i, &height.plus(&Affine::integer(1))?)
    }

    /// Whether φ is prime to another polynomial modulo p.
    pub fn is_prime_to(&self, other: &Self) -> Step<bool> {
        self.is_least_at_each_root(&other.phi, &Affine::integer(0))
    }

    /// For a `g` that has e·w(g) ≥ `bound`: whether e·v(g(α)) is no more than that at each root α of φ.
    fn is_least_at_each_root(&self, g: &Factored, bound: &Affine) -> Step<bool> {
        let value = self.cell.valuation(&norm(self.cell, &self.phi, g)?)?;
        let least = bound.scaled(self.expansion.degree as i64, 1)?;
        Ok(!passes(&value.scaled(self.weight.e, 1)?, &least)?)
    }

    fn require_vertex(&self, i: usize) -> Step<Affine> {
        let height = settled(&self.value(i)?)?;
        let is_constant = self.expansion.digits[i].coefficients.len() <= 1;
        if !is_constant
            && !self.is_least_at_each_root(&self.digits[i], &height.plus(&self.tilt(i))?)?
        {
            return Err(Stop::Wrong("the factors of φ have different polygons"));
        }
        Ok(height)
    }

    /// Proves that the part of the polygon with positive slopes has its vertices at these abscissae.
    ///
    /// Lemma. A polygon is fixed once its slopes are seen to grow, its vertices have exact heights, and the
    /// other points lie on or above it. A last side of length 1 need only be steeper than the one before.
    pub fn outline(&self, abscissae: &[usize]) -> Step<Outline> {
        let last = self.expansion.length();
        let is_rising = abscissae.len() > 1 && abscissae.is_sorted_by(|i, j| i < j);
        if !is_rising || abscissae.last() != Some(&last) {
            return Err(MISDRAWN);
        }
        let start = abscissae[0];
        let level = Affine::integer(0);
        if start > 0 && self.weight != Weight::GAUSS || self.require_vertex(start)? != level {
            return Err(MISDRAWN);
        }
        let mut heights = vec![level; start + 1];
        let mut sides = Vec::new();
        let mut earlier = level;
        for (&left, &right) in abscissae.iter().tuple_windows() {
            let (foot, length) = (heights[left], (right - left) as i64);
            if !passes(
                &self.value(right)?,
                &foot.plus(&earlier.scaled(length, 1)?)?,
            )? {
                return Err(MISDRAWN);
            }
            if left + 1 == last {
                sides.push(Edge {
                    left,
                    right,
                    slope: None,
                    e: 1,
                });
                break;
            }
            let slope = self
                .require_vertex(right)?
                .plus(&foot.scaled(-1, 1)?)?
                .scaled(1, length)?;
            slope.start_modulo(1)?;
            for i in left + 1..=right {
                heights.push(foot.plus(&slope.scaled((i - left) as i64, 1)?)?);
                if i < right && !self.reaches(i, &heights[i])? {
                    return Err(MISDRAWN);
                }
            }
            sides.push(Edge {
                left,
                right,
                slope: Some(slope),
                e: slope.denominator as usize,
            });
            earlier = slope;
        }
        let values = (start..=last).map(|i| self.value(i)).try_collect()?;
        Ok(Outline {
            abscissae: abscissae.to_vec(),
            values,
            heights,
            sides,
        })
    }

    /// Whether the residual polynomial of a side is separable, at each root of φ.
    ///
    /// Lemma. A binomial is separable just if p does not divide its degree. For the others, the lemma at
    /// `is_key_of_second_order` holds over Q_p(α), for each root α of φ.
    pub fn is_regular(&self, outline: &Outline, side: &Edge) -> Step<bool> {
        let degree = side.degree();
        if degree == 1 {
            return Ok(true);
        }
        let lattice = side.lattice();
        let is_above = |i: usize| self.is_above(i, &outline.heights[i]);
        if lattice[1..degree].iter().all(|&i| is_above(i) == Ok(true)) {
            return Ok(self.cell.primes().require_unit(degree).is_ok());
        }
        if self.has_binary_residues() {
            let bits = lattice
                .iter()
                .map(|&i| Ok(Factored::integer((!is_above(i)?).into())));
            return is_separable(self.cell, &bits.collect::<Step<Vec<_>>>()?);
        }
        let coefficient = |&i: &usize| match is_above(i) {
            Ok(true) => Factored::integer(0),
            _ => self.digits[i].clone(),
        };
        let residual = lattice.iter().rev().map(coefficient).collect_vec();
        let end = |i: usize| outline.heights[i].plus(&self.tilt(i));
        let least = end(side.left)?
            .plus(&end(side.right)?)?
            .scaled(degree as i64 - 1, 1)?;
        self.is_least_at_each_root(&discriminant(self.cell, &residual)?, &least)
    }

    /// Whether the residual polynomials lie over the field of two elements.
    pub(super) fn has_binary_residues(&self) -> bool {
        let is_two = self.cell.prime().is_some_and(|p| *p.value() == 2u8.into());
        is_two && self.expansion.degree as i64 == self.weight.e
    }
}

impl Outline {
    /// The floor of the height at an abscissa that is not the last.
    pub(super) fn floor(&self, i: usize) -> Step<Affine> {
        let height = self.heights[i];
        height.start_modulo(1)?;
        let excess = height.constant.rem_euclid(height.denominator);
        height.plus(&Affine::integer(-excess).scaled(1, height.denominator)?)
    }

    /// The number of points with positive integer coordinates on or below it, left of its last vertex.
    pub(super) fn lattice_points(&self) -> Step<Affine> {
        let last = self.abscissae[self.abscissae.len() - 1];
        (1..last).try_fold(Affine::integer(0), |sum, i| sum.plus(&self.floor(i)?))
    }

    /// The height of a point that is not left of the first vertex.
    pub(super) fn value(&self, i: usize) -> &Count {
        &self.values[i - self.abscissae[0]]
    }
}
