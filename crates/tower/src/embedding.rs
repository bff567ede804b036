//! The complex values of the numbers in a tower of radicals.

use crate::ball::Ball;
use crate::notation::Term;
use crate::number::Number;
use crate::tower::Tower;
use montes_algebra::{BigInt, Budget, Error, Result, ZPoly};

const FIRST_PRECISION: u64 = 128;

/// A particular complex root.
#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    /// exp(2πi/n).
    Unity(u64),
    /// The principal n-th root of a number that is not on the negative real line.
    Principal(u64, Number),
    /// For a positive a, the n-th root of -a that is real if n is odd, and else has argument π/n.
    OfNegative(u64, Number),
}

#[derive(Clone, Debug)]
pub struct Radical {
    pub value: Value,
    /// As the user wrote it.
    pub name: Term,
}

/// Balls for the generators of the first floors of a tower.
struct Embedding<'a> {
    tower: &'a Tower,
    generators: Vec<Ball>,
    bits: u64,
}

impl<'a> Embedding<'a> {
    /// `None` if the precision is too low.
    fn new(tower: &'a Tower, level: usize, bits: u64, budget: &Budget) -> Result<Option<Self>> {
        let mut embedding = Self {
            tower,
            generators: Vec::new(),
            bits,
        };
        for floor in &tower.floors[..level] {
            let radical = floor.radical.as_ref();
            let radical = radical.ok_or_else(|| Error::check("a root has no complex value"))?;
            match embedding.root(&radical.value, budget)? {
                Some(root) => embedding.generators.push(root.scaled(&floor.scale)),
                None => return Ok(None),
            }
        }
        Ok(Some(embedding))
    }

    fn root(&self, value: &Value, budget: &Budget) -> Result<Option<Ball>> {
        let half_turn_over = |n: u64| -> Result<Option<Ball>> {
            Ok(Ball::i(self.bits)
                .root(n, budget)?
                .map(|root| root.squared()))
        };
        let principal = |n: u64, a: &Number| {
            let ball = self.ball(a.coordinates.coefficients());
            ball.over(&a.denominator).root(n, budget)
        };
        Ok(match value {
            Value::Unity(n) => half_turn_over(*n)?.map(|root| root.squared()),
            Value::Principal(n, a) => principal(*n, a)?,
            Value::OfNegative(n, a) if n % 2 == 1 => principal(*n, a)?.map(|root| root.negated()),
            Value::OfNegative(n, a) => {
                let both = principal(*n, a)?.zip(half_turn_over(*n)?);
                both.map(|(size, turn)| size.times(&turn))
            }
        })
    }

    fn ball(&self, coordinates: &[BigInt]) -> Ball {
        let Some(floor) = self.tower.level_of(coordinates).checked_sub(1) else {
            return Ball::integer(coordinates.first().unwrap_or(&BigInt::ZERO), self.bits);
        };
        let blocks = coordinates.chunks(self.tower.floors[floor].width);
        self.horner(blocks, &self.generators[floor])
    }

    fn horner(&self, blocks: std::slice::Chunks<BigInt>, x: &Ball) -> Ball {
        let step = |sum: Ball, block| sum.times(x).plus(&self.ball(block));
        blocks.rev().fold(self.ball(&[]), step)
    }
}

impl Tower {
    /// Doubles the precision until a ball around `a` allows a decision.
    fn decide<T>(
        &self,
        a: &ZPoly,
        budget: &Budget,
        mut decision: impl FnMut(&Embedding, &Ball) -> Result<Option<T>>,
    ) -> Result<T> {
        let level = self.level_of(a.coefficients());
        let mut bits = FIRST_PRECISION;
        loop {
            if let Some(embedding) = Embedding::new(self, level, bits, budget)?
                && let Some(found) = decision(&embedding, &embedding.ball(a.coefficients()))?
            {
                return Ok(found);
            }
            budget.check()?;
            bits *= 2;
        }
    }

    /// Whether a nonzero number is real and negative.
    ///
    /// If it is not real, it and its conjugate are two roots of its minimal polynomial f, of degree d. By
    /// Mahler's bound they are then more than d^(-(d+2)/2)·‖f‖^(1-d) apart.
    pub fn is_negative(&self, a: &Number, budget: &Budget) -> Result<bool> {
        let mut separation = None;
        self.decide(&a.coordinates, budget, |_, ball| {
            if ball.is_right_of_zero() || ball.is_off_the_real_line() {
                return Ok(Some(false));
            }
            if !ball.excludes_zero() {
                return Ok(None);
            }
            if separation.is_none() {
                let f = self.minimal(&a.coordinates, budget)?;
                let d = f.degree() as u64;
                let log = u64::from((d + 1).ilog2()) + 1;
                separation = Some((d - 1) * f.height() + (d + 1) * log + 1);
            }
            let is_real = separation.is_some_and(|k| ball.is_near_the_real_line(k));
            Ok(is_real.then_some(true))
        })
    }

    /// The place of the factor that vanishes at `a`, given that one does. Balls prove that the others do not.
    pub fn vanishing(&self, factors: &[ZPoly], a: &ZPoly, budget: &Budget) -> Result<usize> {
        self.decide(a, budget, |embedding, ball| {
            let mut left = Vec::new();
            for (place, f) in factors.iter().enumerate() {
                budget.check()?;
                if !embedding
                    .horner(f.coefficients().chunks(1), ball)
                    .excludes_zero()
                {
                    left.push(place);
                }
            }
            match left[..] {
                [] => Err(Error::check(
                    "a number is a root of no factor of its polynomial",
                )),
                [only] => Ok(Some(only)),
                _ => Ok(None),
            }
        })
    }
}
