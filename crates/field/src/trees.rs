//! The work on one polynomial at each prime, done once and kept.

use montes_algebra::{Budget, Prime, Result, ZPoly};
use montes_newton::{Decomposition, Pairs, RepeatedRoots};
use montes_order::Triangular;
use std::sync::{Arc, Mutex, PoisonError};

#[derive(Debug)]
struct Kept<T>(Mutex<Vec<(Prime, T)>>);

impl<T: Clone> Kept<T> {
    fn at(&self, p: &Prime, make: impl FnOnce() -> Result<T>) -> Result<T> {
        let kept = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, found)) = kept().iter().find(|(q, _)| q == p) {
            return Ok(found.clone());
        }
        make().inspect(|found| kept().push((p.clone(), found.clone())))
    }
}

#[derive(Debug)]
pub struct Trees {
    f: ZPoly,
    trees: Kept<Arc<Decomposition>>,
    roots: Kept<Option<Arc<RepeatedRoots>>>,
}

impl Trees {
    /// For the primitive part of `f`.
    pub fn new(f: &ZPoly) -> Self {
        Self {
            f: f.clone().primitive(),
            trees: Kept(Mutex::default()),
            roots: Kept(Mutex::default()),
        }
    }

    pub fn polynomial(&self) -> &ZPoly {
        &self.f
    }

    pub fn at(&self, p: &Prime, budget: &Budget) -> Result<Arc<Decomposition>> {
        self.trees
            .at(p, || Decomposition::new(&self.f, p, budget).map(Arc::new))
    }

    pub(crate) fn roots(&self, p: &Prime, budget: &Budget) -> Result<Option<Arc<RepeatedRoots>>> {
        self.roots.at(p, || {
            Ok(RepeatedRoots::new(&self.f, p, budget)?.map(Arc::new))
        })
    }

    /// The pairs (e, f) of the primes above p, rising.
    pub fn splitting(&self, p: &Prime, budget: &Budget) -> Result<Vec<(usize, usize)>> {
        self.roots(p, budget)?.map_or_else(
            || self.at(p, budget)?.splitting(budget),
            |roots| roots.splitting(budget).map(Pairs::into_vec),
        )
    }

    /// A triangular p-basis in terms of aθ, for the leading coefficient a of f.
    pub fn triangular(&self, p: &Prime, budget: &Budget) -> Result<Triangular> {
        self.roots(p, budget)?
            .and_then(|roots| roots.triangular(&self.f))
            .unwrap_or_else(|| self.at(p, budget)?.triangular(budget))
    }
}
