//! The keys of tables and of verdicts.

use super::parts::ideal;
use super::sink::Sink;
use montes_query::{Checked, Coverage, FORMAT_VERSION};
use montes_table::{
    BasisFormulas, Counterexample, Decision, Example, Family, Fault, ProvedTable, RowAnswer,
    TableRow,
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
        RowAnswer::Rescaled(substitution) => sink.key("becomes").object(|sink| {
            for (name, value) in family.parameters().iter().zip(&substitution.becomes) {
                sink.key(name).text(&value.to_string());
            }
        }),
        RowAnswer::Open(reason) if reason.is_empty() => {}
        RowAnswer::Open(reason) => sink.key("reason").text(reason),
    }
    if let Some(member) = &row.example {
        example(sink.key("example"), family, member);
    }
}

pub fn table<S: Sink>(sink: &mut S, table: &ProvedTable) {
    let family = table.family();
    sink.key("format_version").count(FORMAT_VERSION);
    sink.key("family").text(&typed(family));
    sink.key("parameters")
        .list(family.parameters(), |sink, name| sink.text(name));
    sink.key("of").text(table.column().name());
    if let Some(p) = table.p() {
        sink.key("p").natural(p.value());
    }
    sink.key("complete").truth(Some(table.is_complete()));
    sink.key("rows")
        .objects(table.rows(), |sink, each| row(sink, family, each));
}

fn counterexample<S: Sink>(sink: &mut S, family: &Family, found: &Counterexample) {
    example(sink.key("counterexample"), family, &found.example);
    sink.key("irreducible").truth(Some(found.irreducible));
    sink.key("truth").object(|sink| {
        let truth = &found.truth;
        super::parts::valuations(sink, truth.v_index, truth.v_field_disc);
        if let Some(v) = found.v_field_index {
            sink.key("v_field_index").count(v);
        }
        sink.key("common_index_divisor")
            .truth(Some(found.common_index_divisor));
        sink.key("primes").objects(&truth.primes, ideal);
    });
}

pub fn verdict<S: Sink>(sink: &mut S, found: &Checked) {
    sink.key("family").text(&typed(&found.family));
    if let Some(p) = &found.statement.p {
        sink.key("p").natural(p.value());
    }
    sink.key("if").text(found.text.hypothesis());
    sink.key("then").text(&found.text.conclusion);
    let (word, vacuous) = match &found.decision {
        Decision::Proved(proof) => ("proved", proof.vacuous),
        Decision::False(_) => ("false", Some(false)),
        Decision::Unknown { is_met, .. } => ("unknown", is_met.then_some(false)),
    };
    sink.key("verdict").text(word);
    sink.key("vacuous").truth(vacuous);
    match &found.decision {
        Decision::Proved(_) => {}
        Decision::False(member) => counterexample(sink, &found.family, member),
        Decision::Unknown { left, .. } => {
            sink.key("left").objects(left, |sink, (condition, reason)| {
                sink.key("if").text(&condition.to_string());
                sink.key("reason").text(reason);
            })
        }
    }
}

pub fn coverage<S: Sink>(sink: &mut S, found: &Coverage) {
    let mut overlaps = Vec::new();
    let mut gaps = Vec::new();
    for finding in &found.findings {
        match (&finding.fault, &finding.example) {
            (Fault::Overlap(first, second), Some(member)) => {
                overlaps.push(([*first, *second], member))
            }
            (Fault::Gap, Some(member)) => gaps.push(member),
            _ => {}
        }
    }
    let is_refuted = !overlaps.is_empty() || !gaps.is_empty();
    let is_partition = if is_refuted {
        Some(false)
    } else {
        found.findings.is_empty().then_some(true)
    };
    sink.key("family").text(&typed(&found.family));
    sink.key("partition").truth(is_partition);
    sink.key("overlaps")
        .objects(overlaps, |sink, (rows, member)| {
            sink.key("rows")
                .list(rows, |sink, place| sink.text(&found.rows[place].name));
            example(sink.key("example"), &found.family, member);
        });
    sink.key("gaps")
        .list(gaps, |sink, member| example(sink, &found.family, member));
}
