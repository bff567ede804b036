//! The names that a formula may use.

use crate::formula::{Condition, Fact, Invariant, Property, Term};
use crate::read::{Read, Reader};
use montes_integer::{Error, Prime, Result};
use montes_syntax::formula::{Expr, has_meaning, parse};
use num_bigint::BigInt;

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
const PRIMES: &str = "primes";

const INVARIANTS: [(&str, Invariant); 5] = [
    ("index", Invariant::Index),
    ("d_K", Invariant::FieldDisc),
    ("field_disc", Invariant::FieldDisc),
    ("i(K)", Invariant::FieldIndex),
    ("field_index", Invariant::FieldIndex),
];

const PROPERTIES: [Property; 3] = [
    Property::Irreducible,
    Property::PolyMonogenic,
    Property::FieldMonogenic,
];

/// How the variable is printed.
const ROOT: &str = "θ";

fn require_unreserved(name: &str) -> Result<()> {
    match RESERVED.iter().find(|(reserved, _)| *reserved == name) {
        None => Ok(()),
        Some((_, meaning)) => Err(Error::input(format!(
            "in conditions {name} is {meaning}, so the family cannot use that name; write another letter, such as c"
        ))),
    }
}

/// What a name stands for.
pub(crate) enum Meaning {
    Term(Term),
    Primes,
    Invariant(Invariant),
    Property(Property),
    /// The variable, where only an element of a basis may have it.
    Variable(Term),
}

#[derive(Clone, Debug)]
pub struct Vocabulary {
    names: Vec<String>,
    /// The variable of the family, which is a name only where it is added.
    variable: String,
    has_facts: bool,
    has_global_words: bool,
    /// The names that stand for numbers.
    values: Vec<(String, BigInt)>,
    prime: Option<Prime>,
}

impl Vocabulary {
    /// The parameters, p and D.
    pub fn new(parameters: &[String], variable: &str) -> Result<Self> {
        require_unreserved(variable)?;
        parameters
            .iter()
            .try_for_each(|name| require_unreserved(name))?;
        let mut names = parameters.to_vec();
        names.extend(["p".into(), "D".into()]);
        Ok(Self {
            names,
            variable: variable.into(),
            has_facts: false,
            has_global_words: false,
            values: Vec::new(),
            prime: None,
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
        let fault = if !is_identifier {
            "a name is a letter, followed by letters, digits or _"
        } else if self.has(name) || name == self.variable {
            "that name is in use"
        } else if has_meaning(name, &self.with_facts().names()) {
            "it has a meaning in conditions already"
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

    /// With those, and the words that speak of all primes at once.
    pub fn with_global_words(&self) -> Self {
        Self {
            has_global_words: true,
            ..self.with_facts()
        }
    }

    /// With a name that stands for a number, as that of a range does.
    pub fn with_value(&self, name: &str, value: &BigInt) -> Result<Self> {
        require_unreserved(name)?;
        let mut larger = self.with(name);
        larger.values.push((name.into(), value.clone()));
        Ok(larger)
    }

    /// For formulas that are about this prime alone, where `v_2(d_K)` may stand for `v(d_K)`.
    pub fn at_prime(&self, prime: &Prime) -> Self {
        Self {
            prime: Some(prime.clone()),
            ..self.clone()
        }
    }

    pub fn term(&self, text: &str) -> Result<Term> {
        self.read(text, |reader, expr| reader.term(expr))
    }

    pub fn condition(&self, text: &str) -> Result<Condition> {
        self.read(text, |reader, expr| reader.condition(expr))
    }

    fn read<T>(&self, text: &str, read: fn(&Reader, &Expr) -> Read<T>) -> Result<T> {
        if text.len() > LONGEST_TEXT || self.names.len() > MOST_NAMES {
            return Err(Error::input(format!(
                "a formula is past the limit of {LONGEST_TEXT} characters or {MOST_NAMES} names"
            )));
        }
        let formula = parse(text, &self.names()).and_then(|expr| read(&Reader::new(self), &expr));
        formula.map_err(|(message, span)| Error::Syntax {
            message,
            text: text.into(),
            span,
        })
    }

    fn has(&self, name: &str) -> bool {
        self.names.iter().any(|own| own == name)
    }

    fn names(&self) -> Vec<&str> {
        let mut names: Vec<&str> = self.names.iter().map(String::as_str).collect();
        if (self.has(&self.variable) || self.has_global_words) && !self.has(ROOT) {
            names.push(ROOT);
        }
        if self.has_global_words {
            names.push(&self.variable);
            names.extend(PROPERTIES.map(Property::name));
        }
        if self.has_facts {
            names.extend(FACTS.map(Fact::name));
            names.push(PRIMES);
            names.extend(INVARIANTS.map(|(name, _)| name));
        }
        names
    }

    pub(crate) fn prime(&self) -> Option<&Prime> {
        self.prime.as_ref()
    }

    pub(crate) fn has_value(&self, name: &str) -> bool {
        self.values.iter().any(|(own, _)| own == name)
    }

    pub(crate) fn has_global_words(&self) -> bool {
        self.has_global_words
    }

    /// The name is one of this vocabulary.
    pub(crate) fn meaning(&self, name: &str) -> Meaning {
        if let Some((_, value)) = self.values.iter().find(|(own, _)| own == name) {
            return Meaning::Term(value.clone().into());
        }
        let variable = Term::name(&self.variable);
        match name {
            "p" => return Meaning::Term(Term::Prime),
            "D" => return Meaning::Term(Term::Discriminant),
            _ if self.has(name) => return Meaning::Term(Term::name(name)),
            ROOT if self.has(&self.variable) => return Meaning::Term(variable),
            _ if name == ROOT || name == self.variable => return Meaning::Variable(variable),
            _ => {}
        }
        if let Some(fact) = FACTS.into_iter().find(|fact| fact.name() == name) {
            Meaning::Term(Term::Fact(fact))
        } else if let Some((_, invariant)) = INVARIANTS.into_iter().find(|(own, _)| *own == name) {
            Meaning::Invariant(invariant)
        } else if let Some(property) = PROPERTIES.into_iter().find(|own| own.name() == name) {
            Meaning::Property(property)
        } else {
            Meaning::Primes
        }
    }
}
