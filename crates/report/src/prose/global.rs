//! Answers at all primes, and whether an answer is proved.

use super::local;
use super::page::{Medium, Page};
use itertools::Itertools;
use montes_algebra::{BigInt, Prime, push_integer, push_natural};
use montes_field::{Discriminant, NumberField, Part, PowerBasis, Status};
use montes_query::{Answer, Body};
use num_traits::Signed;
use std::borrow::Cow;

/// The line `name = n = its factors`, without the factors if they say the same.
fn factored(page: &mut Page, name: &str, n: &BigInt, parts: &[Part], exponent: fn(&Part) -> u64) {
    let mut line = String::with_capacity(96);
    line.extend(["$", name, " = "]);
    push_integer(&mut line, n);
    let present = || parts.iter().filter(|part| exponent(part) > 0);
    if present().map(exponent).sum::<u64>() > 1 {
        // After a number that breaks across lines, its last digits would seem to equal the factors.
        if page.medium == Medium::Latex && line.len() > 64 {
            page.line(&(line + "$"));
            line = ["$", name].concat();
        }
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

/// With `chosen` primes, the numbers are those of the order O that is maximal at them.
pub fn discriminant(page: &mut Page, found: &Discriminant, chosen: Option<&[Prime]>) {
    if let Some(chosen) = chosen {
        let at = if chosen.is_empty() {
            "no prime".into()
        } else {
            primes(chosen)
        };
        page.line(&format!("$O$ is the order of $f$, made maximal at {at}."));
    }
    let mut named = Cow::Borrowed(found);
    if found
        .parts()
        .iter()
        .any(|part| part.status == Status::Squarefree)
    {
        named.to_mut().name_small_primes();
    }
    let parts = named.parts();
    factored(page, "disc f", &found.poly_disc, parts, |part| {
        part.v_poly_disc
    });
    factored(
        page,
        if chosen.is_some() { "index_O" } else { "index" },
        &found.index,
        parts,
        |part| part.v_index,
    );
    factored(
        page,
        if chosen.is_some() { "disc O" } else { "d_K" },
        &found.field_disc,
        parts,
        Part::v_field_disc,
    );
    if parts.iter().any(|part| part.status == Status::Unramified) {
        page.line("Factors of the index above $2^{64}$ that are prime to $d_K$ need not be prime.");
    }
}

pub fn proved(with_probable_primes: bool) -> &'static str {
    if with_probable_primes {
        "Proved, with primes above $2^{64}$ tested by Baillie-PSW."
    } else {
        "Proved."
    }
}

pub fn conditional(page: &mut Page, unfactored: &[String]) {
    page.formulas(
        "NOT PROVED: time ran out. The answer is right if each of these is squarefree",
        unfactored,
    );
    page.line("To settle it, give their prime factors as known primes, or raise the time limit.");
}

pub fn primes(primes: &[Prime]) -> String {
    primes.iter().map(|p| format!("${p}$")).join(", ")
}

pub fn field(page: &mut Page, found: &NumberField, answer: &Answer) {
    let chosen = answer.maximal_at.as_deref();
    let (real, complex) = found.signature;
    let shape = format!(
        "of degree {} and signature $({real}, {complex})$",
        real + 2 * complex
    );
    match found.factors.is_irreducible() {
        Some(true) => page.line(&["$f$ is irreducible, and defines a field $K$ ", &shape, "."].concat()),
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
    discriminant(page, &found.discriminant, chosen);
    page.basis(
        if chosen.is_some() {
            "Basis of $O$"
        } else {
            "Integral basis"
        },
        &found.basis,
    );
    if let Some(basis) = &answer.radical_basis {
        let elements = basis.iter().map(|element| element.written(page.notation));
        page.formulas("Integral basis in radicals", &elements.collect_vec());
    }
    found
        .ramified
        .iter()
        .for_each(|ramified| local::splitting(page, &ramified.p, &ramified.primes, &[]));
    found
        .common_index_divisors
        .iter()
        .zip(&found.divisor_splittings)
        .for_each(|(p, splitting)| page.line(&super::monogenic::hensel(p, splitting)));
    page.line(&match found.power_basis {
        PowerBasis::OfTheRoot => "$Z[θ]$ is the ring of integers, for a root $θ$ of $f$.".into(),
        PowerBasis::Quadratic => "$K$ has a power basis, as the degree is at most 2.".into(),
        PowerBasis::None => format!(
            "$K$ has no power basis: the index of every generator is divisible by {}.",
            primes(&found.common_index_divisors)
        ),
        _ => "There is no common index divisor. The command monogenic looks for a power basis."
            .into(),
    });
}

/// The last lines of every answer.
pub fn standing(page: &mut Page, answer: &Answer) {
    let discriminant = answer.discriminant();
    let cases = match &answer.body {
        Body::SexticField(found) => &found.cases[..],
        Body::SexticCase(case) => std::slice::from_ref(&**case),
        Body::Derived(_) if answer.certificate.is_some() => {
            return page.line("The stored table has been proved again.");
        }
        Body::Local(_) if answer.shortfall().is_some() => return page.line("The rest is proved."),
        Body::Monogenic(found)
            if !answer.is_conditional()
                && (found.is_monogenic().is_none() || found.field_index().is_none()) =>
        {
            return page.line("The rest is proved.");
        }
        Body::Derived(_)
        | Body::Ideal(_)
        | Body::Relative(_)
        | Body::Table(_)
        | Body::Paper(_)
        | Body::Verdict(_)
        | Body::Summary(_)
        | Body::Coverage(_) => return,
        _ => &[],
    };
    if let Some(digits) = answer.digits {
        page.line(&format!(
            "The answer is the same for every polynomial that agrees with $f$ to {digits} $p$-adic digits."
        ));
    }
    let unfactored = discriminant
        .iter()
        .flat_map(|found| found.unfactored())
        .map(ToString::to_string)
        .collect_vec();
    let large_prime = |part: &Part| part.status == Status::Prime && part.base.bits() > 64;
    if let Some(case) = cases.iter().find(|case| case.row.is_wrong()) {
        page.line(&format!(
            "NOT PROVED: row {} is used as printed, and the printed row is wrong.",
            case.row.label()
        ));
    } else if unfactored.is_empty() {
        let probable = discriminant.is_some_and(|found| found.parts().iter().any(large_prime));
        page.line(proved(probable));
    } else if answer.maximal_at.is_some() {
        page.line("Proved for the order $O$.");
        page.formulas(
            "$O$ is the ring of integers if this is squarefree",
            &unfactored,
        );
    } else {
        conditional(page, &unfactored);
    }
    if let Some(tested) = &answer.certificate {
        let test = match &tested[..] {
            [] => "The Pohst-Zassenhaus test ran at no prime.".into(),
            tested => format!("It passes the Pohst-Zassenhaus test at {}.", primes(tested)),
        };
        page.line(&format!(
            "The certificate finds that the basis spans a ring of that discriminant. {test}"
        ));
        page.line(match answer.discriminant() {
            Some(found) if !found.is_certified() => {
                "It does not show that the ring is maximal at the primes of an unfactored number."
            }
            Some(_) => {
                "The square of no other prime divides the discriminant, so the ring is maximal."
            }
            None => return,
        });
    }
}
