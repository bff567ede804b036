//! The one error type of the `montes` libraries.

use std::ops::Range;

/// The result of a `montes` computation.
pub type Result<T> = std::result::Result<T, Error>;

/// Why there is no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Text that cannot be read, or that would expand past a limit.
    #[error("{message}")]
    Syntax {
        /// What is wrong.
        message: String,
        /// The whole text.
        text: String,
        /// The bytes of `text` at fault.
        span: Range<usize>,
    },
    /// Well-formed input that the question does not apply to, or that is past a limit.
    #[error("{0}")]
    Input(String),
    /// The deadline of the [`Budget`](crate::Budget) passed before there was anything to say.
    #[error("time ran out before an answer was reached; raise the time limit")]
    TimedOut,
    /// The cancellation flag of the [`Budget`](crate::Budget) was raised.
    #[error("cancelled")]
    Cancelled,
    /// A certificate or a self-check rejected a result, which is withheld.
    #[error("check failed: {0}")]
    Check(String),
}

impl Error {
    /// An [`Error::Input`] with this message.
    pub fn input(message: impl Into<String>) -> Self {
        Self::Input(message.into())
    }

    /// An [`Error::Check`] with this message.
    pub fn check(message: impl Into<String>) -> Self {
        Self::Check(message.into())
    }
}
