//! Carrying out a command.

use crate::arguments::{Cli, Command, Common, Source, SourceAtPrime};
use crate::input::{self, Row, Rows};
use crate::outcome::{Status, Stop, caret, complain, guarded, prefix};
use crate::output::Output;
use crate::pipeline::{self, Chunk};
use crate::progress::Progress;
use clap::CommandFactory;
use montes_algebra::{Budget, Error, Input, Prime, parse_integer};
use montes_field::Options;
use montes_report::{
    Answer, Failure, Format, Kind, Question, Settings, Style, parse_precision, parse_prime, parse_primes,
    parse_tolerance,
};
use std::io::IsTerminal;
use std::path::Path;

pub fn run(Cli { command, common }: Cli) -> Result<Status, Stop> {
    let options = Options::new().known_primes(parse_primes(&common.known_primes)?);
    let settings = |certify: bool, only: &[String]| {
        let options =
            if only.is_empty() { options.clone() } else { options.clone().only_primes(parse_primes(only)?) };
        Ok::<_, Error>(Settings { options, certify })
    };
    let style = Style { format: common.format, standalone: common.standalone, ..Style::default() };
    let anywhere = |source: Source| SourceAtPrime { source, p: None };
    match command {
        Command::Local { source, basis, certify } => {
            ask(&Question::Local { basis }, &source, &settings(certify, &[])?, style, &common)
        }
        Command::Disc { source, primes } => {
            ask(&Question::Disc, &anywhere(source), &settings(false, &primes.primes)?, style, &common)
        }
        Command::Field { source, primes, certify } => {
            ask(&Question::Field, &anywhere(source), &settings(certify, &primes.primes)?, style, &common)
        }
        Command::Factor { source, precision } => {
            let precision = parse_precision(&precision)?;
            ask(&Question::Factor { precision }, &source, &Settings::default(), style, &common)
        }
        Command::Explain { source, phi, falling } => {
            let phis = phi.iter().map(|text| text.parse()).collect::<Result<_, _>>()?;
            ask(
                &Question::Explain { phis },
                &source,
                &Settings::default(),
                Style { falling, ..style },
                &common,
            )
        }
        Command::Sextic { a, b, p, as_printed, certify } => {
            let coefficients = [parse_integer(operand(&a)?)?, parse_integer(operand(&b)?)?];
            let (p, settings) = (p.as_deref().map(parse_prime).transpose()?, settings(certify, &[])?);
            one(Kind::SexticField, style, &common, |budget| {
                montes_report::sextic(coefficients, p.as_ref(), as_printed, &settings, budget)
            })
        }
        Command::Scan(arguments) => {
            crate::scan::scan(&arguments, options, Style { many: true, ..style }, &common)
        }
        Command::Derive { family, p, tolerance, input } => pipeline::pool(common.threads())?.install(|| {
            one(Kind::Derive, style, &common, |budget| match (input, family.zip(p)) {
                (Some(path), _) => montes_report::prove_stored(&input::whole_text(&path)?, budget),
                (None, given) => {
                    let (family, p) = given.unwrap_or_default();
                    montes_report::derive(
                        operand(&family)?,
                        &parse_prime(&p)?,
                        &parse_tolerance(&tolerance)?,
                        budget,
                    )
                }
            })
        }),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "montes", &mut script);
            common.output().finish(&String::from_utf8_lossy(&script)).map(|()| Status::Proved)
        }
    }
}

impl Common {
    pub fn threads(&self) -> usize {
        self.threads
            .map_or_else(|| std::thread::available_parallelism().map_or(1, usize::from), |n| n.get().into())
    }

    pub fn output(&self) -> Output {
        Output::new(self.output.as_deref())
    }

    /// Whether answers share the terminal with the progress bar.
    pub fn writes_to_screen(&self) -> bool {
        self.output.is_none() && std::io::stdout().is_terminal()
    }
}

/// An operand may start with a minus sign, so a mistyped option arrives as one.
pub fn operand(text: &str) -> Result<&str, Error> {
    match text.strip_prefix("--") {
        Some(name) if name.starts_with(char::is_alphabetic) => {
            Err(Error::input(format!("unknown option {text}; see --help")))
        }
        _ => Ok(text),
    }
}

