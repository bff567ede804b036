//! Bounds on what a tree expands to, found without expanding it.

use super::expand::Expander;
use super::{Failure, fault};
use crate::limits;
use crate::zx::totient;
use montes_integer::{gcd, long};
use montes_syntax::{Function, Kind, Node};
use num_bigint::BigUint;
use num_traits::ToPrimitive;
use smallvec::SmallVec;

/// Upper bounds for a polynomial over Q, with sizes as decimal logarithms.
#[derive(Clone, Default)]
struct Size {
    degrees: SmallVec<[f64; 2]>,
    terms: f64,
    /// Of the sum of the absolute values of the numerator's coefficients.
    numerator: f64,
    denominator: f64,
    /// For a sum, the digits of all its terms. One long coefficient does not make the others long.
    digits_of_terms: Option<f64>,
    /// The denominator itself, while it is made of short written numbers. Then the terms of a sum
    /// are known to share its factors.
    exact: Option<BigUint>,
}

/// The most bits in an exact denominator.
const EXACT_BITS: u64 = 1 << 17;

/// All the steps of an expansion together may write this many times the largest result.
const WORK: f64 = 4.0 * limits::TOTAL_DIGITS as f64;
/// What handling one term costs, in digits.
const TERM_COST: f64 = 20.0;

pub fn check(root: Node, expander: &Expander) -> Result<(), Failure> {
    Gauge {
        expander,
        work: 0.0,
        nodes: 0,
    }
    .measure(root)
    .map(drop)
}

struct Gauge<'a> {
    /// For the exponents.
    expander: &'a Expander<'a>,
    work: f64,
    nodes: usize,
}

fn log10(n: &BigUint) -> f64 {
    let shift = n.bits().saturating_sub(60);
    (n >> shift).to_f64().unwrap_or(1.0).max(1.0).log10() + shift as f64 * std::f64::consts::LOG10_2
}

impl Size {
    fn combine_degrees(&mut self, other: &Self, combine: fn(f64, f64) -> f64) {
        self.degrees
            .resize(self.degrees.len().max(other.degrees.len()), 0.0);
        self.degrees
            .iter_mut()
            .zip(&other.degrees)
            .for_each(|(a, b)| *a = combine(*a, *b));
    }

    fn combine_exact(&mut self, other: &Self, combine: fn(&BigUint, &BigUint) -> BigUint) {
        let both = self.exact.as_ref().zip(other.exact.as_ref());
        self.exact = both
            .filter(|(a, b)| a.bits().max(b.bits()) <= EXACT_BITS)
            .map(|(a, b)| combine(a, b));
    }

    fn variables(&self) -> usize {
        self.degrees.iter().filter(|&&d| d > 0.0).count()
    }

    fn cap_terms(&mut self) {
        self.terms = self
            .terms
            .min(self.degrees.iter().map(|d| d + 1.0).product());
    }

    /// What it costs to make one coefficient as a product, in digits.
    fn multiplication_cost(&self) -> f64 {
        TERM_COST + self.numerator.max(self.denominator).powf(1.5) / 100.0
    }

    fn digits(&self) -> f64 {
        let uniform = self.terms * (self.numerator + TERM_COST) + self.denominator;
        self.digits_of_terms
            .map_or(uniform, |digits| uniform.min(digits))
    }
}

