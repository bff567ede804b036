//! The walk over a claim.

use super::over_primes;
use crate::cell::{Cell, Fate, Ground, Leaf, Step, Stop, Walk};
use crate::global::Refutation;
use crate::member::{Example, Specimen, Truth};
use crate::scope::Scope;
use crate::theorem::{KnownOrder, Prover};
use itertools::Itertools;
use montes_algebra::{Budget, Error, Prime, Result};
use montes_condition::evaluate::exponent_in;
use montes_condition::{Condition, Fact, Member, Term};

const MOST_CELLS: usize = 400_000;
/// Past this depth, a cell in which no member is found is not split in the hope that it is empty.
const DEPTH_OF_HOPE: usize = 40;
/// How many members of a cell are tried: where the claim fails, where it is in doubt, and as a witness.
const ATTEMPTS_AT_A_FAILURE: u64 = 120;
const ATTEMPTS_AT_A_DOUBT: u64 = 12;
const ATTEMPTS_AT_A_WITNESS: u64 = 24;

/// Each member with D ≠ 0 that meets the hypothesis at a prime meets the conclusion there.
#[derive(Clone, Debug)]
pub struct Statement {
    pub hypothesis: Condition,
    pub conclusion: Condition,
    /// The one prime that it speaks of, unless it speaks of all.
    pub p: Option<Prime>,
}

/// A member at which the plain evaluator finds the hypothesis true and the conclusion false.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Counterexample {
    pub example: Example,
    pub irreducible: bool,
    /// v(D), for the member as it was typed.
    pub v_discriminant: i64,
    pub truth: Truth,
    pub common_index_divisor: bool,
    /// If the claim speaks of it.
    pub v_field_index: Option<u64>,
}

/// The statement holds on every cell.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ProvedClaim {
    /// True if it is proved that no member meets the hypothesis, and false if one that does was found.
    pub vacuous: Option<bool>,
    /// Parts of the hypothesis that the proof left out.
    pub unused: Vec<Condition>,
}

#[derive(Clone, Debug)]
pub enum Decision {
    Proved(ProvedClaim),
    False(Box<Counterexample>),
    /// A claim that speaks of all primes at once is false.
    Refuted(Box<Refutation>),
    Unknown {
        /// It is proved except where one of these conditions holds. Each comes with the reason.
        left: Vec<(Condition, String)>,
        /// Whether a member is known to meet the hypothesis.
        is_met: bool,
    },
}

enum Outcome {
    OutsideHypothesis,
    /// The statement holds, and a member is known to meet the hypothesis, or none is.
    Holds {
        is_witnessed: bool,
    },
    Fails(Box<Counterexample>),
}

/// What the cells at some primes have shown.
#[derive(Default)]
struct Tally {
    may_be_met: bool,
    is_witnessed: bool,
    counterexamples: Vec<Counterexample>,
    left: Option<(Condition, String)>,
    refusal: Option<String>,
}

