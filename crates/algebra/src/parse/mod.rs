//! Polynomials and numbers from text.
//!
//! The size of a tree is bounded (`size`) before it is expanded (`expand`). A plain sum of small
//! terms needs no tree (`plain`).

mod expand;
mod names;
mod nickname;
mod plain;
mod size;
mod template;

pub use template::Template;

use crate::multivariate::MPoly;
use crate::{Budget, Error, Prime, Result, ZPoly};
use expand::{Expander, Value};
use montes_integer::ring::fraction;
use montes_syntax::{CoefficientOrder, Dialect, Fault, Node};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::One;
use std::borrow::Cow;
use std::ops::Range;
use std::str::FromStr;

/// Why a tree has no value.
enum Failure {
    At(Fault),
    Stopped(Error),
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Stopped(error)
    }
}

fn fault(node: Node, message: impl Into<String>) -> Failure {
    Failure::At(node.fault(message))
}

fn locate(text: &str, (message, span): Fault) -> Error {
    Error::Syntax {
        message,
        text: text.into(),
        span,
    }
}

/// Each name, with the place where it first stands.
type Names = Vec<(String, Range<usize>)>;

/// The value of a text whose names `admit` has no objection to.
fn evaluate(
    text: &str,
    dialect: Dialect,
    expander: &Expander,
    admit: impl FnOnce(&Names) -> Option<Fault>,
) -> Result<(Value, Names)> {
    let go_on = || expander.budget.check().is_ok();
    let is_long = text.len() >= 1 << 14;
    let stopped = |fault| {
        expander
            .budget
            .check()
            .err()
            .filter(|_| is_long)
            .unwrap_or_else(|| locate(text, fault))
    };
    let tree = montes_syntax::parse(text, dialect, &go_on).map_err(stopped)?;
    admit(&tree.variables).map_or(Ok(()), |fault| Err(locate(text, fault)))?;
    match size::check(tree.root(), expander).and_then(|()| expander.expand(tree.root())) {
        Ok(value) => Ok((value, tree.variables)),
        Err(Failure::At(fault)) => Err(locate(text, fault)),
        Err(Failure::Stopped(error)) => Err(error),
    }
}

/// A polynomial in at most one variable, and that variable.
fn univariate(
    text: &str,
    order: Option<CoefficientOrder>,
    expander: &Expander,
) -> Result<(ZPoly, Value, Names)> {
    let (mut value, names) = evaluate(
        text,
        Dialect::Polynomial(order),
        expander,
        names::second_variable,
    )?;
    let f = std::mem::take(&mut value.numerator)
        .to_univariate(0)
        .expect("there is one variable at most");
    if let ([(name, span)], 1) = (&names[..], f.degree())
        && let Some(message) = names::no_variable(name)
    {
        return Err(locate(text, (message, span.clone())));
    }
    Ok((f, value, names))
}

/// A polynomial over Q of positive degree, reduced to what the answers depend on: its primitive
/// integer multiple with positive leading coefficient, and the name of its variable.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Input {
    polynomial: ZPoly,
    variable: Cow<'static, str>,
}

impl Input {
    /// Reads an expression or an equation in one variable, in plain, Unicode or LaTeX form, or the
    /// name of a field, such as `sqrt(5)` or `Qzeta7`.
    pub fn parse(text: &str) -> Result<Self> {
        Self::parse_with(text, None)
    }

    /// As [`parse`](Self::parse), but a bare list such as `[4, 4, 0, 1]` is read in `order`.
    pub fn parse_with(text: &str, order: Option<CoefficientOrder>) -> Result<Self> {
        Self::read(text, order, None, &Budget::unlimited()).map(|(input, _)| input)
    }

    /// The primitive polynomial.
    pub fn polynomial(&self) -> &ZPoly {
        &self.polynomial
    }

    /// The variable as it was typed, or `x` if none was.
    pub fn variable(&self) -> &str {
        &self.variable
    }
}

#[doc(hidden)]
impl Input {
    #[inline]
    pub fn of(polynomial: ZPoly, variable: &str) -> Input {
        let variable = if variable == "x" {
            "x".into()
        } else {
            variable.to_owned().into()
        };
        Input {
            polynomial: polynomial.primitive(),
            variable,
        }
    }

