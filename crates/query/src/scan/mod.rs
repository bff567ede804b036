//! What a scan does with each member.

mod axis;
mod members;

pub(crate) use axis::Axis;

use crate::answer::{Answer, Body, Columns, Failure, Kind, Local, Member};
use crate::arguments::parse_prime;
use crate::ask::Settings;
use members::Members;
use montes_algebra::{BigInt, Budget, Error, Input, Result, ZPoly, parse_integer};
use montes_field::{Discriminant, Monogenity, Options, too_many_primes};
use montes_newton::Decomposition;
use montes_sextic::{Tables, irreducible_trinomial};
use num_traits::One;
use serde::{Deserialize, Serialize};
use std::borrow::Cow;
use std::fmt;
use std::ops::{AddAssign, Range};

/// A scan as it is typed.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct ScanArguments {
    pub family: String,
    pub ranges: Vec<String>,
    pub irreducible: bool,
    pub index_one: bool,
    pub max_disc: Option<String>,
    pub common_index_divisor: bool,
    pub cross_check: bool,
    pub monogenic: bool,
    #[serde(rename = "prime")]
    pub p: Option<String>,
    pub known_primes: Vec<String>,
}

impl ScanArguments {
    pub fn from_json(json: &str) -> Result<Self> {
        serde_json::from_str(json)
            .map_err(|error| Error::input(format!("an option of the scan is wrong: {error}")))
    }
}

/// Which members are shown. Any of these leaves out the reducible ones.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct Filter {
    pub irreducible: bool,
    pub index_one: bool,
    pub max_disc: Option<BigInt>,
    pub common_index_divisor: bool,
    pub monogenic: bool,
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
    /// With the filter for monogenic fields: those for which that is not known.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub undecided: Option<u64>,
}

impl AddAssign for Tally {
    fn add_assign(&mut self, other: Self) {
        self.members += other.members;
        self.irreducible += other.irreducible;
        self.reducible += other.reducible;
        self.index_one += other.index_one;
        self.conditional += other.conditional;
        self.matching += other.matching;
        self.undecided = self
            .undecided
            .into_iter()
            .chain(other.undecided)
            .reduce(|a, b| a + b);
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            members,
            irreducible,
            reducible,
            index_one,
            conditional,
            matching,
            undecided,
        } = self;
        write!(
            f,
            "{members} members: {irreducible} irreducible ({index_one} of index 1), {reducible} reducible, "
        )?;
        write!(
            f,
            "{conditional} not settled in time; {matching} pass the filters"
        )?;
        undecided.map_or(Ok(()), |count| {
            write!(f, ", and {count} more may be monogenic")
        })
    }
}

pub struct ScanJob {
    members: Members,
    columns: Columns,
    filter: Filter,
    options: Options,
    /// Whether every member is some x^6 + ax + b.
    sextic: bool,
    cross_check: bool,
}

impl ScanJob {
    pub fn new(arguments: &ScanArguments) -> Result<Self> {
        let ScanArguments {
            ref family,
            irreducible,
            index_one,
            common_index_divisor,
            cross_check,
            monogenic,
            ..
        } = *arguments;
        let max_disc = arguments
            .max_disc
            .as_deref()
            .map(parse_integer)
            .transpose()?;
        let filter = Filter {
            irreducible,
            index_one,
            max_disc,
            common_index_divisor,
            monogenic,
        };
        let options = Settings::read(&arguments.known_primes, None, false)?.options;
        let (members, p) = (
            Members::new(family, &arguments.ranges)?,
            arguments.p.as_deref().map(parse_prime).transpose()?,
        );
        if p.is_some() && (filter.max_disc.is_some() || monogenic || cross_check) {
            return Err(Error::input(
                "a scan at one prime cannot filter by d_K or by monogenity, or cross-check",
            ));
        }
        let sextic = members.common().is_some_and(|family| {
            family.degree() == 6
                && family.is_monic()
                && family.coefficients()[2..6]
                    .iter()
                    .all(|c| c.terms().is_empty())
        });
        if cross_check && !sextic {
            return Err(Error::input(
                "only x^6+ax+b has closed forms to cross-check; other families use the engine anyway",
            ));
        }
        Ok(Self {
            columns: Columns {
                names: members.names(),
                p,
                with_generator: monogenic,
            },
            members,
            filter,
            options,
            sextic,
            cross_check,
        })
    }

