//! Long work with the GIL released, and errors as exceptions.

use montes_query::{Budget, Error};
use pyo3::exceptions::{PyArithmeticError, PyTimeoutError, PyValueError};
use pyo3::prelude::*;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::{Duration, Instant};

/// How often Python is asked for signals.
const PERIOD: Duration = Duration::from_millis(25);

pub fn exception(error: Error) -> PyErr {
    match error {
        Error::Syntax { .. } | Error::Input(_) => PyValueError::new_err(error.to_string()),
        Error::TimedOut => PyTimeoutError::new_err(error.to_string()),
        _ => PyArithmeticError::new_err(error.to_string()),
    }
}

/// Runs `work` on this thread. Its budget asks Python for signals now and then, and ends on Ctrl-C.
pub fn serial<T: Send>(
    py: Python,
    seconds: Option<f64>,
    work: impl FnOnce(&Budget) -> Result<T, Error> + Send,
) -> PyResult<T> {
    let (start, asked, raised) = (Instant::now(), AtomicU64::new(0), OnceLock::new());
    let interrupted = || {
        let periods = (start.elapsed().as_millis() / PERIOD.as_millis()) as u64;
        if asked.swap(periods, Ordering::Relaxed) < periods
            && let Err(error) = Python::attach(|py| py.check_signals())
        {
            raised.get_or_init(|| error);
        }
        raised.get().is_some()
    };
    let limit = montes_query::time_limit(seconds).map_err(exception)?;
    let outcome = py.detach(|| {
        work(
            &Budget::unlimited()
                .with_time_limit(limit)
                .interrupted_by(&interrupted),
        )
    });
    raised
        .into_inner()
        .map_or_else(|| outcome.map_err(exception), Err)
}

/// Runs `work` in a pool of threads that ends with it, so that a later fork finds none missing.
/// Python handles signals only on its own thread, which keeps asking and cancels the budget.
pub fn parallel<T: Send>(
    py: Python,
    seconds: Option<f64>,
    work: impl FnOnce(&Budget) -> Result<T, Error> + Send,
) -> PyResult<T> {
    let (cancel, limit) = (
        AtomicBool::new(false),
        montes_query::time_limit(seconds).map_err(exception)?,
    );
    let budget = Budget::unlimited()
        .with_time_limit(limit)
        .cancelled_by(&cancel);
    py.detach(|| {
        montes_query::pool(None)
            .map_err(exception)?
            .in_place_scope(|scope| {
                let (sender, receiver) = channel();
                scope.spawn(move |_| drop(sender.send(work(&budget))));
                loop {
                    match receiver.recv_timeout(PERIOD) {
                        Ok(outcome) => return outcome.map_err(exception),
                        Err(RecvTimeoutError::Disconnected) => {
                            return Err(exception(Error::check("an internal error")));
                        }
                        Err(RecvTimeoutError::Timeout) => {
                            Python::attach(|py| py.check_signals())
                                .inspect_err(|_| cancel.store(true, Ordering::Relaxed))?;
                        }
                    }
                }
            })
    })
}
