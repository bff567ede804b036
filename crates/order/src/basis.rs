//! Bases in Hermite form.

use montes_algebra::{BigInt, Notation, QPoly, ZPoly, push_integer, push_terms};
use montes_integer::gcd;
use montes_integer::ring::fraction;
use num_integer::Integer;
use num_traits::Pow;
use num_traits::{One, Zero};
use smallvec::SmallVec;
use std::fmt;

/// A polynomial in θ over an integer, in lowest terms.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Element {
    /// Most elements of a basis have one term.
    terms: SmallVec<[(usize, BigInt); 1]>,
    denominator: BigInt,
}

impl Element {
    /// For terms by rising exponent, and a positive denominator.
    pub(crate) fn new(
        terms: impl IntoIterator<Item = (usize, BigInt)>,
        mut denominator: BigInt,
    ) -> Self {
        let terms = terms.into_iter().filter(|(_, c)| !c.is_zero());
        let mut terms = SmallVec::<[(usize, BigInt); 1]>::from_vec(terms.collect());
        if terms.last().is_some_and(|(_, c)| c.is_one()) {
            return Self { terms, denominator };
        }
        let sizes = terms.iter().rev().map(|(_, c)| c.magnitude());
        let common =
            BigInt::from(sizes.fold(denominator.magnitude().clone(), |common, c| gcd(&common, c)));
        if !common.is_one() {
            terms.iter_mut().for_each(|(_, c)| *c /= &common);
            denominator /= common;
        }
        Self { terms, denominator }
    }

    /// θ^k.
    pub(crate) fn power(k: usize) -> Self {
        Self {
            terms: SmallVec::from_buf([(k, BigInt::one())]),
            denominator: BigInt::one(),
        }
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

    /// Rewrites a basis in ξ = aθ, for a > 0, in terms of θ. It stays in Hermite form.
    pub(crate) fn in_root_over(self, a: &BigInt) -> Self {
        let powers: Vec<BigInt> = std::iter::successors(Some(BigInt::one()), |p| Some(p * a))
            .take(self.0.len())
            .collect();
        let rescale = |e: Element| {
            Element::new(
                e.terms.into_iter().map(|(k, c)| (k, c * &powers[k])),
                e.denominator,
            )
        };
        Self(self.0.into_iter().map(rescale).collect())
    }
}

impl fmt::Display for Basis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.written("x", Notation::Plain).join(", "))
    }
}

#[doc(hidden)]
impl Element {
    pub fn fraction(numerator: &ZPoly, denominator: BigInt) -> Self {
        Self::new(
            numerator.coefficients().iter().cloned().enumerate(),
            denominator,
        )
    }

    pub fn integer(n: BigInt) -> Self {
        Self::new([(0, n)], BigInt::one())
    }

    pub fn of(g: &QPoly) -> Self {
        let denominator = g.coefficients().iter().fold(BigInt::one(), |common, c| {
            if c.is_integer() {
                common
            } else {
                common.lcm(c.denom())
            }
        });
        Self::new(
            g.coefficients()
                .iter()
                .map(|c| c.numer() * (&denominator / c.denom()))
                .enumerate(),
            denominator.clone(),
        )
    }

    pub fn to_polynomial(&self) -> QPoly {
        QPoly::new(
            self.numerator()
                .coefficients()
                .iter()
                .map(|c| fraction(c.clone(), self.denominator.clone()))
                .collect(),
        )
    }

    pub fn plus(&self, other: &Self) -> Self {
        let common = self.denominator.lcm(&other.denominator);
        let [a, b] = [self, other].map(|summand| {
            summand
                .numerator()
                .scaled(&(&common / &summand.denominator))
        });
        Self::fraction(&(&a + &b), common)
    }

    pub fn scaled(&self, c: &BigInt) -> Self {
        Self::new(
            self.terms.iter().map(|(k, a)| (*k, a * c)),
            self.denominator.clone(),
        )
    }

    /// The least element that differs from it by m times a polynomial over Z.
    pub fn modulo(&self, m: &BigInt) -> Self {
        let modulus = m * &self.denominator;
        let half: BigInt = (&modulus - 1) / 2;
        Self::new(
            self.terms
                .iter()
                .map(|(k, c)| (*k, (c + &half).mod_floor(&modulus) - &half)),
            self.denominator.clone(),
        )
    }

    /// The nonzero terms of the numerator, by rising exponent.
    #[inline]
    pub fn terms(&self) -> &[(usize, BigInt)] {
        &self.terms
    }

    pub fn written(&self, variable: &str, notation: Notation) -> String {
        let mut text = String::with_capacity(32);
        self.push_to(&mut text, variable, notation);
        text
    }

    pub fn push_to(&self, out: &mut String, variable: &str, notation: Notation) {
        let terms = self.terms.iter().map(|(k, c)| (*k, c));
        let [before, between, after] = match notation {
            _ if self.denominator.is_one() => return push_terms(out, terms, variable, notation),
            Notation::Latex => ["\\frac{", "}{", "}"],
            Notation::Plain if self.terms.len() == 1 => ["", "/", ""],
            Notation::Plain => ["(", ")/", ""],
        };
        out.push_str(before);
        push_terms(out, terms, variable, notation);
        out.push_str(between);
        push_integer(out, &self.denominator);
        out.push_str(after);
    }
}

#[doc(hidden)]
impl Basis {
    pub fn combination(&self, coordinates: &[BigInt]) -> Element {
        self.0
            .iter()
            .zip(coordinates)
            .fold(Element::integer(BigInt::ZERO), |sum, (element, c)| {
                sum.plus(&element.scaled(c))
            })
    }

    /// The coordinates of an element of degree below n, if it lies in the lattice.
    pub fn coordinates(&self, element: &Element) -> Option<Vec<BigInt>> {
        let mut rest = element.clone();
        let mut coordinates = vec![BigInt::ZERO; self.0.len()];
        while let Some((k, c)) = rest.terms.last().cloned() {
            let omega = self.0.get(k)?;
            let (quotient, remainder) =
                (c * &omega.denominator).div_rem(&(&omega.terms.last()?.1 * &rest.denominator));
            if !remainder.is_zero() {
                return None;
            }
            rest = rest.plus(&omega.scaled(&-&quotient));
            coordinates[k] = quotient;
        }
        Some(coordinates)
    }

    /// Rewrites a basis in θ in terms of aθ, for a > 0.
    pub fn in_multiple(&self, a: &BigInt) -> Basis {
        let rescale = |(i, e): (usize, &Element)| {
            Element::new(
                e.terms.iter().map(|(k, c)| (*k, c * Pow::pow(a, i - k))),
                &e.denominator * Pow::pow(a, i),
            )
        };
        Basis(self.0.iter().enumerate().map(rescale).collect())
    }

    /// The index of the order of f, which is Z\[θ\] if f is monic, in a lattice that contains it.
    pub fn index_of(&self, f: &ZPoly) -> BigInt {
        let mut index = BigInt::one();
        for Element { terms, denominator } in self.0.iter().skip(1) {
            let lead = &terms[terms.len() - 1].1;
            if lead != f.leading() {
                index *= f.leading() * denominator / lead;
            } else if !denominator.is_one() {
                index *= denominator;
            }
        }
        index
    }

    pub fn written(&self, variable: &str, notation: Notation) -> Vec<String> {
        self.0
            .iter()
            .map(|element| element.written(variable, notation))
            .collect()
    }
}
