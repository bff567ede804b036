//! The inner loops of polynomials over a small modulus, laid out for vector lanes.

use crate::vector::vectorised;
use std::ops::Range;

/// How many coefficients of a product are summed at once.
const TILE: usize = 64;

/// Two neighbouring coefficients below 2^15, as the halves of a word.
type Pair = u32;

/// For each k, the sum over i of the dot products of `a[i]` and `b[k + 2i]`, modulo 2^32.
#[inline(always)]
fn tile_portable(a: &[Pair], b: &[Pair]) -> [u32; TILE] {
    let mut sums = [0u32; TILE];
    for (x, window) in a.iter().zip(b.windows(TILE).step_by(2)) {
        for (sum, y) in sums.iter_mut().zip(window) {
            *sum = sum.wrapping_add((x & 0xffff) * (y & 0xffff) + (x >> 16) * (y >> 16));
        }
    }
    sums
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2")]
fn tile_avx2(a: &[Pair], b: &[Pair]) -> [u32; TILE] {
    use std::arch::x86_64::{
        __m256i, _mm256_add_epi32, _mm256_madd_epi16, _mm256_set1_epi32, _mm256_setzero_si256,
    };
    let mut sums = [_mm256_setzero_si256(); TILE / 8];
    for (i, &x) in a.iter().enumerate() {
        let x = _mm256_set1_epi32(x as i32);
        let window = &b[2 * i..][..TILE];
        for (sum, lanes) in sums.iter_mut().zip(window.chunks_exact(8)) {
            *sum = _mm256_add_epi32(
                *sum,
                _mm256_madd_epi16(
                    x,
                    bytemuck::pod_read_unaligned::<__m256i>(bytemuck::cast_slice(lanes)),
                ),
            );
        }
    }
    bytemuck::cast(sums)
}

#[inline(always)]
fn tile(a: &[Pair], b: &[Pair]) -> [u32; TILE] {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") {
        // SAFETY: the processor has just reported the feature that the function is compiled for.
        #[allow(unsafe_code)]
        return unsafe { tile_avx2(a, b) };
    }
    tile_portable(a, b)
}

/// Whether [`product`] can take a factor of this length.
#[inline]
pub fn fits(m: u64, length: usize) -> bool {
    m < 1 << 15 && (m - 1) * (m - 1) * (length as u64) < 1 << 32
}

#[inline(always)]
fn product_portable(m: u64, a: &[u64], b: &[u64], wanted: Range<usize>) -> Vec<u64> {
    // With `a` reversed and padded to an even length, coefficient k is a dot product at offset k of the padded `b`.
    let top = a.len().next_multiple_of(2) - 1;
    let pair = |low: u64, high: u64| (low | high << 16) as Pair;
    let reversed: Vec<Pair> = a
        .chunks(2)
        .rev()
        .map(|two| pair(two.get(1).copied().unwrap_or(0), two[0]))
        .collect();
    let mut padded = vec![0; 2 * top + b.len() + 2 * TILE];
    padded[top - 1] = pair(0, b[0]);
    padded[top..]
        .iter_mut()
        .zip(b.iter().zip(&b[1..]))
        .for_each(|(entry, (&low, &high))| *entry = pair(low, high));
    padded[top + b.len() - 1] = pair(b[b.len() - 1], 0);
    let (m, reciprocal, mut product) = (
        m as u32,
        ((1 << 32) / m) as u32,
        Vec::with_capacity(wanted.len() + TILE),
    );
    for k in wanted.clone().step_by(TILE) {
        let first = top.saturating_sub(k + TILE) / 2;
        let end = reversed.len().min((top + b.len() + 1 - k) / 2);
        let rest = |sum: &u32| sum - ((u64::from(*sum) * u64::from(reciprocal)) >> 32) as u32 * m;
        product.extend(
            tile(&reversed[first..end], &padded[k + 2 * first..])
                .iter()
                .map(rest)
                .map(|r| u64::from(r.min(r.wrapping_sub(m)))),
        );
    }
    product.truncate(wanted.len());
    product
}
vectorised!(pub fn product(m: u64, a: &[u64], b: &[u64], wanted: Range<usize>) -> Vec<u64> = product_portable);

