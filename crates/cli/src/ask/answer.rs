//! An answer, and the formats that it is written in.

use montes_query::{Error, Result};
use std::fmt;

/// The formats of `--format`. Not every command has each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// Prose for a terminal.
    #[default]
    Text,
    /// One JSON object a line.
    Json,
    /// A header, and one row for each answer.
    Csv,
    /// A fragment of LaTeX.
    Latex,
    /// Input for PARI/GP.
    Gp,
    /// Input for Sage.
    Sage,
    /// Input for Magma.
    Magma,
    /// The pictures of an explanation.
    Svg,
}

/// A format with its options. A bare [`Format`] converts to one.
#[derive(Clone, Copy, Debug, Default)]
pub struct Style(montes_report::Style);

impl From<Format> for Style {
    fn from(format: Format) -> Self {
        Self::new(format)
    }
}

impl Style {
    /// The format as the command writes it by default.
    pub fn new(format: Format) -> Self {
        use montes_report::Format as Written;
        let format = match format {
            Format::Text => Written::Text,
            Format::Json => Written::Json,
            Format::Csv => Written::Csv,
            Format::Latex => Written::Latex,
            Format::Gp => Written::Gp,
            Format::Sage => Written::Sage,
            Format::Magma => Written::Magma,
            Format::Svg => Written::Svg,
        };
        Self(montes_report::Style {
            format,
            ..Default::default()
        })
    }

    /// Makes LaTeX a whole document.
    #[must_use]
    pub fn standalone(mut self) -> Self {
        self.0.standalone = true;
        self
    }

    /// Draws polygons falling, with the power of φ as abscissa.
    #[must_use]
    pub fn falling(mut self) -> Self {
        self.0.falling = true;
        self
    }

    /// Answers to one sort of question as one output, like that of a scan or of a file of polynomials.
    /// With no answers it is empty. SVG has room for only one.
    pub fn render_all(&self, answers: &[Answer]) -> Result<String> {
        let Some(first) = answers.first() else {
            return Ok(String::new());
        };
        if self.0.format == montes_report::Format::Svg && answers.len() > 1 {
            return Err(Error::input("svg has room for only one answer"));
        }
        let style = montes_report::Style {
            many: true,
            ..self.0
        };
        let header = style.header(first.0.kind());
        let mut out = header.clone();
        for Answer(answer) in answers {
            style.require_fit(answer.kind())?;
            if style.header(answer.kind()) != header {
                return Err(Error::input(
                    "in this format, the answers must be to one sort of question",
                ));
            }
            style.write(&mut out, answer, None);
        }
        Ok(out + &style.footer(first.0.kind()))
    }
}

/// How far an answer goes. These are the exit codes 0, 1 and 3 of the command.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Outcome {
    /// The work is done, and a claim is proved. The keys may still say that something is not known,
    /// as `monogenic` does after a search in vain.
    Complete,
    /// The claim is false, and the answer has a counterexample.
    Refuted,
    /// Time ran out, a table has an open row, or a claim is not decided. See [`Answer::shortfall`].
    Incomplete,
}

/// The answer to a command. It prints as the command's text.
pub struct Answer(pub(super) montes_query::Answer<'static>);

impl Answer {
    /// Whether the answer is complete, refutes a claim, or falls short.
    pub fn outcome(&self) -> Outcome {
        if self.0.is_refutation() {
            Outcome::Refuted
        } else if self.0.shortfall().is_some() {
            Outcome::Incomplete
        } else {
            Outcome::Complete
        }
    }

    /// What an incomplete answer lacks or assumes, in words.
    pub fn shortfall(&self) -> Option<&str> {
        self.0.shortfall()
    }

    /// The command's JSON object, with the keys of the manual. Integers that can be large are decimal
    /// strings. It is built anew on each call.
    pub fn data(&self) -> serde_json::Value {
        let json = Style::new(Format::Json).0.document(&self.0);
        serde_json::from_str(&json).expect("an answer is written as one JSON object")
    }

    /// What the command prints in this format. It fails if the command does not have the format.
    ///
    /// ```
    /// use montes::Budget;
    /// use montes::ask::{Field, Format, Style};
    ///
    /// let answer = Field::new("x^2 - 5").run(&Budget::unlimited())?;
    /// assert!(answer.render(Format::Gp)?.contains("basis = [1, (1 + x)/2];"));
    /// let document = answer.render(Style::new(Format::Latex).standalone())?;
    /// assert!(document.starts_with("\\documentclass"));
    /// assert!(answer.render(Format::Svg).is_err());
    /// # Ok::<(), montes::Error>(())
    /// ```
    pub fn render(&self, style: impl Into<Style>) -> Result<String> {
        let Style(style) = style.into();
        style.require_fit(self.0.kind())?;
        Ok(style.document(&self.0))
    }
}

impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(Style::new(Format::Text).0.document(&self.0).trim_end())
    }
}

impl fmt::Debug for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Answer({})", self.data())
    }
}
