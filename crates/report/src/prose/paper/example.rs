//! The worked example of an article.

use super::layout::listed;
use crate::prose::global;
use crate::prose::page::Page;
use itertools::Itertools;
use montes_query::{LocalExample, WorkedExample};
use montes_table::{Column, ProvedTable};

fn local(page: &mut Page, local: &LocalExample) {
    let LocalExample {
        p, v_disc, v_index, ..
    } = local;
    let Some(row) = &local.row else {
        return page.paragraph(&format!(
            "At $p = {p}$, where $v(D) = {v_disc}$, no row here has the answer, and the Montes algorithm gives $v(index) = {v_index}$."
        ));
    };
    let letters = local
        .letters
        .iter()
        .map(|(name, value)| format!("${} = {value}$", page.name(name)))
        .collect_vec();
    let with = if letters.is_empty() {
        String::new()
    } else {
        format!(", with {}", listed(&letters))
    };
    let opening = format!(
        "At $p = {p}$ we have $v(D) = {v_disc}$, and row {} holds{with}.",
        page.plain(row)
    );
    if local.basis.is_empty() {
        return page.paragraph(&opening);
    }
    if *v_index == 0 {
        return page.paragraph(&format!("{opening} So $v(index) = 0$."));
    }
    page.paragraph(&format!(
        "{opening} So $v(index) = {v_index}$, and with its numerators reduced the basis is"
    ));
    page.display(
        &(local
            .basis
            .iter()
            .map(|element| format!("${}$", page.inline_element(element)))
            .join(", ")
            + "."),
    );
}

pub fn example(page: &mut Page, table: &ProvedTable, example: &WorkedExample) {
    page.section("An example");
    let values = table.family().parameters().iter().zip(&example.parameters);
    let values = values
        .map(|(name, value)| format!("${} = {value}$", page.name(name)))
        .collect_vec();
    page.paragraph(&format!(
        "Take {}. Then $f = {}$ is irreducible, and only a prime whose square divides its discriminant can divide the index.",
        listed(&values),
        page.polynomial(&example.f)
    ));
    let variable = std::mem::replace(&mut page.variable, "θ".into());
    example.locals.iter().for_each(|each| local(page, each));
    page.paragraph(match table.column() {
        Column::Basis => "The Chinese remainder theorem joins the local bases, degree by degree, into the integral basis",
        _ => "The Montes algorithm gives the integral basis",
    });
    let elements = example.field.basis.elements().iter();
    page.display(
        &(elements
            .map(|element| format!("${}$", page.inline_element(element)))
            .join(", ")
            + ","),
    );
    page.continued("and the field has these invariants:");
    page.variable = variable;
    global::discriminant(page, &example.field.discriminant, None);
}
