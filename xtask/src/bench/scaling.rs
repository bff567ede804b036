//! How throughput and memory go with threads and with the number of rows.

use super::process::{Montes, Usage};
use crate::Outcome;
use std::path::Path;

const ROUNDS: usize = 3;

pub fn run(montes: &Montes, small: &Path) -> Outcome {
    println!("\n### Threads and long files\n");
    let longer = montes.scratch().join("ten-times.txt");
    std::fs::write(&longer, std::fs::read_to_string(small)?.repeat(10))?;
    let (short, long) = (small.to_string_lossy(), longer.to_string_lossy());
    compare(
        montes,
        "file",
        &["disc", "--input", &short],
        &["disc", "--input", &long],
    )?;
    // The shorter scan takes its a from much the same range as the longer, so that its members are as hard.
    compare(
        montes,
        "scan",
        &["scan", "x^6+11ax+b", "a=-27..27", "b=-1000..1000"],
        &["scan", "x^6+ax+b", "a=-275..274", "b=-1000..1000"],
    )
}

fn compare(montes: &Montes, name: &str, short: &[&str], long: &[&str]) -> Outcome {
    let run = |arguments: &[&str], threads: &str, output: &str| {
        montes.run(
            &[arguments, &["--format", "json", "--threads", threads]].concat(),
            &montes.scratch().join(output),
        )
    };
    let side_by_side = || {
        let (first, second) = rayon::join(|| run(long, "1", "first"), || run(long, "1", "second"));
        let (first, second) = (first?, second?);
        Outcome::Ok(Usage {
            elapsed: first.elapsed.max(second.elapsed),
            ..first
        })
    };
    // The runs take turns, so that a slow spell of the machine falls on all of them.
    let round = || -> Outcome<_> {
        Ok([
            run(short, "1", "first")?,
            run(long, "1", "first")?,
            run(long, "2", "first")?,
            side_by_side()?,
        ])
    };
    let mut best = round()?;
    for _ in 1..ROUNDS {
        best.iter_mut()
            .zip(round()?)
            .for_each(|(best, next)| best.elapsed = best.elapsed.min(next.elapsed));
    }
    let [once, ten_times, threads, processes] = best;
    println!(
        "- On a {name}, two threads are {:.2} times as fast as one, and have {:.0}% of the throughput of two processes.",
        ten_times.elapsed / threads.elapsed,
        100.0 * processes.elapsed / 2.0 / threads.elapsed
    );
    println!(
        "  Ten times the rows take {:.1} times as long, in {:.1} MB against {:.1} MB ({:.1} MB on two threads).",
        ten_times.elapsed / once.elapsed,
        ten_times.megabytes,
        once.megabytes,
        threads.megabytes
    );
    Ok(())
}
