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

mod polygon;

pub use polygon::{Edge, PhiPolygon};

use crate::Decomposition;
use montes_algebra::{BigRational, Budget, Error, Prime, QPoly, Reduction, Result, ZPoly, poly};
use montes_integer::ring::Modular;
use montes_integer::with_modulus;
use polygon::{reduce, require_irreducible};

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

    fn over<P: Modular>(
        field: &P,
        f: ZPoly,
        p: &Prime,
        phis: &[QPoly],
        budget: &Budget,
    ) -> Result<Self> {
        let chosen = phis
            .iter()
            .map(|phi| require_irreducible(field, p, phi, budget))
            .collect::<Result<Vec<_>>>()?;
        let reduced = poly::monic(field, &field.reduce_poly(&f))?;
        let mut factors: Vec<_> = poly::factor(field, &reduced, budget)?
            .iter()
            .map(|(psi, k)| (field.lift_poly(psi), *k))
            .collect();
        factors.sort_by(|a, b| a.0.compare(&b.0));
        for (i, (psi, phi)) in chosen.iter().zip(phis).enumerate() {
            if factors.iter().all(|(factor, _)| factor != psi) {
                return Err(Error::input(format!(
                    "phi = {phi} does not divide the polynomial modulo {p}"
                )));
            }
            if chosen[..i].contains(psi) {
                return Err(Error::input(format!(
                    "two choices of phi reduce to {psi} modulo {p}"
                )));
            }
        }
        let mut polygons = Vec::new();
        for (psi, _) in factors.iter().filter(|(_, exponent)| *exponent > 1) {
            let phi = chosen
                .iter()
                .position(|factor| factor == psi)
                .map_or_else(|| psi.into(), |i| phis[i].clone());
            polygons.push(PhiPolygon::draw(field, &f, p, &phi, budget)?);
        }
        if reduced.len() < f.degree() {
            let polygon = PhiPolygon::draw(
                field,
                &f.reversed(),
                p,
                &(&ZPoly::monomial(1, 1)).into(),
                budget,
            )?;
            polygons.push(PhiPolygon {
                at_infinity: true,
                ..polygon
            });
        }
        Ok(Self {
            f,
            p: p.clone(),
            factors,
            polygons,
        })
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
            let height = polygon
                .vertices
                .iter()
                .map(|vertex| vertex.1 as u64)
                .max()
                .unwrap_or(0);
            let phi = polygon.phi.coefficients();
            if phi.iter().all(BigRational::is_integer) {
                return Ok(phi.iter().map(|c| c.numer().clone()).collect());
            }
            let modulus = self.p.power(2 * height + 2);
            with_modulus!(modulus.magnitude(), ring => Ok(ring.lift_poly(&reduce(&ring, &polygon.phi)?)))
        };
        let lifts = self
            .polygons
            .iter()
            .filter(|polygon| !polygon.at_infinity)
            .map(integer_lift);
        Decomposition::with_lifts(
            &self.f,
            &self.p,
            &lifts.collect::<Result<Vec<_>>>()?,
            budget,
        )
    }
}
