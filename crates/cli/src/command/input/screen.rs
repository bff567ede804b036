//! One error for a fault of the whole file, in place of one for each of its rows.

use super::row::Row;
use super::{Rows, is_readable};
use montes_query::{CoefficientOrder, Error, is_polynomial, why_no_polynomial};
use std::collections::VecDeque;
use std::path::Path;

/// After so many rows with none to answer, the rest of the file is not read.
const MOST_HELD: usize = 1000;

/// What the command line says about a file.
#[derive(Clone, Default)]
pub struct Reading {
    pub column: Option<String>,
    pub order: Option<CoefficientOrder>,
    /// Whether a prime is needed, and only the file can give it.
    pub lacks_prime: bool,
    /// Whether the coefficients may lie in a number field.
    pub is_over_a_base: bool,
}

/// An option that a row cannot do without.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Lack {
    Order,
    Prime,
}

impl Lack {
    fn message(self) -> &'static str {
        match self {
            Self::Order => {
                "a bare list is ambiguous: give --coefficients ascending (constant term first, as in the LMFDB) or \
                 --coefficients descending (as in PARI)"
            }
            Self::Prime => "no prime is given: use -p, or a column named p",
        }
    }
}

/// The rows of a file, once one of them has shown that it can be read.
pub struct Screen {
    rows: Rows,
    reading: Reading,
    name: String,
    is_trusted: bool,
    reported: Vec<Lack>,
    refusal: Option<Error>,
}

impl Screen {
    pub fn open(path: &Path, reading: Reading) -> Result<Self, Error> {
        let is_piped = path == Path::new("-");
        let mut rows = Rows::open(path, reading.column.as_deref())?;
        rows.is_over_a_base = reading.is_over_a_base;
        Ok(Self {
            rows,
            reading,
            name: if is_piped {
                "standard input".into()
            } else {
                path.display().to_string()
            },
            is_trusted: false,
            reported: Vec::new(),
            refusal: None,
        })
    }

    /// Fills an empty batch with about `wanted` rows, and with none only at the end.
    pub fn read(&mut self, wanted: usize, batch: &mut VecDeque<Row>) {
        while batch.is_empty() && self.refusal.is_none() {
            if self.is_trusted {
                self.rows.read(wanted, batch);
            } else {
                self.read_until_trusted(batch);
            }
            if batch.is_empty() {
                return;
            }
            batch.retain_mut(|row| self.keeps(row));
        }
    }

    /// What is wrong with the file as a whole, when all its rows have been read.
    pub fn finish(self) -> Result<(), Error> {
        self.refusal.map_or(Ok(()), Err)
    }

    fn lack(&self, row: &Row) -> Option<Lack> {
        let text = row.polynomial.as_ref().ok()?;
        let is_bare_list = !text.contains(char::is_alphabetic) && text.contains(',');
        if is_bare_list && row.order.or(self.reading.order).is_none() && is_polynomial(text) {
            Some(Lack::Order)
        } else if self.reading.lacks_prime && row.p.is_none() {
            Some(Lack::Prime)
        } else {
            None
        }
    }

    /// Only the first row that lacks an option is kept, to say so.
    fn keeps(&mut self, row: &mut Row) -> bool {
        let Some(lack) = self.lack(row) else {
            return true;
        };
        if self.reported.contains(&lack) {
            return false;
        }
        self.reported.push(lack);
        row.polynomial = Err(format!(
            "{}; later rows like this one are left out",
            lack.message()
        ));
        true
    }

    fn is_readable(&self, row: &Row) -> bool {
        row.polynomial
            .as_deref()
            .is_ok_and(|text| is_readable(text, self.reading.is_over_a_base))
    }

    fn read_until_trusted(&mut self, batch: &mut VecDeque<Row>) {
        let mut held = VecDeque::new();
        while !self.is_trusted && held.len() < MOST_HELD {
            self.rows.read(1, batch);
            if batch.is_empty() {
                break;
            }
            let can_be_answered = |row: &Row| self.is_readable(row) && self.lack(row).is_none();
            self.is_trusted = self.rows.has_chosen_column() && batch.iter().any(can_be_answered);
            held.append(batch);
        }
        if !self.is_trusted {
            self.refusal = self.refusal_of(&held);
        }
        if self.refusal.is_none() {
            self.is_trusted = true;
            batch.append(&mut held);
        }
    }

    /// For rows of which none can be answered. A single row may as well speak for itself.
    fn refusal_of(&self, rows: &VecDeque<Row>) -> Option<Error> {
        let (name, first) = (&self.name, rows.front()?);
        if let (Some(column), false) = (&self.reading.column, self.rows.has_chosen_column()) {
            return Some(Error::input(format!(
                "{name} has no column or key named {column}, which --column asks for"
            )));
        }
        if rows.len() == 1 {
            return None;
        }
        if let Some(lack) = rows
            .iter()
            .filter(|row| self.is_readable(row))
            .find_map(|row| self.lack(row))
        {
            return Some(Error::input(format!("{name}: {}", lack.message())));
        }
        let problem = match &first.polynomial {
            Ok(text) => why_no_polynomial(text)?.to_string(),
            Err(problem) => problem.clone(),
        };
        let extent = if rows.len() < MOST_HELD {
            "no row".into()
        } else {
            format!("none of the first {MOST_HELD} rows")
        };
        Some(Error::input(format!(
            "{extent} of {name} reads as a polynomial. If it is a table or JSON, name the column or key of the \
             polynomials with --column.\n  line {}: {problem}",
            first.line
        )))
    }
}
