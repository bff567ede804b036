//! What the columns of a table hold.

use super::cells::{self, split_outside_brackets};
use super::row::Row;
use montes_query::CoefficientOrder;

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
const PRIME: [&str; 4] = ["p", "prime", "prime p", "residue characteristic"];
const LABEL: [&str; 3] = ["label", "name", "id"];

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

/// The number of parts in a label of the LMFDB: four for a number field, and five for a p-adic one.
fn lmfdb_parts(label: &str) -> Option<usize> {
    let parts = || label.split('.');
    Some(parts().count()).filter(|count| {
        (4..=5).contains(count)
            && parts().all(|part| part.starts_with(|c: char| c.is_ascii_digit()))
    })
}

pub fn is_lmfdb_label(label: &str) -> bool {
    lmfdb_parts(label).is_some()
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
    pub fn named(cells: &[String], lmfdb: bool) -> Option<Self> {
        let names: Vec<String> = cells.iter().map(|cell| name(cell)).collect();
        let find = |choices: &[&str]| {
            choices
                .iter()
                .find_map(|choice| names.iter().position(|name| name == choice))
        };
        // Beside a column for each coefficient, f is the residue degree.
        let single = |choices: &[&str]| find(choices).map(|place| vec![place]);
        let polynomial = single(&POLYNOMIAL[..9])
            .or_else(|| coefficient_columns(&names))
            .or_else(|| single(&POLYNOMIAL))?;
        Some(Self {
            polynomial,
            p: find(&PRIME),
            label: find(&LABEL),
            names,
            lmfdb,
        })
    }

    /// The columns in the `columns = [...]` of an LMFDB download, or in its comment `[Label, ...]`.
    pub fn announced_in(line: &str, in_comment: bool) -> Option<Self> {
        let (before, list) = line
            .trim_end()
            .trim_end_matches(';')
            .strip_suffix(']')?
            .split_once('[')?;
        let is_comment = (in_comment || before.contains(['#', '\\', '/']))
            && !before.contains(char::is_alphanumeric);
        (is_comment || before.trim_start().starts_with("columns"))
            .then(|| Self::named(&split_outside_brackets(list, ',')?, true))?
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
        let parts = label.as_deref().and_then(lmfdb_parts);
        let from_lmfdb = parts.is_some() && self.names[self.polynomial[0]] == "coeffs";
        // The label of a p-adic field starts with its prime.
        let labelled_p = || {
            label
                .as_deref()
                .filter(|label| parts == Some(5) && label.contains(char::is_alphabetic))?
                .split('.')
                .next()
                .map(str::to_owned)
        };
        let (p, order) = (
            at(self.p).or_else(labelled_p),
            self.order()
                .or(from_lmfdb.then_some(CoefficientOrder::Ascending)),
        );
        Row {
            line,
            label,
            polynomial,
            p,
            order,
        }
    }
}
