//! A table with its proofs, and the choice of some of its rows.

mod example;

pub use example::{LocalExample, WorkedExample};

use crate::answer::{Answer, Body};
use itertools::Itertools;
use montes_algebra::{Budget, Error, Result};
use montes_condition::Condition;
use montes_family::{find_arguments, prove_table};
use montes_table::{Column, ProvedArguments, ProvedTable, TableDraft};

/// All that an article about a table says.
pub struct Paper {
    pub arguments: ProvedArguments,
    pub example: Option<WorkedExample>,
}

impl Paper {
    pub(crate) fn answer(arguments: ProvedArguments, budget: &Budget) -> Result<Answer<'static>> {
        let example = WorkedExample::find(arguments.table(), budget)?;
        Ok(Answer::new(
            None,
            Body::Paper(Box::new(Self { arguments, example })),
        ))
    }
}

/// What is to be shown of a table.
#[derive(Clone, Debug, Default)]
pub struct TableView {
    pub with_proofs: bool,
    /// The names of the rows, or none for all.
    pub rows: Vec<String>,
}

impl TableView {
    /// Refuses proofs for a column that has none, before the table is sought.
    pub fn require_fit(&self, of: &str) -> Result<()> {
        if self.with_proofs && Column::named(of)? == Column::FieldIndex {
            return Err(Error::input(
                "proofs are written for a table of basis, splitting or maximality",
            ));
        }
        Ok(())
    }

    /// The table of the chosen rows, which covers just their members. It is proved anew.
    fn chosen(&self, table: &ProvedTable, budget: &Budget) -> Result<ProvedTable> {
        let names = table.rows().iter().map(|row| &row.name).collect_vec();
        if let Some(unknown) = self.rows.iter().find(|name| !names.contains(name)) {
            let names = names.iter().join(", ");
            return Err(Error::input(format!(
                "the table has no row {unknown:?}; its rows are {names}"
            )));
        }
        let rows = table
            .rows()
            .iter()
            .filter(|row| self.rows.contains(&row.name))
            .cloned()
            .collect_vec();
        if self.rows.is_empty() || rows.len() == names.len() {
            return Ok(table.clone());
        }
        let draft = TableDraft {
            column: table.column(),
            p: table.p().cloned(),
            given: table
                .given()
                .clone()
                .and(Condition::any(rows.iter().map(|row| row.condition.clone()))),
            rows,
        };
        prove_table(table.family(), draft, &budget.with_grace())
    }

    /// Applies this to the answer of `table`. Proofs that it has are kept.
    pub fn of(&self, answer: Answer<'static>, budget: &Budget) -> Result<Answer<'static>> {
        let (table, with_proofs) = match &answer.body {
            Body::Table(table) if self.with_proofs || !self.rows.is_empty() => {
                (&**table, self.with_proofs)
            }
            Body::Paper(paper) if !self.rows.is_empty() => (paper.arguments.table(), true),
            _ => return Ok(answer),
        };
        self.require_fit(table.column().name())?;
        let table = self.chosen(table, budget)?;
        if !with_proofs {
            return Ok(Answer::new(None, Body::Table(Box::new(table))));
        }
        Paper::answer(find_arguments(table, budget)?, budget)
    }
}
