//! Long products by a number-theoretic transform at four primes at once, one in each lane of a vector.
//!
//! The residues are integers held in floating point, and every result is exact: a fused multiply-add gives
//! what the rounding of a product left out (van der Hoeven, Lecerf and Quintin).

use crate::limbs;
use crate::ring::{Field, Ring, WordMod};
use num_bigint::BigUint;
use std::arch::x86_64::{
    __m256d, _mm256_add_pd, _mm256_fmadd_pd, _mm256_fmsub_pd, _mm256_fnmadd_pd, _mm256_mul_pd,
    _mm256_set1_pd, _mm256_sub_pd,
};
use std::array::from_fn;
use std::sync::OnceLock;

/// They are just below 2^49, and 1 modulo 2^[`MOST_LEVELS`].
const PRIMES: [u64; 4] = [
    0x1_ffff_ffb0_0001,
    0x1_ffff_fd40_0001,
    0x1_ffff_fc80_0001,
    0x1_ffff_fb00_0001,
];
const MOST_LEVELS: usize = 19;

/// The factors are cut into digits of so many bytes. A coefficient of the product is then below
/// 2^(176 + 18), which is less than half the product of the primes.
const DIGIT_BYTES: usize = 11;
const DIGIT_BITS: usize = 8 * DIGIT_BYTES;

/// A sum of this and a number below 2^51 in size has no bits after the point.
const ROUNDER: f64 = (3u64 << 51) as f64;

/// An integer for each prime q. Between the steps of a transform, it is at most 2q in size.
#[derive(Clone, Copy)]
struct Residues(__m256d);

impl Residues {
    #[inline]
    fn of(lanes: [f64; 4]) -> Self {
        Self(bytemuck::cast(lanes))
    }

    #[inline]
    #[target_feature(enable = "avx2,fma")]
    fn plus(self, other: Self) -> Self {
        Self(_mm256_add_pd(self.0, other.0))
    }

    #[inline]
    #[target_feature(enable = "avx2,fma")]
    fn minus(self, other: Self) -> Self {
        Self(_mm256_sub_pd(self.0, other.0))
    }

    /// Takes away the multiple of q that is nearest, up to a relative error of 2^-53 in the quotient.
    #[inline]
    #[target_feature(enable = "avx2,fma")]
    fn reduced(self) -> Self {
        let primes = Self::of(PRIMES.map(|q| q as f64));
        let reciprocals = Self::of(PRIMES.map(|q| 1.0 / q as f64));
        let rounder = _mm256_set1_pd(ROUNDER);
        let quotient = _mm256_sub_pd(_mm256_fmadd_pd(self.0, reciprocals.0, rounder), rounder);
        Self(_mm256_fnmadd_pd(quotient, primes.0, self.0))
    }

    /// If the product is t·q² in size, with t < 4, the result is congruent to it and at most (1/2 + t/8)·q.
    #[inline]
    #[target_feature(enable = "avx2,fma")]
    fn times(self, other: Self) -> Self {
        let rounded = _mm256_mul_pd(self.0, other.0);
        let lost = _mm256_fmsub_pd(self.0, other.0, rounded);
        Self(rounded).reduced().plus(Self(lost))
    }

    /// Each lane plus its prime, for lanes that are smaller than that.
    #[inline]
    #[target_feature(enable = "avx2,fma")]
    fn positive(self) -> [u64; 4] {
        let raised = self.plus(Self::of(PRIMES.map(|q| q as f64 + ROUNDER)));
        bytemuck::cast::<_, [u64; 4]>(raised.0).map(|bits| bits - ROUNDER.to_bits())
    }
}

struct Constants {
    /// Entry k has the order 2^k, and is the square of the next.
    roots: [[f64; 4]; MOST_LEVELS + 1],
    /// Entry k is the inverse of 2^k·M/q, for the product M of the primes.
    scales: [[f64; 4]; MOST_LEVELS + 1],
    /// The words of M/q for each prime, and then those of 2^256 - M.
    weights: [[u64; 4]; 5],
}

