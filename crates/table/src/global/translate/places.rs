//! Conditions at one prime, with the valuations of global words written out.

use super::Translator;
use super::gaps::is_polynomial;
use crate::global::case::{Atom, Case, Local};
use itertools::Itertools;
use montes_algebra::Prime;
use montes_condition::{Condition, Fact, Relation, Term};
use num_traits::{One, Signed};
use std::cell::RefCell;

/// Rewrites formulas for one prime, or for those that divide the base of no power in them. A rewritten
/// formula has the value of the old one at each member that is in none of the `gaps`.
struct Place<'a> {
    translator: &'a Translator<'a>,
    prime: Option<&'a Prime>,
    gaps: RefCell<Vec<Case>>,
    /// The primes of the bases of the powers that were met.
    bases: RefCell<Vec<Prime>>,
}

impl<'a> Place<'a> {
    fn new(translator: &'a Translator<'a>, prime: Option<&'a Prime>) -> Self {
        Self {
            translator,
            prime,
            gaps: RefCell::default(),
            bases: RefCell::default(),
        }
    }

    fn condition(&self, condition: &Condition) -> Condition {
        condition.with_statements(&mut |statement| match statement {
            Condition::Compare(left, relation, right) => self.comparison(left, *relation, right),
            Condition::IsBasis {
                elements,
                at_p: true,
            } => Condition::IsBasis {
                elements: elements
                    .iter()
                    .map(|element| self.element(element))
                    .collect(),
                at_p: true,
            },
            _ => statement.clone(),
        })
    }

    /// Lemma. p^k divides an integer just if its valuation is at least k. And p divides i(K) just if it is
    /// a common index divisor.
    fn comparison(&self, left: &Term, relation: Relation, right: &Term) -> Condition {
        if let Term::Remainder(value, modulus) = left
            && let Some(k) = exponent_of_p(modulus)
            && let Relation::Equal | Relation::Unequal = relation
            && right.is_zero()
            && !is_polynomial(value)
            && !value.depends_on_p()
        {
            self.gaps
                .borrow_mut()
                .push(self.translator.no_integer(value));
            let relation = if relation == Relation::Equal {
                Relation::AtLeast
            } else {
                Relation::Less
            };
            return self.comparison(&Term::clone(value).valuation(), relation, &k);
        }
        let (left, right) = (self.term(left), self.term(right));
        let asks_if_zero = right.is_zero()
            || right.is_one() && matches!(relation, Relation::AtLeast | Relation::Less);
        if left == Term::Fact(Fact::VFieldIndex) && asks_if_zero {
            return Term::Fact(Fact::CommonIndexDivisor).compare(relation, right);
        }
        left.compare(relation, right)
    }

    /// Lemma. A factor of an element may give way to its power of p, as a unit does not change the span.
    fn element(&self, element: &Term) -> Term {
        let translator = self.translator;
        let variable = translator.cell.space().family().variable();
        match element {
            _ if is_polynomial(element) || element.depends_on_p() => element.clone(),
            _ if !element.mentions(variable) => {
                let reciprocal = Term::Quotient(Term::from(1).into(), element.clone().into());
                self.gaps.borrow_mut().push(translator.gap(&reciprocal));
                Term::Prime.pow(self.valuation(element))
            }
            Term::Negative(inner) => self.element(inner),
            Term::Product(factors) => {
                Term::product(factors.iter().map(|factor| self.element(factor)))
            }
            Term::Quotient(above, below) => self.element(above) / self.element(below),
            _ => element.clone(),
        }
    }

    fn term(&self, term: &Term) -> Term {
        term.replaced(&|part| {
            let argument = match part {
                Term::Truth(condition) => return Some(self.condition(condition).into()),
                Term::Valuation(inner) => inner,
                Term::ValuationAt(q, inner) if self.prime == Some(q) => inner,
                _ => return None,
            };
            if argument.depends_on_p() {
                return None;
            }
            self.gaps.borrow_mut().push(self.translator.gap(argument));
            Some(self.valuation(argument))
        })
    }

