//! The `scan` command.

use crate::arguments::{self, Common};
use crate::checkpoint::Checkpoint;
use crate::outcome::{Status, Stop, complain, guarded};
use crate::output::Output;
use crate::pipeline::{self, Chunk};
use crate::progress::Progress;
use crate::run::operand;
use montes_algebra::{Error, parse_integer};
use montes_field::Options;
use montes_report::{Failure, Filter, Format, Kind, ScanJob, Style, parse_range};
use std::time::{Duration, Instant};

const CHECKPOINT_INTERVAL: Duration = Duration::from_secs(1);

fn job(arguments: &arguments::Scan, options: Options) -> Result<ScanJob, Error> {
    let arguments::Scan { irreducible, index_one, common_index_divisor, .. } = *arguments;
    let max_disc = arguments.max_disc.as_deref().map(parse_integer).transpose()?;
    let ranges = arguments.ranges.iter().map(|range| parse_range(range)).collect::<Result<_, _>>()?;
    let filter = Filter { irreducible, index_one, max_disc, common_index_divisor };
    ScanJob::new(operand(&arguments.family)?, ranges, filter, options, arguments.cross_check)
}

pub fn scan(
    arguments: &arguments::Scan,
    options: Options,
    style: Style,
    common: &Common,
) -> Result<Status, Stop> {
    let job = job(arguments, options)?;
    let (kind, members) = (Kind::Scan(job.scan().family()), job.shard(arguments.shard.0, arguments.shard.1)?);
    style.require_fit(kind)?;
    if arguments.summary && !matches!(style.format, Format::Text | Format::Json) {
        return Err(Error::input("the summary has the formats text and json").into());
    }
    // Only an ordinary file can be gone on with.
    let is_ordinary = |path: &&std::path::Path| path.as_os_str() != "-" && (path.is_file() || !path.exists());
    let file = common.output.as_deref().filter(is_ordinary).filter(|_| !arguments.summary);
    let standalone = if style.standalone { " standalone" } else { "" };
    let name = format!(
        "{} members={}..{} {}{standalone}",
        job.description(),
        members.start,
        members.end,
        style.format.name()
    );
    let mut state = Checkpoint::start(name, members.start);
    let mut output = match file {
        Some(path) if arguments.resume && path.exists() => {
            let kept = state.restore(path, &members)?;
            Output::resuming(path, kept)?
        }
        Some(path) => Checkpoint::discard(path).map(|()| common.output())?,
        None => common.output(),
    };
    if output.length() == 0 && !arguments.summary {
        output.write(&style.header(kind))?;
    }

    let progress = Progress::new(Some((state.next - members.start, members.end - members.start)));
    let answer = |number: u64, chunk: &mut Chunk| {
        let written = guarded(|| {
            let answer = job.answer(number, &mut chunk.tally, &progress.budget(common.time_limit))?;
            if let Some(answer) = answer.as_ref().filter(|_| !arguments.summary) {
                style.write(&mut chunk.text, answer, None);
            }
            Ok(answer.and_then(|answer| answer.shortfall()))
        });
        match written {
            Ok(None) => {}
            Ok(Some(_)) => chunk.status = chunk.status.max(Status::OutOfTime),
            Err(error) => {
                let member = Some((job.scan().family(), job.scan().parameters(number)));
                chunk.tally.conditional += u64::from(error == Error::TimedOut);
                chunk.fail(&style, kind, &Failure { line: None, member, label: None, error: &error });
            }
        }
    };
    let (mut remaining, on_screen) =
        (state.next..members.end, common.writes_to_screen() && !arguments.summary);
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
        answer,
        write,
    )?;
    drop(progress);
    if let Some(path) = file.filter(|_| saved && !output.is_comparing()) {
        state.save(path, &mut output)?;
    }
    match (arguments.summary, style.format) {
        (true, Format::Json) => output.finish(&format!("{}\n", serde_json::json!(state.tally)))?,
        (true, _) => output.finish(&format!("{}\n", state.tally))?,
        (false, _) => output.finish(style.footer()).map(|()| complain(&format!("{}\n", state.tally)))?,
    }
    Ok(state.status)
}
