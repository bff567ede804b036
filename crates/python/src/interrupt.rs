//! Long work with the GIL released, and errors as exceptions.

use montes_algebra::{Budget, Error};
use pyo3::exceptions::{PyArithmeticError, PyTimeoutError, PyValueError};
use pyo3::prelude::*;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

pub fn exception(error: Error) -> PyErr {
    match error {
        Error::Syntax { .. } | Error::Input(_) => PyValueError::new_err(error.to_string()),
        Error::TimedOut => PyTimeoutError::new_err(error.to_string()),
        _ => PyArithmeticError::new_err(error.to_string()),
    }
}

/// `None` is no limit.
pub fn time_limit(seconds: Option<f64>) -> PyResult<Duration> {
    match seconds.unwrap_or(f64::INFINITY) {
        seconds if seconds >= 0.0 => Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX)),
        _ => Err(PyValueError::new_err("the time limit must be a number of seconds that is not negative")),
    }
}

/// Runs `work` on another thread. Python handles signals only on its own, so this one keeps asking,
/// and cancels the budget on Ctrl-C.
pub fn interruptible<T: Send>(
    py: Python,
    work: impl FnOnce(Budget) -> Result<T, Error> + Send,
) -> PyResult<T> {
    let cancel = AtomicBool::new(false);
    let budget = Budget::unlimited().cancelled_by(&cancel);
    py.detach(|| {
        std::thread::scope(|scope| {
            let (sender, receiver) = channel();
            std::thread::Builder::new()
                .stack_size(8 << 20)
                .spawn_scoped(scope, move || sender.send(work(budget)).is_ok())?;
            loop {
                match receiver.recv_timeout(Duration::from_millis(25)) {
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
