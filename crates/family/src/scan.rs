//! The members of a family over a box of parameters.

use crate::Family;
use montes_algebra::integer::primes_up_to;
use montes_algebra::ring::{Modular, WordMod};
use montes_algebra::{BigInt, Budget, Error, Result, ZPoly};
use montes_field::{degrees_modulo, rational_factors, subset_sums};
use num_traits::{ToPrimitive, Zero};
use std::ops::RangeInclusive;
use std::sync::atomic::{AtomicU64, Ordering};

/// One member of a [`Scan`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Member {
    /// The values of the parameters.
    pub parameters: Vec<BigInt>,
    /// The polynomial, which need not be primitive.
    pub polynomial: ZPoly,
    /// Whether it is irreducible over Q, unless time ran out. A constant is not.
    pub irreducible: Option<bool>,
}

/// The degrees that a factor can have, judging modulo p. They depend only on the parameters
/// modulo p, so each is found once.
#[derive(Debug)]
struct Sieve {
    field: WordMod,
    /// A bit for each possible degree, or 0 if it is not yet known. Empty if it would be too long.
    masks: Vec<AtomicU64>,
}

/// A family with a range for each parameter. Members are numbered so that the last parameter
/// varies fastest, and may be taken in any order, from any thread.
///
/// ```
/// use montes_algebra::Budget;
/// use montes_family::{Family, Scan};
///
/// let scan = Scan::new(Family::parse("x^2 - a")?, &[2.into()..=5.into()])?;
/// assert_eq!(scan.count(), 4);
/// assert_eq!(scan.member(2, &Budget::unlimited())?.irreducible, Some(false));
/// # Ok::<(), montes_algebra::Error>(())
/// ```
#[derive(Debug)]
pub struct Scan {
    family: Family,
    /// The first value and the number of values of each parameter.
    ranges: Vec<(BigInt, u64)>,
    count: u64,
    sieves: Vec<Sieve>,
}

impl Scan {
    /// Takes one nonempty range for each parameter of the family.
    pub fn new(family: Family, ranges: &[RangeInclusive<BigInt>]) -> Result<Self> {
        let names = family.parameters();
        if ranges.len() != names.len() {
            return Err(Error::input(format!(
                "the family needs {} ranges, one for each parameter",
                names.len()
            )));
        }
        if let Some((_, name)) = ranges.iter().zip(names).find(|(range, _)| range.is_empty()) {
            return Err(Error::input(format!(
                "the range of {name} is empty: its first end is above its last"
            )));
        }
        let sized = |range: &RangeInclusive<BigInt>| {
            Some((range.start().clone(), (range.end() - range.start() + 1u8).to_u64()?))
        };
        let too_many = || Error::input("the scan is past the limit of 2^64 members");
        let ranges: Vec<_> = ranges.iter().map(sized).collect::<Option<_>>().ok_or_else(too_many)?;
        let count =
            ranges.iter().try_fold(1u64, |count, range| count.checked_mul(range.1)).ok_or_else(too_many)?;
        let sieve = |p: u64| {
            let residues = p.checked_pow(ranges.len() as u32).filter(|&size| size <= 1 << 17).unwrap_or(0);
            Sieve { field: WordMod::of(p), masks: (0..residues).map(|_| AtomicU64::new(0)).collect() }
        };
        let sieves = if family.degree() < 64 { primes_up_to(72).map(sieve).collect() } else { Vec::new() };
        Ok(Self { family, ranges, count, sieves })
    }

    /// The family.
    pub fn family(&self) -> &Family {
        &self.family
    }

    /// The number of members.
    pub fn count(&self) -> u64 {
        self.count
    }

    /// The parameters of member `number`, counting from 0.
    pub fn parameters(&self, mut number: u64) -> Vec<BigInt> {
        let mut parameters = vec![BigInt::ZERO; self.ranges.len()];
        for (value, (first, count)) in parameters.iter_mut().zip(&self.ranges).rev() {
            let offset = number % count;
            *value = first
                .to_i64()
                .map_or_else(|| first + offset, |first| (i128::from(first) + i128::from(offset)).into());
            number /= count;
        }
        parameters
    }

    /// Member `number`, counting from 0, with its irreducibility decided.
    pub fn member(&self, number: u64, budget: &Budget) -> Result<Member> {
        let parameters = self.parameters(number);
        let polynomial = self.family.member(&parameters);
        let irreducible = match polynomial.degree() {
            0 => Some(false),
            1 => Some(true),
            _ if self.sieve_proves_irreducible(&parameters, &polynomial, &budget.with_grace())? => Some(true),
            _ if (-2..=2).any(|root| polynomial.evaluate(&root.into()).is_zero()) => Some(false),
            _ if polynomial.gcd_with_derivative(&budget.with_grace())?.degree() > 0 => Some(false),
            _ => rational_factors(&polynomial, budget)?.is_irreducible(),
        };
        Ok(Member { parameters, polynomial, irreducible })
    }

    fn sieve_proves_irreducible(&self, parameters: &[BigInt], f: &ZPoly, budget: &Budget) -> Result<bool> {
        if f.degree() != self.family.degree() {
            return Ok(false);
        }
        let mut possible = u64::MAX;
        for Sieve { field, masks } in &self.sieves {
            let p = field.modulus();
            let place = || parameters.iter().fold(0, |place, value| place * p + field.reduce(value)) as usize;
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
