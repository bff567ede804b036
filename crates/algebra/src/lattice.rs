//! LLL reduction in exact integers.

use crate::{BigInt, Budget, Result};
use num_integer::Integer;
use num_traits::{One, Zero};

/// The Gram-Schmidt data of the first rows, without fractions: `d[i]` is the Gram determinant of
/// the first i rows, and `lambda[k][j]` is μ_kj·`d[j + 1]`.
struct GramSchmidt<'a> {
    rows: &'a mut [Vec<BigInt>],
    d: Vec<BigInt>,
    lambda: Vec<Vec<BigInt>>,
}

/// Reduces independent `rows`, and drops the last ones while their orthogonal parts have a squared
/// length above `bound`. The rest still span every vector of the lattice within that bound.
pub fn reduce(rows: &mut Vec<Vec<BigInt>>, bound: &BigInt, budget: &Budget) -> Result<()> {
    let mut reduction = GramSchmidt {
        rows,
        d: vec![BigInt::one()],
        lambda: Vec::new(),
    };
    let mut k = 0;
    while k < reduction.rows.len() {
        budget.check()?;
        if k == reduction.lambda.len() {
            reduction.orthogonalise_next();
        }
        if k > 0 && reduction.should_swap(k) {
            reduction.swap(k);
            k -= 1;
        } else {
            (0..k).rev().for_each(|j| reduction.shorten(k, j));
            k += 1;
        }
    }
    let kept = reduction
        .d
        .windows(2)
        .rposition(|d| d[1] <= bound * &d[0])
        .map_or(0, |last| last + 1);
    rows.truncate(kept);
    Ok(())
}

impl GramSchmidt<'_> {
    fn orthogonalise_next(&mut self) {
        let k = self.lambda.len();
        let mut lambda_k = Vec::new();
        for j in 0..=k {
            let other = self.lambda.get(j).unwrap_or(&lambda_k);
            let dot = self.rows[k]
                .iter()
                .zip(&self.rows[j])
                .map(|(a, b)| a * b)
                .sum();
            let entry = (0..j).fold(dot, |u: BigInt, i| {
                (&self.d[i + 1] * u - &lambda_k[i] * &other[i]) / &self.d[i]
            });
            lambda_k.push(entry);
        }
        self.d.extend(lambda_k.pop());
        self.lambda.push(lambda_k);
    }

    /// Takes the nearest multiple of row j from row k.
    fn shorten(&mut self, k: usize, j: usize) {
        let d = &self.d[j + 1];
        let q = (&self.lambda[k][j] + (d >> 1u8)).div_floor(d);
        if !q.is_zero() {
            self.lambda[k][j] -= &q * d;
            for table in [&mut *self.rows, &mut self.lambda] {
                let (earlier, later) = table.split_at_mut(k);
                later[0]
                    .iter_mut()
                    .zip(&earlier[j])
                    .for_each(|(entry, other)| *entry -= &q * other);
            }
        }
    }

    /// Lovász's condition, with 3/4.
    fn should_swap(&mut self, k: usize) -> bool {
        self.shorten(k, k - 1);
        let d = &self.d;
        let lambda = &self.lambda[k][k - 1];
        (&d[k + 1] * &d[k - 1] + lambda * lambda) * 4u8 < &d[k] * &d[k] * 3u8
    }

    fn swap(&mut self, k: usize) {
        let lambda = self.lambda[k].pop().expect("row k has k coefficients");
        self.rows.swap(k, k - 1);
        self.lambda.swap(k, k - 1);
        let new = (&self.d[k - 1] * &self.d[k + 1] + &lambda * &lambda) / &self.d[k];
        for row in &mut self.lambda[k + 1..] {
            let old = row[k].clone();
            row[k] = (&self.d[k + 1] * &row[k - 1] - &lambda * &old) / &self.d[k];
            row[k - 1] = (&new * old + &lambda * &row[k]) / &self.d[k + 1];
        }
        self.lambda[k].push(lambda);
        self.d[k] = new;
    }
}

/// Against Gram-Schmidt over Q: the result has the same determinant, is size-reduced, and meets
/// Lovász's condition. As each of its rows lies in the planted lattice too, the lattices are equal.
#[test]
fn the_result_is_a_reduced_basis_of_the_same_lattice() {
    use num_rational::BigRational as Q;
    use num_traits::Signed;
    let mut random = montes_integer::random::Random::new(3);
    for round in 0..60 {
        let n = 2 + round % 5;
        let modulus = BigInt::from(random.bits(40)) + 2;
        let weights: Vec<BigInt> = (1..n).map(|_| random.signed(40)).collect();
        let row = |i: usize| {
            (1..n)
                .map(|j| BigInt::from(u8::from(i == j)))
                .chain([weights.get(i.wrapping_sub(1)).unwrap_or(&modulus).clone()])
                .collect()
        };
        let mut rows: Vec<Vec<BigInt>> = (0..n).map(row).collect();
        reduce(&mut rows, &(&modulus * &modulus), &Budget::unlimited()).unwrap();
        let dot = |a: &[Q], b: &[Q]| a.iter().zip(b).map(|(x, y)| x * y).sum::<Q>();
        let mut orthogonal: Vec<Vec<Q>> = Vec::new();
        for row in &rows {
            let residue: BigInt = weights.iter().zip(row).map(|(w, c)| w * c).sum();
            assert!((residue - &row[n - 1]).is_multiple_of(&modulus));
            let mut rest = row.iter().cloned().map(Q::from).collect::<Vec<_>>();
            let mut last = Q::zero();
            for earlier in &orthogonal {
                let mu = dot(&rest, earlier) / dot(earlier, earlier);
                assert!(mu.abs() <= Q::new(1.into(), 2.into()));
                rest.iter_mut()
                    .zip(earlier)
                    .for_each(|(x, y)| *x -= &mu * y);
                last = (Q::new(3.into(), 4.into()) - &mu * &mu) * dot(earlier, earlier);
            }
            assert!(dot(&rest, &rest) >= last);
            orthogonal.push(rest);
        }
        assert_eq!(
            orthogonal.iter().map(|row| dot(row, row)).product::<Q>(),
            (&modulus * &modulus).into()
        );
    }
}
