//! Newton polygons on a cell, of polynomials whose coefficients are functions of the parameters.
//!
//! Polygons fall here: the abscissa is the power of the variable.

use crate::cell::{Affine, Cell, Count, Factored, Step};
use crate::row::Part;
use crate::scope::Scope;
use crate::space::ROOT;
use montes_algebra::laurent::{Laurent, Laurents};
use montes_algebra::poly::{self, Poly};
use montes_condition::Term;
use num_integer::Integer;
use std::cell::RefCell;

/// The first `count` coefficients of `f` in powers of the monic φ.
pub fn expansion(f: &Laurent, phi: &Laurent, count: usize) -> Vec<Laurent> {
    let mut rest = Poly::from(f.coefficients(ROOT));
    let phi = phi.coefficients(ROOT);
    let mut digits = Vec::new();
    for _ in 0..count {
        let (quotient, remainder) = poly::div_rem(&Laurents, &rest, &phi);
        digits.push(Laurent::from_coefficients(ROOT, &remainder));
        rest = quotient;
    }
    digits
}

/// The quotient of `f` by a monic polynomial in the root.
pub fn quotient(f: &Laurent, divisor: &Laurent) -> Laurent {
    let (quotient, _) = poly::div_rem(
        &Laurents,
        &f.coefficients(ROOT),
        &divisor.coefficients(ROOT),
    );
    Laurent::from_coefficients(ROOT, &quotient)
}

/// The coefficients of a residual polynomial, as formulas whose values are p-integral. The first and the
/// last are units.
pub type Residual = Vec<Term>;

pub struct Side {
    pub left: usize,
    pub right: usize,
    /// The height of the right end, and the rise for each step to the left.
    foot: Affine,
    slope: Affine,
    /// The denominator of the slope.
    pub e: usize,
    pub residual: Residual,
}

impl Side {
    /// The height of the side's line at an abscissa that is not to its right.
    pub fn height(&self, j: usize) -> Step<Affine> {
        self.foot
            .plus(&self.slope.scaled((self.right - j) as i64, 1)?)
    }
}

/// Draws polygons on one cell. In the polynomials, the slot `DIVISOR` stands for `divisor`.
pub struct Polygons<'a> {
    pub cell: &'a Cell<'a>,
    divisor: Laurent,
    /// The units whose Legendre symbols have been asked for.
    pub symbols: RefCell<Vec<Term>>,
}

impl<'a> Polygons<'a> {
    pub fn new(cell: &'a Cell<'a>, divisor: Laurent) -> Self {
        Self {
            cell,
            divisor,
            symbols: RefCell::default(),
        }
    }

    /// For polynomials with no divisor.
    pub fn plain(cell: &'a Cell<'a>) -> Self {
        Self::new(cell, Laurent::integer(1))
    }

    pub fn fraction(&self, g: &Laurent) -> Step<Factored> {
        self.cell.space().fraction(g, &self.divisor)
    }

    pub fn valuation(&self, g: &Laurent) -> Step<Count> {
        self.cell
            .valuation(&self.cell.image_of_fraction(&self.fraction(g)?)?)
    }

    pub fn term(&self, g: &Laurent) -> Step<Term> {
        Ok(self.cell.space().factored_term(&self.fraction(g)?))
    }

    /// The sides from the right, as far as the first coefficient that is not 0. They are the same for
    /// every member: the vertices have exact valuations, and the other points lie on or above.
    pub fn sides(&self, coefficients: &[Laurent]) -> Step<Vec<Side>> {
        let values = coefficients
            .iter()
            .map(|c| self.valuation(c))
            .collect::<Step<Vec<_>>>()?;
        let mut sides = Vec::new();
        let mut right = coefficients.len() - 1;
        loop {
            let mut points = (0..right).filter(|&j| !values[j].is_infinite());
            let Some(mut left) = points.next() else {
                return Ok(sides);
            };
            let foot = values[right].finite()?;
            let slope_to = |j: usize| values[j].minus(&foot.into())?.scaled(1, (right - j) as i64);
            let mut slope = slope_to(left)?.finite()?;
            for j in points {
                if !slope_to(j)?.at_least(&slope.into())? {
                    left = j;
                    slope = slope_to(j)?.finite()?;
                }
            }
            slope.start_modulo(1)?;
            let e = slope.denominator as usize;
            let mut side = Side {
                left,
                right,
                foot,
                slope,
                e,
                residual: Vec::new(),
            };
            for j in (left..=right).step_by(e) {
                let entry = self.residual_coefficient(&side, coefficients, j, &values[j])?;
                side.residual.push(entry);
            }
            sides.push(side);
            right = left;
        }
    }

