//! Laws and planted answers at one prime.

use montes_algebra::{BigInt, Budget, Error, Prime, QPoly, ZPoly};
use montes_integer::random::Random;
use montes_newton::ore::{FirstOrder, PhiPolygon};
use montes_newton::{Decomposition, Modulus, PrimeIdeal, index_modulo};
use montes_order::Order;
use montes_tests::{deep, families, moved, prime};

fn cases(seed: u64, count: usize, most: usize) -> impl Iterator<Item = (ZPoly, Prime, Random)> {
    let mut random = Random::new(seed);
    (0..count).map(move |_| {
        let p = prime(&mut random);
        (
            deep(&p.power(1), most, &mut random),
            p,
            Random::new(random.word()),
        )
    })
}

fn invariants(f: &ZPoly, p: &Prime) -> (u64, Vec<PrimeIdeal>) {
    let tree = Decomposition::new(f, p, &Budget::unlimited())
        .unwrap_or_else(|error| panic!("{f} at {p}: {error}"));
    (tree.v_index(), tree.primes(&Budget::unlimited()).unwrap())
}

/// The lattice count, the differents and the resultant are three separate computations. The
/// constructor has already compared the count with the formula in the p-adic factors.
#[test]
fn index_and_different_add_up_to_the_discriminant() {
    let budget = Budget::unlimited();
    let mut deepest = 0;
    for (f, p, _) in cases(1, 1500, 24) {
        let ((v_index, primes), v_disc) = (
            invariants(&f, &p),
            p.valuation(&f.discriminant(&budget).unwrap()).unwrap(),
        );
        assert_eq!(
            primes.iter().map(|prime| prime.e * prime.f).sum::<usize>(),
            f.degree(),
            "{f} at {p}"
        );
        assert_eq!(
            2 * v_index + PrimeIdeal::v_field_disc(&primes),
            v_disc,
            "{f} at {p}"
        );
        assert_eq!(
            index_modulo(&f, Modulus::Prime(&p), v_disc, None, &budget).unwrap(),
            v_index,
            "{f} at {p}"
        );
        let tree = Decomposition::new(&f, &p, &budget).unwrap();
        deepest = tree
            .branches()
            .iter()
            .flat_map(|branch| &branch.nodes)
            .map(|node| node.residue_degrees.len())
            .fold(deepest, usize::max);
    }
    assert!(deepest >= 4, "the samples reach only order {deepest}");
}

#[test]
fn the_answer_survives_a_change_of_root() {
    for (f, p, mut random) in cases(2, 500, 16) {
        let expected = invariants(&f, &p);
        assert_eq!(
            invariants(&f.shifted(&random.signed(70)), &p),
            expected,
            "{f} at {p}"
        );
        if let Some(g) = moved(&f, &mut random) {
            assert_eq!(invariants(&g, &p), expected, "{g} at {p}");
        }
    }
}

#[test]
fn the_certificate_accepts_every_basis() {
    let budget = Budget::unlimited();
    for (f, p, mut random) in cases(3, 400, 12) {
        let f = moved(&f, &mut random)
            .filter(|_| random.below(3) == 0)
            .unwrap_or(f);
        let tree = Decomposition::new(&f, &p, &budget).unwrap();
        let order = Order::new(&f, &tree.basis(&budget).unwrap(), &budget).unwrap();
        assert!(order.is_maximal_at(&p, &budget).unwrap(), "{f} at {p}");
        assert_eq!(
            order.discriminant() * p.power(2 * tree.v_index()),
            f.discriminant(&budget).unwrap(),
            "{f} at {p}"
        );
    }
}

#[test]
fn a_low_precision_gives_the_same_factors_with_fewer_digits() {
    let budget = Budget::unlimited();
    for (f, p, mut random) in cases(4, 300, 12) {
        let f = moved(&f, &mut random)
            .filter(|_| random.below(3) == 0)
            .unwrap_or(f);
        let (tree, digits) = (
            Decomposition::new(&f, &p, &budget).unwrap(),
            1 + random.below(6),
        );
        let (short, mut long) = (
            tree.factors(digits, &budget).unwrap(),
            tree.factors(150, &budget).unwrap(),
        );
        long.factors
            .iter_mut()
            .flat_map(|factor| &mut factor.coefficients)
            .for_each(|c| *c %= p.power(digits));
        assert_eq!(short.factors, long.factors, "{f} at {p}");
    }
}

#[test]
fn planted_factors_are_found() {
    let (budget, p) = (Budget::unlimited(), Prime::new(2).unwrap());
    let f = "(x^2+2)((x^2+2)^2+8x)(x-1029)(x-5)(4x+3)".parse().unwrap();
    let found = Decomposition::new(&f, &p, &budget)
        .unwrap()
        .factors(12, &budget)
        .unwrap();
    let mut factors: Vec<_> = found
        .factors
        .iter()
        .map(|g| (ZPoly::new(g.coefficients.clone()).to_string(), g.e, g.depth))
        .collect();
    factors.sort();
    // 4/3 is 2732 modulo 4096.
    let planted = [
        ("2732*x + 1", 1, 0),
        ("x + 3067", 1, 0),
        ("x + 4091", 1, 0),
        ("x^2 + 2", 2, 1),
        ("x^4 + 4*x^2 + 8*x + 4", 4, 2),
    ];
    assert_eq!(
        factors,
        planted.map(|(g, e, depth)| (g.to_owned(), e, depth))
    );
    assert_eq!(found.unit, 3.into());
}

