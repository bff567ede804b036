//! The members of a family, one at a time.

use super::answer::Answer;
use super::subject::texts;
use montes_query::{Budget, Result, ScanArguments, ScanJob};
use std::fmt::{self, Display};
use std::ops::Range;

/// `montes scan`: the members of a family in turn, with the last parameter varying fastest.
/// Any filter leaves out the reducible members.
///
/// ```
/// use montes::Budget;
/// use montes::ask::{Format, Scan, Style};
///
/// let scan = Scan::new("x^2 - a", ["a=2..7"]).index_one();
/// let members = scan.run(&Budget::unlimited())?.collect::<montes::Result<Vec<_>>>()?;
/// assert_eq!(members.len(), 4);
/// assert_eq!(members[2].data()["parameters"]["a"], "6");
/// assert_eq!(Style::new(Format::Csv).render_all(&members)?.lines().count(), 5);
/// # Ok::<(), montes::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Scan {
    arguments: ScanArguments,
    /// This is part `shard` of `shards`.
    shard: u64,
    shards: u64,
}

impl Scan {
    /// For a family, and a range such as `a=-10..10` or `a=1,3,5` for each parameter.
    pub fn new(family: impl Display, ranges: impl IntoIterator<Item = impl Display>) -> Self {
        let arguments = ScanArguments {
            family: family.to_string(),
            ranges: texts(ranges),
            ..ScanArguments::default()
        };
        Self {
            arguments,
            shard: 1,
            shards: 1,
        }
    }

    /// Answers at the prime `p` alone, and factors no integer.
    #[must_use]
    pub fn at(mut self, p: impl Display) -> Self {
        self.arguments.p = Some(p.to_string());
        self
    }

    /// Primes to divide by before any search for factors.
    #[must_use]
    pub fn known_primes(mut self, primes: impl IntoIterator<Item = impl Display>) -> Self {
        self.arguments.known_primes = texts(primes);
        self
    }

    /// Keeps the members whose field discriminant is at most `bound` in absolute value.
    #[must_use]
    pub fn max_disc(mut self, bound: impl Display) -> Self {
        self.arguments.max_disc = Some(bound.to_string());
        self
    }

    /// Keeps the irreducible members.
    #[must_use]
    pub fn irreducible(mut self) -> Self {
        self.arguments.irreducible = true;
        self
    }

    /// Keeps the members of index 1.
    #[must_use]
    pub fn index_one(mut self) -> Self {
        self.arguments.index_one = true;
        self
    }

    /// Keeps the members whose field has a common index divisor.
    #[must_use]
    pub fn common_index_divisor(mut self) -> Self {
        self.arguments.common_index_divisor = true;
        self
    }

    /// Keeps the members whose field is found to have a power basis.
    #[must_use]
    pub fn monogenic(mut self) -> Self {
        self.arguments.monogenic = true;
        self
    }

    /// For x^6 + ax + b, compares the closed forms with the general algorithm.
    #[must_use]
    pub fn cross_check(mut self) -> Self {
        self.arguments.cross_check = true;
        self
    }

    /// Does part `i` of `n`, counting from 1. In order the parts make up the scan, so each may have a thread.
    #[must_use]
    pub fn shard(mut self, i: u64, n: u64) -> Self {
        self.shard = i;
        self.shards = n;
        self
    }

    /// Reads the question. The members are worked out as they are asked for, all within the one budget.
    pub fn run<'a>(&self, budget: &Budget<'a>) -> Result<Members<'a>> {
        let job = ScanJob::new(&self.arguments)?;
        let left = job.shard(self.shard, self.shards)?;
        Ok(Members {
            job,
            left,
            budget: *budget,
        })
    }
}

/// The answers of a [`Scan`]. If the budget ends first, its error is the last item.
pub struct Members<'a> {
    job: ScanJob,
    /// The numbers of the members that are still to come.
    left: Range<u64>,
    budget: Budget<'a>,
}

impl Iterator for Members<'_> {
    type Item = Result<Answer>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let number = self.left.next()?;
            if let Err(error) = self.budget.check() {
                self.left.start = self.left.end;
                return Some(Err(error));
            }
            let found = self.job.owned_answer(number, &self.budget);
            if let Some(found) = found.transpose() {
                return Some(found.map(Answer));
            }
        }
    }
}

impl fmt::Debug for Members<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Members({}, {:?})", self.job.description(), self.left)
    }
}
