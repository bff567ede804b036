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
            Self::Integer(_) | Self::Name(_) | Self::Prime | Self::Discriminant | Self::Fact(_) => {
                self.clone()
            }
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
            Self::Primes(pairs) => {
                Self::Primes(pairs.iter().map(|(e, f)| (term(e), term(f))).collect())
            }
        }
    }
}
