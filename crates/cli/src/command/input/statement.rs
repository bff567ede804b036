//! What may stand around a polynomial on its line: a label, or the rest of a statement in a program.

use super::cells::unquote;
use montes_query::is_lmfdb_label;
use std::collections::HashSet;

const LEAN_KEYWORDS: [&str; 3] = ["def", "abbrev", "let"];
const LEAN_MODIFIERS: [&str; 3] = ["noncomputable", "private", "local"];
/// Lean's names for the polynomials over Z and Q, without spaces.
const LEAN_TYPES: [&str; 8] = [
    "ℤ[X]",
    "ℚ[X]",
    "Int[X]",
    "Rat[X]",
    "Polynomialℤ",
    "Polynomialℚ",
    "PolynomialInt",
    "PolynomialRat",
];

/// The first words of statements that only prepare a program.
const PREPARATIONS: [&str; 8] = [
    "import",
    "open",
    "from",
    "using",
    "namespace",
    "section",
    "end",
    "--",
];
/// How Magma, Sage, Oscar and SymPy make a variable.
const RING_MAKERS: [&str; 7] = [
    "PolynomialRing(",
    "polynomial_ring(",
    "polygen(",
    "symbols(",
    "var(",
    "QQ[",
    "ZZ[",
];
/// All that may be written inside the brackets of those, apart from letters, for a ring over Z or Q.
const BASE_RINGS: [&str; 6] = [
    "ZZ",
    "QQ",
    "Integers",
    "IntegerRing",
    "Rationals",
    "RationalField",
];

/// Whether a statement makes a variable over Z or Q, as `R<x> := PolynomialRing(Integers())` does.
fn makes_variable(statement: &str) -> bool {
    let Some((_, value)) = statement.split_once('=') else {
        return false;
    };
    let Some(arguments) = RING_MAKERS
        .iter()
        .find_map(|maker| value.trim().strip_prefix(maker))
    else {
        return false;
    };
    let mut words = arguments.split(|c: char| " ,:'\"()[]".contains(c));
    words.all(|word| {
        BASE_RINGS.contains(&word) || word.chars().count() <= 1 && !word.contains(char::is_numeric)
    })
}

/// A line without the statements at its start that only prepare a program.
pub fn after_preamble(line: &str) -> &str {
    let mut words = line
        .split_whitespace()
        .filter(|word| !LEAN_MODIFIERS.contains(word));
    if words
        .next()
        .is_some_and(|first| PREPARATIONS.contains(&first))
        && !line.contains('^')
    {
        return "";
    }
    let (first, rest) = line.split_once(';').unwrap_or((line, ""));
    if makes_variable(first) {
        rest.trim()
    } else {
        line
    }
}

/// The name and the formula of `def T : ℤ[X] := X^3 - C 2`.
fn lean_definition(text: &str) -> Option<Result<(String, String), String>> {
    let (head, body) = text.split_once(":=")?;
    let (head, ring) = head.split_once(':').unwrap_or((head, "ℤ[X]"));
    let words: Vec<&str> = head
        .split_whitespace()
        .filter(|word| !LEAN_MODIFIERS.contains(word))
        .collect();
    let [keyword, name] = words[..] else {
        return None;
    };
    if !LEAN_KEYWORDS.contains(&keyword) {
        return None;
    }
    if !LEAN_TYPES.contains(&ring.replace(char::is_whitespace, "").as_str()) {
        return Some(Err(format!(
            "{name} has the type {}, and is no polynomial over ℤ or ℚ",
            ring.trim()
        )));
    }
    let code: Vec<&str> = body
        .lines()
        .filter_map(|line| line.split("--").next())
        .collect();
    // C makes a number a constant polynomial.
    let formula = code.join("\n").replace("Polynomial.", "").replace("C ", "");
    if formula.contains('/') && !ring.contains('ℚ') && !ring.contains("Rat") {
        return Some(Err(format!(
            "{name} is not over ℚ, so Lean may round its division"
        )));
    }
    Some(Ok((name.into(), formula.trim().into())))
}

fn is_name(word: &str) -> bool {
    !word.is_empty()
        && word
            .chars()
            .all(|c| c.is_alphanumeric() || "._-'#".contains(c))
}

/// The letters that a file has given a number or a polynomial. A later definition would take one for its variable.
#[derive(Default)]
pub struct Definitions(HashSet<char>);

impl Definitions {
    /// Notes an entry if it defines a letter, and refuses a definition that uses one.
    pub fn take(&mut self, entry: &str) -> Result<(), String> {
        let Some((head, value)) = entry.split_once('=') else {
            return Ok(());
        };
        let name = head.trim_end_matches(':').trim();
        let words: Vec<&str> = value.split(|c: char| !c.is_alphabetic()).collect();
        if !is_name(name) || words.iter().any(|word| word.chars().count() > 1) {
            return Ok(());
        }
        if let Some(used) = value.chars().find(|letter| self.0.contains(letter)) {
            return Err(format!(
                "{used} has a value from an earlier line; write that value in its place"
            ));
        }
        if name.chars().count() == 1 && !words.contains(&name) {
            self.0
                .extend(name.chars().filter(|letter| letter.is_alphabetic()));
        }
        Ok(())
    }
}

/// Whether a text is a list of numbers in brackets.
fn is_coefficient_list(text: &str) -> bool {
    text.starts_with(['[', '{']) && text.contains(',') && !text.contains(char::is_alphabetic)
}

/// The label and the rest of `2.0.3.1 [1,-1,1]` or `K1: x^3-2`. After most words a formula could be a factor,
/// so a space alone sets off only a label of the LMFDB, or a list.
fn labelled(text: &str) -> Option<(String, String)> {
    let is_separator = |c: char| c.is_whitespace() || ":,;|".contains(c);
    let (word, after) = text.split_at(text.find(is_separator)?);
    let (label, rest) = (
        unquote(word),
        unquote(after.trim_start_matches(is_separator)),
    );
    if !is_name(&label) || rest.is_empty() || rest.starts_with('=') || label.starts_with("Pol") {
        return None;
    }
    let is_label =
        is_lmfdb_label(&label) || after.trim_start().starts_with(':') || is_coefficient_list(&rest);
    is_label.then_some((label, rest))
}

/// The label that an entry of a list has, if any, and its formula.
pub fn label_and_formula(text: String) -> Result<(Option<String>, String), String> {
    if let Some((label, formula)) = lean_definition(&text)
        .transpose()?
        .or_else(|| labelled(&text))
    {
        return Ok((Some(label), formula));
    }
    // The grammar reads an assignment itself.
    let assigned = text
        .split_once(":=")
        .map(|(name, _)| name.trim())
        .filter(|name| is_name(name));
    Ok((assigned.map(str::to_owned), text))
}
