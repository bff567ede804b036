//! The traces in a middling degree, by products of matrices whose rows fill vector lanes.

use crate::poly::frobenius::power;
use crate::poly::{Quotient, monomial};
use crate::{Budget, Result};
use montes_integer::ring::{Ring, ShortRow, WordMod, combination};

pub const MOST_DEGREE: usize = size_of::<ShortRow>() / size_of::<u32>();

type Matrix = Vec<ShortRow>;

fn times(field: &WordMod, row: &ShortRow, matrix: &[ShortRow]) -> ShortRow {
    let mut product = ShortRow::default();
    for (entry, sum) in product
        .iter_mut()
        .zip(&combination(row, matrix)[..matrix.len()])
    {
        *entry = field.small(*sum) as u32;
    }
    product
}

/// Row i is x^(pi) modulo f.
fn frobenius(field: &WordMod, f: &[u64], budget: &Budget) -> Result<Matrix> {
    let n = f.len() - 1;
    let x = monomial(field, 1, 1);
    let x_to_the_p = power(
        &Quotient::new(field, f),
        &x,
        &field.modulus().into(),
        budget,
    )?;
    // Row i of this is x^(p + i).
    let mut shifts = vec![ShortRow::default(); n];
    for (entry, &c) in shifts[0].iter_mut().zip(&x_to_the_p) {
        *entry = c as u32;
    }
    for i in 1..n {
        let before = shifts[i - 1];
        let minus_top = field.modulus() - u64::from(before[n - 1]);
        let shifted = [&0].into_iter().chain(&before);
        for ((entry, &lower), &c) in shifts[i][..n].iter_mut().zip(shifted).zip(f) {
            *entry = field.small(u64::from(lower) + minus_top * c) as u32;
        }
    }
    let mut matrix = vec![ShortRow::default(); n];
    matrix[0][0] = 1;
    for i in 1..n {
        matrix[i] = times(field, &matrix[i - 1], &shifts);
    }
    Ok(matrix)
}

/// Each power is a product of two that are kept, a low one and a high one, and only its diagonal is found.
pub fn count_roots(field: &WordMod, f: &[u64], counts: &mut [u64], budget: &Budget) -> Result<()> {
    let n = f.len() - 1;
    let product =
        |a: &Matrix, b: &Matrix| -> Matrix { a.iter().map(|row| times(field, row, b)).collect() };
    let trace_of_product = |a: &Matrix, b: &Matrix| {
        let entry = |i: usize| {
            (0..n)
                .map(|k| u64::from(a[i][k]) * u64::from(b[k][i]))
                .sum()
        };
        field.small((0..n).map(|i| field.small(entry(i))).sum())
    };
    let stride = (n / 2).isqrt();
    let mut low = vec![frobenius(field, f, budget)?];
    while low.len() < stride {
        low.push(product(&low[low.len() - 1], &low[0]));
    }
    let (first, later) = counts[..n / 2].split_at_mut(stride);
    for (count, matrix) in first.iter_mut().zip(&low) {
        *count = field.small((0..n).map(|i| u64::from(matrix[i][i])).sum());
    }
    let mut high = low[stride - 1].clone();
    for (step, counts) in later.chunks_mut(stride).enumerate() {
        if step > 0 {
            high = product(&high, &low[stride - 1]);
        }
        for (count, matrix) in counts.iter_mut().zip(&low) {
            *count = trace_of_product(&high, matrix);
        }
    }
    Ok(())
}
