//! The commands with one answer.

use crate::interrupt::{exception, interruptible, time_limit};
use montes_algebra::{BigInt, Budget, CoefficientOrder, Error, Input, Prime, parse_integer};
use montes_field::Options;
use montes_report::{
    Answer, Format, Kind, Question, Settings, Style, parse_precision, parse_prime, parse_primes,
    parse_tolerance,
};
use pyo3::prelude::*;

/// An answer in each form that Python offers.
#[derive(IntoPyObject)]
pub struct Written {
    json: String,
    text: String,
    latex: String,
    /// An SVG for an explanation, and a LaTeX formula for anything else.
    display: String,
    shortfall: Option<&'static str>,
}

/// The keyword arguments that the commands share. One that does not apply is left out.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Keywords {
    time_limit: Option<f64>,
    #[pyo3(default)]
    p: Option<String>,
    #[pyo3(default)]
    certify: bool,
    #[pyo3(default)]
    known_primes: Vec<String>,
    #[pyo3(default)]
    primes: Option<Vec<String>>,
    #[pyo3(default)]
    coefficients: Option<String>,
    #[pyo3(default)]
    basis: bool,
    #[pyo3(default)]
    precision: String,
    #[pyo3(default)]
    phi: Vec<String>,
    #[pyo3(default)]
    falling: bool,
}

impl Keywords {
    fn prime(&self) -> Result<Option<Prime>, Error> {
        self.p.as_deref().map(parse_prime).transpose()
    }

    fn settings(&self) -> Result<Settings, Error> {
        let mut options = Options::new().known_primes(parse_primes(&self.known_primes)?);
        if let Some(only) = &self.primes {
            options = options.only_primes(parse_primes(only)?);
        }
        Ok(Settings { options, certify: self.certify })
    }

    fn run(
        &self,
        py: Python,
        work: impl FnOnce(&Budget) -> Result<Answer<'static>, Error> + Send,
    ) -> PyResult<Written> {
        let limit = time_limit(self.time_limit)?;
        interruptible(py, |budget| {
            let answer = work(&budget.with_time_limit(limit))?;
            let write =
                |format| Style { format, falling: self.falling, ..Style::default() }.document(&answer);
            let display = if matches!(answer.kind(), Kind::Explain) {
                write(Format::Svg)
            } else {
                Style::default().formula(&answer)
            };
            let [json, text, latex] = [Format::Json, Format::Text, Format::Latex].map(write);
            Ok(Written { json, text, latex, display, shortfall: answer.shortfall() })
        })
    }
}

#[pyfunction]
pub fn ask(py: Python, command: &str, polynomial: &str, keywords: Keywords) -> PyResult<Written> {
    keywords.run(py, |budget| {
        let order = match keywords.coefficients.as_deref() {
            None => None,
            Some("ascending") => Some(CoefficientOrder::Ascending),
            Some("descending") => Some(CoefficientOrder::Descending),
            Some(_) => return Err(Error::input("coefficients must be \"ascending\" or \"descending\"")),
        };
        let question = match command {
            "local" => Question::Local { basis: keywords.basis },
            "disc" => Question::Disc,
            "field" => Question::Field,
            "factor" => Question::Factor { precision: parse_precision(&keywords.precision)? },
            _ => Question::Explain {
                phis: keywords.phi.iter().map(|text| text.parse()).collect::<Result<_, _>>()?,
            },
        };
        question.ask(
            Input::parse_with(polynomial, order)?,
            keywords.prime()?.as_ref(),
            &keywords.settings()?,
            budget,
        )
    })
}

#[pyfunction]
pub fn sextic(py: Python, a: &str, b: &str, as_printed: bool, keywords: Keywords) -> PyResult<Written> {
    keywords.run(py, |budget| {
        let coefficients = [parse_integer(a)?, parse_integer(b)?];
        montes_report::sextic(
            coefficients,
            keywords.prime()?.as_ref(),
            as_printed,
            &keywords.settings()?,
            budget,
        )
    })
}

#[pyfunction]
pub fn derive(py: Python, family: &str, p: &str, tolerance: &str, keywords: Keywords) -> PyResult<Written> {
    keywords.run(py, |budget| {
        montes_report::derive(family, &parse_prime(p)?, &parse_tolerance(tolerance)?, budget)
    })
}

#[pyfunction]
pub fn prove(py: Python, json: &str, keywords: Keywords) -> PyResult<Written> {
    keywords.run(py, |budget| montes_report::prove_stored(json, budget))
}

/// Python's own conversions refuse numbers of more than 4300 digits.
#[pyfunction]
pub fn decimal(n: BigInt) -> String {
    n.to_string()
}

#[pyfunction]
pub fn integer(digits: &str) -> PyResult<BigInt> {
    parse_integer(digits).or_else(|error| digits.parse().map_err(|_| exception(error)))
}