impl Statement {
    fn specimen<'a>(
        &self,
        prover: &Prover<'a>,
        example: &'a Example,
        budget: &Budget<'a>,
    ) -> Option<Specimen<'a>> {
        let specimen = Specimen::new(prover.space.family(), example, prover.engine, budget);
        let is_at_its_prime = self.p.as_ref().is_none_or(|p| *p == example.p);
        let is_met = is_at_its_prime && self.hypothesis.at(&specimen) == Some(true);
        (is_met && specimen.is_member()).then_some(specimen)
    }

    /// Whether a member meets the hypothesis, by the plain evaluator.
    pub fn is_met_by(&self, prover: &Prover, example: &Example, budget: &Budget) -> bool {
        self.specimen(prover, example, budget).is_some()
    }

    /// The member as a counterexample, if the plain evaluator and the engine show that it is one.
    pub fn refuted_by(
        &self,
        prover: &Prover,
        example: &Example,
        budget: &Budget,
    ) -> Option<Counterexample> {
        let specimen = self.specimen(prover, example, budget)?;
        if self.conclusion.at(&specimen) != Some(false) {
            return None;
        }
        let asks =
            |fact: Fact| self.hypothesis.mentions_fact(fact) || self.conclusion.mentions_fact(fact);
        Some(Counterexample {
            example: example.clone(),
            irreducible: prover.engine.is_irreducible(&specimen.polynomial(), budget) == Some(true),
            v_discriminant: exponent_in(&specimen.discriminant()?, &example.p)?,
            truth: specimen.truth()?.clone(),
            common_index_divisor: specimen.fact(Fact::CommonIndexDivisor)? == 1,
            v_field_index: asks(Fact::VFieldIndex)
                .then(|| specimen.fact(Fact::VFieldIndex))
                .flatten(),
        })
    }

    /// Splits cells until the statement has an answer on each. `witness` may be a member that meets the
    /// hypothesis, which saves the search for one.
    pub fn decide(
        &self,
        prover: &Prover,
        witness: Option<&Example>,
        budget: &Budget,
    ) -> Result<Decision> {
        let has_witness = witness.is_some_and(|example| self.is_met_by(prover, example, budget));
        let mut is_refuted = false;
        let tallies = over_primes(prover.space, self.p.as_ref(), budget, &mut |ground| {
            if is_refuted {
                return Ok(Tally::default());
            }
            let tally = self.tally(prover, ground, has_witness)?;
            is_refuted = tally.counterexamples.iter().any(|found| found.irreducible);
            Ok(tally)
        })?;
        let counterexamples = tallies.iter().flat_map(|(_, tally)| &tally.counterexamples);
        if let Some(best) =
            counterexamples.min_by_key(|found| (!found.irreducible, found.example.size()))
        {
            return Ok(Decision::False(best.clone().into()));
        }
        if let Some(why) = tallies.iter().find_map(|(_, tally)| tally.refusal.clone()) {
            return Err(Error::Input(why));
        }
        let special = tallies.iter().filter_map(|(p, _)| p.clone()).collect_vec();
        let mut left = Vec::new();
        for (p, tally) in &tallies {
            if let Some((condition, reason)) = tally.left.clone() {
                let prime = match p {
                    Some(p) => Term::Prime.equals(p.power(1)),
                    None => super::other_primes(&special),
                };
                left.push((prime.and(condition), reason));
            }
        }
        let is_met = has_witness || tallies.iter().any(|(_, tally)| tally.is_witnessed);
        if !left.is_empty() {
            return Ok(Decision::Unknown { left, is_met });
        }
        let vacuous = if is_met {
            Some(false)
        } else {
            tallies
                .iter()
                .all(|(_, tally)| !tally.may_be_met)
                .then_some(true)
        };
        Ok(Decision::Proved(ProvedClaim {
            vacuous,
            unused: Vec::new(),
        }))
    }

    fn tally(&self, prover: &Prover, ground: &Ground, has_witness: bool) -> Result<Tally> {
        ground.budget.report(|| match ground.primes.known() {
            Some(p) => format!("the claim at p = {p}"),
            None => "the claim at almost all primes".into(),
        });
        let walk = Walk {
            ask: &|cell, known| self.examine(prover, cell, known, has_witness),
            choose: &|cell, doubt| prover.adviser.split(cell, doubt),
            fate: &|outcome| match outcome {
                Ok(Outcome::Fails(found)) if found.irreducible => Fate::Last,
                Err(Stop::Refused(_)) => Fate::Last,
                _ => Fate::Keep,
            },
            most_cells: MOST_CELLS,
        };
        let leaves = walk.leaves(Cell::whole(ground), KnownOrder::default())?;
        let mut tally = Tally::default();
        for leaf in &leaves {
            match &leaf.outcome {
                Ok(Outcome::Holds { is_witnessed }) => {
                    tally.may_be_met = true;
                    tally.is_witnessed |= is_witnessed;
                }
                Ok(Outcome::Fails(found)) => tally.counterexamples.push((**found).clone()),
                Err(Stop::Refused(why)) => tally.refusal = Some(why.clone()),
                Ok(Outcome::OutsideHypothesis) | Err(_) => {}
            }
        }
        if tally.counterexamples.is_empty() && tally.refusal.is_none() {
            tally.left = left_open(prover, &leaves);
        }
        Ok(tally)
    }

    /// Lemma. The statement holds on a cell where the hypothesis is false or the conclusion is true, whether
    /// or not the other has a value.
    fn examine(
        &self,
        prover: &Prover,
        cell: &Cell,
        known: &mut KnownOrder,
        has_witness: bool,
    ) -> Step<Outcome> {
        let met = prover.truth(cell, &self.hypothesis, known);
        let follows = match &met {
            Ok(false) => return Ok(Outcome::OutsideHypothesis),
            Err(stop @ Stop::Failed(_)) => return Err(stop.clone()),
            // What holds whatever the field is needs no more splits, once a witness is known.
            Err(Stop::Doubt(_))
                if has_witness && Scope::new(cell).holds(&self.conclusion) == Ok(true) =>
            {
                Ok(true)
            }
            Err(stop @ Stop::Doubt(_)) => return Err(stop.clone()),
            Ok(true) => prover.truth(cell, &self.conclusion, known),
            Err(_) => prover.truth(
                cell,
                &(!self.hypothesis.clone()).or(self.conclusion.clone()),
                known,
            ),
        };
        let members = |attempts: u64| prover.adviser.members(cell, attempts);
        let may_be_empty = cell.prime().is_some() && cell.depth() < DEPTH_OF_HOPE;
        let (attempts, stop) = match follows {
            Ok(true) => {
                let is_witness = |example: &Example| self.is_met_by(prover, example, cell.budget());
                let is_witnessed =
                    has_witness || members(ATTEMPTS_AT_A_WITNESS).iter().any(is_witness);
                return Ok(Outcome::Holds { is_witnessed });
            }
            Err(stop @ (Stop::Doubt(_) | Stop::Failed(_))) => return Err(stop),
            Ok(false) => (
                ATTEMPTS_AT_A_FAILURE,
                Stop::stuck("it fails on a cell in which no member was found"),
            ),
            Err(stop) => (ATTEMPTS_AT_A_DOUBT, stop),
        };
        let members = members(attempts);
        let mut reducible = None;
        for example in members
            .iter()
            .sorted_by_cached_key(|example| example.size())
            .dedup()
        {
            cell.budget().check()?;
            match self.refuted_by(prover, example, cell.budget()) {
                Some(found) if found.irreducible => return Ok(Outcome::Fails(found.into())),
                found => reducible = reducible.or(found),
            }
        }
        match reducible {
            Some(found) => Ok(Outcome::Fails(found.into())),
            None if members.is_empty() && may_be_empty && !matches!(stop, Stop::Refused(_)) => {
                Err(cell.any_doubt())
            }
            None => Err(stop),
        }
    }
}

/// A condition that holds on every leaf without an answer, and the reason for the first of them.
fn left_open(prover: &Prover, leaves: &[Leaf<Outcome>]) -> Option<(Condition, String)> {
    let reason = leaves
        .iter()
        .find_map(|leaf| leaf.outcome.as_ref().err())?
        .reason();
    let cells = leaves.iter().map(|leaf| &leaf.cell).collect_vec();
    let open = leaves
        .iter()
        .positions(|leaf| leaf.outcome.is_err())
        .collect_vec();
    let described = prover.adviser.describe(&cells, &open);
    let is_covered = |&place: &usize| Scope::new(cells[place]).holds(&described) == Ok(true);
    let condition = if open.iter().all(is_covered) {
        described.clone()
    } else {
        Condition::ALWAYS
    };
    Some((condition, reason))
}
