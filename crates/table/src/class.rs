//! Congruence classes of parameters.

use itertools::Itertools;
use montes_algebra::{BigInt, BigRational, Prime};
use montes_integer::ring::fraction;
use num_integer::Integer;
use num_traits::ToPrimitive;
use std::collections::BTreeMap;

/// The integers congruent to `residue` modulo p^`level`.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Ball {
    /// The exponent of the modulus.
    pub level: u32,
    /// The least member that is not negative.
    pub residue: BigInt,
}

#[doc(hidden)]
impl Ball {
    pub fn modulus(&self, p: &Prime) -> BigInt {
        p.power(self.level.into())
    }

    /// The ball of at most this level that contains it.
    pub fn coarsened(&self, p: &Prime, level: u32) -> Self {
        let level = level.min(self.level);
        Self {
            level,
            residue: &self.residue % p.power(level.into()),
        }
    }

    /// Two balls meet only if one contains the other.
    pub fn meets(&self, other: &Self, p: &Prime) -> bool {
        (&self.residue - &other.residue)
            .is_multiple_of(&p.power(self.level.min(other.level).into()))
    }

    /// The valuation of all its members, unless it contains 0.
    pub fn valuation(&self, p: &Prime) -> Option<u32> {
        p.valuation(&self.residue).map(|v| v as u32)
    }

    /// The p balls of the next level.
    pub fn children(&self, p: &Prime) -> impl Iterator<Item = Self> {
        let modulus = self.modulus(p);
        let digits = 0..p
            .value()
            .to_u64()
            .expect("a prime small enough to enumerate");
        digits.map(move |digit| Self {
            level: self.level + 1,
            residue: &self.residue + &modulus * digit,
        })
    }
}

/// One ball for each parameter.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Class(pub Vec<Ball>);

impl Class {
    /// Whether these parameters lie in the class.
    pub fn contains(&self, parameters: &[BigInt], p: &Prime) -> bool {
        self.0
            .iter()
            .zip(parameters)
            .all(|(ball, value)| (value - &ball.residue).is_multiple_of(&ball.modulus(p)))
    }
}

#[doc(hidden)]
impl Class {
    /// The class has measure p^-depth.
    pub fn depth(&self) -> u64 {
        self.0.iter().map(|ball| u64::from(ball.level)).sum()
    }

    pub fn meets(&self, other: &Self, p: &Prime) -> bool {
        self.0.iter().zip(&other.0).all(|(a, b)| a.meets(b, p))
    }

    /// The member residue + p^level·offset.
    pub fn member(
        &self,
        p: &Prime,
        offsets: impl IntoIterator<Item = impl Into<BigInt>>,
    ) -> Vec<BigInt> {
        self.0
            .iter()
            .zip(offsets)
            .map(|(ball, offset)| &ball.residue + ball.modulus(p) * offset.into())
            .collect()
    }

    pub fn residues(&self) -> Vec<BigInt> {
        self.0.iter().map(|ball| ball.residue.clone()).collect()
    }

    /// The p classes that fix one more digit of a parameter.
    pub fn split(&self, p: &Prime, parameter: usize) -> impl Iterator<Item = Self> {
        self.0[parameter].children(p).map(move |ball| {
            let mut child = self.clone();
            child.0[parameter] = ball;
            child
        })
    }

    /// Of some parameters, the one of which the fewest digits are fixed.
    pub fn coarsest(&self, parameters: impl IntoIterator<Item = usize>) -> Option<usize> {
        parameters.into_iter().min_by_key(|&i| (self.0[i].level, i))
    }

    /// The total measure of disjoint classes.
    pub fn measure<'a>(p: &Prime, classes: impl IntoIterator<Item = &'a Class>) -> BigRational {
        measure_of_depths(
            p,
            &classes
                .into_iter()
                .map(Class::depth)
                .counts()
                .into_iter()
                .collect(),
        )
    }
}

/// Σ count/p^depth.
pub fn measure_of_depths(p: &Prime, counts: &BTreeMap<u64, usize>) -> BigRational {
    let deepest = counts.keys().last().copied().unwrap_or(0);
    fraction(
        counts
            .iter()
            .map(|(depth, &count)| p.power(deepest - depth) * count)
            .sum(),
        p.power(deepest),
    )
}

/// The points whose coordinate i runs through `0..sizes[i]`, the first coordinate fastest.
pub fn grid(sizes: Vec<u64>) -> impl Iterator<Item = Vec<u64>> {
    (0..sizes.iter().product()).map(move |mut number: u64| {
        let digit = |size: &u64| {
            let digit = number % size;
            number /= size;
            digit
        };
        sizes.iter().map(digit).collect()
    })
}

#[test]
fn balls_meet_just_if_one_contains_the_other() {
    let p = &crate::testing::prime(3);
    let ball = |residue: i64, level: u32| Ball {
        level,
        residue: residue.into(),
    };
    assert_eq!(ball(14, 3).coarsened(p, 2), ball(5, 2));
    assert_eq!(ball(5, 2).coarsened(p, 3), ball(5, 2));
    assert!(ball(14, 3).meets(&ball(5, 2), p) && !ball(14, 3).meets(&ball(4, 2), p));
}
