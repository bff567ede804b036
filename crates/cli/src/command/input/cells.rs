//! The cells of a row.

use super::comments::is_error_value;
use super::lines::Lines;
use std::io::{Cursor, SeekFrom};

/// How many lines a quoted cell may run over.
const LONGEST_CELL: usize = 10_000;

/// Splits rows by RFC 4180.
pub struct Splitter {
    pub delimiter: char,
    reader: csv::Reader<Cursor<Vec<u8>>>,
}

enum Split {
    Cells(Vec<String>),
    Unclosed,
    /// Text follows a closing quotation mark.
    Malformed,
}

impl Splitter {
    pub fn new(delimiter: char) -> Self {
        let mut builder = csv::ReaderBuilder::new();
        builder
            .delimiter(delimiter as u8)
            .has_headers(false)
            .flexible(true);
        Self {
            delimiter,
            reader: builder.from_reader(Cursor::default()),
        }
    }

    fn split(&mut self, text: &str) -> Split {
        // An open quote swallows the two bytes after the text.
        *self.reader.get_mut() = Cursor::new([text.as_bytes(), b"\n."].concat());
        let mut record = csv::StringRecord::new();
        let read = self
            .reader
            .seek_raw(SeekFrom::Start(0), csv::Position::new())
            .and_then(|()| self.reader.read_record(&mut record));
        if !text.is_empty() && self.reader.position().byte() > text.len() as u64 + 1 {
            return Split::Unclosed;
        }
        // The reader takes "1"2 for 12.
        let mut raw = text;
        let is_sound = |cell: &str| {
            let len = cell.len()
                + if raw.starts_with('"') {
                    cell.matches('"').count() + 2
                } else {
                    0
                };
            let sound = raw
                .get(..len)
                .is_some_and(|own| len == cell.len() || own.trim_end().ends_with('"'));
            raw = raw.get(len + 1..).unwrap_or_default();
            sound
        };
        match read {
            _ if text.is_empty() => Split::Cells(vec![String::new()]),
            Ok(_) if record.iter().all(is_sound) => {
                Split::Cells(record.iter().map(str::to_owned).collect())
            }
            _ => Split::Malformed,
        }
    }

    /// The cells of the row that starts with `line`, which is extended if a quoted cell goes on. If that
    /// gives no row, no further line is used up.
    pub fn row(&mut self, line: &mut String, lines: &mut Lines) -> Result<Vec<String>, String> {
        let (len, mut taken, mut split) = (line.len(), Vec::new(), self.split(line));
        while let (Split::Unclosed, true) = (&split, taken.len() < LONGEST_CELL)
            && let Ok(Some(next)) = lines.next()
        {
            line.extend(["\n", &next.1]);
            if next.1.contains('"') {
                split = self.split(line);
            }
            taken.push(next);
        }
        let problem = match split {
            Split::Cells(cells) => return Ok(cells),
            Split::Malformed if taken.is_empty() => "text follows a closing quotation mark",
            _ => "a quotation mark is never closed",
        };
        line.truncate(len);
        lines.give_back(taken);
        Err(problem.into())
    }
}

/// Splits where a delimiter stands outside all brackets and quotes, if those balance.
pub fn split_outside_brackets(line: &str, delimiter: char) -> Option<Vec<String>> {
    let (mut cells, mut start, mut depth, mut quoted) = (Vec::new(), 0, 0, false);
    for (at, c) in line.char_indices() {
        match c {
            '"' => quoted = !quoted,
            '(' | '[' | '{' if !quoted => depth += 1,
            ')' | ']' | '}' if depth > 0 && !quoted => depth -= 1,
            _ if c == delimiter && depth == 0 && !quoted => {
                cells.push(line[start..at].into());
                start = at + c.len_utf8();
            }
            _ => {}
        }
    }
    cells.push(line[start..].into());
    (depth == 0 && !quoted).then_some(cells)
}

/// A cell without its padding, quotes and backticks, or the marks that keep it text in a spreadsheet.
pub fn unquote(cell: &str) -> String {
    let strip = |text: &str, open: &str| {
        Some(
            text.strip_prefix(open)?
                .strip_suffix('"')?
                .replace("\"\"", "\""),
        )
    };
    let text = strip(cell.trim(), "\"").unwrap_or_else(|| cell.trim().into());
    let text = strip(&text, "=\"").unwrap_or(text);
    let bare = text
        .strip_prefix('\'')
        .map_or(&text[..], |rest| rest.strip_suffix('\'').unwrap_or(rest));
    bare.trim().trim_matches('`').into()
}

/// Refuses a cell that a spreadsheet has left empty or spoilt.
pub fn formula(text: String) -> Result<String, String> {
    if text.is_empty() {
        Err("the polynomial is missing".into())
    } else if is_error_value(&text) {
        Err(format!(
            "{text} is an error value that a spreadsheet put in place of the polynomial"
        ))
    } else {
        Ok(text)
    }
}
