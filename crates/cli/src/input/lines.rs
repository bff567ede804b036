//! Bytes to lines of text, in the encodings that editors and spreadsheets save.

use encoding_rs::{Decoder, Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use montes_algebra::{Error, limits};
use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Read};
use std::path::Path;

const LONGEST_LINE: usize = limits::TOTAL_DIGITS as usize + (1 << 20);

type Source = Box<dyn Read + Send>;

/// UTF-16 read as UTF-8.
struct Transcoded {
    source: BufReader<Source>,
    decoder: Option<Decoder>,
}

impl Read for Transcoded {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        while let Some(decoder) = &mut self.decoder {
            let bytes = self.source.fill_buf()?;
            let last = bytes.is_empty();
            let (_, read, written, _) = decoder.decode_to_utf8(bytes, out, last);
            self.source.consume(read);
            self.decoder.take_if(|_| last);
            if written > 0 {
                return Ok(written);
            }
        }
        Ok(0)
    }
}

pub struct Lines {
    source: BufReader<Source>,
    number: u64,
    /// Whether the last line ended in a carriage return, which a line feed may follow.
    after_return: bool,
    /// Lines that were read ahead, the next one last.
    returned: Vec<(u64, String)>,
}

impl Lines {
    pub fn open(path: &Path) -> Result<Self, Error> {
        let source: io::Result<Source> = if path == Path::new("-") {
            Ok(Box::new(io::stdin()))
        } else {
            File::open(path).map(|file| Box::new(file) as Source)
        };
        source
            .and_then(Self::new)
            .map_err(|error| Error::input(format!("cannot read {}: {error}", path.display())))
    }

    pub fn new(mut source: Source) -> io::Result<Self> {
        let mut start = Vec::new();
        source.by_ref().take(4).read_to_end(&mut start)?;
        let utf16 = match start[..] {
            [b'P', b'K', 3, 4] | [0xd0, 0xcf, 0x11, 0xe0] => {
                return Err(io::Error::other("it is a workbook or an archive; save it as CSV"));
            }
            [0x1f, 0x8b, ..] => return Err(io::Error::other("it is compressed; pipe it through zcat")),
            [0xff, 0xfe, 0, 0] | [0, 0, ..] | [_, 0, 0, 0] => {
                return Err(io::Error::other("it is UTF-32 or binary; save it as UTF-8"));
            }
            [0xff, 0xfe, ..] | [_, 0, ..] => Some(UTF_16LE),
            [0xfe, 0xff, ..] | [0, ..] => Some(UTF_16BE),
            _ => None,
        };
        let mut source: Source = Box::new(Cursor::new(start).chain(source));
        if let Some(encoding) = utf16 {
            source = Box::new(Transcoded {
                source: BufReader::new(source),
                decoder: Some(Encoding::new_decoder(encoding)),
            });
        }
        Ok(Self {
            source: BufReader::with_capacity(1 << 16, source),
            number: 0,
            after_return: false,
            returned: Vec::new(),
        })
    }

    /// Whether the next line can be had without waiting for more input.
    pub fn is_ready(&self) -> bool {
        !self.returned.is_empty()
            || self.source.buffer().iter().skip(1).any(|&byte| byte == b'\n' || byte == b'\r')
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
        self.number += 1;
        let Some(bytes) =
            self.next_bytes().map_err(|error| (self.number, format!("cannot read on: {error}")))?
        else {
            return Ok(None);
        };
        let mut line = String::from_utf8(bytes).unwrap_or_else(|error| {
            let chunks = error.as_bytes().utf8_chunks();
            chunks
                .flat_map(|chunk| {
                    [chunk.valid().into(), WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0]
                })
                .collect()
        });
        // A byte-order mark starts each of several files that were joined, and Ctrl-Z ends a DOS file.
        if line.starts_with('\u{feff}') || line.ends_with('\u{1a}') {
            line = line.trim_matches(['\u{feff}', '\u{1a}']).into();
        }
        Ok(Some((self.number, line)))
    }

    fn next_bytes(&mut self) -> io::Result<Option<Vec<u8>>> {
        let mut line = Vec::new();
        loop {
            let buffer = self.source.fill_buf()?;
            if std::mem::take(&mut self.after_return) && buffer.first() == Some(&b'\n') {
                self.source.consume(1);
                continue;
            }
            if buffer.is_empty() {
                return Ok((!line.is_empty()).then_some(line));
            }
            let end = buffer.iter().position(|&byte| byte == b'\n' || byte == b'\r');
            let len = end.unwrap_or(buffer.len());
            line.extend_from_slice(&buffer[..len]);
            self.after_return = buffer.get(len) == Some(&b'\r');
            self.source.consume(len + usize::from(end.is_some()));
            if end.is_some() {
                return Ok(Some(line));
            }
            if line.len() > LONGEST_LINE {
                return Err(io::Error::other(format!(
                    "the line is past the limit of {} digits",
                    limits::TOTAL_DIGITS
                )));
            }
        }
    }
}

/// A whole file, in any of the encodings.
pub fn whole_text(path: &Path) -> Result<String, Error> {
    let mut bytes = Vec::new();
    Lines::open(path)?
        .source
        .read_to_end(&mut bytes)
        .map_err(|error| Error::input(format!("cannot read {}: {error}", path.display())))?;
    Ok(String::from_utf8_lossy(&bytes).trim_start_matches('\u{feff}').to_owned())
}
