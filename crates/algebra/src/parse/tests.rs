use super::*;
use crate::zx::Notation;
use montes_integer::random::Random;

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
        "f := R![6, -2, 0, 1];",
        "poly(x):=x^3-2*x+6:",
        "x^3 - 2x + 12\\\n  3 - 117",
        "theta(theta^2 - 2) + 6",
        "x1^3 - 2x1 + 6",
        "x*polcyclo(4) - 3x + 6",
        "\\left[x\\right]^3 - 2x + 6(-1)^(10^30)",
    ] {
        assert_eq!(
            Input::parse(text).unwrap().polynomial(),
            &ZPoly::from_iter([6, -2, 0, 1]),
            "{text}"
        );
    }
    assert_eq!(
        Input::parse("x = 3").unwrap().polynomial(),
        &ZPoly::from_iter([-3, 1])
    );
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
        ("1+x^100001", "limit", "x^100001"),
        ("banana", "not a polynomial", "banana"),
        ("Total - 518", "not a polynomial", "Total"),
        ("zeta_5", "known field", "zeta_5"),
        ("x3-2", "x^3", "x3"),
        ("x3+x-2", "x^3", "x"),
        ("exp(2)", "unknown function", "exp"),
        ("x^2+Log[3]", "unknown function", "Log"),
        ("1+sqrt(5)", "must be rational", "sqrt"),
        ("sqrt(5)+(1)", "must be rational", "sqrt"),
        ("1,0,1", "--coefficients", "1,0,1"),
        ("x^2+O(3^5)", "precision", "O(3^5)"),
        ("polcyclo(0)", "positive", "0"),
        ("polcyclo(10^30)", "limit", "polcyclo(10^30)"),
        ("x+7^7^9", "limit", "7^7^9"),
        ("(x+10^100)^5000", "limit", "(x+10^100)^5000"),
    ] {
        let (message, found) = refusal(text);
        assert!(
            message.contains(cause) && found == place,
            "{text}: {message} at {found}"
        );
    }
}

#[test]
fn the_limits_are_above_real_use() {
    let nested = |depth: usize| format!("{}x{}", "(".repeat(depth), "+1)".repeat(depth));
    assert_eq!(
        Input::parse(&nested(256)).unwrap().polynomial(),
        &ZPoly::from_iter([256, 1])
    );
    assert!(refusal(&nested(100_000)).0.contains("limit"));
    assert!(refusal(&"2^".repeat(100_000)).0.contains("limit"));
    assert_eq!(
        Input::parse("(x+1)^10000")
            .unwrap()
            .polynomial()
            .coefficients()[2],
        49_995_000.into()
    );
    assert_eq!(
        Input::parse("(x+1)^1000 + 2^3500000")
            .unwrap()
            .polynomial()
            .height(),
        3_500_001
    );
    let thirtieths: String = (0..=10_000)
        .map(|k| format!("+x^{k}/30000000000"))
        .collect();
    assert_eq!(
        Input::parse(&thirtieths).unwrap().polynomial(),
        &ZPoly::from_iter([1; 10_001])
    );
    assert_eq!(
        parse_integer(&"9".repeat(30_001)),
        parse_integer("10^30001-1")
    );
}

#[test]
fn printing_then_parsing_gives_the_polynomial_back() {
    let mut random = Random::new(13);
    for _ in 0..2000 {
        let len = random.below(12);
        let bits = *random.pick(&[1, 4, 59, 60, 64, 300]);
        let f: ZPoly = (0..len).map(|_| random.signed(bits)).collect();
        let variable = *random.pick(&["x", "t", "y_2", "θ"]);
        for notation in [Notation::Plain, Notation::Latex] {
            let text = f.written(variable, notation);
            assert_eq!(text.parse::<ZPoly>().unwrap(), f, "{text}");
            assert!(
                plain::read(&text).is_none_or(|(quick, _)| quick == f),
                "{text}"
            );
        }
    }
}

