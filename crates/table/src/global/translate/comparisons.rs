//! Comparisons that do not depend on p.

use super::gaps::is_polynomial;
use super::{Translator, outermost, with_term};
use crate::cell::Factored;
use crate::global::case::{Atom, Case, Local};
use crate::global::signs::{Sign, allows, sign_of};
use crate::scope::Scope;
use itertools::Itertools;
use montes_algebra::{BigInt, Prime};
use montes_condition::{Condition, Invariant, Relation, Term};
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive};

/// A remainder, or a bounded natural number, is gone through value by value if it has at most so many.
const MOST_VALUES: i64 = 128;

/// The relation that holds with the sides exchanged.
fn turned(relation: Relation) -> Relation {
    match relation {
        Relation::Less => Relation::Greater,
        Relation::AtMost => Relation::AtLeast,
        Relation::Greater => Relation::Less,
        Relation::AtLeast => Relation::AtMost,
        symmetric => symmetric,
    }
}

fn sign(polynomial: Factored, relation: Relation) -> Case {
    match polynomial.as_constant() {
        Some(c) => allows(relation, sign_of(&c)).into(),
        None => Atom::Sign(Sign {
            polynomial,
            relation,
        })
        .into(),
    }
}

impl Translator<'_> {
    /// Where a comparison may hold, by the first rule that fits it.
    pub(super) fn comparison(&self, left: &Term, relation: Relation, right: &Term) -> Case {
        let comes_first = |term: &Term| matches!(term, Term::Remainder(..) | Term::Invariant(_));
        if !comes_first(left)
            && (comes_first(right) || is_polynomial(left) && !is_polynomial(right))
        {
            return self.comparison(right, turned(relation), left);
        }
        let statement = left.clone().compare(relation, right.clone());
        let equality = match relation {
            Relation::Equal => Some(true),
            Relation::Unequal => Some(false),
            _ => None,
        };
        self.of_polynomials(left, relation, right)
            .or_else(|| {
                Some(self.at_one_prime(Some(&self.sole_prime(&statement)?), &statement, true))
            })
            .or_else(|| self.congruence(left, right, equality?))
            .or_else(|| self.by_residues(&statement))
            .or_else(|| self.by_signs_inside_abs(&statement))
            .or_else(|| match equality {
                Some(truth) => self.equation(left, right, truth),
                None => self.size(left, relation, right),
            })
            .unwrap_or_else(|| self.opaque(&statement, true))
    }

    fn polynomial(&self, term: &Term) -> Option<Factored> {
        is_polynomial(term).then(|| Scope::new(self.cell).function(term).ok())?
    }

    /// Lemma. An equation between polynomials holds at the real place and at every prime.
    fn of_polynomials(&self, left: &Term, relation: Relation, right: &Term) -> Option<Case> {
        let difference = self.polynomial(&(left.clone() - right.clone()))?;
        let is_equation = relation == Relation::Equal && difference.as_constant().is_none();
        let local = Atom::Everywhere(Local::Meets(left.clone().equals(right.clone())));
        Some(Case::all(
            [sign(difference, relation)]
                .into_iter()
                .chain(is_equation.then(|| local.into())),
        ))
    }

    /// The one prime whose digits seem to decide a statement. The cells at any prime are right where they
    /// give it a value, so a wrong guess can only lose a proof.
    fn sole_prime(&self, statement: &Condition) -> Option<Prime> {
        let each = statement
            .terms()
            .into_iter()
            .map(|term| self.deciding_primes(term));
        each.collect::<Option<Vec<_>>>()?
            .concat()
            .into_iter()
            .all_equal_value()
            .ok()
    }

    fn deciding_primes(&self, term: &Term) -> Option<Vec<Prime>> {
        let of_parts = || {
            let each = term
                .parts()
                .into_iter()
                .map(|part| self.deciding_primes(part));
            Some(each.collect::<Option<Vec<_>>>()?.concat())
        };
        match term {
            Term::Name(_) | Term::Discriminant | Term::Invariant(_) | Term::Truth(_) => None,
            Term::ValuationAt(q, _) => Some(vec![q.clone()]),
            Term::Remainder(value, modulus) | Term::Kronecker(value, modulus) => of_parts()
                .or_else(|| {
                    let Term::Integer(m) = &**modulus else {
                        return None;
                    };
                    let is_local = !value.has_global_word()
                        && !value.contains(&|part| matches!(part, Term::Gcd(_)));
                    let (q, _) = self.factors(m)?.into_iter().exactly_one().ok()?;
                    is_local.then(|| vec![q])
                }),
            _ => of_parts(),
        }
    }

    /// Lemma. A congruence is one modulo each prime power of its modulus. And one integer divides another
    /// just if its valuation is at most the other's at every prime.
    fn congruence(&self, left: &Term, right: &Term, truth: bool) -> Option<Case> {
        let Term::Remainder(value, modulus) = left else {
            return None;
        };
        let (value, modulus) = (Term::clone(value), Term::clone(modulus));
        let same = match (right, &modulus) {
            (Term::Remainder(other, own), _)
                if **own == modulus && is_polynomial(&value) && is_polynomial(other) =>
            {
                ((value - Term::clone(other)) % modulus).equals(0)
            }
            (Term::Integer(r), Term::Integer(m)) if r.is_negative() || *r >= m.abs() => {
                Condition::NEVER
            }
            (Term::Integer(r), Term::Integer(m)) if is_polynomial(&value) => {
                let modulo =
                    |power: BigInt| (value.clone() % power.clone()).equals(r.mod_floor(&power));
                let factors = self.factors(m).filter(|factors| factors.len() != 1)?;
                Condition::all(factors.into_iter().map(|(q, k)| modulo(q.power(k))))
            }
            (_, Term::Integer(m)) if right.is_zero() => {
                let divides =
                    |(q, k): (Prime, u64)| value.clone().valuation_at(q).at_least(k as i64);
                Condition::all(self.factors(m)?.into_iter().map(divides))
            }
            _ if right.is_zero() => value
                .valuation()
                .at_least(modulus.valuation())
                .at_every_prime(),
            _ if right.is_one() && modulus == 2.into() => left.clone().differs_from(0),
            _ => return None,
        };
        Some(Case::any([
            self.may_be(&same, truth),
            self.gap(left),
            self.gap(right),
        ]))
    }

    /// Lemma. A remainder modulo m is one of 0, …, m - 1.
    fn by_residues(&self, statement: &Condition) -> Option<Case> {
        let count = |term: &Term| match term {
            Term::Remainder(value, modulus) if is_polynomial(value) => match &**modulus {
                Term::Integer(m) => m.to_i64().filter(|m| (1..=MOST_VALUES).contains(m)),
                _ => None,
            },
            _ => None,
        };
        let remainder = *outermost(statement, &|term| count(term).is_some()).first()?;
        let with_residue = |r: i64| match self.case(&with_term(statement, remainder, r), true) {
            never if never == Case::NEVER => never,
            case => Case::all([self.may_be(&remainder.clone().equals(r), true), case]),
        };
        Some(Case::any(
            (0..count(remainder)?)
                .map(with_residue)
                .chain([self.gap(remainder)]),
        ))
    }

    /// Lemma. |E| is E or -E, by the sign of E. This is used where it leaves only polynomials.
    fn by_signs_inside_abs(&self, statement: &Condition) -> Option<Case> {
        let without_abs = statement.replaced(&|term| {
            matches!(term, Term::Abs(inner) if is_polynomial(inner)).then(|| 1.into())
        });
        if !without_abs.terms().into_iter().all(is_polynomial) {
            return None;
        }
        let abs = *outermost(statement, &|term| matches!(term, Term::Abs(_))).first()?;
        let inner = abs.parts()[0];
        Some(self.by_cases(&inner.clone().at_least(0), &|is_natural| {
            let value = if is_natural {
                inner.clone()
            } else {
                -inner.clone()
            };
            self.may_be(&with_term(statement, abs, value), true)
        }))
    }

    /// A polynomial that has the sign of a term wherever that is not 0.
    ///
    /// Lemma. D is d_K times a square.
    fn sign_form(&self, term: &Term) -> Option<Factored> {
        let one = Factored::integer(1);
        match term {
            _ if is_polynomial(term) => self.polynomial(term),
            Term::Invariant(Invariant::FieldDisc) => self.polynomial(&Term::Discriminant),
            Term::Invariant(_) | Term::Gcd(_) | Term::Radical(_) | Term::Abs(_) => Some(one),
            _ if term.is_positive() => Some(one),
            Term::Negative(inner) => Some(self.sign_form(inner)?.negated()),
            Term::Product(_) | Term::Quotient(..) => {
                let mut parts = term.parts().into_iter();
                parts.try_fold(one, |product, part| {
                    product.times(&self.sign_form(part)?).ok()
                })
            }
            Term::Power(base, exponent) => match &**exponent {
                Term::Integer(k) if k.is_even() => self.sign_form(base).map(|_| one),
                Term::Integer(_) => self.sign_form(base),
                _ => None,
            },
            _ => None,
        }
    }

    /// Lemma. Two rational numbers are equal just if they have the same valuation at every prime, and
    /// their product is not negative.
    fn equation(&self, left: &Term, right: &Term, truth: bool) -> Option<Case> {
        let product = self.sign_form(left)?.times(&self.sign_form(right)?).ok()?;
        let valuations = left.clone().valuation().equals(right.clone().valuation());
        let local = self.every_statement(&valuations, truth);
        if !truth {
            return Some(Case::any([local, sign(product, Relation::Less)]));
        }
        let signs = match sign(product, Relation::AtLeast) {
            always if always == Case::ALWAYS => always,
            case => Case::any([case, self.zero(left), self.gap(left), self.gap(right)]),
        };
        Some(Case::all([local, signs]))
    }

    /// Lemma. Against 0 only the sign matters. A natural number below n is one of 0, …, n - 1.
    fn size(&self, left: &Term, relation: Relation, right: &Term) -> Option<Case> {
        let Term::Integer(bound) = right else {
            return None;
        };
        let form = self.sign_form(left)?;
        let case = if self.is_natural(left) {
            let bound = bound.to_i64().filter(|bound| bound.abs() < MOST_VALUES)?;
            let count = bound + i64::from(matches!(relation, Relation::AtMost | Relation::Greater));
            let is_low = Condition::any((0..count).map(|n| left.clone().equals(n)));
            self.may_be(
                &is_low,
                matches!(relation, Relation::Less | Relation::AtMost),
            )
        } else if right.is_zero() {
            let at_zero = Case::all([allows(relation, 0).into(), self.zero(left)]);
            Case::any([sign(form, relation), at_zero])
        } else {
            return None;
        };
        Some(Case::any([case, self.gap(left)]))
    }
}
