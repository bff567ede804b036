//! Verdicts on claims.

use super::formula::{Formulas, conjuncts};
use super::grid::Rules;
use super::page::{Medium, Page};
use super::table::family;
use itertools::Itertools;
use montes_family::internal::{Counterexample, Decision};
use montes_query::{Coverage, Verdict};
use montes_table::{Example, Family, Fault};

fn member(page: &Page, family: &Family, example: &Example) -> String {
    let values = family.parameters().iter().zip(&example.parameters);
    format!(
        "$p = {}$, {}",
        example.p,
        values
            .map(|(name, value)| format!("${} = {value}$", page.name(name)))
            .join(", ")
    )
}

/// What is true of a counterexample: the things that the claim names, or else its index and discriminant.
fn truth(found: &Verdict, Counterexample { truth, .. }: &Counterexample) -> String {
    let pairs = truth
        .primes
        .iter()
        .map(|(e, f)| format!("[{e}, {f}]"))
        .join(", ");
    let divides = format!(
        "$p$ is {} common index divisor",
        if truth.common_index_divisor {
            "a"
        } else {
            "no"
        }
    );
    let facts = [
        (
            true,
            format!("$v(D) = {}$", 2 * truth.v_index + truth.v_field_disc),
        ),
        (true, format!("$v(index) = {}$", truth.v_index)),
        (true, format!("$v(d_K) = {}$", truth.v_field_disc)),
        (
            truth.v_field_index.is_some(),
            format!("$v(i(K)) = {}$", truth.v_field_index.unwrap_or(0)),
        ),
        (
            found.conclusion.expr.mentions("common_index_divisor"),
            divides,
        ),
        (
            ["primes", "common_index_divisor"]
                .iter()
                .any(|name| found.conclusion.expr.mentions(name)),
            format!("primes $[{pairs}]$"),
        ),
    ];
    facts
        .into_iter()
        .filter(|(is_wanted, _)| *is_wanted)
        .map(|(_, fact)| fact)
        .join(", ")
}

pub fn verdict(page: &mut Page, found: &Verdict) {
    let formulas = Formulas { page, root: "" };
    let at = found
        .p
        .as_ref()
        .map_or("at every prime $p$".into(), |p| format!("at $p = {p}$"));
    let mut lines = vec![("Family", format!("${}$, {at}", family(page, &found.family)))];
    lines.extend([
        ("If", formulas.all(&conjuncts(&found.hypothesis.expr))),
        ("Claimed", formulas.condition(&found.conclusion.expr)),
    ]);
    match &found.decision {
        Decision::Proved { vacuous: false } => {
            lines.push(("Verdict", "Proved, for all members with $D ≠ 0$.".into()))
        }
        Decision::Proved { vacuous: true } => lines.push((
            "Verdict",
            "Proved, but VACUOUS: no member with $D ≠ 0$ meets the hypothesis.".into(),
        )),
        Decision::False(counterexample) => {
            let f = page.polynomial(&found.family.member(&counterexample.example.parameters));
            let kind = if counterexample.irreducible {
                "irreducible"
            } else {
                "reducible"
            };
            lines.extend([
                ("Verdict", "FALSE.".into()),
                (
                    "Counterexample",
                    format!(
                        "{}: the {kind} ${f}$",
                        member(page, &found.family, &counterexample.example)
                    ),
                ),
                ("In truth", truth(found, counterexample)),
            ]);
        }
        Decision::Unknown(left) => {
            lines.push((
                "Verdict",
                "UNKNOWN. It is proved except in these cases.".into(),
            ));
            let case = |(condition, reason): &(montes_table::Formula, String)| {
                (
                    "Left",
                    format!(
                        "{}, where {}",
                        formulas.all(&conjuncts(&condition.expr)),
                        page.plain(reason)
                    ),
                )
            };
            lines.extend(left.iter().map(case));
        }
    }
    if page.medium == Medium::Html {
        let rows = lines[1..]
            .iter()
            .map(|(name, line)| vec![vec![name.to_string()], vec![line.clone()]])
            .collect_vec();
        return page.grid(
            None,
            &[(lines[0].0, None), (&lines[0].1, None)],
            &rows,
            Rules::Plain,
        );
    }
    lines
        .iter()
        .for_each(|(name, line)| page.line(&format!("{name}: {line}")));
}

pub fn coverage(page: &mut Page, found: &Coverage) {
    let at = found
        .primes
        .as_ref()
        .map_or("every prime".into(), |primes| {
            format!("$p = {}$", primes.iter().join(", "))
        });
    page.line(&format!(
        "The {} rows for ${}$, at {at}:",
        found.rows.len(),
        family(page, &found.family)
    ));
    for finding in &found.findings {
        let example = finding
            .example
            .as_ref()
            .map(|example| member(page, &found.family, example))
            .unwrap_or_default();
        let name = |i: usize| page.plain(&found.rows[i].name);
        page.indented(&match &finding.fault {
            Fault::Overlap(i, j) => format!(
                "Overlap: {} and {} both hold at {example}.",
                name(*i),
                name(*j)
            ),
            Fault::Gap => format!("Gap: no row holds at {example}."),
            Fault::False(_, why) | Fault::Unproved(_, why) => {
                format!("Some members are not decided, as {}.", page.plain(why))
            }
        });
    }
    if found.findings.is_empty() {
        page.indented("Proved: each member with $D ≠ 0$ lies in exactly one.");
    }
}
