//! Rational functions that remember their factors.

use super::stop::{Step, Stop};
use montes_algebra::BigRational;
use montes_algebra::laurent::Laurent;

/// No exponent may be larger. Sums and products of a few such stay far from 2^31.
pub(super) const MOST_EXPONENT: i64 = 1 << 16;
/// No step of an expansion may form more products of terms.
const MOST_PRODUCTS: usize = 50_000;
/// No constant may be raised to more bits, and no polynomial be expanded to a higher power.
const MOST_BITS: u64 = 1 << 20;
const MOST_EXPANDED_POWER: i32 = 500;

/// A term, or 0, times powers of polynomials that have no term as a factor.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Factored {
    term: Laurent,
    factors: Vec<(Laurent, i32)>,
}

impl From<&Laurent> for Factored {
    fn from(g: &Laurent) -> Self {
        if g.terms().len() <= 1 {
            return Self::of_term(g.clone());
        }
        let (term, rest) = g.content();
        let factors = vec![(rest, 1)];
        Self { term, factors }
    }
}

impl From<BigRational> for Factored {
    fn from(c: BigRational) -> Self {
        Self::of_term(c.into())
    }
}

/// The largest exponent in a polynomial, whatever its sign.
pub(super) fn height(g: &Laurent) -> i64 {
    let exponents = g.terms().iter().flat_map(|(monomial, _)| monomial);
    exponents.map(|&k| i64::from(k).abs()).max().unwrap_or(0)
}

fn product(left: &Laurent, right: &Laurent) -> Step<Laurent> {
    let count = left.terms().len() * right.terms().len();
    if count > MOST_PRODUCTS || height(left) + height(right) > MOST_EXPONENT {
        return Err(Stop::TOO_LARGE);
    }
    Ok(left * right)
}

impl Factored {
    fn of_term(term: Laurent) -> Self {
        let factors = Vec::new();
        Self { term, factors }
    }

    pub fn integer(n: i64) -> Self {
        Self::of_term(Laurent::integer(n))
    }

    pub fn term(&self) -> &Laurent {
        &self.term
    }

    pub fn factors(&self) -> &[(Laurent, i32)] {
        &self.factors
    }

    pub fn is_zero(&self) -> bool {
        self.term.is_zero()
    }

    pub fn has(&self, slot: usize) -> bool {
        self.term.has(slot) || self.factors.iter().any(|(g, _)| g.has(slot))
    }

    pub fn as_constant(&self) -> Option<BigRational> {
        self.term.as_constant().filter(|_| self.factors.is_empty())
    }

    pub fn times(&self, other: &Self) -> Step<Self> {
        let term = product(&self.term, &other.term)?;
        let mut factors = self.factors.clone();
        for (g, k) in &other.factors {
            match factors.iter_mut().find(|(earlier, _)| earlier == g) {
                Some((_, exponent)) => *exponent += k,
                None => factors.push((g.clone(), *k)),
            }
        }
        factors.retain(|(_, k)| *k != 0 && !term.is_zero());
        if factors
            .iter()
            .any(|(_, k)| i64::from(*k).abs() > MOST_EXPONENT)
        {
            return Err(Stop::TOO_LARGE);
        }
        Ok(Self { term, factors })
    }

    /// For a negative power, the caller must know that the function does not vanish.
    pub fn pow(&self, k: i64) -> Step<Self> {
        let Some((c, _)) = self.term.as_term() else {
            return match k {
                ..0 => Err(Stop::NO_VALUE),
                _ => Ok(Self::integer((k == 0).into())),
            };
        };
        let exponents = self.factors.iter().map(|(_, k)| i64::from(*k).abs());
        let largest = exponents.fold(height(&self.term).max(1), i64::max);
        let bits = c.numer().bits() + c.denom().bits();
        if k.unsigned_abs() > (MOST_EXPONENT / largest) as u64
            || k.unsigned_abs() > MOST_BITS / bits
        {
            return Err(Stop::TOO_LARGE);
        }
        let k = k as i32;
        let powers = self
            .factors
            .iter()
            .map(|(g, exponent)| (g.clone(), exponent * k));
        Ok(Self {
            term: self.term.pow(k),
            factors: powers.filter(|(_, exponent)| *exponent != 0).collect(),
        })
    }

