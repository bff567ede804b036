//! A row as it is written, and the same row ready to evaluate.

use montes_algebra::internal::{Expression, MPoly, parse_expression};
use montes_algebra::{BigInt, Budget};
use num_traits::ToPrimitive;
use std::sync::OnceLock;

/// The names that formulas may use. `q` stands for p^(m-1), and those after it are unknowns.
pub(crate) const NAMES: [&str; 11] = ["a", "b", "D_2", "θ", "q", "ε", "x", "y", "z", "v", "w"];
pub(crate) const THETA: usize = 3;
pub(crate) const Q: usize = 4;

/// The columns of a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RowText {
    pub label: &'static str,
    /// Conditions joined by `;`, and alternatives of those joined by `or`.
    pub conditions: &'static str,
    pub v_poly_disc: &'static str,
    pub v_field_disc: u64,
    pub basis: &'static str,
    /// The exponent m, and the congruences that define the other letters in the basis.
    pub definitions: &'static str,
}

pub(crate) const fn row(
    label: &'static str,
    conditions: &'static str,
    v_poly_disc: &'static str,
    v_field_disc: u64,
    basis: &'static str,
) -> RowText {
    RowText {
        label,
        conditions,
        v_poly_disc,
        v_field_disc,
        basis,
        definitions: "",
    }
}

impl RowText {
    pub(crate) const fn with(self, definitions: &'static str) -> Self {
        Self {
            definitions,
            ..self
        }
    }
}

/// A condition on a valuation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Bound {
    Exactly(u64),
    AtLeast(u64),
    Parity(u64),
}

impl Bound {
    fn parse(text: &str) -> Self {
        match text.trim() {
            "odd" => Self::Parity(1),
            "even" => Self::Parity(0),
            text => match text.strip_prefix('≥') {
                Some(least) => Self::AtLeast(number(least)),
                None => Self::Exactly(number(text.trim_start_matches('='))),
            },
        }
    }

