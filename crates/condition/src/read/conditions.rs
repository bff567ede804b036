//! What each statement means.

use super::{PAIRS, Read, Reader};
use crate::formula::{Condition, Relation, Term};
use itertools::Itertools;
use montes_integer::{Prime, is_prime64, prime_factors};
use montes_syntax::formula::{
    Comparison, Expr, Form, Group, Operator, Quantifier, Statement, Verb,
};
use num_bigint::BigInt;
use num_traits::ToPrimitive;

impl Reader<'_> {
    /// As in gp, a term with a name in it holds where it is not 0.
    pub fn condition(&self, expr: &Expr) -> Read<Condition> {
        let each = |parts: &[Expr]| -> Read<Vec<Condition>> {
            parts.iter().map(|part| self.condition(part)).collect()
        };
        Ok(match &expr.form {
            Form::Bracket(inner) => self.condition(inner)?,
            Form::Statement(statement) => self.statement(statement)?,
            Form::All(parts) => Condition::all(each(parts)?),
            Form::Any(parts) => Condition::any(each(parts)?),
            Form::Not(inner) => !self.condition(inner)?,
            Form::Iff(left, right) => self.condition(left)?.iff(self.condition(right)?),
            Form::Implies(left, right) => (!self.condition(left)?).or(self.condition(right)?),
            _ => match self.term(expr)? {
                // In `q || m`, where q has a range, the bars are "or".
                Term::Integer(_) | Term::Power(..) if self.is_power_of_value(expr) => {
                    return Err(
                        expr.fault("a number is no condition; for \"divides exactly\" write ∥")
                    );
                }
                one if one.is_one() => Condition::ALWAYS,
                zero if zero.is_zero() => Condition::NEVER,
                _ if expr.is_constant() => {
                    return Err(expr.fault(
                        "a condition is wanted here, and a number other than 0 and 1 is none",
                    ));
                }
                Term::Truth(condition) if expr.is_truth() => *condition,
                term => term.differs_from(0),
            },
        })
    }

    /// Whether it is a name that stands for a number, or a power of one.
    fn is_power_of_value(&self, expr: &Expr) -> bool {
        match &expr.without_brackets().form {
            Form::Binary(Operator::Power, base, _) => self.is_power_of_value(base),
            Form::Name(name) => self.vocabulary.has_value(name),
            _ => false,
        }
    }

    fn statement(&self, statement: &Statement) -> Read<Condition> {
        let modulus = statement.modulus.as_ref();
        let mut subjects = &statement.subjects;
        let mut links = Vec::new();
        for (verb, objects) in &statement.links {
            links.push(over(subjects, &|subject| {
                over(objects, &|object| {
                    self.relation(subject, *verb, object, modulus)
                })
            })?);
            subjects = objects;
        }
        Ok(Condition::all(links))
    }

    fn relation(
        &self,
        left: &Expr,
        verb: Verb,
        right: &Expr,
        modulus: Option<&Expr>,
    ) -> Read<Condition> {
        if matches!(verb, Verb::Compare(_)) && modulus.is_none() {
            self.refuse_legendre(left, right)?;
        }
        let compared = |relation| Ok(self.term(left)?.compare(relation, self.term(right)?));
        match verb {
            Verb::Compare(Comparison::Equal) => self.equality(left, right, modulus, false),
            Verb::Compare(Comparison::Unequal) => self.equality(left, right, modulus, true),
            Verb::Compare(Comparison::Less) => compared(Relation::Less),
            Verb::Compare(Comparison::AtMost) => compared(Relation::AtMost),
            Verb::Compare(Comparison::Greater) => compared(Relation::Greater),
            Verb::Compare(Comparison::AtLeast) => compared(Relation::AtLeast),
            Verb::Is(adjective) if self.term(right)?.is_one() => self.adjective(left, adjective),
            Verb::Is(adjective) => Ok(!self.adjective(left, adjective)?),
            Verb::Divides => self.divides(left, right),
            Verb::DoesNotDivide => Ok(!self.divides(left, right)?),
            Verb::IsMultiple => self.divides(right, left),
            Verb::IsNoMultiple => Ok(!self.divides(right, left)?),
            Verb::DividesExactly => {
                let (prime, exponent) = self.prime_power(left)?;
                Ok(self.valuation(right, prime)?.equals(exponent))
            }
        }
    }

    /// An equation or a congruence, or its denial.
    fn equality(
        &self,
        left: &Expr,
        right: &Expr,
        modulus: Option<&Expr>,
        is_denied: bool,
    ) -> Read<Condition> {
        let is_primes = |expr: &Expr| expr.is_name("primes") && modulus.is_none();
        let offers = match (
            &left.without_brackets().form,
            &right.without_brackets().form,
        ) {
            _ if is_primes(left) => vec![self.primes(right)?],
            _ if is_primes(right) => vec![self.primes(left)?],
            (Form::List(lefts), Form::List(rights)) => {
                if lefts.len() != rights.len() {
                    return Err(right.fault("the two lists differ in length"));
                }
                if rights.iter().filter(|entry| has_both_signs(entry)).count() > 1 {
                    return Err(right.fault("these signs may be tied or free; write each list out"));
                }
                let entries = lefts
                    .iter()
                    .zip(rights)
                    .map(|(left, right)| self.equality(left, right, modulus, false));
                vec![Condition::all(entries.collect::<Read<Vec<_>>>()?)]
            }
            _ => {
                let mut offers = Vec::new();
                for value in self.signed(right)? {
                    offers.push(match modulus {
                        Some(modulus) => self.congruence(left, value, modulus)?,
                        None => self.term(left)?.equals(value),
                    });
                }
                offers
            }
        };
        if is_denied {
            return Ok(Condition::all(offers.into_iter().map(|offer| !offer)));
        }
        Ok(Condition::any(offers))
    }

    fn congruence(&self, value: &Expr, residue: Term, modulus: &Expr) -> Read<Condition> {
        // The modulus may stand twice in the formula, so it counts twice.
        self.term(modulus)?;
        Ok(self.term(value)?.congruent(residue, self.term(modulus)?))
    }

    /// The value of a term, or both its values if it has a ±.
    fn signed(&self, expr: &Expr) -> Read<Vec<Term>> {
        let parts = summands(expr);
        let Some(place) = parts.iter().position(has_both_signs) else {
            return Ok(vec![self.term(expr)?]);
        };
        let Form::PlusOrMinus(either) = &parts[place].form else {
            return Ok(vec![self.term(expr)?]);
        };
        let with = |chosen: Term| -> Read<Term> {
            let (before, after) = (
                self.terms(&parts[..place])?,
                self.terms(&parts[place + 1..])?,
            );
            Ok(Term::sum(before) + chosen + Term::sum(after))
        };
        Ok(vec![with(self.term(either)?)?, with(-self.term(either)?)?])
    }

    fn primes(&self, list: &Expr) -> Read<Condition> {
        let Form::List(entries) = &list.form else {
            return Err(list.fault(PAIRS));
        };
        let mut pairs = Vec::new();
        for entry in entries {
            match &entry.without_brackets().form {
                Form::List(pair) if pair.len() == 2 => {
                    pairs.push((self.term(&pair[0])?, self.term(&pair[1])?));
                }
                _ => return Err(entry.fault(PAIRS)),
            }
        }
        Ok(Condition::Primes(pairs))
    }

    fn divides(&self, divisor: &Expr, multiple: &Expr) -> Read<Condition> {
        if self.of_field(multiple).is_some() {
            match self.prime_power(divisor) {
                Ok((prime, k)) => return Ok(self.valuation(multiple, prime)?.at_least(k)),
                Err(fault) if !self.vocabulary.has_global_words() => return Err(fault),
                Err(_) => {}
            }
        }
        Ok((self.term(multiple)? % self.term(divisor)?).equals(0))
    }

    /// The prime, or `None` for p, and the exponent.
    fn prime_power(&self, expr: &Expr) -> Read<(Option<Prime>, Term)> {
        let (base, exponent) = match self.term(expr)? {
            Term::Power(base, exponent) => (*base, *exponent),
            base => (base, 1.into()),
        };
        let found = match base {
            Term::Prime => Some((None, exponent)),
            Term::Integer(n) => {
                as_prime_power(&n).map(|(q, k)| (Some(q), exponent_times(k, exponent)))
            }
            _ => None,
        };
        found.ok_or_else(|| {
            expr.fault("this must be p, a prime that is written out, or a power of either")
        })
    }

    /// `(a/p) = 1` may speak of a Legendre symbol or of a quotient.
    fn refuse_legendre(&self, left: &Expr, right: &Expr) -> Read<()> {
        let is_sign = |side: &Expr| match &side.form {
            Form::Binary(Operator::Power, base, _) => is_unit_or_zero(base),
            _ => is_unit_or_zero(side) || looks_like_symbols(side),
        };
        for (side, other) in [(left, right), (right, left)] {
            if looks_like_symbols(side) && is_sign(other) {
                return Err(side.fault(
                    "this may be a Legendre symbol or a quotient; write kronecker(a, p), or a/p with no brackets",
                ));
            }
        }
        Ok(())
    }
}

