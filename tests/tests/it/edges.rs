//! Input at the edges, and saying only what was checked.

use crate::shell::{answer, command, finish, montes, piped};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};
use serde_json::json;

#[test]
fn coefficients_of_finite_precision() {
    let found = answer("local \"(1 + O(2^6))*x^8 + 2*x + 2 + O(2^6)\" -p2");
    assert_eq!(
        (&found["v_field_disc"], &found["input_precision"]),
        (&json!(8), &json!(6))
    );
    assert_eq!(
        answer("factor x^2+1+O(5^3) -p 5 --precision 3")["factors"][0]["coefficients"][0],
        "57"
    );
    for line in [
        "local x^2+O(2^3)*x+O(2^3) -p 2",
        "local x^2+4+O(2^3) -p 2",
        "local x^2+1+O(3^9) -p 2",
        "factor x^2+1+O(5^3) -p 5 --precision 4",
        "disc x^2+1+O(5^3)",
    ] {
        let run = montes(line);
        assert!(
            run.code == 2 && run.err.contains("precision"),
            "{line}: {}",
            run.err
        );
    }
}

/// Whenever a blurred polynomial is answered, the polynomials that it stands for have that answer.
#[test]
fn a_settled_answer_holds_for_other_digits() {
    let mut random = montes_integer::random::Random::new(5);
    let (mut blurred, mut exact) = (String::new(), String::new());
    for _ in 0..400 {
        let (f, digits) = (
            montes_tests::deep(&2.into(), 6, &mut random),
            1 + random.below(24),
        );
        let noise: String = (0..f.degree())
            .map(|k| format!(" + {}*2^{digits}*x^{k}", random.below(8)))
            .collect();
        blurred += &format!("{f} + O(2^{digits})*x^{}\n", f.degree() - 1);
        exact += &format!("{f}{noise}\n");
    }
    let [blurred, exact] = [blurred, exact]
        .map(|text| piped("local -p 2 --basis --input - --format json", &text).json());
    let settled: Vec<_> = blurred
        .iter()
        .zip(&exact)
        .filter(|(found, _)| found["error"].is_null())
        .collect();
    assert!((100..380).contains(&settled.len()), "{}", settled.len());
    for (found, other) in settled {
        assert!(
            ["v_index", "primes", "basis"]
                .iter()
                .all(|key| found[key] == other[key]),
            "{found}"
        );
    }
}

#[test]
fn a_wieferich_prime_as_the_degree() {
    assert_eq!(answer("local x^20771-5 -p 20771")["v_index"], 1);
}

#[test]
fn the_certificate_says_what_it_tested() {
    let run = montes("field x^2+(2^127-1)^2*(2^107-1) --time-limit 0 --certify --format json");
    let found = &run.json()[0];
    assert_eq!(
        (
            run.code,
            &found["certificate"],
            &found["certificate_primes"]
        ),
        (3, &json!("conditional"), &json!([]))
    );
    let found = answer("disc x^6+135 --certify");
    assert_eq!(
        (&found["certificate"], &found["certificate_primes"]),
        (&json!("accepted"), &json!(["3", "5"]))
    );
    let text = montes("field x^6+135 --primes 2").out;
    assert!(
        text.contains("disc O = ") && !text.contains("d_K") && !text.contains("Integral basis"),
        "{text}"
    );
}

#[test]
fn exports_hold_every_key_and_load() {
    assert!(
        montes("field x^3-20 --format gp")
            .out
            .contains("monogenic = \"unknown\";")
    );
    let export = montes("sextic 4 4 -p 2 --format sage").out;
    assert!(
        ["conditions = ", "rescaled = ", "paper_basis = "]
            .iter()
            .all(|key| export.contains(key))
    );
    let export = montes("local polcyclo(211) -p 211 --format gp").out;
    assert!(export.contains(&format!("f = Polrev([{}1], x);", "1, ".repeat(210))));
}

#[test]
fn a_stored_table_keeps_its_standing_in_any_encoding() {
    let file = tempfile::NamedTempFile::new().unwrap();
    for (options, code) in [("x^2-a -p 2", 0), ("x^3+ax+b -p 2 --time-limit 0", 3)] {
        let stored = montes(&format!("derive {options} --format json")).out;
        std::fs::write(
            &file,
            stored
                .encode_utf16()
                .flat_map(u16::to_le_bytes)
                .collect::<Vec<_>>(),
        )
        .unwrap();
        let run = montes(&format!(
            "derive --input \"{}\" --format json",
            file.path().display()
        ));
        assert_eq!(
            (run.code, &run.json()[0]["finished"]),
            (code, &json!(code == 0))
        );
    }
}

