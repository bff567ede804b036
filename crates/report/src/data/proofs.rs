//! The key `proof` of a row.

use super::sink::Sink;
use montes_condition::Term;
use montes_table::{Expansion, Factorisation, Family, ProvedCase, Reasoning, Weight};

fn phi(expansion: &Expansion) -> String {
    expansion.unlettered(&expansion.phi).to_string()
}

fn polygons<S: Sink>(sink: &mut S, family: &Family, found: &Factorisation) {
    let Weight { h, e } = found.weight;
    let mut all: Vec<(String, Vec<(usize, Term)>)> = Vec::new();
    if found.weight != Weight::GAUSS {
        let n = family.degree();
        all.push((
            family.variable().into(),
            vec![(0, 0.into()), (n, (n as i64 * h / e).into())],
        ));
    }
    for polygon in &found.polygons {
        let vertices = polygon
            .vertices
            .iter()
            .map(|(i, height)| (*i, polygon.expansion.unlettered(height)));
        all.push((phi(&polygon.expansion), vertices.collect()));
    }
    sink.key("polygons").objects(all, |sink, (phi, vertices)| {
        sink.key("phi").text(&phi);
        sink.key("vertices").list(vertices, |sink, (i, height)| {
            sink.list([i.to_string(), height.to_string()], |sink, text| {
                sink.text(&text)
            })
        });
    });
}

fn factors<S: Sink>(sink: &mut S, powers: Vec<(&Expansion, usize)>) {
    sink.key("factors")
        .objects(powers, |sink, (expansion, exponent)| {
            sink.key("phi").text(&phi(expansion));
            sink.key("exponent").count(exponent as u64);
        });
}

pub fn case<S: Sink>(sink: &mut S, family: &Family, case: &ProvedCase) {
    sink.key("if").text(&case.condition.to_string());
    sink.key("method").text(match &case.reasoning {
        Reasoning::Discriminant => "discriminant",
        Reasoning::Polygons(found, _) if found.weight == Weight::GAUSS => "polygons",
        Reasoning::Polygons(..) => "second_order",
        Reasoning::Dedekind(_) | Reasoning::Square(_) => "dedekind",
        Reasoning::Order => "order",
    });
    match &case.reasoning {
        Reasoning::Discriminant | Reasoning::Order => {}
        Reasoning::Polygons(found, _) => polygons(sink, family, found),
        Reasoning::Dedekind(found) => factors(
            sink,
            found
                .polygons
                .iter()
                .map(|own| (&own.expansion, own.exponent))
                .collect(),
        ),
        Reasoning::Square(expansion) => factors(sink, vec![(expansion, 2)]),
    }
}
