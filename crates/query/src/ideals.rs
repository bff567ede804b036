//! Ideals and their generators, as answers.

use montes_algebra::{
    BigRational, BigUint, Budget, Error, Prime, QPoly, Result, parse_element, parse_expression,
};
use montes_field::{Arithmetic, Place};
use montes_order::{Basis, Element};
use montes_tower::{NamedField, generators_in};
use num_traits::One;

/// The prime (p, `generator`) to a power.
pub struct IdealFactor {
    pub place: Place,
    pub exponent: i64,
    pub generator: Element,
}

pub struct Factored {
    pub generators: Vec<Element>,
    /// The one prime that was asked about.
    pub p: Option<Prime>,
    pub factors: Vec<IdealFactor>,
    pub norm: Option<BigRational>,
    /// Unless this is 1, the factors above its primes are missing.
    pub unfactored: BigUint,
    /// If it was asked for: the basis, unless time ran out.
    pub basis: Option<Option<Basis>>,
}

/// Each text is an element, or several as in `(2, 1+a)`.
pub fn parse_generators(
    field: &NamedField,
    texts: &[String],
    budget: &Budget,
) -> Result<Vec<QPoly>> {
    let elements = texts.iter().flat_map(|text| generators_in(text));
    elements.map(|text| parse_in(field, text, budget)).collect()
}

/// An element as a polynomial in the root of f. It may be written with radicals and quotients.
pub fn parse_in(field: &NamedField, text: &str, budget: &Budget) -> Result<QPoly> {
    match polynomial_in(field.input.variable(), text, budget) {
        Err(refusal @ (Error::Syntax { .. } | Error::Input(_))) => {
            field.element(text, budget)?.ok_or(refusal)
        }
        other => other,
    }
}

/// A polynomial in the `variable` of f, or a constant.
fn polynomial_in(variable: &str, text: &str, budget: &Budget) -> Result<QPoly> {
    match parse_element(text, budget) {
        Ok((_, _, Some(own))) if own != variable => Err(Error::input(format!(
            "an element is written in {own}, but the polynomial in {variable}"
        ))),
        Ok((numerator, denominator, _)) => {
            Ok(Element::fraction(&numerator, denominator).to_polynomial())
        }
        Err(refusal @ Error::Syntax { .. }) => linear_in(variable, text, budget).ok_or(refusal),
        Err(error) => Err(error),
    }
}

/// A name such as `x1` or `root` is not taken for a variable where it has no power, unless f has shown it to be one.
fn linear_in(variable: &str, text: &str, budget: &Budget) -> Option<QPoly> {
    let expression = parse_expression(text, &[variable], budget).ok()?;
    if expression.variables != [variable] || expression.numerator.degree(0) != 1 {
        return None;
    }
    let numerator = expression.numerator.to_univariate(0)?;
    Some(Element::fraction(&numerator, expression.denominator).to_polynomial())
}

impl Factored {
    pub(crate) fn new(
        field: &Arithmetic,
        elements: &[QPoly],
        p: Option<&Prime>,
        with_basis: bool,
        budget: &Budget,
    ) -> Result<Self> {
        let (values, norm, unfactored, basis) = match p {
            Some(_) if with_basis => {
                return Err(Error::input(
                    "the basis of an ideal needs all its primes; leave out -p",
                ));
            }
            Some(p) => (
                field.valuations(elements, p, budget)?,
                None,
                BigUint::one(),
                None,
            ),
            None => {
                let found = field.partial_ideal(elements, budget)?;
                let basis = match (with_basis && found.unfactored.is_one())
                    .then(|| found.known.basis(budget))
                {
                    Some(Err(Error::TimedOut)) => None,
                    other => other.transpose()?,
                };
                (
                    found.known.factors().to_vec(),
                    found.norm,
                    found.unfactored,
                    with_basis.then_some(basis),
                )
            }
        };
        let grace = &if p.is_some() {
            *budget
        } else {
            budget.with_grace()
        };
        let factor = |(place, exponent): (Place, i64)| {
            Ok(IdealFactor {
                generator: Element::of(&place.generator(grace)?),
                place,
                exponent,
            })
        };
        let (generators, factors) = (
            elements.iter().map(Element::of).collect(),
            values.into_iter().map(factor).collect::<Result<_>>()?,
        );
        Ok(Self {
            generators,
            p: p.cloned(),
            factors,
            norm,
            unfactored,
            basis,
        })
    }
}
