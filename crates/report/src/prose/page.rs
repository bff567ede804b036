//! Lines of prose with mathematics in them.
//!
//! A line is written with `$` around its mathematics, Unicode symbols, and braces around
//! subscripts and exponents. Text drops the marks; LaTeX spells out the symbols.

use crate::picture::{Drawing, Picture};
use crate::spelling::{html, latex};
use itertools::Itertools;
use montes_algebra::{Notation, ZPoly};
use montes_condition::Term;
use montes_order::{Basis, Element};
use smallvec::SmallVec;
use std::fmt::Display;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Medium {
    Text,
    Latex,
    /// The rows of a LaTeX array, with the prose inside `\text`.
    Notebook,
    Html,
}

pub struct Page<'a> {
    out: &'a mut String,
    pub medium: Medium,
    pub notation: Notation,
    pub variable: String,
    /// Long sums that have been given a name, which stands for them from then on.
    pub abbreviations: Vec<(Term, String)>,
}

/// Lists longer than this are set one item a line.
const WIDTH: usize = 100;

impl<'a> Page<'a> {
    pub fn new(out: &'a mut String, medium: Medium, variable: &str) -> Self {
        let notation = if matches!(medium, Medium::Text | Medium::Html) {
            Notation::Plain
        } else {
            Notation::Latex
        };
        let mut page = Self {
            out,
            medium,
            notation,
            variable: String::new(),
            abbreviations: Vec::new(),
        };
        page.variable = page.name(variable);
        page
    }

    pub fn is_latex(&self) -> bool {
        self.notation == Notation::Latex
    }

    /// Writes the one of these that is for this medium.
    fn put(&mut self, spellings: [&str; 4]) {
        self.out.push_str(spellings[self.medium as usize]);
    }

    /// Words from elsewhere, fit for a line.
    pub fn plain(&self, text: &str) -> String {
        let text = text.replace(|c: char| c.is_control() || "${}".contains(c), " ");
        if self.is_latex() {
            latex::escape(&text)
        } else {
            text
        }
    }

    /// The user's name for a variable, fit for mathematics.
    pub fn name(&self, name: &str) -> String {
        if self.is_latex() {
            latex::name(name)
        } else {
            name.into()
        }
    }

    pub fn begin(&mut self, label: Option<&str>) {
        self.put([
            "",
            "\\begin{flushleft}\\lineskiplimit2pt\\lineskip2pt\n",
            "",
            "<div style=\"overflow-wrap:anywhere\">\n",
        ]);
        if let Some(label) = label {
            let text = label.replace(char::is_control, " ") + "\n";
            let bold = format!("<b>{}</b>\n", html::escape(label));
            self.put([
                &text,
                &format!("\\textbf{{{}}}\\par\n", latex::escape(label)),
                "",
                &bold,
            ]);
        }
    }

    pub fn end(&mut self, more_follow: bool) {
        self.put([
            if more_follow { "\n" } else { "" },
            "\\end{flushleft}\n",
            "",
            "</div>\n",
        ]);
    }

    /// Some marked prose, as this medium has it.
    pub fn render(&self, marked: &str) -> String {
        match self.medium {
            Medium::Text => {
                let mut text = String::new();
                push_plain(&mut text, marked);
                text
            }
            Medium::Latex => latex::render(marked),
            Medium::Html => html::render(marked),
            Medium::Notebook => {
                let as_math = |(i, part): (usize, &str)| {
                    if i % 2 == 1 || part.is_empty() {
                        part.to_owned()
                    } else {
                        format!("\\text{{{part}}}")
                    }
                };
                latex::render(marked)
                    .replace(latex::CONTINUED, "")
                    .split('$')
                    .enumerate()
                    .map(as_math)
                    .collect()
            }
        }
    }

    fn marked(&mut self, marked: &str) {
        match self.medium {
            Medium::Text => push_plain(self.out, marked),
            _ => self.raw(&self.render(marked)),
        }
    }

    pub fn line(&mut self, marked: &str) {
        self.marked(marked);
        self.put(["\n", "\\par\n", " \\\\\n", "<br>\n"]);
    }

    pub fn indented(&mut self, marked: &str) {
        self.put([
            "  ",
            "{\\leftskip=3em\\hspace*{-1.5em}",
            "\\quad ",
            "<div style=\"margin-left:2em\">",
        ]);
        self.marked(marked);
        self.put(["\n", "\\par}\n", " \\\\\n", "</div>\n"]);
    }

    pub fn gap(&mut self) {
        self.put(["\n", "\\medskip\n", "", "<br>\n"]);
    }

    pub fn raw(&mut self, text: &str) {
        self.out.push_str(text);
    }

    pub fn picture(&mut self, picture: &Picture) {
        match self.medium {
            Medium::Text => picture.terminal(self.out),
            Medium::Latex => picture.drawing().tikz(self.out, latex::render),
            Medium::Notebook => {}
            Medium::Html => picture.drawing().svg(self.out),
        }
    }

    /// A drawing, in the media that have room for one.
    pub fn drawing(&mut self, caption: &str, drawing: &Drawing) {
        if matches!(self.medium, Medium::Latex | Medium::Html) {
            self.line(caption);
            self.put(["", "\\nopagebreak\n", "", ""]);
            if self.is_latex() {
                drawing.tikz(self.out, latex::render)
            } else {
                drawing.svg(self.out)
            }
        }
    }

