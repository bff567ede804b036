//! From a condition to a case.
//!
//! The promise of this module: `may_be(C, t)` is met by each member at which C has the truth t, or has
//! no value. It may be met by others too, which can lose a proof but never make one.

mod comparisons;
mod gaps;
mod places;

use super::case::{Atom, Case, Local};
use super::individual::Individual;
use crate::cell::Cell;
use crate::space::ROOT;
use itertools::Itertools;
use montes_algebra::{BigInt, Prime};
use montes_condition::{Condition, Fact, Property, Term, Whole};
use std::cell::{Cell as Counter, RefCell};

/// After so many statements, the rest are taken to be met by every member.
const MOST_STATEMENTS: usize = 20_000;
/// A prime number is one of those up to this, or a prime of the degree, or is prime to them all.
const LAST_SMALL_PRIME: u64 = 7;

pub struct Translator<'a> {
    /// All the members, at almost all primes. Its functions are the polynomials in the parameters.
    cell: &'a Cell<'a>,
    /// Gives their values to the formulas that have no parameter.
    numbers: &'a Individual<'a>,
    /// The prime that p stands for outside `every`, if it is given.
    chosen: Option<&'a Prime>,
    statements: Counter<usize>,
    /// The terms rad(E) for which the case being made has E ≠ 0.
    nonzero: RefCell<Vec<Term>>,
}

/// The outermost terms in a statement that pass a test. It does not look into conditions.
fn outermost<'a>(statement: &'a Condition, test: &dyn Fn(&Term) -> bool) -> Vec<&'a Term> {
    let mut pending = statement.terms();
    let mut found = Vec::new();
    while let Some(term) = pending.pop() {
        if test(term) {
            found.push(term);
        } else {
            pending.extend(term.parts());
        }
    }
    found
}

/// The statement with one term in the place of another, outside the conditions that it has as terms.
fn with_term(statement: &Condition, old: &Term, new: impl Into<Term>) -> Condition {
    let new = new.into();
    statement.replaced(&|term| match term {
        _ if term == old => Some(new.clone()),
        Term::Truth(_) => Some(term.clone()),
        _ => None,
    })
}

impl<'a> Translator<'a> {
    pub fn new(cell: &'a Cell<'a>, numbers: &'a Individual<'a>, chosen: Option<&'a Prime>) -> Self {
        Self {
            cell,
            numbers,
            chosen,
            statements: Counter::new(0),
            nonzero: RefCell::default(),
        }
    }

    /// [`may_be`](Self::may_be), once each term without a parameter is a number.
    pub fn case(&self, condition: &Condition, truth: bool) -> Case {
        let folded = condition.replaced(&|term| self.numbers.number(term).map(Term::from));
        self.may_be(&folded, truth)
    }

    fn may_be(&self, condition: &Condition, truth: bool) -> Case {
        let each = |parts: &[Condition]| {
            parts
                .iter()
                .map(|part| self.may_be(part, truth))
                .collect_vec()
        };
        match condition {
            Condition::All(parts) => Case::joined(truth, each(parts)),
            Condition::Any(parts) => Case::joined(!truth, each(parts)),
            Condition::Not(inner) => self.may_be(inner, !truth),
            statement => self.statement(statement, truth),
        }
    }

    /// Lemma. A member meets a condition or fails it, and a statement may be read accordingly.
    fn by_cases(&self, deciding: &Condition, case_for: &dyn Fn(bool) -> Case) -> Case {
        Case::any(
            [true, false].map(|is_met| match self.may_be(deciding, is_met) {
                never if never == Case::NEVER => never,
                case => Case::all([case, case_for(is_met)]),
            }),
        )
    }

