//! A multiplication table with the residues left as variables, so that p may be large or a variable too.

use super::structure::{NO_RING, Structure};
use crate::cell::{Cell, Doubt, Step, Stop};
use crate::space::{POWERS, VARIABLES};
use montes_algebra::laurent::Laurent;

pub const NOT_MAXIMAL: Stop = Stop::Wrong("the order is not maximal");

/// The doubt about the slots of `g` of which more can be learnt, or else the conclusion.
fn doubt_or(cell: &Cell, g: &Laurent, conclusion: Stop) -> Stop {
    let variables = VARIABLES.filter(|&slot| cell.is_free(slot) || cell.prime().is_some());
    let slots: Vec<usize> = POWERS
        .chain(variables)
        .filter(|&slot| g.has(slot))
        .collect();
    if slots.is_empty() {
        conclusion
    } else {
        Doubt::Slots(slots).into()
    }
}

/// A polynomial modulo p. It must be p-integral.
fn modulo_p(cell: &Cell, g: &Laurent) -> Step<Laurent> {
    let leading = cell.leading_of_offsets(g);
    match leading.least {
        0 => Ok(leading.form),
        1.. => Ok(Laurent::default()),
        _ => Err(doubt_or(cell, &leading.form, NO_RING)),
    }
}

/// Proves that the basis spans a ring: each entry of its table is a p-integral polynomial.
pub fn require_ring(cell: &Cell, structure: &Structure) -> Step<()> {
    structure
        .entries
        .iter()
        .try_for_each(|entry| modulo_p(cell, entry).map(drop))
}

/// Proves that a ring O with v(disc O) = δ is p-maximal, on a cell with no digits. A known prime must be above δ.
///
/// Lemma. If the kernel K of the trace form on O/pO has dimension δ and is nilpotent, O is p-maximal: K is
/// then the radical, and see [`Offsets::is_maximal`](super::offsets::Offsets::is_maximal).
///
/// K holds the radical, and besides it just the local factors of O/pO whose length p divides. So K is
/// nilpotent if p > δ. With p as a variable, the rank is found as an identity over a ring with no
/// torsion. There all the powers of an element of K have trace 0, so by Newton's identities its
/// characteristic polynomial is X^n. That identity holds at every prime that is not set aside.
pub fn require_maximal(cell: &Cell, structure: &Structure, v_disc: usize) -> Step<()> {
    if let Some(relation) = cell.relation() {
        // With its content as a unit, the equation modulo p leaves no torsion. Asking sets its primes aside.
        let content = cell.leading(relation.zero()).form.content().0;
        cell.is_unit_form(&content.as_term().map(|(c, _)| c.into()).unwrap_or_default())?;
    }
    if v_disc > structure.n {
        return Err(NOT_MAXIMAL);
    }
    let mut form = trace_form(cell, structure)?;
    while form.len() > v_disc {
        eliminate(cell, &mut form)?;
    }
    match form.iter().flatten().find(|c| !c.is_zero()) {
        None => Ok(()),
        Some(left) => Err(doubt_or(cell, left, NOT_MAXIMAL)),
    }
}

fn reduced(cell: &Cell, g: &Laurent) -> Step<Laurent> {
    modulo_p(cell, &cell.reduce(g)?)
}

/// The traces of the products ω_i·ω_j modulo p.
fn trace_form(cell: &Cell, structure: &Structure) -> Step<Vec<Vec<Laurent>>> {
    let n = structure.n;
    let mut entries = Vec::new();
    for (place, entry) in structure.places.iter().zip(&structure.entries) {
        entries.push((*place, modulo_p(cell, entry)?));
    }
    let mut traces = vec![Laurent::default(); n];
    for ([i, j, k], entry) in entries.iter().filter(|([i, j, k], _)| k == i || k == j) {
        let other = i + j - k;
        traces[other] = &traces[other] + entry;
    }
    let mut form = vec![vec![Laurent::default(); n]; n];
    for ([i, j, k], entry) in &entries {
        let term = entry.times_within(&traces[*k], cell.budget())?;
        form[*i][*j] = reduced(cell, &(&form[*i][*j] + &term))?;
        form[*j][*i] = form[*i][*j].clone();
    }
    Ok(form)
}

/// Takes out the row and the column of the simplest entry that is a unit.
fn eliminate(cell: &Cell, form: &mut Vec<Vec<Laurent>>) -> Step<()> {
    let size = form.len();
    let places = (0..size).flat_map(|i| (0..size).map(move |j| (i, j)));
    let mut candidates: Vec<_> = places.filter(|&(i, j)| !form[i][j].is_zero()).collect();
    candidates.sort_by_key(|&(i, j)| {
        (
            form[i][j].terms().len(),
            form[i][j].terms()[0].1.magnitude().clone(),
        )
    });
    let is_unit = |&&(i, j): &&(usize, usize)| {
        cell.is_unit_form(&form[i][j].content().1) == Ok(true)
            && cell.is_unit_form(&numerator_of_term(cell, &form[i][j])) == Ok(true)
    };
    let Some(&(i, j)) = candidates.iter().find(is_unit) else {
        let stuck = Stop::stuck("the rank of the trace form is not seen to be constant");
        return Err(candidates
            .first()
            .map_or(NOT_MAXIMAL, |&(i, j)| doubt_or(cell, &form[i][j], stuck)));
    };
    let mut top = form.swap_remove(i);
    let pivot = top.swap_remove(j);
    for row in form {
        let below = row.swap_remove(j);
        if below.is_zero() {
            continue;
        }
        for (entry, above) in row.iter_mut().zip(&top) {
            let kept = entry.times_within(&pivot, cell.budget())?;
            let taken = above.times_within(&below, cell.budget())?;
            *entry = reduced(cell, &(&kept - &taken))?;
        }
    }
    Ok(())
}

/// The term that divides `g`, without its powers of the variables that are units.
fn numerator_of_term(cell: &Cell, g: &Laurent) -> Laurent {
    let term = g.content().0;
    let exponents = term.lowest();
    term.shifted(&std::array::from_fn(|slot| {
        if cell.is_unit(slot) {
            -exponents[slot]
        } else {
            0
        }
    }))
}
