//! The completions at the primes above p.

use super::page::Page;
use crate::picture::Picture;
use itertools::Itertools;
use montes_algebra::{Notation, Prime, ZPoly};
use montes_field::Completion;
use num_traits::Zero;

pub fn completions(page: &mut Page, p: &Prime, all: &[Completion]) {
    let mut first = 1;
    for (count, found) in all.iter().dedup_with_count() {
        let last = first + count - 1;
        let names = match count {
            1 => format!("$P_{{{first}}}$"),
            2 => format!("$P_{{{first}}}$ and $P_{{{last}}}$"),
            _ => format!("each of $P_{{{first}}}, …, P_{{{last}}}$"),
        };
        page.gap();
        field(page, p, &names, found);
        if found.e() > 1 {
            ramification(page, p, found);
        }
        first += count;
    }
}

fn field(page: &mut Page, p: &Prime, names: &str, found: &Completion) {
    let start = format!("The completion at {names} is $Q_{{{p}}}");
    page.line(&match (found.e(), found.f()) {
        (1, 1) => format!("{start}$."),
        (1, _) => format!("{start}[t]/(U)$, with"),
        (_, 1) => format!("{start}[x]/(E)$, with"),
        _ => format!("{start}[t, x]/(U, E)$, with"),
    });
    if found.f() > 1 {
        let written = found.unramified.written("t", page.notation);
        page.indented(&format!("$U = {written}$ (unramified)"));
    }
    if found.e() > 1 {
        let written = in_two_variables(&found.eisenstein, page.notation);
        page.indented(&format!("$E = {written}$ (Eisenstein)"));
    }
}

/// Σ a_i(t)·x^i.
fn in_two_variables(coefficients: &[ZPoly], notation: Notation) -> String {
    let term = |(i, a): (usize, &ZPoly)| {
        let written = a.written("t", notation);
        if i == 0 {
            return written;
        }
        let (times, power) = (notation.times(), notation.power("x", i as u64));
        match a.coefficients().iter().filter(|c| !c.is_zero()).count() {
            _ if written == "1" => power,
            1 => format!("{written}{times}{power}"),
            _ => format!("({written}){times}{power}"),
        }
    };
    let terms = coefficients
        .iter()
        .enumerate()
        .rev()
        .filter(|(_, a)| !a.is_zero());
    terms.map(term).join(" + ").replace("+ -", "- ")
}

fn ramification(page: &mut Page, p: &Prime, found: &Completion) {
    let polygon = &found.polygon;
    let vertices = polygon
        .vertices
        .iter()
        .map(|(i, height)| format!("$({i}, {height})$"))
        .join(", ");
    if polygon.is_wild() {
        page.line(&format!(
            "The ramification polygon, of $E(πx + π)/π^e = Σ ρ_i x^i$ for a root $π$ of $E$: {vertices}"
        ));
        page.picture(&Picture::ramification(polygon));
        let slopes = polygon.slopes(p).iter().join(", ");
        page.line(&format!("Visible Artin slopes: $[{slopes}]$"));
    } else {
        page.line(&format!(
            "It is tame, so it has no Artin slopes, and its ramification polygon is flat: {vertices}"
        ));
    }
    let over = format!("Galois over $Q_{{{p}}}$");
    page.line(&match found.group_orders_if_galois(p) {
        Some(orders) => format!("If it is {over}, then {}.", groups(&orders)),
        None if found.lacks_roots_of_unity(p) => {
            format!("It is not {over}, as the tame part of $e$ does not divide ${p}^f - 1$.")
        }
        None => format!("It is not {over}, as a side has a slope that is no integer."),
    });
}

/// The orders of G_0, G_1, …, with equal ones together.
fn groups(orders: &[usize]) -> String {
    let mut runs = Vec::new();
    let mut first = 0;
    for (count, order) in orders.iter().dedup_with_count() {
        let last = first + count - 1;
        runs.push(match count {
            1 => format!("$|G_{{{first}}}| = {order}$"),
            2 => format!("$|G_{{{first}}}| = |G_{{{last}}}| = {order}$"),
            _ => format!("$|G_{{{first}}}| = … = |G_{{{last}}}| = {order}$"),
        });
        first += count;
    }
    runs.join(", ")
}
