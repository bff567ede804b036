//! The value of a formula at one member and one prime, by plain arithmetic. This file is the
//! definition of the language, with `every.rs` for that one word.
//!
//! `None` says that a formula has no value, as 1/0 and v(0) - v(0) have none. A formula with such a
//! part has none either, except that one false part makes "and" false, and one true part makes
//! "or" true.

use crate::formula::{Condition, Fact, Invariant, Property, Relation, Term};
use crate::polynomial::coefficients;
use crate::{every, rational};
use montes_integer::{Prime, inverse, kronecker};
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Pow, Signed, ToPrimitive, Zero};

/// A power that would have more bits than this is given no value.
const MOST_BITS: u64 = 1 << 22;

/// A rational number, v(0) or -v(0). They are listed in rising order.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Value {
    MinusInfinity,
    Number(BigRational),
    Infinity,
}

/// One member of a family, at one prime.
pub trait Member {
    fn prime(&self) -> &Prime;
    fn named(&self, name: &str) -> Option<Value>;
    fn discriminant(&self) -> Option<BigRational>;
    fn fact(&self, fact: Fact) -> Option<u64>;
    /// The pairs (e, f) of the primes above p.
    fn primes(&self) -> Option<Vec<(usize, usize)>>;

    /// Without this, the words that speak of all primes have no value.
    fn whole(&self) -> Option<&dyn Whole> {
        None
    }
}

/// One member of a family, at all primes. Each `None` says that the answer was not found.
pub trait Whole {
    fn at_prime(&self, p: &Prime) -> Box<dyn Member + '_>;
    /// The primes of a number other than 0, with their exponents.
    fn factor(&self, n: &BigUint) -> Option<Vec<(Prime, u64)>>;
    fn is_prime(&self, n: &BigUint) -> Option<bool>;
    fn invariant(&self, invariant: Invariant) -> Option<BigInt>;
    fn has(&self, property: Property) -> Option<bool>;
    fn variable(&self) -> &str;
    /// Whether the polynomials with these coefficients are a basis of the ring of integers, or of the
    /// maximal order over Z_(p).
    fn is_basis(&self, elements: &[Vec<BigRational>], p: Option<&Prime>) -> Option<bool>;
}

impl Condition {
    pub fn at(&self, member: &dyn Member) -> Option<bool> {
        match self {
            Self::Compare(left, relation, right) => {
                let order = left.at(member)?.cmp(&right.at(member)?);
                Some(match relation {
                    Relation::Equal => order.is_eq(),
                    Relation::Unequal => order.is_ne(),
                    Relation::Less => order.is_lt(),
                    Relation::AtMost => order.is_le(),
                    Relation::Greater => order.is_gt(),
                    Relation::AtLeast => order.is_ge(),
                })
            }
            Self::All(parts) => decided_by(false, parts, member),
            Self::Any(parts) => decided_by(true, parts, member),
            Self::Not(inner) => Some(!inner.at(member)?),
            Self::Every(inner) => every::holds(inner, member),
            Self::PowerFree(value, k) => {
                let (value, k) = (value.integer_at(member)?, k.integer_at(member)?);
                if value.is_zero() || !k.is_positive() {
                    return Some(false);
                }
                let factors = member.whole()?.factor(value.magnitude())?;
                Some(factors.iter().all(|(_, exponent)| k > (*exponent).into()))
            }
            Self::IsPrime(value) => {
                let value = value.integer_at(member)?;
                Some(value.is_positive() && member.whole()?.is_prime(value.magnitude())?)
            }
            Self::Has(property) => member.whole()?.has(*property),
            Self::IsBasis { elements, at_p } => {
                let whole = member.whole()?;
                let expanded = |element| coefficients(element, whole.variable(), member);
                let elements: Vec<_> = elements.iter().map(expanded).collect::<Option<_>>()?;
                whole.is_basis(&elements, at_p.then(|| member.prime()))
            }
            Self::Primes(pairs) => {
                let mut stated = Vec::new();
                for (e, f) in pairs {
                    stated.push((e.at(member)?, f.at(member)?));
                }
                let mut actual = Vec::new();
                for (e, f) in member.primes()? {
                    actual.push((Value::integer(e), Value::integer(f)));
                }
                stated.sort();
                actual.sort();
                Some(stated == actual)
            }
        }
    }
}

