//! Arguments, files, messages and exit codes.

mod input;

use crate::shell::{answer, command, montes, piped};
use serde_json::json;
use std::io::{BufRead, BufReader, Write};

#[test]
fn the_keys_of_each_command() {
    let half = json!({"numerator": ["1", "1"], "denominator": "2"});
    let (one, five) = (
        json!({"numerator": ["1"], "denominator": "1"}),
        json!([{"e": 2, "f": 1, "v_different": 1}]),
    );
    let expected = json!({
        "polynomial": "t^2 - 5", "poly_disc": "20", "field_disc": "5", "index": "2", "certified": true, "unfactored": [],
        "irreducible": true, "signature": [2, 0], "ramified": [{"p": "5", "v_field_disc": 1, "primes": five}],
        "common_index_divisors": [], "monogenic": true, "basis": [one, half],
    });
    assert_eq!(answer("field -t^2/5+1"), expected);
    let expected = json!({"polynomial": "x^2 - 5", "p": "5", "v_poly_disc": 1, "v_index": 0, "v_field_disc": 1, "primes": five});
    assert_eq!(answer("local -p 5 x^2-5"), expected);
    assert_eq!(
        answer("factor x^2+1 -p 5 --precision 3")["factors"][0],
        json!({"coefficients": ["57", "1"], "e": 1, "f": 1, "depth": 0})
    );
    assert_eq!(
        answer("field x^4+4")["rational_factors"],
        json!(["x^2 - 2*x + 2", "x^2 + 2*x + 2"])
    );
    let rows: Vec<_> = answer("sextic 0 135 --certify")["cases"]
        .as_array()
        .unwrap()
        .iter()
        .map(|case| case["row"].clone())
        .collect();
    assert_eq!(rows, ["E17", "F26", "G8"]);
    let working = answer("explain x^6+4x+8 -p 2");
    assert_eq!(
        (
            &working["polygons"][0]["vertices"],
            &working["polygons"][0]["sides"][0]["slope"]
        ),
        (&json!([[0, 0], [5, 2], [6, 3]]), &json!("2/5"))
    );
}

#[test]
fn bad_input_names_its_cause() {
    for (line, word) in [
        ("disc (x^2+1)^2", "repeated factor"),
        ("disc 7", "degree"),
        ("local x^2+1 -p 91", "not a prime"),
        ("local x^2+1 -p -3", "not a prime"),
        ("local x^2+1", "--prime"),
        ("disc --bassis", "unknown option"),
        ("disc x^2+1 --known-primes 3,15", "15 is not a prime"),
        ("disc x^2+1 --format svg", "explain"),
        ("disc x^2+1 --time-limit -1", "seconds"),
        ("disc --input .", "cannot read ."),
        ("disc --input -", "no polynomial"),
        ("factor x^2+1 -p 5 --precision 0", "at least 1"),
        ("factor x^2+1 -p 5 --precision 10^30", "limit"),
        ("explain x^2+4 -p 2 --phi x+1", "does not divide"),
        ("explain x^2+4 -p 2 --phi x+1/2", "integral"),
        ("explain x^2+4 -p 2 --phi 3x", "monic"),
        ("sextic -6 5", "reducible: it has the factor x - 1"),
        ("sextic 0 8 -p 3", "factor x^2 + 2"),
        ("scan x^2+a+b a=1..2", "no range"),
        ("scan x^2+a a=2..1", "empty"),
        ("scan x^2+a a=1..2 --shard 0/2", "from 1"),
        ("derive x^5+ax^3+bx^2+cx+d -p 2", "too many parameters"),
        ("derive (x+a)^2 -p 2", "never separable"),
        ("derive x^3+ax+b -p 1000003", "too large"),
        ("derive ax^2+1 -p 2", "monic"),
        ("derive x^2+a -p 2 --tolerance 0", "tolerance"),
    ] {
        let run = montes(line);
        assert!(
            run.code == 2 && run.err.contains(word) && run.out.is_empty(),
            "{line}: {} {}",
            run.code,
            run.err
        );
    }
}

