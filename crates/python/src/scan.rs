//! Scans, a batch at a time.

use crate::interrupt::{exception, parallel, serial};
use montes_query::{Budget, Error, ScanArguments, ScanJob, Tally};
use montes_report::{Format, Style};
use pyo3::prelude::*;
use rayon::prelude::*;
use std::time::Duration;

#[pyclass(frozen)]
pub struct Scan {
    job: ScanJob,
    limit: Duration,
}

#[pymethods]
impl Scan {
    /// From the JSON of the arguments.
    #[new]
    fn new(arguments: &str, seconds: Option<f64>) -> PyResult<Self> {
        let job =
            ScanArguments::from_json(arguments).and_then(|arguments| ScanJob::new(&arguments));
        Ok(Self {
            job: job.map_err(exception)?,
            limit: montes_query::time_limit(seconds).map_err(exception)?,
        })
    }

    fn description(&self) -> String {
        self.job.description()
    }

    /// The first member of shard `i` of `n`, and the first after it.
    fn shard(&self, i: u64, n: u64) -> PyResult<(u64, u64)> {
        self.job
            .shard(i, n)
            .map(|members| (members.start, members.end))
            .map_err(exception)
    }

    /// The JSON lines of these members, and whether time ran out on any.
    fn lines(&self, py: Python, start: u64, end: u64, all_cores: bool) -> PyResult<(String, bool)> {
        let style = Style {
            format: Format::Json,
            ..Style::default()
        };
        let line = |number: u64, budget: &Budget| {
            budget.check()?;
            let (mut line, mut tally) = (String::new(), Tally::default());
            match self
                .job
                .answer(number, &mut tally, &budget.with_time_limit(self.limit))
            {
                Ok(answer) => answer
                    .iter()
                    .for_each(|answer| style.write(&mut line, answer, None)),
                Err(error @ Error::TimedOut) => style.write_failure(
                    &mut line,
                    self.job.kind(),
                    &self.job.failure(number, &error),
                ),
                Err(error) => return Err(error),
            }
            Ok((line, tally.conditional > 0))
        };
        let lines: Vec<_> = if all_cores {
            parallel(py, None, |budget| {
                (start..end)
                    .into_par_iter()
                    .map(|number| line(number, budget))
                    .collect()
            })
        } else {
            serial(py, None, |budget| {
                (start..end).map(|number| line(number, budget)).collect()
            })
        }?;
        Ok((
            lines.iter().map(|(line, _)| line.as_str()).collect(),
            lines.iter().any(|(_, late)| *late),
        ))
    }
}
