//! Valuations on a cell: affine in the exponents of its powers of p, or known only by a bound.

use super::stop::{Split, Step, Stop, settle};
use crate::space::POWERS;
use montes_algebra::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Count {
    pub constant: BigRational,
    /// The coefficient of the exponent of each power.
    pub slopes: [BigRational; POWERS.end - POWERS.start],
    /// The coefficient of v(0), which outweighs the rest.
    pub infinite: BigRational,
    pub slack: Option<Box<Slack>>,
}

/// How the true value may differ, by any amount.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Slack {
    above: bool,
    below: bool,
    /// What moves the bound a little, and what works towards the exact value.
    nearer: Stop,
    exact: Stop,
}

impl Count {
    pub fn of(n: i64) -> Self {
        BigRational::from_integer(n.into()).into()
    }

    pub fn infinity() -> Self {
        Self {
            infinite: Self::of(1).constant,
            ..Self::default()
        }
    }

    /// Any value from 0 up to infinity.
    pub fn unknown(nearer: Stop, exact: Stop) -> Self {
        Self {
            slack: Some(Box::new(Slack {
                above: true,
                below: false,
                nearer,
                exact,
            })),
            ..Self::default()
        }
    }

    pub fn exact(&self) -> Step<&Self> {
        self.slack
            .as_ref()
            .map_or(Ok(self), |slack| Err(slack.exact.clone()))
    }

    fn is_level(&self) -> bool {
        self.slopes.iter().all(Zero::is_zero) && self.infinite.is_zero()
    }

    pub fn as_constant(&self) -> Option<&BigRational> {
        (self.is_level() && self.slack.is_none()).then_some(&self.constant)
    }

    pub fn as_integer(&self) -> Option<i64> {
        self.as_constant()
            .filter(|c| c.is_integer())?
            .numer()
            .to_i64()
    }

    pub fn plus(&self, other: &Self) -> Self {
        let slack = match (&self.slack, &other.slack) {
            (Some(a), Some(b)) => {
                let (nearer, exact) = (
                    a.nearer.clone().or(b.nearer.clone()),
                    a.exact.clone().or(b.exact.clone()),
                );
                Some(Box::new(Slack {
                    above: a.above || b.above,
                    below: a.below || b.below,
                    nearer,
                    exact,
                }))
            }
            (a, b) => a.as_ref().or(b.as_ref()).cloned(),
        };
        let add = |a: &BigRational, b: &BigRational| if b.is_zero() { a.clone() } else { a + b };
        let slopes = std::array::from_fn(|i| add(&self.slopes[i], &other.slopes[i]));
        Self {
            constant: add(&self.constant, &other.constant),
            slopes,
            infinite: add(&self.infinite, &other.infinite),
            slack,
        }
    }

    pub fn scaled(&self, c: &BigRational) -> Self {
        let mut slack = self.slack.clone().filter(|_| !c.is_zero());
        if let Some(slack) = slack.as_mut().filter(|_| c.is_negative()) {
            std::mem::swap(&mut slack.above, &mut slack.below);
        }
        let scale = |a: &BigRational| if a.is_zero() { a.clone() } else { a * c };
        Self {
            constant: scale(&self.constant),
            slopes: self.slopes.each_ref().map(scale),
            infinite: scale(&self.infinite),
            slack,
        }
    }

    pub fn times(&self, k: i64) -> Self {
        self.scaled(&Self::of(k).constant)
    }

    pub fn minus(&self, other: &Self) -> Self {
        self.plus(&other.times(-1))
    }

    /// Whether the value is at least 0.
    fn is_natural(&self) -> Step<bool> {
        let find = |test: fn(&BigRational) -> bool| {
            self.slopes.iter().position(test).map(|i| POWERS.start + i)
        };
        let bound = match (
            find(Signed::is_positive),
            find(Signed::is_negative),
            self.constant.is_negative(),
        ) {
            _ if !self.infinite.is_zero() => Ok(self.infinite.is_positive()),
            (_, None, false) => Ok(true),
            (None, _, true) => Ok(false),
            (Some(rising), Some(falling), _) => Err(Split::Order(rising, falling)),
            (Some(power), None, _) | (None, Some(power), _) => Err(Split::Peel(power)),
        };
        match (&self.slack, bound) {
            (None, bound) => Ok(bound?),
            (Some(slack), Ok(true)) if !slack.below => Ok(true),
            (Some(slack), Ok(false)) if !slack.above => Ok(false),
            (Some(slack), _) if self.is_level() && slack.above != slack.below => {
                Err(slack.nearer.clone())
            }
            (Some(slack), _) => Err(slack.exact.clone()),
        }
    }

    pub fn at_least(&self, other: &Self) -> Step<bool> {
        self.minus(other).is_natural()
    }

    pub fn equals(&self, other: &Self) -> Step<bool> {
        let difference = self.minus(other);
        settle(
            [difference.is_natural(), difference.times(-1).is_natural()],
            false,
        )
    }

    /// Asks for a split unless the value is exact and each slope a multiple of `modulus`.
    pub fn require_slopes(&self, modulus: &BigRational) -> Step<()> {
        for (slope, power) in self.exact()?.slopes.iter().zip(POWERS) {
            if let Some(period) =
                Some((slope / modulus).denom().to_u32()).filter(|period| *period != Some(1))
            {
                return Err(period
                    .filter(|&period| period <= 1000)
                    .map_or(Stop::stuck("a modulus is too large"), |period| {
                        Split::Parity(power, period).into()
                    }));
            }
        }
        Ok(())
    }

    /// The least residue modulo a positive number. That of v(0) counts as 0.
    pub fn residue(&self, modulus: &BigRational) -> Step<BigRational> {
        self.require_slopes(modulus)?;
        Ok(if self.infinite.is_zero() {
            &self.constant - (&self.constant / modulus).floor() * modulus
        } else {
            BigRational::zero()
        })
    }

    pub fn min(&self, other: &Self) -> Step<Self> {
        match (other.at_least(self), self.at_least(other)) {
            (Ok(true), _) | (_, Ok(false)) => Ok(self.clone()),
            (_, Ok(true)) | (Ok(false), _) => Ok(other.clone()),
            // The lesser of two bounds is one for the lesser value.
            (Err(stop), _) if self.is_level() && other.is_level() => {
                let (low, high) = if self.constant <= other.constant {
                    (self, other)
                } else {
                    (other, self)
                };
                let only_above = [low, high]
                    .iter()
                    .flat_map(|count| &count.slack)
                    .all(|slack| !slack.below);
                if only_above {
                    Ok(low.clone())
                } else {
                    Err(stop)
                }
            }
            (Err(stop), _) => Err(stop),
        }
    }
}

impl From<BigRational> for Count {
    fn from(constant: BigRational) -> Self {
        Self {
            constant,
            ..Self::default()
        }
    }
}
