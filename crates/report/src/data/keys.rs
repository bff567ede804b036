//! The keys of each answer. A released key keeps its name and its meaning.

use super::completions::completion;
use super::parts::{basis, discriminant, ideal, valuations};
use super::sink::Sink;
use super::{families, ideals};
use crate::picture::slope;
use crate::prose::row_conditions;
use montes_algebra::{Notation, Prime};
use montes_family::rows::ClassRow;
use montes_family::{CaseTable, Verdict};
use montes_field::{NumberField, PowerBasis};
use montes_newton::ore::PhiPolygon;
use montes_newton::tree::{Point, Residual};
use montes_newton::{Factorisation, PrimeIdeal};
use montes_query::{Answer, Body, Derived, Explanation, FORMAT_VERSION, Failure, Local};
use montes_sextic::Case;

#[inline]
pub fn answer<S: Sink>(sink: &mut S, answer: &Answer, label: Option<&str>) {
    if let Some(label) = label {
        sink.key("label").text(label);
    }
    if let Body::Member(member) = &answer.body {
        sink.parameters(&member.columns.names, &member.parameters);
    }
    if let Some(input) = &answer.input {
        sink.key("polynomial").polynomial(input.polynomial());
    }
    if let Some(root) = &answer.root {
        sink.key("root").text(&root.to_string());
    }
    match &answer.body {
        Body::Local(found) => local(sink, found),
        Body::Disc(found) => discriminant(sink, found, true),
        Body::Field(found) => field(sink, found),
        Body::Factor(p, precision, found) => factors(sink, p, *precision, found),
        Body::Explain(found) => explanation(sink, found, answer.variable()),
        Body::SexticCase(found) => case(sink, found),
        Body::SexticField(found) => {
            discriminant(
                sink,
                &found.discriminant,
                found.cases.iter().all(|case| !case.row.is_wrong()),
            );
            basis(sink, &found.basis);
            sink.key("cases").objects(&found.cases, case);
        }
        Body::Member(member) => {
            sink.key("irreducible").truth(member.irreducible);
            if let Some(found) = &member.discriminant {
                discriminant(sink, found, true);
            }
            member.local.iter().for_each(|found| local(sink, found));
            member
                .monogenity
                .iter()
                .for_each(|found| ideals::power_basis(sink, found));
            if let Some(divisors) = &member.common_index_divisors {
                prime_list(sink, "common_index_divisors", divisors);
            }
        }
        Body::Derived(found) => derived(sink, found),
        Body::Relative(found) => super::relative::relative(sink, found),
        Body::Ideal(found) => ideals::factored(sink, found),
        Body::Monogenic(found) => ideals::monogenity(sink, found, answer.variable()),
        Body::Table(found) => families::table(sink, found),
        Body::Paper(found) => families::proved_table(sink, &found.arguments),
        Body::Verdict(found) => families::verdict(sink, found),
        // Data have one line for each value of a range.
        Body::Summary(_) => {}
        Body::Coverage(found) => families::coverage(sink, found),
    }
    if let Some(basis) = &answer.radical_basis {
        sink.key("radical_basis")
            .list(basis, |sink, element| sink.text(&element.to_string()));
    }
    if let Some(primes) = &answer.maximal_at {
        prime_list(sink, "maximal_at", primes);
    }
    if let Some(tested) = &answer.certificate {
        sink.key("certificate").text(if answer.is_conditional() {
            "conditional"
        } else {
            "accepted"
        });
        prime_list(sink, "certificate_primes", tested);
    }
    if let Some(digits) = answer.digits {
        sink.key("input_precision").count(digits);
    }
}

pub fn failure<S: Sink>(sink: &mut S, failure: &Failure) {
    if let Some(line) = failure.line {
        sink.key("line").count(line);
    }
    if let Some((names, values)) = &failure.member {
        sink.parameters(names, values);
    }
    if let Some(label) = failure.label {
        sink.key("label").text(label);
    }
    sink.key("error").text(&failure.error.to_string());
}

fn prime_list<S: Sink>(sink: &mut S, key: &str, primes: &[Prime]) {
    sink.key(key)
        .list(primes, |sink, p| sink.natural(p.value()));
}

fn prime_ideals<S: Sink>(sink: &mut S, primes: &[PrimeIdeal], more: impl Fn(&mut S, usize)) {
    sink.key("primes")
        .objects(primes.iter().enumerate(), |sink, (i, prime)| {
            ideal(sink, &(prime.e, prime.f));
            sink.key("v_different").count(prime.v_different);
            more(sink, i);
        });
}

