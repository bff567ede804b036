//! From the tree of a text to a typed formula.

mod conditions;
mod global;

use crate::formula::{Condition, Invariant, Term};
use crate::vocabulary::{Meaning, Vocabulary};
use montes_integer::{Prime, long};
use montes_syntax::Fault;
use montes_syntax::formula::{Expr, Form, Function, Operator};
use num_bigint::BigInt;
use std::cell::Cell;

pub type Read<T> = Result<T, Fault>;

/// A list repeats its subject, so lists inside lists could make a short text a huge formula.
const MOST_PARTS: usize = 1 << 22;

const PAIRS: &str = "primes is compared with a list of pairs [e, f], as in primes == [[1,1],[2,1]]";

pub struct Reader<'a> {
    vocabulary: &'a Vocabulary,
    parts: Cell<usize>,
    /// Whether the place being read is inside `every`, or inside `is_basis`.
    in_every: Cell<bool>,
    in_basis: Cell<bool>,
}

impl<'a> Reader<'a> {
    pub fn new(vocabulary: &'a Vocabulary) -> Self {
        Self {
            vocabulary,
            parts: Cell::new(0),
            in_every: Cell::new(false),
            in_basis: Cell::new(false),
        }
    }

    pub fn term(&self, expr: &Expr) -> Read<Term> {
        let weight = match &expr.form {
            Form::Number(digits) => digits.len(),
            _ => 1,
        };
        self.parts.set(self.parts.get() + weight);
        if self.parts.get() > MOST_PARTS {
            return Err(expr.fault(format!(
                "the formula is past the limit of {MOST_PARTS} parts"
            )));
        }
        Ok(match &expr.form {
            Form::Number(digits) => BigInt::from(long::from_decimal(digits)).into(),
            Form::Name(name) => match self.vocabulary.meaning(name) {
                Meaning::Term(term) => term,
                Meaning::Primes => return Err(expr.fault(PAIRS)),
                Meaning::Property(property) => Condition::Has(property).into(),
                Meaning::Variable(variable) if self.in_basis.get() => variable,
                Meaning::Variable(_) => {
                    return Err(expr.fault("the variable of the family may stand only in is_basis"));
                }
                Meaning::Invariant(invariant) if self.vocabulary.has_global_words() => {
                    Term::Invariant(invariant)
                }
                Meaning::Invariant(_) => {
                    return Err(expr.fault(format!(
                        "{name} speaks of all primes at once, but a condition is about one prime p: write v({name})"
                    )));
                }
            },
            Form::Infinity => Term::from(0).valuation(),
            Form::Bracket(inner) => self.bracket(inner)?,
            Form::List(_) => {
                return Err(expr.fault(
                    "a list is no number; write gcd(a, b) for a common divisor, and a\\2 for a floor",
                ));
            }
            Form::Negative(inner) => -self.term(inner)?,
            Form::PlusOrMinus(_) => {
                return Err(expr.fault("± may stand once in a value after =, ≠, ≡ or ≢"));
            }
            Form::Sum(parts) => Term::sum(self.terms(parts)?),
            Form::Product(parts) => Term::product(self.terms(parts)?),
            Form::Binary(operator, left, right) => {
                let (left, right) = (self.term(left)?, self.term(right)?);
                match operator {
                    Operator::Quotient => left / right,
                    Operator::FloorQuotient => left.floor_div(right),
                    Operator::Remainder => left % right,
                    Operator::Power => left.pow(right),
                }
            }
            Form::Call(function, arguments) => self.call(expr, *function, arguments)?,
            Form::Statement(_) | Form::All(_) | Form::Any(_) => self.condition(expr)?.into(),
            Form::Not(_) | Form::Iff(..) | Form::Implies(..) => self.condition(expr)?.into(),
        })
    }

    fn terms(&self, exprs: &[Expr]) -> Read<Vec<Term>> {
        exprs.iter().map(|expr| self.term(expr)).collect()
    }

