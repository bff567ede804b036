//! Q(t_1)(t_2)⋯(t_k), and multiplication in it.

use crate::embedding::Radical;
use crate::number::{Number, monic};
use montes_algebra::{BigInt, Budget, Error, Result, ZPoly};
use montes_integer::ring::Ring;
use num_integer::Integer;
use num_traits::{One, ToPrimitive, Zero};
use std::sync::Arc;

/// The largest degree of a tower over Q. A number then has a thousand coordinates, and its minimal
/// polynomial takes seconds.
pub const MOST_DEGREE: usize = 1024;

pub fn past_the_limit() -> Error {
    Error::input(format!(
        "the degree is past the limit of {MOST_DEGREE} for radicals, composita and relative extensions"
    ))
}

/// A root α of a monic polynomial over the floors below. The generator is t = scale·α, whose polynomial has
/// integer coordinates.
#[derive(Debug)]
pub struct Floor {
    /// The degree over Q of the floors below.
    pub width: usize,
    pub scale: BigInt,
    /// The r_i of t^d = Σ r_i·t^i.
    pub relation: Vec<ZPoly>,
    /// The traces of 1, t, …, t^(d-1) to the floor below.
    pub power_sums: Vec<ZPoly>,
    /// The complex number that α is, unless it is any root of its polynomial.
    pub radical: Option<Radical>,
}

impl Floor {
    pub fn degree(&self) -> usize {
        self.relation.len()
    }
}

/// Each polynomial is separable. All but the last are irreducible, so a tower is a field or a product of fields.
///
/// Level j is the part that the first j floors generate, and level 0 is Q.
#[derive(Clone, Debug, Default)]
pub struct Tower {
    pub floors: Vec<Arc<Floor>>,
}

fn trimmed(a: &[BigInt]) -> &[BigInt] {
    &a[..a
        .iter()
        .rposition(|c| !c.is_zero())
        .map_or(0, |last| last + 1)]
}

/// Adds a·b, in words if they are enough.
#[inline]
fn add_to(total: &mut BigInt, a: &BigInt, b: &BigInt) {
    let in_words = || {
        a.to_i64()?
            .checked_mul(b.to_i64()?)?
            .checked_add(total.to_i64()?)
    };
    match in_words() {
        Some(sum) => *total = sum.into(),
        None => *total += a * b,
    }
}

impl Tower {
    /// Q\[x\]/f.
    pub fn simple(f: &ZPoly, budget: &Budget) -> Result<Self> {
        Self::default().extended(&monic(f), None, budget)
    }

    /// With one more floor, for a root of a monic polynomial.
    pub fn extended(
        &self,
        polynomial: &[Number],
        radical: Option<Radical>,
        budget: &Budget,
    ) -> Result<Self> {
        let degree = polynomial.len() - 1;
        if self.degree() * degree > MOST_DEGREE {
            return Err(past_the_limit());
        }
        let scale = polynomial
            .iter()
            .fold(BigInt::one(), |common, c| common.lcm(&c.denominator));
        let mut relation = vec![ZPoly::default(); degree];
        let mut power = -BigInt::one();
        for i in (0..degree).rev() {
            budget.check_before(power.bits() as usize)?;
            power *= &scale;
            relation[i] = polynomial[i].scaled(&power).coordinates;
        }
        let floor = Floor {
            width: self.degree(),
            scale,
            power_sums: self.power_sums(
                &relation,
                vec![ZPoly::from_iter([degree])],
                degree,
                budget,
            )?,
            relation,
            radical,
        };
        let mut tower = self.clone();
        tower.floors.push(Arc::new(floor));
        Ok(tower)
    }

    /// Extends the first power sums of a relation over this tower to `count`, by Newton's identities:
    /// s_k = k·r_(d-k) + Σ r_(d-j)·s_(k-j), over 0 < j < k, where r is 0 at a negative index.
    pub fn power_sums(
        &self,
        relation: &[ZPoly],
        mut sums: Vec<ZPoly>,
        count: usize,
        budget: &Budget,
    ) -> Result<Vec<ZPoly>> {
        let degree = relation.len();
        for k in sums.len()..count {
            budget.check_before(16 * k * self.degree())?;
            let mut sum = vec![BigInt::ZERO; self.degree()];
            if k <= degree {
                self.add_product(&mut sum, relation[degree - k].coefficients(), &[k.into()]);
            }
            for (r, earlier) in relation.iter().rev().zip(sums[1..].iter().rev()) {
                self.add_product(&mut sum, r.coefficients(), earlier.coefficients());
            }
            sums.push(ZPoly::new(sum));
        }
        Ok(sums)
    }

    /// The level of the whole tower.
    pub fn height(&self) -> usize {
        self.floors.len()
    }

    pub fn up_to(&self, level: usize) -> Self {
        Self {
            floors: self.floors[..level].to_vec(),
        }
    }

