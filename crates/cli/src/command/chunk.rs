//! Finished answers on their way out.

use super::outcome::{Status, Stop, caret, complain, prefix};
use super::output::Output;
use super::progress::Progress;
use montes_query::{Failure, Kind, Tally};
use montes_report::Style;

/// The answers to some consecutive items.
#[derive(Default)]
pub struct Chunk {
    pub text: String,
    /// For standard error.
    pub messages: String,
    pub status: Status,
    pub tally: Tally,
    pub items: u64,
}

impl Chunk {
    pub fn size(&self) -> usize {
        self.text.capacity() + self.messages.capacity() + 256
    }

    pub fn warn(&mut self, message: &str) {
        self.status = self.status.max(Status::OutOfTime);
        self.messages += &format!("{}{message}\n", prefix("warning"));
    }

    pub fn fail(&mut self, style: &Style, kind: Kind, failure: &Failure) {
        self.status = self.status.max(failure.error.into());
        self.messages += &format!("{}{failure}\n{}", prefix("error"), caret(failure.error));
        style.write_failure(&mut self.text, kind, failure);
    }

    pub fn deliver(
        &self,
        output: &mut Output,
        progress: &Progress,
        on_screen: bool,
    ) -> Result<(), Stop> {
        progress.advance(self.items, on_screen || !self.messages.is_empty(), || {
            complain(&self.messages);
            if self.text.is_empty() {
                Ok(())
            } else {
                output.write(&self.text)
            }
        })
    }
}
