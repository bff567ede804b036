//! Rational functions that remember their factors.

use super::stop::{Step, Stop};
use montes_algebra::BigRational;
use montes_algebra::internal::laurent::Laurent;

/// No formula may expand to more terms than this, or have a larger exponent.
const MOST: usize = 20_000;

/// A term, or 0, times powers of primitive polynomials.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Product {
    pub term: Laurent,
    pub factors: Vec<(Laurent, i32)>,
}

impl From<&Laurent> for Product {
    fn from(g: &Laurent) -> Self {
        let (term, rest) = g.content();
        Self {
            term,
            factors: if rest.terms().len() > 1 {
                vec![(rest, 1)]
            } else {
                Vec::new()
            },
        }
    }
}

impl From<BigRational> for Product {
    fn from(c: BigRational) -> Self {
        Self {
            term: c.into(),
            factors: Vec::new(),
        }
    }
}

fn too_large() -> Stop {
    Stop::stuck("a formula is too large to expand")
}

impl Product {
    pub fn as_constant(&self) -> Option<BigRational> {
        self.term.as_constant().filter(|_| self.factors.is_empty())
    }

    pub fn times(&self, other: &Self) -> Self {
        let (term, mut factors) = (&self.term * &other.term, self.factors.clone());
        for (g, k) in &other.factors {
            match factors.iter_mut().find(|(own, _)| own == g) {
                Some((_, own)) => *own += k,
                None => factors.push((g.clone(), *k)),
            }
        }
        factors.retain(|(_, k)| *k != 0 && !term.is_zero());
        Self { term, factors }
    }

    pub fn pow(&self, k: i64) -> Step<Self> {
        let Some((c, monomial)) = self.term.as_term() else {
            return if k < 0 {
                Err(Stop::Refused("division by zero".into()))
            } else {
                Ok((&Laurent::integer(u8::from(k == 0))).into())
            };
        };
        let bits = (c.numer().bits() + c.denom().bits()) as i64 / 64;
        let exponents = monomial
            .into_iter()
            .chain(self.factors.iter().map(|(_, k)| *k))
            .map(i64::from);
        if exponents
            .chain([1, bits])
            .any(|own| own.saturating_mul(k).unsigned_abs() > MOST as u64)
        {
            return Err(too_large());
        }
        let factors = self
            .factors
            .iter()
            .filter(|_| k != 0)
            .map(|(g, own)| (g.clone(), own * k as i32));
        Ok(Self {
            term: self.term.pow(k as i32),
            factors: factors.collect(),
        })
    }

    /// The numerator, and a denominator that is made of the factors.
    pub fn expanded(&self) -> Step<(Laurent, Self)> {
        let (mut above, mut below) = (self.term.clone(), Self::from(&Laurent::integer(1)));
        for (g, k) in &self.factors {
            for _ in 0..*k {
                if above.terms().len() * g.terms().len() > MOST || *k > 500 {
                    return Err(too_large());
                }
                above = &above * g;
            }
            below.factors.extend((*k < 0).then(|| (g.clone(), -k)));
        }
        Ok((above, below))
    }

    /// The Laurent polynomial that this is.
    pub fn polynomial(&self) -> Step<Laurent> {
        let (above, below) = self.expanded()?;
        if below.factors.is_empty() {
            return Ok(above);
        }
        above
            .exact_quotient(&below.expanded()?.0)
            .ok_or(Stop::stuck(
                "a denominator is not a monomial in the parameters",
            ))
    }

    pub fn plus(&self, other: &Self) -> Step<Self> {
        let ((a, b), (c, d)) = (self.expanded()?, other.expanded()?);
        if b == d {
            return Ok(Self::from(&(&a + &c)).times(&b.pow(-1)?));
        }
        let sum = &(&a * &d.expanded()?.0) + &(&c * &b.expanded()?.0);
        Ok(Self::from(&sum).times(&b.times(&d).pow(-1)?))
    }

    pub fn minus(&self, other: &Self) -> Step<Self> {
        self.plus(&Self {
            term: -&other.term,
            factors: other.factors.clone(),
        })
    }
}
