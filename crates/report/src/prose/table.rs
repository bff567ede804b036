//! The table of a family for people: one grid for each special prime, and one for all the others.

use super::formula::{Formulas, conjuncts};
use super::grid::{Cells, Heading, Rules};
use super::page::Page;
use itertools::Itertools;
use montes_family::internal::{Column, Table};
use montes_table::{
    Answer, BasisAnswer, Expr, Family, FamilyWorkings, Operator, Part, Rescaling,
    RescalingWorkings, Row,
};

/// The parts of a row's condition that compare p with a number, and the others.
fn split(row: &Row) -> (Vec<&Expr>, Vec<&Expr>) {
    conjuncts(&row.condition.expr).into_iter().partition(|part| {
        matches!(part, Expr::Binary(operator, sides) if !matches!(operator, Operator::Remainder | Operator::Quotient)
            && matches!(&**sides, [Expr::Name(name), Expr::Number(_)] if name == "p"))
    })
}

pub fn family(page: &Page, family: &Family) -> String {
    let written = family.written(page.notation, |name| page.name(name));
    if *family.denominator() == 1.into() {
        written
    } else {
        format!("({written})/{}", family.denominator())
    }
}

fn basis(formulas: &Formulas, answer: &BasisAnswer) -> Vec<String> {
    let mut elements = answer
        .basis
        .iter()
        .map(|element| formulas.element(&element.expr))
        .collect_vec();
    let is_power = |(i, element): &(usize, &String)| {
        **element == ["1".into(), "θ".into(), format!("θ^{{{i}}}")][2.min(*i)]
    };
    if let powers @ 5.. = elements.iter().enumerate().take_while(is_power).count() {
        elements.splice(2..powers - 1, ["…".into()]);
    }
    let lets = answer.lets.iter().map(|(name, value)| {
        format!(
            "${} = {}$",
            formulas.page.name(name),
            formulas.formula(&value.expr)
        )
    });
    let lets = (!answer.lets.is_empty()).then(|| format!("with {}", lets.format(", ")));
    [elements
        .iter()
        .map(|element| format!("${element}$"))
        .join(", ")]
    .into_iter()
    .chain(lets)
    .collect()
}

fn part(formulas: &Formulas, Part { e, f, factors_of }: &Part) -> String {
    match factors_of {
        None => format!("$({e},{f})$"),
        Some(g) => format!(
            "$({e},{}d)$ for ${}$",
            if *f > 1 { f.to_string() } else { String::new() },
            formulas.formula(&g.expr)
        ),
    }
}

fn rescaled(formulas: &Formulas, table: &Table, becomes: &[montes_table::Formula]) -> String {
    let scale = Rescaling::find(&table.family).map_or(1, |rescaling| rescaling.scale);
    let member = becomes
        .iter()
        .map(|formula| format!("${}$", formulas.formula(&formula.expr)))
        .join(", ");
    format!(
        "$θ → θ/{}$ gives the member {member}",
        formulas.page.power("p", scale.into())
    )
}

fn cells(formulas: &Formulas, table: &Table, row: &Row) -> Cells {
    let one = |text: String| vec![text];
    let mut answer = match &row.answer {
        Answer::Basis(answer) => {
            let value = |formula: &montes_table::Formula| {
                one(format!("${}$", formulas.formula(&formula.expr)))
            };
            vec![
                value(&answer.v_index),
                value(&answer.v_field_disc),
                basis(formulas, answer),
            ]
        }
        Answer::Splitting(parts) => {
            vec![one(parts.iter().map(|own| part(formulas, own)).join(", "))]
        }
        Answer::FieldIndex(v) => vec![one(format!("${v}$"))],
        Answer::Rescaled(becomes) => vec![one(rescaled(formulas, table, becomes))],
        Answer::Open => vec![one("open: nothing is claimed".into())],
    };
    if table.column == Column::Basis && answer.len() == 1 {
        answer.splice(..0, [Vec::new(), Vec::new()]);
    }
    // The rows are a partition, so one that denies the others needs no more words.
    let is_rest =
        |own: &Row| split(own).0 == split(row).0 && matches!(split(own).1[..], [Expr::Not(_)]);
    let is_otherwise = is_rest(row) && table.rows.iter().filter(|own| is_rest(own)).count() == 1;
    let condition = if is_otherwise {
        one("in no other row".into())
    } else {
        formulas.lines(&split(row).1)
    };
    [vec![one(formulas.page.plain(&row.name)), condition], answer].concat()
}

