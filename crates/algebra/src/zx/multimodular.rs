//! Integers from their residues at many primes.

use super::{ZPoly, ZPolyWorkings};
use crate::{Budget, Result, poly};
use montes_integer::ring::{Field, Modular, Ring, WordMod};
use montes_integer::{Pacing, is_prime64, limbs, long};
use num_bigint::{BigInt, BigUint, Sign};
use num_integer::Integer;
use num_traits::One;
use std::sync::{Mutex, PoisonError};

/// Prime fields below 2^62, or below 2^30 if they are to be `narrow`, falling. Those found are kept.
pub(super) fn fields(narrow: bool) -> impl Iterator<Item = WordMod> {
    static KEPT: [Mutex<Vec<WordMod>>; 2] = [const { Mutex::new(Vec::new()) }; 2];
    (0..).map(move |i| {
        let mut kept = KEPT[usize::from(narrow)].lock().unwrap_or_else(PoisonError::into_inner);
        while kept.len() <= i {
            let (top, step) = if narrow { (1 << 30, 2) } else { (1 << 62, 1 << 32) };
            let last = kept.last().map_or(top + 1, WordMod::modulus);
            let rough = (1..)
                .map(|k| last - step * k)
                .filter(|q| [3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43].iter().all(|p| q % p != 0));
            // By Proth's theorem, k·2^32 + 1 with k < 2^32 is prime if some number has the power -1 at half of k·2^32.
            let is_prime = |field: &WordMod| match field.modulus() {
                q if narrow => is_prime64(q),
                q => {
                    [3, 5, 7].iter().map(|&base| field.power(base, q / 2)).find(|&power| power != 1)
                        == Some(q - 1)
                }
            };
            kept.extend(rough.map(WordMod::of).find(is_prime));
        }
        kept[i]
    })
}

/// The integers with these residues, in \[0, M), and the product M of the moduli.
fn combined<const J: usize>(
    residues: &[(WordMod, [u64; J])],
    budget: &Budget,
) -> Result<([BigUint; J], BigUint)> {
    let mut tiers = vec![residues.iter().map(|(field, _)| BigInt::from(field.modulus())).collect::<Vec<_>>()];
    while let Some(tier) = tiers.last().filter(|tier| tier.len() > 1) {
        budget.check()?;
        tiers.push(
            tier.chunks(2)
                .map(|pair| pair.get(1).map_or(pair[0].clone(), |other| long::product(&pair[0], other)))
                .collect(),
        );
    }
    // Down the tree go the products of all the other moduli, each modulo its own node.
    let mut others = vec![BigUint::one()];
    for tier in tiers.iter().rev().skip(1) {
        let own = |i: usize| {
            let rest = |n: &BigUint| BigInt::from(long::div_rem(n, tier[i].magnitude()).1);
            budget.check_before(tier[i].bits() as usize)?;
            Ok(rest(
                tier.get(i ^ 1)
                    .map_or(others[i / 2].clone().into(), |sibling| {
                        long::product(&rest(&others[i / 2]), sibling)
                    })
                    .magnitude(),
            )
            .into_parts()
            .1)
        };
        others = (0..tier.len()).map(own).collect::<Result<_>>()?;
    }
    let weighted = |((field, values), other): (&(WordMod, [u64; J]), BigUint)| {
        let weight = field.inverse(&field.reduce(&other.into()))?;
        Ok(values.map(|value| BigInt::from(field.mul(&value, &weight))))
    };
    let mut sums = residues.iter().zip(others).map(weighted).collect::<Result<Vec<_>>>()?;
    for tier in &tiers[..tiers.len() - 1] {
        budget.check()?;
        let joined = |(sums, moduli): (&[[BigInt; J]], &[BigInt])| match (sums, moduli) {
            ([a, b], [m, n]) => std::array::from_fn(|j| long::product(&a[j], n) + long::product(&b[j], m)),
            _ => sums[0].clone(),
        };
        sums = sums.chunks(2).zip(tier.chunks(2)).map(joined).collect();
    }
    let modulus = tiers[tiers.len() - 1][0].magnitude();
    Ok((sums[0].each_ref().map(|sum| sum.magnitude().mod_floor(modulus)), modulus.clone()))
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
        let (own, other, mut residues, mut reached) = (words(self), g.map(words), Vec::new(), 0);
        let longest = self.height().max(g.map_or(0, Self::height)).div_ceil(64) as usize;
        // Vector lanes pay once Euclid's algorithm outweighs the reduction of the coefficients.
        for field in fields(self.degree() > 40 + 4 * longest && bits < 1 << 26) {
            if reached > bits + 2 {
                break;
            }
            budget.check_before(own.len() * (own.len() + longest))?;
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
            let f = reduced(&own, &weights);
            let g = other.as_ref().map_or_else(
                || (1..f.len()).map(|k| field.mul(&f[k], &field.small(k as u64))).collect(),
                |other| reduced(other, &weights),
            );
            if f.last() != Some(&0) && g.last() != Some(&0) {
                residues.push((field, poly::subresultants(&field, &f, &g, budget)?));
                // Millions of primes down from a power of two, each is still above three quarters of it.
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
