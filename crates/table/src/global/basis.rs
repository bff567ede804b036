//! Whether some elements are a basis of the p-maximal order, on a cell.

use crate::cell::{Cell, Factored, Step, Stop, any};
use crate::scope::Scope;
use crate::space::ROOT;
use crate::theorem::{Prover, require_monic};
use montes_condition::Term;

type Matrix = Vec<Vec<Factored>>;

fn coefficients(scope: &Scope, elements: &[Term]) -> Step<Matrix> {
    let each = elements.iter();
    each.map(|element| scope.function(element)?.coefficients(ROOT))
        .collect()
}

/// Triangular elements are proved as a row's are. Otherwise they are set against a basis that is proved.
///
/// Lemma. They are a basis just if their coordinates in that one are p-integral, with a unit determinant.
pub fn is_basis(prover: &Prover, cell: &Cell, elements: &[Term]) -> Step<bool> {
    let n = cell.space().degree();
    let scope = Scope::with_variable(cell, cell.space().family().variable());
    let mut stated = coefficients(&scope, elements)?;
    if stated.len() != n {
        return Ok(false);
    }
    if stated.iter().any(|element| element.len() > n) {
        return Err(Stop::stuck(
            "an element of the basis is not reduced modulo f",
        ));
    }
    stated.sort_by_key(Vec::len);
    require_monic(cell)?;
    cell.valuations_of_atoms()?;
    match prover.maximal_order(cell, &stated) {
        Ok(_) => return Ok(true),
        Err(stop @ (Stop::Doubt(_) | Stop::Failed(_))) => return Err(stop),
        Err(_) => {}
    }
    let formulas = prover.adviser.basis(cell)?;
    prover.basis(cell, &formulas)?;
    let proved = coefficients(&Scope::of_formulas(cell, &formulas), &formulas.basis)?;
    let mut matrix = Vec::new();
    for element in stated {
        matrix.push(coordinates(cell, element, &proved)?);
    }
    let is_fraction = |c: &Factored| Ok(!cell.valuation(c)?.at_least(&0.into())?);
    if any(matrix.iter().flatten().map(is_fraction))? {
        return Ok(false);
    }
    is_unimodular(cell, matrix)
}

/// Takes from `row` the multiple of `pivot` that clears a place, and gives that multiple.
fn clear(cell: &Cell, row: &mut [Factored], pivot: &[Factored], place: usize) -> Step<Factored> {
    let multiple = row[place].times(&cell.power(&pivot[place], -1)?)?;
    for (entry, c) in row.iter_mut().zip(pivot) {
        *entry = entry.minus(&c.times(&multiple)?)?;
    }
    Ok(multiple)
}

/// In a triangular basis, the last first.
fn coordinates(cell: &Cell, mut element: Vec<Factored>, basis: &Matrix) -> Step<Vec<Factored>> {
    element.resize(basis.len(), Factored::integer(0));
    let degrees = (0..basis.len()).rev();
    degrees
        .map(|degree| clear(cell, &mut element, &basis[degree], degree))
        .collect()
}

/// Lemma. A p-integral matrix is invertible just if elimination finds a unit in each column.
fn is_unimodular(cell: &Cell, mut rows: Matrix) -> Step<bool> {
    for column in 0..rows.len() {
        let is_unit =
            |row: &Vec<Factored>| Ok(!cell.valuation(&row[column])?.at_least(&1.into())?);
        let answers: Vec<Step<bool>> = rows.iter().map(is_unit).collect();
        let Some(place) = answers.iter().position(|answer| *answer == Ok(true)) else {
            return any(answers);
        };
        let pivot = rows.swap_remove(place);
        for row in &mut rows {
            clear(cell, row, &pivot, column)?;
        }
    }
    Ok(true)
}

#[test]
fn a_basis_need_not_be_triangular() {
    use crate::testing::{Plain, outcomes, space, words};
    let quadratic = space("x^2-a");
    let plain = Plain::with_bases(&quadratic, &[("a%4==1", "; 1; 0; 1, (x+1)/2")]);
    let (prover, words) = (plain.prover(&quadratic), words(&quadratic).with("x"));
    for (elements, expected) in [
        ("(x+3)/2, 1", true),
        ("(1+x)/2, (1-x)/2", true),
        ("(3+x)/2, (1-x)/2", false),
        ("1, x", false),
        ("1, x/2", false),
        ("1", false),
    ] {
        let terms: Vec<Term> = elements
            .split(',')
            .map(|text| words.term(text).unwrap())
            .collect();
        let found = outcomes(&quadratic, 2, "a%4==1", &|cell| {
            is_basis(&prover, cell, &terms)
        });
        assert_eq!(found, [Ok(expected)], "{elements}");
    }
}
