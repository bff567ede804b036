//! The completions of K above p, each as an Eisenstein extension of an unramified field.
//!
//! The tree of a p-adic factor gives a uniformiser π and a generator of the residue field. The traces of the
//! powers of π give its polynomial E over the unramified subfield, and E gives the ramification polygon.
//! The polygon then says which digits of E matter.

mod local_field;
mod polygon;
mod residue;
mod traces;

pub use polygon::RamificationPolygon;

use local_field::LocalField;
use montes_algebra::{BigInt, Budget, Error, Prime, Result, ZPoly};
use montes_newton::{Decomposition, Factor, PrimeIdeal};
use num_integer::Integer;

/// The field Q_p\[t, x\]/(U, E), which is isomorphic to the completion of K at a prime.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Completion {
    /// U(t), which is monic, and irreducible modulo p.
    pub unramified: ZPoly,
    /// The coefficients of the monic E(x) as polynomials in t, from the constant term up.
    pub eisenstein: Vec<ZPoly>,
    /// The ramification polygon of E.
    pub polygon: RamificationPolygon,
}

impl Completion {
    /// One for each prime of Q\[x\]/f above p, in the order of [`Arithmetic::primes_above`](crate::Arithmetic).
    pub fn all(f: &ZPoly, p: &Prime, budget: &Budget) -> Result<Vec<Self>> {
        f.require_positive_degree()?;
        let monic = f.clone().primitive().monic_transform();
        let tree = Decomposition::new(&monic, p, budget)?;
        let primes = tree.primes(budget)?;

        // This is enough if there is one prime.
        let most_digits = primes.iter().map(|prime| working_digits(p, prime.e)).max();
        let exponent = 2 * tree.v_index() / monic.degree() as u64 + 1;
        let mut precision = most_digits.unwrap_or(0) + 2 * exponent;
        let mut found: Vec<Option<Self>> = vec![None; primes.len()];
        while found.iter().any(Option::is_none) {
            let factors = tree.lifted_factors(precision, budget)?.factors;
            for (place, factor) in found.iter_mut().zip(&factors) {
                budget.check()?;
                if place.is_none() {
                    *place = Self::of_factor(factor, p, precision, budget)?;
                }
            }
            precision *= 2;
        }

        // Factors with the same invariants stand in the order of their primes, and the sort keeps that.
        let mut found: Vec<Self> = found.into_iter().flatten().collect();
        found.sort_by_key(Self::invariants);
        let expected = |prime: &PrimeIdeal| (prime.e, prime.f, prime.v_different);
        if !found
            .iter()
            .map(Self::invariants)
            .eq(primes.iter().map(expected))
        {
            return Err(Error::check(
                "a ramification polygon contradicts the different",
            ));
        }
        Ok(found)
    }

    /// The field of a monic factor that is known to `precision` digits, unless those are too few.
    fn of_factor(
        factor: &Factor,
        p: &Prime,
        precision: u64,
        budget: &Budget,
    ) -> Result<Option<Self>> {
        if factor.e == 1 && residue::can_search(p, factor.f) {
            let unramified = residue::first_irreducible(p, factor.f, budget)?;
            return Ok(Some(Self::unramified(unramified, p)));
        }
        let digits = working_digits(p, factor.e);
        let Some(field) = LocalField::new(factor, p, precision, digits, budget)? else {
            return Ok(None);
        };
        let (generator, modulus) = field.residue_generator(budget)?;
        if factor.e == 1 {
            return Ok(Some(Self::unramified(balanced(&modulus, &p.power(1)), p)));
        }
        let root = residue::small_model(&modulus, p, budget)?;
        let traces = traces::of_uniformiser(&field, &generator, &root, digits, budget)?;
        let long = traces::polynomial(&traces, &root.polynomial, p, digits, budget)?;
        let mut eisenstein = shortened(&long, p, budget)?;
        if wildness(p, factor.e) == 0 {
            eisenstein[0] =
                residue::small_radicand(&eisenstein[0], factor.e, &root.polynomial, p, budget)?;
        }
        Ok(Some(Self {
            polygon: RamificationPolygon::new(&eisenstein, p, budget)?,
            unramified: root.polynomial,
            eisenstein,
        }))
    }

    fn unramified(unramified: ZPoly, p: &Prime) -> Self {
        Self {
            unramified,
            eisenstein: vec![ZPoly::monomial(-p.power(1), 0), ZPoly::monomial(1, 0)],
            polygon: RamificationPolygon::unramified(),
        }
    }

    /// The ramification index.
    pub fn e(&self) -> usize {
        self.eisenstein.len() - 1
    }

    /// The residue degree.
    pub fn f(&self) -> usize {
        self.unramified.degree()
    }

    fn invariants(&self) -> (usize, usize, u64) {
        (self.e(), self.f(), self.polygon.v_different())
    }

    /// Whether the field lacks the roots of unity of order e/p^v(e), which it would have if it were Galois.
    pub fn lacks_roots_of_unity(&self, p: &Prime) -> bool {
        let tame_index = BigInt::from(self.e()) / p.power(wildness(p, self.e()));
        let units = p.power(1).modpow(&self.f().into(), &tame_index) - 1u32;
        !units.is_multiple_of(&tame_index)
    }

    /// The orders of G_0, G_1, … down to the first trivial group, if the field is Galois over Q_p. That is not
    /// decided here, but there are none if a slope that is no integer or a missing root of unity rules it out.
    pub fn group_orders_if_galois(&self, p: &Prime) -> Option<Vec<usize>> {
        if self.lacks_roots_of_unity(p) {
            return None;
        }
        self.polygon.group_orders()
    }
}

/// v_p(n).
fn wildness(p: &Prime, n: usize) -> u64 {
    p.valuation(&n.into()).unwrap_or(0)
}

/// The digits to which the traces are needed.
///
/// The polygon starts no higher than e·v_p(e), so [`shortened`] keeps at most 2 + 2·v_p(e) digits. Newton's
/// identities lose ⌊log_p e⌋.
fn working_digits(p: &Prime, e: usize) -> u64 {
    let lost = (1..).take_while(|&k| p.power(k) <= e.into()).count();
    2 + 2 * wildness(p, e) + lost as u64
}

/// E without the digits that do not change its field.
///
/// Let the polygon start at the height R with the slope -λ. Changing E by terms of value above e + R + λ at π
/// leaves the polygon of E(πx + π)/π^e as it is, but for a new first side of length 1. So the new polynomial has
/// a root in the field of π. This is Krasner's lemma.
fn shortened(eisenstein: &[ZPoly], p: &Prime, budget: &Budget) -> Result<Vec<ZPoly>> {
    let e = eisenstein.len() - 1;
    let last_value = e as u64 + RamificationPolygon::new(eisenstein, p, budget)?.reach();
    let cut = |i: usize| {
        let digits = (last_value - i as u64) / e as u64 + 1;
        balanced(&eisenstein[i], &p.power(digits))
    };
    Ok((0..e).map(cut).chain([ZPoly::monomial(1, 0)]).collect())
}

/// With coefficients in (-m/2, m/2].
fn balanced(g: &ZPoly, m: &BigInt) -> ZPoly {
    let least = |c: &BigInt| {
        let rest = c.mod_floor(m);
        if &rest * 2u32 > *m { rest - m } else { rest }
    };
    g.coefficients().iter().map(least).collect()
}
