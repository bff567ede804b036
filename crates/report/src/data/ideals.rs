//! The keys of ideals, field indices and power bases.

use super::parts::{basis, discriminant, ideal};
use super::sink::Sink;
use crate::prose::reason;
use montes_field::{FieldIndex, Monogenity, Reason};
use montes_order::Element;
use montes_query::Factored;
use num_traits::One;

pub fn factored<S: Sink>(sink: &mut S, found: &Factored) {
    sink.key("elements").list(&found.generators, S::element);
    match &found.p {
        Some(p) => sink.key("p").natural(p.value()),
        None => {
            sink.key("norm").maybe(found.norm.as_ref(), S::rational);
            sink.key("certified").truth(Some(found.unfactored.is_one()));
            sink.key("unfactored")
                .list(Some(&found.unfactored).filter(|n| !n.is_one()), S::natural);
        }
    }
    sink.key("factors").objects(&found.factors, |sink, factor| {
        sink.key("p").natural(factor.place.p().value());
        ideal(sink, &(factor.place.e(), factor.place.f()));
        sink.key("exponent").number(factor.exponent);
        sink.key("generator").element(&factor.generator);
    });
    found
        .basis
        .iter()
        .flatten()
        .for_each(|own| basis(sink, own));
}

pub fn field_index<S: Sink>(sink: &mut S, found: &FieldIndex) {
    sink.key("v_field_index").maybe(found.exact(), S::count);
    sink.key("v_field_index_bounds")
        .list([found.lower, found.upper], S::count);
    sink.key("witness").element(&Element::of(&found.witness));
}

/// What a member of a scan has too.
pub fn power_basis<S: Sink>(sink: &mut S, found: &Monogenity) {
    sink.key("monogenic").truth(found.is_monogenic());
    sink.key("generator")
        .element(&Element::of(&found.generator));
    sink.key("generator_index").integer(&found.generator_index);
    sink.key("minimal_polynomial")
        .polynomial(&found.minimal_polynomial);
}

pub fn monogenity<S: Sink>(sink: &mut S, found: &Monogenity, variable: &str) {
    discriminant(sink, &found.discriminant, true);
    sink.key("field_index")
        .maybe(found.field_index().as_ref(), S::integer);
    sink.key("common_index_divisors")
        .list(&found.divisors, |sink, (p, _)| sink.natural(p.value()));
    sink.key("local_indices")
        .objects(&found.divisors, |sink, (p, own)| {
            sink.key("p").natural(p.value());
            field_index(sink, own);
        });
    power_basis(sink, found);
    sink.key("reason").text(&reason(found, variable));
    match &found.reason {
        Reason::Modulus(m) => sink.key("modulus").integer(&(*m).into()),
        Reason::CommonIndexDivisor(_, splitting) => sink.key("primes").objects(splitting, ideal),
        Reason::Unknown {
            basis,
            radius,
            convergent_digits,
            ..
        } => sink.key("searched").object(|sink| {
            sink.key("basis")
                .list(basis, |sink, element| sink.element(&Element::of(element)));
            sink.key("radius").count(*radius);
            convergent_digits
                .iter()
                .for_each(|&digits| sink.key("convergent_digits").count(digits.into()));
        }),
        _ => {}
    }
}
