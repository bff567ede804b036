//! The verdicts on a claim for all the values of its ranges. It speaks of those values alone.

use super::set_out;
use crate::prose::notation::Formulas;
use crate::prose::page::Page;
use itertools::Itertools;
use montes_algebra::BigInt;
use montes_query::{Standing, Summary};

/// Values of one name, with each run of consecutive ones by its ends: "n = 2, 5 to 9".
fn of_one_name(page: &Page, name: &str, values: &[&BigInt]) -> String {
    let name = page.name(name);
    let runs = values
        .chunk_by(|before, next| *before + 1 == **next)
        .collect_vec();
    if let [[first, _, .., last]] = runs[..] {
        return format!("each ${name}$ from ${first}$ to ${last}$");
    }
    let mut written = runs.iter().map(|run| match run {
        [first, _, .., last] => format!("{first}$ to ${last}"),
        _ => run.iter().join("$, $"),
    });
    format!("${name} = {}$", written.join("$, $"))
}

/// Name by name if they are all the combinations of some values, and else one by one.
fn of_names(page: &Page, names: &[String], values: &[&Vec<BigInt>]) -> String {
    let column = |place: usize| values.iter().map(|row| &row[place]).unique().collect_vec();
    let columns = (0..names.len()).map(column).collect_vec();
    if columns.iter().map(Vec::len).product::<usize>() == values.iter().unique().count() {
        let each = names.iter().zip(&columns);
        return each
            .map(|(name, own)| of_one_name(page, name, own))
            .join(" and ");
    }
    let mut rows = values
        .iter()
        .map(|row| format!("({})", row.iter().join(", ")));
    let names = names.iter().map(|name| page.name(name)).join(", ");
    format!("$({names}) = {}$", rows.join("$, $"))
}

pub fn summary(page: &mut Page, found: &Summary) {
    let sentence = |words: &str, is_meant: &dyn Fn(Standing) -> bool| {
        let meant = found
            .standings
            .iter()
            .filter(|(_, standing)| is_meant(*standing));
        let values = meant.map(|(values, _)| values).collect_vec();
        (!values.is_empty())
            .then(|| format!("{words} for {}.", of_names(page, &found.names, &values)))
    };
    let sentences = [
        sentence("FALSE", &|own| own == Standing::False),
        sentence("UNKNOWN", &|own| own == Standing::Unknown),
        sentence("Not checked", &|own| own == Standing::Failed),
        sentence("Proved", &Standing::is_proved),
        sentence("It is VACUOUS", &|own| own == Standing::Vacuous),
        sentence("No member was found that meets the hypothesis", &|own| {
            own == Standing::Unwitnessed
        }),
    ];
    let text = &found.text;
    let mut lines = Vec::new();
    if !text.hypothesis.trim().is_empty() {
        lines.push(("If", page.plain(&text.hypothesis)));
    }
    lines.push(("Claimed", page.plain(&text.conclusion)));
    lines.push(("Verdict", sentences.into_iter().flatten().join(" ")));
    for (part, count) in &found.unused {
        let part = Formulas { page, root: "" }.condition(part);
        let is_always = *count == found.standings.len();
        lines.push((
            "Not needed",
            if is_always {
                part
            } else {
                format!("{part}, for {count} of the values")
            },
        ));
    }
    let at = text
        .p
        .as_ref()
        .map(|p| format!(", at $p = {}$", page.plain(p)));
    let subject = page.plain(&text.family) + &at.unwrap_or_default();
    set_out(page, &subject, lines);
}
