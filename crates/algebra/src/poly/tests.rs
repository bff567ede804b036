use super::*;
use crate::tower::Tower;
use crate::{Budget, poly};
use montes_integer::random::Random;
use montes_integer::ring::schoolbook;
use montes_integer::ring::{BigMod, Field, Integers, Modular, Obstacle, Ring, WordMod};
use num_bigint::BigUint;

fn random_monic<F: Field>(field: &F, degree: u64, random: &mut Random) -> Poly<F::El> {
    let sparse = random.below(3) == 0;
    let mut coefficient = |_| {
        if sparse && random.below(3) > 0 {
            field.zero()
        } else {
            field.random(random)
        }
    };
    (0..degree)
        .map(&mut coefficient)
        .chain([field.one()])
        .collect()
}

/// Ben-Or's test, one gcd for each degree.
fn is_irreducible<F: Field>(field: &F, f: &[F::El]) -> bool {
    let ring = Quotient::new(field, f);
    let x = monomial(field, field.one(), 1);
    let mut h = x.clone();
    (0..(f.len() - 1) / 2).all(|_| {
        h = ring.pow(&h, &field.size());
        gcd(field, f, &sub(field, &h, &x), &Budget::unlimited())
            .unwrap()
            .len()
            == 1
    })
}

fn factors_multiply_back<F: Field>(field: &F, rounds: usize, degree: u64) {
    let mut random = Random::new(4);
    for _ in 0..rounds {
        let mut f = monomial(field, field.one(), 0);
        for _ in 0..3 {
            let g = random_monic(field, 1 + random.below(degree), &mut random);
            f = mul(
                field,
                &f,
                &pow(field, &g, *random.pick(&[1, 1, 2, 3, 4, 6])),
            );
        }
        let factors = factor(field, &f, &Budget::unlimited()).unwrap();
        let product = factors
            .iter()
            .fold(monomial(field, field.one(), 0), |p, (g, k)| {
                mul(field, &p, &pow(field, g, *k))
            });
        assert_eq!(product, f);
        for (i, (g, _)) in factors.iter().enumerate() {
            assert!(is_irreducible(field, g) && factors[..i].iter().all(|(h, _)| h != g));
        }
    }
}

#[test]
fn factoring_over_prime_fields_and_towers() {
    for p in [2, 3, 5, 101, (1 << 61) - 1] {
        factors_multiply_back(&WordMod::of(p), 40, 30);
    }
    factors_multiply_back(&BigMod::new(&((BigUint::from(1u8) << 89) - 1u8)), 10, 6);
    for (p, psi) in [(2, &[1, 1, 0, 1][..]), (3, &[1, 0, 1])] {
        let base = WordMod::of(p);
        let mut tower = Tower::new(&base);
        tower.push(tower.top().embed(psi));
        factors_multiply_back(&tower.top(), 30, 6);
    }
}

/// Frobenius permutes the n-th roots of unity as multiplication by p permutes Z/n.
#[test]
fn the_factors_of_roots_of_unity_have_the_degrees_of_their_orbits() {
    for p in [2, 3, 101, 1_000_003] {
        let field = WordMod::of(p);
        for n in (2..200).chain([455, 851, 1001]).filter(|n| n % p != 0) {
            let orbit = |k: u64| {
                std::iter::successors(Some(k), move |j| Some(j * p % n).filter(|&j| j != k))
            };
            let mut lengths: Vec<_> = (0..n)
                .filter(|&k| orbit(k).all(|j| j >= k))
                .map(|k| orbit(k).count())
                .collect();
            lengths.sort_unstable();
            let f = sub(&field, &monomial(&field, 1, n as usize), &[1]);
            assert_eq!(
                factor_degrees(&field, &f, &Budget::unlimited())
                    .unwrap()
                    .to_vec(),
                lengths,
                "x^{n} - 1 at {p}"
            );
        }
    }
}

#[test]
fn substitution_agrees_with_horner() {
    let field = WordMod::of(1_000_003);
    let mut random = Random::new(7);
    let budget = Budget::unlimited();
    for _ in 0..200 {
        let n = 2 + random.below(40);
        let f = random_monic(&field, n, &mut random);
        let ring = Quotient::new(&field, &f);
        let [g, h] = [(); 2].map(|()| random_monic(&field, random.below(n), &mut random));
        let table =
            frobenius::Substitution::new(&ring, &g, random.below(50) as usize, &budget).unwrap();
        let constants: Vec<_> = h.iter().map(|&c| ring.small(c)).collect();
        assert_eq!(
            table.apply(&ring, &h, &budget).unwrap(),
            evaluate(&ring, &constants, &g)
        );
    }
}

