//! The order on a cell at a prime whose digits are enumerated.
//!
//! The table is expanded in the offsets of the cell's box. If its coefficients are p-integral, the
//! basis spans a ring for every member. By Pohst and Zassenhaus, whether that ring is p-maximal depends
//! only on its table modulo p², and so on finitely many digits of the offsets.

use super::structure::Structure;
use crate::cell::{Cell, MOST_POINTS, Step, Stop, Taylor, monomial_at};
use crate::class::grid;
use crate::space::POWERS;
use montes_algebra::internal::laurent::{Monomial, SLOTS};
use montes_algebra::{Budget, Prime};
use montes_integer::ring::{Modular, Ring, WordMod};
use montes_integer::with_modulus;
use montes_order::internal::Table;
use std::collections::BTreeMap;

/// A table with p-integral entries, modulo p².
pub struct Expanded<'a> {
    cell: &'a Cell<'a>,
    structure: &'a Structure,
    field: WordMod,
    ring: WordMod,
    /// For each monomial in the offsets, its nonzero coefficients in the entries.
    terms: Vec<(Monomial, Vec<(usize, u64)>)>,
    /// For each slot, 2 if the table depends on it modulo p, 1 if only modulo p², and else 0.
    digits: [u32; SLOTS],
}

impl<'a> Expanded<'a> {
    pub fn new(cell: &'a Cell<'a>, structure: &'a Structure, p: &Prime) -> Step<Self> {
        if *p.value() > MOST_POINTS.into() {
            return Err(Stop::stuck("the prime is too large to enumerate"));
        }
        let below = p.valuation(&structure.denominator).unwrap_or(0);
        with_modulus!(p.power(below + 2).magnitude(), wide => Self::over(&wide, cell, structure, p, below))
    }

    fn over<R: Modular>(
        wide: &R,
        cell: &'a Cell<'a>,
        structure: &'a Structure,
        p: &Prime,
        below: u64,
    ) -> Step<Self> {
        let (mut taylor, mut sums) = (
            Taylor::new(wide, cell, p, |n| wide.reduce(n)),
            BTreeMap::<Monomial, Vec<R::El>>::new(),
        );
        for (monomial, coefficients) in &structure.by_monomial {
            let reduced: Vec<_> = coefficients
                .iter()
                .map(|(place, c)| (*place, wide.reduce(c)))
                .filter(|(_, c)| !wide.is_zero(c))
                .collect();
            for (offsets, weight) in if reduced.is_empty() {
                Vec::new()
            } else {
                taylor.expand(monomial, wide.one())
            } {
                let sum = sums
                    .entry(offsets)
                    .or_insert_with(|| vec![wide.zero(); structure.places.len()]);
                reduced.iter().for_each(|(place, c)| {
                    sum[*place] = wide.add(&sum[*place], &wide.mul(c, &weight))
                });
            }
        }
        let (field, ring) = (
            WordMod::new(p.value()),
            WordMod::new(p.power(2).magnitude()),
        );
        let (prime, scale, mut worst) =
            (wide.reduce(&p.power(1)), wide.reduce(&p.power(below)), None);
        let (mut terms, mut digits) = (Vec::new(), [0; SLOTS]);
        for (offsets, sum) in sums {
            let (mut own, mut least) = (Vec::new(), below + 2);
            for (place, c) in sum.iter().enumerate().filter(|(_, c)| !wide.is_zero(c)) {
                least = least.min(wide.remove(c, &prime).0);
                own.push((place, ring.carry(wide, &wide.div_rem(c, &scale).0)));
            }
            if least < below {
                // A fault of the constant term that outweighs all the others is one of every member.
                worst = worst.max(Some((
                    below - least,
                    offsets != [0; SLOTS],
                    std::cmp::Reverse(offsets),
                )));
            } else if !own.is_empty() {
                (0..SLOTS)
                    .filter(|&slot| offsets[slot] > 0)
                    .for_each(|slot| digits[slot] = digits[slot].max((below + 2 - least) as u32));
                terms.push((offsets, own));
            }
        }
        match worst {
            Some((_, _, offsets)) => Err(refine(
                cell,
                |slot| offsets.0[slot] > 0,
                "the basis spans no ring",
            )),
            None => Ok(Self {
                cell,
                structure,
                field,
                ring,
                terms,
                digits,
            }),
        }
    }