/// What `read` says of each member of a group, or of some.
fn over(group: &Group, read: &dyn Fn(&Expr) -> Read<Condition>) -> Read<Condition> {
    let parts = group.members.iter().map(read).collect::<Read<Vec<_>>>()?;
    Ok(match group.quantifier {
        Quantifier::Each => Condition::all(parts),
        Quantifier::Some => Condition::any(parts),
    })
}

fn summands(expr: &Expr) -> &[Expr] {
    match &expr.form {
        Form::Sum(parts) => parts,
        _ => std::slice::from_ref(expr),
    }
}

fn has_both_signs(expr: &Expr) -> bool {
    summands(expr)
        .iter()
        .any(|part| matches!(part.form, Form::PlusOrMinus(_)))
}

fn as_prime_power(n: &BigInt) -> Option<(Prime, i64)> {
    let Some(word) = n.to_u64().filter(|word| *word > 0) else {
        return Some((Prime::new(n.clone()).ok()?, 1));
    };
    let (q, k) = prime_factors(word).exactly_one().ok()?;
    Some((q, k as i64))
}

fn exponent_times(k: i64, exponent: Term) -> Term {
    match exponent {
        Term::Integer(n) => (n * k).into(),
        other => Term::from(k) * other,
    }
}

/// Whether it is written as 0, 1, -1 or ±1.
fn is_unit_or_zero(expr: &Expr) -> bool {
    match &expr.without_brackets().form {
        Form::Negative(inner) | Form::PlusOrMinus(inner) => is_unit_or_zero(inner),
        _ => expr.without_brackets().is_zero_or_one(),
    }
}

/// Whether it is written like `(a/p)`, `-(p/3)` or `(a/p)(b/p)`.
fn looks_like_symbols(expr: &Expr) -> bool {
    match &expr.form {
        Form::Negative(inner) => looks_like_symbols(inner),
        Form::Product(factors) => factors.iter().all(looks_like_symbols),
        Form::Bracket(inner) => match &inner.form {
            Form::Binary(Operator::Quotient, _, below) => match &below.form {
                Form::Number(digits) => digits.parse().is_ok_and(is_prime64),
                form => matches!(form, Form::Name(_)),
            },
            _ => false,
        },
        _ => false,
    }
}
