//! The value of a formula on a whole cell.
//!
//! The promise of this module: if it gives a formula a value on a cell, then the plain evaluator gives
//! it that value at every member of the cell. Otherwise it names a doubt, or gives up.

mod arithmetic;
mod compare;
mod in_p;
mod remainder;

pub(crate) use remainder::is_integer_valued;

#[cfg(test)]
mod tests;

use crate::cell::{Cell, Count, Factored, Step, Stop, all, any};
use crate::row::{BasisFormulas, Splitting};
use crate::space::ROOT;
use montes_algebra::BigRational;
use montes_algebra::laurent::Laurent;
use montes_condition::{Condition, Fact, Name, Term};
use std::cell::RefCell;
use std::collections::HashMap;

/// What a term is on a cell. One that is constant is always a `Number`.
#[derive(Clone, Debug)]
enum Quantity {
    Number(BigRational),
    /// A rational function of the slots.
    Function(Factored),
    /// Something made of valuations.
    Count(Count),
    /// The least residue of a p-integral function modulo this power of p.
    Residue(Factored, Count),
}

impl From<i64> for Quantity {
    fn from(n: i64) -> Self {
        Self::Number(BigRational::from_integer(n.into()))
    }
}

impl From<Factored> for Quantity {
    fn from(function: Factored) -> Self {
        function
            .as_constant()
            .map_or(Self::Function(function), Self::Number)
    }
}

impl From<Count> for Quantity {
    fn from(count: Count) -> Self {
        count.as_constant().map_or(Self::Count(count), Self::Number)
    }
}

/// A cell, with what is known of the names besides the parameters, p and D.
pub struct Scope<'a> {
    cell: &'a Cell<'a>,
    letters: Vec<(Name, Step<Quantity>)>,
    facts: HashMap<Fact, Step<Count>>,
    primes: Step<Splitting>,
    /// Valuations and residues, as many conditions ask for the same.
    known: RefCell<HashMap<Term, Step<Quantity>>>,
}

impl<'a> Scope<'a> {
    pub fn new(cell: &'a Cell<'a>) -> Self {
        Self {
            cell,
            letters: Vec::new(),
            facts: HashMap::new(),
            primes: Err(Stop::Unresolved),
            known: RefCell::default(),
        }
    }

    /// The scope in which this name is the variable of polynomials.
    pub fn with_variable(cell: &'a Cell<'a>, name: &str) -> Self {
        let mut scope = Self::new(cell);
        let variable = Factored::from(&Laurent::power(ROOT, 1));
        scope.letters.push((name.into(), Ok(variable.into())));
        scope
    }

    /// The scope of a row's answers.
    pub fn of_formulas(cell: &'a Cell<'a>, formulas: &BasisFormulas) -> Self {
        let mut scope = Self::with_variable(cell, cell.space().family().variable());
        for (name, term) in &formulas.lets {
            let value = scope.quantity(term);
            scope.letters.push((name.clone(), value));
        }
        scope
    }

    /// Each letter must have a value, whether or not a formula uses it.
    pub(crate) fn require_letters(&self) -> Step<()> {
        self.letters
            .iter()
            .try_for_each(|(_, value)| value.clone().map(drop))
    }

    pub(crate) fn set_fact(&mut self, fact: Fact, value: Step<Count>) {
        self.known
            .get_mut()
            .retain(|term, _| !term.contains(&|part| *part == Term::Fact(fact)));
        self.facts.insert(fact, value);
    }

    pub(crate) fn set_primes(&mut self, primes: Step<Splitting>) {
        self.known.get_mut().clear();
        self.primes = primes;
    }

    pub fn holds(&self, condition: &Condition) -> Step<bool> {
        match condition {
            Condition::All(parts) => all(parts.iter().map(|part| self.holds(part))),
            Condition::Any(parts) => any(parts.iter().map(|part| self.holds(part))),
            Condition::Not(inner) => Ok(!self.holds(inner)?),
            Condition::Primes(pairs) => self.has_primes(pairs),
            Condition::Every(_) | Condition::PowerFree(..) | Condition::IsPrime(_) => {
                Err(all_primes())
            }
            Condition::Has(_) | Condition::IsBasis { .. } => Err(all_primes()),
            Condition::Compare(left, relation, right) => {
                let (left, right) = self.both(left, right)?;
                self.compare(left, *relation, right)
            }
        }
    }

    pub fn function(&self, term: &Term) -> Step<Factored> {
        self.as_function(self.quantity(term)?)
    }

    pub fn count(&self, term: &Term) -> Step<Count> {
        self.as_count(self.quantity(term)?)
    }

    fn both(&self, left: &Term, right: &Term) -> Step<(Quantity, Quantity)> {
        match (self.quantity(left), self.quantity(right)) {
            (Ok(left), Ok(right)) => Ok((left, right)),
            (Err(left), Err(right)) => Err(left.or(right)),
            (Err(stop), _) | (_, Err(stop)) => Err(stop),
        }
    }

