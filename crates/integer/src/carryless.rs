//! Products of polynomials over F_2, with 64 coefficients to a word.

use std::ops::Range;

/// Defines `$name` as `$general`, which is given the quickest product of two words as its last argument.
macro_rules! by_words {
    ($(#[$doc:meta])* fn $name:ident($($argument:ident: $type:ty),*) = $general:ident) => {
        $(#[$doc])*
        #[inline]
        pub fn $name($($argument: $type),*) {
            #[cfg(target_arch = "x86_64")]
            if is_x86_feature_detected!("pclmulqdq") {
                #[target_feature(enable = "pclmulqdq")]
                fn with_instruction($($argument: $type),*) {
                    $general($($argument,)* |a, b| instruction::word_product(a, b))
                }
                // SAFETY: the processor has just reported the feature that the function is compiled for.
                #[allow(unsafe_code)]
                return unsafe { with_instruction($($argument),*) };
            }
            $general($($argument,)* word_product)
        }
    };
}

fn word_product(a: u64, b: u64) -> u128 {
    (0..64).fold(0, |sum, bit| sum ^ u128::from(a * (b >> bit & 1)) << bit)
}

#[inline(always)]
fn square_by(a: &mut Vec<u64>, times: impl Fn(u64, u64) -> u128) {
    let length = a.len();
    a.resize(2 * length, 0);
    // All the mixed terms cancel.
    for k in (0..length).rev() {
        let square = times(a[k], a[k]);
        a[2 * k] = square as u64;
        a[2 * k + 1] = (square >> 64) as u64;
    }
}
by_words!(
    /// Squares in place.
    fn square(a: &mut Vec<u64>) = square_by
);

#[inline(always)]
fn add_multiple_by(sum: &mut [u64], a: &[u64], factor: u64, times: impl Fn(u64, u64) -> u128) {
    let mut spill = 0;
    for (word, &x) in sum.iter_mut().zip(a) {
        let product = times(x, factor);
        *word ^= product as u64 ^ spill;
        spill = (product >> 64) as u64;
    }
    sum[a.len()] ^= spill;
}
by_words!(
    /// Adds a·`factor` to a `sum` that is longer than a.
    fn add_multiple(sum: &mut [u64], a: &[u64], factor: u64) = add_multiple_by
);

#[inline(always)]
fn mix_by(f: &mut [u64], g: &mut [u64], rows: [[u64; 2]; 2], times: impl Fn(u64, u64) -> u128) {
    let mut spills = [0; 2];
    for (x, y) in f.iter_mut().zip(g) {
        let first = times(*x, rows[0][0]) ^ times(*y, rows[0][1]);
        let second = times(*x, rows[1][0]) ^ times(*y, rows[1][1]);
        *x = first as u64 ^ spills[0];
        *y = second as u64 ^ spills[1];
        spills = [(first >> 64) as u64, (second >> 64) as u64];
    }
}
by_words!(
    /// Multiplies the column (f, g) by a matrix, where the result has no more words than they both have.
    fn mix(f: &mut [u64], g: &mut [u64], rows: [[u64; 2]; 2]) = mix_by
);

fn product_portable(a: &[u64], b: &[u64]) -> Vec<u64> {
    let mut product = vec![0; a.len() + b.len()];
    for (k, &factor) in b.iter().enumerate() {
        add_multiple_by(&mut product[k..], a, factor, word_product);
    }
    product
}

#[cfg(target_arch = "x86_64")]
mod instruction {
    use smallvec::SmallVec;
    use std::arch::x86_64::{
        __m128i, _mm_clmulepi64_si128, _mm_cvtsi64_si128, _mm_set_epi64x, _mm_setzero_si128,
        _mm_slli_si128, _mm_srli_si128, _mm_xor_si128,
    };
    use std::ops::Range;

    #[inline]
    #[target_feature(enable = "pclmulqdq")]
    pub fn word_product(a: u64, b: u64) -> u128 {
        let (a, b) = (_mm_cvtsi64_si128(a as i64), _mm_cvtsi64_si128(b as i64));
        bytemuck::cast(_mm_clmulepi64_si128::<0>(a, b))
    }

    /// Each two words, and then their sum.
    #[inline]
    #[target_feature(enable = "pclmulqdq")]
    fn pairs(a: &[u64], pairs: &mut SmallVec<[[__m128i; 2]; 16]>) {
        for words in a.chunks(2) {
            let (low, high) = (words[0] as i64, words.get(1).copied().unwrap_or(0) as i64);
            pairs.push([_mm_set_epi64x(high, low), _mm_cvtsi64_si128(low ^ high)]);
        }
    }

    /// Column by column, two words at a time, with Karatsuba's three products for each.
    #[target_feature(enable = "pclmulqdq")]
    pub fn product(first: &[u64], second: &[u64], wanted: Range<usize>) -> Vec<u64> {
        let (mut a, mut b) = (SmallVec::new(), SmallVec::new());
        pairs(first, &mut a);
        pairs(second, &mut b);
        let mut product = vec![0; 2 * (a.len() + b.len())];
        let mut spill = _mm_setzero_si128();
        let columns = (wanted.start / 2).saturating_sub(1)..wanted.end.div_ceil(2);
        for k in columns.take_while(|&k| k < a.len() + b.len()) {
            let [mut low, mut mixed, mut high] = [_mm_setzero_si128(); 3];
            let start = (k + 1).saturating_sub(b.len());
            let falling = b[..k + 1 - start].iter().rev();
            for ([x, x_sum], [y, y_sum]) in a[start..].iter().zip(falling) {
                low = _mm_xor_si128(low, _mm_clmulepi64_si128::<0x00>(*x, *y));
                high = _mm_xor_si128(high, _mm_clmulepi64_si128::<0x11>(*x, *y));
                mixed = _mm_xor_si128(mixed, _mm_clmulepi64_si128::<0x00>(*x_sum, *y_sum));
            }
            let middle = _mm_xor_si128(mixed, _mm_xor_si128(low, high));
            let words = _mm_xor_si128(_mm_xor_si128(low, spill), _mm_slli_si128::<8>(middle));
            product[2 * k..][..2].copy_from_slice(&bytemuck::cast::<_, [u64; 2]>(words));
            spill = _mm_xor_si128(high, _mm_srli_si128::<8>(middle));
        }
        product.truncate(first.len() + second.len());
        product
    }
}

/// a·b, of which only the `wanted` words need be right.
#[cfg_attr(not(target_arch = "x86_64"), allow(unused_variables))]
pub fn product(a: &[u64], b: &[u64], wanted: Range<usize>) -> Vec<u64> {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("pclmulqdq") {
        // SAFETY: the processor has just reported the feature that the function is compiled for.
        #[allow(unsafe_code)]
        return unsafe { instruction::product(a, b, wanted) };
    }
    product_portable(a, b)
}

#[test]
fn the_processors_products_are_the_portable_ones() {
    assert_eq!(product_portable(&[3], &[3, 1 << 63]), [5, 1 << 63, 1]);
    let mut random = crate::random::Random::new(1);
    let words: Vec<u64> = (0..41).map(|_| random.word()).collect();
    for cut in 0..=words.len() {
        let (a, b) = words.split_at(cut);
        let expected = product_portable(a, b);
        for wanted in [0..41, 0..cut, cut..41] {
            assert_eq!(
                product(a, b, wanted.clone())[wanted.clone()],
                expected[wanted]
            );
        }
        let [mut quick, mut portable] = [a.to_vec(), a.to_vec()];
        square(&mut quick);
        square_by(&mut portable, word_product);
        assert_eq!([quick, portable], [0; 2].map(|_| product_portable(a, a)));

        let rows = [[words[0], words[1]], [words[2], words[3]]];
        let row = |[u, v]: [u64; 2]| {
            let mut sum = product_portable(a, &[u]);
            add_multiple(&mut sum, &words[41 - cut..], v);
            sum
        };
        let mut mixed = [a, &words[41 - cut..]].map(|f| [f, &[0]].concat());
        let [f, g] = &mut mixed;
        mix(f, g, rows);
        assert_eq!(mixed, rows.map(row));
    }
}
