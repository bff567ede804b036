//! First-order polygons and Ore's theorem, as in section 3 of Kaur and Khanduja's paper.
//!
//! Polygons here rise. For f = Σ a_j φ^j with j ≤ d, the points are (i, v_p(a_{d-i})), so the
//! polygon starts at the leading coefficient.
//!
//! ```
//! use montes_algebra::{Budget, Prime};
//! use montes_newton::ore::FirstOrder;
//!
//! let f = "(x + 5)^4 - 5".parse()?;
//! let ore = FirstOrder::new(&f, &Prime::new(2)?, &[], &Budget::unlimited())?;
//! let polygon = &ore.polygons()[0];
//! assert_eq!(polygon.phi.to_string(), "x");
//! assert_eq!(polygon.vertices, [(0, 0), (4, 2)]);
//! assert_eq!((ore.bound(), ore.is_regular(), ore.v_index()), (2, true, Some(2)));
//! # Ok::<(), montes_algebra::Error>(())
//! ```

use crate::Decomposition;
use crate::polygon::{Point, Segment, lattice_count, lower_hull};
use crate::tree::Residual;
use montes_algebra::poly::{self, Poly};
use montes_algebra::ring::{Modular, Rationals, Tower};
use montes_algebra::{BigInt, BigRational, Budget, Error, Prime, QPoly, Result, ZPoly, limits, with_modulus};
use num_traits::{One, Zero};

/// An edge of positive slope h/e, in lowest terms.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Edge {
    /// The lower left end.
    pub start: Point,
    /// The upper right end.
    pub end: Point,
    /// The numerator of the slope.
    pub h: i64,
    /// The denominator of the slope.
    pub e: usize,
    /// The polynomial T(Y) associated to the edge, over F_p\[x\]/φ.
    pub residual: Residual,
    /// Its irreducible factors and their exponents.
    pub factors: Vec<(Residual, usize)>,
}

/// The φ-Newton polygon of f.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PhiPolygon {
    /// A monic polynomial that is irreducible modulo p.
    pub phi: QPoly,
    /// The exponent of φ in f modulo p.
    pub multiplicity: usize,
    /// Whether this is the x-polygon of the reversed polynomial, for the roots of f that are not
    /// p-integral.
    pub at_infinity: bool,
    /// a_0, …, a_d.
    pub expansion: Vec<QPoly>,
    /// The points of the nonzero a_j, from the left.
    pub points: Vec<Point>,
    /// The vertices, from the left. If φ divides f they stop at abscissa d - 1, and a last edge
    /// of infinite slope is understood.
    pub vertices: Vec<Point>,
    /// The edges of positive slope.
    pub edges: Vec<Edge>,
    /// The φ-index: deg φ times the lattice points of positive height under the rising part of
    /// the polygon, away from the line at abscissa d.
    pub index: u64,
    p: Prime,
}

impl PhiPolygon {
    /// Draws the polygon of a primitive f with no repeated factor.
    ///
    /// Fails unless `phi` is monic, has p-integral coefficients, and is irreducible modulo p.
    pub fn new(f: &ZPoly, p: &Prime, phi: &QPoly, budget: &Budget) -> Result<Self> {
        f.require_positive_degree()?;
        with_modulus!(p.value(), field => {
            require_irreducible(&field, p, phi, budget)?;
            Self::draw(&field, &f.clone().primitive(), p, phi, budget)
        })
    }

