//! The key `proof` of a stored row. Nothing in it is trusted.

use crate::families::vocabulary;
use montes_algebra::{Error, Result};
use montes_condition::{Term, Vocabulary};
use montes_table::{CaseDraft, Family, Method, PolygonDraft, RowAnswer, TableRow, Weight};
use serde::Deserialize;
use serde_json::Value;

#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct StoredCase {
    #[serde(rename = "if")]
    condition: String,
    method: String,
    polygons: Option<Vec<StoredPolygon>>,
    factors: Option<Vec<StoredFactor>>,
}

#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredPolygon {
    phi: String,
    vertices: Vec<(Value, Value)>,
}

#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredFactor {
    phi: String,
    exponent: u16,
}

fn abscissa(value: &Value) -> Result<usize> {
    let number = super::text(value.clone()).parse::<u16>();
    Ok(number
        .map_err(|_| Error::input("the abscissa of a vertex is no natural number"))?
        .into())
}

impl StoredPolygon {
    /// The polygon from its last vertex of height 0. Only (0, 0) may come before that.
    fn read(&self, words: &Vocabulary) -> Result<PolygonDraft> {
        let mut vertices = Vec::new();
        for (i, height) in &self.vertices {
            vertices.push((abscissa(i)?, words.term(&super::text(height.clone()))?));
        }
        if vertices.first() != Some(&(0, 0.into())) {
            return Err(Error::input("a polygon does not start at (0, 0)"));
        }
        if vertices
            .get(1)
            .is_some_and(|(i, height)| *i > 0 && height.is_zero())
        {
            vertices.remove(0);
        }
        let (abscissae, heights) = vertices.into_iter().unzip();
        Ok(PolygonDraft {
            phi: words.term(&self.phi)?,
            abscissae,
            heights: Some(heights),
        })
    }
}

/// The weight that a polygon gives to x, if it is one side from (0, 0).
fn weight(polygon: &PolygonDraft, family: &Family) -> Result<Weight> {
    let is_of_x =
        polygon.phi == Term::name(family.variable()) && polygon.abscissae == [0, family.degree()];
    if is_of_x
        && let Some([_, Term::Integer(height)]) = polygon.heights.as_deref()
        && let Ok(height) = u16::try_from(height)
    {
        return Ok(Weight::of_side(family.degree(), height.into()));
    }
    Err(Error::input(
        "a polygon of second order needs one side of the variable before it",
    ))
}

impl StoredCase {
    fn method(&self, family: &Family, words: &Vocabulary) -> Result<Method> {
        Ok(
            match (
                self.method.as_str(),
                self.polygons.as_deref(),
                &self.factors,
            ) {
                ("discriminant", None, None) => Method::Discriminant,
                ("order", None, None) => Method::Order,
                ("polygons", Some(polygons), None) => Method::Polygons(
                    polygons
                        .iter()
                        .map(|polygon| polygon.read(words))
                        .collect::<Result<_>>()?,
                ),
                ("second_order", Some([first, second]), None) => {
                    Method::SecondOrder(weight(&first.read(words)?, family)?, second.read(words)?)
                }
                ("dedekind", None, Some(factors)) => {
                    let read = |factor: &StoredFactor| {
                        Ok((words.term(&factor.phi)?, factor.exponent.into()))
                    };
                    Method::Dedekind(factors.iter().map(read).collect::<Result<_>>()?)
                }
                (other, ..) => {
                    return Err(Error::input(format!(
                        "its proof has a method {other:?} that is not known, or not with these keys"
                    )));
                }
            },
        )
    }
}

/// The cases of a row, whose formulas may use its letters.
pub fn cases(stored: &[StoredCase], row: &TableRow, family: &Family) -> Result<Vec<CaseDraft>> {
    if stored.is_empty() && row.needs_argument() {
        return Err(Error::input("it lacks the proof that other rows have"));
    }
    let mut words = vocabulary(family)?;
    if let RowAnswer::Basis(formulas) = &row.answer {
        for (name, _) in &formulas.lets {
            words = words.define(name)?;
        }
    }
    let with_variable = words.with(family.variable());
    let read = |case: &StoredCase| {
        Ok(CaseDraft {
            condition: words.condition(&case.condition)?,
            method: case.method(family, &with_variable)?,
        })
    };
    stored.iter().map(read).collect()
}
