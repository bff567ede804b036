//! The subresultant sequence of f and f', for low degrees.

use crate::{Budget, Result};
use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};

/// The sequence is quicker than the alternatives up to this degree.
pub const MAX_DEGREE: usize = 8;

/// Integer arithmetic that may overflow.
trait Exact: Clone + Signed + Into<BigInt> {
    fn convert(n: &BigInt) -> Option<Self>;
    fn times(&self, other: &Self) -> Option<Self>;
    fn minus(&self, other: &Self) -> Option<Self>;
    /// The quotient by a divisor.
    fn over(&self, other: &Self) -> Self;

    fn power(&self, k: usize) -> Option<Self> {
        if k == 0 {
            Some(Self::one())
        } else {
            (1..k).try_fold(self.clone(), |power, _| power.times(self))
        }
    }
}

macro_rules! machine_integer {
    ($type:ty, $convert:ident) => {
        impl Exact for $type {
            #[inline]
            fn convert(n: &BigInt) -> Option<Self> {
                n.$convert()
            }
            // The least value has no negative, so it counts as an overflow.
            #[inline]
            fn times(&self, other: &Self) -> Option<Self> {
                self.checked_mul(*other).filter(|&n| n != Self::MIN)
            }
            #[inline]
            fn minus(&self, other: &Self) -> Option<Self> {
                self.checked_sub(*other).filter(|&n| n != Self::MIN)
            }
            #[inline]
            fn over(&self, other: &Self) -> Self {
                self / other
            }
        }
    };
}
machine_integer!(i64, to_i64);
machine_integer!(i128, to_i128);

impl Exact for BigInt {
    fn convert(n: &BigInt) -> Option<Self> {
        Some(n.clone())
    }
    fn times(&self, other: &Self) -> Option<Self> {
        Some(montes_integer::long::product(self, other))
    }
    fn minus(&self, other: &Self) -> Option<Self> {
        Some(self - other)
    }
    fn over(&self, other: &Self) -> Self {
        self / other
    }
}

/// |disc f| and the number of distinct real roots, for 1 ≤ deg f ≤ [`MAX_DEGREE`].
/// The discriminant has the sign (-1)^r2, with r2 pairs of complex roots.
pub fn discriminant_and_real_roots(f: &[BigInt], budget: &Budget) -> Result<(BigInt, usize)> {
    let go_on = || true;
    if let Some(found) = sequence::<i64>(f, go_on).or_else(|| sequence::<i128>(f, go_on)) {
        return Ok(found);
    }
    let mut stopped = Ok(());
    let found = sequence::<BigInt>(f, || {
        stopped = budget.check();
        stopped.is_ok()
    });
    stopped.map(|()| found.expect("big integers do not overflow"))
}

/// Collins' sequence with the signs of Sturm's: each term is a positive multiple of minus the
/// remainder of the two before it.
#[inline]
fn sequence<T: Exact>(f: &[BigInt], mut go_on: impl FnMut() -> bool) -> Option<(BigInt, usize)> {
    let n = f.len() - 1;
    let mut rows: [[T; MAX_DEGREE + 1]; 2] =
        std::array::from_fn(|_| std::array::from_fn(|_| T::zero()));
    let [a, b] = &mut rows;
    let mut a = a;
    let mut b = b;
    let mut k = T::zero();
    a[0] = T::convert(&f[0])?;
    for i in 1..=n {
        k = k + T::one();
        a[i] = T::convert(&f[i])?;
        b[i - 1] = a[i].times(&k)?;
    }
    let lead = a[n].abs();
    let mut deg_a = n;
    let mut deg_b = n - 1;
    let mut g = T::one();
    let mut h = T::one();
    let mut real_roots = 0i32;
    loop {
        // The sign changes at -∞ less those at +∞, for this pair of terms.
        let gap = deg_a - deg_b;
        if gap % 2 == 1 {
            real_roots += if a[deg_a].is_negative() == b[deg_b].is_negative() {
                1
            } else {
                -1
            };
        }
        let scale = b[deg_b].abs();
        let flip = b[deg_b].is_negative();
        let next_h = if gap == 1 {
            scale.clone()
        } else {
            scale.power(gap)?.over(&h.power(gap - 1)?)
        };
        if deg_b == 0 {
            let size = if lead.is_one() {
                next_h
            } else {
                next_h.over(&lead)
            };
            return Some((size.into(), real_roots as usize));
        }
        for top in (deg_b..=deg_a).rev() {
            let q = if flip {
                -a[top].clone()
            } else {
                a[top].clone()
            };
            for (i, c) in a[..top].iter_mut().enumerate() {
                if !go_on() {
                    return None;
                }
                *c = c.times(&scale)?;
                if let Some(j) = (i + deg_b).checked_sub(top) {
                    *c = c.minus(&q.times(&b[j])?)?;
                }
            }
        }
        let Some(degree) = a[..deg_b].iter().rposition(|c| !c.is_zero()) else {
            return Some((BigInt::ZERO, real_roots as usize));
        };
        let divisor = -g.times(&h.power(gap)?)?;
        a[..=degree].iter_mut().for_each(|c| *c = c.over(&divisor));
        (a, b, deg_a, deg_b, g, h) = (b, a, deg_b, degree, scale, next_h);
    }
}
