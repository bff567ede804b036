//! The conditions of a row.

use montes_algebra::BigInt;

/// The digits of a parameter from p^`shift` on, modulo p^`digits`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Unit {
    pub parameter: usize,
    pub shift: u32,
    pub digits: u32,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum ClassCondition {
    /// least ≤ v_p(parameter) ≤ most.
    Valuation {
        parameter: usize,
        least: u32,
        most: Option<u32>,
    },
    /// The `units` together take one of these lists of values.
    Congruence {
        units: Vec<Unit>,
        values: Vec<Vec<BigInt>>,
    },
    /// v_p(D) has this value.
    Discriminant(u64),
    /// D/p^`shift` is one of these modulo p^`digits`.
    DiscriminantUnit {
        shift: u64,
        digits: u32,
        values: Vec<BigInt>,
    },
    /// The member is in none of the rows at these places.
    Except(Vec<usize>),
}

impl ClassCondition {
    /// Roughly how much there is to read.
    pub(super) fn length(&self) -> usize {
        match self {
            Self::Valuation { .. } | Self::Discriminant(_) => 2,
            Self::Congruence { units, values } => 2 + units.len() * values.len(),
            Self::DiscriminantUnit { values, .. } => 2 + values.len(),
            Self::Except(rows) => 6 + rows.len(),
        }
    }
}
