//! The keys of verdicts.

use super::{example, typed};
use crate::data::parts::{ideal, valuations};
use crate::data::sink::Sink;
use montes_query::{Checked, Coverage};
use montes_table::global::Refutation;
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

fn refutation<S: Sink>(sink: &mut S, family: &Family, found: &Refutation) {
    sink.key("counterexample").object(|sink| {
        if let Some((p, _)) = &found.local {
            sink.key("p").natural(p.value());
        }
        for (name, value) in family.parameters().iter().zip(&found.parameters) {
            sink.key(name).integer(value);
        }
    });
    sink.key("irreducible").truth(Some(found.irreducible));
    sink.key("fails").text(&found.failing.to_string());
    if let Some((p, truth)) = &found.local {
        sink.key("truth").object(|sink| {
            valuations(sink, truth.v_index, truth.v_field_disc);
            sink.key("common_index_divisor")
                .truth(Some(found.common_index_divisors.contains(p)));
            sink.key("primes").objects(&truth.primes, ideal);
        });
    }
    sink.key("field").object(|sink| {
        sink.key("field_disc")
            .maybe(found.field_disc.as_ref(), S::integer);
        sink.key("index").maybe(found.index.as_ref(), S::integer);
        if let Some(field_index) = &found.field_index {
            sink.key("field_index").integer(field_index);
        }
        sink.key("common_index_divisors")
            .list(&found.common_index_divisors, |sink, p| {
                sink.natural(p.value())
            });
    });
}

pub fn verdict<S: Sink>(sink: &mut S, found: &Checked) {
    if !found.values.is_empty() {
        sink.key("parameters").object(|sink| {
            for (name, value) in &found.values {
                sink.key(name).integer(value);
            }
        });
    }
    sink.key("family").text(&typed(&found.family));
    if let Some(p) = &found.statement.p {
        sink.key("p").natural(p.value());
    }
    sink.key("if").text(found.text.hypothesis());
    sink.key("then").text(&found.text.conclusion);
    let (word, vacuous) = match &found.decision {
        Decision::Proved(proof) => ("proved", proof.vacuous),
        Decision::False(_) | Decision::Refuted(_) => ("false", Some(false)),
        Decision::Unknown { is_met, .. } => ("unknown", is_met.then_some(false)),
    };
    sink.key("verdict").text(word);
    sink.key("vacuous").truth(vacuous);
    match &found.decision {
        Decision::Proved(proof) if proof.unused.is_empty() => {}
        Decision::Proved(proof) => sink
            .key("unused")
            .list(&proof.unused, |sink, part| sink.text(&part.to_string())),
        Decision::Refuted(member) => refutation(sink, &found.family, member),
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
