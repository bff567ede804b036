//! What the columns of a table hold.

use super::cells::{self, split_outside_brackets};
use super::row::Row;
use montes_query::{CoefficientOrder, is_lmfdb_label};
use std::cell::Cell;

/// The names of each column, the most telling first.
const POLYNOMIAL: [&str; 9] = [
    "polynomial",
    "polynomials",
    "defining polynomial",
    "minimal polynomial",
    "poly",
    "pol",
    "coeffs",
    "coefficients",
    "f(x)",
];
const PRIME: [&str; 4] = ["p", "prime", "prime p", "residue characteristic"];
const LABEL: [&str; 3] = ["label", "name", "id"];

/// The column that `--column` names, if it is given.
#[derive(Default)]
pub struct Choice {
    column: Option<String>,
    /// Whether some header has had it.
    is_found: Cell<bool>,
}

impl Choice {
    pub fn new(column: Option<&str>) -> Self {
        Self {
            column: column.map(str::to_owned),
            is_found: Cell::new(false),
        }
    }

    pub fn name(&self) -> &str {
        self.column.as_deref().unwrap_or(POLYNOMIAL[0])
    }

    pub fn is_met(&self) -> bool {
        self.column.is_none() || self.is_found.get()
    }

    /// The places of the polynomial among the `names` of some columns.
    fn places(&self, names: &[String]) -> Option<Vec<usize>> {
        if let Some(column) = &self.column {
            let place = find(names, &[&name(column)])?;
            self.is_found.set(true);
            return Some(vec![place]);
        }
        if let Some(place) = find(names, &POLYNOMIAL) {
            return Some(vec![place]);
        }
        // Beside a column for each coefficient, f is the residue degree.
        coefficient_columns(names).or_else(|| Some(vec![find(names, &["f"])?]))
    }
}

/// The place of the first of the `choices` that is among the `names`.
fn find(names: &[String], choices: &[&str]) -> Option<usize> {
    choices
        .iter()
        .find_map(|choice| names.iter().position(|name| name == choice))
}

/// Where the cells that matter stand.
#[derive(Clone, Debug)]
pub struct Columns {
    pub names: Vec<String>,
    /// One column, or one for each coefficient.
    pub polynomial: Vec<usize>,
    p: Option<usize>,
    label: Option<usize>,
    /// Whether the file is the LMFDB's, whose lists start with the constant term.
    pub lmfdb: bool,
}

/// A heading in lower case. The LMFDB's are links, or LaTeX.
pub fn name(cell: &str) -> String {
    let text = cells::unquote(cell).to_lowercase();
    let shown = if text.starts_with("=hyperlink(") {
        text.rsplit('"').nth(1).unwrap_or(&text)
    } else {
        &text
    };
    let bare = shown
        .replace("\\(", "")
        .replace("\\)", "")
        .replace(['$', '{', '}', '*', '`'], "");
    bare.split(|c: char| c.is_whitespace() || c == '_')
        .filter(|word| !word.is_empty())
        .collect::<Vec<_>>()
        .join(" ")
}

/// The prime that the label of a p-adic field starts with, as in 3.1.2.1a1.1.
fn prime_in_label(label: &str) -> Option<String> {
    let parts: Vec<&str> = label.split('.').collect();
    let is_padic = is_lmfdb_label(label) && parts.len() == 5 && label.contains(char::is_alphabetic);
    is_padic.then(|| parts[0].into())
}

/// The columns a0, a1, a2, …, with any one letter, if they stand in rising or falling order.
fn coefficient_columns(names: &[String]) -> Option<Vec<usize>> {
    let split = |name: &str| {
        Some((
            name.chars().next()?,
            name.get(1..)?.trim().parse::<usize>().ok()?,
        ))
    };
    let numbered = || {
        names
            .iter()
            .enumerate()
            .filter_map(|(place, name)| Some((place, split(name)?)))
    };
    let mut firsts = numbered()
        .filter(|(_, (_, k))| *k == 0)
        .map(|(_, (letter, _))| letter);
    let letter = firsts.next().filter(|_| firsts.next().is_none())?;
    let (places, powers): (Vec<_>, Vec<_>) = numbered()
        .filter(|(_, (own, _))| *own == letter)
        .map(|(place, (_, k))| (place, k))
        .unzip();
    let in_order = powers.iter().copied().eq(0..powers.len())
        || powers.iter().rev().copied().eq(0..powers.len());
    (powers.len() > 1 && in_order).then_some(places)
}

impl Columns {
    pub fn named(cells: &[String], lmfdb: bool, choice: &Choice) -> Option<Self> {
        let names: Vec<String> = cells.iter().map(|cell| name(cell)).collect();
        Some(Self {
            polynomial: choice.places(&names)?,
            p: find(&names, &PRIME),
            label: find(&names, &LABEL),
            names,
            lmfdb,
        })
    }

    /// The columns in the `columns = [...]` of an LMFDB download, or in its comment `[Label, ...]`.
    pub fn announced_in(line: &str, in_comment: bool, choice: &Choice) -> Option<Self> {
        let (before, list) = line
            .trim_end()
            .trim_end_matches(';')
            .strip_suffix(']')?
            .split_once('[')?;
        let is_comment = (in_comment || before.contains(['#', '\\', '/']))
            && !before.contains(char::is_alphanumeric);
        (is_comment || before.trim_start().starts_with("columns"))
            .then(|| Self::named(&split_outside_brackets(list, ',')?, true, choice))?
    }

    pub fn order(&self) -> Option<CoefficientOrder> {
        self.lmfdb.then_some(CoefficientOrder::Ascending)
    }

    pub fn pick(&self, line: u64, cells: &[String]) -> Row {
        let at = |column: Option<usize>| {
            Some(cells::unquote(cells.get(column?)?)).filter(|text| !text.is_empty())
        };
        let twice = |column: &usize| {
            self.names
                .iter()
                .filter(|name| **name == self.names[*column])
                .count()
                > 1
        };
        let polynomial = match (
            self.polynomial.iter().copied().chain(self.p).find(twice),
            &self.polynomial[..],
        ) {
            (Some(column), _) => Err(format!("two columns are named {}", self.names[column])),
            (None, &[only]) => cells::formula(at(Some(only)).unwrap_or_default()),
            (None, several) => {
                let entries: Option<Vec<_>> = several
                    .iter()
                    .map(|&column| at(Some(column)).filter(|text| !text.contains(',')))
                    .collect();
                entries
                    .map(|entries| format!("[{}]", entries.join(", ")))
                    .ok_or("a coefficient is missing, or has a comma in it".into())
            }
        };
        let label = at(self.label);
        let from_lmfdb = label.as_deref().is_some_and(is_lmfdb_label)
            && self.names[self.polynomial[0]] == "coeffs";
        let p = at(self.p).or_else(|| prime_in_label(label.as_deref()?));
        let order = self
            .order()
            .or(from_lmfdb.then_some(CoefficientOrder::Ascending));
        Row {
            line,
            label,
            polynomial,
            p,
            order,
        }
    }
}
