//! The note beside a scan's output that says how far it has come.

use crate::outcome::{Status, Stop};
use crate::output::Output;
use crate::pipeline::Chunk;
use montes_algebra::Error;
use montes_report::Tally;
use serde::{Deserialize, Serialize};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::{fs, io};

/// A checkpoint of any other version is ignored, which costs time but no result.
const FORMAT_VERSION: u64 = 1;

#[derive(Serialize, Deserialize)]
pub struct Checkpoint {
    format_version: u64,
    /// All that the output depends on.
    scan: String,
    /// The first member not yet written, and the bytes written before it.
    pub next: u64,
    bytes: u64,
    pub tally: Tally,
    pub status: Status,
}

fn beside(output: &Path, suffix: &str) -> PathBuf {
    let mut name = output.as_os_str().to_owned();
    name.push(suffix);
    name.into()
}

impl Checkpoint {
    pub fn start(scan: String, next: u64) -> Self {
        Self {
            format_version: FORMAT_VERSION,
            scan,
            next,
            bytes: 0,
            tally: Tally::default(),
            status: Status::Proved,
        }
    }

    /// Takes up the stored checkpoint, if there is one that fits the output, and gives the number
    /// of bytes that it vouches for.
    pub fn restore(&mut self, output: &Path, members: &Range<u64>) -> Result<Option<u64>, Error> {
        let stored = fs::read(beside(output, ".checkpoint"))
            .ok()
            .and_then(|json| serde_json::from_slice::<Self>(&json).ok());
        let Some(stored) = stored.filter(|stored| stored.format_version == FORMAT_VERSION) else {
            return Ok(None);
        };
        if stored.scan != self.scan {
            return Err(Error::input(format!(
                "cannot resume: {} holds a different scan ({})",
                output.display(),
                stored.scan
            )));
        }
        let fits = output.metadata().is_ok_and(|file| file.len() >= stored.bytes)
            && (members.start..=members.end).contains(&stored.next);
        Ok(fits.then(|| {
            *self = stored;
            self.bytes
        }))
    }

    pub fn advance(&mut self, chunk: &Chunk) {
        self.next += chunk.items;
        self.tally += chunk.tally;
        self.status = self.status.max(chunk.status);
    }

    /// The output reaches the disk first, and the checkpoint is replaced in one step.
    pub fn save(&mut self, path: &Path, output: &mut Output) -> Result<(), Stop> {
        output.sync()?;
        self.bytes = output.length();
        let (draft, place) = (beside(path, ".checkpoint.new"), beside(path, ".checkpoint"));
        let saved =
            fs::write(&draft, serde_json::json!(self).to_string()).and_then(|()| fs::rename(&draft, &place));
        saved.map_err(|error| Stop::Write(place.display().to_string(), error))
    }

    /// Removes the checkpoint of an output that is about to be written afresh.
    pub fn discard(output: &Path) -> Result<(), Stop> {
        let place = beside(output, ".checkpoint");
        match fs::remove_file(&place) {
            Err(error) if error.kind() != io::ErrorKind::NotFound => {
                Err(Stop::Write(place.display().to_string(), error))
            }
            _ => Ok(()),
        }
    }
}
