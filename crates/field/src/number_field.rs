//! Everything about Q\[x\]/f.

use crate::discriminant::{local_index, poly_disc};
use crate::double_root::at_double_roots;
use crate::index_divisors::index_divisors;
use crate::irreducible::factors_given;
use crate::part::Part;
use crate::survey::Survey;
use crate::trees::Trees;
use crate::{Discriminant, Options, RationalFactors};
use montes_algebra::{Budget, Error, Prime, Result, ZPoly};
use montes_integer::ring::Obstacle;
use montes_newton::{
    Modulus, Pairs, PrimeIdeal, basis_modulo, index_modulo, plain_splitting, primes_given,
};
use montes_order::{Basis, assemble};
use num_traits::{One, Signed};
use smallvec::smallvec;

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
    /// For each of those, the pairs (e, f) of the primes above it, which prove it one.
    pub divisor_splittings: Vec<Vec<(usize, usize)>>,
    /// What follows about a power basis.
    pub power_basis: PowerBasis,
    /// The integral basis, in terms of the root θ of f.
    pub basis: Basis,
}

impl NumberField {
    /// Finds it all. The budget is used as in [`Discriminant::new`].
    pub fn new(f: &ZPoly, options: &Options, budget: &Budget) -> Result<Self> {
        let trees = &Trees::new(f);
        let grace = &budget.with_grace();
        let f = trees.polynomial();
        let (mut discriminant, basis) = integral_basis(trees, options, budget)?;
        discriminant.name_small_primes();
        let mut ramified = Vec::with_capacity(discriminant.parts().len());
        for part in discriminant
            .parts()
            .iter()
            .filter(|part| part.v_field_disc() > 0)
        {
            let Some(p) = part.prime() else { continue };
            let pairs = ramified_splitting(trees, p, part, grace)?;
            let primes = match primes_given(&pairs, p, part.v_field_disc()) {
                Some(primes) => primes,
                None => trees.at(p, grace)?.primes(grace)?,
            };
            if PrimeIdeal::v_field_disc(&primes) != part.v_field_disc() {
                return Err(Error::check(format!(
                    "the different and the index disagree at {p}"
                )));
            }
            ramified.push(Ramified {
                p: p.clone(),
                v_field_disc: part.v_field_disc(),
                primes,
            });
        }
        let certain = if discriminant.is_certified() {
            &discriminant.index
        } else {
            &discriminant.poly_disc
        };
        let common_index_divisors = index_divisors(trees, certain, grace)?;
        let divisor_splittings = common_index_divisors
            .iter()
            .map(|p| trees.splitting(p, grace))
            .collect::<Result<_>>()?;
        // The sign of the discriminant is the parity of the number of complex places.
        let real = match (f.degree(), discriminant.poly_disc.is_negative()) {
            (n @ ..=3, false) => n,
            (n @ ..=5, true) => n - 2,
            _ => f.real_roots(grace)?,
        };
        let factors = factors_given(
            trees,
            &ramified,
            if budget.check().is_ok() {
                budget
            } else {
                grace
            },
        )?;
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
        Ok(Self {
            discriminant,
            factors,
            signature,
            ramified,
            common_index_divisors,
            divisor_splittings,
            power_basis,
            basis,
        })
    }
}

/// The pairs (e, f) above a ramified prime, with no more work than its `part` calls for.
fn ramified_splitting(trees: &Trees, p: &Prime, part: &Part, budget: &Budget) -> Result<Pairs> {
    let f = trees.polynomial();
    // If p divides d_K once, just one prime ramifies, with e = 2 and f = 1.
    match (f.degree(), part.v_field_disc()) {
        (2, _) => return Ok(smallvec![(2, 1)]),
        (3, 1) => return Ok(smallvec![(1, 1), (2, 1)]),
        _ => {}
    }
    if part.v_poly_disc > 1
        && let Some(roots) = trees.roots(p, budget)?
    {
        roots.splitting(budget)
    } else if part.v_index == 0 && (f.is_monic() || p.valuation(f.leading()) == Some(0)) {
        plain_splitting(f, p, budget)
    } else {
        trees.splitting(p, budget).map(Pairs::from_vec)
    }
}

/// Glues the bases at the parts of the index. Finding one may split its part further.
pub fn integral_basis(
    trees: &Trees,
    options: &Options,
    budget: &Budget,
) -> Result<(Discriminant, Basis)> {
    let f = trees.polynomial();
    let grace = &budget.with_grace();
    let (poly_disc, subresultant) =
        poly_disc(f, ZPoly::discriminant_and_first_subresultant, budget)?;
    let clusters = subresultant.as_ref().map(|[s, _]| s);
    let index = |modulus: Modulus, v_disc: u64, budget: &Budget| match modulus {
        Modulus::Prime(p) if v_disc > 1 => match trees.roots(p, budget)? {
            Some(roots) => Ok(roots.v_index),
            None => index_modulo(
                f,
                modulus,
                v_disc,
                Some(&|| Ok(trees.at(p, budget)?.v_index())),
                budget,
            ),
        },
        _ => local_index(f, clusters, modulus, v_disc, budget),
    };
    let mut survey = Survey::new(poly_disc, options, index, budget)?;
    let mut moduli = Vec::new();
    let mut parts = Vec::new();
    if let Some([s, t]) = subresultant.as_ref().filter(|_| f.is_monic())
        && let Some((bases, triangular)) = at_double_roots(f, [s, t], survey.parts(), grace)?
    {
        moduli = bases;
        parts.push(triangular);
    }
    while let Some(part) = survey
        .parts()
        .iter()
        .find(|part| part.v_index > 0 && !moduli.contains(&part.base))
    {
        let base = part.base.clone();
        let found = match part.prime() {
            Some(p) => Ok(trees.triangular(p, grace)?),
            None => basis_modulo(&f.monic_transform(), Modulus::Composite(&base), grace),
        };
        match found.map_err(|obstacle| *obstacle) {
            Ok(triangular) => {
                moduli.push(base);
                parts.push(triangular);
            }
            Err(Obstacle::Divisor(divisor)) => survey.split(&base, divisor)?,
            Err(other) => return Err(Box::new(other).into()),
        }
    }
    let discriminant = survey.finish();
    let basis = assemble(f, &moduli, parts, grace)?;
    if basis.index_of(f) != discriminant.index {
        return Err(Error::check(
            "the basis does not have the index that the polygons gave",
        ));
    }
    Ok((discriminant, basis))
}