    fn at(&self, offsets: &[u64]) -> Table<'_, WordMod> {
        let (n, ring, mut entries) = (
            self.structure.n,
            &self.ring,
            vec![0; self.structure.n.pow(3)],
        );
        for (monomial, coefficients) in &self.terms {
            let weight = monomial_at(ring, monomial, offsets);
            for (place, c) in coefficients.iter().filter(|_| weight != 0) {
                let [i, j, k] = self.structure.places[*place];
                let sum = ring.add(&entries[(i * n + j) * n + k], &ring.mul(c, &weight));
                (entries[(i * n + j) * n + k], entries[(j * n + i) * n + k]) = (sum, sum);
            }
        }
        Table {
            field: &self.field,
            ring,
            n,
            entries,
        }
    }

    /// One digit of each slot on which the table depends to at least so many digits. That of a power of p is 0 or 1.
    fn points(&self, digits: u32) -> Step<impl Iterator<Item = Vec<u64>>> {
        let size = |slot: usize| {
            if self.digits[slot] < digits {
                1
            } else if POWERS.contains(&slot) {
                2
            } else {
                self.field.modulus()
            }
        };
        if (0..SLOTS).map(size).fold(1, u64::saturating_mul) > MOST_POINTS {
            return Err(Stop::stuck("the prime is too large to enumerate"));
        }
        Ok(grid((0..SLOTS).map(size).collect()))
    }

    /// Whether the order is maximal for all members, or for none. `v_disc` is the valuation of its discriminant, if known.
    pub fn is_maximal(&self, v_disc: Option<u64>, budget: &Budget) -> Step<bool> {
        let (p, mut common) = (self.field.modulus(), None);
        let mut note = |offsets: &[u64], is_maximal: bool| {
            let first = common.get_or_insert_with(|| (offsets.to_vec(), is_maximal));
            if first.1 == is_maximal {
                Ok(())
            } else {
                Err(refine(self.cell, |slot| offsets[slot] != first.0[slot], ""))
            }
        };
        for low in self.points(2)? {
            // If the radical I has dimension v_p(disc) modulo p, it is p times the dual of O. The
            // multiplier ring of the dual is O, so the test is passed, whatever the next digits.
            if v_disc.is_some() && Some(self.at(&low).radical_dimension(budget)? as u64) == v_disc {
                note(&low, true)?;
                continue;
            }
            for high in self.points(1)? {
                budget.check()?;
                // A power of p that is 1 modulo p is 1, and one that is seen only modulo p² is 0 or 1.
                if POWERS.clone().all(|slot| low[slot] * high[slot] == 0) {
                    let offsets: Vec<u64> = (0..SLOTS)
                        .map(|i| low[i] + high[i] * if self.digits[i] == 2 { p } else { 1 })
                        .collect();
                    note(&offsets, self.at(&offsets).is_maximal(budget)?)?;
                }
            }
        }
        Ok(common.is_some_and(|(_, is_maximal)| is_maximal))
    }

    /// The pairs (e, f) of a maximal order, if they are the same for all members. They depend only on O/pO.
    pub fn splitting(&self, budget: &Budget) -> Step<Vec<(usize, usize)>> {
        let mut common = None;
        for offsets in self.points(2)? {
            let found = self.at(&offsets).splitting(budget)?;
            if *common.get_or_insert_with(|| found.clone()) != found {
                return Err(refine(self.cell, |slot| offsets[slot] > 0, ""));
            }
        }
        Ok(common.unwrap_or_default())
    }
}

/// The split on the first power of p, or else the coarsest coordinate, that is at fault.
fn refine(cell: &Cell, is_at_fault: impl Fn(usize) -> bool, if_none: &str) -> Stop {
    let slot = POWERS
        .clone()
        .find(|&slot| is_at_fault(slot))
        .or_else(|| cell.coarsest((0..SLOTS).filter(|&slot| is_at_fault(slot))));
    slot.map_or_else(
        || Stop::Wrong(if_none.into()),
        |slot| cell.refinement(slot).into(),
    )
}
