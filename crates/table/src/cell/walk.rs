//! Splitting cells until a question has an answer on each.

use super::region::Cell;
use super::split::Split;
use super::stop::{Doubt, Step, Stop};
use montes_algebra::{Error, Result};
use num_traits::ToPrimitive;
use rayon::prelude::*;
use std::collections::VecDeque;

const ENDED_EARLY: Stop = Stop::stuck("the search ended before it");

const MOST_DEPTH: usize = 1000;
/// So many cells are examined together, or fewer if each may have many parts. The number does not
/// depend on the threads, so that neither does the outcome.
const BATCH: usize = 512;
const MOST_PARTS_OF_A_BATCH: usize = 20_000;

/// A cell on which splitting has ended, with the answer or the reason why there is none.
pub struct Leaf<'a, T> {
    pub cell: Cell<'a>,
    pub outcome: Step<T>,
}

/// What becomes of a leaf.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fate {
    Forget,
    Keep,
    /// It is kept, and the walk ends.
    Last,
}

/// A question for every member of a cell. `Notes` is what a cell hands down to its parts.
pub struct Walk<'w, 'a, Notes, T> {
    pub ask: &'w (dyn Fn(&Cell<'a>, &mut Notes) -> Step<T> + Sync),
    /// Chooses a split for a doubt. Any choice is sound.
    pub choose: &'w (dyn Fn(&Cell<'a>, &Doubt) -> Step<Split> + Sync),
    pub fate: &'w dyn Fn(&Step<T>) -> Fate,
    pub most_cells: usize,
}

enum Examined<'a, Notes, T> {
    Parts(Vec<Cell<'a>>, Notes),
    Leaf(Leaf<'a, T>),
}

impl<'a, Notes: Clone + Send, T: Send> Walk<'_, 'a, Notes, T> {
    /// The leaves, the large ones first. Each member of `root` lies in exactly one leaf, kept or forgotten.
    /// If the walk ends early, the cells that it has not reached are leaves without an answer.
    pub fn leaves(&self, root: Cell<'a>, notes: Notes) -> Result<Vec<Leaf<'a, T>>> {
        let budget = root.budget();
        let parts_at_most = root.prime().map_or(Some(1), |p| p.value().to_u64());
        let batch = parts_at_most.map_or(BATCH, |p| {
            ((MOST_PARTS_OF_A_BATCH as u64 / p) as usize).clamp(2, BATCH)
        });
        let (ask, choose) = (self.ask, self.choose);
        let mut pending = VecDeque::from([(root, notes)]);
        let mut leaves = Vec::new();
        let mut made = 1;
        let mut halt = None;
        while !pending.is_empty() && halt.is_none() {
            let cells: Vec<_> = pending.drain(..batch.min(pending.len())).collect();
            let examine = |(cell, notes)| examine(ask, choose, cell, notes);
            let examined: Vec<_> = cells.into_par_iter().map(examine).collect();
            for found in examined {
                let mut leaf = match found {
                    Examined::Leaf(leaf) => leaf,
                    Examined::Parts(parts, notes) => {
                        made += parts.len();
                        pending.extend(parts.into_iter().map(|part| (part, notes.clone())));
                        continue;
                    }
                };
                match leaf.outcome {
                    Err(Stop::Failed(Error::TimedOut)) => leaf.outcome = Err(Stop::OUT_OF_TIME),
                    Err(Stop::Failed(error)) => return Err(error),
                    _ => {}
                }
                let fate = (self.fate)(&leaf.outcome);
                if fate == Fate::Last {
                    halt = Some(ENDED_EARLY);
                }
                if fate != Fate::Forget {
                    leaves.push(leaf);
                }
            }
            if budget.check() == Err(Error::TimedOut) {
                halt = Some(Stop::OUT_OF_TIME);
            } else if made > self.most_cells {
                halt = halt.or(Some(Stop::TOO_MANY));
            }
        }
        for (cell, _) in pending {
            let outcome = Err(halt.clone().unwrap_or(ENDED_EARLY));
            leaves.push(Leaf { cell, outcome });
        }
        Ok(leaves)
    }
}

fn examine<'a, Notes, T>(
    ask: &dyn Fn(&Cell<'a>, &mut Notes) -> Step<T>,
    choose: &dyn Fn(&Cell<'a>, &Doubt) -> Step<Split>,
    cell: Cell<'a>,
    mut notes: Notes,
) -> Examined<'a, Notes, T> {
    let outcome = match cell.budget().check() {
        Ok(()) => ask(&cell, &mut notes),
        Err(error) => Err(error.into()),
    };
    let parts = match &outcome {
        Err(Stop::Doubt(_)) if cell.depth() >= MOST_DEPTH => {
            Err(Stop::stuck("the splitting does not end"))
        }
        Err(Stop::Doubt(doubt)) => choose(&cell, doubt).and_then(|split| cell.split(&split)),
        _ => return Examined::Leaf(Leaf { cell, outcome }),
    };
    match parts {
        Ok(parts) => Examined::Parts(parts, notes),
        Err(stop) => Examined::Leaf(Leaf {
            cell,
            outcome: Err(stop),
        }),
    }
}
