//! The `montes` command: arguments, files, threads and progress.

mod arguments;
mod check;
mod checkpoint;
mod chunk;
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

/// Runs the command line of this process.
pub fn main() -> ExitCode {
    let status = match run::run(arguments::Cli::parse_from(arguments::shield_operands(
        arguments::detach_prime(std::env::args_os().collect()),
    ))) {
        Ok(status) => status,
        Err(Stop::PipeClosed) => Status::Proved,
        Err(stop) => {
            outcome::complain(&stop.message());
            stop.status()
        }
    };
    status.into()
}
