//! The `montes` command: arguments, files, threads and progress.

mod arguments;
mod checkpoint;
mod input;
mod outcome;
mod output;
mod pipeline;
mod progress;
mod run;
mod scan;

use clap::Parser;
use outcome::{Status, Stop};
use std::process::ExitCode;

/// Runs the command line of this process. This library exists so that tests can link the command.
#[doc(hidden)]
pub fn main() -> ExitCode {
    let status = match run::run(arguments::Cli::parse()) {
        Ok(status) => status,
        Err(Stop::PipeClosed) => Status::Proved,
        Err(stop) => {
            outcome::complain(&stop.message());
            stop.status()
        }
    };
    status.into()
}
