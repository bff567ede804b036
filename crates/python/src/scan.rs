//! Scans, a batch at a time.

use crate::interrupt::{exception, interruptible, time_limit};
use montes_algebra::{Error, parse_integer};
use montes_field::Options;
use montes_report::{Failure, Filter, Format, Kind, ScanJob, Style, Tally, parse_primes, parse_range};
use pyo3::prelude::*;
use rayon::prelude::*;
use std::time::Duration;

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Keywords {
    irreducible: bool,
    index_one: bool,
    max_disc: Option<String>,
    common_index_divisor: bool,
    cross_check: bool,
    known_primes: Vec<String>,
    time_limit: Option<f64>,
}

#[pyclass(frozen)]
pub struct Scan {
    job: ScanJob,
    limit: Duration,
}

#[pymethods]
impl Scan {
    #[new]
    fn new(family: &str, ranges: Vec<String>, keywords: Keywords) -> PyResult<Self> {
        let Keywords { irreducible, index_one, common_index_divisor, cross_check, .. } = keywords;
        let job = || {
            let max_disc = keywords.max_disc.as_deref().map(parse_integer).transpose()?;
            let ranges = ranges.iter().map(|range| parse_range(range)).collect::<Result<_, _>>()?;
            let options = Options::new().known_primes(parse_primes(&keywords.known_primes)?);
            ScanJob::new(
                family,
                ranges,
                Filter { irreducible, index_one, max_disc, common_index_divisor },
                options,
                cross_check,
            )
        };
        Ok(Self { job: job().map_err(exception)?, limit: time_limit(keywords.time_limit)? })
    }

    fn description(&self) -> String {
        self.job.description()
    }

    /// The first member of shard `i` of `n`, and the first after it.
    fn shard(&self, i: u64, n: u64) -> PyResult<(u64, u64)> {
        self.job.shard(i, n).map(|members| (members.start, members.end)).map_err(exception)
    }

    /// The JSON lines of these members, and whether time ran out on any.
    fn lines(&self, py: Python, start: u64, end: u64, parallel: bool) -> PyResult<(String, bool)> {
        let (style, scan) = (Style { format: Format::Json, ..Style::default() }, self.job.scan());
        interruptible(py, |budget| {
            let line = |number: u64| {
                budget.check()?;
                let (mut line, mut tally) = (String::new(), Tally::default());
                match self.job.answer(number, &mut tally, &budget.with_time_limit(self.limit)) {
                    Ok(answer) => answer.iter().for_each(|answer| style.write(&mut line, answer, None)),
                    Err(error @ Error::TimedOut) => {
                        let member = Some((scan.family(), scan.parameters(number)));
                        style.write_failure(
                            &mut line,
                            Kind::Scan(scan.family()),
                            &Failure { line: None, member, label: None, error: &error },
                        );
                        tally.conditional += 1;
                    }
                    Err(error) => return Err(error),
                }
                Ok((line, tally.conditional > 0))
            };
            let lines: Result<Vec<_>, _> = if parallel {
                (start..end).into_par_iter().map(line).collect()
            } else {
                (start..end).map(line).collect()
            };
            lines.map(|lines| {
                (lines.iter().map(|(line, _)| line.as_str()).collect(), lines.iter().any(|(_, late)| *late))
            })
        })
    }
}
