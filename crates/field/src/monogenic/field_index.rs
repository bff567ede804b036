//! v_p(i(K)): a proved lower bound, and a search for an element that attains it.

use super::bound::lower_bound;
use super::form::IndexForm;
use crate::index_divisors::too_many_primes;
use crate::{Arithmetic, Options};
use montes_algebra::{BigInt, Budget, Error, Prime, QPoly, Result, ZPoly};
use montes_integer::random::Random;
use montes_integer::ring::{Modular, WordMod};
use montes_integer::with_modulus;
use montes_order::{Element, Order};
use num_traits::ToPrimitive;

/// Above this degree the search for a witness is not tried.
const MOST_DEGREE: usize = 120;
/// The search gives up after so many products of coordinates without progress.
const PATIENCE: usize = 400_000_000;
/// The ways to part the primes that one unit of effort allows the lower bound, which take about two seconds.
const BOUND_STEPS: u64 = 8_000_000;

/// Bounds for v_p(i(K)), the least valuation of the index of an integer that generates K.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FieldIndex {
    /// A proved lower bound.
    pub lower: u64,
    /// The valuation of the index of `witness`.
    pub upper: u64,
    /// An integer of K, as a polynomial in θ.
    pub witness: QPoly,
}

impl FieldIndex {
    /// Finds the bounds. If time runs out, they are those found so far.
    pub fn new(f: &ZPoly, p: &Prime, budget: &Budget) -> Result<Self> {
        Self::within(&Arithmetic::new(f, &Options::new())?, p, None, budget)
    }

    /// The valuation, if the bounds meet.
    pub fn exact(&self) -> Option<u64> {
        (self.lower == self.upper).then_some(self.lower)
    }

    /// With no `effort`, only the clock ends the work on the lower bound.
    pub(super) fn within(
        field: &Arithmetic,
        p: &Prime,
        effort: Option<u32>,
        budget: &Budget,
    ) -> Result<Self> {
        let bound_steps = effort.map_or(u64::MAX, |effort| BOUND_STEPS * u64::from(effort));
        let patience = PATIENCE.saturating_mul(effort.unwrap_or(1) as usize);
        let tree = field.tree(p, &budget.with_grace())?;
        let n = field.monic().degree();
        let root = Element::fraction(&ZPoly::monomial(u8::from(n > 1), 1), 1.into());
        let mut found = Self {
            lower: 0,
            upper: tree.v_index(),
            witness: field.outward(&root),
        };
        let mut work = || {
            let splitting = if found.upper > 0 {
                tree.splitting(budget)?
            } else {
                Vec::new()
            };
            if let Some(small) = p
                .value()
                .to_u64()
                .filter(|_| too_many_primes(p, &splitting))
            {
                found.lower = 1;
                let half = budget
                    .remaining()
                    .map_or(*budget, |left| budget.with_time_limit(left / 2));
                found.lower =
                    lower_bound(small, &splitting, bound_steps, &half).or_else(|error| {
                        if error == Error::TimedOut {
                            Ok(1)
                        } else {
                            Err(error)
                        }
                    })?;
            }
            if found.lower < found.upper && n <= MOST_DEGREE {
                let digits = (WordMod::BITS / p.value().bits()).max(if found.lower > 0 {
                    2 * (n as u64).ilog2() as u64 + n as u64 / 2
                } else {
                    1
                });
                with_modulus!(p.power(digits).magnitude(), ring => found.descend(field, p, ring, patience, budget))?;
            }
            Ok(())
        };
        match work() {
            Ok(()) | Err(Error::TimedOut) if found.lower <= found.upper => Ok(found),
            Err(error) => Err(error),
            Ok(()) => Err(Error::check(
                "an element has a smaller index than the lower bound allows",
            )),
        }
    }

    /// A random walk that changes the element at one or two primes at a time, and seldom lets its index grow.
    fn descend<R: Modular>(
        &mut self,
        field: &Arithmetic,
        p: &Prime,
        ring: R,
        patience: usize,
        budget: &Budget,
    ) -> Result<()> {
        let basis = field.tree(p, budget)?.basis(budget)?;
        let n = field.monic().degree();
        let form = IndexForm::new(&Order::new(field.monic(), &basis, budget)?, p, ring);
        let mut random = Random::new(17);
        let ring = &form.ring;
        let depth = if self.lower > 0 {
            n.ilog2() as usize + 2
        } else {
            1
        };
        let mut steps = Vec::new();
        for place in field.primes_above(p, budget)? {
            for value in 0..depth * place.e().min(2) + 1 {
                let step = place.isolated(value as i64, 2 * depth as u64 + 2, budget)?;
                steps.push(
                    form.reduce(
                        &basis
                            .coordinates(&step)
                            .ok_or_else(|| Error::check("an element is not integral"))?,
                    ),
                );
            }
        }
        let small = |random: &mut Random| {
            (0..n)
                .map(|_| {
                    ring.small(
                        random.below(
                            p.value()
                                .to_u64()
                                .map_or(64, |p| p.saturating_mul(p).min(64)),
                        ),
                    )
                })
                .collect::<Vec<_>>()
        };
        let mut alpha = small(&mut random);
        let mut current = u64::MAX;
        let mut idle = 0;
        while self.lower < self.upper && idle < patience / n.max(8).pow(3) + 2000 {
            budget.check_before(n.pow(3))?;
            // Small elements make better witnesses, so they are tried first.
            let mut next = if current == u64::MAX || idle < 32 && self.lower == 0 {
                small(&mut random)
            } else {
                alpha.clone()
            };
            for _ in 0..if next == alpha {
                1 + random.below(3) / 2
            } else {
                0
            } {
                let change = form.multiplier(&steps[random.below(steps.len() as u64) as usize])(
                    &small(&mut random),
                );
                next.iter_mut()
                    .zip(change)
                    .for_each(|(c, step)| *c = ring.add(c, &step));
            }
            idle += 1;
            let Some((v, _)) = form.at(&next).filter(|(v, _)| {
                *v <= current.saturating_add(if random.below(100) == 0 { 2 } else { 0 })
            }) else {
                continue;
            };
            alpha = next;
            current = v;
            if v < self.upper {
                // The fewest digits that keep the index.
                let cut = |digits: u64| {
                    alpha
                        .iter()
                        .enumerate()
                        .map(|(i, c)| {
                            if i == 0 {
                                BigInt::ZERO
                            } else {
                                BigInt::from(ring.lift(c)) % p.power(digits)
                            }
                        })
                        .collect::<Vec<_>>()
                };
                let short = (1..).map(cut).find(|short| {
                    form.at(&form.reduce(short))
                        .is_some_and(|(found, _)| found == v)
                });
                self.upper = v;
                self.witness = field.outward(&basis.combination(&short.unwrap_or_default()));
                idle = 0;
            }
        }
        Ok(())
    }
}
