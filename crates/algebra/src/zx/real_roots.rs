//! Counting real roots, by Descartes' rule and continued fractions.

use super::cyclotomic_real_roots;
use super::{ZPoly, subresultant};
use crate::{Budget, Result};
use montes_integer::limbs;
use num_bigint::{BigInt, Sign};
use num_traits::Zero;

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
    let mut pending = vec![f];
    while let Some(mut f) = pending.pop() {
        let changes = sign_changes(&f);
        if changes <= 1 {
            count += changes;
            continue;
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
                pending.push(shift_by_one(f, budget)?.split_off(at_one));
            }
        }
        pending.push(above);
    }
    Ok(count)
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
        if self.degree() <= subresultant::MAX_DEGREE {
            return Ok(subresultant::discriminant_and_real_roots(&self.0, budget)?.1);
        }
        cyclotomic_real_roots(self, budget)?
            .map_or_else(|| self.real_roots_by_descartes(budget), Ok)
    }
}
