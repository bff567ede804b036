//! Splits, valuations and symbols, against single members.

use super::locate::Located;
use super::*;
use crate::testing::*;
use crate::{COFACTOR, Example, POWERS, PRIME, Scope, Space, Specimen, VARIABLES};
use itertools::Itertools;
use montes_algebra::laurent::Laurent;
use montes_algebra::{BigInt, Budget};
use montes_condition::random::Formulas;
use montes_condition::{Condition, Term};
use montes_integer::random::Random;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

const FAMILIES: [&str; 4] = ["x^2+a*x+b", "x^3+a*x+b", "x^4+a*x^2+b", "x^2-(a^2+1)*b/3"];

/// A number that is often a multiple of p, or near a small one.
fn number(p: u64, random: &mut Random) -> BigInt {
    let near = *random.pick(&[0, 0, 0, 1, -1, 2]);
    near + prime(p).power(*random.pick(&[0, 0, 0, 1, 1, 2, 3, 6])) * random.between(-12, 12)
}

/// A polynomial in the slots that a cell uses.
fn random_polynomial(cell: &Cell, random: &mut Random) -> Laurent {
    if random.below(3) == 0 {
        return random.pick(cell.atoms()).content().1;
    }
    let mut factors = POWERS
        .chain(VARIABLES)
        .filter(|&slot| cell.uses(slot))
        .map(|slot| Laurent::power(slot, 1))
        .collect_vec();
    factors.extend([Laurent::integer(1), cell.p_to(1).unwrap()]);
    let mut sum = Laurent::integer(random.between(-2, 2));
    for _ in 0..2 {
        let product = random.pick(&factors) * random.pick(&factors);
        sum = &sum + &(&product * &Laurent::integer(random.between(-2, 3)));
    }
    sum
}

/// Any split, whether or not it fits.
fn random_split(cell: &Cell, random: &mut Random) -> Split {
    let slot = *random.pick(&[A, A, B, B, COFACTOR]);
    let power = POWERS.start + random.below(2) as usize;
    match random.below(16) {
        0 | 1 => Split::Step(slot),
        2 => Split::Digit(slot),
        3 => Split::Tail(slot),
        4 => Split::Scale(vec![
            (A, 1 + random.below(2) as u32),
            (B, 1 + random.below(3) as u32),
        ]),
        5 => Split::Peel(power),
        6 => Split::Parity(power, random.below(4)),
        7 => Split::Order(power, POWERS.start + random.below(2) as usize),
        8 => Split::Unfold(slot),
        9 | 10 => {
            let line = &Laurent::power(slot, 1) * &Laurent::integer(random.between(-1, 3));
            let rest = random_polynomial(cell, random).coefficient(slot, 0);
            Split::Shift(
                slot,
                &line + &(&rest * &cell.p_to(-(random.below(4) as i64 / 3)).unwrap()),
            )
        }
        11 => Split::Relate(random_polynomial(cell, random)),
        12 | 13 => Split::Assume(random_polynomial(cell, random)),
        14 => Split::Character(random_polynomial(cell, random)),
        _ if random.below(2) == 0 => Split::PrimeClass(random.below(9)),
        _ => Split::PrimeBound(random.below(14)),
    }
}

/// The part in which a member lies, of which there must be exactly one unless its prime has been set aside.
fn descend<'a>(cell: &mut Cell<'a>, member: &mut Located, split: &Split) -> Option<()> {
    let Ok(parts) = cell.split(split) else {
        return Some(());
    };
    if !cell.primes().has(&member.p) {
        return None;
    }
    let mut found = member.among(cell, split, &parts);
    assert_eq!(
        found.len(),
        1,
        "{split:?} of {:?} at {member:?}",
        cell.parameters()
    );
    let (place, point) = found.remove(0);
    (*cell, *member) = (parts[place].clone(), point);
    Some(())
}

