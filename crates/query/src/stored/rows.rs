//! The rows that `table` wrote. The file is not trusted: a key that is not known, or that does not belong
//! to its row, is refused, so that nothing in it passes for proved without having been.

use super::proofs::{self, StoredCase};
use super::text;
use crate::families::{assumption, vocabulary};
use crate::paper::Paper;
use crate::{Answer, Body, parse_prime};
use montes_algebra::{Budget, Error, Result, parse_integer};
use montes_condition::{Condition, Vocabulary};
use montes_table::{
    BasisFormulas, Column, Example, Family, Part, ProvedTable, Rescaling, RowAnswer, Substitution,
    TableDraft, TableRow,
};
use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::Value;
use std::collections::BTreeMap;

const LATEST_VERSION: u64 = 2;
/// The format version of a table whose rows have the key `proof`.
pub const VERSION_WITH_PROOFS: u64 = 2;

/// The least format version that can hold a table. Version 2 has the keys `maximal`, `shift` and the table's own `if`.
pub fn table_version(table: &ProvedTable) -> u64 {
    let is_shifted = |row: &TableRow| matches!(&row.answer, RowAnswer::Rescaled(found) if !found.shift.is_zero());
    let is_conditional = *table.given() != Condition::ALWAYS;
    let needs_latest = table.column() == Column::Maximality
        || is_conditional
        || table.rows().iter().any(is_shifted);
    if needs_latest { LATEST_VERSION } else { 1 }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredTable {
    #[serde(rename = "format_version")]
    _format_version: IgnoredAny,
    #[serde(rename = "family")]
    _family: IgnoredAny,
    #[serde(rename = "parameters")]
    _parameters: IgnoredAny,
    of: Option<String>,
    p: Option<String>,
    #[serde(rename = "if")]
    given: Option<String>,
    complete: bool,
    rows: Vec<StoredRow>,
}

/// Each key is taken out as it is read.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredRow {
    name: String,
    #[serde(rename = "if")]
    condition: String,
    status: String,
    #[serde(rename = "let")]
    lets: Option<Vec<(String, String)>>,
    v_index: Option<Value>,
    v_field_disc: Option<Value>,
    basis: Option<Vec<String>>,
    primes: Option<Vec<StoredPart>>,
    v_field_index: Option<Value>,
    becomes: Option<BTreeMap<String, String>>,
    shift: Option<Value>,
    maximal: Option<bool>,
    reason: Option<String>,
    example: Option<BTreeMap<String, String>>,
    proof: Option<Vec<StoredCase>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredPart {
    e: u16,
    f: Option<u16>,
    factors_of: Option<String>,
}

fn needed<T>(value: &mut Option<T>, key: &str) -> Result<T> {
    value
        .take()
        .ok_or_else(|| Error::input(format!("it lacks {key}")))
}

/// The values of exactly these keys, in their order.
fn values<'a>(
    mut map: BTreeMap<String, String>,
    keys: impl Iterator<Item = &'a str>,
) -> Result<Vec<String>> {
    let found = keys
        .map(|key| needed(&mut map.remove(key), key))
        .collect::<Result<_>>()?;
    match map.keys().next() {
        Some(key) => Err(Error::input(format!(
            "{key:?} is no parameter of the family"
        ))),
        None => Ok(found),
    }
}

fn parameters(family: &Family) -> impl Iterator<Item = &str> {
    family.parameters().iter().map(String::as_str)
}

fn example(map: BTreeMap<String, String>, family: &Family) -> Result<Example> {
    let texts = values(map, ["p"].into_iter().chain(parameters(family)))?;
    Ok(Example {
        p: parse_prime(&texts[0])?,
        parameters: texts[1..]
            .iter()
            .map(|text| parse_integer(text))
            .collect::<Result<_>>()?,
    })
}

impl StoredRow {
    fn basis(&mut self, family: &Family, words: &Vocabulary) -> Result<RowAnswer> {
        let mut words = words.with(family.variable());
        let mut lets = Vec::new();
        for (name, value) in self.lets.take().unwrap_or_default() {
            lets.push((name.as_str().into(), words.term(&value)?));
            words = words.define(&name)?;
        }
        let elements = needed(&mut self.basis, "basis")?;
        let formulas = BasisFormulas {
            lets,
            v_index: words.term(&text(needed(&mut self.v_index, "v_index")?))?,
            v_field_disc: words.term(&text(needed(&mut self.v_field_disc, "v_field_disc")?))?,
            basis: elements
                .iter()
                .map(|element| words.term(element))
                .collect::<Result<_>>()?,
        };
        Ok(RowAnswer::Basis(formulas.into()))
    }

    fn splitting(&mut self, family: &Family, words: &Vocabulary) -> Result<RowAnswer> {
        let words = words.with(&family.residual_variable());
        let mut parts = Vec::new();
        for StoredPart { e, f, factors_of } in needed(&mut self.primes, "primes")? {
            let factors_of = factors_of.map(|text| words.term(&text)).transpose()?;
            parts.push(Part {
                e: e.into(),
                f: f.unwrap_or(1).into(),
                factors_of,
            });
        }
        Ok(RowAnswer::Splitting(parts))
    }

