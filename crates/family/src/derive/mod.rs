//! Case tables: a partition of the parameters into classes, each with a verdict.
//!
//! `search` proposes and splits, with the engine. The checker of `montes-table` proves.

mod classes;
mod search;

pub use classes::{Classes, Objection};

use crate::{Class, Family};
use itertools::Itertools;
use montes_algebra::{BigInt, BigRational, Budget, Error, Prime, Result};
use montes_integer::Pacing;
use montes_table::{BallWorkings, Claim, ClassWorkings, Prover, Rescaling};
use rayon::prelude::*;

/// What is known of a class.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// The claim is proved for every member.
    Proved(Claim),
    /// The table's [`Rescaling`] takes every member to another member of the family.
    Rescaled,
    /// Nothing is claimed.
    Open,
}

/// A class with its verdict.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Case {
    /// The class.
    pub class: Class,
    /// Its verdict.
    pub verdict: Verdict,
}

/// The behaviour of a monic family at one prime, class by class.
#[derive(Clone, Debug)]
pub struct CaseTable {
    checker: Classes,
    cases: Vec<Case>,
    finished: bool,
}

impl CaseTable {
    /// Splits the parameters until the classes still open have measure below `tolerance`, on all
    /// the threads of the current rayon pool.
    ///
    /// The family must be monic, with one to three parameters. If time runs out, or there are
    /// too many classes, more are left open and [`is_finished`](Self::is_finished) is false.
    pub fn derive(
        family: &Family,
        p: &Prime,
        tolerance: &BigRational,
        budget: &Budget,
    ) -> Result<Self> {
        if *tolerance <= BigRational::default() || *tolerance > BigRational::from_integer(1.into())
        {
            return Err(Error::input("the tolerance must be above 0 and at most 1"));
        }
        let checker = Classes::new(family, p, &budget.with_grace())?;
        let (mut cases, finished) = search::search(&checker, tolerance, budget)?;
        cases.sort_by(|a, b| (a.class.depth(), &a.class).cmp(&(b.class.depth(), &b.class)));
        Ok(Self {
            checker,
            cases,
            finished,
        })
    }

    /// Proves a stored table again: that its classes are a partition, and each of its verdicts.
    /// Fails with [`Error::Check`] if any of that is wrong.
    pub fn prove(
        family: &Family,
        p: &Prime,
        cases: Vec<(Class, Verdict)>,
        budget: &Budget,
    ) -> Result<Self> {
        let checker = Classes::new(family, p, budget)?;
        let cases: Vec<_> = cases
            .into_iter()
            .map(|(class, verdict)| Case { class, verdict })
            .collect();
        let whole = Class(vec![Default::default(); family.parameters().len()]);
        let in_range = |class: &Class| {
            class.0.len() == whole.0.len()
                && class
                    .0
                    .iter()
                    .all(|ball| ball.residue >= BigInt::ZERO && ball.residue < ball.modulus(p))
        };
        if !cases.iter().all(|case| in_range(&case.class))
            || !is_partition(p, whole, cases.iter().map(|c| &c.class).collect())
        {
            return Err(Error::check(
                "the classes are not a partition of the parameters",
            ));
        }
        let prover = Prover::new(budget);
        let first_failure = cases
            .par_iter()
            .find_map_first(|case| search::confirm(&checker, case, &prover).err());
        first_failure.map_or(
            Ok(Self {
                checker,
                cases,
                finished: true,
            }),
            Err,
        )
    }

    /// The family.
    pub fn family(&self) -> &Family {
        &self.checker.space.family
    }

    /// The prime.
    pub fn p(&self) -> &Prime {
        &self.checker.p
    }

    /// The classes, a partition of all parameter values, the largest first.
    pub fn cases(&self) -> &[Case] {
        &self.cases
    }

    /// The case that these parameters fall in.
    pub fn case_of(&self, parameters: &[BigInt]) -> Option<&Case> {
        self.cases
            .iter()
            .find(|case| case.class.contains(parameters, self.p()))
    }

    /// The substitution that maps part of the family into itself, if there is one.
    pub fn rescaling(&self) -> Option<&Rescaling> {
        self.checker.space.rescaling.as_ref()
    }

    /// Whether the search ended by reaching its tolerance.
    pub fn is_finished(&self) -> bool {
        self.finished
    }

    /// The exact measure of the open classes.
    pub fn open_measure(&self) -> BigRational {
        Class::measure(self.p(), self.open_classes())
    }

    /// A lower and an upper bound for the density of the members whose Z\[θ\] is p-maximal.
    ///
    /// That depends only on the parameters modulo p², so one member settles any open class that
    /// is so fine. The bounds are equal unless a coarser class is open.
    pub fn maximal_density(&self, budget: &Budget) -> Result<[BigRational; 2]> {
        let (mut sure, mut unsure) = (Vec::new(), Vec::new());
        let mut known = std::collections::HashMap::new();
        for Case { class, verdict } in &self.cases {
            match verdict {
                Verdict::Proved(claim) if claim.v_index == 0 => sure.push(class),
                Verdict::Open if class.0.iter().all(|ball| ball.level >= 2) => {
                    let coarse = Class(
                        class
                            .0
                            .iter()
                            .map(|ball| ball.coarsened(self.p(), 2))
                            .collect(),
                    );
                    if !known.contains_key(&coarse) {
                        known.insert(
                            coarse.clone(),
                            self.checker.root_is_maximal(&coarse.residues(), budget)?,
                        );
                    }
                    sure.extend(known[&coarse].then_some(class));
                }
                Verdict::Open => unsure.push(class),
                _ => {}
            }
        }
        Ok([
            Class::measure(self.p(), sure.iter().copied()),
            Class::measure(self.p(), sure.into_iter().chain(unsure)),
        ])
    }
}

/// Whether `classes`, which lie in `whole`, come from it by splitting one digit at a time.
fn is_partition(p: &Prime, whole: Class, classes: Vec<&Class>) -> bool {
    let mut pending = vec![(whole, classes)];
    while let Some((whole, classes)) = pending.pop() {
        if classes == [&whole] {
            continue;
        }
        let finer = |&i: &usize| {
            !classes.is_empty()
                && classes
                    .iter()
                    .all(|class| class.0[i].level > whole.0[i].level)
        };
        let Some(i) = (0..whole.0.len()).find(finer) else {
            return false;
        };
        let mut groups = classes
            .into_iter()
            .into_group_map_by(|class| class.0[i].coarsened(p, whole.0[i].level + 1));
        pending.extend(whole.split(p, i).map(|child| {
            let inside = groups.remove(&child.0[i]).unwrap_or_default();
            (child, inside)
        }));
    }
    true
}

/// What the `montes` crates share of this type, outside its stable interface.
#[easy_ext::ext(CaseTableWorkings)]
pub impl CaseTable {
    fn open_classes(&self) -> impl Iterator<Item = &Class> {
        self.cases
            .iter()
            .filter(|case| case.verdict == Verdict::Open)
            .map(|case| &case.class)
    }

    fn checker(&self) -> &Classes {
        &self.checker
    }

    /// The same table, known to come from a search that stopped at a limit.
    fn unfinished(self) -> Self {
        Self {
            finished: false,
            ..self
        }
    }
}
