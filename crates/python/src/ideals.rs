//! A field that keeps its work, with its ideals. An element comes in as text, and goes out as a numerator and a denominator.

use crate::commands::Subject;
use crate::interrupt::{exception, serial};
use montes_algebra::internal::InputWorkings;
use montes_algebra::internal::Separability;
use montes_order::Element;
use montes_order::internal::ElementWorkings;
use montes_query::{BigInt, Budget, Error, Input, Settings, parse_in, parse_order, parse_prime};
use pyo3::prelude::*;

type Fraction = (Vec<BigInt>, BigInt);

fn fraction(element: &Element) -> Fraction {
    (
        element.numerator().coefficients().to_vec(),
        element.denominator().clone(),
    )
}

/// What all the objects of one field share.
#[derive(Clone)]
struct Context {
    variable: String,
    seconds: Option<f64>,
}

impl Context {
    /// Runs `work` on some elements.
    fn run<T: Send>(
        &self,
        py: Python,
        texts: &[String],
        work: impl FnOnce(&[montes_algebra::QPoly], &Budget) -> Result<T, Error> + Send,
    ) -> PyResult<T> {
        serial(py, self.seconds, |budget| {
            work(
                &texts
                    .iter()
                    .map(|text| parse_in(&self.variable, text, budget))
                    .collect::<Result<Vec<_>, _>>()?,
                budget,
            )
        })
    }
}

#[pyclass(frozen)]
pub struct Arithmetic(montes_query::Arithmetic, Context, String);

#[pyclass(frozen)]
pub struct Ideal(montes_query::Ideal, Context);

#[pyclass(frozen)]
pub struct Place(montes_query::Place, Context);

#[pymethods]
impl Arithmetic {
    #[new]
    fn new(py: Python, subject: Subject, known_primes: Vec<String>) -> PyResult<Self> {
        let (f, order, _, seconds) = subject;
        serial(py, seconds, |budget| {
            let input = Input::read(
                &f,
                order.as_deref().map(parse_order).transpose()?,
                None,
                budget,
            )?
            .0;
            input.polynomial().require_separable(budget)?;
            let field = montes_query::Arithmetic::new(
                input.polynomial(),
                &Settings::read(&known_primes, None, false)?.options,
            )?;
            Ok(Self(
                field,
                Context {
                    variable: input.variable().into(),
                    seconds,
                },
                input.polynomial().display(input.variable()),
            ))
        })
    }

    /// The polynomial and its variable.
    fn names(&self) -> (&str, &str) {
        (&self.2, &self.1.variable)
    }

    fn primes_above(&self, py: Python, p: &str) -> PyResult<Vec<Place>> {
        let places = self.1.run(py, &[], |_, budget| {
            self.0.primes_above(&parse_prime(p)?, budget)
        })?;
        Ok(places
            .into_iter()
            .map(|place| Place(place, self.1.clone()))
            .collect())
    }

    fn ideal(&self, py: Python, elements: Vec<String>) -> PyResult<Ideal> {
        self.1.run(py, &elements, |elements, budget| {
            Ok(Ideal(self.0.ideal(elements, budget)?, self.1.clone()))
        })
    }

    fn crt(
        &self,
        py: Python,
        elements: Vec<String>,
        ideals: Vec<PyRef<Ideal>>,
    ) -> PyResult<Fraction> {
        let ideals: Vec<_> = ideals.iter().map(|ideal| ideal.0.clone()).collect();
        self.1.run(py, &elements, |elements, budget| {
            Ok(fraction(&Element::of(&self.0.crt(
                &elements.iter().cloned().zip(ideals).collect::<Vec<_>>(),
                budget,
            )?)))
        })
    }
}

#[pymethods]
impl Ideal {
    fn combine(&self, operator: char, other: &Self) -> PyResult<Self> {
        let found = match operator {
            '*' => self.0.times(&other.0),
            '/' => self.0.over(&other.0),
            _ => self.0.plus(&other.0),
        };
        Ok(Self(found.map_err(exception)?, self.1.clone()))
    }

    fn power(&self, exponent: i64) -> PyResult<Self> {
        Ok(Self(
            self.0.pow(exponent).map_err(exception)?,
            self.1.clone(),
        ))
    }

    fn equals(&self, other: &Self) -> bool {
        self.0 == other.0
    }

    fn contains(&self, py: Python, element: String) -> PyResult<bool> {
        self.1.run(py, &[element], |elements, budget| {
            self.0.contains(&elements[0], budget)
        })
    }

    fn norm(&self) -> (BigInt, BigInt) {
        self.0.norm().into_raw()
    }

    fn factors(&self) -> Vec<(Place, i64)> {
        self.0
            .factors()
            .iter()
            .map(|(place, k)| (Place(place.clone(), self.1.clone()), *k))
            .collect()
    }

    fn basis(&self, py: Python) -> PyResult<Vec<Fraction>> {
        self.1.run(py, &[], |_, budget| {
            Ok(self
                .0
                .basis(budget)?
                .elements()
                .iter()
                .map(fraction)
                .collect())
        })
    }
}

#[pymethods]
impl Place {
    /// p, e, f and the place among the primes above p.
    fn invariants(&self) -> (BigInt, usize, usize, usize) {
        (
            self.0.p().power(1),
            self.0.e(),
            self.0.f(),
            self.0.position(),
        )
    }

    fn ideal(&self) -> Ideal {
        Ideal(self.0.ideal(), self.1.clone())
    }

    fn generator(&self, py: Python) -> PyResult<Fraction> {
        self.1.run(py, &[], |_, budget| {
            Ok(fraction(&Element::of(&self.0.generator(budget)?)))
        })
    }

    fn valuation(&self, py: Python, element: String) -> PyResult<Option<i64>> {
        self.1.run(py, &[element], |elements, budget| {
            self.0.valuation(&elements[0], budget)
        })
    }

    fn residue(&self, py: Python, element: String) -> PyResult<Vec<BigInt>> {
        self.1.run(py, &[element], |elements, budget| {
            Ok(self
                .0
                .residue(&elements[0], budget)?
                .coefficients()
                .to_vec())
        })
    }

    fn residue_field(&self, py: Python) -> PyResult<Vec<BigInt>> {
        self.1.run(py, &[], |_, budget| {
            Ok(self.0.residue_field(budget)?.coefficients().to_vec())
        })
    }
}
