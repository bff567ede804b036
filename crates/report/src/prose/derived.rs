//! A derived table for people.

use super::grid::{Heading, Rules};
use super::page::{Medium, Page};
use itertools::Itertools;
use montes_algebra::BigRational;
use montes_family::rows::{ClassCondition, ClassRow, Unit};
use montes_family::{CaseTable, Class, Verdict};
use montes_order::Element;
use montes_query::Derived;
use num_traits::{ToPrimitive, Zero};

const HEADINGS: [Heading; 8] = [
    ("Row", None),
    ("Conditions", Some(42)),
    ("$v(D)$", None),
    ("$v(d_K)$", None),
    ("Basis", Some(40)),
    ("$(e, f)$", Some(18)),
    ("Density", None),
    ("Example", None),
];

fn condition(page: &Page, table: &CaseTable, condition: &ClassCondition) -> String {
    let (p, name) = (table.p(), |i: usize| {
        page.name(&table.family().parameters()[i])
    });
    let tuple = |parts: Vec<String>| {
        if parts.len() == 1 {
            parts.concat()
        } else {
            format!("({})", parts.join(", "))
        }
    };
    match condition {
        ClassCondition::Valuation {
            parameter,
            least,
            most,
        } => match (format!("v_{{{p}}}({})", name(*parameter)), *most) {
            (v, None) => format!("${v} ≥ {least}$"),
            (v, Some(most)) if most == *least => format!("${v} = {most}$"),
            (v, Some(most)) if *least == 0 => format!("${v} ≤ {most}$"),
            (v, Some(most)) => format!("${least} ≤ {v} ≤ {most}$"),
        },
        ClassCondition::Congruence { units, values } => {
            let over = |unit: &Unit| {
                name(unit.parameter)
                    + &if unit.shift == 0 {
                        String::new()
                    } else {
                        format!("/{}", p.power(unit.shift.into()))
                    }
            };
            let values = values
                .iter()
                .map(|value| tuple(value.iter().map(ToString::to_string).collect()))
                .join("$, $");
            let moduli = units
                .iter()
                .map(|unit| p.power(unit.digits.into()))
                .join(", ");
            format!(
                "${} ≡ {values} (mod {moduli})$",
                tuple(units.iter().map(over).collect())
            )
        }
        ClassCondition::Discriminant(v) => format!("$v_{{{p}}}(D) = {v}$"),
        ClassCondition::DiscriminantUnit {
            shift,
            digits,
            values,
        } => {
            let over = if *shift == 0 {
                String::new()
            } else {
                format!("/{}", page.power(p, *shift))
            };
            format!(
                "$D{over} ≡ {} (mod {})$",
                values.iter().join(", "),
                p.power((*digits).into())
            )
        }
        ClassCondition::Except(rows) => {
            format!("not in row {}", rows.iter().map(|row| row + 1).join(" or "))
        }
    }
}

/// One line for each alternative, and one for what they share.
fn condition_lines(page: &Page, row: &ClassRow, table: &CaseTable) -> Vec<String> {
    let all = |conditions: &[ClassCondition]| {
        conditions
            .iter()
            .map(|one| condition(page, table, one))
            .join(", ")
    };
    match &row.alternatives[..] {
        [only] if only.is_empty() && row.common.is_empty() => vec!["always".into()],
        [only] => vec![all(&[&only[..], &row.common].concat())],
        several => {
            let lines = several
                .iter()
                .enumerate()
                .map(|(i, one)| format!("{}{}", if i > 0 { "or " } else { "" }, all(one)));
            lines
                .chain(
                    (!row.common.is_empty()).then(|| format!("in each case {}", all(&row.common))),
                )
                .collect()
        }
    }
}

/// The conditions of a row as one line of text.
pub fn row_conditions(row: &ClassRow, table: &CaseTable) -> String {
    let mut unused = String::new();
    let page = Page::new(&mut unused, Medium::Text, "θ");
    page.render(&condition_lines(&page, row, table).join("; "))
}

