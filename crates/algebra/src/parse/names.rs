//! Which name in a text is its variable. Each function gives a reason to refuse, if there is one.

use super::Names;
use crate::ZPoly;
use crate::multivariate::MPoly;
use montes_syntax::{Fault, is_letter_name};
use num_traits::Zero;

/// Letters that usually stand for a certain number.
const NUMBERS: [&str; 10] = [
    "i", "I", "π", "ω", "omega", "φ", "phi", "varphi", "ζ", "zeta",
];

/// How strongly a letter suggests the variable of a polynomial.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Custom {
    Parameter,
    Either,
    Variable,
}

fn custom(name: &str) -> Custom {
    match name {
        "x" | "X" | "y" | "Y" | "z" | "T" => Custom::Variable,
        "t" => Custom::Either,
        _ => Custom::Parameter,
    }
}

/// The advice for a name such as `x3`.
pub fn lost_caret(name: &str) -> Option<String> {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    let digits = &name[stem.len()..];
    if digits.is_empty() || stem.chars().count() != 1 || stem == "ζ" {
        return None;
    }
    Some(format!(
        "{name} is read as one name; for a power, write {stem}^{digits}"
    ))
}

pub fn second_variable(names: &Names) -> Option<Fault> {
    let [(first, _), (second, span), ..] = &names[..] else {
        return None;
    };
    let advice = lost_caret(first).or_else(|| lost_caret(second));
    let advice = advice
        .as_deref()
        .unwrap_or("for a family with parameters, use table, check or scan");
    let message =
        format!("a second variable: the polynomial has both {first} and {second}; {advice}");
    Some((message, span.clone()))
}

fn unknown(name: &str) -> String {
    format!(
        "{name} is not a polynomial or a known field; write, say, x^3-2, Phi_12, sqrt(5) or Qzeta7"
    )
}

/// For a name that has no power. A word is then more likely a remark than a variable.
pub fn no_variable(name: &str) -> Option<String> {
    if is_letter_name(name) {
        lost_caret(name)
    } else {
        Some(unknown(name))
    }
}

/// For the name in a linear `f` that is to define a field, with the text `after` it. That field would be Q,
/// which is hardly meant by `K`, `C_5`, `E(7)`, `1+i` or `D = -23`.
pub fn names_something_else(name: &str, after: &str, f: &ZPoly) -> Option<String> {
    if custom(name) != Custom::Parameter {
        return None;
    }
    let stem = name
        .split(|c: char| !c.is_alphabetic())
        .next()
        .unwrap_or(name);
    let is_alone = f.coefficients()[0].is_zero();
    let is_called_or_defined = after.trim_start().starts_with(['(', '[', '=', ':']);
    let is_one_of_a_series = stem != name && !stem.starts_with(|c: char| c.is_ascii_lowercase());
    let is_doubtful =
        is_alone || is_called_or_defined || is_one_of_a_series || NUMBERS.contains(&stem);
    is_doubtful.then(|| unknown(name))
}

/// The variable of a family is x, or else the name of highest degree. This finds a name with as good a claim.
pub fn doubtful_variable(names: &Names, family: &MPoly) -> Option<Fault> {
    let name = |i: usize| names[i].0.as_str();
    let taken = (0..names.len()).max_by_key(|&i| (name(i) == "x", family.degree(i)))?;
    let is_rival = |other: usize| {
        if name(taken) != "x" {
            return custom(name(other)) > custom(name(taken));
        }
        // Names are numbered in the order in which they are written.
        let leads_a_linear_x = family.degree(taken) == 1 && other < taken;
        family.degree(other) > family.degree(taken)
            && (custom(name(other)) == Custom::Variable || leads_a_linear_x)
    };
    let (rival, span) = &names[(0..names.len()).find(|&other| is_rival(other))?];
    let message = format!(
        "the variable of the family may be {rival} or {}; call it x, and call the parameters a, b, c",
        name(taken)
    );
    Some((message, span.clone()))
}
