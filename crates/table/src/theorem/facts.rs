//! The truth on a cell of a condition that speaks of the field. The field is studied no further than
//! the condition needs.

use super::dedekind::{is_root_maximal, is_small};
use super::{KnownOrder, Prover, require_monic};
use crate::cell::{Cell, Count, Step, Stop};
use crate::scope::Scope;
use itertools::Itertools;
use montes_condition::{Condition, Fact, Term};

/// Up to this prime, the splitting is found from digits at once.
const FEW_DIGITS: u8 = 7;

impl Prover<'_> {
    /// Whether a condition holds for every member of a cell, or for none.
    pub fn truth(&self, cell: &Cell, condition: &Condition, known: &mut KnownOrder) -> Step<bool> {
        let mut scope = Scope::new(cell);
        let mut outcome = scope.holds(condition);
        if outcome == Err(Stop::Unresolved) {
            Self::add_maximality(cell, condition, &mut scope)?;
            outcome = scope.holds(condition);
        }
        if outcome == Err(Stop::Unresolved) {
            self.add_numbers(cell, condition, &mut scope, known);
            outcome = scope.holds(condition);
        }
        if outcome == Err(Stop::Unresolved) {
            outcome = self.truth_by_splitting(cell, condition, &mut scope, known);
        }
        outcome
    }

    /// Lemma. Where Z\[θ\] is p-maximal, v(d_K) = v(D), and p does not divide i(K). Elsewhere v(index) ≥ 1.
    fn add_maximality(cell: &Cell, condition: &Condition, scope: &mut Scope) -> Step<()> {
        if require_monic(cell).is_err() {
            return Ok(());
        }
        let v_disc = cell.valuation(&cell.discriminant()?)?;
        let needs_more =
            condition.contains(&|term| matches!(term, Term::Fact(fact) if *fact != Fact::VIndex));
        let is_maximal = if v_disc.at_least(&2.into()) == Ok(false) {
            true
        } else if needs_more || !condition.mentions_fact(Fact::VIndex) {
            return Ok(());
        } else {
            match is_root_maximal(cell) {
                Err(Stop::Stuck(_)) => return Ok(()),
                decided => decided?,
            }
        };
        if !is_maximal {
            scope.set_fact(Fact::VIndex, Ok(Count::of_field(1)));
            return Ok(());
        }
        scope.set_fact(Fact::VFieldDisc, Ok(v_disc));
        for fact in [Fact::VIndex, Fact::VFieldIndex, Fact::CommonIndexDivisor] {
            scope.set_fact(fact, Ok(0.into()));
        }
        Ok(())
    }

    fn add_numbers(
        &self,
        cell: &Cell,
        condition: &Condition,
        scope: &mut Scope,
        known: &mut KnownOrder,
    ) {
        let facts = [
            Fact::VIndex,
            Fact::VFieldDisc,
            Fact::VFieldIndex,
            Fact::CommonIndexDivisor,
        ];
        for fact in facts
            .into_iter()
            .filter(|&fact| condition.mentions_fact(fact))
        {
            let is_known = scope
                .count(&Term::Fact(fact))
                .is_ok_and(|count| count.exact().is_ok());
            if !is_known {
                scope.set_fact(fact, self.fact(cell, fact, known));
            }
        }
    }

    fn fact(&self, cell: &Cell, fact: Fact, known: &mut KnownOrder) -> Step<Count> {
        match fact {
            Fact::VFieldIndex => Ok((self.field_index(cell, known)? as i64).into()),
            Fact::CommonIndexDivisor => Ok(i64::from(self.is_index_divisor(cell, known)?).into()),
            Fact::VIndex | Fact::VFieldDisc => {
                let formulas = self.order(cell, known)?;
                let term = if fact == Fact::VIndex {
                    &formulas.v_index
                } else {
                    &formulas.v_field_disc
                };
                Scope::of_formulas(cell, &formulas).count(term)
            }
        }
    }

    /// A condition that has one answer for every splitting that a member may have needs no more.
    fn truth_by_splitting(
        &self,
        cell: &Cell,
        condition: &Condition,
        scope: &mut Scope,
        known: &mut KnownOrder,
    ) -> Step<bool> {
        let can_enumerate = cell.prime().is_some_and(is_small);
        if cell.prime().is_none_or(|p| *p.value() > FEW_DIGITS.into()) {
            for with_parity in [false, true] {
                let splittings = match self.possible_splittings(cell, with_parity) {
                    Err(Stop::Stuck(_)) if can_enumerate => break,
                    found => found?,
                };
                let mut answers = Vec::new();
                for splitting in splittings {
                    scope.set_primes(Ok(splitting));
                    answers.push(scope.holds(condition)?);
                }
                if let Ok(answer) = answers.into_iter().all_equal_value() {
                    return Ok(answer);
                }
            }
        }
        scope.set_primes(self.pairs(cell, known));
        scope.holds(condition)
    }
}
