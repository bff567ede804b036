//! The two kinds of formula: a term has a number as its value, and a condition is true or false.

use montes_integer::Prime;
use num_bigint::BigInt;
use num_traits::Signed;
use std::sync::Arc;

/// A parameter, the variable of the family, or a letter that a row defines.
pub type Name = Arc<str>;

/// A formula whose value is a rational number, or the infinite valuation of 0.
///
/// Terms are made with the arithmetic operators and the methods of this type, which keep them in
/// the one form that reading their text gives.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Term {
    Integer(BigInt),
    Name(Name),
    /// `p`
    Prime,
    /// `D`, the discriminant of the member as it was typed.
    Discriminant,
    Fact(Fact),
    Negative(Box<Term>),
    Sum(Vec<Term>),
    Product(Vec<Term>),
    /// `E / F`
    Quotient(Box<Term>, Box<Term>),
    /// `E \ F`
    FloorQuotient(Box<Term>, Box<Term>),
    /// `E % F`
    Remainder(Box<Term>, Box<Term>),
    Power(Box<Term>, Box<Term>),
    Min(Vec<Term>),
    Max(Vec<Term>),
    Gcd(Vec<Term>),
    /// `v(E)`
    Valuation(Box<Term>),
    /// `v_2(E)`
    ValuationAt(Prime, Box<Term>),
    /// `unit(E)`
    Unit(Box<Term>),
    /// `kronecker(E, F)`
    Kronecker(Box<Term>, Box<Term>),
    /// 1 if the condition holds, and 0 if it fails.
    Truth(Box<Condition>),
}

/// A number that belongs to the member's field, at the prime p.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Fact {
    VIndex,
    VFieldDisc,
    VFieldIndex,
    /// 1 if p is a common index divisor, and else 0.
    CommonIndexDivisor,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Relation {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

/// A formula that is true or false.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Condition {
    Compare(Term, Relation, Term),
    /// With no parts, this always holds.
    All(Vec<Condition>),
    /// With no parts, this never holds.
    Any(Vec<Condition>),
    Not(Box<Condition>),
    /// The primes above p have these pairs (e, f), in some order.
    Primes(Vec<(Term, Term)>),
}

impl Term {
    /// Whether this term, or one inside it, passes a test.
    pub fn contains(&self, test: &dyn Fn(&Term) -> bool) -> bool {
        if test(self) {
            return true;
        }
        match self {
            Self::Integer(_) | Self::Name(_) | Self::Prime | Self::Discriminant | Self::Fact(_) => {
                false
            }
            Self::Negative(inner)
            | Self::Valuation(inner)
            | Self::ValuationAt(_, inner)
            | Self::Unit(inner) => inner.contains(test),
            Self::Sum(parts)
            | Self::Product(parts)
            | Self::Min(parts)
            | Self::Max(parts)
            | Self::Gcd(parts) => parts.iter().any(|part| part.contains(test)),
            Self::Quotient(left, right)
            | Self::FloorQuotient(left, right)
            | Self::Remainder(left, right)
            | Self::Power(left, right)
            | Self::Kronecker(left, right) => left.contains(test) || right.contains(test),
            Self::Truth(condition) => condition.contains(test),
        }
    }

    /// Whether its form shows that any value of it is positive.
    pub fn is_positive(&self) -> bool {
        match self {
            Self::Integer(n) => n.is_positive(),
            Self::Prime => true,
            Self::Power(base, _) => base.is_positive(),
            Self::Sum(parts) | Self::Product(parts) => parts.iter().all(Self::is_positive),
            _ => false,
        }
    }

    /// Whether its form lets it be ±v(0), when no name is.
    pub fn may_be_infinite(&self) -> bool {
        match self {
            Self::Valuation(_) | Self::ValuationAt(..) => true,
            Self::Negative(inner) | Self::Quotient(inner, _) | Self::FloorQuotient(inner, _) => {
                inner.may_be_infinite()
            }
            Self::Sum(parts)
            | Self::Product(parts)
            | Self::Min(parts)
            | Self::Max(parts)
            | Self::Gcd(parts) => parts.iter().any(Self::may_be_infinite),
            _ => false,
        }
    }

    pub fn mentions(&self, name: &str) -> bool {
        self.contains(&|term| matches!(term, Self::Name(found) if **found == *name))
    }
}

impl Condition {
    /// Whether some term inside it passes a test.
    pub fn contains(&self, test: &dyn Fn(&Term) -> bool) -> bool {
        match self {
            Self::Compare(left, _, right) => left.contains(test) || right.contains(test),
            Self::All(parts) | Self::Any(parts) => parts.iter().any(|part| part.contains(test)),
            Self::Not(inner) => inner.contains(test),
            Self::Primes(pairs) => pairs
                .iter()
                .any(|(e, f)| e.contains(test) || f.contains(test)),
        }
    }

    pub fn mentions_fact(&self, fact: Fact) -> bool {
        self.contains(&|term| *term == Term::Fact(fact))
    }

    /// Whether it speaks of the pairs (e, f).
    pub fn mentions_primes(&self) -> bool {
        match self {
            Self::Primes(_) => true,
            Self::All(parts) | Self::Any(parts) => parts.iter().any(Self::mentions_primes),
            Self::Not(inner) => inner.mentions_primes(),
            Self::Compare(..) => {
                self.contains(&|term| matches!(term, Term::Truth(inner) if inner.mentions_primes()))
            }
        }
    }

    /// The conditions that it asks for together.
    pub fn conjuncts(&self) -> &[Condition] {
        match self {
            Self::All(parts) => parts,
            single => std::slice::from_ref(single),
        }
    }

    /// The conditions of which it asks for one.
    pub fn alternatives(&self) -> &[Condition] {
        match self {
            Self::Any(parts) => parts,
            single => std::slice::from_ref(single),
        }
    }
}
