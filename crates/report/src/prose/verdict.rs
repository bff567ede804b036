//! Verdicts on claims.

use super::grid::Rules;
use super::notation::Formulas;
use super::page::{Medium, Page};
use super::table::family;
use itertools::Itertools;
use montes_condition::Fact;
use montes_query::{Checked, Coverage};
use montes_table::{Counterexample, Decision, Example, Family, Fault, Statement};

fn member(page: &Page, family: &Family, example: &Example) -> String {
    let values = family.parameters().iter().zip(&example.parameters);
    let mut values = values.map(|(name, value)| format!("${} = {value}$", page.name(name)));
    format!("$p = {}$, {}", example.p, values.join(", "))
}

/// What is true of a counterexample: its valuations, and whatever else the conclusion names.
fn truth(statement: &Statement, found: &Counterexample) -> String {
    let mut facts = vec![
        format!("$v(D) = {}$", found.v_discriminant),
        format!("$v(index) = {}$", found.truth.v_index),
        format!("$v(d_K) = {}$", found.truth.v_field_disc),
    ];
    facts.extend(found.v_field_index.map(|v| format!("$v(i(K)) = {v}$")));
    let names_divisor = statement.conclusion.mentions_fact(Fact::CommonIndexDivisor);
    if names_divisor {
        let article = if found.common_index_divisor {
            "a"
        } else {
            "no"
        };
        facts.push(format!("$p$ is {article} common index divisor"));
    }
    if names_divisor || statement.conclusion.mentions_primes() {
        let mut pairs = found
            .truth
            .primes
            .iter()
            .map(|(e, f)| format!("[{e}, {f}]"));
        facts.push(format!("primes $[{}]$", pairs.join(", ")));
    }
    facts.join(", ")
}

/// The lines that give the decision, each with its heading.
fn decision(formulas: &Formulas, found: &Checked) -> Vec<(&'static str, String)> {
    let page = formulas.page;
    match &found.decision {
        Decision::Proved(proof) => {
            let words = match proof.vacuous {
                Some(false) => "Proved, for all members with $D ≠ 0$.",
                Some(true) => "Proved, but VACUOUS: no member with $D ≠ 0$ meets the hypothesis.",
                None => {
                    "Proved, for all members with $D ≠ 0$. But no member was found that meets the hypothesis."
                }
            };
            vec![("Verdict", words.into())]
        }
        Decision::False(counterexample) => {
            let f = page.polynomial(&found.family.member(&counterexample.example.parameters));
            let kind = if counterexample.irreducible {
                "irreducible"
            } else {
                "reducible"
            };
            let at = member(page, &found.family, &counterexample.example);
            vec![
                ("Verdict", "FALSE.".into()),
                ("Counterexample", format!("{at}: the {kind} ${f}$")),
                ("In truth", truth(&found.statement, counterexample)),
            ]
        }
        Decision::Unknown { left, .. } => {
            let mut lines = vec![(
                "Verdict",
                "UNKNOWN. It is proved except in these cases.".into(),
            )];
            for (condition, reason) in left {
                lines.push((
                    "Left",
                    format!(
                        "{}, where {}",
                        formulas.condition(condition),
                        page.plain(reason)
                    ),
                ));
            }
            lines
        }
    }
}

pub fn verdict(page: &mut Page, found: &Checked) {
    let formulas = Formulas { page, root: "" };
    let statement = &found.statement;
    let at = statement
        .p
        .as_ref()
        .map_or("at every prime $p$".into(), |p| format!("at $p = {p}$"));
    let subject = format!("${}$, {at}", family(page, &found.family));
    let mut lines = vec![
        ("If", formulas.condition(&statement.hypothesis)),
        ("Claimed", formulas.condition(&statement.conclusion)),
    ];
    lines.extend(decision(&formulas, found));
    if page.medium == Medium::Html {
        let rows = lines
            .into_iter()
            .map(|(name, line)| vec![vec![name.into()], vec![line]]);
        return page.grid(
            None,
            &[("Family", None), (&subject, None)],
            &rows.collect_vec(),
            Rules::Plain,
        );
    }
    page.line(&format!("Family: {subject}"));
    for (name, line) in lines {
        page.line(&format!("{name}: {line}"));
    }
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