#[test]
fn an_expansion_sums_to_the_polynomial() {
    let ring = WordMod::of(1 << 40);
    let mut random = Random::new(5);
    for _ in 0..500 {
        let f = random_monic(&ring, random.below(30), &mut random);
        let phi = random_monic(&ring, 1 + random.below(8), &mut random);
        let digits = expansion(&ring, &f, &phi, usize::MAX, &Budget::unlimited()).unwrap();
        let sum = digits
            .chunks(phi.len() - 1)
            .rev()
            .fold(Poly::new(), |sum, a| add(&ring, &mul(&ring, &sum, &phi), a));
        assert_eq!(sum, f);
    }
}

#[test]
fn fast_products_agree_with_the_schoolbook() {
    let mut random = Random::new(6);
    fn check<R: Field>(ring: &R, random: &mut Random) {
        for longest in [20, 90, 200, 900] {
            let a = random_monic(ring, longest, random);
            let b = Poly::from_elem(ring.neg(&ring.one()), 1 + random.below(longest) as usize);
            let all = a.len() + b.len() - 1;
            let square = schoolbook(ring, &b, &b, 0..2 * b.len() - 1);
            for wanted in [0..all, random.below(all as u64) as usize..all, 0..all / 2] {
                assert_eq!(
                    ring.polynomial_product(&a, &b, wanted.clone()),
                    schoolbook(ring, &a, &b, wanted)
                );
            }
            assert_eq!(Quotient::new(ring, &a).mul(&b, &b), rem(ring, &square, &a));
            let whole = add(ring, &mul(ring, &a, &square), &b);
            assert_eq!(div_rem(ring, &whole, &a), (square.clone(), b.clone()));
            assert_eq!(
                quotient_of_product(ring, &b, &square, &a),
                div_rem(ring, &mul(ring, &b, &square), &a).0
            );
            let phi = random_monic(ring, 3, random);
            let terms = 1 + random.below(2 * longest) as usize;
            let mut rest = whole.clone();
            for digit in expansion(ring, &whole, &phi, terms, &Budget::unlimited())
                .unwrap()
                .chunks(3)
            {
                let expected;
                (rest, expected) = div_rem(ring, &rest, &phi);
                assert_eq!(trimmed(ring, copy(digit)), expected);
            }
        }
    }
    for m in [
        2,
        101,
        2179,
        32_749,
        (1 << 20) - 1,
        (1 << 30) - 1,
        1 << 40,
        (1 << 63) - 1,
    ] {
        check(&WordMod::of(m), &mut random);
    }
    for bits in [128, 190, 256, 700] {
        check(
            &BigMod::new(&((BigUint::from(1u8) << bits) - 1u8)),
            &mut random,
        );
    }
    for bits in [1, 13, 14, 15, 31, 200] {
        let [a, b] = [40, 55].map(|len| (0..len).map(|_| random.signed(bits)).collect::<Vec<_>>());
        let all = 0..a.len() + b.len() - 1;
        assert_eq!(
            Integers.polynomial_product(&a, &b, all.clone()),
            schoolbook(&Integers, &a, &b, all)
        );
    }
}

#[test]
fn every_floor_of_a_tower_is_a_field() {
    let mut random = Random::new(3);
    for p in [2, 3, 101] {
        let base = WordMod::of(p);
        let mut tower = Tower::new(&base);
        for f in [1, 2, 1, 3, 2] {
            let psi = loop {
                let top = tower.top();
                let psi: Poly<_> = (0..f)
                    .map(|_| top.random(&mut random))
                    .chain([top.one()])
                    .collect();
                if matches!(
                    &poly::factor(&top, &psi, &Budget::unlimited()).unwrap()[..],
                    [(_, 1)]
                ) {
                    break psi;
                }
            };
            let root = tower.push(psi.clone());
            let field = tower.top();
            assert!(field.is_zero(&poly::evaluate(&field, &psi, &root)));
            for _ in 0..10 {
                let [a, b, c] = [(); 3].map(|()| field.random(&mut random));
                assert_eq!(
                    field.mul(&a, &field.add(&b, &c)),
                    field.add(&field.mul(&a, &b), &field.mul(&c, &a))
                );
                assert_eq!(field.pow(&a, &field.size()), a);
                assert!(a.is_empty() || field.mul(&a, &field.inverse(&a).unwrap()) == field.one());
            }
        }
    }
}

#[test]
fn a_failed_inversion_names_the_floor_that_splits() {
    let base = WordMod::of(7);
    let mut tower = Tower::new(&base);
    let y = tower.push(tower.top().embed(&[6, 0, 1]));
    let ring = tower.top();
    let obstacle = ring.inverse(&ring.add(&y, &ring.one())).unwrap_err();
    let one = vec![num_bigint::BigInt::from(1)];
    assert!(
        matches!(*obstacle, Obstacle::Factor { height: 1, factor } if factor == [one.clone(), one])
    );
}
