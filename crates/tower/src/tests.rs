use crate::{NamedField, Term, notation::read};
use montes_algebra::{Budget, Notation, Result};

fn field(text: &str) -> Result<NamedField> {
    NamedField::read(text, None, None, &Budget::unlimited())
}

fn polynomial(text: &str) -> String {
    let found = field(text).unwrap_or_else(|error| panic!("{text}: {error}"));
    found.input.polynomial().to_string()
}

#[test]
fn each_spelling_names_the_same_field() {
    for (spellings, f) in [
        (
            "sqrt(2)+sqrt(3) | √2 + √3 | Q(sqrt2, sqrt3) | ℚ[√2,√3] | Q(√2)(√3) | 2^(1/2)+3**(1/2) | \
             $\\mathbb{Q}\\left(\\sqrt{2},\\,\\sqrt3\\right)$ | K = QQ(Sqrt[2], Sqrt[3]) | sqrt(5+2sqrt(6)) | \
             [x^2-2, x^2-3] | polcompositum(x^2-2, t^2-3) | NumberField([x^2-2, x^2-3], 'a') | Q(√2, √3, √6)",
            "x^4 - 10*x^2 + 1",
        ),
        (
            "∛2 | ³√2 | \\sqrt[3]{2} | 2^{1/3} | root(2, 3) | 2^{\\frac13} | 2/cbrt(4) | Q[t]/(t^3-2) | \
             QQ[x]/<x^3-2> | K.<a> = NumberField(x^3-2) | Qcbrt2",
            "x^3 - 2",
        ),
        (
            "zeta5 | ζ₅ | \\zeta_{5} | zeta(5)^2 | exp(2*pi*I/5) | e^{2\\pi i/5} | CyclotomicField(5) | ζ_5⁻¹",
            "x^4 + x^3 + x^2 + x + 1",
        ),
        (
            "zeta_7+zeta_7^6 | 2cos(2π/7) | Qzeta7+ | Q(ζ_7)^+",
            "x^3 + x^2 - 2*x - 1",
        ),
        (
            "(1+sqrt(5))/2 | \\frac{1+\\sqrt5}{2} | 1+2sin(pi/10)",
            "x^2 - x - 1",
        ),
        (
            "i | Qi | (1+i)/(1-i) | QuadraticField(-1) | i^2+1",
            "x^2 + 1",
        ),
    ] {
        spellings
            .split(" | ")
            .for_each(|text| assert_eq!(polynomial(text), f, "{text}"));
    }
}

/// With any other choice of a root, none of these would be 0.
#[test]
fn roots_are_the_principal_ones() {
    for zero in [
        "sqrt(2)*sqrt(3) - sqrt(6)",
        "sqrt(-2)*sqrt(-3) + sqrt(6)",
        "sqrt(18+8*sqrt(2)) - 4 - sqrt(2)",
        "sqrt(3-2*sqrt(2)) + 1 - sqrt(2)",
        "cbrt(2+sqrt(5)) + cbrt(2-sqrt(5)) - 1",
        "cbrt(2+11i) - 2 - i",
        "(-4)^(1/4) - 1 - i",
        "(-8)^(2/3) - 4",
        "zeta8 + 1/zeta8 - sqrt(2)",
        "zeta7 + zeta7^2 + zeta7^4 - (sqrt(-7) - 1)/2",
        "zeta12^4 - zeta3",
        "sqrt(zeta3^2) + zeta3",
        // The radicand is real, though it is made of numbers that are not.
        "sqrt(zeta5^2 + zeta5^3) - i*sqrt((1+sqrt(5))/2)",
        "cbrt((zeta5^2 + zeta5^3)^3) - zeta5^2 - zeta5^3",
        // It is just below the cut, and then just above zero.
        "sqrt((10^-80 - i)^2) - 10^-80 + i",
        "sqrt((sqrt(2) - 1)^300) - (sqrt(2) - 1)^150",
        "sqrt((1 - sqrt(2))^302) + (1 - sqrt(2))^151",
    ] {
        assert_eq!(polynomial(zero), "x", "{zero}");
    }
}

