//! The splitting of a small prime, read off the algebra O/pO of a p-maximal order.
//!
//! That algebra is a product of rings F_q\[π\]/π^e. The elements that the Frobenius map fixes are those
//! that are a constant in each, so their eigenspaces tell the factors apart (Berlekamp). On a factor,
//! a high power of the Frobenius map has rank f.

use crate::linear::{combination, relations};
use crate::maximality::MultiplicationTable;
use montes_algebra::{Budget, Result};
use montes_integer::ring::{Ring, WordMod};

impl MultiplicationTable<'_, WordMod> {
    /// The pairs (e, f), rising.
    pub fn splitting(&self, budget: &Budget) -> Result<Vec<(usize, usize)>> {
        let n = self.n;
        let field = self.field;
        let p = self.field.modulus();
        let table: Vec<u64> = self.entries.iter().map(|c| field.small(*c)).collect();
        let times = |a: &[u64]| combination(field, n * n, a, table.chunks(n * n));
        let apply = |matrix: &[u64], b: &[u64]| combination(field, n, b, matrix.chunks(n));
        let whole: Vec<Vec<u64>> = (0..n)
            .map(|i| (0..n).map(|j| u64::from(i == j)).collect())
            .collect();
        let to_the_p = |a: &Vec<u64>| {
            (0..p.ilog2()).rev().fold(a.clone(), |power, bit| {
                let square = apply(&times(&power), &power);
                if p >> bit & 1 == 1 {
                    apply(&times(a), &square)
                } else {
                    square
                }
            })
        };
        let frobenius: Vec<u64> = whole.iter().flat_map(to_the_p).collect();
        // The part of a space on which a matrix is the constant c.
        let eigenspace = |matrix: &[u64], space: &[Vec<u64>], c: u64| {
            let less = |v: &Vec<u64>| {
                apply(matrix, v)
                    .iter()
                    .zip(v)
                    .map(|(x, y)| field.sub(x, &field.mul(y, &c)))
                    .collect()
            };
            let found = relations(field, space.iter().map(less).collect(), budget)?;
            Result::Ok(
                found
                    .iter()
                    .map(|relation| combination(field, n, &relation.coefficients, space))
                    .collect::<Vec<_>>(),
            )
        };
        let fixed = eigenspace(&frobenius, &whole, 1)?;
        let mut factors = vec![whole.clone()];
        for matrix in fixed.iter().map(|element| times(element)) {
            if factors.len() >= fixed.len() {
                break;
            }
            for space in std::mem::take(&mut factors) {
                let mut left = space.len();
                for c in 0..p {
                    let part = if left > 0 {
                        eigenspace(&matrix, &space, c)?
                    } else {
                        break;
                    };
                    left -= part.len();
                    factors.extend((!part.is_empty()).then_some(part));
                }
            }
        }
        let pair = |space: &Vec<Vec<u64>>| {
            let image = |v: &Vec<u64>| {
                (0..=n.ilog(p as usize)).fold(v.clone(), |v, _| apply(&frobenius, &v))
            };
            let f = (space.len()
                - relations(field, space.iter().map(image).collect(), budget)?.len())
            .max(1);
            Ok((space.len() / f, f))
        };
        let mut pairs = factors.iter().map(pair).collect::<Result<Vec<_>>>()?;
        pairs.sort_unstable();
        Ok(pairs)
    }
}
