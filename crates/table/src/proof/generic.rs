//! The order on a cell where p is a variable.
//!
//! The table must be a polynomial in p, the powers of p and the coordinates, up to units. Its constants
//! then exclude finitely many primes. Suppose that the trace form modulo p has a kernel K of rank
//! δ = v_p(disc O), as an identity in the coordinates. Then every power of an element of K has trace 0,
//! so by Newton's identities its characteristic polynomial is X^n. That is an identity in a ring with no
//! torsion, and so holds at every prime that is not excluded, even one below n. Hence the radical of O/pO
//! has dimension δ, and O is p-maximal.

use super::structure::Structure;
use crate::cell::{Cell, Step, Stop};
use crate::space::{COFACTOR, POWERS, PRIME};
use montes_algebra::Budget;
use montes_algebra::internal::laurent::{Laurent, SLOTS};

/// The split on a variable of `g` that may be a multiple of p.
fn refine(cell: &Cell, g: &Laurent, if_none: Stop) -> Stop {
    let mut slots = POWERS
        .clone()
        .chain((COFACTOR..SLOTS).filter(|&slot| cell.is_free(slot)));
    slots
        .find(|&slot| g.has(slot))
        .map_or(if_none, |slot| cell.refinement(slot).into())
}

pub fn require_ring(cell: &Cell, structure: &Structure) -> Step<()> {
    match structure
        .entries
        .iter()
        .find(|entry| entry.lowest()[PRIME] < 0)
    {
        Some(entry) => Err(refine(
            cell,
            &entry.coefficient(PRIME, entry.lowest()[PRIME]),
            Stop::Wrong("the basis spans no ring".into()),
        )),
        None => cell.primes.exclude(&structure.denominator.clone().into()),
    }
}

pub fn require_maximal(
    cell: &Cell,
    structure: &Structure,
    v_disc: usize,
    budget: &Budget,
) -> Step<()> {
    let n = structure.n;
    let modulo_p = |g: &Laurent| {
        let reduced = cell.reduce(g);
        cell.primes
            .exclude(&reduced.denominator().clone().into())
            .map(|()| reduced.coefficient(PRIME, 0))
    };
    let entries: Vec<_> = structure
        .places
        .iter()
        .zip(&structure.entries)
        .map(|(place, entry)| (*place, entry.coefficient(PRIME, 0)))
        .collect();
    let (mut traces, mut form) = (
        vec![Laurent::default(); n],
        vec![vec![Laurent::default(); n]; n],
    );
    for ([i, j, k], entry) in entries.iter().filter(|([i, j, k], _)| k == i || k == j) {
        traces[i + j - k] = &traces[i + j - k] + entry;
    }
    for ([i, j, k], entry) in &entries {
        form[*i][*j] = modulo_p(&(&form[*i][*j] + &(entry * &traces[*k])))?;
        form[*j][*i] = form[*i][*j].clone();
    }
    if let Some(relation) = &cell.chart.relation {
        // This keeps the ring free of torsion.
        let content = relation.zero.coefficient(PRIME, 0).content().0;
        content
            .as_term()
            .map_or(Ok(()), |(c, _)| cell.primes.exclude(&c))?;
    }
    // Elimination with pivots that are units, the simplest first.
    while form.len() > v_disc {
        let nonzero = form.iter().enumerate().flat_map(|(i, row)| {
            row.iter()
                .enumerate()
                .filter(|(_, c)| !c.is_zero())
                .map(move |(j, c)| (i, j, c))
        });
        let mut candidates: Vec<_> = nonzero.collect();
        candidates.sort_by_key(|(_, _, c)| (c.terms().len(), c.terms()[0].1.magnitude().clone()));
        let pivot = candidates.iter().find(|(_, _, c)| {
            !POWERS.clone().any(|slot| c.has(slot)) && cell.is_known_unit(c) == Ok(true)
        });
        let Some(&(i, j, _)) = pivot else {
            let stuck = Stop::stuck("the rank of the trace form is not seen to be constant");
            return Err(candidates
                .first()
                .map_or(stuck.clone(), |(_, _, c)| refine(cell, c, stuck)));
        };
        let mut top = form.swap_remove(i);
        let pivot = top.swap_remove(j);
        for row in &mut form {
            budget.check()?;
            let below = row.swap_remove(j);
            if !below.is_zero() {
                *row = row
                    .iter()
                    .zip(&top)
                    .map(|(own, other)| modulo_p(&(&(own * &pivot) - &(other * &below))))
                    .collect::<Step<_>>()?;
            }
        }
    }
    match form.iter().flatten().find(|c| !c.is_zero()) {
        None if v_disc <= n => Ok(()),
        left => Err(refine(
            cell,
            left.unwrap_or(&Laurent::default()),
            Stop::Wrong("the order is not maximal".into()),
        )),
    }
}
