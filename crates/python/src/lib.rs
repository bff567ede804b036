//! `montes._native`: text in, and text out. The Python half builds objects from the JSON.

#![cfg(feature = "extension")]

mod answer;
mod commands;
mod ideals;
mod interrupt;
mod scan;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::answer::Answer;
    #[pymodule_export]
    use crate::commands::{
        check, decimal, derive, disc, explain, factor, field, ideal, integer, local, monogenic,
        prove, prove_table, sextic, table,
    };
    #[pymodule_export]
    use crate::ideals::{Ideal, NumberField, Place};
    #[pymodule_export]
    use crate::scan::Scan;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