impl Constants {
    fn new() -> Self {
        let mut constants = Self {
            roots: Default::default(),
            scales: Default::default(),
            weights: Default::default(),
        };
        let whole: BigUint = PRIMES.iter().product();
        let words = |n: BigUint| from_fn(|k| n.iter_u64_digits().nth(k).unwrap_or(0));
        for (lane, q) in PRIMES.into_iter().enumerate() {
            let field = WordMod::of(q);
            let balanced = |a: u64| a as f64 - if a > q / 2 { q as f64 } else { 0.0 };
            let non_square = (2..q).find(|&g| field.power(g, q / 2) != 1);
            let mut root = field.power(non_square.expect("half of all units"), q >> MOST_LEVELS);
            for entry in constants.roots.iter_mut().rev() {
                entry[lane] = balanced(root);
                root = field.mul(&root, &root);
            }
            let others = PRIMES.into_iter().filter(|&other| other != q);
            let cofactor = others.fold(1, |product, other| field.mul(&product, &(other % q)));
            let mut scale = field.inverse(&cofactor).expect("the primes are distinct");
            for entry in &mut constants.scales {
                entry[lane] = balanced(scale);
                scale = field.mul(&scale, &q.div_ceil(2));
            }
            constants.weights[lane] = words(&whole / q);
        }
        constants.weights[4] = words((BigUint::from(1u8) << 256) - whole);
        constants
    }

    /// The low and the high half of the number below M/2 that is Σ y·M/q modulo M, for y below 2q.
    #[inline]
    fn number(&self, y: [u64; 4]) -> (u128, u128) {
        // The primes are so near 2^49 that this is the whole part of Σ y/q.
        let wholes = (y.iter().sum::<u64>() + (1 << 47)) >> 49;
        let multiples = [y[0], y[1], y[2], y[3], wholes];
        let column = |k: usize| -> u128 {
            let term = |i: usize| u128::from(multiples[i]) * u128::from(self.weights[i][k]);
            (0..multiples.len()).map(term).sum()
        };
        let (low, overflow) = column(0).overflowing_add(column(1) << 64);
        let carry = (column(1) >> 64) + u128::from(overflow);
        (low, (column(2) + carry).wrapping_add(column(3) << 64))
    }
}

/// An odd number of rows whose length is a power of two. Digit j stands in row j and column j, each modulo
/// their number, so that a cyclic product of the digits is cyclic along both (Good's mapping).
struct Grid {
    rows: usize,
    columns: usize,
    /// Entry k is a square root of the w for which block k of a level holds a remainder by x^length - w.
    twiddles: Vec<Residues>,
}

impl Grid {
    const MOST_ROWS: usize = 7;

    /// The least grid with room for so many digits.
    #[target_feature(enable = "avx2,fma")]
    fn new(count: usize, constants: &Constants) -> Self {
        let unit = (count.next_power_of_two() / (Self::MOST_ROWS + 1)).max(2);
        let size = count.next_multiple_of(unit);
        let levels = size.trailing_zeros() as usize;
        let mut twiddles = vec![Residues::of([1.0; 4]); 1 << (levels - 1)];
        for level in 0..levels - 1 {
            let root = Residues::of(constants.roots[level + 2]);
            let (known, later) = twiddles.split_at_mut(1 << level);
            for (next, earlier) in later.iter_mut().zip(known) {
                *next = earlier.times(root).reduced();
            }
        }
        Self {
            rows: size >> levels,
            columns: 1 << levels,
            twiddles,
        }
    }

    /// The values of each row of the digits of a number, at the roots of unity.
    #[target_feature(enable = "avx2,fma")]
    fn values(&self, a: &[u64]) -> Vec<Residues> {
        const HALF: usize = DIGIT_BITS / 2;
        let bytes = [bytemuck::cast_slice(a), &[0u8; 16][..]].concat();
        let residues = |half: u128| Residues::of([(half as i64 & ((1 << HALF) - 1)) as f64; 4]);
        let radix = Residues::of([(1u64 << HALF) as f64; 4]);
        let mut values = vec![Residues::of([0.0; 4]); self.rows * self.columns];
        for (j, row) in (0..count_of_digits(a)).zip((0..self.rows).cycle()) {
            let digit: u128 = bytemuck::pod_read_unaligned(&bytes[DIGIT_BYTES * j..][..16]);
            let value = residues(digit >> HALF).times(radix).plus(residues(digit));
            values[row * self.columns + (j & (self.columns - 1))] = value;
        }
        for row in values.chunks_exact_mut(self.columns) {
            self.evaluate(row);
        }
        values
    }

