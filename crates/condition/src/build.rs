//! Making formulas. Each simplification here keeps the value at every member, and also the lack
//! of one: 0·E stays as it is.

use crate::formula::{Condition, Relation, Term};
use itertools::concat;
use montes_integer::Prime;
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};
use std::ops::{Add, Div, Mul, Neg, Not, Rem, Sub};

impl From<BigInt> for Term {
    fn from(n: BigInt) -> Self {
        Self::Integer(n)
    }
}

impl From<i64> for Term {
    fn from(n: i64) -> Self {
        Self::Integer(n.into())
    }
}

impl From<BigRational> for Term {
    fn from(number: BigRational) -> Self {
        let (numerator, denominator) = number.into_raw();
        Self::from(numerator) / denominator
    }
}

impl From<Condition> for Term {
    fn from(condition: Condition) -> Self {
        match condition {
            Condition::All(parts) if parts.is_empty() => 1.into(),
            Condition::Any(parts) if parts.is_empty() => 0.into(),
            other => Self::Truth(other.into()),
        }
    }
}

impl Term {
    pub fn name(name: &str) -> Self {
        Self::Name(name.into())
    }

    pub fn is_zero(&self) -> bool {
        matches!(self, Self::Integer(n) if n.is_zero())
    }

    pub fn is_one(&self) -> bool {
        matches!(self, Self::Integer(n) if n.is_one())
    }

    /// Whether the term has a minus sign in front, and the term without it.
    pub fn split_sign(self) -> (bool, Self) {
        match self {
            Self::Negative(inner) => (true, *inner),
            Self::Integer(n) if n.is_negative() => (true, Self::Integer(-n)),
            other => (false, other),
        }
    }

    pub fn sum(terms: impl IntoIterator<Item = Self>) -> Self {
        let mut flat = Vec::new();
        for term in terms {
            match term {
                Self::Sum(inner) => flat.extend(inner),
                zero if zero.is_zero() => {}
                other => flat.push(other),
            }
        }
        match flat.len() {
            0 => 0.into(),
            1 => flat.remove(0),
            _ => Self::Sum(flat),
        }
    }

    /// The signs of the factors go to the front.
    pub fn product(factors: impl IntoIterator<Item = Self>) -> Self {
        let mut flat = Vec::new();
        let mut is_negative = false;
        for factor in factors {
            let (has_minus, factor) = factor.split_sign();
            is_negative ^= has_minus;
            match factor {
                Self::Product(inner) => flat.extend(inner),
                one if one.is_one() => {}
                other => flat.push(other),
            }
        }
        let product = match flat.len() {
            0 => 1.into(),
            1 => flat.remove(0),
            _ => Self::Product(flat),
        };
        if is_negative { -product } else { product }
    }

    pub fn pow(self, exponent: impl Into<Self>) -> Self {
        let exponent = exponent.into();
        if exponent.is_one() {
            return self;
        }
        Self::Power(self.into(), exponent.into())
    }

    pub fn floor_div(self, divisor: impl Into<Self>) -> Self {
        Self::FloorQuotient(self.into(), divisor.into().into())
    }

    pub fn valuation(self) -> Self {
        Self::Valuation(self.into())
    }

    pub fn valuation_at(self, q: Prime) -> Self {
        Self::ValuationAt(q, self.into())
    }

    /// ⌊E/F⌋ is `E \ F` only for F > 0.
    pub fn floor(self) -> Self {
        let (has_minus, size) = self.split_sign();
        let signed = |term: Self| if has_minus { -term } else { term };
        match size {
            Self::Quotient(above, below) if below.is_positive() => signed(*above).floor_div(*below),
            other => signed(other).floor_div(1),
        }
    }

    pub fn least(self, other: Self) -> Self {
        let parts = |term| match term {
            Self::Min(parts) => parts,
            single => vec![single],
        };
        Self::Min(concat([parts(self), parts(other)]))
    }

    pub fn greatest(self, other: Self) -> Self {
        let parts = |term| match term {
            Self::Max(parts) => parts,
            single => vec![single],
        };
        Self::Max(concat([parts(self), parts(other)]))
    }

    pub fn gcd(self, other: Self) -> Self {
        let parts = |term| match term {
            Self::Gcd(parts) => parts,
            single => vec![single],
        };
        Self::Gcd(concat([parts(self), parts(other)]))
    }

    pub fn abs(self) -> Self {
        Self::Abs(self.into())
    }

    pub fn radical(self) -> Self {
        Self::Radical(self.into())
    }

    pub fn unit(self) -> Self {
        Self::Unit(self.into())
    }

    /// The Kronecker symbol at p.
    pub fn kronecker(self) -> Self {
        self.kronecker_over(Self::Prime)
    }

    pub fn kronecker_over(self, below: Self) -> Self {
        Self::Kronecker(self.into(), below.into())
    }

