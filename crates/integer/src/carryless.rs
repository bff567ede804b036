//! Products of polynomials over F_2, with 64 coefficients to a word.

use std::ops::Range;
fn word_product(a: u64, b: u64) -> u128 {
    (0..64).fold(0, |sum, bit| sum ^ u128::from(a * (b >> bit & 1)) << bit)
}

/// `column` gives Σ a\[i\]·b\[len-1-i\].
#[inline(always)]
fn by_columns(
    a: &[u64],
    b: &[u64],
    wanted: Range<usize>,
    column: impl Fn(&[u64], &[u64]) -> u128,
) -> Vec<u64> {
    let mut product = vec![0; a.len() + b.len()];
    // In a square, all the mixed terms cancel.
    let is_square = std::ptr::eq(a, b);
    let columns = wanted.start.saturating_sub(1)..wanted.end.min(product.len().saturating_sub(1));
    for k in columns.filter(|k| !a.is_empty() && !b.is_empty() && (!is_square || k % 2 == 0)) {
        let (low, high) = if is_square {
            (k / 2, k / 2)
        } else {
            (k.saturating_sub(b.len() - 1), k.min(a.len() - 1))
        };
        let sum = column(&a[low..=high], &b[k - high..=k - low]);
        (product[k], product[k + 1]) = (product[k] ^ sum as u64, (sum >> 64) as u64);
    }
    product
}

fn product_portable(a: &[u64], b: &[u64], wanted: Range<usize>) -> Vec<u64> {
    by_columns(a, b, wanted, |a, b| {
        a.iter()
            .zip(b.iter().rev())
            .fold(0, |sum, (&x, &y)| sum ^ word_product(x, y))
    })
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "pclmulqdq")]
fn product_pclmul(a: &[u64], b: &[u64], wanted: Range<usize>) -> Vec<u64> {
    use std::arch::x86_64::{
        _mm_clmulepi64_si128, _mm_cvtsi64_si128, _mm_setzero_si128, _mm_xor_si128,
    };
    by_columns(a, b, wanted, |a, b| {
        let mut sum = _mm_setzero_si128();
        for (&x, &y) in a.iter().zip(b.iter().rev()) {
            sum = _mm_xor_si128(
                sum,
                _mm_clmulepi64_si128::<0>(_mm_cvtsi64_si128(x as i64), _mm_cvtsi64_si128(y as i64)),
            );
        }
        bytemuck::cast(sum)
    })
}

/// a·b, of which only the `wanted` words need be right.
pub fn product(a: &[u64], b: &[u64], wanted: Range<usize>) -> Vec<u64> {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("pclmulqdq") {
        // SAFETY: the processor has just reported the feature that the function is compiled for.
        #[allow(unsafe_code)]
        return unsafe { product_pclmul(a, b, wanted) };
    }
    product_portable(a, b, wanted)
}

#[test]
fn the_processors_product_is_the_portable_one() {
    let mut random = crate::random::Random::new(1);
    let words: Vec<u64> = (0..20).map(|_| random.word()).collect();
    (0..20).for_each(|cut| {
        assert_eq!(
            product(&words[..cut], &words[cut..], 0..20),
            product_portable(&words[..cut], &words[cut..], 0..20)
        )
    });
    assert_eq!(product_portable(&[3], &[3, 1 << 63], 0..3), [5, 1 << 63, 1]);
}