    pub fn kind(&self) -> Kind<'_> {
        Kind::Scan(&self.columns)
    }

    /// What to write of a member that has no answer.
    pub fn failure<'a>(&'a self, number: u64, error: &'a Error) -> Failure<'a> {
        Failure {
            line: None,
            member: Some((&self.columns.names, self.members.parameters(number))),
            label: None,
            error,
        }
    }

    /// The members of shard `i` of `n`, counting shards from 1. In order, they make up the scan.
    pub fn shard(&self, i: u64, n: u64) -> Result<Range<u64>> {
        if i == 0 || i > n {
            return Err(Error::input(format!(
                "there is no shard {i}/{n}: shards are numbered from 1 to N"
            )));
        }
        let edge = |k: u64| (u128::from(self.members.count) * u128::from(k) / u128::from(n)) as u64;
        Ok(edge(i - 1)..edge(i))
    }

    /// All that the output depends on, apart from its format and its shard.
    pub fn description(&self) -> String {
        let Filter {
            irreducible,
            index_one,
            max_disc,
            common_index_divisor,
            monogenic,
        } = &self.filter;
        let flags = [
            (irreducible, " irreducible"),
            (index_one, " index-one"),
            (common_index_divisor, " common-index-divisor"),
            (monogenic, " monogenic"),
        ];
        let flags = flags
            .into_iter()
            .filter(|(set, _)| **set)
            .map(|(_, name)| name.to_owned());
        [self.members.description()]
            .into_iter()
            .chain(self.columns.p.iter().map(|p| format!(" at={p}")))
            .chain(flags)
            .chain(max_disc.iter().map(|n| format!(" max-disc={n}")))
            .collect()
    }

    /// The answer for one member, if it passes the filter. One that is not settled always passes.
    #[inline]
    pub fn answer(
        &self,
        number: u64,
        tally: &mut Tally,
        budget: &Budget,
    ) -> Result<Option<Answer<'_>>> {
        tally.members += 1;
        self.examine(number, Cow::Borrowed(&self.columns), tally, budget)
            .inspect_err(|error| tally.conditional += u64::from(*error == Error::TimedOut))
    }

    /// As [`answer`](Self::answer), but the answer can outlive the scan, and is not counted.
    pub fn owned_answer(&self, number: u64, budget: &Budget) -> Result<Option<Answer<'static>>> {
        let columns = Cow::Owned(self.columns.clone());
        self.examine(number, columns, &mut Tally::default(), budget)
    }

    #[inline]
    fn examine<'a>(
        &self,
        number: u64,
        columns: Cow<'a, Columns>,
        tally: &mut Tally,
        budget: &Budget,
    ) -> Result<Option<Answer<'a>>> {
        let montes_family::Member {
            parameters,
            polynomial: f,
            irreducible,
            ..
        } = self.members.member(number, budget)?;
        let filter = &self.filter;
        let is_field = irreducible == Some(true);
        let mut member = Member {
            columns,
            parameters,
            irreducible,
            local: None,
            monogenity: None,
            discriminant: None,
            common_index_divisors: None,
        };
        match &self.columns.p {
            Some(p)
                if is_field || f.degree() > 0 && f.gcd_with_derivative(budget)?.degree() == 0 =>
            {
                member.local = Some(Box::new(Local::new(
                    &Decomposition::new(&f, p, budget)?,
                    p,
                    false,
                    budget,
                )?));
            }
            None if is_field => member.discriminant = Some(self.discriminant(&f, budget)?),
            _ => {}
        }
        let (global, local) = (member.discriminant.as_ref(), member.local.as_deref());
        let settled = irreducible.is_some() && global.is_none_or(Discriminant::is_certified);
        let has_index_one = is_field
            && (global.is_some_and(|found| found.index.is_one())
                || local.is_some_and(|found| found.v_index == 0));
        let is_small = filter
            .max_disc
            .as_ref()
            .zip(global)
            .is_none_or(|(most, found)| found.field_disc.magnitude() <= most.magnitude());
        let mut passes = if is_field {
            (has_index_one || !filter.index_one) && is_small
        } else {
            *filter == Filter::default()
        };
        if passes && filter.common_index_divisor {
            let divides = |found: &&Local| {
                too_many_primes(
                    &found.p,
                    &found
                        .primes
                        .iter()
                        .map(|prime| (prime.e, prime.f))
                        .collect::<Vec<_>>(),
                )
            };
            let divisors = match global {
                Some(found) => {
                    montes_field::common_index_divisors(&f, &found.index, &budget.with_grace())?
                }
                None => local
                    .filter(divides)
                    .map(|found| found.p.clone())
                    .into_iter()
                    .collect(),
            };
            passes = !member.common_index_divisors.insert(divisors).is_empty();
        }
        if filter.monogenic {
            member.monogenity = passes
                .then(|| Monogenity::new(&f, &self.options, budget))
                .transpose()?
                .map(Box::new);
            let verdict = member
                .monogenity
                .as_ref()
                .map_or(Some(false), |found| found.is_monogenic());
            *tally.undecided.get_or_insert(0) += u64::from(verdict.is_none());
            passes = verdict == Some(true);
        }
        tally.irreducible += u64::from(is_field);
        tally.reducible += u64::from(irreducible == Some(false));
        tally.index_one += u64::from(settled && has_index_one);
        tally.conditional += u64::from(!settled);
        tally.matching += u64::from(settled && passes);
        Ok((passes || !settled).then(|| {
            Answer::new(
                Some(Input::of(f, self.members.first().variable())),
                Body::Member(member),
            )
        }))
    }

    #[inline]
    fn discriminant(&self, f: &ZPoly, budget: &Budget) -> Result<Discriminant> {
        let engine = || Discriminant::new(f, &self.options, budget);
        if !self.sextic {
            return engine();
        }
        let trinomial =
            irreducible_trinomial(f.coefficients()[1].clone(), f.coefficients()[0].clone());
        let closed = Tables::corrected().discriminant(&trinomial, &self.options, budget)?;
        if self.cross_check && closed.is_certified() {
            let other = engine()?;
            if other.is_certified()
                && (&other.poly_disc, &other.index) != (&closed.poly_disc, &closed.index)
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
