//! Why a question about a cell has no answer yet.

use montes_algebra::Error;
use montes_algebra::internal::laurent::Laurent;

/// A way to cut a cell into smaller ones. The numbers are slots.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Split {
    /// A coordinate is a unit, or p times a new one.
    Step(usize),
    /// By the next digit of a coordinate.
    Digit(usize),
    /// A coordinate is 0, or a unit times a new power of p.
    Tail(usize),
    /// A power of p is 1, or p times a new one.
    Peel(usize),
    /// By the exponent of a power of p, modulo this number.
    Parity(usize, u32),
    /// By which of two powers of p is the higher.
    Order(usize, usize),
    /// Makes this polynomial the cofactor. No member is lost or gained.
    Relate(Laurent),
    /// With p as a variable: this polynomial is a unit, or a multiple of p.
    Vanish(Laurent),
    /// With p as a variable: this unit is a square modulo p, or not.
    Character(Laurent),
    /// With p as a variable: by p modulo this number.
    PrimeClass(u64),
    /// By how often θ ↦ θ/p can be applied.
    Rescale,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Stop {
    /// The question may have an answer on each of the parts.
    Split(Split),
    /// The question is about the field, of which too little is known so far.
    Unresolved,
    /// The question has no meaning here.
    Refused(String),
    /// These methods cannot answer it.
    Stuck(String),
    /// The statement is not true of the whole cell, and splitting will not help.
    Wrong(String),
    Failed(Error),
}

pub type Step<T> = Result<T, Stop>;

impl Stop {
    pub fn stuck(reason: &str) -> Self {
        Self::Stuck(reason.into())
    }

    pub fn reason(self) -> String {
        match self {
            Self::Refused(why) | Self::Stuck(why) | Self::Wrong(why) => why,
            Self::Failed(error) => error.to_string(),
            Self::Split(_) | Self::Unresolved => "too little is known of the members".into(),
        }
    }

    /// For work on one member, where nothing should be left undecided.
    pub fn into_error(self) -> Error {
        match self {
            Self::Failed(error) => error,
            Self::Refused(why) => Error::Input(why),
            other => Error::Check(other.reason()),
        }
    }

    /// Of two reasons, the one to act on first.
    pub fn or(self, other: Self) -> Self {
        let rank = |stop: &Self| match stop {
            Self::Failed(_) => 0,
            Self::Split(_) => 1,
            Self::Unresolved => 2,
            Self::Refused(_) => 3,
            Self::Stuck(_) | Self::Wrong(_) => 4,
        };
        if rank(&other) < rank(&self) {
            other
        } else {
            self
        }
    }
}

impl From<Split> for Stop {
    fn from(split: Split) -> Self {
        Self::Split(split)
    }
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

/// "Any" for a `decisive` value of true, and "all" for false, where some answers may be unknown.
pub fn settle(answers: impl IntoIterator<Item = Step<bool>>, decisive: bool) -> Step<bool> {
    let mut outcome: Step<bool> = Ok(!decisive);
    for answer in answers {
        match answer {
            Ok(found) if found == decisive => return Ok(decisive),
            Ok(_) => {}
            Err(stop) => {
                outcome = Err(if let Err(earlier) = outcome {
                    earlier.or(stop)
                } else {
                    stop
                })
            }
        }
    }
    outcome
}
