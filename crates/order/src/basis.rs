//! Bases in Hermite form.

use montes_algebra::integer::gcd;
use montes_algebra::{BigInt, Notation, ZPoly, write_terms};
use num_traits::{One, Zero};
use std::fmt;

/// A polynomial in θ over an integer, in lowest terms.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Element {
    terms: Vec<(usize, BigInt)>,
    denominator: BigInt,
}

impl Element {
    /// For terms by rising exponent, and a positive denominator.
    pub(crate) fn new(terms: impl IntoIterator<Item = (usize, BigInt)>, mut denominator: BigInt) -> Self {
        let mut terms: Vec<_> = terms.into_iter().filter(|(_, c)| !c.is_zero()).collect();
        let sizes = terms.iter().rev().map(|(_, c)| c.magnitude());
        let common = BigInt::from(sizes.fold(denominator.magnitude().clone(), |common, c| gcd(&common, c)));
        if !common.is_one() {
            terms.iter_mut().for_each(|(_, c)| *c /= &common);
            denominator /= common;
        }
        Self { terms, denominator }
    }

    #[doc(hidden)]
    pub fn fraction(numerator: &ZPoly, denominator: BigInt) -> Self {
        Self::new(numerator.coefficients().iter().cloned().enumerate(), denominator)
    }

    /// The numerator.
    pub fn numerator(&self) -> ZPoly {
        let mut dense = vec![BigInt::ZERO; self.terms.last().map_or(0, |(k, _)| k + 1)];
        self.terms.iter().for_each(|(k, c)| dense[*k].clone_from(c));
        ZPoly::new(dense)
    }

    /// The denominator, which is positive.
    pub fn denominator(&self) -> &BigInt {
        &self.denominator
    }

    /// The nonzero terms of the numerator, by rising exponent.
    #[doc(hidden)]
    pub fn terms(&self) -> &[(usize, BigInt)] {
        &self.terms
    }

    #[doc(hidden)]
    pub fn written(&self, variable: &str, notation: Notation) -> String {
        let terms = self.terms.iter().map(|(k, c)| (c.to_string(), notation.power(variable, *k as u64)));
        let (above, below) = (write_terms(terms, notation), &self.denominator);
        match notation {
            _ if below.is_one() => above,
            Notation::Latex => format!("\\frac{{{above}}}{{{below}}}"),
            Notation::Plain if self.terms.len() == 1 => format!("{above}/{below}"),
            Notation::Plain => format!("({above})/{below}"),
        }
    }
}

impl fmt::Display for Element {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.written("x", Notation::Plain))
    }
}

/// The Hermite basis of a lattice in Q\[x\]/f, so that equal lattices have equal bases.
///
/// Element i has degree i and a positive leading coefficient, and its coefficient of θ^j is at
/// least 0 and less than the leading coefficient of element j.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Basis(pub(crate) Vec<Element>);

impl Basis {
    /// The elements, by rising degree.
    pub fn elements(&self) -> &[Element] {
        &self.0
    }

    /// The index of the order of f, which is Z\[θ\] if f is monic, in a lattice that contains it.
    #[doc(hidden)]
    pub fn index_of(&self, f: &ZPoly) -> BigInt {
        let step = |element: &Element| {
            f.leading() * &element.denominator / &element.terms[element.terms.len() - 1].1
        };
        self.0.iter().skip(1).map(step).product()
    }

    /// Rewrites a basis in ξ = aθ, for a > 0, in terms of θ. It stays in Hermite form.
    pub(crate) fn in_root_over(self, a: &BigInt) -> Self {
        let powers: Vec<BigInt> =
            std::iter::successors(Some(BigInt::one()), |p| Some(p * a)).take(self.0.len()).collect();
        let rescale =
            |e: Element| Element::new(e.terms.into_iter().map(|(k, c)| (k, c * &powers[k])), e.denominator);
        Self(self.0.into_iter().map(rescale).collect())
    }

    #[doc(hidden)]
    pub fn written(&self, variable: &str, notation: Notation) -> Vec<String> {
        self.0.iter().map(|element| element.written(variable, notation)).collect()
    }
}

impl fmt::Display for Basis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.written("x", Notation::Plain).join(", "))
    }
}
