//! Q\[x\].

use crate::zx::{Notation, write_terms};
use crate::{Error, Result, ZPoly};
use montes_integer::ring::fraction;
use num_rational::BigRational;
use num_traits::{Signed, Zero};
use std::fmt;
use std::str::FromStr;

/// A polynomial with rational coefficients.
///
/// ```
/// let phi: montes_algebra::QPoly = "(5x + 13)/5".parse()?;
/// assert_eq!(phi.to_string(), "x + 13/5");
/// # Ok::<(), montes_algebra::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct QPoly(Vec<BigRational>);

impl QPoly {
    /// The polynomial with these coefficients, the constant term first.
    pub fn new(mut coefficients: Vec<BigRational>) -> Self {
        while coefficients.last().is_some_and(Zero::is_zero) {
            coefficients.pop();
        }
        Self(coefficients)
    }

    /// The coefficients, from the constant term to the leading one. There are none for 0.
    pub fn coefficients(&self) -> &[BigRational] {
        &self.0
    }

    /// The degree, taken as 0 for the zero polynomial.
    pub fn degree(&self) -> usize {
        self.0.len().saturating_sub(1)
    }
}

impl From<&ZPoly> for QPoly {
    fn from(f: &ZPoly) -> Self {
        Self(
            f.coefficients()
                .iter()
                .cloned()
                .map(BigRational::from_integer)
                .collect(),
        )
    }
}

impl FromStr for QPoly {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let (numerator, denominator, _) =
            crate::parse::parse_element(text, &crate::Budget::unlimited())?;
        Ok(Self(
            numerator
                .coefficients()
                .iter()
                .map(|c| fraction(c.clone(), denominator.clone()))
                .collect(),
        ))
    }
}

impl fmt::Display for QPoly {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.written("x", Notation::Plain))
    }
}

#[doc(hidden)]
impl QPoly {
    pub fn written(&self, variable: &str, notation: Notation) -> String {
        let number = |c: &BigRational| match notation {
            Notation::Latex if !c.is_integer() => {
                format!(
                    "{}\\frac{{{}}}{{{}}}",
                    if c.is_negative() { "-" } else { "" },
                    c.numer().abs(),
                    c.denom()
                )
            }
            _ => c.to_string(),
        };
        let terms = self
            .0
            .iter()
            .enumerate()
            .rev()
            .filter(|(_, c)| !c.is_zero());
        write_terms(
            terms.map(|(k, c)| (number(c), notation.power(variable, k as u64))),
            notation,
        )
    }
}
