//! A printed table of claims, one in each row.

use super::cells::unquote;
use super::columns::name;
use super::lines::Lines;
use super::table::{cells, header};
use itertools::Itertools;
use montes_query::{ClaimText, Error};
use std::path::Path;

const COLUMNS: [&str; 5] = ["label", "family", "p", "if", "then"];

/// The line of a row, its claim as far as it was read, and what is wrong with it.
pub type ClaimRow = (u64, ClaimText, Option<String>);

/// `defaults` has the family and the prime of the rows that give none.
pub fn claims(path: &Path, defaults: &ClaimText) -> Result<Vec<ClaimRow>, Error> {
    let (mut lines, mut rows, mut table) = (Lines::open(path)?, Vec::new(), None);
    let places = |cells: &[String]| {
        let places = COLUMNS.map(|column| {
            cells
                .iter()
                .positions(|cell| name(cell).replace("prime", "p") == column)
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
                rows.push((number, ClaimText::default(), Some(problem)));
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
        rows.push((number, claim, problem));
    }
    if rows.is_empty() {
        Err(Error::input(format!("{} holds no claim", path.display())))
    } else {
        Ok(rows)
    }
}
