//! A list with one polynomial a line, in which a long one may be wrapped.

use super::cells;
use super::row::Row;
use super::statement::{Definitions, label_and_formula};
use montes_query::CoefficientOrder;
use std::collections::VecDeque;

const SIGNS: [char; 4] = ['+', '-', '−', '–'];

const NUMBER_OR_FACTOR: &str =
    "this row may be numbered, or have that number as a factor; take it out, or add *";

/// The polynomial being read.
struct Entry {
    line: u64,
    text: String,
    /// Where its last line starts in the text.
    last: usize,
    /// The brackets left open.
    depth: i64,
    /// The later lines that may as well start a polynomial of their own.
    doubts: Vec<u64>,
    /// Whether it has been handed on, as no more of a pipe came in time.
    answered: bool,
    /// Whether it and a neighbour start with a dash and a space, as the items of a list in Markdown do.
    is_item: bool,
    /// Whether it is one line that [`is_simple`].
    is_simple: bool,
}

#[derive(Default)]
pub struct List {
    entry: Option<Entry>,
    pub order: Option<CoefficientOrder>,
    definitions: Definitions,
    /// How many of the last rows have started with 1, 2, 3 and so on.
    numbered: u64,
}

#[derive(PartialEq)]
enum Seam {
    Apart,
    Joined,
    Doubtful,
}

/// The exponent of each term, for a sum of plain monomials.
fn exponents(line: &str) -> Option<Vec<u64>> {
    let sum = line
        .rsplit('=')
        .next()?
        .replace("**", "^")
        .replace(['{', '}', '$', ';', ':'], "");
    let exponent = |term: &str| match term
        .rsplit_once(char::is_alphabetic)
        .map(|(_, rest)| rest.trim_start())
    {
        _ if term.contains(['(', ')', '[', ']']) => None,
        None => Some(0),
        Some("") => Some(1),
        Some(rest) => match rest.strip_prefix('^') {
            Some(power) => power.split(['/', '*']).next()?.trim().parse().ok(),
            None => rest.starts_with(['/', '*']).then_some(1),
        },
    };
    sum.split(SIGNS)
        .filter(|term| !term.trim().is_empty())
        .map(exponent)
        .collect()
}

/// Whether the powers on the second line carry on the rise or the fall of those on the first.
fn keeps_order(before: &str, after: &str) -> Option<bool> {
    let is_monotone =
        |powers: &[u64]| powers.is_sorted_by(|a, b| a < b) || powers.is_sorted_by(|a, b| a > b);
    let first = exponents(before).filter(|powers| is_monotone(powers))?;
    Some(is_monotone(&[first, exponents(after)?].concat()))
}

impl Entry {
    fn is_unfinished(&self) -> bool {
        self.text.ends_with(SIGNS)
            || self
                .text
                .ends_with(['*', '/', '^', '=', '(', '[', '{', '\\'])
            || self.depth > 0 && self.text.ends_with(',')
    }

    #[inline]
    fn seam(&self, after: &str) -> Seam {
        let before = &self.text[self.last..];
        let is_in_term = |byte: Option<u8>| byte.is_some_and(|byte| byte.is_ascii_alphanumeric());
        if is_in_term(before.bytes().next_back())
            && is_in_term(after.bytes().next())
            && self.is_simple
        {
            return Seam::Apart;
        }
        let is_numbers = |text: &str| {
            text.contains(',') && !text.contains(|c: char| c.is_alphabetic() || "[({\"".contains(c))
        };
        let by_order = || {
            if keeps_order(before, after) == Some(false) {
                Seam::Doubtful
            } else {
                Seam::Joined
            }
        };
        match after.chars().next().unwrap_or(' ') {
            _ if before.ends_with(SIGNS) => by_order(),
            _ if self.is_unfinished() => Seam::Joined,
            _ if before.ends_with(',') && is_numbers(before) && is_numbers(after) => Seam::Doubtful,
            _ if before.ends_with([';', ':', ',', '"']) => Seam::Apart,
            '*' | '/' | '^' | ')' | ']' | '}' => Seam::Joined,
            first if self.depth > 0 && (first == ',' || SIGNS.contains(&first)) => Seam::Joined,
            first if !SIGNS.contains(&first) || is_numbers(after) => Seam::Apart,
            '+' => by_order(),
            _ if after.contains('=') || keeps_order(before, after) == Some(false) => Seam::Apart,
            _ if after.contains(char::is_alphabetic) => Seam::Doubtful,
            _ => Seam::Joined,
        }
    }
}

