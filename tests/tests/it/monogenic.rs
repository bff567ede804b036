//! Field indices and power bases.

use crate::shell::{answer, montes};
use itertools::Itertools;
use montes_algebra::{BigInt, Budget, Prime, ZPoly};
use montes_field::FieldIndex;
use montes_newton::Decomposition;
use montes_order::Order;
use serde_json::json;

/// A product of local polynomials, with a root in an extension with each pair (e, f).
fn with_splitting(p: u64, pairs: &[(usize, usize)]) -> ZPoly {
    let residual = [["x", "x^2+x+1", "x^3+x+1"], ["x", "x^2+1", "x^3-x+1"]][usize::from(p == 3)];
    let local = |(i, &(e, f)): (usize, &(usize, usize))| {
        format!(
            "(({})^{e}+{p})",
            residual[f - 1].replace('x', &format!("(x+{})", p * p * i as u64))
        )
    };
    pairs
        .iter()
        .enumerate()
        .map(local)
        .join("*")
        .parse()
        .unwrap()
}

fn splittings(n: usize) -> impl Iterator<Item = Vec<(usize, usize)>> {
    let pairs = (1..=n)
        .cartesian_product(1..=3)
        .filter(|(e, f)| e * f <= n)
        .collect_vec();
    (1..=n)
        .flat_map(move |count| {
            pairs
                .clone()
                .into_iter()
                .combinations_with_replacement(count)
        })
        .filter(move |own| own.iter().map(|(e, f)| e * f).sum::<usize>() == n)
}

#[test]
fn the_bounds_meet_for_every_splitting_up_to_degree_seven() {
    for (p, pairs) in [2, 3]
        .into_iter()
        .cartesian_product((1..=7).flat_map(splittings).collect_vec())
    {
        let found = FieldIndex::new(
            &with_splitting(p, &pairs),
            &Prime::new(p).unwrap(),
            &Budget::unlimited(),
        )
        .unwrap();
        assert_eq!(found.lower, found.upper, "{pairs:?} at {p}");
    }
}

/// Whether the index has a valuation below k depends only on the coordinates modulo p^k.
#[test]
fn exhaustive_search_finds_the_same_field_index() {
    let budget = &Budget::unlimited();
    for (p, pairs) in (3..=5)
        .flat_map(splittings)
        .map(|pairs| (2, pairs))
        .chain(splittings(4).map(|pairs| (3, pairs)))
    {
        let (f, prime) = (with_splitting(p, &pairs), Prime::new(p).unwrap());
        let found = FieldIndex::new(&f, &prime, budget).unwrap().lower;
        let order = Order::new(
            &f,
            &Decomposition::new(&f, &prime, budget)
                .unwrap()
                .basis(budget)
                .unwrap(),
            budget,
        )
        .unwrap();
        let points = (0..f.degree())
            .map(|i| {
                0..if i == 0 {
                    1
                } else {
                    p.pow(3.min(found as u32 + 1))
                }
            })
            .multi_cartesian_product();
        let least = points
            .filter_map(|point| {
                prime.valuation(
                    &order
                        .index(&point.into_iter().map(BigInt::from).collect_vec(), budget)
                        .unwrap(),
                )
            })
            .min();
        assert_eq!(least, Some(found), "{pairs:?} at {p}");
    }
}

#[test]
fn each_of_the_three_answers() {
    for f in [
        "x^3+x-6",
        "x^3-12",
        "2x^3-3",
        "x^2-45",
        "x-3",
        "x^4+4x^3+96",
    ] {
        let found = answer(&format!("monogenic {f}"));
        if found["monogenic"] == true {
            assert_eq!(
                answer(&format!(
                    "disc \"{}\"",
                    found["minimal_polynomial"].as_str().unwrap()
                ))["poly_disc"],
                found["field_disc"]
            );
        }
        assert!(found["monogenic"] == true || f.starts_with("x^4"), "{f}");
    }
    let (by_modulus, by_divisor) = (answer("monogenic x^3-20"), answer("monogenic x^3-x^2-2x-8"));
    assert_eq!(
        (
            &by_modulus["monogenic"],
            &by_modulus["field_index"],
            &by_modulus["modulus"]
        ),
        (&json!(false), &json!("1"), &json!("7"))
    );
    assert_eq!(
        (&by_divisor["monogenic"], &by_divisor["field_index"]),
        (&json!(false), &json!("2"))
    );
    assert_eq!(montes("monogenic x^4+4").code, 2);
}

#[test]
fn a_generator_is_found_however_it_is_hidden() {
    let (f, budget): (ZPoly, _) = ("x^5-x-1".parse().unwrap(), &Budget::unlimited());
    let order = Order::new(
        &f,
        &Decomposition::new(&f, &Prime::new(2).unwrap(), budget)
            .unwrap()
            .basis(budget)
            .unwrap(),
        budget,
    )
    .unwrap();
    let hidden = order
        .characteristic(
            &[3, 10i64.pow(15), 7, -10i64.pow(12), 1].map(BigInt::from),
            budget,
        )
        .unwrap();
    assert!(
        hidden.height() > 200
            && answer(&format!("monogenic \"{hidden}\""))["generator_index"] == "1"
    );
}
