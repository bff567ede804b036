//! The Pohst-Zassenhaus test: an order is p-maximal just when it is the whole multiplier ring of
//! its p-radical. That depends only on its multiplication table modulo p².

use crate::linear::{Relation, add_multiple, combination, relations};
use montes_algebra::{Budget, Result};
use montes_integer::ring::Modular;

/// The multiplication table modulo p² of an order of rank n.
pub struct MultiplicationTable<'a, R: Modular> {
    /// Z/p.
    pub field: &'a R,
    /// Z/p².
    pub ring: &'a R,
    pub n: usize,
    /// Coordinate k of ω_i·ω_j stands at (i·n + j)·n + k.
    pub entries: Vec<R::El>,
}

impl<R: Modular> MultiplicationTable<'_, R> {
    /// The products a·ω_j, end to end.
    fn multiplication_by(&self, a: &[R::El]) -> Vec<R::El> {
        combination(
            self.ring,
            self.n * self.n,
            a,
            self.entries.chunks(self.n * self.n),
        )
    }

    fn apply(&self, matrix: &[R::El], b: &[R::El]) -> Vec<R::El> {
        combination(self.ring, self.n, b, matrix.chunks(self.n))
    }

    fn unit_vector(&self, i: usize, c: &R::El) -> Vec<R::El> {
        (0..self.n)
            .map(|j| if i == j { c.clone() } else { self.ring.zero() })
            .collect()
    }

    fn modulo_p(&self, a: &[R::El]) -> Vec<R::El> {
        a.iter().map(|c| self.field.carry(self.ring, c)).collect()
    }

    /// The nilpotents of O/pO: the kernel of the trace form if p > n, and else of a high power of
    /// the Frobenius map.
    fn radical(&self, budget: &Budget) -> Result<Vec<Relation<R::El>>> {
        let n = self.n;
        let ring = self.ring;
        let rows = match usize::try_from(self.field.characteristic()) {
            Ok(p) if p <= n => {
                let mut frobenius = Vec::with_capacity(n * n);
                for (i, times) in self.entries.chunks(n * n).enumerate() {
                    budget.check_before(p * n * n)?;
                    frobenius.extend((1..p).fold(self.unit_vector(i, &ring.one()), |power, _| {
                        self.apply(times, &power)
                    }));
                }
                let iterate = |row: &[R::El]| {
                    (0..(n - 1).ilog(p)).fold(row.to_vec(), |row, _| self.apply(&frobenius, &row))
                };
                frobenius
                    .chunks(n)
                    .map(|row| self.modulo_p(&iterate(row)))
                    .collect()
            }
            _ => {
                let trace = |times: &[R::El]| {
                    times
                        .iter()
                        .step_by(n + 1)
                        .fold(ring.zero(), |sum, c| ring.add(&sum, c))
                };
                let traces: Vec<_> = self.entries.chunks(n * n).rev().map(trace).collect();
                let form: Vec<_> = self
                    .entries
                    .chunks(n)
                    .map(|product| ring.convolve(product, &traces))
                    .collect();
                form.chunks(n).map(|row| self.modulo_p(row)).collect()
            }
        };
        relations(self.field, rows, budget)
    }

    /// The dimension of the radical of O/pO, which needs the table only modulo p.
    pub fn radical_dimension(&self, budget: &Budget) -> Result<usize> {
        Ok(self.radical(budget)?.len())
    }

    /// Whether the order is maximal at p.
    ///
    /// The radical I has for basis the lifted nilpotents, and p·ω_j for each j that is no
    /// nilpotent's own row. The order is maximal unless some α of I, outside pO, has αI ⊂ pI.
    pub fn is_maximal(&self, budget: &Budget) -> Result<bool> {
        let n = self.n;
        let ring = self.ring;
        let radical = self.radical(budget)?;
        let p = ring.reduce(&self.field.characteristic().into());
        let others: Vec<usize> = (0..n)
            .filter(|&j| radical.iter().all(|v| v.free_row != j))
            .collect();
        let coordinates = |mut y: Vec<R::El>| {
            let mut coordinates: Vec<_> = radical.iter().map(|v| y[v.free_row].clone()).collect();
            for (v, c) in radical.iter().zip(&coordinates) {
                add_multiple(ring, &mut y, &v.coefficients, &ring.neg(c));
            }
            coordinates.extend(others.iter().map(|&j| ring.div_rem(&y[j], &p).0));
            self.modulo_p(&coordinates)
        };
        let mut suspects: Vec<Vec<R::El>> =
            radical.iter().map(|v| v.coefficients.clone()).collect();
        for generator in suspects
            .clone()
            .into_iter()
            .chain(others.iter().map(|&j| self.unit_vector(j, &p)))
        {
            if suspects.is_empty() {
                break;
            }
            let times = self.multiplication_by(&generator);
            let images = suspects
                .iter()
                .map(|alpha| coordinates(self.apply(&times, alpha)))
                .collect();
            let survivors = relations(self.field, images, budget)?;
            suspects = survivors
                .iter()
                .map(|r| combination(ring, n, &r.coefficients, &suspects))
                .collect();
        }
        Ok(suspects.is_empty())
    }
}
