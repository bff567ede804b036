//! A derived table for people.

use super::{Medium, Page};
use crate::answer::Derived;
use itertools::Itertools;
use montes_algebra::BigRational;
use montes_family::rows::{Condition, Row, Unit};
use montes_family::{CaseTable, Class, Verdict};
use montes_order::Element;
use num_traits::{ToPrimitive, Zero};

const HEADINGS: [&str; 8] =
    ["Row", "Conditions", "$v(D)$", "$v(d_K)$", "Basis", "$(e, f)$", "Density", "Example"];

fn condition(page: &Page, table: &CaseTable, condition: &Condition) -> String {
    let (p, name) = (table.p(), |i: usize| page.name(&table.family().parameters()[i]));
    let tuple = |parts: Vec<String>| {
        if parts.len() == 1 { parts.concat() } else { format!("({})", parts.join(", ")) }
    };
    match condition {
        Condition::Valuation { parameter, least, most } => {
            match (format!("v_{{{p}}}({})", name(*parameter)), *most) {
                (v, None) => format!("${v} ≥ {least}$"),
                (v, Some(most)) if most == *least => format!("${v} = {most}$"),
                (v, Some(most)) if *least == 0 => format!("${v} ≤ {most}$"),
                (v, Some(most)) => format!("${least} ≤ {v} ≤ {most}$"),
            }
        }
        Condition::Congruence { units, values } => {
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
            let moduli = units.iter().map(|unit| p.power(unit.digits.into())).join(", ");
            format!("${} ≡ {values} (mod {moduli})$", tuple(units.iter().map(over).collect()))
        }
        Condition::Discriminant(v) => format!("$v_{{{p}}}(D) = {v}$"),
        Condition::DiscriminantUnit { shift, digits, values } => {
            let over = if *shift == 0 { String::new() } else { format!("/{}", page.power(p, *shift)) };
            format!("$D{over} ≡ {} (mod {})$", values.iter().join(", "), p.power((*digits).into()))
        }
        Condition::Except(rows) => format!("not in row {}", rows.iter().map(|row| row + 1).join(" or ")),
    }
}

/// One line for each alternative, and one for what they share.
fn condition_lines(page: &Page, row: &Row, table: &CaseTable) -> Vec<String> {
    let all = |conditions: &[Condition]| conditions.iter().map(|one| condition(page, table, one)).join(", ");
    match &row.alternatives[..] {
        [only] if only.is_empty() && row.common.is_empty() => vec!["always".into()],
        [only] => vec![all(&[&only[..], &row.common].concat())],
        several => {
            let lines = several
                .iter()
                .enumerate()
                .map(|(i, one)| format!("{}{}", if i > 0 { "or " } else { "" }, all(one)));
            lines
                .chain((!row.common.is_empty()).then(|| format!("in each case {}", all(&row.common))))
                .collect()
        }
    }
}

/// The conditions of a row as one line of text.
pub fn row_conditions(row: &Row, table: &CaseTable) -> String {
    let mut unused = String::new();
    let page = Page::new(&mut unused, Medium::Text, "θ");
    page.render(&condition_lines(&page, row, table).join("; "))
}

