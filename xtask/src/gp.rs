//! Running PARI/GP.

use crate::Outcome;
use std::io::Write;
use std::process::{Command, Stdio};

/// `same(f, B, C)` tells whether two lists of polynomials span the same lattice. With a prime it
/// compares them there only, since `nfbasis([f, [p]])` may enlarge the order at other primes too.
const PRELUDE: &str = "default(nbthreads, 1);
columns(f, B) = matconcat(vector(#B, i, Colrev(B[i], poldegree(f))));
same(f, B, C, p = 0) = my(M = matsolve(columns(f, B), columns(f, C))); gcd(denominator(M) * denominator(M^-1), p) == 1;
";

/// The lines that a script prints.
pub fn run(script: &str) -> Outcome<Vec<String>> {
    let program = std::env::var("GP").unwrap_or_else(|_| "gp".into());
    let mut file = tempfile::NamedTempFile::new()?;
    writeln!(file, "{PRELUDE}{script}\nprint(\"done\");")?;
    let done = Command::new(&program)
        .args(["-q", "-f", "-s", "256M", "-D", "parisizemax=8G"])
        .stdin(Stdio::from(file.reopen()?))
        .output();
    let done = done.map_err(|error| {
        format!("gp is missing: cannot run `{program}` ({error}). Install PARI/GP, or set GP to its path")
    })?;
    let (mut lines, errors) = (
        String::from_utf8(done.stdout)?
            .lines()
            .map(str::to_owned)
            .collect::<Vec<_>>(),
        String::from_utf8_lossy(&done.stderr),
    );
    if lines.pop().as_deref() != Some("done")
        || errors.contains("at top-level")
        || errors.contains("syntax error")
        || errors.contains("unexpected")
    {
        return Err(format!("gp failed: {errors}").into());
    }
    Ok(lines)
}

pub fn version() -> Outcome<String> {
    Ok(run("print(strjoin(version()[1..3], \".\"));")?.concat())
}
