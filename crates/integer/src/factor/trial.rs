//! Trial division, by multiplication with inverses modulo 2^64.

use super::find_factor;
use super::short::{self, Factors};
use crate::limbs::word_inverse;
use crate::small_primes::primes_between;
use crate::{Budget, Prime, Result, remove};
use num_bigint::BigUint;
use num_prime::nt_funcs::is_prime64;
use num_traits::ToPrimitive;
use smallvec::{SmallVec, smallvec};
use std::sync::OnceLock;

/// Segment i holds the primes from `EDGES[i]` up to `EDGES[i + 1]`.
const EDGES: [u64; 8] = [
    3,
    1 << 10,
    1 << 12,
    1 << 14,
    SHORT,
    1 << 17,
    1 << 18,
    1 << 19,
];
/// Division goes past this only for a word whose cube root it can reach. ECM is quicker for the others.
const SHORT: u64 = 1 << 16;
const BLOCK: usize = 32;

/// An odd p divides n just when n/p, taken modulo 2^64, is at most (2^64 - 1)/p.
struct Segment {
    primes: Vec<u32>,
    blocks: Vec<Block>,
}

struct Block {
    inverses: [u64; BLOCK],
    /// The product of each four primes, with its inverse. It is of use only below [`SHORT`].
    products: [(u64, u64); BLOCK / 4],
    /// The bound for the block's least prime, which is loose for the others.
    bound: u64,
}

fn segment(i: usize) -> &'static Segment {
    static SEGMENTS: [OnceLock<Segment>; EDGES.len() - 1] =
        [const { OnceLock::new() }; EDGES.len() - 1];
    SEGMENTS[i].get_or_init(|| {
        let mut primes = primes_between(EDGES[i], EDGES[i + 1]);
        primes.resize(
            primes.len().next_multiple_of(BLOCK),
            primes[primes.len() - 1],
        );
        let block = |primes: &[u64]| Block {
            inverses: std::array::from_fn(|j| word_inverse(primes[j])),
            products: std::array::from_fn(|j| {
                primes[4 * j..][..4]
                    .iter()
                    .fold(1u64, |a, &p| a.wrapping_mul(p))
            })
            .map(|product| (product, word_inverse(product))),
            bound: u64::MAX / primes[0],
        };
        Segment {
            blocks: primes.chunks(BLOCK).map(block).collect(),
            primes: primes.iter().map(|&p| p as u32).collect(),
        }
    })
}

/// The first of `blocks` that may hold a prime of n.
#[inline(always)]
fn first_suspect(blocks: &[Block], n: u64) -> Option<usize> {
    blocks.iter().position(|b| {
        b.inverses
            .iter()
            .fold(false, |any, i| any | (n.wrapping_mul(*i) <= b.bound))
    })
}

/// Divides the odd word n by the primes of segment `i`, until n is below the cube of the next
/// prime. Returns a number that no remaining prime factor is below.
#[inline]
fn divide_word(n: &mut u64, i: usize, factors: &mut Factors) -> u64 {
    let Segment { primes, blocks } = segment(i);
    let mut at = 0;
    while at < blocks.len() {
        let least = u64::from(primes[at * BLOCK]);
        if *n < least * least * least {
            return least;
        }
        let end = blocks.len().min(at + 1 + at / 4);
        let Some(offset) = first_suspect(&blocks[at..end], *n) else {
            at = end;
            continue;
        };
        at += offset;
        let block = &blocks[at];
        for (&inverse, &p) in block.inverses.iter().zip(&primes[at * BLOCK..]) {
            let mut k = 0;
            while n.wrapping_mul(inverse).checked_mul(p.into()).is_some() {
                *n = n.wrapping_mul(inverse);
                k += 1;
            }
            if k > 0 {
                factors.push((p.into(), k));
            }
        }
        at += 1;
    }
    EDGES[i + 1]
}

/// What trial division leaves of a number.
#[derive(Debug)]
pub struct Trial {
    pub(crate) factors: Factors,
    /// The rest, whose primes are all at least `bound`.
    pub cofactor: BigUint,
    pub bound: u64,
    /// Whether the cofactor is known to be squarefree. This always holds if it fits a word.
    pub squarefree: bool,
}