#[test]
fn the_field_is_the_one_that_the_numbers_generate() {
    for (text, degree) in [
        ("sqrt(2)+sqrt(8)", 2),
        ("Q(sqrt(2), -sqrt(2), 2^(1/4))", 4),
        ("Q(sqrt(2)+sqrt(3), sqrt(5)-sqrt(3))", 8),
        ("Q(zeta7+1/zeta7, sqrt(-7))", 6),
        ("Q(zeta8*sqrt(2), cbrt(2)*zeta3)", 6),
        ("Q(zeta3, zeta4, zeta12, sqrt(3))", 4),
        ("Q(√2, √3, √5, √7, √11, √13, √30)", 64),
        ("[x^2-2, x^4-2, x^2-8]", 4),
        ("[x^3-2, Phi_3]", 6),
    ] {
        assert_eq!(
            field(text).unwrap().input.polynomial().degree(),
            degree,
            "{text}"
        );
    }
}

#[test]
fn the_root_is_written_so_that_it_reads_back() {
    for text in [
        "Q(1/(1+√2), -∛(3/4))",
        "(2-i)^-2*zeta3",
        "(-2)^(3/4)+5^(2/6)",
        "2*(-√2)/(3*√5)",
        "cos(π/9)",
    ] {
        let found = field(text).unwrap();
        let root = found.root.as_ref().unwrap();
        for notation in [Notation::Plain, Notation::Latex] {
            assert_eq!(
                polynomial(&root.written(notation)),
                polynomial(text),
                "{root}"
            );
        }
    }
    assert_eq!(read("i", &["i"]), Ok(Term::Name("i".into())));
}

#[test]
fn refusals_name_their_cause() {
    let deep = "√".repeat(300) + "2";
    for (text, cause) in [
        ("1/(sqrt(8)-2*sqrt(2))", "division by zero"),
        ("1/2sqrt(3)", "ambiguous"),
        ("Q(2^1/3, zeta3)", "a root or a quotient"),
        ("root(2,0)", "positive"),
        ("2³√2", "index of the root"),
        ("sqrt(2.5)", "decimal"),
        ("sqrt(2", "expected )"),
        ("sqrt(pi)", "π may stand"),
        ("2^sqrt(2)", "exponent"),
        ("zeta_0", "positive"),
        ("II", "not a polynomial"),
        ("Quintic", "not a polynomial"),
        ("Q(x)", "variable"),
        ("x^2-sqrt(2)", "--over"),
        ("2^(1/5000)", "limit"),
        ("Q(2^(1/32), 3^(1/64))", "limit"),
        ("sqrt(2)+9^9^9", "limit"),
        (&deep, "nesting"),
        ("[x^3-2, x^3-2]", "ambiguous"),
        ("[x^2-1, x^2-2]", "reducible"),
    ] {
        let message = field(text).unwrap_err().to_string();
        assert!(message.contains(cause), "{text}: {message}");
    }
}

#[test]
fn elements_are_polynomials_in_the_root() {
    let element = |f: &str, text: &str| match field(f).unwrap().element(text, &Budget::unlimited())
    {
        Ok(found) => found.unwrap().to_string(),
        Err(error) => error.to_string(),
    };
    for (f, text, expected) in [
        ("sqrt2+sqrt3", "2sqrt(2)", "x^3 - 9*x"),
        ("sqrt2+sqrt3", "sqrt(24) + θ", "x^2 + x - 5"),
        ("(1+sqrt5)/4", "sqrt(5)", "4*x - 1"),
        ("zeta7+1/zeta7", "zeta7^2+zeta7^5", "x^2 - 2"),
        ("2a^2-1", "1/a", "2*x"),
        ("2a^2-1", "sqrt(2)", "2*x"),
        ("x^2+x+1", "sqrt(-3)", "2*x + 1"),
        ("sqrt2+sqrt3", "sqrt(5)", "not in the field"),
        ("zeta7+1/zeta7", "zeta7", "not in the field"),
        ("x^3-x-1", "sqrt(-23)", "ambiguous"),
        ("x^2-1", "1/(x-1)", "in a factor of K"),
    ] {
        let found = element(f, text);
        assert!(
            found == expected
                || !expected.contains('*') && !expected.contains('^') && found.contains(expected),
            "{text}: {found}"
        );
    }
}
