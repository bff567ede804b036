//! Frames: triangular bases of the algebra that follow the maximal order as valuations grow without bound.

use super::members::Point;
use montes_algebra::BigRational;
use montes_algebra::laurent::Laurent;
use montes_table::{COFACTOR, DIVISOR, ROOT};

/// If the gauge has the valuation r + κ·`modulus`, element i has about p^(κ·`slopes[i]`) in its denominator.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Growth {
    pub gauge: Laurent,
    pub modulus: i64,
    pub slopes: Vec<i64>,
}

/// Functions of the parameters that have names in a frame.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Letters {
    /// What the slot [`DIVISOR`] stands for.
    pub divisor: Option<Laurent>,
    /// What the slot [`COFACTOR`] stands for.
    pub letter: Option<Laurent>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Frame {
    pub growths: Vec<Growth>,
    /// Element i is monic of degree i.
    pub numerators: Vec<Laurent>,
    pub letters: Letters,
}

pub fn power_of_root(k: usize) -> Laurent {
    Laurent::power(ROOT, k as i32)
}

impl Letters {
    /// The coefficients of a polynomial in the root at a member, unless a denominator vanishes there.
    pub fn evaluate(&self, g: &Laurent, member: &Point) -> Option<Vec<BigRational>> {
        let mut point = member.clone();
        if let Some(divisor) = &self.divisor {
            point[DIVISOR] = divisor.evaluate(&point)?;
        }
        if let Some(letter) = self.letter.as_ref().filter(|_| g.has(COFACTOR)) {
            point[COFACTOR] = letter.evaluate(&point)?;
        }
        g.coefficients(ROOT)
            .iter()
            .map(|c| c.evaluate(&point))
            .collect()
    }
}

impl Frame {
    /// 1, θ, θ², …
    pub fn powers(degree: usize) -> Self {
        Self {
            growths: Vec::new(),
            numerators: (0..degree).map(power_of_root).collect(),
            letters: Letters::default(),
        }
    }

    /// The frame with powers of θ - `centre` for its powers of θ.
    pub fn about(&self, centre: &Laurent) -> Self {
        let mut frame = self.clone();
        for (k, numerator) in frame.numerators.iter_mut().enumerate() {
            if *numerator == power_of_root(k) {
                *numerator = (&power_of_root(1) - centre).pow(k as i32);
            }
        }
        frame
    }

    /// Whether element i has a denominator that grows.
    pub fn grows(&self, i: usize) -> bool {
        self.growths.iter().any(|growth| growth.slopes[i] != 0)
    }

    /// The exponent of p below element i.
    pub fn exponent(&self, i: usize, kappas: &[i64]) -> i64 {
        self.growths
            .iter()
            .zip(kappas)
            .map(|(growth, kappa)| growth.slopes[i] * kappa)
            .sum()
    }
}
