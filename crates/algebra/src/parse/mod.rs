//! Polynomials and numbers as people type them.
//!
//! Text becomes tokens (`lexer`), then a tree (`grammar`). The tree's size is bounded (`size`)
//! before it is expanded (`expand`). A plain sum of small terms skips all that (`plain`).

mod expand;
mod grammar;
mod lexer;
mod plain;
mod size;

use crate::multivariate::MPoly;
use crate::ring::fraction;
use crate::{Error, Result, ZPoly};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::One;
use std::borrow::Cow;
use std::ops::Range;
use std::str::FromStr;

/// A message and the bytes it is about.
type Fault = (String, Range<usize>);

fn locate(text: &str, (message, span): Fault) -> Error {
    Error::Syntax { message, text: text.into(), span }
}

/// The order of a bare list of coefficients, which is never guessed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CoefficientOrder {
    /// The constant term first, as in the LMFDB and Sage.
    Ascending,
    /// The leading coefficient first, as in PARI's `Vec` and `Pol`.
    Descending,
}

/// A polynomial over Q of positive degree, reduced to what the answers depend on: its primitive
/// integer multiple with positive leading coefficient, and the name of its variable.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Input {
    polynomial: ZPoly,
    variable: Cow<'static, str>,
}

impl Input {
    /// Reads an expression or an equation in one variable, in plain, Unicode or LaTeX form.
    pub fn parse(text: &str) -> Result<Self> {
        Self::parse_with(text, None)
    }

    /// As [`parse`](Self::parse), but a bare list such as `[4, 4, 0, 1]` is read in `order`.
    pub fn parse_with(text: &str, order: Option<CoefficientOrder>) -> Result<Self> {
        let (polynomial, variable) = match plain::read(text) {
            Some((f, b'x')) => (f, "x".into()),
            Some((f, letter)) => (f, char::from(letter).to_string().into()),
            None => {
                let (f, _, variable) = univariate(text, order)?;
                (f, variable.into())
            }
        };
        polynomial.require_positive_degree()?;
        Ok(Self { polynomial: polynomial.primitive(), variable })
    }

    /// The primitive polynomial.
    pub fn polynomial(&self) -> &ZPoly {
        &self.polynomial
    }

    /// The variable as it was typed, or `x` if none was.
    pub fn variable(&self) -> &str {
        &self.variable
    }

    #[doc(hidden)]
    pub fn new(polynomial: ZPoly, variable: &str) -> Self {
        let variable = if variable == "x" { "x".into() } else { variable.to_owned().into() };
        Self { polynomial: polynomial.primitive(), variable }
    }
}

/// The numerator, denominator and variable of a polynomial in at most one variable.
pub(crate) fn univariate(text: &str, order: Option<CoefficientOrder>) -> Result<(ZPoly, BigInt, String)> {
    let tree = grammar::parse(text, None, order).map_err(|fault| locate(text, fault))?;
    if let [(first, _), (second, span), ..] = &tree.variables[..] {
        let message = format!("a second variable: the polynomial has both {first} and {second}");
        return Err(locate(text, (message, span.clone())));
    }
    let Expression { numerator, denominator, mut variables } = Expression::of(tree, text)?;
    let f = numerator.to_univariate(0).expect("there is one variable at most");
    Ok((f, denominator, variables.pop().unwrap_or_else(|| "x".into())))
}

/// Reads a polynomial with integer coefficients, exactly as it stands.
impl FromStr for ZPoly {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match univariate(text, None)? {
            (f, denominator, _) if denominator.is_one() => Ok(f),
            _ => Err(locate(text, ("the coefficients must be integers".into(), 0..text.len()))),
        }
    }
}

/// Reads a rational number, which may be an expression such as `1/10^4`.
pub fn parse_rational(text: &str) -> Result<BigRational> {
    let tree = grammar::parse(text, None, None).map_err(|fault| locate(text, fault))?;
    if let Some((name, span)) = tree.variables.first() {
        return Err(locate(text, (format!("expected a number, found the variable {name}"), span.clone())));
    }
    let Expression { numerator, denominator, .. } = Expression::of(tree, text)?;
    Ok(fraction(numerator.as_constant().expect("there is no variable"), denominator))
}

/// Reads an integer, which may be an expression such as `2^61-1`.
pub fn parse_integer(text: &str) -> Result<BigInt> {
    if let Ok(small) = text.parse::<i64>() {
        return Ok(small.into());
    }
    match parse_rational(text)?.into_raw() {
        (n, d) if d.is_one() => Ok(n),
        _ => Err(locate(text, ("expected an integer, found a fraction".into(), 0..text.len()))),
    }
}

/// A polynomial over Q in several variables, in lowest terms.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Expression {
    pub numerator: MPoly,
    pub denominator: BigInt,
    /// The name of each variable of the numerator.
    pub variables: Vec<String>,
}

impl Expression {
    fn of(tree: grammar::Tree, text: &str) -> Result<Self> {
        let (numerator, denominator) = size::check(&tree.root)
            .and_then(|()| expand::expand(&tree.root))
            .map_err(|fault| locate(text, fault))?;
        Ok(Self {
            numerator,
            denominator,
            variables: tree.variables.into_iter().map(|(name, _)| name).collect(),
        })
    }
}

/// Reads a polynomial in several variables. The `known` names are numbered first. A run of letters
/// such as `ax` is a product, unless it is a known name or the name of a Greek letter.
pub fn parse_expression(text: &str, known: &[&str]) -> Result<Expression> {
    Expression::of(grammar::parse(text, Some(known), None).map_err(|fault| locate(text, fault))?, text)
}

#[cfg(test)]
mod tests;
