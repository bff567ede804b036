//! Splitting classes until the engine's basis for one member can be proved for all.

use super::classes::Classes;
use crate::engine::Montes;
use montes_algebra::clock::Instant;
use montes_algebra::{BigRational, Budget, Error, Result};
use montes_table::cell::{Doubt, Stop};
use montes_table::{COORDINATES, Class, ClassProver, Engine, Settled, measure_of_depths};
use num_traits::{ToPrimitive, Zero};
use rayon::prelude::*;
use std::collections::BTreeMap;
use std::time::Duration;

/// The search stops splitting when it would hold more classes than this.
const MOST_CLASSES: usize = 1_000_000;
/// How far down, and through how many classes, a zero of the discriminant is sought.
const DEPTH_OF_A_LOOK: u64 = 8;
const CLASSES_OF_A_LOOK: usize = 64;

enum Outcome {
    Settled(Settled),
    Unsettled(Refinement),
}

/// One more digit of a parameter is needed.
struct Refinement {
    parameter: usize,
    /// Whether the class may contain a zero of the discriminant, where splitting need never end.
    near_zero: bool,
}

/// The cases, and whether the tolerance was reached.
///
/// Classes are taken largest first. Once those still pending have measure below the tolerance, the
/// ones that appear to meet disc = 0 are left open, and the rest are finished.
pub fn search(
    classes: &Classes,
    prover: &ClassProver,
    tolerance: &BigRational,
    budget: &Budget,
) -> Result<(Vec<Settled>, bool)> {
    let p = &classes.p;
    let branching = p.value().to_usize().expect("the prime is small");
    let start = Instant::now();
    let mut tier = vec![Class(vec![
        Default::default();
        classes.space.coordinates().len()
    ])];
    let mut settled = Vec::new();
    let mut finished = true;
    let mut within_tolerance = false;
    while let Some(depth) = tier.first().map(Class::depth) {
        let outcomes = in_time(&tier, budget, |class| {
            examine(classes, prover, class, budget)
        })?;
        let mut unsettled = Vec::new();
        for (class, outcome) in tier.drain(..).zip(outcomes) {
            finished &= outcome.is_some();
            match outcome {
                Some(Outcome::Settled(case)) => settled.push(case),
                Some(Outcome::Unsettled(refinement)) => unsettled.push((class, refinement)),
                None => settled.push(Settled::open(class)),
            }
        }
        let pending = measure_of_depths(p, &BTreeMap::from([(depth, unsettled.len())]));
        budget.report(|| {
            format!(
                "{} classes settled, measure {:.2e} pending",
                settled.len(),
                pending.to_f64().unwrap_or(0.0)
            )
        });
        within_tolerance |= pending < *tolerance;
        let leave = in_time(&unsettled, budget, |(class, refinement)| {
            Ok(within_tolerance && refinement.near_zero && seems_to_meet_zero(classes, class))
        })?;
        let held = settled.len() + unsettled.len();
        let mut room = MOST_CLASSES
            .saturating_sub(held)
            .min(affordable(held, start, budget));
        for ((class, refinement), leave) in unsettled.into_iter().zip(leave) {
            if leave == Some(false) && room >= branching {
                room -= branching - 1;
                tier.extend(class.split(p, refinement.parameter));
            } else {
                finished &= leave == Some(true);
                settled.push(Settled::open(class));
            }
        }
    }
    Ok((settled, finished))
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

/// `None` if no member of the class can be rescaled. Otherwise the parameters of which more digits are
/// needed to say that all can.
fn short_of_rescaling(classes: &Classes, class: &Class) -> Option<Vec<usize>> {
    let mut short = Vec::new();
    for (parameter, (ball, &weight)) in class
        .0
        .iter()
        .zip(&classes.space.rescaling()?.weights)
        .enumerate()
    {
        if !ball.coarsened(&classes.p, weight).residue.is_zero() {
            return None;
        }
        short.extend((ball.level < weight).then_some(parameter));
    }
    Some(short)
}

fn examine(
    classes: &Classes,
    prover: &ClassProver,
    class: &Class,
    budget: &Budget,
) -> Result<Outcome> {
    let refine = |parameter, near_zero| {
        Ok(Outcome::Unsettled(Refinement {
            parameter,
            near_zero,
        }))
    };
    if let Some(parameter) = classes.unsettled(class) {
        if let Some(settled) = prover.rescale(class) {
            return Ok(Outcome::Settled(settled));
        }
        // A class that is partly rescalable is split until that part stands alone.
        return match short_of_rescaling(classes, class) {
            None => refine(parameter, true),
            Some(short) if short.contains(&parameter) => refine(parameter, false),
            Some(short) => refine(class.coarsest(short).unwrap_or(parameter), false),
        };
    }
    let basis = Montes.basis(
        &classes.space.family().member(&class.residues()),
        &classes.p,
        budget,
    )?;
    let slots = match prover.prove(class, basis) {
        Ok(settled) => return Ok(Outcome::Settled(settled)),
        Err(Stop::Doubt(Doubt::Slots(slots))) => slots,
        Err(Stop::Doubt(Doubt::NextDigit(g) | Doubt::Valuation(g))) => {
            prover.cell(class).leading(&g).slots()
        }
        Err(Stop::Failed(error)) => return Err(error),
        Err(Stop::Wrong(why)) => {
            return Err(Error::check(format!(
                "the engine's basis for a member is refuted: {why}"
            )));
        }
        Err(_) => classes.space.coordinates().collect(),
    };
    let parameters = slots.into_iter().map(|slot| slot - COORDINATES.start);
    refine(class.coarsest(parameters).unwrap_or(0), false)
}

/// Looks a little way down for a subclass on which v_p(disc) is still unbounded. This only decides
/// where to spend effort: an open class claims nothing.
fn seems_to_meet_zero(classes: &Classes, class: &Class) -> bool {
    let mut pending = vec![class.clone()];
    let mut seen = 0;
    while let Some(inner) = pending.pop() {
        if let Some(parameter) = classes.unsettled(&inner) {
            seen += 1;
            if classes.has_simple_zero(&inner)
                || inner.depth() > class.depth() + DEPTH_OF_A_LOOK
                || seen > CLASSES_OF_A_LOOK
            {
                return true;
            }
            pending.extend(inner.split(&classes.p, parameter));
        }
    }
    false
}
