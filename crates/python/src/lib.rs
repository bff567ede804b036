//! `montes._native`: text in, and text out. The Python half builds objects from the JSON.

#![cfg(feature = "extension")]

mod commands;
mod interrupt;
mod scan;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::commands::{ask, decimal, derive, integer, prove, sextic};
    #[pymodule_export]
    use crate::scan::Scan;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
