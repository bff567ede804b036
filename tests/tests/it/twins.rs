//! MaxMin and the Pohst-Zassenhaus test against a search for integral elements, one by one.

use montes_algebra::{BigInt, Budget, Prime, ZPoly, poly};
use montes_integer::random::Random;
use montes_integer::ring::Integers;
use montes_newton::Decomposition;
use montes_order::{Order, Triangular};
use num_integer::Integer;

/// Whether g(θ)/d is integral, by its characteristic polynomial, from Newton's identities.
fn is_integral(f: &ZPoly, g: &ZPoly, d: &BigInt) -> bool {
    let times = |a: &ZPoly, b: &ZPoly| {
        ZPoly::new(poly::rem(&Integers, (a * b).coefficients(), f.coefficients()).to_vec())
    };
    let diagonal = |a: &ZPoly, i: usize| {
        times(a, &ZPoly::monomial(1, i))
            .coefficients()
            .get(i)
            .cloned()
            .unwrap_or_default()
    };
    let (mut power, mut sums, mut coefficients) = (
        ZPoly::monomial(1, 0),
        Vec::<BigInt>::new(),
        vec![BigInt::from(1)],
    );
    (1..=f.degree()).all(|k| {
        power = times(&power, g);
        sums.push((0..f.degree()).map(|i| diagonal(&power, i)).sum());
        coefficients.push(
            -sums
                .iter()
                .rev()
                .zip(&coefficients)
                .map(|(sum, c)| sum * c)
                .sum::<BigInt>()
                / k,
        );
        coefficients[k].is_multiple_of(&d.pow(k as u32))
    })
}

/// An integral element outside the lattice whose p-th multiple is inside, of the least degree.
fn enlargement(f: &ZPoly, rows: &[(ZPoly, BigInt)], p: u32) -> Option<(ZPoly, BigInt)> {
    rows.iter().enumerate().find_map(|(i, (g, d))| {
        let candidate = |digits: u32| {
            let lower = rows[..i]
                .iter()
                .zip(0..)
                .map(|((h, e), j)| h.scaled(&(d / e * (digits / p.pow(j) % p))));
            (lower.fold(g.clone(), |sum, term| &sum + &term), d * p)
        };
        (0..p.pow(i as u32))
            .map(candidate)
            .find(|(g, d)| is_integral(f, g, d))
    })
}

#[test]
fn the_search_ends_at_the_basis_of_maxmin_and_only_there_is_the_test_passed() {
    let (mut random, budget, mut rejected) = (Random::new(21), Budget::unlimited(), 0);
    for round in 0..120 {
        let (p, prime) = (2 + round % 2, Prime::new(2 + round % 2).unwrap());
        let f = montes_tests::deep(&p.into(), 5, &mut random);
        let mut rows: Vec<_> = (0..f.degree())
            .map(|i| (ZPoly::monomial(1, i), BigInt::from(1)))
            .collect();
        let basis = loop {
            let basis = Triangular::new(f.degree(), rows.clone())
                .unwrap()
                .hermite(&budget)
                .unwrap();
            let larger = enlargement(&f, &rows, p);
            if let Ok(order) = Order::new(&f, &basis, &budget) {
                assert_eq!(
                    order.is_maximal_at(&prime, &budget),
                    Ok(larger.is_none()),
                    "{f}"
                );
                rejected += usize::from(larger.is_some());
            }
            let Some((g, d)) = larger else { break basis };
            for (i, row) in rows
                .iter_mut()
                .enumerate()
                .skip(g.degree())
                .filter(|(_, row)| row.1 < d)
            {
                *row = (&g * &ZPoly::monomial(1, i - g.degree()), d.clone());
            }
        };
        assert_eq!(
            Decomposition::new(&f, &prime, &budget)
                .unwrap()
                .basis(&budget),
            Ok(basis),
            "{f}"
        );
    }
    assert!(rejected > 100);
}
