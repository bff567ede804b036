//! A multiplication table at a small prime, point by point.
//!
//! The table is expanded in the offsets of the cell's variables. If its coefficients are p-integral, the
//! basis spans a ring for every member. What depends only on the table modulo p^k then depends only on
//! the offsets modulo p^k, and these can all be tried.

use super::structure::{NO_RING, Structure};
use super::verdicts::Verdicts;
use crate::cell::{Cell, Doubt, MOST_POINTS, Step, Stop, Taylor, monomial_at};
use crate::row::Splitting;
use crate::space::POWERS;
use montes_algebra::Prime;
use montes_algebra::laurent::{Laurent, Monomial, SLOTS};
use montes_integer::ring::{BigMod, Modular, Ring, WordMod};
use montes_order::MultiplicationTable;
use num_traits::ToPrimitive;
use std::cmp::Reverse;
use std::collections::BTreeMap;

type Point = [u64; SLOTS];

/// From this prime on, trying every point costs more than a polygon does.
pub const COSTLY_PRIME: u8 = 7;

const TOO_LARGE_A_PRIME: Stop =
    Stop::stuck("the answer depends on digits, and p is too large to enumerate");

/// A table with p-integral entries, modulo p^`digits`.
pub struct Offsets<'a> {
    cell: &'a Cell<'a>,
    structure: &'a Structure,
    field: WordMod,
    ring: WordMod,
    /// For each monomial in the offsets, its coefficients in the entries that have it.
    terms: Vec<(Monomial, Vec<(usize, u64)>)>,
    /// For each slot, how many of its digits the table depends on.
    needed: [u64; SLOTS],
    /// The leading form of the cell's equation, if it is used.
    equation: Option<Laurent>,
    digits: u64,
}

/// The doubt about the slots that are at fault, or else the conclusion.
fn doubt_or(is_at_fault: impl Fn(usize) -> bool, conclusion: Stop) -> Stop {
    let slots: Vec<usize> = (0..SLOTS).filter(|&slot| is_at_fault(slot)).collect();
    if slots.is_empty() {
        conclusion
    } else {
        Doubt::Slots(slots).into()
    }
}

impl<'a> Offsets<'a> {
    /// Proves that the basis spans a ring.
    pub fn new(cell: &'a Cell<'a>, structure: &'a Structure, p: &Prime, digits: u64) -> Step<Self> {
        let small = p
            .value()
            .to_u64()
            .filter(|&p| p <= MOST_POINTS)
            .ok_or(TOO_LARGE_A_PRIME)?;
        if p.power(digits).bits() > WordMod::BITS {
            return Err(Stop::TOO_LARGE);
        }
        // At a smaller prime the points are few, and those off the equation show better which slot to split.
        let relation = cell.relation().filter(|_| small >= COSTLY_PRIME.into());
        let mut table = Self {
            cell,
            structure,
            field: WordMod::of(small),
            ring: WordMod::new(p.power(digits).magnitude()),
            terms: Vec::new(),
            needed: [0; SLOTS],
            equation: relation.map(|relation| cell.leading(relation.zero()).form),
            digits,
        };
        let below = p.valuation(&structure.denominator).unwrap_or(0);
        let modulus = p.power(below + digits);
        if modulus.bits() <= WordMod::BITS {
            table.expand(&WordMod::new(modulus.magnitude()), p, below)?;
        } else {
            table.expand(&BigMod::new(modulus.magnitude()), p, below)?;
        }
        Ok(table)
    }

    /// The numerators are taken in `wide`, and p^`below` must divide them all. The rest of their
    /// denominator is a unit, and is left out.
    fn expand<R: Modular>(&mut self, wide: &R, p: &Prime, below: u64) -> Step<()> {
        let mut taylor = Taylor::new(wide, self.cell, p, &|n| wide.reduce(n));
        let mut sums = BTreeMap::<Monomial, Vec<R::El>>::new();
        for (monomial, coefficients) in &self.structure.by_monomial {
            self.cell.budget().check_before(sums.len())?;
            let reduced = coefficients
                .iter()
                .map(|(place, c)| (*place, wide.reduce(c)));
            let reduced: Vec<_> = reduced.filter(|(_, c)| !wide.is_zero(c)).collect();
            if reduced.is_empty() {
                continue;
            }
            for (offsets, weight) in taylor.expand(monomial, wide.one()) {
                let sum = sums
                    .entry(offsets)
                    .or_insert_with(|| vec![wide.zero(); self.structure.places.len()]);
                for (place, c) in &reduced {
                    sum[*place] = wide.add(&sum[*place], &wide.mul(c, &weight));
                }
            }
        }
        let prime = wide.reduce(&p.power(1));
        let scale = wide.reduce(&p.power(below));
        let mut worst = None;
        for (offsets, sum) in sums {
            let nonzero = || sum.iter().enumerate().filter(|(_, c)| !wide.is_zero(c));
            let Some(least) = nonzero().map(|(_, c)| wide.remove(c, &prime).0).min() else {
                continue;
            };
            if least < below {
                // A fault of the constant term that outweighs all the others is one of every member.
                worst = worst.max(Some((
                    below - least,
                    offsets != [0; SLOTS],
                    Reverse(offsets),
                )));
                continue;
            }
            for slot in (0..SLOTS).filter(|&slot| offsets[slot] > 0) {
                self.needed[slot] = self.needed[slot].max(below + self.digits - least);
            }
            let divided = nonzero()
                .map(|(place, c)| (place, self.ring.carry(wide, &wide.div_rem(c, &scale).0)));
            self.terms.push((offsets, divided.collect()));
        }
        match worst {
            Some((_, _, Reverse(offsets))) => Err(doubt_or(|slot| offsets[slot] > 0, NO_RING)),
            None => Ok(()),
        }
    }

