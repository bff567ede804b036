//! Answers for people. Each is worded once, on a [`Page`] that becomes text or LaTeX.

mod derived;
mod explain;
mod global;
mod latex;
mod local;
mod page;
mod sextic;

pub use derived::row_conditions;
pub use explain::slope;
pub use latex::PREAMBLE;
pub use page::{Medium, Page};

use crate::Style;
use crate::answer::{Answer, Body};

pub fn write(out: &mut String, answer: &Answer, label: Option<&str>, medium: Medium, style: &Style) {
    let mut page = Page::new(out, medium, answer.variable());
    if let Body::Member(member) = &answer.body {
        return global::member(&mut page, member);
    }
    page.begin(label);
    if let Some(input) = &answer.input {
        page.line(&["$f = ", &page.polynomial(input.polynomial()), "$"].concat());
    }
    match (&answer.body, &answer.input) {
        (Body::Local(found), _) => local::local(&mut page, found),
        (Body::Factor(p, precision, found), _) => local::factors(&mut page, p, *precision, found),
        (Body::Explain(found), Some(input)) => {
            explain::explain(&mut page, input.polynomial(), found, style.falling)
        }
        (Body::Disc(found), _) => global::discriminant(&mut page, found),
        (Body::Field(found), _) => global::field(&mut page, found),
        (Body::SexticCase(case), _) => sextic::case(&mut page, case),
        (Body::SexticField(found), _) => sextic::field(&mut page, found),
        (Body::Derived(found), _) => derived::table(&mut page, found),
        (Body::Member(_) | Body::Explain(_), _) => {}
    }
    global::standing(&mut page, answer);
    page.end(style.many);
}
