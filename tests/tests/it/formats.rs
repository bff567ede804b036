//! The written forms of answers.

use crate::shell::{montes, piped};

#[test]
fn snapshots() {
    let table = "label,polynomial\nDedekind,t^3-t^2-2t-8\nbad,t^\n";
    let exports = ["csv", "gp", "sage", "magma", "latex"]
        .map(|format| piped(&format!("field --input - --format {format}"), table).out);
    insta::assert_snapshot!("exports", exports.join("\n"));
    let working = [
        "(x^2+1)^3+(3x+9)(x^2+1)^2+(12x+9)(x^2+1)+9x+81 -p 3",
        "x^3+4x -p 2 --falling",
        "(x-7)^2-512 -p 2",
        "9x^3+x+3 -p 3",
    ];
    insta::assert_snapshot!(
        "explanations",
        working
            .map(|line| montes(&format!("explain {line}")).out)
            .join("\n")
    );
}

#[test]
fn labels_stay_text() {
    let with_label =
        |label: &str, line: &str| piped(line, &format!("label\tpolynomial\n{label}\tx^2+4\n")).out;
    for (label, cell) in [
        ("=1+1", "'=1+1"),
        ("@x", "'@x"),
        ("1-2", "'1-2"),
        ("007", "'007"),
        ("2.0.4.1", "2.0.4.1"),
        ("a,b", "\"a,b\""),
    ] {
        let written = with_label(label, "disc --input - --format csv");
        assert!(
            written
                .lines()
                .nth(1)
                .unwrap()
                .starts_with(&format!("{cell},x^2 + 4,-16,-4,2,")),
            "{written}"
        );
        assert_eq!(
            piped("disc --input - --format json", &written).json()[0]["label"],
            label
        );
    }
    assert!(
        with_label("50%_\\input{a}", "disc --input - --format latex")
            .contains("50\\%\\_\\textbackslash{}input\\{a\\}")
    );
    assert!(
        with_label("a\\\"); quit", "disc --input - --format gp")
            .contains("label = \"a\\\\\\\"); quit\";")
    );
    assert!(with_label("<b>&", "explain --input - -p 2 --format svg").contains("&lt;b&gt;&amp;"));
}

#[test]
fn a_picture_keeps_its_size_however_large_the_polygon() {
    for f in ["x^3+2^10000", "x^200+2^301"] {
        let svg = montes(&format!("explain {f} -p 2 --format svg")).out;
        assert!(
            svg.len() < 20_000
                && svg.contains("height=\"428\"")
                && svg.contains("slope")
                && svg.contains("shaded"),
            "{f}"
        );
    }
}
