//! What may stand around the numbers or the polynomials that give a field or an ideal.

const RATIONALS: [&str; 10] = [
    "\\mathbb{Q}",
    "\\mathbb Q",
    "\\mathbf{Q}",
    "\\Bbb{Q}",
    "\\Bbb Q",
    "\\QQ",
    "\\Q",
    "QQ",
    "Q",
    "ℚ",
];
/// Functions of Sage, Magma, Oscar and gp that take polynomials.
const CONSTRUCTORS: [&str; 8] = [
    "NumberField",
    "number_field",
    "nfinit",
    "bnfinit",
    "polcompositum",
    "nfcompositum",
    "Compositum",
    "compositum",
];
const BRACKETS: [(&str, &str); 6] = [
    ("(", ")"),
    ("[", "]"),
    ("{", "}"),
    ("<", ">"),
    ("⟨", "⟩"),
    ("\\langle", "\\rangle"),
];

#[derive(Debug, PartialEq)]
pub enum Spelling<'a> {
    /// One polynomial, or several for their compositum.
    Polynomials(Vec<&'a str>),
    /// The entries of Q(…) or of a list, which are all numbers or all polynomials.
    Entries(Vec<&'a str>),
    /// A number that the text implies.
    Implied(String),
    Bare(&'a str),
}

fn trimmed(text: &str) -> &str {
    let mut text = text;
    loop {
        let shorter = text
            .trim_matches(|c: char| c.is_whitespace() || "$;".contains(c))
            .trim_start_matches("\\left")
            .trim_start_matches("\\,")
            .trim_start_matches("\\(")
            .trim_end_matches("\\)")
            .trim_end_matches("\\right");
        if shorter.len() == text.len() {
            return text;
        }
        text = shorter;
    }
}

/// The inside of the bracket that a text starts with, and what follows it.
fn bracket(text: &str) -> Option<(&str, &str)> {
    let text = trimmed(text);
    let (open, close) = BRACKETS.iter().find(|(open, _)| text.starts_with(open))?;
    let mut depth = 0;
    for (at, _) in text.char_indices() {
        depth += usize::from(text[at..].starts_with(open));
        depth -= usize::from(text[at..].starts_with(close));
        if depth == 0 {
            return Some((
                trimmed(&text[open.len()..at]),
                trimmed(&text[at + close.len()..]),
            ));
        }
    }
    None
}

/// The inside of a bracket that spans the whole text.
fn inside(text: &str) -> Option<&str> {
    bracket(text)
        .filter(|(_, after)| after.is_empty())
        .map(|(inner, _)| inner)
}

/// The pieces between the commas that stand in no bracket. LaTeX's `\,` is a space.
fn entries(text: &str) -> Vec<&str> {
    let mut depth = 0;
    let mut is_escaped = false;
    let is_separator = |c: char| {
        depth += i32::from("([{".contains(c)) - i32::from(")]}".contains(c));
        !std::mem::replace(&mut is_escaped, c == '\\') && c == ',' && depth == 0
    };
    text.split(is_separator).map(trimmed).collect()
}

/// The elements in a text such as `(2, 1+a)`, or else the text itself.
pub fn generators_in(text: &str) -> Vec<&str> {
    // A list of integers in square brackets may be the coefficients of one element.
    let may_be_coefficients =
        trimmed(text).starts_with('[') && !text.contains(|c: char| c.is_alphabetic() || c == '√');
    inside(text)
        .filter(|_| !may_be_coefficients)
        .map_or_else(|| vec![text], entries)
}

fn after<'a>(text: &'a str, words: &[&str]) -> Option<&'a str> {
    words
        .iter()
        .find_map(|word| text.strip_prefix(word))
        .map(trimmed)
}

/// Drops a leading `K =`, `θ :=` or `K.<a> =`.
fn without_label(text: &str) -> &str {
    let is_label = |label: &str| {
        let name = label.split(['.', '<', ':']).next().unwrap_or(label);
        let name = name.trim().trim_start_matches('\\');
        name.chars().all(|c| c.is_alphanumeric() || c == '_') && montes_syntax::is_letter_name(name)
    };
    match text.split_once('=') {
        Some((label, rest)) if is_label(label) => trimmed(rest),
        _ => text,
    }
}

pub fn spelling(text: &str) -> Spelling<'_> {
    let text = without_label(trimmed(text));
    let argument = |name: &str| inside(after(text, &[name])?).map(|inner| entries(inner)[0]);
    if let Some(d) = argument("QuadraticField") {
        return Spelling::Implied(format!("sqrt({d})"));
    }
    if let Some(n) = argument("CyclotomicField") {
        return Spelling::Implied(format!("zeta({n})"));
    }
    if let Some(arguments) = after(text, &CONSTRUCTORS).and_then(inside) {
        // The others name the root, or are flags.
        let is_polynomial =
            |entry: &&str| !entry.ends_with(['\'', '"']) && !entry.starts_with([':', '\'']);
        let given = entries(arguments).into_iter().filter(is_polynomial);
        let given = given.filter(|entry| entry.parse::<u8>().is_err() || *entry == arguments);
        let listed = given.flat_map(|entry| {
            match entry.starts_with('[') && entry.contains(char::is_alphabetic) {
                true => generators_in(entry),
                false => vec![entry],
            }
        });
        return Spelling::Polynomials(listed.collect());
    }
    if let Some(found) = after(text, &RATIONALS).and_then(over_the_rationals) {
        return found;
    }
    match inside(text).map(entries) {
        Some(list)
            if list.len() > 1
                && text.contains(|c: char| c.is_alphabetic() || "√∛∜^".contains(c)) =>
        {
            Spelling::Entries(list)
        }
        _ => Spelling::Bare(text),
    }
}

/// What follows the Q of `Q(a, b)`, `Q(a)(b)`, `Q[x]/(f)`, `Q(ζ_7)^+` or `Qsqrt5`.
fn over_the_rationals(mut rest: &str) -> Option<Spelling<'_>> {
    if let Some(full) = rest.strip_suffix('+').or(rest.strip_suffix("{+}")) {
        let full = full.trim_end_matches('^');
        let zeta = inside(full).unwrap_or(full);
        let is_zeta = matches!(super::read(zeta, &[]), Ok(super::Term::Unity(_)));
        return is_zeta.then(|| Spelling::Implied(format!("{zeta} + 1/{zeta}")));
    }
    if rest == "i" || after(rest, &["sqrt", "cbrt", "zeta", "√", "∛", "ζ"]).is_some() {
        return Some(Spelling::Entries(vec![rest]));
    }
    let mut adjoined = Vec::new();
    while !rest.is_empty() {
        if let Some(modulus) = rest.strip_prefix('/') {
            let is_variable = |name: &str| {
                montes_syntax::is_letter_name(name.trim_start_matches('\\'))
                    && modulus.contains(name)
            };
            let is_quotient = matches!(adjoined[..], [name] if is_variable(name));
            return is_quotient.then_some(Spelling::Polynomials(vec![inside(modulus)?]));
        }
        let inner;
        (inner, rest) = bracket(rest)?;
        adjoined.extend(entries(inner));
    }
    (!adjoined.is_empty()).then_some(Spelling::Entries(adjoined))
}
