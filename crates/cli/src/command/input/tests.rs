use super::*;

/// Each row as `line label polynomial p`, with `!` for a bad one and `<` for an ascending list.
fn read(bytes: impl Into<Vec<u8>>) -> Vec<String> {
    read_column(bytes, None)
}

fn read_column(bytes: impl Into<Vec<u8>>, column: Option<&str>) -> Vec<String> {
    let mut reader = Rows::new(
        Lines::new(Box::new(std::io::Cursor::new(bytes.into())), false).unwrap(),
        column,
    );
    let (mut all, mut rows) = (Vec::new(), VecDeque::new());
    loop {
        reader.read(2, &mut rows);
        if rows.is_empty() {
            return all;
        }
        all.extend(rows.drain(..).map(|row| {
            let parts = [
                Some(row.line.to_string()),
                row.label,
                Some(row.polynomial.unwrap_or("!".into())),
                row.p,
                row.order.map(|_| "<".into()),
            ];
            parts.into_iter().flatten().collect::<Vec<_>>().join(" ")
        }));
    }
}

#[test]
fn plain_lists() {
    let text = "# two fields\r\nx^2+1 \\\\ Gauss\r\n\r\n/* not\nthis */\"x^2+1//2\",\n[1, 0, 2]\n7\tx^2+1\nTotal\n[x+1]^2+3";
    assert_eq!(
        read(text),
        [
            "2 x^2+1",
            "5 x^2+1//2",
            "6 [1, 0, 2]",
            "7 !",
            "8 Total",
            "9 [x+1]^2+3"
        ]
    );
    assert_eq!(
        read("theta²+1\nTotal\t\t-518\nx-5"),
        ["1 theta²+1", "2 Total\t\t-518", "3 x-5"]
    );
    assert_eq!(
        read(*b"label,poly\nG\xc3\xb6del \xe9,x^2+1"),
        ["2 Gödel é x^2+1"]
    );
    assert_eq!(read("Polynomial\rx^2+1\rx^2+2\r"), ["2 x^2+1", "3 x^2+2"]);
    assert_eq!(read("x^2 + * 1\nx^2+1"), ["1 x^2 + * 1", "2 x^2+1"]);
}

#[test]
fn spreadsheets_in_each_encoding() {
    let text = "Corps étudiés;;\n;;\nNAME; Polynomial ;P\né;x^2+1;5\n;;\n\"two\nlines\";\"x^2+2\";\n#3;x^2+3;7\n# a remark\n";
    let wide = |unit: fn(u16) -> [u8; 2], mark: &str| {
        format!("{mark}{text}")
            .encode_utf16()
            .flat_map(unit)
            .collect::<Vec<_>>()
    };
    let windows = encoding_rs::WINDOWS_1252.encode(text).0.into_owned();
    for bytes in [
        format!("\u{feff}{text}").into(),
        windows,
        wide(u16::to_le_bytes, "\u{feff}"),
        wide(u16::to_be_bytes, ""),
    ] {
        assert_eq!(
            read(bytes),
            ["4 é x^2+1 5", "6 two\nlines x^2+2", "8 #3 x^2+3 7"]
        );
    }
}

#[test]
fn a_bad_row_of_a_table_costs_no_other() {
    let text = "label,polynomial\na,\"x^2+1\nb,x^2+2\nc,x^2+1,5\nd,#NAME?\ne,\nA(2,3),Pol([1,0,2])\n\"f\",x^2+3";
    assert_eq!(
        read(text),
        [
            "2 !",
            "3 b x^2+2",
            "4 c !",
            "5 d !",
            "6 e !",
            "7 A(2,3) Pol([1,0,2])",
            "8 f x^2+3"
        ]
    );
}

#[test]
fn vectors() {
    assert_eq!(
        read("v = [x^2+1, Pol([1,0,2]),\\\n x^3\n +2];\nx^2+3"),
        ["1 x^2+1", "1 Pol([1,0,2])", "2 x^3\n+2", "4 x^2+3"]
    );
    assert_eq!(
        read("[\n(x^2+1,\nx^2+2,\n[1,0,2]\n]"),
        ["2 (x^2+1", "3 x^2+2", "4 [1,0,2]"]
    );
    assert_eq!(read("[x^2+1,\nx^2+12"), ["1 x^2+1", "2 !"]);
}

