//! The polynomials that share one A, and the smooth values of each.

use super::base::{Base, LANES, long_inverse};
use super::relations::Relation;
use crate::random::Random;
use crate::ring::{Field, Modular, Ring};
use crate::vector::vectorised;
use std::collections::HashSet;
use std::ops::Range;

pub struct Polynomials<'a> {
    base: &'a Base,
    /// The places in the base of the primes of A.
    factors: Vec<usize>,
    a: i128,
    b: i128,
    /// B is a signed sum of these, and each has its effect on the roots modulo every prime.
    terms: Vec<(i128, Vec<u16>)>,
    /// The two places in the interval, below each prime, at which it divides Q.
    roots: [Vec<u16>; 2],
    logarithms: Vec<u8>,
    number: usize,
    /// Where the sums of logarithms start, so that a promising one reaches 128.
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
        let (target, count) = (
            base.half_bits() + 1.5 - (base.length as f64).log2(),
            base.primes.len(),
        );
        let size = (target / f64::from(base.primes[count / 3]).log2().min(10.6))
            .ceil()
            .max(3.0);
        let nearest = |bits: f64| {
            base.primes
                .partition_point(|&p| f64::from(p) < bits.exp2())
                .min(count - 1)
        };
        let centre = nearest(target / size);
        (0..2000).find_map(|attempt| {
            let spread = 5 + (used.len().isqrt() + attempt) / 2;
            let (low, high) = (
                centre.saturating_sub(spread).max(3),
                (centre + spread).min(count),
            );
            let mut factors: Vec<usize> = (1..size as usize)
                .map(|_| low + random.below((high - low) as u64) as usize)
                .collect();
            factors.push(nearest(
                target
                    - factors
                        .iter()
                        .map(|&i| f64::from(base.primes[i]).log2())
                        .sum::<f64>(),
            ));
            factors.sort_unstable();
            let a = factors
                .iter()
                .map(|&i| i128::from(base.primes[i]))
                .product();
            let is_fit = factors.windows(2).all(|pair| pair[0] < pair[1])
                && factors.iter().all(|&i| base.roots[i] != 0);
            (is_fit && ((a as f64).log2() - target).abs() < 1.0 && used.insert(a))
                .then_some((factors, a))
        })
    }

    pub fn new(base: &'a Base, random: &mut Random, used: &mut HashSet<i128>) -> Option<Self> {
        let (factors, a) = Self::choose(base, random, used)?;
        let limbs = |n: i128| [n as u64, (n >> 64) as u64];
        let term = |&i: &usize| {
            let (field, others) = (&base.fields[i], a / i128::from(base.primes[i]));
            let multiple = field.mul(
                &base.roots[i],
                &field.inverse(&field.reduce_limbs(&limbs(others))).ok()?,
            );
            Some((
                others * i128::from(multiple),
                Vec::with_capacity(base.primes.len()),
            ))
        };
        let mut terms: Vec<(i128, Vec<u16>)> = factors.iter().map(term).collect::<Option<_>>()?;
        let (mut roots, mut logarithms) = ([Vec::new(), Vec::new()], base.logarithms.clone());
        for (field, root) in base.fields.iter().zip(&base.roots) {
            let word = field.small(u64::MAX) + 1;
            let residue = |n: i128| field.small(field.small(n as u64) + (n >> 64) as u64 * word);
            let (inverse, mut centre) = (
                field.inverse(&residue(a)).unwrap_or(0),
                field.small(base.length as u64 / 2),
            );
            for (term, effects) in &mut terms {
                let effect = field.mul(&residue(*term), &inverse);
                centre = field.sub(&centre, &effect);
                effects.push(field.add(&effect, &effect) as u16);
            }
            let spread = field.mul(root, &inverse);
            roots[0].push(field.add(&centre, &spread) as u16);
            roots[1].push(field.sub(&centre, &spread) as u16);
        }
        factors.iter().for_each(|&i| logarithms[i] = 0);
        let unsieved = 1.5 * f64::from(base.primes[base.first_sieved]).log2()
            + (base.half_bits() / 6.0 - 6.0).min(7.0);
        let threshold = base.half_bits() + (base.length as f64).log2()
            - 1.5
            - (base.largest as f64).log2()
            - unsieved;
        let b = terms.iter().map(|(term, _)| term).sum();
        Some(Self {
            base,
            factors,
            a,
            b,
            terms,
            roots,
            logarithms,
            number: 0,
            start: 128 - threshold as u8,
        })
    }

    /// Changes one sign in B, in the order of the Gray code, unless all have been tried.
    pub fn advance(&mut self) -> bool {
        self.number += 1;
        let place = self.number.trailing_zeros() as usize;
        let (Some((term, effects)), is_forward) = (
            self.terms[1..].get(place),
            self.number >> (place + 1) & 1 == 0,
        ) else {
            return false;
        };
        self.b += if is_forward { -2 * term } else { 2 * term };
        self.roots
            .iter_mut()
            .for_each(|roots| shift(roots, effects, &self.base.primes, is_forward));
        true
    }

    /// The number of steps is the same for both roots and changes seldom, so the branches are predicted.
    #[inline(never)]
    fn add_logarithms(&self, interval: &mut [u8; 1 << 16]) {
        let (base, length) = (self.base, self.base.length);
        interval[..length].fill(self.start);
        let (lists, mut steps) = (
            base.primes
                .iter()
                .zip(&self.logarithms)
                .zip(self.roots[0].iter().zip(&self.roots[1])),
            length,
        );
        for ((&p, &logarithm), (&first, &second)) in lists.skip(base.first_sieved) {
            let (p, mut places) = (usize::from(p), [first, second].map(usize::from));
            if steps * p > length {
                steps = length / p;
            }
            let mut add = |place: usize| {
                interval[place & 0xffff] = interval[place & 0xffff].wrapping_add(logarithm)
            };
            for _ in 0..steps / 2 {
                places = places.map(|place| (add(place), add(place + p), place + 2 * p).2);
            }
            if steps % 2 == 1 {
                places = places.map(|place| (add(place), place + p).1);
            }
            places
                .into_iter()
                .for_each(|place| add(place.min(length + (place & 63))));
        }
    }

    /// Hands `found` the relations of this polynomial, until it returns something.
    pub fn harvest<T>(
        &self,
        interval: &mut [u8; 1 << 16],
        mut found: impl FnMut(Relation) -> Option<T>,
    ) -> Option<T> {
        self.add_logarithms(interval);
        let (base, mut places) = (self.base, Vec::new());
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
            if sums.iter().fold(0, |any, sum| any | sum) < 128 {
                continue;
            }
            for (word, eight) in sums.as_chunks::<8>().0.iter().enumerate() {
                let mut hits = u64::from_le_bytes(*eight) & 0x8080_8080_8080_8080;
                while hits != 0 {
                    let place = block * 128 + word * 8 + hits.trailing_zeros() as usize / 8;
                    hits &= hits - 1;
                    if let outcome @ Some(_) = self
                        .relation(place, eight[place % 8] - self.start, c, &mut places)
                        .and_then(&mut found)
                    {
                        return outcome;
                    }
                }
            }
        }
        None
    }

    /// Column 0 is the sign, column 1 the prime 2, and the base follows.
    fn relation(
        &self,
        place: usize,
        sieved: u8,
        c: i128,
        places: &mut Vec<u16>,
    ) -> Option<Relation> {
        let (base, x) = (self.base, place as i128 - self.base.length as i128 / 2);
        let value = Some((self.a * x + 2 * self.b) * x + c).filter(|value| *value != 0)?;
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
        (value.unsigned_abs().ilog2() <= known + base.largest.ilog2() + 3).then_some(())?;
        divisors(
            base,
            &self.roots,
            place as u16,
            low..base.primes.len() / LANES,
            places,
        );
        places.extend(self.factors.iter().map(|&i| i as u16));
        let (mut rest, candidates) = (value.unsigned_abs() >> value.trailing_zeros(), places.len());
        for k in 0..candidates {
            // A smaller quotient is exact below 2^112. Above, a rare false one is still far too large to be kept.
            while let Some(quotient) =
                Some(rest.wrapping_mul(base.long_inverses[usize::from(places[k])]))
                    .filter(|&quotient| quotient < rest)
            {
                rest = quotient;
                places.push(places[k]);
            }
        }
        (rest <= base.largest.into()).then(|| {
            let odd = places[candidates - self.factors.len()..]
                .iter()
                .map(|place| place + 2);
            let columns = odd
                .chain((value < 0).then_some(0))
                .chain(std::iter::repeat_n(1, value.trailing_zeros() as usize));
            Relation {
                root: (self.a * x + self.b).unsigned_abs(),
                columns: columns.collect(),
                large: rest as u64,
            }
        })
    }
}
