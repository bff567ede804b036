//! The factors of f over Q_p.

use crate::Decomposition;
use crate::hensel;
use crate::lifting::Approximation;
use crate::tree::Branch;
use crate::values::Leaf;
use montes_algebra::{BigInt, Budget, Error, Reduction, Result, ZPoly, limits, poly};
use montes_integer::ring::Modular;
use montes_integer::{decimal_digits, with_modulus};
use num_integer::Integer;
use std::borrow::Cow;

/// An irreducible factor over Q_p.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Factor {
    /// The coefficients of the true factor, from the constant term up, reduced into \[0, p^N).
    ///
    /// A factor whose roots are p-integral is monic. Any other has constant term 1; its leading
    /// coefficient is a multiple of p, and is listed even if it reduces to 0.
    pub coefficients: Vec<BigInt>,
    /// The ramification index of its field.
    pub e: usize,
    /// The residue degree of its field.
    pub f: usize,
    /// The Okutsu depth: how many times the degree of the key polynomial rises after the first.
    /// It is 0 just when the factor, or its reverse if it is not monic, is irreducible modulo p.
    pub depth: usize,
}

/// f ≡ unit·Π factors modulo p^N.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Factorisation {
    /// A p-adic unit in \[0, p^N), which is 1 if f is monic.
    pub unit: BigInt,
    /// The factors, by rising degree. Their order does not depend on N.
    pub factors: Vec<Factor>,
}

impl Decomposition {
    /// The factors of f over Q_p, each to `precision` = N digits. They are the true factors cut
    /// short, however small N is.
    pub fn factors(&self, precision: u64, budget: &Budget) -> Result<Factorisation> {
        require_precision(&self.f, &self.p, precision)?;
        self.lifted_factors(precision, budget)
    }

    /// One branch for each simple factor modulo p, by rising degree.
    pub(crate) fn simple_branches(&self, budget: &Budget) -> Result<Vec<Branch>> {
        with_modulus!(self.p.value(), field => {
            let factors = poly::factor_squarefree(&field, &field.reduce_poly(&self.forest.simple), budget)?;
            let mut factors: Vec<_> = factors.iter().map(|psi| field.lift_poly(psi)).collect();
            factors.sort_by(ZPoly::compare);
            Ok(factors.into_iter().map(Branch::simple).collect())
        })
    }

    /// Multiplies the factors together, which checks them too.
    fn unit<R: Modular>(
        &self,
        ring: &R,
        factors: &[Factor],
        unit_place: usize,
        budget: &Budget,
    ) -> Result<BigInt> {
        let f = ring.reduce_poly(&self.f);
        let mut product = poly::monomial(ring, ring.one(), 0);
        for factor in factors {
            budget.check_before(product.len() * ring.cost())?;
            product = poly::mul(
                ring,
                &product,
                &ring.reduce_poly(&ZPoly::new(factor.coefficients.clone())),
            );
        }
        let unit = ring.mul(&f[unit_place], &ring.inverse(&product[unit_place])?);
        if poly::scale(ring, &product, &unit) != f {
            return Err(hensel::wrong_product());
        }
        Ok(ring.lift(&unit).into())
    }
}

#[doc(hidden)]
impl Decomposition {
    /// [`factors`](Self::factors) for any positive precision.
    pub fn lifted_factors(&self, precision: u64, budget: &Budget) -> Result<Factorisation> {
        let p = self.p.value();
        let modulus = self.p.power(precision);
        let simple = self.simple_branches(budget)?;
        let mut factors = Vec::new();
        let mut integral_roots = 0;
        // A polynomial of lower degree whose value is N + μ has all its coefficients in p^N.
        let goal = |leaf: &Leaf| leaf.e * precision as i64 + leaf.exponent() - leaf.phi_value();
        let branches: Vec<&Branch> = simple.iter().chain(self.branches()).collect();
        let crowded = branches
            .iter()
            .filter(|branch| branch.leaves.len() > 1)
            .flat_map(|branch| Leaf::all(branch));
        let needed = crowded
            .map(|leaf| Approximation::new(&self.f, p, &leaf, budget).precision(goal(&leaf)))
            .fold(precision, u64::max);
        // Each branch gets its own factor of f to work on.
        let can_split = branches.len() > 1 && branches.iter().all(|branch| !branch.at_infinity);
        let reduced = |branch: &&Branch| {
            with_modulus!(p, field => {
                let psi = field.reduce_poly(&branch.psi);
                field.lift_poly(&poly::pow(&field, &psi, branch.multiplicity))
            })
        };
        let lift = || {
            hensel::lift(
                &self.f,
                &self.p,
                &branches.iter().map(reduced).collect::<Vec<_>>(),
                needed,
                budget,
            )
        };
        let blocks = can_split.then(lift).transpose()?;
        for (i, branch) in branches.into_iter().enumerate() {
            let f = blocks.as_ref().map_or_else(
                || self.polynomial_of(branch),
                |blocks| Cow::Borrowed(&blocks[i]),
            );
            for leaf in Leaf::all(branch) {
                let phi = Approximation::new(&f, p, &leaf, budget).lift(goal(&leaf))?;
                let mut coefficients: Vec<_> = phi
                    .coefficients()
                    .iter()
                    .map(|c| c.mod_floor(&modulus))
                    .collect();
                if branch.at_infinity {
                    coefficients.reverse();
                } else {
                    integral_roots += leaf.degree();
                }
                factors.push(Factor {
                    coefficients,
                    e: leaf.e as usize,
                    f: leaf.f,
                    depth: leaf.frame().count(),
                });
            }
        }
        factors.sort_by_key(|factor| factor.coefficients.len());
        // Hensel's lifting has checked the product of its own factors.
        let unit = if blocks.is_some_and(|blocks| blocks.len() == factors.len()) {
            self.f.leading().mod_floor(&modulus)
        } else {
            with_modulus!(modulus.magnitude(), ring => self.unit(&ring, &factors, integral_roots, budget))?
        };
        Ok(Factorisation { unit, factors })
    }
}

/// Refuses a precision of 0, or one that is past the limits.
pub fn require_precision(f: &ZPoly, p: &montes_algebra::Prime, precision: u64) -> Result<()> {
    let digits = precision.saturating_mul(decimal_digits(&p.value().pow(64))) / 64;
    if precision == 0 {
        Err(Error::input("the precision must be at least 1"))
    } else if digits > limits::COEFFICIENT_DIGITS {
        Err(Error::input(format!(
            "the precision is past the limit of {} decimal digits",
            limits::COEFFICIENT_DIGITS
        )))
    } else if digits * f.degree() as u64 > limits::TOTAL_DIGITS {
        Err(Error::input(format!(
            "the factors would be past the limit of {} digits in all",
            limits::TOTAL_DIGITS
        )))
    } else {
        Ok(())
    }
}