#[test]
fn a_caret_points_at_the_place_and_nothing_is_coloured() {
    assert_eq!(
        montes("disc \"θ² + 0.5\"").err,
        "error: a decimal point is not exact; write a fraction such as 1/3\n  θ² + 0.5\n       ^^^\n"
    );
}

#[test]
fn a_bad_row_costs_no_other() {
    let run = piped(
        "local --input - -p 3 --format json",
        "Label,Polynomial,p\nA,x^6+12,2\nB,x^2+1.23E+15,\nC,x^6+135,\nD,x^2+1,4\n",
    );
    let rows = run.json();
    assert_eq!(
        (
            run.code,
            &rows[0]["v_index"],
            &rows[2]["v_index"],
            &rows[2]["label"]
        ),
        (2, &json!(6), &json!(7), &json!("C"))
    );
    assert!(
        rows[1]["line"] == 3
            && rows[1]["error"]
                .as_str()
                .unwrap()
                .starts_with("1.23E+15 is in scientific notation")
    );
    assert_eq!(
        rows[3],
        json!({"line": 5, "label": "D", "error": "4 is not a prime"})
    );
}

#[test]
fn a_conditional_answer_says_so_and_exits_with_3() {
    let line = "disc x^2+(2^127-1)*(2^521-1)*3 --time-limit 0";
    let run = montes(line);
    assert!(
        run.code == 3 && run.out.contains("NOT PROVED") && run.out.contains("known primes"),
        "{}",
        run.out
    );
    assert_eq!(
        montes(&format!("{line} --format json")).json()[0]["certified"],
        false
    );
    assert_eq!(montes("local x^5000+x+1 -p 101 --time-limit 0").code, 3);
}

#[test]
fn the_certificate_refuses_a_row_as_printed() {
    assert!(
        montes("sextic 12 14 -p 3 --certify")
            .out
            .contains("corrected")
    );
    assert!(
        montes("sextic 12 14 -p 3 --as-printed")
            .out
            .contains("NOT PROVED")
    );
    for line in ["sextic 12 14 -p 3", "sextic -6 1 -p 2", "sextic -14 1"] {
        assert_eq!(
            montes(&format!("{line} --as-printed --certify")).code,
            1,
            "{line}"
        );
    }
}

#[test]
fn a_mistake_leaves_the_output_file_alone() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, "x^2+1\n").unwrap();
    let path = file.path().display();
    for line in [
        format!("disc x^ --output \"{path}\""),
        format!("disc --input \"{path}\" --output \"{path}\""),
    ] {
        assert_eq!(
            (
                montes(&line).code,
                std::fs::read_to_string(&file).unwrap().as_str()
            ),
            (2, "x^2+1\n")
        );
    }
}

#[test]
fn each_row_of_a_pipe_is_answered_before_the_next_arrives() {
    let mut child = command(&["disc", "--input", "-", "--format", "json"])
        .spawn()
        .unwrap();
    let (mut input, mut answers) = (
        child.stdin.take().unwrap(),
        BufReader::new(child.stdout.take().unwrap()).lines(),
    );
    for n in 2..9 {
        writeln!(input, "x^2+{n}").unwrap();
        assert!(
            answers
                .next()
                .unwrap()
                .unwrap()
                .contains(&format!("\"poly_disc\":\"-{}\"", 4 * n))
        );
    }
    drop(input);
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let mut child = command(&["scan", "x^3+a", "a=1..10^15"]).spawn().unwrap();
    drop(child.stdout.take());
    let done = child.wait_with_output().unwrap();
    assert!(done.status.success() && done.stderr.is_empty());
}

#[test]
fn the_example_in_each_help_page_runs() {
    for name in [
        "",
        "local",
        "disc",
        "field",
        "factor",
        "explain",
        "sextic",
        "scan",
        "derive",
        "completions",
    ] {
        let help = montes(&format!("{name} --help")).out;
        let example = help
            .split_once("Example:\n  montes ")
            .unwrap()
            .1
            .lines()
            .next()
            .unwrap();
        let run = montes(example);
        assert!(
            example.starts_with(name) && run.code == 0 && !run.out.is_empty(),
            "{example}"
        );
    }
}
