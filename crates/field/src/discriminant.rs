//! The field discriminant and the index.

use crate::survey::Survey;
use montes_algebra::{BigInt, BigUint, Budget, Error, Prime, Result, ZPoly, limits};
use montes_integer::ring::{Attempt, Obstacle};
use montes_integer::{gcd, long};
use montes_newton::{Modulus, index_modulo};
use num_traits::One;
use smallvec::SmallVec;
use std::borrow::Cow;

/// What the caller knows, and wants, about the primes of the discriminant.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub(crate) known_primes: Vec<Prime>,
    pub(crate) only_primes: Option<Vec<Prime>>,
}

impl Options {
    /// The maximal order, with no hints.
    pub fn new() -> Self {
        Self::default()
    }

    /// Primes to divide by before any search for factors. One that does not divide is harmless.
    pub fn known_primes(self, known_primes: Vec<Prime>) -> Self {
        Self {
            known_primes,
            ..self
        }
    }

    /// Asks for the order that is maximal at these primes, and is the order of f at all others.
    pub fn only_primes(self, primes: Vec<Prime>) -> Self {
        Self {
            only_primes: Some(primes),
            ..self
        }
    }
}

/// What is known of one [`Part`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// It is a prime.
    Prime,
    /// It is squarefree and divides disc f once, so it is prime to the index.
    Squarefree,
    /// The order that was found has a discriminant prime to it, so its factors do not matter.
    Unramified,
    /// It was not factored. The answer is right if it is squarefree.
    Unfactored,
}

/// One of the pairwise coprime numbers whose powers make up disc f.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Part {
    /// The number.
    pub base: BigUint,
    /// Its exponent in disc f.
    pub v_poly_disc: u64,
    /// Its exponent in the index.
    pub v_index: u64,
    /// What is known of it.
    pub status: Status,
    pub(crate) prime: Option<Prime>,
}

impl Part {
    /// Its exponent in the field discriminant.
    pub fn v_field_disc(&self) -> u64 {
        self.v_poly_disc - 2 * self.v_index
    }

    pub(crate) fn of(base: BigUint, v_poly_disc: u64, v_index: u64, status: Status) -> Self {
        Self {
            base,
            v_poly_disc,
            v_index,
            status,
            prime: None,
        }
    }

    #[inline]
    pub(crate) fn of_prime(p: Prime, v_poly_disc: u64, v_index: u64) -> Self {
        Self {
            base: p.value().clone(),
            v_poly_disc,
            v_index,
            status: Status::Prime,
            prime: Some(p),
        }
    }

    /// The number, if it is a prime.
    pub fn prime(&self) -> Option<&Prime> {
        self.prime.as_ref()
    }
}

/// The three numbers of disc f = index²·d_K, for the primitive part f of a polynomial.
///
/// ```
/// use montes_algebra::Budget;
/// use montes_field::{Discriminant, Options};
///
/// let found = Discriminant::new(&"x^3 - x^2 - 2x - 8".parse()?, &Options::new(), &Budget::unlimited())?;
/// assert_eq!((found.field_disc, found.index), ((-503).into(), 2.into()));
/// # Ok::<(), montes_algebra::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Discriminant {
    /// disc f.
    pub poly_disc: BigInt,
    /// d_K.
    pub field_disc: BigInt,
    /// For monic f, the index of Z\[θ\] in the ring of integers.
    pub index: BigInt,
    pub(crate) parts: SmallVec<[Part; 4]>,
}

impl Discriminant {
    /// Factors no more of disc f than the answer depends on.
    ///
    /// If the budget ends during the search for factors, the answer is conditional: see
    /// [`unfactored`](Self::unfactored). Work that even this needs may take as long again.
    pub fn new(f: &ZPoly, options: &Options, budget: &Budget) -> Result<Self> {
        let f = &*primitive(f);
        let (poly_disc, clusters) = poly_disc(f, budget)?;
        let local = |modulus: Modulus, v_disc: u64, budget: &Budget| {
            local_index(f, clusters.as_ref(), modulus, v_disc, budget)
        };
        Ok(Survey::new(poly_disc, options, local, budget)?.finish())
    }

    /// The factorisation of |disc f| as far as it is known, by rising base.
    pub fn parts(&self) -> &[Part] {
        &self.parts
    }

    /// The numbers that the answer assumes to be squarefree.
    pub fn unfactored(&self) -> impl Iterator<Item = &BigUint> {
        self.parts
            .iter()
            .filter(|part| part.status == Status::Unfactored)
            .map(|part| &part.base)
    }

    /// Whether the answer assumes nothing beyond the Baillie-PSW test.
    pub fn is_certified(&self) -> bool {
        self.unfactored().next().is_none()
    }
}

pub(crate) fn primitive(f: &ZPoly) -> Cow<'_, ZPoly> {
    if f.is_monic() {
        Cow::Borrowed(f)
    } else {
        Cow::Owned(f.clone().primitive())
    }
}

/// As [`index_modulo`]. At a number prime to `clusters` just two roots meet, so an even exponent in disc f
/// is all the index's, and no arithmetic modulo that number is needed.
#[inline]
pub(crate) fn local_index(
    f: &ZPoly,
    clusters: Option<&BigInt>,
    modulus: Modulus,
    v_disc: u64,
    budget: &Budget,
) -> Attempt<u64> {
    if let (Some(clusters), Modulus::Composite(n), 0) = (clusters, modulus, v_disc % 2) {
        match gcd(&long::div_rem(clusters.magnitude(), n).1, n) {
            common if common.is_one() => return Ok(v_disc / 2),
            common if common != *n => return Err(Box::new(Obstacle::Divisor(common))),
            _ => {}
        }
    }
    index_modulo(f, modulus, v_disc, None, budget)
}

/// disc f, which is not 0, and perhaps a multiple of each prime at which more than two roots meet.
#[inline]
pub(crate) fn poly_disc(f: &ZPoly, budget: &Budget) -> Result<(BigInt, Option<BigInt>)> {
    if f.degree() as u64 > limits::DEGREE {
        return Err(Error::input(format!(
            "the degree is past the limit of {}",
            limits::DEGREE
        )));
    }
    let (poly_disc, clusters) = f.discriminant_and_clusters(&budget.with_grace())?;
    if poly_disc == BigInt::ZERO {
        f.require_separable(&budget.with_grace())?;
    }
    Ok((poly_disc, clusters))
}

#[doc(hidden)]
impl Options {
    pub fn chosen_primes(&self) -> Option<&[Prime]> {
        self.only_primes.as_deref()
    }
}
