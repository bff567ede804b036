//! The engine at all primes, as the plain evaluator sees it.

use crate::engine::Montes;
use montes_algebra::{BigInt, Budget, Prime, ZPoly};
use montes_field::{
    Discriminant, Monogenity, Options, Trees, common_index_divisors, integral_basis,
};
use montes_order::Basis;
use montes_table::global::WholeEngine;

impl WholeEngine for Montes {
    fn discriminant(&self, f: &ZPoly, budget: &Budget) -> Option<(BigInt, BigInt)> {
        let found = Discriminant::new(f, &Options::new(), budget).ok()?;
        found
            .is_certified()
            .then_some((found.field_disc, found.index))
    }

    fn integral_basis(&self, f: &ZPoly, budget: &Budget) -> Option<Basis> {
        let (found, basis) = integral_basis(&Trees::new(f), &Options::new(), budget).ok()?;
        found.is_certified().then_some(basis)
    }

    fn common_index_divisors(&self, f: &ZPoly, budget: &Budget) -> Option<Vec<Prime>> {
        common_index_divisors(f, &f.discriminant(budget).ok()?, budget).ok()
    }

    fn is_monogenic(&self, f: &ZPoly, budget: &Budget) -> Option<bool> {
        let found = Monogenity::new(f, &Options::new(), budget).ok()?;
        found
            .is_monogenic()
            .filter(|_| found.discriminant.is_certified())
    }
}
