//! Z/m for m of any size.

use super::fixed::Fixed;
use super::schoolbook;
use super::sequence::Sequence;
use super::{Attempt, Field, Modular, Obstacle, Ring};
use crate::limbs::{self, Limbs, WordDivisor};
use crate::long;
use crate::random::Random;
use num_bigint::{BigInt, BigUint, Sign};
use smallvec::SmallVec;
use std::ops::Range;
use std::sync::OnceLock;

/// Z/m. Elements keep their own length, so small ones stay cheap however large m is.
#[derive(Clone, Debug)]
pub struct BigMod {
    m: Limbs,
    top: WordDivisor,
    /// For m a power of two, the bits of the top word that survive reduction.
    mask: Option<u64>,
    /// What [`Fixed`] needs, once it has been used.
    entry: OnceLock<Limbs>,
    /// For a long modulus, with its reciprocal.
    divisor: OnceLock<Box<long::Divisor>>,
}

/// Returns `$body`, with `$fixed` bound to a [`Fixed`], if the modulus suits one.
macro_rules! return_if_fixed {
    ($ring:expr, $fixed:ident => $body:expr) => {
        let m = &$ring.m;
        let words = $ring.m.len();
        let entry = || {
            $ring
                .entry
                .get_or_init(|| $ring.reduce_limbs(&[vec![0; 2 * words + 2], vec![1]].concat()))
        };
        match if m[0] % 2 == 1 { words } else { 0 } {
            2 => {
                let $fixed = Fixed::<2>::new(m, entry());
                return $body;
            }
            3 => {
                let $fixed = Fixed::<3>::new(m, entry());
                return $body;
            }
            4 => {
                let $fixed = Fixed::<4>::new(m, entry());
                return $body;
            }
            _ => {}
        }
    };
}

/// Runs `work` on `len` zero words, which are on the stack unless they are many.
#[inline(always)]
fn with_scratch<T>(len: usize, work: impl FnOnce(&mut [u64]) -> T) -> T {
    let (mut small, mut medium, mut large);
    work(if len <= 12 {
        small = [0; 12];
        &mut small[..len]
    } else if len <= 64 {
        medium = [0; 64];
        &mut medium[..len]
    } else {
        large = vec![0; len];
        &mut large
    })
}

impl BigMod {
    /// Reduces a number whose top word is 0.
    #[inline]
    fn reduce_scratch(&self, a: &mut [u64]) -> Limbs {
        let n = self.m.len();
        let len = limbs::trim(a).len();
        if limbs::compare(&a[..len], &self.m).is_lt() {
            return Limbs::from_slice(&a[..len]);
        }
        match self.mask {
            Some(mask) => a[n - 1] &= mask,
            None if len >= n + n / 2 && n >= long::QUOTIENT => {
                let divisor = self
                    .divisor
                    .get_or_init(|| Box::new(long::Divisor::of_products(&self.m)));
                return divisor.remainder(&a[..len]);
            }
            None => limbs::divide_in_place(&mut a[..=len], &self.m, &self.top),
        }
        Limbs::from_slice(limbs::trim(&a[..n]))
    }
}

fn is_dense(f: &[Limbs]) -> bool {
    f.len() >= 6 && 4 * f.iter().filter(|c| !c.is_empty()).count() > f.len() + 8
}

fn trimmed(mut a: Limbs) -> Limbs {
    a.truncate(limbs::trim(&a).len());
    a
}

impl Ring for BigMod {
    type El = Limbs;

    #[inline]
    fn zero(&self) -> Limbs {
        SmallVec::new()
    }
    fn small(&self, n: u64) -> Limbs {
        self.reduce_limbs(&[n])
    }
    #[inline]
    fn is_zero(&self, a: &Limbs) -> bool {
        a.is_empty()
    }

    fn add(&self, a: &Limbs, b: &Limbs) -> Limbs {
        let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
        let mut sum = Limbs::from_slice(long);
        if limbs::add_to(&mut sum, short) {
            sum.push(1);
        }
        if limbs::compare(&sum, &self.m).is_ge() {
            limbs::subtract_from(&mut sum, &self.m);
        }
        trimmed(sum)
    }

    fn sub(&self, a: &Limbs, b: &Limbs) -> Limbs {
        let wraps = limbs::compare(a, b).is_lt();
        let mut difference = Limbs::from_slice(if wraps { &self.m } else { a });
        limbs::subtract_from(&mut difference, b);
        if wraps {
            limbs::add_to(&mut difference, a);
        }
        trimmed(difference)
    }

    fn mul(&self, a: &Limbs, b: &Limbs) -> Limbs {
        with_scratch(a.len() + b.len() + 1, |product| {
            limbs::add_product(product, a, b);
            self.reduce_scratch(product)
        })
    }

    fn cost(&self) -> usize {
        8 + self.m.len() * self.m.len()
    }

    fn convolve(&self, a: &[Limbs], b: &[Limbs]) -> Limbs {
        if a.len() >= 3 && a[1].len() == self.m.len() && b[1].len() == self.m.len() {
            return_if_fixed!(self, fixed => fixed.convolve_limbs(a, b));
        }
        with_scratch(2 * self.m.len() + 2, |sum| {
            for (x, y) in a
                .iter()
                .zip(b.iter().rev())
                .filter(|(x, y)| !x.is_empty() && !y.is_empty())
            {
                limbs::add_product(sum, x, y);
            }
            self.reduce_scratch(sum)
        })
    }

