//! Carrying out a command.

use super::arguments::{Cli, Command, Common, Source, SourceAtPrime, operand};
use super::chunk::Chunk;
use super::input::{self, Row, Rows};
use super::outcome::{Status, Stop, complain, guarded, prefix};
use super::pipeline;
use super::progress::Progress;
use clap::CommandFactory;
use montes_query::{
    Answer, Budget, ClaimText, Error, Failure, Kind, Prime, Question, Settings, parse_prime,
};
use montes_report::{Format, Style};
use std::path::Path;

pub fn run(Cli { command, common }: Cli) -> Result<Status, Stop> {
    let settings = |certify: bool, only: &[String]| {
        Settings::read(
            &common.known_primes,
            Some(only).filter(|only| !only.is_empty()),
            certify,
        )
    };
    let style = Style {
        format: common.format,
        standalone: common.standalone,
        ..Style::default()
    };
    let anywhere = |source: Source| SourceAtPrime { source, p: None };
    match command {
        Command::Ideal {
            mut operands,
            input,
            coefficients,
            p,
            basis,
        } => {
            let polynomial = input.is_none().then(|| operands.remove(0));
            if operands.is_empty() {
                return Err(Error::input(
                    "an ideal needs at least one element after the polynomial",
                )
                .into());
            }
            let whole = |text: String| {
                text.strip_prefix('@').map_or_else(
                    || Ok(text.clone()),
                    |path| input::whole_text(Path::new(path)),
                )
            };
            let operands = operands.into_iter().map(whole).collect::<Result<_, _>>()?;
            let source = SourceAtPrime {
                source: Source {
                    polynomial,
                    input,
                    coefficients,
                },
                p,
            };
            ask(
                &Question::Ideal {
                    elements: operands,
                    basis,
                },
                &source,
                &settings(false, &[])?,
                style,
                &common,
            )
        }
        Command::Monogenic { source } => ask(
            &Question::Monogenic,
            &anywhere(source),
            &settings(false, &[])?,
            style,
            &common,
        ),
        Command::Local {
            source,
            basis,
            generators,
            field_index,
            certify,
        } => ask(
            &Question::Local {
                basis,
                generators,
                field_index,
            },
            &source,
            &settings(certify, &[])?,
            style,
            &common,
        ),
        Command::Disc {
            source,
            primes,
            certify,
        } => ask(
            &Question::Disc,
            &anywhere(source),
            &settings(certify, &primes.primes)?,
            style,
            &common,
        ),
        Command::Field {
            source,
            primes,
            certify,
        } => ask(
            &Question::Field,
            &anywhere(source),
            &settings(certify, &primes.primes)?,
            style,
            &common,
        ),
        Command::Factor { source, precision } => ask(
            &Question::factor(&precision)?,
            &source,
            &settings(false, &[])?,
            style,
            &common,
        ),
        Command::Explain {
            source,
            phi,
            falling,
        } => ask(
            &Question::explain(&phi)?,
            &source,
            &settings(false, &[])?,
            Style { falling, ..style },
            &common,
        ),
        Command::Sextic {
            a,
            b,
            p,
            as_printed,
            certify,
        } => {
            let coefficients = [operand(&a)?, operand(&b)?];
            let (p, settings) = (
                p.as_deref().map(parse_prime).transpose()?,
                settings(certify, &[])?,
            );
            one(Kind::SexticField, style, &common, |budget| {
                montes_query::sextic(coefficients, p.as_ref(), as_printed, &settings, budget)
            })
        }
        Command::Scan(arguments) => super::scan::scan(
            &arguments,
            Style {
                many: true,
                ..style
            },
            &common,
        ),
        Command::Derive {
            family,
            p,
            tolerance,
            input,
        } => on_all_threads(Kind::Derive, style, &common, |budget| match input {
            Some(path) => montes_query::prove_stored(&input::whole_text(&path)?, budget),
            None => montes_query::derive(
                operand(&family.unwrap_or_default())?,
                &p.unwrap_or_default(),
                &tolerance,
                budget,
            ),
        }),
        Command::Table {
            family,
            p,
            of,
            input,
        } => on_all_threads(Kind::Table, style, &common, |budget| match input {
            Some(path) => montes_query::prove_table(&input::whole_text(&path)?, budget),
            None => montes_query::table(
                operand(&family.unwrap_or_default())?,
                p.as_deref(),
                &of,
                budget,
            ),
        }),
        Command::Check {
            family,
            p,
            hypothesis,
            conclusion,
            input,
        } => {
            let all = |parts: &[String]| {
                if parts.len() > 1 {
                    format!("({})", parts.join(") && ("))
                } else {
                    parts.concat()
                }
            };
            let family = operand(&family.unwrap_or_default())?.to_owned();
            let claim = ClaimText {
                label: None,
                family,
                p,
                hypothesis: all(&hypothesis),
                conclusion: all(&conclusion),
            };
            match input {
                Some(path) => montes_query::pool(Some(common.threads()))?.install(|| {
                    super::check::check_file(
                        &path,
                        &claim,
                        Style {
                            many: true,
                            ..style
                        },
                        &common,
                    )
                }),
                None => on_all_threads(Kind::Check, style, &common, |budget| claim.check(budget)),
            }
        }
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "montes", &mut script);
            common
                .output()
                .finish(&String::from_utf8_lossy(&script))
                .map(|()| Status::Proved)
        }
    }
}