    /// The valuation of a term that does not depend on p, and whose parts are finite.
    ///
    /// Lemma. Valuations add in a product. That of a gcd is the least, and v(rad E) = min(v(E), 1) for E ≠ 0.
    fn valuation(&self, term: &Term) -> Term {
        let of = |part: &Term| self.valuation(part);
        match term {
            Term::Integer(n) if n.abs().is_one() => 0.into(),
            _ if is_polynomial(term) => term.clone().valuation(),
            Term::Invariant(invariant) => Term::Fact(invariant.valuation()),
            Term::Negative(inner) | Term::Abs(inner) => of(inner),
            Term::Radical(inner) => {
                self.gaps
                    .borrow_mut()
                    .extend(self.translator.unless_nonzero(term));
                of(inner).least(1.into())
            }
            Term::Gcd(parts) => parts
                .iter()
                .map(of)
                .reduce(Term::least)
                .unwrap_or_else(|| term.clone()),
            Term::Product(factors) => Term::sum(factors.iter().map(of)),
            Term::Quotient(above, below) => of(above) - of(below),
            Term::Power(base, exponent) => self
                .valuation_of_power(base, exponent)
                .unwrap_or_else(|| term.clone().valuation()),
            _ => term.clone().valuation(),
        }
    }

    /// Lemma. v(c^E) = E·v(c), so an exponent matters only at the primes of a constant base.
    fn valuation_of_power(&self, base: &Term, exponent: &Term) -> Option<Term> {
        match (base, exponent) {
            _ if exponent.is_zero() => Some(0.into()),
            (_, Term::Integer(_)) => Some(exponent.clone() * self.valuation(base)),
            (Term::Integer(c), _) => {
                let factors = self.translator.factors(c)?;
                self.bases
                    .borrow_mut()
                    .extend(factors.iter().map(|(q, _)| q.clone()));
                let own = factors.iter().find(|(q, _)| self.prime == Some(q));
                Some(own.map_or(0.into(), |(_, k)| {
                    Term::from(*k as i64) * self.term(exponent)
                }))
            }
            _ => None,
        }
    }
}

/// The k ≥ 1 of a term p^k.
fn exponent_of_p(term: &Term) -> Option<Term> {
    match term {
        Term::Prime => Some(1.into()),
        Term::Power(base, k)
            if **base == Term::Prime && matches!(&**k, Term::Integer(k) if k.is_positive()) =>
        {
            Some(Term::clone(k))
        }
        _ => None,
    }
}

impl Translator<'_> {
    /// A condition for the cells at `only` that prime or else at any, and the gaps in which it may differ.
    fn localised(&self, only: Option<&Prime>, condition: &Condition) -> (Condition, Case) {
        let place = Place::new(self, only);
        let mut local = place.condition(condition);
        let mut gaps = place.gaps.take();
        let bases = place
            .bases
            .take()
            .into_iter()
            .sorted()
            .dedup()
            .collect_vec();
        if only.is_none() && !bases.is_empty() {
            let is_other = bases.iter().map(|q| Term::Prime.differs_from(q.power(1)));
            local = Condition::all(is_other).and(local);
            for q in &bases {
                let (at_q, gap) = self.localised(Some(q), condition);
                local = Term::Prime.equals(q.power(1)).and(at_q).or(local);
                gaps.push(gap);
            }
        }
        (local, Case::any(gaps))
    }

    /// For a condition at every prime.
    pub(super) fn every_statement(&self, body: &Condition, truth: bool) -> Case {
        let (local, gap) = self.localised(None, body);
        let atom = if truth {
            Atom::Everywhere(Local::Meets(local))
        } else {
            Atom::Somewhere(!local)
        };
        Case::any([atom.into(), gap])
    }

    /// For a condition at a known prime, or else at the p of the claim.
    pub(super) fn at_one_prime(
        &self,
        prime: Option<&Prime>,
        condition: &Condition,
        truth: bool,
    ) -> Case {
        let (local, gap) = self.localised(prime, condition);
        let local = if truth { local } else { !local };
        let atom = match prime {
            Some(q) => Atom::At(q.clone(), local),
            None => Atom::AtChosen(local),
        };
        Case::any([atom.into(), gap])
    }

    /// Where the argument of a `rad` may be 0, unless that case has been taken out.
    fn unless_nonzero(&self, radical: &Term) -> Option<Case> {
        let is_known = self.nonzero.borrow().contains(radical);
        (!is_known).then(|| self.zero(radical))
    }
}
