//! The multiplication table of a triangular basis, with the variables of a cell left symbolic.

use crate::cell::{Cell, Relation, Split, Step, Stop};
use crate::space::{COFACTOR, POWERS};
use itertools::Itertools;
use montes_algebra::internal::laurent::{Laurent, Laurents, Monomial, SLOTS};
use montes_algebra::{BigInt, Budget};
use montes_integer::ring::Ring;
use num_integer::Integer;
use num_traits::One;
use std::collections::{BTreeMap, HashMap};
use std::sync::{Arc, Mutex, PoisonError};

/// The table of the basis times a unit, which spans the same lattice.
pub struct Structure {
    pub n: usize,
    /// The nonzero coordinates k of the products ω_i·ω_j with j ≤ i, as (i, j, k).
    pub places: Vec<[usize; 3]>,
    /// Their values, which have no negative exponent but that of p.
    pub entries: Vec<Laurent>,
    /// The same over one denominator: for each monomial, its coefficient in the entries that have it.
    pub denominator: BigInt,
    pub by_monomial: Vec<(Monomial, Vec<(usize, BigInt)>)>,
}

/// All that a table depends on.
#[derive(PartialEq, Eq, Hash)]
struct Key {
    f: Vec<Laurent>,
    basis: Vec<Vec<Laurent>>,
    relation: Option<Relation>,
    is_unit: [bool; SLOTS],
}

/// Tables that are kept, as many cells share a chart and a basis.
#[derive(Default)]
pub struct Structures(Mutex<HashMap<Key, Step<Arc<Structure>>>>);

impl Structures {
    /// `f` is monic, and element i of the basis has degree i and a term as its leading coefficient.
    pub fn get(
        &self,
        cell: &Cell,
        f: Vec<Laurent>,
        basis: Vec<Vec<Laurent>>,
        budget: &Budget,
    ) -> Step<Arc<Structure>> {
        let key = Key {
            f,
            basis,
            relation: cell.chart.relation.clone(),
            is_unit: cell.is_unit,
        };
        let kept = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(found) = kept().get(&key) {
            return found.clone();
        }
        let found = Structure::new(cell, &key.f, &key.basis, budget).map(Arc::new);
        if !matches!(found, Err(Stop::Failed(_))) {
            let mut kept = kept();
            if kept.len() * key.f.len().pow(2) > 200_000 {
                kept.clear();
            }
            kept.insert(key, found.clone());
        }
        found
    }
}

impl Structure {
    fn new(cell: &Cell, f: &[Laurent], basis: &[Vec<Laurent>], budget: &Budget) -> Step<Self> {
        let (n, mut places, mut entries) = (basis.len(), Vec::new(), Vec::new());
        let inverses: Vec<Laurent> = (0..n).map(|k| basis[k][k].pow(-1)).collect();
        let nonzero = |g: &[Laurent]| {
            g.iter()
                .cloned()
                .enumerate()
                .filter(|(_, c)| !c.is_zero())
                .collect::<Vec<_>>()
        };
        // Below its top, each of these has the terms that one step of elimination takes away.
        let lower: Vec<_> = basis
            .iter()
            .map(|g| &g[..])
            .chain([f])
            .map(|g| nonzero(&g[..g.len() - 1]))
            .collect();
        let elements: Vec<_> = basis.iter().map(|g| nonzero(g)).collect();
        for (i, j) in (0..n).flat_map(|i| (0..=i).map(move |j| (i, j))) {
            budget.check()?;
            let mut rest = vec![Laurent::default(); i + j + 1];
            for ((s, a), (t, b)) in elements[i].iter().cartesian_product(&elements[j]) {
                rest[s + t] = Laurents.add(&rest[s + t], &(a * b));
            }
            while let Some(top) = rest.pop() {
                let k = rest.len();
                if !top.is_zero() {
                    let multiple = if k < n { &top * &inverses[k] } else { top };
                    for (s, c) in &lower[k.min(n)] {
                        rest[s + k.saturating_sub(n)] =
                            &rest[s + k.saturating_sub(n)] - &(c * &multiple);
                    }
                    if k < n {
                        places.push([i, j, k]);
                        entries.push(multiple);
                    }
                }
            }
        }
        let lowest = |entries: &[Laurent]| {
            entries
                .iter()
                .map(Laurent::lowest)
                .fold([0; SLOTS], |a, b| std::array::from_fn(|i| b[i].min(a[i])))
        };
        let cleared = |entries: Vec<Laurent>| {
            let lowest = lowest(&entries);
            let unit =
                std::array::from_fn(|slot| if cell.is_unit[slot] { -lowest[slot] } else { 0 });
            entries.into_iter().map(move |entry| entry.shifted(&unit))
        };
        let entries: Vec<_> =
            cleared(cleared(entries).map(|entry| cell.reduce(&entry)).collect()).collect();
        let lowest = lowest(&entries);
        if let Some(slot) = (COFACTOR..SLOTS).find(|&slot| lowest[slot] < 0) {
            return Err(Split::Step(slot).into());
        } else if POWERS.clone().any(|slot| lowest[slot] < 0) {
            return Err(Stop::Wrong("the basis spans no ring".into()));
        }
        let denominator = entries.iter().fold(BigInt::one(), |common, entry| {
            common.lcm(entry.denominator())
        });
        let mut by_monomial = BTreeMap::<Monomial, Vec<_>>::new();
        for (place, entry) in entries.iter().enumerate() {
            let scale = &denominator / entry.denominator();
            entry
                .terms()
                .iter()
                .for_each(|(m, c)| by_monomial.entry(*m).or_default().push((place, c * &scale)));
        }
        Ok(Self {
            n,
            places,
            entries,
            denominator,
            by_monomial: by_monomial.into_iter().collect(),
        })
    }
}
