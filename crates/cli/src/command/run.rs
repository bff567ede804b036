//! Carrying out a command.

use super::arguments::{Cli, Command, Common, Source, SourceAtPrime, operand};
use super::ask::{ask, at_primes};
use super::input;
use super::outcome::{Status, Stop, complain, guarded, prefix};
use super::progress::Progress;
use clap::CommandFactory;
use montes_query::{Answer, Budget, ClaimText, Error, Kind, Question, Settings};
use montes_report::Style;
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
        typeset: common.typeset,
        ..Style::default()
    };
    let ask_anywhere = |question: Question, source: Source, settings: Settings| {
        ask(&question, &source, None, &settings, style, &common)
    };
    let ask_at_prime = |question: Question, given: SourceAtPrime, certify: bool, style: Style| {
        let settings = settings(certify, &[])?;
        ask(
            &question,
            &given.source,
            given.p.as_deref(),
            &settings,
            style,
            &common,
        )
    };
    match command {
        Command::Ideal {
            mut operands,
            input,
            coefficients,
            column,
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
            let elements = operands.into_iter().map(whole).collect::<Result<_, _>>()?;
            let source = Source {
                polynomial,
                input,
                coefficients,
                column,
            };
            ask_at_prime(
                Question::Ideal { elements, basis },
                SourceAtPrime { source, p },
                false,
                style,
            )
        }
        Command::Monogenic { source, effort } => {
            let settings = Settings {
                effort: Some(effort),
                ..settings(false, &[])?
            };
            ask_anywhere(Question::Monogenic, source, settings)
        }
        Command::Local {
            source,
            base,
            basis,
            generators,
            field_index,
            completions,
            certify,
        } => ask_at_prime(
            Question::Local {
                basis,
                generators,
                field_index,
                completions,
            }
            .over(base.over.as_deref())?,
            source,
            certify,
            style,
        ),
        Command::Disc {
            source,
            base,
            primes,
            certify,
        } => ask_anywhere(
            Question::Disc.over(base.over.as_deref())?,
            source,
            settings(certify, &primes.primes)?,
        ),
        Command::Field {
            source,
            base,
            primes,
            certify,
        } => ask_anywhere(
            Question::Field.over(base.over.as_deref())?,
            source,
            settings(certify, &primes.primes)?,
        ),
        Command::Factor { source, precision } => {
            ask_at_prime(Question::factor(&precision)?, source, false, style)
        }
        Command::Explain {
            source,
            phi,
            falling,
        } => ask_at_prime(
            Question::explain(&phi)?,
            source,
            false,
            Style { falling, ..style },
        ),
        Command::Sextic {
            a,
            b,
            p,
            as_printed,
            certify,
        } => {
            let coefficients = [operand(&a)?, operand(&b)?];
            let settings = settings(certify, &[])?;
            let kind = if p.is_some() {
                Kind::SexticCase
            } else {
                Kind::SexticField
            };
            at_primes(kind, p.as_deref(), style, &common, |p, budget| {
                montes_query::sextic(coefficients, p, as_printed, &settings, budget)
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
            assumptions,
            proofs,
            rows,
            input,
        } => on_all_threads(Kind::Table, style, &common, |budget| {
            let view = montes_query::TableView {
                with_proofs: proofs,
                rows,
            };
            view.require_fit(&of)?;
            let table = match input {
                Some(path) => montes_query::prove_table(&input::whole_text(&path)?, budget),
                None => montes_query::table(
                    operand(&family.unwrap_or_default())?,
                    p.as_deref(),
                    &of,
                    &assumptions,
                    budget,
                ),
            };
            view.of(table?, budget)
        }),
        Command::Check {
            family,
            ranges,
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
            if input.is_none() && ranges.is_empty() {
                return on_all_threads(Kind::Check, style, &common, |budget| claim.check(budget));
            }
            montes_query::pool(Some(common.threads()))?.install(|| match input {
                Some(path) => super::check::check_file(&path, &claim, &ranges, style, &common),
                None => super::check::check_ranges(&claim, &ranges, style, &common),
            })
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
pub fn one(
    kind: Kind,
    style: Style,
    common: &Common,
    work: impl FnOnce(&Budget) -> Result<Answer<'static>, Error>,
) -> Result<Status, Stop> {
    style.require_fit(kind)?;
    let progress = Progress::new(None);
    let (text, shortfall, status) = guarded(|| {
        work(&progress.budget(common.time_limit)).map(|answer| {
            let text = style.document(&answer);
            let (shortfall, status) = (answer.shortfall(), Status::from(&answer));
            #[cfg(target_family = "wasm")]
            super::browser::keep(style, answer);
            (text, shortfall, status)
        })
    })?;
    drop(progress);
    common.output().finish(&text)?;
    shortfall
        .iter()
        .for_each(|missing| complain(&format!("{}{missing}\n", prefix("warning"))));
    Ok(status)
}
