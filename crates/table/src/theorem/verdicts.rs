//! What is known of numeric multiplication tables. Few different ones serve many cells.

use crate::cell::Step;
use crate::row::Splitting;
use montes_algebra::{Budget, Result};
use montes_integer::ring::{Ring, WordMod};
use montes_order::MultiplicationTable;
use std::collections::HashMap;
use std::sync::{Mutex, PoisonError};

/// Each kind of verdict is kept for tables with about this many nonzero entries in all.
const MOST_KEPT_ENTRIES: usize = 2_000_000;

type Table<'a> = MultiplicationTable<'a, WordMod>;

/// A table modulo some number.
#[derive(PartialEq, Eq, Hash)]
struct Reduced {
    modulus: u64,
    rank: usize,
    /// The places and the values of the entries that are not 0, in turn.
    entries: Vec<u64>,
}

impl Reduced {
    fn new(table: &Table, ring: &WordMod) -> Self {
        let mut entries = Vec::new();
        for (entry, place) in table.entries.iter().zip(0..) {
            let residue = ring.small(*entry);
            if residue != 0 {
                entries.extend([place, residue]);
            }
        }
        Self {
            modulus: ring.modulus(),
            rank: table.n,
            entries,
        }
    }
}

#[derive(Default)]
struct Kept<T> {
    verdicts: HashMap<Reduced, T>,
    size: usize,
}

fn recall<T: Clone>(
    kept: &Mutex<Kept<T>>,
    table: Reduced,
    find: &dyn Fn() -> Result<T>,
) -> Step<T> {
    let locked = || kept.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(known) = locked().verdicts.get(&table) {
        return Ok(known.clone());
    }
    let found = find()?;
    let mut kept = locked();
    if kept.size > MOST_KEPT_ENTRIES {
        kept.verdicts.clear();
        kept.size = 0;
    }
    kept.size += table.entries.len() / 2;
    kept.verdicts.insert(table, found.clone());
    Ok(found)
}

#[derive(Default)]
pub struct Verdicts {
    radical_dimensions: Mutex<Kept<usize>>,
    maximal: Mutex<Kept<bool>>,
    splittings: Mutex<Kept<Splitting>>,
}

impl Verdicts {
    /// This depends only on the table modulo p.
    pub fn radical_dimension(&self, table: &Table, budget: &Budget) -> Step<usize> {
        let reduced = Reduced::new(table, table.field);
        recall(&self.radical_dimensions, reduced, &|| {
            table.radical_dimension(budget)
        })
    }

    pub fn is_maximal(&self, table: &Table, budget: &Budget) -> Step<bool> {
        let reduced = Reduced::new(table, table.ring);
        recall(&self.maximal, reduced, &|| table.is_maximal(budget))
    }

    /// This depends only on the table modulo p.
    pub fn splitting(&self, table: &Table, budget: &Budget) -> Step<Splitting> {
        let reduced = Reduced::new(table, table.field);
        recall(&self.splittings, reduced, &|| table.splitting(budget))
    }
}

#[test]
fn a_verdict_is_recalled_only_for_the_same_table() {
    let verdicts = Verdicts::default();
    let budget = &Budget::unlimited();
    // The ring Z[√a], for an odd p.
    let ask = |p: u64, a: u64| {
        let (field, ring) = (&WordMod::of(p), &WordMod::of(p * p));
        let entries = vec![1, 0, 0, 1, 0, 1, a, 0];
        let table = Table {
            field,
            ring,
            n: 2,
            entries,
        };
        let is_maximal = verdicts.is_maximal(&table, budget).unwrap();
        let radical = verdicts.radical_dimension(&table, budget).unwrap();
        (
            is_maximal,
            radical,
            verdicts.splitting(&table, budget).unwrap().len(),
        )
    };
    for _ in 0..2 {
        assert_eq!(ask(3, 3), (true, 1, 1));
        assert_eq!(ask(3, 0), (false, 1, 1));
        assert_eq!(ask(3, 2), (true, 0, 1));
        assert_eq!(ask(7, 2), (true, 0, 2));
    }
}
