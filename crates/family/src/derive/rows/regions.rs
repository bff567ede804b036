//! A union of classes, said briefly as alternatives of valuations and congruences.

use super::{ClassCondition, Unit};
use crate::{Ball, Class};
use itertools::Itertools;
use montes_algebra::{BigInt, Prime};
use num_traits::{ToPrimitive, Zero};
use std::collections::BTreeMap;

/// A union of balls for each parameter.
type Product = Vec<(usize, Vec<Ball>)>;

pub fn length(alternatives: &[Vec<ClassCondition>]) -> usize {
    alternatives
        .iter()
        .map(|conditions| 1 + conditions.iter().map(ClassCondition::length).sum::<usize>())
        .sum()
}

/// The shortest description over the orders of the parameters.
pub fn alternatives(classes: &[&Class], p: &Prime) -> Vec<Vec<ClassCondition>> {
    let count = classes[0].0.len();
    let describe = |order: Vec<usize>| {
        let spell = |mut product: Product| {
            product.sort();
            let sets = product
                .into_iter()
                .map(|(parameter, balls)| conditions(parameter, &balls, p));
            sets.multi_cartesian_product()
                .map(|choice| choice.concat())
                .collect_vec()
        };
        join_congruences(
            products(classes, &order, p)
                .into_iter()
                .flat_map(spell)
                .collect(),
        )
    };
    (0..count)
        .permutations(count)
        .map(describe)
        .min_by_key(|found| length(found))
        .unwrap_or_default()
}

/// Groups the values of the first parameter by what they allow of the others.
fn products(classes: &[&Class], order: &[usize], p: &Prime) -> Vec<Product> {
    let Some((&first, others)) = order.split_first() else {
        return vec![Vec::new()];
    };
    let mut fibres = BTreeMap::<Vec<Product>, Vec<Ball>>::new();
    let mut pending = vec![(Ball::default(), classes.to_vec())];
    while let Some((ball, meeting)) = pending.pop() {
        let (covering, finer): (Vec<_>, Vec<_>) = meeting
            .into_iter()
            .partition(|class| class.0[first].level <= ball.level);
        if !finer.is_empty() {
            let mut inside = finer
                .into_iter()
                .into_group_map_by(|class| class.0[first].coarsened(p, ball.level + 1));
            for child in ball.children(p) {
                let meeting = [&covering[..], &inside.remove(&child).unwrap_or_default()].concat();
                pending.push((child, meeting));
            }
        } else if !covering.is_empty() {
            fibres
                .entry(products(&covering, others, p))
                .or_default()
                .push(ball);
        }
    }
    let attach = |(fibre, balls): (Vec<Product>, Vec<Ball>)| {
        let balls = merged(balls, p);
        fibre
            .into_iter()
            .map(move |rest| [vec![(first, balls.clone())], rest].concat())
    };
    fibres.into_iter().flat_map(attach).collect()
}

/// The same union of disjoint balls, with no p of them making up a larger one.
fn merged(mut balls: Vec<Ball>, p: &Prime) -> Vec<Ball> {
    for level in (1..=balls.iter().map(|ball| ball.level).max().unwrap_or(0)).rev() {
        let finest = balls
            .extract_if(.., |ball| ball.level == level)
            .into_group_map_by(|ball| ball.coarsened(p, level - 1));
        for (parent, children) in finest {
            balls.extend(if Some(children.len()) == p.value().to_usize() {
                vec![parent]
            } else {
                children
            });
        }
    }
    balls.sort();
    balls
}

