//! Derived case tables.

use crate::shell::{answer, piped};
use montes_algebra::{BigInt, BigRational, Budget, Prime};
use montes_family::rows::{ClassCondition, ClassRow, rows};
use montes_family::{CaseTable, Class, Family, Guide, Verdict};
use montes_integer::random::Random;
use montes_newton::{Decomposition, PrimeIdeal};
use montes_table::ClassProver;
use serde_json::json;

fn derive(family: &str, p: u64, tolerance: i64) -> CaseTable {
    let tolerance = BigRational::new(1.into(), tolerance.into());
    CaseTable::derive(
        &Family::parse(family).unwrap(),
        &Prime::new(p).unwrap(),
        &tolerance,
        &Budget::unlimited(),
    )
    .unwrap()
}

fn tables() -> impl Iterator<Item = CaseTable> {
    let families = [
        "x^3+ax+b",
        "x^4+ax+b",
        "x^4+ax^2+b",
        "x^6+ax+b",
        "x^12+a",
        "(x-a)^2-ab^2+8",
        "t^3+at^2+bt+c",
    ];
    families.into_iter().flat_map(|family| {
        [2, 3, 5].map(|p| derive(family, p, if family.contains('c') { 8 } else { 150 }))
    })
}

fn member(class: &Class, p: &Prime, random: &mut Random) -> Vec<BigInt> {
    class.member(p, std::iter::repeat_with(|| random.signed(24)))
}

#[test]
fn random_members_of_each_class_agree_with_the_engine() {
    let (budget, mut random) = (Budget::unlimited(), Random::new(1));
    for table in tables() {
        let (p, family) = (table.p(), table.family());
        assert_eq!(
            Class::measure(p, table.cases().iter().map(|case| &case.class)),
            BigRational::from_integer(1.into())
        );
        for case in table.cases().iter().step_by(1 + table.cases().len() / 300) {
            let parameters = member(&case.class, p, &mut random);
            let at = |parameters: &[BigInt]| {
                Decomposition::new(&family.member(parameters), p, &budget).unwrap()
            };
            let (tree, context) = (at(&parameters), format!("{family} at {p}: {parameters:?}"));
            let primes = tree.primes(&budget).unwrap();
            match &case.verdict {
                Verdict::Proved(claim) => {
                    assert_eq!(
                        (tree.v_index(), PrimeIdeal::v_field_disc(&primes)),
                        (claim.v_index, claim.v_field_disc),
                        "{context}"
                    );
                    assert_eq!(tree.basis(&budget).unwrap(), claim.basis, "{context}");
                    assert!(
                        claim
                            .splitting
                            .as_ref()
                            .is_none_or(|pairs| *pairs == tree.splitting(&budget).unwrap()),
                        "{context}"
                    );
                }
                Verdict::Rescaled => {
                    let weights = table.rescaling().unwrap().weights.iter();
                    let divided: Vec<_> = parameters
                        .iter()
                        .zip(weights)
                        .map(|(value, &weight)| value / p.power(weight.into()))
                        .collect();
                    assert_eq!(at(&divided).primes(&budget).unwrap(), primes, "{context}");
                }
                _ => {}
            }
        }
    }
}

fn in_row(all: &[ClassRow], row: usize, parameters: &[BigInt], disc: &BigInt, p: &Prime) -> bool {
    let unit = |n: &BigInt, shift: u64, digits: u32| {
        let modulus = p.power(digits.into());
        (n % p.power(shift) == BigInt::ZERO)
            .then(|| (n / p.power(shift) % &modulus + &modulus) % &modulus)
    };
    let holds = |condition: &ClassCondition| match condition {
        ClassCondition::Valuation {
            parameter,
            least,
            most,
        } => (u64::from(*least)..=most.map_or(u64::MAX, u64::from))
            .contains(&p.valuation(&parameters[*parameter]).unwrap_or(u64::MAX)),
        ClassCondition::Congruence { units, values } => {
            let own: Option<Vec<_>> = units
                .iter()
                .map(|u| unit(&parameters[u.parameter], u.shift.into(), u.digits))
                .collect();
            own.is_some_and(|own| values.contains(&own))
        }
        ClassCondition::Discriminant(v) => p.valuation(disc) == Some(*v),
        ClassCondition::DiscriminantUnit {
            shift,
            digits,
            values,
        } => unit(disc, *shift, *digits).is_some_and(|own| values.contains(&own)),
        ClassCondition::Except(others) => !others
            .iter()
            .any(|&other| in_row(all, other, parameters, disc, p)),
    };
    all[row]
        .alternatives
        .iter()
        .any(|conditions| conditions.iter().all(holds))
        && all[row].common.iter().all(holds)
}

#[test]
fn the_conditions_of_the_rows_say_what_the_classes_say() {
    let (budget, mut random) = (Budget::unlimited(), Random::new(2));
    for table in tables() {
        let (p, family, all) = (table.p(), table.family(), rows(&table, &budget).unwrap());
        for case in table.cases().iter().step_by(1 + table.cases().len() / 1500) {
            let parameters = member(&case.class, p, &mut random);
            let disc = family.member(&parameters).discriminant(&budget).unwrap();
            let found: Vec<_> = (0..all.len())
                .filter(|&row| in_row(&all, row, &parameters, &disc, p))
                .map(|row| &all[row])
                .collect();
            let right = match (&case.verdict, &found[..]) {
                (Verdict::Proved(claim), [row]) => {
                    let same_basis = row
                        .basis
                        .iter()
                        .zip(claim.basis.elements())
                        .all(|((shown, shared), own)| !shared || shown == own);
                    (row.v_index, row.v_field_disc) == (claim.v_index, claim.v_field_disc)
                        && same_basis
                }
                (Verdict::Proved(_), _) => false,
                (verdict, _) => found
                    .iter()
                    .all(|row| row.meets_open && *verdict == Verdict::Open),
            };
            assert!(right, "{family} at {p}: {parameters:?} is in {found:?}");
        }
    }
}

