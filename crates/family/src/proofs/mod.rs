//! The search for an argument for each row of a table. It proposes cases, and `montes-table` proves them.

mod cases;
mod factors;
mod plan;
#[cfg(test)]
mod tests;

use crate::guide::{Guide, share};
use montes_algebra::{Budget, Result};
use montes_table::{CaseDraft, ProvedArguments, ProvedTable};
use rayon::prelude::*;

/// Searches and proves. A row for which no argument is found in time rests on the proof of the table.
pub fn find_arguments(table: ProvedTable, budget: &Budget) -> Result<ProvedArguments> {
    budget.report(|| "arguments for the rows".into());
    let guide = Guide::new(table.family(), budget)?;
    let time = share(budget, 2);
    let each = table.rows().par_iter();
    let drafts: Result<Vec<_>> = each
        .map(|row| cases::of_row(&guide, &table, row, &time))
        .collect();
    ProvedArguments::prove_or_refer(table, &drafts?, &guide.prover(), budget)
}

/// Proves stored arguments again, with the cases of each row in turn.
pub fn prove_arguments(
    table: ProvedTable,
    drafts: &[Vec<CaseDraft>],
    budget: &Budget,
) -> Result<ProvedArguments> {
    let guide = Guide::new(table.family(), budget)?;
    ProvedArguments::prove(table, drafts, &guide.prover(), budget)
}
