//! Conditions and formulas as a paper has them. The plain text reads back with the same value.

mod conditions;
#[cfg(test)]
mod tests;

use super::page::{Medium, Page};
use itertools::Itertools;
use montes_condition::{Fact, Invariant, Term};
use num_traits::Signed;

/// A numerator with more characters than this is not built up, so that it can break across lines.
const LONGEST_NUMERATOR: usize = 24;

/// How tightly a formula binds.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    /// `E mod m`, which has brackets unless it stands alone.
    Loose,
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

/// A product with its divisors gathered below the line.
#[derive(Default)]
struct Fraction<'a> {
    above: Vec<&'a Term>,
    below: Vec<&'a Term>,
}

impl<'a> Fraction<'a> {
    fn of(term: &'a Term) -> Self {
        let mut fraction = Self::default();
        fraction.multiply(term);
        fraction
    }

    fn multiply(&mut self, term: &'a Term) {
        match term {
            Term::Product(factors) => factors.iter().for_each(|factor| self.multiply(factor)),
            Term::Quotient(above, below) => {
                self.multiply(above);
                match &**below {
                    Term::Product(factors) => self.below.extend(factors),
                    single => self.below.push(single),
                }
            }
            one if one.is_one() => {}
            other => self.above.push(other),
        }
    }
}

fn rank(term: &Term) -> Rank {
    match term {
        Term::Remainder(..) => Rank::Loose,
        Term::FloorQuotient(_, below) if !below.is_positive() => Rank::Loose,
        Term::Sum(_) | Term::Negative(_) => Rank::Sum,
        Term::Integer(n) if n.is_negative() => Rank::Sum,
        Term::Product(_) | Term::Quotient(..) => Rank::Product,
        Term::Power(..) => Rank::Power,
        _ => Rank::Atom,
    }
}

/// Whether a factor starts with a word of several letters, or with a function.
fn starts_with_word(factor: &Term) -> bool {
    match factor {
        Term::Power(base, _) => starts_with_word(base),
        Term::Name(name) => name.chars().filter(|c| c.is_alphabetic()).count() > 1,
        Term::Fact(_) | Term::Min(_) | Term::Max(_) | Term::Gcd(_) => true,
        Term::Valuation(_) | Term::ValuationAt(..) | Term::Unit(_) => true,
        Term::Invariant(_) | Term::Abs(_) | Term::Radical(_) => true,
        Term::Kronecker(_, below) => **below != Term::Prime,
        _ => false,
    }
}

