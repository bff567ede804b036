//! Tables with their proofs.

use crate::shell::{answer, montes, piped};
use itertools::Itertools;
use serde_json::{Value, json};

const STORED: &str = include_str!("../../stored/table-v2-proofs.json");

fn cases(table: &Value) -> impl Iterator<Item = &Value> {
    let rows = table["rows"].as_array().unwrap().iter();
    rows.filter_map(|row| row["proof"].as_array()).flatten()
}

fn methods(table: &Value) -> Vec<&str> {
    cases(table)
        .map(|case| case["method"].as_str().unwrap())
        .sorted()
        .dedup()
        .collect()
}

#[test]
fn a_double_root_has_a_polygon_whose_height_is_a_formula() {
    let table = answer("table x^3+ax+b --if \"p > 3, v(a) = 0, v(D) odd\" --proofs");
    let polygon = json!({"phi": "x-t", "vertices": [["0", "0"], ["1", "0"], ["3", "2*k+1"]]});
    assert_eq!(
        cases(&table).map(|case| &case["polygons"]).collect_vec(),
        [&json!([polygon])]
    );
}

#[test]
fn each_kind_of_table_is_proved_in_its_own_way_and_read_back() {
    for (question, expected) in [
        ("x^6+a", vec!["discriminant", "polygons", "second_order"]),
        ("x^3+ax+b --of splitting", vec!["discriminant", "polygons"]),
        ("x^3+ax+b --of maximality", vec!["dedekind", "discriminant"]),
    ] {
        let table = answer(&format!("table {question} --proofs"));
        assert_eq!(methods(&table), expected, "{question}");
        let again = piped("table --input - --format json", &table.to_string());
        assert_eq!((again.code, &again.err[..]), (0, ""), "{question}");
        assert_eq!(again.json()[0], table, "{question}");
    }
    assert_eq!(montes("table x^2-a --of field-index --proofs").code, 2);
}

#[test]
fn a_stored_proof_is_checked_again() {
    let read = piped("table --input - --format json", STORED);
    let stored: Value = serde_json::from_str(STORED).unwrap();
    assert_eq!(read.code, 0, "{}", read.err);
    assert_eq!(
        cases(&read.json()[0]).collect_vec(),
        cases(&stored).collect_vec()
    );
    for (right, wrong, code, reason) in [
        (r#"["6","1"]"#, r#"["6","2"]"#, 1, "another height"),
        (r#"["6","1"]"#, r#"["5","1"]"#, 1, "is not confirmed"),
        (
            r#""phi":"x^3+2""#,
            r#""phi":"x^3+4""#,
            1,
            "is not confirmed",
        ),
        (r#""phi":"x""#, r#""phi":"2*x""#, 1, "no monic polynomial"),
        (
            r#""method":"second_order""#,
            r#""method":"inspection""#,
            2,
            "not known",
        ),
        (
            r#""method":"polygons""#,
            r#""method":"order""#,
            2,
            "not with these keys",
        ),
    ] {
        assert!(STORED.contains(right), "{right}");
        let run = piped("table --input -", &STORED.replacen(right, wrong, 1));
        assert!(
            run.code == code && run.err.contains(reason),
            "{wrong}: {}",
            run.err
        );
    }
}

#[test]
fn a_released_table_can_be_given_proofs() {
    let run = piped(
        "table --input - --proofs --format json",
        include_str!("../../stored/table-v1.json"),
    );
    assert_eq!(run.code, 0, "{}", run.err);
    assert!(methods(&run.json()[0]).contains(&"polygons"));
}

#[test]
fn chosen_rows_are_a_table_of_their_own() {
    let table = answer("table x^3-a --row 3.1,p.3 --proofs");
    let names = table["rows"]
        .as_array()
        .unwrap()
        .iter()
        .map(|row| &row["name"]);
    assert_eq!(names.collect_vec(), ["3.1", "p.3"]);
    assert_eq!(piped("table --input -", &table.to_string()).code, 0);
    let unknown = montes("table x^3-a --row 2.1");
    assert!(unknown.code == 2 && unknown.err.contains("no row \"2.1\"; its rows are 3.1, "));
}

#[test]
fn the_article_draws_each_polygon_once_and_has_no_author() {
    let article = montes("table x^4+a --proofs --format latex --standalone").out;
    assert!(article.starts_with("\\documentclass{amsart}") && !article.contains("\\author"));
    let numbers = |before: &str| {
        let number = |rest: &str| {
            rest.split([')', '}'])
                .next()
                .unwrap()
                .parse::<usize>()
                .unwrap()
        };
        article.split(before).skip(1).map(number).collect_vec()
    };
    let (cited, drawn) = (numbers("(Figure "), numbers("{Figure "));
    assert!(drawn.len() > 3 && cited.len() > drawn.len());
    assert_eq!(cited.into_iter().unique().collect_vec(), drawn);
}

#[test]
fn the_whole_argument_for_pure_cubics() {
    insta::assert_snapshot!(montes("table x^3-a --proofs").out);
}

#[test]
fn a_long_factor_of_the_discriminant_is_written_once() {
    let table = montes("table x^5+ax^2+b -p 5").out;
    assert!(table.contains("Δ stands for 108a^5 + 3125b^3.") && table.contains("v(Δ) ≥ 7"));
    assert_eq!(table.matches("3125").count(), 1);
}
