//! Reading back what `derive` and `table` wrote. A reader for each released version must stay here.

mod classes;
mod proofs;
mod rows;

pub use classes::prove_stored;
pub use rows::{VERSION_WITH_PROOFS, prove_table, table_version};

use montes_algebra::{Error, Result};
use montes_table::Family;
use serde::Deserialize;
use serde::de::DeserializeOwned;

/// The version of the JSON of `derive`.
pub const FORMAT_VERSION: u64 = 1;

#[derive(Deserialize)]
struct Head {
    family: String,
    parameters: Vec<String>,
}

#[derive(Deserialize)]
struct Version {
    format_version: u64,
}

/// A formula, which may be given as a number.
fn text(value: serde_json::Value) -> String {
    value.as_str().map_or(value.to_string(), str::to_owned)
}

/// The family of some JSON, which is `what` in a version up to the `latest`, and the rest of it.
fn read<T: DeserializeOwned>(json: &str, what: &str, latest: u64) -> Result<(Family, T)> {
    let unreadable =
        |error: serde_json::Error| Error::input(format!("this is not the JSON of {what}: {error}"));
    let Version { format_version } = serde_json::from_str(json).map_err(unreadable)?;
    if !(1..=latest).contains(&format_version) {
        return Err(Error::input(format!(
            "the table has format version {format_version}; this release reads none past {latest}"
        )));
    }
    let (Head { family, parameters }, rest) = (
        serde_json::from_str(json).map_err(unreadable)?,
        serde_json::from_str(json).map_err(unreadable)?,
    );
    Ok((
        Family::with_parameters(
            &family,
            &parameters.iter().map(String::as_str).collect::<Vec<_>>(),
        )?,
        rest,
    ))
}
