//! The acceptance of congruence classes with numeric bases, which is what `derive` prints.

use crate::cell::{Cell, Factored, Ground, Step, Stop};
use crate::class::{Ball, Class};
use crate::row::Splitting;
use crate::theorem::Prover;
use itertools::Itertools;
use montes_algebra::{BigInt, Budget, Error, Prime, Result};
use montes_integer::ring::fraction;
use montes_order::{Basis, Element};
use num_traits::{Signed, Zero};

/// What holds for every member of a class.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Claim {
    /// v_p of the index of Z\[θ\].
    pub v_index: u64,
    /// v_p(d_K).
    pub v_field_disc: u64,
    /// The Hermite basis of the order that is maximal at p and is Z\[θ\] elsewhere.
    pub basis: Basis,
    /// The pairs (e, f) of the primes above p, rising, if they are the same for every member.
    pub splitting: Option<Vec<(usize, usize)>>,
}

impl Claim {
    /// v_p(disc f).
    pub fn v_poly_disc(&self) -> u64 {
        2 * self.v_index + self.v_field_disc
    }

    /// A claim that is yet to be proved.
    #[doc(hidden)]
    pub fn new(
        v_index: u64,
        v_field_disc: u64,
        basis: Basis,
        splitting: Option<Splitting>,
    ) -> Self {
        Self {
            v_index,
            v_field_disc,
            basis,
            splitting,
        }
    }
}

/// What is known of a class.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// The claim is proved for every member.
    Proved(Claim),
    /// The family's [`Rescaling`](crate::Rescaling) takes every member to another member.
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

/// A case whose verdict is right.
pub struct Settled(Case);

/// Settled cases that are a partition of the parameters, the largest first.
#[derive(Clone, Debug)]
pub struct ProvedClasses(Vec<Case>);

impl Settled {
    pub fn open(class: Class) -> Self {
        Self(Case {
            class,
            verdict: Verdict::Open,
        })
    }
}

/// Proves verdicts on the classes of a monic family at one prime.
pub struct ClassProver<'a> {
    prover: &'a Prover<'a>,
    p: &'a Prime,
    ground: Ground<'a>,
}

impl<'a> ClassProver<'a> {
    pub fn new(prover: &'a Prover<'a>, p: &'a Prime, budget: &Budget<'a>) -> Self {
        Self {
            prover,
            p,
            ground: Ground::new(prover.space, Some(p), budget),
        }
    }

    pub fn cell(&self, class: &Class) -> Cell<'_> {
        Cell::of_class(&self.ground, class)
    }

    /// Proves a basis, with the valuations that it has, and the splitting if that is the same throughout.
    pub fn prove(&self, class: &Class, basis: Basis) -> Step<Settled> {
        let is_local = |element: &Element| {
            let denominator = element.denominator();
            self.p
                .valuation(denominator)
                .is_some_and(|k| self.p.power(k) == *denominator)
        };
        if !basis.elements().iter().all(is_local) {
            return Err(Stop::Wrong(
                "a denominator of the basis is not a power of p",
            ));
        }
        let coefficients = |element: &Element| {
            let over =
                |c: &BigInt| Factored::from(fraction(c.clone(), element.denominator().clone()));
            element
                .numerator()
                .coefficients()
                .iter()
                .map(over)
                .collect_vec()
        };
        let elements = basis.elements().iter().map(coefficients).collect_vec();
        let cell = self.cell(class);
        let found = self.prover.maximal_order(&cell, &elements)?;
        let splitting = match self.prover.splitting_of(&cell, &elements, self.p) {
            Err(Stop::Doubt(_)) => None,
            found => Some(found?),
        };
        let v_index = found
            .v_index
            .as_integer()
            .and_then(|v| u64::try_from(v).ok());
        let claim = Claim::new(
            v_index.ok_or(Stop::NO_VALUE)?,
            found.v_field_disc,
            basis,
            splitting,
        );
        Ok(Settled(Case {
            class: class.clone(),
            verdict: Verdict::Proved(claim),
        }))
    }

    /// Proves that p to its weight divides each parameter.
    pub fn rescale(&self, class: &Class) -> Option<Settled> {
        let weights = &self.prover.space.rescaling()?.weights;
        let is_heavy = |(ball, &weight): (&Ball, &u32)| {
            ball.level >= weight && ball.coarsened(self.p, weight).residue.is_zero()
        };
        let case = Case {
            class: class.clone(),
            verdict: Verdict::Rescaled,
        };
        class
            .0
            .iter()
            .zip(weights)
            .all(is_heavy)
            .then_some(Settled(case))
    }

    /// Proves a verdict that comes from elsewhere.
    pub fn confirm(&self, class: Class, verdict: Verdict) -> Step<Settled> {
        let stated = match verdict {
            Verdict::Open => return Ok(Settled::open(class)),
            Verdict::Rescaled => {
                return self
                    .rescale(&class)
                    .ok_or(Stop::Wrong("not every member can be rescaled"));
            }
            Verdict::Proved(claim) => claim,
        };
        let Settled(mut case) = self.prove(&class, stated.basis.clone())?;
        if let Verdict::Proved(found) = &mut case.verdict {
            found.splitting = found
                .splitting
                .take()
                .filter(|_| stated.splitting.is_some());
            if *found != stated {
                return Err(Stop::Wrong(
                    "the valuations or the splitting are not as stated",
                ));
            }
        }
        Ok(Settled(case))
    }

    /// Whether each class has one ball for each parameter, and they are a partition.
    pub fn is_partition(&self, classes: Vec<&Class>) -> bool {
        let whole = Class(vec![Ball::default(); self.prover.space.coordinates().len()]);
        let is_ball =
            |ball: &Ball| !ball.residue.is_negative() && ball.residue < ball.modulus(self.p);
        if !classes
            .iter()
            .all(|class| class.0.len() == whole.0.len() && class.0.iter().all(is_ball))
        {
            return false;
        }
        // They must come from the whole by fixing one digit at a time.
        let mut pending = vec![(whole, classes)];
        while let Some((whole, classes)) = pending.pop() {
            if classes == [&whole] {
                continue;
            }
            let is_finer = |&i: &usize| {
                classes
                    .iter()
                    .all(|class| class.0[i].level > whole.0[i].level)
            };
            let Some(i) = (0..whole.0.len())
                .find(is_finer)
                .filter(|_| !classes.is_empty())
            else {
                return false;
            };
            let next_digit = |class: &&Class| class.0[i].coarsened(self.p, whole.0[i].level + 1);
            let mut groups = classes.into_iter().into_group_map_by(next_digit);
            for child in whole.split(self.p, i) {
                let inside = groups.remove(&child.0[i]).unwrap_or_default();
                pending.push((child, inside));
            }
        }
        true
    }

    pub fn accept(&self, settled: Vec<Settled>) -> Result<ProvedClasses> {
        let mut cases = settled.into_iter().map(|Settled(case)| case).collect_vec();
        if !self.is_partition(cases.iter().map(|case| &case.class).collect()) {
            return Err(Error::check(
                "the classes are not a partition of the parameters",
            ));
        }
        cases.sort_by(|a, b| (a.class.depth(), &a.class).cmp(&(b.class.depth(), &b.class)));
        Ok(ProvedClasses(cases))
    }
}

impl ProvedClasses {
    pub fn cases(&self) -> &[Case] {
        &self.0
    }
}
