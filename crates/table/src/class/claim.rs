//! The answer on a class.

use montes_order::Basis;

/// What holds for every member of a class.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Claim {
    /// v_p of the index of Z\[θ\].
    pub v_index: u64,
    /// v_p(d_K).
    pub v_field_disc: u64,
    /// The Hermite basis of the order that is maximal at p and is Z\[θ\] elsewhere.
    pub basis: Basis,
    /// The pairs (e, f) of the primes above p, rising, if they are the same for every member.
    pub splitting: Option<Vec<(usize, usize)>>,
}

impl Claim {
    /// v_p(disc f).
    pub fn v_poly_disc(&self) -> u64 {
        2 * self.v_index + self.v_field_disc
    }
}

/// What the `montes` crates share of this type, outside its stable interface.
#[easy_ext::ext(ClaimWorkings)]
pub impl Claim {
    fn new(
        v_index: u64,
        v_field_disc: u64,
        basis: Basis,
        splitting: Option<Vec<(usize, usize)>>,
    ) -> Self {
        Self {
            v_index,
            v_field_disc,
            basis,
            splitting,
        }
    }
}
