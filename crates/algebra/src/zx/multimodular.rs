//! Integers from their residues at many moduli.

use super::ZPoly;
use crate::{Budget, Result, poly};
use montes_integer::ring::{Field, Modular, Obstacle, Ring, WordMod};
use montes_integer::{limbs, long, primes_up_to};
use num_bigint::{BigInt, BigUint, Sign};
use num_traits::One;
use std::sync::{Mutex, PoisonError};

/// Z modulo pairwise coprime numbers below 2^62, falling, or modulo the primes below 2^30 if they are to be `narrow`.
///
/// Two numbers within d of the top that have no prime factor below d are coprime, and a sieve finds them
/// far sooner than primes can be tested. Those found are kept.
pub(super) fn moduli(narrow: bool) -> impl Iterator<Item = WordMod> {
    const BLOCK: u64 = 1 << 12;
    static KEPT: [Mutex<(u64, Vec<WordMod>)>; 2] = [const { Mutex::new((0, Vec::new())) }; 2];
    (0..).map(move |i| {
        let (depth, kept) = &mut *KEPT[usize::from(narrow)]
            .lock()
            .unwrap_or_else(PoisonError::into_inner);
        while kept.len() <= i {
            let length = (*depth).clamp(BLOCK, BLOCK << 9);
            *depth += length;
            let (top, bound) = if narrow {
                (1 << 30, 1 << 15)
            } else {
                (1 << 62, *depth)
            };
            let low = top - *depth;
            let mut is_rough = vec![true; length as usize];
            for p in primes_up_to(bound) {
                is_rough
                    .iter_mut()
                    .skip((low.next_multiple_of(p) - low) as usize)
                    .step_by(p as usize)
                    .for_each(|flag| *flag = false);
            }
            kept.extend(
                (0..length)
                    .rev()
                    .filter(|&k| is_rough[k as usize])
                    .map(|k| WordMod::of(low + k)),
            );
        }
        kept[i]
    })
}

/// Σ leaf·M/m over the moduli m at the foot of a tree of products, whose top is M.
fn over_tree<const J: usize>(
    tiers: &[Vec<BigInt>],
    mut sums: Vec<[BigInt; J]>,
    budget: &Budget,
) -> Result<[BigInt; J]> {
    for tier in &tiers[..tiers.len() - 1] {
        budget.check()?;
        let joined = |(sums, moduli): (&[[BigInt; J]], &[BigInt])| match (sums, moduli) {
            ([a, b], [m, n]) => {
                std::array::from_fn(|j| long::product(&a[j], n) + long::product(&b[j], m))
            }
            _ => sums[0].clone(),
        };
        sums = sums.chunks(2).zip(tier.chunks(2)).map(joined).collect();
    }
    Ok(sums.swap_remove(0))
}

/// The integers with these residues, in \[0, M), and the product M of the moduli.
fn combined<const J: usize>(
    residues: &[(WordMod, [u64; J])],
    budget: &Budget,
) -> Result<([BigUint; J], BigUint)> {
    let mut tiers = vec![
        residues
            .iter()
            .map(|(field, _)| BigInt::from(field.modulus()))
            .collect::<Vec<_>>(),
    ];
    while let Some(tier) = tiers.last().filter(|tier| tier.len() > 1) {
        budget.check()?;
        tiers.push(
            tier.chunks(2)
                .map(|pair| {
                    pair.get(1)
                        .map_or(pair[0].clone(), |other| long::product(&pair[0], other))
                })
                .collect(),
        );
    }
    // Modulo m, the sum of all the M/m is M/m. Its remainders go down the tree until they are short.
    const SHORT: usize = 4;
    let mut others = over_tree(&tiers, vec![[BigInt::one()]; residues.len()], budget)?.to_vec();
    for tier in tiers.iter().skip(SHORT).rev().skip(1) {
        let remainder = |(i, node): (usize, &BigInt)| {
            budget.check_before(node.bits() as usize)?;
            Ok(long::div_rem(others[i / 2].magnitude(), node.magnitude())
                .1
                .into())
        };
        others = tier
            .iter()
            .enumerate()
            .map(remainder)
            .collect::<Result<_>>()?;
    }
    let weighted = |(i, (field, values)): (usize, &(WordMod, [u64; J]))| {
        let weight = field.inverse(&field.reduce(&others[i >> SHORT]))?;
        Ok(values.map(|value| BigInt::from(field.mul(&value, &weight))))
    };
    let sums = over_tree(
        &tiers,
        residues
            .iter()
            .enumerate()
            .map(weighted)
            .collect::<Result<_>>()?,
        budget,
    )?;
    let modulus = tiers[tiers.len() - 1][0].magnitude();
    Ok((
        sums.map(|sum| long::div_rem(sum.magnitude(), modulus).1),
        modulus.clone(),
    ))
}