fn depth(text: &str) -> i64 {
    text.bytes()
        .map(|byte| {
            i64::from(matches!(byte, b'(' | b'[' | b'{'))
                - i64::from(matches!(byte, b')' | b']' | b'}'))
        })
        .sum()
}

impl List {
    /// Whether the next line is sure to belong to the last polynomial.
    pub fn is_unfinished(&self) -> bool {
        self.entry.as_ref().is_some_and(Entry::is_unfinished)
    }

    /// Whether a polynomial that may be whole is held back.
    pub fn is_waiting(&self) -> bool {
        self.entry
            .as_ref()
            .is_some_and(|entry| !entry.answered && !entry.is_unfinished())
    }

    /// Takes a line that is trimmed and not empty.
    pub fn feed(&mut self, line: u64, text: String, rows: &mut VecDeque<Row>) {
        self.feed_known(line, is_simple(&text), text, rows);
    }

    /// [`feed`](Self::feed), when it is known whether the line [`is_simple`].
    #[inline]
    pub fn feed_known(
        &mut self,
        line: u64,
        is_simple: bool,
        text: String,
        rows: &mut VecDeque<Row>,
    ) {
        if let Some(entry) = &mut self.entry
            && let seam @ (Seam::Joined | Seam::Doubtful) = entry.seam(&text)
        {
            if entry.answered {
                let problem = format!(
                    "this may continue line {}, which came earlier and was answered alone",
                    entry.line
                );
                rows.push_back(Row::bare(line, Err(problem)));
            }
            entry
                .doubts
                .extend((seam == Seam::Doubtful).then_some(line));
            (entry.last, entry.depth) = (entry.text.len() + 1, entry.depth + depth(&text));
            entry.is_simple = false;
            return entry.text.extend(["\n", &text]);
        }
        let mut is_item = false;
        if let Some(entry) = &mut self.entry
            && text.starts_with("- ")
            && entry.text.starts_with("- ")
        {
            entry.is_item = true;
            is_item = true;
        }
        self.finish(rows);
        self.entry = Some(Entry {
            is_item,
            is_simple,
            line,
            depth: if is_simple { 0 } else { depth(&text) },
            text,
            last: 0,
            doubts: Vec::new(),
            answered: false,
        });
    }

    /// Hands on the polynomial that is held back, though a later line may yet turn out to continue it.
    pub fn release(&mut self, rows: &mut VecDeque<Row>) {
        let copy = self.entry.as_ref().map(|entry| Entry {
            text: entry.text.clone(),
            doubts: Vec::new(),
            answered: true,
            ..*entry
        });
        self.finish(rows);
        self.entry = copy;
    }

    #[inline]
    pub fn finish(&mut self, rows: &mut VecDeque<Row>) {
        let Some(Entry {
            line,
            text,
            doubts,
            answered: false,
            is_item,
            is_simple,
            ..
        }) = self.entry.take()
        else {
            return;
        };
        let is_numbered = leading_number(&text) == Some(self.numbered + 1);
        self.numbered = if is_numbered { self.numbered + 1 } else { 0 };
        if !is_simple && let Err(problem) = self.definitions.take(&text) {
            return rows.push_back(Row::bare(line, Err(problem)));
        }
        match doubts.first() {
            None if is_numbered => rows.push_back(Row::bare(line, Err(NUMBER_OR_FACTOR.into()))),
            None if is_item => {
                let problem = "the dash may be a bullet or a minus sign; take it out, or take out the space after it";
                rows.push_back(Row::bare(line, Err(problem.into())));
            }
            None if is_simple => rows.push_back(Row {
                order: self.order,
                ..Row::bare(line, Ok(text))
            }),
            None => rows.push_back(Row {
                order: self.order,
                ..row(line, text)
            }),
            Some(first) => {
                let problem = |doubt: &u64| {
                    format!(
                        "line {doubt} may continue the line before it, or start a new polynomial; to join them, end the first \
                         with a backslash, and to keep them apart, with a semicolon"
                    )
                };
                let lines = [(line, first)]
                    .into_iter()
                    .chain(doubts.iter().map(|doubt| (*doubt, doubt)));
                rows.extend(lines.map(|(line, doubt)| Row::bare(line, Err(problem(doubt)))));
            }
        }
    }
}

