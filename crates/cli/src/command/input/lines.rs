//! Bytes to lines of text, in the encodings that editors and spreadsheets save.

use crate::command::outcome::{complain, prefix};
use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;
use montes_query::{Error, limits};
use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::Path;
use std::sync::Once;
use std::sync::mpsc::{Receiver, RecvTimeoutError, sync_channel};
use std::time::Duration;

const LONGEST_LINE: usize = limits::TOTAL_DIGITS as usize + (1 << 20);

/// How long a pipe is given to show that a line goes on.
const PATIENCE: Duration = Duration::from_millis(100);

type Bytes = Box<dyn Read + Send>;

enum Source {
    Stored(Bytes),
    /// Read by another thread, so that waiting for it can end.
    Pipe(Receiver<io::Result<Vec<u8>>>),
}

/// The next bytes, which are none only at the end.
fn some_bytes(source: &mut Bytes) -> io::Result<Vec<u8>> {
    let mut block = vec![0; 1 << 16];
    let len = source.read(&mut block)?;
    block.truncate(len);
    Ok(block)
}

/// UTF-16 with no mark is known by the zero byte that it has beside each ASCII character.
fn decoded(mut source: Bytes) -> io::Result<Bytes> {
    let mut start = Vec::new();
    while start.len() < 4
        && let more @ [_, ..] = &some_bytes(&mut source)?[..]
    {
        start.extend(more);
    }
    let zeros = |parity: usize| {
        start
            .iter()
            .take(4096)
            .skip(parity)
            .step_by(2)
            .filter(|&&byte| byte == 0)
            .count()
    };
    let utf16 = match start[..] {
        [b'P', b'K', 3, 4, ..] | [0xd0, 0xcf, 0x11, 0xe0, ..] => {
            return Err(io::Error::other(
                "it is a workbook or an archive; save it as CSV",
            ));
        }
        [0x1f, 0x8b, ..] => return Err(io::Error::other("it is compressed; pipe it through zcat")),
        [_, _, 0, 0, ..] | [0, 0, ..] => {
            return Err(io::Error::other("it is UTF-32 or binary; save it as UTF-8"));
        }
        [0xff, 0xfe, ..] => Some(UTF_16LE),
        [0xfe, 0xff, ..] => Some(UTF_16BE),
        _ if zeros(1) > 4 * zeros(0) + start.len().min(4096) / 32 => Some(UTF_16LE),
        _ if zeros(0) > 4 * zeros(1) + start.len().min(4096) / 32 => Some(UTF_16BE),
        _ => None,
    };
    let whole = Cursor::new(start).chain(source);
    Ok(match utf16 {
        Some(_) => Box::new(DecodeReaderBytesBuilder::new().encoding(utf16).build(whole)),
        None => Box::new(whole),
    })
}

pub struct Lines {
    source: Source,
    /// Bytes that have arrived, and how many of them were used.
    block: Vec<u8>,
    used: usize,
    /// The place of the last end of a line among them, or 0.
    last_end: usize,
    failure: Option<io::Error>,
    number: u64,
    /// Whether the last line ended in a carriage return, which a line feed may follow.
    after_return: bool,
    /// Lines that were read ahead, the next one last.
    returned: Vec<(u64, String)>,
}

impl Lines {
    pub fn open(path: &Path) -> Result<Self, Error> {
        #[cfg(target_family = "wasm")]
        crate::command::browser::refuse_files()?;
        let open = || match path == Path::new("-") {
            true => Self::new(Box::new(io::stdin()), true),
            false => Self::new(Box::new(File::open(path)?), !path.is_file()),
        };
        open().map_err(|error| Error::input(format!("cannot read {}: {error}", path.display())))
    }

    pub fn new(source: Bytes, is_pipe: bool) -> io::Result<Self> {
        let mut bytes = decoded(source)?;
        let source = if is_pipe {
            let (sender, receiver) = sync_channel(4);
            std::thread::Builder::new().spawn(move || {
                let blocks = std::iter::repeat_with(|| some_bytes(&mut bytes));
                blocks
                    .take_while(|block| !block.as_ref().is_ok_and(Vec::is_empty))
                    .try_for_each(|block| sender.send(block))
            })?;
            Source::Pipe(receiver)
        } else {
            Source::Stored(bytes)
        };
        Ok(Self {
            source,
            block: Vec::new(),
            used: 0,
            last_end: 0,
            failure: None,
            number: 0,
            after_return: false,
            returned: Vec::new(),
        })
    }

