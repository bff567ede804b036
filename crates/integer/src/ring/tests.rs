use super::*;
use crate::limbs;
use crate::random::Random;
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;

/// Numbers near powers of 2^64 upset long division most.
fn awkward(random: &mut Random, words: u64) -> BigUint {
    let limb = |random: &mut Random| {
        let any = random.word();
        *random.pick(&[0, 1, u64::MAX, u64::MAX - 1, 1 << 63, any, any >> 40])
    };
    limbs::to_biguint(&(0..words).map(|_| limb(random)).collect::<Vec<_>>())
}

fn agrees_with_big_integers<R: Modular>(m: &BigUint, random: &mut Random) {
    let ring = R::new(m);
    let words = m.bits().div_ceil(64);
    let numbers: Vec<BigUint> = (0..12)
        .map(|i| awkward(random, 1 + i % 3 * words))
        .collect();
    let elements: Vec<_> = numbers
        .iter()
        .map(|n| ring.reduce(&n.clone().into()))
        .collect();
    let x = &elements[..6];
    let y = &elements[6..];
    let sum: BigUint = (0..6).map(|i| &numbers[i] * &numbers[11 - i]).sum();
    assert_eq!(ring.lift(&ring.convolve(x, y)), sum % m);
    for i in 0..6 {
        let a = &numbers[i] % m;
        let b = &numbers[i + 6] % m;
        assert_eq!(ring.lift(&ring.add(&x[i], &y[i])), (&a + &b) % m);
        assert_eq!(ring.lift(&ring.sub(&x[i], &y[i])), (&a + m - &b) % m);
        assert_eq!(ring.lift(&ring.mul(&x[i], &y[i])), &a * &b % m);
        assert_eq!(ring.reduce(&-BigInt::from(a.clone())), ring.neg(&x[i]));
        if b > BigUint::from(1u8) && a != BigUint::ZERO {
            let (q, r) = ring.div_rem(&x[i], &y[i]);
            assert_eq!((ring.lift(&q), ring.lift(&r)), a.div_rem(&b));
            let (k, rest) = ring.remove(&x[i], &y[i]);
            assert_eq!(ring.lift(&rest) * b.pow(k as u32), a);
            assert_ne!(ring.lift(&rest) % &b, BigUint::ZERO);
            match ring.inverse(&x[i]).map_err(|obstacle| *obstacle) {
                Ok(inverse) => assert_eq!(ring.mul(&inverse, &x[i]), ring.one()),
                Err(Obstacle::Divisor(d)) => assert_eq!(d, a.gcd(m)),
                Err(other) => panic!("{other:?}"),
            }
        }
    }
}

#[test]
fn modular_rings_agree_with_big_integers() {
    let mut random = Random::new(1);
    for round in 0..3000u64 {
        let word =
            (random.bits(1 + round % 62) | BigUint::from(1u8) << (round % 63)).max(2u8.into());
        agrees_with_big_integers::<WordMod>(&word, &mut random);
        agrees_with_big_integers::<BigMod>(
            &(awkward(&mut random, 1 + round % 7) + 2u8),
            &mut random,
        );
        agrees_with_big_integers::<BigMod>(&(BigUint::from(2u8) << (round % 300)), &mut random);
    }
    agrees_with_big_integers::<BigMod>(&(awkward(&mut random, 250) + 2u8), &mut random);
}

#[test]
fn long_products_agree_with_the_library() {
    let mut random = Random::new(15);
    let all_ones = (BigInt::from(1) << (64 * 2048)) - 1;
    let a = BigInt::from(awkward(&mut random, 1700));
    let b = -BigInt::from(random.bits(300_000));
    for (x, y) in [(&a, &b), (&b, &b), (&all_ones, &all_ones)] {
        assert_eq!(crate::long::product(x, y), x * y);
    }
}

#[test]
fn montgomery_form_agrees_with_big_integers() {
    let mut random = Random::new(2);
    for _ in 0..500 {
        let n = awkward(&mut random, 3) | BigUint::from(3u8);
        let ring = Montgomery::<3>::new(&n);
        let [a, b, c] = [(); 3].map(|()| random.word());
        let square = ring.mul(&ring.small(a), &ring.small(a));
        let got = ring.sub(
            &ring.mul(&square, &ring.add(&square, &ring.small(b))),
            &ring.small(c),
        );
        let square = BigUint::from(a) * a;
        let want = (&square * (&square + b) + &n * c - c) << 192u32;
        assert_eq!(limbs::to_biguint(&got), want % &n);
    }
}
