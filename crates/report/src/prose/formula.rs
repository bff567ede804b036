//! Conditions and formulas as a paper has them.

use super::page::{Medium, Page};
use itertools::Itertools;
use montes_table::{Expr, Function, Operator};
use num_traits::{One, Signed, Zero};

/// How tightly a formula binds.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    Relation,
    Sum,
    Product,
    Power,
    Atom,
}

pub struct Formulas<'a> {
    pub page: &'a Page<'a>,
    /// The name that is written θ.
    pub root: &'a str,
}

/// The value, the residue and the modulus of a congruence.
fn congruence(expr: &Expr, operator: Operator) -> Option<[&Expr; 3]> {
    let Expr::Binary(own, sides) = expr else {
        return None;
    };
    let [
        Expr::Binary(Operator::Remainder, parts),
        residue @ Expr::Number(r),
    ] = &**sides
    else {
        return None;
    };
    let is_least = r.is_zero() || matches!(&parts[1], Expr::Number(modulus) if r < modulus);
    (*own == operator && is_least).then_some(())?;
    if let Expr::Sum(terms) = &parts[0]
        && let [value, Expr::Negative(subtracted)] = &terms[..]
        && r.is_zero()
    {
        return Some([value, subtracted, &parts[1]]);
    }
    Some([&parts[0], residue, &parts[1]])
}

/// The parts of a conjunction.
pub fn conjuncts(expr: &Expr) -> Vec<&Expr> {
    match expr {
        Expr::All(parts) => parts.iter().flat_map(conjuncts).collect(),
        Expr::Any(parts) if parts.len() == 1 => conjuncts(&parts[0]),
        Expr::Number(n) if n.is_one() => Vec::new(),
        _ => vec![expr],
    }
}