#[test]
fn the_plain_reader_agrees_with_the_grammar_on_any_text() {
    let mut random = Random::new(14);
    let pieces = [
        "x",
        "x",
        "y",
        "^",
        "^",
        "*",
        "+",
        "-",
        "2",
        "31",
        "0",
        " ",
        "(",
        ")",
        "999999999999999999",
    ];
    for _ in 0..100_000 {
        let text: String = (0..random.below(9))
            .map(|_| *random.pick(&pieces))
            .collect();
        if let Some((f, _)) = plain::read(&text) {
            assert_eq!(text.parse::<ZPoly>().ok(), Some(f), "{text}");
        }
    }
}

#[test]
fn letters_multiply_in_a_family() {
    let family = parse_expression(
        "x^3 + a1x + lambda b(bx)^2 + (b+x)^9",
        &[],
        &Budget::unlimited(),
    )
    .unwrap();
    let in_a_later_variable = parse_expression("((x+1)^20)^20", &["a"], &Budget::unlimited())
        .unwrap()
        .numerator;
    assert_eq!(
        in_a_later_variable.to_univariate(1),
        Some("(x+1)^400".parse().unwrap())
    );
    assert_eq!(family.variables, ["x", "a1", "lambda", "b"]);
    assert_eq!(
        family.numerator.evaluate(&[2, 3, 5, 7].map(BigInt::from)),
        (8 + 6 + 35 * 196 + 9i64.pow(9)).into()
    );
}

#[test]
fn fields_by_name() {
    for (names, f) in [
        (
            "sqrt(5) Sqrt[5] Qsqrt5 Q(sqrt5) √5 \\mathbb{Q}(\\sqrt{2+3})",
            "x^2 - 5",
        ),
        ("Qsqrt-7 Q(sqrt(-7))", "x^2 + 7"),
        ("Qi Q(i) Qzeta4 polcyclo(4)", "x^2 + 1"),
        ("Qcbrt2", "x^3 - 2"),
        ("Qzeta12 Q(zeta_12)", "x^4 - x^2 + 1"),
        ("Qzeta7+", "x^3 + x^2 - 2*x - 1"),
        ("Qzeta1", "x - 1"),
        ("x", "x"),
    ] {
        names.split(' ').for_each(|name| {
            assert_eq!(
                Input::parse(name).unwrap().polynomial().to_string(),
                f,
                "{name}"
            )
        });
    }
    assert!(
        ["sqrt(4)", "Qcbrt-8", "Qzeta0", "Qfoo-7"]
            .iter()
            .all(|text| Input::parse(text).is_err())
    );
    let product = [1, 3, 5, 7, 15, 21, 35, 105]
        .map(|d| format!("polcyclo({d})"))
        .join("*");
    assert_eq!(product.parse::<ZPoly>(), "x^105 - 1".parse());
}

#[test]
fn cyclotomic_polynomials_by_name() {
    let spellings = "Phi_12 Phi12 Φ_12 Φ₁₂ Φ12 \\Phi_{12} $\\Phi_{12}(x)$ Phi_12(t) Phi(12) Φ(12,y) \
                     cyclotomic(12,x) cyclotomic_poly(12) f=Phi_12 Phi_{3*4} Phi_6*Phi_3-2x^2";
    for text in spellings.split(' ') {
        let read = Input::parse(text).unwrap();
        assert_eq!(
            read.polynomial(),
            &ZPoly::from_iter([1, 0, -1, 0, 1]),
            "{text}"
        );
    }
    assert_eq!(Input::parse("Phi^2+1").unwrap().variable(), "Phi");
    assert!(refusal("Phi_5(x+1)").0.contains("product"));
    let template = Template::new("Phi_n(x) + a", &["n", "a"]).unwrap();
    let member = template.filled(&[4.into(), 0.into()]);
    let family = parse_expression(&member, &["a"], &Budget::unlimited()).unwrap();
    assert_eq!(family.numerator.degree(1), 2);
}

