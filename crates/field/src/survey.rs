//! Which primes matter: splitting disc f into coprime parts until each is understood.

use crate::options::Options;
use crate::part::{Part, Status};
use montes_algebra::{BigInt, BigUint, Budget, Error, Prime, Result};
use montes_integer::ring::{Attempt, Obstacle};
use montes_integer::{
    LONG_ROOT, coprime_base, factor_word, find_factor, perfect_power, prime_factors, remove,
    test_prime, trial_divide,
};
use montes_newton::Modulus;
use num_traits::{One, ToPrimitive};
use std::time::Duration;

/// Trial division leaves no prime below this in a number longer than a word.
const TRIAL_BOUND: u64 = 1 << 16;
/// What optional work on a number gets even after the deadline.
const LEAST_TIME: Duration = Duration::from_millis(250);

/// Gives the exponent of a modulus in the index from its exponent in the discriminant, or else a
/// divisor of the modulus.
pub trait LocalIndex: Fn(Modulus, u64, &Budget) -> Attempt<u64> {}
impl<L: Fn(Modulus, u64, &Budget) -> Attempt<u64>> LocalIndex for L {}

/// A discriminant on its way to being understood.
pub struct Survey<'a, L> {
    pub(crate) poly_disc: BigInt,
    pub(crate) parts: Vec<Part>,
    local: L,
    /// For the search for factors, and for the work that no answer can do without.
    budget: Budget<'a>,
    grace: Budget<'a>,
}

impl<'a, L: LocalIndex> Survey<'a, L> {
    /// Goes as far as the budget allows, for a nonzero `poly_disc`.
    #[inline]
    pub fn new(
        poly_disc: BigInt,
        options: &Options,
        local: L,
        budget: &Budget<'a>,
    ) -> Result<Self> {
        let mut rest = poly_disc.magnitude().clone();
        let mut survey = Self {
            poly_disc,
            parts: Vec::with_capacity(6),
            local,
            budget: *budget,
            grace: budget.with_grace(),
        };
        for p in options
            .only_primes
            .as_ref()
            .unwrap_or(&options.known_primes)
        {
            let v;
            (v, rest) = remove(&rest, p.value());
            survey.add_prime(p.clone(), v)?;
        }
        if options.only_primes.is_some() {
            survey.leave(rest)?;
            return Ok(survey);
        }
        let trial = trial_divide(&rest, &survey.grace)?;
        for (p, v) in trial.primes() {
            survey.add_prime(p, v)?;
        }
        if !trial.squarefree {
            survey.examine(vec![(trial.cofactor, 1)])?;
            survey.search()?;
        } else if !trial.cofactor.is_one() {
            survey
                .parts
                .push(Part::of(trial.cofactor, 1, 0, Status::Squarefree));
        }
        Ok(survey)
    }

    #[inline]
    fn add_prime(&mut self, p: Prime, v_poly_disc: u64) -> Result<()> {
        if v_poly_disc > 0 {
            let v_index = (self.local)(Modulus::Prime(&p), v_poly_disc, &self.grace)?;
            self.add(Part::of_prime(p, v_poly_disc, v_index))?;
        }
        Ok(())
    }

    #[inline]
    fn add(&mut self, part: Part) -> Result<()> {
        if 2 * part.v_index > part.v_poly_disc {
            return Err(Error::check(
                "the square of the index does not divide the discriminant",
            ));
        }
        self.parts.push(part);
        Ok(())
    }

    /// Sets aside the part of the discriminant that the caller did not ask about.
    fn leave(&mut self, base: BigUint) -> Result<()> {
        let squarefree = base
            .to_u64()
            .is_some_and(|word| factor_word(word).iter().all(|&(_, k)| k == 1));
        let status = if squarefree {
            Status::Squarefree
        } else {
            Status::Unfactored
        };
        if base.is_one() {
            Ok(())
        } else {
            self.add(Part::of(base, 1, 0, status))
        }
    }

