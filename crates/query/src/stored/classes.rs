//! The classes that `derive` wrote.

use crate::derive::tabulate;
use crate::{Answer, parse_prime};
use montes_algebra::{BigInt, Budget, Error, Prime, Result, ZPoly, parse_integer};
use montes_family::{Ball, CaseTable, Claim, Class, Family, Verdict};
use montes_order::{Element, Triangular};
use serde::Deserialize;
use std::collections::BTreeMap;

/// The most bits in a modulus or a denominator.
const MOST_BITS: u64 = 1 << 14;

#[derive(Deserialize)]
struct StoredClasses {
    p: String,
    finished: Option<bool>,
    classes: Vec<Case>,
}

#[derive(Deserialize)]
struct Case {
    conditions: BTreeMap<String, Congruence>,
    status: String,
    v_index: Option<u32>,
    v_field_disc: Option<u32>,
    basis: Option<Vec<Fraction>>,
    primes: Option<Vec<Ideal>>,
}

#[derive(Deserialize)]
struct Congruence {
    residue: String,
    modulus: String,
}

#[derive(Deserialize)]
struct Fraction {
    numerator: Vec<String>,
    denominator: String,
}

#[derive(Deserialize)]
struct Ideal {
    e: usize,
    f: usize,
}

/// Proves again the classes in the JSON of `derive`. The rows and densities are worked out afresh.
pub fn prove_stored(json: &str, budget: &Budget) -> Result<Answer<'static>> {
    let (family, table): (_, StoredClasses) =
        super::read(json, "a derived table", super::FORMAT_VERSION)?;
    let p = parse_prime(&table.p)?;
    let read = |case: Case| Ok((class(&case, &family, &p)?, verdict(case, &family, budget)?));
    let cases = table.classes.into_iter().map(read).collect::<Result<_>>()?;
    let proved = CaseTable::prove(&family, &p, cases, budget)?;
    let proved = if table.finished == Some(false) {
        proved.unfinished()
    } else {
        proved
    };
    Ok(Answer {
        certificate: Some(vec![p]),
        ..tabulate(proved, budget)?
    })
}

fn integer(text: &str) -> Result<BigInt> {
    let n = parse_integer(text)?;
    if n.bits() > MOST_BITS {
        Err(Error::input(format!(
            "a number in the table is past the limit of {MOST_BITS} bits"
        )))
    } else {
        Ok(n)
    }
}

fn class(case: &Case, family: &Family, p: &Prime) -> Result<Class> {
    let ball = |name: &String| {
        let condition = case
            .conditions
            .get(name)
            .ok_or_else(|| Error::input(format!("a class has no condition on {name}")))?;
        let modulus = integer(&condition.modulus)?;
        let level = p
            .valuation(&modulus)
            .filter(|&level| p.power(level) == modulus);
        let level = level
            .ok_or_else(|| Error::input(format!("the modulus {modulus} is not a power of {p}")))?;
        Ok(Ball {
            level: level as u32,
            residue: integer(&condition.residue)?,
        })
    };
    family
        .parameters()
        .iter()
        .map(ball)
        .collect::<Result<_>>()
        .map(Class)
}

fn verdict(case: Case, family: &Family, budget: &Budget) -> Result<Verdict> {
    match (
        case.status.as_str(),
        case.v_index,
        case.v_field_disc,
        case.basis,
    ) {
        ("open", ..) => Ok(Verdict::Open),
        ("rescaled", ..) => Ok(Verdict::Rescaled),
        ("proved", Some(v_index), Some(v_field_disc), Some(basis)) => {
            let row = |element: &Fraction| {
                Ok((
                    element
                        .numerator
                        .iter()
                        .map(|c| integer(c))
                        .collect::<Result<ZPoly>>()?,
                    integer(&element.denominator)?,
                ))
            };
            let rows = basis.iter().map(row).collect::<Result<Vec<_>>>()?;
            let basis = Triangular::new(family.degree(), rows.clone())
                .ok()
                .map(|lattice| lattice.hermite(budget))
                .transpose()?;
            let stated = rows.into_iter().map(|(g, d)| Element::fraction(&g, d));
            let basis = basis.filter(|basis| stated.eq(basis.elements().iter().cloned()));
            let basis =
                basis.ok_or_else(|| Error::check("a basis in the table is not in Hermite form"))?;
            let splitting = case
                .primes
                .map(|primes| primes.iter().map(|ideal| (ideal.e, ideal.f)).collect());
            Ok(Verdict::Proved(Claim::new(
                v_index.into(),
                v_field_disc.into(),
                basis,
                splitting,
            )))
        }
        ("proved", ..) => Err(Error::input(
            "a proved class lacks v_index, v_field_disc or basis",
        )),
        (other, ..) => Err(Error::input(format!(
            "a class has the unknown status {other:?}"
        ))),
    }
}
