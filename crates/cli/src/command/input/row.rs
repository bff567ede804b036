//! One polynomial of a file.

use montes_query::CoefficientOrder;

/// A row that is not yet parsed.
#[derive(Debug, PartialEq)]
pub struct Row {
    pub line: u64,
    pub label: Option<String>,
    /// The text, or what is wrong with the row.
    pub polynomial: Result<String, String>,
    pub p: Option<String>,
    /// The order of a list of coefficients, if the file says it.
    pub order: Option<CoefficientOrder>,
}

impl Row {
    pub fn bare(line: u64, polynomial: Result<String, String>) -> Self {
        Self {
            line,
            label: None,
            polynomial,
            p: None,
            order: None,
        }
    }
}
