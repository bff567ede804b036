//! The polynomials that share one A, and the smooth values of each.

use super::base::{Base, LANES, long_inverse};
use super::relations::Relation;
use crate::random::Random;
use crate::ring::{Field, Modular, Ring};
use crate::vector::vectorised;
use std::collections::HashSet;
use std::ops::Range;

/// The sums of logarithms. Any 16-bit place lies in it, which spares a check of bounds.
pub type Interval = [u8; 1 << 16];

/// A sum of logarithms with its top bit set marks a promising place.
const PROMISING: u8 = 0x80;
/// How many products are tried for A before the sieve gives up.
const ATTEMPTS: usize = 2000;
/// The primes of A are kept below this many bits, so that there are many polynomials for each A.
const FACTOR_BITS: f64 = 10.6;
/// The columns of a relation: the sign, the prime 2, and then the base.
const SIGN_COLUMN: u16 = 0;
const TWO_COLUMN: u16 = 1;
const BASE_COLUMNS: u16 = 2;

/// One of the numbers of which B is a signed sum.
struct Term {
    value: i128,
    /// How far a change of its sign moves the roots modulo each prime.
    effects: Vec<u16>,
}

pub struct Polynomials<'a> {
    base: &'a Base,
    /// The places in the base of the primes of A.
    factors: Vec<usize>,
    a: i128,
    b: i128,
    terms: Vec<Term>,
    /// The two places in the interval, below each prime, at which it divides Q.
    roots: [Vec<u16>; 2],
    logarithms: Vec<u8>,
    number: usize,
    /// Where the sums of logarithms start, so that a promising one reaches [`PROMISING`].
    start: u8,
}

#[inline(always)]
fn shift_portable(roots: &mut [u16], by: &[u16], primes: &[u16], is_forward: bool) {
    for ((root, &step), &p) in roots.iter_mut().zip(by).zip(primes) {
        let back = if is_forward { p - step } else { step };
        *root = root
            .wrapping_sub(back)
            .wrapping_add(if *root < back { p } else { 0 });
    }
}
vectorised!(fn shift(roots: &mut [u16], by: &[u16], primes: &[u16], is_forward: bool) -> () = shift_portable);

/// Appends the places of the primes that have a root at `x`, and seldom another, in some blocks of the base.
#[inline(always)]
fn divisors_portable(
    base: &Base,
    roots: &[Vec<u16>; 2],
    x: u16,
    blocks: Range<usize>,
    found: &mut Vec<u16>,
) {
    let [primes, inverses, limits, first, second] = [
        &base.primes,
        &base.inverses,
        &base.limits,
        &roots[0],
        &roots[1],
    ]
    .map(|list| &list.as_chunks::<LANES>().0[blocks.clone()]);
    for block in 0..blocks.len() {
        let mut hits = [0u16; LANES];
        for (i, hit) in hits.iter_mut().enumerate() {
            let test = |root: u16| {
                x.wrapping_add(primes[block][i])
                    .wrapping_sub(root)
                    .wrapping_mul(inverses[block][i])
            };
            *hit = if test(first[block][i]).min(test(second[block][i])) <= limits[block][i] {
                1 << i
            } else {
                0
            };
        }
        let mut hits = hits.iter().fold(0, |all, hit| all | hit);
        while hits != 0 {
            found.push(((blocks.start + block) * LANES) as u16 + hits.trailing_zeros() as u16);
            hits &= hits - 1;
        }
    }
}
vectorised!(fn divisors(base: &Base, roots: &[Vec<u16>; 2], x: u16, blocks: Range<usize>, found: &mut Vec<u16>) -> () = divisors_portable);

