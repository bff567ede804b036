use super::*;
use crate::Notation;
use crate::random::Random;

fn refusal(text: &str) -> (String, &str) {
    match Input::parse(text) {
        Err(Error::Syntax { message, span, .. }) => (message, &text[span]),
        other => panic!("{text}: {other:?}"),
    }
}

#[test]
fn typed_forms() {
    for text in [
        "x^3-2x+6",
        "x**3 - 2*x + 6;",
        "T³ − 2·T + 6",
        "\\( \\alpha^{3} - 2\\,\\alpha + 2\\cdot3 \\)",
        "\\frac{x^3}{2} - x + 3",
        "\\frac12 x^3 - x + 3",
        "1/2x^3 - x + 6//2",
        "g(y) := y^3 + -2y + 6",
        "pol = Pol([1, 0, -2, 6], t)",
        "Polrev([6, -2, 0, 1], 'y)",
        "2u_1 = u_{1}^3 + 6",
        "x(x^2 - 2) = -6",
        "$.1^3 - 2*$.1 + 6",
        "-x^3 + x*2^-1*4 - 6",
        "e^3 - 2e+6",
        "\\left[x\\right]^3 - 2x + 6(-1)^(10^30)",
    ] {
        assert_eq!(Input::parse(text).unwrap().polynomial(), &ZPoly::from_iter([6, -2, 0, 1]), "{text}");
    }
    assert_eq!(Input::parse("x = 3").unwrap().polynomial(), &ZPoly::from_iter([-3, 1]));
    assert_eq!(Input::parse("θ²+1").unwrap().variable(), "θ");
}

#[test]
fn refusals_name_the_cause_and_the_place() {
    for (text, cause, place) in [
        ("x^2 + y", "second variable", "y"),
        ("x^2 + 0.5", "decimal", "0.5"),
        ("x^2 + 1.23E+15", "scientific", "1.23E+15"),
        ("x^2 + 1,23E+15", "scientific", "1,23E+15"),
        ("1E+15", "scientific", "1E+15"),
        ("x^2 + 1 000", "operator", "000"),
        ("x^-2", "negative exponent", "-2"),
        ("x^(1/2)", "integer", "(1/2)"),
        ("1/x", "division by a variable", "x"),
        ("x/(2-2)", "zero", "(2-2)"),
        ("x/2(3)+1", "ambiguous", "("),
        ("(x+1", "never closed", "("),
        ("x+1)", "closes no", ")"),
        ("[1,2]", "--coefficients", "[1,2]"),
        ("1+x^20001", "limit", "x^20001"),
        ("x+7^7^9", "limit", "7^7^9"),
        ("(x+10^100)^5000", "limit", "(x+10^100)^5000"),
    ] {
        let (message, found) = refusal(text);
        assert!(message.contains(cause) && found == place, "{text}: {message} at {found}");
    }
}

#[test]
fn the_limits_are_above_real_use() {
    let nested = |depth: usize| format!("{}x{}", "(".repeat(depth), "+1)".repeat(depth));
    assert_eq!(Input::parse(&nested(256)).unwrap().polynomial(), &ZPoly::from_iter([256, 1]));
    assert!(refusal(&nested(100_000)).0.contains("limit"));
    assert!(refusal(&"2^".repeat(100_000)).0.contains("limit"));
    assert_eq!(Input::parse("(x+1)^10000").unwrap().polynomial().coefficients()[2], 49_995_000.into());
    assert_eq!(Input::parse("(x+1)^1000 + 2^3500000").unwrap().polynomial().height(), 3_500_001);
    let thirtieths: String = (0..=10_000).map(|k| format!("+x^{k}/30000000000")).collect();
    assert_eq!(Input::parse(&thirtieths).unwrap().polynomial(), &ZPoly::from_iter([1; 10_001]));
    assert_eq!(parse_integer(&"9".repeat(30_001)), parse_integer("10^30001-1"));
}

#[test]
fn printing_then_parsing_gives_the_polynomial_back() {
    let mut random = Random::new(13);
    for _ in 0..2000 {
        let (len, bits) = (random.below(12), *random.pick(&[1, 4, 59, 60, 64, 300]));
        let f: ZPoly = (0..len).map(|_| random.signed(bits)).collect();
        let variable = *random.pick(&["x", "t", "y_2", "θ"]);
        for notation in [Notation::Plain, Notation::Latex] {
            let text = f.written(variable, notation);
            assert_eq!(text.parse::<ZPoly>().unwrap(), f, "{text}");
            assert!(plain::read(&text).is_none_or(|(quick, _)| quick == f), "{text}");
        }
    }
}

#[test]
fn the_plain_reader_agrees_with_the_grammar_on_any_text() {
    let mut random = Random::new(14);
    let pieces =
        ["x", "x", "y", "^", "^", "*", "+", "-", "2", "31", "0", " ", "(", ")", "999999999999999999"];
    for _ in 0..100_000 {
        let text: String = (0..random.below(9)).map(|_| *random.pick(&pieces)).collect();
        if let Some((f, _)) = plain::read(&text) {
            assert_eq!(text.parse::<ZPoly>().ok(), Some(f), "{text}");
        }
    }
}

#[test]
fn letters_multiply_in_a_family() {
    let family = parse_expression("x^3 + a1x + lambda b(bx)^2 + (b+x)^9", &[]).unwrap();
    let in_a_later_variable = parse_expression("((x+1)^20)^20", &["a"]).unwrap().numerator;
    assert_eq!(in_a_later_variable.to_univariate(1), Some("(x+1)^400".parse().unwrap()));
    assert_eq!(family.variables, ["x", "a1", "lambda", "b"]);
    assert_eq!(
        family.numerator.evaluate(&[2, 3, 5, 7].map(BigInt::from)),
        (8 + 6 + 35 * 196 + 9i64.pow(9)).into()
    );
}
