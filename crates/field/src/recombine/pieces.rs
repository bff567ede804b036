//! The p-adic factors of f, and what tells whether some of them make a factor over Q.

use montes_algebra::{BigInt, Budget, Result, ZPoly};
use montes_newton::Decomposition;
use num_integer::Integer;
use num_traits::{One, Zero};

/// Monic factors modulo a power of p. Their order does not depend on the power.
pub struct Pieces {
    pub factors: Vec<ZPoly>,
    modulus: BigInt,
    lead: BigInt,
}

impl Pieces {
    /// Precise enough to recover any factor over Q, and to give `bits` bits of the
    /// [`fractions`](Self::fractions) of the power sums up to `most`.
    pub fn new(
        f: &ZPoly,
        tree: &Decomposition,
        most: usize,
        bits: u64,
        budget: &Budget,
    ) -> Result<Self> {
        // Fujiwara's bound on a·θ, for the leading coefficient a, and Mignotte's on a factor.
        let p = tree.prime();
        let n = f.degree() as u64;
        let lead = f.leading().bits();
        let sizes = f
            .coefficients()
            .iter()
            .rev()
            .zip(0..)
            .skip(1)
            .map(|(c, i)| (c.bits() + 1).saturating_sub(lead).div_ceil(i));
        let root_bits = lead + 1 + sizes.max().unwrap_or(0);
        let needed = (n + 2 * f.height() + 20).max(most as u64 * root_bits + bits + 40);
        let precision = (64 * needed).div_ceil(p.power(64).bits() - 1);
        let local = tree.lifted_factors(precision, budget)?;
        let factors = local
            .factors
            .into_iter()
            .map(|factor| ZPoly::new(factor.coefficients))
            .collect();
        Ok(Self {
            factors,
            modulus: p.power(precision),
            lead: f.leading().clone(),
        })
    }

    /// For k = 1, …, `most`: the k-th power sum of a·θ over the roots of piece `i`, as a fraction
    /// of the modulus, rounded to `bits` bits. For a factor over Q that sum is a small integer, so
    /// the fractions of its r pieces add up to at most r/2 + 1 in size, modulo 2^bits.
    pub fn fractions(&self, i: usize, most: usize, bits: u64) -> Vec<BigInt> {
        let g = &self.factors[i];
        let mut sums = Vec::<BigInt>::new();
        let mut scale = BigInt::one();
        let below_top = || g.coefficients().iter().rev().skip(1);
        let fraction = |k: usize| {
            // Newton's identities.
            let earlier: BigInt = below_top()
                .zip(sums.iter().rev())
                .map(|(c, sum)| c * sum)
                .sum();
            sums.push(
                (-earlier - below_top().nth(k - 1).map_or(BigInt::ZERO, |c| c * k)) % &self.modulus,
            );
            scale = &scale * &self.lead % &self.modulus;
            (((&sums[k - 1] * &scale).mod_floor(&self.modulus) << bits) + (&self.modulus >> 1u8))
                / &self.modulus
        };
        (1..=most).map(fraction).collect()
    }

    /// The factor of `f` that the `chosen` pieces make, if they do, and its cofactor. `f` divides
    /// the polynomial that the pieces came from.
    pub fn factor_of(&self, f: &ZPoly, chosen: &[usize]) -> Option<(ZPoly, ZPoly)> {
        let chosen = || chosen.iter().map(|&i| &self.factors[i]);
        let half = &self.modulus >> 1u8;
        let centred = |c: &BigInt| (c + &half).mod_floor(&self.modulus) - &half;
        let constant = chosen().fold(f.leading().clone(), |c, g| {
            centred(&(c * &g.coefficients()[0]))
        });
        let multiple = f.leading() * &f.coefficients()[0];
        if !multiple.is_zero() && (constant.is_zero() || !multiple.is_multiple_of(&constant)) {
            return None;
        }
        let times =
            |product: ZPoly, g: &ZPoly| (&product * g).coefficients().iter().map(centred).collect();
        let candidate = chosen()
            .fold(ZPoly::monomial(f.leading().clone(), 0), times)
            .primitive();
        f.exact_quotient(&candidate).map(|rest| (candidate, rest))
    }
}
