//! The primes that cells speak of.

use super::stop::{Step, Stop};
use montes_algebra::{BigInt, BigRational, BigUint, Budget, Error, Prime, Result};
use montes_condition::evaluate::exponent_in;
use montes_integer::factor;
use num_traits::{One, Zero};
use std::collections::BTreeSet;
use std::sync::{Mutex, MutexGuard, PoisonError};

#[derive(Debug)]
pub enum Primes {
    One(Prime),
    /// All but those that divide these numbers. Each rule adds the constants that it takes for
    /// units, and their primes are then gone through one at a time.
    AllBut(Mutex<BTreeSet<BigUint>>),
}

fn locked(numbers: &Mutex<BTreeSet<BigUint>>) -> MutexGuard<'_, BTreeSet<BigUint>> {
    numbers.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Primes {
    pub fn almost_all() -> Self {
        Self::AllBut(Mutex::default())
    }

    pub fn known(&self) -> Option<&Prime> {
        match self {
            Self::One(p) => Some(p),
            Self::AllBut(_) => None,
        }
    }

    /// The valuation of a nonzero number. For almost all primes it is 0, as the others are set aside.
    pub fn valuation(&self, c: &BigRational) -> i64 {
        match self {
            Self::One(p) => exponent_in(c, p).unwrap_or(0),
            Self::AllBut(numbers) => {
                for n in [c.numer(), c.denom()].map(BigInt::magnitude) {
                    if !n.is_one() && !n.is_zero() {
                        locked(numbers).insert(n.clone());
                    }
                }
                0
            }
        }
    }

    pub fn is_unit(&self, c: &BigRational) -> bool {
        !c.is_zero() && self.valuation(c) == 0
    }

    pub fn require_unit(&self, n: impl Into<BigInt>) -> Step<()> {
        if self.is_unit(&n.into().into()) {
            Ok(())
        } else {
            Err(Stop::stuck("p divides a constant"))
        }
    }

    /// Whether this prime is among them so far.
    pub fn has(&self, p: &Prime) -> bool {
        match self {
            Self::One(only) => only == p,
            Self::AllBut(numbers) => locked(numbers).iter().all(|n| !(n % p.value()).is_zero()),
        }
    }

    /// The primes that have been set aside, rising.
    pub fn set_aside(&self, budget: &Budget) -> Result<Vec<Prime>> {
        let Self::AllBut(numbers) = self else {
            return Ok(Vec::new());
        };
        let mut found = BTreeSet::new();
        for n in locked(numbers).iter() {
            let (factors, rest) = factor(n, budget)?;
            if !rest.is_one() {
                return Err(Error::TimedOut);
            }
            found.extend(factors.into_iter().map(|(p, _)| p));
        }
        Ok(found.into_iter().collect())
    }
}

/// With p as a variable: p ≡ `residue` (mod `modulus`), and `least` ≤ p < `below`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PrimeRange {
    pub residue: u64,
    pub modulus: u64,
    pub least: u64,
    pub below: Option<u64>,
}

impl PrimeRange {
    pub const ALL: Self = Self {
        residue: 0,
        modulus: 1,
        least: 2,
        below: None,
    };

    pub fn has(&self, p: &Prime) -> bool {
        let p = p.value();
        p % self.modulus == self.residue.into()
            && *p >= self.least.into()
            && self.below.is_none_or(|below| *p < below.into())
    }
}

#[test]
fn a_constant_that_is_taken_for_a_unit_has_its_primes_set_aside() {
    let prime = |p: u8| Prime::new(p).unwrap();
    let c = montes_integer::ring::fraction(12.into(), 35.into());
    let most = Primes::almost_all();
    assert!(most.has(&prime(7)) && most.is_unit(&c) && !most.is_unit(&BigRational::zero()));
    assert_eq!(
        most.set_aside(&Budget::unlimited()),
        Ok([2, 3, 5, 7].map(prime).to_vec())
    );
    assert!(!most.has(&prime(7)) && most.has(&prime(11)));
    let five = Primes::One(prime(5));
    assert_eq!(five.valuation(&c), -1);
    assert!(five.require_unit(10).is_err() && five.require_unit(6).is_ok());
}
