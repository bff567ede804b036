//! The members at which a term may have no value. None of them is passed over.

use super::Translator;
use crate::global::case::{Atom, Case};
use montes_condition::{Invariant, Term};
use num_traits::{One, Signed};

/// Whether its form shows that it is a polynomial in the parameters, with rational coefficients.
pub fn is_polynomial(term: &Term) -> bool {
    match term {
        Term::Integer(_) | Term::Name(_) | Term::Discriminant => true,
        Term::Negative(_) | Term::Sum(_) | Term::Product(_) => {
            term.parts().into_iter().all(is_polynomial)
        }
        Term::Quotient(above, below) => {
            is_polynomial(above) && matches!(**below, Term::Integer(_)) && !below.is_zero()
        }
        Term::Power(base, k) => {
            is_polynomial(base) && matches!(&**k, Term::Integer(k) if !k.is_negative())
        }
        _ => false,
    }
}

impl Translator<'_> {
    /// Whether its form shows that any finite value of it is an integer.
    pub(super) fn is_integer(&self, term: &Term) -> bool {
        match term {
            Term::Quotient(..) | Term::Unit(_) => false,
            Term::Discriminant => self.cell.space().family().denominator().is_one(),
            Term::Power(base, k) => self.is_integer(base) && self.is_natural(k),
            Term::Negative(_)
            | Term::Abs(_)
            | Term::Sum(_)
            | Term::Product(_)
            | Term::Min(_)
            | Term::Max(_) => term.parts().into_iter().all(|part| self.is_integer(part)),
            _ => true,
        }
    }

    /// Whether its form shows that any finite value of it is an integer that is not negative.
    pub(super) fn is_natural(&self, term: &Term) -> bool {
        match term {
            Term::Integer(n) => !n.is_negative(),
            Term::Invariant(invariant) => *invariant != Invariant::FieldDisc,
            Term::Truth(_) | Term::Remainder(..) | Term::Gcd(_) | Term::Radical(_) => true,
            Term::Abs(inner) | Term::ValuationAt(_, inner) => self.is_integer(inner),
            Term::Sum(_) | Term::Product(_) | Term::Min(_) | Term::Max(_) | Term::Power(..) => {
                term.parts().into_iter().all(|part| self.is_natural(part))
            }
            _ => false,
        }
    }

    /// Where a term that has a value may be 0.
    pub(super) fn zero(&self, term: &Term) -> Case {
        match term {
            Term::Invariant(_) | Term::Discriminant => Case::NEVER,
            _ if term.is_positive() => Case::NEVER,
            Term::Negative(inner) | Term::Abs(inner) | Term::Radical(inner) => self.zero(inner),
            Term::Quotient(base, _) | Term::Power(base, _) => self.zero(base),
            Term::Product(factors) => Case::any(factors.iter().map(|factor| self.zero(factor))),
            Term::Gcd(parts) => Case::all(parts.iter().map(|part| self.zero(part))),
            _ => self.may_be(&term.clone().equals(0), true),
        }
    }

    /// Where a term that has a value may be a fraction. Lemma. A fraction has a negative valuation somewhere.
    fn fraction(&self, term: &Term) -> Case {
        if self.is_integer(term) {
            return Case::NEVER;
        }
        self.may_be(
            &term.clone().valuation().at_least(0).at_every_prime(),
            false,
        )
    }

    /// Where a term may have no integer as its value.
    pub(super) fn no_integer(&self, term: &Term) -> Case {
        if term.depends_on_p() {
            return self.gap(term);
        }
        let marked = Case::all([Atom::NoInteger(term.clone()).into(), self.fraction(term)]);
        Case::any([self.gap(term), marked])
    }

    /// Where a term, or a part of it, may have no finite value.
    pub(super) fn gap(&self, term: &Term) -> Case {
        let own = match term {
            _ if term.depends_on_p() => return Atom::NoValue(term.clone()).into(),
            _ if is_polynomial(term) => return Case::NEVER,
            // The least of v(0) and a number is that number.
            Term::Min(parts) if parts.iter().any(|part| matches!(part, Term::Integer(_))) => {
                return Case::any(parts.iter().map(|part| match part {
                    Term::ValuationAt(_, inner) => self.gap(inner),
                    _ => self.gap(part),
                }));
            }
            Term::Quotient(_, below) | Term::FloorQuotient(_, below) => self.zero(below),
            Term::ValuationAt(_, inner) => self.zero(inner),
            Term::Remainder(value, modulus) => Case::any([
                self.zero(modulus),
                self.fraction(modulus),
                self.fraction(value),
            ]),
            Term::Power(_, k) if self.is_natural(k) => Case::NEVER,
            Term::Power(base, k) => Case::any([self.fraction(k), self.zero(base)]),
            Term::Gcd(_) | Term::Radical(_) => {
                Case::any(term.parts().into_iter().map(|part| self.fraction(part)))
            }
            Term::Kronecker(above, below) => Case::any([
                self.fraction(above),
                self.fraction(below),
                self.may_be(&Term::clone(below).at_most(0), true),
            ]),
            Term::Truth(condition) => {
                Case::all([true, false].map(|truth| self.may_be(condition, truth)))
            }
            _ => Case::NEVER,
        };
        let marked = Case::all([Atom::NoValue(term.clone()).into(), own]);
        Case::any(
            term.parts()
                .into_iter()
                .map(|part| self.gap(part))
                .chain([marked]),
        )
    }
}
