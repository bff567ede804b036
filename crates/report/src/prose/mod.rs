//! Answers for people. Each is worded once, on a [`Page`] that becomes text or LaTeX.

mod completions;
mod derived;
mod explain;
mod global;
mod grid;
mod ideal;
mod local;
mod monogenic;
mod notation;
mod page;
mod paper;
mod relative;
pub mod scan;
mod sextic;
mod table;
mod verdict;

pub use derived::row_conditions;
pub use monogenic::reason;

pub use page::Medium;

use montes_query::{Answer, Body};
use page::Page;

/// The choices that change how an answer is set out.
#[derive(Clone, Copy)]
pub struct Layout {
    /// Whether more answers may follow.
    pub many: bool,
    /// Whether polygons fall.
    pub falling: bool,
    /// Whether a member of a scan is a row of a table, and not a line.
    pub scan_in_table: bool,
    /// Whether LaTeX is a whole document.
    pub standalone: bool,
}

pub fn write(
    out: &mut String,
    answer: &Answer,
    label: Option<&str>,
    medium: Medium,
    layout: Layout,
) {
    let mut page = Page::new(out, medium, answer.variable());
    if let Body::Member(member) = &answer.body {
        return scan::member(
            &mut page,
            member,
            layout.scan_in_table && medium != Medium::Notebook,
        );
    }
    if let Body::Paper(found) = &answer.body
        && medium == Medium::Latex
        && layout.standalone
    {
        paper::front_matter(&mut page, found);
        return paper::paper(&mut page, found);
    }
    page.begin(label);
    if let Some(input) = &answer.input {
        page.line(&["$f = ", &page.polynomial(input.polynomial()), "$"].concat());
    }
    answer
        .root
        .iter()
        .for_each(|root| relative::root(&mut page, root));
    match (&answer.body, &answer.input) {
        (Body::Relative(found), _) => relative::relative(&mut page, found),
        (Body::Local(found), _) => local::local(&mut page, found),
        (Body::Factor(p, precision, found), _) => local::factors(&mut page, p, *precision, found),
        (Body::Explain(found), Some(input)) => {
            explain::explain(&mut page, input.polynomial(), found, layout.falling)
        }
        (Body::Disc(found), _) => {
            global::discriminant(&mut page, found, answer.maximal_at.as_deref())
        }
        (Body::Field(found), _) => global::field(&mut page, found, answer),
        (Body::SexticCase(case), _) => sextic::case(&mut page, case),
        (Body::SexticField(found), _) => sextic::field(&mut page, found),
        (Body::Derived(found), _) => derived::table(&mut page, found),
        (Body::Ideal(found), _) => ideal::factored(&mut page, found),
        (Body::Monogenic(found), _) => monogenic::monogenity(&mut page, found),
        (Body::Paper(found), _) => paper::paper(&mut page, found),
        (Body::Table(found), _) => table::table(&mut page, found),
        (Body::Verdict(found), _) => verdict::verdict(&mut page, found),
        (Body::Summary(found), _) => verdict::summary(&mut page, found),
        (Body::Coverage(found), _) => verdict::coverage(&mut page, found),
        (Body::Member(_) | Body::Explain(_), _) => {}
    }
    global::standing(&mut page, answer);
    page.end(layout.many);
}