/// "Or" if one true part is `decisive`, and "and" if one false part is.
fn decided_by(decisive: bool, parts: &[Condition], member: &dyn Member) -> Option<bool> {
    let mut outcome = Some(!decisive);
    for part in parts {
        match part.at(member) {
            Some(truth) if truth == decisive => return Some(decisive),
            Some(_) => {}
            None => outcome = None,
        }
    }
    outcome
}

impl Term {
    fn integer_at(&self, member: &dyn Member) -> Option<BigInt> {
        whole(self.at(member)?.into_number()?)
    }

    pub fn at(&self, member: &dyn Member) -> Option<Value> {
        let p = member.prime();
        let number = |term: &Term| term.at(member)?.into_number();
        let each = |terms: &[Term]| -> Option<Vec<Value>> {
            terms.iter().map(|term| term.at(member)).collect()
        };
        match self {
            Self::Integer(n) => Some(Value::integer(n.clone())),
            Self::Name(name) => member.named(name),
            Self::Prime => Some(Value::integer(p.value().clone())),
            Self::Discriminant => member.discriminant().map(Value::Number),
            Self::Fact(fact) => member.fact(*fact).map(Value::integer),
            Self::Invariant(invariant) => member.whole()?.invariant(*invariant).map(Value::integer),
            Self::Abs(inner) => Some(match inner.at(member)? {
                Value::Number(number) => Value::Number(number.abs()),
                _ => Value::Infinity,
            }),
            Self::Radical(inner) => radical(inner.integer_at(member)?, member),
            Self::Negative(inner) => times(Value::integer(-1), inner.at(member)?),
            Self::Sum(terms) => each(terms)?.into_iter().try_fold(Value::integer(0), plus),
            Self::Product(terms) => each(terms)?.into_iter().try_fold(Value::integer(1), times),
            Self::Quotient(above, below) => quotient(above.at(member)?, number(below)?),
            Self::FloorQuotient(above, below) => floor_quotient(above.at(member)?, number(below)?),
            Self::Remainder(above, below) => remainder(above.at(member)?, number(below)?),
            Self::Power(base, exponent) => power(number(base)?, number(exponent)?),
            Self::Min(terms) => each(terms)?.into_iter().min(),
            Self::Max(terms) => each(terms)?.into_iter().max(),
            Self::Gcd(terms) => gcd(each(terms)?),
            Self::Valuation(inner) => Some(valuation(&number(inner)?, p)),
            Self::ValuationAt(q, inner) => Some(valuation(&number(inner)?, q)),
            Self::Unit(inner) => Some(unit(number(inner)?, p)),
            Self::Kronecker(above, below) => symbol(&number(above)?, number(below)?),
            Self::Truth(condition) => Some(Value::integer(u8::from(condition.at(member)?))),
        }
    }
}

impl Value {
    pub fn integer(n: impl Into<BigInt>) -> Self {
        Self::Number(BigRational::from_integer(n.into()))
    }

    pub fn into_number(self) -> Option<BigRational> {
        match self {
            Self::Number(number) => Some(number),
            _ => None,
        }
    }
}

fn whole(number: BigRational) -> Option<BigInt> {
    let (numerator, denominator) = number.into_raw();
    denominator.is_one().then_some(numerator)
}

/// There is one infinity: v(0) + 1 is v(0). But v(0) - v(0) has no value.
fn plus(left: Value, right: Value) -> Option<Value> {
    match (left, right) {
        (Value::Number(left), Value::Number(right)) => {
            Some(Value::Number(rational::sum(&left, &right)))
        }
        (Value::Number(_), infinite) | (infinite, Value::Number(_)) => Some(infinite),
        (left, right) => (left == right).then_some(left),
    }
}

/// 2·v(0) is v(0), and 0·v(0) has no value.
fn times(left: Value, right: Value) -> Option<Value> {
    if let (Value::Number(left), Value::Number(right)) = (&left, &right) {
        return Some(Value::Number(rational::product(left, right)));
    }
    let zero = Value::integer(0);
    if left == zero || right == zero {
        None
    } else if (left > zero) == (right > zero) {
        Some(Value::Infinity)
    } else {
        Some(Value::MinusInfinity)
    }
}

