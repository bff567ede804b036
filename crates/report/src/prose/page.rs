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

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Medium {
    Text,
    Latex,
    /// The rows of a LaTeX array, with the prose inside `\text`.
    Notebook,
}

pub struct Page<'a> {
    out: &'a mut String,
    pub medium: Medium,
    pub notation: Notation,
    pub variable: String,
}

/// Lists longer than this are set one item a line.
const WIDTH: usize = 100;

impl<'a> Page<'a> {
    pub fn new(out: &'a mut String, medium: Medium, variable: &str) -> Self {
        let notation = if medium == Medium::Text { Notation::Plain } else { Notation::Latex };
        let mut page = Self { out, medium, notation, variable: String::new() };
        page.variable = page.name(variable);
        page
    }

    fn is_latex(&self) -> bool {
        self.notation == Notation::Latex
    }

    /// Writes the one of these that is for this medium.
    fn put(&mut self, text: &str, latex: &str, notebook: &str) {
        self.out.push_str([text, latex, notebook][self.medium as usize]);
    }

    /// The user's name for a variable, fit for mathematics.
    pub fn name(&self, name: &str) -> String {
        if self.is_latex() { latex::name(name) } else { name.into() }
    }

    pub fn begin(&mut self, label: Option<&str>) {
        self.put("", "\\begin{flushleft}\n", "");
        if let Some(label) = label {
            let text = label.replace(char::is_control, " ") + "\n";
            self.put(&text, &format!("\\textbf{{{}}}\\par\n", latex::escape(label)), "");
        }
    }

    pub fn end(&mut self, more_follow: bool) {
        self.put(if more_follow { "\n" } else { "" }, "\\end{flushleft}\n", "");
    }

    /// Some marked prose, as this medium has it.
    pub fn render(&self, marked: &str) -> String {
        match self.medium {
            Medium::Text => {
                let mut text = marked.to_owned();
                text.retain(|c| !matches!(c, '$' | '{' | '}'));
                text
            }
            Medium::Latex => latex::render(marked),
            Medium::Notebook => {
                let as_math = |(i, part): (usize, &str)| {
                    if i % 2 == 1 || part.is_empty() { part.to_owned() } else { format!("\\text{{{part}}}") }
                };
                latex::render(marked)
                    .replace("\\allowbreak ", "")
                    .split('$')
                    .enumerate()
                    .map(as_math)
                    .collect()
            }
        }
    }

    pub fn line(&mut self, marked: &str) {
        self.raw(&self.render(marked));
        self.put("\n", "\\par\n", " \\\\\n");
    }

    pub fn indented(&mut self, marked: &str) {
        self.put("  ", "{\\leftskip=3em\\hspace*{-1.5em}", "\\quad ");
        self.raw(&self.render(marked));
        self.put("\n", "\\par}\n", " \\\\\n");
    }

    pub fn gap(&mut self) {
        self.put("\n", "\\medskip\n", "");
    }

    pub fn raw(&mut self, text: &str) {
        self.out.push_str(text);
    }

    pub fn picture(&mut self, picture: &Picture) {
        match self.medium {
            Medium::Text => picture.terminal(self.out),
            Medium::Latex => picture.tikz(self.out, latex::render),
            Medium::Notebook => {}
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
