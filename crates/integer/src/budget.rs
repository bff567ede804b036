//! Deadlines, cancellation and progress.

use crate::clock::Instant;
use crate::{Error, Result};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

/// How long a computation may run, who may stop it, and who hears how it is going.
///
/// ```
/// # use montes_integer::{Budget, Error};
/// use std::sync::atomic::AtomicBool;
///
/// let stop = AtomicBool::new(true);
/// assert_eq!(Budget::unlimited().cancelled_by(&stop).check(), Err(Error::Cancelled));
/// ```
#[derive(Clone, Copy, Default)]
pub struct Budget<'a> {
    deadline: Option<Instant>,
    limit: Duration,
    cancel: Option<&'a AtomicBool>,
    interrupted: Option<&'a (dyn Fn() -> bool + Sync)>,
    observer: Option<&'a (dyn Fn(&str) + Sync)>,
}

impl<'a> Budget<'a> {
    /// No deadline.
    pub fn unlimited() -> Self {
        Self::default()
    }

    /// The same budget with its deadline `limit` from now.
    pub fn with_time_limit(self, limit: Duration) -> Self {
        Self {
            deadline: Instant::now().checked_add(limit),
            limit,
            ..self
        }
    }

    /// The same budget, which ends as soon as `flag` is true.
    pub fn cancelled_by(self, flag: &'a AtomicBool) -> Self {
        Self {
            cancel: Some(flag),
            ..self
        }
    }

    /// The same budget, with `observer` told in words of each long stage.
    pub fn observed_by(self, observer: &'a (dyn Fn(&str) + Sync)) -> Self {
        Self {
            observer: Some(observer),
            ..self
        }
    }

    /// Fails if the computation was cancelled or the deadline has passed.
    pub fn check(&self) -> Result<()> {
        if self.cancel.is_some_and(|flag| flag.load(Ordering::Relaxed))
            || self.interrupted.is_some_and(|ask| ask())
        {
            return Err(Error::Cancelled);
        }
        match self.deadline {
            Some(deadline) if Instant::now() >= deadline => Err(Error::TimedOut),
            _ => Ok(()),
        }
    }
}

#[doc(hidden)]
impl<'a> Budget<'a> {
    /// [`check`](Self::check), skipped before a step of so few word operations that reading the
    /// clock would show in the profile.
    #[inline]
    pub fn check_before(&self, operations: usize) -> Result<()> {
        if operations < 256 {
            Ok(())
        } else {
            self.check()
        }
    }

    /// The budget for work that a conditional answer cannot do without: it ends one more time
    /// limit, and at least two seconds, after this one.
    #[inline]
    pub fn with_grace(&self) -> Self {
        let grace = self.limit.max(Duration::from_secs(2));
        Self {
            deadline: self
                .deadline
                .and_then(|deadline| deadline.checked_add(grace)),
            ..*self
        }
    }

    pub fn remaining(&self) -> Option<Duration> {
        self.deadline
            .map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }

    pub fn report(&self, stage: impl FnOnce() -> String) {
        if let Some(observer) = self.observer {
            observer(&stage());
        }
    }

    /// Runs a step that cannot be interrupted on a thread of its own. If the budget ends first, the
    /// thread is left to finish unheard. A browser has no threads, and waits for the step.
    pub fn abandonable<T: Send + 'static>(
        &self,
        step: impl FnOnce() -> T + Send + 'static,
    ) -> Result<T> {
        if cfg!(target_family = "wasm") {
            return self.check().map(|()| step());
        }
        let (sender, receiver) = std::sync::mpsc::channel();
        let started = std::thread::Builder::new().spawn(move || sender.send(step()).is_ok());
        started.map_err(|error| Error::check(format!("cannot start a thread: {error}")))?;
        loop {
            match receiver.recv_timeout(Duration::from_millis(10)) {
                Ok(result) => return Ok(result),
                Err(std::sync::mpsc::RecvTimeoutError::Timeout) => self.check()?,
                Err(_) => return Err(Error::check("an internal error; please report this input")),
            }
        }
    }

    /// The same budget, which ends once `interrupted` says so. It is asked at every check.
    pub fn interrupted_by<'b>(self, interrupted: &'b (dyn Fn() -> bool + Sync)) -> Budget<'b>
    where
        'a: 'b,
    {
        Budget {
            interrupted: Some(interrupted),
            ..self
        }
    }
}
