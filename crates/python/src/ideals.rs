//! A field that keeps its work, with its ideals.

use crate::interrupt::{exception, serial};
use montes_query::{BigInt, Budget, Fraction, KeptField, Result, Settings, parse_order};
use pyo3::prelude::*;
use std::sync::Arc;

/// Its ideals and primes each hold a copy, which shares the work.
#[pyclass(frozen)]
#[derive(Clone)]
pub struct NumberField {
    kept: Arc<KeptField>,
    /// The time limit of each call.
    seconds: Option<f64>,
}

#[pyclass(frozen)]
pub struct Ideal {
    field: NumberField,
    ideal: montes_query::Ideal,
}

#[pyclass(frozen)]
pub struct Place {
    field: NumberField,
    place: montes_query::Place,
}

impl NumberField {
    fn run<T: Send>(
        &self,
        py: Python,
        work: impl FnOnce(&KeptField, &Budget) -> Result<T> + Send,
    ) -> PyResult<T> {
        serial(py, self.seconds, |budget| work(&self.kept, budget))
    }

    fn own_ideal(&self, ideal: montes_query::Ideal) -> Ideal {
        let field = self.clone();
        Ideal { field, ideal }
    }

    fn own_place(&self, place: &montes_query::Place) -> Place {
        Place {
            field: self.clone(),
            place: place.clone(),
        }
    }
}

#[pymethods]
impl NumberField {
    #[new]
    fn new(
        py: Python,
        f: &str,
        order: Option<&str>,
        known_primes: Vec<String>,
        seconds: Option<f64>,
    ) -> PyResult<Self> {
        serial(py, seconds, |budget| {
            let order = order.map(parse_order).transpose()?;
            let settings = Settings::read(&known_primes, None, false)?;
            let kept = Arc::new(KeptField::read(f, order, &settings, budget)?);
            Ok(Self { kept, seconds })
        })
    }

    /// The polynomial and its variable.
    fn names(&self) -> (String, &str) {
        (self.kept.polynomial(), self.kept.variable())
    }

    fn primes_above(&self, py: Python, p: &str) -> PyResult<Vec<Place>> {
        let places = self.run(py, |field, budget| field.primes_above(p, budget))?;
        Ok(places.iter().map(|place| self.own_place(place)).collect())
    }

    fn ideal(&self, py: Python, elements: Vec<String>) -> PyResult<Ideal> {
        let ideal = self.run(py, |field, budget| field.ideal(&elements, budget))?;
        Ok(self.own_ideal(ideal))
    }

    fn crt(
        &self,
        py: Python,
        elements: Vec<String>,
        ideals: Vec<PyRef<Ideal>>,
    ) -> PyResult<Fraction> {
        let moduli = ideals.iter().map(|modulus| modulus.ideal.clone());
        let congruences: Vec<_> = elements.into_iter().zip(moduli).collect();
        self.run(py, |field, budget| field.crt(&congruences, budget))
    }
}

#[pymethods]
impl Ideal {
    fn combine(&self, operator: char, other: &Self) -> PyResult<Self> {
        let found = match operator {
            '*' => self.ideal.times(&other.ideal),
            '/' => self.ideal.over(&other.ideal),
            _ => self.ideal.plus(&other.ideal),
        };
        Ok(self.field.own_ideal(found.map_err(exception)?))
    }

    fn power(&self, exponent: i64) -> PyResult<Self> {
        let power = self.ideal.pow(exponent).map_err(exception)?;
        Ok(self.field.own_ideal(power))
    }

    fn equals(&self, other: &Self) -> bool {
        self.ideal == other.ideal
    }

    fn contains(&self, py: Python, element: &str) -> PyResult<bool> {
        self.field.run(py, |field, budget| {
            field.contains(&self.ideal, element, budget)
        })
    }

    fn norm(&self) -> (BigInt, BigInt) {
        self.ideal.norm().into_raw()
    }

    fn factors(&self) -> Vec<(Place, i64)> {
        let factors = self.ideal.factors().iter();
        factors
            .map(|(place, exponent)| (self.field.own_place(place), *exponent))
            .collect()
    }

    fn basis(&self, py: Python) -> PyResult<Vec<Fraction>> {
        self.field
            .run(py, |field, budget| field.basis(&self.ideal, budget))
    }
}

#[pymethods]
impl Place {
    /// p, e, f and the place among the primes above p.
    fn invariants(&self) -> (BigInt, usize, usize, usize) {
        let place = &self.place;
        (place.p().power(1), place.e(), place.f(), place.position())
    }

    fn ideal(&self) -> Ideal {
        self.field.own_ideal(self.place.ideal())
    }

    fn generator(&self, py: Python) -> PyResult<Fraction> {
        self.field
            .run(py, |field, budget| field.generator(&self.place, budget))
    }

    fn valuation(&self, py: Python, element: &str) -> PyResult<Option<i64>> {
        self.field.run(py, |field, budget| {
            field.valuation(&self.place, element, budget)
        })
    }

    fn residue(&self, py: Python, element: &str) -> PyResult<Vec<BigInt>> {
        self.field.run(py, |field, budget| {
            field.residue(&self.place, element, budget)
        })
    }

    fn residue_field(&self, py: Python) -> PyResult<Vec<BigInt>> {
        self.field
            .run(py, |field, budget| field.residue_field(&self.place, budget))
    }
}
