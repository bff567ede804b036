//! A basis of O_K/Z that is reduced for the sum of the squared distances of the conjugates from their mean.

use super::roots::{Fixed, evaluate, roots};
use itertools::Itertools;
use montes_algebra::{BigInt, Budget, Result, ZPoly, lattice};
use montes_order::Basis;

/// The bits after the point that the last rounds of LLL see. No nonzero vector is much shorter than 1.
const LAST_BITS: i64 = 48;
/// The first round sees so many leading bits, and each later one `MORE_BITS` more.
const FIRST_BITS: i64 = 96;
const MORE_BITS: i64 = 32;

/// An integer of K, up to a rational one.
pub struct Vector {
    /// In the integral basis.
    pub coordinates: Vec<BigInt>,
    /// The real and imaginary parts of each conjugate less the mean, in fixed point.
    pub parts: Vec<BigInt>,
}

pub struct Reduced {
    pub vectors: Vec<Vector>,
    /// The bits after the point in their parts.
    pub bits: u64,
}

/// `f` is the monic polynomial in whose root the basis is written.
pub fn reduce(f: &ZPoly, basis: &Basis, budget: &Budget) -> Result<Reduced> {
    let n = f.degree();
    // About what is lost in cancellation, first in the basis and then in its reduction.
    let loss = 2 * (f.height() + basis.elements()[n - 1].denominator().bits()) + 4 * n as u64 + 64;
    let root_bits = 4 * loss;
    let bits = 2 * loss;
    let roots = roots(f, root_bits, budget)?;
    let mut vectors = Vec::new();
    for (i, element) in basis.elements().iter().enumerate().skip(1) {
        budget.check()?;
        let numerator = element.numerator();
        let conjugate =
            |root: &Fixed| evaluate(&numerator, root, root_bits) / element.denominator();
        let conjugates = roots.iter().map(conjugate).collect_vec();
        let mean = conjugates.iter().sum::<Fixed>() / BigInt::from(n);
        let centred = conjugates.iter().map(|z| z - &mean);
        vectors.push(Vector {
            coordinates: unit_vector(i, n),
            parts: centred
                .flat_map(|z| [z.re, z.im])
                .map(|c| c >> (root_bits - bits))
                .collect(),
        });
    }
    // As in Lehmer's gcd, the leading bits decide the first steps. So LLL never meets long numbers.
    let before_point = longest(&vectors) as i64 - bits as i64;
    let mut seen = (FIRST_BITS - before_point).min(LAST_BITS);
    // Each round gains many bits, and fewer than `loss` are to be gained.
    for _ in 0..loss {
        let steps = steps_of_round(&vectors, (bits as i64 - seen) as u64, budget)?;
        vectors = steps
            .iter()
            .map(|factors| combination(&vectors, factors))
            .collect();
        // LLL keeps the factors short too. So long ones show that it was held back, and has more to do.
        let was_held_back = steps
            .iter()
            .flatten()
            .any(|c| c.bits() > LAST_BITS as u64 / 2);
        if seen == LAST_BITS && !was_held_back {
            break;
        }
        seen = (seen + MORE_BITS).min(LAST_BITS);
    }
    Ok(Reduced { vectors, bits })
}

/// The bits of the longest part.
pub fn longest(vectors: &[Vector]) -> u64 {
    let parts = vectors.iter().flat_map(|vector| &vector.parts);
    parts.map(BigInt::bits).max().unwrap_or(0)
}

fn unit_vector(place: usize, length: usize) -> Vec<BigInt> {
    (0..length).map(|j| u8::from(j == place).into()).collect()
}

/// The matrix that reduces the vectors as they look without their last `dropped` bits.
fn steps_of_round(vectors: &[Vector], dropped: u64, budget: &Budget) -> Result<Vec<Vec<BigInt>>> {
    // An identity matrix in front records the steps, and keeps the rows independent.
    let row = |(i, vector): (usize, &Vector)| {
        let mut row = unit_vector(i, vectors.len());
        row.extend(vector.parts.iter().map(|c| c >> dropped));
        row
    };
    let mut rows = vectors.iter().enumerate().map(row).collect_vec();
    let keeps_all = rows.iter().flatten().map(|c| c * c).sum();
    lattice::reduce(&mut rows, &keeps_all, budget)?;
    for row in &mut rows {
        row.truncate(vectors.len());
    }
    Ok(rows)
}

fn combination(vectors: &[Vector], factors: &[BigInt]) -> Vector {
    let sum = |of: fn(&Vector) -> &[BigInt]| {
        let entry = |j: usize| {
            vectors
                .iter()
                .zip(factors)
                .map(|(vector, c)| c * &of(vector)[j])
                .sum()
        };
        (0..of(&vectors[0]).len()).map(entry).collect()
    };
    Vector {
        coordinates: sum(|vector| &vector.coordinates),
        parts: sum(|vector| &vector.parts),
    }
}