    fn quantity(&self, term: &Term) -> Step<Quantity> {
        if !matches!(
            term,
            Term::Valuation(_) | Term::Unit(_) | Term::Remainder(..) | Term::Discriminant
        ) {
            return self.work_out(term);
        }
        if let Some(known) = self.known.borrow().get(term) {
            return known.clone();
        }
        let found = self.work_out(term);
        self.known.borrow_mut().insert(term.clone(), found.clone());
        found
    }

    fn work_out(&self, term: &Term) -> Step<Quantity> {
        let cell = self.cell;
        let folded = |terms: &[Term], step: fn(&Self, Quantity, Quantity) -> Step<Quantity>| {
            let (first, rest) = terms.split_first().ok_or(Stop::NO_VALUE)?;
            let mut total = self.quantity(first)?;
            for term in rest {
                cell.budget()
                    .check_before(256 * rest.len().saturating_sub(8))?;
                total = step(self, total, self.quantity(term)?)?;
            }
            Ok(total)
        };
        let paired =
            |left: &Term, right: &Term, step: fn(&Self, Quantity, Quantity) -> Step<Quantity>| {
                let (left, right) = self.both(left, right)?;
                step(self, left, right)
            };
        match term {
            Term::Integer(n) => Ok(Quantity::Number(n.clone().into())),
            Term::Name(name) => self.named(name),
            Term::Prime => Ok(Factored::from(&cell.p_to(1)?).into()),
            Term::Discriminant => Ok(cell.discriminant()?.into()),
            Term::Fact(fact) => Ok(self
                .facts
                .get(fact)
                .cloned()
                .ok_or(Stop::Unresolved)??
                .into()),
            Term::Invariant(_) | Term::Abs(_) | Term::Radical(_) => Err(all_primes()),
            Term::Negative(inner) => self.times((-1).into(), self.quantity(inner)?),
            Term::Sum(terms) => folded(terms, Self::plus),
            Term::Product(terms) => folded(terms, Self::times),
            Term::Quotient(above, below) => paired(above, below, Self::quotient),
            Term::FloorQuotient(above, below) => self.floor_quotient(above, below),
            Term::Remainder(above, below) => paired(above, below, Self::remainder),
            Term::Power(base, exponent) => paired(base, exponent, Self::power),
            Term::Min(terms) => folded(terms, Self::least),
            Term::Max(terms) => folded(terms, Self::greatest),
            Term::Gcd(terms) => folded(terms, Self::gcd),
            Term::Valuation(inner) => Ok(cell.valuation(&self.function(inner)?)?.into()),
            Term::ValuationAt(q, inner) if cell.prime() == Some(q) => {
                Ok(cell.valuation(&self.function(inner)?)?.into())
            }
            Term::ValuationAt(..) => Err(another_prime()),
            Term::Unit(inner) => self.unit(self.function(inner)?),
            Term::Kronecker(above, below) => paired(above, below, Self::symbol),
            Term::Truth(condition) => Ok(i64::from(self.holds(condition)?).into()),
        }
    }

    fn named(&self, name: &str) -> Step<Quantity> {
        let parameters = self.cell.space().family().parameters();
        if let Some(place) = parameters.iter().position(|parameter| parameter == name) {
            return Ok(Factored::from(&self.cell.parameters()[place]).into());
        }
        let letter = self.letters.iter().find(|(letter, _)| **letter == *name);
        letter.ok_or(Stop::NO_VALUE)?.1.clone()
    }

    fn as_function(&self, quantity: Quantity) -> Step<Factored> {
        match quantity {
            Quantity::Number(c) => Ok(c.into()),
            Quantity::Function(function) => Ok(function),
            Quantity::Count(count) => {
                count.finite()?;
                Err(Stop::stuck(
                    "a valuation with no bound is used as a coefficient",
                ))
            }
            Quantity::Residue(value, digits) => {
                digits.exact()?;
                let digits = digits
                    .as_integer()
                    .ok_or(Stop::stuck("a modulus has no bound"))?;
                Ok(BigRational::from(self.cell.residue(&value, digits)?).into())
            }
        }
    }

    fn as_count(&self, quantity: Quantity) -> Step<Count> {
        if let Quantity::Count(count) = quantity {
            return Ok(count);
        }
        match self.as_function(quantity)?.as_constant() {
            Some(c) => Count::number(&c),
            None => Err(Stop::stuck(
                "a valuation is set against the size of a parameter or of p",
            )),
        }
    }
}

fn all_primes() -> Stop {
    Stop::Refused("a word speaks of all primes at once, in a place where only p is known".into())
}

fn another_prime() -> Stop {
    Stop::Refused(
        "a valuation or a Kronecker symbol is taken at a prime that is not p: write v(E) and \
         kronecker(E, p), and give the prime with -p"
            .into(),
    )
}
