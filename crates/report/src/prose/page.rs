//! Lines of prose with mathematics in them.
//!
//! A line is written with `$` around its mathematics, Unicode symbols, and braces around
//! subscripts and exponents. Text drops the marks; LaTeX spells out the symbols.

use super::latex;
use crate::picture::Picture;
use itertools::Itertools;
use montes_algebra::{Notation, ZPoly};
use montes_order::{Basis, Element};
use std::fmt::Display;

pub struct Page<'a> {
    out: &'a mut String,
    pub notation: Notation,
    pub variable: String,
}

/// Lists longer than this are set one item a line.
const WIDTH: usize = 100;

impl<'a> Page<'a> {
    pub fn new(out: &'a mut String, notation: Notation, variable: &str) -> Self {
        let mut page = Self { out, notation, variable: String::new() };
        page.variable = page.name(variable);
        page
    }

    pub fn is_latex(&self) -> bool {
        self.notation == Notation::Latex
    }

    /// The user's name for a variable, fit for mathematics.
    pub fn name(&self, name: &str) -> String {
        if self.is_latex() { latex::name(name) } else { name.into() }
    }

    pub fn begin(&mut self, label: Option<&str>) {
        match (self.is_latex(), label) {
            (true, None) => self.out.push_str("\\begin{flushleft}\n"),
            (true, Some(label)) => {
                self.out.extend(["\\begin{flushleft}\n\\textbf{", &latex::escape(label), "}\\par\n"])
            }
            (false, Some(label)) => self.out.extend([&label.replace(char::is_control, " "), "\n"]),
            (false, None) => {}
        }
    }

    pub fn end(&mut self, more_follow: bool) {
        self.out.push_str(if self.is_latex() {
            "\\end{flushleft}\n"
        } else if more_follow {
            "\n"
        } else {
            ""
        });
    }

    /// The text or LaTeX of some marked prose.
    pub fn render(&self, marked: &str) -> String {
        let mut rendered = String::new();
        render(&mut rendered, marked, self.notation);
        rendered
    }

    pub fn line(&mut self, marked: &str) {
        render(self.out, marked, self.notation);
        self.out.push_str(if self.is_latex() { "\\par\n" } else { "\n" });
    }

    pub fn indented(&mut self, marked: &str) {
        self.out.push_str(if self.is_latex() { "\\hangindent=3em\\hspace*{1.5em}" } else { "  " });
        self.line(marked);
    }

    pub fn gap(&mut self) {
        self.out.push_str(if self.is_latex() { "\\medskip\n" } else { "\n" });
    }

    pub fn raw(&mut self, text: &str) {
        self.out.push_str(text);
    }

    pub fn picture(&mut self, picture: &Picture) {
        if self.is_latex() {
            picture.tikz(self.out, |marked| latex::render_to_string(marked))
        } else {
            picture.terminal(self.out)
        }
    }

    /// A heading and a list of formulas, on one line if they fit.
    pub fn formulas(&mut self, heading: &str, formulas: &[String]) {
        if formulas.iter().map(|formula| formula.len() + 2).sum::<usize>()
            <= WIDTH * if self.is_latex() { 2 } else { 1 }
        {
            return self.line(&format!(
                "{heading}: {}",
                formulas.iter().map(|formula| format!("${formula}$")).join(", ")
            ));
        }
        self.line(&format!("{heading}:"));
        formulas.iter().for_each(|formula| self.indented(&format!("${formula}$")));
    }

    pub fn basis(&mut self, heading: &str, basis: &Basis) {
        self.formulas(heading, &basis.elements().iter().map(|element| self.element(element)).collect_vec());
    }

    pub fn polynomial(&self, f: &ZPoly) -> String {
        f.written(&self.variable, self.notation)
    }

    /// A long fraction is set with a slash, so that it can break across lines.
    pub fn element(&self, element: &Element) -> String {
        let written = element.written(&self.variable, self.notation);
        match written.strip_prefix("\\frac{").and_then(|rest| rest.rsplit_once("}{")) {
            Some((above, _)) if written.len() > 70 => format!("({above})/{}", element.denominator()),
            _ => written,
        }
    }

    /// base^k, with brackets if the base is a sum.
    pub fn power(&self, base: impl Display, k: u64) -> String {
        let base = base.to_string();
        let compound = base.contains(" + ") || base.contains(" - ") || k > 1 && base.contains(['^', '*']);
        self.notation.power(if compound { format!("({base})") } else { base }, k)
    }

    /// The product of some powers, which is 1 if there are none.
    pub fn product<T: Display>(&self, powers: impl IntoIterator<Item = (T, u64)>) -> String {
        let product =
            powers.into_iter().filter(|(_, k)| *k > 0).map(|(base, k)| self.power(base, k)).join(" · ");
        if product.is_empty() { "1".into() } else { product }
    }
}

fn render(out: &mut String, marked: &str, notation: Notation) {
    match notation {
        Notation::Latex => latex::render(out, marked),
        Notation::Plain => marked.split(['$', '{', '}']).for_each(|piece| out.push_str(piece)),
    }
}