impl<'a> Polynomials<'a> {
    /// Primes whose product is near √(2kn)/M and has not been used, for an interval of length 2M.
    fn choose(
        base: &Base,
        random: &mut Random,
        used: &mut HashSet<i128>,
    ) -> Option<(Vec<usize>, i128)> {
        let target = base.half_bits() + 1.5 - (base.length as f64).log2();
        let count = base.primes.len();
        let bits_at = |i: usize| f64::from(base.primes[i]).log2();
        let nearest = |bits: f64| {
            let place = base.primes.partition_point(|&p| f64::from(p) < bits.exp2());
            place.min(count - 1)
        };
        let size = (target / bits_at(count / 3).min(FACTOR_BITS))
            .ceil()
            .max(3.0);
        let centre = nearest(target / size);
        for attempt in 0..ATTEMPTS {
            // All the primes but one are drawn near the centre, and the last makes up the size.
            let spread = 5 + (used.len().isqrt() + attempt) / 2;
            let low = centre.saturating_sub(spread).max(3);
            let high = (centre + spread).min(count);
            let mut factors: Vec<usize> = (1..size as usize)
                .map(|_| low + random.below((high - low) as u64) as usize)
                .collect();
            let drawn: f64 = factors.iter().map(|&i| bits_at(i)).sum();
            factors.push(nearest(target - drawn));
            factors.sort_unstable();
            let a: i128 = factors
                .iter()
                .map(|&i| i128::from(base.primes[i]))
                .product();
            let is_squarefree = factors.windows(2).all(|pair| pair[0] < pair[1]);
            let is_prime_to_k = factors.iter().all(|&i| base.roots[i] != 0);
            let is_near = ((a as f64).log2() - target).abs() < 1.0;
            if is_squarefree && is_prime_to_k && is_near && used.insert(a) {
                return Some((factors, a));
            }
        }
        None
    }

    pub fn new(base: &'a Base, random: &mut Random, used: &mut HashSet<i128>) -> Option<Self> {
        let (factors, a) = Self::choose(base, random, used)?;
        let limbs = |n: i128| [n as u64, (n >> 64) as u64];
        let term = |&i: &usize| {
            let field = &base.fields[i];
            let others = a / i128::from(base.primes[i]);
            let inverse = field.inverse(&field.reduce_limbs(&limbs(others))).ok()?;
            let multiple = field.mul(&base.roots[i], &inverse);
            Some(Term {
                value: others * i128::from(multiple),
                effects: Vec::with_capacity(base.primes.len()),
            })
        };
        let mut terms: Vec<Term> = factors.iter().map(term).collect::<Option<_>>()?;
        let mut roots = [Vec::new(), Vec::new()];
        let mut logarithms = base.logarithms.clone();
        for (field, root) in base.fields.iter().zip(&base.roots) {
            let word = field.small(u64::MAX) + 1;
            let residue = |n: i128| field.small(field.small(n as u64) + (n >> 64) as u64 * word);
            let inverse = field.inverse(&residue(a)).unwrap_or(0);
            let mut centre = field.small(base.length as u64 / 2);
            for term in &mut terms {
                let effect = field.mul(&residue(term.value), &inverse);
                centre = field.sub(&centre, &effect);
                term.effects.push(field.add(&effect, &effect) as u16);
            }
            let spread = field.mul(root, &inverse);
            roots[0].push(field.add(&centre, &spread) as u16);
            roots[1].push(field.sub(&centre, &spread) as u16);
        }
        for &i in &factors {
            logarithms[i] = 0;
        }
        let unsieved = 1.5 * f64::from(base.primes[base.first_sieved]).log2()
            + (base.half_bits() / 6.0 - 6.0).min(7.0);
        let threshold = base.half_bits() + (base.length as f64).log2()
            - 1.5
            - (base.largest as f64).log2()
            - unsieved;
        let b = terms.iter().map(|term| term.value).sum();
        Some(Self {
            base,
            factors,
            a,
            b,
            terms,
            roots,
            logarithms,
            number: 0,
            start: PROMISING - threshold as u8,
        })
    }

    /// Changes one sign in B, in the order of the Gray code, unless all have been tried.
    pub fn advance(&mut self) -> bool {
        self.number += 1;
        let place = self.number.trailing_zeros() as usize;
        let Some(term) = self.terms.get(place + 1) else {
            return false;
        };
        let is_forward = self.number >> (place + 1) & 1 == 0;
        self.b += if is_forward {
            -2 * term.value
        } else {
            2 * term.value
        };
        for roots in &mut self.roots {
            shift(roots, &term.effects, &self.base.primes, is_forward);
        }
        true
    }

