//! The members of a scan: a line of text each, or a row of a table.

use super::global::primes;
use super::page::{Medium, Page};
use itertools::Itertools;
use montes_field::Discriminant;
use montes_order::Element;
use montes_query::{Columns, Member};

pub const TABLE_END: &str = "\\end{longtable}\n";

fn headings(columns: &Columns) -> Vec<String> {
    let mut headings = match &columns.p {
        Some(p) => vec![
            format!("$v_{{{p}}}(d_K)$"),
            format!("$v_{{{p}}}(index)$"),
            "$(e,f)$".into(),
        ],
        None => vec!["$d_K$".into(), "$index$".into()],
    };
    headings.extend(columns.with_generator.then(|| "generator".into()));
    headings
}

/// The start of the table.
pub fn table_head(columns: &Columns) -> String {
    let mut unused = String::new();
    let page = Page::new(&mut unused, Medium::Latex, "x");
    let all = columns
        .names
        .iter()
        .map(|name| format!("${}$", page.name(name)))
        .chain(headings(columns))
        .collect_vec();
    let (numbers, head) = (columns.names.len() + 2, page.render(&all.join(" & ")));
    format!(
        "\\begin{{longtable}}{{{}{}}}\n\\hline\\noalign{{\\smallskip}}\n{head} & \\\\[2pt]\\hline\\noalign{{\\smallskip}}\\endhead\\hline\\endfoot\n",
        "r".repeat(numbers),
        "l".repeat(all.len() + 1 - numbers)
    )
}

pub fn html_table_head(columns: &Columns) -> String {
    let mut head = String::from("<table>\n");
    let names = columns.names.iter().map(|name| format!("${name}$"));
    let cells = names.chain(headings(columns)).chain([String::new()]);
    html_row(&mut Page::new(&mut head, Medium::Html, "x"), "th", cells);
    head
}

fn html_row(page: &mut Page, tag: &str, cells: impl Iterator<Item = String>) {
    let row: String = cells
        .map(|cell| format!("<{tag}>{}</{tag}>", page.render(&cell)))
        .collect();
    page.raw(&format!("<tr>{row}</tr>\n"));
}

pub fn member(page: &mut Page, member: &Member, as_row: bool) {
    let mut cells: Vec<String> = member
        .discriminant
        .iter()
        .flat_map(|found| [&found.field_disc, &found.index])
        .map(ToString::to_string)
        .collect();
    if let Some(found) = &member.local {
        let pairs = found
            .primes
            .iter()
            .map(|prime| format!("({},{})", prime.e, prime.f))
            .join(", ");
        cells.extend([
            found.v_field_disc().to_string(),
            found.v_index.to_string(),
            pairs,
        ]);
    }
    let mut remarks: Vec<String> = match member.irreducible {
        Some(true) => Vec::new(),
        Some(false) => vec!["reducible".into()],
        None => vec!["irreducibility not decided in time".into()],
    };
    if let Some(found) = &member.monogenity {
        match found.is_monogenic() {
            Some(true) => cells.push(page.inline_element(&Element::of(&found.generator))),
            _ => remarks.push("not known to be monogenic".into()),
        }
    }
    remarks.extend(
        member
            .common_index_divisors
            .iter()
            .map(|divisors| format!("common index divisors {}", primes(divisors))),
    );
    remarks.extend(
        member
            .discriminant
            .iter()
            .flat_map(Discriminant::unfactored)
            .map(|n| format!("if ${n}$ is squarefree")),
    );
    if as_row {
        cells.resize(headings(&member.columns).len(), String::new());
        let values = member
            .parameters
            .iter()
            .map(ToString::to_string)
            .chain(cells);
        let mut row = values
            .map(|value| {
                if value.is_empty() {
                    value
                } else {
                    format!("${value}$")
                }
            })
            .chain([remarks.join(", ")]);
        if page.medium == Medium::Html {
            return html_row(page, "td", row);
        }
        return page.raw(&(page.render(&row.join(" & ")) + " \\\\\n"));
    }
    let names = member.columns.names.iter().zip(&member.parameters);
    let values = names
        .map(|(name, value)| format!("${} = {value}$", page.name(name)))
        .join(", ");
    let named = headings(&member.columns)
        .into_iter()
        .zip(cells)
        .map(|(heading, value)| match heading.strip_suffix('$') {
            Some(name) => format!("{name} = {value}$"),
            None => format!("{heading} ${value}$"),
        });
    page.line(&format!("{values}: {}", named.chain(remarks).join(", ")));
}
