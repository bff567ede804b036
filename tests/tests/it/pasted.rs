//! Pasted input that could be read in two ways.

use crate::shell::{answer, montes, piped};

#[test]
fn a_row_with_two_readings_is_not_answered() {
    for (file, answered) in [
        ("x^3-2\t-108\nx^2+1\t-4\n", 0),
        ("(1) x^3-2\n(2) x^2+1\nx^2+1 (3)\n", 0),
        ("1 x^3-2\n2 x^2+1\n", 0),
        ("f := x^3-2;\ng := f^2+1;\n", 1),
        ("def T : ℤ[X] := X^2 - C (7/2)\n", 0),
    ] {
        let run = piped("disc --input - --format json", file);
        assert_eq!(
            (run.code, run.out.matches("field_disc").count()),
            (2, answered),
            "{file}"
        );
    }
    assert_eq!(
        piped(
            "disc --input -",
            "2 x^2+1\n3 x^2+1\nx^2 - (2)\nf := x^2+1;\nf := x^2+2;\n"
        )
        .code,
        0
    );
}

#[test]
fn a_field_with_two_readings_is_refused() {
    for line in [
        "Q(2^1/3,zeta3)",
        "y^2-x --over sqrt2",
        "Q(√2)/(x^2-3)",
        "Q(i)/(x^2-2)",
    ] {
        assert_eq!(montes(&format!("disc {line}")).code, 2, "{line}");
    }
}

#[test]
fn a_field_with_one_reading_is_answered() {
    for (line, field_disc) in [
        (r"\(\Q(\sqrt{-5})\)", "-20"),
        (r"\Q(\zeta_{7})^{+}", "49"),
        ("bnfinit(x^3-2,1)", "-108"),
        ("i --over y^3-y-1", "-33856"),
    ] {
        assert_eq!(
            answer(&format!("disc {line}"))["field_disc"],
            field_disc,
            "{line}"
        );
    }
}
