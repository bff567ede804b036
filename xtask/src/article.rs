//! The README's picture: the first page of the article on x^6 + ax + b.

use crate::{Outcome, root};
use montes_algebra::Budget;
use montes_query::TableView;
use montes_report::{Format, Style};
use std::path::Path;
use std::process::Command;

const DOTS_PER_INCH: u32 = 110;
/// The left and top edges, width and height of the part of the page that has the text, in inches.
const TEXT_AREA: [(&str, f64); 4] = [("-x", 1.4), ("-y", 1.4), ("-W", 5.7), ("-H", 8.6)];

fn run(folder: &Path, program: &str, arguments: &[String]) -> Outcome {
    let output = Command::new(program)
        .args(arguments)
        .current_dir(folder)
        .output();
    let output = output.map_err(|error| format!("docs/article.png needs {program}: {error}"))?;
    if !output.status.success() {
        let printed = [output.stdout, output.stderr].concat();
        return Err(format!("{program} failed:\n{}", String::from_utf8_lossy(&printed)).into());
    }
    Ok(())
}

/// Needs pdflatex and pdftoppm.
pub fn write() -> Outcome {
    let budget = &Budget::unlimited();
    let view = TableView {
        with_proofs: true,
        rows: Vec::new(),
    };
    let find = || {
        view.of(
            montes_query::table("x^6+ax+b", None, "basis", &[], budget)?,
            budget,
        )
    };
    let paper = montes_query::pool(None)?.install(find)?;
    let style = Style {
        format: Format::Latex,
        standalone: true,
        ..Style::default()
    };
    let folder = tempfile::tempdir()?;
    std::fs::write(folder.path().join("article.tex"), style.document(&paper))?;
    run(
        folder.path(),
        "pdflatex",
        &["-halt-on-error", "article.tex"].map(String::from),
    )?;
    let mut arguments = [
        "-png",
        "-gray",
        "-singlefile",
        "-r",
        &DOTS_PER_INCH.to_string(),
    ]
    .map(String::from)
    .to_vec();
    for (flag, inches) in TEXT_AREA {
        arguments.extend([
            flag.into(),
            format!("{:.0}", inches * f64::from(DOTS_PER_INCH)),
        ]);
    }
    arguments.extend(["article.pdf", "article"].map(String::from));
    run(folder.path(), "pdftoppm", &arguments)?;
    std::fs::copy(
        folder.path().join("article.png"),
        root().join("docs/article.png"),
    )?;
    Ok(())
}
