//! Common index divisors.

use crate::trees::Trees;
use itertools::Itertools;
use montes_algebra::{BigInt, Budget, Prime, Result, ZPoly};
use montes_integer::primes;
use num_traits::{One, ToPrimitive, Zero};

/// The primes that divide the index of every integral generator of Q\[x\]/f, rising.
///
/// By Hensel's criterion, p is one just when for some f there are more primes above p of residue
/// degree f than F_p has monic irreducibles of degree f. Such a p is below the degree, so no
/// integer needs factoring. `multiple` is any multiple of the index of f, such as disc f.
pub fn common_index_divisors(f: &ZPoly, multiple: &BigInt, budget: &Budget) -> Result<Vec<Prime>> {
    index_divisors(&Trees::new(f), multiple, budget)
}

/// A common index divisor is below the degree, and divides the index or the leading coefficient.
pub(crate) fn index_divisors(
    trees: &Trees,
    multiple_of_index: &BigInt,
    budget: &Budget,
) -> Result<Vec<Prime>> {
    let f = trees.polynomial();
    let mut divisors = Vec::new();
    if f.is_monic() && multiple_of_index.is_one() {
        return Ok(divisors);
    }
    let product = multiple_of_index * f.leading();
    for p in primes(f.degree().saturating_sub(1) as u64)
        .filter(|p| (product.magnitude() % p.value()).is_zero())
    {
        if too_many_primes(&p, &trees.splitting(&p, budget)?) {
            divisors.push(p);
        }
    }
    Ok(divisors)
}

/// The number of monic irreducibles of degree f over F_q, or a number that no count of primes reaches.
pub(crate) fn irreducibles(q: u64, f: usize) -> u64 {
    let lower = (1..f)
        .filter(|d| f.is_multiple_of(*d))
        .map(|d| d as u64 * irreducibles(q, d));
    q.checked_pow(f as u32)
        .map_or(1 << 40, |all| (all - lower.sum::<u64>()) / f as u64)
}

/// Hensel's criterion, for the pairs (e, f) of the primes above p.
pub fn too_many_primes(p: &Prime, splitting: &[(usize, usize)]) -> bool {
    crowded_degree(p, splitting).is_some()
}

/// The least f for which it holds, with the numbers of primes and of irreducibles of that degree.
pub fn crowded_degree(p: &Prime, splitting: &[(usize, usize)]) -> Option<(usize, usize, u64)> {
    // F_p has at least p irreducibles of each degree, but for F_2 in degree 2.
    let p = p.value().to_u64()?;
    if (splitting.len() as u64) < p {
        return None;
    }
    let degrees = splitting
        .iter()
        .map(|&(_, f)| f)
        .sorted()
        .dedup_with_count();
    degrees
        .map(|(count, f)| (f, count, irreducibles(p, f)))
        .find(|&(_, count, room)| count as u64 > room)
}
