//! Counting real roots, by Descartes' rule and continued fractions.

use super::{Cyclotomic, ZPoly, subresultant};
use crate::{Budget, Result};
use montes_integer::{limbs, long};
use num_bigint::{BigInt, Sign};
use num_traits::{Signed, Zero};

/// After so many cuts that part no roots, they are taken to lie close together.
const PATIENCE: usize = 6;
/// With coefficients of more bits, Sturm's sequence is the slower even in low degree, from degree 5.
const STURM_BITS: u64 = 2048;

impl ZPoly {
    pub(super) fn real_roots_by_descartes(&self, budget: &Budget) -> Result<usize> {
        let at_zero = usize::from(self.0[0].is_zero());
        if self.degree() == at_zero {
            return Ok(at_zero);
        }
        let (Self(g), k) = Self(self.0[at_zero..].to_vec()).deflated();
        let mirrored = g
            .iter()
            .enumerate()
            .map(|(i, c)| if i % 2 == 1 { -c } else { c.clone() })
            .collect();
        let positive = positive_roots(g, budget)?;
        Ok(at_zero
            + positive
            + if k % 2 == 0 {
                positive
            } else {
                positive_roots(mirrored, budget)?
            })
    }
}

/// Vincent's method, for a squarefree f with f(0) ≠ 0.
fn positive_roots(f: Vec<BigInt>, budget: &Budget) -> Result<usize> {
    let mut count = 0;
    // Each polynomial comes with the sign changes of its parent, and the number of cuts that have kept them.
    let mut pending = vec![(f, 0, 0)];
    while let Some((mut f, earlier, idle)) = pending.pop() {
        let changes = sign_changes(&f);
        if changes <= 1 {
            count += changes;
            continue;
        }
        let mut idle = if changes == earlier { idle + 1 } else { 0 };
        if idle == PATIENCE {
            f = match approach(f, changes, budget)? {
                Approach::Moved(nearer) => nearer,
                Approach::TwoRoots => {
                    count += 2;
                    continue;
                }
            };
            idle = 0;
        }
        // Cut at the power of two just below the roots, or at 1: the two sides of a cut at 1
        // are the positive roots of f(x + 1) and of (x + 1)^n·f(1/(x + 1)).
        let scale = lower_bound(&f);
        if scale > 0 {
            f.iter_mut()
                .enumerate()
                .for_each(|(i, c)| *c <<= i as i64 * scale);
        }
        let mut above = shift_by_one(f.clone(), budget)?;
        let at_one = usize::from(above[0].is_zero());
        above.drain(..at_one);
        count += at_one;
        // Budan's theorem often settles the other side.
        match changes - sign_changes(&above) - at_one {
            few @ (0 | 1) => count += few,
            _ => {
                f.reverse();
                pending.push((shift_by_one(f, budget)?.split_off(at_one), changes, idle));
            }
        }
        pending.push((above, changes, idle));
    }
    Ok(count)
}

/// Laguerre's step from 0 to a root of multiplicity m, as `whole`·2^`scale` with so many `bits`, and a little short.
/// Unlike Newton's it is not misled by the other roots, which the cuts have gathered near one point.
fn laguerre_step(f: &[BigInt], m: usize, bits: i64) -> Option<(BigInt, i64)> {
    let n = f.len() - 1;
    let shortest = f[..3].iter().map(BigInt::bits).min()?;
    let dropped = shortest.saturating_sub(bits as u64 + 64);
    let [a, b, c] = [0, 1, 2].map(|i| (&f[i] * f[0].signum()) >> dropped);
    let spread = (&b * &b * (n - 1) - &a * c * (2 * n)) * (n - m) / m;
    let below = BigInt::from(long::root(&spread.to_biguint()?, 2)) - b;
    let above = a * n;
    let scale = above.bits() as i64 - below.bits() as i64 - bits;
    let whole = || (above << (-scale).max(0)) / (&below << scale.max(0)) - 1;
    below.is_positive().then(|| (whole(), scale))
}

/// A multiple of f(2^`scale`·(x + `whole`)), and what it shows of a pair of roots.
fn step(
    f: &[BigInt],
    whole: &BigInt,
    scale: i64,
    changes: usize,
    budget: &Budget,
) -> Result<Approach> {
    let n = f.len() - 1;
    let mut moved: Vec<BigInt> = (0..=n)
        .map(|i| &f[i] << (i as i64 * scale - n as i64 * scale.min(0)))
        .collect();
    for low in 0..n {
        budget.check()?;
        for i in (low..n).rev() {
            let product = long::product(&moved[i + 1], whole);
            moved[i] += product;
        }
        if low == 0 && changes == 2 && moved[0].sign() == -f[0].sign() {
            return Ok(Approach::TwoRoots);
        }
    }
    let twos = moved.iter().filter_map(BigInt::trailing_zeros).min();
    let moved = moved.into_iter().map(|c| c >> twos.unwrap_or(0));
    Ok(Approach::Moved(moved.collect()))
}

enum Approach {
    /// The polynomial at a new origin and scale.
    Moved(Vec<BigInt>),
    /// It has two sign changes, and changes its sign within a step, so it has just two positive roots.
    TwoRoots,
}

