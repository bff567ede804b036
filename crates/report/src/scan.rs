//! What a scan does with each member.

use crate::answer::{Answer, Body, Member};
use montes_algebra::{BigInt, Budget, Error, Input, Result, ZPoly};
use montes_family::{Family, Scan};
use montes_field::{Discriminant, Options, common_index_divisors};
use montes_sextic::{Tables, Trinomial};
use num_traits::One;
use serde::{Deserialize, Serialize};
use std::fmt;
use std::ops::{AddAssign, Range, RangeInclusive};

/// Which members are shown. Any of these leaves out the reducible ones.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Filter {
    pub irreducible: bool,
    pub index_one: bool,
    pub max_disc: Option<BigInt>,
    pub common_index_divisor: bool,
}

/// Counts of members.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Tally {
    pub members: u64,
    pub irreducible: u64,
    pub reducible: u64,
    pub index_one: u64,
    /// Those on which time ran out.
    pub conditional: u64,
    pub matching: u64,
}

impl AddAssign for Tally {
    fn add_assign(&mut self, other: Self) {
        self.members += other.members;
        self.irreducible += other.irreducible;
        self.reducible += other.reducible;
        self.index_one += other.index_one;
        self.conditional += other.conditional;
        self.matching += other.matching;
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { members, irreducible, reducible, index_one, conditional, matching } = self;
        write!(
            f,
            "{members} members: {irreducible} irreducible ({index_one} of index 1), {reducible} reducible, "
        )?;
        write!(f, "{conditional} not settled in time; {matching} pass the filters")
    }
}

pub struct ScanJob {
    scan: Scan,
    ranges: Vec<RangeInclusive<BigInt>>,
    filter: Filter,
    options: Options,
    /// Whether every member is some x^6 + ax + b.
    sextic: bool,
    cross_check: bool,
}

impl ScanJob {
    pub fn new(
        family: &str,
        ranges: Vec<(String, RangeInclusive<BigInt>)>,
        filter: Filter,
        options: Options,
        cross_check: bool,
    ) -> Result<Self> {
        let (names, ranges): (Vec<_>, Vec<_>) = ranges.into_iter().unzip();
        let family = Family::with_parameters(family, &names.iter().map(String::as_str).collect::<Vec<_>>())?;
        let sextic = family.degree() == 6
            && family.is_monic()
            && family.coefficients()[2..6].iter().all(|c| c.terms().is_empty());
        if cross_check && !sextic {
            return Err(Error::input(
                "only x^6+ax+b has closed forms to cross-check; other families use the engine anyway",
            ));
        }
        Ok(Self { scan: Scan::new(family, &ranges)?, ranges, filter, options, sextic, cross_check })
    }

    pub fn scan(&self) -> &Scan {
        &self.scan
    }

    /// The members of shard `i` of `n`, counting shards from 1. In order, they make up the scan.
    pub fn shard(&self, i: u64, n: u64) -> Result<Range<u64>> {
        if i == 0 || i > n {
            return Err(Error::input(format!("there is no shard {i}/{n}: shards are numbered from 1 to N")));
        }
        let edge = |k: u64| (u128::from(self.scan.count()) * u128::from(k) / u128::from(n)) as u64;
        Ok(edge(i - 1)..edge(i))
    }

    /// All that the output depends on, apart from its format and its shard.
    pub fn description(&self) -> String {
        let (family, Filter { irreducible, index_one, max_disc, common_index_divisor }) =
            (self.scan.family(), &self.filter);
        let ranges = family
            .parameters()
            .iter()
            .zip(&self.ranges)
            .map(|(name, r)| format!(" {name}={}..{}", r.start(), r.end()));
        let flags = [
            (irreducible, " irreducible"),
            (index_one, " index-one"),
            (common_index_divisor, " common-index-divisor"),
        ];
        let flags = flags.into_iter().filter(|(set, _)| **set).map(|(_, name)| name.to_owned());
        [family.to_string()]
            .into_iter()
            .chain(ranges)
            .chain(flags)
            .chain(max_disc.iter().map(|n| format!(" max-disc={n}")))
            .collect()
    }

    /// The answer for one member, if it passes the filter. One that is not settled always passes.
    #[inline]
    pub fn answer(&self, number: u64, tally: &mut Tally, budget: &Budget) -> Result<Option<Answer<'_>>> {
        tally.members += 1;
        let member = self.scan.member(number, budget)?;
        let (f, filter) = (&member.polynomial, &self.filter);
        let discriminant =
            (member.irreducible == Some(true)).then(|| self.discriminant(f, budget)).transpose()?;
        let settled =
            member.irreducible.is_some() && discriminant.as_ref().is_none_or(Discriminant::is_certified);
        let mut passes = discriminant.as_ref().map_or(*filter == Filter::default(), |found| {
            (!filter.index_one || found.index.is_one())
                && filter
                    .max_disc
                    .as_ref()
                    .is_none_or(|most| found.field_disc.magnitude() <= most.magnitude())
        });
        let mut divisors = None;
        if let Some(found) = discriminant.as_ref().filter(|_| passes && filter.common_index_divisor) {
            passes =
                !divisors.insert(common_index_divisors(f, &found.index, &budget.with_grace())?).is_empty();
        }
        tally.irreducible += u64::from(member.irreducible == Some(true));
        tally.reducible += u64::from(member.irreducible == Some(false));
        tally.index_one +=
            u64::from(settled && discriminant.as_ref().is_some_and(|found| found.index.is_one()));
        tally.conditional += u64::from(!settled);
        tally.matching += u64::from(settled && passes);
        Ok((passes || !settled).then(|| {
            let family = self.scan.family();
            let (parameters, irreducible) = (member.parameters, member.irreducible);
            let body = Body::Member(Member {
                family,
                parameters,
                irreducible,
                discriminant,
                common_index_divisors: divisors,
            });
            Answer::new(Some(Input::new(member.polynomial, family.variable())), body)
        }))
    }

    #[inline]
    fn discriminant(&self, f: &ZPoly, budget: &Budget) -> Result<Discriminant> {
        let engine = || Discriminant::new(f, &self.options, budget);
        if !self.sextic {
            return engine();
        }
        let trinomial = Trinomial::irreducible(f.coefficients()[1].clone(), f.coefficients()[0].clone());
        let closed = Tables::corrected().discriminant(&trinomial, &self.options, budget)?;
        if self.cross_check && closed.is_certified() {
            let other = engine()?;
            if other.is_certified() && (&other.poly_disc, &other.index) != (&closed.poly_disc, &closed.index)
            {
                return Err(Error::check(format!(
                    "the tables give the index {} for {f}, and the engine {}",
                    closed.index, other.index
                )));
            }
        }
        Ok(closed)
    }
}
