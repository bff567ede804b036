//! The table of a family for people: one grid for each special prime, and one for all the others.

use super::grid::{Cells, Heading, Rules};
use super::notation::Formulas;
use super::page::Page;
use itertools::Itertools;
use montes_condition::{Condition, Term};
use montes_table::{
    BasisFormulas, Column, Family, Part, ProvedTable, RowAnswer, Substitution, TableRow,
};
use std::cell::RefCell;

/// From so many powers of θ at the start of a basis, the middle ones are left out.
const POWERS_TO_ELIDE: usize = 5;
/// A sum of more characters gets a name, if it is in the conditions of so many rows.
const LONGEST_UNNAMED: usize = 13;
const ROWS_TO_ABBREVIATE: usize = 4;

/// The parts of a row's condition that compare p with a number, and the others.
pub fn split(row: &TableRow) -> (Vec<&Condition>, Vec<&Condition>) {
    let parts = row.condition.conjuncts().iter();
    parts.partition(|part| matches!(part, Condition::Compare(Term::Prime, _, Term::Integer(_))))
}

pub fn family(page: &Page, family: &Family) -> String {
    let written = family.written(page.notation, |name| page.name(name));
    if *family.denominator() == 1.into() {
        written
    } else {
        format!("({written})/{}", family.denominator())
    }
}

fn basis(formulas: &Formulas, answer: &BasisFormulas) -> Vec<String> {
    let is_power = |(i, element): &(usize, &Term)| match i {
        0 => element.is_one(),
        _ => **element == Term::name(formulas.root).pow(*i as i64),
    };
    let powers = answer.basis.iter().enumerate().take_while(is_power).count();
    let mut elements = answer
        .basis
        .iter()
        .map(|element| formulas.element(element))
        .collect_vec();
    if powers >= POWERS_TO_ELIDE {
        elements.splice(2..powers - 1, ["…".into()]);
    }
    let mut lines = vec![
        elements
            .iter()
            .map(|element| format!("${element}$"))
            .join(", "),
    ];
    if !answer.lets.is_empty() {
        let define = |(name, value): &(_, Term)| {
            format!(
                "${} = {}$",
                formulas.page.name(AsRef::<str>::as_ref(name)),
                formulas.formula(value)
            )
        };
        lines.push(format!(
            "with {}",
            answer.lets.iter().map(define).join(", ")
        ));
    }
    lines
}

fn part(formulas: &Formulas, Part { e, f, factors_of }: &Part) -> String {
    match factors_of {
        None => format!("$({e},{f})$"),
        Some(g) if *f == 1 => format!("$({e},d)$ for ${}$", formulas.formula(g)),
        Some(g) => format!("$({e},{f}d)$ for ${}$", formulas.formula(g)),
    }
}

fn rescaled(formulas: &Formulas, substitution: &Substitution) -> String {
    let moved = Term::name(formulas.root) - substitution.shift.clone();
    let root = formulas.formula(&(moved / Term::Prime.pow(i64::from(substitution.scale))));
    let mut member = substitution
        .becomes
        .iter()
        .map(|value| format!("${}$", formulas.formula(value)));
    format!("$θ → {root}$ gives the member {}", member.join(", "))
}

fn answer_cells(formulas: &Formulas, answer: &RowAnswer) -> Cells {
    let one = |text: String| vec![vec![text]];
    match answer {
        RowAnswer::Basis(answer) => {
            let value = |term: &Term| vec![format!("${}$", formulas.formula(term))];
            vec![
                value(&answer.v_index),
                value(&answer.v_field_disc),
                basis(formulas, answer),
            ]
        }
        RowAnswer::Splitting(parts) => {
            one(parts.iter().map(|each| part(formulas, each)).join(", "))
        }
        RowAnswer::FieldIndex(v) => one(format!("${v}$")),
        RowAnswer::Maximal(true) => one("no".into()),
        RowAnswer::Maximal(false) => one("yes".into()),
        RowAnswer::Rescaled(substitution) => one(rescaled(formulas, substitution)),
        RowAnswer::Open(reason) if reason.is_empty() => one("open: nothing is claimed".into()),
        RowAnswer::Open(reason) => one(format!("open, as {}", formulas.page.plain(reason))),
    }
}

/// Whether a row's condition is that no other row of its grid holds.
fn is_the_rest(row: &TableRow, table: &ProvedTable) -> bool {
    let denies = |other: &&TableRow| {
        split(other).0 == split(row).0 && matches!(split(other).1[..], [Condition::Not(_)])
    };
    table
        .rows()
        .iter()
        .filter(denies)
        .exactly_one()
        .is_ok_and(|only| only == row)
}

fn cells(formulas: &Formulas, table: &ProvedTable, row: &TableRow) -> Cells {
    let condition = match is_the_rest(row, table) {
        true => vec!["in no other row".into()],
        false => formulas.lines(&split(row).1),
    };
    let mut cells = vec![vec![formulas.page.plain(&row.name)], condition];
    if table.column() == Column::Basis && !matches!(row.answer, RowAnswer::Basis(_)) {
        cells.extend([Vec::new(), Vec::new()]);
    }
    cells.extend(answer_cells(formulas, &row.answer));
    cells
}

/// The formulas in a row's answer.
fn terms(answer: &RowAnswer) -> Vec<&Term> {
    match answer {
        RowAnswer::Basis(formulas) => formulas
            .lets
            .iter()
            .map(|(_, value)| value)
            .chain(&formulas.basis)
            .collect(),
        RowAnswer::Splitting(parts) => parts.iter().flat_map(|part| &part.factors_of).collect(),
        _ => Vec::new(),
    }
}

