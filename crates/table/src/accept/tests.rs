//! What is accepted, for x² - a.

use super::*;
use crate::testing::*;
use crate::{Ball, Class, Column, Example, Part, RowAnswer, Substitution, TableRow};
use montes_algebra::{Error, ZPoly};
use montes_condition::Condition;
use montes_order::Triangular;

const BASES: [(&str, &str); 5] = [
    ("p==2 && a%4==1", "; 1; 0; 1, (x+1)/2"),
    ("p==2 && a%4==3", "; 0; 2; 1, x"),
    ("p==2 && v(a)==1", "; 0; 3; 1, x"),
    ("p>2 && v(a)==0", "; 0; 0; 1, x"),
    ("p>2 && v(a)==1", "; 0; 1; 1, x"),
];

fn decision(p: u64, hypothesis: &str, conclusion: &str) -> Result<Decision> {
    let space = space("x^2-a");
    let statement = Statement {
        hypothesis: condition(&space, hypothesis),
        conclusion: condition(&space, conclusion),
        p: (p > 0).then(|| prime(p)),
    };
    let witness = Example {
        p: prime(3),
        parameters: vec![7.into()],
    };
    statement.decide(
        &Plain::with_bases(&space, &BASES).prover(&space),
        Some(&witness),
        &Budget::unlimited(),
    )
}

#[test]
fn a_claim_is_vacuous_by_proof_and_not_vacuous_by_a_member() {
    let vacuous = |p, hypothesis, conclusion| match decision(p, hypothesis, conclusion) {
        Ok(Decision::Proved(proof)) => proof.vacuous,
        other => panic!("{hypothesis}: {other:?}"),
    };
    assert_eq!(vacuous(0, "v(a)==0 && p>2", "v_index==0"), Some(false));
    assert_eq!(vacuous(2, "a%4==3", "v_field_disc==2"), Some(false));
    assert_eq!(vacuous(2, "v(D)==1", "v_index==9"), Some(true));
    assert_eq!(vacuous(2, "p==3", "v_index==9"), Some(true));
    assert_eq!(vacuous(3, "2*a==1", "v_index==0"), None);
    assert_eq!(vacuous(0, "v(a)*v(a)>=0", "v(a)>=0"), Some(false));
}

#[test]
fn a_false_claim_is_refuted_at_a_prime_that_was_set_aside() {
    let Ok(Decision::False(found)) = decision(0, "v(a)==0", "v_index==0") else {
        panic!()
    };
    assert_eq!(
        (&found.example.p, found.v_discriminant, found.truth.v_index),
        (&prime(2), 2, 1)
    );
    assert!(found.irreducible && !found.common_index_divisor && found.v_field_index.is_none());
    let Ok(Decision::False(found)) = decision(0, "v(a)==1", "p<1000 || v_field_index==1") else {
        panic!()
    };
    assert_eq!(
        (&found.example.p, found.v_field_index),
        (&prime(1009), Some(0))
    );
}

#[test]
fn what_is_left_of_a_claim_is_covered_by_its_conditions() {
    let left = |hypothesis, conclusion| match decision(3, hypothesis, conclusion) {
        Ok(Decision::Unknown { left, is_met }) => (left[0].0.to_string(), is_met),
        other => panic!("{hypothesis}: {other:?}"),
    };
    assert_eq!(
        left("v(a)<=2", "v_field_disc<=1"),
        ("p==3&&v(a)>=1".into(), true)
    );
    assert_eq!(left("a%3==1", "a/(a-a)==1"), ("p==3".into(), true));
    assert!(matches!(decision(3, "a>0", "a>-1"), Err(Error::Input(_))));
}

fn draft(space: &Space, change: impl Fn(&mut Vec<TableRow>)) -> TableDraft {
    let row = |given: &str, answer| TableRow {
        name: given.into(),
        condition: condition(space, given),
        answer,
        example: None,
    };
    let mut rows: Vec<_> = BASES
        .iter()
        .map(|(given, basis)| row(given, RowAnswer::Basis(formulas(space, basis))))
        .collect();
    let becomes = vec![words(space).term("a/p^2").unwrap()];
    rows.push(row(
        "v(a)>=2",
        RowAnswer::Rescaled(Substitution {
            scale: 1,
            shift: 0.into(),
            becomes,
        }),
    ));
    change(&mut rows);
    TableDraft {
        column: Column::Basis,
        p: None,
        given: Condition::ALWAYS,
        rows,
    }
}

