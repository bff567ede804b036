//! The paper's tables for x^6 + ax + b as they are printed, beside what is found without them.

use crate::shell::answer;
use itertools::Itertools;
use montes_algebra::{BigRational, Prime};
use montes_condition::{Fact, Member, Value, Vocabulary};
use montes_sextic::check::{self, Triple};
use montes_sextic::{Row, RowText, Tables};
use std::fmt::Write;
use std::sync::LazyLock;

/// Members of every row that need no rescaling, the smallest first.
static MEMBERS: LazyLock<Vec<Triple>> = LazyLock::new(|| {
    let tables = Tables::corrected();
    let mut members = check::aimed(tables, 40, 2);
    members.retain(|triple| tables.case(&triple.f, &triple.p).unwrap().scale == 0);
    members.sort_by_key(|triple| triple.f.a().magnitude() + triple.f.b().magnitude());
    members
});

fn members<'a>(tables: &'a Tables, row: &'a Row) -> impl Iterator<Item = &'static Triple> {
    MEMBERS
        .iter()
        .filter(|triple| triple.rows(tables)[0].label() == row.label())
}

fn entry(text: &RowText) -> String {
    let mut lines = vec![
        text.conditions.to_owned(),
        format!("v(d_K) {}: {}", text.v_field_disc, text.basis),
    ];
    if !text.definitions.is_empty() {
        lines.push(format!("where {}", text.definitions));
    }
    lines.join("\n             ")
}

#[test]
fn five_rows_fail_as_printed() {
    let (printed, mut out) = (Tables::as_printed(), String::new());
    for (row, corrected) in printed.rows().zip(Tables::corrected().rows()) {
        if !row.is_wrong() {
            continue;
        }
        let finding = members(printed, row)
            .find_map(|triple| triple.check(printed, &triple.reference().unwrap()).err())
            .unwrap();
        let Triple { f, p } = &finding.triple;
        writeln!(out, "{}\n  printed    {}", row.label(), entry(row.text())).unwrap();
        writeln!(
            out,
            "  fails for  {} at {p}: {}",
            f.polynomial(),
            finding.problem
        )
        .unwrap();
        writeln!(out, "  corrected  {}\n", entry(corrected.text())).unwrap();
    }
    insta::assert_snapshot!("misprints", out);
}

struct Sextic<'a>(&'a Triple);

impl Member for Sextic<'_> {
    fn prime(&self) -> &Prime {
        &self.0.p
    }

    fn named(&self, name: &str) -> Option<Value> {
        match name {
            "a" => Some(Value::integer(self.0.f.a().clone())),
            "b" => Some(Value::integer(self.0.f.b().clone())),
            _ => None,
        }
    }

    fn discriminant(&self) -> Option<BigRational> {
        Some(self.0.f.discriminant().clone().into())
    }

    fn fact(&self, _: Fact) -> Option<u64> {
        None
    }

    fn primes(&self) -> Option<Vec<(usize, usize)>> {
        None
    }
}

/// Each corrected row, with the rows of `montes table` that its members lie in.
#[test]
fn the_paper_beside_the_derived_table() {
    let table = answer("table x^6+a*x+b");
    let vocabulary = Vocabulary::new(&["a".into(), "b".into()], "x").unwrap();
    let text = |value: &serde_json::Value| value.as_str().unwrap().to_owned();
    let derived = table["rows"].as_array().unwrap().iter();
    let derived = derived
        .map(|row| (vocabulary.condition(&text(&row["if"])).unwrap(), row))
        .collect_vec();
    let (tables, mut out) = (Tables::corrected(), String::new());
    for row in tables.rows() {
        writeln!(out, "{}\n  paper      {}", row.label(), entry(row.text())).unwrap();
        let own = members(tables, row).collect_vec();
        assert!(!own.is_empty(), "{}", row.label());
        for (condition, found) in &derived {
            let holds = |triple: &&&Triple| condition.at(&Sextic(triple)) == Some(true);
            let Some(shared) = own.iter().find(holds) else {
                continue;
            };
            let v_field_disc = text(&found["v_field_disc"]);
            let value = vocabulary.term(&v_field_disc).unwrap().at(&Sextic(shared));
            assert_eq!(
                value,
                Some(Value::integer(row.text().v_field_disc)),
                "{}",
                row.label()
            );
            let basis = found["basis"]
                .as_array()
                .unwrap()
                .iter()
                .map(text)
                .join(", ");
            writeln!(
                out,
                "  row {:7}{}",
                text(&found["name"]),
                text(&found["if"])
            )
            .unwrap();
            writeln!(out, "             v(d_K) {v_field_disc}: {basis}").unwrap();
            if let Some(lets) = found["let"].as_array() {
                let mut lets = lets
                    .iter()
                    .map(|pair| format!("{} = {}", text(&pair[0]), text(&pair[1])));
                writeln!(out, "             where {}", lets.join("; ")).unwrap();
            }
        }
        out.push('\n');
    }
    insta::assert_snapshot!("derived", out);
}
