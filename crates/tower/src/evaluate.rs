//! The value of a term, in a tower that grows by the roots that the term needs.

use crate::embedding::{Radical, Value};
use crate::notation::Term;
use crate::number::{Number, monic};
use crate::tower::{MOST_DEGREE, Tower, past_the_limit};
use montes_algebra::{Budget, Error, Result, cyclotomic, poly, totient};
use montes_integer::ring::Ring;

/// The most bits in all the coordinates of a value, at which one product takes a second or so.
const MOST_BITS: u64 = 1 << 24;

/// A polynomial in the unknown, with no zero on top. A number is one of degree 0.
pub type Polynomial = Vec<Number>;

#[derive(Clone, Debug, Default)]
pub struct Evaluator {
    pub tower: Tower,
    /// The roots that were found, whether or not they needed a floor.
    roots: Vec<(Value, Number)>,
    /// The value of each name but the unknown.
    pub generator: Number,
    pub unknown: Option<String>,
}

fn constant(number: Number) -> Polynomial {
    if number.is_zero() {
        Vec::new()
    } else {
        vec![number]
    }
}

/// x^k·f.
fn shifted(mut f: Polynomial, k: usize) -> Result<Polynomial> {
    if k.saturating_add(f.len()) > MOST_DEGREE + 1 {
        return Err(past_the_limit());
    }
    if !f.is_empty() {
        f.splice(..0, std::iter::repeat_n(Number::default(), k));
    }
    Ok(f)
}

impl Evaluator {
    /// In Q\[x\]/f, where a name stands for x.
    pub fn in_simple(tower: &Tower) -> Self {
        Self {
            generator: tower.root(),
            tower: tower.clone(),
            ..Self::default()
        }
    }

    /// The value of a term that must not depend on the unknown.
    pub fn number(&mut self, term: &Term, budget: &Budget) -> Result<Number> {
        let mut value = self.polynomial(term, budget)?;
        if value.len() > 1 {
            return Err(Error::input(format!(
                "a polynomial cannot have {term} in a denominator or under a root"
            )));
        }
        Ok(value.pop().unwrap_or_default())
    }

    pub fn polynomial(&mut self, term: &Term, budget: &Budget) -> Result<Polynomial> {
        if let Some(k) = self.power_of_unknown(term) {
            return shifted(vec![Number::integer(1)], k);
        }
        Ok(match term {
            Term::Integer(n) => constant(Number::integer(n.clone())),
            Term::Name(_) => constant(self.generator.clone()),
            Term::Pi | Term::RootOf(_) => {
                return Err(Error::input(format!(
                    "{term} is not made of rationals and roots; π may stand only as in exp(2πi/7) or cos(π/7)"
                )));
            }
            Term::Unity(n) => constant(self.root_of_unity(*n, term, budget)?),
            Term::Root(n, radicand) => {
                let radicand = self.number(radicand, budget)?;
                constant(self.root(*n, radicand, term, budget)?)
            }
            Term::Negative(inner) => {
                let value = self.polynomial(inner, budget)?;
                value.iter().map(Number::negated).collect()
            }
            Term::Reciprocal(inner) => vec![self.reciprocal(inner, budget)?],
            Term::Sum(terms) => {
                let mut sum = Polynomial::new();
                for term in terms {
                    let value = self.polynomial(term, budget)?;
                    sum.resize(sum.len().max(value.len()), Number::default());
                    for (total, c) in sum.iter_mut().zip(value).filter(|(_, c)| !c.is_zero()) {
                        *total = if total.is_zero() { c } else { total.plus(&c) };
                    }
                }
                poly::trimmed(&self.tower, sum.into()).into_vec()
            }
            Term::Product(factors) => {
                let mut product = self.polynomial(&factors[0], budget)?;
                for factor in &factors[1..] {
                    product = match self.power_of_unknown(factor) {
                        Some(k) => shifted(product, k)?,
                        None => {
                            let value = self.polynomial(factor, budget)?;
                            self.product(&product, &value, budget)?
                        }
                    };
                }
                product
            }
            Term::Power(base, exponent) => {
                let base = if *exponent < 0 {
                    vec![self.reciprocal(base, budget)?]
                } else {
                    self.polynomial(base, budget)?
                };
                self.power(&base, exponent.unsigned_abs(), budget)?
            }
        })
    }

