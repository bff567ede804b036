//! The elements of a tower, and the arithmetic that needs no relation between its generators.

use montes_algebra::{BigInt, QPoly, ZPoly};
use montes_integer::gcd;
use montes_order::Element;
use num_integer::Integer;
use num_traits::{One, Signed};

/// Integer coordinates over a positive denominator, in lowest terms.
///
/// The coordinates are those of the monomials in the generators, with the exponent of the first floor
/// varying fastest. They are stored as a polynomial, which drops the zeros at the end. So a number keeps its
/// form when the tower grows.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Number {
    pub coordinates: ZPoly,
    pub denominator: BigInt,
}

impl Default for Number {
    fn default() -> Self {
        Self::whole(ZPoly::default())
    }
}

impl Number {
    /// For a denominator that is not 0.
    pub fn new(coordinates: ZPoly, denominator: BigInt) -> Self {
        if denominator.is_one() {
            return Self::whole(coordinates);
        }
        let sizes = coordinates.coefficients().iter().map(BigInt::magnitude);
        let common = sizes.fold(denominator.magnitude().clone(), |common, c| gcd(&common, c));
        let common = BigInt::from_biguint(denominator.sign(), common);
        Self {
            coordinates: coordinates
                .coefficients()
                .iter()
                .map(|c| c / &common)
                .collect(),
            denominator: denominator / common,
        }
    }

    pub fn whole(coordinates: ZPoly) -> Self {
        Self {
            coordinates,
            denominator: BigInt::one(),
        }
    }

    pub fn integer(n: impl Into<BigInt>) -> Self {
        Self::whole(ZPoly::new(vec![n.into()]))
    }

    /// The number whose coordinates are the coefficients of an element.
    pub fn of(element: &Element) -> Self {
        Self::new(element.numerator(), element.denominator().clone())
    }

    /// The inverse of [`of`](Self::of).
    pub fn to_element(&self) -> Element {
        Element::fraction(&self.coordinates, self.denominator.clone())
    }

    pub fn to_polynomial(&self) -> QPoly {
        self.to_element().to_polynomial()
    }

    pub fn is_zero(&self) -> bool {
        self.coordinates.is_zero()
    }

    pub fn plus(&self, other: &Self) -> Self {
        if self.denominator == other.denominator {
            return Self::new(
                &self.coordinates + &other.coordinates,
                self.denominator.clone(),
            );
        }
        let common = self.denominator.lcm(&other.denominator);
        let raised = |n: &Self| n.coordinates.scaled(&(&common / &n.denominator));
        Self::new(&raised(self) + &raised(other), common)
    }

    pub fn negated(&self) -> Self {
        Self {
            coordinates: self.coordinates.coefficients().iter().map(|c| -c).collect(),
            denominator: self.denominator.clone(),
        }
    }

    pub fn scaled(&self, c: &BigInt) -> Self {
        Self::new(self.coordinates.scaled(c), self.denominator.clone())
    }

    pub fn over(&self, c: &BigInt) -> Self {
        Self::new(self.coordinates.clone(), &self.denominator * c)
    }

    /// The sum of the sizes of the coordinates.
    pub fn length(&self) -> BigInt {
        self.coordinates
            .coefficients()
            .iter()
            .map(BigInt::abs)
            .sum()
    }

    /// For a polynomial g in one generator, g(c·x).
    pub fn stretched(&self, c: &BigInt) -> Self {
        Self::new(stretched(&self.coordinates, c), self.denominator.clone())
    }
}

/// f(c·x).
pub fn stretched(f: &ZPoly, c: &BigInt) -> ZPoly {
    let powers = std::iter::successors(Some(BigInt::one()), |power| Some(power * c));
    f.coefficients()
        .iter()
        .zip(powers)
        .map(|(a, power)| a * power)
        .collect()
}

/// The monic multiple of f, as a polynomial over any tower.
pub fn monic(f: &ZPoly) -> Vec<Number> {
    let coefficient = |c: &BigInt| Number::integer(c.clone()).over(f.leading());
    f.coefficients().iter().map(coefficient).collect()
}
