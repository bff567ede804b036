//! Answers at all primes.

use montes_algebra::{BigInt, Budget, Error, Prime, ZPoly, parse_integer};
use montes_field::{Discriminant, NumberField, Options, PowerBasis, Status, rational_factors};
use montes_integer::random::Random;
use montes_integer::ring::Obstacle;
use montes_newton::{Decomposition, Modulus, basis_modulo};
use montes_order::{Order, Triangular, assemble};
use montes_tests::{deep, moved};
use std::sync::atomic::AtomicBool;
use std::time::Duration;

const P: &str = "(2^127-1)";
const Q: &str = "(2^107-1)";

fn primes(texts: &[&str]) -> Vec<Prime> {
    texts
        .iter()
        .map(|text| Prime::new(parse_integer(text).unwrap()).unwrap())
        .collect()
}

fn no_time() -> Budget<'static> {
    Budget::unlimited().with_time_limit(Duration::ZERO)
}

fn field(text: &str) -> NumberField {
    NumberField::new(
        &text.parse().unwrap(),
        &Options::new(),
        &Budget::unlimited(),
    )
    .unwrap()
}

/// With no time to factor, the work modulo N = PQ must give what the work at P and at Q gives.
#[test]
fn a_composite_modulus_gives_the_answer_of_its_primes() {
    let (budget, mut random, both) = (
        Budget::unlimited(),
        Random::new(1),
        primes(&["2^61-1", "2^31-1"]),
    );
    let (n, mut unsplit) = (both[0].power(1) * both[1].power(1), 0);
    for round in 0..150 {
        let f = deep(&n, 8, &mut random);
        let f = moved(&f, &mut random)
            .filter(|_| round % 4 == 0)
            .unwrap_or(f);
        let modulus = Modulus::Composite(n.magnitude());
        let Ok(triangular) = basis_modulo(&f.monic_transform(), modulus, &budget) else {
            continue;
        };
        let basis = assemble(&f, &[n.magnitude().clone()], vec![triangular], &budget).unwrap();
        let known =
            NumberField::new(&f, &Options::new().only_primes(both.clone()), &no_time()).unwrap();
        assert_eq!(basis, known.basis, "{f}");
        unsplit += usize::from(known.discriminant.index > BigInt::from(1));
    }
    assert!(unsplit > 50, "only {unsplit} samples had an index");
}

/// Small primes make zero divisors common. Each must end in a divisor of N, or in the right answer.
#[test]
fn work_modulo_a_small_composite_is_right_or_splits_it() {
    let (budget, mut random, both) = (Budget::unlimited(), Random::new(3), primes(&["13", "17"]));
    let (mut answered, mut split) = (0, 0);
    for _ in 0..1500 {
        let n = both[0].power(1 + random.below(2)) * both[1].power(1);
        let f = &deep(&n, 6, &mut random) * &deep(&n, 6, &mut random);
        let disc = f.discriminant(&budget).unwrap();
        if disc == BigInt::ZERO {
            continue;
        }
        match basis_modulo(&f, Modulus::Composite(n.magnitude()), &budget)
            .map_err(|obstacle| *obstacle)
        {
            Ok(found) => {
                let rest = disc / (found.index() * found.index());
                if n == BigInt::from(13 * 17) || both.iter().all(|p| p.valuation(&rest) == Some(0))
                {
                    let at = |p: &Prime| basis_modulo(&f, Modulus::Prime(p), &budget).unwrap();
                    let glued =
                        Triangular::glue(f.degree(), both.iter().map(at).collect(), &budget)
                            .unwrap();
                    assert_eq!(
                        found.hermite(&budget),
                        glued.hermite(&budget),
                        "{f} modulo {n}"
                    );
                    answered += 1;
                }
            }
            Err(Obstacle::Divisor(d))
                if d.bits() > 1
                    && d < *n.magnitude()
                    && &n % BigInt::from(d.clone()) == BigInt::ZERO =>
            {
                split += 1
            }
            Err(other) => panic!("{f} modulo {n}: {other:?}"),
        }
    }
    assert!(
        answered > 100 && split > 100,
        "{answered} answered, {split} split"
    );
}

