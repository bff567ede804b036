//! The field discriminant and the index.

use crate::options::Options;
use crate::part::{Part, Status};
use crate::survey::Survey;
use montes_algebra::{BigInt, BigUint, Budget, Error, Result, ZPoly, limits};
use montes_integer::ring::{Attempt, Obstacle};
use montes_integer::{gcd, long, power, prime_factors};
use montes_newton::{Modulus, index_modulo};
use num_traits::{One, ToPrimitive};
use std::borrow::Cow;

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
    pub(crate) parts: Vec<Part>,
}

impl Discriminant {
    /// Factors no more of disc f than the answer depends on.
    ///
    /// If the budget ends during the search for factors, the answer is conditional: see
    /// [`unfactored`](Self::unfactored). Work that even this needs may take as long again.
    pub fn new(f: &ZPoly, options: &Options, budget: &Budget) -> Result<Self> {
        let f = &*primitive(f);
        let (poly_disc, clusters) = poly_disc(f, ZPoly::discriminant_and_clusters, budget)?;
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
    #[inline]
    pub fn is_certified(&self) -> bool {
        self.unfactored().next().is_none()
    }
}

#[doc(hidden)]
impl Discriminant {
    /// Splits into primes the squarefree part, which fits a word and so takes microseconds.
    pub fn name_small_primes(&mut self) {
        if let Some(place) = self
            .parts
            .iter()
            .position(|part| part.status == Status::Squarefree)
        {
            let part = self.parts.remove(place);
            let primes = prime_factors(
                part.base
                    .to_u64()
                    .expect("only words are known to be squarefree"),
            );
            self.parts
                .extend(primes.map(|(p, _)| Part::of_prime(p, 1, 0)));
            sort(&mut self.parts);
        }
    }
}

fn sort(parts: &mut [Part]) {
    if !parts.is_sorted_by(|a, b| a.base < b.base) {
        parts.sort_by(|a, b| a.base.cmp(&b.base));
    }
}

impl<L> Survey<'_, L> {
    /// The index and d_K that the parts give.
    #[inline]
    pub fn finish(mut self) -> Discriminant {
        sort(&mut self.parts);
        let powers = self
            .parts
            .iter()
            .filter(|part| part.v_index > 0)
            .map(|part| power(&part.base, part.v_index));
        let index = BigInt::from(powers.product::<BigUint>());
        let field_disc = match (self.poly_disc.to_i64(), index.to_i64()) {
            (Some(poly_disc), Some(index)) => (poly_disc / (index * index)).into(),
            _ => {
                let square = long::product(&index, &index);
                let (quotient, _) = long::div_rem(self.poly_disc.magnitude(), square.magnitude());
                BigInt::from_biguint(self.poly_disc.sign(), quotient)
            }
        };
        Discriminant {
            poly_disc: self.poly_disc,
            field_disc,
            index,
            parts: self.parts,
        }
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

/// disc f, which is not 0, with whatever `find` gives beside it.
#[inline]
pub(crate) fn poly_disc<T>(
    f: &ZPoly,
    find: impl Fn(&ZPoly, &Budget) -> Result<(BigInt, T)>,
    budget: &Budget,
) -> Result<(BigInt, T)> {
    if f.degree() as u64 > limits::DEGREE {
        return Err(Error::input(format!(
            "the degree is past the limit of {}",
            limits::DEGREE
        )));
    }
    let (poly_disc, more) = find(f, &budget.with_grace())?;
    if poly_disc == BigInt::ZERO {
        f.require_separable(&budget.with_grace())?;
    }
    Ok((poly_disc, more))
}
