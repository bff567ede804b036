//! The names that a formula may use.

use crate::formula::{Condition, Fact, Term};
use crate::read;
use montes_integer::{Error, Result};

const LONGEST_TEXT: usize = 1 << 20;
const MOST_NAMES: usize = 64;

/// The letters that every formula has, with their meanings.
const RESERVED: [(&str, &str); 3] = [
    ("p", "the prime"),
    ("D", "the discriminant"),
    ("v", "the valuation"),
];

const FACTS: [Fact; 4] = [
    Fact::VIndex,
    Fact::VFieldDisc,
    Fact::VFieldIndex,
    Fact::CommonIndexDivisor,
];

/// The name of the list of pairs (e, f).
pub(crate) const PRIMES: &str = "primes";

#[derive(Clone, Debug)]
pub struct Vocabulary {
    names: Vec<String>,
    /// The variable of the family, which is a name only where it is added.
    variable: String,
    has_facts: bool,
}

impl Vocabulary {
    /// The parameters, p and D.
    pub fn new(parameters: &[String], variable: &str) -> Result<Self> {
        for (name, meaning) in RESERVED {
            if variable == name || parameters.iter().any(|parameter| parameter == name) {
                return Err(Error::input(format!(
                    "in conditions {name} is {meaning}, so the family cannot use that name; write another letter, such as c"
                )));
            }
        }
        let mut names = parameters.to_vec();
        names.extend(["p".into(), "D".into()]);
        Ok(Self {
            names,
            variable: variable.into(),
            has_facts: false,
        })
    }

    /// With one more name, such as the variable.
    pub fn with(&self, name: &str) -> Self {
        let mut larger = self.clone();
        if !self.has(name) {
            larger.names.push(name.into());
        }
        larger
    }

    /// With a name that a stored row defines. It will stand in exported code, so it must be a plain
    /// identifier that means nothing yet.
    pub fn define(&self, name: &str) -> Result<Self> {
        let is_identifier = name.starts_with(|c: char| c.is_ascii_alphabetic())
            && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
        let is_fact = name == PRIMES || FACTS.iter().any(|fact| fact.name() == name);
        let fault = if !is_identifier {
            "a name is a letter, followed by letters, digits or _"
        } else if self.has(name) || name == self.variable {
            "that name is in use"
        } else if is_fact || read::is_word(name) {
            "it is a word of the language of conditions"
        } else {
            return Ok(self.with(name));
        };
        Err(Error::input(format!("{name:?} cannot be defined: {fault}")))
    }

    /// With the words that speak of the member's field.
    pub fn with_facts(&self) -> Self {
        Self {
            has_facts: true,
            ..self.clone()
        }
    }

    pub fn term(&self, text: &str) -> Result<Term> {
        self.check_size(text)?;
        read::term(text, self).map_err(|fault| located(fault, text))
    }

    pub fn condition(&self, text: &str) -> Result<Condition> {
        self.check_size(text)?;
        read::condition(text, self).map_err(|fault| located(fault, text))
    }

    fn has(&self, name: &str) -> bool {
        self.names.iter().any(|own| own == name)
    }

    pub(crate) fn names(&self) -> Vec<&str> {
        let mut names: Vec<&str> = self.names.iter().map(String::as_str).collect();
        if self.has_facts {
            names.extend(FACTS.map(Fact::name));
            names.push(PRIMES);
        }
        names
    }

    /// What one of the names, other than `primes`, stands for.
    pub(crate) fn meaning(&self, name: &str) -> Term {
        match name {
            "p" => Term::Prime,
            "D" => Term::Discriminant,
            _ if self.has(name) => Term::name(name),
            _ => {
                let fact = FACTS.into_iter().find(|fact| fact.name() == name);
                fact.map_or_else(|| Term::name(name), Term::Fact)
            }
        }
    }

    fn check_size(&self, text: &str) -> Result<()> {
        if text.len() > LONGEST_TEXT || self.names.len() > MOST_NAMES {
            return Err(Error::input(format!(
                "a formula is past the limit of {LONGEST_TEXT} characters or {MOST_NAMES} names"
            )));
        }
        Ok(())
    }
}

fn located((message, span): montes_syntax::Fault, text: &str) -> Error {
    Error::Syntax {
        message,
        text: text.into(),
        span,
    }
}
