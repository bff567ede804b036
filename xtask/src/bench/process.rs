//! Building and timing the command.

use crate::{Outcome, root};
use serde_json::Value;
use std::fs::File;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

/// The least time of a few runs, and the peak memory.
#[derive(Clone, Copy)]
pub struct Usage {
    pub seconds: f64,
    pub megabytes: f64,
}

pub struct Montes {
    binary: PathBuf,
    scratch: tempfile::TempDir,
}

impl Montes {
    pub fn build() -> Outcome<Self> {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args([
            "build",
            "--release",
            "--package",
            "montes",
            "--message-format",
            "json-render-diagnostics",
        ]);
        let built = cargo
            .current_dir(root())
            .stderr(Stdio::inherit())
            .output()?;
        let executable = |line: &str| {
            Some(PathBuf::from(
                serde_json::from_str::<Value>(line).ok()?["executable"].as_str()?,
            ))
        };
        let binary = String::from_utf8(built.stdout)?
            .lines()
            .find_map(executable)
            .ok_or("the release build failed")?;
        Ok(Self {
            binary,
            scratch: tempfile::tempdir()?,
        })
    }

    pub fn scratch(&self) -> &Path {
        self.scratch.path()
    }

    /// Runs once. A child's peak memory starts at its parent's, so a fresh xtask is the parent.
    pub fn run(&self, arguments: &[&str], output: &Path) -> Outcome<Usage> {
        let mut measurer = Command::new(std::env::current_exe()?);
        let done = measurer
            .arg("measure")
            .arg(output)
            .arg(&self.binary)
            .args(arguments)
            .args(["--time-limit", "none"])
            .output()?;
        let printed = String::from_utf8(done.stdout)?;
        let (seconds, megabytes) = printed
            .trim()
            .split_once(' ')
            .ok_or_else(|| String::from_utf8_lossy(&done.stderr).into_owned())?;
        Ok(Usage {
            seconds: seconds.parse()?,
            megabytes: megabytes.parse()?,
        })
    }

    /// Times JSON output on one thread, and gives the answers too.
    pub fn time(&self, arguments: &[&str]) -> Outcome<(Usage, Vec<Value>)> {
        let (output, arguments) = (
            self.scratch().join("answers"),
            [arguments, &["--format", "json", "--threads", "1"]].concat(),
        );
        let usage = best(|| self.run(&arguments, &output))?;
        Ok((
            usage,
            std::fs::read_to_string(output)?
                .lines()
                .map(serde_json::from_str)
                .collect::<Result<_, _>>()?,
        ))
    }
}

/// The quickest of five runs, or of as many as fit in five seconds.
fn best(mut run: impl FnMut() -> Outcome<Usage>) -> Outcome<Usage> {
    let (start, mut best) = (Instant::now(), run()?);
    for _ in (1..5).take_while(|_| start.elapsed().as_secs() < 5) {
        best.seconds = best.seconds.min(run()?.seconds);
    }
    Ok(best)
}

pub fn measure(output: &Path, command: &[String]) -> Outcome {
    let (file, start) = (File::create(output)?, Instant::now());
    let status = Command::new(&command[0])
        .args(&command[1..])
        .stdout(file)
        .status()?;
    let seconds = start.elapsed().as_secs_f64();
    if !status.success() {
        return Err(format!("montes {} ended with {status}", command[1]).into());
    }
    println!("{seconds} {}", peak_megabytes_of_children());
    Ok(())
}

#[cfg(unix)]
#[allow(unsafe_code)]
fn peak_megabytes_of_children() -> f64 {
    // SAFETY: `rusage` is plain integers, and the call only fills it in.
    let usage = unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        libc::getrusage(libc::RUSAGE_CHILDREN, &mut usage);
        usage
    };
    usage.ru_maxrss as f64 / if cfg!(target_os = "macos") { 1e6 } else { 1e3 }
}

#[cfg(not(unix))]
fn peak_megabytes_of_children() -> f64 {
    f64::NAN
}