    pub fn admits(self, v: u64) -> bool {
        match self {
            Self::Exactly(k) => v == k,
            Self::AtLeast(k) => v >= k,
            Self::Parity(k) => v % 2 == k,
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Condition {
    /// On v_p of a, b or D, numbered 0, 1 and 2.
    Valuation(usize, Bound),
    /// Whether one of these polynomials in a, b and D_2 vanishes modulo its number, or none does.
    Vanishes(Vec<(MPoly, u64)>, bool),
}

/// numerator ≡ 0 (mod p^m, or p) is linear in the name at `unknown`.
#[derive(Clone, Debug)]
pub(crate) struct Definition {
    pub unknown: usize,
    pub congruence: Expression,
    pub modulo_p_to_m: bool,
}

/// The basis column.
#[derive(Clone, Debug)]
pub(crate) struct Formulas {
    /// m, as a multiple of v_p(D) and a constant, both in halves.
    pub m: (i64, i64),
    pub definitions: Vec<Definition>,
    /// Each numerator, and the exponent of p below it, or `None` for m.
    pub elements: Vec<(Expression, Option<u64>)>,
}

/// One of the paper's 87 cases.
#[derive(Clone, Debug)]
pub struct Row {
    text: RowText,
    edition: Edition,
    pub(crate) alternatives: Vec<Vec<Condition>>,
    pub(crate) v_poly_disc: Bound,
    formulas: OnceLock<Formulas>,
}

impl Row {
    pub(crate) fn new(text: RowText, edition: Edition) -> Self {
        let alternatives = text
            .conditions
            .split(" or ")
            .map(|all| all.split("; ").flat_map(conditions).collect())
            .collect();
        Self {
            text,
            edition,
            alternatives,
            v_poly_disc: Bound::parse(text.v_poly_disc),
            formulas: OnceLock::new(),
        }
    }

    /// The paper's name for the row, such as `E17`.
    pub fn label(&self) -> &'static str {
        self.text.label
    }

    /// Whether this differs from the row that the paper prints.
    pub fn is_corrected(&self) -> bool {
        self.edition == Edition::Corrected
    }

    /// Whether this is one of the five wrong rows of [`Tables::as_printed`](crate::Tables::as_printed).
    pub fn is_wrong(&self) -> bool {
        self.edition == Edition::Wrong
    }

    pub(crate) fn formulas(&self) -> &Formulas {
        self.formulas.get_or_init(|| formulas(&self.text))
    }
}

fn number(text: &str) -> u64 {
    text.trim().parse().expect("a number in a table")
}

fn expression(text: &str) -> Expression {
    parse_expression(
        &text.replace('B', "(b/27)").replace("p^(m-1)", "q"),
        &NAMES,
        &Budget::unlimited(),
    )
    .expect("a formula in a table")
}

/// The test that `text`, which takes integer values, vanishes modulo `modulus`.
fn vanishing(text: &str, modulus: u64) -> (MPoly, u64) {
    let Expression {
        numerator,
        denominator,
        ..
    } = expression(text);
    (
        numerator,
        (denominator * BigInt::from(modulus))
            .to_u64()
            .expect("a small modulus"),
    )
}

fn conditions(text: &str) -> Vec<Condition> {
    if let Some((of, bound)) = text
        .strip_prefix("v(")
        .and_then(|rest| rest.rsplit_once(')'))
    {
        let bound = Bound::parse(bound);
        let multiple = |k: u64, wanted: bool| {
            Condition::Vanishes(vec![vanishing(of, 3u64.pow(k as u32))], wanted)
        };
        // The only other valuations are those of B^3 - B, in Table II.
        return match (["a", "b", "D"].iter().position(|name| *name == of), bound) {
            (Some(which), _) => vec![Condition::Valuation(which, bound)],
            (None, Bound::Exactly(k)) => vec![multiple(k, true), multiple(k + 1, false)],
            (None, Bound::AtLeast(k)) => vec![multiple(k, true)],
            (None, Bound::Parity(_)) => unreachable!("no table asks for this"),
        };
    }
    let (sides, modulus) = text.split_once(" mod ").expect("a congruence");
    let (left, rights) = sides.split_once(['≡', '≢']).expect("a congruence");
    let tests = rights
        .split(',')
        .map(|right| vanishing(&format!("{left} - ({right})"), number(modulus)));
    vec![Condition::Vanishes(tests.collect(), sides.contains('≡'))]
}

fn formulas(text: &RowText) -> Formulas {
    let (mut m, mut definitions) = ((0, 0), Vec::new());
    for part in text.definitions.split("; ").filter(|part| !part.is_empty()) {
        if let Some(value) = part.strip_prefix("m = ") {
            let twice = expression(&format!("2({})", value.replace("v(D)", "a"))).numerator;
            let at = |v: u8| {
                twice
                    .evaluate(&[v.into()])
                    .to_i64()
                    .expect("a small number")
            };
            m = (at(1) - at(0), at(0));
        } else {
            let (sides, modulus) = part.split_once(" mod ").expect("a congruence");
            let (left, right) = sides.split_once('≡').expect("a congruence");
            let congruence = expression(&format!("{left} - ({right})"));
            let unknown = (Q + 1..NAMES.len())
                .find(|&i| congruence.numerator.degree(i) > 0)
                .expect("an unknown");
            definitions.push(Definition {
                unknown,
                congruence,
                modulo_p_to_m: modulus == "p^m",
            });
        }
    }
    let element = |text: &str| match text.rsplit_once('/') {
        None => (expression(text), Some(0)),
        Some((numerator, "p^m")) => (expression(numerator), None),
        Some((numerator, power)) => (
            expression(numerator),
            Some(power.split_once('^').map_or(1, |(_, k)| number(k))),
        ),
    };
    Formulas {
        m,
        definitions,
        elements: text.basis.split(", ").map(element).collect(),
    }
}

/// What the `montes` crates share of this type, outside its stable interface.
#[easy_ext::ext(RowWorkings)]
pub impl Row {
    fn text(&self) -> &RowText {
        &self.text
    }
}

/// How a row stands to the paper.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Edition {
    Printed,
    Corrected,
    /// As printed, and known to be wrong.
    Wrong,
}
