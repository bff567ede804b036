//! How throughput and memory go with threads and with the number of rows.

use super::process::{Montes, Usage, best};
use crate::Outcome;
use std::path::Path;

pub fn run(montes: &Montes, small: &Path) -> Outcome {
    let longer = montes.scratch().join("ten-times.txt");
    std::fs::write(&longer, std::fs::read_to_string(small)?.repeat(10))?;
    let (short, long) = (small.to_string_lossy(), longer.to_string_lossy());
    compare(montes, "file", &["disc", "--input", &short], &["disc", "--input", &long])?;
    // The shorter scan takes its a from much the same range as the longer, so that its members are as hard.
    compare(
        montes,
        "scan",
        &["scan", "x^6+11ax+b", "a=-27..27", "b=-2000..2000"],
        &["scan", "x^6+ax+b", "a=-275..274", "b=-2000..2000"],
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
        Ok(Usage { seconds: first.seconds.max(second.seconds), ..first })
    };
    let (once, ten_times) = (best(|| run(short, "1", "first"))?, best(|| run(long, "1", "first"))?);
    let (threads, processes) = (best(|| run(long, "2", "first"))?, best(side_by_side)?);
    println!(
        "{name}: two threads have {:.0}% of the throughput of two processes",
        100.0 * processes.seconds / 2.0 / threads.seconds
    );
    println!(
        "{name}: ten times the rows take {:.1} times as long, in {:.1} MB against {:.1} MB ({:.1} MB on two threads)",
        ten_times.seconds / once.seconds,
        ten_times.megabytes,
        once.megabytes,
        threads.megabytes
    );
    Ok(())
}
