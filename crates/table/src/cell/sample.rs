//! Finding members of a cell. They serve as proposals, examples and counterexamples, never as proof.

use super::region::Cell;
use super::valuation::valuation_at;
use crate::space::{COFACTOR, COORDINATES, POWERS, PRIME};
use montes_algebra::internal::laurent::{Laurent, SLOTS};
use montes_algebra::internal::{Reduction, ZPolyWorkings, poly};
use montes_algebra::{BigInt, BigRational, BigUint, Budget, Prime, ZPoly};
use montes_integer::random::Random;
use montes_integer::ring::{Modular, Ring};
use montes_integer::{inverse, kronecker, primes, with_modulus};
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

/// A prime and the parameters of a member.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Example {
    pub p: Prime,
    pub parameters: Vec<BigInt>,
}

impl Example {
    /// Orders examples as a reader would: the small ones first.
    pub fn size(&self) -> (BigUint, usize) {
        let sum: BigUint = self.parameters.iter().map(BigInt::magnitude).sum();
        (
            sum + self.p.value(),
            self.parameters
                .iter()
                .filter(|value| value.is_negative())
                .count(),
        )
    }
}

/// The residue of least size of a number whose denominator is prime to the modulus.
pub fn balanced(c: &BigRational, modulus: &BigInt) -> Option<BigInt> {
    let inverse = BigInt::from(inverse(c.denom().magnitude(), modulus.magnitude()).ok()?);
    let half: BigInt = (modulus - 1) / 2;
    Some((c.numer() * inverse + &half).mod_floor(modulus) - half)
}

/// An s with p^`digits` dividing g(s). `turn` picks among the first digits.
fn root(g: &ZPoly, p: &Prime, digits: i64, turn: usize) -> Option<BigInt> {
    let mut pending = vec![(g.clone(), digits, BigInt::ZERO, BigInt::one())];
    for _ in 0..8 * digits.max(4) {
        let (g, digits, start, step) = pending.pop()?;
        let least = g
            .coefficients()
            .iter()
            .filter_map(|c| p.valuation(c))
            .min()
            .filter(|&least| (least as i64) < digits);
        let Some(least) = least else {
            return balanced(&start.into(), &step);
        };
        let (digits, scale) = (digits - least as i64, p.power(least));
        let g: ZPoly = g
            .coefficients()
            .iter()
            .map(|c| c / &scale % p.power(digits as u64))
            .collect();
        let mut roots: Vec<BigInt> = with_modulus!(p.value(), field => {
            let factors = poly::factor(&field, &poly::monic(&field, &field.reduce_poly(&g)).ok()?, &Budget::unlimited()).ok()?;
            factors.iter().filter(|(psi, _)| psi.len() == 2).map(|(psi, _)| field.lift(&field.neg(&psi[0])).into()).collect()
        });
        let count = roots.len().max(1);
        roots.rotate_left(turn % count);
        pending.extend(roots.into_iter().map(|r| {
            let moved = g
                .shifted(&r)
                .coefficients()
                .iter()
                .zip(0..)
                .map(|(c, k)| c * p.power(k))
                .collect();
            (moved, digits, &start + &step * r, &step * p.power(1))
        }));
    }
    None
}

