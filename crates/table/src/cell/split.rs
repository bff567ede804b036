//! Cutting a cell into cells that together hold all its members.

use super::count::Count;
use super::product::Product;
use super::region::Cell;
use super::relation::Relation;
use super::stop::{Split, Step, Stop};
use super::taylor::{Leading, MOST_POINTS};
use super::valuation::valuation_at;
use crate::class::{Ball, BallWorkings};
use crate::space::{COFACTOR, COORDINATES, POWERS, PRIME};
use montes_algebra::BigInt;
use montes_algebra::internal::laurent::{Laurent, SLOTS};
use num_integer::Integer;
use num_traits::{One, Signed};
use std::sync::Arc;

impl Cell<'_> {
    /// The parts that may hold a member with D ≠ 0.
    pub fn split(&self, split: &Split) -> Step<Vec<Self>> {
        let variable = |slot: usize| Laurent::power(slot, 1);
        let parts = match split {
            &Split::Step(slot) => [
                self.as_unit(slot)?,
                vec![
                    self.with(slot, &(&self.p_to(1) * &variable(slot)))?
                        .stepped(slot, |left| left.saturating_sub(1)),
                ],
            ]
            .concat(),
            &Split::Digit(slot) => self.by_digit(slot)?,
            &Split::Tail(slot) => {
                let (cell, power) = self.with_new_power()?;
                let mut parts = cell
                    .with(slot, &(&variable(power) * &variable(slot)))?
                    .as_unit(slot)?;
                parts.push(self.with(slot, &Laurent::default())?.stepped(slot, |_| 0));
                parts
            }
            &Split::Peel(slot) => vec![
                self.with(slot, &Laurent::integer(1))?,
                self.with(slot, &(&self.p_to(1) * &variable(slot)))?,
            ],
            &Split::Parity(slot, period) => {
                let part = |i: i32| {
                    self.with(
                        slot,
                        &(&self.p_to(i) * &Laurent::power(slot, period as i32)),
                    )
                };
                (0..period as i32).map(part).collect::<Step<_>>()?
            }
            &Split::Order(first, second) => {
                let both = &variable(first) * &variable(second);
                vec![
                    self.with(first, &both)?,
                    self.with(second, &(&both * &self.p_to(1)))?,
                ]
            }
            Split::Relate(g) => vec![self.related(g, variable(COFACTOR))?],
            Split::Vanish(g) => self.by_vanishing(g)?,
            Split::Character(g) => {
                let with = |is_square| Self {
                    characters: [&self.characters[..], &[(g.clone(), is_square)]].concat(),
                    ..self.clone()
                };
                vec![with(true), with(false)]
            }
            Split::PrimeClass(modulus) => {
                let ((residue, old), new) = (self.prime_class, self.prime_class.1.lcm(modulus));
                if new > 10_000 {
                    return Err(Stop::stuck("there are too many classes of primes"));
                }
                self.primes.exclude(&BigInt::from(new).into())?;
                let residues = (residue..new)
                    .step_by(old as usize)
                    .filter(|residue| residue.gcd(&new) == 1);
                residues
                    .map(|residue| Self {
                        prime_class: (residue, new),
                        ..self.clone()
                    })
                    .collect()
            }
            Split::Rescale => vec![self.rescaled()?],
        };
        let mut kept = Vec::new();
        for part in parts {
            kept.extend((!part.is_empty()?).then_some(Self {
                depth: self.depth + 1,
                ..part
            }));
        }
        Ok(kept)
    }

    fn stepped(mut self, slot: usize, change: fn(u32) -> u32) -> Self {
        if let Some(left) = self
            .steps_left
            .as_mut()
            .zip(slot.checked_sub(COORDINATES.start))
            .map(|(all, i)| &mut all[i])
        {
            *left = change(*left);
        }
        self
    }

    fn with_new_power(&self) -> Step<(Self, usize)> {
        let (mut cell, slot) = (self.clone(), POWERS.start + self.chart.powers);
        Arc::make_mut(&mut cell.chart).powers += 1;
        if POWERS.contains(&slot) {
            Ok((cell, slot))
        } else {
            Err(Stop::stuck("too many valuations are unbounded"))
        }
    }

    fn by_digit(&self, slot: usize) -> Step<Vec<Self>> {
        let p = self
            .digits()
            .filter(|p| *p.value() <= MOST_POINTS.into())
            .ok_or(Stop::stuck("the prime is too large to enumerate"))?;
        let part = |ball: Ball| {
            let mut cell = self.clone();
            cell.is_unit[slot] = p.valuation(&ball.residue) == Some(0);
            Arc::make_mut(&mut cell.balls)[slot] = ball;
            cell
        };
        Ok(self.balls[slot].children(p).map(part).collect())
    }

    /// The parts on which a free coordinate is a unit.
    fn as_unit(&self, slot: usize) -> Step<Vec<Self>> {
        let mut cell = self.clone();
        cell.is_unit[slot] = true;
        if let Some(relation) = self
            .chart
            .relation
            .as_ref()
            .filter(|relation| relation.rule.as_ref().is_none_or(|rule| rule.0 == COFACTOR))
        {
            cell.set_relation(&relation.zero)?;
        }
        if self.digits().is_some() {
            Ok(cell.by_digit(slot)?.split_off(1))
        } else {
            Ok(vec![cell])
        }
    }

    /// The cell in which `image` stands for what a slot stood for.
    pub fn with(&self, slot: usize, image: &Laurent) -> Step<Self> {
        let mut cell = self.clone();
        let chart = Arc::make_mut(&mut cell.chart);
        chart
            .parameters
            .iter_mut()
            .for_each(|parameter| *parameter = parameter.substitute(slot, image));
        for atom in &mut chart.atoms {
            *atom = (&atom.polynomial()?.substitute(slot, image)).into();
        }
        if std::mem::take(&mut cell.is_unit[slot]) {
            cell.units.push(Laurent::power(slot, 1));
        }
        let modulo_p = |g: &Laurent| g.substitute(slot, image).coefficient(PRIME, 0);
        cell.units.iter_mut().for_each(|g| *g = modulo_p(g));
        cell.characters
            .iter_mut()
            .for_each(|(g, _)| *g = modulo_p(g));
        // A unit that became a term makes units of its variables.
        for (_, monomial) in cell.units.iter().filter_map(Laurent::as_term) {
            (COFACTOR..SLOTS).for_each(|slot| cell.is_unit[slot] |= monomial[slot] > 0);
        }
        for g in cell.units.iter_mut().filter(|g| !g.is_zero()) {
            let (term, rest) = g.content();
            term.as_term()
                .map_or(Ok(()), |(c, _)| self.primes.exclude(&c))?;
            *g = rest;
        }
        if let Some(relation) = &self.chart.relation {
            cell.set_relation(&relation.zero.substitute(slot, image))?;
        }
        Ok(cell)
    }

    fn set_relation(&mut self, zero: &Laurent) -> Step<()> {
        // A factor that may vanish stays, but powers of p and units go.
        let (term, rest) = zero.content();
        let may_vanish = |slot: usize| {
            if slot >= COFACTOR && !self.is_unit[slot] {
                term.lowest()[slot]
            } else {
                0
            }
        };
        let cost = |lead: &Laurent| {
            self.digits()
                .zip(lead.as_term())
                .map_or(0, |(p, (c, _))| valuation_at(p, &c))
        };
        let relation = Relation::new(
            rest.shifted(&std::array::from_fn(may_vanish)),
            |slot| self.is_unit[slot],
            cost,
        );
        Arc::make_mut(&mut self.chart).relation = Some(relation).filter(|_| !zero.is_zero());
        Ok(())
    }

    fn related(&self, g: &Laurent, value: Laurent) -> Step<Self> {
        let mut cell = self.clone();
        cell.set_relation(&(g - &value))?;
        Ok(cell)
    }

    fn by_vanishing(&self, g: &Laurent) -> Step<Vec<Self>> {
        let (term, leading) = g.coefficient(PRIME, 0).content();
        term.as_term()
            .map_or(Ok(()), |(c, _)| self.primes.exclude(&c))?;
        let unit = Self {
            units: [&self.units[..], std::slice::from_ref(&leading)].concat(),
            ..self.clone()
        };
        // g = c·y + rest is p times a new y.
        let solved = |g: &Laurent| {
            let linear = |slot: usize| {
                Some((
                    slot,
                    g.coefficient(slot, 1)
                        .as_constant()
                        .filter(|_| g.degree(slot) == 1)?,
                ))
            };
            let (slot, c) = (COFACTOR..SLOTS)
                .rev()
                .filter_map(linear)
                .min_by_key(|(_, c)| !c.abs().is_one())?;
            let image = (&(&self.p_to(1) * &Laurent::power(slot, 1)) - &g.coefficient(slot, 0))
                .scaled(&c.recip());
            Some(
                self.primes
                    .exclude(&c)
                    .and_then(|()| self.with(slot, &image))
                    .map(|cell| cell.stepped(slot, |left| if left > 0 { u32::MAX } else { 0 })),
            )
        };
        let has_room = self.chart.relation.is_none();
        let vanishing = match solved(g)
            .or_else(|| solved(&leading))
            .filter(|_| !has_room || !self.is_atom(g))
        {
            Some(cell) => cell?,
            None if has_room => self.related(g, &self.p_to(1) * &Laurent::power(COFACTOR, 1))?,
            None => Self {
                is_lost: true,
                ..self.clone()
            },
        };
        Ok(vec![unit, vanishing])
    }

    /// Every member is a power of the rescaling times one that is rescaled as seldom as this cell allows.
    fn rescaled(&self) -> Step<Self> {
        let weights = &self
            .space
            .rescaling
            .as_ref()
            .ok_or(Stop::stuck("the family has no rescaling"))?
            .weights;
        let (mut cell, power) = self.with_new_power()?;
        cell.steps_left = Some(
            self.chart
                .parameters
                .iter()
                .zip(weights)
                .map(|(parameter, &weight)| if parameter.is_zero() { 0 } else { weight })
                .collect(),
        );
        for (slot, &weight) in COORDINATES.zip(weights).filter(|(_, weight)| **weight > 0) {
            cell = cell.with(
                slot,
                &(&Laurent::power(power, weight as i32) * &Laurent::power(slot, 1)),
            )?;
        }
        Ok(cell)
    }

    /// After a split by rescaling: the cell with θ ↦ θ/p applied as often as all its members allow, and what
    /// that takes from v_p(index). The fields are the same, and so are the coordinates.
    pub fn unscaled(&self) -> Step<(Self, Count)> {
        let mut cell = self.clone();
        let Some(rescaling) = self
            .space
            .rescaling
            .as_ref()
            .filter(|_| self.steps_left.is_some())
        else {
            return Ok((cell, Count::of(0)));
        };
        let weighted = || self.chart.parameters.iter().zip(&rescaling.weights);
        let times = |order: &dyn Fn(&Laurent) -> i32| {
            let each = weighted()
                .filter(|(own, _)| !own.is_zero())
                .filter_map(|(own, &weight)| order(own).checked_div(weight as i32));
            each.min().unwrap_or(0).max(0)
        };
        let of_p = times(&|g| match self.digits().zip(g.content().0.as_term()) {
            Some((p, (c, _))) => valuation_at(p, &c) as i32,
            None => g.lowest()[PRIME],
        });
        let factor = POWERS.fold(self.p_to(of_p), |factor, slot| {
            &factor * &Laurent::power(slot, times(&|g| g.lowest()[slot]))
        });
        Arc::make_mut(&mut cell.chart).parameters = weighted()
            .map(|(own, &weight)| own * &factor.pow(-(weight as i32)))
            .collect();
        let atoms = self
            .space
            .atoms
            .iter()
            .map(|(atom, _)| cell.image(atom))
            .collect::<Step<_>>()?;
        Arc::make_mut(&mut cell.chart).atoms = atoms;
        let n = self.space.degree() as i64;
        Ok((
            cell,
            self.valuation(&Product::from(&factor))?
                .times(i64::from(rescaling.scale) * n * (n - 1) / 2),
        ))
    }

    /// Whether the cell is seen to hold no member with D ≠ 0 that no other cell holds.
    fn is_empty(&self) -> Step<bool> {
        let vanishes = |atom: &Product| {
            atom.term.is_zero() || atom.factors.iter().any(|(g, _)| self.reduce(g).is_zero())
        };
        if self
            .steps_left
            .as_ref()
            .is_some_and(|left| left.iter().all(|&steps| steps == 0))
            || self.chart.atoms.iter().any(vanishes)
            || self.units.iter().any(|g| {
                g.is_zero()
                    || self.reduce(g).lowest()[PRIME] > 0 && self.is_integral(&self.reduce(g))
            })
        {
            return Ok(true);
        }
        let Some(Relation { zero, .. }) = &self.chart.relation else {
            return Ok(false);
        };
        match self.digits() {
            Some(p) => Ok(Leading::new(zero, self, p).is_constant()),
            None => {
                let (mut bare, leading) = (self.clone(), zero.coefficient(PRIME, 0));
                Arc::make_mut(&mut bare.chart).relation = None;
                Ok(
                    !POWERS.clone().any(|slot| leading.has(slot))
                        && bare.is_known_unit(&leading)?,
                )
            }
        }
    }

    /// With p as a variable: whether the denominator can be taken as prime to p.
    fn is_integral(&self, g: &Laurent) -> bool {
        self.primes.exclude(&g.denominator().clone().into()).is_ok()
    }
}
