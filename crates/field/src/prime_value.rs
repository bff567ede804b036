//! Irreducibility from one value that is nearly prime, after Brillhart.

use montes_algebra::ZPoly;
use montes_integer::is_prime64;
use num_traits::ToPrimitive;
use smallvec::SmallVec;

/// Each value succeeds about one time in six.
const TRIES: i64 = 40;

/// Whether a value in one word shows that f is irreducible, given that no factor has a degree below `least` ≥ 1.
///
/// If x is more than s from every root, each factor exceeds s^`least` in size there. So f cannot have two
/// factors if f(x) is a prime times a number no larger than that.
pub fn has_prime_value(f: &ZPoly, least: u32) -> bool {
    let falling: Option<SmallVec<[i64; 16]>> = f
        .coefficients()
        .iter()
        .rev()
        .map(|c| c.to_i64().filter(|&c| c != i64::MIN))
        .collect();
    let Some(falling) = falling else { return false };
    let value = |falling: &[i64], x: i64| {
        falling
            .iter()
            .try_fold(0i64, |sum, &c| sum.checked_mul(x)?.checked_add(c))
    };
    // Where Cauchy's polynomial is positive, the leading term outweighs the others.
    let cauchy: SmallVec<[i64; 16]> = falling
        .iter()
        .enumerate()
        .map(|(i, c)| if i == 0 { c.abs() } else { -c.abs() })
        .collect();
    let Some(radius) = (0..60)
        .map(|k| 1 << k)
        .find(|&radius| value(&cauchy, radius).is_some_and(|value| value > 0))
    else {
        return false;
    };
    let points = (32..32 + TRIES / 2).flat_map(|gap| [(gap, radius + gap), (gap, -radius - gap)]);
    points
        .map_while(|(gap, x)| Some((gap as u64, value(&falling, x)?.unsigned_abs())))
        .any(|(gap, value)| {
            let mut rest = value >> value.trailing_zeros();
            let mut small = 1 << value.trailing_zeros();
            for p in [3, 5, 7, 11, 13, 17, 19] {
                while rest.is_multiple_of(p) {
                    rest /= p;
                    small *= p;
                }
            }
            small <= gap.saturating_pow(least) && is_prime64(rest)
        })
}

#[test]
fn no_product_passes_and_most_irreducible_polynomials_do() {
    let mut random = montes_integer::random::Random::new(7);
    let mut next = |degree: usize| {
        (0..degree)
            .map(|_| random.between(-40, 40))
            .chain([1])
            .collect::<ZPoly>()
    };
    for i in 0..20_000 {
        let least = 1 + i % 2;
        let product = &next(least) * &next(2 + i % 3);
        assert!(!has_prime_value(&product, least as u32), "{product}");
    }
    assert!((0..100).filter(|_| has_prime_value(&next(5), 1)).count() > 80);
}
