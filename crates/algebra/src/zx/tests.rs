use super::*;
use crate::Budget;
use montes_integer::random::Random;

fn random_poly(degree: u64, random: &mut Random) -> ZPoly {
    let bits = *random.pick(&[1, 2, 6, 14, 63, 70]);
    let lead = random.signed(bits) * 2 + 1;
    (0..degree)
        .map(|_| {
            if random.below(3) == 0 {
                BigInt::ZERO
            } else {
                random.signed(bits)
            }
        })
        .chain([lead])
        .collect()
}

#[test]
fn subresultants_agree_with_the_modular_method_and_with_descartes() {
    let budget = Budget::unlimited();
    let mut random = Random::new(11);
    for _ in 0..3000 {
        let f = random_poly(1 + random.below(8), &mut random);
        let disc = f.discriminant(&budget).unwrap();
        assert_eq!(
            disc,
            f.modular_discriminant::<1>(&budget).unwrap()[0],
            "{f}"
        );
        assert_eq!(disc.is_zero(), f.require_separable(&budget).is_err(), "{f}");
        if !disc.is_zero() {
            assert_eq!(
                f.real_roots(&budget),
                f.real_roots_by_descartes(&budget),
                "{f}"
            );
        }
    }
}

#[test]
fn the_discriminant_of_a_polynomial_in_a_power_of_x() {
    let budget = Budget::unlimited();
    let mut random = Random::new(12);
    for _ in 0..200 {
        let g = random_poly(1 + random.below(7), &mut random);
        let k = 2 + random.below(10) as usize;
        let f = g.0.iter().enumerate().fold(ZPoly::default(), |f, (i, c)| {
            &f + &ZPoly::monomial(c.clone(), i * k)
        });
        assert_eq!(
            f.discriminant(&budget),
            f.modular_discriminant(&budget).map(|[disc, _]| disc),
            "{f}"
        );
    }
}

#[test]
fn planted_real_roots_are_counted() {
    let f: ZPoly = "x(x-1)(x-2)(2x-1)(x+10^30)(x+10^30+1)(x^2+1)((10^20x-1)^2+1)((10^20x-3)^2-2)"
        .parse()
        .unwrap();
    assert_eq!(f.real_roots(&Budget::unlimited()), Ok(8));
}

#[test]
fn a_repeated_factor_is_named() {
    let f: ZPoly = "(3x^2+10^25)^2(x+3)".parse().unwrap();
    let message = f
        .require_separable(&Budget::unlimited())
        .unwrap_err()
        .to_string();
    assert!(
        message.ends_with("is 3*x^2 + 10000000000000000000000000"),
        "{message}"
    );
}

#[test]
fn a_coefficient_that_shares_a_prime_with_a_modulus_does_no_harm() {
    let budget = Budget::unlimited();
    let mut random = Random::new(13);
    let moduli: Vec<u64> = multimodular::moduli(false)
        .take(1500)
        .map(|ring| ring.modulus())
        .collect();
    assert!((1..moduli.len()).all(|i| {
        moduli[..i]
            .iter()
            .all(|&m| num_integer::gcd(m, moduli[i]) == 1)
    }));
    let shared: BigInt = moduli[..12]
        .iter()
        .map(|&m| BigInt::from(montes_integer::factor_word(m)[0].0))
        .product();
    assert!(
        !(&shared
            % moduli[..12]
                .iter()
                .copied()
                .map(BigInt::from)
                .product::<BigInt>())
        .is_zero()
    );
    for _ in 0..300 {
        let f = random_poly(2 + random.below(7), &mut random);
        let f: ZPoly =
            f.0.iter()
                .map(|c| {
                    if random.below(2) == 0 {
                        c * &shared
                    } else {
                        c.clone()
                    }
                })
                .collect();
        assert_eq!(
            f.discriminant(&budget),
            f.modular_discriminant(&budget).map(|[disc, _]| disc),
            "{f}"
        );
    }
}
