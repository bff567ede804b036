//! The members of a scan, by number. A parameter in an exponent gives one family for each of its values.

use super::axis::{Axis, too_many};
use itertools::Itertools;
use montes_algebra::{BigInt, Budget, Error, Result, Template};
use montes_family::{Family, Member, Sieves};
use std::sync::OnceLock;

/// The most combinations of the parameters in exponents.
const MOST_FAMILIES: u64 = 100_000;

pub struct Members {
    template: Template,
    axes: Vec<Axis>,
    pub count: u64,
    families: Vec<OnceLock<Result<Sieves>>>,
}

impl Members {
    pub fn new(family: &str, ranges: &[String]) -> Result<Self> {
        let axes: Vec<Axis> = ranges.iter().map(|range| Axis::read(range)).try_collect()?;
        if let Some(name) = axes.iter().map(|axis| &axis.name).duplicates().next() {
            return Err(Error::input(format!("the parameter {name} is given twice")));
        }
        let template = Template::new(
            family,
            &axes.iter().map(|axis| axis.name.as_str()).collect_vec(),
        )?;
        let count = axes
            .iter()
            .try_fold(1u64, |count, axis| count.checked_mul(axis.count))
            .ok_or_else(too_many)?;
        let families: u64 = axes
            .iter()
            .enumerate()
            .filter(|(i, _)| template.binds(*i))
            .map(|(_, axis)| axis.count)
            .product();
        if families > MOST_FAMILIES {
            return Err(Error::input(format!(
                "the parameters in exponents are past the limit of {MOST_FAMILIES} values"
            )));
        }
        let members = Self {
            template,
            axes,
            count,
            families: (0..families).map(|_| OnceLock::new()).collect(),
        };
        members
            .family(0, &members.parameters(0))
            .map(drop)
            .map(|()| members)
    }

    pub fn names(&self) -> Vec<String> {
        self.axes.iter().map(|axis| axis.name.clone()).collect()
    }

    /// The family of the first member.
    pub fn first(&self) -> &Family {
        self.families[0]
            .get()
            .and_then(|first| first.as_ref().ok())
            .expect("it was built at the start")
            .family()
    }

    /// The family, if all the members have the same.
    pub fn common(&self) -> Option<&Family> {
        (0..self.axes.len())
            .all(|i| !self.template.binds(i))
            .then(|| self.first())
    }

    pub fn description(&self) -> String {
        let family = self.common().map_or_else(
            || self.template.text().split_whitespace().join(""),
            Family::to_string,
        );
        [family]
            .into_iter()
            .chain(self.axes.iter().map(Axis::to_string))
            .join(" ")
    }

    /// The last parameter varies fastest.
    #[inline]
    pub fn parameters(&self, mut number: u64) -> Vec<BigInt> {
        let value = |axis: &Axis| (axis.value(number % axis.count), number /= axis.count).0;
        let mut values = self.axes.iter().rev().map(value).collect_vec();
        values.reverse();
        values
    }

    fn family(&self, mut number: u64, values: &[BigInt]) -> Result<&Sieves> {
        let mut place = 0;
        for (i, axis) in self
            .axes
            .iter()
            .enumerate()
            .rev()
            .filter(|_| self.families.len() > 1)
        {
            place = if self.template.binds(i) {
                place * axis.count + number % axis.count
            } else {
                place
            };
            number /= axis.count;
        }
        let build = || {
            let free = self
                .axes
                .iter()
                .enumerate()
                .filter(|(i, _)| !self.template.binds(*i))
                .map(|(_, axis)| axis.name.as_str());
            let family =
                Family::with_parameters(&self.template.filled(values), &free.collect_vec())?;
            Ok(Sieves::new(family, self.count / self.families.len() as u64))
        };
        self.families[place as usize]
            .get_or_init(build)
            .as_ref()
            .map_err(Error::clone)
    }

    #[inline]
    pub fn member(&self, number: u64, budget: &Budget) -> Result<Member> {
        let values = self.parameters(number);
        let family = self.family(number, &values)?;
        if family.family().parameters().len() == values.len() {
            return family.member(values, budget);
        }
        let free = values
            .iter()
            .enumerate()
            .filter(|(i, _)| !self.template.binds(*i))
            .map(|(_, value)| value.clone());
        let mut member = family.member(free.collect(), budget)?;
        member.parameters = values;
        Ok(member)
    }
}
