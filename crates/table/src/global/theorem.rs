//! The verdict on a claim that speaks of all primes at once.

use super::branches::{Lead, Search};
use super::case::Case;
use super::individual::{Individual, WholeEngine};
use super::translate::Translator;
use crate::accept::{Decision, ProvedClaim, Statement};
use crate::cell::{Cell, Ground};
use crate::family::Family;
use crate::member::{Example, Truth};
use crate::theorem::Prover;
use montes_algebra::{BigInt, BigRational, Budget, Prime, Result};
use montes_condition::{Condition, Invariant, Property, Term, Whole};
use std::ops::ControlFlow;

/// After so many open branches, the rest are not examined.
const MOST_LEADS: usize = 12;

/// A member at which the plain evaluator finds the hypothesis true and the conclusion false.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Refutation {
    pub parameters: Vec<BigInt>,
    /// The prime, if the claim has one, with what holds there.
    pub local: Option<(Prime, Truth)>,
    /// The first part of the conclusion that is false.
    pub failing: Condition,
    pub irreducible: bool,
    pub poly_disc: BigRational,
    /// These two are missing if they are not needed, and time did not suffice for them.
    pub field_disc: Option<BigInt>,
    pub index: Option<BigInt>,
    pub common_index_divisors: Vec<Prime>,
    /// If the claim speaks of it.
    pub field_index: Option<BigInt>,
}

/// A statement about the members of a family, in which global words may stand.
pub struct Theorem<'a> {
    pub family: &'a Family,
    pub statement: &'a Statement,
    pub engine: &'a dyn WholeEngine,
}

/// Untrusted help: it looks for members of an open branch.
pub trait Hunter {
    fn counterexample(&self, lead: &Lead) -> Option<Refutation>;

    /// A member that should meet the hypothesis.
    fn witness(&self, lead: &Lead) -> Option<Example>;
}

impl<'a> Theorem<'a> {
    pub fn member<'b>(&self, parameters: &'b [BigInt], budget: &Budget<'b>) -> Individual<'b>
    where
        'a: 'b,
    {
        Individual::new(self.family, Some(parameters), self.engine, budget)
    }

    /// Whether a p stands in it outside `every`.
    pub fn depends_on_p(&self) -> bool {
        self.statement.hypothesis.depends_on_p() || self.statement.conclusion.depends_on_p()
    }

    /// Whether a member meets the hypothesis at a prime, by the plain evaluator.
    pub fn is_met_by(&self, member: &Individual, p: &Prime) -> bool {
        let is_its_prime = self.statement.p.as_ref().is_none_or(|own| own == p);
        is_its_prime
            && self.statement.hypothesis.at(&*member.at_prime(p)) == Some(true)
            && member.is_member()
    }

    /// The member as a counterexample, if the plain evaluator and the engine show that it is one.
    pub fn refuted_by(&self, member: &Individual, p: &Prime) -> Option<Refutation> {
        if !self.is_met_by(member, p) {
            return None;
        }
        let Statement {
            hypothesis,
            conclusion,
            ..
        } = self.statement;
        let at_p = member.at_prime(p);
        let failing = conclusion
            .conjuncts()
            .iter()
            .find(|part| part.at(&*at_p) == Some(false))?;
        let local = match self.depends_on_p() || self.statement.p.is_some() {
            true => Some((
                p.clone(),
                member.ask_specimen(p, |specimen| specimen.truth().cloned())?,
            )),
            false => None,
        };
        let is_field_index = |term: &Term| {
            *term == Term::Invariant(Invariant::FieldIndex)
                || *term == Term::Fact(Invariant::FieldIndex.valuation())
        };
        let asks_field_index =
            hypothesis.contains(&is_field_index) || conclusion.contains(&is_field_index);
        Some(Refutation {
            parameters: member.parameters()?.to_vec(),
            local,
            failing: failing.clone(),
            irreducible: member.has(Property::Irreducible)?,
            poly_disc: member.poly_disc()?,
            common_index_divisors: member.common_index_divisors()?.to_vec(),
            field_index: asks_field_index
                .then(|| member.invariant(Invariant::FieldIndex))
                .flatten(),
            field_disc: member.invariant(Invariant::FieldDisc),
            index: member.invariant(Invariant::Index),
        })
    }

