//! The factors of a number so short that vector lanes try every prime sooner than it is tested for one.

use crate::limbs::word_inverse;
use crate::small_primes::primes_between;
use crate::vector::vectorised;
use smallvec::SmallVec;
use std::sync::OnceLock;

/// Primes with their exponents, rising.
pub type Factors = SmallVec<[(u64, u64); 8]>;

pub const LIMIT: u64 = 1 << 28;
/// Segment i holds the primes from `EDGES[i]` up to `EDGES[i + 1]`, and is made when it is first needed.
const EDGES: [u64; 4] = [3, 1 << 9, 1 << 12, LIMIT.isqrt()];
const LANES: usize = 32;

/// An odd p divides n just when n/p, taken modulo 2^32, is at most (2^32 - 1)/p.
struct Block {
    primes: [u32; LANES],
    inverses: [u32; LANES],
    bounds: [u32; LANES],
}

fn segment(i: usize) -> &'static [Block] {
    static SEGMENTS: [OnceLock<Vec<Block>>; EDGES.len() - 1] =
        [const { OnceLock::new() }; EDGES.len() - 1];
    let block = |some: &[u64]| {
        let primes = std::array::from_fn(|j| some[j.min(some.len() - 1)] as u32);
        Block {
            primes,
            inverses: primes.map(|p| word_inverse(p.into()) as u32),
            bounds: primes.map(|p| u32::MAX / p),
        }
    };
    SEGMENTS[i].get_or_init(|| {
        let primes = primes_between(EDGES[i], EDGES[i + 1]);
        primes.chunks(LANES).map(block).collect()
    })
}

#[inline(always)]
fn factor_portable(mut n: u32) -> Factors {
    let mut factors = Factors::new();
    if n.is_multiple_of(2) {
        factors.push((2, n.trailing_zeros().into()));
        n >>= n.trailing_zeros();
    }
    for (i, edge) in EDGES[..EDGES.len() - 1].iter().enumerate() {
        if u64::from(n) < edge * edge {
            break;
        }
        for block in segment(i) {
            if n < block.primes[0].pow(2) {
                break;
            }
            let divides = |j: usize, n: u32| n.wrapping_mul(block.inverses[j]) <= block.bounds[j];
            let mut found = 0u32;
            for j in 0..LANES {
                found |= u32::from(divides(j, n)) << j;
            }
            while found != 0 {
                let j = found.trailing_zeros() as usize;
                found &= found - 1;
                let mut k = 0;
                while divides(j, n) {
                    n = n.wrapping_mul(block.inverses[j]);
                    k += 1;
                }
                // The last block of a segment repeats a prime.
                if k > 0 {
                    factors.push((block.primes[j].into(), k));
                }
            }
        }
    }
    if n > 1 {
        factors.push((n.into(), 1));
    }
    factors
}
vectorised!(pub fn factor(n: u32) -> Factors = factor_portable);

#[test]
fn the_factors_are_primes_that_multiply_to_the_number() {
    let mut random = crate::random::Random::new(2);
    let others = (0..20_000).map(|i| 1 + random.below((LIMIT >> (i % 12)) - 1));
    let edges = [
        509 * 509,
        521 * 521,
        4093 * 4099,
        4099 * 4099,
        16_381 * 16_381,
        LIMIT - 1,
    ];
    for n in (1..2000).chain(edges).chain(others) {
        let factors = factor(n as u32);
        assert_eq!(factors, factor_portable(n as u32));
        assert!(factors.is_sorted_by(|a, b| a.0 < b.0));
        assert!(factors.iter().all(|&(p, k)| crate::is_prime64(p) && k > 0));
        assert_eq!(
            factors
                .iter()
                .map(|&(p, k)| p.pow(k as u32))
                .product::<u64>(),
            n
        );
    }
}
