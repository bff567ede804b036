//! Tasks for those who work on `montes`: `cargo xtask verify`, `docs`, `bench` and `web`.

mod article;
mod bench;
mod generated;
mod gp;
// A link to the polynomials of the tests. A dependency on that unpublished crate could not be packaged.
mod samples;
mod verify;
mod web;

use clap::Parser;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

type Outcome<T = ()> = Result<T, Box<dyn std::error::Error + Send + Sync>>;

#[derive(Parser)]
enum Task {
    /// Prove the sextic tables, and hold their code against the engine and the certificate
    Verify {
        /// Also compare with PARI/GP: the program named by $GP, or else gp
        #[arg(long)]
        pari: bool,
        /// The seed of the samples [default: 1, and a fresh one for --pari]
        #[arg(long)]
        seed: Option<u64>,
    },
    /// Write the generated files of docs/. The article's picture needs pdflatex and pdftoppm.
    Docs,
    /// Race PARI/GP: the program named by $GP, or else gp
    Bench {
        /// A folder with deep.csv, deeper.csv, small.txt and galois.txt [default: inputs made here]
        folder: Option<PathBuf>,
        /// Run only these parts
        #[arg(long, value_delimiter = ',', value_parser = bench::PARTS)]
        only: Vec<String>,
    },
    /// Write the page that runs montes in a browser to target/web
    Web {
        /// Then serve it on loopback
        #[arg(long)]
        serve: bool,
        /// The port, or 0 for any that is free
        #[arg(long, default_value_t = 8000, requires = "serve")]
        port: u16,
    },
    /// Run a command with its output in a file, and print its seconds and peak memory
    #[command(hide = true)]
    Measure {
        output: PathBuf,
        #[arg(trailing_var_arg = true, allow_hyphen_values = true)]
        command: Vec<String>,
    },
}

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .parent()
        .expect("xtask lies in the workspace")
}

fn main() -> ExitCode {
    let outcome = match Task::parse() {
        Task::Verify { pari, seed } => verify::run(pari, seed),
        Task::Docs => generated::write().and_then(|()| article::write()),
        Task::Bench { folder, only } => bench::run(folder.as_deref(), &only),
        Task::Web { serve, port } => web::run(serve.then_some(port)),
        Task::Measure { output, command } => bench::measure(&output, &command),
    };
    outcome.map_or_else(
        |error| {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}
