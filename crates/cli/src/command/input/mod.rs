//! Files of polynomials: plain lists, tables, vectors, JSON and the LMFDB's downloads.
//!
//! The layout is told from the content, in one pass, so that standard input streams too.

mod cells;
mod claims;
mod columns;
mod comments;
mod json;
mod lines;
mod list;
mod row;
mod screen;
mod statement;
mod table;
mod vector;

pub use claims::claims;
pub use lines::whole_text;
pub use row::Row;
pub use screen::{Reading, Screen};

use columns::{Choice, Columns};
use comments::Comments;
use json::Json;
use lines::Lines;
use list::List;
use montes_query::{Error, is_polynomial, may_be_over_a_base};
use std::collections::VecDeque;
use std::path::Path;
use table::Table;
use vector::Vector;

/// How many unreadable lines may come before a header, as its title.
const MOST_TITLES: usize = 30;

enum Layout {
    /// Nothing decides yet. These lines are titles if a header follows, and rows of a list otherwise.
    Undecided(Vec<(u64, String)>),
    List,
    Table(Box<Table>),
    Vector(Vector),
    Json(Json),
    /// What follows a fenced block of Markdown.
    Prose,
    /// The program that follows the data of a download.
    Code,
    Ended,
}

struct Rows {
    lines: Lines,
    layout: Layout,
    /// Whether a polynomial may have a second variable.
    is_over_a_base: bool,
    list: List,
    comments: Comments,
    /// The columns that an LMFDB download names before its data.
    announced: Option<Columns>,
    mentions_lmfdb: bool,
    choice: Choice,
    /// Whether a fence of Markdown is open.
    in_fence: bool,
}

/// Whether a line that does not parse is more likely a mistyped polynomial than a title or code.
fn is_mistyped(text: &str) -> bool {
    (text.contains('^') || text.contains("**"))
        && !text
            .split(|c: char| !c.is_alphabetic())
            .any(|word| word.chars().count() > 2)
}

fn is_fence(line: &str) -> bool {
    let text = line.trim();
    let language = text.trim_start_matches(['`', '~']);
    (text.starts_with("```") || text.starts_with("~~~")) && !language.contains(['`', '^'])
}

impl Rows {
    fn open(path: &Path, column: Option<&str>) -> Result<Self, Error> {
        Ok(Self::new(Lines::open(path)?, column))
    }

    fn new(lines: Lines, column: Option<&str>) -> Self {
        let layout = Layout::Undecided(Vec::new());
        Self {
            is_over_a_base: false,
            lines,
            layout,
            list: List::default(),
            comments: Comments::default(),
            announced: None,
            mentions_lmfdb: false,
            choice: Choice::new(column),
            in_fence: false,
        }
    }

    /// Whether the column that was asked for, if any, has been seen.
    fn has_chosen_column(&self) -> bool {
        self.choice.is_met()
    }

    /// Adds about `wanted` rows: fewer if more would mean waiting, and none only at the end.
    fn read(&mut self, wanted: usize, rows: &mut VecDeque<Row>) {
        while !matches!(self.layout, Layout::Ended)
            && (rows.is_empty() || rows.len() < wanted && self.lines.is_ready())
        {
            if rows.is_empty() && self.list.is_waiting() && !self.lines.arrives_soon() {
                return self.list.release(rows);
            }
            match self.lines.next() {
                Ok(Some((number, line))) => self.take(number, line, rows),
                Ok(None) => {
                    self.switch(Layout::Ended, rows);
                    let problem = |close: &str| {
                        format!(
                            "this comment is never closed by {close}, so the lines after it were not read"
                        )
                    };
                    rows.extend(
                        self.comments
                            .open
                            .map(|(number, close)| Row::bare(number, Err(problem(close)))),
                    );
                }
                Err((number, problem)) => {
                    self.switch(Layout::Ended, rows);
                    rows.push_back(Row::bare(number, Err(problem)));
                }
            }
        }
    }

    /// Hands on all that the old layout holds.
    fn switch(&mut self, layout: Layout, rows: &mut VecDeque<Row>) {
        match std::mem::replace(&mut self.layout, layout) {
            Layout::Undecided(held) => held
                .into_iter()
                .for_each(|(number, text)| self.list.feed(number, text, rows)),
            Layout::Vector(vector) => vector.abandon(rows),
            Layout::Json(json) => json.finish(rows),
            _ => {}
        }
        if !matches!(self.layout, Layout::List) {
            self.list.finish(rows);
        }
    }

    fn drop_titles(&mut self) {
        if let Layout::Undecided(held) = &mut self.layout {
            held.retain(|(_, text)| is_mistyped(text));
        }
    }

    fn start_table(&mut self, table: Table, rows: &mut VecDeque<Row>) {
        self.drop_titles();
        let (is_single, order) = (table.columns.names.len() == 1, table.columns.order());
        self.switch(Layout::Table(Box::new(table)), rows);
        if is_single {
            (self.layout, self.list.order) = (Layout::List, order);
        }
    }

