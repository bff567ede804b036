//! The `scan` command.

use super::arguments::{self, Common, operand};
use super::checkpoint::Checkpoint;
use super::chunk::Chunk;
use super::outcome::{Status, Stop, complain, guarded};
use super::pipeline;
use super::progress::Progress;
use montes_algebra::Budget;
use montes_algebra::clock::Instant;
use montes_query::{Error, ScanArguments, ScanJob};
use montes_report::{Format, Style};
use std::fs::File;
use std::io::Read;
use std::time::Duration;

const CHECKPOINT_INTERVAL: Duration = Duration::from_secs(1);

fn job(arguments: &arguments::Scan, common: &Common) -> Result<ScanJob, Error> {
    let arguments::Scan {
        irreducible,
        index_one,
        common_index_divisor,
        cross_check,
        monogenic,
        ..
    } = *arguments;
    ScanJob::new(&ScanArguments {
        family: operand(&arguments.family)?.into(),
        ranges: arguments.ranges.clone(),
        max_disc: arguments.max_disc.clone(),
        known_primes: common.known_primes.clone(),
        irreducible,
        index_one,
        common_index_divisor,
        cross_check,
        monogenic,
        p: arguments.p.clone(),
    })
}

pub fn scan(arguments: &arguments::Scan, style: Style, common: &Common) -> Result<Status, Stop> {
    let job = job(arguments, common)?;
    let (kind, members) = (job.kind(), job.shard(arguments.shard.0, arguments.shard.1)?);
    style.require_fit(kind)?;
    if arguments.summary && !matches!(style.format, Format::Text | Format::Json) {
        return Err(Error::input("the summary has the formats text and json").into());
    }
    #[cfg(target_family = "wasm")]
    if !arguments.summary {
        super::browser::announce(style, kind);
    }
    // Only an ordinary file can be gone on with.
    let is_ordinary =
        |path: &&std::path::Path| path.as_os_str() != "-" && (path.is_file() || !path.exists());
    let file = common
        .output
        .as_deref()
        .filter(is_ordinary)
        .filter(|_| !arguments.summary);
    // A file that an earlier release began is finished as it was begun.
    let lacks_table = |path: &std::path::Path| {
        let (header, mut start) = (style.header(kind), Vec::new());
        File::open(path)
            .and_then(|file| file.take(header.len() as u64).read_to_end(&mut start))
            .is_ok()
            && !header.as_bytes().starts_with(&start)
    };
    let style = Style {
        scan_in_lines: arguments.resume && file.is_some_and(lacks_table),
        ..style
    };
    let standalone = if style.standalone { " standalone" } else { "" };
    let name = format!(
        "{} members={}..{} {}{standalone}",
        job.description(),
        members.start,
        members.end,
        style.format.name()
    );
    let answer = |number: u64, chunk: &mut Chunk, budget: &Budget| {
        let written = guarded(|| {
            let answer = job.answer(number, &mut chunk.tally, budget)?;
            if let Some(answer) = answer.as_ref().filter(|_| !arguments.summary) {
                style.write(&mut chunk.text, answer, None);
            }
            Ok(answer.and_then(|answer| answer.shortfall()))
        });
        match written {
            Ok(None) => {}
            Ok(Some(_)) => chunk.status = chunk.status.max(Status::OutOfTime),
            Err(error) => chunk.fail(&style, kind, &job.failure(number, &error)),
        }
    };
    let mut state = Checkpoint::start(name, members.start);
    let mut output = match file {
        Some(path) if arguments.resume && path.exists() => {
            state.restore(path, &members, |number| {
                let mut chunk = Chunk::default();
                answer(
                    number,
                    &mut chunk,
                    &Budget::unlimited().with_time_limit(common.time_limit),
                );
                chunk.text
            })?
        }
        Some(path) => Checkpoint::discard(path).map(|()| common.output())?,
        None => common.output(),
    };
    if output.length() == 0 && !arguments.summary {
        output.write(&style.header(kind))?;
    }

    let progress = Progress::new(Some((
        state.next - members.start,
        members.end - members.start,
    )));
    let (mut remaining, on_screen) = (
        state.next..members.end,
        common.writes_to_screen() && !arguments.summary,
    );
    let (mut last_saved, mut saved) = (Instant::now(), arguments.resume);
    let write = |chunk: Chunk| {
        chunk.deliver(&mut output, &progress, on_screen)?;
        state.advance(&chunk);
        if let Some(path) =
            file.filter(|_| last_saved.elapsed() > CHECKPOINT_INTERVAL && !output.is_comparing())
        {
            state.save(path, &mut output)?;
            (last_saved, saved) = (Instant::now(), true);
        }
        Ok(())
    };
    pipeline::run(
        common.threads(),
        |size, batch| batch.extend(remaining.by_ref().take(size)),
        |number, chunk| answer(number, chunk, &progress.budget(common.time_limit)),
        write,
    )?;
    drop(progress);
    if let Some(path) = file.filter(|_| saved && !output.is_comparing()) {
        state.save(path, &mut output)?;
    }
    match (arguments.summary, style.format) {
        (true, Format::Json) => output.finish(&format!("{}\n", serde_json::json!(state.tally)))?,
        (true, _) => output.finish(&format!("{}\n", state.tally))?,
        (false, _) => output
            .finish(&style.footer(kind))
            .map(|()| complain(&format!("{}\n", state.tally)))?,
    }
    Ok(state.status)
}
