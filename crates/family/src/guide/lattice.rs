//! The p-basis of one member, as numeric coordinates in a frame.

use super::frame::Frame;
use super::members::Point;
use crate::small::balanced;
use montes_algebra::laurent::Laurent;
use montes_algebra::{BigInt, BigRational, Budget, Prime, Result, ZPoly};
use montes_condition::evaluate::exponent_in;
use montes_integer::ring::{Rationals, Ring, fraction};
use montes_newton::Decomposition;
use montes_table::{ROOT, Space, Splitting};
use num_integer::Integer;
use num_traits::{One, Zero};
use std::sync::Arc;

/// What the rows of one formula share.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Shape {
    pub v_field_disc: u64,
    /// Element i is p^-`exponents[i]` times element i of the frame, plus lower ones.
    pub exponents: Vec<i64>,
    /// The r of each of the frame's growths.
    pub remainders: Vec<i64>,
    pub frame: Arc<Frame>,
}

/// A Hermite form over Z_(p), in which equal lattices are equal.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Lattice {
    pub shape: Shape,
    /// The multiples of the lower elements of the frame, in the numerator of each element.
    pub rows: Vec<Vec<BigRational>>,
}

/// A member, whose parameters may be p-integral fractions, with the engine's answer.
#[derive(Clone, Debug)]
pub struct Sample {
    pub p: Prime,
    pub point: Point,
    /// The coefficients of each element.
    basis: Vec<Vec<BigRational>>,
    v_field_disc: u64,
}

fn subtract(row: &mut [BigRational], multiple: &BigRational, other: &[BigRational]) {
    for (entry, c) in row
        .iter_mut()
        .zip(other)
        .filter(|(_, c)| !c.is_zero() && !multiple.is_zero())
    {
        *entry = Rationals.sub(entry, &Rationals.mul(multiple, c));
    }
}

/// An integer multiple of the member at a point.
fn polynomial_at(space: &Space, point: &Point) -> ZPoly {
    let coefficients = space.f().coefficients(ROOT);
    let values: Vec<_> = coefficients
        .iter()
        .map(|c| c.evaluate(point).unwrap_or_default())
        .collect();
    let common = values
        .iter()
        .fold(BigInt::one(), |common, c| common.lcm(c.denom()));
    values.iter().map(|c| (c * &common).to_integer()).collect()
}

impl Sample {
    pub fn new(space: &Space, p: &Prime, point: Point, budget: &Budget) -> Result<Self> {
        let tree = Decomposition::new(&polynomial_at(space, &point), p, budget)?;
        let valuation = |value: &BigRational| exponent_in(value, p).unwrap_or(0);
        let mut v_disc = valuation(space.constant());
        for (atom, k) in space.atoms() {
            v_disc += valuation(&atom.evaluate(&point).unwrap_or_default()) * i64::from(*k);
        }
        let mut basis = Vec::new();
        for element in tree.basis(budget)?.elements() {
            let over = |c: &BigInt| fraction(c.clone(), element.denominator().clone());
            basis.push(
                element
                    .numerator()
                    .coefficients()
                    .iter()
                    .map(over)
                    .collect(),
            );
        }
        let v_field_disc = (v_disc as u64).saturating_sub(2 * tree.v_index());
        Ok(Self {
            p: p.clone(),
            point,
            basis,
            v_field_disc,
        })
    }

    pub fn splitting(&self, space: &Space, budget: &Budget) -> Result<Splitting> {
        Decomposition::new(&polynomial_at(space, &self.point), &self.p, budget)?.splitting(budget)
    }

    fn p_to(&self, k: i64) -> BigRational {
        BigRational::from(self.p.power(1)).pow(k as i32)
    }

    /// The most that p's exponent can be below a monic polynomial of this degree.
    pub fn best_depth(&self, degree: usize) -> i64 {
        -exponent_in(&self.basis[degree][degree], &self.p).unwrap_or(0)
    }

    /// The largest k for which g(θ)/p^k is integral, for the coefficients of a monic g.
    pub fn depth(&self, mut g: Vec<BigRational>) -> i64 {
        let mut least = i64::MAX;
        for element in self.basis[..g.len()].iter().rev() {
            let top = element.len() - 1;
            let coordinate = &g[top] / &element[top];
            least = least.min(exponent_in(&coordinate, &self.p).unwrap_or(i64::MAX));
            subtract(&mut g, &coordinate, element);
        }
        least
    }

    /// The member's lattice in a frame, and the κ of each growth.
    pub fn lattice(&self, frame: &Arc<Frame>) -> Option<(Lattice, Vec<i64>)> {
        let mut kappas = Vec::new();
        let mut remainders = Vec::new();
        for growth in &frame.growths {
            let v = exponent_in(&growth.gauge.evaluate(&self.point)?, &self.p)?;
            kappas.push(v / growth.modulus);
            remainders.push(v % growth.modulus);
        }
        let mut coordinates = self.basis.clone();
        for (k, numerator) in frame.numerators.iter().enumerate().rev() {
            let g = frame.letters.evaluate(numerator, &self.point)?;
            let scale = self.p_to(frame.exponent(k, &kappas));
            for row in &mut coordinates[k..] {
                let top = row[k].clone();
                subtract(row, &top, &g[..k]);
                row[k] = Rationals.mul(&top, &scale);
            }
        }
        let (exponents, rows) = self.hermite(coordinates)?;
        let shape = Shape {
            v_field_disc: self.v_field_disc,
            exponents,
            remainders,
            frame: frame.clone(),
        };
        Some((Lattice { shape, rows }, kappas))
    }

    /// The exponents and the rows of a triangular basis.
    fn hermite(
        &self,
        coordinates: Vec<Vec<BigRational>>,
    ) -> Option<(Vec<i64>, Vec<Vec<BigRational>>)> {
        let mut exponents: Vec<i64> = Vec::new();
        let mut rows: Vec<Vec<BigRational>> = Vec::new();
        for mut row in coordinates {
            let lead = row.pop()?;
            row.iter_mut()
                .filter(|c| !c.is_zero())
                .for_each(|c| *c /= &lead);
            let exponent = -exponent_in(&lead, &self.p)?;
            for k in (0..row.len()).rev() {
                let Some(v) = exponent_in(&row[k], &self.p) else {
                    continue;
                };
                // Entry k matters modulo p^digits.
                let digits = exponent - exponents[k];
                let mut kept = BigRational::zero();
                if v < digits {
                    let unit = balanced(
                        &(&row[k] * self.p_to(-v)),
                        &self.p.power((digits - v) as u64),
                    )?;
                    kept = self.p_to(v) * unit;
                }
                let excess = &row[k] - &kept;
                row[k] = kept;
                subtract(&mut row, &excess, &rows[k]);
            }
            exponents.push(exponent);
            rows.push(row);
        }
        Some((exponents, rows))
    }
}

impl Lattice {
    /// How many numbers there are to print.
    pub fn cost(&self) -> usize {
        self.rows.iter().flatten().filter(|c| !c.is_zero()).count()
    }

    pub fn entries(&self) -> Vec<Vec<Laurent>> {
        self.rows
            .iter()
            .map(|row| row.iter().cloned().map(Laurent::from).collect())
            .collect()
    }
}
