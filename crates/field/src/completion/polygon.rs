//! The ramification polygon of an Eisenstein polynomial, after Greve and Pauli.

use super::wildness;
use montes_algebra::{BigInt, BigRational, Budget, Error, Prime, Result, ZPoly};
use montes_newton::tree::Point;

/// The lower hull of the points (i, v(ρ_i)) for 1 ≤ i ≤ e, where E(πx + π)/π^e = Σ ρ_i·x^i and v(π) = 1.
///
/// A side of slope -λ and length l stands for l conjugates π' with v(π' - π) = 1 + λ.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RamificationPolygon {
    /// All the points, which depend on E.
    pub points: Vec<Point>,
    /// The vertices from left to right, which depend only on the field.
    pub vertices: Vec<Point>,
}

/// A side, by its ends.
struct Side {
    left: Point,
    right: Point,
}

impl Side {
    fn length(&self) -> i64 {
        (self.right.0 - self.left.0) as i64
    }

    fn drop(&self) -> i64 {
        self.left.1 - self.right.1
    }
}

impl RamificationPolygon {
    pub(super) fn unramified() -> Self {
        Self {
            points: vec![(1, 0)],
            vertices: vec![(1, 0)],
        }
    }

    /// Fails unless E = Σ a_j·x^j is Eisenstein. The terms of ρ_i = Σ C(j, i)·a_j·π^(j-e) have different
    /// values modulo e, so the least of them is that of the sum.
    pub(super) fn new(eisenstein: &[ZPoly], p: &Prime, budget: &Budget) -> Result<Self> {
        let e = eisenstein.len() - 1;
        let values: Vec<Option<u64>> = eisenstein
            .iter()
            .map(|a| p.valuation(&a.content().into()))
            .collect();
        if values[0] != Some(1) || values[..e].contains(&Some(0)) {
            return Err(Error::check(
                "the polynomial of a uniformiser is not Eisenstein",
            ));
        }
        let mut v_factorial = vec![0];
        for j in 1..=e {
            v_factorial.push(v_factorial[j - 1] + wildness(p, j));
        }
        let mut points: Vec<Point> = (1..=e).map(|i| (i, i64::MAX)).collect();
        for (j, value) in values.iter().enumerate() {
            let Some(value) = value else { continue };
            budget.check()?;
            for (i, height) in &mut points[..j] {
                let v_binomial = v_factorial[j] - v_factorial[*i] - v_factorial[j - *i];
                let term = e as i64 * (v_binomial + value) as i64 - (e - j) as i64;
                *height = term.min(*height);
            }
        }
        Ok(Self {
            vertices: lower_hull(&points),
            points,
        })
    }

    fn sides(&self) -> impl DoubleEndedIterator<Item = Side> {
        self.vertices.windows(2).map(|ends| Side {
            left: ends[0],
            right: ends[1],
        })
    }

    fn first_height(&self) -> u64 {
        self.vertices[0].1 as u64
    }

    /// Whether p divides e. Otherwise the polygon is flat.
    pub fn is_wild(&self) -> bool {
        self.first_height() > 0
    }

    /// The exponent of the different, since ρ_1 = E'(π)/π^(e-1).
    pub(super) fn v_different(&self) -> u64 {
        self.first_height() + self.points.len() as u64 - 1
    }

    /// The height at which the line of the first side meets i = 0, rounded down.
    pub(super) fn reach(&self) -> u64 {
        let steepest = self
            .sides()
            .next()
            .map_or(0, |side| side.drop() / side.length());
        self.first_height() + steepest as u64
    }

    /// The visible Artin slopes, rising. A side of slope -λ < 0 from p^a to (p^b, R) gives 1 + (R + λ·p^b)/e,
    /// which counts b - a times.
    pub fn slopes(&self, p: &Prime) -> Vec<BigRational> {
        let e = BigInt::from(self.points.len());
        let mut slopes = Vec::new();
        for side in self.sides().rev().filter(|side| side.drop() > 0) {
            let (end, height) = side.right;
            let lambda = BigRational::new(side.drop().into(), side.length().into());
            let slope = (lambda * BigInt::from(end) + BigInt::from(height) + &e) / &e;
            let count = wildness(p, end / side.left.0);
            slopes.extend(std::iter::repeat_n(slope, count as usize));
        }
        slopes
    }

    /// For k = 0, 1, …, the number of conjugates with v(π' - π) > k, until that is 1. There are none if a slope
    /// is no integer, as a conjugate then lies outside the field.
    pub(super) fn group_orders(&self) -> Option<Vec<usize>> {
        let mut orders = Vec::new();
        for side in self.sides().rev() {
            if side.drop() % side.length() != 0 {
                return None;
            }
            let last_group = (side.drop() / side.length()) as usize;
            orders.resize(last_group + 1, side.right.0);
        }
        orders.push(1);
        Some(orders)
    }
}

fn lower_hull(points: &[Point]) -> Vec<Point> {
    let mut hull: Vec<Point> = Vec::new();
    for &point in points {
        while let [.., before, last] = hull[..] {
            let earlier = Side {
                left: before,
                right: last,
            };
            let later = Side {
                left: last,
                right: point,
            };
            if earlier.drop() * later.length() > later.drop() * earlier.length() {
                break;
            }
            hull.pop();
        }
        hull.push(point);
    }
    hull
}