fn on_all_threads(
    kind: Kind,
    style: Style,
    common: &Common,
    work: impl FnOnce(&Budget) -> Result<Answer<'static>, Error> + Send,
) -> Result<Status, Stop> {
    montes_query::pool(Some(common.threads()))?.install(|| one(kind, style, common, work))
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
    let (text, shortfall, status) = guarded(|| {
        work(&progress.budget(common.time_limit)).map(|answer| {
            (
                style.document(&answer),
                answer.shortfall(),
                Status::from(&answer),
            )
        })
    })?;
    drop(progress);
    common.output().finish(&text)?;
    shortfall
        .iter()
        .for_each(|missing| complain(&format!("{}{missing}\n", prefix("warning"))));
    Ok(status)
}

fn ask(
    question: &Question,
    given: &SourceAtPrime,
    settings: &Settings,
    style: Style,
    common: &Common,
) -> Result<Status, Stop> {
    let (source, p) = (
        &given.source,
        given.p.as_deref().map(parse_prime).transpose()?,
    );
    let Some(path) = &source.input else {
        let text = operand(source.polynomial.as_deref().unwrap_or_default())?;
        return one(question.kind(), style, common, |budget| {
            question.ask(text, source.coefficients, p.as_ref(), settings, budget)
        });
    };
    let ask_row = |row: &Row, budget: &Budget| {
        let text = row
            .polynomial
            .as_deref()
            .map_err(|problem| Error::input(problem.clone()))?;
        let own: Option<Prime> = row
            .p
            .as_deref()
            .filter(|_| question.takes_prime())
            .map(parse_prime)
            .transpose()?;
        question.ask(
            text,
            row.order.or(source.coefficients),
            own.as_ref().or(p.as_ref()),
            settings,
            budget,
        )
    };
    answer_file(
        path,
        question.kind(),
        Style {
            many: true,
            ..style
        },
        common,
        ask_row,
    )
}

fn answer_file(
    path: &Path,
    kind: Kind,
    style: Style,
    common: &Common,
    ask_row: impl Fn(&Row, &Budget) -> Result<Answer<'static>, Error> + Sync,
) -> Result<Status, Stop> {
    style.require_fit(kind)?;
    common.require_other_output(path)?;
    let (mut rows, mut output, progress) =
        (Rows::open(path)?, common.output(), Progress::new(None));
    let (mut status, mut header, on_screen) = (
        Status::Proved,
        Some(style.header(kind)),
        common.writes_to_screen(),
    );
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
                    &Failure {
                        line: Some(row.line),
                        member: None,
                        label,
                        error: &error,
                    },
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
        header
            .take()
            .map_or(Ok(()), |header| output.write(&header))?;
        chunk.deliver(&mut output, &progress, on_screen)
    };
    pipeline::run(
        common.threads(),
        |size, batch| rows.read(size, batch),
        answer,
        write,
    )?;
    if header.is_some() {
        return Err(Error::input(format!("{} holds no polynomial", path.display())).into());
    }
    output.finish(&style.footer(kind)).map(|()| status)
}