    /// Fetches more bytes if none are left. Says whether they, or the end, came in time.
    fn fill(&mut self, patience: Duration) -> bool {
        if std::mem::take(&mut self.after_return)
            && self.block.get(self.used).is_none_or(|&byte| byte == b'\n')
        {
            self.after_return = self.used == self.block.len();
            self.used += usize::from(!self.after_return);
        }
        if self.used < self.block.len() || self.failure.is_some() {
            return true;
        }
        let next = match &mut self.source {
            Source::Stored(bytes) => some_bytes(bytes),
            Source::Pipe(receiver) => match receiver.recv_timeout(patience) {
                Err(RecvTimeoutError::Timeout) => return false,
                block => block.unwrap_or(Ok(Vec::new())),
            },
        };
        self.block = next.unwrap_or_else(|error| {
            self.failure = Some(error);
            Vec::new()
        });
        self.used = 0;
        self.last_end = memchr::memrchr2(b'\n', b'\r', &self.block).unwrap_or(0);
        self.block.is_empty() || self.fill(patience)
    }

    /// Whether the next line can be had without waiting for more input.
    pub fn is_ready(&self) -> bool {
        !self.returned.is_empty() || self.used < self.last_end
    }

    /// Whether more input, or its end, is at hand or arrives shortly.
    pub fn arrives_soon(&mut self) -> bool {
        !self.returned.is_empty() || self.fill(PATIENCE)
    }

    /// The number of the last line that was taken.
    pub fn mark(&self) -> u64 {
        self.returned
            .last()
            .map_or(self.number, |(number, _)| number - 1)
    }

    /// Makes these the next lines again.
    pub fn give_back(&mut self, lines: Vec<(u64, String)>) {
        self.returned.extend(lines.into_iter().rev());
    }

    /// The next line and its number. Bytes that are not UTF-8 are read as Windows-1252.
    pub fn next(&mut self) -> Result<Option<(u64, String)>, (u64, String)> {
        if let Some(line) = self.returned.pop() {
            return Ok(Some(line));
        }
        let Some(bytes) = self
            .next_bytes()
            .map_err(|error| (self.number + 1, format!("cannot read on: {error}")))?
        else {
            return Ok(None);
        };
        self.number += 1;
        let mut line = String::from_utf8(bytes)
            .unwrap_or_else(|error| in_windows_1252(error.as_bytes(), self.number));
        // A byte-order mark starts each of several files that were joined, and Ctrl-Z ends a DOS file.
        if line.starts_with('\u{feff}') || line.ends_with('\u{1a}') {
            line = line.trim_matches(['\u{feff}', '\u{1a}']).into();
        }
        Ok(Some((self.number, line)))
    }

    fn next_bytes(&mut self) -> io::Result<Option<Vec<u8>>> {
        let mut line = Vec::new();
        loop {
            self.fill(Duration::MAX);
            self.failure
                .as_ref()
                .map_or(Ok(()), |error| Err(io::Error::other(error.to_string())))?;
            let rest = &self.block[self.used..];
            if rest.is_empty() {
                return Ok((!line.is_empty()).then_some(line));
            }
            let end = memchr::memchr2(b'\n', b'\r', rest);
            let len = end.unwrap_or(rest.len());
            line.extend_from_slice(&rest[..len]);
            self.after_return = rest.get(len) == Some(&b'\r');
            self.used += len + usize::from(end.is_some());
            if end.is_some() {
                return Ok(Some(line));
            }
            if line.len() > LONGEST_LINE {
                self.failure = Some(io::Error::other(format!(
                    "the line is past the limit of {} digits",
                    limits::TOTAL_DIGITS
                )));
            }
        }
    }
}

/// The text of a line that is not all UTF-8. The first such line gets a warning.
fn in_windows_1252(bytes: &[u8], number: u64) -> String {
    static WARNED: Once = Once::new();
    WARNED.call_once(|| {
        let advice = "save the file as UTF-8 if a label looks wrong";
        let fault = format!("line {number} is not UTF-8, and is read as Windows-1252");
        complain(&format!("{}{fault}; {advice}\n", prefix("warning")));
    });
    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        text += chunk.valid();
        text += &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0;
    }
    text
}

/// A whole file, in any of the encodings.
pub fn whole_text(path: &Path) -> Result<String, Error> {
    let (mut lines, mut bytes) = (Lines::open(path)?, Vec::new());
    while lines.fill(Duration::MAX) && !lines.block.is_empty() {
        bytes.append(&mut lines.block);
    }
    match lines.failure {
        Some(error) => Err(Error::input(format!(
            "cannot read {}: {error}",
            path.display()
        ))),
        None => Ok(String::from_utf8_lossy(&bytes)
            .trim_start_matches('\u{feff}')
            .to_owned()),
    }
}
