//! Recombining p-adic factors into factors over Q: small sets of them by trial (Zassenhaus), and
//! the rest by lattice reduction (van Hoeij).

mod knapsack;

mod pieces;
mod subsets;

use montes_algebra::{BigUint, Budget, Result, ZPoly};
use montes_newton::Decomposition;

/// Splits the first polynomial in `factors`, keeping their product the same throughout. The prime of
/// its `tree` does not divide its leading coefficient, and `possible` has a bit for each degree of a factor.
pub fn recombine(
    factors: &mut Vec<ZPoly>,
    tree: &Decomposition,
    possible: &BigUint,
    budget: &Budget,
) -> Result<()> {
    if !subsets::split_off_small_factors(factors, tree, possible, budget)? {
        // What is left after a factor has been split off has a tree of its own.
        let rest = (factors.len() > 1)
            .then(|| Decomposition::new(&factors[0], tree.prime(), budget))
            .transpose()?;
        let found = knapsack::factors(&factors[0], rest.as_ref().unwrap_or(tree), budget)?;
        factors.splice(..1, found);
    }
    Ok(())
}