    pub fn cell(&self) -> &Cell<'a> {
        self.cell
    }

    pub fn digits(&self) -> u64 {
        self.digits
    }

    /// The doubt about the slots on which the table depends the most, or else the conclusion.
    pub fn doubt(&self, conclusion: Stop) -> Stop {
        let most = self.needed.into_iter().max().unwrap_or(0);
        doubt_or(|slot| most > 0 && self.needed[slot] == most, conclusion)
    }

    pub fn at(&self, point: &Point) -> MultiplicationTable<'_, WordMod> {
        let (n, ring) = (self.structure.n, &self.ring);
        let mut entries = vec![0; n.pow(3)];
        for (monomial, coefficients) in &self.terms {
            let weight = monomial_at(ring, monomial, point);
            for (place, c) in coefficients {
                let [i, j, k] = self.structure.places[*place];
                let sum = ring.add(&entries[(i * n + j) * n + k], &ring.mul(c, &weight));
                entries[(i * n + j) * n + k] = sum;
                entries[(j * n + i) * n + k] = sum;
            }
        }
        MultiplicationTable {
            field: &self.field,
            ring,
            n,
            entries,
        }
    }

    /// The points that give every table modulo p^(`known` + 1) which is that of `start` modulo p^`known`.
    /// Each has one more digit of the slots that then come to matter.
    ///
    /// Lemma. The offsets of a member are a zero modulo p of the leading form of the cell's equation. So once
    /// the first digits of that form's slots are chosen, a point that is no zero can be left out.
    pub fn refinements(&self, start: Point, known: u64) -> Step<Vec<Point>> {
        let p = self.field.modulus();
        let mut points = vec![start];
        for slot in 0..SLOTS {
            let Some(place) = (self.needed[slot] + known).checked_sub(self.digits) else {
                continue;
            };
            let next_digits = match place {
                0 => self.cell.offsets_modulo(slot, p),
                // A power of p has one digit 1, and no other.
                _ if POWERS.contains(&slot) => 0..1 + u64::from(start[slot] == 0),
                _ => 0..p,
            };
            if points.len() as u64 * p > MOST_POINTS {
                return Err(self.doubt(TOO_LARGE_A_PRIME));
            }
            let mut longer = Vec::new();
            for digit in next_digits {
                for mut point in points.iter().copied() {
                    point[slot] += digit * p.pow(place as u32);
                    longer.push(point);
                }
            }
            points = longer;
        }
        let is_chosen = |slot: usize| self.needed[slot] + known >= self.digits;
        if let Some(form) = &self.equation
            && (0..SLOTS).all(|slot| is_chosen(slot) || !form.has(slot))
        {
            let vanishes = self.cell.zero_test(form, p);
            points.retain(|point| vanishes(&point.map(|offset| offset % p)));
        }
        Ok(points)
    }

    /// Whether the order is p-maximal for all members, or for none. Its discriminant has the valuation `v_disc`.
    ///
    /// Theorem (Pohst and Zassenhaus). An order is p-maximal just if it is the multiplier ring of its
    /// p-radical I, which depends only on its table modulo p².
    ///
    /// Lemma. If I/pO has dimension v(disc O), then O is p-maximal. For I lies in p times the dual of O, and
    /// has the same index, and the multiplier ring of the dual is O.
    pub fn is_maximal(&self, v_disc: u64, known: &Verdicts) -> Step<bool> {
        let budget = self.cell.budget();
        let mut agreement = Agreement(None);
        for coarse in self.refinements([0; SLOTS], 0)? {
            budget.check()?;
            if known.radical_dimension(&self.at(&coarse), budget)? as u64 == v_disc {
                agreement.note(coarse, true)?;
                continue;
            }
            for fine in self.refinements(coarse, 1)? {
                budget.check()?;
                agreement.note(fine, known.is_maximal(&self.at(&fine), budget)?)?;
            }
        }
        agreement.outcome()
    }

    /// The pairs (e, f) of a p-maximal order, which depend only on O/pO.
    pub fn splitting(&self, known: &Verdicts) -> Step<Splitting> {
        let mut agreement = Agreement(None);
        for point in self.refinements([0; SLOTS], 0)? {
            self.cell.budget().check()?;
            agreement.note(
                point,
                known.splitting(&self.at(&point), self.cell.budget())?,
            )?;
        }
        agreement.outcome()
    }
}

/// The answer at the first point, which all the others must share.
struct Agreement<T>(Option<(Point, T)>);

impl<T: PartialEq> Agreement<T> {
    fn note(&mut self, point: Point, answer: T) -> Step<()> {
        match &self.0 {
            None => self.0 = Some((point, answer)),
            Some((_, first)) if *first == answer => {}
            Some((first, _)) => {
                return Err(doubt_or(|slot| point[slot] != first[slot], Stop::NO_VALUE));
            }
        }
        Ok(())
    }

    fn outcome(self) -> Step<T> {
        self.0.map(|(_, answer)| answer).ok_or(Stop::NO_VALUE)
    }
}
