//! Conditions as marked prose.

use super::{Formulas, Rank};
use itertools::Itertools;
use montes_condition::{Condition, Relation, Term};
use num_traits::Signed;

const MOST_RESIDUES_UNBROKEN: usize = 3;

struct Congruence<'a> {
    value: &'a Term,
    residue: Term,
    modulus: &'a Term,
}

impl<'a> Congruence<'a> {
    /// The congruence that a condition states, with `Equal`, or denies, with `Unequal`.
    fn of(condition: &'a Condition, wanted: Relation) -> Option<Self> {
        let Condition::Compare(Term::Remainder(value, modulus), relation, right) = condition else {
            return None;
        };
        if *relation != wanted {
            return None;
        }
        let (value, residue) = match (right, &**modulus) {
            (zero, _) if zero.is_zero() => as_difference(value),
            (Term::Integer(r), Term::Integer(m)) if r.is_positive() && r < m => {
                (&**value, right.clone())
            }
            (Term::Remainder(residue, same), _)
                if same == modulus && (value.may_be_infinite() || residue.may_be_infinite()) =>
            {
                (&**value, Term::clone(residue))
            }
            _ => return None,
        };
        Some(Self {
            value,
            residue,
            modulus,
        })
    }
}

/// The two sides of the congruence that says a term is 0. No part of v(a) - 1 may change sides.
fn as_difference(term: &Term) -> (&Term, Term) {
    if let Term::Sum(terms) = term
        && let [value, last @ (Term::Negative(_) | Term::Integer(_))] = &terms[..]
        && !term.may_be_infinite()
    {
        return (value, -last.clone());
    }
    (term, 0.into())
}

fn sign(relation: Relation) -> char {
    match relation {
        Relation::Equal => '=',
        Relation::Unequal => '≠',
        Relation::Less => '<',
        Relation::AtMost => '≤',
        Relation::Greater => '>',
        Relation::AtLeast => '≥',
    }
}

fn is_constant(term: &Term) -> bool {
    !term.contains(&|part| {
        matches!(
            part,
            Term::Name(_) | Term::Prime | Term::Discriminant | Term::Fact(_) | Term::Invariant(_)
        )
    })
}

/// The two sides of an "iff".
fn equivalents(condition: &Condition) -> Option<[&Condition; 2]> {
    match condition {
        Condition::Compare(Term::Truth(left), Relation::Equal, Term::Truth(right)) => {
            Some([left, right])
        }
        _ => None,
    }
}