    fn draw<P: Modular>(field: &P, f: &ZPoly, p: &Prime, phi: &QPoly, budget: &Budget) -> Result<Self> {
        let phi_bits =
            phi.coefficients().iter().map(|c| c.numer().bits() + c.denom().bits() - 1).max().unwrap_or(0);
        let growth = if phi.coefficients()[0].is_zero() { 0 } else { phi_bits * f.degree() as u64 };
        if f.degree() as u64 * growth / 8 > limits::TOTAL_DIGITS {
            return Err(Error::input(format!(
                "the expansion would be past the limit of {} digits",
                limits::TOTAL_DIGITS
            )));
        }
        let digits = poly::expansion(
            &Rationals,
            QPoly::from(f).coefficients(),
            phi.coefficients(),
            usize::MAX,
            budget,
        )?;
        let expansion: Vec<_> = digits.chunks(phi.degree()).map(|a| QPoly::new(a.to_vec())).collect();
        let heights: Vec<_> = expansion
            .iter()
            .map(|a| a.coefficients().iter().filter_map(|c| p.valuation(c.numer())).min())
            .collect();
        let falling: Vec<Point> =
            heights.iter().enumerate().filter_map(|(j, v)| Some((j, (*v)? as i64))).collect();
        if falling[0].0 > 1 {
            f.require_separable(budget)?;
        }
        let hull = lower_hull(falling.iter().copied());
        let principal = &hull[..=hull.iter().position(|vertex| vertex.1 == 0).expect("f is primitive")];
        let mirror = |&(j, v): &Point| (expansion.len() - 1 - j, v);

        let mut tower = Tower::new(field);
        tower.push(tower.top().embed(&reduce(field, phi, &BigInt::one())?));
        let residues = tower.top();
        let edge = |ends: &[Point]| {
            let side = Segment::new(ends[0], ends[1]);
            let coefficient =
                |(j, v): Point| Ok(residues.element(&reduce(field, &expansion[j], &p.power(v as u64))?));
            let residual = poly::monic(
                &residues,
                &side.lattice_points().map(coefficient).collect::<Result<Poly<_>>>()?,
            )?;
            let factors = poly::factor(&residues, &residual, budget)?
                .iter()
                .map(|(psi, k)| (residues.export(psi), *k))
                .collect();
            let (start, end) = (mirror(&side.end), mirror(&side.start));
            Ok(Edge { start, end, h: side.h, e: side.e, residual: residues.export(&residual), factors })
        };
        Ok(Self {
            phi: phi.clone(),
            multiplicity: principal[principal.len() - 1].0,
            at_infinity: false,
            points: falling.iter().rev().map(mirror).collect(),
            vertices: hull.iter().rev().map(mirror).collect(),
            edges: principal.windows(2).rev().map(edge).collect::<Result<_>>()?,
            index: lattice_count(principal) as u64 * phi.degree() as u64,
            expansion,
            p: p.clone(),
        })
    }

    /// Whether no associated polynomial has a repeated root.
    pub fn is_regular(&self) -> bool {
        self.edges.iter().flat_map(|edge| &edge.factors).all(|(_, exponent)| *exponent == 1)
    }

    /// The pairs (q_j, p^k) of Proposition 3.E, for j = 1, …, d: q_j is the quotient of f by φ^j,
    /// and k the floor of the polygon's height at d - j. For monic f, each q_j(θ)/p^k is p-integral.
    pub fn integral_elements(&self) -> Vec<(QPoly, BigInt)> {
        let d = self.expansion.len() - 1;
        let mut quotient = Poly::new();
        let element = |x: usize| {
            let shifted = poly::mul(&Rationals, &quotient, self.phi.coefficients());
            quotient = poly::add(&Rationals, &shifted, self.expansion[d - x].coefficients());
            let edge = self.edges.iter().find(|edge| edge.start.0 <= x && x <= edge.end.0);
            let height =
                edge.map_or(0, |edge| edge.start.1 + (x - edge.start.0) as i64 * edge.h / edge.e as i64);
            (QPoly::new(quotient.to_vec()), self.p.power(height as u64))
        };
        let mut elements: Vec<_> = (0..d).map(element).collect();
        elements.reverse();
        elements
    }
}

/// a/divisor in `ring`, where the divisor divides the numerators and the denominators are units.
fn reduce<R: Modular>(ring: &R, a: &QPoly, divisor: &BigInt) -> Result<Poly<R::El>> {
    let image = |c: &BigRational| {
        Ok(ring.mul(&ring.reduce(&(c.numer() / divisor)), &ring.inverse(&ring.reduce(c.denom()))?))
    };
    Ok(poly::trimmed(ring, a.coefficients().iter().map(image).collect::<Result<_>>()?))
}

/// φ modulo p.
fn require_irreducible<P: Modular>(field: &P, p: &Prime, phi: &QPoly, budget: &Budget) -> Result<ZPoly> {
    if phi.degree() == 0 || !phi.coefficients()[phi.degree()].is_one() {
        return Err(Error::input("phi must be monic, of degree at least 1"));
    }
    if phi.coefficients().iter().any(|c| p.valuation(c.denom()) != Some(0)) {
        return Err(Error::input(format!("phi must be {p}-integral, but {p} divides a denominator")));
    }
    let reduced = reduce(field, phi, &BigInt::one())?;
    match poly::factor(field, &reduced, budget)?[..] {
        [(_, 1)] => Ok(field.lift_poly(&reduced)),
        _ => Err(Error::input(format!("phi = {phi} is not irreducible modulo {p}"))),
    }
}

