//! Substitutions that map a family into itself.

use crate::class::{BallWorkings, grid};
use crate::family::FamilyWorkings;
use crate::{Class, Family};
use montes_algebra::Prime;
use num_traits::Zero;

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

/// What the `montes` crates share of this type, outside its stable interface.
#[easy_ext::ext(RescalingWorkings)]
pub impl Rescaling {
    /// The least weights for which the coefficient of x^k has the weight scale·(n - k) throughout.
    fn find(family: &Family) -> Option<Rescaling> {
        let n = family.degree() as u64;
        let terms = family
            .coefficients()
            .iter()
            .zip(0..)
            .flat_map(|(c, k)| c.terms().iter().map(move |(e, _)| (e, n - k)));
        let terms: Vec<_> = terms.collect();
        (1..=6).find_map(|scale| {
            let most = |i: usize| {
                terms
                    .iter()
                    .filter_map(|(e, room)| (scale * room).checked_div((*e.get(i)?).into()))
                    .min()
            };
            let fits = |weights: &Vec<u64>| {
                terms.iter().all(|(e, room)| {
                    e.iter()
                        .zip(weights)
                        .map(|(&k, w)| u64::from(k) * w)
                        .sum::<u64>()
                        == scale * room
                })
            };
            let sizes = (0..family.parameters().len())
                .map(|i| most(i).unwrap_or(0) + 1)
                .collect();
            let weights = grid(sizes).take(1 << 20).find(fits)?;
            Some(Self {
                scale: scale as u32,
                weights: weights.into_iter().map(|w| w as u32).collect(),
            })
        })
    }

    /// `None` if no member of the class can be rescaled. Otherwise the parameters of which more
    /// digits are needed to say that all can.
    fn undecided(&self, class: &Class, p: &Prime) -> Option<Vec<usize>> {
        let balls = || class.0.iter().zip(&self.weights);
        let possible = balls().all(|(ball, &weight)| ball.coarsened(p, weight).residue.is_zero());
        possible.then(|| {
            balls()
                .enumerate()
                .filter(|(_, (ball, weight))| ball.level < **weight)
                .map(|(i, _)| i)
                .collect()
        })
    }
}
