//! Answers at one prime.

use super::page::Page;
use super::{completions, monogenic};
use montes_algebra::{Prime, push_count, push_natural};
use montes_newton::{Factorisation, PrimeIdeal};
use montes_order::Element;
use montes_query::Local;
use std::fmt::Display;

pub fn valuations(page: &mut Page, p: impl Display, v_index: u64, v_field_disc: u64) {
    let v_disc = 2 * v_index + v_field_disc;
    page.line(&format!(
        "$v_{{{p}}}(disc f) = {v_disc}$, $v_{{{p}}}(index) = {v_index}$, $v_{{{p}}}(d_K) = {v_field_disc}$"
    ));
}

/// (p, α), or (p) if that is prime.
pub fn generated(page: &Page, p: &Prime, generator: &Element) -> String {
    if *generator == Element::integer(p.power(1)) {
        format!("({p})")
    } else {
        format!("({p}, {})", page.element(generator))
    }
}

/// Appends P_i.
fn push_prime(line: &mut String, i: usize) {
    line.push_str("P_{");
    push_count(line, i as u64);
    line.push('}');
}

/// This fills the output of a large file, so each line is built in place.
pub fn splitting(page: &mut Page, p: &Prime, primes: &[PrimeIdeal], generators: &[Element]) {
    let mut line = String::with_capacity(96);
    line.push_str("$(");
    push_natural(&mut line, p.value());
    for (prime, i) in primes.iter().zip(1..) {
        line.push_str(if i == 1 { ") = " } else { " · " });
        push_prime(&mut line, i);
        page.notation.push_exponent(&mut line, prime.e as u64);
    }
    line.push('$');
    page.line(&line);

    let mut first = 1;
    for alike in primes.chunk_by(|a, b| a == b && generators.is_empty()) {
        line.clear();
        line.push('$');
        push_prime(&mut line, first);
        if alike.len() > 1 {
            line.push_str(if alike.len() == 2 { ", " } else { ", …, " });
            push_prime(&mut line, first + alike.len() - 1);
        } else if let Some(generator) = generators.get(first - 1) {
            line.extend([" = ", &generated(page, p, generator)]);
        }
        line.push_str("$: $e = ");
        push_count(&mut line, alike[0].e as u64);
        line.push_str("$, $f = ");
        push_count(&mut line, alike[0].f as u64);
        line.push_str("$, different exponent ");
        push_count(&mut line, alike[0].v_different);
        page.indented(&line);
        first += alike.len();
    }
}

pub fn local(page: &mut Page, found: &Local) {
    valuations(page, &found.p, found.v_index, found.v_field_disc());
    splitting(page, &found.p, &found.primes, &found.generators);
    if let Some(field_index) = &found.field_index {
        monogenic::field_index(page, &found.p, field_index);
    }
    if let Some(basis) = &found.basis {
        page.basis(&format!("${}$-integral basis", found.p), basis);
    }
    completions::completions(page, &found.p, &found.completions);
}

pub fn factors(page: &mut Page, p: &Prime, precision: u64, found: &Factorisation) {
    let unit = if found.unit == 1.into() {
        String::new()
    } else {
        format!(", after the unit ${}$", found.unit)
    };
    page.line(&format!(
        "The factors over $Q_{{{p}}}$, modulo ${}${unit}:",
        page.power(p, precision)
    ));
    for factor in &found.factors {
        let (degree, written) = (
            factor.coefficients.len() - 1,
            page.polynomial(&factor.coefficients.iter().cloned().collect()),
        );
        page.indented(&format!(
            "${written}$ (degree {degree}, $e = {}$, $f = {}$, Okutsu depth {})",
            factor.e, factor.f, factor.depth
        ));
    }
}