/// The polygons of all the repeated factors of f modulo p.
#[derive(Clone, Debug)]
pub struct FirstOrder {
    f: ZPoly,
    p: Prime,
    factors: Vec<(ZPoly, usize)>,
    polygons: Vec<PhiPolygon>,
}

impl FirstOrder {
    /// Each of `phis` replaces the lift of the factor that it reduces to. The other factors are
    /// lifted with coefficients in \[0, p).
    pub fn new(f: &ZPoly, p: &Prime, phis: &[QPoly], budget: &Budget) -> Result<Self> {
        f.require_separable(budget)?;
        with_modulus!(p.value(), field => Self::over(&field, f.clone().primitive(), p, phis, budget))
    }

    fn over<P: Modular>(field: &P, f: ZPoly, p: &Prime, phis: &[QPoly], budget: &Budget) -> Result<Self> {
        let chosen =
            phis.iter().map(|phi| require_irreducible(field, p, phi, budget)).collect::<Result<Vec<_>>>()?;
        let reduced = poly::monic(field, &field.reduce_poly(&f))?;
        let mut factors: Vec<_> = poly::factor(field, &reduced, budget)?
            .iter()
            .map(|(psi, k)| (field.lift_poly(psi), *k))
            .collect();
        factors.sort_by(|a, b| a.0.compare(&b.0));
        for (i, (psi, phi)) in chosen.iter().zip(phis).enumerate() {
            if factors.iter().all(|(factor, _)| factor != psi) {
                return Err(Error::input(format!("phi = {phi} does not divide the polynomial modulo {p}")));
            }
            if chosen[..i].contains(psi) {
                return Err(Error::input(format!("two choices of phi reduce to {psi} modulo {p}")));
            }
        }
        let mut polygons = Vec::new();
        for (psi, _) in factors.iter().filter(|(_, exponent)| *exponent > 1) {
            let phi =
                chosen.iter().position(|own| own == psi).map_or_else(|| psi.into(), |i| phis[i].clone());
            polygons.push(PhiPolygon::draw(field, &f, p, &phi, budget)?);
        }
        if reduced.len() < f.degree() {
            let polygon =
                PhiPolygon::draw(field, &f.reversed(), p, &(&ZPoly::monomial(1, 1)).into(), budget)?;
            polygons.push(PhiPolygon { at_infinity: true, ..polygon });
        }
        Ok(Self { f, p: p.clone(), factors, polygons })
    }

    /// The monic irreducible factors of f modulo p, with their exponents.
    pub fn factors(&self) -> &[(ZPoly, usize)] {
        &self.factors
    }

    /// One polygon for each repeated factor, then one at infinity if f loses two or more degrees
    /// modulo p.
    pub fn polygons(&self) -> &[PhiPolygon] {
        &self.polygons
    }

    /// The sum of the φ-indices, which is at most v_p(index) by Theorem 3.B.
    pub fn bound(&self) -> u64 {
        self.polygons.iter().map(|polygon| polygon.index).sum()
    }

    /// Whether f is p-regular with respect to these lifts.
    pub fn is_regular(&self) -> bool {
        self.polygons.iter().all(PhiPolygon::is_regular)
    }

    /// v_p(index), if Theorem 3.C gives it: when f is regular, it equals the bound.
    pub fn v_index(&self) -> Option<u64> {
        self.is_regular().then(|| self.bound())
    }

    /// Goes on to higher orders from these lifts. Its branches start with the same polygons.
    pub fn complete(&self, budget: &Budget) -> Result<Decomposition> {
        let integer_lift = |polygon: &PhiPolygon| {
            // Digits beyond twice the polygon's height change nothing in it.
            let height = polygon.vertices.iter().map(|vertex| vertex.1 as u64).max().unwrap_or(0);
            let phi = polygon.phi.coefficients();
            if phi.iter().all(BigRational::is_integer) {
                return Ok(phi.iter().map(|c| c.numer().clone()).collect());
            }
            let modulus = self.p.power(2 * height + 2);
            with_modulus!(modulus.magnitude(), ring => Ok(ring.lift_poly(&reduce(&ring, &polygon.phi, &BigInt::one())?)))
        };
        let lifts = self.polygons.iter().filter(|polygon| !polygon.at_infinity).map(integer_lift);
        Decomposition::with_lifts(&self.f, &self.p, &lifts.collect::<Result<Vec<_>>>()?, budget)
    }
}