/// Conditions of the kinds that papers have, and a random one.
fn conditions(space: &Space, random: &mut Random, choices: &[u8]) -> Vec<Condition> {
    let mut found = Vec::new();
    for _ in 0..4 {
        let mut pick = |options: &[&'static str]| *random.pick(options);
        let subjects = [
            "a", "b", "D", "(a*b)", "(a+1)", "(a-b)", "(a^2+1)", "(b+p)", "(2*a)", "(a^3)",
            "(a/3)", "(a/b)",
        ];
        let (first, second) = (pick(&subjects), pick(&subjects));
        let small = pick(&["0", "1", "2", "3", "-1", "(p-1)", "((p+1)/2)", "(p\\3)"]);
        let (count, sign) = (pick(&["1", "2", "3", "5"]), pick(&["==", ">=", "<", "!="]));
        let forms = [
            format!("v({first}){sign}{count}"),
            format!("{count}*v({first}){sign}2*v({second})+1"),
            format!("v({first})-v({second}){sign}{count}"),
            format!("min(v({first}),v({second})+1){sign}{count}"),
            format!("max(v({first}),{count}){sign}v({second})"),
            format!("(v({first})/2)%3=={small}"),
            format!("(v({first})+1)\\{count}{sign}1"),
            format!("gcd(4,v({first})){sign}{count}"),
            format!("{first}%p=={small}"),
            format!("unit({first})%p^2=={small}"),
            format!("unit({first})=={small}"),
            format!("{first}%p=={second}%p"),
            format!("{first}%p^v({second})=={small}"),
            format!("kronecker(unit({first}),p)==1"),
            format!("kronecker({count}*{first}*{second},p){sign}0"),
            format!("kronecker(-{count},p)==1"),
            format!("v({first}\\p)==0"),
            format!("v({first}+p^v({second})){sign}2"),
            format!("(-1)^v({first})==1"),
            format!("{first}=={second}"),
            format!("p^2-{count}*p{sign}14"),
            format!("(p+{small})%{count}==1"),
        ];
        found.extend(words(space).condition(random.pick(&forms).as_str()));
    }
    found.push(Formulas::new(choices, &["a", "b"]).condition());
    found
}

/// Follows one member down through random splits, and through those that the conditions call for.
fn follow(seed: u64, choices: &[u8]) -> Option<usize> {
    let mut random = Random::new(seed);
    let space = space(FAMILIES[random.below(4) as usize]);
    let is_variable = random.below(2) == 0;
    let p = *random.pick(if is_variable {
        &[5, 7, 11, 13]
    } else {
        &[2, 3, 5, 7]
    });
    let example = Example {
        p: prime(p),
        parameters: vec![number(p, &mut random), number(p, &mut random)],
    };
    let plain = Plain::default();
    let specimen = Specimen::new(space.family(), &example, &plain, &Budget::unlimited());
    if !specimen.is_member() {
        return None;
    }
    let ground = ground(&space, if is_variable { 0 } else { p });
    let mut cell = Cell::whole(&ground);
    let mut member = Located::new(&example.p, example.parameters.clone());
    let mut decided = 0;
    for condition in conditions(&space, &mut random, choices) {
        for _ in 0..random.below(3) {
            let split = random_split(&cell, &mut random);
            descend(&mut cell, &mut member, &split)?;
        }
        for _ in 0..12 {
            let outcome = Scope::new(&cell).holds(&condition);
            match outcome {
                Ok(truth) if cell.primes().has(&example.p) => {
                    assert_eq!(
                        condition.at(&specimen),
                        Some(truth),
                        "{condition} at {member:?}"
                    );
                    decided += 1;
                    break;
                }
                Err(Stop::Doubt(doubt)) => {
                    let Ok(split) = plain_split(&cell, &doubt) else {
                        break;
                    };
                    descend(&mut cell, &mut member, &split)?;
                }
                _ => break,
            }
        }
    }
    Some(decided)
}

/// After any splits a member lies in exactly one cell, and what is true on that cell is true at the member.
#[test]
fn a_member_lies_in_one_cell_and_has_what_is_true_there() {
    let config = Config {
        failure_persistence: None,
        ..Config::default()
    };
    let config = Config {
        cases: config.cases * 8,
        ..config
    };
    let (cases, decided) = (config.cases as usize, std::cell::Cell::new(0));
    let mut runner =
        TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    let inputs = (
        proptest::num::u64::ANY,
        prop::collection::vec(proptest::num::u8::ANY, 0..24),
    );
    let outcome = runner.run(&inputs, |(seed, choices)| {
        decided.set(decided.get() + follow(seed, &choices).unwrap_or(0));
        Ok(())
    });
    outcome.unwrap();
    assert!(
        decided.get() > 2 * cases,
        "only {} conditions were decided",
        decided.get()
    );
}

/// The part at a place, after each of some splits.
fn part<'a>(ground: &'a Ground<'a>, path: &[(Split, usize)]) -> Cell<'a> {
    path.iter()
        .fold(Cell::whole(ground), |cell, (split, place)| {
            cell.split(split).unwrap().remove(*place)
        })
}

fn valuation(cell: &Cell, text: &str) -> Option<i64> {
    cell.valuation(&(&polynomial(cell.space(), text)).into())
        .unwrap()
        .as_integer()
}

#[test]
fn a_split_that_does_not_fit_is_refused() {
    let space = space("x^2+a*x+b");
    let ground = ground(&space, 3);
    let of = |text: &str| polynomial(&space, text);
    let cell = part(
        &ground,
        &[
            (Split::Step(A), 0),
            (Split::Digit(A), 0),
            (Split::Relate(of("a+b^2")), 0),
        ],
    );
    let unfit = [
        Split::Step(A),
        Split::Tail(A),
        Split::Step(B + 1),
        Split::Digit(PRIME),
        Split::Scale(vec![(B, 1), (B, 1)]),
        Split::Scale(vec![(B, 0)]),
        Split::Peel(POWERS.start),
        Split::Peel(B),
        Split::Unfold(B),
        Split::Shift(A, of("a+1")),
        Split::Shift(B, of("3*b")),
        Split::Shift(B, of("b+1/3")),
        Split::Shift(B, of("b^2+b")),
        Split::Shift(B, of("a*b")),
        Split::Relate(of("b+1")),
        Split::Assume(of("x+b")),
        Split::Assume(of("b+1 over a")),
        Split::Assume(of("p+b")),
        Split::Character(of("0")),
        Split::PrimeClass(4),
        Split::PrimeBound(9),
    ];
    for split in unfit {
        assert!(cell.split(&split).is_err(), "{split:?}");
    }
}

#[test]
fn exponents_of_a_chart_never_wrap() {
    let space = space("x^2-a");
    let ground = ground(&space, 0);
    let mut cell = part(&ground, &[(Split::Tail(A), 0)]);
    assert!(cell.split(&Split::Parity(POWERS.start, 1 << 32)).is_err());
    for _ in 0..2 {
        cell = cell
            .split(&Split::Parity(POWERS.start, 200))
            .unwrap()
            .remove(0);
    }
    assert_eq!(
        cell.split(&Split::Parity(POWERS.start, 200)).err(),
        Some(Stop::TOO_LARGE)
    );
    let huge = Term::name("a").valuation() % BigInt::from(1u64 << 32);
    let outcomes = outcomes(&space, 0, "1", &|cell| {
        Scope::new(cell).holds(&huge.clone().equals(0))
    });
    assert!(outcomes.iter().all(Result::is_err) && !outcomes.is_empty());
}

#[test]
fn a_form_is_a_unit_by_its_points_its_factors_or_a_resultant() {
    let space = space("x^2+a*x+b");
    let of = |text: &str| polynomial(&space, text);
    for (p, has_no_zero) in [(3, true), (5, false)] {
        assert_eq!(
            valuation(&Cell::whole(&ground(&space, p)), "a^2+1"),
            has_no_zero.then_some(0)
        );
    }
    let most = ground(&space, 0);
    let unit = part(
        &most,
        &[(Split::Assume(of("a^2-1")), 0), (Split::Step(B), 0)],
    );
    assert_eq!(valuation(&unit, "a+1"), Some(0));
    assert_eq!(valuation(&unit, "b*(a^2-1)^2*7+p"), Some(0));
    assert_eq!(
        [valuation(&unit, "a+2"), valuation(&unit, "a^3-a+p")],
        [None, None]
    );
    let multiple = part(&most, &[(Split::Assume(of("a^2+1")), 1)]);
    assert_eq!(
        [valuation(&multiple, "a+2"), valuation(&multiple, "a+b")],
        [Some(0), None]
    );
    assert!(
        !most.primes.has(&prime(5)) && !most.primes.has(&prime(7)) && most.primes.has(&prime(11))
    );
    assert_eq!(multiple.divides(1, &of("a^4-1+p*b")), Ok(true));
    assert!(multiple.divides(2, &of("a^4-1+p*b")).is_err());
    let five = ground(&space, 5);
    assert_eq!(
        valuation(&part(&five, &[(Split::Assume(of("a^2+1")), 1)]), "a+2"),
        None
    );
}

#[test]
fn only_the_points_that_the_assumptions_allow_are_tried() {
    let space = space("x^2+a*x+b");
    let of = |text: &str| polynomial(&space, text);
    let seven = ground(&space, 7);
    // By Fermat's theorem, 7 divides b^6 - 1 for every unit b.
    let unit = part(&seven, &[(Split::Step(B), 0)]);
    let parts = unit.split(&Split::Assume(of("b^6-1+7*a"))).unwrap();
    assert_eq!(parts.len(), 1);
    assert!(!parts[0].assumptions()[0].is_exact);
    // Where a ≡ b^2, it is a square, and 3 is none.
    let square = part(&seven, &[(Split::Assume(of("a-b^2")), 1)]);
    assert_eq!(valuation(&square, "a-3"), Some(0));
    assert_eq!(valuation(&square, "a-2"), None);
    // Where a^3 - 1 is a unit, a is no nonzero square.
    let other = part(&seven, &[(Split::Assume(of("a^3-1")), 0)]);
    assert_eq!(valuation(&other, "a-2"), Some(0));
    assert_eq!(valuation(&other, "a-3"), None);
}

#[test]
fn a_part_with_no_member_is_dropped() {
    let space = space("x^2+a*x+b");
    let of = |text: &str| polynomial(&space, text);
    let count = |p: u64, path: &[(Split, usize)], last: Split| {
        part(&ground(&space, p), path).split(&last).unwrap().len()
    };
    // With a = b = 0 the discriminant vanishes, and so it does with a cofactor 0.
    assert_eq!(count(0, &[(Split::Tail(A), 1)], Split::Tail(B)), 1);
    assert_eq!(
        count(
            0,
            &[(Split::Relate(of("a^2-4*b")), 0)],
            Split::Tail(COFACTOR)
        ),
        1
    );
    assert_eq!(
        count(3, &[(Split::Relate(of("a^2+1")), 0)], Split::Step(COFACTOR)),
        1
    );
    assert_eq!(
        count(0, &[(Split::Assume(of("a*b")), 0)], Split::Step(A)),
        1
    );
    assert_eq!(
        count(0, &[(Split::Assume(of("a^2+p*b")), 1)], Split::Step(A)),
        1
    );
    assert_eq!(
        count(
            7,
            &[(Split::Step(A), 0), (Split::Character(of("a")), 0)],
            Split::Digit(A)
        ),
        3
    );
}

#[test]
fn a_walk_that_ends_early_keeps_what_it_has_not_reached() {
    let space = space("x^2-a");
    let ground = ground(&space, 3);
    let leaves = |most_cells: usize, fate: Fate| {
        let walk = Walk {
            ask: &|cell: &Cell, _: &mut ()| match cell.ball(A) {
                ball if ball.level > 0 && ball.residue == 1.into() || ball.level == 3 => Ok(()),
                _ => Err(Split::Digit(A).into()),
            },
            choose: &plain_split,
            fate: &|_| fate,
            most_cells,
        };
        let leaves = walk.leaves(Cell::whole(&ground), ()).unwrap();
        let measure: u32 = leaves
            .iter()
            .map(|leaf| 3u32.pow(3 - leaf.cell.ball(A).level))
            .sum();
        (
            measure,
            leaves
                .into_iter()
                .filter_map(|leaf| leaf.outcome.err())
                .next(),
        )
    };
    assert_eq!(leaves(100, Fate::Keep), (27, None));
    assert_eq!(leaves(100, Fate::Forget), (0, None));
    assert_eq!(leaves(5, Fate::Keep), (27, Some(Stop::TOO_MANY)));
    assert_eq!(
        leaves(100, Fate::Last),
        (27, Some(Stop::stuck("the search ended before it")))
    );
}
