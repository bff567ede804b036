//! CSV, with one row for each answer and fixed columns for each kind.

use super::keys;
use super::sink::{Nest, Sink};
use montes_algebra::{BigInt, BigRational, Notation, ZPoly, push_integer};
use montes_order::Element;
use montes_query::{Answer, Failure, Kind, Scope};

fn columns<'a>(kind: Kind<'a>) -> Vec<&'a str> {
    const DISC: &str = "poly_disc field_disc index certified unfactored";
    const VALUATIONS: &str = "v_poly_disc v_index v_field_disc";
    const GENERATOR: &str = "monogenic generator generator_index minimal_polynomial";
    const RELATIVE: &str =
        "label polynomial base base_root field_disc certified unfactored relative_disc";
    const FIELD: &str =
        "irreducible rational_factors signature ramified common_index_divisors monogenic basis";
    let (parameters, groups): (&[String], &[&str]) = match kind {
        Kind::Local {
            field_index: true, ..
        } => (
            &[],
            &[
                "label polynomial p",
                VALUATIONS,
                "primes basis line error v_field_index v_field_index_bounds witness",
            ],
        ),
        Kind::Ideal => (
            &[],
            &["label polynomial elements p norm certified unfactored factors basis line error"],
        ),
        Kind::Relative(Scope::Local) => (
            &[],
            &["label polynomial base base_root p v_field_disc primes base_primes line error"],
        ),
        Kind::Relative(Scope::Disc) => (&[], &[RELATIVE, "line error"]),
        Kind::Relative(Scope::Field) => (
            &[],
            &[RELATIVE, "irreducible signature pseudo_basis line error"],
        ),
        Kind::Monogenic => (
            &[],
            &[
                "label polynomial",
                DISC,
                "field_index common_index_divisors",
                GENERATOR,
                "reason line error",
            ],
        ),
        Kind::Scan(own) if own.p.is_some() => (
            &own.names,
            &[
                "polynomial irreducible p",
                VALUATIONS,
                "primes common_index_divisors error",
            ],
        ),
        Kind::Scan(own) if own.with_generator => (
            &own.names,
            &["polynomial irreducible", DISC, GENERATOR, "error"],
        ),
        Kind::Local { .. } | Kind::Explain | Kind::Derive | Kind::Table => (
            &[],
            &["label polynomial p", VALUATIONS, "primes basis line error"],
        ),
        Kind::Check => (
            &[],
            &[
                "label family p if then verdict vacuous counterexample truth left partition overlaps gaps line error",
                "parameters fails field unused",
            ],
        ),
        Kind::Disc => (&[], &["label polynomial", DISC, "line error"]),
        Kind::Field => (&[], &["label polynomial", DISC, FIELD, "line error"]),
        Kind::Factor => (
            &[],
            &["label polynomial p precision unit factors line error"],
        ),
        Kind::SexticCase => (
            &[],
            &["polynomial p row corrected", VALUATIONS, "basis warning"],
        ),
        Kind::SexticField => (&[], &["polynomial", DISC, "basis cases"]),
        Kind::Scan(own) => (
            &own.names,
            &[
                "polynomial irreducible",
                DISC,
                "common_index_divisors error",
            ],
        ),
    };
    parameters
        .iter()
        .map(String::as_str)
        .chain(groups.iter().flat_map(|group| group.split(' ')))
        .collect()
}

pub fn csv_header(kind: Kind) -> String {
    columns(kind).join(",") + "\n"
}

pub fn csv(out: &mut String, answer: &Answer, label: Option<&str>) {
    row(out, answer.kind(), answer.variable(), |sink| {
        keys::answer(sink, answer, label)
    });
}

pub fn csv_failure(out: &mut String, kind: Kind, failure: &Failure) {
    row(out, kind, "x", |sink| keys::failure(sink, failure));
}

struct Cells<'a> {
    columns: Vec<&'a str>,
    /// One for each column, and a last one for keys that have none.
    cells: Vec<String>,
    current: usize,
    depth: usize,
    empty: bool,
    variable: &'a str,
}

fn row(out: &mut String, kind: Kind, variable: &str, fill: impl FnOnce(&mut Cells)) {
    let columns = columns(kind);
    let mut sink = Cells {
        cells: vec![String::new(); columns.len() + 1],
        columns,
        current: 0,
        depth: 0,
        empty: true,
        variable,
    };
    fill(&mut sink);
    for (i, cell) in sink.cells[..sink.columns.len()].iter().enumerate() {
        out.push_str(if i == 0 { "" } else { "," });
        if cell.contains([',', ';', '"', '\n', '\r', '\t']) {
            out.extend(["\"", &cell.replace('"', "\"\""), "\""]);
        } else {
            out.push_str(cell);
        }
    }
    out.push('\n');
}

/// Whether a spreadsheet would take this for a formula, a number or a date. A label of the LMFDB,
/// with its three points, is none of those.
fn needs_apostrophe(text: &str) -> bool {
    let numeric = text.starts_with(|c: char| c.is_ascii_digit() || c == '.')
        && text
            .chars()
            .all(|c| c.is_ascii_digit() || ".,:/-+eE% ".contains(c))
        && text.matches('.').count() < 3;
    numeric
        || text.starts_with(['\t', '\r', '\n'])
        || text.trim_start().starts_with(['=', '+', '-', '@'])
}

impl Cells<'_> {
    fn cell(&mut self) -> &mut String {
        &mut self.cells[self.current]
    }
}

impl Sink for Cells<'_> {
    const HAS_ROOM: bool = false;

    fn key(&mut self, name: &str) -> &mut Self {
        if self.depth == 0 {
            self.current = self
                .columns
                .iter()
                .rposition(|column| *column == name)
                .unwrap_or(self.columns.len());
        } else {
            let space = if std::mem::take(&mut self.empty) {
                ""
            } else {
                " "
            };
            self.cell().extend([space, name, "="]);
        }
        self
    }

    fn item(&mut self, place: usize) {
        self.cell().push_str(if place > 0 { ", " } else { "" });
    }

    fn open(&mut self, nest: Nest) {
        self.cell().push(if nest == Nest::List { '[' } else { '(' });
        (self.depth, self.empty) = (self.depth + 1, true);
    }

    fn close(&mut self, nest: Nest) {
        self.cell().push(if nest == Nest::List { ']' } else { ')' });
        (self.depth, self.empty) = (self.depth - 1, false);
    }

    fn integer(&mut self, n: &BigInt) {
        push_integer(self.cell(), n);
    }

    fn rational(&mut self, q: &BigRational) {
        self.cell().push_str(&q.to_string());
    }

    fn number(&mut self, n: i64) {
        self.integer(&n.into());
    }

    fn truth(&mut self, value: Option<bool>) {
        self.cell().extend(value.map(|value| value.to_string()));
    }

    fn text(&mut self, text: &str) {
        let guard = if self.depth == 0 && needs_apostrophe(text) {
            "'"
        } else {
            ""
        };
        self.cell().extend([guard, text]);
    }

    fn polynomial(&mut self, f: &ZPoly) {
        f.push_to(
            &mut self.cells[self.current],
            self.variable,
            Notation::Plain,
        );
    }

    fn element(&mut self, element: &Element) {
        let text = element.written(self.variable, Notation::Plain);
        self.cell().push_str(&text);
    }

    fn parameters(&mut self, _: &[String], values: &[BigInt]) {
        self.cells
            .iter_mut()
            .zip(values)
            .for_each(|(cell, value)| push_integer(cell, value));
    }
}
