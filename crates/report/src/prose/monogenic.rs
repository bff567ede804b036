//! Field indices and power bases.

use super::page::{Medium, Page};
use itertools::Itertools;
use montes_algebra::Prime;
use montes_field::{FieldIndex, Monogenity, Reason, crowded_degree};
use montes_order::Element;

/// Why a prime with these pairs (e, f) above it divides every index.
pub fn hensel(p: &Prime, splitting: &[(usize, usize)]) -> String {
    let (f, count, room) = crowded_degree(p, splitting).unwrap_or_default();
    let pairs = splitting
        .iter()
        .map(|(e, f)| format!("$({e},{f})$"))
        .join(", ");
    format!(
        "The primes above ${p}$ have $(e,f)$ = {pairs}. So {count} have residue degree {f}, but $F_{{{p}}}$ has only {room} \
         monic irreducible{} of that degree, and by Hensel's criterion ${p}$ divides every index.",
        if room == 1 { "" } else { "s" }
    )
}

pub fn field_index(page: &mut Page, p: &Prime, found: &FieldIndex) {
    let witness = page.element(&Element::of(&found.witness));
    page.line(&match found.exact() {
        Some(v) => format!("$v_{{{p}}}(i(K)) = {v}$, attained by ${witness}$"),
        None => format!("${} ≤ v_{{{p}}}(i(K)) ≤ {}$, and ${witness}$ attains the upper bound. The exact value is NOT KNOWN.", found.lower, found.upper),
    });
}

fn marked_reason(page: &Page, found: &Monogenity) -> String {
    match &found.reason {
        Reason::CommonIndexDivisor(p, splitting) => hensel(p, splitting),
        Reason::Modulus(m) => format!("The index form takes neither $1$ nor $-1$ modulo ${m}$."),
        Reason::Unknown {
            basis, timed_out, ..
        } if basis.is_empty() => {
            format!(
                "Only the root was tried, as {}.",
                if *timed_out {
                    "time ran out"
                } else {
                    "the degree is too high for a search"
                }
            )
        }
        Reason::Unknown {
            basis,
            radius,
            convergent_digits,
            timed_out,
            ..
        } => {
            let basis = basis
                .iter()
                .map(|element| format!("${}$", page.element(&Element::of(element))))
                .join(", ");
            let convergents = convergent_digits.map(|digits| format!(", or the convergents of a root of the index form with coordinates up to $10^{{{digits}}}$"));
            format!(
                "No generator was found among the combinations of {basis} whose coefficients have absolute values adding up to at most {radius}{}.{}",
                convergents.unwrap_or_default(),
                if *timed_out {
                    " Time ran out there."
                } else {
                    ""
                }
            )
        }
        _ => "The minimal polynomial of the generator has the discriminant $d_K$.".into(),
    }
}

/// The reason as one line of text.
pub fn reason(found: &Monogenity, variable: &str) -> String {
    let mut unused = String::new();
    let page = Page::new(&mut unused, Medium::Text, variable);
    page.render(&marked_reason(&page, found))
}

pub fn monogenity(page: &mut Page, found: &Monogenity) {
    page.line(&format!("$d_K = {}$", found.discriminant.field_disc));
    page.line(
        &found
            .field_index()
            .map_or("The field index $i(K)$ is not settled.".into(), |index| {
                format!("The field index is $i(K) = {index}$.")
            }),
    );
    found
        .divisors
        .iter()
        .for_each(|(p, own)| field_index(page, p, own));
    let (alpha, minimal) = (
        page.element(&Element::of(&found.generator)),
        page.polynomial(&found.minimal_polynomial),
    );
    let verdict = match found.is_monogenic() {
        Some(true) => {
            format!("$K$ is monogenic: its ring of integers is $Z[α]$, for $α = {alpha}$.")
        }
        Some(false) => "$K$ is not monogenic.".into(),
        None => "Whether $K$ is monogenic is NOT KNOWN.".into(),
    };
    page.line(&verdict);
    if found.is_monogenic() != Some(true) {
        page.line(&marked_reason(page, found));
        page.line(&format!(
            "The least index found is ${}$, for $α = {alpha}$.",
            found.generator_index
        ));
    }
    page.line(&format!("$α$ has the minimal polynomial ${minimal}$."));
}
