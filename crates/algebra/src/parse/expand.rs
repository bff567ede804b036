//! A tree to a polynomial over Q.

use super::{Failure, fault};
use crate::multivariate::{Exponents, MPoly, MPolys, with_exponent};
use crate::zx::cyclotomic;
use montes_integer::ring::Ring;
use montes_integer::{Budget, Prime, gcd, limits, long};
use montes_syntax::{CoefficientOrder, Function, Kind, Node};
use num_bigint::BigInt;
use num_traits::{One, Pow, Signed, ToPrimitive, Zero};
use std::collections::BTreeMap;

/// What the terms O(p^n) leave open: p^`digits` times any p-integral polynomial of this degree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Blur {
    pub digits: i64,
    pub degree: u32,
}

impl Blur {
    fn of_sum(a: Option<Self>, b: Option<Self>) -> Option<Self> {
        a.into_iter().chain(b).reduce(|a, b| Self {
            digits: a.digits.min(b.digits),
            degree: a.degree.max(b.degree),
        })
    }

    fn of_product(a: Option<Self>, b: Option<Self>) -> Option<Self> {
        Some(Self {
            digits: a?.digits.saturating_add(b?.digits),
            degree: a?.degree + b?.degree,
        })
    }
}

#[derive(Clone)]
pub struct Value {
    pub numerator: MPoly,
    /// Positive.
    pub denominator: BigInt,
    pub blur: Option<Blur>,
}

impl From<MPoly> for Value {
    fn from(numerator: MPoly) -> Self {
        Self {
            numerator,
            denominator: BigInt::one(),
            blur: None,
        }
    }
}

/// Expands trees that have passed the size check.
pub struct Expander<'a> {
    /// The prime of the terms O(p^n), if they are allowed.
    pub p: Option<&'a Prime>,
    pub budget: &'a Budget<'a>,
}