    /// A heading and a list of formulas, on one line if they fit.
    pub fn formulas(&mut self, heading: &str, formulas: &[String]) {
        if formulas
            .iter()
            .map(|formula| formula.len() + 2)
            .sum::<usize>()
            <= WIDTH * if self.is_latex() { 2 } else { 1 }
        {
            let mut line = String::with_capacity(2 * WIDTH);
            line.extend([heading, ": "]);
            for (place, formula) in formulas.iter().enumerate() {
                line.extend([if place == 0 { "$" } else { ", $" }, formula, "$"]);
            }
            return self.line(&line);
        }
        self.line(&format!("{heading}:"));
        // LaTeX has room for several short ones on a line.
        let is_short = |formula: &String| {
            self.medium == Medium::Latex && formula.len() < 40 && !formula.contains('$')
        };
        for line in formulas
            .chunk_by(|a, b| is_short(a) && is_short(b))
            .collect_vec()
        {
            self.indented(&line.iter().map(|formula| format!("${formula}$")).join(", "));
        }
    }

    /// In LaTeX, a long basis has each run of elements that differ by powers of the variable as one pattern.
    pub fn basis(&mut self, heading: &str, basis: &Basis) {
        let follows = |a: &Element, b: &Element| {
            self.is_latex()
                && basis.elements().len() > 12
                && a.denominator() == b.denominator()
                && a.terms()
                    .iter()
                    .map(|(k, c)| (k + 1, c))
                    .eq(b.terms().iter().map(|(k, c)| (*k, c)))
        };
        let (i, mut formulas) = (if self.variable == "i" { "j" } else { "i" }, Vec::new());
        for run in basis.elements().chunk_by(follows) {
            if run.len() < 3 {
                formulas.extend(run.iter().map(|element| self.element(element)));
                continue;
            }
            let (low, power) = (
                run[0].terms()[0].0,
                format!("{{{}}}^{{{i}}}", self.variable),
            );
            let rest = ZPoly::new(run[0].numerator().coefficients()[low..].to_vec());
            let above = match self.polynomial(&rest) {
                one if one == "1" => power,
                constant if rest.degree() == 0 => constant + &power,
                sum => format!("{power}({sum})"),
            };
            let below = Some(run[0].denominator())
                .filter(|d| **d != 1.into())
                .map(|d| format!("/{d}"))
                .unwrap_or_default();
            formulas.push(format!(
                "{above}{below}$ for ${low} ≤ {i} < {}",
                low + run.len()
            ));
        }
        self.formulas(heading, &formulas);
    }

    /// An element that fits in a line of a table.
    pub fn inline_element(&self, element: &Element) -> String {
        let above = Element::fraction(&element.numerator(), 1.into())
            .written(&self.variable, self.notation);
        match (element.terms().len(), element.denominator()) {
            (_, one) if *one == 1.into() => above,
            (1, below) => format!("{above}/{below}"),
            (_, below) => format!("({above})/{below}"),
        }
    }

    pub fn polynomial(&self, f: &ZPoly) -> String {
        f.written(&self.variable, self.notation)
    }

    /// A long fraction is set with a slash, so that it can break across lines.
    pub fn element(&self, element: &Element) -> String {
        let written = element.written(&self.variable, self.notation);
        if written.len() > 70 {
            self.inline_element(element)
        } else {
            written
        }
    }

    /// base^k, with brackets if the base is a sum.
    pub fn power(&self, base: impl Display, k: u64) -> String {
        let base = base.to_string();
        let compound =
            base.contains(" + ") || base.contains(" - ") || k > 1 && base.contains(['^', '*']);
        self.notation
            .power(if compound { format!("({base})") } else { base }, k)
    }

    /// The product of some powers, which is 1 if there are none.
    pub fn product<T: Display>(&self, powers: impl IntoIterator<Item = (T, u64)>) -> String {
        let product = powers
            .into_iter()
            .filter(|(_, k)| *k > 0)
            .map(|(base, k)| self.power(base, k))
            .join(" · ");
        if product.is_empty() {
            "1".into()
        } else {
            product
        }
    }
}

/// Appends marked prose without its marks. An exponent or an index that is a sum keeps brackets.
fn push_plain(out: &mut String, marked: &str) {
    // The text is never longer than it was with its marks.
    let mut text = SmallVec::<[u8; 256]>::from_slice(marked.as_bytes());
    let text = &mut text[..];
    let mut length = 0;
    // Where the text of each open brace starts.
    let mut open = SmallVec::<[usize; 4]>::new();
    for byte in marked.bytes() {
        if byte == b'{' {
            open.push(length);
        } else if byte != b'}' {
            text[length] = byte;
            length += usize::from(byte != b'$');
        } else if let Some(inner) = open.pop()
            && matches!(text[..inner], [.., b'^' | b'_'])
            && text[inner..length].iter().any(|byte| b"+-_".contains(byte))
            && text[inner] != b'('
        {
            text.copy_within(inner..length, inner + 1);
            text[inner] = b'(';
            text[length + 1] = b')';
            length += 2;
        }
    }
    out.push_str(str::from_utf8(&text[..length]).expect("only ASCII was changed"));
}

#[test]
fn a_sum_in_an_exponent_keeps_brackets_in_plain_text() {
    let mut text = String::new();
    push_plain(&mut text, "$A_{i+1}φ^{d-1}$, $p^{12}$, $p^{u_{j}}$");
    assert_eq!(text, "A_(i+1)φ^(d-1), p^12, p^(u_j)");
}
