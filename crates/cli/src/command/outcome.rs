//! Exit codes and error messages.

use montes_query::Answer;
use montes_query::Error;
use serde::{Deserialize, Serialize};
use std::io::{self, IsTerminal};
use std::panic::{AssertUnwindSafe, catch_unwind};

/// How a run went. With several rows, the last of these that occurs decides.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Status {
    #[default]
    Proved,
    OutOfTime,
    BadInput,
    Failed,
}

impl Status {
    pub fn code(self) -> u8 {
        match self {
            Self::Proved => 0,
            Self::Failed => 1,
            Self::BadInput => 2,
            Self::OutOfTime => 3,
        }
    }
}

impl From<&Error> for Status {
    fn from(error: &Error) -> Self {
        match error {
            Error::Syntax { .. } | Error::Input(_) => Self::BadInput,
            Error::TimedOut => Self::OutOfTime,
            _ => Self::Failed,
        }
    }
}

impl From<&Answer<'_>> for Status {
    fn from(answer: &Answer) -> Self {
        if answer.is_refutation() {
            Self::Failed
        } else {
            answer.shortfall().map_or(Self::Proved, |_| Self::OutOfTime)
        }
    }
}

/// What ends a run early.
#[derive(Debug)]
pub enum Stop {
    Error(Error),
    /// The place that could not be written, and why.
    Write(String, io::Error),
    PipeClosed,
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Error(error)
    }
}

impl Stop {
    pub fn status(&self) -> Status {
        if let Self::Error(error) = self {
            error.into()
        } else {
            Status::Failed
        }
    }

    pub fn message(&self) -> String {
        match self {
            Self::Error(error) => format!("{}{error}\n{}", prefix("error"), caret(error)),
            Self::Write(place, error) => {
                format!("{}cannot write {place}: {error}\n", prefix("error"))
            }
            Self::PipeClosed => String::new(),
        }
    }
}

/// `word: `, in colour on a terminal.
pub fn prefix(word: &str) -> String {
    let plain = !io::stderr().is_terminal()
        || std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    let colour = if word == "error" { 31 } else { 33 };
    if plain {
        format!("{word}: ")
    } else {
        format!("\x1b[1;{colour}m{word}:\x1b[0m ")
    }
}

/// The text around a syntax error, with carets under the place. Empty for other errors.
pub fn caret(error: &Error) -> String {
    const CONTEXT: usize = 36;
    let Error::Syntax { text, span, .. } = error else {
        return String::new();
    };
    let visible = |c: char| if c.is_control() { ' ' } else { c };
    let mut before: Vec<char> = text[..span.start]
        .chars()
        .rev()
        .take(CONTEXT + 1)
        .map(visible)
        .collect();
    let mut after: Vec<char> = text[span.start..]
        .chars()
        .take(2 * CONTEXT + 1)
        .map(visible)
        .collect();
    before
        .get_mut(CONTEXT)
        .into_iter()
        .chain(after.get_mut(2 * CONTEXT))
        .for_each(|c| *c = '…');
    let carets = "^".repeat(text[span.clone()].chars().take(after.len()).count().max(1));
    format!(
        "  {}\n  {}{carets}\n",
        before.iter().rev().chain(&after).collect::<String>(),
        " ".repeat(before.len())
    )
}

/// Writes to standard error. If that fails there is nobody left to tell.
pub fn complain(message: &str) {
    #[cfg(target_family = "wasm")]
    if !message.is_empty() {
        super::browser::tell(serde_json::json!({ "message": message }));
    }
    #[cfg(not(target_family = "wasm"))]
    let _ = io::Write::write_all(&mut io::stderr(), message.as_bytes());
}

/// Turns a bug met on one polynomial into a failed check, so that it costs no other answer.
#[inline]
pub fn guarded<T>(work: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
    catch_unwind(AssertUnwindSafe(work))
        .unwrap_or_else(|_| Err(Error::check("an internal error; please report this input")))
}
