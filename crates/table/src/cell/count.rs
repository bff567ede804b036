//! Numbers that are made of valuations. On a cell such a number is affine in the exponents of the
//! cell's powers of p, or is known only to lie between two bounds.

use super::split::Split;
use super::stop::{Doubt, Step, Stop, all};
use crate::space::POWERS;
use montes_algebra::BigRational;
use montes_algebra::laurent::Laurent;
use montes_integer::ring::fraction;
use num_integer::Integer;
use num_traits::ToPrimitive;
use std::sync::Arc;

const POWER_COUNT: usize = POWERS.end - POWERS.start;

/// (`constant` + Σ `slopes[i]`·j_i)/`denominator` in lowest terms, where power i is p^(j_i).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Affine {
    pub constant: i64,
    pub slopes: [i64; POWER_COUNT],
    pub denominator: i64,
}

fn checked(n: Option<i64>) -> Step<i64> {
    n.filter(|&n| n != i64::MIN).ok_or(Stop::TOO_LARGE)
}

impl Affine {
    pub fn integer(constant: i64) -> Self {
        Self {
            constant,
            slopes: [0; POWER_COUNT],
            denominator: 1,
        }
    }

    pub fn is_constant(&self) -> bool {
        self.slopes == [0; POWER_COUNT]
    }

    /// The value where every power of p is 1.
    pub fn start(&self) -> BigRational {
        fraction(self.constant.into(), self.denominator.into())
    }

    /// (x·self + y·other)/`denominator`, on the numerators.
    fn combined(&self, x: i64, other: &Self, y: i64, denominator: i64) -> Step<Self> {
        let entry = |left: i64, right: i64| {
            let (left, right) = (
                checked(left.checked_mul(x))?,
                checked(right.checked_mul(y))?,
            );
            checked(left.checked_add(right))
        };
        let constant = entry(self.constant, other.constant)?;
        let mut slopes = self.slopes;
        for (slope, right) in slopes.iter_mut().zip(other.slopes) {
            *slope = entry(*slope, right)?;
        }
        let common = slopes
            .iter()
            .fold(denominator.gcd(&constant), |common, slope| {
                common.gcd(slope)
            });
        Ok(Self {
            constant: constant / common,
            slopes: slopes.map(|slope| slope / common),
            denominator: denominator / common,
        })
    }

    pub fn plus(&self, other: &Self) -> Step<Self> {
        let denominator = checked(self.denominator.checked_mul(other.denominator))?;
        self.combined(other.denominator, other, self.denominator, denominator)
    }

    /// Times `above`/`below`, where `below` is positive.
    pub fn scaled(&self, above: i64, below: i64) -> Step<Self> {
        self.combined(
            above,
            self,
            0,
            checked(self.denominator.checked_mul(below))?,
        )
    }

    /// The value modulo `modulus`·Z, which is that at the start if each slope is such a multiple.
    pub fn start_modulo(&self, modulus: i64) -> Step<BigRational> {
        let step = checked(self.denominator.checked_mul(modulus))?;
        for (slope, power) in self.slopes.iter().zip(POWERS) {
            let period = step / step.gcd(slope);
            if period > 1 {
                return Err(Split::Parity(power, period as u64).into());
            }
        }
        Ok(self.start())
    }

