//! Tables of families, and claims about them.

use crate::shell::{answer, montes, piped};
use itertools::Itertools;
use montes_algebra::{BigInt, Budget};
use montes_condition::Condition;
use montes_family::{Family, Guide, Montes, find_table};
use montes_integer::random::Random;
use montes_table::{Column, Example, RowChecker, Specimen};
use serde_json::{Value, json};

/// The plain evaluator finds each member's row, far down towards D = 0, and the engine confirms its answer.
#[test]
fn each_member_is_in_one_row_and_has_its_answer() {
    let (budget, mut random) = (&Budget::unlimited(), Random::new(3));
    let families = [
        "x^3+ax+b",
        "x^4+ax^2+b",
        "x^6+a",
        "x^3-ax^2-(a+3)x-1",
        "x^2+ax/3+b",
        "x^5+ax^2+b",
        "x^2+ax+b",
        "x^3+ax^2+bx+c",
        "x^8+a",
        "x^7+ax+b",
    ];
    // These are p-th powers modulo 11 or 13, have their roots in large sets, or have a very singular D = 0.
    let without_basis = [
        "x^11+ax+b",
        "x^14+ax+b",
        "x^24+ax^2+b",
        "x^26+ax^3+b",
        "x^60+ax^30+b",
        "x^6+ax^4+bx^2+c",
        "x^4+ax^3+bx^2+cx+d",
    ];
    let in_every_column = families.into_iter().cartesian_product(Column::ALL);
    for (text, column) in in_every_column.chain(without_basis.map(|f| (f, Column::Maximality))) {
        let family = Family::parse(text).unwrap();
        let table = find_table(&family, column, None, &Condition::ALWAYS, budget).unwrap();
        let is_out_of_scope = text.contains('/') && column != Column::FieldIndex;
        assert_eq!(table.is_complete(), !is_out_of_scope, "{text} {column:?}");
        let guide = Guide::new(&family, budget).unwrap();
        let (prover, rows) = (&guide.prover(), table.rows());
        let checker = RowChecker {
            prover,
            rows,
            given: &Condition::ALWAYS,
            find_all: false,
        };
        for (row, round) in rows.iter().cartesian_product(0..12) {
            let Example { p, parameters } = row.example.clone().unwrap();
            let moved = |c: &BigInt| c + p.power(random.below(20)) * random.between(-9, 9) * round;
            let parameters = parameters.iter().map(moved).collect();
            let example = Example { p, parameters };
            let member = Specimen::new(&family, &example, &Montes, budget);
            let holding = rows
                .iter()
                .filter(|row| row.condition.at(&member) == Some(true));
            assert!(
                !member.is_member() || holding.count() == 1,
                "{text}: {example:?}"
            );
            assert_eq!(
                checker.fault_at(&example, budget),
                None,
                "{text}: {example:?}"
            );
        }
    }
}

#[test]
fn a_claim_on_a_pth_power_need_not_speak_of_its_resultant() {
    for claim in [
        "x^11+ax+b -p 11 --if v(a)>=2&&v(b)==0&&v(b^10-1)==1 --then v_index==0",
        "x^12+ax+b -p 11 --if v(b)>=2&&v(a^10-1)>=2 --then v_index>=1",
    ] {
        assert_eq!(answer(&format!("check {claim}"))["verdict"], "proved");
    }
}

#[test]
fn branches_that_cross_and_touch_have_a_complete_table() {
    assert_eq!(answer("table x^4+ax^3+bx^2+ax+1")["complete"], true);
    // Here one branch is a parameter.
    assert_eq!(answer("table (x^2-a)*(x-b+1)")["complete"], true);
}

#[test]
fn trinomials_have_short_rows_at_a_wild_prime_of_7() {
    for question in ["x^7+ax^3+b", "x^7+ax^5+b --of splitting"] {
        let table = answer(&format!("table {question} -p 7"));
        assert_eq!(table["complete"], true, "{question}");
        let rows = table["rows"].as_array().unwrap();
        assert!(
            rows.iter()
                .all(|row| row["if"].as_str().unwrap().len() < 300)
        );
    }
}

#[test]
fn a_row_that_does_not_occur_at_the_one_prime_is_left_out_but_may_be_stored() {
    let everywhere = answer("table x^2-a^2-1");
    let mut table = answer("table x^2-a^2-1 -p 19");
    // -1 is no square modulo 19, so a² + 1 is a unit.
    assert_eq!(table["rows"].as_array().unwrap().len(), 1);
    let mut odd = everywhere["rows"]
        .as_array()
        .unwrap()
        .last()
        .unwrap()
        .clone();
    odd["if"] = json!("p==19&&v(a^2+1)%2==1");
    odd.as_object_mut().unwrap().remove("example");
    table["rows"].as_array_mut().unwrap().push(odd);
    let run = piped("table --input -", &table.to_string());
    assert_eq!(run.code, 0, "{}", run.err);
    // A row that is empty for its prime alone would be printed under a false heading.
    table["rows"][1]["if"] = json!("p==19&&p==13");
    assert_ne!(piped("table --input -", &table.to_string()).code, 0);
}

