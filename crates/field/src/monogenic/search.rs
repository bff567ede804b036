//! Looking for an integer of small index. Floating point guides this, and what it finds is worked out exactly.

use super::roots::{Fixed, evaluate, roots};
use itertools::Itertools;
use montes_algebra::internal::{ZPolyWorkings, lattice};
use montes_algebra::{BigInt, Budget, Result, ZPoly};
use montes_integer::Pacing;
use montes_order::internal::OrderWorkings;
use montes_order::{Basis, Order};
use num_complex::Complex64;
use num_integer::Integer;
use num_traits::{One, Pow, Signed, ToPrimitive, Zero};

/// The most products of two conjugates that the search takes.
const EFFORT: u64 = 60_000_000;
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
            (self.best, self.index) = (coordinates, index);
        }
        Ok(())
    }

    /// Reduces O_K/Z by LLL, for the sum of the squared distances of the conjugates from their mean.
    fn reduce(&mut self, f: &ZPoly, basis: &Basis, budget: &Budget) -> Result<Conjugates> {
        let (n, denominator) = (
            f.degree(),
            basis.elements()[f.degree() - 1].denominator().bits(),
        );
        let size = 2 * (f.height() + denominator) + 4 * n as u64 + 64;
        let (bits, kept) = (4 * size, 2 * size);
        let roots = roots(f, bits, budget)?;
        let row = |(i, element): (usize, &montes_order::Element)| {
            let values = roots
                .iter()
                .map(|z| evaluate(&element.numerator(), z, bits) / element.denominator())
                .collect_vec();
            let mean = values.iter().sum::<Fixed>() / BigInt::from(n);
            let parts = values
                .iter()
                .map(|z| z - &mean)
                .flat_map(|z| [z.re >> (bits - kept), z.im >> (bits - kept)]);
            (0..n)
                .map(|j| BigInt::from(u8::from(i == j)))
                .chain(parts)
                .collect_vec()
        };
        let mut rows = basis
            .elements()
            .iter()
            .enumerate()
            .skip(1)
            .map(row)
            .collect_vec();
        let bound = rows.iter().flatten().map(|c| c * c).sum();
        lattice::reduce(&mut rows, &bound, budget)?;
        let shift = rows
            .iter()
            .flatten()
            .map(BigInt::bits)
            .max()
            .unwrap_or(0)
            .saturating_sub(1);
        let float =
            |c: &BigInt| c.signum().to_f64().unwrap_or(0.0) * (log2(c) - shift as f64).exp2();
        let of_basis = rows
            .iter()
            .map(|row| {
                row[n..]
                    .chunks(2)
                    .map(|z| Complex64::new(float(&z[0]), float(&z[1])))
                    .collect()
            })
            .collect();
        self.reduced = rows.iter().map(|row| row[..n].to_vec()).collect();
        let offset = (shift as f64 - kept as f64) * (n * (n - 1) / 2) as f64
            - log2(self.order.discriminant()) / 2.0;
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
        let (n, depth) = (self.order.degree(), point.len());
        let (own, deeper) = sums.split_at_mut(n);
        if left == 0 {
            budget.check_before(n * n)?;
            let mut logarithm = 0.0;
            let mut product = 1.0f64;
            for (i, a) in own.iter().enumerate() {
                product *= own[..i]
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
                    (logarithm, product) = (logarithm + product.log2(), 1.0);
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
        let (mut count, least) = (
            0,
            if point.iter().all(|&c| c == 0) {
                0
            } else {
                -left
            },
        );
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
                .zip(own.iter().zip(&conjugates.of_basis[depth]))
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
        let (a, d, sum, difference) = (value(1, 0), value(0, 1), value(1, 1), value(1, -1));
        let form = ZPoly::new(vec![
            d.clone(),
            (&sum + &difference) / 2 - &a,
            (sum - difference) / 2 - d,
            a,
        ]);
        let (bits, most) = (
            16 * u64::from(CUBIC_DIGITS) + 8 * form.height(),
            Pow::pow(BigInt::from(10), CUBIC_DIGITS),
        );
        for root in roots(&form, bits, budget)? {
            let (mut ratio, mut last, mut point) = (
                [root.re, BigInt::one() << bits],
                [0, 1].map(BigInt::from),
                [1, 0].map(BigInt::from),
            );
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
        let (conjugates, n, mut is_hopeless) = (
            self.reduce(f, basis, budget)?,
            f.degree(),
            Some(is_hopeless),
        );
        let (mut sums, mut work, mut last) = (vec![Complex64::zero(); n * n], 0, 1);
        while self.index > self.least {
            let count = self.shell(
                &conjugates,
                &mut Vec::new(),
                &mut sums,
                self.radius + 1,
                budget,
            )?;
            (self.radius, work) = (self.radius + 1, work + count * (n * n).max(36) as u64 / 2);
            let next = work + count * count / last * (n * n) as u64 / 2;
            if next > EFFORT / 100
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
            if next > EFFORT {
                break;
            }
            last = count;
        }
        Ok(())
    }
}
