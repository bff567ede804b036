//! One formula in the parameters for several numeric bases of one shape.

use crate::oracle::Lattice;
use itertools::Itertools;
use montes_algebra::internal::laurent::{Laurent, Monomial, SLOTS};
use montes_algebra::{BigInt, BigRational, Prime};
use montes_integer::ring::{Field, Modular, Ring, WordMod};
use montes_table::{COORDINATES, Example, POWERS, balanced};
use num_traits::ToPrimitive;

/// A member's unit parts, and its rows, modulo a power of p.
struct Point {
    units: Vec<u64>,
    rows: Vec<Vec<u64>>,
}

/// Entries c + d·(a monomial in the unit parts of the parameters) that give each member its lattice.
/// They are only proposed: the checker has the last word.
pub fn fit(members: &[(&Lattice, &Example)], p: &Prime) -> Option<Vec<Vec<Laurent>>> {
    let (first, count) = (
        members[0].0,
        members[0].1.parameters.len().min(POWERS.len()),
    );
    let exponents = &first.shape.exponents;
    let digits = (exponents.iter().max()? - exponents.iter().min()?).max(1) as u64;
    let ring = WordMod::new(
        Some(p.power(digits))
            .filter(|modulus| modulus.bits() < 62)?
            .magnitude(),
    );
    let point = |(lattice, example): &(&Lattice, &Example)| {
        let unit = |value: &BigInt| {
            p.valuation(value)
                .map_or(0, |v| ring.reduce(&(value / p.power(v))))
        };
        let row = |row: &Vec<BigRational>| {
            row.iter()
                .map(|c| c.is_integer().then(|| ring.reduce(c.numer())))
                .collect()
        };
        Some(Point {
            units: example.parameters.iter().map(unit).collect(),
            rows: lattice.rows.iter().map(row).collect::<Option<_>>()?,
        })
    };
    let mut points = members.iter().map(point).collect::<Option<Vec<_>>>()?;
    let reach = |i: usize| {
        if points.iter().any(|point| point.units[i] == 0) {
            0
        } else {
            exponents.len().min(8 / count) as i32
        }
    };
    let mut monomials: Vec<Vec<i32>> = (0..count)
        .map(|i| -reach(i)..=reach(i))
        .multi_cartesian_product()
        .collect();
    monomials.sort_by_key(|powers| {
        powers
            .iter()
            .map(|k| 2 * k.abs() + i32::from(*k < 0) * 3)
            .sum::<i32>()
    });
    let value = |powers: &[i32], point: &Point| {
        let power = |(k, unit): (&i32, &u64)| {
            ring.pow(
                &if *k < 0 {
                    ring.inverse(unit).unwrap_or(0)
                } else {
                    *unit
                },
                &k.unsigned_abs().into(),
            )
        };
        powers
            .iter()
            .zip(&point.units)
            .map(power)
            .fold(1, |product, power| ring.mul(&product, &power))
    };
    let slot = |i: usize| {
        i + if members
            .iter()
            .all(|(_, example)| p.valuation(&example.parameters[i]) == Some(0))
        {
            COORDINATES.start
        } else {
            POWERS.start
        }
    };
    let mut entries = first.entries();
    for (i, k) in (0..exponents.len()).flat_map(|i| (0..i).rev().map(move |k| (i, k))) {
        let modulus = p.power((exponents[i] - exponents[k]).max(0) as u64);
        let (range, wanted) = (modulus.to_u64()?, |point: &Point| point.rows[i][k]);
        let formula = |(powers, constant, factor): (&[i32], u64, u64), point: &Point| {
            ring.add(&constant, &ring.mul(&factor, &value(powers, point)))
        };
        let small =
            |c: u64| ring.reduce(&balanced(&BigInt::from(c).into(), &modulus).unwrap_or_default());
        let pure = monomials.iter().map(|powers| {
            (
                &powers[..],
                0,
                small(ring.mul(
                    &wanted(&points[0]),
                    &ring.inverse(&value(powers, &points[0])).unwrap_or(0),
                )),
            )
        });
        let factors = (0..digits)
            .map(|s| ring.reduce(&p.power(s)))
            .filter(|&c| c < range)
            .flat_map(|c| [c, ring.neg(&c)]);
        let shifted = monomials.iter().take(9).cartesian_product(factors);
        let shifted = shifted.map(|(powers, c)| {
            (
                &powers[..],
                small(ring.sub(&wanted(&points[0]), &formula((powers, 0, c), &points[0]))),
                c,
            )
        });
        let found = pure.chain(shifted).find(|&found| {
            points
                .iter()
                .all(|point| formula(found, point) % range == wanted(point) % range)
        })?;
        for point in &mut points {
            let change = ring.sub(&formula(found, point), &wanted(point));
            let lower = [&point.rows[k][..], &[1]].concat();
            point.rows[i]
                .iter_mut()
                .zip(lower)
                .for_each(|(own, c)| *own = ring.add(own, &ring.mul(&change, &c)));
        }
        let mut monomial: Monomial = [0; SLOTS];
        found
            .0
            .iter()
            .enumerate()
            .for_each(|(i, k)| monomial[slot(i)] = *k);
        let lifted = |c: u64| {
            BigRational::from(balanced(&BigInt::from(c).into(), &modulus).unwrap_or_default())
        };
        entries[i][k] = &Laurent::from(lifted(found.1)) + &Laurent::term(lifted(found.2), monomial);
    }
    Some(entries)
}
