//! Single-factor lifting, after Guàrdia, Nart and Pauli.
//!
//! With f = a_0 + a_1·φ + ⋯, the step φ ↦ φ + a_0/a_1 at least doubles the slope h of the last
//! side, where φ has the value V + h at the root of the factor.

use crate::adic::{Adic, with_precision};
use crate::reciprocal::{Reciprocal, denominator_exponent};
use crate::types::Type;
use crate::values::Leaf;
use montes_algebra::poly::{self, Poly};
use montes_algebra::{BigUint, Budget, Error, Reduction, ZPoly};
use montes_integer::ring::{Attempt, Modular, Obstacle};
use montes_integer::with_modulus;

/// A monic polynomial that approaches the p-adic factor of one leaf.
pub struct Approximation<'a> {
    /// The polynomial that the leaf's branch belongs to.
    f: &'a ZPoly,
    p: &'a BigUint,
    leaf: &'a Leaf<'a>,
    budget: &'a Budget<'a>,
    /// φ and the numerator of 1/a_1, once there are any.
    phi: Option<ZPoly>,
    reciprocal: Option<ZPoly>,
}

/// How far an approximation has come.
#[derive(Debug, Default)]
pub struct Progress {
    goal: i64,
    phi: Option<ZPoly>,
    reciprocal: Option<ZPoly>,
}

impl<'a> Approximation<'a> {
    pub fn new(f: &'a ZPoly, p: &'a BigUint, leaf: &'a Leaf<'a>, budget: &'a Budget<'a>) -> Self {
        let whole = f.is_monic() && leaf.degree() == f.degree();
        Self {
            f,
            p,
            leaf,
            budget,
            phi: whole.then(|| f.clone()),
            reciprocal: None,
        }
    }

    /// An approximation whose slope is at least `goal`.
    pub fn lift(mut self, goal: i64) -> Attempt<ZPoly> {
        if goal <= 1 && self.leaf.path.is_empty() {
            return Ok(self.leaf.branch.psi.clone());
        }
        with_modulus!(self.p, field => self.stages(&field, 0, goal))?;
        Ok(self.phi.expect("a stage has run"))
    }

    /// As [`lift`](Self::lift), from earlier work and adding to it.
    pub fn resume(&mut self, kept: &mut Progress, goal: i64) -> Attempt<ZPoly> {
        if kept.phi.is_some() {
            self.phi = kept.phi.clone();
            self.reciprocal = kept.reciprocal.clone();
        }
        if kept.goal < goal.max(1) {
            with_modulus!(self.p, field => self.stages(&field, kept.goal, goal.max(1)))?;
            *kept = Progress {
                goal: goal.max(1),
                phi: self.phi.clone(),
                reciprocal: self.reciprocal.clone(),
            };
        }
        Ok(self.phi.clone().expect("a stage has run"))
    }

    /// The exponent of the different at the leaf's prime: e·v(F'(θ)) - e·μ + e - 1.
    ///
    /// F - φ has the value V + h, so its derivative has at least e·μ + h. Hence φ' has the value
    /// of F' as soon as that is below e·μ + h, and in wild ramification it is at most e·μ + e·v_p(e).
    pub fn different(mut self) -> Attempt<u64> {
        let e = self.leaf.e;
        let p = self.p;
        let wildness = montes_integer::remove(&(e as u64).into(), p).0 as i64;
        if wildness == 0 {
            return Ok(e as u64 - 1);
        }
        let goal = e * wildness + 1;
        let exponent = self.leaf.exponent();
        let value = with_modulus!(p, field => {
            self.stages(&field, 0, goal)?;
            let derivative = self.phi.as_ref().expect("a stage has run").derivative();
            with_precision!(&field, p, self.precision(goal), adic => {
                self.rebuild(&adic, false)?.0.term(&adic.ring.reduce_poly(&derivative))?.map(|term| term.value)
            })
        });
        let excess = value
            .map(|value| value - exponent)
            .filter(|excess| (1..goal).contains(excess));
        Ok(
            (excess.ok_or_else(|| Error::check("a wild different exponent is out of range"))? + e
                - 1) as u64,
        )
    }