    fn statement(&self, statement: &Condition, truth: bool) -> Case {
        let count = self.statements.replace(self.statements.get() + 1);
        if count > MOST_STATEMENTS || self.cell.budget().check().is_err() {
            return Case::ALWAYS;
        }
        if let Some(value) = self.numbers.truth(statement) {
            return (value == truth).into();
        }
        if let [term @ Term::Truth(inner), ..] =
            outermost(statement, &|term| matches!(term, Term::Truth(_)))[..]
        {
            let known =
                |is_met: bool| self.case(&with_term(statement, term, i64::from(is_met)), truth);
            return self.by_cases(inner, &known);
        }
        let is_new = |radical: &Term| !self.nonzero.borrow().contains(radical);
        match radicals(statement).into_iter().find(is_new) {
            Some(radical) => self.by_zero_of(radical, statement, truth),
            None => self.by_form(statement, truth),
        }
    }

    /// Lemma. rad(E) is 0 if E is. Only elsewhere does it have a local meaning.
    fn by_zero_of(&self, radical: Term, statement: &Condition, truth: bool) -> Case {
        let argument = radical.parts()[0];
        let at_zero = Case::all([
            self.zero(argument),
            self.case(&with_term(statement, &radical, 0), truth),
        ]);
        let is_nonzero = self.may_be(&argument.clone().differs_from(0), true);
        self.nonzero.borrow_mut().push(radical.clone());
        let elsewhere = Case::all([is_nonzero, self.may_be(statement, truth)]);
        self.nonzero.borrow_mut().pop();
        Case::any([elsewhere, at_zero, self.gap(&radical)])
    }

    fn by_form(&self, statement: &Condition, truth: bool) -> Case {
        match statement {
            Condition::IsPrime(Term::Prime) => truth.into(),
            Condition::Every(body) => self.every(body, truth),
            Condition::PowerFree(value, Term::Integer(k)) if !value.depends_on_p() => {
                let is_low = value.clone().valuation().at_most(k - 1u8);
                Case::any([self.no_integer(value), self.every_statement(&is_low, truth)])
            }
            Condition::IsPrime(value) if truth && !value.depends_on_p() => {
                let is_prime = Case::all([self.free(statement, true), self.prime_number(value)]);
                Case::any([self.no_integer(value), is_prime])
            }
            Condition::Has(property) => self.property(*property, truth),
            Condition::IsBasis {
                elements,
                at_p: false,
            } if !statement.depends_on_p() => {
                let elements = elements.clone();
                self.every_statement(
                    &Condition::IsBasis {
                        elements,
                        at_p: true,
                    },
                    truth,
                )
            }
            Condition::Compare(..)
            | Condition::Primes(_)
            | Condition::IsBasis { at_p: true, .. }
                if statement.depends_on_p() =>
            {
                self.at_one_prime(self.chosen, statement, truth)
            }
            Condition::Compare(left, relation, right) => {
                let relation = if truth { *relation } else { relation.denied() };
                self.comparison(left, relation, right)
            }
            _ => self.opaque(statement, truth),
        }
    }

    fn free(&self, statement: &Condition, truth: bool) -> Case {
        // A comparison and its denial must be seen to be one statement.
        let denial = !statement.clone();
        if matches!(statement, Condition::Compare(..)) && denial < *statement {
            return Atom::Free(denial, !truth).into();
        }
        Atom::Free(statement.clone(), truth).into()
    }

    /// For a statement that has no meaning prime by prime.
    fn opaque(&self, statement: &Condition, truth: bool) -> Case {
        let gaps = statement.terms().into_iter().map(|term| match statement {
            Condition::Compare(..) => self.gap(term),
            _ => self.no_integer(term),
        });
        Case::any(gaps.chain([self.free(statement, truth)]))
    }

    /// A statement inside `every` that does not depend on p is taken out first.
    fn every(&self, body: &Condition, truth: bool) -> Case {
        let mut outside = None;
        body.with_statements(&mut |statement| {
            if outside.is_none() && !statement.depends_on_p() {
                outside = Some(statement.clone());
            }
            statement.clone()
        });
        let Some(outside) = outside else {
            return self.every_statement(body, truth);
        };
        self.by_cases(&outside, &|is_met| {
            let value = if is_met {
                Condition::ALWAYS
            } else {
                Condition::NEVER
            };
            let known = body.with_statements(&mut |statement| {
                if *statement == outside {
                    value.clone()
                } else {
                    statement.clone()
                }
            });
            self.may_be(&known.at_every_prime(), truth)
        })
    }

