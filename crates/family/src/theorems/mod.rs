//! Deciding a claim that speaks of all primes at once. Small members are tried first.

mod candidates;
mod engine;

use crate::engine::Montes;
use crate::guide::{Guide, share};
use candidates::Candidates;
use montes_algebra::{BigInt, Budget, Error, Prime, Result};
use montes_condition::{Condition, Property, Whole};
use montes_integer::primes;
use montes_table::global::{Hunter, Individual, Lead, Refutation, Theorem};
use montes_table::{Decision, Example, Family, Statement};
use std::time::Duration;

/// Small members are tried at the primes up to this one.
const LAST_SMALL_PRIME: u64 = 7;
/// Before the proof, this divided by the square of the degree is the number of members tried.
const EFFORT_BEFORE_PROOF: usize = 20_000;
/// After it, a generator is searched for in so many fields.
const FIELDS_SEARCHED: usize = 8;
/// One member may take this long, so that a number that is hard to factor does not hold up the rest.
const TIME_FOR_A_MEMBER: Duration = Duration::from_secs(3);

pub fn decide(family: &Family, statement: &Statement, budget: &Budget) -> Result<Decision> {
    let theorem = Theorem {
        family,
        statement,
        engine: &Montes,
    };
    if let Some(proof) = theorem.proved_by_evaluation(&share(budget, 2)) {
        return Ok(Decision::Proved(proof));
    }
    let hunt = Hunt {
        theorem: &theorem,
        candidates: Candidates::new(&theorem, budget),
        budget: *budget,
    };
    let small = hunt.candidates.small();
    let first = (EFFORT_BEFORE_PROOF / family.degree().pow(2)).clamp(1, small.len());
    let (first, later) = small.split_at(first);
    let mut found = hunt.counterexample_among(first, &[], false);
    if let Some(found) = found.take_if(|found| found.irreducible) {
        return Ok(Decision::Refuted(found.into()));
    }
    let witness = hunt.witness_among(&small, &[]);
    let guide = Guide::new(family, budget)?;
    let decision = theorem.decide(&guide.prover(), &hunt, witness.as_ref(), budget)?;
    let deep = match &decision {
        Decision::Proved(_) if found.is_some() => {
            return Err(Error::check(
                "a claim was proved that a member refutes; please report this input",
            ));
        }
        Decision::Proved(_) => return Ok(decision),
        Decision::Refuted(deep) => Some(Refutation::clone(deep)),
        _ => None,
    };
    let all = [found, hunt.counterexample_among(later, &[], false), deep];
    let best = all
        .into_iter()
        .flatten()
        .min_by_key(|found| (!found.irreducible, candidates::size(&found.parameters)));
    let best = best.or_else(|| hunt.counterexample_by_search(&small));
    Ok(best.map_or(decision, |found| Decision::Refuted(found.into())))
}

struct Hunt<'a> {
    theorem: &'a Theorem<'a>,
    candidates: Candidates<'a>,
    budget: Budget<'a>,
}

impl Hunt<'_> {
    /// Asks about each member at each prime that may matter, until the answer is true or a share of the
    /// time has gone.
    fn until(
        &self,
        members: &[Vec<BigInt>],
        more_primes: &[Prime],
        may_search: bool,
        ask: &mut dyn FnMut(&Individual, &Prime) -> bool,
    ) {
        let primes: Vec<Prime> = match &self.theorem.statement.p {
            Some(p) => vec![p.clone()],
            None if self.theorem.depends_on_p() => primes(LAST_SMALL_PRIME)
                .chain(more_primes.iter().cloned())
                .collect(),
            None => primes(2).collect(),
        };
        let time = share(&self.budget, 4);
        for parameters in members.iter().take_while(|_| time.check().is_ok()) {
            let limit = time
                .remaining()
                .map_or(TIME_FOR_A_MEMBER, |left| left.min(TIME_FOR_A_MEMBER));
            let own_time = if parameters.is_empty() {
                time
            } else {
                time.with_time_limit(limit)
            };
            let member = self
                .theorem
                .member(parameters, &own_time)
                .searching(may_search);
            if primes.iter().any(|p| ask(&member, p)) {
                return;
            }
        }
    }

    /// The first irreducible one, or else the first.
    fn counterexample_among(
        &self,
        members: &[Vec<BigInt>],
        primes: &[Prime],
        may_search: bool,
    ) -> Option<Refutation> {
        let mut best = None;
        self.until(members, primes, may_search, &mut |member, p| {
            let found = self.theorem.refuted_by(member, p);
            let is_irreducible = found.as_ref().is_some_and(|found| found.irreducible);
            if is_irreducible || best.is_none() {
                best = found;
            }
            is_irreducible
        });
        best
    }

    fn witness_among(&self, members: &[Vec<BigInt>], primes: &[Prime]) -> Option<Example> {
        let mut witness = None;
        self.until(members, primes, false, &mut |member, p| {
            if self.theorem.is_met_by(member, p) {
                witness = member.parameters().map(|parameters| Example {
                    p: p.clone(),
                    parameters: parameters.to_vec(),
                });
            }
            witness.is_some()
        });
        witness
    }

    /// One that rests on a generator other than the root, or on an index form. That costs more, and is
    /// harder to confirm, so it comes last.
    fn counterexample_by_search(&self, members: &[Vec<BigInt>]) -> Option<Refutation> {
        let Statement {
            hypothesis,
            conclusion,
            ..
        } = self.theorem.statement;
        let monogenic = Condition::Has(Property::FieldMonogenic);
        let implication = (!hypothesis.clone()).or(conclusion.clone());
        if !implication.has_part(&|part| *part == monogenic) {
            return None;
        }
        let mut open = Vec::new();
        self.until(members, &[], false, &mut |member, p| {
            if member.is_member() && implication.at(&*member.at_prime(p)).is_none() {
                open.extend(member.parameters().map(<[BigInt]>::to_vec));
                open.dedup();
            }
            open.len() == FIELDS_SEARCHED
        });
        self.counterexample_among(&open, &[], true)
    }
}

impl Hunter for Hunt<'_> {
    fn counterexample(&self, lead: &Lead) -> Option<Refutation> {
        let (members, primes) = self.candidates.of_lead(lead);
        self.counterexample_among(&members, &primes, false)
    }

    fn witness(&self, lead: &Lead) -> Option<Example> {
        let (members, primes) = self.candidates.of_lead(lead);
        self.witness_among(&members, &primes)
    }
}
