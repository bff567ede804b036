//! What is raced on.

use crate::samples::families::{a, b, c, d, e};
use crate::{Outcome, gp};
use montes_algebra::{Budget, ZPoly};
use montes_integer::random::Random;
use std::fs;
use std::path::{Path, PathBuf};

/// A polynomial, with a prime if the race needs one.
pub struct Entry {
    pub label: String,
    pub p: String,
    pub polynomial: String,
}

pub fn entry(label: impl ToString, p: impl ToString, polynomial: impl ToString) -> Entry {
    Entry {
        label: label.to_string(),
        p: p.to_string(),
        polynomial: polynomial.to_string(),
    }
}

pub struct Inputs {
    pub deep: Vec<Entry>,
    pub deeper: Vec<Entry>,
    pub galois: Vec<Entry>,
    /// A file with one polynomial a line.
    pub small: PathBuf,
}

fn by_their_degrees<'a>(lines: impl Iterator<Item = &'a str>) -> Outcome<Vec<Entry>> {
    lines
        .map(|line| {
            Ok(entry(
                format!("degree {}", line.parse::<ZPoly>()?.degree()),
                "",
                line,
            ))
        })
        .collect()
}

impl Inputs {
    /// The two tables have the columns label, p and polynomial.
    pub fn read(folder: &Path) -> Outcome<Self> {
        let text = |name: &str| {
            fs::read_to_string(folder.join(name))
                .map_err(|error| format!("{}: {error}", folder.join(name).display()))
        };
        let row = |line: &str| match line.rsplitn(3, ',').collect::<Vec<_>>()[..] {
            [polynomial, p, label] => Ok(entry(label.trim_matches('"'), p, polynomial)),
            _ => Err(format!("expected label,p,polynomial, found {line}").into()),
        };
        let table = |name: &str| {
            text(name)?
                .lines()
                .skip(1)
                .map(row)
                .collect::<Outcome<Vec<_>>>()
        };
        let galois = by_their_degrees(text("galois.txt")?.lines())?;
        Ok(Self {
            deep: table("deep.csv")?,
            deeper: table("deeper.csv")?,
            galois,
            small: folder.join("small.txt"),
        })
    }

    pub fn make(scratch: &Path) -> Outcome<Self> {
        let (mut random, small) = (Random::new(1), scratch.join("small.txt"));
        let polynomials = (0..).map(|i| {
            (0..3 + i % 4)
                .map(|_| random.between(-20, 20))
                .chain([1])
                .collect::<ZPoly>()
        });
        let irreducible = |f: &ZPoly| {
            montes_field::rational_factors(f, &Budget::unlimited())
                .is_ok_and(|found| found.factors.len() == 1)
        };
        fs::write(
            &small,
            polynomials
                .filter(irreducible)
                .take(50_000)
                .map(|f| format!("{f}\n"))
                .collect::<String>(),
        )?;
        let composita = "foreach([[x^4-2, 5, 1], [x^3-2, 16, 1], [x^4-3, 12, 7], [x^3-5, 13, 1]], c, \
                         print(polcompositum(polcompositum(nfsplitting(c[1]), polcyclo(c[2]))[1], x^2-c[3])[1]));";
        Ok(Self {
            deep: vec![
                entry("A(3,81,100,2)", 3, a(3, 81, 100, 2)),
                entry("A(11,60,121,1)", 11, a(11, 60, 121, 1)),
                entry("B(13,2000)", 13, b(13, 2000)),
                entry("C(5,80)", 5, c(5, 80)),
                entry("D(53,3,3,4)", 3, d(53, 3, 3, 4)),
                entry("E(7,4)", 7, e(7, 4)),
                entry("E(7,5)", 7, e(7, 5)),
            ],
            deeper: (6..=8)
                .map(|j| entry(format!("E(7,{j})"), 7, e(7, j)))
                .collect(),
            galois: by_their_degrees(gp::run(composita)?.iter().map(String::as_str))?,
            small,
        })
    }
}

pub fn by_degree() -> Vec<Entry> {
    [16, 32, 64, 128]
        .map(|n| entry(format!("A(3,{n},{},1)", n + 1), 3, a(3, n, n + 1, 1)))
        .into()
}

pub fn by_valuation() -> Vec<Entry> {
    [250, 500, 1000, 2000, 4000]
        .map(|k| entry(format!("B(7,{k})"), 7, b(7, k)))
        .into()
}

pub fn hard_to_factor() -> Vec<Entry> {
    let quadratic = |label: &str, n: &str| entry(label, "", format!("x^2-{n}"));
    vec![
        quadratic("13 + 14 digits", "1000000000039*30000000000011"),
        quadratic("20 + 21 digits", "(2^64-59)*(2^67-19)"),
        quadratic("27 + 28 digits", "(2^89-1)*(2^92-83)"),
        quadratic("16 + 157 digits", "(10^15+37)*(2^521-1)"),
        quadratic("19 + 157 digits", "(2^61-1)*(2^521-1)"),
    ]
}

pub fn by_large_degree() -> Vec<Entry> {
    [1000, 2000, 5000, 10_000]
        .map(|n| {
            entry(
                format!("degree {n}"),
                3,
                format!("((x^2+1)^5+3x)^{}+3^{}", n / 10, n / 10 + 1),
            )
        })
        .into()
}
