//! What a claim may say of the field, for one member and for a whole cell.

use crate::oracle::{Guide, discriminant};
use itertools::Itertools;
use montes_algebra::{Budget, Result};
use montes_field::FieldIndex;
use montes_field::internal::too_many_primes;
use montes_newton::internal::DecompositionWorkings;
use montes_newton::{Decomposition, PrimeIdeal};
use montes_table::{
    BasisAnswer, Cell, Count, Example, Oracle, Prover, Scope, Splitting, Step, Stop, Value,
    require_monic,
};
use std::sync::Arc;

pub const NAMES: [&str; 5] = [
    "v_index",
    "v_field_disc",
    "v_field_index",
    "common_index_divisor",
    "primes",
];

/// The value of each name.
pub type Facts = [Step<Value>; 5];

pub fn unresolved() -> Facts {
    std::array::from_fn(|_| Err(Stop::Unresolved))
}

fn list(splitting: &Splitting) -> Value {
    Value::List(
        splitting
            .iter()
            .map(|&(e, f)| Value::List(vec![(e as i64).into(), (f as i64).into()]))
            .collect(),
    )
}

/// The engine's answer for one member.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Truth {
    pub v_index: u64,
    pub v_field_disc: u64,
    /// If it was asked for, and found in time.
    pub v_field_index: Option<u64>,
    pub common_index_divisor: bool,
    pub primes: Splitting,
}

impl Truth {
    pub fn new(
        guide: &Guide,
        example: &Example,
        with_field_index: bool,
        budget: &Budget,
    ) -> Result<Self> {
        let (f, p) = (guide.space.family.member(&example.parameters), &example.p);
        let tree = Decomposition::new(&f, p, budget)?;
        let (primes, v_field_disc) = (
            tree.splitting(budget)?,
            PrimeIdeal::v_field_disc(&tree.primes(budget)?),
        );
        let v_field_index = with_field_index
            .then(|| FieldIndex::new(&f, p, budget))
            .transpose()?
            .and_then(|found| found.exact());
        Ok(Self {
            v_index: tree.v_index(),
            v_field_disc,
            v_field_index,
            common_index_divisor: too_many_primes(p, &primes),
            primes,
        })
    }

    pub fn facts(&self) -> Facts {
        let number = |n: u64| Value::from(n as i64);
        let v_field_index = self.v_field_index.map(number).ok_or(Stop::Unresolved);
        [
            Ok(number(self.v_index)),
            Ok(number(self.v_field_disc)),
            v_field_index,
            Ok(number(self.common_index_divisor.into())),
            Ok(list(&self.primes)),
        ]
    }
}

/// The ways to write n as a sum of parts of at most this size.
fn partitions(n: usize, most: usize) -> Vec<Vec<usize>> {
    let with_first = |first: usize| {
        partitions(n - first, first)
            .into_iter()
            .map(move |rest| [vec![first], rest].concat())
    };
    if n == 0 {
        vec![Vec::new()]
    } else {
        (1..=most.min(n)).flat_map(with_first).collect()
    }
}

/// Finds the facts on cells.
pub struct Resolver<'a> {
    pub guide: &'a Guide<'a>,
    pub prover: &'a Prover<'a>,
    /// Which of the names the claim uses.
    pub wanted: [bool; 5],
}