#[test]
fn planted_answers_of_the_guardia_nart_pauli_families() {
    let check = |text: String, p: u64, v_index: u64, count: usize, e: usize, f: usize| {
        let (found, primes) = invariants(&text.parse().unwrap(), &Prime::new(p).unwrap());
        assert_eq!((found, primes.len()), (v_index, count), "{text}");
        assert!(
            primes.iter().all(|prime| (prime.e, prime.f) == (e, f)),
            "{text}"
        );
    };
    for (p, n, k, r) in [(2, 64, 65, 3), (7, 30, 61, 2), (101, 21, 40, 1)] {
        check(
            families::a(p, n, k, r),
            p,
            (k - 1) * (n - 1) / 2,
            1,
            n as usize,
            1,
        );
    }
    for (p, k) in [(7, 100), (13, 2000)] {
        check(families::b(p, k), p, 2 * (k - 1), 2, 3, 1);
    }
    for (p, k) in [(5, 37), (17, 200)] {
        let (v_index, primes) =
            invariants(&families::c(p, k).parse().unwrap(), &Prime::new(p).unwrap());
        assert_eq!(
            (v_index, primes.iter().map(|prime| prime.e * prime.f).sum()),
            (12 * k + 78, 36)
        );
    }
    check(families::d(13, 2, 3, 10), 2, 12 * 9, 1, 3, 12);
    check(families::d(7, 2, 5, 8), 2, 6 * 14, 2, 5, 3);
    for (j, v_index, degree) in [(3, 52, 12), (4, 553, 36), (5, 2300, 72), (6, 9378, 144)] {
        check(families::e(5, j), 5, v_index, 1, degree, 1);
    }
}

#[test]
fn a_long_run_of_refinements_is_jumped() {
    for (f, p) in [
        ("(x^2-2x+4)^3+7^3000", 7),
        ("(x^2+7)^2+2^3001", 2),
        ("(x^4+5x+2)^2+3^2001", 3),
    ] {
        let tree = Decomposition::new(
            &f.parse().unwrap(),
            &Prime::new(p).unwrap(),
            &Budget::unlimited(),
        )
        .unwrap();
        assert!(
            tree.branches().iter().all(|branch| branch.nodes.len() < 40),
            "{f}"
        );
    }
}

#[test]
fn ores_theorem_holds_for_any_lifts() {
    let budget = Budget::unlimited();
    let (mut regular, mut short) = (0, 0);
    for (f, p, mut random) in cases(5, 500, 12) {
        let lift = |(psi, _): &(ZPoly, usize)| {
            QPoly::from(&(psi + &ZPoly::monomial(random.signed(3) * p.power(1), 0)))
        };
        let phis: Vec<_> = FirstOrder::new(&f, &p, &[], &budget)
            .unwrap()
            .factors()
            .iter()
            .map(lift)
            .collect();
        let (ore, v_index) = (
            FirstOrder::new(&f, &p, &phis, &budget).unwrap(),
            invariants(&f, &p).0,
        );
        assert!(
            ore.bound() <= v_index && ore.v_index().is_none_or(|exact| exact == v_index),
            "{f} at {p}"
        );
        let tree = ore.complete(&budget).unwrap();
        assert_eq!(tree.v_index(), v_index);
        assert_eq!(
            tree.branches()
                .iter()
                .map(|branch| branch.nodes[0].index)
                .sum::<u64>(),
            ore.bound()
        );
        (regular, short) = (
            regular + usize::from(ore.is_regular()),
            short + usize::from(ore.bound() < v_index),
        );
    }
    assert!(
        regular > 50 && short > 50,
        "{regular} regular, {short} short"
    );
}

#[test]
fn the_elements_of_proposition_3e() {
    let (f, p) = ("x^6+4x+8".parse().unwrap(), Prime::new(2).unwrap());
    let polygon = PhiPolygon::new(&f, &p, &"x".parse().unwrap(), &Budget::unlimited()).unwrap();
    let elements: Vec<(String, BigInt)> = polygon
        .integral_elements()
        .into_iter()
        .map(|(q, d)| (q.to_string(), d))
        .collect();
    let expected = [
        ("x^5 + 4", 4),
        ("x^4", 2),
        ("x^3", 2),
        ("x^2", 1),
        ("x", 1),
        ("1", 1),
    ];
    assert_eq!(elements, expected.map(|(q, d)| (q.to_owned(), d.into())));
}

#[test]
fn a_repeated_factor_is_refused_wherever_it_hides() {
    for (f, p) in [
        ("x^2", 2),
        ("(x^2+2)^2(x+1)", 2),
        ("(2x+1)^2(x+5)", 2),
        ("(x^3+10^50)^3", 7),
        ("(x^2-7)^2", 3),
    ] {
        let outcome = Decomposition::new(
            &f.parse().unwrap(),
            &Prime::new(p).unwrap(),
            &Budget::unlimited(),
        );
        assert!(
            matches!(outcome, Err(Error::Input(message)) if message.contains("repeated")),
            "{f}"
        );
    }
}
