//! Splitting cells until a question has an answer on each.

use super::region::Cell;
use super::stop::{Step, Stop};
use montes_algebra::{Budget, Error, Result};
use rayon::prelude::*;

/// A cell on which splitting has ended, with the answer or the reason why there is none.
pub struct Leaf<'a, T> {
    pub cell: Cell<'a>,
    pub outcome: Step<T>,
}

const MOST_DEPTH: usize = 1000;

/// Asks `visit` of `root`, and of the parts wherever it calls for a split, the large cells first. The
/// parts inherit what it has noted. This ends early, with the rest left stuck, after `most` cells, when
/// time is up, or once a leaf `is_final`.
pub fn explore<'a, S: Clone + Send + Sync, T: Send>(
    (root, notes): (Cell<'a>, S),
    most: usize,
    budget: &Budget,
    visit: impl Fn(&Cell<'a>, &mut S) -> Step<T> + Sync,
    is_final: impl Fn(&Step<T>) -> bool,
) -> Result<Vec<Leaf<'a, T>>> {
    let (mut tier, mut leaves, mut seen, mut halted) = (vec![(root, notes)], Vec::new(), 0, None);
    while !tier.is_empty() {
        seen += tier.len();
        halted = halted.or((seen > most).then_some(TOO_MANY));
        let examine = |(cell, mut notes): (Cell<'a>, S)| {
            let outcome = match (halted, budget.check()) {
                (Some(reason), _) => Err(Stop::stuck(reason)),
                (_, Err(error)) => Err(error.into()),
                _ if cell.is_lost => Err(Stop::stuck(
                    "two polynomials that are not linear vanish together",
                )),
                _ if cell.depth > MOST_DEPTH => Err(Stop::stuck("the splitting does not end")),
                _ => visit(&cell, &mut notes),
            };
            let outcome = match outcome {
                Err(Stop::Split(split)) => match cell.split(&split) {
                    Ok(parts) => {
                        return Ok(parts
                            .into_iter()
                            .map(|part| (part, notes.clone()))
                            .collect::<Vec<_>>());
                    }
                    Err(stop) => Err(stop),
                },
                other => other,
            };
            Err(Box::new(Leaf { cell, outcome }))
        };
        // A wide tier is taken in pieces, so that a final leaf or the limit ends it soon.
        let rest = tier.split_off(tier.len().min(4096));
        seen -= rest.len();
        let examined: Vec<_> = std::mem::replace(&mut tier, rest)
            .into_par_iter()
            .map(examine)
            .collect();
        for found in examined {
            match found.map_err(|leaf| *leaf) {
                Ok(parts) => tier.extend(parts),
                Err(Leaf {
                    outcome: Err(Stop::Failed(Error::TimedOut)),
                    cell,
                }) => leaves.push(Leaf {
                    cell,
                    outcome: Err(Stop::stuck(OUT_OF_TIME)),
                }),
                Err(Leaf {
                    outcome: Err(Stop::Failed(error)),
                    ..
                }) => return Err(error),
                Err(leaf) => {
                    halted =
                        halted.or(is_final(&leaf.outcome).then_some("the search ended before it"));
                    leaves.push(leaf);
                }
            }
        }
        halted = halted.or((seen + tier.len() > 2 * most).then_some(TOO_MANY));
    }
    Ok(leaves)
}

pub const OUT_OF_TIME: &str = "time ran out";
pub const TOO_MANY: &str = "there are too many cells";
