//! The laws of valuations, residues and ideals, on seeded deep fields.

use crate::shell::{answer, montes};
use montes_algebra::{BigRational, Budget, Prime, QPoly, ZPoly, poly};
use montes_field::{Arithmetic, Options, Place};
use montes_integer::random::Random;
use montes_integer::ring::Integers;
use montes_newton::Decomposition;
use montes_order::Element;
use montes_tests::{deep, moved, prime};
use num_integer::Integer;
use serde_json::json;

/// Runs `law` on each field. Every third polynomial is not monic.
fn on_fields(count: usize, law: impl Fn(&ZPoly, &Prime, &Arithmetic, &[Place], &mut Random)) {
    let mut random = Random::new(16);
    for round in 0..count {
        let p = prime(&mut random);
        let f = deep(&p.power(1), 2 + round % 14, &mut random);
        let f = moved(&f, &mut random)
            .filter(|_| round % 3 == 0)
            .unwrap_or(f)
            .primitive();
        let field = Arithmetic::new(&f, &Options::new()).unwrap();
        law(
            &f,
            &p,
            &field,
            &field.primes_above(&p, &Budget::unlimited()).unwrap(),
            &mut random,
        );
    }
}

fn combined(g: &QPoly, h: &QPoly, is_product: bool) -> QPoly {
    let (g, h) = (Element::of(g), Element::of(h));
    if is_product {
        Element::fraction(
            &(&g.numerator() * &h.numerator()),
            g.denominator() * h.denominator(),
        )
    } else {
        g.plus(&h)
    }
    .to_polynomial()
}

/// An integer of K, from the generators.
fn integer(places: &[Place], random: &mut Random) -> QPoly {
    let constant = |random: &mut Random| {
        QPoly::new(vec![BigRational::from_integer(
            random.between(-3, 3).into(),
        )])
    };
    (0..3).fold(constant(random), |sum, _| {
        combined(
            &combined(
                &sum,
                &random.pick(places).generator(&Budget::unlimited()).unwrap(),
                true,
            ),
            &constant(random),
            false,
        )
    })
}

#[test]
fn valuations_add_and_sum_to_that_of_the_norm() {
    let budget = &Budget::unlimited();
    on_fields(150, |f, p, _, places, random| {
        let listed = Decomposition::new(f, p, budget)
            .unwrap()
            .primes(budget)
            .unwrap();
        assert!(
            listed
                .iter()
                .map(|prime| (prime.e, prime.f))
                .eq(places.iter().map(|place| (place.e(), place.f())))
        );
        let [g, h] = [f.derivative(), deep(&p.power(1), 8, random)];
        let value = |place: &Place, g: &ZPoly| place.valuation(&g.into(), budget).unwrap();
        for place in places {
            assert_eq!(
                value(place, &(&g * &h)),
                value(place, &g).zip(value(place, &h)).map(|(a, b)| a + b)
            );
            assert_eq!(value(place, &(f * &h)), None);
        }
        for g in [g, h] {
            let sum: Option<i64> = places
                .iter()
                .map(|place| Some(place.f() as i64 * value(place, &g)?))
                .sum();
            let of_lead = (p.valuation(f.leading()).unwrap() * g.degree() as u64) as i64;
            assert_eq!(
                sum,
                p.valuation(&f.resultant(&g, budget).unwrap())
                    .map(|v| v as i64 - of_lead),
                "{f} at {p}: {g}"
            );
        }
    });
}

#[test]
fn each_generator_has_one_prime_and_their_product_is_p() {
    let budget = &Budget::unlimited();
    on_fields(150, |f, p, field, places, _| {
        let mut rest = field
            .ideal(&[(&ZPoly::monomial(p.power(1), 0)).into()], budget)
            .unwrap();
        for place in places {
            let alpha = place.generator(budget).unwrap();
            let values = places
                .iter()
                .map(|other| other.valuation(&alpha, budget).unwrap());
            assert!(
                values.eq((0..places.len()).map(|i| Some(i64::from(i == place.position())))),
                "{f} at {p}"
            );
            rest = rest
                .over(&place.ideal().pow(place.e() as i64).unwrap())
                .unwrap();
        }
        assert!(rest.factors().is_empty());
    });
}

#[test]
fn residues_form_a_ring_map_with_the_prime_as_its_kernel() {
    let budget = &Budget::unlimited();
    on_fields(120, |f, p, _, places, random| {
        for place in places {
            let modulus = place.residue_field(budget).unwrap();
            let reduced = |g: ZPoly| {
                poly::rem(&Integers, g.coefficients(), modulus.coefficients())
                    .iter()
                    .map(|c| c.mod_floor(&p.power(1)))
                    .collect::<ZPoly>()
            };
            let basis = Decomposition::new(f, p, budget)
                .unwrap()
                .basis(budget)
                .unwrap();
            let [g, h] = [0; 2].map(|_| {
                combined(
                    &integer(places, random),
                    &random.pick(basis.elements()).to_polynomial(),
                    false,
                )
            });
            let residue = |g: &QPoly| place.residue(g, budget).unwrap();
            assert_eq!(
                residue(&combined(&g, &h, true)),
                reduced(&residue(&g) * &residue(&h)),
                "{f} at {p}"
            );
            assert_eq!(
                residue(&combined(&g, &h, false)),
                reduced(&residue(&g) + &residue(&h))
            );
            assert_eq!(
                (modulus.degree(), residue(&g).is_zero()),
                (place.f(), place.valuation(&g, budget).unwrap() != Some(0))
            );
        }
    });
}

#[test]
fn a_chinese_remainder_meets_its_conditions() {
    let budget = &Budget::unlimited();
    on_fields(40, |_, p, field, places, random| {
        let others = field
            .primes_above(
                &Prime::new(if p.power(1) == 5.into() { 3 } else { 5 }).unwrap(),
                budget,
            )
            .unwrap();
        let wanted: Vec<_> = places
            .iter()
            .chain(&others[..1])
            .map(|place| (place, integer(places, random), random.between(1, 5)))
            .collect();
        let congruences: Vec<_> = wanted
            .iter()
            .map(|(place, target, k)| (target.clone(), place.ideal().pow(*k).unwrap()))
            .collect();
        let minus = combined(
            &field.crt(&congruences, budget).unwrap(),
            &"-1".parse().unwrap(),
            true,
        );
        for (place, target, k) in wanted {
            assert!(
                place
                    .valuation(&combined(&minus, &target, false), budget)
                    .unwrap()
                    .is_none_or(|v| v >= k)
            );
        }
    });
}

#[test]
fn the_command_factors_what_it_can_and_refuses_zero() {
    let found = answer("ideal 2x^2+3 -x/3 -4");
    assert_eq!(
        (&found["norm"], &found["factors"][0]["exponent"]),
        (&json!("1/6"), &json!(-1))
    );
    for (line, message) in [
        ("ideal x^2-1 x-1", "zero in a factor"),
        ("ideal x^2-1 x-1 -p 3", "zero in a factor"),
        ("ideal x^2+1 0", "is zero"),
        ("ideal x^2+1 y", "written in y"),
    ] {
        assert!(
            Some(montes(line)).is_some_and(|run| run.code == 2 && run.err.contains(message)),
            "{line}"
        );
    }
    assert_eq!(answer("ideal x^2-1 x-1 x+2")["norm"], "3");
    let late = montes("ideal x^2+1 6*(2^521-1)*(2^607-1) --time-limit 0 --format json");
    assert_eq!(
        (
            late.code,
            late.json()[0]["factors"].as_array().unwrap().len()
        ),
        (3, 2)
    );
}