#[test]
fn the_proof_check_rejects_a_class_made_one_digit_too_coarse() {
    let (table, budget) = (derive("x^6+ax+b", 2, 100), Budget::unlimited());
    let guide = Guide::new(table.family(), &budget).unwrap();
    let prover = guide.prover();
    let prover = ClassProver::new(&prover, table.p(), &budget);
    // Members of E1, E17, E20, E25 and E14, with a parameter whose last digit matters. In the
    // middle three v(D) stays constant without it, so only the multiplication table can object.
    // At the last, Z[θ] is a ring for every odd b, but it is not maximal for half of them.
    for (a, b, parameter) in [
        (1, 1, 0),
        (0, 3, 1),
        (0, 12, 1),
        (0, 48, 0),
        (6, 9, 1),
        (0, 1, 1),
    ] {
        let case = table.case_of(&[a.into(), b.into()]).unwrap();
        assert!(matches!(case.verdict, Verdict::Proved(_)), "({a}, {b})");
        assert!(
            prover
                .confirm(case.class.clone(), case.verdict.clone())
                .is_ok()
        );
        let mut coarse = case.class.clone();
        let ball = &mut coarse.0[parameter];
        *ball = ball.coarsened(table.p(), ball.level - 1);
        assert!(
            prover.confirm(coarse, case.verdict.clone()).is_err(),
            "({a}, {b})"
        );
    }
}

#[test]
fn the_sextic_table_is_short() {
    for (p, in_the_paper) in [(2, 23), (3, 25), (5, 20)] {
        let table = derive("x^6+ax+b", p, 1000);
        assert!(
            table.is_finished() && table.open_measure() < BigRational::new(1.into(), 1000.into())
        );
        assert!(
            rows(&table, &Budget::unlimited())
                .unwrap()
                .iter()
                .filter(|row| !row.near_zero)
                .count()
                <= in_the_paper
        );
    }
}

#[test]
fn the_density_of_maximal_quadratic_orders() {
    // Z[√a] is 2-maximal for a ≡ 2, 3 (mod 4), and p-maximal for odd p unless p² divides a.
    assert_eq!(
        answer("derive x^2-a -p 2")["maximal_density"],
        json!(["1/2", "1/2"])
    );
    assert_eq!(
        answer("derive x^2-a -p 7")["maximal_density"],
        json!(["48/49", "48/49"])
    );
}

#[test]
fn a_stored_table_is_proved_again_and_a_forged_one_is_not() {
    let stored = answer("derive x^3+ax+b -p 3 --tolerance 0.01");
    let reread =
        |table: &serde_json::Value| piped("derive --input - --format json", &table.to_string());
    assert_eq!(reread(&stored).json()[0]["classes"], stored["classes"]);
    let classes = stored["classes"].as_array().unwrap();
    let proved = classes
        .iter()
        .position(|class| class["v_index"] == 1 && class["primes"].is_array())
        .unwrap();
    let open = classes
        .iter()
        .position(|class| class["status"] == "open")
        .unwrap();
    for (place, forgery, code, word) in [
        (
            format!("/classes/{proved}/v_field_disc"),
            json!(9),
            1,
            "valuation",
        ),
        (
            format!("/classes/{proved}/basis/2/numerator/0"),
            json!("2"),
            1,
            "ring",
        ),
        (
            format!("/classes/{proved}/primes/0/f"),
            json!(7),
            1,
            "splitting",
        ),
        (
            format!("/classes/{open}/status"),
            json!("rescaled"),
            1,
            "rescaled",
        ),
        (
            format!("/classes/{open}"),
            classes[0].clone(),
            1,
            "partition",
        ),
        (
            "/classes/0/conditions/a/modulus".into(),
            json!("6"),
            2,
            "power of 3",
        ),
        ("/format_version".into(), json!(99), 2, "version"),
    ] {
        let mut forged = stored.clone();
        *forged.pointer_mut(&place).unwrap() = forgery;
        let run = reread(&forged);
        assert!(
            run.code == code && run.err.contains(word),
            "{place}: {}",
            run.err
        );
    }
}

/// Each released format version keeps a file here.
#[test]
fn a_table_of_format_version_1_still_opens() {
    let run = piped(
        "derive --input - --format json",
        include_str!("../../stored/derived-v1.json"),
    );
    assert_eq!(
        (run.code, &run.json()[0]["open_measure"]),
        (0, &json!("1/64")),
        "{}",
        run.err
    );
}

#[test]
fn running_out_of_time_leaves_classes_open() {
    let run = piped("derive x^3+ax+b -p 3 --time-limit 0 --format json", "");
    assert_eq!(
        (
            run.code,
            &run.json()[0]["open_measure"],
            &run.json()[0]["finished"]
        ),
        (3, &json!("1"), &json!(false))
    );
}
