//! The files of docs/ that are made from the code.

use crate::{Outcome, root};
use itertools::Itertools;
use montes_algebra::{Budget, Prime};
use montes_query::{Question, Settings};
use montes_report::{Format, Style};
use montes_sextic::{Row, Tables};

fn files() -> Outcome<[(&'static str, String); 2]> {
    let working = Question::explain(&[])?.ask(
        "x^6+4x+8",
        None,
        Some(&Prime::new(2)?),
        &Settings::default(),
        &Budget::unlimited(),
    )?;
    let picture = Style {
        format: Format::Svg,
        ..Style::default()
    }
    .document(&working);
    Ok([
        ("docs/sextic-tables.md", tables()),
        ("docs/polygon.svg", picture),
    ])
}

fn tables() -> String {
    let line = |row: &Row| {
        let text = row.text();
        let defined = if text.definitions.is_empty() {
            String::new()
        } else {
            format!("<br>with `{}`", text.definitions)
        };
        let mark = if row.is_corrected() {
            " (corrected)"
        } else {
            ""
        };
        format!(
            "| {}{mark} | `{}` | {} | {} | `{}`{defined} |\n",
            text.label, text.conditions, text.v_poly_disc, text.v_field_disc, text.basis
        )
    };
    let table = |(name, primes, p): (&str, &str, u8)| {
        let rows = Tables::corrected()
            .table_for(&p.into())
            .iter()
            .map(line)
            .join("");
        format!(
            "\n## Table {name}: {primes}\n\n| Case | Conditions | v(D) | v(d_K) | p-integral basis |\n|---|---|---|---|---|\n{rows}"
        )
    };
    let tables = [
        ("I", "p = 2", 2),
        ("II", "p = 3", 3),
        ("III", "p = 5", 5),
        ("IV", "p > 5", 7),
    ]
    .map(table)
    .concat();
    format!(
        "<!-- Made by `cargo xtask docs` from crates/sextic/src/tables. -->\n# The corrected tables for x^6 + ax + b\n\n\
         These are Tables I-IV of Kaur and Khanduja, with the [errata](sextic.md#errata) applied. θ is a root of an\n\
         irreducible x^6 + ax + b, and v is v_p. D = 5^5·a^6 - 6^6·b^5, D_2 = D/2^v(D) and B = b/27. The tables assume\n\
         that v(a) < 5 or v(b) < 6.\n{tables}"
    )
}

pub fn write() -> Outcome {
    files()?
        .into_iter()
        .try_for_each(|(path, text)| Ok(std::fs::write(root().join(path), text)?))
}

pub fn require_fresh() -> Outcome {
    let stale = |(path, text): &(&str, String)| {
        std::fs::read_to_string(root().join(path)).ok().as_ref() != Some(text)
    };
    match files()?.into_iter().find(stale) {
        Some((path, _)) => Err(format!("{path} is stale; run `cargo xtask docs`").into()),
        None => Ok(()),
    }
}