impl ZPoly {
    /// A bound on the bits of each coefficient of a subresultant, by Hadamard's inequality.
    pub(super) fn hadamard_bits(&self, g: &Self) -> u64 {
        let norm = |f: &Self| {
            let shift = f.height().saturating_sub(40);
            let squares = f.0.iter().map(|c| {
                num_traits::ToPrimitive::to_f64(&(c.magnitude() >> shift)).unwrap_or(0.0)
                    + f64::from(u8::from(shift > 0))
            });
            squares.map(|c| c * c).sum::<f64>().log2() / 2.0 + shift as f64 + 1e-6
        };
        (g.degree() as f64 * norm(self) + self.degree() as f64 * norm(g)) as u64 + 1
    }

    /// The first J [subresultant coefficients](poly::subresultants) with a nonzero g, which have at most so many bits.
    /// With no g, they are those with the derivative.
    pub(super) fn subresultants<const J: usize>(
        &self,
        g: Option<&Self>,
        bits: u64,
        budget: &Budget,
    ) -> Result<[BigInt; J]> {
        let words = |f: &Self| {
            f.0.iter()
                .map(|c| (c.sign() == Sign::Minus, limbs::from_biguint(c.magnitude())))
                .collect::<Vec<_>>()
        };
        let f_words = words(self);
        let other = g.map(words);
        let mut residues = Vec::new();
        let mut reached = 0;
        let longest = self.height().max(g.map_or(0, Self::height)).div_ceil(64) as usize;
        // Vector lanes pay once Euclid's algorithm outweighs the reduction of the coefficients.
        for field in moduli(self.degree() > 40 + 4 * longest && bits < 1 << 26) {
            if reached > bits + 2 {
                break;
            }
            budget.check_before(f_words.len() * (f_words.len() + longest))?;
            if residues.len() % 256 == 255 {
                budget.report(|| format!("resultant: {}%", 100 * reached / bits));
            }
            let (weights, reduced) = (
                field.word_weights(longest.min(64) + 1),
                |words: &[(bool, limbs::Limbs)], weights: &[u64]| {
                    let residue = |(is_negative, limbs): &(bool, limbs::Limbs)| {
                        let size = field.reduce_by(limbs, weights);
                        if *is_negative { field.neg(&size) } else { size }
                    };
                    words.iter().map(residue).collect::<Vec<u64>>()
                },
            );
            let f = reduced(&f_words, &weights);
            let g = other.as_ref().map_or_else(
                || {
                    (1..f.len())
                        .map(|k| field.mul(&f[k], &field.small(k as u64)))
                        .collect()
                },
                |other| reduced(other, &weights),
            );
            if f.last() != Some(&0) && g.last() != Some(&0) {
                match poly::subresultants(&field, &f, &g, budget).map_err(|obstacle| *obstacle) {
                    Ok(values) => residues.push((field, values)),
                    Err(Obstacle::Divisor(_)) => continue,
                    Err(other) => return Err(Box::new(other).into()),
                }
                // Millions of moduli down from a power of two, each is still above three quarters of it.
                reached += u64::from(field.modulus().ilog2()) + residues.len() as u64 % 2;
            }
        }
        let (values, modulus) = combined(&residues, budget)?;
        Ok(values.map(|value| {
            if value > &modulus >> 1u8 {
                BigInt::from(value) - BigInt::from(modulus.clone())
            } else {
                value.into()
            }
        }))
    }
}
