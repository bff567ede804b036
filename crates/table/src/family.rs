//! Polynomials in one variable whose coefficients are polynomials in integer parameters.

use montes_algebra::{BigInt, Budget, Error, Result, ZPoly};
use montes_algebra::{MPoly, Notation, parse_expression, with_exponent};
use num_traits::One;

/// A polynomial such as x^6 + ax + b.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Family {
    variable: String,
    parameters: Vec<String>,
    coefficients: Vec<MPoly>,
    /// What the text was multiplied by to give those coefficients.
    denominator: BigInt,
}

impl Family {
    /// Reads a family. Its variable is `x`, or else the name of highest degree. The other names
    /// are its parameters, in alphabetical order. Adjacent letters multiply.
    pub fn parse(text: &str) -> Result<Self> {
        let expression = parse_expression(text, &[], &Budget::unlimited())?;
        let names = &expression.variables;
        let rank = |i: usize| (names[i] == "x", expression.numerator.degree(i));
        let main = (0..names.len())
            .max_by_key(|&i| rank(i))
            .ok_or_else(|| Error::input("the family has no variable"))?;
        if (0..names.len()).any(|i| i != main && rank(i) == rank(main)) {
            return Err(Error::input(
                "the variable of the family cannot be told from its parameters; call it x",
            ));
        }
        let mut parameters: Vec<&str> = names
            .iter()
            .map(String::as_str)
            .filter(|name| *name != names[main])
            .collect();
        parameters.sort_unstable();
        Self::with_parameters(text, &parameters)
    }

    /// Reads a family with these parameters, in this order. The one other name is its variable.
    pub fn with_parameters(text: &str, parameters: &[&str]) -> Result<Self> {
        if let Some(i) = (0..parameters.len()).find(|&i| parameters[..i].contains(&parameters[i])) {
            return Err(Error::input(format!(
                "the parameter {} is given twice",
                parameters[i]
            )));
        }
        let mut expression = parse_expression(text, parameters, &Budget::unlimited())?;
        if let Some(i) = (0..parameters.len()).find(|&i| expression.numerator.degree(i) == 0) {
            return Err(Error::input(format!(
                "the family does not depend on the parameter {}",
                parameters[i]
            )));
        }
        let variable = match &expression.variables[parameters.len()..] {
            [] => {
                return Err(Error::input(
                    "the family has no variable apart from its parameters",
                ));
            }
            [variable] => variable.clone(),
            names => {
                let message = format!(
                    "{} have no range, but only the variable may lack one",
                    names.join(" and ")
                );
                return Err(Error::input(message));
            }
        };
        expression.variables.pop();
        let mut coefficients = expression.numerator.coefficients_in(parameters.len());
        if coefficients.len() < 2 {
            return Err(Error::input(format!(
                "the degree in {variable} must be at least 1"
            )));
        }
        if coefficients[coefficients.len() - 1].as_constant() == Some((-1).into()) {
            coefficients = coefficients.iter().map(|c| c.map(|c| -c)).collect();
        }
        Ok(Self {
            variable,
            parameters: expression.variables,
            coefficients,
            denominator: expression.denominator,
        })
    }

    /// The name of the variable.
    pub fn variable(&self) -> &str {
        &self.variable
    }

    /// The names of the parameters.
    pub fn parameters(&self) -> &[String] {
        &self.parameters
    }

    /// The degree in the variable.
    pub fn degree(&self) -> usize {
        self.coefficients.len() - 1
    }

    /// The member with these parameters. Denominators in the family's text have been cleared.
    pub fn member(&self, parameters: &[BigInt]) -> ZPoly {
        ZPoly::new(
            self.coefficients
                .iter()
                .map(|c| c.evaluate(parameters))
                .collect(),
        )
    }
}

impl std::fmt::Display for Family {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.written(Notation::Plain, str::to_owned))
    }
}

#[doc(hidden)]
impl Family {
    pub fn denominator(&self) -> &BigInt {
        &self.denominator
    }

    /// The family as if it had been typed without denominators.
    pub fn cleared(&self) -> Family {
        Family {
            denominator: BigInt::one(),
            ..self.clone()
        }
    }

    /// The first of these letters that the family does not use.
    pub fn fresh_name(&self, letters: &str) -> String {
        let is_free = |name: &String| *name != self.variable && !self.parameters.contains(name);
        letters
            .chars()
            .map(String::from)
            .find(is_free)
            .expect("there are more letters than names")
    }

    /// The name of the variable of a residual polynomial.
    pub fn residual_variable(&self) -> String {
        self.fresh_name("yzwYZW")
    }

    pub fn is_monic(&self) -> bool {
        self.coefficients[self.degree()]
            .as_constant()
            .is_some_and(|c| c.is_one())
    }

    pub fn coefficients(&self) -> &[MPoly] {
        &self.coefficients
    }

    /// The family as text, with each name passed through `spell`.
    pub fn written(&self, notation: Notation, spell: impl Fn(&str) -> String) -> String {
        let place = self.parameters.len();
        let terms = self.coefficients.iter().zip(0..).flat_map(|(c, k)| {
            c.terms()
                .iter()
                .map(move |(exponents, c)| (with_exponent(exponents, place, k), c.clone()))
        });
        let names: Vec<String> = self
            .parameters
            .iter()
            .chain([&self.variable])
            .map(|name| spell(name))
            .collect();
        terms.collect::<MPoly>().written(
            &names.iter().map(String::as_str).collect::<Vec<_>>(),
            notation,
        )
    }
}
