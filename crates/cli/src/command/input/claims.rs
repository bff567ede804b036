//! A printed table of claims, one in each row.

use super::cells::unquote;
use super::columns::name;
use super::lines::Lines;
use super::table::{cells, header};
use itertools::Itertools;
use montes_query::{ClaimText, Error};
use std::path::Path;

const COLUMNS: [&str; 6] = ["label", "family", "p", "if", "then", "ranges"];

pub struct ClaimRow {
    pub line: u64,
    /// As far as it was read.
    pub claim: ClaimText,
    pub ranges: Vec<String>,
    pub problem: Option<String>,
}

/// The ranges in a cell such as "u=1..4 w=1..3" or "q = 3, 5; n = 2..9". Each starts at the name before an =.
fn ranges(cell: &str) -> Vec<String> {
    let name_before = |(at, _): (usize, &str)| {
        let before = cell[..at].trim_end();
        let start = before
            .trim_end_matches(|c: char| c.is_alphanumeric() || c == '_')
            .len();
        before[start..]
            .starts_with(char::is_alphabetic)
            .then_some(start)
    };
    let starts = cell.match_indices('=').filter_map(name_before);
    let ends = [0]
        .into_iter()
        .chain(starts)
        .chain([cell.len()])
        .tuple_windows();
    let pieces = ends.map(|(start, end)| cell[start..end].trim_matches([' ', ',', ';']));
    pieces
        .filter(|piece| !piece.is_empty())
        .map(String::from)
        .collect()
}

/// `defaults` has the family and the prime of the rows that give none.
pub fn claims(path: &Path, defaults: &ClaimText) -> Result<Vec<ClaimRow>, Error> {
    let (mut lines, mut rows, mut table) = (Lines::open(path)?, Vec::new(), None);
    let places = |cells: &[String]| {
        let places = COLUMNS.map(|column| {
            cells
                .iter()
                .positions(|cell| {
                    [column, column.trim_end_matches('s')]
                        .contains(&&name(cell).replace("prime", "p")[..])
                })
                .at_most_one()
                .ok()
        });
        let places: Vec<Option<usize>> = places.into_iter().collect::<Option<_>>()?;
        places[3].and(places[4]).map(|_| (places, cells.len()))
    };
    loop {
        let (number, mut line) = match lines.next() {
            Ok(Some((_, line))) if line.trim().is_empty() => continue,
            Ok(Some(line)) => line,
            Ok(None) => break,
            Err((number, problem)) => {
                rows.push(ClaimRow {
                    line: number,
                    claim: ClaimText::default(),
                    ranges: Vec::new(),
                    problem: Some(problem),
                });
                continue;
            }
        };
        let is_marked = line.trim_start().starts_with('#');
        let Some(((places, width), splitter)) = &mut table else {
            table = header(&line, &mut lines, places);
            // A title may come first, but nothing that could be a claim.
            if table.is_none()
                && !is_marked
                && !line.starts_with("sep=")
                && line.contains(['=', '<', '>', '≡', '≤', '≥', '_'])
            {
                return Err(Error::input(format!(
                    "line {number} has no header above it: the columns are {}, each once",
                    COLUMNS.join(", ")
                )));
            }
            continue;
        };
        if is_marked && !line.contains(splitter.delimiter) {
            continue;
        }
        let (cells, problem) = match cells(splitter, &mut line, &mut lines, *width) {
            Ok(cells) if cells.iter().all(|cell| cell.trim().is_empty()) => continue,
            Ok(cells)
                if cells.len() < *width
                    || cells[*width..].iter().any(|cell| !cell.trim().is_empty()) =>
            {
                let problem = format!(
                    "the row has {} cells, but the header has {width}",
                    cells.len()
                );
                (cells, Some(problem))
            }
            Ok(cells) => (cells, None),
            Err(problem) => (Vec::new(), Some(problem)),
        };
        let cell = |i: usize| {
            places[i]
                .and_then(|place| cells.get(place))
                .map(|cell| unquote(cell))
                .filter(|cell| !cell.is_empty())
        };
        let claim = ClaimText {
            label: cell(0),
            family: cell(1).unwrap_or(defaults.family.clone()),
            p: cell(2).or(defaults.p.clone()),
            hypothesis: cell(3).unwrap_or_default(),
            conclusion: cell(4).unwrap_or_default(),
        };
        let lacks = [("family", &claim.family), ("conclusion", &claim.conclusion)]
            .into_iter()
            .find(|(_, text)| text.is_empty());
        let problem = problem.or(lacks.map(|(what, _)| format!("the row has no {what}")));
        rows.push(ClaimRow {
            line: number,
            claim,
            ranges: ranges(&cell(5).unwrap_or_default()),
            problem,
        });
    }
    if rows.is_empty() {
        Err(Error::input(format!("{} holds no claim", path.display())))
    } else {
        Ok(rows)
    }
}
