//! Formulas as gp reads them. Reading such a text gives the same formula again.

use crate::formula::{Condition, Fact, Invariant, Property, Relation, Term};
use itertools::Itertools;
use num_traits::Signed;
use std::fmt::{Display, Formatter, Result};

/// How tightly a term binds.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    Sum,
    Signed,
    Product,
    Power,
    Atom,
}

impl Term {
    fn rank(&self) -> Rank {
        match self {
            Self::Sum(_) => Rank::Sum,
            Self::Negative(_) => Rank::Signed,
            Self::Integer(n) if n.is_negative() => Rank::Signed,
            Self::Product(_)
            | Self::Quotient(..)
            | Self::FloorQuotient(..)
            | Self::Remainder(..) => Rank::Product,
            Self::Power(..) => Rank::Power,
            _ => Rank::Atom,
        }
    }

    /// The text, in brackets if it binds less tightly than `least`.
    fn within(&self, least: Rank) -> String {
        if self.rank() < least {
            format!("({self})")
        } else {
            self.to_string()
        }
    }

    /// The text after a minus sign, or at the head of a product. gp reads -a%4 as (-a)%4.
    fn leading(&self) -> String {
        match self {
            Self::FloorQuotient(..) | Self::Remainder(..) => format!("({self})"),
            _ => self.within(Rank::Product),
        }
    }
}

impl Fact {
    pub fn name(self) -> &'static str {
        match self {
            Self::VIndex => "v_index",
            Self::VFieldDisc => "v_field_disc",
            Self::VFieldIndex => "v_field_index",
            Self::CommonIndexDivisor => "common_index_divisor",
        }
    }
}

impl Invariant {
    pub fn name(self) -> &'static str {
        match self {
            Self::Index => "index",
            Self::FieldDisc => "field_disc",
            Self::FieldIndex => "field_index",
        }
    }
}

impl Property {
    pub fn name(self) -> &'static str {
        match self {
            Self::Irreducible => "irreducible",
            Self::PolyMonogenic => "poly_monogenic",
            Self::FieldMonogenic => "field_monogenic",
        }
    }
}

impl Display for Term {
    fn fmt(&self, out: &mut Formatter<'_>) -> Result {
        let divided = |above: &Term, sign: char, below: &Term| {
            format!("{}{sign}{}", above.leading(), below.within(Rank::Power))
        };
        match self {
            Self::Integer(n) => write!(out, "{n}"),
            Self::Name(name) => write!(out, "{name}"),
            Self::Prime => write!(out, "p"),
            Self::Discriminant => write!(out, "D"),
            Self::Fact(fact) => write!(out, "{}", fact.name()),
            Self::Invariant(invariant) => write!(out, "{}", invariant.name()),
            Self::Abs(inner) => write!(out, "abs({inner})"),
            Self::Radical(inner) => write!(out, "rad({inner})"),
            Self::Negative(inner) => match inner.leading() {
                // The sign of -0*a would be lost with that of -0.
                text if text.starts_with('0') => write!(out, "-({text})"),
                text => write!(out, "-{text}"),
            },
            Self::Sum(terms) => {
                for (place, term) in terms.iter().enumerate() {
                    let needs_plus = place > 0 && term.rank() != Rank::Signed;
                    let plus = if needs_plus { "+" } else { "" };
                    write!(out, "{plus}{}", term.within(Rank::Signed))?;
                }
                Ok(())
            }
            Self::Product(factors) => {
                for (place, factor) in factors.iter().enumerate() {
                    match place {
                        0 => write!(out, "{}", factor.leading())?,
                        _ => write!(out, "*{}", factor.within(Rank::Power))?,
                    }
                }
                Ok(())
            }
            Self::Quotient(above, below) => write!(out, "{}", divided(above, '/', below)),
            Self::FloorQuotient(above, below) => match below.within(Rank::Power) {
                // a\beta and a\min(b,c) could be LaTeX.
                text if text.chars().take_while(char::is_ascii_alphabetic).count() > 1 => {
                    write!(out, "{}\\({text})", above.leading())
                }
                _ => write!(out, "{}", divided(above, '\\', below)),
            },
            Self::Remainder(above, below) => write!(out, "{}", divided(above, '%', below)),
            Self::Power(base, exponent) => {
                let base = base.within(Rank::Atom);
                write!(out, "{base}^{}", exponent.within(Rank::Atom))
            }
            Self::Min(terms) => write!(out, "{}", in_pairs("min", terms)),
            Self::Max(terms) => write!(out, "{}", in_pairs("max", terms)),
            Self::Gcd(terms) => write!(out, "{}", in_pairs("gcd", terms)),
            Self::Valuation(inner) => write!(out, "v({inner})"),
            Self::ValuationAt(q, inner) => write!(out, "v_{q}({inner})"),
            Self::Unit(inner) => write!(out, "unit({inner})"),
            Self::Kronecker(above, below) => write!(out, "kronecker({above},{below})"),
            Self::Truth(condition) => write!(out, "({condition})"),
        }
    }
}

/// gp's functions take two arguments: min(min(a,b),c).
fn in_pairs(function: &str, terms: &[Term]) -> String {
    let texts = terms.iter().map(Term::to_string);
    texts
        .reduce(|earlier, next| format!("{function}({earlier},{next})"))
        .unwrap_or_default()
}

impl Display for Relation {
    fn fmt(&self, out: &mut Formatter<'_>) -> Result {
        out.write_str(match self {
            Self::Equal => "==",
            Self::Unequal => "!=",
            Self::Less => "<",
            Self::AtMost => "<=",
            Self::Greater => ">",
            Self::AtLeast => ">=",
        })
    }
}

impl Display for Condition {
    fn fmt(&self, out: &mut Formatter<'_>) -> Result {
        // gp ranks && and || equally, so either is bracketed inside the other.
        let part = |condition: &Condition| match condition {
            Self::All(_) | Self::Any(_) => format!("({condition})"),
            _ => condition.to_string(),
        };
        match self {
            Self::Compare(left, relation, right) => write!(out, "{left}{relation}{right}"),
            Self::All(parts) if parts.is_empty() => write!(out, "1"),
            Self::Any(parts) if parts.is_empty() => write!(out, "0"),
            Self::All(parts) => write!(out, "{}", parts.iter().map(part).format("&&")),
            Self::Any(parts) => write!(out, "{}", parts.iter().map(part).format("||")),
            Self::Not(inner) => write!(out, "!({inner})"),
            Self::Every(inner) => write!(out, "every({inner})"),
            Self::PowerFree(value, k) if *k == 2.into() => write!(out, "squarefree({value})"),
            Self::PowerFree(value, k) => write!(out, "powerfree({value},{k})"),
            Self::IsPrime(value) => write!(out, "isprime({value})"),
            Self::Has(property) => write!(out, "{}", property.name()),
            Self::IsBasis { elements, .. } => {
                write!(out, "is_basis([{}])", elements.iter().format(","))
            }
            Self::Primes(pairs) => {
                let pairs = pairs.iter().map(|(e, f)| format!("[{e},{f}]"));
                write!(out, "primes==[{}]", pairs.format(","))
            }
        }
    }
}