/// Moves the origin up to a cluster of as many roots as there are sign `changes`. A step has twice the digits
/// that the last one gained, until one fails, as in Abbott's quadratic refinement.
///
/// A step is kept only if it loses no sign change, and then by Budan's theorem it passes no root.
fn approach(mut f: Vec<BigInt>, changes: usize, budget: &Budget) -> Result<Approach> {
    const LEAST_BITS: i64 = 4;
    let most_bits = f.iter().map(BigInt::bits).max().unwrap_or(0);
    let mut bits = LEAST_BITS;
    let mut has_failed = false;
    while bits >= LEAST_BITS
        && let Some((whole, scale)) = laguerre_step(&f, changes, bits)
    {
        let Approach::Moved(moved) = step(&f, &whole, scale, changes, budget)? else {
            return Ok(Approach::TwoRoots);
        };
        let mut gained = 0;
        if !moved[0].is_zero() && sign_changes(&moved) == changes {
            f = moved;
            // In the new scale, this step had so many `bits`, and the next has 1 + `left`.
            let next = laguerre_step(&f, changes, 1);
            gained = next.map_or(0, |(_, left)| bits - left.max(0));
        }
        // A step is never much longer than the coefficients were, so that the search ends.
        has_failed |= 2 * gained <= bits || bits as u64 > most_bits;
        bits = if has_failed { bits / 2 } else { 2 * gained };
    }
    Ok(Approach::Moved(f))
}

fn sign_changes(f: &[BigInt]) -> usize {
    let signs = || {
        f.iter()
            .map(BigInt::sign)
            .filter(|&sign| sign != Sign::NoSign)
    };
    signs().zip(signs().skip(1)).filter(|(a, b)| a != b).count()
}

/// Some k with no positive root below 2^k, from Kioustelidis' bound on the reversed polynomial.
fn lower_bound(f: &[BigInt]) -> i64 {
    let opposite = f
        .iter()
        .enumerate()
        .filter(|(_, c)| c.sign() == -f[0].sign());
    opposite
        .map(|(i, c)| (f[0].bits() as i64 - 1 - c.bits() as i64).div_euclid(i as i64) - 1)
        .min()
        .unwrap_or(0)
}

/// f(x + 1), in two's complement of one width, so that the additions need no sign and no allocation.
fn shift_by_one(f: Vec<BigInt>, budget: &Budget) -> Result<Vec<BigInt>> {
    let width = (f.iter().map(BigInt::bits).max().unwrap_or(0) as usize + f.len() + 1) / 64 + 1;
    let negate = |words: &mut [u64]| {
        words.iter_mut().for_each(|word| *word = !*word);
        limbs::add_to(words, &[1]);
    };
    let mut words = vec![0; width * f.len()];
    for (coefficient, c) in words.chunks_mut(width).zip(&f) {
        coefficient
            .iter_mut()
            .zip(c.iter_u64_digits())
            .for_each(|(word, digit)| *word = digit);
        if c.sign() == Sign::Minus {
            negate(coefficient);
        }
    }
    for low in 0..f.len() - 1 {
        budget.check_before(words.len())?;
        let mut falling = words[low * width..].rchunks_exact_mut(width);
        let mut above = falling.next().unwrap_or_default();
        for coefficient in falling {
            limbs::add_to(coefficient, above);
            above = coefficient;
        }
    }
    let signed = |coefficient: &mut [u64]| {
        let sign = if coefficient[width - 1] >> 63 == 1 {
            negate(coefficient);
            Sign::Minus
        } else {
            Sign::Plus
        };
        BigInt::from_biguint(sign, limbs::to_biguint(limbs::trim(coefficient)))
    };
    Ok(words.chunks_mut(width).map(signed).collect())
}

#[doc(hidden)]
impl ZPoly {
    /// The number of real roots of a polynomial of positive degree with no repeated factor.
    pub fn real_roots(&self, budget: &Budget) -> Result<usize> {
        let is_long = self.degree() >= 5 && self.height() > STURM_BITS;
        if self.degree() <= subresultant::MAX_DEGREE && !is_long {
            return Ok(subresultant::discriminant_and_real_roots(&self.0, budget)?.1);
        }
        match Cyclotomic::of(self, budget)? {
            Some(field) => Ok(if field.is_real { self.degree() } else { 0 }),
            None => self.real_roots_by_descartes(budget),
        }
    }
}

#[test]
fn close_roots_are_counted_as_by_sturm() {
    let mut random = montes_integer::random::Random::new(14);
    let budget = &Budget::unlimited();
    for round in 0..200 {
        let bits = 20 + random.below(200);
        let lead = [BigInt::from(1), random.signed(bits).abs() + 1][round % 2].clone();
        let centre = ZPoly::new(vec![random.signed(bits), lead]);
        let others = (0..round % 5).map(|_| random.signed(8));
        let others: ZPoly = others.chain([1.into()]).collect();
        let cluster = (0..2 + round % 3).fold(others, |product, _| &product * &centre);
        let f = &cluster + &ZPoly::monomial(random.between(-9, 9), 0);
        let (disc, expected) = subresultant::discriminant_and_real_roots(&f.0, budget).unwrap();
        if !disc.is_zero() {
            assert_eq!(f.real_roots_by_descartes(budget), Ok(expected), "{f}");
        }
    }
}

#[test]
fn steps_do_not_grow_where_the_roots_are_several_clusters() {
    let budget = &Budget::unlimited();
    let f: ZPoly = "x^20-(2^200*x^2-4)^2*(2^200*x-1)^2".parse().unwrap();
    assert_eq!(f.real_roots_by_descartes(budget), Ok(8));
    let changes = sign_changes(&f.0);
    let Ok(Approach::Moved(moved)) = approach(f.0.clone(), changes, budget) else {
        panic!("it has more than two positive roots");
    };
    assert!(ZPoly::new(moved).height() < 8 * f.height());
}