fn quotient(value: Value, divisor: BigRational) -> Option<Value> {
    if divisor.is_zero() {
        return None;
    }
    times(value, Value::Number(divisor.recip()))
}

/// As in gp, the quotient is rounded down for a positive divisor and up for a negative one.
fn floor_quotient(value: Value, divisor: BigRational) -> Option<Value> {
    let is_positive = divisor.is_positive();
    Some(match quotient(value, divisor)? {
        Value::Number(exact) if is_positive => Value::Number(exact.floor()),
        Value::Number(exact) => Value::Number(exact.ceil()),
        infinite => infinite,
    })
}

/// The modulus is a nonzero integer. v(0) counts as a multiple of it.
fn remainder(value: Value, modulus: BigRational) -> Option<Value> {
    let modulus = whole(modulus)?.abs();
    if modulus.is_zero() {
        return None;
    }
    match value {
        Value::Number(number) => residue(&number, &modulus).map(Value::integer),
        _ => Some(Value::integer(0)),
    }
}

/// The least residue modulo a positive integer. That of a fraction is the modular one, so there is
/// none unless its denominator is prime to the modulus.
pub fn residue(number: &BigRational, modulus: &BigInt) -> Option<BigInt> {
    if number.is_integer() || modulus.is_one() {
        return Some(number.numer().mod_floor(modulus));
    }
    let reciprocal = inverse(number.denom().magnitude(), modulus.magnitude()).ok()?;
    Some((number.numer() * BigInt::from(reciprocal)).mod_floor(modulus))
}

/// The exponent is an integer, and 0^0 is 1.
fn power(base: BigRational, exponent: BigRational) -> Option<Value> {
    let exponent = whole(exponent)?.to_i64()?;
    let bits = base.numer().bits().max(base.denom().bits()) - 1;
    if base.is_zero() && exponent < 0 || bits.saturating_mul(exponent.unsigned_abs()) > MOST_BITS {
        return None;
    }
    Some(Value::Number(Pow::pow(base, exponent)))
}

/// The greatest common divisor of integers. Like 0, v(0) is a multiple of every number, so it is
/// passed over unless it is all there is.
fn gcd(values: Vec<Value>) -> Option<Value> {
    let mut common = BigInt::zero();
    let mut has_infinity = false;
    for value in values {
        match value {
            Value::Number(number) => common = common.gcd(&whole(number)?),
            _ => has_infinity = true,
        }
    }
    if common.is_zero() && has_infinity {
        return Some(Value::Infinity);
    }
    Some(Value::integer(common))
}

fn radical(n: BigInt, member: &dyn Member) -> Option<Value> {
    if n.is_zero() {
        return Some(Value::integer(0));
    }
    let factors = member.whole()?.factor(n.magnitude())?;
    let product: BigInt = factors.iter().map(|(p, _)| p.power(1)).product();
    Some(Value::integer(product))
}

/// The exponent of p in a rational number, unless that is 0.
pub fn exponent_in(number: &BigRational, p: &Prime) -> Option<i64> {
    Some(p.valuation(number.numer())? as i64 - p.valuation(number.denom())? as i64)
}

fn valuation(number: &BigRational, p: &Prime) -> Value {
    exponent_in(number, p).map_or(Value::Infinity, Value::integer)
}

/// E/p^v(E), and 0 for E = 0.
fn unit(number: BigRational, p: &Prime) -> Value {
    let exponent = exponent_in(&number, p).unwrap_or(0);
    let power = Pow::pow(BigRational::from(p.power(1)), -exponent);
    Value::Number(rational::product(&number, &power))
}

/// The Kronecker symbol over a positive integer. A denominator must be prime to that integer.
fn symbol(above: &BigRational, below: BigRational) -> Option<Value> {
    let below = whole(below)?;
    if !below.is_positive() || !below.gcd(above.denom()).is_one() {
        return None;
    }
    let same_symbol = above.numer() * above.denom();
    Some(Value::integer(kronecker(&same_symbol, below.magnitude())))
}