    /// Works modulo each of these coprime numbers, given with their exponents, as if it were prime.
    fn examine(&mut self, mut pending: Vec<(BigUint, u64)>) -> Result<()> {
        while let Some((n, exponent)) = pending.pop() {
            if let Some(word) = n.to_u64() {
                prime_factors(word).try_for_each(|(p, k)| self.add_prime(p, k * exponent))?;
                continue;
            }
            // A long square root is usually all the index's, whether or not it is a power itself.
            let at_once = (exponent == 2 && n.bits() > LONG_ROOT)
                .then(|| (self.local)(Modulus::Composite(&n), 2, &self.optional()));
            match at_once.map(|outcome| outcome.map_err(|obstacle| *obstacle)) {
                Some(Ok(1)) => {
                    self.add(Part::of(n, 2, 1, Status::Unramified))?;
                    continue;
                }
                Some(Err(Obstacle::Divisor(divisor))) => {
                    pending.extend(pieces(&n, 2, divisor));
                    continue;
                }
                _ => {}
            }
            // A conditional answer can do without the root.
            let (base, k) = match perfect_power(&n, TRIAL_BOUND, &self.optional()) {
                Err(Error::TimedOut) => (n, 1),
                found => found?,
            };
            if k > 1 {
                pending.push((base, k * exponent));
                continue;
            }
            // A short number is factored sooner than it is worked with.
            if exponent == 1 && base.bits() <= 128 {
                let found = test_prime(&base, &self.optional())?;
                self.add(found.map_or_else(
                    || Part::of(base, 1, 0, Status::Unfactored),
                    |p| Part::of_prime(p, 1, 0),
                ))?;
                continue;
            }
            // A number that divides only once is worked on just in the hope of splitting it.
            let budget = if exponent == 1 {
                self.optional()
            } else {
                self.grace
            };
            match (self.local)(Modulus::Composite(&base), exponent, &budget)
                .map_err(|obstacle| *obstacle)
            {
                Ok(v_index) if 2 * v_index == exponent => {
                    self.add(Part::of(base, exponent, v_index, Status::Unramified))?
                }
                Ok(v_index) => self.add(match test_prime(&base, &self.budget) {
                    Ok(Some(p)) => Part::of_prime(p, exponent, v_index),
                    Ok(None) | Err(Error::TimedOut) => {
                        Part::of(base, exponent, v_index, Status::Unfactored)
                    }
                    Err(other) => return Err(other),
                })?,
                Err(Obstacle::Divisor(divisor)) => pending.extend(pieces(&base, exponent, divisor)),
                Err(Obstacle::Failed(Error::TimedOut)) if exponent == 1 => {
                    self.add(Part::of(base, 1, 0, Status::Unfactored))?;
                }
                Err(other) => return Err(Box::new(other).into()),
            }
        }
        Ok(())
    }

    /// The budget for work that may improve the answer, but that no answer needs.
    fn optional(&self) -> Budget<'a> {
        self.budget.remaining().map_or(self.grace, |left| {
            self.budget.with_time_limit(left.max(LEAST_TIME))
        })
    }

    /// Tries each effort on all the unfactored parts before the next, so that a hard number does
    /// not keep an easy one waiting.
    fn search(&mut self) -> Result<()> {
        for effort in 0.. {
            let mut tried: Vec<BigUint> = Vec::new();
            while let Some(part) = self
                .parts
                .iter()
                .find(|p| p.status == Status::Unfactored && !tried.contains(&p.base))
            {
                let n = part.base.clone();
                match self
                    .budget
                    .check()
                    .and_then(|()| find_factor(&n, effort, &self.budget))
                {
                    Ok(Some(divisor)) => self.split(&n, divisor)?,
                    Ok(None) => tried.push(n),
                    Err(Error::TimedOut) => return Ok(()),
                    Err(other) => return Err(other),
                }
            }
            if tried.is_empty() {
                break;
            }
        }
        Ok(())
    }

    /// Replaces the part `base` by its pieces, given a proper divisor.
    pub fn split(&mut self, base: &BigUint, divisor: BigUint) -> Result<()> {
        let place = self
            .parts
            .iter()
            .position(|part| part.base == *base)
            .expect("it is one of the parts");
        let part = self.parts.swap_remove(place);
        self.examine(pieces(base, part.v_poly_disc, divisor))
    }

    pub fn parts(&self) -> &[Part] {
        &self.parts
    }
}

/// n^exponent as a product of powers of coprime numbers, given a proper divisor of n.
fn pieces(n: &BigUint, exponent: u64, divisor: BigUint) -> Vec<(BigUint, u64)> {
    let with_exponent = |base: BigUint| {
        let k = remove(n, &base).0;
        (base, k * exponent)
    };
    coprime_base(vec![n / &divisor, divisor])
        .into_iter()
        .map(with_exponent)
        .collect()
}