impl Formulas<'_> {
    pub fn formula(&self, expr: &Expr) -> String {
        self.ranked(expr).0
    }

    fn within(&self, expr: &Expr, least: Rank) -> String {
        let (text, rank) = self.ranked(expr);
        if rank < least {
            format!("({text})")
        } else {
            text
        }
    }

    fn product(&self, factors: &[&Expr]) -> String {
        let mut text = String::new();
        for factor in factors {
            let own = self.within(
                factor,
                if text.is_empty() && matches!(factor, Expr::Negative(_)) {
                    Rank::Sum
                } else {
                    Rank::Product
                },
            );
            let is_word = |word: &str| {
                word.chars().filter(|c| c.is_alphabetic()).count() > 1
                    && !word.starts_with(['(', '\\'])
            };
            if !text.is_empty()
                && (own.starts_with(|c: char| c.is_ascii_digit()) || text.contains('/'))
            {
                text.push('·');
            } else if !text.is_empty() && is_word(&own) {
                text.push(' ');
            }
            text += &own;
        }
        if text.is_empty() { "1".into() } else { text }
    }

    /// The numerator and the denominator of a quotient, with no brackets around either.
    fn quotient(expr: &Expr) -> Option<[Vec<&Expr>; 2]> {
        let Expr::Product(factors) = expr else {
            return None;
        };
        let (above, below): (Vec<_>, Vec<_>) =
            factors.iter().partition_map(|factor| match factor {
                Expr::Reciprocal(inner) => itertools::Either::Right(&**inner),
                other => itertools::Either::Left(other),
            });
        (!below.is_empty()).then_some([above, below])
    }

    /// An element of a basis. In LaTeX a short one is a built-up fraction, and a long one can break across lines.
    pub fn element(&self, expr: &Expr) -> String {
        let bare = |factors: &Vec<&Expr>| {
            if let [only] = factors[..] {
                self.formula(only)
            } else {
                self.product(factors)
            }
        };
        let visible = |text: &String| text.chars().filter(|c| !"{}^ ".contains(*c)).count();
        match Self::quotient(expr).map(|parts| parts.each_ref().map(bare)) {
            Some([above, below]) if self.page.is_latex() && visible(&above) <= 24 => {
                format!("\\dfrac{{{above}}}{{{below}}}")
            }
            _ => self.formula(expr),
        }
    }

    fn name(&self, name: &str) -> String {
        match name {
            _ if name == self.root => "θ".into(),
            "v_index" => "v(index)".into(),
            "v_field_disc" => "v(d_K)".into(),
            "v_field_index" => "v(i(K))".into(),
            "primes" | "common_index_divisor" if self.page.is_latex() => {
                format!("\\mbox{{{}}}", name.replace('_', " "))
            }
            "common_index_divisor" => name.replace('_', " "),
            _ => self.page.name(name),
        }
    }

    fn ranked(&self, expr: &Expr) -> (String, Rank) {
        let listed = |parts: &[Expr]| parts.iter().map(|part| self.formula(part)).join(", ");
        match expr {
            Expr::Number(n) => (
                n.to_string(),
                if n.is_negative() {
                    Rank::Sum
                } else {
                    Rank::Atom
                },
            ),
            Expr::Name(name) => (self.name(name), Rank::Atom),
            Expr::Negative(inner) => (format!("-{}", self.within(inner, Rank::Product)), Rank::Sum),
            Expr::Reciprocal(inner) => (
                format!("1/{}", self.within(inner, Rank::Power)),
                Rank::Product,
            ),
            Expr::Sum(terms) => {
                let joined = terms
                    .iter()
                    .map(|term| self.within(term, Rank::Sum))
                    .join(" + ");
                (joined.replace(" + -", " - "), Rank::Sum)
            }
            Expr::Product(factors) => {
                let text = match Self::quotient(expr) {
                    Some([above, below]) if below.len() == 1 => {
                        format!(
                            "{}/{}",
                            self.product(&above),
                            self.within(below[0], Rank::Power)
                        )
                    }
                    Some([above, below]) => {
                        format!("{}/({})", self.product(&above), self.product(&below))
                    }
                    None => self.product(&factors.iter().collect_vec()),
                };
                let rank = if text.starts_with('-') {
                    Rank::Sum
                } else {
                    Rank::Product
                };
                (text, rank)
            }
            Expr::Power(parts) => {
                let exponent = match self.page.medium {
                    Medium::Text => self.within(&parts[1], Rank::Atom),
                    _ => self.formula(&parts[1]),
                };
                (
                    format!("{}^{{{exponent}}}", self.within(&parts[0], Rank::Atom)),
                    Rank::Power,
                )
            }
            Expr::Call(Function::Kronecker, parts) => {
                let value = match &parts[0] {
                    Expr::Binary(Operator::Remainder, sides)
                        if sides[1] == Expr::Name("p".into()) =>
                    {
                        &sides[0]
                    }
                    value => value,
                };
                (format!("({} ∣ p)", self.formula(value)), Rank::Atom)
            }
            Expr::Call(Function::Min, parts) => (format!("min({})", listed(parts)), Rank::Atom),
            Expr::Call(Function::Max, parts) => (format!("max({})", listed(parts)), Rank::Atom),
            Expr::Call(Function::Unit, parts) => {
                (format!("unit({})", self.formula(&parts[0])), Rank::Atom)
            }
            Expr::Call(_, parts) => (format!("v({})", self.formula(&parts[0])), Rank::Atom),
            Expr::Binary(Operator::Quotient, sides) => (
                format!(
                    "⌊{}/{}⌋",
                    self.within(&sides[0], Rank::Product),
                    self.within(&sides[1], Rank::Power)
                ),
                Rank::Atom,
            ),
            Expr::Binary(Operator::Remainder, sides) => (
                format!(
                    "{} mod {}",
                    self.within(&sides[0], Rank::Power),
                    self.within(&sides[1], Rank::Power)
                ),
                Rank::Relation,
            ),
            Expr::List(entries) => (format!("[{}]", listed(entries)), Rank::Atom),
            _ => (format!("${}$", self.condition(expr)), Rank::Relation),
        }
    }

    /// Congruences, or their denials, of one value to one modulus.
    fn congruences(&self, parts: &[&Expr], operator: Operator) -> Option<String> {
        let all = parts
            .iter()
            .map(|part| congruence(part, operator))
            .collect::<Option<Vec<_>>>()?;
        let (value, modulus) = all
            .iter()
            .map(|[value, _, modulus]| (*value, *modulus))
            .all_equal_value()
            .ok()?;
        let (residues, of) = (
            all.iter().map(|own| self.formula(own[1])).join("$, $"),
            self.formula(value),
        );
        Some(
            match (
                value,
                self.formula(modulus).as_str(),
                residues.as_str(),
                operator == Operator::Equal,
            ) {
                (Expr::Call(Function::Valuation, _), "2", "0", true) => format!("${of}$ even"),
                (Expr::Call(Function::Valuation, _), "2", "1", true) => format!("${of}$ odd"),
                (_, modulus, _, equal) => {
                    format!(
                        "${of} {} {residues} (mod {modulus})$",
                        if equal { '≡' } else { '≢' }
                    )
                }
            },
        )
    }

    /// Conditions that all hold, as marked prose.
    pub fn all(&self, mut parts: &[&Expr]) -> String {
        let mut pieces = Vec::new();
        while let [first, rest @ ..] = parts {
            let denials = (1..=parts.len()).rev().find_map(|count| {
                Some((count, self.congruences(&parts[..count], Operator::Unequal)?))
            });
            let (count, piece) = match (first, rest.first()) {
                (
                    Expr::Binary(Operator::AtLeast, low),
                    Some(Expr::Binary(Operator::AtMost, high)),
                ) if low[0] == high[0] => (
                    2,
                    format!(
                        "${}$",
                        [&low[1], &low[0], &high[1]]
                            .map(|side| self.within(side, Rank::Sum))
                            .join(" ≤ ")
                    ),
                ),
                (Expr::Any(any), _)
                    if (parts.len() > 1 || !pieces.is_empty())
                        && self
                            .congruences(&any.iter().collect_vec(), Operator::Equal)
                            .is_none() =>
                {
                    (1, format!("({})", self.condition(first)))
                }
                _ => denials.unwrap_or_else(|| (1, self.condition(first))),
            };
            pieces.push(piece);
            parts = &parts[count..];
        }
        if pieces.is_empty() {
            "always".into()
        } else {
            pieces.join(", ")
        }
    }

    /// One line for each alternative.
    pub fn lines(&self, parts: &[&Expr]) -> Vec<String> {
        match parts {
            [Expr::Any(any)]
                if self
                    .congruences(&any.iter().collect_vec(), Operator::Equal)
                    .is_none() =>
            {
                let line = |(i, own)| {
                    format!(
                        "{}{}",
                        if i > 0 { "or " } else { "" },
                        self.all(&conjuncts(own))
                    )
                };
                any.iter().enumerate().map(line).collect()
            }
            _ => vec![self.all(parts)],
        }
    }

    pub fn condition(&self, expr: &Expr) -> String {
        let single = |operator| self.congruences(&[expr], operator);
        match expr {
            Expr::All(_) => self.all(&conjuncts(expr)),
            Expr::Any(any) => self
                .congruences(&any.iter().collect_vec(), Operator::Equal)
                .unwrap_or_else(|| {
                    let part = |own: &Expr| {
                        if conjuncts(own).len() > 1 {
                            format!("({})", self.condition(own))
                        } else {
                            self.condition(own)
                        }
                    };
                    any.iter().map(part).join(" or ")
                }),
            Expr::Not(inner) => format!("not ({})", self.condition(inner)),
            Expr::Binary(operator, sides)
                if !matches!(operator, Operator::Quotient | Operator::Remainder) =>
            {
                let sign = match operator {
                    Operator::Equal => '=',
                    Operator::Unequal => '≠',
                    Operator::Less => '<',
                    Operator::AtMost => '≤',
                    Operator::Greater => '>',
                    _ => '≥',
                };
                let plain = || {
                    format!(
                        "${} {sign} {}$",
                        self.within(&sides[0], Rank::Sum),
                        self.within(&sides[1], Rank::Sum)
                    )
                };
                single(Operator::Equal)
                    .or(single(Operator::Unequal))
                    .unwrap_or_else(plain)
            }
            _ => format!("${} ≠ 0$", self.within(expr, Rank::Sum)),
        }
    }
}
