//! The valuation of a rational function on a cell, and the split that would settle it.

use super::count::Count;
use super::product::Product;
use super::region::Cell;
use super::stop::{Split, Step, Stop};
use super::taylor::Leading;
use crate::space::{COFACTOR, COORDINATES, POWERS, PRIME, ROOT};
use montes_algebra::internal::laurent::{Laurent, Monomial, SLOTS};
use montes_algebra::{BigInt, BigRational, Budget, Prime};
use montes_integer::kronecker;
use num_traits::{Signed, Zero};

/// v_p of a nonzero rational number.
pub fn valuation_at(p: &Prime, c: &BigRational) -> i64 {
    p.valuation(c.numer()).unwrap_or(0) as i64 - p.valuation(c.denom()).unwrap_or(0) as i64
}

impl Cell<'_> {
    pub fn valuation(&self, value: &Product) -> Step<Count> {
        let Some((c, monomial)) = value.term.as_term() else {
            return Ok(Count::infinity());
        };
        let mut sum = self.valuation_of_term(&c, &monomial)?;
        for (g, k) in &value.factors {
            let own = self.valuation_of_factor(g)?;
            if *k < 0 && !own.exact()?.infinite.is_zero() {
                return Err(Stop::Refused("division by zero".into()));
            }
            sum = sum.plus(&own.times((*k).into()));
        }
        Ok(if sum.infinite.is_zero() {
            sum
        } else {
            Count::infinity()
        })
    }

    fn valuation_of_term(&self, c: &BigRational, monomial: &Monomial) -> Step<Count> {
        if monomial[ROOT] != 0 {
            return Err(Stop::Refused("the variable has no valuation".into()));
        }
        let mut count = Count::of(match self.digits() {
            Some(p) => valuation_at(p, c),
            None => self.primes.exclude(c).map(|()| monomial[PRIME].into())?,
        });
        count.slopes =
            std::array::from_fn(|i| Count::of(monomial[POWERS.start + i].into()).constant);
        for slot in (COFACTOR..SLOTS).filter(|&slot| monomial[slot] != 0 && !self.is_unit[slot]) {
            let ball = &self.balls[slot];
            let own = match self.digits().and_then(|p| p.valuation(&ball.residue)) {
                Some(v) => Count::of(v as i64),
                None if ball.level > 0 => Count::of(ball.level.into()).plus(&Count::unknown(
                    Split::Digit(slot).into(),
                    Split::Digit(slot).into(),
                )),
                None => Count::unknown(Split::Step(slot).into(), self.pin(slot).into()),
            };
            count = count.plus(
                &if monomial[slot] < 0 {
                    own.exact()?
                } else {
                    &own
                }
                .times(monomial[slot].into()),
            );
        }
        Ok(count)
    }

    fn valuation_of_factor(&self, g: &Laurent) -> Step<Count> {
        let (term, g) = self.reduce(g).content();
        let Some((c, monomial)) = term.as_term() else {
            return Ok(Count::infinity());
        };
        let known = self.valuation_of_term(&c, &monomial)?;
        if g.terms().len() == 1 {
            return Ok(known);
        } else if g.has(ROOT) {
            return Err(Stop::Refused("the variable has no valuation".into()));
        }
        let (least, slots): (_, Vec<_>) = match self.digits() {
            Some(p) => {
                let leading = Leading::new(&g, self, p);
                (
                    leading.least,
                    if leading.is_constant() {
                        Vec::new()
                    } else {
                        leading.slots().collect()
                    },
                )
            }
            None => {
                let leading = g.coefficient(PRIME, 0);
                let is_unit = !POWERS.clone().any(|slot| leading.has(slot))
                    && self.is_known_unit(&leading)?;
                (
                    0,
                    (0..SLOTS)
                        .filter(|&slot| !is_unit && leading.has(slot))
                        .collect(),
                )
            }
        };
        let known = known.plus(&Count::of(least as i64));
        if slots.is_empty() {
            return Ok(known);
        }
        // A power of p in the leading form would hide a split that ends.
        let (nearer, exact) = match (
            slots.iter().find(|slot| POWERS.contains(slot)),
            slots
                .iter()
                .find(|&&slot| slot >= COFACTOR && self.is_free(slot)),
        ) {
            (_, Some(&free))
                if self.digits().is_some()
                    || self.is_atom(&g)
                    || g.has(COFACTOR)
                    || g.coefficient(PRIME, 0).lowest()[free] > 0 =>
            {
                (
                    Split::Step(free),
                    if self.can_rescale() == Some(None) {
                        Split::Rescale
                    } else {
                        Split::Step(free)
                    },
                )
            }
            (Some(&power), _) => (Split::Peel(power), Split::Peel(power)),
            _ if self.digits().is_none() => (Split::Vanish(g.clone()), Split::Vanish(g)),
            _ => {
                let digit = Split::Digit(self.coarsest(slots).expect("there is a slot"));
                let relate = self.can_relate(&g).then(|| Split::Relate(g.clone()));
                (
                    relate
                        .clone()
                        .filter(|_| self.is_atom(&g))
                        .unwrap_or(digit.clone()),
                    relate.unwrap_or(digit),
                )
            }
        };
        Ok(known.plus(&Count::unknown(nearer.into(), exact.into())))
    }

    pub fn is_atom(&self, g: &Laurent) -> bool {
        self.chart
            .atoms
            .iter()
            .flat_map(|atom| &atom.factors)
            .any(|(own, _)| own == g)
    }

    /// There is room for one relation. It must not be taken from an atom of the discriminant that may vanish.
    fn can_relate(&self, g: &Laurent) -> bool {
        let is_settled = |own: &Laurent| {
            self.digits()
                .is_some_and(|p| Leading::new(own, self, p).is_constant())
        };
        self.chart.relation.is_none()
            && self
                .chart
                .atoms
                .iter()
                .flat_map(|atom| &atom.factors)
                .all(|(own, _)| own == g || is_settled(own))
    }

    /// Of some slots, the one of which the fewest digits are fixed.
    pub fn coarsest(&self, slots: impl IntoIterator<Item = usize>) -> Option<usize> {
        slots
            .into_iter()
            .min_by_key(|&slot| (self.balls[slot].level, slot))
    }

    /// The split that tells more about a slot.
    pub fn refinement(&self, slot: usize) -> Split {
        match slot {
            _ if POWERS.contains(&slot) => Split::Peel(slot),
            _ if self.is_free(slot) => Split::Step(slot),
            _ => Split::Digit(slot),
        }
    }

    /// A split that makes the box smaller.
    pub fn any_refinement(&self) -> Stop {
        let occurs = |slot: &usize| {
            self.chart
                .parameters
                .iter()
                .chain(self.chart.relation.iter().map(|relation| &relation.zero))
                .any(|g| g.has(*slot))
        };
        let power = POWERS
            .clone()
            .find(occurs)
            .filter(|_| self.depth.is_multiple_of(3));
        let slot = power.or_else(|| self.coarsest((COFACTOR..SLOTS).filter(occurs)));
        slot.map_or(Stop::stuck("the cell is one member"), |slot| {
            self.refinement(slot).into()
        })
    }

    /// The least valuation of a parameter that is a term, leaving out the powers of p.
    pub fn floor(&self, parameter: &Laurent) -> Option<i64> {
        let (c, monomial) = parameter.as_term()?;
        Some(
            self.digits()
                .map_or(monomial[PRIME].into(), |p| valuation_at(p, &c)),
        )
    }

    /// `None` if no member can be rescaled. Otherwise a free coordinate that stands in the way of rescaling
    /// all members, if one does. After a split by rescaling, this asks about rescaling once more.
    pub fn can_rescale(&self) -> Option<Option<usize>> {
        let weights = &self
            .space
            .rescaling
            .as_ref()
            .filter(|_| self.chart.relation.is_none())?
            .weights;
        let mut short = None;
        for (i, (parameter, &weight)) in self
            .chart
            .parameters
            .iter()
            .zip(weights)
            .enumerate()
            .filter(|(_, (own, weight))| **weight > 0 && !own.is_zero())
        {
            let slot = COORDINATES.start + i;
            let floor = self
                .floor(parameter)
                .filter(|_| self.is_free(slot) && parameter.degree(slot) == 1)?;
            let is_short = self
                .steps_left
                .as_ref()
                .map_or(floor < weight.into(), |left| left[i] > 0);
            short = short.or(is_short.then_some(slot));
        }
        Some(short).filter(|short| short.is_some() || self.steps_left.is_none())
    }

    /// The split that gives a free coordinate an exact valuation. Rescaling comes first, as it
    /// leaves fewer valuations unbounded.
    fn pin(&self, slot: usize) -> Split {
        match self.can_rescale() {
            Some(None) => Split::Rescale,
            Some(Some(short)) => Split::Step(short),
            None => Split::Tail(slot),
        }
    }

    /// The exact valuation of each atom of the discriminant. A coordinate gets a power of p only
    /// when the other atoms have been settled.
    pub fn valuations_of_atoms(&self) -> Step<Vec<Count>> {
        let counts = self
            .chart
            .atoms
            .iter()
            .map(|atom| self.valuation(atom))
            .collect::<Step<Vec<_>>>()?;
        let mut stops: Vec<Stop> = counts
            .iter()
            .filter_map(|count| count.exact().err())
            .collect();
        stops.sort_by_key(|stop| matches!(stop, Stop::Split(Split::Tail(_))));
        match &stops[..] {
            [] => Ok(counts),
            [
                Stop::Split(Split::Tail(first)),
                Stop::Split(Split::Tail(second)),
                ..,
            ] if first != second => {
                let floor = |slot: usize| {
                    self.chart
                        .parameters
                        .get(slot.checked_sub(COORDINATES.start)?)
                        .and_then(|own| self.floor(own))
                };
                Err(Split::Step(if floor(*first) <= floor(*second) {
                    *first
                } else {
                    *second
                })
                .into())
            }
            [first, ..] => Err(first.clone()),
        }
    }

    /// With p as a variable: a polynomial as a constant, a monomial and powers of the cell's units.
    fn in_units(&self, g: &Laurent) -> (Laurent, Vec<(Laurent, i32)>) {
        let (mut rest, mut factors) = (g.clone(), Vec::new());
        for unit in self.units.iter().filter(|unit| unit.terms().len() > 1) {
            let k;
            (rest, k) = rest.remove(unit);
            factors.push((unit.clone(), k));
        }
        (rest, factors)
    }

    /// With p as a variable: whether a polynomial in the coordinates is a unit on the whole cell.
    pub fn is_known_unit(&self, g: &Laurent) -> Step<bool> {
        let is_made_of = |g: &Laurent| {
            let (term, rest) = self.in_units(g).0.content();
            let Some((c, monomial)) = term.as_term() else {
                return Ok(false);
            };
            let made = (0..SLOTS).all(|slot| monomial[slot] == 0 || self.is_unit[slot])
                && (rest.terms().len() == 1
                    || self
                        .units
                        .iter()
                        .any(|unit| unit.exact_quotient(&rest).is_some()));
            if made {
                self.primes.exclude(&c).map(|()| true)
            } else {
                Ok(false)
            }
        };
        if is_made_of(g)? {
            return Ok(true);
        }
        // A polynomial is a unit if its resultant with the relation is one.
        let Some((zero, slot)) = self
            .chart
            .relation
            .as_ref()
            .and_then(|relation| Some((&relation.zero, relation.rule.as_ref()?.0)))
        else {
            return Ok(false);
        };
        let (term, own) = g.content();
        Ok(own.has(slot)
            && is_made_of(&term)?
            && is_made_of(&zero.coefficient(PRIME, 0).resultant(
                &own,
                slot,
                &Budget::unlimited(),
            )?)?)
    }

    /// With p as a variable: whether a unit is a square modulo p.
    pub fn is_square(&self, unit: &Product) -> Step<bool> {
        let (mut term, mut odd) = (unit.term.clone(), Vec::<Laurent>::new());
        for (g, _) in unit.factors.iter().filter(|(_, k)| k % 2 != 0) {
            let (own, reduced) = self.reduce(g).content();
            let (rest, factors) = self.in_units(&reduced.coefficient(PRIME, 0));
            let (leading, rest) = rest.content();
            term = &(&term * &own) * &leading;
            odd.extend(
                factors
                    .into_iter()
                    .filter(|(_, k)| k % 2 != 0)
                    .map(|(g, _)| g)
                    .chain((rest.terms().len() > 1).then_some(rest)),
            );
        }
        let (c, monomial) = term.as_term().ok_or(Stop::stuck("0 is no unit"))?;
        odd.extend(
            (COFACTOR..SLOTS)
                .filter(|&slot| monomial[slot] % 2 != 0)
                .map(|slot| Laurent::power(slot, 1)),
        );
        self.primes.exclude(&BigRational::from_integer(2.into()))?;
        let (c, mut is_square) = (c.numer() * c.denom(), true);
        match (self.primes.known(), squarefree_part(&c)) {
            (Some(p), _) => is_square = kronecker(&c, p.value()) == 1,
            (None, Some(1)) => {}
            // By quadratic reciprocity, this depends only on p modulo 4c.
            (None, Some(c)) if self.prime_class.1.is_multiple_of(4 * c.unsigned_abs()) => {
                is_square = kronecker(&c.into(), &self.prime_class.0.into()) == 1;
            }
            (None, Some(c)) => return Err(Split::PrimeClass(4 * c.unsigned_abs()).into()),
            (None, None) => odd.push(Laurent::integer(c)),
        }
        for g in odd {
            let known = self
                .characters
                .iter()
                .find(|(own, _)| *own == g)
                .ok_or(Split::Character(g.clone()))?;
            is_square ^= !known.1;
        }
        Ok(is_square)
    }
}

/// The squarefree part of a nonzero number, if it is small.
fn squarefree_part(n: &BigInt) -> Option<i64> {
    let is_part = |c: &i64| {
        Some(n * c)
            .filter(|square| square.is_positive())
            .is_some_and(|square| square.sqrt().pow(2u32) == square)
    };
    (1..=15).flat_map(|c| [c, -c]).find(is_part)
}
