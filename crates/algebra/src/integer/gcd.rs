//! Lehmer's gcd, inverses and coprime bases.

use super::remove;
use num_bigint::{BigInt, BigUint, Sign};
use num_integer::Integer;
use num_traits::{One, ToPrimitive, Zero};

type Matrix = [[i64; 2]; 2];

/// The steps of Euclid's algorithm on a ≥ b that their leading bits decide, if there are any.
fn leading_steps(a: &BigInt, b: &BigInt) -> Option<Matrix> {
    let shift = a.bits().saturating_sub(126);
    let (mut x, mut y) = (leading_bits(a, shift), leading_bits(b, shift));
    let floor = x >> 61;
    let [mut first, mut second] = [[1, 0], [0, 1]];
    while y > floor {
        let q = if x - y < y { 1 } else { (x / y) as i64 };
        (x, y) = (y, x - q as u128 * y);
        (first, second) = (second, [first[0] - q * second[0], first[1] - q * second[1]]);
    }
    (first != [1, 0]).then_some([first, second])
}

fn leading_bits(n: &BigInt, shift: u64) -> u128 {
    let (word, bit) = ((shift / 64) as usize, shift % 64);
    let at = |i: usize| u128::from(n.iter_u64_digits().nth(word + i).unwrap_or(0));
    (at(0) | at(1) << 64) >> bit | (at(2) << 64) << (64 - bit)
}

/// gcd(a, b). The pair `cofactors` undergoes the same linear steps as (a, b), and its first
/// member is returned.
fn lehmer(a: &BigUint, b: &BigUint, cofactors: [BigInt; 2]) -> (BigUint, BigInt) {
    let (mut values, mut cofactors) = ([a, b].map(|n| BigInt::from(n.clone())), cofactors);
    loop {
        // Any unimodular step keeps the gcd, so a wrong guess costs only this tidying.
        for (value, cofactor) in values.iter_mut().zip(&mut cofactors) {
            if value.sign() == Sign::Minus {
                (*value, *cofactor) = (-std::mem::take(value), -std::mem::take(cofactor));
            }
        }
        if values[0] < values[1] {
            values.swap(0, 1);
            cofactors.swap(0, 1);
        }
        let ([x, y], [s, t]) = (values, cofactors);
        if y.is_zero() {
            return (x.into_parts().1, s);
        }
        (values, cofactors) = match leading_steps(&x, &y) {
            Some(m) => (m.map(|[u, v]| &x * u + &y * v), m.map(|[u, v]| &s * u + &t * v)),
            None => {
                let (q, r) = x.div_rem(&y);
                let next = s - q * &t;
                ([y, r], [t, next])
            }
        };
    }
}

pub fn gcd(a: &BigUint, b: &BigUint) -> BigUint {
    match (a.to_u64(), b.to_u64()) {
        (Some(a), Some(b)) => a.gcd(&b).into(),
        (Some(1), _) | (_, Some(1)) => BigUint::one(),
        _ => match a.to_u128().zip(b.to_u128()) {
            Some((a, b)) => a.gcd(&b).into(),
            None => lehmer(a, b, [BigInt::ZERO, BigInt::ZERO]).0,
        },
    }
}

/// The inverse of a modulo m, or else gcd(a, m).
pub fn inverse(a: &BigUint, m: &BigUint) -> Result<BigUint, BigUint> {
    let (divisor, cofactor) = lehmer(a, m, [BigInt::one(), BigInt::ZERO]);
    if divisor.is_one() { Ok(cofactor.mod_floor(&m.clone().into()).into_parts().1) } else { Err(divisor) }
}

/// Pairwise coprime numbers above 1 such that each of the nonzero `numbers` is a product of them.
pub fn coprime_base(mut numbers: Vec<BigUint>) -> Vec<BigUint> {
    let mut base: Vec<BigUint> = Vec::new();
    while let Some(n) = numbers.pop() {
        let shared = base.iter().map(|b| gcd(b, &n)).enumerate().find(|(_, g)| !g.is_one());
        match shared {
            Some((i, g)) => numbers.extend([remove(&base.swap_remove(i), &g).1, remove(&n, &g).1, g]),
            None if n.is_one() => {}
            None => base.push(n),
        }
    }
    base.sort();
    base
}
