//! Answers about an extension L of a number field K.

use super::global::{conditional, proved};
use super::local::generated;
use super::page::Page;
use itertools::Itertools;
use montes_newton::PrimeIdeal;
use montes_query::{Relative, RelativeBody};
use montes_tower::{AtPrime, RelativeDisc, RelativeField, Term};

/// Says which number the root θ of f is.
pub fn root(page: &mut Page, root: &Term) {
    page.line(&format!(
        "Its root is $θ = {}$.",
        root.written(page.notation)
    ));
}

pub fn relative(page: &mut Page, found: &Relative) {
    let given = &found.presentation;
    let (x, y) = (page.name(&given.variable), page.variable.clone());
    let value = given
        .base_root
        .as_ref()
        .map(|root| format!("${y} = {}$ and ", root.written(page.notation)));
    let rationals = if page.is_latex() { "\\mathbb{Q}" } else { "Q" };
    page.line(&format!(
        "$K = {rationals}({y})$, where {}${} = 0$, and $L = K[{x}]/(f)$.",
        value.unwrap_or_default(),
        page.polynomial(given.base.polynomial())
    ));
    page.line(&format!(
        "$f = {}$",
        given.polynomial.written([&x, &y], page.notation)
    ));
    given.root.iter().for_each(|own| root(page, own));
    match &found.body {
        RelativeBody::Local(found) => local(page, found),
        RelativeBody::Global(disc, whole) => {
            discriminant(page, disc);
            whole.iter().for_each(|whole| field(page, whole, [&x, &y]));
            if disc.unfactored.is_empty() {
                page.line(proved(disc.has_probable_primes));
            } else {
                conditional(
                    page,
                    &disc
                        .unfactored
                        .iter()
                        .map(ToString::to_string)
                        .collect_vec(),
                );
            }
        }
    }
}

fn local(page: &mut Page, found: &AtPrime) {
    let p = &found.p;
    let powers = found
        .base_primes
        .iter()
        .zip(1..)
        .map(|(below, i)| (format!("P_{{{i}}}"), below.e as u64));
    page.line(&format!("$({p}) = {}$ in $K$", page.product(powers)));
    for (below, i) in found.base_primes.iter().zip(1..) {
        let name = generated(page, p, &below.generator);
        page.line(&format!(
            "At $P_{{{i}}} = {name}$, with $e = {}$, $f = {}$:",
            below.e, below.f
        ));
        page.indented(&format!(
            "$v(disc f) = {}$, $v(index) = {}$, $v(d_{{L/K}}) = {}$",
            2 * below.v_index + below.v_field_disc,
            below.v_index,
            below.v_field_disc
        ));
        for (count, prime) in below.primes.iter().dedup_with_count() {
            page.indented(&format!(
                "{count} prime{} of $L$ with relative $e = {}$, $f = {}$, different exponent {}",
                if count == 1 { "" } else { "s" },
                prime.e,
                prime.f,
                prime.v_different
            ));
        }
    }
    page.line(&format!(
        "$v_{{{p}}}(d_L) = {}$",
        PrimeIdeal::v_field_disc(&found.primes)
    ));
    page.line(proved(false));
}

fn discriminant(page: &mut Page, found: &RelativeDisc) {
    let powers = found
        .factors
        .iter()
        .zip(1..)
        .map(|(factor, i)| (format!("P_{{{i}}}"), factor.exponent));
    let product = if found.factors.is_empty() {
        "(1)".into()
    } else {
        page.product(powers)
    };
    page.line(&if found.unfactored.is_empty() {
        format!("$d_{{L/K}} = {product}$")
    } else {
        format!("The known part of $d_{{L/K}}$ is ${product}$.")
    });
    for (factor, i) in found.factors.iter().zip(1..) {
        let name = generated(page, &factor.p, &factor.generator);
        page.indented(&format!(
            "$P_{{{i}}} = {name}$: $e = {}$, $f = {}$",
            factor.e, factor.f
        ));
    }
    page.line(&format!("$N(d_{{L/K}}) = {}$", found.norm));
    page.line(&format!("$d_L = {}$", found.field_disc));
}

fn field(page: &mut Page, found: &RelativeField, variables: [&str; 2]) {
    let (real, complex) = found.signature;
    let shape = format!(
        "of absolute degree {} and signature $({real}, {complex})$",
        real + 2 * complex
    );
    page.line(&match found.irreducible {
        Some(true) => format!("$f$ is irreducible over $K$, and $L$ is a field {shape}."),
        Some(false) => format!("$f$ is reducible over $K$, so $L$ is a product of fields, {shape}."),
        None => format!("$L$ is an algebra {shape}. Time ran out before it was known whether $f$ is irreducible."),
    });
    page.line("$O_L$ is the direct sum of these ideals of $K$ times elements:");
    for part in &found.pseudo_basis {
        let ideal = part
            .ideal
            .iter()
            .map(|generator| page.inline_element(generator))
            .join(", ");
        let element = part.element.written(variables, page.notation);
        let is_sum = element.contains(" + ") || element.contains(" - ");
        page.indented(&if is_sum {
            format!("$({ideal}) · ({element})$")
        } else {
            format!("$({ideal}) · {element}$")
        });
    }
}