    fn take(&mut self, number: u64, line: String, rows: &mut VecDeque<Row>) {
        match &mut self.layout {
            Layout::List if self.comments.open.is_none() && list::is_simple(&line) => {
                self.list.feed_known(number, true, line, rows)
            }
            _ if is_fence(&line) => self.pass_fence(rows),
            Layout::Json(json) => json.feed(number, &line, &self.choice, rows),
            Layout::Table(table) => {
                match Columns::announced_in(&line, false, &self.choice)
                    .filter(|_| table.columns.lmfdb)
                {
                    Some(columns) => table.columns = columns,
                    None => rows.extend(table.row(number, line, &mut self.lines, &self.choice)),
                }
            }
            _ => self.take_free_form(number, &line, rows),
        }
    }

    /// Each fenced block has a layout of its own.
    fn pass_fence(&mut self, rows: &mut VecDeque<Row>) {
        self.in_fence = !self.in_fence;
        if self.in_fence {
            self.drop_titles();
            self.switch(Layout::Undecided(Vec::new()), rows);
        } else {
            self.switch(Layout::Prose, rows);
        }
    }

    /// Whether JSON objects start with this text. That may take a look at the next lines.
    fn starts_json(&mut self, text: &str) -> bool {
        let mut start = text.to_owned();
        let mut seen = Vec::new();
        while json::starts_objects(&start).is_none()
            && let Ok(Some((number, line))) = self.lines.next()
        {
            start += &line;
            seen.push((number, line));
        }
        self.lines.give_back(seen);
        json::starts_objects(&start) == Some(true)
    }

    fn take_free_form(&mut self, number: u64, line: &str, rows: &mut VecDeque<Row>) {
        let in_comment = self.comments.open.is_some();
        let stripped = self.comments.strip(number, line);
        let text = stripped.trim();
        if let Layout::Vector(_) = self.layout {
            return self.feed_vector(number, text, rows);
        }
        if text.starts_with(['[', '{']) && !self.list.is_unfinished() && self.starts_json(line) {
            self.drop_titles();
            self.switch(Layout::Json(Json::default()), rows);
            return self.take(number, line.to_owned(), rows);
        }
        self.mentions_lmfdb |= text.is_empty() && line.to_lowercase().contains("lmfdb");
        if let Some(columns) = Columns::announced_in(line, in_comment, &self.choice) {
            self.announced = Some(columns).filter(|columns| {
                columns.names.len() > 1 || self.mentions_lmfdb || !text.is_empty()
            });
            return;
        }
        let may_be_header = !text.is_empty() && !line.contains('^')
            || line.starts_with("#,")
            || line.starts_with("#\t");
        if may_be_header
            && line.contains(char::is_alphabetic)
            && let Some(table) = Table::headed_by(line, &mut self.lines, &self.choice)
        {
            return self.start_table(table, rows);
        }
        let text = statement::after_preamble(text);
        if text
            .chars()
            .all(|c| c.is_whitespace() || ",;\"".contains(c))
        {
            return;
        }
        let is_row = |columns: &mut Columns| {
            if columns.names.len() == 1 {
                text.starts_with('[')
            } else {
                text.contains('\t')
            }
        };
        if let Some(columns) = self.announced.take_if(is_row) {
            self.start_table(Table::new(columns, '\t'), rows);
            return self.take(number, line.to_owned(), rows);
        }
        if !self.list.is_unfinished()
            && let Some((vector, inside)) = Vector::opened_by(text, &mut self.announced)
            && (vector.is_download || is_mistyped(text) || !matches!(self.layout, Layout::Code))
        {
            if vector.is_download {
                self.drop_titles();
            }
            self.switch(Layout::Vector(vector), rows);
            return self.feed_vector(number, inside, rows);
        }
        let readable = || {
            list::row(number, text.into())
                .polynomial
                .is_ok_and(|text| is_readable(&text, self.is_over_a_base))
        };
        match &mut self.layout {
            Layout::Code if !is_mistyped(text) => return,
            Layout::Prose if !is_mistyped(text) && !readable() => return,
            Layout::Undecided(held) if held.len() < MOST_TITLES && !readable() => {
                return held.push((number, text.into()));
            }
            Layout::Undecided(_) => self.switch(Layout::List, rows),
            _ => {}
        }
        self.list.feed(number, text.into(), rows);
    }

    fn feed_vector(&mut self, number: u64, text: &str, rows: &mut VecDeque<Row>) {
        let Layout::Vector(vector) = &mut self.layout else {
            return;
        };
        if let Some(rest) = vector.feed(number, text, rows) {
            self.layout = if vector.is_download {
                Layout::Code
            } else {
                Layout::List
            };
            if !rest.trim_matches(['}', ';', ':', '~', ' ']).is_empty() {
                rows.push_back(Row::bare(
                    number,
                    Err("text follows the end of a vector; put it on a line of its own".into()),
                ));
            }
        }
    }
}

fn is_readable(text: &str, is_over_a_base: bool) -> bool {
    is_over_a_base && may_be_over_a_base(text) || is_polynomial(text)
}

#[cfg(test)]
mod tests;