#[test]
fn a_name_for_something_else_is_never_taken_for_the_variable() {
    let names = "K Q Z i alpha θ Phi phi_12 φ_7 C_5 T_5-2 S_3 E(7) E(4)+1 f(12) 1+i 2I-1 1+ω omega-1 π-3 D=-23 d_K=-108";
    for text in names.split(' ') {
        assert!(refusal(text).0.contains("write"), "{text}");
    }
    for text in [
        "x", "t", "2y", "x = 3", "a - 3", "θ + 1", "u_1 - 2", "i^2 + 1", "K^2 - 2",
    ] {
        assert!(Input::parse(text).is_ok(), "{text}");
    }
    // An element of a field may be its variable alone, whatever that is called.
    for text in ["a", "i", "zeta"] {
        assert!(parse_element(text, &Budget::unlimited()).is_ok(), "{text}");
    }
}

#[test]
fn labels_and_families_are_told_where_to_go() {
    for text in [
        "6.0.309123.1",
        "2.1.2.2a1.1",
        "https://www.lmfdb.org/NumberField/3.1.23.1",
    ] {
        assert!(
            Input::parse(text)
                .unwrap_err()
                .to_string()
                .contains("label"),
            "{text}"
        );
    }
    for text in ["x^8-m", "x^3+ax+b", "x^n-2", "Phi_n"] {
        assert!(refusal(text).0.contains("table"), "{text}");
    }
}

#[test]
fn the_variable_of_a_family_is_not_guessed() {
    let read = |text: &str| parse_expression(text, &[], &Budget::unlimited());
    for text in [
        "y^2-x", "t^3+xt+1", "a^2-x", "y^3-x^2", "X^2-a^3", "X^2-t^3", "t^2-m^3",
    ] {
        assert!(
            read(text).unwrap_err().to_string().contains("variable"),
            "{text}"
        );
    }
    for text in [
        "x^2-a^3",
        "x^3-t^4x-1",
        "x+a^2",
        "x^3+xy+z",
        "t^3+at+b",
        "X^3-t",
        "a^3-b",
    ] {
        assert!(read(text).is_ok(), "{text}");
    }
    assert!(parse_expression("y^2-x", &["x"], &Budget::unlimited()).is_ok());
}

#[test]
fn a_word_before_a_bracket_in_a_family() {
    let read = |text: &str| {
        parse_expression(text, &[], &Budget::unlimited()).map(|found| found.variables.concat())
    };
    assert_eq!(read("x^2 + ab(x+1)").unwrap(), "xab");
    assert!(
        [
            "x^2 + sqrt(a)",
            "x^2 + exp(a)",
            "x^2 + binomial(a)",
            "x3 + ax + b"
        ]
        .iter()
        .all(|text| read(text).is_err())
    );
}

#[test]
fn the_precision_is_that_of_the_primitive_polynomial() {
    let p = Prime::new(3).unwrap();
    let digits = |text: &str| {
        Input::read(text, None, Some(&p), &Budget::unlimited()).map(|(_, digits)| digits.unwrap())
    };
    assert_eq!(digits("(1 + O(3^20))*x^2 + O(3^7)*x + 3"), Ok(7));
    assert_eq!(digits("9x^2 + 27 + O(3^7)"), Ok(5));
    assert_eq!(digits("x^2 + 1/3 + O(3^7) - O(3^7)"), Ok(8));
    assert_eq!(digits("(x + 3 + O(3^4))^2 + 3(1 + O(9))"), Ok(3));
    assert!(
        ["O(3^5)*x^3 + x^2 + 1", "x^2 + O(2^5)", "x^2 + 1/(1 + O(9))"]
            .iter()
            .all(|text| digits(text).is_err())
    );
}

#[test]
fn long_work_obeys_the_budget() {
    let spent = Budget::unlimited().with_time_limit(std::time::Duration::ZERO);
    for text in [
        "((x+18)^90)^91".to_owned(),
        format!("x^2{}", "+1".repeat(100_000)),
    ] {
        assert_eq!(Input::read(&text, None, None, &spent), Err(Error::TimedOut));
    }
    assert_eq!(
        format!("x^2{}", "+1".repeat(100_000)).parse::<ZPoly>(),
        "x^2 + 100000".parse()
    );
}
