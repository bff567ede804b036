//! Finding members of a cell. They serve as proposals, examples and counterexamples, never as proof.

use crate::small::balanced;
use montes_algebra::laurent::{Laurent, SLOTS};
use montes_algebra::{BigInt, BigRational, Budget, Prime, Reduction, ZPoly, poly};
use montes_condition::evaluate::exponent_in;
use montes_integer::kronecker;
use montes_integer::random::Random;
use montes_integer::ring::{BigMod, Modular, Ring};
use montes_table::cell::{Assumption, Cell};
use montes_table::{COFACTOR, COORDINATES, Example, POWERS, PRIME, VARIABLES};
use num_integer::Integer;
use num_traits::{One, Zero};

pub type Point = [BigRational; SLOTS];

/// With p as a variable, members are sought at so many primes, among so many numbers of its class.
const PRIMES_TRIED: usize = 24;
const NUMBERS_TRIED: usize = 20_000;
/// So many attempts are made even when time has run out, so that a finished row has its example.
const SURE_ATTEMPTS: u64 = 16;
/// A root that should be exact is found to so many digits.
const DIGITS_OF_A_ROOT: i64 = 40;

/// Members at the primes that `admits` accepts, the small ones first, from so many attempts.
pub fn members<'a>(
    cell: &'a Cell,
    attempts: u64,
    admits: &dyn Fn(&Prime) -> bool,
) -> impl Iterator<Item = Example> + use<'a> {
    let choices = if attempts == 0 {
        Vec::new()
    } else {
        primes_of(cell, 0, admits)
    };
    members_at(cell, attempts, choices)
}

pub fn members_at<'a>(
    cell: &'a Cell,
    attempts: u64,
    choices: Vec<Prime>,
) -> impl Iterator<Item = Example> + use<'a> {
    let has_time = move |attempt: &u64| *attempt < SURE_ATTEMPTS || cell.budget().check().is_ok();
    (0..attempts)
        .take_while(has_time)
        .filter_map(move |attempt| {
            let spread = choices.len().min(1 + attempt as usize / 4).max(1);
            member(cell, choices.get(attempt as usize % spread)?, attempt)
        })
}

/// The first primes of a cell, from `least` on if its range reaches so far.
pub fn primes_of(cell: &Cell, least: u64, admits: &dyn Fn(&Prime) -> bool) -> Vec<Prime> {
    if let Some(p) = cell.prime() {
        return vec![p.clone()];
    }
    let range = cell.prime_range();
    let least = least
        .min(range.below.map_or(u64::MAX, |below| below / 2))
        .max(range.least);
    let first = least - least % range.modulus + range.residue;
    let numbers = (first..range.below.unwrap_or(u64::MAX)).step_by(range.modulus as usize);
    let numbers = numbers
        .take(NUMBERS_TRIED)
        .filter(|&n| n >= least && montes_integer::is_prime64(n));
    numbers
        .filter_map(|n| Prime::new(n).ok())
        .filter(admits)
        .take(PRIMES_TRIED)
        .collect()
}

/// An s with p^`digits` dividing g(s). `turn` picks among the first digits.
fn root(g: &ZPoly, p: &Prime, digits: i64, turn: usize) -> Option<BigInt> {
    let field = BigMod::new(p.value());
    // Each entry stands for g(digit + scale·s), which is worked out only when its turn comes.
    let whole = (g.clone(), BigInt::ZERO, BigInt::one());
    let mut pending = vec![(whole, digits, BigInt::ZERO, BigInt::one())];
    for _ in 0..8 * digits.max(4) {
        let ((g, digit, scale), digits, start, step) = pending.pop()?;
        let g = stretched(&g.shifted(&digit), &scale);
        let least = g.coefficients().iter().filter_map(|c| p.valuation(c)).min();
        let Some(least) = least.filter(|&least| (least as i64) < digits) else {
            return balanced(&start.into(), &step);
        };
        let digits = digits - least as i64;
        let (scale, modulus) = (p.power(least), p.power(digits as u64));
        let g: ZPoly = g
            .coefficients()
            .iter()
            .map(|c| c / &scale % &modulus)
            .collect();
        let monic = poly::monic(&field, &field.reduce_poly(&g)).ok()?;
        let factors = poly::factor(&field, &monic, &Budget::unlimited()).ok()?;
        let linear = factors.iter().filter(|(psi, _)| psi.len() == 2);
        let mut roots: Vec<BigInt> = linear
            .map(|(psi, _)| field.lift(&field.neg(&psi[0])).into())
            .collect();
        let count = roots.len().max(1);
        roots.rotate_left(turn % count);
        for digit in roots {
            let moved = (g.clone(), digit.clone(), p.power(1));
            pending.push((moved, digits, &start + &step * digit, &step * p.power(1)));
        }
    }
    None
}

