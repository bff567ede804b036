//! Asking about one polynomial or a file of them, at no prime, at one, or at several.

use super::arguments::{Common, Source, operand};
use super::chunk::Chunk;
use super::input::{Reading, Row, Screen};
use super::outcome::{Status, Stop, guarded, prefix};
use super::pipeline;
use super::progress::Progress;
use super::run::one;
use montes_query::{
    Answer, Budget, Error, Failure, Kind, Prime, Question, Settings, at_each_prime, is_prime_list,
    parse_primes,
};
use montes_report::{Format, Style};
use std::path::Path;

type Outcome = Result<Answer<'static>, Error>;

/// Where an answer or an error belongs.
#[derive(Clone, Copy, Default)]
struct Origin<'a> {
    line: Option<u64>,
    label: Option<&'a str>,
    /// The prime, if it is one of several.
    p: Option<&'a Prime>,
}

impl Origin<'_> {
    fn about(&self, message: impl std::fmt::Display) -> String {
        self.p
            .map_or_else(|| message.to_string(), |p| format!("at p = {p}: {message}"))
    }

    fn on_line(&self, message: String) -> String {
        match self.line {
            Some(line) => format!("line {line}: {message}"),
            None => message,
        }
    }

    fn failure<'a>(&'a self, error: &'a Error) -> Failure<'a> {
        Failure {
            line: self.line,
            member: None,
            label: self.label,
            error,
        }
    }

    /// Adds an answer or an error to the chunk.
    fn record(&self, outcome: Outcome, kind: Kind, style: &Style, chunk: &mut Chunk) {
        let start = chunk.text.len();
        let written = guarded(|| {
            let answer = outcome?;
            style.write(&mut chunk.text, &answer, self.label);
            Ok(answer.shortfall())
        });
        let error = match written {
            Ok(None) => return,
            Ok(Some(missing)) => return chunk.warn(&self.on_line(self.about(missing))),
            Err(error) => error,
        };
        chunk.text.truncate(start);
        if self.p.is_none() {
            return chunk.fail(style, kind, &self.failure(&error));
        }
        chunk.status = chunk.status.max(Status::from(&error));
        let at_prime = Error::input(self.about(&error));
        let failure = self.failure(&at_prime);
        chunk.messages += &format!("{}{failure}\n", prefix("error"));
        style.write_failure(&mut chunk.text, kind, &failure);
    }
}

fn read_primes(text: &str, common: &Common) -> Result<Vec<Prime>, Error> {
    parse_primes(
        text,
        &Budget::unlimited()
            .with_time_limit(common.time_limit)
            .with_grace(),
    )
}

/// The answers of `work` for what `-p` says.
pub fn at_primes(
    kind: Kind,
    p: Option<&str>,
    style: Style,
    common: &Common,
    work: impl Fn(Option<&Prime>, &Budget) -> Outcome + Sync,
) -> Result<Status, Stop> {
    let primes = p
        .map(|text| read_primes(text, common))
        .transpose()?
        .unwrap_or_default();
    if !p.is_some_and(is_prime_list) {
        return one(kind, style, common, |budget| work(primes.first(), budget));
    }
    let style = Style {
        many: true,
        ..style
    };
    style.require_fit(kind)?;
    require_one_picture(&style, primes.len() as u64)?;
    #[cfg(target_family = "wasm")]
    super::browser::announce(style, kind);
    let progress = Progress::new(Some((0, primes.len() as u64)));
    let ask = |p: &Prime| guarded(|| work(Some(p), &progress.budget(common.time_limit)));
    let record = |p: &Prime, outcome: Outcome, chunk: &mut Chunk| {
        let origin = Origin {
            p: Some(p),
            ..Origin::default()
        };
        origin.record(outcome, kind, &style, chunk);
    };
    // The first two primes tell whether the input itself is at fault.
    let (first, later) = primes.split_at(primes.len().min(2));
    let outcomes = at_each_prime(first, ask)?;
    let mut output = common.output();
    let on_screen = common.writes_to_screen();
    let mut status = Status::Proved;
    output.write(&style.header(kind))?;
    let mut write = |chunk: Chunk| {
        status = status.max(chunk.status);
        chunk.deliver(&mut output, &progress, on_screen)
    };
    for (p, outcome) in outcomes {
        let mut chunk = Chunk {
            items: 1,
            ..Chunk::default()
        };
        record(p, outcome, &mut chunk);
        write(chunk)?;
    }
    let mut later = later.iter();
    pipeline::run(
        common.threads().min(later.len()).max(1),
        |size, batch| batch.extend(later.by_ref().take(size)),
        |p, chunk| record(p, ask(p), chunk),
        write,
    )?;
    output.finish(&style.footer(kind))?;
    Ok(status)
}

