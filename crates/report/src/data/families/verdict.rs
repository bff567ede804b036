//! The keys of verdicts.

use super::{example, typed};
use crate::data::parts::{ideal, valuations};
use crate::data::sink::Sink;
use montes_query::{Checked, Coverage};
use montes_table::{Counterexample, Decision, Family, Fault};

fn counterexample<S: Sink>(sink: &mut S, family: &Family, found: &Counterexample) {
    example(sink.key("counterexample"), family, &found.example);
    sink.key("irreducible").truth(Some(found.irreducible));
    sink.key("truth").object(|sink| {
        let truth = &found.truth;
        valuations(sink, truth.v_index, truth.v_field_disc);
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