    /// Reads within a budget. Given `p`, coefficients may have terms O(p^n). Then the result is one
    /// of the polynomials meant, with the power of p modulo which all those agree.
    #[inline]
    pub fn read(
        text: &str,
        order: Option<CoefficientOrder>,
        p: Option<&Prime>,
        budget: &Budget,
    ) -> Result<(Input, Option<u64>)> {
        // In degree 1 the letter may be no variable, which is looked into below.
        if let Some((f, letter)) = plain::read(text)
            && f.degree() > 1
        {
            return Ok((
                Self::of(f, char::from(letter).encode_utf8(&mut [0; 4])),
                None,
            ));
        }
        if let Some(name) = montes_syntax::nickname(text) {
            return Ok((Self::of(nickname::polynomial(name, budget)?, "x"), None));
        }
        if let Some(label) = montes_syntax::lmfdb_label_in(text) {
            return Err(Error::input(format!(
                "{label} is a label of the LMFDB, and montes has no database to look it up in; \
                 copy the defining polynomial from its page, or give a download from there to --input"
            )));
        }
        let (f, value, names) = univariate(text, order, &Expander { p, budget })?;
        if let ([(name, span)], 1) = (&names[..], f.degree())
            && let Some(message) = names::names_something_else(name, &text[span.end..], &f)
        {
            return Err(locate(text, (message, span.clone())));
        }
        let Value {
            denominator, blur, ..
        } = value;
        let digits = blur.zip(p).map(|(blur, p)| {
            let v = |n: &BigInt| p.valuation(n).map_or(i64::MAX, |v| v as i64);
            let known = blur.digits + v(&denominator);
            let degree = f.degree() as u32;
            if blur.degree > degree || blur.degree == degree && v(f.leading()) >= known {
                return Err(Error::input(
                    "the precision is too low to tell the degree of the polynomial",
                ));
            }
            Ok(known
                .saturating_sub(f.coefficients().iter().map(v).min().unwrap_or(0))
                .max(0) as u64)
        });
        let digits = digits.transpose()?;
        f.require_positive_degree()?;
        Ok((
            Self::of(f, names.first().map_or("x", |(name, _)| name)),
            digits,
        ))
    }
}

/// The numerator, the denominator and the variable of a polynomial over Q, which may be constant.
pub fn parse_element(text: &str, budget: &Budget) -> Result<(ZPoly, BigInt, Option<String>)> {
    let (f, value, mut names) = univariate(text, None, &Expander { p: None, budget })?;
    Ok((f, value.denominator, names.pop().map(|(name, _)| name)))
}

/// Reads a polynomial with integer coefficients, exactly as it stands.
impl FromStr for ZPoly {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match parse_element(text, &Budget::unlimited())? {
            (f, denominator, _) if denominator.is_one() => Ok(f),
            _ => Err(locate(
                text,
                ("the coefficients must be integers".into(), 0..text.len()),
            )),
        }
    }
}

fn rational_within(text: &str, budget: &Budget) -> Result<BigRational> {
    if let Some(comma) = text.find(',') {
        let message = "expected one number, written without commas";
        return Err(locate(text, (message.into(), comma..comma + 1)));
    }
    let (value, _) = evaluate(
        text,
        Dialect::Polynomial(None),
        &Expander { p: None, budget },
        |names| {
            names.first().map(|(name, span)| {
                (
                    format!("expected a number, found the variable {name}"),
                    span.clone(),
                )
            })
        },
    )?;
    Ok(fraction(
        value.numerator.as_constant().expect("there is no variable"),
        value.denominator,
    ))
}

/// Reads a rational number, which may be an expression such as `1/10^4`.
pub fn parse_rational(text: &str) -> Result<BigRational> {
    rational_within(text, &Budget::unlimited())
}

/// Reads an integer, which may be an expression such as `2^61-1`.
pub fn parse_integer(text: &str) -> Result<BigInt> {
    if let Ok(small) = text.parse::<i64>() {
        return Ok(small.into());
    }
    match parse_rational(text)?.into_raw() {
        (n, d) if d.is_one() => Ok(n),
        _ => Err(locate(
            text,
            (
                "expected an integer, found a fraction".into(),
                0..text.len(),
            ),
        )),
    }
}

/// A polynomial over Q in several variables, in lowest terms.
#[derive(Clone, Debug)]
pub struct Expression {
    pub numerator: MPoly,
    pub denominator: BigInt,
    /// The name of each variable of the numerator.
    pub variables: Vec<String>,
}

/// Reads a polynomial in several variables. The `known` names are numbered first. A run of letters
/// such as `ax` is a product, unless it is a known name or the name of a Greek letter.
///
/// With no known names, the text itself must show which name is the variable of the family.
pub fn parse_expression(text: &str, known: &[&str], budget: &Budget) -> Result<Expression> {
    let (
        Value {
            numerator,
            denominator,
            ..
        },
        names,
    ) = evaluate(
        text,
        Dialect::Family(known),
        &Expander { p: None, budget },
        |_| None,
    )?;
    let strangers = names.iter().enumerate().skip(known.len());
    let mut linear =
        strangers.filter(|(i, (name, _))| name.starts_with('x') && numerator.degree(*i) == 1);
    let mut fault =
        linear.find_map(|(_, (name, span))| Some((names::lost_caret(name)?, span.clone())));
    if fault.is_none() && known.is_empty() {
        fault = names::doubtful_variable(&names, &numerator);
    }
    match fault {
        Some(fault) => Err(locate(text, fault)),
        None => Ok(Expression {
            numerator,
            denominator,
            variables: names.into_iter().map(|(name, _)| name).collect(),
        }),
    }
}

#[cfg(test)]
mod tests;
