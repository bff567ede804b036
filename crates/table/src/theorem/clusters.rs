//! The splitting of p by Ore's theorem, where some roots lie close together.

use super::polygon::{Polygons, Residual, Side, expansion, quotient};
use crate::cell::{Cell, Count, Step, Stop};
use crate::row::Part;
use crate::scope::Scope;
use crate::space::{DIVISOR, ROOT};
use montes_algebra::laurent::Laurent;
use montes_condition::Term;
use num_integer::Integer;

pub const HIGHER_ORDER: Stop = Stop::stuck("the splitting needs a polygon of higher order");

/// A guess at how the roots gather: seen from `centre`, they lie apart, except that ω of them lie near
/// each root of each φ. All are functions of the parameters, in which the slot [`DIVISOR`] stands for
/// `divisor`, and each φ is a monic polynomial in the root.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sketch {
    pub centre: Laurent,
    pub repeated: Vec<(Laurent, usize)>,
    pub divisor: Laurent,
}

impl Sketch {
    /// The roots lie apart as they are.
    pub fn apart() -> Self {
        Self {
            centre: Laurent::default(),
            repeated: Vec::new(),
            divisor: Laurent::integer(1),
        }
    }

    fn fits(&self, cell: &Cell) -> bool {
        let space = cell.space();
        let has_only = |g: &Laurent, more: &[usize]| {
            let mut slots = (0..g.lowest().len()).filter(|&slot| g.has(slot));
            slots.all(|slot| space.coordinates().contains(&slot) || more.contains(&slot))
        };
        let is_monic = |phi: &Laurent| {
            let degree = phi.degree(ROOT);
            degree > 0
                && phi.lowest()[ROOT] >= 0
                && phi.coefficient(ROOT, degree) == Laurent::integer(1)
        };
        let gathered: usize = self
            .repeated
            .iter()
            .map(|(phi, omega)| phi.degree(ROOT) as usize * omega)
            .sum();
        has_only(&self.centre, &[DIVISOR])
            && has_only(&self.divisor, &[])
            && gathered <= space.degree()
            && self
                .repeated
                .iter()
                .all(|(phi, omega)| *omega > 1 && is_monic(phi) && has_only(phi, &[ROOT, DIVISOR]))
    }

    /// The splitting, if the sketch is seen to be right on the whole cell, and the units on whose Legendre
    /// symbols it depends.
    pub fn splitting(&self, cell: &Cell) -> Step<Option<(Vec<Part>, Vec<Term>)>> {
        if !self.fits(cell) {
            return Ok(None);
        }
        let polygons = Polygons::new(cell, self.divisor.clone());
        Ok(self
            .parts(&polygons)?
            .map(|parts| (parts, polygons.symbols.take())))
    }

    /// Lemma. Write g for the quotient of f by the product of the φ^ω. Let g·Πφ be regular, so that its roots
    /// are told apart by their leading digits, and let f differ from g·Πφ^ω only above the polygon. Then the
    /// roots of f have those leading digits. The simple ones give the primes of g, and exactly ω·deg φ
    /// lie near the roots of φ.
    fn parts(&self, polygons: &Polygons) -> Step<Option<Vec<Part>>> {
        let cell = polygons.cell;
        polygons.valuation(&self.divisor)?.finite()?;
        let from_centre =
            |g: &Laurent| g.substitute(ROOT, &(&Laurent::power(ROOT, 1) + &self.centre));
        let f = from_centre(cell.space().f());
        if self.repeated.is_empty() {
            return polygons.regular(&f);
        }
        let mut simple = Laurent::integer(1);
        let mut gathered = Laurent::integer(1);
        for (phi, omega) in &self.repeated {
            simple = &simple * &from_centre(phi);
            gathered = &gathered * &from_centre(phi).power_within(*omega as i32, cell.budget())?;
        }
        let rest = quotient(&f, &gathered);
        let Some(mut parts) = polygons.regular(&rest)? else {
            return Ok(None);
        };
        if polygons.regular(&(&rest * &simple))?.is_none()
            || !polygons.is_close(&f, &(&rest * &gathered))?
        {
            return Ok(None);
        }
        for (phi, omega) in &self.repeated {
            match polygons.cluster(&f, &from_centre(phi), *omega)? {
                Some(found) => parts.extend(found),
                None => return Ok(None),
            }
        }
        Ok(Some(parts))
    }
}

