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

fn main() -> ExitCode {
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
