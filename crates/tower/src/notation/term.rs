//! A number or a polynomial as it is written.

use montes_algebra::{BigInt, Input};
use num_traits::{One, Signed};

#[derive(Clone, Debug, PartialEq)]
pub enum Term {
    /// Not negative.
    Integer(BigInt),
    Name(String),
    Pi,
    /// exp(2πi/n), so i for n = 4.
    Unity(u64),
    /// The principal root, or the real one if that exists and the index is odd.
    Root(u64, Box<Term>),
    /// Any root of a polynomial.
    RootOf(Input),
    Negative(Box<Term>),
    Reciprocal(Box<Term>),
    Power(Box<Term>, i64),
    Sum(Vec<Term>),
    /// Not empty.
    Product(Vec<Term>),
}

impl Term {
    pub(crate) const I: Self = Self::Unity(4);

    pub(crate) fn integer(n: impl Into<BigInt>) -> Self {
        Self::Integer(BigInt::one()).scaled(&n.into())
    }

    pub(crate) fn as_integer(&self) -> Option<BigInt> {
        match self {
            Self::Integer(n) => Some(n.clone()),
            Self::Negative(inner) => inner.as_integer().map(|n| -n),
            _ => None,
        }
    }

    pub(crate) fn sum(mut terms: Vec<Self>) -> Self {
        if terms.len() == 1 {
            terms.remove(0)
        } else {
            Self::Sum(terms)
        }
    }

    pub(crate) fn product(mut factors: Vec<Self>) -> Self {
        match factors.len() {
            0 => Self::Integer(BigInt::one()),
            1 => factors.remove(0),
            _ => Self::Product(factors),
        }
    }

    pub(crate) fn negated(self) -> Self {
        Self::Negative(Box::new(self))
    }

    pub(crate) fn reciprocal(self) -> Self {
        Self::Reciprocal(Box::new(self))
    }

    pub(crate) fn power(self, exponent: i64) -> Self {
        if exponent == 1 {
            self
        } else {
            Self::Power(Box::new(self), exponent)
        }
    }

    pub(crate) fn scaled(self, c: &BigInt) -> Self {
        match self {
            _ if c.is_negative() => self.scaled(&-c).negated(),
            _ if c.is_one() => self,
            Self::Integer(n) => Self::Integer(n * c),
            _ => Self::Product(vec![Self::Integer(c.clone()), self]),
        }
    }

    pub(crate) fn over(self, c: &BigInt) -> Self {
        if c.is_one() {
            return self;
        }
        Self::Product(vec![self, Self::integer(c.clone()).reciprocal()])
    }

    fn parts(&self) -> &[Self] {
        match self {
            Self::Root(_, inner)
            | Self::Negative(inner)
            | Self::Reciprocal(inner)
            | Self::Power(inner, _) => std::slice::from_ref(inner),
            Self::Sum(parts) | Self::Product(parts) => parts,
            _ => &[],
        }
    }

    /// Whether it has a root of a number, or a root of unity.
    pub(crate) fn has_radicals(&self) -> bool {
        match self {
            Self::Unity(_) => true,
            Self::Root(_, radicand) if radicand.names().is_empty() => true,
            _ => self.parts().iter().any(Self::has_radicals),
        }
    }

    /// Whether it has any root at all.
    pub(crate) fn has_roots(&self) -> bool {
        matches!(self, Self::Unity(_) | Self::Root(..)) || self.parts().iter().any(Self::has_roots)
    }

    /// Whether this name stands under an exponent.
    pub(crate) fn raises(&self, name: &str) -> bool {
        match self {
            Self::Power(base, _) => base.names().contains(&name),
            _ => self.parts().iter().any(|part| part.raises(name)),
        }
    }

    /// The distinct names, in the order in which they first stand.
    pub(crate) fn names(&self) -> Vec<&str> {
        let mut names = Vec::new();
        self.gather_names(&mut names);
        names
    }

    fn gather_names<'a>(&'a self, names: &mut Vec<&'a str>) {
        match self {
            Self::Name(name) if !names.contains(&name.as_str()) => names.push(name),
            _ => self
                .parts()
                .iter()
                .for_each(|part| part.gather_names(names)),
        }
    }
}
