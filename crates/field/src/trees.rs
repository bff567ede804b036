//! The trees of types of one polynomial, each built once and kept.

use montes_algebra::{Budget, Prime, Result, ZPoly};
use montes_newton::Decomposition;
use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, PoisonError};

#[derive(Debug)]
pub struct Trees {
    f: ZPoly,
    kept: Mutex<BTreeMap<Prime, Arc<Decomposition>>>,
}

impl Trees {
    /// For the primitive part of `f`.
    pub fn new(f: &ZPoly) -> Self {
        Self { f: f.clone().primitive(), kept: Mutex::default() }
    }

    pub fn polynomial(&self) -> &ZPoly {
        &self.f
    }

    pub fn at(&self, p: &Prime, budget: &Budget) -> Result<Arc<Decomposition>> {
        let kept = || self.kept.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(tree) = kept().get(p) {
            return Ok(tree.clone());
        }
        let tree = Arc::new(Decomposition::new(&self.f, p, budget)?);
        Ok(kept().entry(p.clone()).or_insert(tree).clone())
    }
}
