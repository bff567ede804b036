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
    Invariant(Invariant),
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
    Abs(Box<Term>),
    /// `rad(E)`, the product of the primes of an integer. That of 0 is 0.
    Radical(Box<Term>),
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

/// An integer that belongs to the member's field, or to its product of fields.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Invariant {
    Index,
    FieldDisc,
    FieldIndex,
}

impl Invariant {
    /// Its valuation at p.
    pub fn valuation(self) -> Fact {
        match self {
            Self::Index => Fact::VIndex,
            Self::FieldDisc => Fact::VFieldDisc,
            Self::FieldIndex => Fact::VFieldIndex,
        }
    }
}

/// What a member may be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Property {
    Irreducible,
    /// The index is 1.
    PolyMonogenic,
    /// Some generator has index 1.
    FieldMonogenic,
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
    /// It holds at every prime p.
    Every(Box<Condition>),
    /// The first is an integer other than 0, in which each prime has an exponent below the second.
    PowerFree(Term, Term),
    IsPrime(Term),
    Has(Property),
    /// These polynomials in the variable span the ring of integers, or if `at_p` the maximal order
    /// over Z_(p).
    IsBasis {
        elements: Vec<Term>,
        at_p: bool,
    },
}

impl Term {
    /// The terms that it is made of. A truth has a condition in their place.
    pub fn parts(&self) -> Vec<&Term> {
        match self {
            Self::Integer(_) | Self::Name(_) | Self::Prime | Self::Discriminant => Vec::new(),
            Self::Fact(_) | Self::Invariant(_) | Self::Truth(_) => Vec::new(),
            Self::Negative(inner)
            | Self::Abs(inner)
            | Self::Radical(inner)
            | Self::Valuation(inner)
            | Self::ValuationAt(_, inner)
            | Self::Unit(inner) => vec![inner],
            Self::Sum(parts)
            | Self::Product(parts)
            | Self::Min(parts)
            | Self::Max(parts)
            | Self::Gcd(parts) => parts.iter().collect(),
            Self::Quotient(left, right)
            | Self::FloorQuotient(left, right)
            | Self::Remainder(left, right)
            | Self::Power(left, right)
            | Self::Kronecker(left, right) => vec![left, right],
        }
    }

    /// Whether this term, or one inside it, passes a test.
    pub fn contains(&self, test: &dyn Fn(&Term) -> bool) -> bool {
        test(self)
            || match self {
                Self::Truth(condition) => condition.contains(test),
                _ => self.parts().iter().any(|part| part.contains(test)),
            }
    }

    /// Whether its value may depend on p. An `every` has a p of its own.
    pub fn depends_on_p(&self) -> bool {
        match self {
            Self::Prime | Self::Fact(_) | Self::Valuation(_) | Self::Unit(_) => true,
            Self::Truth(condition) => condition.depends_on_p(),
            _ => self.parts().into_iter().any(Self::depends_on_p),
        }
    }

    /// Whether it has a word that speaks of all primes at once.
    pub fn has_global_word(&self) -> bool {
        match self {
            Self::Invariant(_) | Self::Abs(_) | Self::Radical(_) => true,
            Self::Truth(condition) => condition.has_global_word(),
            _ => self.parts().into_iter().any(Self::has_global_word),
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
            Self::Negative(inner) | Self::Abs(inner) => inner.may_be_infinite(),
            Self::Quotient(above, _) | Self::FloorQuotient(above, _) => above.may_be_infinite(),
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
    /// The conditions that it is made of.
    pub fn parts(&self) -> &[Condition] {
        match self {
            Self::All(parts) | Self::Any(parts) => parts,
            Self::Not(inner) | Self::Every(inner) => std::slice::from_ref(inner),
            _ => &[],
        }
    }

    /// The terms that it speaks of itself, and not through its parts.
    pub fn terms(&self) -> Vec<&Term> {
        match self {
            Self::Compare(left, _, right) | Self::PowerFree(left, right) => vec![left, right],
            Self::IsPrime(term) => vec![term],
            Self::Primes(pairs) => pairs.iter().flat_map(|(e, f)| [e, f]).collect(),
            Self::IsBasis { elements, .. } => elements.iter().collect(),
            Self::All(_) | Self::Any(_) | Self::Not(_) | Self::Every(_) | Self::Has(_) => {
                Vec::new()
            }
        }
    }

    /// Whether some term inside it passes a test.
    pub fn contains(&self, test: &dyn Fn(&Term) -> bool) -> bool {
        self.terms().iter().any(|term| term.contains(test))
            || self.parts().iter().any(|part| part.contains(test))
    }

    /// Whether this condition, or one inside it, passes a test.
    pub fn has_part(&self, test: &dyn Fn(&Condition) -> bool) -> bool {
        fn within(term: &Term, test: &dyn Fn(&Condition) -> bool) -> bool {
            match term {
                Term::Truth(condition) => condition.has_part(test),
                _ => term.parts().iter().any(|part| within(part, test)),
            }
        }
        test(self)
            || self.parts().iter().any(|part| part.has_part(test))
            || self.terms().iter().any(|term| within(term, test))
    }

    /// Whether its truth may depend on p. An `every` has a p of its own.
    pub fn depends_on_p(&self) -> bool {
        match self {
            Self::Every(_) => false,
            Self::Primes(_) | Self::IsBasis { at_p: true, .. } => true,
            _ => {
                self.parts().iter().any(Self::depends_on_p)
                    || self.terms().into_iter().any(Term::depends_on_p)
            }
        }
    }

    /// Whether it has a word that speaks of all primes at once, or of a basis.
    pub fn has_global_word(&self) -> bool {
        match self {
            Self::Every(_) | Self::PowerFree(..) | Self::IsPrime(_) => true,
            Self::Has(_) | Self::IsBasis { .. } => true,
            _ => {
                self.parts().iter().any(Self::has_global_word)
                    || self.terms().into_iter().any(Term::has_global_word)
            }
        }
    }

    pub fn mentions_fact(&self, fact: Fact) -> bool {
        self.contains(&|term| *term == Term::Fact(fact))
    }

    /// Whether it speaks of the pairs (e, f).
    pub fn mentions_primes(&self) -> bool {
        self.has_part(&|part| matches!(part, Self::Primes(_)))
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
