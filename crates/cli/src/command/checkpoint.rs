//! The note beside a scan's output that says how far it has come.

use super::chunk::Chunk;
use super::outcome::{Status, Stop};
use super::output::Output;
use montes_query::{Error, Tally};
use serde::{Deserialize, Serialize};
use std::fs::{self, File};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::ops::Range;
use std::path::{Path, PathBuf};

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
    /// Of those bytes. The first release kept none.
    crc32: Option<u32>,
    pub tally: Tally,
    pub status: Status,
}

fn beside(output: &Path, suffix: &str) -> PathBuf {
    let mut name = output.as_os_str().to_owned();
    name.push(suffix);
    name.into()
}

/// The test of a checkpoint with no digest: its bytes end with a whole line, and if that names a member,
/// as only a line with a digit can, it is the `last` one that this scan wrote.
fn ends_with_member(path: &Path, bytes: u64, last: impl FnOnce() -> Option<String>) -> bool {
    let mut tail = Vec::new();
    let start = bytes.saturating_sub(1 << 24);
    let read = File::open(path).and_then(|mut file| {
        file.seek(SeekFrom::Start(start))
            .and_then(|_| file.take(bytes - start).read_to_end(&mut tail))
    });
    let Some(line) = tail
        .strip_suffix(b"\n")
        .and_then(|lines| lines.rsplit(|&byte| byte == b'\n').next())
    else {
        return bytes == 0;
    };
    read.is_ok()
        && (!line.iter().any(u8::is_ascii_digit)
            || last().is_some_and(|text| tail.ends_with(text.as_bytes())))
}

impl Checkpoint {
    pub fn start(scan: String, next: u64) -> Self {
        Self {
            format_version: FORMAT_VERSION,
            scan,
            next,
            bytes: 0,
            crc32: None,
            tally: Tally::default(),
            status: Status::Proved,
        }
    }

    /// Opens the output to go on with it, from the stored checkpoint if that fits its content.
    /// `text_of` writes one member again.
    pub fn restore(
        &mut self,
        path: &Path,
        members: &Range<u64>,
        text_of: impl Fn(u64) -> String,
    ) -> Result<Output, Stop> {
        let stored = fs::read(beside(path, ".checkpoint"))
            .ok()
            .and_then(|json| serde_json::from_slice::<Self>(&json).ok());
        let Some(stored) = stored.filter(|stored| stored.format_version == FORMAT_VERSION) else {
            return Output::resuming(path, 0);
        };
        if stored.scan != self.scan {
            return Err(Error::input(format!(
                "cannot resume: {} holds a different scan ({})",
                path.display(),
                stored.scan
            ))
            .into());
        }
        if path.metadata().is_ok_and(|file| file.len() >= stored.bytes)
            && (members.start..=members.end).contains(&stored.next)
        {
            let output = Output::resuming(path, stored.bytes)?;
            let last = || {
                (members.start..stored.next)
                    .rev()
                    .map(&text_of)
                    .find(|text| !text.is_empty())
            };
            if stored.crc32.map_or_else(
                || ends_with_member(path, stored.bytes, last),
                |digest| digest == output.digest(),
            ) {
                *self = stored;
                return Ok(output);
            }
        }
        Output::resuming(path, 0)
    }

    pub fn advance(&mut self, chunk: &Chunk) {
        self.next += chunk.items;
        self.tally += chunk.tally;
        self.status = self.status.max(chunk.status);
    }

    /// The output reaches the disk first, and the checkpoint is replaced in one step.
    pub fn save(&mut self, path: &Path, output: &mut Output) -> Result<(), Stop> {
        output.sync()?;
        (self.bytes, self.crc32) = (output.length(), Some(output.digest()));
        let (draft, place) = (beside(path, ".checkpoint.new"), beside(path, ".checkpoint"));
        let write = || {
            let mut file = File::create(&draft)?;
            file.write_all(serde_json::json!(self).to_string().as_bytes())
                .and_then(|()| file.sync_all())?;
            fs::rename(&draft, &place)?;
            // Not every system can sync a folder.
            let _ = place
                .canonicalize()
                .ok()
                .and_then(|place| File::open(place.parent()?).ok())
                .map(|folder| folder.sync_all());
            Ok(())
        };
        let saved: io::Result<()> = write();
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
