//! The rows that `table` wrote.

use crate::{Answer, Body, parse_prime};
use montes_algebra::{Budget, Error, Result, parse_integer};
use montes_family::internal::{Column, Table};
use montes_table::{
    self as table, BasisAnswer, Example, Family, Part, Vocabulary, residual_variable,
};
use serde::Deserialize;
use serde_json::Value;
use std::collections::BTreeMap;

#[derive(Deserialize)]
struct Stored {
    of: Option<String>,
    p: Option<String>,
    complete: bool,
    rows: Vec<Row>,
}

#[derive(Deserialize)]
struct Row {
    name: String,
    #[serde(rename = "if")]
    condition: String,
    status: String,
    #[serde(rename = "let", default)]
    lets: Vec<(String, String)>,
    v_index: Option<Value>,
    v_field_disc: Option<Value>,
    basis: Option<Vec<String>>,
    primes: Option<Vec<Entry>>,
    v_field_index: Option<Value>,
    becomes: Option<BTreeMap<String, String>>,
    example: Option<BTreeMap<String, String>>,
}

#[derive(Deserialize)]
struct Entry {
    e: u16,
    f: Option<u16>,
    factors_of: Option<String>,
}

impl Row {
    fn read(&self, family: &Family, column: Column) -> Result<table::Row> {
        let vocabulary = Vocabulary::of(family)?;
        let lacks = |key: &str| Error::input(format!("row {} lacks {key}", self.name));
        let text = |value: &Option<Value>, key: &str| {
            value
                .as_ref()
                .map(|value| value.as_str().map_or(value.to_string(), str::to_owned))
                .ok_or(lacks(key))
        };
        let entry =
            |map: &BTreeMap<String, String>, name: &str| map.get(name).cloned().ok_or(lacks(name));
        let answer = match (self.status.as_str(), column) {
            ("open", _) => table::Answer::Open,
            ("rescaled", _) => {
                let becomes = self.becomes.as_ref().ok_or(lacks("becomes"))?;
                let formulas = family
                    .parameters()
                    .iter()
                    .map(|name| vocabulary.read(&entry(becomes, name)?));
                table::Answer::Rescaled(formulas.collect::<Result<_>>()?)
            }
            ("proved", Column::Basis) => {
                let (v_index, v_field_disc) = (
                    text(&self.v_index, "v_index")?,
                    text(&self.v_field_disc, "v_field_disc")?,
                );
                let basis = self.basis.as_ref().ok_or(lacks("basis"))?;
                let valuations = [v_index.as_str(), &v_field_disc];
                table::Answer::Basis(
                    BasisAnswer::read(
                        &vocabulary,
                        family.variable(),
                        &self.lets,
                        valuations,
                        basis,
                    )?
                    .into(),
                )
            }
            ("proved", Column::Splitting) => {
                let vocabulary = vocabulary.with(&[&residual_variable(family)]);
                let part = |entry: &Entry| {
                    let factors_of = entry
                        .factors_of
                        .as_deref()
                        .map(|text| vocabulary.read(text))
                        .transpose()?;
                    Ok(Part {
                        e: entry.e.into(),
                        f: entry.f.unwrap_or(1).into(),
                        factors_of,
                    })
                };
                table::Answer::Splitting(
                    self.primes
                        .as_ref()
                        .ok_or(lacks("primes"))?
                        .iter()
                        .map(part)
                        .collect::<Result<_>>()?,
                )
            }
            ("proved", Column::FieldIndex) => table::Answer::FieldIndex(
                text(&self.v_field_index, "v_field_index")?
                    .parse()
                    .map_err(|_| lacks("a number as its v_field_index"))?,
            ),
            (other, _) => {
                return Err(Error::input(format!(
                    "row {} has the unknown status {other:?}",
                    self.name
                )));
            }
        };
        let example = |values: &BTreeMap<String, String>| {
            let parameters = family
                .parameters()
                .iter()
                .map(|name| parse_integer(&entry(values, name)?));
            Result::Ok(Example {
                p: parse_prime(&entry(values, "p")?)?,
                parameters: parameters.collect::<Result<_>>()?,
            })
        };
        let (condition, example) = (
            vocabulary.read(&self.condition)?,
            self.example.as_ref().map(example).transpose()?,
        );
        Ok(table::Row {
            name: self.name.clone(),
            condition,
            answer,
            example,
        })
    }
}

/// Proves again the rows in the JSON of `table`.
pub fn prove_table(json: &str, budget: &Budget) -> Result<Answer<'static>> {
    let (family, stored): (_, Stored) = super::read(json, "a table")?;
    let column = Column::named(stored.of.as_deref().unwrap_or("basis"))?;
    let rows = stored
        .rows
        .iter()
        .map(|row| row.read(&family, column))
        .collect::<Result<_>>()?;
    let table = Table {
        family,
        column,
        p: stored.p.as_deref().map(parse_prime).transpose()?,
        rows,
    };
    if stored.complete && !table.is_complete() {
        return Err(Error::check(
            "the table calls itself complete, but has an open row",
        ));
    }
    Ok(Answer::new(
        None,
        Body::Table(Box::new(table.prove(budget)?)),
    ))
}
