//! The Kronecker symbol.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, Zero};

/// (a | n) for a positive n, by quadratic reciprocity.
pub fn kronecker(a: &BigInt, n: &BigUint) -> i64 {
    let low = |n: &BigUint| n.iter_u64_digits().next().unwrap_or(0) % 8;
    let of_two = |n: &BigUint| [0, 1, 0, -1, 0, -1, 0, 1][low(n) as usize];
    if let Some(twos @ 1..) = n.trailing_zeros() {
        let at_two: i64 = of_two(a.magnitude());
        let at_the_power = if twos % 2 == 1 {
            at_two
        } else {
            at_two * at_two
        };
        return at_the_power * kronecker(a, &(n >> twos));
    }
    let mut a = a.mod_floor(&n.clone().into()).into_parts().1;
    let mut n = n.clone();
    let mut sign = 1;
    while let Some(twos) = a.trailing_zeros() {
        a >>= twos;
        sign *= if twos % 2 == 1 { of_two(&n) } else { 1 }
            * if low(&a) & low(&n) & 2 != 0 { -1 } else { 1 };
        (a, n) = (n % &a, a);
    }
    if n.is_one() && a.is_zero() { sign } else { 0 }
}

#[test]
fn it_is_eulers_criterion_at_a_prime() {
    for p in crate::primes_up_to(60).skip(1) {
        for a in -70i64..70 {
            let power = BigInt::from(a).modpow(&(p / 2).into(), &p.into());
            assert_eq!(
                BigInt::from(kronecker(&a.into(), &p.into())).mod_floor(&p.into()),
                power
            );
        }
    }
}

#[test]
fn it_is_multiplicative_in_an_even_modulus_too() {
    let symbol = |a: i64, n: u64| kronecker(&a.into(), &n.into());
    assert_eq!([1, 2, 3, -1, -3].map(|a| symbol(a, 2)), [1, 0, -1, 1, -1]);
    for a in -30..30 {
        for (m, n) in [(2, 1), (2, 2), (2, 3), (4, 5), (6, 14)] {
            assert_eq!(symbol(a, m * n), symbol(a, m) * symbol(a, n));
        }
    }
}
