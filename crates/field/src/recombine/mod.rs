//! Recombining p-adic factors into factors over Q: small sets of them by trial (Zassenhaus), and
//! the rest by lattice reduction (van Hoeij).

mod knapsack;
mod lattice;
mod pieces;
mod subsets;

use montes_algebra::{BigUint, Budget, Prime, Result, ZPoly};

/// Splits the first polynomial in `factors`, keeping their product the same throughout. The prime p
/// does not divide its leading coefficient, and `possible` has a bit for each degree of a factor.
pub fn recombine(factors: &mut Vec<ZPoly>, p: &Prime, possible: &BigUint, budget: &Budget) -> Result<()> {
    if !subsets::split_off_small_factors(factors, p, possible, budget)? {
        let found = knapsack::factors(&factors[0], p, budget)?;
        factors.splice(..1, found);
    }
    Ok(())
}
