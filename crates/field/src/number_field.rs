//! Everything about Q\[x\]/f.

use crate::discriminant::{primitive, survey};
use crate::index_divisors::{suspects, too_many_primes};
use crate::irreducible::factors_given;
use crate::{Discriminant, Options, RationalFactors, Status};
use montes_algebra::ring::Obstacle;
use montes_algebra::{BigUint, Budget, Error, Prime, Result, ZPoly};
use montes_newton::{Decomposition, PrimeIdeal, basis_modulo};
use montes_order::{Basis, assemble};
use num_traits::One;
use std::collections::{BTreeMap, BTreeSet};

/// A ramified prime.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Ramified {
    /// The prime.
    pub p: Prime,
    /// v_p(d_K).
    pub v_field_disc: u64,
    /// The primes above it.
    pub primes: Vec<PrimeIdeal>,
}

/// What the index and the common index divisors say about a power basis.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PowerBasis {
    /// The ring of integers is Z\[θ\].
    OfTheRoot,
    /// The degree is at most 2, so the integral basis is a power basis, though not that of θ.
    Quadratic,
    /// There is a common index divisor, so no element generates the ring of integers.
    None,
    /// Neither is known.
    Unknown,
}

/// K = Q\[x\]/f, for the primitive part f of a polynomial: a field, or a product of fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct NumberField {
    /// The discriminants and the index. If this is not certified, the basis is conditional too.
    pub discriminant: Discriminant,
    /// The factors of f over Q.
    pub factors: RationalFactors,
    /// The numbers of real roots, and of pairs of complex ones.
    pub signature: (usize, usize),
    /// The ramified primes, rising, apart from any in an unfactored number.
    pub ramified: Vec<Ramified>,
    /// The primes that divide the index of every integral generator.
    pub common_index_divisors: Vec<Prime>,
    /// What follows about a power basis.
    pub power_basis: PowerBasis,
    /// The integral basis, in terms of the root θ of f.
    pub basis: Basis,
}

impl NumberField {
    /// Finds it all. The budget is used as in [`Discriminant::new`].
    pub fn new(f: &ZPoly, options: &Options, budget: &Budget) -> Result<Self> {
        let (f, grace) = (&*primitive(f), &budget.with_grace());
        let (mut discriminant, basis) = integral_basis(f, options, budget)?;
        discriminant.name_small_primes();

        let parts = discriminant.parts().iter().filter(|part| part.status == Status::Prime);
        let ramified: Vec<_> = parts.filter(|part| part.v_field_disc() > 0).collect();
        let certain = if discriminant.is_certified() { &discriminant.index } else { &discriminant.poly_disc };
        let suspects = suspects(f, certain);
        let wanted = ramified
            .iter()
            .map(|part| Prime::tested(part.base.clone()))
            .chain(suspects.iter().map(|&p| Prime::tested(p)));
        let mut splitting = BTreeMap::new();
        for p in wanted.collect::<BTreeSet<_>>() {
            let primes = Decomposition::new(f, &p, grace)?.primes(grace)?;
            splitting.insert(p, primes);
        }
        let describe = |part: &&crate::Part| {
            let p = Prime::tested(part.base.clone());
            if PrimeIdeal::v_field_disc(&splitting[&p]) != part.v_field_disc() {
                return Err(Error::check(format!("the different and the index disagree at {p}")));
            }
            Ok(Ramified { primes: splitting[&p].clone(), v_field_disc: part.v_field_disc(), p })
        };
        let ramified = ramified.iter().map(describe).collect::<Result<_>>()?;
        let divides_all = |&p: &u64| too_many_primes(p, &splitting[&Prime::tested(p)]);
        let common_index_divisors: Vec<_> =
            suspects.into_iter().filter(divides_all).map(Prime::tested).collect();

        let real = f.real_roots(grace)?;
        let degrees =
            splitting.into_iter().map(|(p, primes)| (p, primes.iter().map(|q| q.e * q.f).collect()));
        let factors =
            factors_given(f, degrees.collect(), if budget.check().is_ok() { budget } else { grace })?;
        let power_basis = if !common_index_divisors.is_empty() {
            PowerBasis::None
        } else if f.is_monic() && discriminant.is_certified() && discriminant.index.is_one() {
            PowerBasis::OfTheRoot
        } else if f.degree() <= 2 {
            PowerBasis::Quadratic
        } else {
            PowerBasis::Unknown
        };
        let signature = (real, (f.degree() - real) / 2);
        Ok(Self { discriminant, factors, signature, ramified, common_index_divisors, power_basis, basis })
    }
}

/// Glues the bases at the parts of the index. Finding one may split its part further.
fn integral_basis(f: &ZPoly, options: &Options, budget: &Budget) -> Result<(Discriminant, Basis)> {
    let (mut survey, grace) = (survey(f, options, budget)?, &budget.with_grace());
    let (monic, mut local) = (f.monic_transform(), BTreeMap::<BigUint, _>::new());
    while let Some(part) =
        survey.parts().iter().find(|part| part.v_index > 0 && !local.contains_key(&part.base))
    {
        let base = part.base.clone();
        match basis_modulo(&monic, part.modulus(), grace).map_err(|obstacle| *obstacle) {
            Ok(triangular) => drop(local.insert(base, triangular)),
            Err(Obstacle::Divisor(divisor)) => survey.split(&base, divisor)?,
            Err(other) => return Err(Box::new(other).into()),
        }
    }
    let (moduli, parts): (Vec<_>, Vec<_>) = local.into_iter().unzip();
    let (discriminant, basis) = (survey.finish(), assemble(f, &moduli, parts, grace)?);
    if basis.index_of(f) != discriminant.index {
        return Err(Error::check("the basis does not have the index that the polygons gave"));
    }
    Ok((discriminant, basis))
}