    fn field_index(&mut self) -> Result<RowAnswer> {
        let number = text(needed(&mut self.v_field_index, "v_field_index")?).parse();
        Ok(RowAnswer::FieldIndex(number.map_err(|_| {
            Error::input("its v_field_index is no number")
        })?))
    }

    fn rescaled(&mut self, family: &Family, words: &Vocabulary) -> Result<RowAnswer> {
        let becomes = values(needed(&mut self.becomes, "becomes")?, parameters(family))?;
        let shift = self
            .shift
            .take()
            .map(|value| words.term(&text(value)))
            .transpose()?;
        let rescaling = Rescaling::find(family).filter(|_| shift.is_none());
        Ok(RowAnswer::Rescaled(Substitution {
            scale: rescaling.map_or(1, |rescaling| rescaling.scale),
            shift: shift.unwrap_or(0.into()),
            becomes: becomes
                .iter()
                .map(|text| words.term(text))
                .collect::<Result<_>>()?,
        }))
    }

    /// A key that the row's answer has not used.
    fn stray_key(&self) -> Option<&'static str> {
        let keys = [
            ("let", self.lets.is_some()),
            ("v_index", self.v_index.is_some()),
            ("v_field_disc", self.v_field_disc.is_some()),
            ("basis", self.basis.is_some()),
            ("primes", self.primes.is_some()),
            ("v_field_index", self.v_field_index.is_some()),
            ("becomes", self.becomes.is_some()),
            ("shift", self.shift.is_some()),
            ("maximal", self.maximal.is_some()),
            ("reason", self.reason.is_some()),
        ];
        keys.into_iter()
            .find(|(_, is_there)| *is_there)
            .map(|(key, _)| key)
    }

    fn read(mut self, family: &Family, column: Column) -> Result<TableRow> {
        let words = vocabulary(family)?;
        let answer = match (self.status.as_str(), column) {
            ("open", _) => RowAnswer::Open(self.reason.take().unwrap_or_default()),
            ("rescaled", _) => self.rescaled(family, &words)?,
            ("proved", Column::Basis) => self.basis(family, &words)?,
            ("proved", Column::Splitting) => self.splitting(family, &words)?,
            ("proved", Column::FieldIndex) => self.field_index()?,
            ("proved", Column::Maximality) => {
                RowAnswer::Maximal(needed(&mut self.maximal, "maximal")?)
            }
            (other, _) => return Err(Error::input(format!("it has the unknown status {other:?}"))),
        };
        if let Some(key) = self.stray_key() {
            let (status, of) = (&self.status, column.name());
            return Err(Error::input(format!(
                "the key {key} has no place in a {status} row of a table of {of}"
            )));
        }
        Ok(TableRow {
            condition: words.condition(&self.condition)?,
            example: self.example.map(|map| example(map, family)).transpose()?,
            name: self.name,
            answer,
        })
    }
}

/// Proves again the rows in the JSON of `table`.
pub fn prove_table(json: &str, budget: &Budget) -> Result<Answer<'static>> {
    let (family, stored): (_, StoredTable) = super::read(json, "a table", LATEST_VERSION)?;
    let column = Column::named(stored.of.as_deref().unwrap_or("basis"))?;
    let mut rows = Vec::new();
    let mut drafts = Vec::new();
    let has_proofs = stored.rows.iter().any(|row| row.proof.is_some());
    for mut row in stored.rows {
        let name = row.name.clone();
        let in_row = |error| match error {
            Error::Input(why) => Error::input(format!("row {name}: {why}")),
            other => other,
        };
        if name.contains(|c: char| c.is_whitespace() || c.is_control()) {
            return Err(Error::input(format!(
                "the name {name:?} of a row is not one word"
            )));
        }
        let cases = row.proof.take().unwrap_or_default();
        let row = row.read(&family, column).map_err(in_row)?;
        if has_proofs {
            drafts.push(proofs::cases(&cases, &row, &family).map_err(in_row)?);
        }
        rows.push(row);
    }
    if stored.complete && rows.iter().any(|row| row.answer.is_open()) {
        return Err(Error::check(
            "the table calls itself complete, but has an open row",
        ));
    }
    let p = stored.p.as_deref().map(parse_prime).transpose()?;
    let given = assumption(&family, stored.given.as_slice())?;
    let draft = TableDraft {
        column,
        p,
        given,
        rows,
    };
    let table = montes_family::prove_table(&family, draft, budget)?;
    if has_proofs {
        return Paper::answer(
            montes_family::prove_arguments(table, &drafts, budget)?,
            budget,
        );
    }
    Ok(Answer::new(None, Body::Table(Box::new(table))))
}
