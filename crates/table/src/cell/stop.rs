//! Why a question about a cell has no answer yet.

use super::split::Split;
use montes_algebra::Error;
use montes_algebra::laurent::Laurent;
use std::borrow::Cow;
use std::sync::Arc;

/// What differs between the members of a cell, or may.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Doubt {
    /// Whether one more p divides this polynomial in the variables.
    NextDigit(Arc<Laurent>),
    /// The exact valuation of this polynomial, however large.
    Valuation(Arc<Laurent>),
    /// The residue of one of these slots.
    Slots(Vec<usize>),
    /// What this split would tell.
    Split(Split),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Stop {
    /// The question may have an answer on each part of the cell.
    Doubt(Doubt),
    /// The question is about the field, of which too little is known so far.
    Unresolved,
    /// The question is not one about a single prime.
    Refused(String),
    /// These methods cannot answer it.
    Stuck(Cow<'static, str>),
    /// The statement seems false on the cell. Only a member can show that it is.
    Wrong(&'static str),
    Failed(Error),
}

pub type Step<T> = Result<T, Stop>;

impl Stop {
    pub const NO_VALUE: Self = Self::stuck("a formula has no value");
    pub const TOO_LARGE: Self = Self::stuck("a formula is too large to expand");
    pub const OUT_OF_TIME: Self = Self::stuck("time ran out");
    pub const TOO_MANY: Self = Self::stuck("there are too many cells");

    pub const fn stuck(reason: &'static str) -> Self {
        Self::Stuck(Cow::Borrowed(reason))
    }

    /// Whether only time or the number of cells stood in the way.
    pub fn is_limit(&self) -> bool {
        [Self::OUT_OF_TIME, Self::TOO_MANY].contains(self)
    }

    pub fn reason(&self) -> String {
        match self {
            Self::Refused(why) => why.clone(),
            Self::Stuck(why) => why.to_string(),
            Self::Wrong(why) => format!("it may be that {why}"),
            Self::Failed(error) => error.to_string(),
            Self::Doubt(_) | Self::Unresolved => "too little is known of the members".into(),
        }
    }

    /// Of two reasons, the one to act on first. Doubts that a few splits end come before the others.
    pub fn or(self, other: Self) -> Self {
        let rank = |stop: &Self| match stop {
            Self::Failed(_) => 0,
            Self::Doubt(Doubt::Valuation(_)) => 2,
            Self::Doubt(_) => 1,
            Self::Unresolved => 3,
            Self::Refused(_) => 4,
            Self::Stuck(_) | Self::Wrong(_) => 5,
        };
        if rank(&other) < rank(&self) {
            other
        } else {
            self
        }
    }
}

impl From<Doubt> for Stop {
    fn from(doubt: Doubt) -> Self {
        Self::Doubt(doubt)
    }
}

impl From<Split> for Stop {
    fn from(split: Split) -> Self {
        Self::Doubt(Doubt::Split(split))
    }
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

/// One true answer makes this true, whatever the others are.
pub fn any(answers: impl IntoIterator<Item = Step<bool>>) -> Step<bool> {
    let mut outcome = Ok(false);
    for answer in answers {
        outcome = match (outcome, answer) {
            (_, Ok(true)) => return Ok(true),
            (earlier, Ok(false)) => earlier,
            (Ok(_), Err(stop)) => Err(stop),
            (Err(earlier), Err(stop)) => Err(Stop::or(earlier, stop)),
        };
    }
    outcome
}

/// One false answer makes this false, whatever the others are.
pub fn all(answers: impl IntoIterator<Item = Step<bool>>) -> Step<bool> {
    let denials = answers.into_iter().map(|answer| Ok(!answer?));
    Ok(!any(denials)?)
}

#[test]
fn one_decisive_answer_outweighs_the_unknown_ones() {
    let unknown = || Err(Stop::NO_VALUE);
    assert_eq!(any([unknown(), Ok(true)]), Ok(true));
    assert_eq!(any([unknown(), Ok(false)]), unknown());
    assert_eq!(all([unknown(), Ok(false)]), Ok(false));
    assert_eq!(all([Ok(true), unknown()]), unknown());
    assert_eq!(
        all([unknown(), Err(Stop::Unresolved)]),
        Err(Stop::Unresolved)
    );
    assert_eq!((any([]), all([])), (Ok(false), Ok(true)));
}
