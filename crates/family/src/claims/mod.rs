//! Deciding a claim about all the members of a family.
//!
//! Cells are split only until the claim has one truth value on each. A proof rests on the checker of
//! `montes-table`. Members are tried only as counterexamples, and each is confirmed by the engine.

mod facts;

pub use facts::{NAMES as FACTS, Truth};

use crate::oracle::Guide;
use crate::tables::{
    Features, describe, is_irreducible, is_separable, joined, other_than, smallest,
};
use facts::{Facts, NAMES, Resolver, scope};
use itertools::Itertools;
use montes_algebra::{BigInt, Budget, Error, Prime, Result};
use montes_integer::{Pacing, primes};
use montes_table::{
    BasisAnswer, Cell, Example, Expr, Family, Formula, Leaf, Primes, Prover, Split, Step, Stop,
    explore, over_primes,
};
use num_traits::Zero;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

const MOST_CELLS: usize = 400_000;

#[derive(Clone, Debug)]
pub struct Counterexample {
    pub example: Example,
    pub irreducible: bool,
    pub truth: Truth,
}

#[derive(Clone, Debug)]
pub enum Decision {
    Proved {
        vacuous: bool,
    },
    False(Counterexample),
    /// The conditions that are left, each with the reason.
    Unknown(Vec<(Formula, String)>),
}

/// If a member with D ≠ 0 meets the hypothesis at a prime, it meets the conclusion there.
pub struct Statement<'a> {
    guide: Guide<'a>,
    pub hypothesis: Formula,
    pub conclusion: Formula,
    wanted: [bool; 5],
    budget: Budget<'a>,
    /// Whether some member is known to meet the hypothesis, and whether an irreducible one refutes the claim.
    is_witnessed: AtomicBool,
    is_refuted: AtomicBool,
}

enum Outcome {
    OutsideHypothesis,
    Holds,
    Fails(Counterexample),
}

/// What the cells at some primes have shown.
#[derive(Default)]
struct Tally {
    is_met: bool,
    counterexamples: Vec<Counterexample>,
    /// The alternatives of the condition that is left, and the reason.
    left: Option<(Vec<String>, String)>,
}

impl<'a> Statement<'a> {
    pub fn new(
        family: &Family,
        hypothesis: &str,
        conclusion: &str,
        budget: &Budget<'a>,
    ) -> Result<Self> {
        let vocabulary = montes_table::Vocabulary::of(family)?.with(&NAMES);
        let (hypothesis, conclusion) = (vocabulary.read(hypothesis)?, vocabulary.read(conclusion)?);
        let wanted =
            NAMES.map(|name| hypothesis.expr.mentions(name) || conclusion.expr.mentions(name));
        let (is_witnessed, is_refuted) = Default::default();
        Ok(Self {
            guide: Guide::new(family, budget)?,
            hypothesis,
            conclusion,
            wanted,
            budget: *budget,
            is_witnessed,
            is_refuted,
        })
    }

    /// The member as a counterexample, if the engine shows that it is one.
    fn refuted_by(&self, example: &Example) -> Option<Counterexample> {
        let (space, primes, budget) = (
            &self.guide.space,
            Primes::Digits(example.p.clone()),
            &self.budget.with_grace(),
        );
        let cell = Cell::point(space, &primes, &example.parameters);
        (scope(&cell, &facts::unresolved()).holds(&self.hypothesis.expr) != Ok(false))
            .then_some(())?;
        let truth = Truth::new(&self.guide, example, self.wanted[2], budget).ok()?;
        let scope = scope(&cell, &truth.facts());
        let refutes = scope.holds(&self.hypothesis.expr) == Ok(true)
            && scope.holds(&self.conclusion.expr) == Ok(false);
        refutes.then(|| Counterexample {
            example: example.clone(),
            irreducible: is_irreducible(space, example, budget),
            truth,
        })
    }

    /// The smallest counterexample among some members, irreducible if one is.
    fn best_of(&self, examples: &[Example]) -> Option<Counterexample> {
        let best = |irreducible: bool| {
            smallest(&self.guide.space, examples.iter().cloned(), |own| {
                self.refuted_by(own)
                    .is_some_and(|found| found.irreducible >= irreducible)
            })
        };
        self.refuted_by(&best(true).or_else(|| best(false))?)
    }

