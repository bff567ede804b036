//! Where answers go.

use crate::outcome::Stop;
use montes_algebra::Error;
use std::fs::{File, OpenOptions};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

/// Standard output or a file. A file is not touched until there is something to write, so a
/// mistake on the command line costs no earlier result.
pub struct Output {
    path: Option<PathBuf>,
    file: Option<File>,
    /// The bytes written, with those kept from an earlier run.
    length: u64,
    /// The bytes of an earlier run that are still to be compared, instead of written.
    to_compare: u64,
    /// Whether an unfinished line follows them, to be dropped once they have all agreed.
    torn: bool,
}

impl Output {
    pub fn new(path: Option<&Path>) -> Self {
        Self {
            path: path.filter(|path| *path != Path::new("-")).map(Path::to_owned),
            file: None,
            length: 0,
            to_compare: 0,
            torn: false,
        }
    }

    /// Goes on with an existing file. If `kept` bytes are known to be right, the rest is dropped.
    /// Otherwise all of it is compared with what the run writes, and only then added to.
    pub fn resuming(path: &Path, kept: Option<u64>) -> Result<Self, Stop> {
        let mut output = Self::new(Some(path));
        let reopen = || {
            let mut file = OpenOptions::new().read(true).write(true).open(path)?;
            kept.map(|kept| file.set_len(kept).and_then(|()| file.seek(SeekFrom::End(0)))).transpose()?;
            let size = file.metadata()?.len();
            let whole = if kept.is_some() { size } else { end_of_last_line(&mut file, size)? };
            Ok((size, whole, file))
        };
        let (size, whole, file) = reopen().map_err(|error| output.failure(error))?;
        (output.file, output.length) = (Some(file), kept.unwrap_or(0));
        (output.to_compare, output.torn) = (whole - output.length, whole < size);
        Ok(output)
    }

    pub fn length(&self) -> u64 {
        self.length
    }

    pub fn is_comparing(&self) -> bool {
        self.to_compare > 0
    }

    fn failure(&self, error: io::Error) -> Stop {
        match &self.path {
            _ if error.kind() == io::ErrorKind::BrokenPipe => Stop::PipeClosed,
            Some(path) => Stop::Write(path.display().to_string(), error),
            None => Stop::Write("to standard output".into(), error),
        }
    }

    fn foreign(&self) -> Stop {
        let path = self.path.as_deref().unwrap_or(Path::new("-")).display();
        Error::input(format!(
            "cannot resume: {path} was not written by this same scan, and has been left as it is"
        ))
        .into()
    }

    pub fn write(&mut self, text: &str) -> Result<(), Stop> {
        self.length += text.len() as u64;
        let (old, new) = text.as_bytes().split_at(self.to_compare.min(text.len() as u64) as usize);
        self.to_compare -= old.len() as u64;
        match self.transfer(old, new) {
            Ok(true) => Ok(()),
            Ok(false) => Err(self.foreign()),
            Err(error) => Err(self.failure(error)),
        }
    }

    /// Reads past `old`, and if that is what the file holds, writes `new`.
    fn transfer(&mut self, old: &[u8], new: &[u8]) -> io::Result<bool> {
        let file = match (&mut self.file, &self.path) {
            (Some(file), _) => file,
            (none, Some(path)) => none.insert(File::create(path)?),
            (None, None) => {
                return io::stdout().write_all(new).and_then(|()| io::stdout().flush()).map(|()| true);
            }
        };
        let mut found = vec![0; old.len()];
        file.read_exact(&mut found)?;
        if found != old {
            return Ok(false);
        }
        if self.to_compare == 0 && std::mem::take(&mut self.torn) {
            file.set_len(self.length - new.len() as u64)?;
        }
        file.write_all(new).map(|()| true)
    }

    /// Makes sure that what was written to a file is on the disk.
    pub fn sync(&mut self) -> Result<(), Stop> {
        self.file.as_ref().map_or(Ok(()), File::sync_data).map_err(|error| self.failure(error))
    }

    pub fn finish(&mut self, footer: &str) -> Result<(), Stop> {
        self.write(footer)?;
        if self.is_comparing() { Err(self.foreign()) } else { Ok(()) }
    }
}

/// Where the last line feed near the end of a file leaves off, or else the file's size.
fn end_of_last_line(file: &mut File, size: u64) -> io::Result<u64> {
    let (start, mut tail) = (file.seek(SeekFrom::Start(size.saturating_sub(1 << 16)))?, Vec::new());
    file.read_to_end(&mut tail)?;
    file.rewind()?;
    Ok(tail.iter().rposition(|&byte| byte == b'\n').map_or(size, |at| start + at as u64 + 1))
}
