//! The paper's rows, proved by the prover of tables for all a, b and p.

use super::restated::{is_reduced, restated};
use crate::Tables;
use montes_algebra::{Budget, Result};
use montes_condition::Term;
use montes_family::{Family, faults};
use montes_table::{Finding, RowAnswer, Substitution, TableRow};

/// The rows with the rescaling rule after them, and their faults. With no fault, each pair of a prime and a
/// member with D ≠ 0 lies in exactly one row, and every column of that row is proved.
pub fn prove(tables: &Tables, budget: &Budget) -> Result<(Vec<TableRow>, Vec<Finding>)> {
    let divided = |name: &str, weight: i64| Term::name(name) / Term::Prime.pow(weight);
    let substitution = Substitution {
        scale: 1,
        shift: 0.into(),
        becomes: vec![divided("a", 5), divided("b", 6)],
    };
    let mut rows = restated(tables);
    rows.push(TableRow {
        name: "R".into(),
        condition: !is_reduced(),
        answer: RowAnswer::Rescaled(substitution),
        example: None,
    });
    let findings = faults(&Family::parse("x^6 + ax + b")?, &rows, None, budget)?;
    Ok((rows, findings))
}