fn cells(page: &Page, number: usize, row: &Row, table: &CaseTable) -> [Vec<String>; 8] {
    let element = |(i, (element, shared)): (usize, &(Element, bool))| match shared {
        true => format!("${}$", page.element(element)),
        false => {
            format!("$(… + {})/{}$", page.notation.power(&page.variable, i as u64), element.denominator())
        }
    };
    let basis = if row.v_index == 0 {
        "powers of $θ$".into()
    } else {
        row.basis.iter().enumerate().map(element).join(", ")
    };
    let splitting = row
        .splitting
        .as_ref()
        .map_or("varies".into(), |primes| primes.iter().map(|(e, f)| format!("$({e},{f})$")).join(" "));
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

/// Breaks a line after commas or brackets, to at most `width` where it can.
fn wrap(line: &str, width: usize) -> Vec<String> {
    let mut lines = vec![String::new()];
    let pieces = line.split_inclusive(' ').map(str::to_owned).coalesce(|piece, next| {
        let closed = piece.matches('(').count() == piece.matches(')').count();
        let breaks = closed
            && (piece.ends_with(", ") || piece.ends_with(") ") && next.starts_with('(') && next != "(mod ");
        if breaks { Err((piece, next)) } else { Ok(piece + &next) }
    });
    for piece in pieces {
        match lines.last_mut() {
            Some(last)
                if last.is_empty() || last.chars().count() + piece.trim_end().chars().count() <= width =>
            {
                last.push_str(&piece)
            }
            _ => lines.push(format!("  {piece}")),
        }
    }
    lines.iter().map(|line| line.trim_end().to_owned()).collect()
}

fn text_grid(page: &mut Page, rows: Vec<[Vec<String>; 8]>) {
    let headings = HEADINGS.map(|heading| vec![heading.to_owned()]);
    let wrapped = |cells: [Vec<String>; 8]| {
        let limits = [9, 42, 9, 9, 40, 18, 40, 40];
        cells
            .into_iter()
            .zip(limits)
            .map(|(lines, limit)| lines.iter().flat_map(|line| wrap(&page.render(line), limit)).collect_vec())
            .collect_vec()
    };
    let rows = [headings].into_iter().chain(rows).map(wrapped).collect_vec();
    let widths = (0..8)
        .map(|i| rows.iter().flat_map(|row| &row[i]).map(|line| line.chars().count()).max().unwrap_or(0))
        .collect_vec();
    for row in &rows {
        for k in 0..row.iter().map(Vec::len).max().unwrap_or(0) {
            let line = row
                .iter()
                .zip(&widths)
                .map(|(cell, width)| format!("{:width$}", cell.get(k).map_or("", String::as_str)))
                .join("  ");
            page.raw(&format!("{}\n", line.trim_end()));
        }
    }
}

fn latex_grid(page: &mut Page, rows: Vec<[Vec<String>; 8]>) {
    page.raw("{\\scriptsize\\setlength{\\tabcolsep}{3pt}\\renewcommand{\\arraystretch}{1.4}\n");
    page.raw("\\begin{longtable}{lp{0.26\\linewidth}ccp{0.22\\linewidth}p{0.09\\linewidth}ll}\n\\hline\n");
    page.raw(&format!("{}\\tabularnewline\\hline\\endhead\n", page.render(&HEADINGS.join(" & "))));
    for row in rows {
        let cell = |(i, lines): (usize, &Vec<String>)| {
            format!(
                "{}{}",
                if [1, 4, 5].contains(&i) { "\\raggedright " } else { "" },
                page.render(&lines.join("\\newline "))
            )
        };
        page.raw(&format!("{}\\tabularnewline\\hline\n", row.iter().enumerate().map(cell).join(" & ")));
    }
    page.raw("\\end{longtable}}\n");
}

fn array_grid(page: &mut Page, rows: Vec<[Vec<String>; 8]>) {
    let cell = |lines: &Vec<String>| page.render(&lines.join("; "));
    let mut lines = [HEADINGS.map(|heading| vec![heading.into()])]
        .into_iter()
        .chain(rows)
        .map(|row| row.iter().map(cell).join(" & "));
    let body = lines.join(" \\\\ \\hline\n");
    page.raw(&format!("\\begin{{array}}{{llccllll}}\n{body}\n\\end{{array}} \\\\\n"));
}

fn measure(q: &BigRational) -> String {
    if q.is_integer() { format!("${q}$") } else { format!("${q} ≈ {:.6}$", q.to_f64().unwrap_or(0.0)) }
}

pub fn table(page: &mut Page, Derived { table, rows, maximal_density: [lower, upper] }: &Derived) {
    let (p, family) = (table.p(), table.family());
    let names = family.parameters().iter().map(|name| page.name(name)).collect_vec();
    let written = family.written(page.notation, |name| page.name(name));
    page.line(&format!(
        "$f = {written}$ at $p = {p}$, with root $θ$ and discriminant $D$. Examples give ${}$.",
        names.join(", ")
    ));
    page.variable = "θ".into();
    for near_zero in [false, true] {
        let chosen = rows.iter().zip(1..).filter(|(row, _)| row.near_zero == near_zero);
        let grid = chosen.map(|(row, number)| cells(page, number, row, table)).collect_vec();
        if !grid.is_empty() {
            page.gap();
            if near_zero {
                page.line("Near $D = 0$:");
            }
            match page.medium {
                Medium::Text => text_grid(page, grid),
                Medium::Latex => latex_grid(page, grid),
                Medium::Notebook => array_grid(page, grid),
            }
        }
    }
    page.gap();
    let proved = table.cases().iter().filter(|case| matches!(case.verdict, Verdict::Proved(_))).count();
    page.line(&format!("Each row is proved for all its members, from {proved} classes in all."));
    if rows.iter().flat_map(|row| &row.basis).any(|(_, shared)| !shared) {
        page.line("Terms shown as … vary within the row; the JSON has the basis of each class.");
    }
    if rows.iter().any(|row| row.meets_open) {
        page.line("A row marked † excludes any members of open classes, which the JSON lists.");
    }
    let rescaled =
        table.cases().iter().filter(|case| case.verdict == Verdict::Rescaled).map(|case| &case.class);
    if let Some((rescaling, density)) =
        table.rescaling().zip(Some(Class::measure(p, rescaled)).filter(|density| !density.is_zero()))
    {
        let weighted = names.iter().zip(&rescaling.weights);
        let bounds = weighted
            .clone()
            .filter(|(_, weight)| **weight > 0)
            .map(|(name, weight)| format!("$v_{{{p}}}({name}) ≥ {weight}$"))
            .join(", ");
        let divided =
            weighted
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
    match table.open_classes().map(|class| table.checker().least_valuation(class)).min() {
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
    page.line(&format!("The members whose $Z[θ]$ is ${p}$-maximal have density {density}."));
}