/// Gives a name to each long sum whose valuation many rows speak of.
fn abbreviate(page: &mut Page, table: &ProvedTable) {
    let subjects = |row: &TableRow| {
        let found = RefCell::new(Vec::new());
        row.condition.contains(&|term| {
            if let Term::Valuation(sum) = term
                && matches!(**sum, Term::Sum(_))
            {
                found.borrow_mut().push(Term::clone(sum));
            }
            false
        });
        found.into_inner().into_iter().unique()
    };
    let all = table.rows().iter().flat_map(subjects).collect_vec();
    let counts = all.iter().counts();
    let deserves_name =
        |sum: &&Term| counts[sum] >= ROWS_TO_ABBREVIATE && sum.to_string().len() > LONGEST_UNNAMED;
    let family = table.family();
    let is_free = |name: &&str| {
        *name != family.variable() && !family.parameters().iter().any(|own| own == name)
    };
    let names = ["Δ", "Γ", "Λ", "Ω"].into_iter().filter(is_free);
    for (sum, name) in all.iter().unique().filter(deserves_name).zip(names) {
        let line = format!(
            "${name}$ stands for ${}$.",
            Formulas { page, root: "" }.formula(sum)
        );
        page.line(&line);
        page.abbreviations.push((sum.clone(), name.into()));
    }
}

/// Explains the notation that the table uses.
pub fn notes(page: &mut Page, table: &ProvedTable) {
    abbreviate(page, table);
    let uses = |test: &dyn Fn(&Term) -> bool| {
        let in_row = |row: &TableRow| {
            row.condition.contains(test)
                || terms(&row.answer).iter().any(|term| term.contains(test))
        };
        table.given().contains(test) || table.rows().iter().any(in_row)
    };
    if uses(&|term| matches!(term, Term::Unit(_))) {
        page.line("$unit(E)$ is $E$ with its power of $p$ taken out.");
    }
    if uses(&|term| matches!(term, Term::Kronecker(..))) {
        page.line("$(E ∣ p)$ is the Kronecker symbol.");
    }
    match table.column() {
        Column::Basis => {}
        Column::Maximality => page.line("The ring that $θ$ generates is maximal at $p$ just if $p$ does not divide the index of $θ$."),
        Column::FieldIndex => page
            .line("$i(K)$ is the greatest common divisor of the indices of the integers of $K$."),
        Column::Splitting => {
            page.line("Each pair is $(e, f)$ for a prime above $p$.");
            if table
                .rows()
                .iter()
                .any(|row| !terms(&row.answer).is_empty())
            {
                page.line("“$(e,d)$ for $g$” is one prime for each irreducible factor of $g$ modulo $p$, of degree $d$.");
            }
        }
    }
}

/// The headings, each with the most characters in a line of its column.
fn headings(column: Column) -> Vec<Heading<'static>> {
    let (width, answers): (_, &[Heading]) = match column {
        Column::Basis => (
            40,
            &[
                ("$v(index)$", None),
                ("$v(d_K)$", None),
                ("$p$-integral basis", Some(46)),
            ],
        ),
        Column::Splitting => (54, &[("Primes above $p$", Some(46))]),
        Column::Maximality => (70, &[("$p$ divides the index", Some(24))]),
        Column::FieldIndex => (70, &[("$v(i(K))$", Some(24))]),
    };
    [&[("Row", None), ("Conditions", Some(width))], answers].concat()
}

/// The rows that share their conditions on p.
fn section(page: &mut Page, table: &ProvedTable, prime: &[&Condition], rows: &[&TableRow]) {
    let formulas = Formulas {
        page,
        root: table.family().variable(),
    };
    if let ([row], []) = (rows, prime)
        && let RowAnswer::Rescaled(substitution) = &row.answer
    {
        let name = page.plain(&row.name);
        let condition = formulas.all(&split(row).1);
        let line = format!(
            "Row {name}, for every $p$: if {condition}, then {}.",
            rescaled(&formulas, substitution)
        );
        return page.line(&line);
    }
    let caption = match prime {
        [] => "For every $p$:".into(),
        _ => format!("For {}:", formulas.all(prime)),
    };
    let grid = rows
        .iter()
        .map(|row| cells(&formulas, table, row))
        .collect_vec();
    page.grid(
        Some(&caption),
        &headings(table.column()),
        &grid,
        Rules::Booktabs,
    );
}

fn conclusion(table: &ProvedTable) -> String {
    let at = table
        .p()
        .map_or("at each prime".into(), |p| format!("at $p = {p}$"));
    let member = if *table.given() == Condition::ALWAYS {
        "member"
    } else {
        "such member"
    };
    let rows = match table.rows().len() {
        1 => "the one row".into(),
        count => format!("exactly one of the {count} rows"),
    };
    match table
        .rows()
        .iter()
        .filter(|row| row.answer.is_open())
        .count()
    {
        0 => format!("Proved: {at}, each {member} lies in {rows}, and has its answer."),
        open => format!(
            "NOT COMPLETE: {open} open. The rest is proved, and {at} each {member} lies in {rows}."
        ),
    }
}

pub fn grids(page: &mut Page, table: &ProvedTable) {
    for (prime, rows) in &table.rows().iter().chunk_by(|row| split(row).0) {
        page.gap();
        section(page, table, &prime, &rows.collect_vec());
    }
}

pub fn table(page: &mut Page, table: &ProvedTable) {
    page.line(&format!(
        "$f = {}$ has the root $θ$ and the discriminant $D ≠ 0$, and $v$ is the valuation at $p$.",
        family(page, table.family())
    ));
    notes(page, table);
    if *table.given() != Condition::ALWAYS {
        let given = Formulas { page, root: "" }.condition(table.given());
        page.line(&format!("Assume throughout: {given}."));
    }
    grids(page, table);
    page.gap();
    page.line(&conclusion(table));
}
