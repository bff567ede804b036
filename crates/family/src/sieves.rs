//! Deciding whether many members of one family are irreducible.

use crate::{Family, Member};
use montes_algebra::{BigInt, Budget, Result, ZPoly};
use montes_field::rational_factors;
use montes_field::{degrees_modulo, subset_sums};
use montes_integer::primes_up_to;
use montes_integer::ring::{Modular, WordMod};
use num_traits::{ToPrimitive, Zero};
use std::sync::atomic::{AtomicU64, Ordering};

/// The degrees that a factor can have, judging modulo p. They depend only on the parameters
/// modulo p, so each is found once.
#[derive(Debug)]
struct Sieve {
    field: WordMod,
    /// A bit for each possible degree, or 0 if it is not yet known. Empty if it would be too long.
    masks: Vec<AtomicU64>,
}

#[derive(Debug)]
pub struct Sieves {
    family: Family,
    sieves: Vec<Sieve>,
}

impl Sieves {
    /// For about `count` members.
    pub fn new(family: Family, count: u64) -> Self {
        let sieve = |p: u64| {
            let residues = p
                .checked_pow(family.parameters().len() as u32)
                .filter(|&size| size <= count.min(1 << 17))
                .unwrap_or(0);
            Sieve {
                field: WordMod::of(p),
                masks: (0..residues).map(|_| AtomicU64::new(0)).collect(),
            }
        };
        Self {
            sieves: if family.degree() < 64 {
                primes_up_to(72).map(sieve).collect()
            } else {
                Vec::new()
            },
            family,
        }
    }

    pub fn family(&self) -> &Family {
        &self.family
    }

    pub fn member(&self, parameters: Vec<BigInt>, budget: &Budget) -> Result<Member> {
        let polynomial = self.family.member(&parameters);
        let irreducible = match polynomial.degree() {
            0 => Some(false),
            1 => Some(true),
            _ if self.sieve_proves_irreducible(
                &parameters,
                &polynomial,
                &budget.with_grace(),
            )? =>
            {
                Some(true)
            }
            _ if (-2..=2).any(|root| polynomial.evaluate(&root.into()).is_zero()) => Some(false),
            _ if polynomial
                .gcd_with_derivative(&budget.with_grace())?
                .degree()
                > 0 =>
            {
                Some(false)
            }
            _ => rational_factors(&polynomial, budget)?.is_irreducible(),
        };
        Ok(Member {
            parameters,
            polynomial,
            irreducible,
        })
    }

    fn sieve_proves_irreducible(
        &self,
        parameters: &[BigInt],
        f: &ZPoly,
        budget: &Budget,
    ) -> Result<bool> {
        if f.degree() != self.family.degree() {
            return Ok(false);
        }
        let mut possible = u64::MAX;
        for Sieve { field, masks } in &self.sieves {
            let p = field.modulus();
            let place = || {
                parameters
                    .iter()
                    .fold(0, |place, value| place * p + field.reduce(value))
                    as usize
            };
            let slot = (!masks.is_empty()).then(|| &masks[place()]);
            let mut mask = slot.map_or(0, |slot| slot.load(Ordering::Relaxed));
            if mask == 0 {
                mask = degrees_modulo(f, p, budget)?
                    .and_then(|(degrees, _)| subset_sums(&degrees).to_u64())
                    .unwrap_or(u64::MAX);
                slot.inspect(|slot| slot.store(mask, Ordering::Relaxed));
            }
            possible &= mask;
            if possible.count_ones() == 2 {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
