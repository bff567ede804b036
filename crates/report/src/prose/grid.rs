//! Tables on a page.

use super::page::{Medium, Page};
use itertools::Itertools;

/// A heading, and for a column whose cells wrap, its width in characters.
pub type Heading<'a> = (&'a str, Option<usize>);

/// For each column, the lines of its cell.
pub type Cells = Vec<Vec<String>>;

/// How LaTeX rules a table.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Rules {
    Booktabs,
    /// With no package but longtable.
    Plain,
}

/// Breaks a line after commas or brackets, to at most `width` where it can.
fn wrap(line: &str, width: usize) -> Vec<String> {
    let mut lines = vec![String::new()];
    let pieces = line
        .split_inclusive(' ')
        .map(str::to_owned)
        .coalesce(|piece, next| {
            let closed = piece.matches('(').count() == piece.matches(')').count();
            let breaks = closed
                && (piece.ends_with(", ")
                    || piece.ends_with(") ") && next.starts_with('(') && next != "(mod ")
                || piece.chars().count() > width - 10
                    && (next == "+ " || next == "- " || next == "or ");
            if breaks {
                Err((piece, next))
            } else {
                Ok(piece + &next)
            }
        });
    for piece in pieces {
        match lines.last_mut() {
            Some(last)
                if last.is_empty()
                    || last.chars().count() + piece.trim_end().chars().count() <= width =>
            {
                last.push_str(&piece)
            }
            _ => lines.push(format!("  {piece}")),
        }
    }
    lines
        .iter()
        .map(|line| line.trim_end().to_owned())
        .collect()
}

