//! A family at one prime, class by class.

use crate::answer::{Answer, Body, Derived};
use crate::arguments::{parse_prime, parse_tolerance};
use montes_algebra::{Budget, Result};
use montes_family::CaseTable;
use montes_family::rows::rows;
use montes_table::Family;

pub fn derive(family: &str, p: &str, tolerance: &str, budget: &Budget) -> Result<Answer<'static>> {
    let (p, tolerance) = (parse_prime(p)?, parse_tolerance(tolerance)?);
    tabulate(
        CaseTable::derive(&Family::parse(family)?, &p, &tolerance, budget)?,
        budget,
    )
}

/// Merging classes into rows is bounded by their number, and a finished proof is never thrown away
/// for want of it. So only cancellation stops this.
pub(crate) fn tabulate(table: CaseTable, budget: &Budget) -> Result<Answer<'static>> {
    let budget = &budget.with_time_limit(std::time::Duration::MAX);
    budget.report(|| format!("merging {} classes into rows", table.cases().len()));
    let (rows, maximal_density) = (rows(&table, budget)?, table.maximal_density(budget)?);
    Ok(Answer::new(
        None,
        Body::Derived(Box::new(Derived {
            table,
            rows,
            maximal_density,
        })),
    ))
}
