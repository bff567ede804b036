//! Weights for which a family is homogeneous.

use crate::class::grid;
use crate::family::Family;
use montes_algebra::exponent;

/// No larger power of p is tried as the divisor of the root.
const MOST_SCALE: u64 = 6;
/// No more sets of weights are tried for one scale.
const MOST_TRIALS: usize = 1 << 20;

/// If p^`weights[i]` divides parameter i of a member with root θ, then θ/p^`scale` is a root of the
/// member whose parameters are divided by those powers.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rescaling {
    /// The exponent of p that divides the root.
    pub scale: u32,
    /// The exponent of p that divides each parameter.
    pub weights: Vec<u32>,
}

#[doc(hidden)]
impl Rescaling {
    /// The least weights for which the coefficient of x^k has the weight scale·(n - k) throughout.
    pub fn find(family: &Family) -> Option<Self> {
        let count = family.parameters().len();
        let mut terms: Vec<(Vec<u64>, u64)> = Vec::new();
        for (k, coefficient) in family.coefficients().iter().enumerate() {
            for (exponents, _) in coefficient.terms() {
                let exponents = (0..count).map(|i| exponent(exponents, i).into()).collect();
                terms.push((exponents, (family.degree() - k) as u64));
            }
        }
        (1..=MOST_SCALE).find_map(|scale| {
            let choices = |i: usize| {
                let bounds = terms
                    .iter()
                    .filter_map(|(exponents, drop)| (scale * drop).checked_div(exponents[i]));
                bounds.min().unwrap_or(0) + 1
            };
            let fits = |weights: &Vec<u64>| {
                terms.iter().all(|(exponents, drop)| {
                    let weight: u64 = exponents.iter().zip(weights).map(|(k, w)| k * w).sum();
                    weight == scale * drop
                })
            };
            let candidates = grid((0..count).map(choices).collect());
            let weights = candidates.take(MOST_TRIALS).find(fits)?;
            Some(Self {
                scale: scale as u32,
                weights: weights.into_iter().map(|w| w as u32).collect(),
            })
        })
    }
}

#[test]
fn weights_make_the_family_homogeneous() {
    let found = |text: &str| Rescaling::find(&Family::parse(text).unwrap());
    let weights = |text: &str| found(text).map(|found| (found.scale, found.weights));
    assert_eq!(weights("x^6+a*x+b"), Some((1, vec![5, 6])));
    assert_eq!(weights("x^3-a^2"), Some((2, vec![3])));
    assert_eq!(weights("x^3+a*x+1"), None);
}
