use super::*;
use crate::glue::assemble;
use montes_algebra::{BigInt, Budget, Error, Prime, ZPoly};
use montes_integer::random::Random;
use num_integer::Integer;

fn lattice(degree: usize, rows: &[(&str, i64)]) -> Triangular {
    Triangular::new(
        degree,
        rows.iter()
            .map(|(g, d)| (g.parse().unwrap(), (*d).into()))
            .collect(),
    )
    .unwrap()
}

fn order(f: &str, rows: &[(&str, i64)]) -> Result<Order, Error> {
    let f: ZPoly = f.parse().unwrap();
    let budget = Budget::unlimited();
    Order::new(&f, &lattice(f.degree(), rows).hermite(&budget)?, &budget)
}

fn maximal(f: &str, rows: &[(&str, i64)], p: i64) -> bool {
    order(f, rows)
        .unwrap()
        .is_maximal_at(&Prime::new(p).unwrap(), &Budget::unlimited())
        .unwrap()
}

#[test]
fn hermite_form_agrees_with_plain_row_reduction() {
    let mut random = Random::new(1);
    for _ in 0..300 {
        let n = 1 + random.below(8) as usize;
        let bits = *random.pick(&[2, 4, 40]);
        let mut d = BigInt::from(1);
        let mut rows = vec![(ZPoly::monomial(1, 0), d.clone())];
        for i in 1..n {
            d *= if random.below(3) == 0 {
                1.into()
            } else {
                BigInt::from(random.bits(bits)) + 1
            };
            rows.push((
                (0..i)
                    .map(|_| random.signed(90))
                    .chain([1.into()])
                    .collect(),
                d.clone(),
            ));
        }
        let basis = Triangular::new(n, rows.clone())
            .unwrap()
            .hermite(&Budget::unlimited())
            .unwrap();
        for (i, (g, d)) in rows.iter().enumerate() {
            let reduced = (0..i).rev().fold(g.clone(), |g, j| {
                let range = d / &rows[j].1;
                &g - &rows[j]
                    .0
                    .scaled(&(g.coefficients()[j].div_floor(&range) * range))
            });
            assert_eq!(basis.elements()[i], Element::fraction(&reduced, d.clone()));
        }
    }
}

#[test]
fn gluing_gives_the_basis_of_the_papers_second_example() {
    let at_two = lattice(6, &[("1+x^3", 2), ("x+x^4", 2), ("x^2+x^5", 2)]);
    let at_three = lattice(
        6,
        &[("x^2", 3), ("x^3", 3), ("x^4", 9), ("9x+3x^3+x^5", 27)],
    );
    let printed = lattice(
        6,
        &[
            ("x^2", 3),
            ("3+x^3", 6),
            ("27x+x^4", 18),
            ("36x+27x^2+30x^3+x^5", 54),
        ],
    );
    let budget = Budget::unlimited();
    let glued = Triangular::glue(6, vec![at_two.clone(), at_three], &budget).unwrap();
    assert_eq!(glued.hermite(&budget), printed.hermite(&budget));
    assert!(Triangular::glue(6, vec![at_two.clone(), at_two], &budget).is_err());
}

#[test]
fn the_certificate_rejects_an_order_that_is_not_maximal() {
    assert!(maximal(
        "x^6+12",
        &[("2+x^3", 4), ("2x+x^4", 4), ("2x^2+x^5", 4)],
        2
    ));
    assert!(!maximal("x^6+12", &[("x^3", 2), ("x^4", 2), ("x^5", 2)], 2));
    assert!(!maximal("x^3-x^2-2x-8", &[], 2));
    assert!(maximal("x^3-x^2-2x-8", &[], 503));
    assert!(!maximal("x^2-3*(2^61-1)^2", &[], (1 << 61) - 1));
    assert!(maximal("x^2-3*(2^61-1)", &[], (1 << 61) - 1));
}

#[test]
fn the_certificate_rejects_a_lattice_that_is_no_ring() {
    assert!(matches!(
        order("x^2-3", &[("x+1", 2)]),
        Err(Error::Check(_))
    ));
    // Both elements are integral, but the square of x/2 is missing.
    assert!(matches!(
        order("x^3-16", &[("x", 2), ("x^2", 2)]),
        Err(Error::Check(_))
    ));
}

#[test]
fn the_order_of_a_non_monic_polynomial_has_its_discriminant() {
    let f: ZPoly = "12x^4+5x^3-7x+9".parse().unwrap();
    let budget = Budget::unlimited();
    let basis = assemble(&f, &[], Vec::new(), &budget).unwrap();
    assert_eq!(
        Order::new(&f, &basis, &budget).unwrap().discriminant(),
        &f.discriminant(&budget).unwrap()
    );
}
