//! The table for people: classes merged into rows with short conditions.

mod conditions;
mod regions;
mod separate;

pub use conditions::{ClassCondition, Unit};

use crate::{CaseTable, Claim, Class, Verdict};
use itertools::Itertools;
use montes_algebra::{BigInt, BigRational, Budget, Prime, Result};
use montes_field::rational_factors;
use montes_order::{Basis, Element};
use std::collections::{HashMap, HashSet};

/// Away from disc = 0, up to this many bases with the same valuations get a row each.
const MOST_BASES: usize = 12;

/// Proved classes that share their valuations.
#[derive(Clone, Debug)]
pub struct ClassRow {
    /// A member is in the row if it meets all the conditions of one alternative, and all of `common`.
    pub alternatives: Vec<Vec<ClassCondition>>,
    pub common: Vec<ClassCondition>,
    /// Whether some open class meets the conditions too. Its members are not in the row.
    pub meets_open: bool,
    pub near_zero: bool,
    pub v_poly_disc: u64,
    pub v_index: u64,
    pub v_field_disc: u64,
    /// The basis of the example, and whether each element serves for the whole row.
    pub basis: Vec<(Element, bool)>,
    pub splitting: Option<Vec<(usize, usize)>>,
    pub density: BigRational,
    pub example: Vec<BigInt>,
}

/// The classes of a row to be.
struct Group<'a> {
    cases: Vec<(&'a Class, &'a Claim)>,
    near_zero: bool,
}

impl Group<'_> {
    fn claim(&self) -> &Claim {
        self.cases[0].1
    }

    fn classes(&self) -> impl Iterator<Item = &Class> {
        self.cases.iter().map(|(class, _)| *class)
    }
}

/// The valuation of each parameter on a class, where that is fixed.
fn cell(class: &Class, p: &Prime) -> Vec<Option<u32>> {
    class.0.iter().map(|ball| ball.valuation(p)).collect()
}

/// A class is near disc = 0 if an open class has the same valuations of the parameters, and its
/// v_p(disc) is above the least that those valuations allow.
fn groups(table: &CaseTable) -> Vec<Group<'_>> {
    let p = table.p();
    let proved: Vec<_> = table
        .cases()
        .iter()
        .filter_map(|case| {
            if let Verdict::Proved(claim) = &case.verdict {
                Some((&case.class, claim))
            } else {
                None
            }
        })
        .collect();
    let open: HashSet<_> = table.open_classes().map(|class| cell(class, p)).collect();
    let least = |cell: &Vec<Option<u32>>| {
        let ball = |v: &Option<u32>| crate::Ball {
            level: v.unwrap_or(0),
            residue: BigInt::ZERO,
        };
        let floor = table.least_valuation(&Class(cell.iter().map(ball).collect()));
        let seen = proved
            .iter()
            .filter(|(class, _)| self::cell(class, p) == *cell)
            .map(|(_, claim)| claim.v_poly_disc())
            .min();
        (
            cell.clone(),
            if floor == 0 { 0 } else { seen.unwrap_or(floor) },
        )
    };
    let least: HashMap<_, _> = open.iter().map(least).collect();
    let shape = |basis: &Basis| {
        basis
            .elements()
            .iter()
            .map(|element| element.denominator().clone())
            .collect_vec()
    };
    let by_valuations = proved.iter().copied().into_group_map_by(|(class, claim)| {
        let near_zero = least
            .get(&cell(class, p))
            .is_some_and(|&least| claim.v_poly_disc() > least);
        (near_zero, claim.v_poly_disc(), shape(&claim.basis))
    });
    let mut groups = Vec::new();
    for ((near_zero, ..), cases) in by_valuations {
        let by_basis = cases
            .iter()
            .copied()
            .into_group_map_by(|(_, claim)| &claim.basis);
        if near_zero || by_basis.len() > MOST_BASES {
            groups.push(Group { cases, near_zero });
        } else {
            groups.extend(
                by_basis
                    .into_values()
                    .map(|cases| Group { cases, near_zero }),
            );
        }
    }
    groups.sort_by_key(|group| {
        (
            group.near_zero,
            group.claim().v_poly_disc(),
            group.claim().v_index,
            group.cases[0].0,
        )
    });
    groups
}

/// The rows: first those away from disc = 0, then those near it, each by rising v_p(disc).
pub fn rows(table: &CaseTable, budget: &Budget) -> Result<Vec<ClassRow>> {
    let groups = groups(table);
    let descriptions = separate::describe(table, &groups);
    let row = |(group, description): (&Group, separate::Description)| {
        let (example, claim) = example(table, group, budget)?;
        let shared = |(i, element): (usize, &Element)| {
            (
                element.clone(),
                group
                    .cases
                    .iter()
                    .all(|(_, other)| other.basis.elements()[i] == *element),
            )
        };
        let same_splitting = group
            .cases
            .iter()
            .all(|(_, other)| other.splitting == claim.splitting);
        Ok(ClassRow {
            alternatives: description.alternatives,
            common: description.common,
            meets_open: description.meets_open,
            near_zero: group.near_zero,
            v_poly_disc: claim.v_poly_disc(),
            v_index: claim.v_index,
            v_field_disc: claim.v_field_disc,
            basis: claim
                .basis
                .elements()
                .iter()
                .enumerate()
                .map(shared)
                .collect(),
            splitting: claim.splitting.clone().filter(|_| same_splitting),
            density: Class::measure(table.p(), group.classes()),
            example,
        })
    };
    groups.iter().zip(descriptions).map(row).collect()
}

/// A small member, irreducible if one of the first few is.
fn example<'a>(
    table: &CaseTable,
    group: &Group<'a>,
    budget: &Budget,
) -> Result<(Vec<BigInt>, &'a Claim)> {
    let members = group.cases.iter().take(2_000).flat_map(|&(class, claim)| {
        let offsets = montes_table::grid(vec![3; class.0.len()]);
        offsets.map(move |offsets| {
            (
                class.member(table.p(), offsets.into_iter().map(|k| k as i64 - 1)),
                claim,
            )
        })
    });
    let size = |member: &[BigInt]| {
        let negative = member.iter().filter(|value| **value < BigInt::ZERO).count();
        (
            member
                .iter()
                .map(BigInt::magnitude)
                .sum::<montes_algebra::BigUint>(),
            negative,
            member.to_vec(),
        )
    };
    let mut smallest = members
        .map(|(member, claim)| (size(&member), claim))
        .k_smallest_by(16, |a, b| a.0.cmp(&b.0));
    let first = smallest.next().expect("a group has a class");
    for ((_, _, member), claim) in [first.clone()].into_iter().chain(smallest) {
        if rational_factors(&table.family().member(&member), budget)?.is_irreducible() == Some(true)
        {
            return Ok((member, claim));
        }
    }
    Ok((first.0.2, first.1))
}
