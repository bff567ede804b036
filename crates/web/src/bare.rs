//! Telling a family from a field, when no command says which is meant.

use montes_algebra::{Budget, Error};
use montes_table::Family;
use montes_tower::NamedField;

/// How far a reader came before it failed.
fn reach(error: &Error) -> usize {
    match error {
        Error::Syntax { span, .. } => span.start,
        _ => 0,
    }
}

/// A text that is neither counts as the one whose reader comes further, since that error is the one that helps.
pub fn is_family(text: &str) -> bool {
    let Err(as_field) = NamedField::read(text, None, None, &Budget::unlimited()) else {
        return false;
    };
    match Family::parse(text) {
        Ok(family) => !family.parameters().is_empty(),
        Err(as_family) => {
            matches!(as_field, Error::Syntax { .. }) && reach(&as_family) > reach(&as_field)
        }
    }
}