    /// Calls `butterfly` on the entries that match in the quarters of each block, with the twiddles of the
    /// block and of its halves.
    #[inline]
    #[target_feature(enable = "avx2,fma")]
    fn two_levels(
        &self,
        row: &mut [Residues],
        quarter: usize,
        butterfly: impl Fn([Residues; 4], [Residues; 3]) -> [Residues; 4],
    ) {
        let twiddles = self.twiddles.iter().zip(self.twiddles.as_chunks().0);
        for (block, (&whole, &[lower, upper])) in row.chunks_exact_mut(4 * quarter).zip(twiddles) {
            let (a, block) = block.split_at_mut(quarter);
            let (b, block) = block.split_at_mut(quarter);
            let (c, d) = block.split_at_mut(quarter);
            for j in 0..quarter {
                [a[j], b[j], c[j], d[j]] =
                    butterfly([a[j], b[j], c[j], d[j]], [whole, lower, upper]);
            }
        }
    }

    /// The top level, which is taken alone if their number is odd.
    #[target_feature(enable = "avx2,fma")]
    fn odd_level(&self, row: &mut [Residues]) {
        if self.columns.ilog2() % 2 == 1 {
            let (low, high) = row.split_at_mut(self.columns / 2);
            for (x, y) in low.iter_mut().zip(high) {
                (*x, *y) = (x.plus(*y).reduced(), x.minus(*y).reduced());
            }
        }
    }

    #[target_feature(enable = "avx2,fma")]
    fn evaluate(&self, row: &mut [Residues]) {
        self.odd_level(row);
        for step in (0..self.columns.ilog2() / 2).rev() {
            self.two_levels(
                row,
                1 << (2 * step),
                |[a, b, c, d], [whole, lower, upper]| {
                    let a = a.reduced();
                    let c = c.times(whole);
                    let d = d.times(whole);
                    let low = b.plus(d).times(lower);
                    let high = b.minus(d).times(upper);
                    let sum = a.plus(c);
                    let difference = a.minus(c);
                    [
                        sum.plus(low),
                        sum.minus(low),
                        difference.plus(high),
                        difference.minus(high),
                    ]
                },
            );
        }
    }

    /// The transpose of [`evaluate`](Self::evaluate), for entries at most q in size. It undoes that, but for
    /// a factor of the length and the sign of each index.
    #[target_feature(enable = "avx2,fma")]
    fn interpolate(&self, row: &mut [Residues]) {
        for step in 0..self.columns.ilog2() / 2 {
            self.two_levels(
                row,
                1 << (2 * step),
                |[a, b, c, d], [whole, lower, upper]| {
                    let first = a.plus(b);
                    let second = c.plus(d);
                    let low = a.minus(b).times(lower);
                    let high = c.minus(d).times(upper);
                    [
                        first.plus(second).reduced(),
                        low.plus(high).reduced(),
                        first.minus(second).times(whole),
                        low.minus(high).times(whole),
                    ]
                },
            );
        }
        self.odd_level(row);
    }

    /// Makes each column of `values` its cyclic product with that of `others`, or with itself, times `scale`.
    #[inline]
    #[target_feature(enable = "avx2,fma")]
    fn multiply<const ROWS: usize>(
        &self,
        values: &mut [Residues],
        others: Option<&[Residues]>,
        scale: Residues,
    ) {
        for column in 0..self.columns {
            let place = |row: usize| row * self.columns + column;
            let x: [Residues; ROWS] = from_fn(|row| values[place(row)]);
            let mut y: [Residues; ROWS] = from_fn(|row| others.unwrap_or(values)[place(row)]);
            for entry in &mut y {
                *entry = entry.times(scale);
            }
            for row in 0..ROWS {
                let mut sum = x[0].times(y[row]);
                for i in 1..ROWS {
                    sum = sum.plus(x[i].times(y[(ROWS + row - i) % ROWS]));
                }
                values[place(row)] = sum.reduced();
            }
        }
    }
}