#[test]
fn only_the_lmfdb_is_known_to_list_the_constant_term_first() {
    let download = "// [Label, Polynomial]\ncolumns := [\"disc\", \"label\", \"coeffs\"];\ndata := [\n[*-4, \"2.0.4.1\", [1, 0, 1]*]\n];\nprint 1;";
    assert_eq!(read(download), ["4 2.0.4.1 [1, 0, 1] <"]);
    assert_eq!(
        read("# [Label, Polynomial, Discriminant]\n\"2.0.8.1\"\t[2, 0, 1]\t-8"),
        ["2 2.0.8.1 [2, 0, 1] <"]
    );
    assert_eq!(
        read("label,coeffs\nmine,\"[2, 0, 1]\""),
        ["2 mine [2, 0, 1]"]
    );
}

#[test]
fn wrapped_lines_are_joined_or_reported() {
    assert_eq!(
        read("x^3 + x^2 +\n  x + 1\nx^2\n+ 1\n-x^2 + 3"),
        ["1 x^3 + x^2 +\nx + 1", "3 x^2\n+ 1", "5 -x^2 + 3"]
    );
    assert_eq!(
        read("x^2 - 12\\\n34\n(x+1)^3\n- 5\n[1,0,\n2]"),
        ["1 x^2 - 12\\\n34", "3 (x+1)^3\n- 5", "5 [1,0,\n2]"]
    );
    assert_eq!(
        read("x^5 + x^4\n- x^2 + x\n+ 1\nx^2 + 1"),
        ["1 !", "2 !", "4 x^2 + 1"]
    );
    assert_eq!(read("x^5 + x^4;\n-x^2 + 3"), ["1 x^5 + x^4", "2 -x^2 + 3"]);
    assert_eq!(read("x^2 +\nx^3 + 1"), ["1 !", "2 !"]);
    assert_eq!(read("1,0,1\n-2,0,1"), ["1 1,0,1", "2 -2,0,1"]);
    assert_eq!(read("[x^2+1\nx^2+2]"), ["1 !"]);
}

#[test]
fn nothing_passes_for_a_comment_that_is_none() {
    assert_eq!(
        read("%1 = x^2+1\n% 2 remarks\n#1,x**2+1\n#NAME?\n#=====\nx^3-2"),
        ["1 x^2+1", "3 !", "4 !", "6 x^3-2"]
    );
    assert_eq!(read("x^3-2\n/* to do\nx^2+1"), ["1 x^3-2", "2 !"]);
    assert_eq!(
        read("label,polynomial\n#1,x**2+1\n#2,x\n# a remark, in words\n"),
        ["2 #1 x**2+1", "3 #2 x"]
    );
    assert_eq!(
        read("x^2+*1\nlabel,poly\nA,x^2+1"),
        ["1 x^2+*1", "3 A x^2+1"]
    );
    assert_eq!(
        read("data = [x^2+1]\ndef f(): pass\nx^3+2\ndata = [\nx^2+2] x^2+3"),
        ["1 x^2+1", "3 x^3+2", "5 x^2+2", "5 !"]
    );
}

#[test]
fn cells_follow_rfc_4180_first() {
    assert_eq!(
        read("label,from,to,poly,other\nA,[0,1),x^3-2,x^4+1"),
        ["2 A x^3-2"]
    );
    assert_eq!(
        read("label,poly,\"my\nnote\"\nA,x^3-2,\"a,\n\n# b\nx^4\"\nB,\"x^2+1\"5,"),
        ["3 A x^3-2", "7 !"]
    );
    assert_eq!(
        read("poly,label\nx^2+1,A\nlabel,poly\nB,x^2+2"),
        ["2 A x^2+1", "4 B x^2+2"]
    );
    assert_eq!(read("poly,poly\nx^2+1,x^2+2"), ["2 !"]);
    assert_eq!(read("a0,a1,a2,f\n3,0,1,1\n3,,1,1"), ["2 [3, 0, 1]", "3 !"]);
    assert_eq!(
        read("label|coeffs\ntext|numeric[]\n\nA|{1,0,1}"),
        ["4 A {1,0,1}"]
    );
}

#[test]
fn other_layouts_of_the_lmfdb() {
    assert_eq!(
        read("# [Label, Polynomial, $p$, $f$]\n3.1.2.1a1.1\t[3, 0, 1]\t3\t1"),
        ["2 3.1.2.1a1.1 [3, 0, 1] 3 <"]
    );
    assert_eq!(
        read("# From the LMFDB\n# [Polynomial]\n[3, 0, 1]"),
        ["3 [3, 0, 1] <"]
    );
    assert_eq!(read("# [Polynomial]\n[3, 0, 1]"), ["2 [3, 0, 1]"]);
    for (open, close) in [("[\n<", ">\n]"), ("{\n{", "},\n}"), ("[\n(", ")]")] {
        assert_eq!(
            read(format!(
                "(* two\nlines *)\nx = polygen(QQ)\ndata := {open}\"A\", x^2 + 3, []{close};"
            )),
            ["5 A x^2 + 3"]
        );
    }
}