impl Resolver<'_> {
    /// What needs no basis: p does not divide the index if its square does not divide D, and at a small
    /// prime Dedekind's question can be settled modulo p².
    pub fn quickly(&self, cell: &Cell) -> Step<Facts> {
        let (v_disc, mut facts) = (cell.valuation(&cell.discriminant()?)?, unresolved());
        let is_maximal = match cell.digits() {
            _ if require_monic(cell).is_err() => return Ok(facts),
            _ if v_disc.at_least(&Count::of(2)) == Ok(false) => true,
            Some(p)
                if self.wanted == [true, false, false, false, false]
                    && cell.steps_left.is_none() =>
            {
                self.prover.is_root_maximal(cell, p)?
            }
            _ => return Ok(facts),
        };
        facts[0] = Ok(Value::Count(if is_maximal {
            Count::of(0)
        } else {
            Count::of(1).plus(&Count::unknown(Stop::Unresolved, Stop::Unresolved))
        }));
        facts[1] = if is_maximal {
            Ok(Value::Count(v_disc))
        } else {
            Err(Stop::Unresolved)
        };
        Ok(facts)
    }

    /// The facts that are wanted. With p as a variable, the splitting is left to [`splittings`](Self::splittings).
    pub fn fully(&self, cell: &Cell, order: &mut Option<Arc<BasisAnswer>>) -> Step<Facts> {
        // A formula for the rescaled members says nothing once the rescaling has been split.
        let ((cell, gain), order) = (
            &cell.unscaled()?,
            if cell.steps_left.is_some() {
                &mut None
            } else {
                order
            },
        );
        let (mut facts, n) = (unresolved(), cell.space.degree() as u64);
        if self.wanted[0] || self.wanted[1] {
            let answer = match order {
                Some(answer) => Ok(answer.clone()),
                None => self
                    .prover
                    .establish(cell, self.guide)
                    .map(|(answer, _)| order.insert(answer).clone()),
            };
            let count = |pick: fn(&BasisAnswer) -> &montes_table::Formula| {
                answer
                    .clone()
                    .and_then(|answer| answer.scope(cell).count(&pick(&answer).expr))
            };
            facts[0] = count(|answer| &answer.v_index).map(|count| Value::Count(count.plus(gain)));
            facts[1] = count(|answer| &answer.v_field_disc).map(Value::Count);
        }
        if self.wanted[2] {
            facts[2] = self
                .prover
                .field_index(cell, self.guide, order)
                .map(|v| (v as i64).into());
        }
        if self.wanted[3] {
            facts[3] = match cell.digits().filter(|p| *p.value() < n.into()) {
                Some(p) => self
                    .prover
                    .pairs(cell, p, self.guide, order)
                    .map(|pairs| i64::from(too_many_primes(p, &pairs)).into()),
                None => self
                    .prover
                    .field_index(cell, self.guide, order)
                    .map(|v| (v as i64).into()),
            };
        }
        if let Some(p) = cell.digits().filter(|_| self.wanted[4]) {
            facts[4] = self
                .prover
                .pairs(cell, p, self.guide, order)
                .map(|pairs| list(&pairs));
        }
        Ok(facts)
    }

    /// With p as a variable: every splitting that a member may have. If `with_parity`, only those that
    /// Stickelberger's theorem allows: the discriminant of a polynomial is a square just when the numbers of
    /// its roots and of its factors have the same parity.
    pub fn splittings(&self, cell: &Cell, with_parity: bool) -> Step<Vec<Value>> {
        let (cell, mut choices) = (&cell.unscaled()?.0, Vec::new());
        for part in require_monic(cell).and_then(|()| self.guide.parts(cell))? {
            let degree = Some(part.polynomial(cell)?.len() - 1)
                .filter(|&degree| degree <= 16)
                .ok_or(Stop::stuck(
                    "a residual polynomial has too many ways to factor",
                ))?;
            let is_square = (with_parity && degree > 1)
                .then(|| cell.is_square(&discriminant(&part, cell)?))
                .transpose()?;
            let allowed = partitions(degree, degree).into_iter().filter(|degrees| {
                is_square
                    .is_none_or(|is_square| is_square == (degree - degrees.len()).is_multiple_of(2))
            });
            choices.push(
                allowed
                    .map(|degrees| {
                        degrees
                            .into_iter()
                            .map(|d| (part.e, d * part.f))
                            .collect_vec()
                    })
                    .collect_vec(),
            );
        }
        Ok(choices
            .into_iter()
            .multi_cartesian_product()
            .map(|parts| list(&parts.concat().into_iter().sorted().collect()))
            .collect())
    }
}

pub fn scope<'a>(cell: &'a Cell<'a>, facts: &Facts) -> Scope<'a> {
    Scope {
        cell,
        names: NAMES.into_iter().zip(facts.iter().cloned()).collect(),
    }
}
