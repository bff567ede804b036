//! A field that keeps its work between questions about its elements and ideals.

use crate::arguments::parse_prime;
use crate::ask::Settings;
use crate::ideals::{parse_generators, parse_in};
use montes_algebra::{BigInt, Budget, CoefficientOrder, QPoly, Result};
use montes_field::{Arithmetic, Ideal, Place};
use montes_order::Element;
use montes_tower::NamedField;

/// An element as the coefficients of its numerator, constant term first, and its denominator.
pub type Fraction = (Vec<BigInt>, BigInt);

fn fraction(element: &Element) -> Fraction {
    let numerator = element.numerator().coefficients().to_vec();
    (numerator, element.denominator().clone())
}

/// K = Q\[x\]/f. Its elements come in as text in the variable of f, and go out as fractions.
pub struct KeptField {
    named: NamedField,
    arithmetic: Arithmetic,
}

impl KeptField {
    pub fn read(
        f: &str,
        order: Option<CoefficientOrder>,
        settings: &Settings,
        budget: &Budget,
    ) -> Result<Self> {
        let named = NamedField::read(f, order, None, budget)?;
        let input = &named.input;
        input.polynomial().require_separable(budget)?;
        let arithmetic = Arithmetic::new(input.polynomial(), &settings.options)?;
        Ok(Self { named, arithmetic })
    }

    pub fn variable(&self) -> &str {
        self.named.input.variable()
    }

    /// f, as text that reads back as the same field.
    pub fn polynomial(&self) -> String {
        self.named.input.polynomial().display(self.variable())
    }

    fn element(&self, text: &str, budget: &Budget) -> Result<QPoly> {
        parse_in(&self.named, text, budget)
    }

    pub fn primes_above(&self, p: &str, budget: &Budget) -> Result<Vec<Place>> {
        self.arithmetic.primes_above(&parse_prime(p)?, budget)
    }

    pub fn ideal(&self, generators: &[String], budget: &Budget) -> Result<Ideal> {
        let generators = parse_generators(&self.named, generators, budget)?;
        self.arithmetic.ideal(&generators, budget)
    }

    /// An integer that is congruent to each element modulo its ideal.
    pub fn crt(&self, congruences: &[(String, Ideal)], budget: &Budget) -> Result<Fraction> {
        let mut read = Vec::new();
        for (text, ideal) in congruences {
            read.push((self.element(text, budget)?, ideal.clone()));
        }
        let solution = self.arithmetic.crt(&read, budget)?;
        Ok(fraction(&Element::of(&solution)))
    }

    pub fn contains(&self, ideal: &Ideal, element: &str, budget: &Budget) -> Result<bool> {
        ideal.contains(&self.element(element, budget)?, budget)
    }

    pub fn basis(&self, ideal: &Ideal, budget: &Budget) -> Result<Vec<Fraction>> {
        let basis = ideal.basis(budget)?;
        Ok(basis.elements().iter().map(fraction).collect())
    }

    pub fn generator(&self, prime: &Place, budget: &Budget) -> Result<Fraction> {
        Ok(fraction(&Element::of(&prime.generator(budget)?)))
    }

    /// `None` is infinite.
    pub fn valuation(&self, prime: &Place, element: &str, budget: &Budget) -> Result<Option<i64>> {
        prime.valuation(&self.element(element, budget)?, budget)
    }

    pub fn residue(&self, prime: &Place, element: &str, budget: &Budget) -> Result<Vec<BigInt>> {
        let residue = prime.residue(&self.element(element, budget)?, budget)?;
        Ok(residue.coefficients().to_vec())
    }

    /// The coefficients of the polynomial that defines the residue field.
    pub fn residue_field(&self, prime: &Place, budget: &Budget) -> Result<Vec<BigInt>> {
        Ok(prime.residue_field(budget)?.coefficients().to_vec())
    }
}