    /// The truth of an expression on a cell, from as few facts as will do. `None` is for a cell with p as a
    /// variable on which it depends on how a residual polynomial factors.
    fn truth(
        &self,
        expr: &Expr,
        cell: &Cell,
        resolver: &Resolver,
        order: &mut Option<Arc<BasisAnswer>>,
    ) -> Step<Option<bool>> {
        let mut facts: Facts = facts::unresolved();
        for stage in 0..3 {
            match stage {
                1 => facts = resolver.quickly(cell)?,
                2 => facts = resolver.fully(cell, order)?,
                _ => {}
            }
            match scope(cell, &facts).holds(expr) {
                Err(Stop::Unresolved) => {}
                found => return found.map(Some),
            }
        }
        for with_parity in [false, true] {
            let with = |primes| (facts[4] = Ok(primes), scope(cell, &facts).holds(expr)).1;
            let values = resolver
                .splittings(cell, with_parity)?
                .into_iter()
                .map(with)
                .collect::<Step<Vec<bool>>>()?;
            if let Ok(value) = values.into_iter().all_equal_value() {
                return Ok(Some(value));
            }
        }
        Ok(None)
    }

    fn visit(
        &self,
        cell: &Cell,
        order: &mut Option<Arc<BasisAnswer>>,
        resolver: &Resolver,
    ) -> Step<Outcome> {
        let mut truth = |expr: &Expr| self.truth(expr, cell, resolver, order);
        let (met, follows) = match truth(&self.hypothesis.expr) {
            Ok(Some(false)) => return Ok(Outcome::OutsideHypothesis),
            // The basis is sought before a split that would take the room that the discriminant needs.
            Err(Stop::Split(Split::Vanish(g))) if !cell.is_atom(&g) => {
                match truth(&self.conclusion.expr) {
                    Err(Stop::Split(first))
                        if cell.depth < 12
                            && !matches!(&first, Split::Vanish(g) if !cell.is_atom(g)) =>
                    {
                        return Err(first.into());
                    }
                    _ => return Err(Split::Vanish(g).into()),
                }
            }
            Err(stop @ (Stop::Split(_) | Stop::Failed(_) | Stop::Refused(_))) => return Err(stop),
            met => (
                met,
                if self.wanted[4] {
                    truth(&Expr::Any(vec![
                        self.conclusion.expr.clone(),
                        Expr::Not(self.hypothesis.expr.clone().into()),
                    ]))
                } else {
                    truth(&self.conclusion.expr)
                },
            ),
        };
        let is_covered = |p: &Prime| {
            cell.primes
                .excluded()
                .iter()
                .all(|n| !(n % p.value()).is_zero())
        };
        let may_be_empty = cell.digits().is_some() && cell.depth < 60;
        match follows {
            Ok(Some(true)) if self.is_witnessed.load(Ordering::Relaxed) || !may_be_empty => {
                Ok(Outcome::Holds)
            }
            Ok(Some(true)) if cell.examples(8, is_covered).next().is_none() => {
                Err(cell.any_refinement())
            }
            Ok(Some(true)) => {
                (
                    self.is_witnessed.store(true, Ordering::Relaxed),
                    Ok(Outcome::Holds),
                )
                    .1
            }
            Err(stop @ (Stop::Split(_) | Stop::Failed(_) | Stop::Refused(_))) => Err(stop),
            doubt => {
                let examples: Vec<_> = cell
                    .examples(if doubt.is_ok() { 120 } else { 12 }, is_covered)
                    .collect();
                match (self.best_of(&examples), met.and(doubt)) {
                    (Some(found), _) => Ok(Outcome::Fails(found)),
                    (_, Err(Stop::Wrong(_))) if may_be_empty && examples.is_empty() => {
                        Err(cell.any_refinement())
                    }
                    (_, Err(stop)) => Err(stop),
                    _ if may_be_empty => Err(cell.any_refinement()),
                    _ => Err(Stop::stuck(
                        "it fails on a cell in which no member was found",
                    )),
                }
            }
        }
    }

