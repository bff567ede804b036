//! The words that speak of all primes at once.

use super::{Read, Reader};
use crate::formula::Condition;
use montes_integer::Prime;
use montes_syntax::formula::{Adjective, Expr, Form};

impl Reader<'_> {
    pub(super) fn require_global_words(&self, expr: &Expr) -> Read<()> {
        if self.vocabulary.has_global_words() {
            return Ok(());
        }
        Err(expr.fault(
            "this speaks of all primes at once, but a condition here is about one prime p: use \
             valuations, as in v(E) <= 1 for \"E is squarefree at p\"",
        ))
    }

    /// The prime that p stands for here, if it is known.
    pub(super) fn given_prime(&self) -> Option<&Prime> {
        self.vocabulary.prime().filter(|_| !self.in_every.get())
    }

    pub(super) fn adjective(&self, subject: &Expr, adjective: Adjective) -> Read<Condition> {
        self.require_global_words(subject)?;
        Ok(match (adjective, self.term(subject)?) {
            (Adjective::Squarefree, term) => Condition::PowerFree(term, 2.into()),
            (Adjective::Cubefree, term) => Condition::PowerFree(term, 3.into()),
            (Adjective::Prime, term) => Condition::IsPrime(term),
        })
    }

    pub(super) fn every(&self, body: &Expr) -> Read<Condition> {
        self.require_global_words(body)?;
        let was_inside = self.in_every.replace(true);
        let condition = self.condition(body)?;
        self.in_every.set(was_inside);
        Ok(condition.at_every_prime())
    }

    pub(super) fn is_basis(&self, list: &Expr) -> Read<Condition> {
        self.require_global_words(list)?;
        let Form::List(entries) = &list.without_brackets().form else {
            return Err(list.fault("is_basis takes a list, as in is_basis([1, (1+x)/2])"));
        };
        let was_inside = self.in_basis.replace(true);
        let elements = self.terms(entries)?;
        self.in_basis.set(was_inside);
        let at_p = self.vocabulary.prime().is_some();
        Ok(Condition::IsBasis { elements, at_p })
    }
}