/// A command with a single answer.
fn one(
    kind: Kind,
    style: Style,
    common: &Common,
    work: impl FnOnce(&Budget) -> Result<Answer<'static>, Error>,
) -> Result<Status, Stop> {
    style.require_fit(kind)?;
    let progress = Progress::new(None);
    let (text, shortfall) = guarded(|| {
        work(&progress.budget(common.time_limit)).map(|answer| (style.document(&answer), answer.shortfall()))
    })?;
    drop(progress);
    common.output().finish(&text)?;
    Ok(shortfall.map_or(Status::Proved, |missing| {
        complain(&format!("{}{missing}\n", prefix("warning")));
        Status::OutOfTime
    }))
}

fn ask(
    question: &Question,
    given: &SourceAtPrime,
    settings: &Settings,
    style: Style,
    common: &Common,
) -> Result<Status, Stop> {
    let (source, p) = (&given.source, given.p.as_deref().map(parse_prime).transpose()?);
    let Some(path) = &source.input else {
        let input = Input::parse_with(
            operand(source.polynomial.as_deref().unwrap_or_default())?,
            source.coefficients,
        )?;
        return one(question.kind(), style, common, |budget| {
            question.ask(input, p.as_ref(), settings, budget)
        });
    };
    let ask_row = |row: &Row, budget: &Budget| {
        let text = row.polynomial.as_deref().map_err(|problem| Error::input(problem.clone()))?;
        let own: Option<Prime> =
            row.p.as_deref().filter(|_| question.needs_prime()).map(parse_prime).transpose()?;
        question.ask(
            Input::parse_with(text, row.order.or(source.coefficients))?,
            own.as_ref().or(p.as_ref()),
            settings,
            budget,
        )
    };
    answer_file(path, question.kind(), Style { many: true, ..style }, common, ask_row)
}

fn answer_file(
    path: &Path,
    kind: Kind,
    style: Style,
    common: &Common,
    ask_row: impl Fn(&Row, &Budget) -> Result<Answer<'static>, Error> + Sync,
) -> Result<Status, Stop> {
    style.require_fit(kind)?;
    if common
        .output
        .as_ref()
        .and_then(|output| output.canonicalize().ok())
        .is_some_and(|output| path.canonicalize().ok() == Some(output))
    {
        return Err(Error::input("the output file is the input file").into());
    }
    let (mut rows, mut output, progress) = (Rows::open(path)?, common.output(), Progress::new(None));
    let (mut status, mut header, on_screen) =
        (Status::Proved, Some(style.header(kind)), common.writes_to_screen());
    let mut count = 0;
    let answer = |row: Row, chunk: &mut Chunk| {
        let (label, start) = (row.label.as_deref(), chunk.text.len());
        let written = guarded(|| {
            let answer = ask_row(&row, &progress.budget(common.time_limit))?;
            style.write(&mut chunk.text, &answer, label);
            Ok(answer.shortfall())
        });
        match written {
            Ok(None) => {}
            Ok(Some(missing)) => chunk.warn(&format!("line {}: {missing}", row.line)),
            Err(error) => {
                chunk.text.truncate(start);
                chunk.fail(
                    &style,
                    kind,
                    &Failure { line: Some(row.line), member: None, label, error: &error },
                );
            }
        }
    };
    let write = |chunk: Chunk| {
        status = status.max(chunk.status);
        count += chunk.items;
        if count > 1 && style.format == Format::Svg {
            return Err(Error::input("an SVG shows one polynomial, but the file has more").into());
        }
        header.take().map_or(Ok(()), |header| output.write(&header))?;
        chunk.deliver(&mut output, &progress, on_screen)
    };
    pipeline::run(common.threads(), |size, batch| rows.read(size, batch), answer, write)?;
    if header.is_some() {
        return Err(Error::input(format!("{} holds no polynomial", path.display())).into());
    }
    output.finish(style.footer()).map(|()| status)
}

impl Chunk {
    pub fn warn(&mut self, message: &str) {
        self.status = self.status.max(Status::OutOfTime);
        self.messages += &format!("{}{message}\n", prefix("warning"));
    }

    pub fn fail(&mut self, style: &Style, kind: Kind, failure: &Failure) {
        self.status = self.status.max(failure.error.into());
        self.messages += &format!("{}{failure}\n{}", prefix("error"), caret(failure.error));
        style.write_failure(&mut self.text, kind, failure);
    }

    pub fn deliver(&self, output: &mut Output, progress: &Progress, on_screen: bool) -> Result<(), Stop> {
        progress.advance(self.items, on_screen || !self.messages.is_empty(), || {
            complain(&self.messages);
            if self.text.is_empty() { Ok(()) } else { output.write(&self.text) }
        })
    }
}
