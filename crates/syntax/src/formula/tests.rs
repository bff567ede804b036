use super::*;
use crate::NESTING;

const NAMES: [&str; 8] = ["a", "b", "c", "p", "a_1", "alpha", "i", "n"];

/// The tree, with every node in brackets.
fn shape(expr: &Expr) -> String {
    let each = |parts: &[Expr]| parts.iter().map(shape).collect::<Vec<_>>().join(" ");
    let group = |group: &Group| match &group.members[..] {
        [only] => shape(only),
        members => format!("{:?}[{}]", group.quantifier, each(members)),
    };
    match &expr.form {
        Form::Number(text) | Form::Name(text) => text.clone(),
        Form::Infinity => "∞".into(),
        Form::Bracket(inner) => shape(inner),
        Form::List(parts) => format!("[{}]", each(parts)),
        Form::Negative(inner) => format!("-{}", shape(inner)),
        Form::PlusOrMinus(inner) => format!("±{}", shape(inner)),
        Form::Sum(parts) => format!("(+ {})", each(parts)),
        Form::Product(parts) => format!("(* {})", each(parts)),
        Form::Binary(operator, a, b) => format!("({operator:?} {} {})", shape(a), shape(b)),
        Form::Call(function, parts) => format!("({function:?} {})", each(parts)),
        Form::All(parts) => format!("(and {})", each(parts)),
        Form::Any(parts) => format!("(or {})", each(parts)),
        Form::Not(inner) => format!("(not {})", shape(inner)),
        Form::Iff(a, b) => format!("(iff {} {})", shape(a), shape(b)),
        Form::Implies(a, b) => format!("(implies {} {})", shape(a), shape(b)),
        Form::Statement(statement) => {
            let mut text = group(&statement.subjects);
            for (verb, objects) in &statement.links {
                text += &match verb {
                    Verb::Compare(comparison) => format!(" {comparison:?} {}", group(objects)),
                    _ => format!(" {verb:?} {}", group(objects)),
                };
            }
            match &statement.modulus {
                Some(modulus) => format!("({text} mod {})", shape(modulus)),
                None => format!("({text})"),
            }
        }
    }
}

#[track_caller]
fn check(text: &str, expected: &str) {
    assert_eq!(shape(&parse(text, &NAMES).unwrap()), expected, "{text}");
}

#[test]
fn arithmetic_binds_as_in_gp() {
    check("-a%4", "(Remainder -a 4)");
    check("b-a%4", "(+ b -(Remainder a 4))");
    check("a*b\\2*c", "(* (FloorQuotient (* a b) 2) c)");
    check("-a^-b^c", "-(Power a -(Power b c))");
    check("a+-3", "(+ a -3)");
    check("a+b mod 4", "(Remainder (+ a b) 4)");
}

#[test]
fn a_word_is_a_product_of_names() {
    check("2ab²", "(* 2 a (Power b 2))");
    check("a_{1}b alpha", "(* a_1 b alpha)");
    check("in", "(* i n)");
    check("v₂(a) ν_p(b)", "(* (Valuation a 2) (Valuation b))");
}

#[test]
fn a_backslash_is_a_command_or_a_floor_quotient() {
    check(r"a\b", "(FloorQuotient a b)");
    check(r"a\min(b,c)", "(FloorQuotient a (Min b c))");
    check(r"$2\min(b,c)$", "(* 2 (Min b c))");
    check(r"\frac12\alpha", "(* (Quotient 1 2) alpha)");
    check(r"a \equiv 1\ (\mathrm{mod}\ 4)", "(a Equal 1 mod 4)");
    check(r"a\not\equiv\pm1\pmod{8}", "(a Unequal ±1 mod 8)");
}

#[test]
fn a_term_joins_the_list_that_it_fits() {
    check("a = 3, 5 mod 8", "(a Equal Some[3 5] mod 8)");
    check("2 | a, b", "(2 Divides Each[a b])");
    check("a or b is odd", "(Some[a b] Equal 1 mod 2)");
    check("p | a, b < c", "(and (p Divides a) (b Less c))");
    check(
        "p = 2, 3, a, b > c",
        "(and (p Equal Some[2 3]) (Each[a b] Greater c))",
    );
}

#[test]
fn a_fault_points_at_its_cause() {
    for (text, cause) in [
        ("a == 1 || b == 1 && c == 1", "c == 1"),
        ("2 | a, b, c odd", "b"),
        ("a ≡ 1 and b = 2", "a ≡ 1"),
        ("v(a == 1", "("),
        ("a = 1)", ")"),
        ("a = z", "z"),
        ("a = 1.5", "1.5"),
        ("a/2b", "b"),
        ("a < b > c", ">"),
        ("unit(a, b)", "unit"),
    ] {
        let (_, span) = parse(text, &NAMES).unwrap_err();
        assert_eq!(&text[span], cause, "{text}");
    }
}

#[test]
fn nesting_has_a_limit() {
    for (open, close) in [
        ("(", ")"),
        ("v(", ")"),
        ("!", ""),
        ("a^", ""),
        ("", "/a"),
        ("[", "]"),
    ] {
        let nested = |depth| format!("{}a{}", open.repeat(depth), close.repeat(depth));
        assert!(parse(&nested(NESTING), &NAMES).is_ok(), "{open}{close}");
        assert!(
            parse(&nested(NESTING + 1), &NAMES).is_err(),
            "{open}{close}"
        );
    }
}

#[test]
fn no_short_text_makes_the_parser_panic() {
    let pieces = [
        "a", "2", "p", ",", ";", " or ", " and ", "||", "=", "≡", "<", "|", " mod ", "(", ")",
        " not ", " odd", "±", "\\", "v_{", " in ", " iff ",
    ];
    let mut accepted = 0;
    for mut number in 0..pieces.len().pow(3) {
        let mut text = String::new();
        while number > 0 {
            text += pieces[number % pieces.len()];
            number /= pieces.len();
        }
        for text in [
            format!("a,{text}a"),
            format!("a={text}"),
            format!("{text}a odd"),
            text,
        ] {
            match parse(&text, &NAMES) {
                Ok(_) => accepted += 1,
                Err((_, span)) => assert!(text.get(span).is_some(), "{text}"),
            }
        }
    }
    assert!(accepted > 0);
}