#[test]
fn utf16_needs_no_mark() {
    let text = "θ^3-2\n".repeat(20_000);
    for unit in [u16::to_le_bytes, u16::to_be_bytes] {
        let rows = read(text.encode_utf16().flat_map(unit).collect::<Vec<_>>());
        assert_eq!((rows.len(), &rows[19_999][..]), (20_000, "20000 θ^3-2"));
    }
}

#[test]
fn json_objects_in_lines_in_an_array_and_in_a_wrapper() {
    let lines = r##"{"label": "a}\"#", "polynomial": "x^2+1", "p": 5, "primes": [{"e": 1, "f": 2}]}
{"line": 2, "error": "bad"}
{"label": "cut", "polyn
{"poly": ["100000000000000000000001", 0, 100000000000000000000003], "label": null}"##;
    assert_eq!(
        read(lines),
        [
            "1 a}\"# x^2+1 5",
            "2 !",
            "3 !",
            "4 [100000000000000000000001, 0, 100000000000000000000003]"
        ]
    );
    assert_eq!(
        read("[\n {\n  \"f\": \"x^2+1\"\n },\n{\"f\": \"x^2+2\"}]"),
        ["2 x^2+1", "5 x^2+2"]
    );
    assert_eq!(read("[{\"f\": \"x^2+1\"},"), ["1 x^2+1", "1 !"]);
    let wrapped = "{\"offset\": 0,\n\"data\": [\n{\"label\": \"2.0.4.1\", \"coeffs\": [1, 0, 1]}]}";
    assert_eq!(read(wrapped), ["3 2.0.4.1 [1, 0, 1] <"]);
    assert_eq!(
        read(r#"["x^2+1", ["2", "0", "1"]]"#),
        ["1 x^2+1", "1 [2, 0, 1]"]
    );
}

#[test]
fn a_named_column_outranks_the_usual_names() {
    assert_eq!(
        read_column("poly|Min_Poly\nx^2+1|x^2+2", Some("min poly")),
        ["2 x^2+2"]
    );
    assert_eq!(
        read_column(r#"{"poly": "x^2+1", "g": "x^2+2"}"#, Some("g")),
        ["1 x^2+2"]
    );
    assert_eq!(read_column("g\nx^2+2", Some("g")), ["2 x^2+2"]);
}

#[test]
fn a_label_is_set_off_from_its_polynomial() {
    assert_eq!(
        read(
            "2.0.3.1 [1,-1,1]\nK2\t[1, 0, 2]\n\"K3\",\"[1,0,3]\"\n2.0.4.1 x^2 + 1\nK5: x^2+5\n2 x^2+1\nPol [1,0,1]"
        ),
        [
            "1 2.0.3.1 [1,-1,1]",
            "2 K2 [1, 0, 2]",
            "3 K3 [1,0,3]",
            "4 2.0.4.1 x^2 + 1",
            "5 K5 x^2+5",
            "6 2 x^2+1",
            "7 Pol [1,0,1]"
        ]
    );
}

#[test]
fn markdown() {
    let text = "Two fields:\n```text\nx^2+1\n```\nAnd a table.\n~~~\n| label | poly |\n| A | `x^2+2` |\n~~~\n`x^2+3`\nThat is all.";
    assert_eq!(read(text), ["3 x^2+1", "8 A x^2+2", "10 x^2+3"]);
    assert_eq!(read("- x^2+1\n- x^3+2\n- x^2+3"), ["1 !", "2 !", "3 !"]);
}

#[test]
fn statements_of_programs() {
    let lean = "import Mathlib\nopen Polynomial\n-- cubics\ndef T : ℤ[X] := X^3 - 2 -- 5\n\
                noncomputable def U : Polynomial ℚ :=\n  X^3 - C 3\ndef V : (ZMod 5)[X] := X^3 - 2";
    assert_eq!(read(lean), ["4 T X^3 - 2", "5 U X^3 - 3", "7 !"]);
    let magma = "R<x> := PolynomialRing(Integers()); f := x^3-2;\nR.<t> = QQ[]\ng := t^3-3;";
    assert_eq!(read(magma), ["1 f f := x^3-2", "3 g g := t^3-3"]);
    assert_eq!(read("R<x> := PolynomialRing(GF(5));\nx^3-2").len(), 2);
}
