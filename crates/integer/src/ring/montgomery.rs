//! Z/n for odd n of a fixed number of words, in Montgomery form: the ring of the factoring methods.

use super::Ring;
use num_bigint::BigUint;

/// Z/n for odd n < 2^(64·L). The element a stands for a/2^(64·L), which has the same gcd with n.
pub struct Montgomery<const L: usize> {
    n: [u64; L],
    /// -1/n modulo 2^64.
    factor: u64,
    /// 2^(128·L) modulo n.
    entry: [u64; L],
}

fn words<const L: usize>(n: &BigUint) -> [u64; L] {
    let mut digits = n.iter_u64_digits();
    std::array::from_fn(|_| digits.next().unwrap_or(0))
}

impl<const L: usize> Montgomery<L> {
    pub fn new(n: &BigUint) -> Self {
        let entry = words(&((BigUint::from(1u8) << (128 * L)) % n));
        let n: [u64; L] = words(n);
        Self {
            n,
            factor: crate::limbs::word_inverse(n[0]).wrapping_neg(),
            entry,
        }
    }

    /// The element for a number below 2^(64·L).
    pub fn enter(&self, a: [u64; L]) -> [u64; L]
    where
        [u64; L]: Default,
    {
        self.mul(&self.entry, &a)
    }

    /// Reduces `a + overflow·2^(64·L)`, which is below 2n.
    #[inline(always)]
    fn fold(&self, a: [u64; L], overflow: bool) -> [u64; L] {
        let (less, borrow) = ripple(&a, &self.n, u64::overflowing_sub);
        choose(borrow & !overflow, a, &less)
    }
}

/// Adds or subtracts, and gives the last carry.
#[inline(always)]
fn ripple<const L: usize>(
    a: &[u64; L],
    b: &[u64; L],
    step: impl Fn(u64, u64) -> (u64, bool),
) -> ([u64; L], bool) {
    let (mut result, mut carry) = (*a, false);
    for (word, &other) in result.iter_mut().zip(b) {
        let (partial, first) = step(*word, other);
        let (whole, second) = step(partial, carry.into());
        (*word, carry) = (whole, first | second);
    }
    (result, carry)
}

/// `a` if `first`, and else `b`, without a branch.
#[inline(always)]
fn choose<const L: usize>(first: bool, mut a: [u64; L], b: &[u64; L]) -> [u64; L] {
    for (word, &other) in a.iter_mut().zip(b) {
        *word = std::hint::select_unpredictable(first, *word, other);
    }
    a
}

impl<const L: usize> Ring for Montgomery<L>
where
    [u64; L]: Default,
{
    type El = [u64; L];

    fn zero(&self) -> [u64; L] {
        [0; L]
    }
    fn small(&self, n: u64) -> [u64; L] {
        self.enter(std::array::from_fn(|i| if i == 0 { n } else { 0 }))
    }
    fn is_zero(&self, a: &[u64; L]) -> bool {
        *a == [0; L]
    }

    #[inline(always)]
    fn add(&self, a: &[u64; L], b: &[u64; L]) -> [u64; L] {
        let (sum, overflow) = ripple(a, b, u64::overflowing_add);
        self.fold(sum, overflow)
    }

    #[inline(always)]
    fn sub(&self, a: &[u64; L], b: &[u64; L]) -> [u64; L] {
        let (difference, wrapped) = ripple(a, b, u64::overflowing_sub);
        choose(
            wrapped,
            ripple(&difference, &self.n, u64::overflowing_add).0,
            &difference,
        )
    }

    #[inline(always)]
    fn mul(&self, a: &[u64; L], b: &[u64; L]) -> [u64; L] {
        let wide = u128::from;
        let (mut t, mut top) = ([0u64; L], 0u64);
        for &y in b {
            let first = wide(a[0]) * wide(y) + wide(t[0]);
            let q = (first as u64).wrapping_mul(self.factor);
            let mut product_carry = first >> 64;
            let mut reduction_carry = (wide(q) * wide(self.n[0]) + wide(first as u64)) >> 64;
            for j in 1..L {
                let product = wide(a[j]) * wide(y) + wide(t[j]) + product_carry;
                let reduced = wide(q) * wide(self.n[j]) + wide(product as u64) + reduction_carry;
                (t[j - 1], product_carry, reduction_carry) =
                    (reduced as u64, product >> 64, reduced >> 64);
            }
            let last = wide(top) + product_carry + reduction_carry;
            (t[L - 1], top) = (last as u64, (last >> 64) as u64);
        }
        self.fold(t, top != 0)
    }

    fn cost(&self) -> usize {
        2 * L * L
    }
}