    pub fn top(&self) -> &Floor {
        self.floors.last().expect("the tower has a floor")
    }

    pub fn degree(&self) -> usize {
        self.degree_of(self.height())
    }

    pub fn degree_of(&self, level: usize) -> usize {
        let floor = self.floors[..level].last();
        floor.map_or(1, |floor| floor.width * floor.degree())
    }

    /// The lowest level that has these coordinates.
    pub fn level_of(&self, coordinates: &[BigInt]) -> usize {
        self.floors
            .partition_point(|floor| floor.width < coordinates.len())
    }

    /// The generator t of a floor, counted from 0.
    pub fn generator(&self, floor: usize) -> ZPoly {
        match &self.floors[floor].relation[..] {
            [constant] => constant.clone(),
            _ => ZPoly::monomial(1, self.floors[floor].width),
        }
    }

    /// The root α of the top floor.
    pub fn root(&self) -> Number {
        Number::new(self.generator(self.height() - 1), self.top().scale.clone())
    }

    /// A number as a polynomial in the root α of the top floor, over the floors below.
    pub fn in_root(&self, number: &Number) -> Vec<Number> {
        let floor = self.top();
        let mut power = BigInt::one();
        let mut polynomial = Vec::new();
        for block in number.coordinates.coefficients().chunks(floor.width) {
            let block = ZPoly::new(block.to_vec()).scaled(&power);
            polynomial.push(Number::new(block, number.denominator.clone()));
            power *= &floor.scale;
        }
        polynomial
    }

    pub fn product(&self, a: &ZPoly, b: &ZPoly) -> ZPoly {
        let [a, b] = [a, b].map(ZPoly::coefficients);
        let level = self.level_of(a).max(self.level_of(b));
        let mut product = vec![BigInt::ZERO; self.degree_of(level)];
        self.add_product(&mut product, a, b);
        ZPoly::new(product)
    }

    /// Adds a·b to `sum`, which has room for the levels of both. Blocks of zeros cost nothing.
    pub fn add_product(&self, sum: &mut [BigInt], a: &[BigInt], b: &[BigInt]) {
        let (mut long, mut short) = (trimmed(a), trimmed(b));
        if long.len() < short.len() {
            std::mem::swap(&mut long, &mut short);
        }
        match short {
            [] => return,
            [factor] => {
                for (total, c) in sum.iter_mut().zip(long).filter(|(_, c)| !c.is_zero()) {
                    add_to(total, c, factor);
                }
                return;
            }
            _ => {}
        }
        let floor = &self.floors[self.level_of(long) - 1];
        let width = floor.width;
        if short.len() <= width {
            for (total, block) in sum.chunks_mut(width).zip(long.chunks(width)) {
                self.add_product(total, block, short);
            }
            return;
        }
        let blocks = long.len().div_ceil(width) + short.len().div_ceil(width) - 1;
        let mut product = vec![BigInt::ZERO; blocks * width];
        for (j, factor) in short.chunks(width).enumerate() {
            self.add_product(&mut product[j * width..], long, factor);
        }
        for top in (floor.degree()..blocks).rev() {
            let (lower, upper) = product.split_at_mut(top * width);
            let excess = trimmed(&upper[..width]);
            let targets = lower[(top - floor.degree()) * width..].chunks_mut(width);
            for (total, r) in targets.zip(&floor.relation) {
                self.add_product(total, excess, r.coefficients());
            }
        }
        product.truncate(floor.degree() * width);
        sum.iter_mut()
            .zip(product)
            .for_each(|(total, c)| *total += c);
    }

    /// f(a), for a polynomial over Z and a number with integer coordinates.
    pub fn value(&self, f: &ZPoly, a: &ZPoly, budget: &Budget) -> Result<ZPoly> {
        let mut value = ZPoly::default();
        for c in f.coefficients().iter().rev() {
            budget.check_before(16 * self.degree())?;
            value = &self.product(&value, a) + &ZPoly::new(vec![c.clone()]);
        }
        Ok(value)
    }
}

impl Ring for Tower {
    type El = Number;

    fn zero(&self) -> Number {
        Number::default()
    }
    fn small(&self, n: u64) -> Number {
        Number::integer(n)
    }
    fn is_zero(&self, a: &Number) -> bool {
        a.is_zero()
    }
    fn add(&self, a: &Number, b: &Number) -> Number {
        a.plus(b)
    }
    fn sub(&self, a: &Number, b: &Number) -> Number {
        a.plus(&b.negated())
    }
    fn mul(&self, a: &Number, b: &Number) -> Number {
        let product = self.product(&a.coordinates, &b.coordinates);
        Number::new(product, &a.denominator * &b.denominator)
    }
    fn cost(&self) -> usize {
        256 * self.degree()
    }
}
