//! Conditions that hold on a row's classes and on no other settled class.
//!
//! The exact union always does. But among members with one value of v_p(D), a few leading digits
//! of the parameters, or of D, often tell the rows apart, and are much shorter to state.

use super::{ClassCondition, Group, regions};
use crate::{Ball, CaseTable, Class, Verdict};
use itertools::Itertools;
use montes_algebra::{BigInt, Prime};
use num_traits::ToPrimitive;
use rayon::prelude::*;
use std::collections::{BTreeSet, HashMap};

pub struct Description {
    pub alternatives: Vec<Vec<ClassCondition>>,
    pub common: Vec<ClassCondition>,
    pub meets_open: bool,
}

impl Description {
    fn length(&self) -> usize {
        regions::length(&self.alternatives)
            + self
                .common
                .iter()
                .map(ClassCondition::length)
                .sum::<usize>()
    }
}

/// An exact description up to this length reads well, and is kept as it is.
const SHORT: usize = 14;
/// No more classes than this go into a description that is only a candidate.
const MOST_COARSE_CLASSES: usize = 400;

struct Context<'a> {
    table: &'a CaseTable,
    p: &'a Prime,
    groups: &'a [Group<'a>],
    /// The classes that are not proved, with the least v_p(D) on each.
    open: Vec<(&'a Class, u64)>,
    rescaled: Vec<(&'a Class, u64)>,
}

pub fn describe(table: &CaseTable, groups: &[Group]) -> Vec<Description> {
    let with = |verdict: Verdict| {
        let classes = table
            .cases()
            .par_iter()
            .filter(|case| case.verdict == verdict);
        classes
            .map(|case| (&case.class, table.least_valuation(&case.class)))
            .collect()
    };
    let context = Context {
        table,
        p: table.p(),
        groups,
        open: with(Verdict::Open),
        rescaled: with(Verdict::Rescaled),
    };
    let mut descriptions: Vec<_> = (0..groups.len())
        .into_par_iter()
        .map(|row| context.direct(row))
        .collect();
    // The longest row for each v_p(D) may be said to be what the others leave.
    for rows in (0..groups.len())
        .into_group_map_by(|&row| groups[row].claim().v_poly_disc())
        .into_values()
    {
        let longest = rows
            .into_iter()
            .max_by_key(|&row| descriptions[row].length())
            .expect("a group of rows");
        let length = descriptions[longest].length();
        if length > 2 * SHORT
            && let Some(shorter) = context
                .by_exception(longest)
                .filter(|other| other.length() < length)
        {
            descriptions[longest] = shorter;
        }
    }
    descriptions
}

impl Context<'_> {
    fn direct(&self, row: usize) -> Description {
        let group = &self.groups[row];
        let exact = || {
            let alternatives = regions::alternatives(&group.classes().collect_vec(), self.p);
            Description {
                alternatives,
                common: Vec::new(),
                meets_open: false,
            }
        };
        let first = (!group.near_zero).then(exact);
        if first.as_ref().is_some_and(|first| first.length() <= SHORT) {
            return first.unwrap_or_else(exact);
        }
        let coarse = (0..8)
            .map_while(|digits| self.hull(row, digits))
            .find_map(|hull| self.by_discriminant(row, &hull));
        first
            .into_iter()
            .chain(coarse)
            .min_by_key(Description::length)
            .unwrap_or_else(exact)
    }

    /// The row's classes with each parameter cut to its valuation and so many digits from there.
    fn hull(&self, row: usize, digits: u32) -> Option<Vec<Class>> {
        let widen = |ball: &Ball| match ball.valuation(self.p) {
            None => vec![ball.clone()],
            Some(v) if digits == 0 => ball.coarsened(self.p, v).children(self.p).skip(1).collect(),
            Some(v) => vec![ball.coarsened(self.p, v + digits)],
        };
        let cut = |ball: &Ball| {
            ball.valuation(self.p)
                .map_or(ball.clone(), |v| ball.coarsened(self.p, v + digits.max(1)))
        };
        let distinct: BTreeSet<Vec<Ball>> = self.groups[row]
            .classes()
            .map(|class| class.0.iter().map(cut).collect())
            .collect();
        let seeds = distinct.into_iter().unique_by(|balls| {
            balls
                .iter()
                .map(|ball| widen(ball).swap_remove(0))
                .collect_vec()
        });
        let hull = seeds
            .flat_map(|balls| {
                balls
                    .iter()
                    .map(widen)
                    .multi_cartesian_product()
                    .map(Class)
                    .collect_vec()
            })
            .collect_vec();
        (digits == 0 || hull.len() <= MOST_COARSE_CLASSES).then_some(hull)
    }

    /// Of `classes`, those that meet the hull.
    fn meeting<'c, T>(
        &self,
        hull: &[Class],
        classes: impl Iterator<Item = (&'c Class, T)>,
    ) -> Vec<(&'c Class, T)> {
        let levels = (0..hull[0].0.len())
            .map(|i| hull.iter().map(|class| class.0[i].level).max().unwrap_or(0))
            .collect_vec();
        let mut known = HashMap::new();
        let mut meets = |class: &Class| {
            let coarse = Class(
                class
                    .0
                    .iter()
                    .zip(&levels)
                    .map(|(ball, &level)| ball.coarsened(self.p, level))
                    .collect(),
            );
            *known
                .entry(coarse)
                .or_insert_with_key(|coarse| hull.iter().any(|own| own.meets(coarse, self.p)))
        };
        classes.filter(|(class, _)| meets(class)).collect()
    }

    /// The classes of other rows that meet the hull and have the same v_p(D), with their rows.
    fn rivals(&self, row: usize, hull: &[Class]) -> Vec<(&Class, usize)> {
        let v = self.groups[row].claim().v_poly_disc();
        let others = self
            .groups
            .iter()
            .enumerate()
            .filter(|(i, group)| *i != row && group.claim().v_poly_disc() == v);
        self.meeting(
            hull,
            others.flat_map(|(i, group)| group.classes().map(move |class| (class, i))),
        )
    }

    /// The hull, v_p(D) and a `further` condition, unless a rescaled member could meet the first two.
    fn description(
        &self,
        row: usize,
        hull: &[Class],
        further: Option<ClassCondition>,
    ) -> Option<Description> {
        let v = self.groups[row].claim().v_poly_disc();
        let reach = |classes: &[(&Class, u64)]| {
            !self
                .meeting(
                    hull,
                    classes.iter().copied().filter(|(_, least)| *least <= v),
                )
                .is_empty()
        };
        (!reach(&self.rescaled)).then(|| Description {
            alternatives: regions::alternatives(&hull.iter().collect_vec(), self.p),
            common: [ClassCondition::Discriminant(v)]
                .into_iter()
                .chain(further)
                .collect(),
            meets_open: reach(&self.open),
        })
    }

    fn by_discriminant(&self, row: usize, hull: &[Class]) -> Option<Description> {
        let (rivals, shift) = (
            self.rivals(row, hull),
            self.groups[row].claim().v_poly_disc(),
        );
        if rivals.is_empty() {
            return self.description(row, hull, None);
        }
        let few_digits = (1..=3)
            .take_while(|&digits| digits == 1 || self.p.power(digits.into()).to_u64() <= Some(9));
        let condition = few_digits.into_iter().find_map(|digits| {
            let unit = |class: &Class| self.table.classes.discriminant_unit(class, shift, digits);
            let values: BTreeSet<BigInt> = self.groups[row]
                .classes()
                .map(unit)
                .collect::<Option<_>>()?;
            let apart = rivals
                .iter()
                .all(|(class, _)| unit(class).is_some_and(|value| !values.contains(&value)));
            apart.then(|| ClassCondition::DiscriminantUnit {
                shift,
                digits,
                values: values.into_iter().collect(),
            })
        })?;
        self.description(row, hull, Some(condition))
    }

    fn by_exception(&self, row: usize) -> Option<Description> {
        let hull = self.hull(row, 0)?;
        let rows = self
            .rivals(row, &hull)
            .into_iter()
            .map(|(_, row)| row)
            .dedup()
            .collect_vec();
        self.description(
            row,
            &hull,
            (!rows.is_empty()).then_some(ClassCondition::Except(rows)),
        )
    }
}
