//! Tables of a family.

mod check;
mod ranges;

pub use check::{Checked, ClaimText, Coverage, by_family, coverage};
pub use ranges::{RangedClaim, Standing, Summary};

use crate::answer::{Answer, Body};
use crate::arguments::parse_prime;
use montes_algebra::{Budget, Result};
use montes_condition::{Condition, Vocabulary};
use montes_family::find_table;
use montes_table::{Column, Family};

/// The parameters, p and D.
pub(crate) fn vocabulary(family: &Family) -> Result<Vocabulary> {
    Vocabulary::new(family.parameters(), family.variable())
}

/// The standing assumption of a table: all of `parts`, of which a blank one says nothing.
pub(crate) fn assumption(family: &Family, parts: &[String]) -> Result<Condition> {
    let words = vocabulary(family)?;
    let mut all = Condition::ALWAYS;
    for part in parts.iter().filter(|part| !part.trim().is_empty()) {
        all = all.and(words.condition(part)?);
    }
    Ok(all)
}

pub fn table(
    family: &str,
    p: Option<&str>,
    of: &str,
    assumptions: &[String],
    budget: &Budget,
) -> Result<Answer<'static>> {
    let p = p.map(parse_prime).transpose()?;
    let column = Column::named(of)?;
    let family = Family::parse(family)?;
    let given = assumption(&family, assumptions)?;
    let table = find_table(&family, column, p.as_ref(), &given, budget)?;
    Ok(Answer::new(None, Body::Table(Box::new(table))))
}