fn local<S: Sink>(sink: &mut S, found: &Local) {
    sink.key("p").natural(found.p.value());
    valuations(sink, found.v_index, found.v_field_disc());
    prime_ideals(sink, &found.primes, |sink, i| {
        if let Some(generator) = found.generators.get(i) {
            sink.key("generator").element(generator);
        }
        if let Some(own) = found.completions.get(i) {
            completion(sink, own, &found.p);
        }
    });
    found
        .field_index
        .iter()
        .for_each(|own| ideals::field_index(sink, own));
    if let Some(found) = &found.basis {
        basis(sink, found);
    }
}

fn field<S: Sink>(sink: &mut S, found: &NumberField) {
    discriminant(sink, &found.discriminant, true);
    sink.key("irreducible")
        .truth(found.factors.is_irreducible());
    if found.factors.factors.len() > 1 {
        sink.key("rational_factors")
            .list(&found.factors.factors, S::polynomial);
        sink.key("rational_factors_complete")
            .truth(Some(found.factors.complete));
    }
    sink.key("signature")
        .list([found.signature.0, found.signature.1], |sink, r| {
            sink.count(r as u64)
        });
    sink.key("ramified")
        .objects(&found.ramified, |sink, ramified| {
            sink.key("p").natural(ramified.p.value());
            sink.key("v_field_disc").count(ramified.v_field_disc);
            prime_ideals(sink, &ramified.primes, |_, _| {});
        });
    prime_list(sink, "common_index_divisors", &found.common_index_divisors);
    sink.key("monogenic").truth(match found.power_basis {
        PowerBasis::OfTheRoot | PowerBasis::Quadratic => Some(true),
        PowerBasis::None => Some(false),
        _ => None,
    });
    basis(sink, &found.basis);
}

fn factors<S: Sink>(sink: &mut S, p: &Prime, precision: u64, found: &Factorisation) {
    sink.key("p").natural(p.value());
    sink.key("precision").count(precision);
    sink.key("unit").integer(&found.unit);
    sink.key("factors").objects(&found.factors, |sink, factor| {
        if S::LISTS_COEFFICIENTS {
            sink.key("coefficients")
                .list(&factor.coefficients, S::integer);
        } else {
            sink.key("factor")
                .polynomial(&factor.coefficients.iter().cloned().collect());
        }
        ideal(sink, &(factor.e, factor.f));
        sink.key("depth").count(factor.depth as u64);
    });
}

fn case<S: Sink>(sink: &mut S, case: &Case) {
    sink.key("p").natural(&case.modulus);
    sink.key("row").text(case.row.label());
    sink.key("corrected").truth(Some(case.row.is_corrected()));
    valuations(sink, case.v_index, case.v_field_disc);
    basis(sink, &case.basis);
    if case.row.is_wrong() {
        sink.key("warning").text("this row is wrong as printed");
    }
    if S::HAS_ROOM {
        sink.key("conditions").text(case.row.text().conditions);
        sink.key("rescaled").count(case.scale);
        sink.key("paper_basis").list(&case.elements, S::element);
    }
}

fn point<S: Sink>(sink: &mut S, (x, y): Point) {
    sink.list([x as u64, y as u64], S::count);
}

fn side<S: Sink>(
    sink: &mut S,
    ends: [Point; 2],
    (h, e): (i64, usize),
    residual: &Residual,
    factors: &[(Residual, usize)],
) {
    let coordinates = |sink: &mut S, f: &Residual| {
        sink.list(f, |sink, c| sink.list(c.coefficients(), S::integer))
    };
    sink.key("ends").list(ends, point);
    sink.key("slope").text(&slope(h, e));
    coordinates(sink.key("residual"), residual);
    sink.key("factors")
        .objects(factors, |sink, (psi, exponent)| {
            coordinates(sink.key("residual"), psi);
            sink.key("exponent").count(*exponent as u64);
        });
}