#[test]
fn a_table_is_accepted_just_if_it_is_right() {
    let space = &space("x^2-a");
    let plain = Plain::with_bases(space, &BASES);
    let objection = |draft: TableDraft| {
        draft
            .prove(&plain.prover(space), &Budget::unlimited())
            .err()
            .map(|error| error.to_string())
    };
    let says = |draft: TableDraft, words: &str| {
        let found = objection(draft).unwrap_or_default();
        assert!(found.contains(words), "{words}: {found}");
    };
    let with_basis = |place: usize, basis: &str| {
        draft(space, |rows| {
            rows[place].answer = RowAnswer::Basis(formulas(space, basis))
        })
    };
    let with_condition = |place: usize, text: &str| {
        draft(space, |rows| rows[place].condition = condition(space, text))
    };
    let with_example = |a: i64| {
        draft(space, |rows| {
            rows[5].example = Some(Example {
                p: prime(3),
                parameters: vec![a.into()],
            })
        })
    };
    assert_eq!(objection(with_example(18)), None);
    says(with_example(3), "the example of row v(a)>=2 is not in it");
    says(with_example(0), "is not in it");
    says(
        with_condition(3, "p>2 && v(a)==0 && p!=13"),
        "at p = 13, a = 1: no row holds",
    );
    says(with_condition(1, "p==2 && a%2==1"), "both hold");
    says(
        with_condition(3, "p>2 && v(a)==0 && a/(a-a)==1"),
        "not shown to be a partition",
    );
    says(
        with_basis(0, "; 0; 2; 1, x"),
        "the valuations are not as stated",
    );
    says(with_basis(0, "; 1; 0; 1, x"), "the order is not maximal");
    says(with_basis(0, "; 1; 0; 1, x/2"), "is not integral");
    says(with_basis(0, "; 1; 0; 1"), "one element of each degree");
    says(
        with_basis(0, "; 1; 0; 1, 1/2"),
        "one element of each degree",
    );
    says(
        with_basis(0, "; 1; 0; 1, x/(a-a)"),
        "a formula has no value",
    );
    let rescaled = |text: &str| {
        let becomes = vec![words(space).term(text).unwrap()];
        draft(space, |rows| {
            rows[5].answer = RowAnswer::Rescaled(Substitution {
                scale: 1,
                shift: 0.into(),
                becomes: becomes.clone(),
            })
        })
    };
    says(rescaled("a/p"), "no such rescaling");
    says(rescaled("a/p^3"), "is not integral");
    says(
        draft(space, |rows| rows[0].answer = RowAnswer::FieldIndex(0)),
        "does not answer the table's question",
    );
    says(
        TableDraft {
            p: Some(prime(2)),
            ..draft(space, |_| {})
        },
        "does not have the condition p==2",
    );
    says(
        with_basis(0, "t=1/(a-a); 1; 0; 1, (x+1)/2"),
        "a formula has no value",
    );
    says(
        with_condition(1, r"p==2 && a-4*(a\4)==3"),
        "the floor of a parameter",
    );
    let under = |given: &str, rows: usize| TableDraft {
        given: condition(space, given),
        ..draft(space, |all| all.truncate(rows))
    };
    says(under("v(a)==1", 5), "has no member");
    says(under("v(a)<=2", 6), "does not answer the table's question");
    let given = condition(space, "v(a)<=1");
    assert_eq!(
        objection(TableDraft {
            given,
            ..draft(space, |rows| rows.truncate(5))
        }),
        None
    );
}

#[test]
fn a_false_splitting_or_field_index_is_refuted_by_a_member() {
    let space = &space("x^2-a");
    let plain = Plain::with_bases(space, &BASES);
    let fault = |answer: RowAnswer| {
        let rows = [TableRow {
            name: String::new(),
            condition: Condition::ALWAYS,
            answer,
            example: None,
        }];
        let checker = RowChecker {
            prover: &plain.prover(space),
            rows: &rows,
            given: &Condition::ALWAYS,
            find_all: false,
        };
        checker
            .fault_at(
                &Example {
                    p: prime(5),
                    parameters: vec![2.into()],
                },
                &Budget::unlimited(),
            )
            .is_some()
    };
    let part = |f: usize, g: &str| {
        RowAnswer::Splitting(vec![Part {
            e: 1,
            f,
            factors_of: words(space).with("y").term(g).ok(),
        }])
    };
    assert!(
        !fault(part(1, "y^2-a"))
            && !fault(part(2, "y"))
            && !fault(part(2, ""))
            && !fault(RowAnswer::FieldIndex(0))
    );
    assert!(
        fault(part(1, "y^2-1"))
            && fault(part(2, "y^2"))
            && fault(part(1, ""))
            && fault(RowAnswer::FieldIndex(1))
    );
}