/// The residual polynomial (Y - 1)(Y - 2) is squarefree modulo N, and its roots then behave differently.
#[test]
fn a_tower_modulus_that_is_reducible_is_split() {
    let n = format!("({P}*{Q})");
    for text in [
        "((x-N)^2-N^6)((x-2N)^2-N^4)",
        "((x-1)^2-N^6)((x-2)^2-N^4)((x-3)^2-N^2)",
        "((x^2-N^2)^2-N^8)((x^2-4N^2)^2-N^10)",
    ] {
        let f: ZPoly = text.replace('N', &n).parse().unwrap();
        let modulus = parse_integer(&n).unwrap();
        let modulus = Modulus::Composite(modulus.magnitude());
        let index = basis_modulo(&f, modulus, &Budget::unlimited())
            .unwrap()
            .index();
        let p = primes(&[P]).remove(0);
        assert_eq!(
            p.valuation(&index),
            Some(
                Decomposition::new(&f, &p, &Budget::unlimited())
                    .unwrap()
                    .v_index()
            ),
            "{text}"
        );
    }
}

#[test]
fn a_huge_index_is_proved_without_factoring_it() {
    let f: ZPoly = format!("(x - 5)^3 - 2*({P}*{Q}*(2^521-1))^3")
        .parse()
        .unwrap();
    let found = NumberField::new(&f, &Options::new(), &no_time()).unwrap();
    assert_eq!(found.discriminant.field_disc, (-108).into());
    assert!(
        found.discriminant.is_certified()
            && found
                .discriminant
                .parts()
                .iter()
                .any(|part| part.status == Status::Unramified)
    );
    assert_eq!(
        Order::new(&f, &found.basis, &Budget::unlimited())
            .unwrap()
            .discriminant(),
        &(-108).into()
    );
}

#[test]
fn a_hidden_square_gives_a_conditional_answer_that_a_hint_settles() {
    let (f, n) = (
        format!("x^2 + {P}^2*{Q}").parse().unwrap(),
        parse_integer(&format!("{P}^2*{Q}")).unwrap(),
    );
    let conditional = Discriminant::new(&f, &Options::new(), &no_time()).unwrap();
    assert_eq!(
        conditional.unfactored().collect::<Vec<_>>(),
        [n.magnitude()]
    );
    assert_eq!(conditional.field_disc, -n);
    for hint in [P, Q] {
        let settled = Discriminant::new(
            &f,
            &Options::new().known_primes(primes(&[hint, "7"])),
            &Budget::unlimited(),
        )
        .unwrap();
        assert!(settled.is_certified());
        assert_eq!(settled.field_disc, -parse_integer(Q).unwrap());
    }
}

#[test]
fn a_medium_square_factor_of_a_large_number_is_found() {
    let found = field("x^2 + 1000000000039^2*(2^521-1)").discriminant;
    assert!(found.is_certified());
    assert_eq!(found.index, 2_000_000_000_078u64.into());
}

#[test]
fn cancelling_stops_the_search() {
    let stop = AtomicBool::new(false);
    let observer = |_: &str| stop.store(true, std::sync::atomic::Ordering::Relaxed);
    let budget = Budget::unlimited()
        .cancelled_by(&stop)
        .observed_by(&observer);
    assert_eq!(
        Discriminant::new(
            &format!("x^2 - {P}*{Q}").parse().unwrap(),
            &Options::new(),
            &budget
        ),
        Err(Error::Cancelled)
    );
}

#[test]
fn chosen_primes_leave_the_others_alone() {
    let options = Options::new().only_primes(primes(&["2"]));
    let found =
        NumberField::new(&"x^6+135".parse().unwrap(), &options, &Budget::unlimited()).unwrap();
    assert_eq!(
        (
            found.discriminant.index.clone(),
            found.discriminant.is_certified()
        ),
        (8.into(), false)
    );
    assert_eq!(
        found.basis.to_string(),
        "1, x, x^2, (1 + x^3)/2, (x + x^4)/2, (x^2 + x^5)/2"
    );
}

