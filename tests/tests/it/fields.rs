//! Fields named by radicals, and extensions of a base field.

use crate::shell::{answer, montes, piped};
use itertools::Itertools;
use montes::Budget;
use montes::ask::{Disc, Field, Local};
use montes_integer::random::Random;
use serde_json::{Value, json};

fn items(list: &Value) -> &[Value] {
    list.as_array().unwrap()
}

#[test]
fn the_root_and_the_basis_are_given_in_radicals() {
    let found = answer("field Q(√2,√3)");
    assert_eq!(found["root"], "sqrt(2) + sqrt(3)");
    assert_eq!(
        found["radical_basis"],
        json!(["1", "sqrt(2)", "sqrt(3)", "(sqrt(2) + sqrt(6))/2"])
    );
    assert_eq!(
        answer("field sqrt(5/4)")["radical_basis"],
        json!(["1", "(1 + 2*sqrt(5/4))/2"])
    );
    assert_eq!(
        answer("field cbrt(10)")["radical_basis"][2],
        "(1 + cbrt(10) + cbrt(100))/3"
    );
    // ζ_7 generates more than this field.
    assert_eq!(answer("field zeta7+1/zeta7").get("radical_basis"), None);
}

#[test]
fn ideals_take_radicals_quotients_and_brackets() {
    for (line, norm) in [
        ("sqrt(-6) (5,2+sqrt(-6))", "5"),
        ("x^2+6 1/(1+√-6)", "1/7"),
        ("a^3-2 (2/a,a^2+2)", "4"),
        ("Qzeta5 1-ζ", "5"),
    ] {
        assert_eq!(answer(&format!("ideal {line}"))["norm"], norm, "{line}");
    }
}

#[test]
fn a_file_may_name_its_fields_by_numbers() {
    let run = piped(
        "disc --input - --format json",
        "Q(sqrt(2), i)\n1+i\nx^2-3\n∛2\n",
    );
    let found = run
        .json()
        .iter()
        .map(|row| row["field_disc"].clone())
        .collect_vec();
    assert_eq!(found, ["256", "-4", "12", "-108"]);
}

#[test]
fn a_file_of_extensions_loses_no_row_and_has_one_base() {
    let file = "x^2-y\nx^2-2yx-1\nx^2+1\nx^2-3y\n";
    let run = piped("disc --input - --over y^2+1 --format json", file);
    let norms = run
        .json()
        .iter()
        .map(|row| row["relative_disc"]["norm"].clone())
        .collect_vec();
    assert_eq!(Value::from(norms), json!(["16", null, "1", "144"]));
    let run = piped("disc --input - --over y^2-1", file);
    assert_eq!((run.code, run.err.matches("reducible").count()), (2, 1));
}

#[test]
fn known_relative_discriminants() {
    for (line, norm, field_disc) in [
        // The Hilbert class fields of Q(√-5) and Q(√-23).
        ("x^2+1 --over sqrt(-5)", "1", "400"),
        ("x^3-x-1 --over x^2+23", "1", "-12167"),
        ("x^2-sqrt(2) --over Q(sqrt2)", "32", "-2048"),
        ("t^2-i --over y^2+1", "16", "256"),
        ("Phi_8 --over Qi", "256", "65536"),
        ("zeta8 --over Qi", "16", "256"),
        ("Q(√2,√3) --over sqrt(6)", "4", "2304"),
        ("2x^2-1/y --over 2y^2-1", "32", "-2048"),
        ("x^2-y --over y-5", "5", "5"),
        ("x-y --over y^2-5", "1", "5"),
    ] {
        let found = answer(&format!("disc {line}"));
        assert_eq!(
            [&found["relative_disc"]["norm"], &found["field_disc"]],
            [norm, field_disc],
            "{line}"
        );
    }
}

