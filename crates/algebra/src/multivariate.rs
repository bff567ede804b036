//! Sparse polynomials over Z in several numbered variables.

use crate::ZPoly;
use crate::zx::{Notation, write_terms};
use montes_integer::ring::{Ring, kronecker};
use montes_integer::{Budget, Result, long};
use num_bigint::{BigInt, BigUint};
use num_traits::{One, Pow, Zero};
use smallvec::SmallVec;
use std::collections::BTreeMap;

/// The exponent of each variable, with no zero at the end.
pub type Exponents = SmallVec<[u32; 4]>;

pub fn exponent(exponents: &Exponents, variable: usize) -> u32 {
    exponents.get(variable).copied().unwrap_or(0)
}

#[inline]
pub fn with_exponent(exponents: &Exponents, variable: usize, k: u32) -> Exponents {
    let mut changed = Exponents::from_slice(exponents);
    while changed.len() <= variable {
        changed.push(0);
    }
    changed[variable] = k;
    while changed.last() == Some(&0) {
        changed.pop();
    }
    changed
}

/// Nonzero terms in lexicographic order of their exponents.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct MPoly(Vec<(Exponents, BigInt)>);

/// Sums terms given in any order.
impl FromIterator<(Exponents, BigInt)> for MPoly {
    fn from_iter<I: IntoIterator<Item = (Exponents, BigInt)>>(terms: I) -> Self {
        let mut terms: Vec<_> = terms.into_iter().collect();
        terms.sort_by(|a, b| a.0.cmp(&b.0));
        terms.dedup_by(|later, kept| {
            let same = later.0 == kept.0;
            if same {
                kept.1 += &later.1;
            }
            same
        });
        terms.retain(|(_, c)| !c.is_zero());
        Self(terms)
    }
}

impl MPoly {
    pub fn constant(c: impl Into<BigInt>) -> Self {
        [(Exponents::new(), c.into())].into_iter().collect()
    }

    pub fn variable(variable: usize) -> Self {
        Self(vec![(
            with_exponent(&Exponents::new(), variable, 1),
            BigInt::one(),
        )])
    }

    pub fn from_univariate(f: &ZPoly, variable: usize) -> Self {
        let terms = f
            .coefficients()
            .iter()
            .enumerate()
            .filter(|(_, c)| !c.is_zero());
        Self(
            terms
                .map(|(k, c)| {
                    (
                        with_exponent(&Exponents::new(), variable, k as u32),
                        c.clone(),
                    )
                })
                .collect(),
        )
    }

    /// The polynomial as a dense one, if no other variable occurs.
    pub fn to_univariate(&self, variable: usize) -> Option<ZPoly> {
        let mut dense = vec![BigInt::ZERO; self.degree(variable) as usize + 1];
        for (exponents, c) in &self.0 {
            let k = exponent(exponents, variable);
            (exponents.iter().sum::<u32>() == k).then(|| dense[k as usize] = c.clone())?;
        }
        Some(ZPoly::new(dense))
    }

    pub fn terms(&self) -> &[(Exponents, BigInt)] {
        &self.0
    }

    pub fn into_terms(self) -> Vec<(Exponents, BigInt)> {
        self.0
    }

    pub fn as_constant(&self) -> Option<BigInt> {
        match &self.0[..] {
            [] => Some(BigInt::ZERO),
            [(exponents, c)] if exponents.is_empty() => Some(c.clone()),
            _ => None,
        }
    }

    pub fn degree(&self, variable: usize) -> u32 {
        self.0
            .iter()
            .map(|(exponents, _)| exponent(exponents, variable))
            .max()
            .unwrap_or(0)
    }

    pub fn content(&self) -> BigUint {
        self.0.iter().fold(BigUint::ZERO, |content, (_, c)| {
            montes_integer::gcd(&content, c.magnitude())
        })
    }

    pub fn map(&self, change: impl Fn(&BigInt) -> BigInt) -> Self {
        Self(
            self.0
                .iter()
                .map(|(e, c)| (e.clone(), change(c)))
                .filter(|(_, c)| !c.is_zero())
                .collect(),
        )
    }

