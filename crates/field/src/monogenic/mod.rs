//! The field index i(K), and whether the ring of integers has a power basis.

mod bound;
mod field_index;
mod form;
mod obstruction;
mod reduction;
mod roots;
mod search;

pub use field_index::FieldIndex;

use crate::{Arithmetic, Discriminant, NumberField, Options, Part};
use itertools::Itertools;
use montes_algebra::{BigInt, Budget, Error, Prime, QPoly, Result, ZPoly};
use montes_integer::primes;
use montes_order::{Element, Order};
use num_integer::Integer;
use num_traits::{One, Pow};
use search::{CUBIC_DIGITS, PRODUCTS, Search};

/// Above this degree no element but the root is tried.
const MOST_DEGREE: usize = 40;

/// Why a field is monogenic, or is not, or why that is not known.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reason {
    /// The generator has index 1.
    Generator,
    /// This prime divides every index, as the pairs (e, f) above it show.
    CommonIndexDivisor(Prime, Vec<(usize, usize)>),
    /// The index form takes neither 1 nor -1 modulo this number.
    Modulus(u64),
    /// No generator was found among the elements that were searched.
    #[non_exhaustive]
    Unknown {
        /// A reduced basis of O_K/Z.
        basis: Vec<QPoly>,
        /// Every point whose coordinates in it have absolute values with at most this sum was tried.
        radius: u64,
        /// In degree 3: so was each convergent of a root of the index form, up to 10 to this power.
        convergent_digits: Option<u32>,
        /// Whether the time limit ended the search.
        timed_out: bool,
    },
}

/// What is known about power bases of a field.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Monogenity {
    /// If this is not certified, the rest is conditional too.
    pub discriminant: Discriminant,
    /// v_p(i(K)) at each common index divisor.
    pub divisors: Vec<(Prime, FieldIndex)>,
    /// The answer.
    pub reason: Reason,
    /// The integer of least index that was found, as a polynomial in θ.
    pub generator: QPoly,
    /// Its index.
    pub generator_index: BigInt,
    /// Its minimal polynomial.
    pub minimal_polynomial: ZPoly,
}

impl Monogenity {
    /// Fails if `f` is reducible.
    pub fn new(f: &ZPoly, options: &Options, budget: &Budget) -> Result<Self> {
        Self::with_effort(f, options, 1, budget)
    }

    /// As [`new`](Self::new), with searches that are `effort` times as long.
    pub fn with_effort(f: &ZPoly, options: &Options, effort: u32, budget: &Budget) -> Result<Self> {
        let whole = NumberField::new(f, options, budget)?;
        let field = Arithmetic::new(f, options)?;
        if !whole.factors.is_irreducible().ok_or(Error::TimedOut)? {
            return Err(Error::input(
                "the polynomial is reducible, and only a field can be monogenic here",
            ));
        }
        let g = field.monic();
        let n = f.degree();
        let a = f.clone().primitive().leading().clone();
        let budget = &if budget.check().is_ok() {
            *budget
        } else {
            budget.with_grace()
        };
        let at = |p: &Prime| {
            FieldIndex::within(&field, p, Some(effort), budget).map(|found| (p.clone(), found))
        };
        let mut found = Self {
            divisors: whole.common_index_divisors.iter().map(at).try_collect()?,
            reason: Reason::Unknown {
                basis: Vec::new(),
                radius: 0,
                convergent_digits: None,
                timed_out: false,
            },
            generator: field.outward(&Element::fraction(&ZPoly::monomial(1, 1), 1.into())),
            generator_index: &whole.discriminant.index
                * Pow::pow(a, (n - 1) * n.saturating_sub(2) / 2),
            minimal_polynomial: g.clone(),
            discriminant: whole.discriminant,
        };
        if !found.generator_index.is_one() && n <= MOST_DEGREE {
            found.search(&field, &field.basis_in_root(&whole.basis), effort, budget)?;
        }
        if found.generator_index.is_one() {
            found.reason = Reason::Generator;
        } else if let Some((p, _)) = found.divisors.first() {
            let splitting = field
                .primes_above(p, &budget.with_grace())?
                .iter()
                .map(|place| (place.e(), place.f()))
                .collect();
            found.reason = Reason::CommonIndexDivisor(p.clone(), splitting);
        }
        Ok(found)
    }

    /// Whether the field is monogenic, if that is known.
    pub fn is_monogenic(&self) -> Option<bool> {
        (!matches!(self.reason, Reason::Unknown { .. })).then_some(self.reason == Reason::Generator)
    }

    /// i(K), if all its valuations are settled.
    pub fn field_index(&self) -> Option<BigInt> {
        self.divisors
            .iter()
            .map(|(p, found)| Some(p.power(found.exact()?)))
            .product()
    }

    fn search(
        &mut self,
        field: &Arithmetic,
        basis: &montes_order::Basis,
        effort: u32,
        budget: &Budget,
    ) -> Result<()> {
        let g = field.monic();
        let grace = &budget.with_grace();
        let order = &Order::new(g, basis, grace)?;
        let least = self
            .divisors
            .iter()
            .map(|(p, found)| p.power(found.lower))
            .product();
        let index = self.generator_index.clone();
        let mut modulus = None;
        let mut search = Search {
            order,
            best: Vec::new(),
            index,
            least,
            reduced: Vec::new(),
            radius: 0,
            with_convergents: false,
            allowance: PRODUCTS * u64::from(effort),
            wasted: 0,
        };
        let squares = self
            .discriminant
            .parts()
            .iter()
            .filter(|part| part.v_field_disc() > 1)
            .filter_map(Part::prime)
            .cloned();
        let suspects = primes(13).chain(squares).sorted().dedup().collect_vec();
        let is_hopeless = || {
            modulus = if self.divisors.is_empty() {
                obstruction::obstruction(order, &suspects, budget)?
            } else {
                None
            };
            Ok(modulus.is_some() || !self.divisors.is_empty())
        };
        let outcome = search.run(g, basis, is_hopeless, budget);
        let timed_out = outcome == Err(Error::TimedOut);
        outcome.or_else(|error| if timed_out { Ok(()) } else { Err(error) })?;
        let element = |coordinates: &Vec<BigInt>| field.outward(&basis.combination(coordinates));
        let unknown = || Reason::Unknown {
            basis: search.reduced.iter().map(element).collect(),
            radius: search.radius as u64,
            convergent_digits: search.with_convergents.then_some(CUBIC_DIGITS),
            timed_out,
        };
        self.reason = modulus.map_or_else(unknown, Reason::Modulus);
        if !search.best.is_empty() {
            // An integer is added that makes the trace small.
            let n = BigInt::from(g.degree());
            let grace = &budget.with_grace();
            let shift = (&order.characteristic(&search.best, grace)?.coefficients()
                [g.degree() - 1]
                + &n / 2u8)
                .div_floor(&n);
            search.best[0] += shift;
            self.minimal_polynomial = order.characteristic(&search.best, grace)?;
            if self.minimal_polynomial.discriminant(grace)?
                != Pow::pow(&search.index, 2u8) * &self.discriminant.field_disc
            {
                return Err(Error::check(
                    "the generator does not have the index that was found",
                ));
            }
            self.generator = element(&search.best);
            self.generator_index = search.index;
        }
        Ok(())
    }
}
