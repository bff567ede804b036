//! Gcds and coprime bases.

use crate::{long, remove};
use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{One, ToPrimitive};

pub fn gcd(a: &BigUint, b: &BigUint) -> BigUint {
    match (a.to_u64(), b.to_u64()) {
        (Some(a), Some(b)) => a.gcd(&b).into(),
        (Some(1), _) | (_, Some(1)) => BigUint::one(),
        _ => match a.to_u128().zip(b.to_u128()) {
            Some((a, b)) => a.gcd(&b).into(),
            None => long::gcd(a, b),
        },
    }
}

/// Pairwise coprime numbers above 1 such that each of the nonzero `numbers` is a product of them.
pub fn coprime_base(mut numbers: Vec<BigUint>) -> Vec<BigUint> {
    let mut base: Vec<BigUint> = Vec::new();
    while let Some(n) = numbers.pop() {
        let shared = base
            .iter()
            .map(|b| gcd(b, &n))
            .enumerate()
            .find(|(_, g)| !g.is_one());
        match shared {
            Some((i, g)) => {
                numbers.extend([remove(&base.swap_remove(i), &g).1, remove(&n, &g).1, g])
            }
            None if n.is_one() => {}
            None => base.push(n),
        }
    }
    base.sort();
    base
}