impl Page<'_> {
    /// In LaTeX the caption is part of the table's head, so that no page break comes between them.
    pub fn grid(
        &mut self,
        caption: Option<&str>,
        headings: &[Heading],
        rows: &[Cells],
        rules: Rules,
    ) {
        if let Some(caption) = caption.filter(|_| self.medium != Medium::Latex) {
            self.line(caption);
        }
        let top: Cells = headings
            .iter()
            .map(|(heading, _)| vec![heading.to_string()])
            .collect();
        let joined = |row: &Cells, lines: &str, cells: &str| {
            row.iter()
                .map(|cell| cell.iter().map(|line| self.render(line)).join(lines))
                .join(cells)
        };
        let text = match self.medium {
            Medium::Text => self.text_grid(headings, [&top].into_iter().chain(rows)),
            Medium::Latex => self.latex_grid(caption, headings, rows, rules),
            Medium::Notebook => {
                let body = [&top]
                    .into_iter()
                    .chain(rows)
                    .map(|row| joined(row, ";\\ ", " & "))
                    .join(" \\\\ \\hline\n");
                format!(
                    "\\begin{{array}}{{{}}}\n{body}\n\\end{{array}} \\\\\n",
                    "l".repeat(headings.len())
                )
            }
            Medium::Html => {
                let line = |row: &Cells, tag: &str| {
                    let open = format!(
                        "<{tag} style=\"text-align:left;vertical-align:top;padding:.2em .6em;border-bottom:1px solid #8884\">"
                    );
                    format!(
                        "<tr>{open}{}</{tag}></tr>\n",
                        joined(row, "<br>", &format!("</{tag}>{open}"))
                    )
                };
                let body: String = rows.iter().map(|row| line(row, "td")).collect();
                format!(
                    "<table style=\"border-collapse:collapse;overflow-wrap:normal\">\n{}{body}</table>\n",
                    line(&top, "th")
                )
            }
        };
        self.raw(&text);
    }

    fn text_grid<'c>(&self, headings: &[Heading], rows: impl Iterator<Item = &'c Cells>) -> String {
        let wrapped = |(lines, (_, width)): (&Vec<String>, &Heading)| {
            lines
                .iter()
                .flat_map(|line| wrap(&self.render(line), width.unwrap_or(40)))
                .collect_vec()
        };
        let rows = rows
            .map(|row| row.iter().zip(headings).map(wrapped).collect_vec())
            .collect_vec();
        let width = |i: usize| {
            rows.iter()
                .flat_map(|row| &row[i])
                .map(|line| line.chars().count())
                .max()
                .unwrap_or(0)
        };
        let (widths, mut text) = ((0..headings.len()).map(width).collect_vec(), String::new());
        for row in &rows {
            for k in 0..row.iter().map(Vec::len).max().unwrap_or(0) {
                let padded = |(cell, width): (&Vec<String>, &usize)| {
                    format!("{:width$}", cell.get(k).map_or("", String::as_str))
                };
                text.extend([
                    row.iter().zip(&widths).map(padded).join("  ").trim_end(),
                    "\n",
                ]);
            }
        }
        text
    }

    /// The columns that wrap share what the others leave of the line, which LaTeX measures.
    fn latex_grid(
        &self,
        caption: Option<&str>,
        headings: &[Heading],
        rows: &[Cells],
        rules: Rules,
    ) -> String {
        let [top, middle, between, bottom] = match rules {
            Rules::Booktabs => ["\\toprule", "\\midrule", "\\addlinespace", "\\bottomrule"],
            Rules::Plain => ["\\hline", "\\hline", "\\noalign{\\smallskip}", "\\hline"],
        };
        let mut text =
            String::from("{\\footnotesize\\setlength{\\tabcolsep}{3pt}\\dimen8=\\linewidth\n");
        for (i, (heading, _)) in headings
            .iter()
            .enumerate()
            .filter(|(_, (_, width))| width.is_none())
        {
            let lines = rows
                .iter()
                .flat_map(|row| &row[i])
                .map(String::as_str)
                .chain([*heading])
                .unique();
            let longest = lines
                .sorted_by_key(|line| line.len())
                .rev()
                .take(8)
                .chain([*heading])
                .unique();
            let boxes: String = longest
                .map(|line| format!("\\hbox{{{}}}", self.render(line)))
                .collect();
            text += &format!("\\setbox0\\vbox{{{boxes}}}\\advance\\dimen8-\\wd0\n");
        }
        text += &format!(
            "\\edef\\restofline{{\\the\\dimexpr\\dimen8-{}pt}}\n",
            6 * headings.len() - 5
        );
        let total: usize = headings.iter().filter_map(|(_, width)| *width).sum();
        let column = |(_, width): &Heading| {
            width.map_or("l".into(), |width| {
                format!("p{{\\dimexpr\\restofline*{width}/{total}\\relax}}")
            })
        };
        let line = |row: &Cells| {
            let cell = |(lines, (_, width)): (&Vec<String>, &Heading)| match width {
                Some(_) => format!(
                    "\\raggedright\\leftskip.8em\\parindent-.8em\\lineskiplimit3pt\\lineskip3pt {}",
                    self.render(&lines.join("\\par "))
                ),
                None => self.render(&lines.join(" ")),
            };
            row.iter().zip(headings).map(cell).join(" & ") + "\\tabularnewline"
        };
        let head = line(
            &headings
                .iter()
                .map(|(heading, _)| vec![heading.to_string()])
                .collect(),
        );
        let (columns, body) = (
            headings.iter().map(column).join(""),
            rows.iter().map(line).join(&format!("{between}\n")),
        );
        let caption = caption.map_or(String::new(), |caption| {
            let (count, caption) = (headings.len(), self.render(caption));
            format!("\\multicolumn{{{count}}}{{@{{}}l@{{}}}}{{\\rlap{{\\parbox[b]{{\\linewidth}}{{\\raggedright\\normalsize {caption}\\strut}}}}}}\\\\[2pt]\n")
        });
        text + &format!(
            "\\begin{{longtable}}{{@{{}}{columns}@{{}}}}\n{caption}{top}\n{head}{middle}\\endhead\n{bottom}\\endfoot\n{body}\n\\end{{longtable}}}}\n"
        )
    }
}
