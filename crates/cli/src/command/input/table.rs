//! Tables with a header.

use super::cells::{self, Splitter, split_outside_brackets};
use super::columns::{Choice, Columns, name};
use super::comments::is_error_value;
use super::lines::Lines;
use super::row::Row;

pub const DELIMITERS: [char; 4] = ['\t', ';', ',', '|'];

/// The line of types that a dump of the LMFDB's database has below its header.
const TYPES: [&str; 9] = [
    "text",
    "numeric",
    "smallint",
    "integer",
    "bigint",
    "boolean",
    "jsonb",
    "real",
    "double precision",
];

pub struct Table {
    pub columns: Columns,
    splitter: Splitter,
}

/// The delimiter that gives a header the most cells, with what `accept` makes of those.
pub fn header<T>(
    line: &str,
    lines: &mut Lines,
    accept: impl Fn(&[String]) -> Option<T>,
) -> Option<(T, Splitter)> {
    let attempt = |delimiter: char| {
        let (mut whole, mut splitter) = (line.to_owned(), Splitter::new(delimiter));
        let (cells, mark) = (splitter.row(&mut whole, lines), lines.mark());
        let further: Vec<_> = whole.split('\n').skip(1).map(str::to_owned).collect();
        lines.give_back((mark + 1 - further.len() as u64..).zip(further).collect());
        cells
            .ok()
            .and_then(|cells| Some((cells.len(), accept(&cells)?, splitter)))
    };
    let present = DELIMITERS
        .into_iter()
        .filter(|&delimiter| delimiter == ',' || line.contains(delimiter));
    let (_, found, mut splitter) = present
        .filter_map(attempt)
        .min_by_key(|(count, ..)| std::cmp::Reverse(*count))?;
    splitter
        .row(&mut line.to_owned(), lines)
        .ok()
        .map(|_| (found, splitter))
}

/// The cells of a row under a header of this `width`. RFC 4180 comes first, and brackets count only
/// if they bring too many cells down to that width.
pub fn cells(
    splitter: &mut Splitter,
    line: &mut String,
    lines: &mut Lines,
    width: usize,
) -> Result<Vec<String>, String> {
    let fits = |cells: &Vec<String>| cells.iter().skip(width).all(|cell| cell.trim().is_empty());
    let cells = splitter.row(line, lines)?;
    if fits(&cells) {
        return Ok(cells);
    }
    let bracketed = split_outside_brackets(line, splitter.delimiter)
        .filter(|other| other.len() >= width && fits(other));
    Ok(bracketed.unwrap_or(cells))
}

impl Table {
    pub fn new(columns: Columns, delimiter: char) -> Self {
        Self {
            columns,
            splitter: Splitter::new(delimiter),
        }
    }

    /// The table that this line is the header of, if it is one.
    pub fn headed_by(line: &str, lines: &mut Lines, choice: &Choice) -> Option<Self> {
        let lmfdb = line.contains("lmfdb.org");
        header(line, lines, |cells| Columns::named(cells, lmfdb, choice))
            .map(|(columns, splitter)| Self { columns, splitter })
    }

    /// The row that starts on this line, unless it is empty, a comment, a rule or a header.
    pub fn row(
        &mut self,
        number: u64,
        mut line: String,
        lines: &mut Lines,
        choice: &Choice,
    ) -> Option<Row> {
        let (width, place) = (self.columns.names.len(), self.columns.polynomial[0]);
        // A label may start with #, so a comment is known by having no formula where one belongs.
        let is_marked = line.trim_start().starts_with('#') && !is_error_value(line.trim_start());
        if is_marked && (place == 0 || !line.contains(self.splitter.delimiter)) {
            return None;
        }
        let cells = match cells(&mut self.splitter, &mut line, lines, width) {
            Ok(cells) => cells,
            Err(problem) => return Some(Row::bare(number, Err(problem))),
        };
        let cell = cells.get(place).map_or("", String::as_str);
        let is_wordy = !cell.contains(|c: char| c.is_numeric() || "^+#".contains(c));
        if is_wordy {
            let all = |test: fn(&str) -> bool| cells.iter().all(|cell| test(&cells::unquote(cell)));
            let is_comment = is_marked
                && (self.columns.lmfdb || cells.len() != width || cell.trim().contains(' '));
            if is_comment
                || all(|cell| cell.chars().all(|c| "-:".contains(c)))
                || all(|cell| TYPES.contains(&cell.trim_end_matches("[]")))
            {
                return None;
            }
        }
        // Where tables were joined, each has a header of its own.
        if cells.iter().any(|cell| {
            cell.len() < 200 && !cell.contains('^') && name(cell) == self.columns.names[place]
        }) && !cells.iter().any(|cell| cell.contains(['^', '[']))
            && let Some(columns) = Columns::named(&cells, self.columns.lmfdb, choice)
        {
            self.columns = columns;
            return None;
        }
        let mut row = self.columns.pick(number, &cells);
        let is_download = self.columns.lmfdb && self.splitter.delimiter == '\t';
        if !is_download && cells.iter().skip(width).any(|cell| !cell.trim().is_empty()) {
            row.polynomial = Err(format!(
                "the row has {} cells, but the header has {width}",
                cells.len()
            ));
        } else if cell.contains('\n')
            && cell
                .lines()
                .skip(1)
                .any(|line| line.contains('^') && line.contains(self.splitter.delimiter))
        {
            row.polynomial = Err("a quoted cell runs over what look like further rows".into());
        }
        Some(row)
    }
}
