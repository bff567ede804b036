//! What people type and save: several primes, missing quotes, and files that need an option.

use crate::shell::{Run, answer, montes, piped};
use serde_json::Value;

fn column(run: &Run, key: &str) -> String {
    let shown = |row: &Value| row[key].as_str().unwrap_or("-").to_owned();
    run.json().iter().map(shown).collect::<Vec<_>>().join(" ")
}

fn assert_one_error(run: &Run, word: &str) {
    let errors = run.err.matches("error:").count();
    assert!(
        run.code == 2 && errors == 1 && run.err.contains(word),
        "{word}: {}",
        run.err
    );
}

#[test]
fn several_primes_give_the_answers_of_each() {
    for command in [
        "local x^4-x^2+1",
        "factor x^2+1",
        "explain x^2+4",
        "ideal x^2+5 6",
        "sextic 0 135",
    ] {
        let alone = [2, 3, 5].map(|p| answer(&format!("{command} -p {p}")));
        for primes in ["-p 2,3,5", "-p2..6", "-p 2, 3, 5", "--prime=2,3..5"] {
            assert_eq!(
                montes(&format!("{command} {primes} --format json")).json(),
                alone,
                "{command} {primes}"
            );
        }
    }
    let run = piped(
        "local --input - -p 2..3 --format json",
        "poly,p\nx^2+1,\nx^2+2,\"5,7\"\nx^2,\n",
    );
    assert_eq!(column(&run, "p"), "2 3 5 7 -");
    assert_eq!(answer("disc x^2-45 --primes 2..3")["field_disc"], "5");
}

#[test]
fn with_several_primes_an_error_is_said_once_and_costs_no_other() {
    assert_one_error(&montes("local x^2+* -p 2..50"), "expected a number");
    let run = montes("local x^2+1+O(3^5) -p 2,3 --format json");
    assert_one_error(&run, "at p = 2");
    assert_eq!(column(&run, "p"), "- 3");
}

#[test]
fn a_formula_needs_no_quotes() {
    for (bare, quoted) in [
        ("disc x^3 - 2", "disc x^3-2"),
        (
            "--threads 1 local -p 2 -x^3 +2 x - 4 --basis",
            "local x^3-2x+4 -p 2 --basis",
        ),
        ("ideal x^2 + 5 -6 x + 1", "ideal x^2+5 -6 x+1"),
        ("scan x^2 - a a = 5..5", "scan x^2-a a=5"),
        ("table x^2 - a -p 3", "table x^2-a -p 3"),
    ] {
        assert_eq!(answer(bare), answer(quoted), "{bare}");
    }
}

#[test]
fn a_question_that_was_not_asked_is_not_answered() {
    for (line, remedy) in [
        ("disc x^3-2 x^2+1", "--input"),
        ("disc K", "write"),
        ("field 6.0.309123.1", "label"),
        ("field x^8-m", "table"),
        ("field x^8-m m=1..5", "scan"),
        ("table y^2-x", "call it x"),
        ("check y^2-x --then v_index==0", "call it x"),
        ("table x^2-a -p 2,3", "one prime"),
        ("scan x^2-a a=10-20", "10..20"),
        ("local x^2+1 -p 2-50", "2..50"),
        ("explain x^2+4 -p 2,3 --format svg", "one prime"),
        ("sextic 1,000 1", "commas"),
    ] {
        let run = montes(line);
        assert_one_error(&run, remedy);
        assert_eq!(run.out, "", "{line}");
    }
}

#[test]
fn our_own_output_is_read_back() {
    let list = "A: t^3 - 2\nB: 10^30*x^2 + 1\n";
    let direct = piped("disc --input - --format json", list).out;
    for command in ["disc", "field", "monogenic", "local -p 2"] {
        for format in ["json", "csv"] {
            let written = piped(&format!("{command} --input - --format {format}"), list).out;
            assert_eq!(
                piped("disc --input - --format json", &written).out,
                direct,
                "{command} {format}"
            );
        }
    }
}

#[test]
fn a_fault_of_the_whole_file_is_one_error() {
    let table = "label|n|gen\nA|2|[1,0,1]\nB|2|[2,0,1]\n";
    for (options, text, remedy) in [
        ("disc", table, "--column"),
        ("disc --column gens", table, "gens"),
        ("disc --column gen", table, "--coefficients"),
        ("disc --column gen", "x^2+1\nx^2+2\n", "gen"),
        (
            "disc",
            "{\"g\": \"x^2+1\"}\n{\"g\": \"x^2+2\"}\n",
            "the keys are g",
        ),
        ("disc", &"1 2 3\n".repeat(5000), "line 1"),
        ("disc", &"[1,0,1]\n".repeat(5000), "--coefficients"),
        ("local", "x^2+1\nx^2+2\n", "-p"),
    ] {
        let run = piped(&format!("{options} --input - --format json"), text);
        assert_one_error(&run, remedy);
        assert_eq!(run.out, "", "{options}");
    }
    let run = piped(
        "disc --input - --column gen --coefficients ascending --format json",
        table,
    );
    assert_eq!(column(&run, "field_disc"), "-4 -8");
    let mixed = piped(
        "disc --input - --format json",
        "[1,0,1]\nx^2+2\n[3,0,1]\nx^2-5\n",
    );
    assert_one_error(&mixed, "--coefficients");
    assert_eq!(column(&mixed, "field_disc"), "- -8 5");
}

#[test]
fn a_power_basis_is_found_behind_a_generator_with_long_coefficients() {
    // The root is 2^(1/7) + 1000·2^(2/7) - 77777·2^(5/7).
    let f = "x^7+1088878000*x^5+1088878*x^4+338758642824000000*x^3-2049239608713567476696*x^2+26347627696288417379314412*x+550944738978560107606553179520142494";
    assert_eq!(answer(&format!("monogenic {f}"))["generator_index"], "1");
}

#[test]
fn the_search_for_a_power_basis_ends_by_its_effort_and_not_by_the_clock() {
    let radius = |line: &str| answer(line)["searched"]["radius"].as_u64().unwrap();
    assert!(radius("monogenic x^24-2^5*3^7*1000003^7 --time-limit none") >= 3);
    assert!(radius("monogenic x^24+4x+8 --effort 12") > radius("monogenic x^24+4x+8"));
}