impl Formulas<'_> {
    pub fn condition(&self, condition: &Condition) -> String {
        if let Some(sides) = equivalents(condition) {
            return sides.map(|side| self.as_part(side)).join(" iff ");
        }
        let alternatives = condition.alternatives().iter().collect_vec();
        let congruences = self.congruences(&alternatives, Relation::Equal);
        if let Some(text) =
            congruences.or_else(|| self.congruences(&[condition], Relation::Unequal))
        {
            return text;
        }
        match condition {
            Condition::Compare(left, relation, right) => {
                let sign = sign(*relation);
                format!("${} {sign} {}$", self.side(left), self.side(right))
            }
            Condition::All(parts) => self.all(&parts.iter().collect_vec()),
            Condition::Any(parts) if parts.is_empty() => "never".into(),
            Condition::Any(parts) => parts.iter().map(|part| self.as_part(part)).join(" or "),
            Condition::Primes(pairs) => self.primes('=', pairs),
            Condition::Not(inner) => match &**inner {
                Condition::Primes(pairs) => self.primes('≠', pairs),
                Condition::Has(_) => format!("not {}", self.condition(inner)),
                _ => format!("not ({})", self.condition(inner)),
            },
            Condition::Every(inner) => format!("every({})", self.condition(inner)),
            Condition::PowerFree(value, k) if *k == 2.into() => self.call("squarefree", &[value]),
            Condition::PowerFree(value, k) => self.call("powerfree", &[value, k]),
            Condition::IsPrime(value) => self.call("isprime", &[value]),
            Condition::Has(property) => self.page.plain(property.name()),
            Condition::IsBasis { elements, .. } => {
                let elements = elements.iter().map(|term| self.formula(term)).join(", ");
                format!("{}($[{elements}]$)", self.page.plain("is_basis"))
            }
        }
    }

    fn call(&self, function: &str, arguments: &[&Term]) -> String {
        let arguments = arguments.iter().map(|term| self.formula(term)).join(", ");
        format!("${}({arguments})$", self.function(function))
    }

    /// Conditions that all hold.
    pub fn all(&self, parts: &[&Condition]) -> String {
        let parts = parts.iter().flat_map(|part| part.conjuncts()).collect_vec();
        match parts[..] {
            [] => return "always".into(),
            [only] => return self.condition(only),
            _ => {}
        }
        let mut text = String::new();
        let mut rest = &parts[..];
        while !rest.is_empty() {
            let (count, piece) = self.first_piece(rest);
            text += &piece;
            // `1 ≤ a, b ≤ 3` would look like one range.
            let opens_range = count == 1
                && matches!(rest[0], Condition::Compare(low, Relation::Less | Relation::AtMost, _) if is_constant(low));
            rest = &rest[count..];
            if !rest.is_empty() {
                text += if opens_range { " and " } else { ", " };
            }
        }
        text
    }

    /// One line for each alternative.
    pub fn lines(&self, parts: &[&Condition]) -> Vec<String> {
        let alternatives = match parts {
            [only @ Condition::Any(alternatives)] if is_compound(only) => alternatives,
            _ => return vec![self.all(parts)],
        };
        let line = |(place, alternative): (usize, &Condition)| {
            let or = if place > 0 { "or " } else { "" };
            match alternative {
                Condition::All(_) => format!("{or}{}", self.condition(alternative)),
                _ => format!("{or}{}", self.as_part(alternative)),
            }
        };
        alternatives.iter().enumerate().map(line).collect()
    }

    /// As many of the first conditions as make one statement, and how many those are.
    fn first_piece(&self, parts: &[&Condition]) -> (usize, String) {
        if let [first, second, ..] = parts
            && let Some(range) = self.range(first, second)
        {
            return (2, range);
        }
        let denials = parts
            .iter()
            .map_while(|part| Congruence::of(part, Relation::Unequal));
        let of_one_value = denials
            .map(|own| (own.value, own.modulus))
            .dedup_with_count();
        let count = of_one_value.map(|(count, _)| count).next().unwrap_or(0);
        match self.congruences(&parts[..count], Relation::Unequal) {
            Some(text) => (count, text),
            None => (1, self.as_part(parts[0])),
        }
    }

    /// A lower and an upper bound on one term.
    fn range(&self, first: &Condition, second: &Condition) -> Option<String> {
        let Condition::Compare(value, upper @ (Relation::Less | Relation::AtMost), high) = second
        else {
            return None;
        };
        let (low, lower) = match first {
            Condition::Compare(same, Relation::AtLeast, low) if same == value => {
                (low, Relation::AtMost)
            }
            Condition::Compare(low, lower @ (Relation::Less | Relation::AtMost), same)
                if same == value =>
            {
                (low, *lower)
            }
            _ => return None,
        };
        let [low, value, high] = [low, value, high].map(|term| self.side(term));
        Some(format!(
            "${low} {} {value} {} {high}$",
            sign(lower),
            sign(*upper)
        ))
    }

    fn as_part(&self, condition: &Condition) -> String {
        let text = self.condition(condition);
        if is_compound(condition) {
            format!("({text})")
        } else {
            text
        }
    }

    fn side(&self, term: &Term) -> String {
        self.within(term, Rank::Sum)
    }

    fn congruences(&self, parts: &[&Condition], relation: Relation) -> Option<String> {
        let all = listed(parts, relation)?;
        let Congruence {
            value,
            residue,
            modulus,
        } = &all[0];
        let is_stated = relation == Relation::Equal;
        let is_parity = matches!(value, Term::Valuation(_)) && **modulus == 2.into();
        let value = self.side(value);
        if is_stated && is_parity && all.len() == 1 && (residue.is_zero() || residue.is_one()) {
            let parity = if residue.is_zero() { "even" } else { "odd" };
            return Some(format!("${value}$ {parity}"));
        }
        let sign = if is_stated { '≡' } else { '≢' };
        // A line should break only within a long list.
        let comma = if all.len() <= MOST_RESIDUES_UNBROKEN {
            ", "
        } else {
            "$, $"
        };
        let residues = all.iter().map(|own| self.side(&own.residue)).join(comma);
        Some(format!(
            "${value} {sign} {residues} (mod {})$",
            self.side(modulus)
        ))
    }

    fn primes(&self, sign: char, pairs: &[(Term, Term)]) -> String {
        let pair = |(e, f): &(Term, Term)| format!("[{}, {}]", self.formula(e), self.formula(f));
        let pairs = pairs.iter().map(pair).join(", ");
        format!("${} {sign} [{pairs}]$", self.words("primes"))
    }
}

/// Congruences, or their denials, that can be written with one value and one modulus.
fn listed<'a>(parts: &[&'a Condition], relation: Relation) -> Option<Vec<Congruence<'a>>> {
    let all: Vec<Congruence> = parts
        .iter()
        .map(|part| Congruence::of(part, relation))
        .collect::<Option<_>>()?;
    let (value, _) = all
        .iter()
        .map(|own| (own.value, own.modulus))
        .all_equal_value()
        .ok()?;
    let is_number = |own: &Congruence| !matches!(own.residue, Term::Truth(_) | Term::Fact(_));
    let is_clear = all.len() == 1 || !is_constant(value) && all.iter().all(is_number);
    is_clear.then_some(all)
}

/// Whether it is written as several statements.
fn is_compound(condition: &Condition) -> bool {
    match condition {
        Condition::All(parts) => parts.len() > 1,
        Condition::Any(parts) => {
            let parts = parts.iter().collect_vec();
            parts.len() > 1 && listed(&parts, Relation::Equal).is_none()
        }
        _ => equivalents(condition).is_some(),
    }
}
