//! Where answers go.

use super::outcome::Stop;
use montes_query::Error;
use std::fs::{File, OpenOptions};
use std::io::BufRead;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

/// The CRC-32 of what has been written.
type Digest = crc32fast::Hasher;

/// Standard output or a file. A file is not touched until there is something to write, so a
/// mistake on the command line costs no earlier result.
pub struct Output {
    path: Option<PathBuf>,
    file: Option<File>,
    /// The bytes written, with those kept from an earlier run.
    length: u64,
    digest: Digest,
    /// The bytes of an earlier run that are still to be compared, instead of written.
    to_compare: u64,
    /// Whether an unfinished line follows them, to be dropped once they have all agreed.
    torn: bool,
}

impl Output {
    pub fn new(path: Option<&Path>) -> Self {
        Self {
            path: path
                .filter(|path| *path != Path::new("-"))
                .map(Path::to_owned),
            file: None,
            length: 0,
            digest: Digest::default(),
            to_compare: 0,
            torn: false,
        }
    }

    /// Goes on with an existing file. Its first `kept` bytes are taken as written. The rest is compared
    /// with what the run writes, and only then added to.
    pub fn resuming(path: &Path, kept: u64) -> Result<Self, Stop> {
        let (mut output, mut digest) = (Self::new(Some(path)), Digest::default());
        let mut reopen = || {
            let mut file = OpenOptions::new().read(true).write(true).open(path)?;
            let size = file.metadata()?.len();
            let whole = end_of_last_line(&mut file, size)?.max(kept);
            let mut start = io::BufReader::with_capacity(1 << 20, (&file).take(kept));
            while let len @ 1.. = start
                .fill_buf()
                .inspect(|block| digest.update(block))?
                .len()
            {
                start.consume(len);
            }
            Ok((size, whole, file))
        };
        let (size, whole, file) = reopen().map_err(|error| output.failure(error))?;
        (output.file, output.length, output.digest) = (Some(file), kept, digest);
        (output.to_compare, output.torn) = (whole - kept, whole < size);
        Ok(output)
    }

    pub fn digest(&self) -> u32 {
        self.digest.clone().finalize()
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
        if self.path.is_some() {
            self.digest.update(text.as_bytes());
        }
        let (old, new) = text
            .as_bytes()
            .split_at(self.to_compare.min(text.len() as u64) as usize);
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
            #[cfg(target_family = "wasm")]
            (None, None) => {
                super::browser::print(new);
                return Ok(true);
            }
            #[cfg(not(target_family = "wasm"))]
            (None, None) => {
                return io::stdout()
                    .write_all(new)
                    .and_then(|()| io::stdout().flush())
                    .map(|()| true);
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
        self.file
            .as_ref()
            .map_or(Ok(()), File::sync_data)
            .map_err(|error| self.failure(error))
    }

    pub fn finish(&mut self, footer: &str) -> Result<(), Stop> {
        self.write(footer)?;
        if self.is_comparing() {
            Err(self.foreign())
        } else {
            Ok(())
        }
    }
}

/// Where the last line feed near the end of a file leaves off, or else the file's size.
fn end_of_last_line(file: &mut File, size: u64) -> io::Result<u64> {
    let (start, mut tail) = (
        file.seek(SeekFrom::Start(size.saturating_sub(1 << 16)))?,
        Vec::new(),
    );
    file.read_to_end(&mut tail)?;
    file.rewind()?;
    Ok(tail
        .iter()
        .rposition(|&byte| byte == b'\n')
        .map_or(size, |at| start + at as u64 + 1))
}
