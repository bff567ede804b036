use crate::reduced::Reduced;
use crate::trinomial::irreducible_trinomial;
use crate::{Case, Tables};
use itertools::Itertools;
use montes_algebra::{BigUint, Prime};
use montes_condition::Term;

fn case(tables: &Tables, a: i64, b: i64, p: u32) -> Case<'_> {
    let f = irreducible_trinomial(a.into(), b.into());
    tables.case(&f, &Prime::new(p).unwrap()).unwrap()
}

#[test]
fn every_row_reads_with_six_elements_and_no_undefined_letter() {
    for row in Tables::corrected()
        .rows()
        .chain(Tables::as_printed().rows())
    {
        let column = row.basis();
        let is_defined = |name: &str| {
            ["θ", "a", "b", "p"].contains(&name)
                || name == "m" && column.m.is_some()
                || column.definitions.iter().any(|own| own.letter == name)
        };
        let is_undefined = |term: &Term| matches!(term, Term::Name(name) if !is_defined(name));
        assert_eq!(column.elements.len(), 6, "{}", row.label());
        assert!(
            !column
                .elements
                .iter()
                .any(|element| element.contains(&is_undefined))
        );
    }
}

#[test]
fn table_iv_takes_no_valuation_at_its_least_prime() {
    let needs_prime =
        |term: &Term| matches!(term, Term::Prime | Term::Valuation(_) | Term::Unit(_));
    for row in Tables::corrected().table_for(&7u8.into()) {
        assert!(!row.condition().contains(&needs_prime), "{}", row.label());
        assert!(
            !row.basis()
                .elements
                .iter()
                .any(|element| element.contains(&needs_prime))
        );
    }
}

#[test]
fn a_congruence_is_solved_for_its_letter() {
    let row = Tables::corrected()
        .rows()
        .find(|row| row.label() == "E14")
        .unwrap();
    let definition = &row.basis().definitions[0];
    assert_eq!(definition.letter, "x");
    assert_eq!(definition.slope.to_string(), "5*(a/2)");
    assert_eq!(definition.constant.to_string(), "-p^(m-1)+3*b");
    let letters = case(Tables::corrected(), -6, 1, 2).letters;
    assert_eq!(letters[0].0, "m");
    let modulus = 1 << u32::try_from(&letters[0].1).unwrap();
    assert_eq!((&letters[1].1 * -15 + 3) % modulus, 0.into());
}

#[test]
fn the_two_editions_differ_in_five_rows() {
    let pairs = Tables::corrected().rows().zip(Tables::as_printed().rows());
    let changed = pairs.filter(|(corrected, printed)| corrected.text() != printed.text());
    let labels = changed.map(|(row, _)| row.label()).collect_vec();
    assert_eq!(labels, ["E14", "E15", "F22", "F23", "F24"]);
    assert_eq!(case(Tables::as_printed(), -6, 1, 2).row.label(), "E14");
}

#[test]
fn a_rescaled_member_has_the_row_of_the_reduced_one() {
    let found = case(Tables::corrected(), 0, 7 * 7i64.pow(6), 7);
    assert_eq!(
        (found.row.label(), found.scale, found.v_index),
        ("H2", 1, 15)
    );
    assert_eq!(found.reduced, [0.into(), 7.into()]);
}

#[test]
fn table_iv_serves_a_product_of_primes() {
    let modulus = BigUint::from(11u8 * 13);
    let f = irreducible_trinomial(143.into(), (143 * 143).into());
    let reduced = Reduced::new(&f, &modulus);
    let found = reduced
        .case(reduced.row(Tables::corrected()).unwrap())
        .unwrap();
    assert_eq!(found.row.label(), "H3");
    assert_eq!(*found.elements[5].denominator(), 143.into());
}