fn run_seeded<S: Strategy>(
    cases: u32,
    strategy: S,
    test: impl Fn(S::Value) -> Result<(), TestCaseError>,
) {
    let config = Config {
        cases,
        failure_persistence: None,
        ..Config::default()
    };
    TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha))
        .run(&strategy, test)
        .unwrap();
}

/// One of the `samples`, with a few characters deleted, inserted or replaced.
fn mutated(
    samples: &'static [&'static str],
    alphabet: &'static str,
) -> impl Strategy<Value = String> {
    let edit = (
        any::<prop::sample::Index>(),
        0..2usize,
        prop::option::of(prop::sample::select(alphabet.chars().collect::<Vec<_>>())),
    );
    (
        prop::sample::select(samples),
        prop::collection::vec(edit, 1..5),
    )
        .prop_map(|(sample, edits)| {
            let mut text: Vec<char> = sample.chars().collect();
            for (place, deleted, inserted) in edits {
                let at = place.index(text.len());
                text.splice(at..at + deleted, inserted);
            }
            text.into_iter().collect()
        })
}

#[test]
fn a_mutated_expression_is_read_or_refused_at_a_place() {
    const SAMPLES: &[&str] = &[
        "f(x) = (x^2+1)^3 - 4x/3;",
        "\\frac{x^{3}}{2} - \\left(θ\\right)²",
        "Pol([1, 0, -2], 't) + polcyclo(12, t)",
        "R![1,0,12\\\n3]",
        "Q(sqrt(-7))",
        "(1 + O(3^5))*x^2 + 3",
    ];
    run_seeded(
        20_000,
        mutated(SAMPLES, "x1 0^()[]{},;:=+-*/\\!.$_'Oe²₁θ\n"),
        |text| {
            use montes_algebra::parse_expression;
            let budget =
                montes::Budget::unlimited().with_time_limit(std::time::Duration::from_millis(50));
            let read =
                montes::Input::read(&text, None, montes::Prime::new(3).ok().as_ref(), &budget);
            for error in [
                read.clone().err(),
                parse_expression(&text, &[], &budget).err(),
            ] {
                if let Some(montes::Error::Syntax { text, span, .. }) = error {
                    prop_assert!(text.get(span).is_some());
                }
            }
            if let Some((input, _)) = read
                .ok()
                .filter(|(input, _)| input.polynomial().degree() < 50)
            {
                prop_assert_eq!(
                    montes::Input::parse(&input.polynomial().display(input.variable())),
                    Ok(input)
                );
            }
            Ok(())
        },
    );
}

/// The mutations cannot make a comment, so each row's constant is answered, or a fault is reported.
#[test]
fn a_mutated_file_loses_no_row_in_silence() {
    const SAMPLES: &[&str] = &[
        "x^2+101\nx^3 +\n 103\n-x^2+107\n",
        "label,polynomial\nA,x^2+101\n\"B,\nb\",\"x^3+103\"\nC,x^2+107\n",
        "data = [\n[\"A\", x^2+101],\n[\"B\", x^3+103],\n[\"C\", x^2+107]\n];\n",
        "[x^2+101, x^3+103,\nx^2+107]\n",
    ];
    run_seeded(400, mutated(SAMPLES, "\",;\t\n[]()+-= "), |text| {
        let run = finish(
            command(&[
                "disc",
                "--input",
                "-",
                "--format",
                "json",
                "--threads",
                "1",
                "--time-limit",
                "1",
            ]),
            &text,
        );
        prop_assert!([0, 2, 3].contains(&run.code), "{}", run.err);
        let constants = ["+101", "+103", "+107"]
            .into_iter()
            .filter(|c| text.contains(&format!("^2{c}")) || text.contains(&format!("^3{c}")));
        // Two rows that a mutation has put on one line may be a sum or a product.
        let constants = constants.filter(|c| {
            text.split(c)
                .nth(1)
                .is_some_and(|rest| rest.starts_with(['\n', ',', ']']))
        });
        prop_assert!(
            run.code == 2 || run.json().len() >= constants.count(),
            "{}",
            run.out
        );
        Ok(())
    });
}

#[test]
fn ecm_goes_on_where_the_sieve_would_not_finish() {
    let found = answer("disc x^2-(2^70+25)^2*(2^61-1)*(2^64-59) --time-limit 600");
    assert_eq!(found["index"], "1180591620717411303449");
    assert_eq!(answer("disc x^2-(2^70+25)*(2^195-135)")["certified"], true);
}
