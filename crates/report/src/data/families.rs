//! The keys of tables.

mod verdict;

pub use verdict::{coverage, verdict};

use super::parts::ideal;
use super::sink::Sink;
use montes_condition::Condition;
use montes_query::{VERSION_WITH_PROOFS, table_version};
use montes_table::{
    BasisFormulas, Example, Family, ProvedArguments, ProvedTable, RowAnswer, TableRow,
};

/// The family as it was typed, since D depends on its denominator.
pub fn typed(family: &Family) -> String {
    if *family.denominator() == 1.into() {
        family.to_string()
    } else {
        format!("({family})/{}", family.denominator())
    }
}

fn example<S: Sink>(sink: &mut S, family: &Family, example: &Example) {
    sink.object(|sink| {
        sink.key("p").natural(example.p.value());
        for (name, value) in family.parameters().iter().zip(&example.parameters) {
            sink.key(name).integer(value);
        }
    });
}

fn basis<S: Sink>(sink: &mut S, formulas: &BasisFormulas) {
    if !formulas.lets.is_empty() {
        sink.key("let").list(&formulas.lets, |sink, (name, value)| {
            sink.list([name.to_string(), value.to_string()], |sink, text| {
                sink.text(&text)
            })
        });
    }
    sink.key("v_index").text(&formulas.v_index.to_string());
    sink.key("v_field_disc")
        .text(&formulas.v_field_disc.to_string());
    sink.key("basis").list(&formulas.basis, |sink, element| {
        sink.text(&element.to_string())
    });
}

fn row<S: Sink>(sink: &mut S, family: &Family, row: &TableRow) {
    sink.key("name").text(&row.name);
    sink.key("if").text(&row.condition.to_string());
    sink.key("status").text(match row.answer {
        RowAnswer::Open(_) => "open",
        RowAnswer::Rescaled(_) => "rescaled",
        _ => "proved",
    });
    match &row.answer {
        RowAnswer::Basis(formulas) => basis(sink, formulas),
        RowAnswer::Splitting(parts) => sink.key("primes").objects(parts, |sink, part| {
            ideal(sink, &(part.e, part.f));
            if let Some(polynomial) = &part.factors_of {
                sink.key("factors_of").text(&polynomial.to_string());
            }
        }),
        RowAnswer::FieldIndex(v) => sink.key("v_field_index").count(*v),
        RowAnswer::Maximal(is_maximal) => sink.key("maximal").truth(Some(*is_maximal)),
        RowAnswer::Rescaled(substitution) => {
            sink.key("becomes").object(|sink| {
                for (name, value) in family.parameters().iter().zip(&substitution.becomes) {
                    sink.key(name).text(&value.to_string());
                }
            });
            if !substitution.shift.is_zero() {
                sink.key("shift").text(&substitution.shift.to_string());
            }
        }
        RowAnswer::Open(reason) if reason.is_empty() => {}
        RowAnswer::Open(reason) => sink.key("reason").text(reason),
    }
    if let Some(member) = &row.example {
        example(sink.key("example"), family, member);
    }
}

/// The keys of a table that come before its rows.
fn head<S: Sink>(sink: &mut S, table: &ProvedTable, version: u64) {
    let family = table.family();
    sink.key("format_version").count(version);
    sink.key("family").text(&typed(family));
    sink.key("parameters")
        .list(family.parameters(), |sink, name| sink.text(name));
    sink.key("of").text(table.column().name());
    if let Some(p) = table.p() {
        sink.key("p").natural(p.value());
    }
    if *table.given() != Condition::ALWAYS {
        sink.key("if").text(&table.given().to_string());
    }
    sink.key("complete").truth(Some(table.is_complete()));
}

pub fn table<S: Sink>(sink: &mut S, table: &ProvedTable) {
    head(sink, table, table_version(table));
    sink.key("rows")
        .objects(table.rows(), |sink, each| row(sink, table.family(), each));
}

pub fn proved_table<S: Sink>(sink: &mut S, arguments: &ProvedArguments) {
    let family = arguments.table().family();
    head(sink, arguments.table(), VERSION_WITH_PROOFS);
    sink.key("rows")
        .objects(arguments.rows(), |sink, (each, cases)| {
            row(sink, family, each);
            if !cases.is_empty() {
                sink.key("proof")
                    .objects(cases, |sink, case| super::proofs::case(sink, family, case));
            }
        });
}