/// g(step·x).
fn stretched(g: &ZPoly, step: &BigInt) -> ZPoly {
    g.coefficients()
        .iter()
        .zip(0u32..)
        .map(|(c, k)| c * step.pow(k))
        .collect()
}

/// A point at one prime, on its way to meeting a cell's equation and assumptions.
pub struct Trial<'a> {
    pub p: &'a Prime,
    pub point: Point,
    /// How many digits of each slot must stay as they are.
    pub levels: [u64; SLOTS],
    pub turn: usize,
}

impl Trial<'_> {
    /// Moves one of some slots so that p^`digits` divides g.
    fn make_small(&mut self, g: &Laurent, slots: &[usize], digits: i64) -> Option<()> {
        let Some(&slot) = slots.get(self.turn % slots.len().max(1)) else {
            return Some(());
        };
        let values = g
            .coefficients(slot)
            .into_iter()
            .map(|c| c.evaluate(&self.point));
        let values = values.collect::<Option<Vec<_>>>()?;
        let common = values
            .iter()
            .fold(BigInt::one(), |common, c| common.lcm(c.denom()));
        let in_slot: ZPoly = values.iter().map(|c| (c * &common).to_integer()).collect();
        let step = self.p.power(self.levels[slot]);
        let moved = stretched(&in_slot.shifted(&self.point[slot].to_integer()), &step);
        let digits = digits + self.p.valuation(&common)? as i64;
        self.point[slot] += root(&moved, self.p, digits, self.turn / 2)? * step;
        Some(())
    }

    /// Moves one coordinate, and then the cofactor, to meet an equation.
    pub fn solve(&mut self, zero: &Laurent) -> Option<()> {
        let slots: Vec<usize> = COORDINATES.rev().filter(|&slot| zero.has(slot)).collect();
        let slope = zero.coefficient(COFACTOR, 1).evaluate(&self.point);
        let slope = slope.filter(|slope| !slope.is_zero() && zero.degree(COFACTOR) == 1);
        let level = self.levels[COFACTOR].max(1) as i64;
        let v_slope = slope.as_ref().and_then(|slope| exponent_in(slope, self.p));
        let is_free = self.levels[COFACTOR] == 0 && self.turn % 4 > 1;
        let digits = v_slope.map_or(DIGITS_OF_A_ROOT, |v| v + level - i64::from(is_free));
        self.make_small(zero, &slots, digits)?;
        let excess = zero.evaluate(&self.point)?;
        if !excess.is_zero() {
            let change = excess / slope?;
            if exponent_in(&change, self.p)? < self.levels[COFACTOR] as i64 {
                return None;
            }
            self.point[COFACTOR] -= change;
        }
        Some(())
    }

    fn meets(&self, assumed: &Assumption) -> bool {
        let value = assumed.polynomial.evaluate(&self.point).unwrap_or_default();
        let v = exponent_in(&value, self.p).unwrap_or(i64::MAX);
        v == assumed.least || v > assumed.least && !assumed.is_exact
    }

    /// Whether it has the units, the valuations and the symbols that a cell asks for.
    fn lies_in(&self, cell: &Cell) -> bool {
        let has_character = |(g, is_square): &(Laurent, bool)| {
            let residue = g
                .evaluate(&self.point)
                .and_then(|value| balanced(&value, &self.p.power(1)));
            residue.is_some_and(|r| (kronecker(&r, self.p.value()) == 1) == *is_square)
        };
        let mut units = VARIABLES.filter(|&slot| cell.is_unit(slot));
        units.all(|slot| exponent_in(&self.point[slot], self.p) == Some(0))
            && cell.assumptions().iter().all(|assumed| self.meets(assumed))
            && cell.characters().iter().all(has_character)
    }
}

