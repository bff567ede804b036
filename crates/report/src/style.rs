//! Formats, and what goes before, between and after answers in each.

use crate::data::{self, System};
use crate::picture;
use crate::prose::{self, Layout, Medium};
use crate::spelling::latex;
use montes_algebra::{Error, Result};
use montes_query::Columns;
use montes_query::{Answer, Failure, Kind};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Format {
    #[default]
    Text,
    Json,
    Csv,
    Latex,
    Gp,
    Sage,
    Magma,
    Svg,
}

impl Format {
    pub const NAMES: [&str; 8] = ["text", "json", "csv", "latex", "gp", "sage", "magma", "svg"];
    const ALL: [Self; 8] = [
        Self::Text,
        Self::Json,
        Self::Csv,
        Self::Latex,
        Self::Gp,
        Self::Sage,
        Self::Magma,
        Self::Svg,
    ];

    pub fn named(name: &str) -> Option<Self> {
        Self::NAMES
            .iter()
            .position(|known| known.eq_ignore_ascii_case(name))
            .map(|i| Self::ALL[i])
    }

    pub fn name(self) -> &'static str {
        Self::NAMES[self as usize]
    }

    fn system(self) -> Option<System> {
        match self {
            Self::Gp => Some(System::Gp),
            Self::Sage => Some(System::Sage),
            Self::Magma => Some(System::Magma),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Style {
    pub format: Format,
    /// Whether there may be many answers.
    pub many: bool,
    /// Whether polygons fall, as in the work of Montes' school, instead of rising as in the paper.
    pub falling: bool,
    /// Whether LaTeX is a whole document.
    pub standalone: bool,
    /// Whether a scan in LaTeX has a line for each member and no table, as the files of format version 1 do.
    pub scan_in_lines: bool,
    /// Whether text is written as HTML.
    pub typeset: bool,
}

impl Style {
    pub fn is_html(&self) -> bool {
        self.typeset && self.format == Format::Text
    }

    /// Refuses a format that makes no sense for this kind of answer.
    pub fn require_fit(&self, kind: Kind) -> Result<()> {
        let refusal = match (self.format, kind) {
            (format, _) if self.standalone && format != Format::Latex => {
                "--standalone goes with --format latex"
            }
            (Format::Text | Format::Json | Format::Latex, _)
            | (
                Format::Svg,
                Kind::Explain
                | Kind::Local {
                    completions: true, ..
                },
            ) => {
                return Ok(());
            }
            (Format::Svg, _) => "only explain and local --completions have the format svg",
            (_, Kind::Explain) => "explain has the formats text, json, latex and svg",
            (_, Kind::Derive) => "derive has the formats text, json and latex",
            (Format::Gp, Kind::Table) | (Format::Csv, Kind::Check) => return Ok(()),
            (_, Kind::Table) => "table has the formats text, json, latex and gp",
            (_, Kind::Check) => "check has the formats text, json, csv and latex",
            _ => return Ok(()),
        };
        Err(Error::input(refusal))
    }

    pub fn header(&self, kind: Kind) -> String {
        if let (true, Kind::Scan(columns)) = (self.is_html(), kind) {
            return prose::scan::html_table_head(columns);
        }
        match (self.format, self.format.system()) {
            (Format::Csv, _) => data::csv_header(kind),
            (Format::Latex, _) => {
                let preamble = if matches!(kind, Kind::Table) {
                    latex::JOURNAL_PREAMBLE
                } else {
                    latex::PREAMBLE
                };
                String::from(if self.standalone { preamble } else { "" })
                    + &self
                        .scan_table(kind)
                        .map(prose::scan::table_head)
                        .unwrap_or_default()
            }
            (_, Some(system)) if self.many => system.header().into(),
            _ => String::new(),
        }
    }

    fn layout(&self) -> Layout {
        Layout {
            many: self.many,
            falling: self.falling,
            scan_in_table: self.format == Format::Latex && !self.scan_in_lines,
            standalone: self.standalone,
        }
    }

    fn scan_table<'a>(&self, kind: Kind<'a>) -> Option<&'a Columns> {
        match kind {
            Kind::Scan(columns) if self.format == Format::Latex && !self.scan_in_lines => {
                Some(columns)
            }
            _ => None,
        }
    }

    pub fn footer(&self, kind: Kind) -> String {
        if self.is_html() && matches!(kind, Kind::Scan(_)) {
            return "</table>\n".into();
        }
        [
            self.scan_table(kind).map_or("", |_| prose::scan::TABLE_END),
            if self.standalone {
                "\\end{document}\n"
            } else {
                ""
            },
        ]
        .concat()
    }

    #[inline]
    pub fn write(&self, out: &mut String, answer: &Answer, label: Option<&str>) {
        if let (Format::Gp, Some(table)) = (self.format, answer.table()) {
            return data::function(out, table);
        }
        match (self.format, self.format.system()) {
            (Format::Json, _) => data::json(out, answer, label),
            (Format::Csv, _) => data::csv(out, answer, label),
            (Format::Svg, _) => picture::svg(out, answer, label, self.falling),
            (Format::Latex, _) => prose::write(out, answer, label, Medium::Latex, self.layout()),
            (_, Some(system)) => data::export(out, answer, label, system, self.many),
            _ if self.typeset => {
                let layout = Layout {
                    scan_in_table: true,
                    ..self.layout()
                };
                prose::write(out, answer, label, Medium::Html, layout)
            }
            _ => prose::write(out, answer, label, Medium::Text, self.layout()),
        }
    }

    /// Notes a row that has no answer, in the formats that have a place for that.
    pub fn write_failure(&self, out: &mut String, kind: Kind, failure: &Failure) {
        let comment = match (self.format, self.format.system()) {
            (Format::Json, _) => return data::json_failure(out, failure),
            (Format::Csv, _) => return data::csv_failure(out, kind, failure),
            (Format::Latex, _) => "%",
            (_, Some(system)) => system.comment(),
            _ => return,
        };
        let message = failure.to_string().replace(char::is_control, " ");
        out.extend([comment, " ", message.trim_end_matches('\\'), "\n"]);
    }

    /// One answer as a single formula, which is all the LaTeX that a notebook can show.
    pub fn formula(&self, answer: &Answer) -> String {
        let mut out = String::new();
        prose::write(&mut out, answer, None, Medium::Notebook, self.layout());
        format!("$\\begin{{array}}{{l}}\n{out}\\end{{array}}$")
    }

    /// One answer for a notebook or a browser.
    pub fn html(&self, answer: &Answer) -> String {
        let mut out = String::new();
        prose::write(&mut out, answer, None, Medium::Html, self.layout());
        out
    }

    /// One answer as a whole output.
    pub fn document(&self, answer: &Answer) -> String {
        let mut out = self.header(answer.kind());
        self.write(&mut out, answer, None);
        out + &self.footer(answer.kind())
    }
}
