//! Headings, paragraphs and statements of an article, in each medium.

use crate::picture::Drawing;
use crate::prose::page::{Medium, Page};
use itertools::Itertools;

/// A paragraph of text is broken into lines of at most so many characters.
const WIDTH: usize = 100;

/// “a”, “a and b”, or “a, b and c”.
pub fn listed(items: &[String]) -> String {
    match items {
        [first @ .., last] if !first.is_empty() => format!("{} and {last}", first.join(", ")),
        _ => items.concat(),
    }
}

fn wrapped(text: &str, indent: &str) -> String {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split(' ') {
        match lines.last_mut() {
            Some(line) if line.chars().count() + word.chars().count() < WIDTH => {
                line.extend([" ", word])
            }
            _ => lines.push(format!("{indent}{word}")),
        }
    }
    lines.iter().map(|line| format!("{line}\n")).join("")
}

impl Page<'_> {
    /// A letter for a set of numbers, fit for mathematics.
    pub(super) fn blackboard(&self, letter: char) -> String {
        if self.is_latex() {
            format!("\\mathbb{{{letter}}}")
        } else {
            letter.into()
        }
    }

    /// The local ring at p with θ adjoined, as marked prose.
    pub(super) fn local_order(&self) -> String {
        format!("${}_{{(p)}}[θ]$", self.blackboard('Z'))
    }

    fn heading(&mut self, marked: &str, command: &str, tag: &str, rule: &str) {
        let text = self.render(marked);
        match self.medium {
            Medium::Text => self.raw(&format!(
                "\n{text}\n{}\n",
                rule.repeat(text.chars().count())
            )),
            Medium::Latex => self.raw(&format!("\n\\{command}{{{text}}}\n")),
            Medium::Html => self.raw(&format!("<{tag}>{text}</{tag}>\n")),
            Medium::Notebook => self.line(marked),
        }
    }

    pub(super) fn section(&mut self, marked: &str) {
        self.heading(marked, "section", "h3", "=");
    }

    pub(super) fn subsection(&mut self, marked: &str) {
        self.heading(marked, "subsection", "h4", "-");
        if self.medium == Medium::Latex {
            self.raw("\\leavevmode\\par\\nopagebreak\n");
        }
    }

    /// A paragraph, which starts with some words in bold unless they are empty.
    pub(super) fn headed(&mut self, head: &str, marked: &str) {
        let (bold, text) = (self.render(head), self.render(marked));
        match self.medium {
            Medium::Text => self.raw(&format!(
                "\n{}",
                wrapped(format!("{bold} {text}").trim(), "")
            )),
            Medium::Latex if head.is_empty() => self.raw(&format!("{text}\\par\n")),
            Medium::Latex => self.raw(&format!(
                "\\medskip\\noindent\\textbf{{{bold}}} {text}\\par\n"
            )),
            Medium::Html => self.raw(&format!("<p><b>{bold}</b> {text}</p>\n")),
            Medium::Notebook => self.line(&format!("{head} {marked}")),
        }
    }

    pub(super) fn paragraph(&mut self, marked: &str) {
        self.headed("", marked);
    }

    /// The rest of a paragraph, after a display.
    pub(super) fn continued(&mut self, marked: &str) {
        match self.medium {
            Medium::Text => self.raw(&wrapped(&self.render(marked), "")),
            Medium::Latex => self.raw(&format!("\\noindent {}\\par\n", self.render(marked))),
            _ => self.paragraph(marked),
        }
    }

    /// A theorem or a lemma.
    pub(super) fn statement(&mut self, head: &str, marked: &str) {
        if self.medium != Medium::Latex {
            return self.headed(head, marked);
        }
        self.headed(head, &format!("{{\\itshape {marked}}}"));
        self.raw("\\smallskip\n");
    }

    /// Formulas on lines of their own, which may break.
    pub(super) fn display(&mut self, marked: &str) {
        let text = self.render(marked);
        match self.medium {
            Medium::Text => self.raw(&wrapped(&text, "    ")),
            Medium::Latex => self.raw(&format!(
                "\\nopagebreak\\smallskip{{\\raggedright\\leftskip=4em\\noindent\\hspace*{{-2.5em}}{text}\\par}}\\smallskip\n"
            )),
            _ => self.indented(marked),
        }
    }

    /// A command that the reader may type.
    pub(super) fn command(&mut self, command: &str) {
        match self.medium {
            Medium::Text => self.raw(&format!("    {command}\n")),
            Medium::Html => self.raw(&format!(
                "<pre>{}</pre>\n",
                crate::spelling::html::escape(command)
            )),
            Medium::Latex => {
                let breakable = |piece: &str| {
                    self.plain(piece)
                        .replace("$>$", ">")
                        .replace("$<$", "<")
                        .replace("$|$", "|")
                };
                let text = command
                    .split_inclusive(['&', '|', '+'])
                    .map(breakable)
                    .join("\\allowbreak{}");
                self.display(&format!("\\texttt{{\\small {text}}}"));
            }
            Medium::Notebook => self.indented(&self.plain(command)),
        }
    }

    /// Whether this medium shows figures.
    pub(super) fn has_figures(&self) -> bool {
        matches!(self.medium, Medium::Latex | Medium::Html)
    }

    pub(super) fn figures(&mut self, drawing: &Drawing) {
        let mut text = String::new();
        match self.medium {
            Medium::Latex => {
                text += "\\medskip\n";
                drawing.tikz(&mut text, crate::spelling::latex::render)
            }
            Medium::Html => drawing.svg(&mut text),
            Medium::Text | Medium::Notebook => {}
        }
        self.raw(&text);
    }
}
