use super::*;
use crate::Budget;
use crate::random::Random;
use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::One;

fn prime(bits: u64, random: &mut Random) -> BigUint {
    let mut candidates = std::iter::repeat_with(|| {
        random.bits(bits - 1) | BigUint::one() << (bits - 1) | BigUint::one()
    });
    candidates
        .find(|n| is_prime(n, &Budget::unlimited()).unwrap())
        .unwrap()
}

#[test]
fn the_gcd_agrees_with_the_binary_gcd() {
    let mut random = Random::new(7);
    for _ in 0..2000 {
        let [a, b, c] = [(); 3].map(|()| {
            let bits = random.below(400);
            random.bits(bits)
        });
        assert_eq!(gcd(&(&a * &c), &(&b * &c)), a.gcd(&b) * &c);
        let m = b + 2u8;
        assert_eq!(inverse(&a, &m).ok(), a.modinv(&m));
    }
}

#[test]
fn the_sieve_agrees_with_the_primality_test() {
    for bound in [0, 1, 2, 63, 64, 67, 128, 20_000] {
        let tested = (0..=bound).filter(|&n| is_prime(&n.into(), &Budget::unlimited()).unwrap());
        assert!(primes_up_to(bound).eq(tested), "{bound}");
    }
}

#[test]
fn strong_pseudoprimes_are_composite() {
    for n in [
        "3215031751",
        "318665857834031151167461",
        "3317044064679887385961981",
    ] {
        assert!(!is_prime(&n.parse().unwrap(), &Budget::unlimited()).unwrap());
    }
}

#[test]
fn planted_words_are_factored() {
    let mut random = Random::new(8);
    for _ in 0..3000 {
        let mut n = 1u64;
        let mut planted = std::collections::BTreeMap::new();
        for _ in 0..5 {
            let p = u64::try_from(prime(2 + random.below(31), &mut random)).unwrap();
            let k = 1 + random.below(3);
            if let Some(larger) = p
                .checked_pow(k as u32)
                .and_then(|power| n.checked_mul(power))
            {
                n = larger;
                *planted.entry(p).or_insert(0) += k;
            }
        }
        assert_eq!(
            factor_word(n).into_vec(),
            planted.into_iter().collect::<Vec<_>>()
        );
    }
}

#[test]
fn trial_division_of_long_numbers_leaves_no_small_prime() {
    let mut random = Random::new(9);
    for _ in 0..100 {
        let n = (random.bits(200) + 1u8) * prime(16, &mut random).pow(2) * 1021u32;
        let trial = trial_divide(&n, &Budget::unlimited()).unwrap();
        assert_eq!(
            trial
                .factors
                .iter()
                .fold(trial.cofactor.clone(), |n, &(p, k)| n * power(&p.into(), k)),
            n
        );
        assert!(primes_up_to(trial.bound - 1).all(|p| &trial.cofactor % p != BigUint::ZERO));
    }
}

#[test]
fn each_method_finds_its_factor() {
    let mut random = Random::new(10);
    let wide = [(30, 600), (36, 700), (30, 994), (24, 1100)];
    for (small, large) in [(11, 12), (20, 22), (30, 33), (18, 300), (45, 250), (60, 62)]
        .into_iter()
        .chain(wide)
    {
        let p = prime(small, &mut random);
        let q = prime(large, &mut random);
        let found = (0..6)
            .find_map(|effort| find_factor(&(&p * &q), effort, &Budget::unlimited()).unwrap());
        assert!(
            found == Some(p) || found == Some(q),
            "{small} and {large} bits"
        );
    }
}

#[test]
fn a_prime_just_above_a_smooth_number_is_found_far_beyond_the_reach_of_the_round() {
    let smooth = primes_up_to(100).fold(BigUint::from(1u8), |product, q| product * q);
    let p = primes_up_to(2_000)
        .skip(25)
        .map(|q| &smooth * q + 1u8)
        .find(|p| is_prime(p, &Budget::unlimited()).unwrap())
        .unwrap();
    let n = &p * prime(400, &mut Random::new(11));
    assert_eq!(find_factor(&n, 4, &Budget::unlimited()).unwrap(), Some(p));
}

#[test]
fn powers_and_coprime_bases() {
    let root = BigUint::from(1_000_003u32 * 1_009);
    let three = BigUint::from(3u8);
    for k in [1, 2, 3, 12, 35] {
        assert_eq!(
            perfect_power(&power(&root, k), 1009, &Budget::unlimited()).unwrap(),
            (root.clone(), k)
        );
    }
    for k in 0..300 {
        assert_eq!(
            remove(&(power(&three, k) * &root), &three),
            (k, root.clone())
        );
    }
    assert_eq!(
        coprime_base([12u8, 18, 35].map(BigUint::from).into()),
        [2u8, 3, 35].map(BigUint::from)
    );
}
