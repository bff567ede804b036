//! The whole field, by Theorem 1.2.

use crate::reduced::Reduced;
use crate::{Case, Tables, Trinomial};
use montes_algebra::{Budget, Result};
use montes_field::{Discriminant, Options, Survey};
use montes_integer::ring::{Attempt, Obstacle};
use montes_integer::{gcd, remove};
use montes_newton::Modulus;
use montes_order::{Basis, Triangular};
use num_traits::{One, Zero};

/// The discriminant and integral basis of a trinomial's field, from the tables alone.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SexticField<'a> {
    /// The discriminants and the index.
    pub discriminant: Discriminant,
    /// The integral basis.
    pub basis: Basis,
    /// The case of each part of D, rising.
    pub cases: Vec<Case<'a>>,
}

impl Tables {
    /// The discriminant, with D factored no further than it must be. The budget is used as in
    /// [`Discriminant::new`].
    pub fn discriminant(
        &self,
        f: &Trinomial,
        options: &Options,
        budget: &Budget,
    ) -> Result<Discriminant> {
        let local =
            |modulus: Modulus, v_disc: u64, _: &Budget| self.index_modulo(f, modulus, v_disc);
        Ok(Survey::new(f.discriminant().clone(), options, local, budget)?.finish())
    }

    /// Glues the p-integral bases.
    pub fn field(
        &self,
        f: &Trinomial,
        options: &Options,
        budget: &Budget,
    ) -> Result<SexticField<'_>> {
        let mut discriminant = self.discriminant(f, options, budget)?;
        discriminant.name_small_primes();
        let chosen = |base| {
            options
                .chosen_primes()
                .is_none_or(|primes| primes.iter().any(|p| p.value() == base))
        };
        let reduced = discriminant
            .parts()
            .iter()
            .filter(|part| chosen(&part.base))
            .map(|part| Reduced::new(f, &part.base));
        let cases = reduced
            .map(|reduced| reduced.case(reduced.row(self)?))
            .collect::<Result<Vec<_>>>()?;
        let grace = &budget.with_grace();
        let glued = Triangular::glue(
            6,
            cases.iter().map(|case| case.triangular.clone()).collect(),
            grace,
        )?;
        Ok(SexticField {
            discriminant,
            basis: glued.hermite(grace)?,
            cases,
        })
    }

    /// Table IV serves for a composite too, as long as all its primes divide a, and b, alike.
    fn index_modulo(&self, f: &Trinomial, modulus: Modulus, v_disc: u64) -> Attempt<u64> {
        if v_disc < 2 && modulus.is_prime() {
            return Ok(0);
        }
        for n in [f.a(), f.b()]
            .into_iter()
            .filter(|n| !modulus.is_prime() && !n.is_zero())
        {
            let shared = gcd(&remove(n.magnitude(), modulus.value()).1, modulus.value());
            if !shared.is_one() {
                return Err(Obstacle::Divisor(shared).into());
            }
        }
        let reduced = Reduced::new(f, modulus.value());
        Ok(reduced.v_index(reduced.row(self)?)?)
    }
}
