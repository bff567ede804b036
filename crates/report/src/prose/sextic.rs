//! Answers from the tables for x^6 + ax + b.

use super::page::Page;
use super::{global, local};
use itertools::Itertools;
use montes_sextic::{Case, SexticField};

/// Conditions or definitions from the tables, each as mathematics.
fn clauses(text: &str) -> String {
    let clause = |clause: &str| {
        let clause = clause.replace("v(", "v_p(").replace("(m-1)", "{(m-1)}");
        match (clause.split_once(" mod "), clause.rsplit_once(' ')) {
            (Some((congruence, modulus)), _) => format!("${congruence} (mod {modulus})$"),
            (_, Some((value, parity @ ("odd" | "even")))) => format!("${value}$ {parity}"),
            _ => format!("${clause}$"),
        }
    };
    text.split(" or ")
        .map(|all| all.split("; ").map(clause).join(", "))
        .join(", or ")
}

fn row(page: &mut Page, case: &Case) {
    let (p, text) = (&case.modulus, case.row.text());
    if case.scale > 0 {
        let ([a, b], divisor) = (&case.reduced, page.power(p, case.scale));
        page.line(&format!(
            "At $p = {p}$ the tables are read for $θ/{divisor}$, which has $a = {a}$, $b = {b}$."
        ));
    }
    let mark = if case.row.is_corrected() {
        " (corrected: the printed row is wrong)"
    } else {
        ""
    };
    page.line(&format!(
        "Row {}{mark} at $p = {p}$: {}",
        text.label,
        clauses(text.conditions)
    ));
    local::valuations(page, p, case.v_index, case.v_field_disc);
}

pub fn case(page: &mut Page, case: &Case) {
    row(page, case);
    let text = case.row.text();
    // The tables use x for a number, so the root is θ from here on.
    page.variable = "θ".into();
    page.line(&format!(
        "The row's basis, for a root $θ$ of $f$: ${}$",
        text.basis
    ));
    if !text.definitions.is_empty() {
        page.indented(&format!("where {}", clauses(text.definitions)));
        page.indented(&format!(
            "so that {}",
            case.letters
                .iter()
                .map(|(name, value)| format!("${name} = {value}$"))
                .join(", ")
        ));
    }
    page.formulas(
        "In the paper's form",
        &case
            .elements
            .iter()
            .map(|element| page.element(element))
            .collect_vec(),
    );
    page.basis("In Hermite form", &case.basis);
}

pub fn field(page: &mut Page, found: &SexticField) {
    found.cases.iter().for_each(|case| row(page, case));
    global::discriminant(page, &found.discriminant, None);
    page.basis(
        "Integral basis, by Kaur and Khanduja's Theorem 1.2",
        &found.basis,
    );
}