fn explanation<S: Sink>(sink: &mut S, found: &Explanation, variable: &str) {
    sink.key("ore_bound").count(found.first_order.bound());
    sink.key("regular")
        .truth(Some(found.first_order.is_regular()));
    sink.key("polygons").objects(
        found.first_order.polygons(),
        |sink, polygon: &PhiPolygon| {
            sink.key("phi")
                .text(&polygon.phi.written(variable, Notation::Plain));
            sink.key("multiplicity").count(polygon.multiplicity as u64);
            sink.key("at_infinity").truth(Some(polygon.at_infinity));
            sink.key("expansion").list(&polygon.expansion, |sink, a| {
                sink.text(&a.written(variable, Notation::Plain))
            });
            sink.key("vertices")
                .list(polygon.vertices.iter().copied(), point);
            sink.key("phi_index").count(polygon.index);
            sink.key("sides").objects(&polygon.edges, |sink, edge| {
                side(
                    sink,
                    [edge.start, edge.end],
                    (edge.h, edge.e),
                    &edge.residual,
                    &edge.factors,
                );
            });
        },
    );
    sink.key("later_polygons")
        .objects(found.later_polygons(), |sink, (branch, node)| {
            let mirror = |(j, u): Point| (node.ordinates.len() - 1 - j, u);
            sink.key("phi").polynomial(&node.phi);
            sink.key("order").count(node.residue_degrees.len() as u64);
            sink.key("refinement").truth(Some(node.cut > 0));
            sink.key("at_infinity").truth(Some(branch.at_infinity));
            sink.key("residue_degrees")
                .list(&node.residue_degrees, |sink, &f| sink.count(f as u64));
            sink.key("phi_index").count(node.index);
            sink.key("sides")
                .objects(node.sides.iter().rev(), |sink, found| {
                    let segment = found.segment;
                    side(
                        sink,
                        [segment.end, segment.start].map(mirror),
                        (segment.h, segment.e),
                        &found.residual,
                        &found.factors,
                    );
                });
        });
    local(sink, &found.local);
}

fn derived<S: Sink>(sink: &mut S, found: &Derived) {
    let (table, family) = (&found.table, found.table.family());
    sink.key("format_version").count(FORMAT_VERSION);
    sink.key("family").text(&family.to_string());
    sink.key("parameters")
        .list(family.parameters(), |sink, name| sink.text(name));
    sink.key("p").natural(table.p().value());
    sink.key("finished").truth(Some(table.is_finished()));
    sink.key("open_measure")
        .text(&table.open_measure().to_string());
    sink.key("maximal_density")
        .list(&found.maximal_density, |sink, bound| {
            sink.text(&bound.to_string())
        });
    sink.key("rows")
        .objects(&found.rows, |sink, row: &ClassRow| {
            sink.key("conditions").text(&row_conditions(row, table));
            sink.key("near_zero").truth(Some(row.near_zero));
            sink.key("meets_open").truth(Some(row.meets_open));
            valuations(sink, row.v_index, row.v_field_disc);
            if row.basis.iter().all(|(_, shared)| *shared) {
                sink.key("basis")
                    .list(&row.basis, |sink, (element, _)| sink.element(element));
            }
            if let Some(splitting) = &row.splitting {
                sink.key("primes").objects(splitting, ideal);
            }
            sink.key("density").text(&row.density.to_string());
            sink.key("example").object(|sink| {
                family
                    .parameters()
                    .iter()
                    .zip(&row.example)
                    .for_each(|(name, n)| sink.key(name).integer(n))
            });
        });
    sink.key("classes")
        .objects(table.cases(), |sink, case| class(sink, table, case));
}

fn class<S: Sink>(sink: &mut S, table: &CaseTable, case: &montes_family::Case) {
    let (p, names) = (table.p(), table.family().parameters());
    sink.key("conditions").object(|sink| {
        for (name, ball) in names.iter().zip(&case.class.0) {
            sink.key(name).object(|sink| {
                sink.key("residue").integer(&ball.residue);
                sink.key("modulus").integer(&ball.modulus(p));
            });
        }
    });
    match (&case.verdict, table.rescaling()) {
        (Verdict::Proved(claim), _) => {
            sink.key("status").text("proved");
            valuations(sink, claim.v_index, claim.v_field_disc);
            basis(sink, &claim.basis);
            if let Some(splitting) = &claim.splitting {
                sink.key("primes").objects(splitting, ideal);
            }
        }
        (Verdict::Rescaled, Some(rescaling)) => {
            sink.key("status").text("rescaled");
            sink.key("substitution")
                .text(&format!("θ -> θ/{}", p.power(rescaling.scale.into())));
            let divisors = names.iter().zip(&rescaling.weights);
            sink.key("divisors").object(|sink| {
                divisors.for_each(|(name, &weight)| sink.key(name).integer(&p.power(weight.into())))
            });
        }
        _ => sink.key("status").text("open"),
    }
}
