//! Tables with a header.

use super::lines::Lines;
use super::{Row, cells};
use montes_algebra::CoefficientOrder;

const DELIMITERS: [char; 4] = ['\t', ';', ',', '|'];
/// The names of each column, the most telling first.
const POLYNOMIAL: [&str; 10] = [
    "polynomial",
    "polynomials",
    "defining polynomial",
    "minimal polynomial",
    "poly",
    "pol",
    "coeffs",
    "coefficients",
    "f(x)",
    "f",
];
const PRIME: [&str; 2] = ["p", "prime"];
const LABEL: [&str; 3] = ["label", "name", "id"];
/// How many lines a quoted cell may run over.
const LONGEST_CELL: usize = 20;

/// Where the cells that matter stand.
#[derive(Clone, Debug)]
pub struct Columns {
    names: Vec<String>,
    polynomial: usize,
    p: Option<usize>,
    label: Option<usize>,
    /// Whether the file is the LMFDB's, whose lists start with the constant term.
    lmfdb: bool,
}

/// A heading in lower case. The LMFDB's are links.
fn name(cell: &str) -> String {
    let text = cells::unquote(cell).to_lowercase();
    let shown =
        if text.starts_with("=hyperlink(") { text.rsplit('"').nth(1).unwrap_or(&text) } else { &text };
    shown.split(|c: char| c.is_whitespace() || c == '_').collect::<Vec<_>>().join(" ")
}

pub fn is_lmfdb_label(label: &str) -> bool {
    label.split('.').count() == 4
        && label.split('.').all(|part| part.starts_with(|c: char| c.is_ascii_digit()))
}

impl Columns {
    fn named(cells: &[&str], lmfdb: bool) -> Option<Self> {
        let names: Vec<String> = cells.iter().map(|cell| name(cell)).collect();
        let find =
            |choices: &[&str]| choices.iter().find_map(|choice| names.iter().position(|name| name == choice));
        Some(Self { polynomial: find(&POLYNOMIAL)?, p: find(&PRIME), label: find(&LABEL), names, lmfdb })
    }

    /// The columns and the delimiter, if this line is a header.
    pub fn header(line: &str) -> Option<(Self, char)> {
        let split = |delimiter: char| {
            Some((Self::named(&cells::split(line, delimiter)?, line.contains("lmfdb.org"))?, delimiter))
        };
        DELIMITERS
            .into_iter()
            .filter_map(split)
            .min_by_key(|(columns, _)| std::cmp::Reverse(columns.names.len()))
    }

    /// The columns in the `columns = [...]` of an LMFDB download, or in its comment `[Label, ...]`.
    pub fn announced_in(line: &str) -> Option<Self> {
        let (before, list) = line.trim_end().trim_end_matches(';').strip_suffix(']')?.split_once('[')?;
        let is_comment = before.contains(['#', '\\', '/']) && !before.contains(char::is_alphanumeric);
        let list =
            cells::split(list, ',').filter(|_| is_comment || before.trim_start().starts_with("columns"))?;
        Self::named(&list, true).filter(|columns| columns.names.len() > 1)
    }

    pub fn is_single(&self) -> bool {
        self.names.len() == 1
    }

    /// The row that starts on this line, unless it is empty, a comment or the header again.
    pub fn row(&self, number: u64, mut line: String, delimiter: char, lines: &mut Lines) -> Option<Row> {
        if cells::split(&line, delimiter).is_none() {
            line = match self.join_lines(&line, delimiter, lines) {
                Some(joined) => joined,
                None => return Some(Row::bare(number, Err("a quotation mark is never closed".into()))),
            };
        }
        let cells = cells::split(&line, delimiter)?;
        let cell = cells.get(self.polynomial).copied().unwrap_or_default();
        // A label may start with #, so a comment is known by having no formula where one belongs.
        let is_comment = line.trim_start().starts_with('#')
            && !cell.trim_start_matches('"').starts_with("#N")
            && (self.polynomial == 0 || !cell.contains(['^', '[']));
        if is_comment
            || cells.iter().all(|cell| cells::unquote(cell).is_empty())
            || name(cell) == self.names[self.polynomial]
        {
            return None;
        }
        let mut row = self.pick(number, &cells);
        if cells.iter().skip(self.names.len()).any(|cell| !cell.trim().is_empty()) && !self.lmfdb {
            row.polynomial =
                Err(format!("the row has {} cells, but the header has {}", cells.len(), self.names.len()));
        }
        Some(row)
    }

    /// Reads on to the end of a quoted cell. If that does not make a row, no line is used up.
    fn join_lines(&self, first: &str, delimiter: char, lines: &mut Lines) -> Option<String> {
        let (mut joined, mut taken) = (first.to_owned(), Vec::new());
        while let (true, Ok(Some(next))) = (taken.len() < LONGEST_CELL, lines.next()) {
            joined.extend(["\n", &next.1]);
            taken.push(next);
            if let Some(cells) = cells::split(&joined, delimiter) {
                let well_quoted = |cell: &&str| {
                    !cell.contains('\n')
                        || cell.trim().ends_with('"') && cell.matches(delimiter).count() < self.names.len()
                };
                if cells.len() <= self.names.len() && cells.iter().all(well_quoted) {
                    return Some(joined);
                }
                break;
            }
        }
        lines.give_back(taken);
        None
    }

    pub fn pick(&self, line: u64, cells: &[&str]) -> Row {
        let at =
            |column: Option<usize>| Some(cells::unquote(cells.get(column?)?)).filter(|text| !text.is_empty());
        let label = at(self.label);
        let order = (self.lmfdb
            || label.as_deref().is_some_and(is_lmfdb_label) && self.names[self.polynomial] == "coeffs")
            .then_some(CoefficientOrder::Ascending);
        Row {
            line,
            label,
            polynomial: cells::formula(at(Some(self.polynomial)).unwrap_or_default()),
            p: at(self.p),
            order,
        }
    }
}
