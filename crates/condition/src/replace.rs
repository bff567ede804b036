//! Putting one term in the place of another.

use crate::formula::{Condition, Term};

/// Gives the term to put in the place of this one, or `None` to look inside it.
pub type Replacement<'a> = &'a dyn Fn(&Term) -> Option<Term>;

impl Term {
    pub fn replaced(&self, replacement: Replacement) -> Self {
        if let Some(term) = replacement(self) {
            return term;
        }
        let new = |term: &Term| term.replaced(replacement);
        let joined = |terms: &[Term], join: fn(Term, Term) -> Term| {
            let joined = terms.iter().map(new).reduce(join);
            joined.unwrap_or_else(|| self.clone())
        };
        match self {
            Self::Integer(_) | Self::Name(_) | Self::Prime | Self::Discriminant => self.clone(),
            Self::Fact(_) | Self::Invariant(_) => self.clone(),
            Self::Abs(inner) => new(inner).abs(),
            Self::Radical(inner) => new(inner).radical(),
            Self::Negative(inner) => -new(inner),
            Self::Sum(terms) => Self::sum(terms.iter().map(new)),
            Self::Product(factors) => Self::product(factors.iter().map(new)),
            Self::Quotient(above, below) => new(above) / new(below),
            Self::FloorQuotient(above, below) => new(above).floor_div(new(below)),
            Self::Remainder(value, modulus) => new(value) % new(modulus),
            Self::Power(base, exponent) => new(base).pow(new(exponent)),
            Self::Min(terms) => joined(terms, Self::least),
            Self::Max(terms) => joined(terms, Self::greatest),
            Self::Gcd(terms) => joined(terms, Self::gcd),
            Self::Valuation(inner) => new(inner).valuation(),
            Self::ValuationAt(q, inner) => new(inner).valuation_at(q.clone()),
            Self::Unit(inner) => new(inner).unit(),
            Self::Kronecker(above, below) => new(above).kronecker_over(new(below)),
            Self::Truth(condition) => condition.replaced(replacement).into(),
        }
    }
}

impl Condition {
    pub fn replaced(&self, replacement: Replacement) -> Self {
        let term = |term: &Term| term.replaced(replacement);
        let part = |part: &Condition| part.replaced(replacement);
        match self {
            Self::Compare(left, relation, right) => term(left).compare(*relation, term(right)),
            Self::All(parts) => Self::all(parts.iter().map(part)),
            Self::Any(parts) => Self::any(parts.iter().map(part)),
            Self::Not(inner) => !part(inner),
            Self::Every(inner) => part(inner).at_every_prime(),
            Self::PowerFree(value, k) => Self::PowerFree(term(value), term(k)),
            Self::IsPrime(value) => Self::IsPrime(term(value)),
            Self::Has(_) => self.clone(),
            Self::IsBasis { elements, at_p } => Self::IsBasis {
                elements: elements.iter().map(term).collect(),
                at_p: *at_p,
            },
            Self::Primes(pairs) => {
                Self::Primes(pairs.iter().map(|(e, f)| (term(e), term(f))).collect())
            }
        }
    }

    /// With `new` of each condition that "and", "or" and "not" join.
    pub fn with_statements(&self, new: &mut dyn FnMut(&Condition) -> Condition) -> Self {
        match self {
            Self::All(parts) => Self::all(parts.iter().map(|part| part.with_statements(new))),
            Self::Any(parts) => Self::any(parts.iter().map(|part| part.with_statements(new))),
            Self::Not(inner) => !inner.with_statements(new),
            statement => new(statement),
        }
    }
}
