//! The user's names for variables, as identifiers that another system accepts.

use super::system::System;
use std::borrow::Cow;
use unicode_normalization::UnicodeNormalization;

const GREEK: [&str; 25] = [
    "alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa",
    "lambda", "mu", "nu", "xi", "omicron", "pi", "rho", "varsigma", "sigma", "tau", "upsilon",
    "phi", "chi", "psi", "omega",
];

/// The letters, Latin and Greek, that a system does not let us assign.
fn reserved_letters(system: System) -> &'static [&'static str] {
    match system {
        System::Gp => &[
            "I", "O", "Pi", "eta", "gamma", "omega", "psi", "sigma", "theta", "zeta",
        ],
        System::Sage => &["lambda"],
        System::Magma => &[],
    }
}

/// The English name of a Greek letter.
fn greek_name(letter: char) -> Option<String> {
    let name_from = |first: char| GREEK[letter as usize - first as usize];
    match letter {
        'α'..='ω' => Some(name_from('α').into()),
        'Α'..='Ω' => {
            let (initial, rest) = name_from('Α').split_at(1);
            Some(initial.to_uppercase() + rest)
        }
        _ => None,
    }
}

/// The name in ASCII: θ is `theta`, and a letter of another alphabet goes by its number in Unicode.
pub fn in_ascii(name: &str) -> Cow<'_, str> {
    if name
        .bytes()
        .all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
    {
        return name.into();
    }
    let spelt = |c: char| match greek_name(c) {
        Some(greek) => greek,
        None if c.is_ascii_alphanumeric() || c == '_' => c.into(),
        None => format!("u{:x}", u32::from(c)),
    };
    name.nfkc().map(spelt).collect()
}

/// The name that the system prints. Only Sage has letters beyond ASCII.
pub fn printed(name: &str, system: System) -> String {
    let is_for_python = |c: char| c.is_ascii_alphanumeric() || c == '_' || greek_name(c).is_some();
    if system == System::Sage {
        // Python reads an identifier in this normal form, where ϑ is θ.
        let normal: String = name.nfkc().collect();
        if normal.chars().all(is_for_python) {
            return normal;
        }
    }
    in_ascii(name).into()
}

/// Whether a name is one letter, or the name of a Greek one, with a number or one letter as its subscript.
/// Any other might be a keyword, a function or one of our keys.
fn is_letter(name: &str) -> bool {
    let stem_end = name.find(|c: char| c == '_' || c.is_ascii_digit());
    let (stem, subscript) = name.split_at(stem_end.unwrap_or(name.len()));
    let is_one_letter =
        stem.chars().count() == 1 || GREEK.iter().any(|greek| greek.eq_ignore_ascii_case(stem));
    is_one_letter && subscript.chars().filter(char::is_ascii_alphabetic).count() <= 1
}

/// The identifier for a name. It gets underscores at its end until it is neither reserved nor `taken`.
pub fn identifier(name: &str, system: System, taken: &[&str]) -> String {
    let mut identifier = printed(name, system);
    if !is_letter(&identifier) || reserved_letters(system).contains(&identifier.as_str()) {
        identifier.push('_');
    }
    while taken.contains(&identifier.as_str()) {
        identifier.push('_');
    }
    identifier
}

/// Distinct identifiers in gp for all the names of a family.
pub struct Renaming(Vec<(String, String)>);

impl Renaming {
    pub fn new(names: &[&str], taken: &[&str]) -> Self {
        let mut pairs: Vec<(String, String)> = Vec::new();
        for &name in names {
            // A name that needs no change keeps its spelling, so `alpha` is not displaced by α.
            let others = names.iter().copied().filter(|other| *other != name);
            let given = pairs.iter().map(|(_, identifier)| identifier.as_str());
            let taken: Vec<&str> = others.chain(given).chain(taken.iter().copied()).collect();
            let identifier = identifier(name, System::Gp, &taken);
            pairs.push((name.into(), identifier));
        }
        Self(pairs)
    }

    /// A formula with each of the names replaced.
    pub fn apply(&self, formula: &str) -> String {
        let is_in_word = |c: &char| c.is_alphanumeric() || *c == '_';
        let characters: Vec<char> = formula.chars().collect();
        let renamed = |piece: &[char]| {
            let piece = String::from_iter(piece);
            match self.0.iter().find(|(name, _)| *name == piece) {
                Some((_, identifier)) => identifier.clone(),
                None => piece,
            }
        };
        characters
            .chunk_by(|a, b| is_in_word(a) && is_in_word(b))
            .map(renamed)
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_changes_only_as_far_as_its_system_needs() {
        for (name, identifiers) in [
            ("t", ["t", "t", "t"]),
            ("u_1", ["u_1", "u_1", "u_1"]),
            ("α1", ["alpha1", "α1", "alpha1"]),
            ("ϑ", ["theta_", "θ", "theta"]),
            ("Ω", ["Omega", "Ω", "Omega"]),
            ("lambda", ["lambda", "lambda_", "lambda"]),
            ("f", ["f_", "f_", "f_"]),
            ("v_index", ["v_index_", "v_index_", "v_index_"]),
            ("ж", ["u436", "u436", "u436"]),
        ] {
            let systems = [System::Gp, System::Sage, System::Magma];
            assert_eq!(systems.map(|s| identifier(name, s, &["f"])), identifiers);
        }
    }

    #[test]
    fn the_names_of_a_family_stay_distinct() {
        let renaming = Renaming::new(&["α", "alpha", "θ", "theta"], &[]);
        assert_eq!(
            renaming.apply("v(α)+alpha*θ^2-theta"),
            "v(alpha_)+alpha*theta_^2-theta__"
        );
    }
}