    /// Lemma. A prime number is above 1 and squarefree. It is one of some small primes, or prime to each.
    fn prime_number(&self, value: &Term) -> Case {
        let n = self.cell.space().degree() as u64;
        let is_named =
            |p: &Prime| *p.value() <= LAST_SMALL_PRIME.into() || p.valuation(&n.into()) > Some(0);
        let small = montes_integer::primes(n.max(LAST_SMALL_PRIME))
            .filter(is_named)
            .collect_vec();
        let is_prime_to = |q: &Prime| value.clone().valuation_at(q.clone()).equals(0);
        let is_large = value
            .clone()
            .at_least(LAST_SMALL_PRIME as i64)
            .and(Condition::all(small.iter().map(is_prime_to)));
        let is_small = small.iter().map(|q| value.clone().equals(q.power(1)));
        let is_squarefree = Condition::PowerFree(value.clone(), 2.into());
        self.may_be(
            &is_squarefree.and(is_large.or(Condition::any(is_small))),
            true,
        )
    }

    /// Lemma. A common index divisor rules out a power basis. A monic f of index 1 gives one, and each
    /// order of rank at most 2 has one.
    fn property(&self, property: Property, truth: bool) -> Case {
        let space = self.cell.space();
        let is_maximal = Term::Fact(Fact::VIndex).equals(0);
        let implied = match (property, truth) {
            (Property::PolyMonogenic, _) => return self.every_statement(&is_maximal, truth),
            (Property::FieldMonogenic, _) if space.degree() <= 2 => return truth.into(),
            (Property::FieldMonogenic, true) => {
                self.every_statement(&Term::Fact(Fact::CommonIndexDivisor).equals(0), true)
            }
            (Property::FieldMonogenic, false) if space.family().is_monic() => {
                self.every_statement(&is_maximal, false)
            }
            (Property::Irreducible, false) => self.reducible(),
            _ => Case::ALWAYS,
        };
        Case::all([Atom::Free(Condition::Has(property), truth).into(), implied])
    }

    /// Lemma. A reducible f has a factor of at most half its degree, and that is one over each Q_p. The
    /// constant term is ±1 or has a prime, at which the polygon may show that there is no such factor.
    fn reducible(&self) -> Case {
        let space = self.cell.space();
        let factors = (1..=space.degree() / 2)
            .map(|degree| Atom::Everywhere(Local::HasFactor(degree)).into());
        let constant = space.term(&space.f().coefficient(ROOT, 0));
        let is_unit = [1, -1].map(|unit| self.may_be(&constant.clone().equals(unit), true));
        let has_prime = Atom::Somewhere(constant.valuation().at_least(1)).into();
        Case::all([
            Case::any(factors),
            Case::any(is_unit.into_iter().chain([has_prime])),
        ])
    }

    /// The primes of a number other than 0, with their exponents.
    fn factors(&self, n: &BigInt) -> Option<Vec<(Prime, u64)>> {
        (*n != 0.into()).then(|| self.numbers.factor(n.magnitude()))?
    }
}

/// The terms rad(E) in a condition whose E does not depend on p, outside the conditions that it has as terms.
fn radicals(condition: &Condition) -> Vec<Term> {
    let mut pending = vec![condition];
    let mut found = Vec::new();
    while let Some(condition) = pending.pop() {
        pending.extend(condition.parts());
        let mut terms = condition.terms();
        while let Some(term) = terms.pop() {
            terms.extend(term.parts());
            if matches!(term, Term::Radical(_)) && !term.depends_on_p() {
                found.push(term.clone());
            }
        }
    }
    found.into_iter().unique().collect()
}