fn cells(page: &Page, number: usize, row: &ClassRow, table: &CaseTable) -> [Vec<String>; 8] {
    let element = |(i, (element, shared)): (usize, &(Element, bool))| match shared {
        true => format!("${}$", page.element(element)),
        false => {
            format!(
                "$(… + {})/{}$",
                page.notation.power(&page.variable, i as u64),
                element.denominator()
            )
        }
    };
    let basis = if row.v_index == 0 {
        "powers of $θ$".into()
    } else {
        row.basis.iter().enumerate().map(element).join(", ")
    };
    let splitting = row.splitting.as_ref().map_or("varies".into(), |primes| {
        primes.iter().map(|(e, f)| format!("$({e},{f})$")).join(" ")
    });
    [
        vec![format!("{number}{}", if row.meets_open { "†" } else { "" })],
        condition_lines(page, row, table),
        vec![row.v_poly_disc.to_string()],
        vec![row.v_field_disc.to_string()],
        vec![basis],
        vec![splitting],
        vec![format!("${}$", row.density)],
        vec![format!("${}$", row.example.iter().join(", "))],
    ]
}

fn measure(q: &BigRational) -> String {
    if q.is_integer() {
        format!("${q}$")
    } else {
        format!("${q} ≈ {:.6}$", q.to_f64().unwrap_or(0.0))
    }
}

pub fn table(
    page: &mut Page,
    Derived {
        table,
        rows,
        maximal_density: [lower, upper],
    }: &Derived,
) {
    let (p, family) = (table.p(), table.family());
    let names = family
        .parameters()
        .iter()
        .map(|name| page.name(name))
        .collect_vec();
    let written = family.written(page.notation, |name| page.name(name));
    page.line(&format!(
        "$f = {written}$ at $p = {p}$, with root $θ$ and discriminant $D$. Examples give ${}$.",
        names.join(", ")
    ));
    page.variable = "θ".into();
    for near_zero in [false, true] {
        let chosen = rows
            .iter()
            .zip(1..)
            .filter(|(row, _)| row.near_zero == near_zero);
        let grid = chosen
            .map(|(row, number)| cells(page, number, row, table).into())
            .collect_vec();
        if !grid.is_empty() {
            page.gap();
            page.grid(
                near_zero.then_some("Near $D = 0$:"),
                &HEADINGS,
                &grid,
                Rules::Plain,
            );
        }
    }
    page.gap();
    let proved = table
        .cases()
        .iter()
        .filter(|case| matches!(case.verdict, Verdict::Proved(_)))
        .count();
    page.line(&format!(
        "Each row is proved for all its members, from {proved} classes in all."
    ));
    if rows
        .iter()
        .flat_map(|row| &row.basis)
        .any(|(_, shared)| !shared)
    {
        page.line("Terms shown as … vary within the row; the JSON has the basis of each class.");
    }
    if rows.iter().any(|row| row.meets_open) {
        page.line("A row marked † excludes any members of open classes, which the JSON lists.");
    }
    let rescaled = table
        .cases()
        .iter()
        .filter(|case| case.verdict == Verdict::Rescaled)
        .map(|case| &case.class);
    if let Some((rescaling, density)) = table
        .rescaling()
        .zip(Some(Class::measure(p, rescaled)).filter(|density| !density.is_zero()))
    {
        let weighted = names.iter().zip(&rescaling.weights);
        let bounds = weighted
            .clone()
            .filter(|(_, weight)| **weight > 0)
            .map(|(name, weight)| format!("$v_{{{p}}}({name}) ≥ {weight}$"))
            .join(", ");
        let divided = weighted
            .map(|(name, &weight)| {
                if weight == 0 {
                    name.clone()
                } else {
                    format!("{name}/{}", page.power(p, weight.into()))
                }
            })
            .join(", ");
        let divisor = page.power(p, rescaling.scale.into());
        page.line(&format!("Rescaled, with density ${density}$: if {bounds}, then $θ → θ/{divisor}$ gives the member ${divided}$."));
    }
    match table.open_classes().map(|class| table.least_valuation(class)).min() {
        None => page.line("No class is open."),
        Some(least) => page.line(&format!(
            "Open: {} classes of measure {}, on which $v_{{{p}}}(D) ≥ {least}$. Nothing is claimed of them.",
            table.open_classes().count(),
            measure(&table.open_measure())
        )),
    }
    if !table.is_finished() {
        page.line("The search stopped at its limit on time or on classes.");
    }
    let density = if lower == upper {
        measure(lower)
    } else {
        format!("between {} and {}", measure(lower), measure(upper))
    };
    page.line(&format!(
        "The members whose $Z[θ]$ is ${p}$-maximal have density {density}."
    ));
}
