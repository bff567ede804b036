//! Answers at all primes, and whether an answer is proved.

use super::{Page, local};
use crate::answer::{Answer, Body, Member};
use itertools::Itertools;
use montes_algebra::{BigInt, Prime, push_integer, push_natural};
use montes_field::{Discriminant, NumberField, Part, PowerBasis, Status};
use num_traits::Signed;

/// The line `name = n = its factors`, without the factors if they say the same.
fn factored(page: &mut Page, name: &str, n: &BigInt, parts: &[Part], exponent: fn(&Part) -> u64) {
    let mut line = String::with_capacity(96);
    line.extend(["$", name, " = "]);
    push_integer(&mut line, n);
    let present = || parts.iter().filter(|part| exponent(part) > 0);
    if present().map(exponent).sum::<u64>() > 1 {
        for (i, part) in present().enumerate() {
            line.push_str(if i > 0 {
                " · "
            } else if n.is_negative() {
                " = -"
            } else {
                " = "
            });
            push_natural(&mut line, &part.base);
            page.notation.push_exponent(&mut line, exponent(part));
        }
    }
    page.line(&(line + "$"));
}

pub fn discriminant(page: &mut Page, found: &Discriminant) {
    let mut named = found.clone();
    named.name_small_primes();
    let parts = named.parts();
    factored(page, "disc f", &found.poly_disc, parts, |part| part.v_poly_disc);
    factored(page, "index", &found.index, parts, |part| part.v_index);
    factored(page, "d_K", &found.field_disc, parts, Part::v_field_disc);
    if parts.iter().any(|part| part.status == Status::Unramified) {
        page.line("Factors of the index above $2^{64}$ that are prime to $d_K$ need not be prime.");
    }
}

fn primes(primes: &[Prime]) -> String {
    primes.iter().map(|p| format!("${p}$")).join(", ")
}

pub fn field(page: &mut Page, found: &NumberField) {
    let (real, complex) = found.signature;
    let shape = format!("of degree {} and signature $({real}, {complex})$", real + 2 * complex);
    match found.factors.is_irreducible() {
        Some(true) => page.line(&format!("$f$ is irreducible, and defines a field $K$ {shape}.")),
        None => page.line(&format!(
            "$K$ is an algebra {shape}. Time ran out before it was known whether $f$ is irreducible."
        )),
        Some(false) => {
            page.line(&format!("$f$ is reducible, so $K$ is a product of fields, {shape}."));
            let heading = if found.factors.complete {
                "Irreducible factors"
            } else {
                "Factors found before time ran out"
            };
            page.formulas(
                heading,
                &found.factors.factors.iter().map(|factor| page.polynomial(factor)).collect_vec(),
            );
        }
    }
    discriminant(page, &found.discriminant);
    page.basis("Integral basis", &found.basis);
    found.ramified.iter().for_each(|ramified| local::splitting(page, &ramified.p, &ramified.primes));
    page.line(&match found.power_basis {
        PowerBasis::OfTheRoot => "$Z[θ]$ is the ring of integers, for a root $θ$ of $f$.".into(),
        PowerBasis::Quadratic => "The integral basis is a power basis, as the degree is at most 2.".into(),
        PowerBasis::None => format!(
            "$K$ has no power basis: the index of every generator is divisible by {}.",
            primes(&found.common_index_divisors)
        ),
        _ => "There is no common index divisor. Whether $K$ has a power basis is not known.".into(),
    });
}

pub fn member(page: &mut Page, member: &Member) {
    let names = member.family.parameters().iter().zip(&member.parameters);
    let values = names.map(|(name, value)| format!("${} = {value}$", page.name(name))).join(", ");
    let mut verdict = match (&member.discriminant, member.irreducible) {
        (Some(found), _) => format!("$d_K = {}$, $index = {}$", found.field_disc, found.index),
        (None, Some(_)) => "reducible".into(),
        (None, None) => "irreducibility not decided in time".into(),
    };
    if let Some(divisors) = &member.common_index_divisors {
        verdict += &format!(", common index divisors {}", primes(divisors));
    }
    for n in member.discriminant.iter().flat_map(Discriminant::unfactored) {
        verdict += &format!(", if ${n}$ is squarefree");
    }
    page.line(&format!("{values}: {verdict}"));
}

/// The last lines of every answer.
pub fn standing(page: &mut Page, answer: &Answer) {
    let (discriminant, cases) = match &answer.body {
        Body::Disc(found) => (Some(found), &[][..]),
        Body::Field(found) => (Some(&found.discriminant), &[][..]),
        Body::SexticField(found) => (Some(&found.discriminant), &found.cases[..]),
        Body::SexticCase(case) => (None, std::slice::from_ref(&**case)),
        Body::Derived(_) if answer.certificate => {
            return page.line("The stored table has been proved again.");
        }
        Body::Derived(_) => return,
        _ => (None, &[][..]),
    };
    let unfactored =
        discriminant.iter().flat_map(|found| found.unfactored()).map(ToString::to_string).collect_vec();
    let large_prime = |part: &Part| part.status == Status::Prime && part.base.bits() > 64;
    if let Some(case) = cases.iter().find(|case| case.row.is_wrong()) {
        page.line(&format!(
            "NOT PROVED: row {} is used as printed, and the printed row is wrong.",
            case.row.label()
        ));
    } else if unfactored.is_empty() {
        let probable = discriminant.is_some_and(|found| found.parts().iter().any(large_prime));
        page.line(if probable {
            "Proved, with primes above $2^{64}$ tested by Baillie-PSW."
        } else {
            "Proved."
        });
    } else if let Some(chosen) = &answer.maximal_at {
        page.line(&format!(
            "Proved for the order that is maximal at {}: its discriminant stands for $d_K$ above.",
            primes(chosen)
        ));
        page.formulas("It is the ring of integers if this is squarefree", &unfactored);
    } else {
        page.formulas(
            "NOT PROVED: time ran out. The answer is right if each of these is squarefree",
            &unfactored,
        );
        page.line("To settle it, give their prime factors as known primes, or raise the time limit.");
    }
    if answer.certificate {
        page.line(
            "The certificate accepts the basis: it spans a ring that passes the Pohst-Zassenhaus test.",
        );
    }
}