#[test]
fn what_is_not_proved_of_a_table_is_left_open() {
    let space = &space("x^2-a");
    let plain = Plain::with_bases(space, &BASES);
    let prover = &plain.prover(space);
    let open_rows = |draft: TableDraft| {
        let mut table = draft.prove_or_open(prover, &Budget::unlimited()).unwrap();
        let weakened = TableDraft {
            rows: table.rows().to_vec(),
            ..self::draft(space, |_| {})
        };
        assert!(weakened.prove(prover, &Budget::unlimited()).is_ok());
        table.offer_example(
            prover,
            0,
            Example {
                p: prime(2),
                parameters: vec![0.into()],
            },
            &Budget::unlimited(),
        );
        assert!(table.rows()[0].example.is_none());
        let open = table.rows().iter().filter(|row| row.answer.is_open());
        (
            table.is_complete(),
            open.map(|row| row.condition.to_string())
                .collect::<Vec<_>>(),
        )
    };
    assert_eq!(open_rows(draft(space, |_| {})), (true, vec![]));
    let wrong = draft(space, |rows| rows[0].answer = rows[1].answer.clone());
    assert_eq!(open_rows(wrong), (false, vec!["p==2&&a%4==1".into()]));
    assert_eq!(
        open_rows(draft(space, |rows| drop(rows.remove(1)))).1,
        ["p==2"]
    );
    assert_eq!(
        open_rows(draft(space, |rows| drop(rows.remove(4)))).1,
        ["p>2"]
    );
}

#[test]
fn classes_are_accepted_just_if_they_are_a_proved_partition() {
    let (space, p, budget) = (space("x^2-a"), prime(2), Budget::unlimited());
    let plain = Plain::default();
    let prover = plain.prover(&space);
    let prover = ClassProver::new(&prover, &p, &budget);
    let class = |residue: i64, level: u32| {
        Class(vec![Ball {
            level,
            residue: residue.into(),
        }])
    };
    let basis = |denominator: i64| {
        Triangular::new(
            2,
            vec![(ZPoly::new(vec![1.into(), 1.into()]), denominator.into())],
        )
        .unwrap()
        .hermite(&budget)
        .unwrap()
    };
    let confirms = |class: Class, v_index, denominator, splitting| {
        prover
            .confirm(
                class,
                Verdict::Proved(Claim::new(v_index, 0, basis(denominator), splitting)),
            )
            .is_ok()
    };
    assert!(confirms(class(1, 2), 1, 2, None) && confirms(class(5, 3), 1, 2, Some(vec![(1, 2)])));
    assert!(
        !confirms(class(1, 2), 1, 2, Some(vec![(1, 2)]))
            && !confirms(class(1, 3), 1, 2, Some(vec![(1, 2)]))
    );
    assert!(
        !confirms(class(1, 1), 1, 2, None)
            && !confirms(class(1, 2), 2, 2, None)
            && !confirms(class(1, 2), 1, 6, None)
    );
    let rescales = |class: Class| prover.confirm(class, Verdict::Rescaled).is_ok();
    assert!(
        rescales(class(0, 2))
            && rescales(class(4, 3))
            && !rescales(class(0, 1))
            && !rescales(class(2, 2))
    );
    let accepts = |classes: &[Class]| {
        prover
            .accept(classes.iter().cloned().map(Settled::open).collect())
            .is_ok()
    };
    assert!(accepts(&[class(0, 2), class(1, 1), class(2, 2)]));
    assert!(
        !accepts(&[class(0, 2), class(1, 1)]) && !accepts(&[class(0, 1), class(1, 1), class(2, 2)])
    );
    assert!(
        !accepts(&[class(0, 1), class(3, 1)])
            && !accepts(&[class(0, 1), class(-1, 1)])
            && !accepts(&[Class(Vec::new())])
    );
}