    /// The digits needed to see a slope of `goal`, after the loss in dividing by a_1.
    pub fn precision(&self, goal: i64) -> u64 {
        let leaf = self.leaf;
        let phi_value = self.leaf.phi_value();
        denominator_exponent(leaf.cofactor_value(), phi_value, leaf.e)
            + ((goal.max(0) + phi_value) / leaf.e) as u64
            + 2
    }

    /// The early steps are taken at lower precision, where that is much cheaper.
    fn stages<P: Modular>(&mut self, field: &P, reached: i64, goal: i64) -> Attempt<()> {
        if self.phi.as_ref() == Some(self.f) {
            return Ok(());
        }
        let precision = self.precision(goal);
        if precision * self.p.bits() > 256
            && goal / 2 > reached
            && 3 * self.precision(goal / 2) < 2 * precision
        {
            self.stages(field, reached, goal / 2)?;
        }
        with_precision!(field, self.p, precision, adic => self.stage(&adic, goal))
    }

    fn stage<R: Modular, P: Modular>(&mut self, adic: &Adic<R, P>, goal: i64) -> Attempt<()> {
        let ring = adic.ring;
        let (ty, representative) = self.rebuild(adic, self.phi.is_none())?;
        let f = ring.reduce_poly(self.f);
        let cofactor_value = self.leaf.cofactor_value();
        let mut phi = self
            .phi
            .as_ref()
            .map_or(representative, |phi| ring.reduce_poly(phi));
        let mut reciprocal = self.reciprocal.as_ref().map(|numerator| Reciprocal {
            numerator: ring.reduce_poly(numerator),
            denominator: adic.power(denominator_exponent(
                cofactor_value,
                ty.phi_value(),
                self.leaf.e,
            )),
        });
        for _ in 0..128 {
            let digits = poly::expansion(ring, &f, &phi, 2, self.budget)?;
            let (a0, a1) = digits.split_at(phi.len() - 1);
            if ty
                .term(a0)?
                .is_none_or(|term| term.value - cofactor_value - ty.phi_value() >= goal)
            {
                self.phi = Some(ring.lift_poly(&phi));
                self.reciprocal =
                    reciprocal.map(|reciprocal| ring.lift_poly(&reciprocal.numerator));
                return Ok(());
            }
            let reciprocal = match &mut reciprocal {
                Some(reciprocal) => reciprocal,
                none => none.insert(Reciprocal::new(
                    &ty,
                    &ty.term(a1)?.ok_or(Obstacle::Precision)?,
                )?),
            };
            reciprocal.improve(&ty, a1, &phi);
            phi = poly::add(ring, &phi, &reciprocal.times(&ty, a0, &phi));
        }
        Err(Error::check("the lifting of a p-adic factor does not converge").into())
    }

    /// The leaf's type at this precision, and a representative of it if it is to be `represented`.
    #[allow(clippy::type_complexity)]
    pub fn rebuild<'b, R: Modular, P: Modular>(
        &self,
        adic: &'b Adic<'b, R, P>,
        represented: bool,
    ) -> Attempt<(Type<'b, R, P>, Poly<R::El>)>
    where
        'a: 'b,
    {
        let ring = adic.ring;
        let branch = self.leaf.branch;
        let last = self.leaf.path.last();
        let mut ty = Type::new(adic, &adic.field.reduce_poly(&branch.psi), self.budget);
        let mut representative =
            ring.reduce_poly(last.map_or(&branch.psi, |edge| &branch.nodes[edge.node].phi));
        for edge in self.leaf.levels() {
            let (side, psi) = branch.turn(edge).expect("a level has a side");
            let phi = ring.reduce_poly(&branch.nodes[edge.node].phi);
            let psi = ty.field().import(psi);
            if Some(&edge) == last && represented {
                representative = ty.representative(&phi, side, &psi);
            }
            ty.push(&phi, side, &psi)?;
        }
        Ok((ty, representative))
    }
}
