//! The index form modulo a power of a prime.

use montes_algebra::{BigInt, Prime};
use montes_integer::ring::Modular;
use montes_order::Order;

/// The determinant of 1, α, α², …, as a function of the coordinates of α in the basis of an order.
pub struct IndexForm<R: Modular> {
    pub ring: R,
    p: R::El,
    n: usize,
    /// For each j and k, coordinate k of ω_i·ω_j for falling i.
    table: Vec<R::El>,
}

impl<R: Modular> IndexForm<R> {
    /// `ring` is Z modulo a power of p.
    pub fn new(order: &Order, p: &Prime, ring: R) -> Self {
        let n = order.degree();
        let table = (0..n.pow(3))
            .map(|at| ring.reduce(&order.product(n - 1 - at % n, at / n / n)[at / n % n]))
            .collect();
        Self {
            p: ring.reduce(&p.power(1)),
            ring,
            n,
            table,
        }
    }

    pub fn reduce(&self, coordinates: &[BigInt]) -> Vec<R::El> {
        coordinates.iter().map(|c| self.ring.reduce(c)).collect()
    }

    /// Multiplication by α, as a function.
    pub fn multiplier(&self, alpha: &[R::El]) -> impl Fn(&[R::El]) -> Vec<R::El> {
        let n = self.n;
        let entry = |at: usize| {
            self.ring.convolve(
                &self.table[((n - 1 - at % n) * n + at / n) * n..][..n],
                alpha,
            )
        };
        let matrix: Vec<R::El> = (0..n * n).map(entry).collect();
        move |beta| {
            matrix
                .chunks(n)
                .map(|row| self.ring.convolve(row, beta))
                .collect()
        }
    }

    /// The valuation of the form at α and its unit part, unless the precision is too low to see them.
    /// The unit part is right modulo the modulus only if the valuation is 0.
    pub fn at(&self, alpha: &[R::El]) -> Option<(u64, R::El)> {
        let ring = &self.ring;
        let times = self.multiplier(alpha);
        let powers = std::iter::successors(Some(alpha.to_vec()), |power| Some(times(power)));
        let mut rows: Vec<Vec<R::El>> = powers
            .take(self.n - 1)
            .map(|mut power| power.split_off(1))
            .collect();
        let mut valuation = 0;
        let mut unit = ring.one();
        while let Some(last) = rows.len().checked_sub(1) {
            let mut pivot = None::<(u64, R::El, usize, usize)>;
            for (i, j) in (0..=last)
                .rev()
                .flat_map(|i| (0..=last).rev().map(move |j| (i, j)))
                .filter(|&(i, j)| !ring.is_zero(&rows[i][j]))
            {
                let (v, pivot_unit) = if ring.is_zero(&self.p) {
                    (0, rows[i][j].clone())
                } else {
                    ring.remove(&rows[i][j], &self.p)
                };
                if pivot.as_ref().is_none_or(|least| v < least.0) {
                    pivot = Some((v, pivot_unit, i, j));
                }
                if v == 0 {
                    break;
                }
            }
            let (v, pivot_unit, i, j) = pivot?;
            let mut top = rows.swap_remove(i);
            let inverse = ring.inverse(&pivot_unit).ok()?;
            let power = ring.div_rem(&top.swap_remove(j), &pivot_unit).0;
            for row in &mut rows {
                let factor = ring.mul(&ring.div_rem(&row.swap_remove(j), &power).0, &inverse);
                row.iter_mut()
                    .zip(&top)
                    .for_each(|(c, above)| *c = ring.sub(c, &ring.mul(&factor, above)));
            }
            valuation += v;
            unit = ring.mul(
                &unit,
                &if (i == last) == (j == last) {
                    pivot_unit
                } else {
                    ring.neg(&pivot_unit)
                },
            );
        }
        Some((valuation, unit))
    }
}
