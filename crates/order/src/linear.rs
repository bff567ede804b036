//! Linear relations over a prime field.

use montes_algebra::{Budget, Result};
use montes_integer::ring::Field;

/// A relation Σ c_i·row_i = 0, with its free row: the one where its c is 1 and the other relations'
/// are 0.
pub struct Relation<E> {
    pub free_row: usize,
    pub coefficients: Vec<E>,
}

/// A basis of the relations among `rows`.
pub fn relations<F: Field>(
    field: &F,
    rows: Vec<Vec<F::El>>,
    budget: &Budget,
) -> Result<Vec<Relation<F::El>>> {
    let count = rows.len();
    // Each row carries, after its entries, the combination of the given rows that it equals.
    let mut pivots: Vec<(usize, Vec<F::El>)> = Vec::new();
    let mut found = Vec::new();
    for (place, mut row) in rows.into_iter().enumerate() {
        let width = row.len();
        budget.check_before(width * place * field.cost())?;
        row.extend((0..count).map(|i| {
            if i == place {
                field.one()
            } else {
                field.zero()
            }
        }));
        for (column, pivot) in &pivots {
            let factor = field.neg(&row[*column]);
            add_multiple(field, &mut row, pivot, &factor);
        }
        match row[..width].iter().position(|c| !field.is_zero(c)) {
            Some(column) => {
                let unit = field.inverse(&row[column])?;
                pivots.push((column, row.iter().map(|c| field.mul(c, &unit)).collect()));
            }
            None => found.push(Relation {
                free_row: place,
                coefficients: row.split_off(width),
            }),
        }
    }
    Ok(found)
}

/// `sum += factor·vector`.
pub fn add_multiple<F: Field>(ring: &F, sum: &mut [F::El], vector: &[F::El], factor: &F::El) {
    if !ring.is_zero(factor) {
        sum.iter_mut()
            .zip(vector)
            .for_each(|(s, c)| *s = ring.add(s, &ring.mul(c, factor)));
    }
}

/// Σ weights_i·vectors_i, for vectors of length n.
pub fn combination<F: Field>(
    ring: &F,
    n: usize,
    weights: &[F::El],
    vectors: impl IntoIterator<Item: AsRef<[F::El]>>,
) -> Vec<F::El> {
    let mut sum = vec![ring.zero(); n];
    weights
        .iter()
        .zip(vectors)
        .for_each(|(weight, vector)| add_multiple(ring, &mut sum, vector.as_ref(), weight));
    sum
}
