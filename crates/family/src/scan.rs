//! The members of a family over a box of parameters.

use crate::Family;
use crate::sieves::Sieves;
use montes_algebra::{BigInt, Budget, Error, Result, ZPoly};
use num_traits::ToPrimitive;
use std::ops::RangeInclusive;

/// One member of a [`Scan`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Member {
    /// The values of the parameters.
    pub parameters: Vec<BigInt>,
    /// The polynomial, which need not be primitive.
    pub polynomial: ZPoly,
    /// Whether it is irreducible over Q, unless time ran out. A constant is not.
    pub irreducible: Option<bool>,
}

/// A family with a range for each parameter. Members are numbered so that the last parameter
/// varies fastest, and may be taken in any order, from any thread.
///
/// ```
/// use montes_algebra::Budget;
/// use montes_family::{Family, Scan};
///
/// let scan = Scan::new(Family::parse("x^2 - a")?, &[2.into()..=5.into()])?;
/// assert_eq!(scan.count(), 4);
/// assert_eq!(scan.member(2, &Budget::unlimited())?.irreducible, Some(false));
/// # Ok::<(), montes_algebra::Error>(())
/// ```
#[derive(Debug)]
pub struct Scan {
    /// The first value and the number of values of each parameter.
    ranges: Vec<(BigInt, u64)>,
    count: u64,
    sieves: Sieves,
}

impl Scan {
    /// Takes one nonempty range for each parameter of the family.
    pub fn new(family: Family, ranges: &[RangeInclusive<BigInt>]) -> Result<Self> {
        let names = family.parameters();
        if ranges.len() != names.len() {
            return Err(Error::input(format!(
                "the family needs {} ranges, one for each parameter",
                names.len()
            )));
        }
        if let Some((_, name)) = ranges.iter().zip(names).find(|(range, _)| range.is_empty()) {
            return Err(Error::input(format!(
                "the range of {name} is empty: its first end is above its last"
            )));
        }
        let sized = |range: &RangeInclusive<BigInt>| {
            Some((
                range.start().clone(),
                (range.end() - range.start() + 1u8).to_u64()?,
            ))
        };
        let too_many = || Error::input("the scan is past the limit of 2^64 members");
        let ranges: Vec<_> = ranges
            .iter()
            .map(sized)
            .collect::<Option<_>>()
            .ok_or_else(too_many)?;
        let count = ranges
            .iter()
            .try_fold(1u64, |count, range| count.checked_mul(range.1))
            .ok_or_else(too_many)?;
        Ok(Self {
            sieves: Sieves::new(family, count),
            ranges,
            count,
        })
    }

    /// The family.
    pub fn family(&self) -> &Family {
        self.sieves.family()
    }

    /// The number of members.
    pub fn count(&self) -> u64 {
        self.count
    }

    /// The parameters of member `number`, counting from 0.
    pub fn parameters(&self, mut number: u64) -> Vec<BigInt> {
        let mut parameters = vec![BigInt::ZERO; self.ranges.len()];
        for (value, (first, count)) in parameters.iter_mut().zip(&self.ranges).rev() {
            let offset = number % count;
            *value = first.to_i64().map_or_else(
                || first + offset,
                |first| (i128::from(first) + i128::from(offset)).into(),
            );
            number /= count;
        }
        parameters
    }

    /// Member `number`, counting from 0, with its irreducibility decided.
    pub fn member(&self, number: u64, budget: &Budget) -> Result<Member> {
        self.sieves.member(self.parameters(number), budget)
    }
}