    /// Whether the numerator is at least `least`. As each j runs through all of 0, 1, 2, …, that is so
    /// throughout if it is at the start and no slope falls, and nowhere if it is not and none rises.
    fn reaches(&self, least: i64) -> Step<bool> {
        let power_where = |test: fn(i64) -> bool| {
            let place = self.slopes.into_iter().position(test)?;
            Some(POWERS.start + place)
        };
        let rising = power_where(i64::is_positive);
        let falling = power_where(i64::is_negative);
        match (self.constant >= least, rising, falling) {
            (true, _, None) => Ok(true),
            (false, None, _) => Ok(false),
            (_, Some(rising), Some(falling)) => Err(Split::Order(rising, falling).into()),
            (_, Some(power), None) | (_, None, Some(power)) => Err(Split::Peel(power).into()),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bound {
    MinusInfinity,
    Finite(Affine),
    Infinity,
}

impl Bound {
    fn plus(self, other: Self) -> Step<Self> {
        match (self, other) {
            (Self::Finite(left), Self::Finite(right)) => left.plus(&right).map(Self::Finite),
            (Self::Finite(_), infinite) | (infinite, _) => Ok(infinite),
        }
    }

    /// Times `above`/`below`, where `below` is positive and `above` is not 0.
    fn scaled(self, above: i64, below: i64) -> Step<Self> {
        match self {
            Self::Finite(affine) => affine.scaled(above, below).map(Self::Finite),
            infinite if above > 0 => Ok(infinite),
            Self::Infinity => Ok(Self::MinusInfinity),
            Self::MinusInfinity => Ok(Self::Infinity),
        }
    }

    fn exceeds(self, other: Self, or_equals: bool) -> Step<bool> {
        match (self, other) {
            (Self::Finite(left), Self::Finite(right)) => {
                let difference = left.plus(&right.scaled(-1, 1)?)?;
                difference.reaches(if or_equals { 0 } else { 1 })
            }
            _ if self == other => Ok(or_equals),
            _ => Ok(self == Self::Infinity || other == Self::MinusInfinity),
        }
    }

    fn is_level(self) -> bool {
        !matches!(self, Self::Finite(affine) if !affine.is_constant())
    }
}

/// Why a count is known only by its bounds.
#[derive(Clone, Debug, PartialEq, Eq)]
enum Slack {
    /// The valuation of this polynomial is in doubt.
    Polynomial(Arc<Laurent>),
    /// Too little is known of the field.
    Field,
}

impl Slack {
    fn stop(&self, doubt: fn(Arc<Laurent>) -> Doubt) -> Stop {
        match self {
            Self::Polynomial(g) => doubt(g.clone()).into(),
            Self::Field => Stop::Unresolved,
        }
    }
}

/// At each member of a cell the count has a value, and `low` ≤ value ≤ `high`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Count {
    low: Bound,
    high: Bound,
    slack: Option<Slack>,
}

impl From<Bound> for Count {
    fn from(value: Bound) -> Self {
        Self {
            low: value,
            high: value,
            slack: None,
        }
    }
}

impl From<Affine> for Count {
    fn from(value: Affine) -> Self {
        Bound::Finite(value).into()
    }
}

impl From<i64> for Count {
    fn from(n: i64) -> Self {
        Affine::integer(n).into()
    }
}

/// The numerator and the denominator.
fn words(c: &BigRational) -> Step<(i64, i64)> {
    Ok((checked(c.numer().to_i64())?, checked(c.denom().to_i64())?))
}

impl Count {
    fn unbounded(least: i64, slack: Slack) -> Self {
        Self {
            low: Bound::Finite(Affine::integer(least)),
            high: Bound::Infinity,
            slack: Some(slack),
        }
    }

    /// The valuation of a polynomial, of which only a lower bound is known.
    pub fn of_polynomial(least: i64, g: Laurent) -> Self {
        Self::unbounded(least, Slack::Polynomial(g.into()))
    }

    /// A fact about the field, of which only a lower bound is known.
    pub fn of_field(least: i64) -> Self {
        Self::unbounded(least, Slack::Field)
    }

    pub fn number(c: &BigRational) -> Step<Self> {
        let (above, below) = words(c)?;
        Ok(Affine::integer(above).scaled(1, below)?.into())
    }

    pub fn low(&self) -> Bound {
        self.low
    }

    pub fn high(&self) -> Bound {
        self.high
    }

    pub fn exact(&self) -> Step<Bound> {
        match &self.slack {
            None => Ok(self.low),
            Some(slack) => Err(slack.stop(Doubt::Valuation)),
        }
    }

    /// The exact value, where an infinite one would leave a formula without a value.
    pub fn finite(&self) -> Step<Affine> {
        match self.exact()? {
            Bound::Finite(affine) => Ok(affine),
            _ => Err(Stop::NO_VALUE),
        }
    }

    pub fn is_infinite(&self) -> bool {
        self.low == Bound::Infinity
    }

    pub fn as_constant(&self) -> Option<BigRational> {
        let affine = self.finite().ok()?;
        affine.is_constant().then(|| affine.start())
    }

    pub fn as_integer(&self) -> Option<i64> {
        let affine = self.finite().ok()?;
        (affine.is_constant() && affine.denominator == 1).then_some(affine.constant)
    }

    /// The sum, which has no value where one count is v(0) and the other -v(0).
    pub fn plus(&self, other: &Self) -> Step<Self> {
        for (rising, falling) in [(self, other), (other, self)] {
            if rising.high == Bound::Infinity && falling.low == Bound::MinusInfinity {
                rising.exact()?;
                falling.exact()?;
                return Err(Stop::NO_VALUE);
            }
        }
        let low = self.low.plus(other.low)?;
        let high = self.high.plus(other.high)?;
        let slack = self.slack.as_ref().or(other.slack.as_ref());
        let slack = slack.filter(|_| low != high).cloned();
        Ok(Self { low, high, slack })
    }

    /// Times `above`/`below`, where `below` is positive. 0·v(0) has no value.
    pub fn scaled(&self, above: i64, below: i64) -> Step<Self> {
        if above == 0 {
            return self.finite().map(|_| 0.into());
        }
        let mut low = self.low.scaled(above, below)?;
        let mut high = self.high.scaled(above, below)?;
        if above < 0 {
            std::mem::swap(&mut low, &mut high);
        }
        let slack = self.slack.clone();
        Ok(Self { low, high, slack })
    }

    pub fn times(&self, c: &BigRational) -> Step<Self> {
        let (above, below) = words(c)?;
        self.scaled(above, below)
    }

    pub fn minus(&self, other: &Self) -> Step<Self> {
        self.plus(&other.scaled(-1, 1)?)
    }

    pub fn at_least(&self, other: &Self) -> Step<bool> {
        let throughout = self.low.exceeds(other.high, true);
        if throughout == Ok(true) {
            return throughout;
        }
        if other.low.exceeds(self.high, false) == Ok(true) {
            return Ok(false);
        }
        // Against a constant, a few more digits decide. Otherwise no number of them may do.
        let (loose, slack, firm) = match (&self.slack, &other.slack) {
            (None, None) => return throughout,
            (Some(slack), _) => (self, slack, other),
            (_, Some(slack)) => (other, slack, self),
        };
        let is_bounded =
            firm.as_constant().is_some() && loose.low.is_level() && loose.high.is_level();
        Err(slack.stop(if is_bounded {
            Doubt::NextDigit
        } else {
            Doubt::Valuation
        }))
    }

    pub fn equals(&self, other: &Self) -> Step<bool> {
        all([self.at_least(other), other.at_least(self)])
    }

    pub fn min(&self, other: &Self) -> Step<Self> {
        let doubt = match (other.at_least(self), self.at_least(other)) {
            (Ok(true), _) | (_, Ok(false)) => return Ok(self.clone()),
            (_, Ok(true)) | (Ok(false), _) => return Ok(other.clone()),
            (Err(doubt), _) => doubt,
        };
        // The lesser of the bounds is a bound for the lesser value.
        let (Ok(is_higher), Ok(reaches_higher)) = (
            self.low.exceeds(other.low, false),
            self.high.exceeds(other.high, false),
        ) else {
            return Err(doubt);
        };
        let (lower, higher) = if is_higher {
            (other, self)
        } else {
            (self, other)
        };
        Ok(Self {
            low: lower.low,
            high: if reaches_higher {
                other.high
            } else {
                self.high
            },
            slack: lower.slack.clone().or(higher.slack.clone()),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn line(constant: i64, slopes: [i64; 3]) -> Count {
        let denominator = 1;
        Affine {
            constant,
            slopes,
            denominator,
        }
        .into()
    }

    fn from(least: i64) -> Count {
        Count::of_polynomial(least, Laurent::integer(7))
    }

    fn next_digit<T>() -> Step<T> {
        Err(Doubt::NextDigit(Laurent::integer(7).into()).into())
    }

    fn whole_valuation<T>() -> Step<T> {
        Err(Doubt::Valuation(Laurent::integer(7).into()).into())
    }

    #[test]
    fn an_affine_count_is_compared_for_all_exponents() {
        let first = POWERS.start;
        assert_eq!(line(2, [1, 0, 0]).at_least(&2.into()), Ok(true));
        assert_eq!(line(1, [-1, 0, 0]).at_least(&2.into()), Ok(false));
        assert_eq!(
            line(1, [1, 0, 0]).at_least(&2.into()),
            Err(Split::Peel(first).into())
        );
        assert_eq!(
            line(2, [0, -1, 0]).at_least(&2.into()),
            Err(Split::Peel(first + 1).into())
        );
        let mixed = line(0, [1, 0, 0]).at_least(&line(0, [0, 1, 0]));
        assert_eq!(mixed, Err(Split::Order(first, first + 1).into()));
        let half = line(3, [2, 0, 0]).scaled(1, 2).unwrap();
        assert_eq!(half.plus(&half).unwrap(), line(3, [2, 0, 0]));
        assert_eq!(half.equals(&line(1, [1, 0, 0])), Ok(false));
    }

    #[test]
    fn there_is_one_infinity() {
        let infinity = Count::from(Bound::Infinity);
        assert_eq!(infinity.scaled(2, 1).unwrap().equals(&infinity), Ok(true));
        assert_eq!(from(1).plus(&infinity), Ok(infinity.clone()));
        assert_eq!(infinity.minus(&infinity), Err(Stop::NO_VALUE));
        assert_eq!(infinity.scaled(0, 1), Err(Stop::NO_VALUE));
        assert_eq!(infinity.minus(&from(1)), whole_valuation());
        assert_eq!(
            infinity.scaled(-1, 1).unwrap().at_least(&0.into()),
            Ok(false)
        );
    }

    #[test]
    fn bounds_decide_what_they_can() {
        assert_eq!(from(2).at_least(&2.into()), Ok(true));
        assert_eq!(from(2).at_least(&3.into()), next_digit());
        assert_eq!(Count::from(1).at_least(&from(2)), Ok(false));
        assert_eq!(Count::from(2).at_least(&from(2)), next_digit());
        assert_eq!(from(2).at_least(&line(0, [1, 0, 0])), whole_valuation());
        assert_eq!(
            from(2).scaled(-1, 1).unwrap().at_least(&(-1).into()),
            Ok(false)
        );
        assert_eq!(
            Count::of_field(1).at_least(&2.into()),
            Err(Stop::Unresolved)
        );
        let capped = from(1).min(&3.into()).unwrap();
        assert_eq!(capped.at_least(&4.into()), Ok(false));
        assert_eq!(capped.at_least(&2.into()), next_digit());
        assert_eq!(from(3).min(&from(1)), Ok(from(1)));
        assert_eq!(from(3).min(&2.into()), Ok(2.into()));
    }

    #[test]
    fn a_residue_needs_the_period_of_each_power() {
        let affine = line(5, [4, 0, 0]).finite().unwrap();
        assert_eq!(affine.start_modulo(2), Ok(affine.start()));
        assert_eq!(
            affine.start_modulo(6),
            Err(Split::Parity(POWERS.start, 3).into())
        );
        assert_eq!(line(i64::MAX, [0; 3]).plus(&1.into()), Err(Stop::TOO_LARGE));
    }
}
