//! Elements and ideals of K, from the trees of types.
//!
//! All the work is done on ξ = aθ, for the leading coefficient a of f, since ξ is integral.

mod chinese;
mod fractional;
mod place;

pub use fractional::{Ideal, PartialIdeal};
pub use place::Place;

use crate::Options;
use crate::number_field::integral_basis;
use crate::trees::Trees;
use itertools::Itertools;
use montes_algebra::{BigInt, Budget, Error, Prime, QPoly, Result, ZPoly, poly};
use montes_integer::ring::Integers;
use montes_newton::{Completions, Decomposition};
use montes_order::{Basis, Element};
use num_traits::{One, Pow};
use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

#[derive(Debug)]
struct Kept {
    a: BigInt,
    trees: Trees,
    options: Options,
    above: Mutex<BTreeMap<Prime, Arc<place::Above>>>,
    basis: OnceLock<Basis>,
}

/// The arithmetic of K = Q\[x\]/f, which keeps its work at each prime. A clone shares that work.
///
/// An element is a polynomial of any degree in the root θ of f.
///
/// ```
/// use montes_algebra::{Budget, Prime};
/// use montes_field::{Arithmetic, Options};
///
/// let (field, budget) = (Arithmetic::new(&"x^3 - x^2 - 2x - 8".parse()?, &Options::new())?, &Budget::unlimited());
/// let primes = field.primes_above(&Prime::new(2)?, budget)?;
/// assert_eq!(primes.len(), 3);
/// let product = primes[0].ideal().times(&primes[1].ideal())?.times(&primes[2].ideal())?;
/// assert_eq!(product, field.ideal(&["2".parse()?], budget)?);
/// # Ok::<(), montes_algebra::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Arithmetic(Arc<Kept>);

impl PartialEq for Arithmetic {
    fn eq(&self, other: &Self) -> bool {
        (&self.0.a, self.monic()) == (&other.0.a, other.monic())
    }
}

impl Arithmetic {
    /// For the primitive part of `f`. Only the known primes of `options` are used. A repeated factor is
    /// reported by the first work that meets it.
    pub fn new(f: &ZPoly, options: &Options) -> Result<Self> {
        f.require_positive_degree()?;
        let f = f.clone().primitive();
        let (above, basis) = Default::default();
        let a = f.leading().clone();
        let options = Options::new().known_primes(options.known_primes.clone());
        Ok(Self(Arc::new(Kept {
            a,
            trees: Trees::new(&f.monic_transform()),
            options,
            above,
            basis,
        })))
    }

    /// The primes of K above p, by rising e, then f, then exponent in the different. Ties are in a fixed order.
    pub fn primes_above(&self, p: &Prime, budget: &Budget) -> Result<Vec<Place>> {
        let kept = || self.0.above.lock().unwrap_or_else(PoisonError::into_inner);
        let known = kept().get(p).cloned();
        let above = match known {
            Some(above) => above,
            None => {
                let found = Arc::new(place::Above::new(Completions::new(
                    self.0.trees.at(p, budget)?,
                    budget,
                )?));
                kept().entry(p.clone()).or_insert(found).clone()
            }
        };
        Ok((0..above.completions.count())
            .map(|i| Place {
                field: self.clone(),
                above: above.clone(),
                i,
            })
            .collect())
    }

    pub(crate) fn tree(&self, p: &Prime, budget: &Budget) -> Result<Arc<Decomposition>> {
        self.0.trees.at(p, budget)
    }

    /// From a basis in θ to one in ξ.
    pub(crate) fn basis_in_root(&self, basis: &Basis) -> Basis {
        basis.in_multiple(&self.0.a)
    }

    /// The polynomial of ξ.
    pub(crate) fn monic(&self) -> &ZPoly {
        self.0.trees.polynomial()
    }

    /// From a polynomial in θ to one in ξ, of degree below n.
    pub(crate) fn inward(&self, g: &QPoly, budget: &Budget) -> Result<Element> {
        let g = Element::of(g);
        let a = &self.0.a;
        let top = g.numerator().degree();
        let scaled = g
            .numerator()
            .coefficients()
            .iter()
            .enumerate()
            .map(|(k, c)| {
                if a.is_one() {
                    c.clone()
                } else {
                    c * Pow::pow(a, top - k)
                }
            })
            .collect_vec();
        let rest = poly::div_rem_within(&Integers, &scaled, self.monic().coefficients(), budget)?.1;
        Ok(Element::fraction(
            &ZPoly::new(rest.into_vec()),
            g.denominator() * Pow::pow(a, top),
        ))
    }

    /// From a polynomial in ξ to one in θ.
    pub(crate) fn outward(&self, g: &Element) -> QPoly {
        let numerator: ZPoly = g
            .numerator()
            .coefficients()
            .iter()
            .zip(0usize..)
            .map(|(c, k)| c * Pow::pow(&self.0.a, k))
            .collect();
        Element::fraction(&numerator, g.denominator().clone()).to_polynomial()
    }

    pub(crate) fn product(&self, g: &Element, h: &Element, budget: &Budget) -> Result<Element> {
        let product = &g.numerator() * &h.numerator();
        let rest = poly::div_rem_within(
            &Integers,
            product.coefficients(),
            self.monic().coefficients(),
            budget,
        )?
        .1;
        Ok(Element::fraction(
            &ZPoly::new(rest.into_vec()),
            g.denominator() * h.denominator(),
        ))
    }

    /// The integral basis in ξ.
    fn basis(&self, budget: &Budget) -> Result<&Basis> {
        if let Some(basis) = self.0.basis.get() {
            return Ok(basis);
        }
        let (discriminant, basis) = integral_basis(&self.0.trees, &self.0.options, budget)?;
        if discriminant.is_certified() {
            Ok(self.0.basis.get_or_init(|| basis))
        } else {
            Err(Error::TimedOut)
        }
    }

    /// The factor of f at whose roots all the elements vanish.
    fn common_zeros(&self, elements: &[Element], budget: &Budget) -> Result<ZPoly> {
        elements.iter().try_fold(self.monic().clone(), |common, g| {
            common.gcd(&g.numerator(), budget)
        })
    }

    fn require_nonzero(&self, elements: &[Element], budget: &Budget) -> Result<()> {
        self.monic().require_separable(budget)?;
        match self.common_zeros(elements, budget)?.degree() {
            0 => Ok(()),
            all if all == self.monic().degree() => Err(Error::input("the ideal is zero")),
            some => Err(Error::input(format!(
                "the ideal is zero in a factor of K: f is reducible, and the elements vanish on a factor of degree {some}"
            ))),
        }
    }
}
