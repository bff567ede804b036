//! Hensel's lemma one digit at a time, in a base p^j that nearly fills a word.
//!
//! The whole lift costs one schoolbook product g·h, with no long division and no long inverse. That is
//! quadratic, but far ahead of doubling until f has tens of thousands of words.

use super::{Lifter, Split, closer_inverse, exponents, wrong_product};
use montes_algebra::poly::{self, Poly};
use montes_algebra::{BigInt, BigUint, Budget, Prime, Reduction, Result, ZPoly};
use montes_integer::limbs::WordDivisor;
use montes_integer::ring::{Modular, Ring, WordMod};
use num_integer::Integer;
use num_traits::ToPrimitive;

/// The most digits in a coefficient, and in all of f.
const LONGEST: u64 = 2000;
const MOST: u64 = 1 << 15;
/// Twice [`MOST`] products of two digits fit in two words.
const BASE: u64 = 1 << 55;

pub struct Digits<'a> {
    /// Z modulo rising powers of p, up to the base.
    rings: Vec<WordMod>,
    base: WordMod,
    length: usize,
    budget: &'a Budget<'a>,
}

impl<'a> Digits<'a> {
    /// `None` where doubling is the better way.
    pub fn new(degree: usize, p: &Prime, precision: u64, budget: &'a Budget<'a>) -> Option<Self> {
        let p = p.value().to_u64().filter(|&p| p <= BASE)?;
        let length = precision.div_ceil(BASE.ilog(p).into());
        let is_short = length <= LONGEST && length * degree as u64 <= MOST;
        if length != 1 && !is_short {
            return None;
        }
        let rings: Vec<_> = exponents(precision.div_ceil(length))
            .map(|k| WordMod::of(p.pow(k as u32)))
            .collect();
        Some(Self {
            base: *rings.last()?,
            rings,
            length: length as usize,
            budget,
        })
    }

    /// The g, h and t of the first digit. Each step takes g to g + t·(f mod g).
    fn first(&self, f: &[u64], split: &Split) -> Result<[Poly<u64>; 3]> {
        let mut g = self.base.reduce_poly(&split.g);
        let mut t = self.base.reduce_poly(&split.t);
        for ring in &self.rings[1..] {
            let (h, rest) =
                poly::div_rem_within(ring, &ring.carry_poly(&self.base, f), &g, self.budget)?;
            t = closer_inverse(ring, &t, &h, &g, self.budget)?;
            g = poly::add(ring, &g, &poly::mul_mod(ring, &rest, &t, &g));
        }
        let (h, rest) = poly::div_rem_within(&self.base, f, &g, self.budget)?;
        if !rest.is_empty() {
            return Err(wrong_product());
        } else if self.length > 1 {
            t = closer_inverse(&self.base, &t, &h, &g, self.budget)?;
        }
        Ok([g, h, t])
    }
}

fn wide(a: u64, b: u64) -> u128 {
    u128::from(a) * u128::from(b)
}

/// Σ a\[i\]·b\[len-1-i\], in two chains of additions.
fn column(a: &[u64], b: &[u64]) -> u128 {
    let first = a.chunks_exact(4);
    let second = b.rchunks_exact(4);
    let rest = first
        .remainder()
        .iter()
        .zip(second.remainder().iter().rev())
        .map(|(&x, &y)| wide(x, y))
        .sum();
    let (even, odd) = first
        .zip(second)
        .fold((rest, 0), |(even, odd): (u128, u128), (x, y)| {
            (
                even + wide(x[0], y[3]) + wide(x[2], y[1]),
                odd + wide(x[1], y[2]) + wide(x[3], y[0]),
            )
        });
    even + odd
}

/// Adds a·b over Z, as far as there are `sums`.
fn add_product(sums: &mut [u128], a: &[u64], b: &[u64]) {
    for (i, &x) in a.iter().enumerate() {
        sums[i..]
            .iter_mut()
            .zip(b)
            .for_each(|(sum, &y)| *sum += wide(x, y));
    }
}

impl Lifter for Digits<'_> {
    /// The digits of each coefficient in turn, all rising.
    type Poly = Vec<u64>;

    fn enter(&self, f: ZPoly) -> Vec<u64> {
        let base = BigInt::from(self.base.modulus());
        let mut digits = Vec::new();
        for c in f.coefficients() {
            let mut rest = c.clone();
            for _ in 0..self.length {
                digits.push(self.base.reduce(&rest));
                rest = rest.div_floor(&base);
            }
        }
        digits
    }

    fn leave(&self, f: Vec<u64>) -> ZPoly {
        let value = |digits: &[u64]| {
            digits.iter().rev().fold(BigUint::ZERO, |high, &digit| {
                high * self.base.modulus() + digit
            })
        };
        f.chunks(self.length).map(value).collect()
    }

    fn split(&self, f: &Vec<u64>, split: Split) -> Result<[Vec<u64>; 2]> {
        let ring = &self.base;
        let length = self.length;
        let divisor = WordDivisor::new(self.base.modulus());
        let digit = |k: usize| f[k..].iter().step_by(length).copied();
        let [g, h, t] = self.first(&digit(0).collect::<Poly<_>>(), &split)?;
        if length == 1 {
            return Ok([g.to_vec(), h.to_vec()]);
        }
        let store = |whole: &mut [u64], k: usize, digits: &[u64]| {
            whole[k..]
                .iter_mut()
                .step_by(length)
                .zip(digits)
                .for_each(|(place, digit)| *place = *digit);
        };
        let [mut long_g, mut long_h] = [&g, &h].map(|factor| vec![0; factor.len() * length]);
        store(&mut long_g, 0, &g);
        store(&mut long_h, 0, &h);
        // Column k of the product g·h, with the carry from those before it.
        let mut sums = vec![0u128; g.len() + h.len() - 2];
        add_product(&mut sums, &g, &h);
        for k in 0..length {
            self.budget.check_before(g.len() * h.len() * k)?;
            if k > 0 {
                for (i, x) in long_g.chunks(length).enumerate().take(g.len() - 1) {
                    for (sum, y) in sums[i..]
                        .iter_mut()
                        .zip(long_h.chunks(length).take(h.len() - 1))
                    {
                        *sum += column(&x[1..k], &y[1..k]);
                    }
                }
                let lack = |(wanted, sum): (u64, &u128)| {
                    ring.sub(
                        &wanted,
                        &ring.reduce_limbs(&[*sum as u64, (sum >> 64) as u64]),
                    )
                };
                let (quotient, rest) = poly::div_rem(
                    ring,
                    &digit(k).zip(&sums).map(lack).collect::<Poly<_>>(),
                    &g,
                );
                let for_g = poly::mul_mod(ring, &rest, &t, &g);
                let for_h = poly::sub(
                    ring,
                    &quotient,
                    &poly::quotient_of_product(ring, &for_g, &h, &g),
                );
                for (whole, change, other) in [(&mut long_g, &for_g, &h), (&mut long_h, &for_h, &g)]
                {
                    store(whole, k, change);
                    add_product(&mut sums, change, other);
                }
            }
            for (sum, wanted) in sums.iter_mut().zip(digit(k)) {
                let mut words = [*sum as u64, (*sum >> 64) as u64];
                if divisor.divide(&mut words) != wanted {
                    return Err(wrong_product());
                }
                *sum = u128::from(words[1]) << 64 | u128::from(words[0]);
            }
        }
        Ok([long_g, long_h])
    }
}
