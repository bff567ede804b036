//! Tables of a family.

mod check;

pub use check::{Checked, ClaimText, Coverage, by_family, coverage};

use crate::answer::{Answer, Body};
use crate::arguments::parse_prime;
use montes_algebra::{Budget, Result};
use montes_condition::Vocabulary;
use montes_family::find_table;
use montes_table::{Column, Family};

/// The parameters, p and D.
pub(crate) fn vocabulary(family: &Family) -> Result<Vocabulary> {
    Vocabulary::new(family.parameters(), family.variable())
}

pub fn table(family: &str, p: Option<&str>, of: &str, budget: &Budget) -> Result<Answer<'static>> {
    let p = p.map(parse_prime).transpose()?;
    let column = Column::named(of)?;
    let family = Family::parse(family)?;
    vocabulary(&family)?;
    let table = find_table(&family, column, p.as_ref(), budget)?;
    Ok(Answer::new(None, Body::Table(Box::new(table))))
}
