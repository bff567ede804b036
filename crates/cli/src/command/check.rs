//! Verdicts on many claims: those of a file, and one for each value of a range.

use super::arguments::Common;
use super::chunk::Chunk;
use super::input;
use super::outcome::{Status, Stop, guarded};
use super::output::Output;
use super::progress::Progress;
use montes_query::{
    Answer, Body, Budget, ClaimText, Error, Failure, Kind, RangedClaim, by_family, coverage,
};
use montes_report::{Format, Style};
use std::path::Path;

/// Writes each answer as soon as it is found.
struct Writer<'a> {
    style: Style,
    common: &'a Common,
    output: Output,
    progress: Progress,
    status: Status,
}

impl<'a> Writer<'a> {
    fn new(style: Style, common: &'a Common) -> Result<Self, Stop> {
        #[cfg(target_family = "wasm")]
        super::browser::announce(style, Kind::Check);
        let mut output = common.output();
        output.write(&style.header(Kind::Check))?;
        Ok(Self {
            style: Style {
                many: true,
                ..style
            },
            common,
            output,
            progress: Progress::new(None),
            status: Status::Proved,
        })
    }

    /// Each has a time limit of its own.
    fn answer(
        &self,
        work: impl FnOnce(&Budget) -> Result<Answer<'static>, Error>,
    ) -> Result<Answer<'static>, Error> {
        guarded(|| work(&self.progress.budget(self.common.time_limit)))
    }

    fn write(&mut self, answer: &Answer, label: Option<&str>, style: Style) -> Result<(), Stop> {
        let mut chunk = Chunk::default();
        style.write(&mut chunk.text, answer, label);
        chunk.status = answer.into();
        self.deliver(&chunk)
    }

    fn fail(&mut self, failure: &Failure) -> Result<(), Stop> {
        let mut chunk = Chunk::default();
        chunk.fail(&self.style, Kind::Check, failure);
        self.deliver(&chunk)
    }

    fn deliver(&mut self, chunk: &Chunk) -> Result<(), Stop> {
        self.status = self.status.max(chunk.status);
        chunk.deliver(
            &mut self.output,
            &self.progress,
            self.common.writes_to_screen(),
        )
    }

    fn report(
        &mut self,
        answer: &Result<Answer, Error>,
        line: Option<u64>,
        label: Option<&str>,
    ) -> Result<(), Stop> {
        match answer {
            Ok(answer) => self.write(answer, label, self.style),
            Err(error) => self.fail(&Failure {
                line,
                member: None,
                label,
                error,
            }),
        }
    }

    /// Data have a line for each value. Prose shows each exception, and then sums them all up.
    fn each_value(
        &mut self,
        claim: &RangedClaim,
        line: Option<u64>,
        label: Option<&str>,
    ) -> Result<(), Stop> {
        let is_prose = matches!(self.style.format, Format::Text | Format::Latex);
        let (names, mut summary) = (claim.names(), claim.summary());
        for place in 0..claim.count {
            let answer = self.answer(|budget| claim.check(place, budget));
            let standing = summary.add(claim.values(place), answer.as_ref().ok());
            match &answer {
                Ok(_) if is_prose && standing.is_proved() => {}
                Ok(answer) => self.write(answer, label, self.style)?,
                Err(error) => self.fail(&Failure {
                    line,
                    member: Some((&names, claim.values(place))),
                    label,
                    error,
                })?,
            }
        }
        if !is_prose {
            return Ok(());
        }
        let style = Style {
            many: line.is_some(),
            ..self.style
        };
        self.write(
            &Answer::new(None, Body::Summary(summary.into())),
            label,
            style,
        )
    }

    fn finish(mut self) -> Result<Status, Stop> {
        self.output.finish(&self.style.footer(Kind::Check))?;
        Ok(self.status)
    }
}

pub fn check_ranges(
    claim: &ClaimText,
    ranges: &[String],
    style: Style,
    common: &Common,
) -> Result<Status, Stop> {
    style.require_fit(Kind::Check)?;
    let claim = RangedClaim::new(claim, ranges)?;
    let mut writer = Writer::new(style, common)?;
    writer.each_value(&claim, None, None)?;
    writer.finish()
}

/// Each row in turn, and then the overlaps and gaps of each family, among the rows that speak of each
/// prime by itself. Only the verdicts decide the status.
pub fn check_file(
    path: &Path,
    defaults: &ClaimText,
    ranges: &[String],
    style: Style,
    common: &Common,
) -> Result<Status, Stop> {
    style.require_fit(Kind::Check)?;
    common.require_other_output(path)?;
    let rows = input::claims(path, defaults)?;
    let mut writer = Writer::new(style, common)?;
    let mut local = Vec::new();
    for row in rows {
        let (line, label) = (Some(row.line), row.claim.label.as_deref());
        let ranges = if row.ranges.is_empty() {
            ranges
        } else {
            &row.ranges
        };
        let answer = match row.problem {
            Some(why) => Err(Error::Input(why)),
            None if ranges.is_empty() => writer.answer(|budget| row.claim.check(budget)),
            None => match RangedClaim::new(&row.claim, ranges) {
                Ok(claim) => {
                    writer.each_value(&claim, line, label)?;
                    continue;
                }
                Err(error) => Err(error),
            },
        };
        if matches!(&answer, Ok(Answer { body: Body::Verdict(found), .. }) if !found.is_global) {
            local.push(ClaimText {
                label: row
                    .claim
                    .label
                    .clone()
                    .or(Some(format!("line {}", row.line))),
                ..row.claim.clone()
            });
        }
        writer.report(&answer, line, label)?;
    }
    for (family, claims) in by_family(&local) {
        let answer = writer.answer(|budget| coverage(family, &claims, budget));
        writer.report(&answer, None, None)?;
    }
    writer.finish()
}
