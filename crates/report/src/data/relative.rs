//! The keys of an answer over a base field.

use super::parts::{ideal, valuations};
use super::sink::Sink;
use montes_newton::PrimeIdeal;
use montes_query::{Relative, RelativeBody};
use montes_tower::{AtPrime, RelativeDisc, RelativeField};

pub fn relative<S: Sink>(sink: &mut S, found: &Relative) {
    let given = &found.presentation;
    sink.key("polynomial")
        .over_base(&given.polynomial, given.variables());
    if let Some(root) = &given.root {
        sink.key("root").text(&root.to_string());
    }
    sink.key("base").polynomial(given.base.polynomial());
    if let Some(root) = &given.base_root {
        sink.key("base_root").text(&root.to_string());
    }
    match &found.body {
        RelativeBody::Local(found) => local(sink, found),
        RelativeBody::Global(disc, whole) => {
            discriminant(sink, disc);
            whole
                .iter()
                .for_each(|whole| field(sink, whole, given.variables()));
        }
    }
}

fn prime<S: Sink>(sink: &mut S, e: usize, f: usize, v_different: u64) {
    ideal(sink, &(e, f));
    sink.key("v_different").count(v_different);
}

fn local<S: Sink>(sink: &mut S, found: &AtPrime) {
    sink.key("p").natural(found.p.value());
    sink.key("v_field_disc")
        .count(PrimeIdeal::v_field_disc(&found.primes));
    sink.key("primes").objects(&found.primes, |sink, own| {
        prime(sink, own.e, own.f, own.v_different)
    });
    sink.key("base_primes")
        .objects(&found.base_primes, |sink, below| {
            ideal(sink, &(below.e, below.f));
            sink.key("generator").element(&below.generator);
            valuations(sink, below.v_index, below.v_field_disc);
            sink.key("primes").objects(&below.primes, |sink, own| {
                prime(sink, own.e, own.f, own.v_different)
            });
        });
}

fn discriminant<S: Sink>(sink: &mut S, found: &RelativeDisc) {
    sink.key("field_disc").integer(&found.field_disc);
    sink.key("certified")
        .truth(Some(found.unfactored.is_empty()));
    sink.key("unfactored").list(&found.unfactored, S::natural);
    sink.key("relative_disc").object(|sink| {
        sink.key("norm").integer(&found.norm);
        sink.key("factors").objects(&found.factors, |sink, factor| {
            sink.key("p").natural(factor.p.value());
            ideal(sink, &(factor.e, factor.f));
            sink.key("exponent").count(factor.exponent);
            sink.key("generator").element(&factor.generator);
        });
    });
}

fn field<S: Sink>(sink: &mut S, found: &RelativeField, variables: [&str; 2]) {
    sink.key("irreducible").truth(found.irreducible);
    let (real, complex) = found.signature;
    sink.key("signature")
        .list([real as u64, complex as u64], S::count);
    sink.key("pseudo_basis")
        .objects(&found.pseudo_basis, |sink, part| {
            sink.key("element").over_base(&part.element, variables);
            sink.key("ideal").list(&part.ideal, |sink, generator| {
                sink.in_base(generator, variables[1])
            });
        });
}
