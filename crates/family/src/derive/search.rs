//! Splitting classes until the engine's answer for one member can be proved for all.

use super::classes::{Classes, Objection};
use super::{Case, Verdict};
use crate::Class;
use montes_algebra::{BigRational, Budget, Error, Result};
use montes_integer::Pacing;
use montes_newton::Decomposition;
use montes_table::{
    BallWorkings, Claim, ClaimWorkings, ClassWorkings, Prover, RescalingWorkings, measure_of_depths,
};
use num_traits::ToPrimitive;
use rayon::prelude::*;
use std::collections::BTreeMap;
use std::time::{Duration, Instant};

/// The search stops splitting when it would hold more classes than this.
const MOST_CLASSES: usize = 1_000_000;

enum Outcome {
    Settled(Verdict),
    /// Fix one more digit of this parameter. The flag says that the class may contain a zero of
    /// the discriminant, where splitting need never end.
    Split(usize, bool),
}

/// The cases, and whether the tolerance was reached.
///
/// Classes are taken largest first. Once those still pending have measure below the tolerance, the
/// ones that appear to meet disc = 0 are left open, and the rest are finished.
pub fn search(
    checker: &Classes,
    tolerance: &BigRational,
    budget: &Budget,
) -> Result<(Vec<Case>, bool)> {
    let (p, mut cases, mut finished) = (&checker.p, Vec::new(), true);
    let branching = p.value().to_usize().expect("the prime is small");
    let (mut tier, mut depth) = (
        vec![Class(vec![
            Default::default();
            checker.space.family.parameters().len()
        ])],
        0,
    );
    let (start, mut within_tolerance, prover) = (Instant::now(), false, Prover::new(budget));
    while !tier.is_empty() {
        let outcomes = in_time(&tier, budget, |class| examine(checker, class, &prover))?;
        let mut unsettled = Vec::new();
        for (class, outcome) in tier.into_iter().zip(outcomes) {
            finished &= outcome.is_some();
            match outcome.unwrap_or(Outcome::Settled(Verdict::Open)) {
                Outcome::Settled(verdict) => cases.push(Case { class, verdict }),
                Outcome::Split(parameter, near_zero) => {
                    unsettled.push((class, parameter, near_zero))
                }
            }
        }
        let pending = measure_of_depths(p, &BTreeMap::from([(depth, unsettled.len())]));
        budget.report(|| {
            format!(
                "{} classes settled, measure {:.2e} pending",
                cases.len(),
                pending.to_f64().unwrap_or(0.0)
            )
        });
        within_tolerance |= pending < *tolerance;
        let leave = in_time(&unsettled, budget, |(class, _, near_zero)| {
            Ok(within_tolerance && *near_zero && seems_to_meet_zero(checker, class))
        })?;
        let held = cases.len() + unsettled.len();
        let mut room = MOST_CLASSES
            .saturating_sub(held)
            .min(affordable(held, start, budget));
        tier = Vec::new();
        for ((class, parameter, _), leave) in unsettled.into_iter().zip(leave) {
            if leave == Some(false) && room >= branching {
                room -= branching - 1;
                tier.extend(class.split(p, parameter));
            } else {
                finished &= leave == Some(true);
                cases.push(Case {
                    class,
                    verdict: Verdict::Open,
                });
            }
        }
        depth += 1;
    }
    Ok((cases, finished))
}

/// How many more classes there is time to examine, going by the pace of those `held`. Some time is
/// kept back for merging them all into rows and writing them out.
fn affordable(held: usize, start: Instant, budget: &Budget) -> usize {
    const AFTERWARDS: Duration = Duration::from_micros(14);
    match budget.remaining() {
        Some(left) if held > 10_000 => {
            let each = start.elapsed() / held as u32 + AFTERWARDS;
            left.saturating_sub(AFTERWARDS * held as u32)
                .div_duration_f64(each) as usize
        }
        _ => usize::MAX,
    }
}