fn require_one_picture(style: &Style, count: u64) -> Result<(), Error> {
    if count > 1 && style.format == Format::Svg {
        return Err(Error::input(
            "an SVG shows one polynomial at one prime, but more are given",
        ));
    }
    Ok(())
}

pub fn ask(
    question: &Question,
    source: &Source,
    p: Option<&str>,
    settings: &Settings,
    style: Style,
    common: &Common,
) -> Result<Status, Stop> {
    let Some(path) = &source.input else {
        let text = operand(source.polynomial.as_deref().unwrap_or_default())?;
        let work = question.asker(text, source.coefficients, settings);
        return at_primes(question.kind(), p, style, common, work);
    };
    let job = FileJob {
        question,
        source,
        primes: p
            .map(|text| read_primes(text, common))
            .transpose()?
            .unwrap_or_default(),
        settings,
        style: Style {
            many: true,
            ..style
        },
        common,
        progress: Progress::new(None),
    };
    job.run(path)
}

/// One question for each row of a file.
struct FileJob<'a> {
    question: &'a Question,
    source: &'a Source,
    /// For the rows that give none.
    primes: Vec<Prime>,
    settings: &'a Settings,
    style: Style,
    common: &'a Common,
    progress: Progress,
}

impl FileJob<'_> {
    fn run(&self, path: &Path) -> Result<Status, Stop> {
        let (kind, style, common) = (self.question.kind(), &self.style, self.common);
        style.require_fit(kind)?;
        require_one_picture(style, self.primes.len() as u64)?;
        common.require_other_output(path)?;
        let budget = Budget::unlimited().with_time_limit(common.time_limit);
        self.question.read_base(
            self.source.coefficients,
            self.settings,
            &budget.with_grace(),
        )?;
        let reading = Reading {
            is_over_a_base: matches!(kind, Kind::Relative(_)),
            column: self.source.column.clone(),
            order: self.source.coefficients,
            lacks_prime: self.question.needs_prime() && self.primes.is_empty(),
        };
        let mut rows = Screen::open(path, reading)?;
        let mut output = common.output();
        let on_screen = common.writes_to_screen();
        let mut status = Status::Proved;
        let mut header = Some(style.header(kind));
        let mut count = 0;
        let write = |chunk: Chunk| {
            status = status.max(chunk.status);
            count += chunk.items;
            require_one_picture(style, count)?;
            if let Some(header) = header.take() {
                output.write(&header)?;
            }
            chunk.deliver(&mut output, &self.progress, on_screen)
        };
        let answer = |row: Row, chunk: &mut Chunk| {
            let origin = Origin {
                line: Some(row.line),
                label: row.label.as_deref(),
                p: None,
            };
            if let Err(error) = self.answer(&row, origin, chunk) {
                origin.record(Err(error), kind, style, chunk);
            }
        };
        pipeline::run(
            common.threads(),
            |size, batch| rows.read(size, batch),
            answer,
            write,
        )?;
        rows.finish()?;
        if header.is_some() {
            return Err(Error::input(format!("{} holds no polynomial", path.display())).into());
        }
        output.finish(&style.footer(kind))?;
        Ok(status)
    }

    /// Fails if the row as a whole is at fault.
    fn answer(&self, row: &Row, origin: Origin, chunk: &mut Chunk) -> Result<(), Error> {
        let text = row
            .polynomial
            .as_deref()
            .map_err(|problem| Error::input(problem.clone()))?;
        let order = row.order.or(self.source.coefficients);
        let own = row.p.as_deref().filter(|_| self.question.takes_prime());
        let own = own.map(|text| read_primes(text, self.common)).transpose()?;
        let primes = own.as_ref().unwrap_or(&self.primes);
        let ask = |p: Option<&Prime>| {
            let budget = self.progress.budget(self.common.time_limit);
            guarded(|| self.question.ask(text, order, p, self.settings, &budget))
        };
        let kind = self.question.kind();
        if primes.len() <= 1 {
            origin.record(ask(primes.first()), kind, &self.style, chunk);
            return Ok(());
        }
        require_one_picture(&self.style, primes.len() as u64)?;
        for (p, outcome) in at_each_prime(primes, |p| ask(Some(p)))? {
            Origin {
                p: Some(p),
                ..origin
            }
            .record(outcome, kind, &self.style, chunk);
        }
        Ok(())
    }
}
