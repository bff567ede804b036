//! Elements of an order, by their coordinates.

use crate::Order;
use montes_algebra::{BigInt, Budget, Result, ZPoly};
use num_traits::{One, Signed, Zero};

#[doc(hidden)]
impl Order {
    pub fn degree(&self) -> usize {
        self.n
    }

    /// The coordinates of ω_i·ω_j.
    pub fn product(&self, i: usize, j: usize) -> &[BigInt] {
        &self.products[i.max(j)][i.min(j)]
    }

    pub fn times(&self, a: &[BigInt], b: &[BigInt]) -> Vec<BigInt> {
        let mut sum = vec![BigInt::ZERO; self.n];
        for (i, j) in (0..self.n).flat_map(|i| (0..self.n).map(move |j| (i, j))) {
            let weight = &a[i] * &b[j];
            sum.iter_mut()
                .zip(self.product(i, j))
                .filter(|_| !weight.is_zero())
                .for_each(|(sum, c)| *sum += &weight * c);
        }
        sum
    }

    /// The characteristic polynomial, from the traces of the powers by Newton's identities.
    pub fn characteristic(&self, alpha: &[BigInt], budget: &Budget) -> Result<ZPoly> {
        let traces: Vec<BigInt> = (0..self.n)
            .map(|i| (0..self.n).map(|j| &self.product(i, j)[j]).sum())
            .collect();
        let mut power = alpha.to_vec();
        let mut sums = Vec::<BigInt>::new();
        let mut falling = vec![BigInt::one()];
        for k in 1..=self.n {
            budget.check()?;
            sums.push(power.iter().zip(&traces).map(|(c, trace)| c * trace).sum());
            falling.push(
                -falling
                    .iter()
                    .zip(sums.iter().rev())
                    .map(|(c, sum)| c * sum)
                    .sum::<BigInt>()
                    / k,
            );
            power = self.times(&power, alpha);
        }
        Ok(falling.into_iter().rev().collect())
    }

    /// The index of Z\[α\], or 0 if that has a lower rank.
    pub fn index(&self, alpha: &[BigInt], budget: &Budget) -> Result<BigInt> {
        Ok(
            (self.characteristic(alpha, budget)?.discriminant(budget)? / self.discriminant())
                .abs()
                .sqrt(),
        )
    }
}