    /// Long dense factors are packed into one integer each.
    fn polynomial_product(
        &self,
        a: &[Limbs],
        b: &[Limbs],
        wanted: Range<usize>,
    ) -> Sequence<Limbs> {
        let terms = |f: &[Limbs]| f.iter().filter(|c| !c.is_empty()).count();
        if a.len().min(b.len()) < self.fast_product_degree() / 2
            || terms(a).min(terms(b)) < self.fast_product_degree() / 2
        {
            if is_dense(a) && is_dense(b) {
                return_if_fixed!(self, fixed => fixed.product(a, b, wanted));
            }
            return schoolbook(self, a, b, wanted);
        }
        let longest = |f: &[Limbs]| f.iter().map(Limbs::len).max().unwrap_or(0);
        let width = longest(a) + longest(b) + 1;
        let pack = |f: &[Limbs]| {
            f.iter()
                .flat_map(|c| c.iter().copied().chain(std::iter::repeat(0)).take(width))
                .collect::<Vec<_>>()
        };
        long::with_product(&pack(a), &pack(b), |product| {
            let slot = |k: usize| {
                &product[product.len().min(k * width)..product.len().min((k + 1) * width)]
            };
            wanted.map(|k| self.reduce_limbs(slot(k))).collect()
        })
    }

    fn divide_short(&self, a: &mut [Limbs], d: &[Limbs]) -> bool {
        let length = a.len() + 1 - d.len();
        if length >= 4 && length * d.len() < 1 << 20 && is_dense(d) {
            return_if_fixed!(self, fixed => {
                fixed.divide(a, d);
                true
            });
        }
        false
    }

    fn fast_product_degree(&self) -> usize {
        (4000 / self.m.len()).clamp(64, 800)
    }
}

impl Field for BigMod {
    fn inverse(&self, a: &Limbs) -> Attempt<Limbs> {
        match crate::inverse(&self.lift(a), &self.characteristic()) {
            Ok(inverse) => Ok(limbs::from_biguint(&inverse)),
            Err(divisor) => Err(Box::new(Obstacle::Divisor(divisor))),
        }
    }
    fn characteristic(&self) -> BigUint {
        limbs::to_biguint(&self.m)
    }
    fn degree(&self) -> usize {
        1
    }
    fn random(&self, random: &mut Random) -> Limbs {
        self.reduce_limbs(&(0..=self.m.len()).map(|_| random.word()).collect::<Limbs>())
    }
}

impl Modular for BigMod {
    fn new(modulus: &BigUint) -> Self {
        let m = limbs::from_biguint(modulus);
        let mask = (modulus.count_ones() == 1).then(|| m[m.len() - 1] - 1);
        Self {
            top: limbs::leading_divisor(&m),
            m,
            mask,
            entry: OnceLock::new(),
            divisor: OnceLock::new(),
        }
    }
    #[inline]
    fn limbs<'a>(&self, a: &'a Limbs) -> &'a [u64] {
        a
    }

    fn reduce_limbs(&self, a: &[u64]) -> Limbs {
        with_scratch(a.len() + 1, |copy| {
            copy[..a.len()].copy_from_slice(a);
            self.reduce_scratch(copy)
        })
    }

    fn reduce(&self, n: &BigInt) -> Limbs {
        let r = with_scratch(n.iter_u64_digits().len() + 1, |copy| {
            copy.iter_mut()
                .zip(n.iter_u64_digits())
                .for_each(|(to, limb)| *to = limb);
            self.reduce_scratch(copy)
        });
        if n.sign() == Sign::Minus {
            self.neg(&r)
        } else {
            r
        }
    }

    fn div_rem(&self, a: &Limbs, b: &Limbs) -> (Limbs, Limbs) {
        if limbs::compare(a, b).is_lt() {
            return (self.zero(), a.clone());
        }
        with_scratch(a.len() + 1, |copy| {
            copy[..a.len()].copy_from_slice(a);
            limbs::divide_in_place(copy, b, &limbs::leading_divisor(b));
            let (r, q) = copy.split_at(b.len());
            (
                Limbs::from_slice(limbs::trim(q)),
                Limbs::from_slice(limbs::trim(r)),
            )
        })
    }

    fn remove(&self, a: &Limbs, p: &Limbs) -> (u64, Limbs) {
        let word = match p[..] {
            [word] if word != 2 && a.len() <= 32 => word,
            _ => {
                let (k, rest) = crate::remove(&self.lift(a), &self.lift(p));
                return (k, limbs::from_biguint(&rest));
            }
        };
        // Take out the largest power of p in a word while that divides. The first remainder
        // then has the valuation of what is left.
        let step = u64::MAX.ilog(word);
        let divisor = WordDivisor::new(word.pow(step));
        let mut k = 0;
        let mut rest = a.clone();
        loop {
            let mut quotient = rest.clone();
            let remainder = divisor.divide(&mut quotient);
            if remainder != 0 {
                let last = crate::remove_word(remainder, word).0;
                WordDivisor::new(word.pow(last as u32)).divide(&mut rest);
                return (k + last, trimmed(rest));
            }
            k += u64::from(step);
            rest = trimmed(quotient);
        }
    }
}