/// `a[j] = c·a[j] + q·low[j] + r·high[j]` modulo m < 2^30, by Shoup's method with one quotient for all three.
#[inline(always)]
fn combine_portable(m: u64, a: &mut [u64], low: &[u64], high: &[u64], factors: [u64; 3]) {
    let ratios = factors.map(|factor| ((factor << 32) / m) as u32);
    let m = m as u32;
    let dot = |weights: [u32; 3], terms: [u64; 3]| {
        (0..3)
            .map(|i| u64::from(weights[i]) * (terms[i] & 0xffff_ffff))
            .fold(0, u64::wrapping_add)
    };
    let factors = factors.map(|factor| factor as u32);
    for ((entry, &x), &y) in a.iter_mut().zip(low).zip(high) {
        let rest = dot(factors, [*entry, x, y])
            .wrapping_sub((dot(ratios, [*entry, x, y]) >> 32) * u64::from(m))
            as i64;
        *entry = (rest - if rest >= m.into() { m.into() } else { 0 }) as u64;
    }
}
vectorised!(pub fn combine(m: u64, a: &mut [u64], low: &[u64], high: &[u64], factors: [u64; 3]) -> () = combine_portable);

/// A row of a small matrix, with zeros past its end.
pub type ShortRow = [u32; 32];

fn combination_portable(weights: &ShortRow, rows: &[ShortRow]) -> [u64; 32] {
    let mut sums = [0; 32];
    for (&weight, row) in weights.iter().zip(rows) {
        for (sum, &entry) in sums.iter_mut().zip(row) {
            *sum += u64::from(weight) * u64::from(entry);
        }
    }
    sums
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2")]
fn combination_avx2(weights: &ShortRow, rows: &[ShortRow]) -> [u64; 32] {
    use std::arch::x86_64::{
        __m128i, _mm256_add_epi64, _mm256_cvtepu32_epi64, _mm256_mul_epu32, _mm256_set1_epi32,
        _mm256_setzero_si256,
    };
    let mut sums = [_mm256_setzero_si256(); 8];
    for (&weight, row) in weights.iter().zip(rows) {
        let weight = _mm256_set1_epi32(weight as i32);
        let quarters: [__m128i; 8] = bytemuck::cast(*row);
        for (sum, entries) in sums.iter_mut().zip(quarters) {
            *sum = _mm256_add_epi64(
                *sum,
                _mm256_mul_epu32(weight, _mm256_cvtepu32_epi64(entries)),
            );
        }
    }
    bytemuck::cast(sums)
}

/// Σ `weights[i]`·`rows[i]`, which the caller keeps below 2^64.
#[inline]
pub fn combination(weights: &ShortRow, rows: &[ShortRow]) -> [u64; 32] {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") {
        // SAFETY: the processor has just reported the feature that the function is compiled for.
        #[allow(unsafe_code)]
        return unsafe { combination_avx2(weights, rows) };
    }
    combination_portable(weights, rows)
}

#[test]
fn the_vector_paths_agree_with_the_portable_ones() {
    let mut random = crate::random::Random::new(5);
    for m in [2, 3, 101, 32_749, (1 << 30) - 35] {
        let [mut a, b, c] = [0; 3].map(|_| {
            (0..300)
                .map(|i| if i % 7 == 0 { m - 1 } else { random.below(m) })
                .collect::<Vec<_>>()
        });
        let mut other = a.clone();
        let factors = [m - 1, random.below(m), m - 1];
        let expected: Vec<u64> = (0..300)
            .map(|j| (factors[0] * a[j] + factors[1] * b[j] + factors[2] * c[j]) % m)
            .collect();
        combine(m, &mut a, &b, &c, factors);
        combine_portable(m, &mut other, &b, &c, factors);
        assert_eq!((&a, &other), (&expected, &expected));
        let rows: [ShortRow; 9] =
            std::array::from_fn(|i| std::array::from_fn(|j| b[32 * i + j] as u32));
        assert_eq!(
            combination(&rows[0], &rows),
            combination_portable(&rows[0], &rows)
        );
        let pairs: Vec<Pair> = b.iter().map(|&x| x as u32 & 0x7fff_7fff).collect();
        assert_eq!(
            tile(&pairs[..99], &pairs[1..]),
            tile_portable(&pairs[..99], &pairs[1..])
        );
    }
}
