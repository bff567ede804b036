//! One member of a family, worked through with its table.

use itertools::Itertools;
use montes_algebra::{BigInt, BigRational, Budget, Error, Prime, Result, ZPoly};
use montes_condition::evaluate::{exponent_in, residue};
use montes_condition::{Name, Term, coefficients};
use montes_family::Montes;
use montes_field::{NumberField, Options};
use montes_integer::primes;
use montes_order::Element;
use montes_table::{Engine, Example, ProvedTable, RowAnswer, Specimen, TableRow};
use std::cmp::Reverse;
use std::time::Duration;

/// About so many small members are looked at, beside the examples of the rows.
const SMALL_MEMBERS: u32 = 400;
/// A member is the better, the more of the primes up to this divide its index.
const LARGEST_PRIME: u64 = 7;
/// So many of the best are tried, each for at most this long.
const ATTEMPTS: usize = 20;
const TIME_FOR_ONE: Duration = Duration::from_secs(1);

/// An irreducible monic member, with its ring of integers.
pub struct WorkedExample {
    pub parameters: Vec<BigInt>,
    pub f: ZPoly,
    pub field: NumberField,
    /// One for each prime whose square divides D.
    pub locals: Vec<LocalExample>,
}

pub struct LocalExample {
    pub p: Prime,
    pub v_disc: u64,
    pub v_index: u64,
    /// The name of the row that holds, if the table has one with an answer.
    pub row: Option<String>,
    /// The values of that row's letters, and its basis with each numerator reduced.
    pub letters: Vec<(Name, BigRational)>,
    pub basis: Vec<Element>,
}

fn row_of<'t>(table: &'t ProvedTable, member: &Specimen) -> Option<&'t TableRow> {
    if table.given().at(member) != Some(true) {
        return None;
    }
    table
        .rows()
        .iter()
        .find(|row| row.condition.at(member) == Some(true) && row.needs_argument())
}

/// An element over a power of p, whose numerator has the least residues that give the same order.
fn reduced(element: &[BigRational], p: &Prime) -> Option<Element> {
    let depth = element
        .iter()
        .filter_map(|c| exponent_in(c, p))
        .min()?
        .min(0)
        .unsigned_abs();
    if depth == 0 {
        let power = (1..=element.len()).map(|k| BigInt::from(u8::from(k == element.len())));
        return Some(Element::fraction(&power.collect(), 1.into()));
    }
    let modulus = p.power(depth);
    let numerator = element.iter().map(|c| residue(&(c * &modulus), &modulus));
    Some(Element::fraction(
        &numerator.collect::<Option<ZPoly>>()?,
        modulus,
    ))
}

impl LocalExample {
    fn new(
        table: &ProvedTable,
        example: &Example,
        v_disc: u64,
        v_index: u64,
        budget: &Budget,
    ) -> Option<Self> {
        let mut member = Specimen::new(table.family(), example, &Montes, budget);
        let row = row_of(table, &member);
        let mut local = Self {
            p: example.p.clone(),
            v_disc,
            v_index,
            row: row.map(|row| row.name.clone()),
            letters: Vec::new(),
            basis: Vec::new(),
        };
        if let Some(RowAnswer::Basis(formulas)) = row.map(|row| &row.answer) {
            for (name, value) in &formulas.lets {
                member.define(name, value);
                local.letters.push((
                    name.clone(),
                    Term::Name(name.clone()).at(&member)?.into_number()?,
                ));
            }
            for element in &formulas.basis {
                local.basis.push(reduced(
                    &coefficients(element, table.family().variable(), &member)?,
                    &example.p,
                )?);
            }
        }
        Some(local)
    }
}

/// The monic members that are worth a try, the best first.
fn candidates(table: &ProvedTable, budget: &Budget) -> Vec<Vec<BigInt>> {
    let family = table.family();
    let count = family.parameters().len();
    let radius = (1..)
        .take_while(|r: &u32| (2 * r).pow(count as u32) <= SMALL_MEMBERS)
        .last()
        .unwrap_or(1) as i64;
    let small = (0..count)
        .map(|_| (-radius..=radius).map(BigInt::from))
        .multi_cartesian_product();
    let of_rows = table
        .rows()
        .iter()
        .filter_map(|row| Some(row.example.as_ref()?.parameters.clone()));
    let first_primes = table
        .p()
        .map_or_else(|| primes(LARGEST_PRIME).collect(), |p| vec![p.clone()]);
    let merit = |parameters: &Vec<BigInt>| {
        let (mut uncovered, mut divisors) = (0, 0);
        for p in &first_primes {
            let example = Example {
                p: p.clone(),
                parameters: parameters.clone(),
            };
            let member = Specimen::new(family, &example, &Montes, budget);
            let divides_index = member.truth()?.v_index > 0;
            let is_covered = row_of(table, &member).is_some();
            uncovered += usize::from(divides_index && !is_covered);
            divisors += usize::from(divides_index && is_covered);
        }
        let has_zero = parameters.contains(&0.into());
        let size = Example {
            p: first_primes[0].clone(),
            parameters: parameters.clone(),
        }
        .size();
        Some((uncovered, has_zero, Reverse(divisors), size))
    };
    let is_monic = |parameters: &Vec<BigInt>| {
        family
            .member(parameters)
            .coefficients()
            .get(family.degree())
            == Some(&1.into())
    };
    let rated = of_rows
        .chain(small)
        .unique()
        .filter(is_monic)
        .filter_map(|parameters| Some((merit(&parameters)?, parameters)));
    rated.sorted().map(|(_, parameters)| parameters).collect()
}

impl WorkedExample {
    fn new(table: &ProvedTable, parameters: Vec<BigInt>, budget: &Budget) -> Option<Self> {
        let f = table.family().member(&parameters);
        let field = NumberField::new(&f, &Options::default(), budget).ok()?;
        let mut discriminant = field.discriminant.clone();
        discriminant.name_small_primes();
        if !discriminant.is_certified() {
            return None;
        }
        let mut locals = Vec::new();
        for part in discriminant
            .parts()
            .iter()
            .filter(|part| part.v_poly_disc > 1)
        {
            let example = Example {
                p: Prime::new(part.base.clone()).ok()?,
                parameters: parameters.clone(),
            };
            locals.push(LocalExample::new(
                table,
                &example,
                part.v_poly_disc,
                part.v_index,
                budget,
            )?);
        }
        let uses_the_table = locals.iter().any(|local| local.row.is_some());
        uses_the_table.then_some(Self {
            parameters,
            f,
            field,
            locals,
        })
    }

    /// There is none if no small member is irreducible, monic, and quickly done.
    pub(super) fn find(table: &ProvedTable, budget: &Budget) -> Result<Option<Self>> {
        let family = table.family();
        if *family.denominator() != 1.into() {
            return Ok(None);
        }
        let is_irreducible = |parameters: &Vec<BigInt>| {
            Montes.is_irreducible(&family.member(parameters), budget) == Some(true)
        };
        let time = || {
            budget.with_time_limit(
                budget
                    .remaining()
                    .map_or(TIME_FOR_ONE, |left| left.min(TIME_FOR_ONE)),
            )
        };
        let mut best = candidates(table, budget)
            .into_iter()
            .filter(is_irreducible)
            .take(ATTEMPTS);
        let found = best.find_map(|parameters| Self::new(table, parameters, &time()));
        match budget.check() {
            Ok(()) | Err(Error::TimedOut) => Ok(found),
            Err(error) => Err(error),
        }
    }
}