impl Formulas<'_> {
    fn abbreviation(&self, term: &Term) -> Option<&str> {
        let known = self
            .page
            .abbreviations
            .iter()
            .find(|(long, _)| long == term);
        known.map(|(_, name)| name.as_str())
    }

    pub fn formula(&self, term: &Term) -> String {
        if let Some(name) = self.abbreviation(term) {
            return name.into();
        }
        let listed = |terms: &[Term]| terms.iter().map(|part| self.formula(part)).join(", ");
        match term {
            Term::Integer(n) => n.to_string(),
            Term::Name(name) if **name == *self.root => "θ".into(),
            Term::Name(name) => self.page.name(name),
            Term::Prime => "p".into(),
            Term::Discriminant => "D".into(),
            Term::Fact(Fact::VIndex) => "v(index)".into(),
            Term::Fact(Fact::VFieldDisc) => "v(d_K)".into(),
            Term::Fact(Fact::VFieldIndex) => "v(i(K))".into(),
            Term::Fact(Fact::CommonIndexDivisor) => self.words("common index divisor"),
            Term::Invariant(Invariant::Index) => "index".into(),
            Term::Invariant(Invariant::FieldDisc) => "d_K".into(),
            Term::Invariant(Invariant::FieldIndex) => "i(K)".into(),
            Term::Abs(inner) => format!("{}({})", self.function("abs"), self.formula(inner)),
            Term::Radical(inner) => format!("{}({})", self.function("rad"), self.formula(inner)),
            Term::Negative(inner) => format!("-{}", self.within(inner, Rank::Product)),
            Term::Sum(terms) => self.sum(terms),
            Term::Product(_) | Term::Quotient(..) => self.fraction(&Fraction::of(term)),
            Term::FloorQuotient(above, below) => self.floor_quotient(above, below),
            Term::Remainder(value, modulus) => {
                let value = self.within(value, Rank::Power);
                format!("{value} mod {}", self.within(modulus, Rank::Power))
            }
            Term::Power(base, exponent) => {
                let exponent = match self.page.medium {
                    Medium::Text => self.within(exponent, Rank::Atom),
                    _ => self.formula(exponent),
                };
                format!("{}^{{{exponent}}}", self.within(base, Rank::Atom))
            }
            Term::Min(terms) => format!("min({})", listed(terms)),
            Term::Max(terms) => format!("max({})", listed(terms)),
            Term::Gcd(terms) => format!("{}({})", self.function("gcd"), listed(terms)),
            Term::Valuation(inner) => format!("v({})", self.formula(inner)),
            Term::ValuationAt(q, inner) => format!("v_{{{q}}}({})", self.formula(inner)),
            Term::Unit(inner) => format!("unit({})", self.formula(inner)),
            Term::Kronecker(above, below) => match &**below {
                Term::Prime => format!("({} ∣ p)", self.formula(above)),
                _ => {
                    let (above, below) = (self.formula(above), self.formula(below));
                    format!("{}({above}, {below})", self.function("kronecker"))
                }
            },
            Term::Truth(condition) => {
                format!("({})", self.as_mathematics(&self.condition(condition)))
            }
        }
    }

    /// An element of a basis. In LaTeX a short one is a built-up fraction.
    pub fn element(&self, term: &Term) -> String {
        let fraction = Fraction::of(term);
        if !self.page.is_latex() || fraction.below.is_empty() {
            return self.formula(term);
        }
        let bare = |factors: &[&Term]| match factors {
            [only] => self.formula(only),
            _ => self.product(factors),
        };
        let (above, below) = (bare(&fraction.above), bare(&fraction.below));
        if above.chars().filter(|c| !"{}^ ".contains(*c)).count() > LONGEST_NUMERATOR {
            return self.formula(term);
        }
        format!("\\dfrac{{{above}}}{{{below}}}")
    }

    fn within(&self, term: &Term, least: Rank) -> String {
        let text = self.formula(term);
        if rank(term) < least && self.abbreviation(term).is_none() {
            format!("({text})")
        } else {
            text
        }
    }

    fn sum(&self, terms: &[Term]) -> String {
        let mut text = String::new();
        for term in terms {
            let own = self.within(term, Rank::Sum);
            text += &match own.strip_prefix('-') {
                _ if text.is_empty() => own,
                Some(subtracted) => format!(" - {subtracted}"),
                None => format!(" + {own}"),
            };
        }
        text
    }

    fn fraction(&self, fraction: &Fraction) -> String {
        let above = self.product(&fraction.above);
        match fraction.below[..] {
            [] => above,
            [only] => format!("{above}/{}", self.within(only, Rank::Power)),
            _ => format!("{above}/({})", self.product(&fraction.below)),
        }
    }

    fn product(&self, factors: &[&Term]) -> String {
        let Some(first) = factors.first() else {
            return "1".into();
        };
        let mut text = self.within(first, Rank::Power);
        for (before, factor) in factors.iter().tuple_windows() {
            let own = self.within(factor, Rank::Power);
            // p^ka would look like one power.
            let ends_in_letter =
                matches!(before, Term::Power(_, k) if !matches!(**k, Term::Integer(_)));
            if own.starts_with(|c: char| c.is_ascii_digit()) || matches!(factor, Term::Truth(_)) {
                text.push('·');
            } else if starts_with_word(factor) || starts_with_word(before) || ends_in_letter {
                text.push(' ');
            }
            text += &own;
        }
        text
    }

    /// gp's `\` rounds up for a negative divisor, so it is a floor only for a positive one.
    fn floor_quotient(&self, above: &Term, below: &Term) -> String {
        if below.is_one() {
            return format!("⌊{}⌋", self.formula(above));
        }
        let dividend = self.within(above, Rank::Product);
        let divisor = self.within(below, Rank::Power);
        if below.is_positive() {
            format!("⌊{dividend}/{divisor}⌋")
        } else if self.page.is_latex() {
            format!("{dividend} \\backslash {divisor}")
        } else {
            format!("{dividend} \\ {divisor}")
        }
    }

    fn function(&self, name: &str) -> String {
        if self.page.is_latex() {
            format!("\\operatorname{{{name}}}")
        } else {
            name.into()
        }
    }

    /// Words, fit for mathematics.
    fn words(&self, words: &str) -> String {
        if self.page.is_latex() && !words.is_empty() {
            format!("\\mbox{{{words}}}")
        } else {
            words.into()
        }
    }

    /// Marked prose, fit to stand inside a formula.
    fn as_mathematics(&self, marked: &str) -> String {
        let mut text = String::new();
        for (place, part) in marked.split('$').enumerate() {
            let is_prose = place % 2 == 0;
            text += &if is_prose {
                self.words(part)
            } else {
                part.into()
            };
        }
        text
    }
}