pub fn table(page: &mut Page, table: &Table) {
    let uses = |word: &str| {
        table.rows.iter().any(|row| {
            row.condition.text.contains(word) || format!("{:?}", row.answer).contains(word)
        })
    };
    page.line(&format!(
        "$f = {}$ has the root $θ$ and the discriminant $D ≠ 0$, and $v$ is the valuation at $p$.",
        family(page, &table.family)
    ));
    let notes = [
        (
            uses("unit("),
            "$unit(E)$ is $E$ with its power of $p$ taken out.",
        ),
        (uses("kronecker("), "$(E ∣ p)$ is the Kronecker symbol."),
        (
            table.column == Column::Splitting,
            "Each pair is $(e, f)$ for a prime above $p$.",
        ),
        (
            uses("factors_of: Some"),
            "“$(e,d)$ for $g$” is one prime for each irreducible factor of $g$ modulo $p$, of degree $d$.",
        ),
        (
            table.column == Column::FieldIndex,
            "$i(K)$ is the greatest common divisor of the indices of the integers of $K$.",
        ),
    ];
    notes
        .into_iter()
        .filter(|(is_needed, _)| *is_needed)
        .for_each(|(_, note)| page.line(note));
    let answers: &[Heading] = match table.column {
        Column::Basis => &[
            ("$v(index)$", None),
            ("$v(d_K)$", None),
            ("$p$-integral basis", Some(46)),
        ],
        Column::Splitting => &[("Primes above $p$", Some(46))],
        Column::FieldIndex => &[("$v(i(K))$", Some(24))],
    };
    let headings = [
        &[
            ("Row", None),
            ("Conditions", Some([40, 54, 70][table.column as usize])),
        ],
        answers,
    ]
    .concat();
    for (prime, rows) in &table.rows.iter().chunk_by(|row| split(row).0) {
        let (formulas, rows) = (
            Formulas {
                page,
                root: table.family.variable(),
            },
            rows.collect_vec(),
        );
        let (caption, grid) = match (&rows[..], &prime[..]) {
            (
                [
                    row @ Row {
                        answer: Answer::Rescaled(becomes),
                        ..
                    },
                ],
                [],
            ) => {
                let (name, condition) = (page.plain(&row.name), formulas.all(&split(row).1));
                (
                    format!(
                        "Row {name}, for every $p$: if {condition}, then {}.",
                        rescaled(&formulas, table, becomes)
                    ),
                    Vec::new(),
                )
            }
            _ => (
                if prime.is_empty() {
                    "For every $p$:".into()
                } else {
                    format!("For {}:", formulas.all(&prime))
                },
                rows.iter()
                    .map(|row| cells(&formulas, table, row))
                    .collect(),
            ),
        };
        page.gap();
        if grid.is_empty() {
            page.line(&caption);
        } else {
            page.grid(Some(&caption), &headings, &grid, Rules::Booktabs);
        }
    }
    page.gap();
    let (count, at) = (
        table.rows.len(),
        table
            .p
            .as_ref()
            .map_or("at each prime".into(), |p| format!("at $p = {p}$")),
    );
    let rows = if count == 1 {
        "the one row".into()
    } else {
        format!("exactly one of the {count} rows")
    };
    page.line(&match table.rows.iter().filter(|row| row.answer == Answer::Open).count() {
        0 => format!("Proved: {at}, each member lies in {rows}, and has its answer."),
        open => {
            format!("NOT COMPLETE: {open} open. The rest is proved, and {at} each member lies in {rows}.")
        }
    });
}