/// Alternatives that describe a merged union of balls for one parameter.
fn conditions(parameter: usize, balls: &[Ball], p: &Prime) -> Vec<Vec<ClassCondition>> {
    let valuation = |least: u32, most: Option<u32>| ClassCondition::Valuation {
        parameter,
        least,
        most,
    };
    let by_valuation: BTreeMap<_, _> = balls
        .iter()
        .into_group_map_by(|ball| ball.valuation(p))
        .into_iter()
        .collect();
    let (mut ranges, mut partial) = (Vec::<(u32, Option<u32>)>::new(), Vec::new());
    for (v, balls) in by_valuation
        .iter()
        .filter_map(|(v, balls)| Some(((*v)?, balls)))
    {
        let level = balls.iter().map(|ball| ball.level).max().unwrap_or(0);
        if level == v + 1 && Some(balls.len() + 1) == p.value().to_usize() {
            match ranges.last_mut() {
                Some((_, most)) if v > 0 && *most == Some(v - 1) => *most = Some(v),
                _ => ranges.push((v, Some(v))),
            }
            continue;
        }
        // A congruence to a unit says by itself that the valuation is 0.
        let stated = (v > 0).then(|| valuation(v, Some(v)));
        for (level, residues) in common_levels(balls, level, p) {
            let values = residues
                .into_iter()
                .map(|residue| vec![residue / p.power(v.into())])
                .sorted()
                .collect();
            let units = vec![Unit {
                parameter,
                shift: v,
                digits: level - v,
            }];
            partial.push(
                stated
                    .iter()
                    .cloned()
                    .chain([ClassCondition::Congruence { units, values }])
                    .collect(),
            );
        }
    }
    ranges.extend(
        balls
            .iter()
            .find(|ball| ball.residue.is_zero())
            .map(|ball| (ball.level, None)),
    );
    let spell = |(least, most): (u32, Option<u32>)| {
        if (least, most) == (0, None) {
            Vec::new()
        } else {
            vec![valuation(least, most)]
        }
    };
    ranges.into_iter().map(spell).chain(partial).collect()
}

/// The residues of the balls at the `finest` level if they are few, and else level by level.
fn common_levels(balls: &[&Ball], finest: u32, p: &Prime) -> BTreeMap<u32, Vec<BigInt>> {
    let count: BigInt = balls
        .iter()
        .map(|ball| p.power((finest - ball.level).into()))
        .sum();
    let mut levels = BTreeMap::<u32, Vec<BigInt>>::new();
    for ball in balls {
        let level = if count <= (balls.len() + 16).into() {
            finest
        } else {
            ball.level
        };
        let steps = p.power((level - ball.level).into()).to_u64().unwrap_or(1);
        levels
            .entry(level)
            .or_default()
            .extend((0..steps).map(|k| &ball.residue + ball.modulus(p) * k));
    }
    levels
}

/// Alternatives that differ only in their residues become one, with a list of tuples.
fn join_congruences(alternatives: Vec<Vec<ClassCondition>>) -> Vec<Vec<ClassCondition>> {
    let mut alike = BTreeMap::<
        (Vec<ClassCondition>, Vec<Unit>),
        Vec<(Vec<ClassCondition>, Vec<Vec<BigInt>>)>,
    >::new();
    for alternative in alternatives {
        let (mut valuations, mut all_units, mut lists) = (Vec::new(), Vec::new(), Vec::new());
        for condition in &alternative {
            match condition {
                ClassCondition::Congruence { units, values } => {
                    all_units.extend(units);
                    lists.push(values.clone());
                }
                other => valuations.push(other.clone()),
            }
        }
        let tuples = lists
            .into_iter()
            .multi_cartesian_product()
            .map(|tuple| tuple.concat())
            .collect();
        alike
            .entry((valuations, all_units))
            .or_default()
            .push((alternative, tuples));
    }
    let join = |((mut valuations, units), members): ((Vec<ClassCondition>, Vec<Unit>), Vec<_>)| {
        let (apart, tuples): (Vec<Vec<ClassCondition>>, Vec<Vec<Vec<BigInt>>>) =
            members.into_iter().unzip();
        valuations.push(ClassCondition::Congruence {
            units,
            values: tuples.into_iter().flatten().sorted().collect(),
        });
        let together = vec![valuations];
        if apart.len() > 1 && length(&together) < length(&apart) {
            together
        } else {
            apart
        }
    };
    alike.into_iter().flat_map(join).collect()
}
