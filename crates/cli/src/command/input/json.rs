//! JSON objects: one on each line, in an array, or in an array inside one outer object.

use super::columns::{Choice, Columns};
use super::row::Row;
use serde_json::value::RawValue;
use std::collections::{BTreeMap, VecDeque};

/// Values stay text, so that long integers keep all their digits.
type Object<'a> = BTreeMap<String, &'a RawValue>;

/// Cuts a stream into its outermost objects.
#[derive(Default)]
pub struct Json {
    /// The object being read, and the line that it starts on.
    object: String,
    line: u64,
    /// The braces that are open.
    depth: usize,
    /// Whether the object stands in an array, which is still open.
    in_array: bool,
}

/// Whether a text starts with an object, or with an array of objects. `None` if more of it must be seen.
pub fn starts_objects(text: &str) -> Option<bool> {
    let mut marks = text.chars().filter(|c| !c.is_whitespace());
    let mut first = marks.next()?;
    if first == '[' {
        first = marks.next()?;
    }
    if first != '{' || marks.next()? != '"' {
        return Some(false);
    }
    // Mathematica writes a record as {"label", ...}.
    let mut after_key = marks.skip_while(|&c| c != '"').skip(1);
    Some(after_key.next() == Some(':'))
}

impl Json {
    pub fn feed(&mut self, number: u64, line: &str, choice: &Choice, rows: &mut VecDeque<Row>) {
        // In a file of one object a line, a line that was cut short must not swallow the next.
        let is_one_line = self.object.lines().nth(1).is_none();
        if self.depth > 0
            && line.starts_with('{')
            && is_one_line
            && !self.object.trim_end().ends_with('[')
        {
            self.abandon_object(rows);
        }
        let (mut quoted, mut escaped) = (false, false);
        for c in line.chars() {
            if self.depth == 0 {
                match c {
                    '{' => self.line = number,
                    '[' | ']' => {
                        self.in_array = c == '[';
                        continue;
                    }
                    _ if c == ',' || c.is_whitespace() => continue,
                    _ => {
                        return rows
                            .push_back(Row::bare(number, Err("expected a JSON object".into())));
                    }
                }
            }
            self.object.push(c);
            match c {
                _ if escaped => escaped = false,
                '\\' if quoted => escaped = true,
                '"' => quoted = !quoted,
                '{' if !quoted => self.depth += 1,
                '}' if !quoted => self.depth -= 1,
                _ => {}
            }
            if self.depth == 0 {
                read_object(&self.object, self.line, choice, rows);
                self.object.clear();
            }
        }
        if self.depth > 0 {
            self.object.push('\n');
        }
    }

    fn abandon_object(&mut self, rows: &mut VecDeque<Row>) {
        rows.push_back(Row::bare(
            self.line,
            Err("this JSON object is never closed".into()),
        ));
        self.object.clear();
        self.depth = 0;
    }

    /// The file has ended, and may have been cut short.
    pub fn finish(mut self, rows: &mut VecDeque<Row>) {
        if self.depth > 0 {
            self.abandon_object(rows);
        } else if self.in_array {
            rows.push_back(Row::bare(
                self.line,
                Err("the file ends inside a JSON array: a ] is missing".into()),
            ));
        }
    }
}

/// A value as the cell of a table would hold it.
fn cell(value: &RawValue) -> String {
    let text = value.get();
    if text == "null" {
        return String::new();
    }
    // Long coefficients are often quoted, each by itself.
    serde_json::from_str(text).unwrap_or_else(|_| text.replace('"', ""))
}

fn row_of(object: &Object, line: u64, choice: &Choice) -> Option<Row> {
    let keys: Vec<String> = object.keys().cloned().collect();
    let columns = Columns::named(&keys, false, choice)?;
    let cells: Vec<String> = object.values().map(|value| cell(value)).collect();
    Some(columns.pick(line, &cells))
}

/// The objects in the one array of `object` that has polynomials, as in an answer of the LMFDB's API.
fn records<'a>(object: &Object<'a>, choice: &Choice) -> Option<Vec<&'a RawValue>> {
    let has_polynomial = |record: &&RawValue| {
        serde_json::from_str(record.get())
            .is_ok_and(|record: Object| row_of(&record, 0, choice).is_some())
    };
    let arrays = object
        .values()
        .filter_map(|value| serde_json::from_str::<Vec<&RawValue>>(value.get()).ok());
    let mut fitting = arrays.filter(|array| array.iter().any(has_polynomial));
    fitting.next().filter(|_| fitting.next().is_none())
}

fn read_object(text: &str, line: u64, choice: &Choice, rows: &mut VecDeque<Row>) {
    let object: Object = match serde_json::from_str(text) {
        Ok(object) => object,
        Err(error) => {
            return rows.push_back(Row::bare(
                line,
                Err(format!("this object is not JSON: {error} of it")),
            ));
        }
    };
    if let Some(row) = row_of(&object, line, choice) {
        return rows.push_back(row);
    }
    let Some(records) = records(&object, choice) else {
        let keys: Vec<&str> = object.keys().map(String::as_str).collect();
        let problem = format!(
            "no key is named {}; the keys are {}",
            choice.name(),
            keys.join(", ")
        );
        return rows.push_back(Row::bare(line, Err(problem)));
    };
    let (mut own_line, mut counted) = (line, 0);
    for record in records {
        // A record is a slice of the text.
        let start = record.get().as_ptr().addr() - text.as_ptr().addr();
        own_line += text[counted..start].matches('\n').count() as u64;
        counted = start;
        read_object(record.get(), own_line, choice, rows);
    }
}
