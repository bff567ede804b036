//! Natural numbers as little-endian slices of words.

use crate::long;
pub use crate::long::{Limbs, from_biguint, to_biguint};
use std::cmp::Ordering;

#[inline]
pub fn trim(a: &[u64]) -> &[u64] {
    &a[..a
        .iter()
        .rposition(|&limb| limb != 0)
        .map_or(0, |top| top + 1)]
}

/// Compares trimmed numbers.
#[inline]
pub fn compare(a: &[u64], b: &[u64]) -> Ordering {
    a.len()
        .cmp(&b.len())
        .then_with(|| a.iter().rev().cmp(b.iter().rev()))
}

/// `sum += b`, where `b` is no longer than `sum`. Returns the carry.
#[inline]
pub fn add_to(sum: &mut [u64], b: &[u64]) -> bool {
    let (low, high) = sum.split_at_mut(b.len());
    let mut carry = 0;
    for (x, &y) in low.iter_mut().zip(b) {
        let t = u128::from(*x) + u128::from(y) + u128::from(carry);
        *x = t as u64;
        carry = (t >> 64) as u64;
    }
    carry_into(high, carry)
}

#[inline]
fn carry_into(high: &mut [u64], mut carry: u64) -> bool {
    for x in high {
        let overflow;
        (*x, overflow) = x.overflowing_add(carry);
        if !overflow {
            return false;
        }
        carry = 1;
    }
    carry != 0
}

/// `difference -= b`, where `b` is no longer than `difference`. Returns the borrow.
#[inline]
pub fn subtract_from(difference: &mut [u64], b: &[u64]) -> bool {
    let mut borrow = false;
    for (i, x) in difference.iter_mut().enumerate() {
        let (t, first) = x.overflowing_sub(b.get(i).copied().unwrap_or(0));
        let (t, second) = t.overflowing_sub(u64::from(borrow));
        *x = t;
        borrow = first | second;
    }
    borrow
}

/// `sum += a·b`. The caller leaves room for the result.
#[inline]
pub fn add_product(sum: &mut [u64], a: &[u64], b: &[u64]) {
    let (short, long) = if a.len() < b.len() { (a, b) } else { (b, a) };
    if short.len() >= long::PRODUCT {
        long::with_product(a, b, |product| add_to(sum, product));
        return;
    }
    for (i, &y) in short.iter().enumerate() {
        let (low, high) = sum[i..].split_at_mut(long.len());
        let mut carry = 0;
        for (s, &x) in low.iter_mut().zip(long) {
            let t = u128::from(x) * u128::from(y) + u128::from(*s) + u128::from(carry);
            *s = t as u64;
            carry = (t >> 64) as u64;
        }
        carry_into(high, carry);
    }
}

/// A one-word divisor with its reciprocal, for division by the method of Möller and Granlund.
#[derive(Clone, Copy, Debug)]
pub struct WordDivisor {
    shifted: u64,
    shift: u32,
    reciprocal: u64,
}

impl WordDivisor {
    #[inline]
    pub fn new(d: u64) -> Self {
        let shift = d.leading_zeros();
        let shifted = d << shift;
        let reciprocal =
            ((u128::from(!shifted) << 64 | u128::from(u64::MAX)) / u128::from(shifted)) as u64;
        Self {
            shifted,
            shift,
            reciprocal,
        }
    }

    /// ⌊(2^64 - 1)/d⌋.
    #[inline]
    pub fn word_reciprocal(&self) -> u64 {
        ((1 << 64 | u128::from(self.reciprocal)) >> (64 - self.shift)) as u64
    }

    /// Divides n < d·2^64.
    #[inline(always)]
    pub fn div_rem(&self, n: u128) -> (u64, u64) {
        let n = n << (self.shift & 63);
        let estimate = u128::from(self.reciprocal) * (n >> 64) + n;
        let mut q = ((estimate >> 64) as u64).wrapping_add(1);
        let mut r = (n as u64).wrapping_sub(q.wrapping_mul(self.shifted));
        let too_large = u64::from(r > estimate as u64).wrapping_neg();
        q = q.wrapping_add(too_large);
        r = r.wrapping_add(too_large & self.shifted);
        if r >= self.shifted {
            q += 1;
            r -= self.shifted;
        }
        (q, r >> self.shift)
    }

    /// Replaces `a` by its quotient, and returns the remainder.
    #[inline]
    pub fn divide(&self, a: &mut [u64]) -> u64 {
        a.iter_mut().rev().fold(0, |high, limb| {
            let r;
            (*limb, r) = self.div_rem(u128::from(high) << 64 | u128::from(*limb));
            r
        })
    }
}

/// Long division in place by the trimmed, nonzero `d`. The top word of `a` must be 0, and `a`
/// longer than `d`. The remainder is left in the low `d.len()` words and the quotient above it.
pub fn divide_in_place(a: &mut [u64], d: &[u64], top: &WordDivisor) {
    let n = d.len();
    if n.min(a.len() - n) >= long::QUOTIENT {
        return long::with_division(&Limbs::from_slice(a), d, |q, r| {
            a.fill(0);
            a[..r.len()].copy_from_slice(r);
            a[n..n + q.len()].copy_from_slice(q);
        });
    }
    let shift = d[n - 1].leading_zeros();
    for j in (0..a.len() - n).rev() {
        let window = &mut a[j..=j + n];
        let head = u128::from(shifted_word(window, n, shift)) << 64
            | u128::from(shifted_word(window, n - 1, shift));
        // At most two too large (Knuth, Theorem 4.3.1B).
        let mut q = if (head >> 64) as u64 >= top.shifted {
            u64::MAX
        } else {
            top.div_rem(head).0
        };
        let mut borrow = 0;
        if q != 0 {
            for (x, &y) in window.iter_mut().zip(d) {
                let t = u128::from(q) * u128::from(y) + u128::from(borrow);
                let overflow;
                (*x, overflow) = x.overflowing_sub(t as u64);
                borrow = (t >> 64) as u64 + u64::from(overflow);
            }
        }
        let mut excess = window[n].wrapping_sub(borrow);
        while excess != 0 {
            q -= 1;
            excess = excess.wrapping_add(u64::from(add_to(&mut window[..n], d)));
        }
        window[n] = q;
    }
}

/// The leading 64 bits of `d`, as [`divide_in_place`] wants them.
pub fn leading_divisor(d: &[u64]) -> WordDivisor {
    let top = d.len() - 1;
    WordDivisor::new(shifted_word(d, top, d[top].leading_zeros()))
}

/// Word `i` of a·2^shift.
#[inline(always)]
fn shifted_word(a: &[u64], i: usize, shift: u32) -> u64 {
    let below = if i == 0 { 0 } else { a[i - 1] };
    ((u128::from(a[i]) << 64 | u128::from(below)) << (shift & 63) >> 64) as u64
}

/// The inverse of an odd word modulo 2^64.
#[inline]
pub(crate) fn word_inverse(n: u64) -> u64 {
    (0..4).fold(n.wrapping_mul(3) ^ 2, |x, _| {
        x.wrapping_mul(2u64.wrapping_sub(n.wrapping_mul(x)))
    })
}
