//! The factors of an ideal.

use super::global::proved;
use super::local::generated;
use super::page::Page;
use itertools::Itertools;
use montes_query::Factored;
use num_traits::One;

pub fn factored(page: &mut Page, found: &Factored) {
    page.line(&format!(
        "$I = ({})$",
        found
            .generators
            .iter()
            .map(|element| page.element(element))
            .join(", ")
    ));
    let name = |place: &montes_field::Place| match found.p {
        Some(_) => format!("P_{{{}}}", place.position() + 1),
        None => format!("P_{{{},{}}}", place.p(), place.position() + 1),
    };
    let powers = found
        .factors
        .iter()
        .filter(|factor| factor.exponent != 0)
        .map(|factor| match factor.exponent {
            1 => name(&factor.place),
            k => format!("{}^{{{k}}}", name(&factor.place)),
        });
    let product = Some(powers.format(" · ").to_string())
        .filter(|product| !product.is_empty())
        .unwrap_or("(1)".into());
    page.line(&match &found.p {
        Some(p) => format!("The part of $I$ above ${p}$ is ${product}$."),
        None if found.unfactored.is_one() => format!("$I = {product}$"),
        None => format!("The known part of $I$ is ${product}$."),
    });
    for factor in &found.factors {
        let (place, generators) = (
            &factor.place,
            generated(page, factor.place.p(), &factor.generator),
        );
        page.indented(&format!(
            "${} = {generators}$: $e = {}$, $f = {}$, exponent ${}$",
            name(place),
            place.e(),
            place.f(),
            factor.exponent
        ));
    }
    if let Some(norm) = &found.norm {
        page.line(&format!("$N(I) = {norm}$"));
    }
    if let Some(Some(basis)) = &found.basis {
        page.basis("Basis of $I$", basis);
    }
    if !found.unfactored.is_one() {
        page.line(&format!(
            "NOT COMPLETE: time ran out, and the factors above the primes of ${}$ are missing.",
            found.unfactored
        ));
    } else if found.basis == Some(None) {
        page.line("The factors are proved. Time ran out before the basis was found.");
    } else {
        let is_probable = found.p.is_none()
            && found
                .factors
                .iter()
                .any(|factor| factor.place.p().value().bits() > 64);
        page.line(proved(is_probable));
    }
}
