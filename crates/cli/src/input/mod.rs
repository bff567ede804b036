//! Files of polynomials: plain lists, tables, vectors and the LMFDB's downloads.
//!
//! The layout is told from the content, in one pass, so that standard input streams too.

mod cells;
mod lines;
mod table;
mod vector;

pub use lines::whole_text;

use lines::Lines;
use montes_algebra::{CoefficientOrder, Error, Input};
use std::collections::VecDeque;
use std::path::Path;
use table::Columns;
use vector::Vector;

/// How many unreadable lines may come before a header, as its title.
const MOST_TITLES: usize = 30;

/// One polynomial of a file, not yet parsed.
#[derive(Debug, PartialEq)]
pub struct Row {
    pub line: u64,
    pub label: Option<String>,
    /// The text, or what is wrong with the row.
    pub polynomial: Result<String, String>,
    pub p: Option<String>,
    /// The order of a list of coefficients, if the file says it.
    pub order: Option<CoefficientOrder>,
}

impl Row {
    fn bare(line: u64, polynomial: Result<String, String>) -> Self {
        Self { line, label: None, polynomial, p: None, order: None }
    }
}

enum Layout {
    /// Nothing decides yet. These rows are titles if a header follows, and bad rows otherwise.
    Undecided(Vec<Row>),
    Plain,
    Table(Columns, char),
    Vector(Vector),
    Ended,
}

pub struct Rows {
    lines: Lines,
    layout: Layout,
    /// The columns that an LMFDB download names before its data.
    announced: Option<Columns>,
    in_comment: bool,
}

impl Rows {
    pub fn open(path: &Path) -> Result<Self, Error> {
        Ok(Self::new(Lines::open(path)?))
    }

    fn new(lines: Lines) -> Self {
        Self { lines, layout: Layout::Undecided(Vec::new()), announced: None, in_comment: false }
    }

    /// Adds about `wanted` rows: fewer if more would mean waiting, and none only at the end.
    pub fn read(&mut self, wanted: usize, rows: &mut VecDeque<Row>) {
        while !matches!(self.layout, Layout::Ended)
            && (rows.is_empty() || rows.len() < wanted && self.lines.is_ready())
        {
            match self.lines.next() {
                Ok(Some((number, line))) => self.take(number, line, rows),
                Ok(None) => self.end(rows),
                Err((number, problem)) => {
                    self.end(rows);
                    rows.push_back(Row::bare(number, Err(problem)));
                }
            }
        }
    }

    fn end(&mut self, rows: &mut VecDeque<Row>) {
        match std::mem::replace(&mut self.layout, Layout::Ended) {
            Layout::Undecided(held) => rows.extend(held),
            Layout::Vector(vector) => vector.abandon(rows),
            _ => {}
        }
    }

    fn take(&mut self, number: u64, line: String, rows: &mut VecDeque<Row>) {
        match &mut self.layout {
            Layout::Plain if !self.in_comment && is_simple(&line) => {
                rows.push_back(Row::bare(number, Ok(line)))
            }
            Layout::Table(columns, delimiter) => {
                rows.extend(columns.row(number, line, *delimiter, &mut self.lines))
            }
            _ => self.take_free_form(number, &line, rows),
        }
    }

    fn take_free_form(&mut self, number: u64, line: &str, rows: &mut VecDeque<Row>) {
        let text = cells::without_comments(line, &mut self.in_comment);
        let mut text = text.trim();
        if let Layout::Undecided(held) = &mut self.layout {
            if let Some(columns) = Columns::announced_in(line) {
                self.announced = Some(columns);
                return;
            }
            if let Some((columns, delimiter)) =
                Columns::header(line).filter(|_| !text.is_empty() || line.starts_with("#,"))
            {
                self.layout =
                    if columns.is_single() { Layout::Plain } else { Layout::Table(columns, delimiter) };
                return;
            }
            if let Some(columns) = self.announced.take_if(|_| text.contains('\t') && text.starts_with('"')) {
                self.layout = Layout::Table(columns, '\t');
                return self.take(number, line.to_owned(), rows);
            }
            if Vector::is_data(text) {
                held.clear();
            }
        }
        if !matches!(self.layout, Layout::Vector(_))
            && let Some((vector, inside)) = Vector::opened_by(text, &mut self.announced)
        {
            self.end(rows);
            (self.layout, text) = (Layout::Vector(vector), inside);
        }
        if let Layout::Vector(vector) = &mut self.layout {
            if vector.feed(number, text, rows) {
                // The LMFDB puts code after its data.
                self.layout = if vector.is_download { Layout::Ended } else { Layout::Plain };
            }
            return;
        }
        let Some(row) = plain_row(text).map(|polynomial| Row::bare(number, polynomial)) else { return };
        if let Layout::Undecided(held) = &mut self.layout {
            let readable = row
                .polynomial
                .as_deref()
                .is_ok_and(|text| Input::parse_with(text, Some(CoefficientOrder::Ascending)).is_ok());
            if !readable && held.len() < MOST_TITLES {
                return held.push(row);
            }
            rows.extend(held.drain(..));
            self.layout = Layout::Plain;
        }
        rows.push_back(row);
    }
}

/// Whether a line is a formula with nothing around it, as nearly all the lines of a long list are.
#[inline]
fn is_simple(line: &str) -> bool {
    line.contains('^') && line.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"^*+- ()".contains(&byte))
}

/// The polynomial on a line of a list, unless the line is empty.
fn plain_row(text: &str) -> Option<Result<String, String>> {
    let text = cells::unquote(text.trim_matches(|c: char| c.is_whitespace() || c == ',' || c == ';'));
    let operator = |c: char| "+-*/^=,".contains(c);
    let two_cells = text
        .split_once('\t')
        .is_some_and(|(a, b)| !a.trim_end().ends_with(operator) && !b.trim_start().starts_with(operator));
    if text.is_empty() || Columns::header(&text).is_some() {
        None
    } else if two_cells {
        Some(Err("this row has several cells, but no header names a column `polynomial`".into()))
    } else {
        Some(cells::formula(text))
    }
}

#[cfg(test)]
mod tests;
