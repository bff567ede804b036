//! Dedekind's criterion where f is a p-th power modulo p, but for a power of x. One resultant then
//! stands for all the residues of the parameters modulo p².

use crate::cell::{Cell, Step};
use crate::space::{COORDINATES, ROOT};
use montes_algebra::laurent::Laurent;
use num_integer::Integer;
use num_traits::ToPrimitive;

/// Below this prime there are few enough residues to go through.
const LEAST_PRIME: usize = 11;

/// On a cell, f ≡ x^m·G(x^q) modulo p, where q > 1 is a power of p, G is separable modulo p, and G(0) is a unit.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Frobenius {
    exponent_of_x: usize,
    /// G, a polynomial in the root and the parameters.
    radical: Laurent,
}

impl Frobenius {
    /// The leading coefficient of f must be a unit on the cell.
    pub fn on(cell: &Cell) -> Step<Option<Self>> {
        let p = cell.prime().and_then(|p| p.value().to_usize());
        let Some(p) = p.filter(|&p| p >= LEAST_PRIME) else {
            return Ok(None);
        };
        let coefficients = cell.space().f().coefficients(ROOT);
        let mut in_step_with_the_top = coefficients.iter().rev().step_by(p).skip(1);
        // A p-th power of a parameter hides what f is modulo p, and makes the resultant long.
        let has_pth_power = COORDINATES
            .clone()
            .any(|slot| cell.space().f().degree(slot) as usize >= p);
        if in_step_with_the_top.all(Laurent::is_zero) || has_pth_power {
            return Ok(None);
        }
        let mut units = Vec::new();
        for (exponent, c) in coefficients.into_iter().enumerate() {
            if !cell.divides(1, &cell.image(&c)?)? {
                units.push((exponent, c));
            }
        }
        let Some(&(exponent_of_x, _)) = units.first() else {
            return Ok(None);
        };
        let gaps = units.iter().map(|(exponent, _)| exponent - exponent_of_x);
        let period = gaps.fold(0, |period, gap| period.gcd(&gap));
        if period == 0 || !period.is_multiple_of(p) {
            return Ok(None);
        }
        let mut q = p;
        while period.is_multiple_of(q * p) {
            q *= p;
        }
        let mut radical = Laurent::default();
        for (exponent, c) in &units {
            let power = Laurent::power(ROOT, ((exponent - exponent_of_x) / q) as i32);
            radical = &radical + &(c * &power);
        }
        let discriminant = radical.discriminant(ROOT, cell.budget())?;
        let is_separable = !cell.divides(1, &cell.image(&discriminant)?)?;
        Ok(is_separable.then_some(Self {
            exponent_of_x,
            radical,
        }))
    }

    /// The resultant of G and f, a polynomial in the parameters.
    pub fn resultant(&self, cell: &Cell) -> Step<Laurent> {
        let f = cell.space().f();
        Ok(self.radical.resultant(f, ROOT, cell.budget())?)
    }

    /// Whether Z\[θ\] is p-maximal, if f has this shape.
    pub(super) fn decide(cell: &Cell) -> Step<Option<bool>> {
        let shape = Self::on(cell)?;
        shape.map(|shape| shape.is_root_maximal(cell)).transpose()
    }

    /// Lemma. Z\[θ\] is p-maximal just if v(Res(G, f)) = deg G, and m ≤ 1 or v(f(0)) = 1.
    ///
    /// For G(x^q) ≡ G(x)^q, so the repeated factors of f modulo p are those of G, and x if m > 1. A root α
    /// of G is unramified, and p divides f(α). If φ is its minimal polynomial over Z_p, then p² divides
    /// the remainder of f by φ just if it divides f(α). And the resultant is a unit times the product of the f(α).
    fn is_root_maximal(&self, cell: &Cell) -> Step<bool> {
        let constant = cell.image(&cell.space().f().coefficient(ROOT, 0))?;
        if self.exponent_of_x > 1 && cell.divides(2, &constant)? {
            return Ok(false);
        }
        let resultant = cell.image(&self.resultant(cell)?)?;
        let degree = i64::from(self.radical.degree(ROOT));
        Ok(!cell.divides(degree + 1, &resultant)?)
    }
}