fn starting_point(cell: &Cell, p: &Prime, attempt: u64) -> Point {
    let mut random = Random::new(attempt);
    let reach = (attempt as i64 + 1) / 2;
    let mut point = Point::default();
    point[PRIME] = p.power(1).into();
    for slot in POWERS {
        point[slot] = p.power(random.below(1 + attempt.min(12) / 4)).into();
    }
    for slot in VARIABLES {
        let ball = cell.ball(slot);
        let modulus = ball.modulus(p);
        let mut offset = BigInt::from(random.between(-reach, reach));
        let should_be_unit = ball.level == 0 && (cell.is_unit(slot) || attempt < 2);
        if should_be_unit && offset.is_multiple_of(&p.power(1)) {
            offset += 1;
        }
        let centre = balanced(&ball.residue.clone().into(), &modulus).unwrap_or_default();
        point[slot] = (centre + modulus * offset).into();
    }
    point
}

fn member(cell: &Cell, p: &Prime, attempt: u64) -> Option<Example> {
    let mut trial = Trial {
        p,
        point: starting_point(cell, p, attempt),
        levels: std::array::from_fn(|slot| cell.ball(slot).level.into()),
        turn: attempt as usize,
    };
    for assumed in cell
        .assumptions()
        .iter()
        .filter(|assumed| assumed.least > 0)
    {
        if !trial.meets(assumed) {
            let slots: Vec<usize> = VARIABLES
                .rev()
                .filter(|&slot| assumed.polynomial.has(slot))
                .collect();
            trial.make_small(&assumed.polynomial, &slots, assumed.least)?;
        }
    }
    if let Some(relation) = cell.relation() {
        trial.solve(relation.zero())?;
    }
    if !trial.lies_in(cell) {
        return None;
    }
    // A parameter that is a fraction is replaced by an integer with the same first digits, of which there
    // are more than any valuation here.
    let values = cell
        .parameters()
        .iter()
        .map(|g| g.evaluate(&trial.point))
        .collect::<Option<Vec<_>>>()?;
    let atoms = cell
        .atoms()
        .iter()
        .map(|g| exponent_in(&g.evaluate(&trial.point)?, p));
    let deepest = atoms.collect::<Option<Vec<_>>>()?.into_iter().sum::<i64>();
    let of_parameters = values
        .iter()
        .filter_map(|value| exponent_in(value, p))
        .sum::<i64>();
    let of_variables = VARIABLES
        .filter_map(|slot| exponent_in(&trial.point[slot], p))
        .sum::<i64>();
    let modulus = p.power(
        (deepest + of_parameters + of_variables).max(0) as u64
            + trial.levels.iter().sum::<u64>()
            + 6,
    );
    let integer = |c: &BigRational| {
        if c.is_integer() {
            Some(c.to_integer())
        } else {
            balanced(c, &modulus)
        }
    };
    let parameters = values.iter().map(integer).collect::<Option<Vec<_>>>()?;
    let space = cell.space();
    let at = space.point(&parameters);
    let lead = space.leading_coefficient();
    let mut must_not_vanish = space.atoms().iter().map(|(atom, _)| atom).chain([&lead]);
    must_not_vanish
        .all(|g| g.evaluate(&at).is_some_and(|value| !value.is_zero()))
        .then(|| Example {
            p: p.clone(),
            parameters,
        })
}
