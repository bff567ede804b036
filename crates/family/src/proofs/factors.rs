//! Guesses at a φ for a cell, as formulas.

use super::plan::{Planner, unless_stuck};
use itertools::Itertools;
use montes_algebra::laurent::Laurent;
use montes_algebra::{BigInt, Error, Reduction, ZPoly, poly};
use montes_condition::Term;
use montes_integer::ring::WordMod;
use montes_table::cell::{Affine, Step};
use montes_table::{Adviser, DIVISOR, ROOT, Scope, Weight, fitted};
use num_traits::ToPrimitive;

/// No more ways to move a φ are tried.
const MOST_MOVES: usize = 30;
/// Past this prime, the residues of the parameters are not gone through.
const LARGEST_ENUMERATED_PRIME: u64 = 13;

/// The residue of least size.
fn balanced(residue: u64, p: u64) -> i64 {
    if 2 * residue > p {
        residue as i64 - p as i64
    } else {
        residue as i64
    }
}

impl Planner<'_> {
    pub(super) fn x(&self) -> Term {
        self.setting.space.slot_term(ROOT)
    }

    fn monomial(&self, c: Term, degree: usize) -> Term {
        if degree == 0 {
            c
        } else {
            c * self.x().pow(degree as i64)
        }
    }

    fn small_prime(&self) -> Option<u64> {
        self.cell
            .prime()?
            .value()
            .to_u64()
            .filter(|&p| p <= LARGEST_ENUMERATED_PRIME)
    }

    /// The repeated factors of f along the branches of D = 0 that the cell lies near, in the row's letters.
    pub(super) fn along_branches(&self) -> Step<Vec<Term>> {
        let space = self.setting.space;
        let mut found = Vec::new();
        for sketch in unless_stuck(self.guide.sketches(self.cell))?.unwrap_or_default() {
            let formula = |c: &Laurent| {
                let factored = space.factored_term(&space.fraction(c, &sketch.divisor)?);
                let plain = (!c.has(DIVISOR)).then(|| space.term(c));
                let mut lets = self.setting.lets.iter();
                let letter =
                    lets.find(|(_, value)| *value == factored || Some(value) == plain.as_ref());
                Step::Ok(letter.map_or(Err(factored), |(name, _)| Ok(Term::Name(name.clone()))))
            };
            for (phi, _) in &sketch.repeated {
                let mut terms = Vec::new();
                for (j, c) in phi
                    .coefficients(ROOT)
                    .iter()
                    .enumerate()
                    .rev()
                    .filter(|(_, c)| !c.is_zero())
                {
                    let coefficient = match (formula(c)?, formula(&-c)?) {
                        (_, Ok(letter)) => -letter,
                        (Ok(term) | Err(term), _) => term,
                    };
                    terms.push(self.monomial(coefficient, j));
                }
                found.push(Term::sum(terms));
            }
        }
        Ok(found)
    }

    /// Modulo p, g(x^p) is g(x)^p. If the terms of f of least weight are a power of x times such a
    /// polynomial, this is its root.
    pub(super) fn frobenius_root(&self, weight: Weight) -> Step<Option<Term>> {
        let space = self.setting.space;
        let Some(p) = self.cell.prime().and_then(|p| p.value().to_usize()) else {
            return Ok(None);
        };
        let n = space.degree();
        let scope = Scope::new(self.cell);
        let mut terms = Vec::new();
        for (j, c) in space.f().coefficients(ROOT).iter().enumerate().rev() {
            let height = (n - j) as i64 * weight.h;
            let c = space.term(c);
            if height % weight.e == 0
                && !scope.holds(&c.clone().valuation().at_least(height / weight.e + 1))?
            {
                terms.push((n - j, height / weight.e, c));
            }
        }
        let divides_all = |power: &usize| {
            terms
                .iter()
                .all(|(i, ..)| i % (power * weight.e as usize) == 0)
        };
        let powers = std::iter::successors(Some(p), |power| power.checked_mul(p))
            .take_while(|&power| power <= n);
        let (Some(power), [(0, _, lead), .., (length, ..)]) =
            (powers.filter(divides_all).last(), &terms[..])
        else {
            return Ok(None);
        };
        let p_to = |k: i64| Term::from(BigInt::from(p).pow(k as u32));
        let term = |(i, height, c): &(usize, i64, Term)| {
            let own = height / power as i64;
            let coefficient = if p == 2 || *i == 0 {
                p_to(own)
            } else {
                c.clone() / (lead.clone() * p_to(height - own))
            };
            self.monomial(coefficient, (length - i) / power)
        };
        Ok(Some(Term::sum(terms.iter().map(term))))
    }

    /// The repeated irreducible factors of f modulo a small prime, with numbers as their coefficients.
    pub(super) fn residue_factors(&self) -> Step<Vec<Term>> {
        let Some(p) = self.small_prime() else {
            return Ok(Vec::new());
        };
        let lifted = |phi: &[u64]| {
            let terms = phi.iter().enumerate().rev().filter(|(_, c)| **c != 0);
            Term::sum(terms.map(|(j, &c)| self.monomial(balanced(c, p).into(), j)))
        };
        let f = self.cell.image(self.setting.space.f())?.coefficients(ROOT);
        let residues: ZPoly = f
            .iter()
            .map(|c| self.cell.residue(&c.into(), 1))
            .collect::<Step<_>>()?;
        let field = WordMod::of(p);
        let monic = poly::monic(&field, &field.reduce_poly(&residues)).map_err(Error::from)?;
        let factors = poly::factor(&field, &monic, self.cell.budget()).map_err(Error::from)?;
        Ok(factors
            .iter()
            .filter(|(_, exponent)| *exponent > 1)
            .map(|(phi, _)| lifted(phi))
            .collect())
    }

    /// The polynomials of a degree less than `degree` whose terms all have e·w = `value`, up to higher ones.
    pub(super) fn moves(&self, degree: usize, weight: Weight, value: &Affine) -> Step<Vec<Term>> {
        let Some(p) = self.small_prime() else {
            return Ok(Vec::new());
        };
        let measures = self.setting.measures(self.cell);
        let mut monomials = Vec::new();
        for j in (0..degree).rev() {
            let exponent = value
                .plus(&Affine::integer(-weight.h * j as i64))?
                .scaled(1, weight.e)?;
            if exponent.denominator == 1 && exponent.constant >= 0 {
                let power = match fitted(&self.setting.gauges, &[(exponent, &measures)]) {
                    Some(_) if exponent.is_constant() => {
                        BigInt::from(p).pow(exponent.constant as u32).into()
                    }
                    Some(formula) => Term::from(p as i64).pow(formula),
                    None => continue,
                };
                monomials.push(self.monomial(power, j));
            }
        }
        let digits = monomials.iter().map(|_| 0..p).multi_cartesian_product();
        let combined = |digits: Vec<u64>| {
            let terms = digits
                .into_iter()
                .zip(&monomials)
                .filter(|(digit, _)| *digit != 0);
            Term::sum(
                terms.map(|(digit, monomial)| Term::from(balanced(digit, p)) * monomial.clone()),
            )
        };
        Ok(digits.skip(1).take(MOST_MOVES).map(combined).collect())
    }
}