    /// As a number, `(a | p)` is the Kronecker symbol and `(p | a)` is 1 or 0.
    fn bracket(&self, inner: &Expr) -> Read<Term> {
        let Some((left, right)) = inner.sides_of_bar() else {
            return self.term(inner);
        };
        if right.is_name("p") {
            return Ok(self.term(left)?.kronecker());
        }
        let is_divisor = left.is_constant() || self.term(left)?.is_positive();
        if is_divisor && !right.is_constant() {
            return self.term(inner);
        }
        Err(inner.fault("this may be a Kronecker symbol or a divisibility; write kronecker(E, F), or F % E == 0"))
    }

    fn call(&self, call: &Expr, function: Function, arguments: &[Expr]) -> Read<Term> {
        let first = || self.term(&arguments[0]);
        let folded = |join: fn(Term, Term) -> Term| {
            Ok(self
                .terms(&arguments[1..])?
                .into_iter()
                .fold(first()?, join))
        };
        match function {
            Function::Valuation => {
                let prime = match arguments.get(1) {
                    Some(prime) => self.prime(prime)?,
                    None => None,
                };
                self.valuation(&arguments[0], prime)
            }
            Function::Unit => Ok(first()?.unit()),
            Function::Kronecker => Ok(first()?.kronecker_over(self.term(&arguments[1])?)),
            Function::Min => folded(Term::least),
            Function::Max => folded(Term::greatest),
            Function::Gcd => folded(Term::gcd),
            Function::Floor => Ok(first()?.floor()),
            Function::Ceiling => Ok(-(-first()?).floor()),
            Function::Abs => self.require_global_words(call).and(Ok(first()?.abs())),
            Function::Radical => self.require_global_words(call).and(Ok(first()?.radical())),
            Function::Is(adjective) => Ok(self.adjective(&arguments[0], adjective)?.into()),
            Function::PowerFree => {
                self.require_global_words(call)?;
                Ok(Condition::PowerFree(first()?, self.term(&arguments[1])?).into())
            }
            Function::Every => Ok(self.every(&arguments[0])?.into()),
            Function::IsBasis => Ok(self.is_basis(&arguments[0])?.into()),
        }
    }

    /// A prime that is written out, or `None` for p.
    fn prime(&self, expr: &Expr) -> Read<Option<Prime>> {
        match self.term(expr)? {
            Term::Prime => Ok(None),
            Term::Integer(q) => Prime::new(q)
                .map(Some)
                .map_err(|error| expr.fault(error.to_string())),
            _ => Err(expr.fault("a valuation is taken at p, or at a prime that is written out")),
        }
    }

    /// The meaning of a bare `index`, `d_K` or `i(K)`.
    fn of_field(&self, expr: &Expr) -> Option<Invariant> {
        match &expr.form {
            Form::Name(name) => match self.vocabulary.meaning(name) {
                Meaning::Invariant(invariant) => Some(invariant),
                _ => None,
            },
            _ => None,
        }
    }

    fn valuation(&self, of: &Expr, prime: Option<Prime>) -> Read<Term> {
        match (self.of_field(of), prime) {
            (None, None) => Ok(self.term(of)?.valuation()),
            (None, Some(q)) => Ok(self.term(of)?.valuation_at(q)),
            (Some(invariant), None) => Ok(Term::Fact(invariant.valuation())),
            (Some(invariant), Some(q)) if self.given_prime() == Some(&q) => {
                Ok(Term::Fact(invariant.valuation()))
            }
            (Some(invariant), Some(q)) if self.vocabulary.has_global_words() => {
                Ok(Term::Invariant(invariant).valuation_at(q))
            }
            (Some(_), Some(q)) => Err(of.fault(format!(
                "this is known at p alone; give the prime with -p {q}, or write p in place of {q}"
            ))),
        }
    }
}
