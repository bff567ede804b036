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
    /// Processor time, which other work on the machine changes little.
    pub seconds: f64,
    pub elapsed: f64,
    pub megabytes: f64,
}

pub struct Montes {
    binary: PathBuf,
    scratch: tempfile::TempDir,
}

impl Montes {
    /// The program named by $MONTES, or else a fresh release build.
    pub fn new() -> Outcome<Self> {
        let named = std::env::var_os("MONTES");
        Ok(Self {
            binary: named.map_or_else(Self::build, |path| Ok(path.into()))?,
            scratch: tempfile::tempdir()?,
        })
    }

    fn build() -> Outcome<PathBuf> {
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
        Ok(binary)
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
        let [seconds, elapsed, megabytes] = printed.split_whitespace().collect::<Vec<_>>()[..]
        else {
            return Err(String::from_utf8_lossy(&done.stderr).into());
        };
        Ok(Usage {
            seconds: seconds.parse()?,
            elapsed: elapsed.parse()?,
            megabytes: megabytes.parse()?,
        })
    }

    /// Times one thread.
    pub fn time_as(&self, arguments: &[&str], format: &str) -> Outcome<Usage> {
        let arguments = [arguments, &["--format", format, "--threads", "1"]].concat();
        best(|| self.run(&arguments, &self.scratch().join("answers")))
    }

    /// Times JSON output, and gives the answers too.
    pub fn time(&self, arguments: &[&str]) -> Outcome<(Usage, Vec<Value>)> {
        let usage = self.time_as(arguments, "json")?;
        let output = std::fs::read_to_string(self.scratch().join("answers"))?;
        let answers = output.lines().map(serde_json::from_str);
        Ok((usage, answers.collect::<Result<_, _>>()?))
    }
}

/// The quickest of five runs, or of as many as start within a second.
fn best(mut run: impl FnMut() -> Outcome<Usage>) -> Outcome<Usage> {
    let (start, mut best) = (Instant::now(), run()?);
    for _ in (1..5).take_while(|_| start.elapsed().as_secs() < 1) {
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
    let elapsed = start.elapsed().as_secs_f64();
    if !status.success() {
        return Err(format!("montes {} ended with {status}", command[1]).into());
    }
    let (seconds, megabytes) = seconds_and_megabytes_of_children().unwrap_or((elapsed, f64::NAN));
    println!("{seconds} {elapsed} {megabytes}");
    Ok(())
}

#[cfg(unix)]
#[allow(unsafe_code)]
fn seconds_and_megabytes_of_children() -> Option<(f64, f64)> {
    // SAFETY: `rusage` is plain integers, and the call only fills it in.
    let usage = unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        libc::getrusage(libc::RUSAGE_CHILDREN, &mut usage);
        usage
    };
    let seconds = |time: libc::timeval| time.tv_sec as f64 + time.tv_usec as f64 / 1e6;
    let megabytes = usage.ru_maxrss as f64 / if cfg!(target_os = "macos") { 1e6 } else { 1e3 };
    Some((seconds(usage.ru_utime) + seconds(usage.ru_stime), megabytes))
}

#[cfg(not(unix))]
fn seconds_and_megabytes_of_children() -> Option<(f64, f64)> {
    None
}