#[test]
fn what_follows_about_a_power_basis() {
    assert_eq!(field("x^3-2").power_basis, PowerBasis::OfTheRoot);
    assert_eq!(field("x^2-5").power_basis, PowerBasis::Quadratic);
    assert_eq!(field("x^3-175").power_basis, PowerBasis::Unknown);
    // Dedekind's field, by his polynomial and by one of index 1 that is not monic.
    for f in ["x^3-x^2-2x-8", "2x^3+x^2-x+4"] {
        assert_eq!(
            (field(f).power_basis, field(f).common_index_divisors),
            (PowerBasis::None, primes(&["2"])),
            "{f}"
        );
    }
}

/// The product of x ± √2 ± √3 ± ⋯ over all signs.
fn swinnerton_dyer(radicands: &[i64]) -> ZPoly {
    radicands.iter().fold(ZPoly::monomial(1, 1), |f, &d| {
        let (x, d) = (ZPoly::monomial(1, 1), BigInt::from(d));
        let (even, odd) = f.coefficients().iter().rev().fold(
            (ZPoly::default(), ZPoly::default()),
            |(even, odd), c| {
                (
                    &(&(&even * &x) + &odd.scaled(&d)) + &ZPoly::monomial(c.clone(), 0),
                    &(&odd * &x) + &even,
                )
            },
        );
        &(&even * &even) - &(&odd * &odd).scaled(&d)
    })
}

#[test]
fn galois_polynomials_that_split_modulo_every_prime() {
    let (f, g) = (
        swinnerton_dyer(&[2, 3, 5, 7, 11, 13]),
        swinnerton_dyer(&[-1, 2, 17, 19]),
    );
    assert_eq!(
        rational_factors(&f, &Budget::unlimited())
            .unwrap()
            .is_irreducible(),
        Some(true)
    );
    assert_eq!(
        rational_factors(&(&f * &g), &Budget::unlimited())
            .unwrap()
            .factors,
        [g, f]
    );
}

/// These have 16 or more p-adic factors at every prime, and no factor made of three or fewer.
#[test]
fn lattice_reduction_recombines_many_p_adic_factors() {
    let budget = Budget::unlimited();
    let mut planted = [
        [5, 13, 17, 29, 37],
        [-3, -7, 41, 53, 61],
        [2, 3, 5, 7, 11],
        [-1, 19, 23, 31, 43],
    ]
    .map(|radicands| swinnerton_dyer(&radicands));
    planted[1] = planted[1].shifted(&1.into()).reversed().primitive();
    planted.sort_by(ZPoly::compare);
    let product = planted
        .iter()
        .fold(ZPoly::monomial(1, 0), |product, g| &product * g);
    assert_eq!(
        rational_factors(&product, &budget).unwrap().factors,
        planted
    );
    assert_eq!(
        rational_factors(&swinnerton_dyer(&[5, 13, 17, 29, 37, 41, 53]), &budget)
            .unwrap()
            .is_irreducible(),
        Some(true)
    );
}

#[test]
fn planted_rational_factors_are_found() {
    let mut random = Random::new(2);
    for _ in 0..150 {
        let mut planted: Vec<ZPoly> = [2, 3, 5, 7][..1 + random.below(4) as usize]
            .iter()
            .map(|&p| {
                // Eisenstein at p, and then moved.
                let middle = (0..random.below(6))
                    .map(|_| random.signed(8) * p)
                    .collect::<Vec<_>>();
                let g: ZPoly = [BigInt::from(p)]
                    .into_iter()
                    .chain(middle)
                    .chain([1.into()])
                    .collect();
                moved(&g, &mut random)
                    .filter(|g| g.degree() > 1)
                    .unwrap_or(g)
            })
            .collect();
        planted.sort_by(ZPoly::compare);
        let product = planted
            .iter()
            .fold(ZPoly::monomial(1, 0), |product, g| &product * g);
        assert_eq!(
            rational_factors(&product, &Budget::unlimited())
                .unwrap()
                .factors,
            planted
        );
    }
}