impl Expander<'_> {
    /// The value in lowest terms.
    pub fn expand(&self, node: Node) -> Result<Value, Failure> {
        let value = self.value(node)?;
        let coefficients = value.numerator.terms().iter().map(|(_, c)| c.magnitude());
        let common = BigInt::from(
            coefficients.fold(value.denominator.magnitude().clone(), |common, c| {
                gcd(&common, c)
            }),
        );
        if common.is_one() {
            return Ok(value);
        }
        Ok(Value {
            numerator: value.numerator.map(|c| c / &common),
            denominator: value.denominator / common,
            ..value
        })
    }

    /// The value of `node`, which as `what` must be an integer.
    pub fn integer(&self, node: Node, what: &str) -> Result<BigInt, Failure> {
        let Value {
            numerator,
            denominator,
            blur,
        } = self.expand(node)?;
        let integer = numerator
            .as_constant()
            .filter(|_| denominator.is_one() && blur.is_none());
        integer.ok_or_else(|| fault(node, format!("{what} must be an integer")))
    }

    /// The n and the variable of a cyclotomic polynomial.
    pub fn cyclotomic_arguments(&self, node: Node) -> Result<(u64, usize), Failure> {
        let Kind::Variable(variable) = node.child(1).kind() else {
            return Err(fault(
                node.child(1),
                "expected the variable of the cyclotomic polynomial; for a product, write * before the bracket",
            ));
        };
        match self.integer(node.child(0), "the order of a root of unity")? {
            n if !n.is_positive() => Err(fault(
                node.child(0),
                "the order of a root of unity must be positive",
            )),
            // Beyond this, φ(n) is past the limit too.
            n => Ok((
                n.to_u64()
                    .unwrap_or(u64::MAX)
                    .min(1 << (limits::DEGREE.ilog2() + 4)),
                variable.into(),
            )),
        }
    }

    fn value(&self, node: Node) -> Result<Value, Failure> {
        Ok(match node.kind() {
            Kind::Number => MPoly::constant(long::from_decimal(&node.digits())).into(),
            Kind::Variable(i) => MPoly::variable(i.into()).into(),
            Kind::Negative => {
                let inner = self.value(node.child(0))?;
                Value {
                    numerator: inner.numerator.map(|c| -c),
                    ..inner
                }
            }
            Kind::Reciprocal => reciprocal(
                self.value(node.child(0))?,
                "division by a variable does not give a polynomial",
                node.child(0),
            )?,
            Kind::Sum => self.sum(node.children().map(|term| self.value(term)))?,
            Kind::Product => self.product(&mut node.children(), node.children().count())?,
            Kind::Power => {
                let mut base = self.value(node.child(0))?;
                let k = self.integer(node.child(1), "an exponent")?;
                if k.is_negative() {
                    base = reciprocal(
                        base,
                        "a negative exponent does not give a polynomial",
                        node.child(1),
                    )?;
                }
                // Only 0 and ±1 get past the size check with a long exponent, and for them its parity is enough.
                self.power(&base, k.abs().to_u32().unwrap_or(2 + u32::from(k.bit(0))))?
            }
            Kind::Coefficients(order, variable) => {
                let top = node.children().count() as u32 - 1;
                self.sum(node.children().zip(0..).map(|(entry, i)| {
                    let k = if order == CoefficientOrder::Ascending {
                        i
                    } else {
                        top - i
                    };
                    let power = MPoly::from_iter([(
                        with_exponent(&Exponents::new(), variable.into(), k),
                        1.into(),
                    )]);
                    self.times(&self.value(entry)?, &power.into())
                }))?
            }
            Kind::Call(Function::Cyclotomic) => {
                let (n, variable) = self.cyclotomic_arguments(node)?;
                MPoly::from_univariate(&cyclotomic(n), variable).into()
            }
            Kind::Call(Function::BigO) => self.big_o(node)?,
        })
    }

    fn big_o(&self, node: Node) -> Result<Value, Failure> {
        let refusal = "a coefficient of finite p-adic precision has an answer only in local and factor, at its own prime, and without --generators or --field-index";
        let p = self.p.ok_or_else(|| fault(node, refusal))?;
        let inner = self.expand(node.child(0))?;
        let exponent = |n: &BigInt| {
            p.valuation(n)
                .filter(|&k| p.power(k) == *n)
                .map(|k| k as i64)
        };
        let digits = inner
            .numerator
            .as_constant()
            .and_then(|n| Some(exponent(&n)? - exponent(&inner.denominator)?));
        let digits = digits.ok_or_else(|| {
            fault(
                node,
                format!("this precision is not a power of the prime {p}"),
            )
        })?;
        Ok(Value {
            blur: Some(Blur { digits, degree: 0 }),
            ..MPoly::default().into()
        })
    }

    /// Holds one coefficient for each monomial, however many terms there are.
    fn sum(&self, terms: impl Iterator<Item = Result<Value, Failure>>) -> Result<Value, Failure> {
        let mut sums = BTreeMap::<Exponents, BigInt>::new();
        let mut common = BigInt::one();
        let mut blur = None;
        for (term, i) in terms.zip(1usize..) {
            let Value {
                mut numerator,
                denominator,
                blur: term_blur,
            } = term?;
            self.budget.check_before(if i.is_multiple_of(64) {
                256
            } else {
                numerator.terms().len()
            })?;
            if denominator != common {
                let shared = BigInt::from(gcd(common.magnitude(), denominator.magnitude()));
                let widen = denominator / &shared;
                let scale = &common / shared;
                if !widen.is_one() {
                    self.budget.check()?;
                    sums.values_mut()
                        .chain([&mut common])
                        .for_each(|c| *c *= &widen);
                }
                numerator = numerator.map(|c| c * &scale);
            }
            numerator
                .into_terms()
                .into_iter()
                .for_each(|(exponents, c)| *sums.entry(exponents).or_default() += c);
            blur = Blur::of_sum(blur, term_blur);
        }
        Ok(Value {
            numerator: sums.into_iter().collect(),
            denominator: common,
            blur,
        })
    }

    /// The next `count` factors, by halves, so that the long products are few.
    fn product<'n>(
        &self,
        factors: &mut impl Iterator<Item = Node<'n>>,
        count: usize,
    ) -> Result<Value, Failure> {
        if count == 1 {
            return self.value(factors.next().expect("the factors were counted"));
        }
        self.budget.check_before(count)?;
        self.times(
            &self.product(factors, count / 2)?,
            &self.product(factors, count - count / 2)?,
        )
    }

    fn times(&self, a: &Value, b: &Value) -> Result<Value, Failure> {
        // The least blur that holds all of a value.
        let hull = |value: &Value| {
            let p = self.p?;
            let exact = value
                .numerator
                .terms()
                .iter()
                .filter_map(|(_, c)| p.valuation(c))
                .min()
                .map(|v| Blur {
                    digits: v as i64 - p.valuation(&value.denominator).unwrap_or(0) as i64,
                    degree: value.numerator.degree(0),
                });
            Blur::of_sum(exact, value.blur)
        };
        let spread = |a: &Value, b: &Value| a.blur.and_then(|_| Blur::of_product(a.blur, hull(b)));
        Ok(Value {
            numerator: a.numerator.times(&b.numerator, self.budget)?,
            denominator: long::product(&a.denominator, &b.denominator),
            blur: Blur::of_sum(spread(a, b), spread(b, a)),
        })
    }

    fn power(&self, base: &Value, k: u32) -> Result<Value, Failure> {
        let numerator = match base.numerator.terms() {
            _ if k == 0 => return Ok(MPolys.one().into()),
            [(exponents, c)] if base.blur.is_none() => MPoly::from_iter([(
                exponents.iter().map(|e| e * k).collect(),
                long::power(c, k.into()),
            )]),
            [(low, a), (high, b)] if k > 8 && base.blur.is_none() => {
                // The binomial theorem, each term from the one before.
                let mut c = long::power(a, k.into());
                let term = |j: u32| {
                    self.budget.check_before(c.bits() as usize / 64)?;
                    let at = |i: usize| {
                        low.get(i).unwrap_or(&0) * (k - j) + high.get(i).unwrap_or(&0) * j
                    };
                    let mut exponents: Exponents = (0..low.len().max(high.len())).map(at).collect();
                    exponents.truncate(
                        exponents
                            .iter()
                            .rposition(|&e| e > 0)
                            .map_or(0, |last| last + 1),
                    );
                    let next = &c * (b * (k - j)) / (a * (j + 1));
                    Ok((exponents, std::mem::replace(&mut c, next)))
                };
                (0..=k).map(term).collect::<Result<_, Failure>>()?
            }
            _ => {
                return (0..k.ilog2()).rev().try_fold(base.clone(), |power, bit| {
                    let square = self.times(&power, &power)?;
                    if k >> bit & 1 == 1 {
                        self.times(&square, base)
                    } else {
                        Ok(square)
                    }
                });
            }
        };
        Ok(Value {
            numerator,
            denominator: Pow::pow(&base.denominator, k),
            blur: None,
        })
    }
}

fn reciprocal(value: Value, if_not_constant: &str, at: Node) -> Result<Value, Failure> {
    match value.numerator.as_constant() {
        _ if value.blur.is_some() => Err(fault(
            at,
            "division by a number of finite precision is not read; multiply out",
        )),
        None => Err(fault(at, if_not_constant)),
        Some(c) if c.is_zero() => Err(fault(at, "division by zero")),
        Some(c) => Ok(Value {
            numerator: MPoly::constant(value.denominator * c.signum()),
            denominator: c.abs(),
            blur: None,
        }),
    }
}
