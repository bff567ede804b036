//! The engine, as the prover sees it.

use montes_algebra::{Budget, Prime, Result, ZPoly};
use montes_field::{FieldIndex, rational_factors, too_many_primes};
use montes_newton::{Decomposition, PrimeIdeal};
use montes_order::Basis;
use montes_table::{Engine, Splitting, Truth};

/// The Montes algorithm.
pub struct Montes;

impl Engine for Montes {
    fn truth(&self, f: &ZPoly, p: &Prime, budget: &Budget) -> Result<Truth> {
        let tree = Decomposition::new(f, p, budget)?;
        Ok(Truth {
            v_index: tree.v_index(),
            v_field_disc: PrimeIdeal::v_field_disc(&tree.primes(budget)?),
            primes: tree.splitting(budget)?,
        })
    }

    fn basis(&self, f: &ZPoly, p: &Prime, budget: &Budget) -> Result<Basis> {
        Decomposition::new(f, p, budget)?.basis(budget)
    }

    fn field_index(&self, f: &ZPoly, p: &Prime, budget: &Budget) -> Result<Option<u64>> {
        Ok(FieldIndex::new(f, p, budget)?.exact())
    }

    fn least_field_index(&self, f: &ZPoly, p: &Prime, budget: &Budget) -> Result<u64> {
        Ok(FieldIndex::new(f, p, budget)?.lower)
    }

    fn is_index_divisor(&self, p: &Prime, splitting: &Splitting) -> bool {
        too_many_primes(p, splitting)
    }

    fn is_irreducible(&self, f: &ZPoly, budget: &Budget) -> Option<bool> {
        rational_factors(f, budget).ok()?.is_irreducible()
    }
}