    fn power_of_unknown(&self, term: &Term) -> Option<usize> {
        let is_unknown =
            |term: &Term| matches!(term, Term::Name(name) if self.unknown.as_ref() == Some(name));
        match term {
            Term::Power(base, k) if is_unknown(base) => usize::try_from(*k).ok(),
            _ => is_unknown(term).then_some(1),
        }
    }

    fn reciprocal(&mut self, term: &Term, budget: &Budget) -> Result<Number> {
        let value = self.number(term, budget)?;
        let place = if value.is_zero() {
            ""
        } else {
            " in a factor of K"
        };
        let inverse = self.tower.inverse(&value, budget)?;
        inverse.ok_or_else(|| Error::input(format!("division by zero: {term} is 0{place}")))
    }

    fn product(&self, a: &[Number], b: &[Number], budget: &Budget) -> Result<Polynomial> {
        let bits = |f: &[Number]| -> u64 {
            let parts = f
                .iter()
                .flat_map(|c| c.coordinates.coefficients().iter().chain([&c.denominator]));
            parts.map(|part| part.bits()).sum()
        };
        if a.len() + b.len() > MOST_DEGREE + 2 {
            return Err(past_the_limit());
        }
        let size = bits(a) + bits(b);
        if size > MOST_BITS {
            return Err(Error::input(format!(
                "a value is past the limit of {MOST_BITS} bits"
            )));
        }
        budget.check_before(size as usize)?;
        Ok(match (a, b) {
            ([a], [b]) => constant(self.tower.mul(a, b)),
            _ => poly::mul(&self.tower, a, b).into_vec(),
        })
    }

    fn power(&self, base: &[Number], exponent: u64, budget: &Budget) -> Result<Polynomial> {
        let Some(top) = exponent.checked_ilog2() else {
            return Ok(vec![self.tower.one()]);
        };
        let mut power = base.to_vec();
        for bit in (0..top).rev() {
            power = self.product(&power, &power, budget)?;
            if exponent >> bit & 1 == 1 {
                power = self.product(&power, base, budget)?;
            }
        }
        Ok(power)
    }

    fn root_of_unity(&mut self, n: u64, name: &Term, budget: &Budget) -> Result<Number> {
        if totient(n) > MOST_DEGREE as u64 {
            return Err(past_the_limit());
        }
        self.adjoin(Value::Unity(n), monic(&cyclotomic(n)), name, budget)
    }

    fn root(&mut self, n: u64, radicand: Number, name: &Term, budget: &Budget) -> Result<Number> {
        if radicand.is_zero() || n == 1 {
            return Ok(radicand);
        }
        if n > MOST_DEGREE as u64 {
            return Err(past_the_limit());
        }
        let mut binomial = poly::monomial(&self.tower, self.tower.one(), n as usize).into_vec();
        binomial[0] = radicand.negated();
        let value = if self.tower.is_negative(&radicand, budget)? {
            Value::OfNegative(n, radicand.negated())
        } else {
            Value::Principal(n, radicand)
        };
        self.adjoin(value, binomial, name, budget)
    }

    /// The root of `polynomial` that has this value, on a new floor unless it is in the tower.
    fn adjoin(
        &mut self,
        value: Value,
        polynomial: Polynomial,
        name: &Term,
        budget: &Budget,
    ) -> Result<Number> {
        if let Some((_, known)) = self.roots.iter().find(|(other, _)| *other == value) {
            return Ok(known.clone());
        }
        let radical = Radical {
            value: value.clone(),
            name: name.clone(),
        };
        let factor = self.tower.factor_with_root(polynomial, &radical, budget)?;
        let root = if let [constant, _] = &factor[..] {
            constant.negated()
        } else {
            self.tower = self.tower.extended(&factor, Some(radical), budget)?;
            self.tower.root()
        };
        self.roots.push((value, root.clone()));
        Ok(root)
    }
}
