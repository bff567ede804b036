//! `local --completions`: known fields, and laws on random ones.

use itertools::Itertools;
use montes::ask::{Format, Local};
use montes_algebra::{BigInt, BigRational, Budget, Error, Prime, ZPoly};
use montes_field::{Arithmetic, Completion, Options};
use montes_integer::random::Random;
use montes_newton::Decomposition;
use montes_tests::{deep, families, moved, prime};
use serde_json::{Value, json};
use std::time::Duration;

fn primes(f: &str, p: &str) -> Value {
    let answer = Local::new(f, p).completions().run(&Budget::unlimited());
    answer.unwrap().data()["primes"].clone()
}

fn all(f: &ZPoly, p: &Prime) -> Vec<Completion> {
    Completion::all(f, p, &Budget::unlimited())
        .unwrap_or_else(|error| panic!("{f:?} at {p}: {error}"))
}

#[test]
fn known_polygons_slopes_and_groups() {
    for (f, p, wanted) in [
        ("x^2+1", "2", json!([[[1, 1], [2, 0]], ["2"], [2, 2, 1]])),
        (
            "x^4+1",
            "2",
            json!([[[1, 5], [2, 2], [4, 0]], ["2", "3"], [4, 4, 2, 2, 1]]),
        ),
        (
            "2x^4+1",
            "2",
            json!([[[1, 8], [2, 4], [4, 0]], ["3", "4"], [4, 4, 4, 2, 2, 1]]),
        ),
        (
            "x^6+x^3+1",
            "3",
            json!([[[1, 4], [3, 0], [6, 0]], ["2"], [6, 3, 3, 1]]),
        ),
        (
            "x^4+2x+2",
            "2",
            json!([[[1, 1], [4, 0]], ["4/3", "4/3"], null]),
        ),
        ("x^3-2", "2", json!([[[1, 0], [3, 0]], [], null])),
        ("x^3-7", "7", json!([[[1, 0], [3, 0]], [], [3, 1]])),
        ("x^2+1", "3", json!([[[1, 0]], [], [1]])),
    ] {
        let prime = &primes(f, p)[0];
        let keys = ["ramification_polygon", "slopes", "group_orders_if_galois"];
        assert_eq!(json!(keys.map(|key| &prime[key])), wanted, "{f}");
    }
}

#[test]
fn coefficients_are_small() {
    let large = &primes("(x^2+5x+12345)^2+(2^61-1)*(98765x+4321)", "2^61-1")[0];
    assert_eq!((&large["e"], &large["f"]), (&json!(2), &json!(2)));
    assert_eq!(large["unramified"], json!(["1", "0", "1"]));
    let quadratic = &primes("x^2-2-3^40*2^4", "2")[0];
    assert_eq!(quadratic["eisenstein"], json!([["-2"], ["0"], ["1"]]));
}

/// The polynomial over Z of x + t, which is the determinant of a matrix over Z[x], by Leibniz's formula.
fn absolute(found: &Completion) -> ZPoly {
    let f = found.f();
    // An element of Z[x][t]/U is the list of its coefficients in t.
    let times_t = |a: &[ZPoly]| {
        let lowered = |j: usize| a[f - 1].scaled(&-&found.unramified.coefficients()[j]);
        (0..f)
            .map(|j| {
                if j == 0 {
                    lowered(j)
                } else {
                    &a[j - 1] + &lowered(j)
                }
            })
            .collect_vec()
    };
    let mut value = vec![ZPoly::default(); f];
    for a in found.eisenstein.iter().rev() {
        let by_t = times_t(&value);
        for j in 0..f {
            let constant = ZPoly::monomial(a.coefficients().get(j).cloned().unwrap_or_default(), 0);
            value[j] = &(&(&value[j] * &ZPoly::monomial(1, 1)) - &by_t[j]) + &constant;
        }
    }
    let rows = std::iter::successors(Some(value), |row| Some(times_t(row)))
        .take(f)
        .collect_vec();
    (0..f).permutations(f).fold(ZPoly::default(), |sum, order| {
        let inversions = order
            .iter()
            .tuple_combinations()
            .filter(|(a, b)| a > b)
            .count();
        let sign = ZPoly::monomial(if inversions % 2 == 0 { 1 } else { -1 }, 0);
        &sum + &order
            .iter()
            .zip(&rows)
            .fold(sign, |product, (&j, row)| &product * &row[j])
    })
}

/// Whether f has a root in the field of a completion, so that their tensor product has it as a factor.
fn has_root(f: &ZPoly, found: &Completion, p: &Prime) -> bool {
    let budget = &Budget::unlimited();
    let g = absolute(found);
    let degree = f.degree() * g.degree();
    let tensor = (1..).find_map(|k: u32| {
        // The polynomial of θ + k·γ, by Newton's interpolation at 0, 1, 2, ….
        let powers = (0..=g.degree() as u32)
            .rev()
            .map(|i| BigInt::from(k).pow(i));
        let scaled: ZPoly = g
            .coefficients()
            .iter()
            .zip(powers)
            .map(|(c, power)| c * power)
            .collect();
        let at = |x: usize| scaled.resultant(&f.shifted(&x.into()), budget).unwrap();
        let mut differences = (0..=degree).map(at).collect_vec();
        let (mut sum, mut falling) = (ZPoly::default(), ZPoly::monomial(1, 0));
        for i in 0..=degree {
            sum = &sum + &falling.scaled(&differences[0]);
            falling = &falling * &ZPoly::new(vec![-BigInt::from(i), 1.into()]);
            differences = differences
                .windows(2)
                .map(|pair| (&pair[1] - &pair[0]) / (i + 1))
                .collect();
        }
        sum.require_separable(budget).is_ok().then_some(sum)
    });
    let tree = Decomposition::new(&tensor.unwrap(), p, budget).unwrap();
    tree.splitting(budget)
        .unwrap()
        .contains(&(found.e(), found.f()))
}

