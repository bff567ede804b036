//! An answer that is written out only when a form of it is asked for.

use montes_query::BigInt;
use montes_query::Kind;
use montes_report::{Format, Style};
use pyo3::exceptions::PyKeyError;
use pyo3::prelude::*;

#[pyclass(frozen)]
pub struct Answer {
    pub answer: montes_query::Answer<'static>,
    pub falling: bool,
}

impl From<montes_query::Answer<'static>> for Answer {
    fn from(answer: montes_query::Answer<'static>) -> Self {
        Self {
            answer,
            falling: false,
        }
    }
}

#[pymethods]
impl Answer {
    /// A format by its name, `html`, `standalone`, or `display`: an SVG for an explanation, and a formula for anything else.
    fn __getitem__(&self, py: Python, form: &str) -> PyResult<String> {
        let style = |format| Style {
            format,
            falling: self.falling,
            ..Style::default()
        };
        let format = match (form, self.answer.kind()) {
            ("display", Kind::Explain) => Format::Svg,
            ("standalone", _) => {
                return Ok(Style {
                    standalone: true,
                    ..style(Format::Latex)
                }
                .document(&self.answer));
            }
            ("html", _) => return Ok(style(Format::Text).html(&self.answer)),
            ("display", _) => return Ok(Style::default().formula(&self.answer)),
            _ => Format::named(form).ok_or_else(|| PyKeyError::new_err(form.to_owned()))?,
        };
        style(format)
            .require_fit(self.answer.kind())
            .map_err(crate::interrupt::exception)?;
        Ok(py.detach(|| style(format).document(&self.answer)))
    }

    /// poly_disc, field_disc or index, by its place, with no JSON written.
    fn number(&self, place: usize) -> Option<&BigInt> {
        self.answer.discriminant().and_then(|found| {
            [&found.poly_disc, &found.field_disc, &found.index]
                .get(place)
                .copied()
        })
    }

    #[getter]
    fn shortfall(&self) -> Option<&'static str> {
        self.answer.shortfall()
    }
}
