//! What is asked of a ring, and what can stop work in one.

use super::sequence::{Sequence, build};
use crate::random::Random;
use crate::{Error, limbs};
use num_bigint::{BigInt, BigUint};
use std::fmt::Debug;
use std::ops::Range;

/// A commutative ring. Equal elements have equal representations.
pub trait Ring: Sized {
    type El: Clone + Default + PartialEq + Debug;

    fn zero(&self) -> Self::El;
    fn one(&self) -> Self::El {
        self.small(1)
    }
    fn small(&self, n: u64) -> Self::El;
    fn is_zero(&self, a: &Self::El) -> bool;
    fn add(&self, a: &Self::El, b: &Self::El) -> Self::El;
    fn sub(&self, a: &Self::El, b: &Self::El) -> Self::El;
    fn mul(&self, a: &Self::El, b: &Self::El) -> Self::El;

    /// Roughly how many word operations a product takes.
    fn cost(&self) -> usize;

    fn neg(&self, a: &Self::El) -> Self::El {
        self.sub(&self.zero(), a)
    }

    /// Σ a\[i\]·b\[len-1-i\] for slices of one length. Products and quotients of polynomials are
    /// made of these, so that a modular ring reduces once for each coefficient.
    fn convolve(&self, a: &[Self::El], b: &[Self::El]) -> Self::El {
        let terms = a
            .iter()
            .zip(b.iter().rev())
            .filter(|(x, y)| !self.is_zero(x) && !self.is_zero(y));
        terms.fold(self.zero(), |sum, (x, y)| self.add(&sum, &self.mul(x, y)))
    }

    /// The `wanted` coefficients of the product of two nonzero polynomials. The range lies within it.
    fn polynomial_product(
        &self,
        a: &[Self::El],
        b: &[Self::El],
        wanted: Range<usize>,
    ) -> Sequence<Self::El> {
        schoolbook(self, a, b, wanted)
    }

    /// `a[j] = c·a[j] + q·x[j] + r·y[j]`, for slices of one length. Euclid's algorithm is made of these.
    fn combine(&self, a: &mut [Self::El], [x, y]: [&[Self::El]; 2], [c, q, r]: [&Self::El; 3]) {
        let factors = [r.clone(), q.clone(), c.clone()];
        for ((entry, x), y) in a.iter_mut().zip(x).zip(y) {
            *entry = self.convolve(&[std::mem::take(entry), x.clone(), y.clone()], &factors);
        }
    }

    /// A ring's own way to do a division of polynomials in place on an `a` that is no shorter than `d`.
    /// Says whether it was used.
    #[inline(always)]
    fn divide_short(&self, _a: &mut [Self::El], _d: &[Self::El]) -> bool {
        false
    }

    /// The degree from which [`polynomial_product`](Self::polynomial_product) is so much better
    /// than quadratic that division should be done by multiplying.
    fn fast_product_degree(&self) -> usize {
        usize::MAX
    }

    #[inline]
    fn power(&self, a: Self::El, exponent: u64) -> Self::El {
        let Some(top) = exponent.checked_ilog2() else {
            return self.one();
        };
        (0..top).rev().fold(a.clone(), |power, bit| {
            let square = self.mul(&power, &power);
            if exponent >> bit & 1 == 1 {
                self.mul(&square, &a)
            } else {
                square
            }
        })
    }

    fn pow(&self, a: &Self::El, exponent: &BigUint) -> Self::El {
        let Some(top) = exponent.bits().checked_sub(1) else {
            return self.one();
        };
        (0..top).rev().fold(a.clone(), |power, bit| {
            let square = self.mul(&power, &power);
            if exponent.bit(bit) {
                self.mul(&square, a)
            } else {
                square
            }
        })
    }
}

/// A finite ring treated as a field. If it is not one, a failed inversion says how it splits.
pub trait Field: Ring {
    /// The inverse of a nonzero element.
    fn inverse(&self, a: &Self::El) -> Attempt<Self::El>;
    /// Whether an inverse costs no more than a few products.
    #[inline(always)]
    fn inverts_quickly(&self) -> bool {
        false
    }
    fn characteristic(&self) -> BigUint;
    /// The rank over Z/characteristic.
    fn degree(&self) -> usize;
    fn random(&self, random: &mut Random) -> Self::El;

    fn size(&self) -> BigUint {
        crate::power(&self.characteristic(), self.degree() as u64)
    }
}

/// Z/m, with elements represented in \[0, m).
pub trait Modular: Field + Clone {
    fn new(modulus: &BigUint) -> Self;
    /// The little-endian words of the representative.
    fn limbs<'a>(&self, a: &'a Self::El) -> &'a [u64];
    fn reduce_limbs(&self, limbs: &[u64]) -> Self::El;
    fn reduce(&self, n: &BigInt) -> Self::El;
    /// The integer quotient and remainder of two representatives.
    fn div_rem(&self, a: &Self::El, b: &Self::El) -> (Self::El, Self::El);
    /// The largest k with p^k dividing the nonzero representative `a`, and a/p^k.
    fn remove(&self, a: &Self::El, p: &Self::El) -> (u64, Self::El);

    fn lift(&self, a: &Self::El) -> BigUint {
        limbs::to_biguint(self.limbs(a))
    }

    /// The image of the representative of an element of another such ring.
    fn carry<S: Modular>(&self, from: &S, a: &S::El) -> Self::El {
        self.reduce_limbs(from.limbs(a))
    }
}

/// The result of work in a [`Field`] that may turn out not to be one.
pub type Attempt<T> = Result<T, Box<Obstacle>>;

/// What stops an [`Attempt`].
#[derive(Debug)]
pub enum Obstacle {
    /// A proper divisor of the characteristic.
    Divisor(BigUint),
    /// A proper monic factor of the polynomial that defines floor `height` of a tower, as the
    /// coordinates of each coefficient.
    Factor {
        height: usize,
        factor: Vec<Vec<BigInt>>,
    },
    /// The p-adic precision is too low to decide.
    Precision,
    Failed(Error),
}

impl From<Error> for Box<Obstacle> {
    fn from(error: Error) -> Self {
        Box::new(Obstacle::Failed(error))
    }
}

/// For work over a true field, where only a failure can get in the way.
impl From<Box<Obstacle>> for Error {
    fn from(obstacle: Box<Obstacle>) -> Self {
        match *obstacle {
            Obstacle::Failed(error) => error,
            other => Error::check(format!("arithmetic modulo a prime met {other:?}")),
        }
    }
}

#[inline]
pub fn schoolbook<R: Ring>(
    ring: &R,
    a: &[R::El],
    b: &[R::El],
    wanted: Range<usize>,
) -> Sequence<R::El> {
    let coefficient = |k: usize| {
        let low = k.saturating_sub(b.len() - 1);
        let high = k.min(a.len() - 1);
        let half = (high + 1 - low) / 2;
        if half < 8 || !std::ptr::eq(a, b) {
            return ring.convolve(&a[low..=high], &b[k - high..=k - low]);
        }
        // In a square, each mixed term comes twice.
        let mixed = ring.convolve(&a[low..low + half], &a[high + 1 - half..=high]);
        let twice = ring.add(&mixed, &mixed);
        if k.is_multiple_of(2) {
            ring.add(&twice, &ring.mul(&a[k / 2], &a[k / 2]))
        } else {
            twice
        }
    };
    build(wanted.len(), |k| coefficient(wanted.start + k))
}
