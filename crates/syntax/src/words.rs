//! The letters and words that have a meaning of their own.

pub const GREEK: [&str; 24] = [
    "alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "vartheta", "iota",
    "kappa", "lambda", "mu", "nu", "xi", "rho", "sigma", "tau", "upsilon", "phi", "varphi", "chi",
    "psi", "omega",
];
/// The spellings of the Φ of a cyclotomic polynomial. The last two are the bold and italic ones of a PDF.
pub const PHI: [&str; 7] = ["Phi", "Φ", "\\Phi", "\\varPhi", "Ф", "𝚽", "𝛷"];
pub const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";
pub const SUBSCRIPTS: &str = "₀₁₂₃₄₅₆₇₈₉";

/// LaTeX commands that only affect the look.
pub const LAYOUT: [&str; 11] = [
    "left",
    "right",
    "big",
    "Big",
    "bigl",
    "bigr",
    "Bigl",
    "Bigr",
    "quad",
    "qquad",
    "displaystyle",
];

/// Functions whose names are short enough to pass for a product of parameters.
pub const SHORT_FUNCTIONS: [&str; 16] = [
    "abs", "cos", "cot", "exp", "gcd", "int", "lcm", "ln", "log", "max", "min", "mod", "pol",
    "pow", "sin", "tan",
];

/// The ASCII form of a digit, a superscript or a subscript.
pub fn digit(c: char) -> Option<char> {
    let among = |digits: &str| {
        digits
            .chars()
            .position(|d| d == c)
            .map(|i| char::from(b'0' + i as u8))
    };
    c.is_ascii_digit()
        .then_some(c)
        .or_else(|| among(SUPERSCRIPTS))
        .or_else(|| among(SUBSCRIPTS))
}

pub fn is_letter(c: char) -> bool {
    c.is_alphabetic() && c != 'ˆ' && c != 'ⁿ'
}

/// Whether a name is one letter, or the name of a Greek one, apart from any subscript.
pub fn is_letter_name(name: &str) -> bool {
    let stem = name.split(|c: char| !is_letter(c)).next().unwrap_or(name);
    stem.chars().count() == 1 || GREEK.iter().any(|greek| greek.eq_ignore_ascii_case(stem))
}

/// Why a word has no place in a condition, and what to write instead.
pub fn advice(word: &str, names: &[&str]) -> String {
    let has_global_words = names.contains(&"poly_monogenic");
    let instead = match word.to_lowercase().as_str() {
        "monogenic" | "monogeneous" | "monogenous" if has_global_words => {
            return format!(
                "\"{word}\" has two meanings: write poly_monogenic for \"the index is 1\", or \
                 field_monogenic for \"some generator has index 1\""
            );
        }
        "coprime" if has_global_words => "gcd(a, b) = 1",
        "reducible" if has_global_words => "not irreducible",
        "coprime" => "min(v(a), v(b)) == 0 for \"a and b are coprime at p\"",
        "maximal" if names.contains(&"v_index") => "v_index == 0 for \"Z[θ] is maximal at p\"",
        _ => {
            let names = names.join(", ");
            return format!("unknown name {word}; the names here are {names}");
        }
    };
    format!("\"{word}\" is no word of conditions: write {instead}")
}