impl Cell<'_> {
    /// Members at the primes that `admits` accepts, the small ones first, from so many attempts.
    pub fn examples<'b>(
        &'b self,
        attempts: u64,
        admits: impl Fn(&Prime) -> bool + 'b,
    ) -> impl Iterator<Item = Example> + 'b {
        let (residue, modulus) = self.prime_class;
        let in_class =
            primes(1 << 20).filter(|p| p.value() % modulus == residue.into() && admits(p));
        let choices: Vec<Prime> = self
            .primes
            .known()
            .map_or_else(|| in_class.take(24).collect(), |p| vec![p.clone()]);
        (0..attempts)
            .filter(move |_| !self.is_lost)
            .filter_map(move |attempt| {
                let spread = choices.len().min(1 + attempt as usize / 4).max(1);
                self.example(choices.get(attempt as usize % spread)?, attempt)
            })
    }

    fn example(&self, p: &Prime, attempt: u64) -> Option<Example> {
        let (mut random, reach) = (Random::new(attempt), (attempt as i64 + 1) / 2);
        let mut point: [BigRational; SLOTS] = std::array::from_fn(|slot| {
            let (ball, offset) = (
                &self.balls[slot],
                BigInt::from(random.between(-reach, reach)),
            );
            let modulus = p.power(ball.level.into());
            BigRational::from(match slot {
                PRIME => p.power(1),
                _ if POWERS.contains(&slot) => p.power(random.below(1 + attempt.min(12) / 4)),
                _ if ball.level == 0
                    && (self.is_unit[slot] || attempt < 2)
                    && (&offset % p.power(1)).is_zero() =>
                {
                    offset + 1
                }
                _ => {
                    balanced(&ball.residue.clone().into(), &modulus).unwrap_or_default()
                        + modulus * offset
                }
            })
        });
        if let Some(relation) = &self.chart.relation {
            self.solve(&relation.zero, &mut point, p, attempt as usize)?;
        }
        let residue =
            |g: &Laurent| balanced(&g.evaluate(&point)?, &p.power(1)).filter(|r| !r.is_zero());
        let has_character = |(g, is_square): &(Laurent, bool)| {
            residue(g).is_some_and(|r| (kronecker(&r, p.value()) == 1) == *is_square)
        };
        let units = (0..SLOTS)
            .filter(|&slot| self.is_unit[slot])
            .map(|slot| Laurent::power(slot, 1))
            .chain(self.units.iter().cloned());
        (self.characters.iter().all(has_character)
            && units.into_iter().all(|g| residue(&g).is_some()))
        .then_some(())?;
        let values = self
            .chart
            .parameters
            .iter()
            .map(|g| g.evaluate(&point))
            .collect::<Option<Vec<_>>>()?;
        let height = (0..SLOTS)
            .map(|slot| {
                values
                    .iter()
                    .chain([&point[slot]])
                    .map(|c| c.numer().bits())
                    .sum::<u64>()
            })
            .max()?;
        let integer = |c: &BigRational| {
            if c.is_integer() {
                Some(c.to_integer())
            } else {
                balanced(c, &p.power(8 + height / (p.value().bits() - 1)))
            }
        };
        let parameters = values.iter().map(integer).collect::<Option<Vec<_>>>()?;
        let at = self.space.point(&parameters);
        let is_nonzero = |g: &Laurent| g.evaluate(&at).is_some_and(|value| !value.is_zero());
        let lead = self
            .space
            .f
            .coefficient(crate::space::ROOT, self.space.degree() as i32);
        (self.space.atoms.iter().all(|(atom, _)| is_nonzero(atom)) && is_nonzero(&lead)).then(
            || Example {
                p: p.clone(),
                parameters,
            },
        )
    }

    /// Moves one coordinate inside its ball, and then the cofactor inside its own, to meet the relation.
    fn solve(
        &self,
        zero: &Laurent,
        point: &mut [BigRational; SLOTS],
        p: &Prime,
        turn: usize,
    ) -> Option<()> {
        let slots: Vec<usize> = COORDINATES.rev().filter(|&slot| zero.has(slot)).collect();
        let scale = zero
            .coefficient(COFACTOR, 1)
            .evaluate(point)
            .filter(|scale| !scale.is_zero() && zero.degree(COFACTOR) == 1);
        let level = i64::from(
            self.balls[COFACTOR]
                .level
                .max(self.is_unit[COFACTOR].into()),
        );
        if let Some(&slot) = slots.get(turn % slots.len().max(1)) {
            let digits = scale
                .as_ref()
                .map_or(40, |scale| valuation_at(p, scale) + level);
            let step = p.power(self.balls[slot].level.into());
            let values = zero
                .coefficients(slot)
                .iter()
                .map(|c| c.evaluate(point).map(|c| c.to_integer()))
                .collect::<Option<ZPoly>>()?;
            let moved = values
                .shifted(&point[slot].to_integer())
                .coefficients()
                .iter()
                .zip(0u32..)
                .map(|(c, k)| c * step.pow(k))
                .collect();
            point[slot] += root(&moved, p, digits, turn / 2)? * step;
        }
        let excess = zero.evaluate(point)?;
        if !excess.is_zero() {
            let change = Some(excess / scale?).filter(|change| valuation_at(p, change) >= level)?;
            point[COFACTOR] -= change;
        }
        Some(())
    }
}