    /// The number of steps is the same for both roots and changes seldom, so the branches are predicted.
    #[inline(never)]
    fn add_logarithms(&self, interval: &mut Interval) {
        let base = self.base;
        let length = self.base.length;
        interval[..length].fill(self.start);
        let lists = base
            .primes
            .iter()
            .zip(&self.logarithms)
            .zip(self.roots[0].iter().zip(&self.roots[1]));
        let mut steps = length;
        for ((&p, &logarithm), (&first, &second)) in lists.skip(base.first_sieved) {
            let p = usize::from(p);
            let mut places = [first, second].map(usize::from);
            if steps * p > length {
                steps = length / p;
            }
            let mut add = |place: usize| {
                interval[place & 0xffff] = interval[place & 0xffff].wrapping_add(logarithm)
            };
            for _ in 0..steps / 2 {
                places = places.map(|place| {
                    add(place);
                    add(place + p);
                    place + 2 * p
                });
            }
            if steps % 2 == 1 {
                places = places.map(|place| {
                    add(place);
                    place + p
                });
            }
            // A last place beyond the interval goes to one of 64 spare bytes, which needs no branch.
            for place in places {
                add(place.min(length + (place & 63)));
            }
        }
    }

    /// Hands `found` the relations of this polynomial, until it returns something.
    pub fn harvest<T>(
        &self,
        interval: &mut Interval,
        mut found: impl FnMut(Relation) -> Option<T>,
    ) -> Option<T> {
        self.add_logarithms(interval);
        let base = self.base;
        let mut places = Vec::new();
        let low = base
            .kn
            .iter_u64_digits()
            .take(2)
            .rev()
            .fold(0u128, |high, limb| high << 64 | u128::from(limb));
        // C is (B² - kn)/A, which fits 128 bits although B² does not.
        let c = (self.b.wrapping_mul(self.b) as u128)
            .wrapping_sub(low)
            .wrapping_mul(long_inverse(self.a as u128)) as i128;
        for (block, sums) in interval[..base.length]
            .as_chunks::<128>()
            .0
            .iter()
            .enumerate()
        {
            if sums.iter().fold(0, |any, sum| any | sum) < PROMISING {
                continue;
            }
            for (word, eight) in sums.as_chunks::<8>().0.iter().enumerate() {
                let mut hits = u64::from_le_bytes(*eight) & u64::from_le_bytes([PROMISING; 8]);
                while hits != 0 {
                    let place = block * 128 + word * 8 + hits.trailing_zeros() as usize / 8;
                    hits &= hits - 1;
                    let sieved = eight[place % 8] - self.start;
                    let outcome = self
                        .relation(place, sieved, c, &mut places)
                        .and_then(&mut found);
                    if outcome.is_some() {
                        return outcome;
                    }
                }
            }
        }
        None
    }

    /// Factors the value at a promising place. `places` is room for the places in the base of its primes.
    fn relation(
        &self,
        place: usize,
        sieved: u8,
        c: i128,
        places: &mut Vec<u16>,
    ) -> Option<Relation> {
        let base = self.base;
        let x = place as i128 - self.base.length as i128 / 2;
        let value = (self.a * x + 2 * self.b) * x + c;
        if value == 0 {
            return None;
        }
        places.clear();
        // With the primes that were not sieved with, most candidates are seen to leave too much.
        let low = base.first_sieved.div_ceil(LANES);
        divisors(base, &self.roots, place as u16, 0..low, places);
        let small = places
            .iter()
            .map(|&i| usize::from(i))
            .filter(|&i| i < base.first_sieved)
            .map(|i| u32::from(base.logarithms[i]));
        let known = u32::from(sieved) + value.trailing_zeros() + small.sum::<u32>();
        if value.unsigned_abs().ilog2() > known + base.largest.ilog2() + 3 {
            return None;
        }
        divisors(
            base,
            &self.roots,
            place as u16,
            low..base.primes.len() / LANES,
            places,
        );
        places.extend(self.factors.iter().map(|&i| i as u16));
        let mut rest = value.unsigned_abs() >> value.trailing_zeros();
        let candidates = places.len();
        for k in 0..candidates {
            // A smaller quotient is exact below 2^112. Above, a rare false one is still far too large to be kept.
            let inverse = base.long_inverses[usize::from(places[k])];
            loop {
                let quotient = rest.wrapping_mul(inverse);
                if quotient >= rest {
                    break;
                }
                rest = quotient;
                places.push(places[k]);
            }
        }
        if rest > base.largest.into() {
            return None;
        }
        let odd = places[candidates - self.factors.len()..]
            .iter()
            .map(|place| place + BASE_COLUMNS);
        let sign = (value < 0).then_some(SIGN_COLUMN);
        let twos = std::iter::repeat_n(TWO_COLUMN, value.trailing_zeros() as usize);
        Some(Relation {
            root: (self.a * x + self.b).unsigned_abs(),
            columns: odd.chain(sign).chain(twos).collect(),
            large: rest as u64,
        })
    }
}