    /// Coefficient j over p to the height of the side, or 0 if its point is seen to lie above.
    fn residual_coefficient(
        &self,
        side: &Side,
        coefficients: &[Laurent],
        j: usize,
        value: &Count,
    ) -> Step<Term> {
        let height = Count::from(side.height(j)?);
        if height.at_least(value) == Ok(false) {
            return Ok(0.into());
        }
        let coefficient = self.term(&coefficients[j])?;
        Ok(match height.as_integer() {
            Some(0) => coefficient,
            _ if j == side.left || j == side.right => coefficient.unit(),
            Some(k) => coefficient / Term::Prime.pow(k),
            None => {
                let weighted = |end: usize, weight: usize| {
                    Step::Ok(Term::from(weight as i64) * self.term(&coefficients[end])?.valuation())
                };
                let sum =
                    weighted(side.left, side.right - j)? + weighted(side.right, j - side.left)?;
                coefficient / Term::Prime.pow(sum / (side.right - side.left) as i64)
            }
        })
    }

    /// The primes that a separable residual polynomial stands for.
    pub fn part(&self, e: usize, f: usize, residual: &[Term]) -> Part {
        let y = Term::name(&self.cell.space().family().residual_variable());
        let term = |(k, c): (usize, &Term)| match k {
            0 => c.clone(),
            _ => c.clone() * y.clone().pow(k as i64),
        };
        let terms = residual
            .iter()
            .enumerate()
            .rev()
            .filter(|(_, c)| !c.is_zero());
        let factors_of = (residual.len() > 2).then(|| Term::sum(terms.map(term)));
        Part { e, f, factors_of }
    }

    /// The splitting of p in the algebra of `g`, if `g` is regular.
    ///
    /// Theorem (Ore). If the residual polynomial of a side is separable modulo p, each of its irreducible
    /// factors gives one prime, with the side's e and the factor's degree as its f. A simple root 0 gives
    /// a prime of degree 1.
    pub fn regular(&self, g: &Laurent) -> Step<Option<Vec<Part>>> {
        let sides = self.sides(&g.coefficients(ROOT))?;
        let mut parts = match sides
            .last()
            .map_or(g.degree(ROOT) as usize, |side| side.left)
        {
            0 => Vec::new(),
            1 => vec![self.part(1, 1, &[])],
            _ => return Ok(None),
        };
        for side in &sides {
            let part = self.part(side.e, 1, &side.residual);
            if !is_separable(&part, self.cell)? {
                return Ok(None);
            }
            parts.push(part);
        }
        Ok(Some(parts))
    }

    /// v(index), if f is regular and its polygon has constant vertices. f must be monic up to a unit.
    ///
    /// Theorem (Ore). Then v(index) counts the points with positive integer coordinates on or below the polygon.
    pub fn index(&self) -> Step<Option<i64>> {
        let f = self.cell.space().f();
        if self.regular(f)?.is_none() {
            return Ok(None);
        }
        let mut count = 0;
        for side in self.sides(&f.coefficients(ROOT))? {
            for j in side.left.max(1)..side.right {
                let height = side.height(j)?;
                if !height.is_constant() {
                    return Ok(None);
                }
                count += Integer::div_floor(&height.constant, &height.denominator);
            }
        }
        Ok(Some(count))
    }
}

/// The coefficients of a part's polynomial. A single prime has y.
pub fn polynomial_of(part: &Part, cell: &Cell) -> Step<Vec<Factored>> {
    let Some(polynomial) = &part.factors_of else {
        return Ok(vec![Factored::integer(0), Factored::integer(1)]);
    };
    let scope = Scope::with_variable(cell, &cell.space().family().residual_variable());
    scope.function(polynomial)?.coefficients(ROOT)
}

/// The discriminant of the polynomial of a part.
pub fn discriminant_of(part: &Part, cell: &Cell) -> Step<Factored> {
    let coefficients = polynomial_of(part, cell)?;
    let mut common = Factored::integer(1);
    for c in &coefficients {
        common = common.times(&c.times(&common)?.denominator())?;
    }
    let cleared = coefficients
        .iter()
        .map(|c| c.times(&common)?.numerator())
        .collect::<Step<Vec<_>>>()?;
    let discriminant =
        Laurent::from_coefficients(ROOT, &cleared).discriminant(ROOT, cell.budget())?;
    Factored::from(&discriminant).times(&common.pow(4 - 2 * coefficients.len() as i64)?)
}

/// For a polynomial that is p-integral and has a unit as its leading coefficient.
fn is_separable(part: &Part, cell: &Cell) -> Step<bool> {
    Ok(!cell
        .valuation(&discriminant_of(part, cell)?)?
        .at_least(&1.into())?)
}
