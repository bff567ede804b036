//! Conditions on a member, in the terms that one prime, or one sign, can answer.

use super::signs::Sign;
use montes_algebra::Prime;
use montes_condition::{Condition, Term};

/// Something that a member may meet at one prime.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Local {
    /// The condition is not false: it is true, or it has no value.
    Meets(Condition),
    /// f has a factor of this degree over Q_p.
    HasFactor(usize),
}

/// As in [`Local::Meets`], a condition at a prime counts as met where it has no value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Atom {
    Everywhere(Local),
    At(Prime, Condition),
    Somewhere(Condition),
    /// At the p over which the whole claim is quantified.
    AtChosen(Condition),
    Sign(Sign),
    /// The condition has this truth. All that is known of it is that it cannot have both.
    Free(Condition, bool),
    /// Every member meets this. It marks the case in which the term may have no value.
    NoValue(Term),
    /// Likewise, where the term may be a fraction and an integer is wanted.
    NoInteger(Term),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Case {
    Atom(Atom),
    All(Vec<Case>),
    Any(Vec<Case>),
}

impl From<Atom> for Case {
    fn from(atom: Atom) -> Self {
        Self::Atom(atom)
    }
}

impl From<bool> for Case {
    fn from(is_met: bool) -> Self {
        if is_met { Self::ALWAYS } else { Self::NEVER }
    }
}

impl Case {
    pub const ALWAYS: Self = Self::All(Vec::new());
    pub const NEVER: Self = Self::Any(Vec::new());

    pub fn all(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::joined(true, parts)
    }

    pub fn any(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::joined(false, parts)
    }

    /// "And" if `is_all`, and else "or". Conditions at one prime become one.
    pub fn joined(is_all: bool, parts: impl IntoIterator<Item = Self>) -> Self {
        let mut flat: Vec<Self> = Vec::new();
        for part in parts {
            let pieces = match part {
                Self::All(inner) if is_all => inner,
                Self::Any(inner) if !is_all => inner,
                decisive if decisive == (!is_all).into() => return decisive,
                other => vec![other],
            };
            for piece in pieces {
                if !flat
                    .iter_mut()
                    .any(|earlier| earlier.absorb(&piece, is_all))
                {
                    flat.push(piece);
                }
            }
        }
        match flat.len() {
            1 => flat.remove(0),
            _ if is_all => Self::All(flat),
            _ => Self::Any(flat),
        }
    }

    /// Joins another case to this one, if they are equal or speak of the same prime.
    fn absorb(&mut self, other: &Self, is_all: bool) -> bool {
        if self == other {
            return true;
        }
        let (own, more) = match (self, other) {
            (Self::Atom(Atom::At(p, own)), Self::Atom(Atom::At(q, more))) if p == q => (own, more),
            (Self::Atom(Atom::AtChosen(own)), Self::Atom(Atom::AtChosen(more))) => (own, more),
            _ => return false,
        };
        let join = if is_all {
            Condition::and
        } else {
            Condition::or
        };
        *own = join(own.clone(), more.clone());
        true
    }

    /// Whether the cells at some prime hear of it.
    pub fn reaches_a_prime(&self) -> bool {
        match self {
            Self::All(parts) | Self::Any(parts) => parts.iter().any(Self::reaches_a_prime),
            Self::Atom(atom) => !matches!(
                atom,
                Atom::Sign(_) | Atom::Free(..) | Atom::NoValue(_) | Atom::NoInteger(_)
            ),
        }
    }
}
