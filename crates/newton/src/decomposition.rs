//! Everything at one prime.

use crate::forest::{Forest, Modulus};
use crate::lifting::Approximation;
use crate::maxmin::{basis_modulo, maxmin};
use crate::tree::Branch;
use crate::values::{Leaf, index_from_factors};
use montes_algebra::{BigInt, Budget, Error, Prime, Reduction, Result, ZPoly, poly};
use montes_integer::with_modulus;
use montes_order::{Basis, Triangular, assemble};
use num_traits::One;
use std::borrow::Cow;

/// A prime ideal above p.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct PrimeIdeal {
    /// The ramification index.
    pub e: usize,
    /// The residue degree.
    pub f: usize,
    /// Its exponent in the different.
    pub v_different: u64,
}

impl PrimeIdeal {
    /// v_p(d_K), from all the primes above p.
    #[inline]
    pub fn v_field_disc(primes: &[Self]) -> u64 {
        primes
            .iter()
            .map(|prime| prime.f as u64 * prime.v_different)
            .sum()
    }
}

/// The result of the Montes algorithm for one polynomial and one prime.
///
/// The polynomial may be reducible, and need not be monic. It is replaced by its primitive part f,
/// and K is Q\[x\]/f. The index is the number with disc f = index²·d_K.
#[derive(Clone, Debug)]
pub struct Decomposition {
    pub(crate) f: ZPoly,
    pub(crate) p: Prime,
    pub(crate) forest: Forest,
}

impl Decomposition {
    /// Builds the tree of types.
    ///
    /// Fails for a constant, and for a polynomial with a repeated factor.
    pub fn new(f: &ZPoly, p: &Prime, budget: &Budget) -> Result<Self> {
        Self::with_lifts(f, p, &[], budget)
    }

    pub(crate) fn with_lifts(
        f: &ZPoly,
        p: &Prime,
        lifts: &[ZPoly],
        budget: &Budget,
    ) -> Result<Self> {
        f.require_positive_degree()?;
        let f = f.clone().primitive();
        let forest = Forest::new(&f, Modulus::Prime(p), lifts, budget)?;
        if forest
            .branches
            .iter()
            .any(|branch| index_from_factors(branch) != branch.index)
        {
            return Err(Error::check("the two formulas for the index disagree"));
        }
        Ok(Self {
            f,
            p: p.clone(),
            forest,
        })
    }

    /// v_p(index).
    pub fn v_index(&self) -> u64 {
        self.forest.index()
    }

    /// The work on each repeated factor of f modulo p, and on the roots that are not p-integral.
    pub fn branches(&self) -> &[Branch] {
        &self.forest.branches
    }

    /// The primes of K above p, in rising order of e, then f.
    pub fn primes(&self, budget: &Budget) -> Result<Vec<PrimeIdeal>> {
        let p = self.p.value();
        let degrees = self.simple_degrees(budget)?;
        let mut primes: Vec<_> = degrees
            .into_iter()
            .map(|f| PrimeIdeal {
                e: 1,
                f,
                v_different: 0,
            })
            .collect();
        for branch in self.branches() {
            let f = self.polynomial_of(branch);
            for leaf in Leaf::all(branch) {
                let v_different = Approximation::new(&f, p, &leaf, budget).different()?;
                primes.push(PrimeIdeal {
                    e: leaf.e as usize,
                    f: leaf.f,
                    v_different,
                });
            }
        }
        if primes.iter().map(|prime| prime.e * prime.f).sum::<usize>() != self.f.degree() {
            return Err(Error::check(
                "the local degrees do not add up to the degree",
            ));
        }
        primes.sort();
        Ok(primes)
    }

    /// The Hermite basis of the order that is maximal at p, and is the order of f at every other
    /// prime. For monic f that is Z\[θ\]; in general it is the order of discriminant disc f that is
    /// spanned by 1 and a_n θ^i + ⋯ + a_{n-i+1} θ for 0 < i < n.
    pub fn basis(&self, budget: &Budget) -> Result<Basis> {
        if self.v_index() == 0 {
            return assemble(&self.f, &[], Vec::new(), budget);
        }
        assemble(
            &self.f,
            std::slice::from_ref(self.p.value()),
            vec![self.triangular(budget)?],
            budget,
        )
    }

    fn simple_degrees(&self, budget: &Budget) -> Result<smallvec::SmallVec<[usize; 8]>> {
        let simple = &self.forest.simple;
        Ok(
            with_modulus!(self.p.value(), field => poly::factor_degrees(&field, &field.reduce_poly(simple), budget))?,
        )
    }

    /// The polynomial whose factors a branch holds.
    pub(crate) fn polynomial_of(&self, branch: &Branch) -> Cow<'_, ZPoly> {
        if branch.at_infinity {
            Cow::Owned(self.f.reversed())
        } else {
            Cow::Borrowed(&self.f)
        }
    }
}

#[doc(hidden)]
impl Decomposition {
    /// The pairs (e, f) of the primes above p, rising.
    pub fn splitting(&self, budget: &Budget) -> Result<Vec<(usize, usize)>> {
        let mut pairs: Vec<_> = self
            .simple_degrees(budget)?
            .into_iter()
            .map(|f| (1, f))
            .collect();
        pairs.extend(
            self.branches()
                .iter()
                .flat_map(|branch| branch.leaves.iter().map(|&leaf| branch.splitting(leaf))),
        );
        pairs.sort_unstable();
        Ok(pairs)
    }

    /// A triangular p-basis in terms of aθ, for the leading coefficient a of f. If p divides a, that
    /// is a root of another polynomial, with a tree of its own.
    pub fn triangular(&self, budget: &Budget) -> Result<Triangular> {
        let f = &self.f;
        let a = self.f.leading();
        if self.p.valuation(a) != Some(0) {
            return Ok(basis_modulo(
                &f.monic_transform(),
                Modulus::Prime(&self.p),
                budget,
            )?);
        }
        let in_multiple = |(g, d): (ZPoly, BigInt)| {
            let mut power = BigInt::one();
            let scale = |c: &BigInt| {
                let next = &power * a % &d;
                c * std::mem::replace(&mut power, next)
            };
            let falling: Vec<BigInt> = g.coefficients().iter().rev().map(scale).collect();
            (falling.into_iter().rev().collect(), d)
        };
        let rows = maxmin(f, self.p.value(), &self.forest, budget)?;
        Triangular::new(
            f.degree(),
            if f.is_monic() {
                rows
            } else {
                rows.into_iter().map(in_multiple).collect()
            },
        )
    }

    pub fn prime(&self) -> &Prime {
        &self.p
    }
}
