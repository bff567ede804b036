//! The command in a browser, where a page stands in for the terminal. `crates/web` is the caller.

pub mod progress;

use super::arguments::Cli;
use super::outcome::{Status, Stop};
use super::{run, words};
use clap::CommandFactory;
use montes_query::{Answer, Error, Kind};
use montes_report::{Format, Style};
use serde_json::{Value, json};
use std::cell::RefCell;

const NO_FILES: &str = "the page reads and writes no files; use the buttons above an answer to save it, \
and the installed command for --input";

#[allow(unsafe_code)]
#[link(wasm_import_module = "montes")]
unsafe extern "C" {
    // The page only reads the bytes.
    safe fn output(start: *const u8, length: usize);
    safe fn event(start: *const u8, length: usize);
}

thread_local! {
    /// The last single answer, so that another format of it costs no second computation.
    static KEPT: RefCell<Option<(Style, Answer<'static>)>> = const { RefCell::new(None) };
}

/// Standard output.
pub fn print(bytes: &[u8]) {
    output(bytes.as_ptr(), bytes.len());
}

/// Tells the page anything else. `page/engine.js` lists the events.
pub fn tell(what: Value) {
    let text = what.to_string();
    event(text.as_ptr(), text.len());
}

/// Says what form the output will take, and which others it has.
pub(super) fn announce(style: Style, kind: Kind) {
    let fits = |name: &&str| {
        let format = Format::named(name).unwrap_or_default();
        in_format(style, format).require_fit(kind).is_ok()
    };
    let formats: Vec<&str> = Format::NAMES.into_iter().filter(fits).collect();
    let form = if style.is_html() {
        "html"
    } else {
        style.format.name()
    };
    tell(json!({ "form": form, "formats": formats }));
}

pub(super) fn keep(style: Style, answer: Answer<'static>) {
    announce(style, answer.kind());
    tell(json!({ "kept": true, "refuted": answer.is_refutation() }));
    KEPT.set(Some((style, answer)));
}

fn in_format(style: Style, format: Format) -> Style {
    Style {
        format,
        typeset: false,
        standalone: style.standalone && format == Format::Latex,
        ..style
    }
}

/// Prints the kept answer in one of the formats that were announced.
pub fn print_kept(format: &str) {
    KEPT.with_borrow(|kept| {
        if let (Some((style, answer)), Some(format)) = (kept, Format::named(format)) {
            print(in_format(*style, format).document(answer).as_bytes());
        }
    });
}

pub fn is_command(word: &str) -> bool {
    word == "help" || Cli::command().find_subcommand(word).is_some()
}

/// Runs the words after `montes`, and gives the exit code. With `typeset`, text is written as HTML.
pub fn run_words(given: &[String], typeset: bool) -> u8 {
    KEPT.set(None);
    let status = parse_and_run(given, typeset).unwrap_or_else(|stop| {
        tell(json!({ "error": described(&stop) }));
        stop.status()
    });
    status.code()
}

fn parse_and_run(given: &[String], typeset: bool) -> Result<Status, Stop> {
    let all = std::iter::once("montes").chain(given.iter().map(String::as_str));
    let mut cli = match words::parse(all.map(Into::into).collect())? {
        Ok(cli) => cli,
        Err(usage) if usage.use_stderr() => {
            tell(json!({ "message": usage.to_string() }));
            return Ok(Status::BadInput);
        }
        Err(help) => {
            print(help.to_string().as_bytes());
            return Ok(Status::Proved);
        }
    };
    cli.common.typeset = typeset;
    run::run(cli)
}

pub(super) fn refuse_files() -> Result<(), Error> {
    Err(Error::input(NO_FILES))
}

/// The message, and for a syntax error the text in three parts, of which the second is at fault.
fn described(stop: &Stop) -> Value {
    match stop {
        Stop::Error(Error::Syntax {
            message,
            text,
            span,
        }) => {
            let parts = [&text[..span.start], &text[span.clone()], &text[span.end..]];
            json!({ "text": message, "parts": parts })
        }
        Stop::Error(error) => json!({ "text": error.to_string() }),
        Stop::Write(..) | Stop::PipeClosed => json!({ "text": NO_FILES }),
    }
}
