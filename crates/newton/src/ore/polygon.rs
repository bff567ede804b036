//! One φ-polygon for people: the engine's first polygon, with the whole expansion exact, and mirrored.

use crate::adic::with_precision;
use crate::polygon::{Point, Segment, lattice_count, lower_hull};
use crate::residual::{Mode, residual_factors, residual_polynomial};
use crate::tree::Residual;
use crate::types::Type;
use montes_algebra::poly::{self, Poly};
use montes_algebra::{
    BigInt, BigRational, Budget, Error, Prime, QPoly, Reduction, Result, ZPoly, limits,
};
use montes_integer::ring::{Modular, Rationals};
use montes_integer::with_modulus;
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
    pub(super) p: Prime,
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

    pub(super) fn draw<P: Modular>(
        field: &P,
        f: &ZPoly,
        p: &Prime,
        phi: &QPoly,
        budget: &Budget,
    ) -> Result<Self> {
        let phi_bits = phi
            .coefficients()
            .iter()
            .map(|c| c.numer().bits() + c.denom().bits() - 1)
            .max()
            .unwrap_or(0);
        let growth = if phi.coefficients()[0].is_zero() {
            0
        } else {
            phi_bits * f.degree() as u64
        };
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
        let expansion: Vec<_> = digits
            .chunks(phi.degree())
            .map(|a| QPoly::new(a.to_vec()))
            .collect();
        let heights: Vec<_> = expansion
            .iter()
            .map(|a| {
                a.coefficients()
                    .iter()
                    .filter_map(|c| p.valuation(c.numer()))
                    .min()
            })
            .collect();
        let falling: Vec<Point> = heights
            .iter()
            .enumerate()
            .filter_map(|(j, v)| Some((j, (*v)? as i64)))
            .collect();
        if falling[0].0 > 1 {
            f.require_separable(budget)?;
        }
        let hull = lower_hull(falling.iter().copied());
        let principal = &hull[..=hull
            .iter()
            .position(|vertex| vertex.1 == 0)
            .expect("f is primitive")];
        let mirror = |&(j, v): &Point| (expansion.len() - 1 - j, v);

        let psi = reduce(field, phi)?;
        let edges = with_precision!(field, p.value(), principal[0].1 as u64 + 2, adic => {
            let ty = Type::new(&adic, &psi, budget);
            let mode = Mode { prime: true, record: true };
            let digits = expansion[..=principal[principal.len() - 1].0].iter();
            let points = digits.map(|a| ty.term(&reduce(adic.ring, a)?)).collect::<Result<Vec<_>>>()?;
            let edge = |ends: &[Point]| {
                let side = Segment::new(ends[0], ends[1]);
                let residues = ty.field();
                let residual = residual_polynomial(&residues, &side, &points)?;
                let factors = residual_factors(field, &residues, &residual, mode, budget)?;
                let factors = factors.iter().map(|(psi, k)| (residues.export(psi), *k)).collect();
                let start = mirror(&side.end);
                let end = mirror(&side.start);
                Ok(Edge { start, end, h: side.h, e: side.e, residual: residues.export(&residual), factors })
            };
            principal.windows(2).rev().map(edge).collect::<Result<_>>()
        })?;
        Ok(Self {
            phi: phi.clone(),
            multiplicity: principal[principal.len() - 1].0,
            at_infinity: false,
            points: falling.iter().rev().map(mirror).collect(),
            vertices: hull.iter().rev().map(mirror).collect(),
            edges,
            index: lattice_count(principal) as u64 * phi.degree() as u64,
            expansion,
            p: p.clone(),
        })
    }

    /// Whether no associated polynomial has a repeated root.
    pub fn is_regular(&self) -> bool {
        self.edges
            .iter()
            .flat_map(|edge| &edge.factors)
            .all(|(_, exponent)| *exponent == 1)
    }

    /// The pairs (q_j, p^k) of Proposition 3.E, for j = 1, …, d: q_j is the quotient of f by φ^j,
    /// and k the floor of the polygon's height at d - j. For monic f, each q_j(θ)/p^k is p-integral.
    pub fn integral_elements(&self) -> Vec<(QPoly, BigInt)> {
        let d = self.expansion.len() - 1;
        let mut quotient = Poly::new();
        let element = |x: usize| {
            let shifted = poly::mul(&Rationals, &quotient, self.phi.coefficients());
            quotient = poly::add(&Rationals, &shifted, self.expansion[d - x].coefficients());
            let edge = self
                .edges
                .iter()
                .find(|edge| edge.start.0 <= x && x <= edge.end.0);
            let height = edge.map_or(0, |edge| {
                edge.start.1 + (x - edge.start.0) as i64 * edge.h / edge.e as i64
            });
            (QPoly::new(quotient.to_vec()), self.p.power(height as u64))
        };
        let mut elements: Vec<_> = (0..d).map(element).collect();
        elements.reverse();
        elements
    }
}

/// The image in `ring`, where the denominators are units.
pub(super) fn reduce<R: Modular>(ring: &R, a: &QPoly) -> Result<Poly<R::El>> {
    let image = |c: &BigRational| {
        Ok(ring.mul(
            &ring.reduce(c.numer()),
            &ring.inverse(&ring.reduce(c.denom()))?,
        ))
    };
    Ok(poly::trimmed(
        ring,
        a.coefficients().iter().map(image).collect::<Result<_>>()?,
    ))
}

/// φ modulo p.
pub(super) fn require_irreducible<P: Modular>(
    field: &P,
    p: &Prime,
    phi: &QPoly,
    budget: &Budget,
) -> Result<ZPoly> {
    if phi.degree() == 0 || !phi.coefficients()[phi.degree()].is_one() {
        return Err(Error::input("phi must be monic, of degree at least 1"));
    }
    if phi
        .coefficients()
        .iter()
        .any(|c| p.valuation(c.denom()) != Some(0))
    {
        return Err(Error::input(format!(
            "phi must be {p}-integral, but {p} divides a denominator"
        )));
    }
    let reduced = reduce(field, phi)?;
    match poly::factor(field, &reduced, budget)?[..] {
        [(_, 1)] => Ok(field.lift_poly(&reduced)),
        _ => Err(Error::input(format!(
            "phi = {phi} is not irreducible modulo {p}"
        ))),
    }
}