    fn tally(&self, primes: &Primes, budget: &Budget) -> Result<Tally> {
        if self.is_refuted.load(Ordering::Relaxed) {
            return Ok(Tally::default());
        }
        let resolver = Resolver {
            guide: &self.guide,
            prover: &Prover::new(budget),
            wanted: self.wanted,
        };
        let is_final = |outcome: &Step<Outcome>| {
            matches!(
                outcome,
                Ok(Outcome::Fails(Counterexample {
                    irreducible: true,
                    ..
                })) | Err(Stop::Refused(_))
            )
        };
        let root = (Cell::whole(&self.guide.space, primes), None);
        let leaves = explore(
            root,
            MOST_CELLS,
            budget,
            |cell, order| self.visit(cell, order, &resolver),
            is_final,
        )?;
        let (mut tally, mut open) = (Tally::default(), Vec::new());
        for (i, Leaf { outcome, .. }) in leaves.iter().enumerate() {
            match outcome {
                Ok(Outcome::OutsideHypothesis) => {}
                Ok(Outcome::Holds) => tally.is_met = true,
                Ok(Outcome::Fails(found)) => tally.counterexamples.push(found.clone()),
                Err(Stop::Refused(why)) => return Err(Error::input(why.clone())),
                Err(stop) => open.push((i, stop)),
            }
        }
        self.is_refuted.fetch_or(
            tally.counterexamples.iter().any(|found| found.irreducible),
            Ordering::Relaxed,
        );
        if let Some((_, stop)) = open.first().filter(|_| tally.counterexamples.is_empty()) {
            let (cells, inside): (Vec<_>, Vec<_>) = (
                leaves.iter().map(|leaf| &leaf.cell).collect(),
                open.iter().map(|(i, _)| *i).collect(),
            );
            let grace = &budget.with_time_limit(Duration::from_secs(1));
            let features = (cells.len() <= 3000)
                .then(|| Features::new(&self.guide, &cells))
                .transpose()?;
            let left = features
                .and_then(|features| describe(&features, &inside, grace))
                .filter(|left| left.len() <= 12);
            tally.left = Some((
                left.unwrap_or(vec![String::new()]),
                (*stop).clone().reason(),
            ));
        }
        Ok(tally)
    }

    /// The smallest members, at `only` that prime or at the first few.
    fn small_members(&self, only: Option<&Prime>) -> Vec<Example> {
        let (space, primes) = (
            &self.guide.space,
            only.map_or_else(|| primes(7).collect(), |p| vec![p.clone()]),
        );
        let reach = [300, 12, 4, 2][space.coordinates().len() - 1];
        let members = space
            .coordinates()
            .map(|_| (-reach..=reach).map(BigInt::from))
            .multi_cartesian_product();
        members
            .cartesian_product(primes)
            .map(|(parameters, p)| Example { p, parameters })
            .filter(|example| is_separable(space, example))
            .collect()
    }

    /// Decides the claim at `only` that prime, or else at all, on the threads of the current rayon pool.
    pub fn decide(&self, only: Option<&Prime>) -> Result<Decision> {
        let attempt = |primes: &Primes| {
            self.budget.report(|| {
                primes
                    .known()
                    .map_or("the claim at almost all primes".into(), |p| {
                        format!("the claim at p = {p}")
                    })
            });
            let is_last = only.is_some() && matches!(primes, Primes::Digits(_));
            self.tally(
                primes,
                &self
                    .budget
                    .remaining()
                    .filter(|_| !is_last)
                    .map_or(self.budget, |left| self.budget.with_time_limit(left / 2)),
            )
        };
        let tallies = over_primes(only, &self.budget, attempt, |tally| tally.left.is_none())?;
        let mut examples: Vec<Example> = tallies
            .iter()
            .flat_map(|(_, tally)| &tally.counterexamples)
            .map(|found| found.example.clone())
            .collect();
        if examples.is_empty() && tallies.iter().all(|(_, tally)| tally.left.is_none()) {
            return Ok(Decision::Proved {
                vacuous: tallies.iter().all(|(_, tally)| !tally.is_met),
            });
        }
        examples.extend(self.small_members(only));
        if let Some(found) = self.best_of(&examples) {
            return Ok(Decision::False(found));
        }
        let special: Vec<Prime> = tallies.iter().filter_map(|(p, _)| p.clone()).collect();
        let left = tallies.into_iter().filter_map(|(p, tally)| {
            let prime = p.map_or_else(|| other_than(&special), |p| format!("p=={p}"));
            tally.left.map(|(alternatives, reason)| {
                Ok((
                    self.guide.vocabulary.read(&joined(&prime, &alternatives))?,
                    reason,
                ))
            })
        });
        left.collect::<Result<_>>().map(Decision::Unknown)
    }
}
