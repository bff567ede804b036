//! The commands with one answer.

use crate::answer::Answer;
use crate::interrupt::{exception, parallel, serial};
use montes_query::{
    BigInt, Error, Prime, Question, Settings, parse_integer, parse_order, parse_prime,
};
use montes_query::{ClaimText, RangedClaim};
use pyo3::prelude::*;
use std::num::NonZeroU32;

/// The known primes, the only primes asked about, and whether to certify.
type Hints = (Vec<String>, Option<Vec<String>>, bool);

/// The polynomial, the order of its coefficients, the prime and the time limit.
pub type Subject = (String, Option<String>, Option<String>, Option<f64>);

fn prime(p: Option<&str>) -> Result<Option<Prime>, Error> {
    p.map(parse_prime).transpose()
}

fn ask(
    py: Python,
    question: Result<Question, Error>,
    (f, order, p, seconds): Subject,
    hints: Hints,
) -> PyResult<Answer> {
    serial(py, seconds, |budget| {
        let (order, settings) = (
            order.as_deref().map(parse_order).transpose()?,
            Settings::read(&hints.0, hints.1.as_deref(), hints.2)?,
        );
        question?
            .ask(&f, order, prime(p.as_deref())?.as_ref(), &settings, budget)
            .map(Answer::from)
    })
}

#[pyfunction]
pub fn local(
    py: Python,
    subject: Subject,
    wanted: (bool, bool, bool, bool),
    certify: bool,
    base: Option<&str>,
) -> PyResult<Answer> {
    let (basis, generators, field_index, completions) = wanted;
    ask(
        py,
        Question::Local {
            basis,
            generators,
            field_index,
            completions,
        }
        .over(base),
        subject,
        (Vec::new(), None, certify),
    )
}

#[pyfunction]
pub fn disc(py: Python, subject: Subject, hints: Hints, base: Option<&str>) -> PyResult<Answer> {
    ask(py, Question::Disc.over(base), subject, hints)
}

#[pyfunction]
pub fn field(py: Python, subject: Subject, hints: Hints, base: Option<&str>) -> PyResult<Answer> {
    ask(py, Question::Field.over(base), subject, hints)
}

#[pyfunction]
pub fn ideal(
    py: Python,
    subject: Subject,
    elements: Vec<String>,
    basis: bool,
    hints: Hints,
) -> PyResult<Answer> {
    ask(py, Ok(Question::Ideal { elements, basis }), subject, hints)
}

#[pyfunction]
pub fn monogenic(
    py: Python,
    subject: Subject,
    known_primes: Vec<String>,
    effort: NonZeroU32,
) -> PyResult<Answer> {
    let (f, order, _, seconds) = subject;
    serial(py, seconds, |budget| {
        let order = order.as_deref().map(parse_order).transpose()?;
        let settings = Settings {
            effort: Some(effort),
            ..Settings::read(&known_primes, None, false)?
        };
        let answer = Question::Monogenic.ask(&f, order, None, &settings, budget)?;
        Ok(answer.into())
    })
}

#[pyfunction]
pub fn table(
    py: Python,
    family: &str,
    p: Option<&str>,
    of: &str,
    assumption: String,
    view: (bool, Vec<String>),
    seconds: Option<f64>,
) -> PyResult<Answer> {
    let (with_proofs, rows) = view;
    let view = montes_query::TableView { with_proofs, rows };
    parallel(py, seconds, |budget| {
        view.require_fit(of)?;
        let table = montes_query::table(family, p, of, &[assumption], budget)?;
        view.of(table, budget).map(Answer::from)
    })
}

#[pyfunction]
pub fn check(
    py: Python,
    claim: [String; 3],
    ranges: Vec<String>,
    p: Option<String>,
    seconds: Option<f64>,
) -> PyResult<Vec<Answer>> {
    let [family, hypothesis, conclusion] = claim;
    let claim = ClaimText {
        label: None,
        family,
        p,
        hypothesis,
        conclusion,
    };
    if ranges.is_empty() {
        return parallel(py, seconds, |budget| Ok(vec![claim.check(budget)?.into()]));
    }
    let claim = RangedClaim::new(&claim, &ranges).map_err(crate::interrupt::exception)?;
    let answer = |place| {
        parallel(py, seconds, |budget| {
            claim.check(place, budget).map(Answer::from)
        })
    };
    (0..claim.count).map(answer).collect()
}

#[pyfunction]
pub fn prove_table(py: Python, json: &str, seconds: Option<f64>) -> PyResult<Answer> {
    parallel(py, seconds, |budget| {
        montes_query::prove_table(json, budget).map(Answer::from)
    })
}

#[pyfunction]
pub fn factor(py: Python, subject: Subject, precision: &str) -> PyResult<Answer> {
    ask(py, Question::factor(precision), subject, Hints::default())
}

#[pyfunction]
pub fn explain(py: Python, subject: Subject, phis: Vec<String>, falling: bool) -> PyResult<Answer> {
    Ok(Answer {
        falling,
        ..ask(py, Question::explain(&phis), subject, Hints::default())?
    })
}

#[pyfunction]
pub fn sextic(
    py: Python,
    ab: [String; 2],
    p: Option<&str>,
    as_printed: bool,
    hints: Hints,
    seconds: Option<f64>,
) -> PyResult<Answer> {
    serial(py, seconds, |budget| {
        let settings = Settings::read(&hints.0, None, hints.2)?;
        montes_query::sextic(
            [&ab[0], &ab[1]],
            prime(p)?.as_ref(),
            as_printed,
            &settings,
            budget,
        )
        .map(Answer::from)
    })
}

#[pyfunction]
pub fn derive(
    py: Python,
    family: &str,
    p: &str,
    tolerance: &str,
    seconds: Option<f64>,
) -> PyResult<Answer> {
    parallel(py, seconds, |budget| {
        montes_query::derive(family, p, tolerance, budget).map(Answer::from)
    })
}

#[pyfunction]
pub fn prove(py: Python, json: &str, seconds: Option<f64>) -> PyResult<Answer> {
    parallel(py, seconds, |budget| {
        montes_query::prove_stored(json, budget).map(Answer::from)
    })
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