#[test]
fn the_sextic_needs_no_more_rows_than_the_paper() {
    let table = answer("table x^6+ax+b");
    assert!(table["complete"] == true && table["rows"].as_array().unwrap().len() <= 88);
}

#[test]
fn a_stored_table_is_proved_again_and_an_altered_one_is_not() {
    let prove = |table: &Value| piped("table --input - --format json", &table.to_string());
    for of in ["basis", "splitting", "field-index"] {
        let table = answer(&format!("table x^4+ax+b --of {of}"));
        assert_eq!(prove(&table).json(), std::slice::from_ref(&table));
        for place in 0..table["rows"].as_array().unwrap().len() {
            let altered = |change: &dyn Fn(&mut Value)| {
                let mut copy = table.clone();
                change(&mut copy["rows"][place]);
                (copy != table).then(|| prove(&copy).code)
            };
            let changes: [&dyn Fn(&mut Value); 2] = [
                // A class of measure 2^-40 is taken out.
                &|row| {
                    row["if"] = json!(format!(
                        "({}) && v(b - ({})) < 40",
                        row["if"].as_str().unwrap(),
                        row["example"]["b"].as_str().unwrap()
                    ))
                },
                &|row| match (row["status"] == "proved", of) {
                    (false, _) => row["becomes"]["a"] = json!("a/p^2"),
                    (_, "basis") => {
                        row["basis"][3] =
                            json!(format!("{} + x^2/p^9", row["basis"][3].as_str().unwrap()))
                    }
                    (_, "splitting") => row["primes"][0]["e"] = json!(5),
                    _ => row["v_field_index"] = json!(7),
                },
            ];
            for change in changes.into_iter().skip(usize::from(place % 6 != 0)) {
                assert_eq!(altered(change), Some(1), "{of}: {}", table["rows"][place]);
            }
        }
    }
}

#[test]
fn a_table_of_each_format_is_read_whole() {
    for stored in [
        include_str!("../../stored/table-v1.json"),
        include_str!("../../stored/table-v1-digits.json"),
        include_str!("../../stored/table-v2-maximal.json"),
        include_str!("../../stored/table-v2-shift.json"),
    ] {
        let run = piped("table --input - --format json", stored);
        assert_eq!(run.code, 0, "{}", run.err);
        let (stored, read): (Value, _) = (serde_json::from_str(stored).unwrap(), &run.json()[0]);
        let outline = |table: &Value| {
            let keys = |row: &Value| row.as_object().unwrap().keys().cloned().collect_vec();
            let rows = table["rows"].as_array().unwrap().iter().map(keys);
            (
                table["format_version"].clone(),
                table["if"].is_null(),
                rows.collect_vec(),
            )
        };
        assert_eq!(outline(read), outline(&stored));
    }
}

#[test]
fn a_stored_table_is_not_trusted() {
    let table = answer("table x^2-a -p 2");
    let altered = |change: &dyn Fn(&mut Value)| {
        let mut copy = table.clone();
        change(&mut copy);
        piped("table --input - --format gp", &copy.to_string())
    };
    let elsewhere = json!({"name": "3.1", "if": "p==3", "status": "proved", "v_index": "9", "v_field_disc": "0", "basis": ["1", "x"]});
    type Change<'a> = &'a dyn Fn(&mut Value);
    let changes: [(Change, &str); 6] = [
        (&|table| table["proved_by"] = json!(1), "proved_by"),
        (&|table| table["rows"][0]["note"] = json!(1), "note"),
        (
            &|table| table["rows"][0]["maximal"] = json!(true),
            "maximal",
        ),
        (
            &|table| table["rows"][0]["let"] = json!([["k;quit()", "1"]]),
            "k;quit()",
        ),
        (
            &|table| {
                table["rows"]
                    .as_array_mut()
                    .unwrap()
                    .push(elsewhere.clone())
            },
            "3.1",
        ),
        (&|table| table["format_version"] = json!(3), "version 3"),
    ];
    for (change, cause) in changes {
        let run = altered(change);
        assert!(
            run.code != 0 && run.out.is_empty() && run.err.contains(cause),
            "{cause}: {}",
            run.err
        );
    }
}

