//! A vector of polynomials or of records, as GP, Sage and Magma write one.

use super::cells;
use super::columns::Columns;
use super::row::Row;
use montes_query::{CoefficientOrder, is_lmfdb_label};
use std::collections::VecDeque;

/// An open vector.
pub struct Vector {
    /// Whether it is the `data` of an LMFDB download.
    pub is_download: bool,
    columns: Option<Columns>,
    /// The entry being read, and the line that it starts on.
    entry: String,
    line: u64,
    /// The brackets open inside that entry.
    depth: usize,
    /// The bracket that will close the vector.
    close: char,
}

/// The name and the value of `name = value` or `name := value`, or else no name and all the text.
fn assignment(text: &str) -> (&str, &str) {
    match text.split_once('=') {
        Some((name, value)) if !name.contains('[') => {
            (name.trim_end_matches([':', ' ']), value.trim_start())
        }
        _ => ("", text),
    }
}

fn is_list_of_numbers(inside: &str) -> bool {
    inside.contains(|c: char| c.is_ascii_digit())
        && !inside.contains(|c: char| c.is_alphabetic() || "[{\"".contains(c))
}

impl Vector {
    /// The vector that this line opens, if it does, and the text after its bracket.
    pub fn opened_by<'a>(
        text: &'a str,
        announced: &mut Option<Columns>,
    ) -> Option<(Self, &'a str)> {
        let (name, value) = assignment(text);
        // Mathematica writes a vector in braces, and gp puts braces around one of several lines.
        let bracketed = value
            .trim_start_matches(['{', ' '])
            .strip_prefix('[')
            .map(|inside| (inside, ['[', ']']));
        let braced = || {
            value
                .strip_prefix('{')
                .filter(|inside| !name.is_empty() || inside.contains(','))
                .map(|inside| (inside, ['{', '}']))
        };
        let (inside, [open, end]) = bracketed.or_else(braced)?;
        let mut depth = 1;
        let close = inside.find(|c: char| {
            depth += i32::from(c == open) - i32::from(c == end);
            depth == 0
        });
        // [1, 0, 2] is one polynomial, and so is [x + 1]^2 + 3.
        if is_list_of_numbers(inside)
            || close.is_some_and(|at| {
                !inside[at + 1..]
                    .trim_matches([';', ':', '}', '~', ' '])
                    .is_empty()
            })
        {
            return None;
        }
        let vector = Self {
            is_download: name == "data",
            close: end,
            columns: announced.take(),
            entry: String::new(),
            line: 0,
            depth: 0,
        };
        Some((vector, inside))
    }

    /// Reads a line. If that closes the vector, gives the rest of it.
    pub fn feed<'a>(
        &mut self,
        number: u64,
        text: &'a str,
        rows: &mut VecDeque<Row>,
    ) -> Option<&'a str> {
        let is_continued = text.ends_with('\\');
        let (text, mut quoted) = (text.trim_end_matches(['\\', ' ']), false);
        if self.depth > 0
            && text.starts_with(self.close)
            && !self.entry.trim_start().starts_with(['[', '{'])
        {
            self.depth = 0;
        }
        for (at, c) in text.char_indices() {
            quoted ^= c == '"';
            match c {
                '(' | '[' | '{' | '<' if !quoted => self.depth += 1,
                ')' | ']' | '}' | '>' if !quoted && self.depth > 0 => self.depth -= 1,
                _ if (c == ',' || c == self.close) && !quoted && self.depth == 0 => {
                    self.finish_entry(rows);
                    if c == self.close {
                        return Some(&text[at + 1..]);
                    }
                    continue;
                }
                _ => {}
            }
            if self.entry.trim_start_matches([' ', '\\', '\n']).is_empty() {
                self.entry.clear();
                self.line = number;
            }
            self.entry.push(c);
        }
        // A bracket left open in one entry must not swallow the entries on later lines.
        let wrapped_list = self.entry.contains('[') && !text.ends_with("],");
        if self.depth > 0 && text.ends_with(',') && !wrapped_list {
            self.entry.pop();
            self.depth = 0;
            self.finish_entry(rows);
        }
        // Entries on two lines with no comma between them must not be read as a product.
        let is_whole = self.depth == 0
            && self
                .entry
                .trim_end()
                .ends_with(|c: char| c.is_alphanumeric() || c == ')');
        self.entry.push_str(if is_continued {
            "\\\n"
        } else if is_whole {
            "\n"
        } else {
            " "
        });
        None
    }

    /// The file has ended with the vector open, so its last entry may be cut short.
    pub fn abandon(self, rows: &mut VecDeque<Row>) {
        rows.push_back(Row::bare(
            self.line.max(1),
            Err("the file ends inside a vector: a ] is missing".into()),
        ));
    }

    fn finish_entry(&mut self, rows: &mut VecDeque<Row>) {
        let entry = std::mem::take(&mut self.entry);
        // Magma's lists are [* ... *].
        let entry = entry
            .trim_matches(|c: char| c.is_whitespace() || c == '\\')
            .trim_matches('*')
            .trim();
        // JSON has long coefficients in quotes, as in ["-2", "0", "1"].
        let unquoted = entry.replace('"', "");
        let is_numeral = |c: char| c.is_ascii_digit() || c.is_whitespace() || "-/,".contains(c);
        let inside = unquoted
            .strip_prefix('[')
            .and_then(|rest| rest.strip_suffix(']'));
        let entry = if inside.is_some_and(|inside| inside.chars().all(is_numeral)) {
            &unquoted
        } else {
            entry
        };
        let mut seams = entry
            .match_indices('\n')
            .map(|(at, _)| (&entry[..at], entry[at..].trim_start()));
        if seams.any(|(before, after)| {
            !before.ends_with('\\') && after.starts_with(|c: char| c.is_alphanumeric() || c == '(')
        }) {
            return rows.push_back(Row::bare(
                self.line,
                Err("a comma or an operator is missing at the end of a line".into()),
            ));
        }
        let inside = entry
            .strip_prefix(['[', '(', '<', '{'])
            .and_then(|rest| rest.strip_suffix([']', ')', '>', '}']));
        let inside = inside
            .filter(|inside| !is_list_of_numbers(inside))
            .map(|inside| {
                inside
                    .trim_start_matches(['\\', '\n', ' '])
                    .replace(",\\\n", ",")
            });
        let cells =
            inside.and_then(|inside| cells::split_outside_brackets(inside.trim_matches('*'), ','));
        // (x + 1)(x + 2) is no record.
        match (
            cells.filter(|cells| cells.len() > 1 || !entry.starts_with('(')),
            &self.columns,
        ) {
            _ if entry.is_empty() => {}
            (Some(cells), Some(columns)) => rows.push_back(columns.pick(self.line, &cells)),
            (Some(cells), None) => {
                let labelled = cells.len() > 1 && cells[0].trim_start().starts_with('"');
                let label = labelled.then(|| cells::unquote(&cells[0]));
                let order = label
                    .as_deref()
                    .is_some_and(is_lmfdb_label)
                    .then_some(CoefficientOrder::Ascending);
                // Only the LMFDB's further entries are known not to be polynomials.
                let polynomial = if labelled || self.is_download || cells.len() == 1 {
                    cells::formula(cells::unquote(&cells[usize::from(labelled)]))
                } else {
                    Err("expected a polynomial, or a record that starts with a quoted label".into())
                };
                rows.push_back(Row {
                    label,
                    order,
                    ..Row::bare(self.line, polynomial)
                });
            }
            (None, _) => {
                rows.push_back(Row::bare(self.line, cells::formula(cells::unquote(entry))))
            }
        }
    }
}