/// Whether a line is a formula with nothing around it, as nearly all the lines of a long list are.
#[inline]
pub fn is_simple(line: &str) -> bool {
    const CARET: u8 = 1;
    const FOREIGN: u8 = 2;
    const KINDS: [u8; 256] = {
        let mut kinds = [FOREIGN; 256];
        let mut byte = 0u8;
        while byte.is_ascii() {
            if byte.is_ascii_alphanumeric() || matches!(byte, b'*' | b'+' | b'-' | b' ' | b')') {
                kinds[byte as usize] = 0;
            }
            byte += 1;
        }
        kinds[b'^' as usize] = CARET;
        kinds
    };
    let kinds = line
        .bytes()
        .fold(0, |kinds, byte| kinds | KINDS[usize::from(byte)]);
    kinds == CARET && line.trim_ascii().len() == line.len()
}

/// The row that an entry makes.
pub fn row(line: u64, text: String) -> Row {
    if is_simple(&text) {
        return Row::bare(line, Ok(text));
    }
    let bare = text.trim_matches(|c: char| c.is_whitespace() || c == ',' || c == ';');
    match label_and_formula(bare.into()) {
        Ok((label, formula)) => Row {
            label,
            ..Row::bare(line, one_cell(cells::unquote(&formula)))
        },
        Err(problem) => Row::bare(line, Err(problem)),
    }
}

/// The 2 of `2 x^2+1`.
fn leading_number(text: &str) -> Option<u64> {
    let digits = text.find(|c: char| !c.is_ascii_digit())?;
    let rest = text[digits..].strip_prefix(' ')?;
    rest.trim_start()
        .starts_with(char::is_alphabetic)
        .then(|| text[..digits].parse().ok())?
}

/// Whether it is as `(2) x^2+1`, `[2] x^2+1` or `x^2+1 (2)`.
fn has_number_in_brackets(text: &str) -> bool {
    let is_number = |word: &str| {
        let inside = word
            .strip_prefix(['(', '['])
            .and_then(|rest| rest.strip_suffix([')', ']']));
        inside.is_some_and(|digits| {
            !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())
        })
    };
    let leads = |(first, rest): (&str, &str)| {
        is_number(first) && rest.trim_start().starts_with(char::is_alphanumeric)
    };
    let trails = |(rest, last): (&str, &str)| {
        is_number(last) && rest.trim_end().ends_with(|c: char| c.is_ascii_digit())
    };
    text.split_once(' ').is_some_and(leads) || text.rsplit_once(' ').is_some_and(trails)
}

fn one_cell(text: String) -> Result<String, String> {
    let operator = |c: char| "+-*/^=,".contains(c);
    let two_cells = text.split_once('\t').is_some_and(|(a, b)| {
        let is_signed = b
            .strip_prefix(SIGNS)
            .is_some_and(|rest| !rest.starts_with(char::is_whitespace));
        !a.trim_end().ends_with(operator) && (is_signed || !b.trim_start().starts_with(operator))
    });
    if has_number_in_brackets(&text) {
        return Err(NUMBER_OR_FACTOR.into());
    }
    if two_cells || text.starts_with('#') && text.contains([',', ';', '|']) {
        return Err("this row has several cells, but no header names a column `polynomial`".into());
    }
    cells::formula(text)
}
