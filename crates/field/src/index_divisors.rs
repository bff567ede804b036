//! Common index divisors.

use montes_algebra::integer::primes_up_to;
use montes_algebra::{BigInt, Budget, Prime, Result, ZPoly};
use montes_newton::{Decomposition, PrimeIdeal};
use num_traits::Zero;

/// The primes that divide the index of every integral generator of Q\[x\]/f, rising.
///
/// By Hensel's criterion, p is one just when for some f there are more primes above p of residue
/// degree f than F_p has monic irreducibles of degree f. Such a p is below the degree, so no
/// integer needs factoring. `multiple` is any multiple of the index of f, such as disc f.
pub fn common_index_divisors(f: &ZPoly, multiple: &BigInt, budget: &Budget) -> Result<Vec<Prime>> {
    let mut divisors = Vec::new();
    for p in suspects(f, multiple) {
        if too_many_primes(p, &Decomposition::new(f, &Prime::tested(p), budget)?.primes(budget)?) {
            divisors.push(Prime::tested(p));
        }
    }
    Ok(divisors)
}

/// A common index divisor is below the degree, and divides the index or the leading coefficient.
pub(crate) fn suspects(f: &ZPoly, multiple_of_index: &BigInt) -> Vec<u64> {
    let product = multiple_of_index * f.leading();
    primes_up_to(f.degree().saturating_sub(1) as u64).filter(|&p| (&product % p).is_zero()).collect()
}

pub(crate) fn too_many_primes(p: u64, primes: &[PrimeIdeal]) -> bool {
    let count = |f: usize| primes.iter().filter(|prime| prime.f == f).count() as u64;
    primes.iter().any(|prime| irreducibles(p, prime.f as u64).is_some_and(|room| count(prime.f) > room))
}

/// The number of monic irreducibles of degree f over F_p, unless it is huge: p^f = Σ d·N(d) over d | f.
fn irreducibles(p: u64, f: u64) -> Option<u64> {
    let all = p.checked_pow(f.try_into().ok()?)?;
    let lower: Option<u64> =
        (1..f).filter(|&d| f.is_multiple_of(d)).map(|d| Some(d * irreducibles(p, d)?)).sum();
    Some((all - lower?) / f)
}

#[test]
fn counts_of_irreducibles() {
    assert_eq!(
        [1, 2, 3, 4, 6, 64].map(|f| irreducibles(2, f)),
        [Some(2), Some(1), Some(2), Some(3), Some(9), None]
    );
}
