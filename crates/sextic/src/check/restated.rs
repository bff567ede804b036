//! The paper's rows in the terms of a table of the family x^6 + ax + b.
//!
//! A letter that a congruence defines becomes the exact solution. Any other solution changes an element
//! by a polynomial in θ over Z_(p) of lower degree, and so gives the same lattice.

use crate::Tables;
use crate::formulas::{ABBREVIATIONS, M, THETA};
use crate::row::PaperRow;
use crate::tables::LEAST_PRIMES;
use montes_condition::{Condition, Relation, Term};
use montes_table::{BasisFormulas, RowAnswer, TableRow};

/// In a table x is the root and v the valuation, and names are in ASCII.
const RENAMED: [(&str, &str); 4] = [(THETA, "x"), ("x", "t"), ("v", "u"), ("ε", "e")];

/// What the tables assume: θ/p is not integral.
pub fn is_reduced() -> Condition {
    let below = |name, bound: i64| Term::name(name).valuation().compare(Relation::Less, bound);
    below("a", 5).or(below("b", 6))
}

pub fn restated(tables: &Tables) -> Vec<TableRow> {
    let mut rows = Vec::new();
    for least in LEAST_PRIMES {
        let primes = match least {
            ..=5 => Term::Prime.equals(i64::from(least)),
            _ => Term::Prime.compare(Relation::Greater, 5),
        };
        let table = tables.table_for(&least.into());
        rows.extend(table.iter().map(|row| restate(row, &primes)));
    }
    rows
}

fn renamed(name: &str) -> &str {
    let found = RENAMED.iter().find(|(old, _)| *old == name);
    found.map_or(name, |(_, new)| new)
}

fn in_full(term: &Term) -> Option<Term> {
    let Term::Name(name) = term else {
        return None;
    };
    let found = ABBREVIATIONS.iter().find(|(short, _)| *short == &**name);
    Some(found.map_or_else(|| Term::name(renamed(name)), |(_, full)| full.clone()))
}

/// The column v(D) joins the conditions, so that a member that it does not fit lies in no row.
fn restate(row: &PaperRow, primes: &Condition) -> TableRow {
    let column = row.basis();
    let mut lets = Vec::new();
    if let Some(m) = &column.m {
        lets.push((M.into(), m.replaced(&in_full)));
    }
    for definition in &column.definitions {
        let solution = -definition.constant.clone() / definition.slope.clone();
        lets.push((
            renamed(definition.letter).into(),
            solution.replaced(&in_full),
        ));
    }
    let v_field_disc = Term::Integer(row.text().v_field_disc.into());
    let formulas = BasisFormulas {
        lets,
        v_index: (Term::Discriminant.valuation() - v_field_disc.clone()) / 2,
        v_field_disc,
        basis: column
            .elements
            .iter()
            .map(|element| element.replaced(&in_full))
            .collect(),
    };
    TableRow {
        name: row.label().into(),
        condition: Condition::all([
            primes.clone(),
            is_reduced(),
            row.condition().replaced(&in_full),
            row.v_poly_disc().replaced(&in_full),
        ]),
        answer: RowAnswer::Basis(formulas.into()),
        example: None,
    }
}
