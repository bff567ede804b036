//! The ring of integers in terms of the radicals that name the field.

use crate::notation::Term;
use crate::number::Number;
use crate::tower::Tower;
use montes_algebra::{BigInt, Budget, Result};
use montes_integer::ring::Ring;
use montes_order::{Basis, Element, span};
use num_traits::{One, Signed};

/// Polynomials in θ as numbers of the tower.
pub fn at_number(
    tower: &Tower,
    basis: &Basis,
    theta: &Number,
    budget: &Budget,
) -> Result<Vec<Element>> {
    let mut powers = vec![tower.one()];
    let mut values = Vec::new();
    for element in basis.elements() {
        let mut sum = Number::default();
        for (k, c) in element.terms() {
            budget.check_before(16 * tower.degree())?;
            sum = sum.plus(&powers[*k].scaled(c));
        }
        values.push(sum.over(element.denominator()).to_element());
        powers.push(tower.mul(&powers[powers.len() - 1], theta));
    }
    Ok(values)
}

/// The Hermite basis of a lattice of numbers that has all those with coordinates in `multiple`·Z.
pub fn hermite(
    rank: usize,
    spanning: &[Element],
    multiple: &BigInt,
    budget: &Budget,
) -> Result<Basis> {
    let one = BigInt::one();
    span(rank, spanning, multiple, [&one, &one], budget)
}

/// The Hermite basis over the monomials in the radicals, from an integral basis in a θ that generates the tower.
pub fn radical_basis(
    tower: &Tower,
    theta: &Number,
    basis: &Basis,
    budget: &Budget,
) -> Result<Vec<Term>> {
    let spanning = at_number(tower, basis, theta, budget)?;
    let basis = hermite(tower.degree(), &spanning, &BigInt::one(), budget)?;
    let monomials: Vec<_> = (0..tower.degree())
        .map(|place| monomial(tower, place))
        .collect();
    let named = |element: &Element| {
        let mut coordinates = element.numerator().coefficients().to_vec();
        coordinates
            .iter_mut()
            .zip(&monomials)
            .for_each(|(c, (scale, _))| *c *= scale);
        let element = Element::fraction(
            &coordinates.into_iter().collect(),
            element.denominator().clone(),
        );
        let terms = element
            .terms()
            .iter()
            .map(|(place, c)| monomials[*place].1.clone().scaled(c));
        Term::sum(terms.collect()).over(element.denominator())
    };
    Ok(basis.elements().iter().map(named).collect())
}

/// The monomial in the generators that has this place among the coordinates, as an integer times radicals.
fn monomial(tower: &Tower, place: usize) -> (BigInt, Term) {
    let mut scale = BigInt::one();
    let mut factors = Vec::new();
    for floor in &tower.floors {
        let exponent = (place / floor.width % floor.degree()) as u32;
        if let (Some(radical), 1..) = (&floor.radical, exponent) {
            scale *= floor.scale.pow(exponent);
            multiply(&mut factors, &radical.name, exponent);
        }
    }
    (scale, Term::product(factors))
}

/// The index and the radicand of a square or cube root of an integer.
fn small_root(term: &Term) -> Option<(u64, BigInt)> {
    match term {
        Term::Root(n @ (2 | 3), radicand) => Some((*n, radicand.as_integer()?)),
        _ => None,
    }
}

/// Appends a power of a radical. √2·√3 becomes √6, but √-2·√-3 stays, as that is -√6.
fn multiply(factors: &mut Vec<Term>, name: &Term, exponent: u32) {
    let Some((n, radicand)) = small_root(name) else {
        return factors.push(name.clone().power(exponent.into()));
    };
    let radicand = radicand.pow(exponent);
    let root = |radicand: BigInt| Term::Root(n, Box::new(Term::integer(radicand)));
    for factor in factors.iter_mut() {
        if let Some((index, other)) = small_root(factor)
            && index == n
            && (n == 3 || other.is_positive() || radicand.is_positive())
        {
            *factor = root(other * radicand);
            return;
        }
    }
    factors.push(root(radicand));
}