#[test]
fn a_pseudo_basis_may_need_an_ideal_that_is_not_principal() {
    let found = answer("field x^2-2 --over y^2+5");
    assert_eq!(
        found["pseudo_basis"][0],
        json!({"element": "1", "ideal": ["1"]})
    );
    let generators = items(&found["pseudo_basis"][1]["ideal"])
        .iter()
        .map(|g| g.as_str().unwrap());
    assert_eq!(
        answer(&format!("ideal y^2+5 \"({})\"", generators.format(",")))["norm"],
        "1/2"
    );
}

/// F(x, y) over g(y), where g(y) = y^m - c and F = u(x) - y, has the absolute polynomial u^m - c.
#[test]
fn relative_answers_agree_with_those_of_the_absolute_polynomial() {
    let (mut random, budget) = (Random::new(27), &Budget::unlimited());
    for _ in 0..60 {
        let (m, c) = *random.pick(&[(2, 17), (2, -28), (2, -5), (3, 28), (3, 10), (4, -3)]);
        let mut coefficient = || random.between(-3, 3) * random.pick(&[1, 2, 3, 4, 8, 9]);
        let terms = (0..3)
            .map(|k| format!("({})*x^{k}", coefficient()))
            .join("+");
        let u = format!(
            "{}*x^{}+{terms}",
            random.pick(&[1, 1, 2, 6]),
            random.between(3, 4)
        );
        let (f, g, absolute) = (
            format!("{u}-y"),
            format!("y^{m}-({c})"),
            format!("({u})^{m}-({c})"),
        );
        let whole = Disc::new(&absolute).run(budget).unwrap().data();
        let relative = Field::new(&f).over(&g).run(budget).unwrap().data();
        assert_eq!(relative["field_disc"], whole["field_disc"], "{f} over {g}");
        for p in ["2", "3"] {
            let at_p = Local::new(&f, p).over(&g).run(budget).unwrap().data();
            let expected = Local::new(&absolute, p).run(budget).unwrap().data();
            assert_eq!(at_p["primes"], expected["primes"], "{f} over {g}");
            let ramified = items(&at_p["base_primes"])
                .iter()
                .filter(|below| below["v_field_disc"] != 0);
            let factors = items(&relative["relative_disc"]["factors"])
                .iter()
                .filter(|factor| factor["p"] == p);
            assert_eq!(
                ramified
                    .map(|below| [&below["generator"], &below["v_field_disc"]])
                    .collect_vec(),
                factors
                    .map(|factor| [&factor["generator"], &factor["exponent"]])
                    .collect_vec(),
                "{f} over {g}"
            );
        }
    }
}

#[test]
fn an_unfactored_norm_makes_the_answer_conditional() {
    let line = "disc x^2-(2^127-1)*(2^107-1)*y --over y^2-3 --time-limit 0 --format json";
    let run = montes(line);
    assert_eq!((run.code, &run.json()[0]["certified"]), (3, &json!(false)));
    assert_eq!(montes(&format!("{line} --known-primes 2^107-1")).code, 0);
}

#[test]
fn refusals_name_their_cause() {
    for (line, cause) in [
        ("disc x^2-y --over y^2-4", "reducible"),
        ("disc x^2-y --over (y^2+1)^2", "reducible"),
        ("local x^2-2*y*x-1 --over y^2+1 -p 2", "repeated factor"),
        ("disc x^2-1/(y^2+1) --over y^2+1", "division by zero"),
        ("disc x^2-sqrt(3) --over sqrt(2)", "not in the field"),
        ("disc x^2-z --over y^2+1", "variables"),
        ("disc x^2-y --over x^2+1", "linear in y"),
        ("disc (y^2+1)*x+1 --over y^2+1", "degree"),
        ("disc x^600-y --over y^2+1", "limit"),
        ("disc x^2-y --over y^2+1 --certify", "--certify"),
        ("local x^2-y --over y^2+1 -p 2 --basis", "pseudo-basis"),
        ("ideal sqrt(2) sqrt(3)", "not in the field"),
    ] {
        let run = montes(line);
        assert!(
            run.code == 2 && run.err.contains(cause),
            "{line}: {}",
            run.err
        );
    }
}
