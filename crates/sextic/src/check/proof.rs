//! The written rows, put into the language of tables and proved by its checker for all a, b and p.
//!
//! A letter that a congruence defines becomes the exact solution. Any other solution changes an element
//! by a polynomial in θ over Z_(p) of lower degree, and so gives the same lattice.

use crate::Tables;
use crate::row::{Bound, Condition, NAMES, RowWorkings};
use crate::tables::TablesWorkings;
use itertools::Itertools;
use montes_algebra::internal::{MPoly, Notation};
use montes_algebra::{Budget, Result};
use montes_family::Family;
use montes_family::internal::faults;
use montes_table::{Answer, BasisAnswer, Finding, Row, Vocabulary};

/// What each of [`NAMES`] is called in the language of tables.
const SPELT: [&str; NAMES.len()] = ["a", "b", "unit(D)", "x", "q", "e", "t", "y", "z", "u", "w"];
const REDUCED: &str = "(v(a)<5||v(b)<6)";

fn written(g: &MPoly) -> String {
    format!("({})", g.written(&SPELT, Notation::Plain))
}

fn bounded(of: &str, bound: Bound) -> String {
    match bound {
        Bound::Exactly(k) => format!("v({of})=={k}"),
        Bound::AtLeast(k) => format!("v({of})>={k}"),
        Bound::Parity(k) => format!("v({of})%2=={k}"),
    }
}

fn condition(condition: &Condition) -> String {
    match condition {
        Condition::Valuation(which, bound) => bounded(["a", "b", "D"][*which], *bound),
        Condition::Vanishes(tests, wanted) => {
            let any = tests
                .iter()
                .map(|(g, modulus)| format!("v({})>=v({modulus})", written(g)))
                .join("||");
            format!("{}({any})", if *wanted { "" } else { "!" })
        }
    }
}

/// The column v(D) joins the conditions, so that a member that it does not fit lies in no row.
fn translated(row: &crate::Row, prime: &str, vocabulary: &Vocabulary) -> Result<Row> {
    let (formulas, text) = (row.formulas(), row.text());
    let any = row
        .alternatives
        .iter()
        .map(|all| format!("({})", all.iter().map(condition).join("&&")))
        .join("||");
    let mut lets = vec![
        (
            "m".to_owned(),
            format!("({}*v(D)+({}))/2", formulas.m.0, formulas.m.1),
        ),
        ("q".to_owned(), "p^(m-1)".to_owned()),
    ];
    for definition in &formulas.definitions {
        let line = definition
            .congruence
            .numerator
            .coefficients_in(definition.unknown);
        lets.push((
            SPELT[definition.unknown].into(),
            format!("-{}/{}", written(&line[0]), written(&line[1])),
        ));
    }
    let basis = formulas.elements.iter().map(|(g, k)| {
        format!(
            "{}/{}/p^{}",
            written(&g.numerator),
            g.denominator,
            k.map_or("m".into(), |k| k.to_string())
        )
    });
    let valuations = [
        format!("(v(D)-{})/2", text.v_field_disc),
        text.v_field_disc.to_string(),
    ];
    let answer = BasisAnswer::read(
        vocabulary,
        "x",
        &lets,
        [&valuations[0], &valuations[1]],
        &basis.collect_vec(),
    )?;
    let condition = vocabulary.read(&format!(
        "{prime}&&{REDUCED}&&({any})&&{}",
        bounded("D", row.v_poly_disc)
    ))?;
    Ok(Row {
        name: text.label.into(),
        condition,
        answer: Answer::Basis(answer.into()),
        example: None,
    })
}

/// The rows with the rescaling rule after them, and their faults. With no fault, each pair of a prime and a
/// member with D ≠ 0 lies in exactly one row, and every column of that row is proved.
pub fn prove(tables: &Tables, budget: &Budget) -> Result<(Vec<Row>, Vec<Finding>)> {
    let family = Family::parse("x^6 + ax + b")?;
    let (vocabulary, mut rows) = (Vocabulary::of(&family)?, Vec::new());
    for (p, prime) in [(2u8, "p==2"), (3, "p==3"), (5, "p==5"), (7, "p>5")] {
        for row in tables.table_for(&p.into()) {
            rows.push(translated(row, prime, &vocabulary)?);
        }
    }
    let answer = Answer::Rescaled(vec![vocabulary.read("a/p^5")?, vocabulary.read("b/p^6")?]);
    rows.push(Row {
        name: "R".into(),
        condition: vocabulary.read(&format!("!{REDUCED}"))?,
        answer,
        example: None,
    });
    faults(&family, &rows, None, budget).map(|findings| (rows, findings))
}