#[test]
fn f_has_a_root_in_each_completion() {
    let mut random = Random::new(27);
    let (mut wild, mut mixed) = (0, 0);
    for _ in 0..120 {
        let p = prime(&mut random);
        let f = deep(&p.power(1), 8, &mut random);
        if f.height() > 200 {
            continue;
        }
        for found in all(&f, &p).iter().filter(|found| found.e() > 1) {
            assert!(has_root(&f, found, &p), "{f:?} at {p}");
            wild += usize::from(found.polygon.is_wild());
            mixed += usize::from(found.f() > 1);
        }
    }
    assert!(wild >= 10 && mixed >= 5, "{wild} wild, {mixed} mixed");
    let two = Prime::new(2).unwrap();
    let other = &all(&"x^2-10".parse().unwrap(), &two)[0];
    assert!(!has_root(&"x^2-2".parse().unwrap(), other, &two));
}

#[test]
fn the_polygon_depends_only_on_the_field_and_its_slopes_give_the_different() {
    let mut random = Random::new(28);
    let budget = &Budget::unlimited();
    for _ in 0..60 {
        let p = prime(&mut random);
        let f = deep(&p.power(1), 16, &mut random);
        let found = all(&f, &p);
        let primes = Decomposition::new(&f, &p, budget)
            .unwrap()
            .primes(budget)
            .unwrap();
        for (own, prime) in found.iter().zip_eq(primes) {
            // Each step of degree p takes the mean slope d/e a fraction 1 - 1/p of the way to its slope.
            let slopes = own.polygon.slopes(&p);
            let tame = BigInt::from(prime.e) / p.power(slopes.len() as u64);
            let start = BigRational::new(&tame - 1, tame);
            let mean = slopes
                .iter()
                .fold(start, |mean, slope| slope + (mean - slope) / p.power(1));
            assert_eq!(
                mean,
                BigRational::new(prime.v_different.into(), prime.e.into())
            );
        }
        if let Some(g) = moved(&f, &mut random).filter(|g| g.height() < 300) {
            let shapes = |all: &[Completion]| {
                all.iter()
                    .map(|own| (own.f(), own.polygon.vertices.clone()))
                    .sorted()
                    .collect_vec()
            };
            assert_eq!(shapes(&found), shapes(&all(&g, &p)), "{f:?} at {p}");
        }
    }
}

#[test]
fn completions_come_in_the_order_of_the_prime_ideals() {
    let budget = &Budget::unlimited();
    let two = Prime::new(2).unwrap();
    let factors = [
        "x^2-10",
        "2x^2+1",
        "(x-1)^2-2",
        "x^2+10",
        "x^2+1",
        "x^2-3",
        "x^2+x+1",
        "x-4",
    ];
    let f: ZPoly = format!("({})", factors.join(")*(")).parse().unwrap();
    let places = Arithmetic::new(&f, &Options::new())
        .unwrap()
        .primes_above(&two, budget)
        .unwrap();
    for (place, found) in places.iter().zip_eq(all(&f, &two)) {
        let vanishes = |g: &&&str| {
            place
                .valuation(&g.parse().unwrap(), budget)
                .unwrap()
                .is_none()
        };
        let own = factors.iter().find(vanishes).unwrap();
        assert!(has_root(&own.parse().unwrap(), &found, &two), "{own}");
    }
}

#[test]
fn deep_types_and_large_residue_fields() {
    assert_eq!(primes(&families::e(2, 5), "2")[0]["e"], 72);
    // The residue field is too large for a search.
    let large = &primes("(x^17+x^3+1)^2+2", "2")[0];
    assert_eq!((&large["f"], &large["slopes"]), (&json!(17), &json!(["3"])));
}

#[test]
fn finite_precision_must_settle_the_field() {
    // x^2 + 2 and x^2 + 10 have the same different, and different fields.
    let blurred = Local::new("x^2+2+O(2^3)", 2);
    assert!(blurred.run(&Budget::unlimited()).is_ok());
    let refusal = blurred
        .completions()
        .run(&Budget::unlimited())
        .err()
        .unwrap();
    assert!(refusal.to_string().contains("O(2^4)"), "{refusal}");
    assert_eq!(primes("x^2+2+O(2^4)", "2"), primes("x^2+18", "2"));
}

#[test]
fn the_time_limit_is_kept() {
    let spent = Budget::unlimited().with_time_limit(Duration::ZERO);
    let outcome = Completion::all(&"x^4+2".parse().unwrap(), &Prime::new(2).unwrap(), &spent);
    assert_eq!(outcome, Err(Error::TimedOut));
}

#[test]
fn only_wild_polygons_are_drawn() {
    let answer = Local::new("(x^4+2)(x^3+4)(x-1)", 2)
        .completions()
        .run(&Budget::unlimited())
        .unwrap();
    let svg = answer.render(Format::Svg).unwrap();
    assert_eq!(svg.matches("The ramification polygon").count(), 1);
    assert!(!svg.contains("lattice"));
    let latex = answer.render(Format::Latex).unwrap();
    assert_eq!(latex.matches("\\begin{tikzpicture}").count(), 1);
    assert!(latex.is_ascii());
}