    /// The product, unless the budget ends first.
    pub fn times(&self, other: &Self, budget: &Budget) -> Result<Self> {
        if self.0.len().min(other.0.len()) > 1
            && let variable = self.0[1].0.len() - 1
            && let (Some(f), Some(g)) =
                (self.to_univariate(variable), other.to_univariate(variable))
        {
            let product = kronecker::product(f.coefficients(), g.coefficients(), budget)?;
            return Ok(Self::from_univariate(
                &ZPoly::new(product.into_vec()),
                variable,
            ));
        }
        let mut sums = BTreeMap::<Exponents, BigInt>::new();
        for (d, x) in &self.0 {
            budget.check_before(other.0.len() * (1 + x.bits() as usize / 64))?;
            for (e, y) in &other.0 {
                let sum = (0..d.len().max(e.len()))
                    .map(|i| exponent(d, i) + exponent(e, i))
                    .collect();
                *sums.entry(sum).or_default() += long::product(x, y);
            }
        }
        Ok(Self(
            sums.into_iter().filter(|(_, c)| !c.is_zero()).collect(),
        ))
    }

    pub fn evaluate(&self, point: &[BigInt]) -> BigInt {
        let term = |(exponents, c): &(Exponents, BigInt)| {
            let powers = exponents.iter().zip(point).filter(|(k, _)| **k > 0);
            powers.fold(
                c.clone(),
                |c, (&k, x)| if k == 1 { c * x } else { c * Pow::pow(x, k) },
            )
        };
        self.0.iter().map(term).sum()
    }

    /// The coefficients of the powers of `variable`, in the other variables, which are renumbered
    /// without it.
    pub fn coefficients_in(&self, variable: usize) -> Vec<Self> {
        let mut coefficients = vec![Vec::new(); self.degree(variable) as usize + 1];
        for (exponents, c) in &self.0 {
            let mut others = with_exponent(exponents, variable, 0);
            if variable < others.len() {
                others.remove(variable);
            }
            coefficients[exponent(exponents, variable) as usize].push((others, c.clone()));
        }
        coefficients.into_iter().map(Self::from_iter).collect()
    }

    /// Replaces `variable` by offset + step·`variable`.
    pub fn substitute(&self, variable: usize, offset: &BigInt, step: &BigInt) -> Self {
        let line = ZPoly::new(vec![offset.clone(), step.clone()]);
        let mut powers = vec![ZPoly::monomial(1, 0)];
        for k in 0..self.degree(variable) as usize {
            powers.push(&powers[k] * &line);
        }
        let mut terms = Vec::with_capacity(3 * self.0.len());
        for (exponents, c) in &self.0 {
            let power = powers[exponent(exponents, variable) as usize]
                .coefficients()
                .iter()
                .zip(0..);
            terms.extend(
                power
                    .filter(|(b, _)| !b.is_zero())
                    .map(|(b, k)| (with_exponent(exponents, variable, k), c * b)),
            );
        }
        terms.into_iter().collect()
    }

    /// The polynomial with its terms falling in the last variable of `names`, then the one before.
    pub fn written(&self, names: &[&str], notation: Notation) -> String {
        let mut terms: Vec<_> = self.0.iter().collect();
        terms.sort_by_key(|(e, _)| {
            (0..names.len())
                .rev()
                .map(|i| exponent(e, i))
                .collect::<Vec<_>>()
        });
        let terms = terms.into_iter().rev().map(|(exponents, c)| {
            let powers = exponents.iter().zip(names).filter(|(k, _)| **k > 0);
            let powers: Vec<_> = powers
                .map(|(&k, name)| notation.power(name, k.into()))
                .collect();
            (c.to_string(), powers.join(notation.times()))
        });
        write_terms(terms, notation)
    }
}

/// The ring of all [`MPoly`].
pub struct MPolys;

impl Ring for MPolys {
    type El = MPoly;

    fn zero(&self) -> MPoly {
        MPoly::default()
    }
    fn small(&self, n: u64) -> MPoly {
        MPoly::constant(n)
    }
    fn is_zero(&self, a: &MPoly) -> bool {
        a.0.is_empty()
    }
    fn add(&self, a: &MPoly, b: &MPoly) -> MPoly {
        a.0.iter().chain(&b.0).cloned().collect()
    }
    fn sub(&self, a: &MPoly, b: &MPoly) -> MPoly {
        self.add(a, &b.map(|c| -c))
    }

    fn mul(&self, a: &MPoly, b: &MPoly) -> MPoly {
        a.times(b, &Budget::unlimited())
            .expect("there is no deadline")
    }

    fn cost(&self) -> usize {
        1024
    }
}