impl Polygons<'_> {
    /// Whether f - `model` lies strictly above the line of every side of the model's polygon.
    fn is_close(&self, f: &Laurent, model: &Laurent) -> Step<bool> {
        let change = f - model;
        let sides = self.sides(&model.coefficients(ROOT))?;
        for (place, side) in sides.iter().enumerate() {
            let start = if place + 1 == sides.len() {
                0
            } else {
                side.left
            };
            for j in start..side.right {
                let height = Count::from(side.height(j)?);
                if height.at_least(&self.valuation(&change.coefficient(ROOT, j as i32))?)? {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    /// The primes of the ω·deg φ roots of f that lie nearest to those of φ.
    ///
    /// Lemma. Their polygon in powers of φ is that of T, the first ω + 1 terms of the φ-expansion. If φ is
    /// linear and T regular, they have the splitting of T. If φ has one side, and T is regular with
    /// constant coefficients, they have that of T(φ(x)). By Hensel's lemma a root of φ(x) = z generates the
    /// same field as z with a root of φ, so this is the tensor product of the algebras of φ and T.
    fn cluster(&self, f: &Laurent, phi: &Laurent, omega: usize) -> Step<Option<Vec<Part>>> {
        let digits = expansion(f, phi, omega + 1);
        if digits.iter().any(|digit| digit.has(ROOT)) || digits[omega].is_zero() {
            return Ok(None);
        }
        let truncated = self.regular(&Laurent::from_coefficients(ROOT, &digits))?;
        if phi.degree(ROOT) == 1 || truncated.is_none() {
            return Ok(truncated);
        }
        let (of_phi, of_digits) = (self.sides(&phi.coefficients(ROOT))?, self.sides(&digits)?);
        let reaches_zero = |sides: &[Side]| sides.last().is_some_and(|side| side.left == 0);
        if of_phi.len() > 1 || !reaches_zero(&of_phi) || !reaches_zero(&of_digits) {
            return Ok(None);
        }
        let mut parts = Vec::new();
        for side in &of_digits {
            parts.extend(self.tensor(&of_phi[0], side)?);
        }
        Ok(Some(parts))
    }

    fn is_square(&self, unit: Term) -> Step<bool> {
        self.symbols.borrow_mut().push(unit.clone());
        Scope::new(self.cell).holds(&unit.kronecker().equals(1))
    }

    /// The parts of the tensor product of the algebras of two sides, which must be tame.
    ///
    /// Lemma. If e and e' are coprime, the product has the ramification index ee', and its residue algebra
    /// is the tensor product of the two. If e is even and the second algebra adjoins √(p^odd·w), the product
    /// adjoins √(wy) to the first, for the root y of its residual polynomial.
    fn tensor(&self, first: &Side, second: &Side) -> Step<Vec<Part>> {
        self.cell.primes().require_unit(2 * first.e * second.e)?;
        let e = first.e.lcm(&second.e);
        let (own, other) = (&first.residual, &second.residual);
        match (first.e.gcd(&second.e), own.len() - 1, other.len() - 1) {
            (1, 1, _) => Ok(vec![self.part(e, 1, other)]),
            (1, _, 1) => Ok(vec![self.part(e, 1, own)]),
            (1, _, 2) if self.is_square(quadratic_discriminant(other))? => {
                Ok(vec![self.part(e, 1, own); 2])
            }
            (1, _, 2) => self.over_quadratic_extension(e, own),
            (2, degree, 1) if second.e == 2 => {
                let mut doubled = vec![Term::from(0); 2 * degree + 1];
                doubled[2 * degree] = own[degree].clone();
                for (k, c) in own[..degree]
                    .iter()
                    .enumerate()
                    .filter(|(_, c)| !c.is_zero())
                {
                    doubled[2 * k] = c.clone() * minus_ends(other).pow((degree - k) as i64);
                }
                Ok(vec![self.part(e, 1, &doubled)])
            }
            _ => Err(HIGHER_ORDER),
        }
    }

    /// How a separable polynomial factors over the field of p² elements.
    ///
    /// Lemma. A quadratic splits there. So does y³ - c if -3 is no square modulo p, and otherwise its
    /// factors have odd degrees and stay. y⁴ - c splits if c is a square or -1 is none, and otherwise has
    /// two quadratic factors.
    fn over_quadratic_extension(&self, e: usize, residual: &Residual) -> Step<Vec<Part>> {
        let copies = |count: usize, f: usize| Ok(vec![self.part(e, f, &[]); count]);
        let is_binomial = residual.iter().filter(|c| !c.is_zero()).count() == 2;
        match residual.len() - 1 {
            2 => copies(2, 2),
            3 if is_binomial && self.is_square((-3).into())? => Ok(vec![self.part(e, 2, residual)]),
            3 if is_binomial => copies(3, 2),
            4 if is_binomial && self.is_square(minus_ends(residual))? => copies(4, 2),
            4 if is_binomial && self.is_square((-1).into())? => copies(2, 4),
            4 if is_binomial => copies(4, 2),
            _ => Err(Stop::stuck(
                "the splitting needs a residue field that the language cannot name",
            )),
        }
    }
}

/// For a binomial with the root y of degree d, this is y^d up to a square.
fn minus_ends(residual: &Residual) -> Term {
    -(residual[0].clone() * residual[residual.len() - 1].clone())
}

/// The discriminant, up to a square.
fn quadratic_discriminant(residual: &Residual) -> Term {
    if residual[1].is_zero() {
        return minus_ends(residual);
    }
    residual[1].clone().pow(2) + Term::from(4) * minus_ends(residual)
}