/// Does `work` on all the items in parallel. Those that time ran out on give `None`.
fn in_time<T: Sync, U: Send>(
    items: &[T],
    budget: &Budget,
    work: impl Fn(&T) -> Result<U> + Sync,
) -> Result<Vec<Option<U>>> {
    let attempt = |item: &T| match budget.check().and_then(|()| work(item)) {
        Err(Error::TimedOut) => Ok(None),
        other => other.map(Some),
    };
    items.par_iter().map(attempt).collect()
}

fn examine(checker: &Classes, class: &Class, prover: &Prover) -> Result<Outcome> {
    let (leading, budget) = (checker.leading(class), &prover.budget);
    if let Some(own_choice) = checker.unsettled(class, &leading) {
        // A class that is partly rescalable is split until that part stands alone.
        return Ok(
            match checker
                .space
                .rescaling
                .as_ref()
                .and_then(|rescaling| rescaling.undecided(class, &checker.p))
            {
                None => Outcome::Split(own_choice, true),
                Some(undecided) if undecided.contains(&own_choice) => {
                    Outcome::Split(own_choice, false)
                }
                Some(undecided) => class
                    .coarsest(undecided)
                    .map_or(Outcome::Settled(Verdict::Rescaled), |i| {
                        Outcome::Split(i, false)
                    }),
            },
        );
    }
    let member = Decomposition::new(
        &checker.space.family.member(&class.residues()),
        &checker.p,
        budget,
    )?;
    let v_field_disc = leading
        .least
        .checked_sub(2 * member.v_index())
        .ok_or_else(|| Error::check("the index is too large"))?;
    let mut claim = Claim::new(member.v_index(), v_field_disc, member.basis(budget)?, None);
    match checker.check(class, &claim, prover)? {
        Ok(splitting) => {
            claim.splitting = splitting;
            Ok(Outcome::Settled(Verdict::Proved(claim)))
        }
        Err(Objection::Refine(parameter)) => Ok(Outcome::Split(parameter, false)),
        Err(Objection::False(reason)) => Err(Error::check(format!(
            "the engine's basis for a member is refuted: {reason}"
        ))),
    }
}

/// Looks a little way down for a subclass on which v_p(disc) is still unbounded. This only decides
/// where to spend effort: an open class claims nothing.
fn seems_to_meet_zero(checker: &Classes, class: &Class) -> bool {
    let (mut pending, mut steps) = (vec![class.clone()], 0);
    while let Some(inner) = pending.pop() {
        let leading = checker.leading(&inner);
        if let Some(parameter) = checker.unsettled(&inner, &leading) {
            steps += 1;
            if leading.has_simple_zero() || inner.depth() > class.depth() + 8 || steps > 64 {
                return true;
            }
            pending.extend(inner.split(&checker.p, parameter));
        }
    }
    false
}

/// Proves a stored verdict again.
pub fn confirm(checker: &Classes, Case { class, verdict }: &Case, prover: &Prover) -> Result<()> {
    prover.budget.check()?;
    let reason = match verdict {
        Verdict::Open => return Ok(()),
        Verdict::Rescaled => {
            match checker
                .space
                .rescaling
                .as_ref()
                .and_then(|rescaling| rescaling.undecided(class, &checker.p))
            {
                Some(undecided) if undecided.is_empty() => return Ok(()),
                _ => "not every member can be rescaled".to_owned(),
            }
        }
        Verdict::Proved(claim) => match checker.check(class, claim, prover)? {
            Ok(_) if claim.splitting.is_none() => return Ok(()),
            Ok(splitting) if splitting == claim.splitting => return Ok(()),
            Ok(_) => "the splitting of p is not as stated".to_owned(),
            Err(Objection::Refine(_)) => "the class is too coarse for its claim".to_owned(),
            Err(Objection::False(reason)) => reason,
        },
    };
    let condition = |(ball, name): (&crate::Ball, &String)| {
        format!(
            "{name} ≡ {} (mod {})",
            ball.residue,
            ball.modulus(&checker.p)
        )
    };
    let conditions: Vec<_> = class
        .0
        .iter()
        .zip(checker.space.family.parameters())
        .map(condition)
        .collect();
    Err(Error::check(format!("{}: {reason}", conditions.join(", "))))
}