/// Takes the small primes out of n ≠ 0. A cofactor longer than a word has none below 2^16.
pub fn trial_divide(n: &BigUint, budget: &Budget) -> Result<Trial> {
    let mut factors = Factors::new();
    let (twos, mut rest) = remove(n, &2u8.into());
    if twos > 0 {
        factors.push((2, twos));
    }
    let mut i = 0;
    while rest.bits() > 64 {
        if EDGES[i] >= SHORT {
            return Ok(Trial {
                factors,
                cofactor: rest,
                bound: EDGES[i],
                squarefree: false,
            });
        }
        divide_long(&mut rest, i, &mut factors, budget)?;
        i += 1;
    }
    let mut word = rest.to_u64().unwrap_or(1);
    let mut bound = EDGES[i];
    let mut known_composite = 0;
    while i + 1 < EDGES.len()
        && bound == EDGES[i]
        && (bound < SHORT || word < EDGES[EDGES.len() - 1].pow(3))
    {
        // Past 2^12 a primality test is cheaper than the next segment.
        if bound >= 1 << 12
            && word != known_composite
            && u128::from(word) >= u128::from(bound).pow(3)
        {
            if is_prime64(word) {
                break;
            }
            known_composite = word;
        }
        bound = divide_word(&mut word, i, &mut factors);
        i += 1;
    }
    if u128::from(word) >= u128::from(bound).pow(3)
        && (word == known_composite || !is_prime64(word))
    {
        factors.extend(split_word(std::mem::replace(&mut word, 1)));
    }
    // The word is now 1, a prime, or a product of two primes.
    let root = word.isqrt();
    if word > 1 && root * root == word {
        factors.push((root, 2));
        word = 1;
    }
    Ok(Trial {
        factors,
        cofactor: word.into(),
        bound,
        squarefree: true,
    })
}

/// Divides a long n by all the primes of segment `i`.
fn divide_long(n: &mut BigUint, i: usize, factors: &mut Factors, budget: &Budget) -> Result<()> {
    let Segment { primes, blocks } = segment(i);
    let mut limbs: SmallVec<[u64; 4]> = n.iter_u64_digits().collect();
    for (block, primes) in blocks.iter().zip(primes.chunks(BLOCK)) {
        budget.check_before(limbs.len())?;
        // Exact division from the low end: p divides n just when no carry is left, modulo p.
        let mut carries = [0u64; BLOCK / 4];
        for &limb in &limbs {
            for (carry, &(p, inverse)) in carries.iter_mut().zip(&block.products) {
                let (low, borrow) = limb.overflowing_sub(*carry);
                *carry = ((u128::from(low.wrapping_mul(inverse)) * u128::from(p)) >> 64) as u64
                    + u64::from(borrow);
            }
        }
        for (j, &p) in primes.iter().enumerate() {
            let carry = carries[j / 4];
            if carry.wrapping_mul(block.inverses[j]) <= block.bound
                && carry.is_multiple_of(p.into())
                && factors.last().is_none_or(|last| last.0 != u64::from(p))
            {
                let k;
                (k, *n) = remove(n, &p.into());
                factors.push((p.into(), k));
                limbs = n.iter_u64_digits().collect();
            }
        }
    }
    Ok(())
}

/// The factorisation of a word with no small prime.
fn split_word(n: u64) -> Factors {
    if n < short::LIMIT {
        return short::factor(n as u32);
    } else if is_prime64(n) {
        return smallvec![(n, 1)];
    }
    let root = [n.isqrt(), num_integer::Roots::cbrt(&n)]
        .into_iter()
        .find(|&root| n.is_multiple_of(root));
    let search = || {
        (0..).find_map(|effort| {
            find_factor(&n.into(), effort, &Budget::unlimited())
                .ok()
                .flatten()?
                .to_u64()
        })
    };
    let divisor = root
        .or_else(search)
        .expect("the search goes on until it succeeds");
    let mut factors: Factors = split_word(divisor)
        .into_iter()
        .chain(split_word(n / divisor))
        .collect();
    factors.sort_unstable();
    factors.dedup_by(|(q, k), (p, total)| {
        let is_repeated = p == q;
        if is_repeated {
            *total += *k;
        }
        is_repeated
    });
    factors
}

/// The full factorisation of a nonzero word.
pub fn factor_word(n: u64) -> Factors {
    if n < short::LIMIT {
        return short::factor(n as u32);
    }
    let Trial {
        mut factors,
        cofactor,
        ..
    } = trial_divide(&n.into(), &Budget::unlimited()).expect("there is no deadline");
    factors.extend(split_word(cofactor.to_u64().expect("a divisor of a word")));
    factors
}

/// [`factor_word`], with the primes as such.
pub fn prime_factors(n: u64) -> impl Iterator<Item = (Prime, u64)> {
    factor_word(n)
        .into_iter()
        .map(|(p, k)| (Prime(p.into()), k))
}

impl Trial {
    /// The primes that were taken out, rising, with their exponents.
    #[inline]
    pub fn primes(&self) -> impl Iterator<Item = (Prime, u64)> {
        self.factors.iter().map(|&(p, k)| (Prime(p.into()), k))
    }
}