fn count_of_digits(a: &[u64]) -> usize {
    (64 * a.len()).div_ceil(DIGIT_BITS)
}

#[target_feature(enable = "avx2,fma")]
fn product_in_lanes(a: &[u64], b: &[u64]) -> Vec<u64> {
    static CONSTANTS: OnceLock<Constants> = OnceLock::new();
    let constants = CONSTANTS.get_or_init(Constants::new);
    let count = count_of_digits(a) + count_of_digits(b) - 1;
    let grid = Grid::new(count, constants);
    let mut values = grid.values(a);
    let others = (a != b).then(|| grid.values(b));
    let scale = Residues::of(constants.scales[grid.columns.ilog2() as usize]);
    match grid.rows {
        1 => grid.multiply::<1>(&mut values, others.as_deref(), scale),
        3 => grid.multiply::<3>(&mut values, others.as_deref(), scale),
        5 => grid.multiply::<5>(&mut values, others.as_deref(), scale),
        _ => grid.multiply::<7>(&mut values, others.as_deref(), scale),
    }
    for row in values.chunks_exact_mut(grid.columns) {
        grid.interpolate(row);
    }

    let mut product = vec![0; a.len() + b.len() + 4];
    let bytes: &mut [u8] = bytemuck::cast_slice_mut(&mut product);
    let mut carry = 0;
    for (j, row) in (0..count).zip((0..grid.rows).cycle()) {
        let value = values[row * grid.columns + (j.wrapping_neg() & (grid.columns - 1))];
        let (low, high) = constants.number(value.positive());
        let (sum, overflow) = low.overflowing_add(carry);
        bytes[DIGIT_BYTES * j..][..16].copy_from_slice(&sum.to_le_bytes());
        carry = sum >> DIGIT_BITS | (high + u128::from(overflow)) << (128 - DIGIT_BITS);
    }
    bytes[DIGIT_BYTES * count..][..16].copy_from_slice(&carry.to_le_bytes());
    product.truncate(limbs::trim(&product).len());
    product
}

pub fn is_available() -> bool {
    is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma")
}

/// a·b for nonzero factors, if the processor has the instructions and they are not too long.
#[allow(unsafe_code)]
pub fn product(a: &[u64], b: &[u64]) -> Option<Vec<u64>> {
    let fits = count_of_digits(a) + count_of_digits(b) <= 1 << MOST_LEVELS;
    // SAFETY: the processor has just reported the features that the function is compiled for.
    (fits && is_available()).then(|| unsafe { product_in_lanes(a, b) })
}

#[test]
fn the_product_is_that_of_the_library() {
    assert!(PRIMES.iter().all(|&q| crate::is_prime64(q)));
    let mut random = crate::random::Random::new(3);
    let mut lengths: Vec<(usize, usize)> = (1..70).map(|n| (n, 1 + n * 7 % 45)).collect();
    lengths.extend([
        (352, 352),
        (353, 352),
        (700, 3),
        (900, 800),
        (1100, 1200),
        (1500, 1300),
    ]);
    for (m, n) in lengths {
        // Words of ones give the largest coefficients.
        let [a, b] = [m, n].map(|length| (0..length).map(|_| random.word()).collect::<Vec<_>>());
        let [full, other] = [m, n].map(|length| vec![u64::MAX; length]);
        for (a, b) in [(&a, &b), (&a, &a), (&full, &other)] {
            let expected = (limbs::to_biguint(a) * limbs::to_biguint(b)).to_u64_digits();
            assert_eq!(
                product(a, b),
                is_available().then_some(expected),
                "{m} by {n}"
            );
        }
    }
}

#[test]
fn the_longest_factors_are_multiplied_exactly() {
    // (B^n - 1)² = B^2n - 2·B^n + 1.
    let n = (DIGIT_BITS << (MOST_LEVELS - 1)) / 64;
    let full = vec![u64::MAX; n];
    let mut expected = [vec![0; n], full.clone()].concat();
    expected[0] = 1;
    expected[n] -= 1;
    assert!(product(&full, &full) == is_available().then_some(expected));
    assert!(product(&full, &[&full[..], &[1]].concat()).is_none());
}
