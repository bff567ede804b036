//! Verdicts on a file of claims.

use super::arguments::Common;
use super::chunk::Chunk;
use super::input;
use super::outcome::{Status, Stop, guarded};
use super::progress::Progress;
use montes_query::{Answer, ClaimText, Error, Failure, Kind, by_family, coverage};
use montes_report::Style;
use std::path::Path;

/// Each row in turn, and then the overlaps and gaps of each family. Only the verdicts decide the status.
pub fn check_file(
    path: &Path,
    defaults: &ClaimText,
    style: Style,
    common: &Common,
) -> Result<Status, Stop> {
    style.require_fit(Kind::Check)?;
    common.require_other_output(path)?;
    let (rows, mut output, progress) = (
        input::claims(path, defaults)?,
        common.output(),
        Progress::new(None),
    );
    let (mut status, mut read) = (Status::Proved, Vec::new());
    output.write(&style.header(Kind::Check))?;
    let mut deliver = |answer: Result<Answer, Error>, line: Option<u64>, label: Option<&str>| {
        let mut chunk = Chunk::default();
        match &answer {
            Ok(answer) => {
                style.write(&mut chunk.text, answer, label);
                chunk.status = answer.into();
            }
            Err(error) => chunk.fail(
                &style,
                Kind::Check,
                &Failure {
                    line,
                    member: None,
                    label,
                    error,
                },
            ),
        }
        status = status.max(chunk.status);
        chunk.deliver(&mut output, &progress, common.writes_to_screen())
    };
    for (line, claim, problem) in rows {
        let answer = guarded(|| {
            problem.map_or_else(
                || claim.check(&progress.budget(common.time_limit)),
                |why| Err(Error::Input(why)),
            )
        });
        if answer.is_ok() {
            read.push(ClaimText {
                label: claim.label.clone().or(Some(format!("line {line}"))),
                ..claim.clone()
            });
        }
        deliver(answer, Some(line), claim.label.as_deref())?;
    }
    for (family, claims) in by_family(&read) {
        deliver(
            guarded(|| coverage(family, &claims, &progress.budget(common.time_limit))),
            None,
            None,
        )?;
    }
    output.finish(&style.footer(Kind::Check)).map(|()| status)
}
