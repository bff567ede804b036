//! The coprime numbers that a discriminant is split into.

use montes_algebra::{BigUint, Prime};

/// What is known of one [`Part`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// It is a prime.
    Prime,
    /// It is squarefree and divides disc f once, so it is prime to the index.
    Squarefree,
    /// The order that was found has a discriminant prime to it, so its factors do not matter.
    Unramified,
    /// It was not factored. The answer is right if it is squarefree.
    Unfactored,
}

/// One of the pairwise coprime numbers whose powers make up disc f.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Part {
    /// The number.
    pub base: BigUint,
    /// Its exponent in disc f.
    pub v_poly_disc: u64,
    /// Its exponent in the index.
    pub v_index: u64,
    /// What is known of it.
    pub status: Status,
    pub(crate) prime: Option<Prime>,
}

impl Part {
    /// Its exponent in the field discriminant.
    #[inline]
    pub fn v_field_disc(&self) -> u64 {
        self.v_poly_disc - 2 * self.v_index
    }

    pub(crate) fn of(base: BigUint, v_poly_disc: u64, v_index: u64, status: Status) -> Self {
        Self {
            base,
            v_poly_disc,
            v_index,
            status,
            prime: None,
        }
    }

    #[inline]
    pub(crate) fn of_prime(p: Prime, v_poly_disc: u64, v_index: u64) -> Self {
        Self {
            base: p.value().clone(),
            v_poly_disc,
            v_index,
            status: Status::Prime,
            prime: Some(p),
        }
    }

    /// The number, if it is a prime.
    pub fn prime(&self) -> Option<&Prime> {
        self.prime.as_ref()
    }
}
