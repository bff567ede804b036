//! The value of `every(C)` at one member, from finitely many primes.
//!
//! Call a formula periodic if, apart from the primes of some numbers, its value at p depends only on the
//! class of p modulo some period, and on which of some bounds p has passed. One prime then speaks for
//! each class. A statement that is not seen to be periodic is tried at those primes too. It can make
//! `every` false, and it can be outweighed, as in `p ∤ 6 or v(m^p - m) = 1`. Otherwise there is no value.

use crate::evaluate::{Member, Value, Whole};
use crate::formula::{Condition, Fact, Invariant, Relation, Term};
use montes_integer::{Prime, is_prime64, primes};
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};

/// A longer period has too many classes to try.
const LONGEST_PERIOD: u64 = 10_000;
/// The primes up to this are always tried.
const LAST_SMALL_PRIME: u64 = 13;

pub fn holds(condition: &Condition, member: &dyn Member) -> Option<bool> {
    let whole = member.whole()?;
    let mut pattern = Pattern {
        member,
        numbers: Vec::new(),
        bounds: vec![0],
        period: 1,
    };
    let periodic_part = pattern.periodic_part(condition);
    let mut exceptions: Vec<Prime> = primes(LAST_SMALL_PRIME).collect();
    let mut is_known = pattern.add_primes_of_numbers(whole, &mut exceptions);
    let speakers = pattern.speakers(&exceptions)?;
    for p in exceptions.iter().chain(&speakers) {
        match condition.at(&*whole.at_prime(p)) {
            Some(false) => return Some(false),
            Some(true) => {}
            None => is_known = false,
        }
    }
    let holds_in_class = |p: &Prime| periodic_part.at(&*whole.at_prime(p)) == Some(true);
    (is_known && speakers.iter().all(holds_in_class)).then_some(true)
}

/// How some formulas vary with p.
struct Pattern<'a> {
    member: &'a dyn Member,
    numbers: Vec<BigRational>,
    bounds: Vec<u64>,
    period: u64,
}

impl Pattern<'_> {
    /// Whether all of them were found.
    fn add_primes_of_numbers(&self, whole: &dyn Whole, found: &mut Vec<Prime>) -> bool {
        let period = BigInt::from(self.period);
        let integers = self.numbers.iter().flat_map(|c| [c.numer(), c.denom()]);
        let mut is_complete = true;
        for n in integers.chain([&period]).filter(|n| !n.is_zero()) {
            match whole.factor(n.magnitude()) {
                Some(factors) => found.extend(factors.into_iter().map(|(p, _)| p)),
                None => is_complete = false,
            }
        }
        found.sort();
        found.dedup();
        is_complete
    }

    /// The first prime past each bound in each class that is no exception. By Dirichlet there is one.
    fn speakers(&self, exceptions: &[Prime]) -> Option<Vec<Prime>> {
        let mut found = Vec::new();
        for &bound in &self.bounds {
            for first in (bound + 1..=bound + self.period).filter(|n| n.gcd(&self.period) == 1) {
                let class = (first..u64::MAX).step_by(self.period as usize);
                let mut primes = class.filter(|&n| is_prime64(n)).flat_map(Prime::new);
                found.push(primes.find(|p| !exceptions.contains(p))?);
            }
        }
        Some(found)
    }

    /// The condition with no value in the place of each statement that is not seen to be periodic.
    fn periodic_part(&mut self, condition: &Condition) -> Condition {
        condition.with_statements(&mut |statement| match self.statement(statement) {
            Some(()) => statement.clone(),
            None => (Term::from(1) / 0).equals(0),
        })
    }

    /// The value of a term that does not depend on p.
    fn constant(&self, term: &Term) -> Option<BigRational> {
        if term.depends_on_p() {
            return None;
        }
        term.at(self.member).and_then(Value::into_number)
    }

    fn add_period(&mut self, period: &BigRational) -> Option<()> {
        let period = period.to_integer().abs().to_u32().filter(|&m| m > 0)?;
        let common = self.period.lcm(&period.into());
        if common > LONGEST_PERIOD {
            return None;
        }
        self.period = common;
        Some(())
    }

    fn add_primes_of(&mut self, term: &Term) -> Option<()> {
        self.numbers.push(self.constant(term)?);
        Some(())
    }

    /// Takes note of a statement, or gives `None` if it is not seen to be periodic.
    fn statement(&mut self, statement: &Condition) -> Option<()> {
        use Term::{Prime as P, Remainder};
        match statement {
            _ if !statement.depends_on_p() => Some(()),
            Condition::Compare(P, _, bound) | Condition::Compare(bound, _, P) => {
                let bound = self.constant(bound)?;
                let whole = bound.floor().to_integer().max(0.into());
                self.bounds.push(whole.to_u64().filter(|&n| n < 1 << 62)?);
                self.numbers.push(bound);
                Some(())
            }
            // E has the residue r only at primes of E - r, and 0 has the residue 0 at all.
            Condition::Compare(
                Remainder(value, modulus),
                Relation::Equal | Relation::Unequal,
                residue,
            ) if self.is_power_of_p(modulus) => {
                let (value, residue) = (self.constant(value)?, self.constant(residue)?);
                if value == residue && !value.is_zero() {
                    return None;
                }
                self.numbers.push(value.denom().clone().into());
                self.numbers.push(value - residue);
                Some(())
            }
            Condition::Compare(left, _, right) => self.term(left).and(self.term(right)),
            Condition::All(_) | Condition::Any(_) | Condition::Not(_) => statement
                .parts()
                .iter()
                .try_for_each(|part| self.statement(part)),
            _ => None,
        }
    }

    fn is_power_of_p(&self, term: &Term) -> bool {
        match term {
            Term::Power(base, k) => {
                **base == Term::Prime && self.constant(k).is_some_and(|k| k.is_positive())
            }
            _ => *term == Term::Prime,
        }
    }

    /// The same for a term.
    fn term(&mut self, term: &Term) -> Option<()> {
        match term {
            _ if !term.depends_on_p() => Some(()),
            Term::Prime => None,
            Term::Valuation(inner) | Term::Unit(inner) => self.add_primes_of(inner),
            // Each fact is 0 at a prime that does not divide its invariant.
            Term::Fact(fact) => self.add_primes_of(&Term::Invariant(match fact {
                Fact::VIndex => Invariant::Index,
                Fact::VFieldDisc => Invariant::FieldDisc,
                _ => Invariant::FieldIndex,
            })),
            Term::Remainder(value, modulus) if **value == Term::Prime => {
                self.add_period(&self.constant(modulus)?)
            }
            // By reciprocity, (n | p) depends only on p modulo 4n.
            Term::Kronecker(above, below) if **below == Term::Prime => {
                let c = self.constant(above)?;
                self.add_period(&(c.numer() * c.denom() * BigInt::from(4)).into())
            }
            Term::Truth(condition) => self.statement(condition),
            _ => term
                .parts()
                .into_iter()
                .try_for_each(|part| self.term(part)),
        }
    }
}