    /// The product of the factors that have negative exponents, with positive ones.
    pub fn denominator(&self) -> Self {
        let below = self.factors.iter().filter(|(_, k)| *k < 0);
        Self {
            term: Laurent::integer(1),
            factors: below.map(|(g, k)| (g.clone(), -k)).collect(),
        }
    }

    /// The function times its denominator, multiplied out.
    pub fn numerator(&self) -> Step<Laurent> {
        let mut expanded = self.term.clone();
        for (g, k) in &self.factors {
            if *k > MOST_EXPANDED_POWER {
                return Err(Stop::TOO_LARGE);
            }
            for _ in 0..*k {
                expanded = product(&expanded, g)?;
            }
        }
        Ok(expanded)
    }

    /// The Laurent polynomial that this is.
    pub fn polynomial(&self) -> Step<Laurent> {
        let (above, below) = (self.numerator()?, self.denominator());
        if below.factors.is_empty() {
            return Ok(above);
        }
        let quotient = above.exact_quotient(&below.numerator()?);
        quotient.ok_or(Stop::stuck("a denominator is not a monomial"))
    }

    pub fn plus(&self, other: &Self) -> Step<Self> {
        let own = self.denominator();
        let common = own.times(&other.times(&own)?.denominator())?;
        let sum = &self.times(&common)?.numerator()? + &other.times(&common)?.numerator()?;
        Self::from(&sum).times(&common.pow(-1)?)
    }

    pub fn negated(&self) -> Self {
        Self {
            term: -&self.term,
            factors: self.factors.clone(),
        }
    }

    pub fn minus(&self, other: &Self) -> Step<Self> {
        self.plus(&other.negated())
    }

    /// The coefficients of the powers of a variable that stands in no denominator.
    pub fn coefficients(&self, slot: usize) -> Step<Vec<Self>> {
        let (above, below) = (self.numerator()?, self.denominator());
        if below.has(slot) || above.lowest()[slot] < 0 {
            return Err(Stop::Wrong("a formula is no polynomial in its variable"));
        }
        let reciprocal = below.pow(-1)?;
        let each = above.coefficients(slot).into_iter();
        each.map(|c| Self::from(&c).times(&reciprocal)).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::space::{COORDINATES, ROOT};
    use crate::testing::{polynomial, space};

    fn of(text: &str) -> Factored {
        (&polynomial(&space("x^2+a*x+b"), text)).into()
    }

    #[test]
    fn fractions_add_over_their_least_denominator() {
        let over =
            |above: &str, below: &str, k| of(above).times(&of(below).pow(k).unwrap()).unwrap();
        let sum = over("1", "a+1", -1).plus(&over("b", "a+1", -2)).unwrap();
        assert_eq!(sum, over("a+b+1", "a+1", -2));
        assert!(sum.minus(&sum).unwrap().is_zero());
        assert!(sum.polynomial().is_err() && sum.coefficients(COORDINATES.start).is_err());
        assert_eq!(
            over("a^2-1", "a+1", -1).polynomial(),
            of("a-1").polynomial()
        );
        let line = over("x*a+2", "a+1", -1).coefficients(ROOT).unwrap();
        assert_eq!(line, [over("2", "a+1", -1), over("a", "a+1", -1)]);
    }

    #[test]
    fn exponents_never_wrap() {
        for base in ["a", "a+1", "3"] {
            assert_eq!(of(base).pow(1 << 32), Err(Stop::TOO_LARGE));
            assert_eq!(of(base).pow(i64::MIN), Err(Stop::TOO_LARGE));
            let high = of(base).pow(MOST_EXPONENT).unwrap();
            assert_eq!(high.times(&high).is_err(), base != "3");
        }
        assert_eq!(of("0").pow(0), Ok(of("1")));
        assert_eq!(of("0").pow(2), Ok(of("0")));
        assert_eq!(of("0").pow(-1), Err(Stop::NO_VALUE));
    }
}
