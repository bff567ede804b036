//! Z/n for odd n of a fixed number of words, in Montgomery form: the ring of the factoring methods.

use super::Ring;
use num_bigint::BigUint;

/// Above this width a call costs little beside the arithmetic, and copies of that would fill the program.
const INLINED_WORDS: usize = 4;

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

    #[inline(always)]
    fn sum(&self, a: &[u64; L], b: &[u64; L]) -> [u64; L] {
        let (sum, overflow) = ripple(a, b, u64::overflowing_add);
        self.fold(sum, overflow)
    }

    #[inline(always)]
    fn difference(&self, a: &[u64; L], b: &[u64; L]) -> [u64; L] {
        let (difference, wrapped) = ripple(a, b, u64::overflowing_sub);
        let (raised, _) = ripple(&difference, &self.n, u64::overflowing_add);
        choose(wrapped, raised, &difference)
    }

    /// a·b/2^(64·L), with a step of the reduction after each word of b.
    #[inline(always)]
    fn product(&self, a: &[u64; L], b: &[u64; L]) -> [u64; L] {
        let wide = u128::from;
        let mut t = [0u64; L];
        let mut top = 0u64;
        for &y in b {
            let first = wide(a[0]) * wide(y) + wide(t[0]);
            let q = (first as u64).wrapping_mul(self.factor);
            let mut product_carry = first >> 64;
            let mut reduction_carry = (wide(q) * wide(self.n[0]) + wide(first as u64)) >> 64;
            for j in 1..L {
                let product = wide(a[j]) * wide(y) + wide(t[j]) + product_carry;
                let reduced = wide(q) * wide(self.n[j]) + wide(product as u64) + reduction_carry;
                t[j - 1] = reduced as u64;
                product_carry = product >> 64;
                reduction_carry = reduced >> 64;
            }
            let last = wide(top) + product_carry + reduction_carry;
            t[L - 1] = last as u64;
            top = (last >> 64) as u64;
        }
        self.fold(t, top != 0)
    }

    #[inline(never)]
    fn sum_by_call(&self, a: &[u64; L], b: &[u64; L]) -> [u64; L] {
        self.sum(a, b)
    }

    #[inline(never)]
    fn difference_by_call(&self, a: &[u64; L], b: &[u64; L]) -> [u64; L] {
        self.difference(a, b)
    }

    #[inline(never)]
    fn product_by_call(&self, a: &[u64; L], b: &[u64; L]) -> [u64; L] {
        self.product(a, b)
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
    let mut result = *a;
    let mut carry = false;
    for (word, &other) in result.iter_mut().zip(b) {
        let (partial, first) = step(*word, other);
        let (whole, second) = step(partial, carry.into());
        *word = whole;
        carry = first | second;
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
        if L <= INLINED_WORDS {
            self.sum(a, b)
        } else {
            self.sum_by_call(a, b)
        }
    }

    #[inline(always)]
    fn sub(&self, a: &[u64; L], b: &[u64; L]) -> [u64; L] {
        if L <= INLINED_WORDS {
            self.difference(a, b)
        } else {
            self.difference_by_call(a, b)
        }
    }

    #[inline(always)]
    fn mul(&self, a: &[u64; L], b: &[u64; L]) -> [u64; L] {
        if L <= INLINED_WORDS {
            self.product(a, b)
        } else {
            self.product_by_call(a, b)
        }
    }

    fn cost(&self) -> usize {
        2 * L * L
    }
}
