//! The keys of tables and of verdicts.

use super::parts::{ideal, valuations};
use super::sink::Sink;
use montes_family::internal::{Decision, Table};
use montes_query::{Coverage, FORMAT_VERSION, Verdict};
use montes_table::{Answer, Example, Family, FamilyWorkings, Fault, Row};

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
        family
            .parameters()
            .iter()
            .zip(&example.parameters)
            .for_each(|(name, value)| sink.key(name).integer(value));
    });
}

fn row<S: Sink>(sink: &mut S, family: &Family, row: &Row) {
    sink.key("name").text(&row.name);
    sink.key("if").text(&row.condition.text);
    sink.key("status").text(match row.answer {
        Answer::Open => "open",
        Answer::Rescaled(_) => "rescaled",
        _ => "proved",
    });
    match &row.answer {
        Answer::Basis(answer) => {
            if !answer.lets.is_empty() {
                sink.key("let").list(&answer.lets, |sink, (name, value)| {
                    sink.list([name, &value.text], |sink, text| sink.text(text))
                });
            }
            sink.key("v_index").text(&answer.v_index.text);
            sink.key("v_field_disc").text(&answer.v_field_disc.text);
            sink.key("basis")
                .list(&answer.basis, |sink, element| sink.text(&element.text));
        }
        Answer::Splitting(parts) => sink.key("primes").objects(parts, |sink, part| {
            ideal(sink, &(part.e, part.f));
            part.factors_of
                .iter()
                .for_each(|g| sink.key("factors_of").text(&g.text));
        }),
        Answer::FieldIndex(v) => sink.key("v_field_index").count(*v),
        Answer::Rescaled(becomes) => sink.key("becomes").object(|sink| {
            family
                .parameters()
                .iter()
                .zip(becomes)
                .for_each(|(name, formula)| sink.key(name).text(&formula.text))
        }),
        Answer::Open => {}
    }
    row.example
        .iter()
        .for_each(|own| example(sink.key("example"), family, own));
}

pub fn table<S: Sink>(sink: &mut S, table: &Table) {
    sink.key("format_version").count(FORMAT_VERSION);
    sink.key("family").text(&typed(&table.family));
    sink.key("parameters")
        .list(table.family.parameters(), |sink, name| sink.text(name));
    sink.key("of").text(table.column.name());
    table
        .p
        .iter()
        .for_each(|p| sink.key("p").natural(p.value()));
    sink.key("complete").truth(Some(table.is_complete()));
    sink.key("rows")
        .objects(&table.rows, |sink, own| row(sink, &table.family, own));
}

pub fn verdict<S: Sink>(sink: &mut S, found: &Verdict) {
    sink.key("family").text(&typed(&found.family));
    found
        .p
        .iter()
        .for_each(|p| sink.key("p").natural(p.value()));
    sink.key("if").text(&found.hypothesis.text);
    sink.key("then").text(&found.conclusion.text);
    sink.key("verdict").text(match found.decision {
        Decision::Proved { .. } => "proved",
        Decision::False(_) => "false",
        Decision::Unknown(_) => "unknown",
    });
    sink.key("vacuous").truth(Some(matches!(
        found.decision,
        Decision::Proved { vacuous: true }
    )));
    match &found.decision {
        Decision::Proved { .. } => {}
        Decision::False(own) => {
            example(sink.key("counterexample"), &found.family, &own.example);
            sink.key("irreducible").truth(Some(own.irreducible));
            sink.key("truth").object(|sink| {
                valuations(sink, own.truth.v_index, own.truth.v_field_disc);
                own.truth
                    .v_field_index
                    .iter()
                    .for_each(|v| sink.key("v_field_index").count(*v));
                sink.key("common_index_divisor")
                    .truth(Some(own.truth.common_index_divisor));
                sink.key("primes").objects(&own.truth.primes, ideal);
            });
        }
        Decision::Unknown(left) => sink.key("left").objects(left, |sink, (condition, reason)| {
            sink.key("if").text(&condition.text);
            sink.key("reason").text(reason);
        }),
    }
}

pub fn coverage<S: Sink>(sink: &mut S, found: &Coverage) {
    let shown = || {
        found
            .findings
            .iter()
            .filter_map(|finding| Some((&finding.fault, finding.example.as_ref()?)))
    };
    sink.key("family").text(&typed(&found.family));
    sink.key("partition").truth(if shown().next().is_some() {
        Some(false)
    } else {
        found.findings.is_empty().then_some(true)
    });
    let overlaps = shown().filter_map(|(fault, own)| {
        if let Fault::Overlap(i, j) = fault {
            Some(([*i, *j], own))
        } else {
            None
        }
    });
    sink.key("overlaps").objects(overlaps, |sink, (rows, own)| {
        sink.key("rows")
            .list(rows, |sink, i| sink.text(&found.rows[i].name));
        example(sink.key("example"), &found.family, own);
    });
    sink.key("gaps").list(
        shown().filter(|(fault, _)| **fault == Fault::Gap),
        |sink, (_, own)| example(sink, &found.family, own),
    );
}
