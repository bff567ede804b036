//! Triangular bases.

use montes_algebra::{BigInt, Error, Result, ZPoly, limits};
use num_integer::Integer;
use num_traits::{One, Signed};

/// The lattice spanned by g_i(θ)/d_i for i below a degree n, where g_i is monic of degree i and
/// each d_i divides the next. Every order that contains Z\[θ\] has such a basis.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Triangular {
    pub(crate) degree: usize,
    /// The last elements, those with d_i > 1. The ones before them may be taken as θ^i.
    pub(crate) rows: Vec<(ZPoly, BigInt)>,
}

impl Triangular {
    /// The lattice whose last basis elements are the `rows` (g_i, d_i), after 1, θ, θ², ….
    pub fn new(degree: usize, mut rows: Vec<(ZPoly, BigInt)>) -> Result<Self> {
        let shaped = rows.len() <= degree
            && rows
                .iter()
                .zip(degree - rows.len()..)
                .all(|((g, d), i)| g.is_monic() && g.degree() == i && d.is_positive())
            && rows
                .windows(2)
                .all(|pair| pair[1].1.is_multiple_of(&pair[0].1));
        if !shaped {
            return Err(Error::input(
                "a triangular basis needs a monic numerator of each degree, and denominators that divide the next",
            ));
        }
        rows.retain(|(_, d)| !d.is_one());
        Ok(Self { degree, rows })
    }

    /// The index of Z\[θ\] in the lattice: the product of the denominators.
    pub fn index(&self) -> BigInt {
        self.rows.iter().map(|(_, d)| d).product()
    }

    /// The degree of the first element of `rows`.
    pub(crate) fn first(&self) -> usize {
        self.degree - self.rows.len()
    }
}

/// Refuses, before it is built, a basis with this many dense rows over denominators this long.
pub fn require_room(degree: usize, rows: usize, denominator_bits: u64) -> Result<()> {
    let coefficients = (rows * (2 * degree - rows) / 2) as u64;
    if coefficients.saturating_mul(16.max(denominator_bits / 7)) > limits::BASIS_DIGITS {
        return Err(Error::input(format!(
            "the basis would be past the limit of {} digits",
            limits::BASIS_DIGITS
        )));
    }
    Ok(())
}