    /// A family with no parameter is one member, so the plain evaluator can prove a claim about it.
    pub fn proved_by_evaluation(&self, budget: &Budget) -> Option<ProvedClaim> {
        if !self.family.parameters().is_empty() {
            return None;
        }
        let member = self.member(&[], budget).searching(true);
        let holds = |condition: Condition| match &self.statement.p {
            Some(p) => condition.at(&*member.at_prime(p)),
            None if condition.depends_on_p() => member.truth(&condition.at_every_prime()),
            None => member.truth(&condition),
        };
        let is_unmet = !self.statement.hypothesis.clone();
        let vacuous = member.is_member().then(|| holds(is_unmet.clone()))?;
        let is_proved =
            vacuous == Some(true) || holds(is_unmet.or(self.statement.conclusion.clone()))?;
        is_proved.then_some(ProvedClaim {
            vacuous,
            unused: Vec::new(),
        })
    }

    /// Lemma. The claim holds if no member may meet the hypothesis and may fail the conclusion.
    ///
    /// `witness` may be a member that meets the hypothesis, which saves the search for one.
    pub fn decide(
        &self,
        prover: &Prover,
        hunter: &dyn Hunter,
        witness: Option<&Example>,
        budget: &Budget,
    ) -> Result<Decision> {
        let ground = Ground::new(prover.space, None, budget);
        let (cell, numbers) = (
            Cell::whole(&ground),
            Individual::new(self.family, None, self.engine, budget),
        );
        let translator = Translator::new(&cell, &numbers, self.statement.p.as_ref());
        let hypotheses = self.statement.hypothesis.conjuncts().iter();
        let hypotheses: Vec<_> = hypotheses
            .map(|part| (part, translator.case(part, true)))
            .collect();
        let may_be_met = Case::all(hypotheses.iter().map(|(_, case)| case.clone()));
        let may_fail = translator.case(&self.statement.conclusion, false);

        let mut search = Search::new(prover, budget);
        let mut left = Vec::new();
        let mut leads = 0;
        let mut best: Option<Refutation> = None;
        let flow = search.open_branches(
            &Case::all([may_be_met.clone(), may_fail.clone()]),
            &mut |lead| {
                if let Some(found) = hunter
                    .counterexample(&lead)
                    .filter(|found| found.irreducible || best.is_none())
                {
                    best = Some(found);
                }
                leads += 1;
                let is_last = lead.is_last
                    || leads == MOST_LEADS
                    || best.as_ref().is_some_and(|found| found.irreducible);
                let part = (lead.condition, lead.reason);
                if !left.contains(&part) {
                    left.push(part);
                }
                Ok(if is_last {
                    ControlFlow::Break(())
                } else {
                    ControlFlow::Continue(())
                })
            },
        )?;
        if let Some(found) = best {
            return Ok(Decision::Refuted(found.into()));
        }
        if flow.is_break()
            && !left
                .iter()
                .any(|(condition, _)| *condition == Condition::ALWAYS)
        {
            left.push((Condition::ALWAYS, "more cases were not examined".into()));
        }
        let is_witness = |example: &Example| {
            self.is_met_by(
                &self.member(&example.parameters, &budget.with_grace()),
                &example.p,
            )
        };
        let mut is_met = witness.is_some_and(is_witness);
        if !left.is_empty() {
            return Ok(Decision::Unknown { left, is_met });
        }
        let mut leads = 0;
        if !is_met {
            let _ = search.open_branches(&may_be_met, &mut |lead| {
                leads += 1;
                is_met = hunter.witness(&lead).as_ref().is_some_and(is_witness);
                let is_last = is_met || lead.is_last || leads == MOST_LEADS;
                Ok(if is_last {
                    ControlFlow::Break(())
                } else {
                    ControlFlow::Continue(())
                })
            })?;
        }
        Ok(Decision::Proved(ProvedClaim {
            vacuous: if is_met {
                Some(false)
            } else {
                (leads == 0).then_some(true)
            },
            unused: unused(&mut search, hypotheses, &may_fail)?,
        }))
    }
}

/// Of the hypotheses that no prime hears of, some that the claim is proved without.
fn unused(
    search: &mut Search,
    mut hypotheses: Vec<(&Condition, Case)>,
    may_fail: &Case,
) -> Result<Vec<Condition>> {
    let mut found = Vec::new();
    for place in 0..hypotheses.len() {
        let (hypothesis, case) = &hypotheses[place];
        if case.reaches_a_prime() || *case == Case::ALWAYS {
            continue;
        }
        let others = hypotheses
            .iter()
            .enumerate()
            .filter(|(other, _)| *other != place);
        let others = others.map(|(_, (_, case))| case.clone());
        if search.is_impossible(&Case::all(others.chain([may_fail.clone()])))? {
            found.push((*hypothesis).clone());
            hypotheses[place].1 = Case::ALWAYS;
        }
    }
    Ok(found)
}