impl Gauge<'_> {
    fn measure(&mut self, node: Node) -> Result<Size, Failure> {
        self.nodes += 1;
        if self.nodes.is_multiple_of(1024) {
            self.expander.budget.check()?;
        }
        let variable =
            |i: usize, degree: f64| (0..=i).map(|j| if j == i { degree } else { 0.0 }).collect();
        let one = Size {
            terms: 1.0,
            exact: Some(1u8.into()),
            ..Size::default()
        };
        let mut size = match node.kind() {
            Kind::Number => {
                let digits = node.digits();
                let (head, tail) = digits.split_at(digits.len().min(15));
                Size {
                    numerator: head.parse().unwrap_or(1f64).max(1.0).log10() + tail.len() as f64,
                    ..one
                }
            }
            Kind::Variable(i) => Size {
                degrees: variable(i.into(), 1.0),
                ..one
            },
            Kind::Call(Function::Cyclotomic) => {
                self.measure(node.child(0))?;
                let (n, i) = self.expander.cyclotomic_arguments(node)?;
                let degree = totient(n) as f64;
                Size {
                    degrees: variable(i, degree),
                    terms: degree + 1.0,
                    numerator: 2.0 * degree.log10(),
                    ..one
                }
            }
            Kind::Coefficients(_, i) => {
                let mut size = self.sum(node)?;
                let count = node.children().count() as f64;
                size.combine_degrees(
                    &Size {
                        degrees: variable(i.into(), count - 1.0),
                        ..one
                    },
                    |a, b| a + b,
                );
                Size {
                    terms: size.terms.max(count),
                    ..size
                }
            }
            Kind::Reciprocal => {
                let below = node.child(0);
                let inner = self.measure(node.child(0))?;
                let exact = (below.kind() == Kind::Number)
                    .then(|| long::from_decimal(&below.digits()).max(1u8.into()));
                Size {
                    numerator: inner.denominator,
                    denominator: inner.numerator,
                    exact,
                    ..one
                }
            }
            Kind::Sum => self.sum(node)?,
            Kind::Product => {
                let mut product = one;
                for factor in node.children() {
                    let factor = self.measure(factor)?;
                    product.combine_degrees(&factor, |a, b| a + b);
                    product.terms *= factor.terms;
                    product.numerator += factor.numerator;
                    product.denominator += factor.denominator;
                    product.combine_exact(&factor, |a, b| a * b);
                    if product.variables() > 1 {
                        self.work += product.terms * product.multiplication_cost();
                    }
                    product.cap_terms();
                }
                product
            }
            Kind::Power => {
                let mut base = Size {
                    digits_of_terms: None,
                    ..self.measure(node.child(0))?
                };
                self.measure(node.child(1))?;
                let exponent = self.expander.integer(node.child(1), "an exponent")?;
                let k = exponent.magnitude().to_f64().unwrap_or(f64::MAX).min(1e30);
                if node.child(1).kind() == Kind::Number || base.variables() > 0 {
                    base.numerator *= k;
                    base.denominator *= k;
                } else {
                    // The exponent may be negative, which swaps the two.
                    base.numerator = base.numerator.max(base.denominator) * k;
                    base.denominator = if exponent < 0.into() {
                        base.numerator
                    } else {
                        base.denominator * k
                    };
                }
                base.exact.take_if(|_| base.denominator > 0.0);
                base.degrees.iter_mut().for_each(|d| *d *= k);
                // The monomials of degree k in that many terms.
                base.terms =
                    (1..base.terms as u64).fold(1.0, |count, i| count * (k + i as f64) / i as f64);
                base.cap_terms();
                let pairs = if base.variables() > 1 {
                    base.terms * base.terms / 4.0
                } else {
                    1.0
                };
                self.work += pairs * base.multiplication_cost();
                base
            }
            _ => self.measure(node.child(0))?,
        };
        size.cap_terms();
        // Work that is no more than reading the text does not count.
        self.work += (size.digits() - 2.0 * TERM_COST).max(0.0);
        let excess = if size.degrees.iter().any(|&d| d > limits::DEGREE as f64) {
            format!("the degree is past the limit of {}", limits::DEGREE)
        } else if size.numerator.max(size.denominator) > limits::COEFFICIENT_DIGITS as f64 {
            format!(
                "a coefficient would be past the limit of {} digits",
                limits::COEFFICIENT_DIGITS
            )
        } else if size.terms > limits::TERMS as f64 && size.variables() > 1 {
            format!(
                "the expansion would be past the limit of {} terms",
                limits::TERMS
            )
        } else if size.digits() > limits::TOTAL_DIGITS as f64 || self.work > WORK {
            format!(
                "the expansion would be past the limit of {} digits in all",
                limits::TOTAL_DIGITS
            )
        } else {
            return Ok(size);
        };
        Err(fault(node, excess))
    }

    fn sum(&mut self, node: Node) -> Result<Size, Failure> {
        let mut total = Size {
            exact: Some(1u8.into()),
            ..Size::default()
        };
        let mut largest = f64::MIN;
        let mut scaled = 0.0;
        let mut digits = 0.0;
        for term in node.children() {
            let term = self.measure(term)?;
            total.combine_degrees(&term, f64::max);
            total.terms += term.terms;
            digits += term.digits();
            total.combine_exact(&term, |a, b| a / gcd(a, b) * b);
            total.denominator = total
                .exact
                .as_ref()
                .map_or(total.denominator + term.denominator, log10);
            // The sizes of the terms add up to scaled·10^largest.
            let size = term.numerator - term.denominator;
            let top = largest.max(size);
            (largest, scaled) = (
                top,
                scaled * 10f64.powf(largest - top) + 10f64.powf(size - top),
            );
        }
        total.numerator = largest + f64::log10(scaled) + total.denominator;
        total.digits_of_terms = Some(digits + total.terms * total.denominator);
        Ok(total)
    }
}
