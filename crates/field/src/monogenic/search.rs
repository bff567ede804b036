//! Looking for an integer of small index. Floating point guides this, and what it finds is worked out exactly.

use super::reduction::{self, Reduced};
use super::roots::roots;
use itertools::Itertools;
use montes_algebra::{BigInt, Budget, Result, ZPoly};
use montes_order::{Basis, Order};
use num_complex::Complex64;
use num_integer::Integer;
use num_traits::{One, Pow, Signed, ToPrimitive, Zero};

/// The products of two conjugates that one unit of effort allows, which take well under a second.
pub const PRODUCTS: u64 = 60_000_000;
/// After this many, it is asked whether there can be a generator at all.
const FIRST_PRODUCTS: u64 = PRODUCTS / 100;
/// In degree 3 the coordinates go up to 10 to this power.
pub const CUBIC_DIGITS: u32 = 100;

/// The element of least index so far, by its coordinates in the integral basis.
pub struct Search<'a> {
    pub order: &'a Order,
    pub best: Vec<BigInt>,
    pub index: BigInt,
    /// No index can be less than this.
    pub least: BigInt,
    /// A reduced basis of O_K/Z, in which all points with a sum of absolute values up to `radius` have been tried.
    pub reduced: Vec<Vec<BigInt>>,
    pub radius: i64,
    pub with_convergents: bool,
    /// The products that the search may take.
    pub allowance: u64,
    /// What the points have cost that looked good in floating point and were not, as so many products.
    pub wasted: u64,
}

/// The conjugates of the reduced basis as floats, all divided by one power of 2.
struct Conjugates {
    of_basis: Vec<Vec<Complex64>>,
    /// log₂ of the index is half that of the product of the squared differences, plus this.
    offset: f64,
}

fn log2(n: &BigInt) -> f64 {
    let shift = n.bits().saturating_sub(60);
    (n.abs() >> shift).to_f64().unwrap_or(1.0).log2() + shift as f64
}