    /// E ≡ R (mod M) is `(E - R) % M == 0`. But v(0) - 1 is v(0), so for a valuation it is
    /// `E % M == R % M`.
    pub fn congruent(self, residue: Self, modulus: Self) -> Condition {
        let is_finite = !self.may_be_infinite() && !residue.may_be_infinite();
        let least = match (&residue, &modulus) {
            (Self::Integer(r), Self::Integer(m)) if m.is_positive() => Self::from(r.mod_floor(m)),
            _ if residue.is_zero() => residue.clone(),
            _ => residue.clone() % modulus.clone(),
        };
        if is_finite && least != residue {
            return ((self - residue) % modulus).equals(0);
        }
        (self % modulus).equals(least)
    }

    pub fn compare(self, relation: Relation, other: impl Into<Self>) -> Condition {
        Condition::Compare(self, relation, other.into())
    }

    pub fn equals(self, other: impl Into<Self>) -> Condition {
        self.compare(Relation::Equal, other)
    }

    pub fn differs_from(self, other: impl Into<Self>) -> Condition {
        self.compare(Relation::Unequal, other)
    }

    pub fn at_least(self, other: impl Into<Self>) -> Condition {
        self.compare(Relation::AtLeast, other)
    }

    pub fn at_most(self, other: impl Into<Self>) -> Condition {
        self.compare(Relation::AtMost, other)
    }
}

impl Neg for Term {
    type Output = Self;

    fn neg(self) -> Self {
        match self {
            Self::Integer(n) => Self::Integer(-n),
            Self::Negative(inner) => *inner,
            other => Self::Negative(other.into()),
        }
    }
}

impl<T: Into<Term>> Add<T> for Term {
    type Output = Self;

    fn add(self, other: T) -> Self {
        Self::sum([self, other.into()])
    }
}

impl<T: Into<Term>> Sub<T> for Term {
    type Output = Self;

    fn sub(self, other: T) -> Self {
        Self::sum([self, -other.into()])
    }
}

impl<T: Into<Term>> Mul<T> for Term {
    type Output = Self;

    fn mul(self, other: T) -> Self {
        Self::product([self, other.into()])
    }
}

impl<T: Into<Term>> Div<T> for Term {
    type Output = Self;

    fn div(self, divisor: T) -> Self {
        let (minus_above, above) = self.split_sign();
        let (minus_below, below) = divisor.into().split_sign();
        let quotient = if below.is_one() {
            above
        } else {
            Self::Quotient(above.into(), below.into())
        };
        if minus_above == minus_below {
            quotient
        } else {
            -quotient
        }
    }
}

impl<T: Into<Term>> Rem<T> for Term {
    type Output = Self;

    fn rem(self, modulus: T) -> Self {
        Self::Remainder(self.into(), modulus.into().into())
    }
}

impl Condition {
    pub const ALWAYS: Self = Self::All(Vec::new());
    pub const NEVER: Self = Self::Any(Vec::new());

    pub fn all(parts: impl IntoIterator<Item = Self>) -> Self {
        let mut flat = Vec::new();
        for part in parts {
            match part {
                Self::All(inner) => flat.extend(inner),
                other => flat.push(other),
            }
        }
        if flat.contains(&Self::NEVER) {
            return Self::NEVER;
        }
        if flat.len() == 1 {
            return flat.remove(0);
        }
        Self::All(flat)
    }

    pub fn any(parts: impl IntoIterator<Item = Self>) -> Self {
        let mut flat = Vec::new();
        for part in parts {
            match part {
                Self::Any(inner) => flat.extend(inner),
                other => flat.push(other),
            }
        }
        if flat.contains(&Self::ALWAYS) {
            return Self::ALWAYS;
        }
        if flat.len() == 1 {
            return flat.remove(0);
        }
        Self::Any(flat)
    }

    pub fn and(self, other: Self) -> Self {
        Self::all([self, other])
    }

    pub fn or(self, other: Self) -> Self {
        Self::any([self, other])
    }

    pub fn at_every_prime(self) -> Self {
        Self::Every(self.into())
    }

    pub fn iff(self, other: Self) -> Self {
        Term::from(self).equals(other)
    }
}

impl Relation {
    /// The relation that holds just when this one fails.
    pub fn denied(self) -> Self {
        match self {
            Self::Equal => Self::Unequal,
            Self::Unequal => Self::Equal,
            Self::Less => Self::AtLeast,
            Self::AtLeast => Self::Less,
            Self::Greater => Self::AtMost,
            Self::AtMost => Self::Greater,
        }
    }
}

impl Not for Condition {
    type Output = Self;

    fn not(self) -> Self {
        match self {
            Self::Compare(left, relation, right) => Self::Compare(left, relation.denied(), right),
            Self::All(parts) if parts.is_empty() => Self::NEVER,
            Self::Any(parts) if parts.is_empty() => Self::ALWAYS,
            Self::Not(inner) => *inner,
            other => Self::Not(other.into()),
        }
    }
}
