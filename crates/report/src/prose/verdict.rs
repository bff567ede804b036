//! Verdicts on claims.

mod summary;

pub use summary::summary;

use super::grid::Rules;
use super::notation::Formulas;
use super::page::{Medium, Page};
use super::table::family;
use itertools::Itertools;
use montes_algebra::BigInt;
use montes_condition::Fact;
use montes_query::{Checked, Coverage};
use montes_table::global::Refutation;
use montes_table::{Counterexample, Decision, Example, Family, Fault, Statement};

fn member(page: &Page, family: &Family, example: &Example) -> String {
    let values = family.parameters().iter().zip(&example.parameters);
    format!(
        "$p = {}$, {}",
        example.p,
        assignments(page, values).join(", ")
    )
}

fn assignments<'a>(
    page: &Page,
    values: impl Iterator<Item = (&'a String, &'a BigInt)>,
) -> Vec<String> {
    values
        .map(|(name, value)| format!("${} = {value}$", page.name(name)))
        .collect()
}

/// The member, and whether it is irreducible.
fn polynomial(page: &Page, family: &Family, parameters: &[BigInt], is_irreducible: bool) -> String {
    let kind = if is_irreducible {
        "irreducible"
    } else {
        "reducible"
    };
    format!(
        "the {kind} ${}$",
        page.polynomial(&family.member(parameters))
    )
}

/// The lines on a counterexample to a claim about all primes at once.
fn refutation(
    formulas: &Formulas,
    family: &Family,
    found: &Refutation,
) -> Vec<(&'static str, String)> {
    let page = formulas.page;
    let prime = found.local.iter().map(|(p, _)| format!("$p = {p}$"));
    let at = prime
        .chain(assignments(
            page,
            family.parameters().iter().zip(&found.parameters),
        ))
        .join(", ");
    let f = polynomial(page, family, &found.parameters, found.irreducible);
    let mut facts = vec![format!("$D = {}$", found.poly_disc)];
    facts.extend(found.index.iter().map(|n| format!("$index = {n}$")));
    facts.extend(found.field_disc.iter().map(|n| format!("$d_K = {n}$")));
    facts.extend(found.field_index.iter().map(|n| format!("$i(K) = {n}$")));
    facts.extend(
        found
            .common_index_divisors
            .iter()
            .map(|p| format!("${p}$ is a common index divisor")),
    );
    if let Some((_, truth)) = found
        .local
        .as_ref()
        .filter(|_| found.failing.mentions_primes())
    {
        facts.push(pairs(&truth.primes));
    }
    vec![
        ("Verdict", "FALSE.".into()),
        (
            "Counterexample",
            if at.is_empty() {
                f
            } else {
                format!("{at}: {f}")
            },
        ),
        ("What fails", formulas.condition(&found.failing)),
        ("In truth", facts.join(", ")),
    ]
}

fn pairs(primes: &[(usize, usize)]) -> String {
    format!(
        "primes $[{}]$",
        primes.iter().map(|(e, f)| format!("[{e}, {f}]")).join(", ")
    )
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
        facts.push(pairs(&found.truth.primes));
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
            let unused = proof
                .unused
                .iter()
                .map(|part| ("Not needed", formulas.condition(part)));
            [("Verdict", words.into())]
                .into_iter()
                .chain(unused)
                .collect()
        }
        Decision::Refuted(member) => refutation(formulas, &found.family, member),
        Decision::False(counterexample) => {
            let parameters = &counterexample.example.parameters;
            let f = polynomial(page, &found.family, parameters, counterexample.irreducible);
            let at = member(page, &found.family, &counterexample.example);
            vec![
                ("Verdict", "FALSE.".into()),
                ("Counterexample", format!("{at}: {f}")),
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
    let has_p = !found.is_global
        || statement.hypothesis.depends_on_p()
        || statement.conclusion.depends_on_p();
    let mut subject = vec![format!("${}$", family(page, &found.family))];
    if !found.values.is_empty() {
        let values = assignments(page, found.values.iter().map(|(name, value)| (name, value)));
        subject.push(format!("for {}", values.join(", ")));
    }
    match &statement.p {
        Some(p) => subject.push(format!("at $p = {p}$")),
        None if has_p => subject.push("at every prime $p$".into()),
        None => {}
    }
    let mut lines = vec![
        ("If", formulas.condition(&statement.hypothesis)),
        ("Claimed", formulas.condition(&statement.conclusion)),
    ];
    lines.extend(decision(&formulas, found));
    set_out(page, &subject.join(", "), lines);
}

/// A claim about the family `subject`, in lines with headings.
fn set_out(page: &mut Page, subject: &str, lines: Vec<(&str, String)>) {
    if page.medium == Medium::Html {
        let rows = lines
            .into_iter()
            .map(|(name, line)| vec![vec![name.into()], vec![line]]);
        return page.grid(
            None,
            &[("Family", None), (subject, None)],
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
