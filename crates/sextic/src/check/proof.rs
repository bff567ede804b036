//! The paper's rows, proved by the prover of tables for all a, b and p.

use super::restated::{is_reduced, restated};
use crate::Tables;
use itertools::Itertools;
use montes_algebra::{Budget, Result};
use montes_condition::Term;
use montes_family::Family;
use montes_family::internal::faults;
use montes_table::{Answer, BasisAnswer, Finding, Row, Vocabulary};

/// The rows with the rescaling rule after them, and their faults. With no fault, each pair of a prime and a
/// member with D ≠ 0 lies in exactly one row, and every column of that row is proved.
pub fn prove(tables: &Tables, budget: &Budget) -> Result<(Vec<Row>, Vec<Finding>)> {
    let family = Family::parse("x^6 + ax + b")?;
    let vocabulary = Vocabulary::of(&family)?;
    let mut rows = Vec::new();
    for row in restated(tables) {
        let lets = row
            .lets
            .iter()
            .map(|(name, value)| (name.to_string(), value.to_string()));
        let answer = BasisAnswer::read(
            &vocabulary,
            "x",
            &lets.collect_vec(),
            [&row.v_index.to_string(), &row.v_field_disc.to_string()],
            &row.basis.iter().map(Term::to_string).collect_vec(),
        )?;
        rows.push(Row {
            name: row.label.into(),
            condition: vocabulary.read(&row.condition.to_string())?,
            answer: Answer::Basis(answer.into()),
            example: None,
        });
    }
    rows.push(Row {
        name: "R".into(),
        condition: vocabulary.read(&(!is_reduced()).to_string())?,
        answer: Answer::Rescaled(vec![vocabulary.read("a/p^5")?, vocabulary.read("b/p^6")?]),
        example: None,
    });
    let findings = faults(&family, &rows, None, budget)?;
    Ok((rows, findings))
}
