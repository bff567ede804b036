//! Answers at one prime.

use super::page::Page;
use super::{completions, monogenic};
use itertools::Itertools;
use montes_algebra::Prime;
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

pub fn splitting(page: &mut Page, p: &Prime, primes: &[PrimeIdeal], generators: &[Element]) {
    let ideals = primes
        .iter()
        .zip(1..)
        .map(|(prime, i)| (format!("P_{{{i}}}"), prime.e as u64));
    page.line(&format!("$({p}) = {}$", page.product(ideals)));
    let mut first = 1;
    for (count, prime) in primes
        .iter()
        .dedup_by_with_count(|a, b| a == b && generators.is_empty())
    {
        let names = match count {
            1 if !generators.is_empty() => {
                format!(
                    "P_{{{first}}} = {}",
                    generated(page, p, &generators[first - 1])
                )
            }
            1 => format!("P_{{{first}}}"),
            2 => format!("P_{{{first}}}, P_{{{}}}", first + 1),
            _ => format!("P_{{{first}}}, …, P_{{{}}}", first + count - 1),
        };
        page.indented(&format!(
            "${names}$: $e = {}$, $f = {}$, different exponent {}",
            prime.e, prime.f, prime.v_different
        ));
        first += count;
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
