//! The `montes` command: arguments, files, threads and progress.

mod arguments;
mod ask;
#[cfg(target_family = "wasm")]
pub mod browser;
mod check;
mod checkpoint;
mod chunk;
mod input;
mod outcome;
mod output;
mod pipeline;
#[cfg(not(target_family = "wasm"))]
mod progress;
mod run;
mod scan;
mod words;

#[cfg(target_family = "wasm")]
use browser::progress;
use outcome::{Status, Stop};
use std::process::ExitCode;

fn parse_and_run() -> Result<Status, Stop> {
    let parsed = words::parse(std::env::args_os().collect())?;
    run::run(parsed.unwrap_or_else(|error| error.exit()))
}

/// Runs the command line of this process.
pub fn main() -> ExitCode {
    let status = match parse_and_run() {
        Ok(status) => status,
        Err(Stop::PipeClosed) => Status::Proved,
        Err(stop) => {
            outcome::complain(&stop.message());
            stop.status()
        }
    };
    status.code().into()
}