#[test]
fn a_table_under_an_assumption_does_not_hold_without_it() {
    let mut table = answer(r#"table x^3+ax+b --if "v(b) <= 1" --if "p != 3""#);
    assert_eq!(
        (&table["complete"], &table["format_version"]),
        (&json!(true), &json!(2))
    );
    assert_eq!(piped("table --input -", &table.to_string()).code, 0);
    table.as_object_mut().unwrap().remove("if");
    assert_eq!(piped("table --input -", &table.to_string()).code, 1);
    assert_eq!(
        answer(r#"table x^2+a -p 2 --if "a = 3 mod 8""#)["rows"][0]["v_index"],
        "1"
    );
    let run = montes(r#"table x^2-a --if "v(a) < 0""#);
    assert!(
        run.code == 2 && run.err.contains("no member"),
        "{}",
        run.err
    );
}

fn verdict(family: &str, rest: &str) -> Value {
    let run = montes(&format!("check {family} {rest} --format json"));
    let found = run.json().pop().expect(&run.err);
    assert_eq!(
        run.code,
        ["proved", "false", "", "unknown"]
            .iter()
            .position(|own| found["verdict"] == *own)
            .unwrap() as i32
    );
    found
}

#[test]
fn a_claim_that_is_wrong_in_one_thin_class_is_refuted() {
    let row = r#"-p 2 --if "v(a) = 1 and b = 1 mod 4 and v(D) odd""#;
    assert_eq!(
        verdict("x^6+ax+b", &format!(r#"{row} --then "v_field_disc = 7""#))["verdict"],
        "proved"
    );
    let deep = verdict("x^6+ax+b", &format!(r#"{row} --then "v_index != 90""#));
    assert_eq!(
        (&deep["truth"]["v_poly_disc"], &deep["irreducible"]),
        (&json!(187), &json!(true))
    );
    let narrow = verdict(
        "x^2-a",
        r#"-p 2 --if "a = 3 mod 4 or v(a - 1234565) >= 30" --then "v_index = 0""#,
    );
    assert_eq!(narrow["counterexample"]["a"], "1234565");
    let large = verdict(
        "x^2-1000003*a",
        r#"--if "p > 2 and v(a) <= 1" --then "v_index = 0""#,
    );
    assert_eq!(large["counterexample"]["p"], "1000003");
}

#[test]
fn a_claim_about_members_that_can_be_rescaled_is_decided() {
    let decided = |family: &str, claim: &str| verdict(family, claim)["verdict"].clone();
    assert_eq!(
        decided("x^3+ax+b", r#"--then "2*v_index + v_field_disc = v(D)""#),
        "proved"
    );
    assert_eq!(
        decided(
            "x^5+ax+b",
            r#"-p 2 --if "v(a) < v(b)" --then "v_field_disc <= 11""#
        ),
        "proved"
    );
    let wild = r#"--if "3*v(a) >= 2*v(b) and v(b) % 3 != 0" --then"#;
    assert_eq!(
        decided("x^3+ax+b", &format!(r#"{wild} "primes = [[3,1]]""#)),
        "proved"
    );
    assert_eq!(
        decided("x^3+ax+b", &format!(r#"{wild} "v_index != 31""#)),
        "false"
    );
}

#[test]
fn a_hypothesis_that_nothing_meets_is_vacuous() {
    assert_eq!(
        verdict("x^3+ax+b", r#"-p 2 --if "v(D) = 1" --then "v_index = 9""#)["vacuous"],
        true
    );
    assert_eq!(
        verdict("x^3+ax+b", r#"-p 2 --if "v(D) = 3" --then "v_index = 0""#)["vacuous"],
        false
    );
}

#[test]
fn a_claim_that_is_not_local_is_decided_too() {
    for given in [
        r#"-p 2 --if "a = 1 mod 12""#,
        r#"--if "a squarefree""#,
        r#"--if "a > 5""#,
    ] {
        assert_eq!(
            verdict("x^2-a", &format!("{given} --then v_index==0"))["verdict"],
            "false"
        );
    }
    let run = montes("check x^2-p --then v_index==0");
    assert!(run.code == 2 && run.err.contains("another letter"));
}

#[test]
fn a_printed_table_gets_a_verdict_for_each_row_and_its_overlaps_and_gaps() {
    let rows = "label,family,p,if,then\nA,x^2-a,2,a%4==1,v_index==1\nB,x^2-a,2,v(a)==0,v_index==0\nC,x^2-a,2,v(a)==\n";
    let run = piped("check --input - --format json", rows);
    let lines = run.json();
    assert_eq!(
        (
            run.code,
            &lines[0]["verdict"],
            &lines[1]["verdict"],
            &lines[2]["line"]
        ),
        (1, &json!("proved"), &json!("false"), &json!(4))
    );
    assert_eq!(
        (&lines[3]["overlaps"][0]["rows"], &lines[3]["gaps"][0]["p"]),
        (&json!(["A", "B"]), &json!("2"))
    );
}
