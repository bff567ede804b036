//! Members of every row.

use super::Triple;
use crate::trinomial::irreducible_trinomial;
use crate::{Tables, Trinomial};
use montes_algebra::{BigInt, Budget, Prime};
use montes_integer::random::Random;
use num_traits::{Pow, Zero};
use rayon::prelude::*;
use std::collections::HashMap;

/// All the irreducible trinomials with |a|, |b| ≤ `radius`, at 2, 3, 5 and 7, the smallest first.
pub fn small_box(radius: i64) -> Vec<Triple> {
    let mut pairs: Vec<_> = (-radius..=radius)
        .flat_map(|a| (-radius..=radius).map(move |b| (a, b)))
        .collect();
    pairs.sort_by_key(|&(a, b)| (a.abs() + b.abs(), a, b));
    let trinomials = pairs
        .into_par_iter()
        .filter_map(|(a, b)| Trinomial::new(a.into(), b.into(), &Budget::unlimited()).ok());
    trinomials
        .flat_map_iter(|f| {
            [2u8, 3, 5, 7].map(|p| Triple {
                f: f.clone(),
                p: Prime::new(p).expect("a prime"),
            })
        })
        .collect()
}

/// Up to `per_row` irreducible members of each row. A row that is not reached gets fewer.
///
/// Uniform samples never reach a high v_p(D), so half of these are perturbations of trinomials
/// with a double root.
pub fn aimed(tables: &Tables, per_row: usize, seed: u64) -> Vec<Triple> {
    let large = [
        7,
        11,
        13,
        101,
        65_537,
        (1 << 31) - 1,
        (1 << 61) - 1,
        (1u128 << 89) - 1,
    ];
    let primes = [vec![2], vec![3], vec![5], large.to_vec()];
    let members = |(choices, stream): (Vec<u128>, u64)| {
        let (mut random, mut counts, mut members) =
            (Random::new(seed ^ stream << 32), HashMap::new(), Vec::new());
        let wanted = per_row * tables.table_for(&choices[0].into()).len();
        for _ in 0..200 * wanted {
            let p = Prime::new(*random.pick(&choices)).expect("a prime");
            let (a, b) = draw(&p, &mut random);
            let triple = Triple {
                f: irreducible_trinomial(a.clone(), b.clone()),
                p,
            };
            if b.is_zero() || triple.f.discriminant().is_zero() {
                continue;
            }
            let count = counts
                .entry(triple.rows(tables).first().map(|row| row.label()))
                .or_insert(0);
            if *count < per_row && Trinomial::new(a, b, &Budget::unlimited()).is_ok() {
                *count += 1;
                members.push(triple);
            }
            if members.len() >= wanted {
                break;
            }
        }
        members
    };
    primes
        .into_par_iter()
        .zip([0, 1, 2, 3])
        .flat_map_iter(members)
        .collect()
}

fn draw(p: &Prime, random: &mut Random) -> (BigInt, BigInt) {
    let bits = *random.pick(&[4, 10, 10, 24, 80]);
    let near_double_root = random.below(2) == 0;
    let most = if !near_double_root {
        8
    } else if p.value().bits() < 8 {
        *random.pick(&[6, 60])
    } else {
        6
    };
    let [a, b] = [(); 2].map(|()| random.signed(bits) * p.power(random.below(most)));
    let (a, b) = if near_double_root {
        let (t, depth) = (random.signed(bits.min(12)), p.power(random.below(most)));
        (
            Pow::pow(&t, 5u8) * -6 + a * &depth,
            Pow::pow(&t, 6u8) * 5 + b * &depth,
        )
    } else {
        (a, b)
    };
    let scale = *random.pick(&[0, 0, 0, 0, 0, 0, 1, 2]);
    (a * p.power(5 * scale), b * p.power(6 * scale))
}