impl Search<'_> {
    fn coordinates(&self, point: &[BigInt]) -> Vec<BigInt> {
        (0..self.order.degree())
            .map(|j| {
                self.reduced
                    .iter()
                    .zip(point)
                    .map(|(row, c)| c * &row[j])
                    .sum()
            })
            .collect()
    }

    fn try_point(&mut self, point: &[BigInt], budget: &Budget) -> Result<()> {
        let coordinates = self.coordinates(point);
        let index = self.order.index(&coordinates, budget)?;
        if !index.is_zero() && index < self.index {
            self.best = coordinates;
            self.index = index;
        } else {
            self.wasted += (self.order.degree() as u64).pow(4);
        }
        Ok(())
    }

    fn reduce(&mut self, f: &ZPoly, basis: &Basis, budget: &Budget) -> Result<Conjugates> {
        let Reduced { vectors, bits } = reduction::reduce(f, basis, budget)?;
        let shift = reduction::longest(&vectors).saturating_sub(1) as f64;
        let float = |c: &BigInt| c.signum().to_f64().unwrap_or(0.0) * (log2(c) - shift).exp2();
        let mut of_basis = Vec::new();
        for vector in vectors {
            let conjugates = vector.parts.iter().map(float).tuples();
            of_basis.push(conjugates.map(|(re, im)| Complex64::new(re, im)).collect());
            self.reduced.push(vector.coordinates);
        }
        let pairs = f.degree() * (f.degree() - 1) / 2;
        let offset = (shift - bits as f64) * pairs as f64 - log2(self.order.discriminant()) / 2.0;
        Ok(Conjugates { of_basis, offset })
    }

    /// Tries the points that continue `point` with absolute values that add up to `left`, up to sign.
    /// `sums` has room for the conjugates at each depth. Returns how many there were.
    fn shell(
        &mut self,
        conjugates: &Conjugates,
        point: &mut Vec<i64>,
        sums: &mut [Complex64],
        left: i64,
        budget: &Budget,
    ) -> Result<u64> {
        let n = self.order.degree();
        let depth = point.len();
        let (current, deeper) = sums.split_at_mut(n);
        if self.wasted > self.allowance {
            return Ok(0);
        }
        if left == 0 {
            budget.check_before(n * n)?;
            let mut logarithm = 0.0;
            let mut product = 1.0f64;
            for (i, a) in current.iter().enumerate() {
                product *= current[..i]
                    .iter()
                    .map(|b| (a - b).norm_sqr())
                    .map(|square| {
                        if square < 1e-24 * a.norm_sqr() {
                            0.0
                        } else {
                            square
                        }
                    })
                    .product::<f64>();
                if !(1e-100..1e100).contains(&product) {
                    logarithm += product.log2();
                    product = 1.0;
                }
            }
            let estimate = (logarithm + product.log2()) / 2.0 + conjugates.offset;
            if estimate > -0.5 && estimate < self.index.to_f64().unwrap_or(f64::MAX).log2() - 1e-6 {
                self.try_point(
                    &point.iter().copied().map(BigInt::from).collect_vec(),
                    budget,
                )?;
            }
            return Ok(1);
        }
        let mut count = 0;
        let least = if point.iter().all(|&c| c == 0) {
            0
        } else {
            -left
        };
        for c in (least..=left)
            .step_by(if depth + 2 == n {
                (left - least) as usize
            } else {
                1
            })
            .filter(|c| depth + 2 < n || c.abs() == left)
        {
            deeper
                .iter_mut()
                .zip(current.iter().zip(&conjugates.of_basis[depth]))
                .for_each(|(sum, (a, b))| *sum = a + b * c as f64);
            point.push(c);
            count += self.shell(conjugates, point, deeper, left - c.abs(), budget)?;
            point.pop();
        }
        Ok(count)
    }

    /// In degree 3, a solution that is not small is a convergent of a real root of the index form.
    fn convergents(&mut self, budget: &Budget) -> Result<()> {
        let value = |x: i8, y: i8| {
            let alpha = self.coordinates(&[x.into(), y.into()]);
            let square = self.order.times(&alpha, &alpha);
            &alpha[1] * &square[2] - &alpha[2] * &square[1]
        };
        let a = value(1, 0);
        let d = value(0, 1);
        let sum = value(1, 1);
        let difference = value(1, -1);
        let form = ZPoly::new(vec![
            d.clone(),
            (&sum + &difference) / 2 - &a,
            (sum - difference) / 2 - d,
            a,
        ]);
        let bits = 16 * u64::from(CUBIC_DIGITS) + 8 * form.height();
        let most = Pow::pow(BigInt::from(10), CUBIC_DIGITS);
        for root in roots(&form, bits, budget)? {
            let mut ratio = [root.re, BigInt::one() << bits];
            let mut last = [0, 1].map(BigInt::from);
            let mut point = [1, 0].map(BigInt::from);
            while !ratio[1].is_zero() && point.iter().all(|c| c.abs() <= most) {
                let (quotient, rest) = ratio[0].div_mod_floor(&ratio[1]);
                ratio = [ratio[1].clone(), rest];
                (point, last) = ([0, 1].map(|i| &quotient * &point[i] + &last[i]), point);
                let terms = form
                    .coefficients()
                    .iter()
                    .zip(0u32..)
                    .map(|(c, k)| c * Pow::pow(&point[0], k) * Pow::pow(&point[1], 3 - k));
                if terms.sum::<BigInt>().abs() < self.index {
                    self.try_point(&point, budget)?;
                }
            }
        }
        self.with_convergents = true;
        Ok(())
    }

    /// `f` is the monic polynomial in whose root the basis is written. `is_hopeless` is asked once, after the first few points.
    pub fn run(
        &mut self,
        f: &ZPoly,
        basis: &Basis,
        is_hopeless: impl FnOnce() -> Result<bool>,
        budget: &Budget,
    ) -> Result<()> {
        let n = f.degree();
        let conjugates = self.reduce(f, basis, budget)?;
        let mut is_hopeless = Some(is_hopeless);
        let mut sums = vec![Complex64::zero(); n * n];
        let mut work = 0;
        let mut last = 1;
        while self.index > self.least {
            let count = self.shell(
                &conjugates,
                &mut Vec::new(),
                &mut sums,
                self.radius + 1,
                budget,
            )?;
            let is_whole = self.wasted <= self.allowance;
            if is_whole {
                self.radius += 1;
            }
            work += count * (n * n).max(36) as u64 / 2;
            // The next shell is expected to grow as this one did.
            let next = work.saturating_add(count.saturating_mul(count) / last * (n * n) as u64 / 2);
            if (next > FIRST_PRODUCTS || !is_whole)
                && self.index > self.least
                && let Some(is_hopeless) = is_hopeless.take()
            {
                if n == 3 {
                    self.convergents(budget)?;
                }
                if self.index == self.least || is_hopeless()? {
                    break;
                }
            }
            if next > self.allowance || !is_whole {
                break;
            }
            last = count;
        }
        Ok(())
    }
}
