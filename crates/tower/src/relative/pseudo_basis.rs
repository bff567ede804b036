//! O_L as a sum of A_i·b_i, for ideals A_i of K and monic b_i of degree i.
//!
//! In the Hermite form of O_L over the ξ^j·t^i, the leading coefficients of block i span A_i. Any element of
//! O_L/A_i that is monic of degree i serves as b_i, and the Hermite form of that lattice has one.

use super::{Extension, OverBase, RelativeDisc};
use crate::number::Number;
use crate::radical_basis::{at_number, hermite};
use montes_algebra::{BigInt, Budget, Error, Prime, QPoly, Result, ZPoly};
use montes_field::{Ideal, rational_factors};
use montes_integer::ring::Ring;
use montes_newton::Decomposition;
use montes_order::{Basis, Element};
use num_traits::{One, Pow};

pub struct PseudoElement {
    pub element: OverBase,
    /// Generators of its ideal.
    pub ideal: Vec<Element>,
}

pub struct RelativeField {
    /// Whether F is irreducible over K, unless time ran out.
    pub irreducible: Option<bool>,
    /// That of L over Q.
    pub signature: (usize, usize),
    pub pseudo_basis: Vec<PseudoElement>,
}

impl Extension<'_> {
    /// The pseudo-basis rests on the same assumption as `disc`, if that has one.
    pub fn field(&self, disc: &RelativeDisc, budget: &Budget) -> Result<RelativeField> {
        let grace = &budget.with_grace();
        let pseudo_basis = self.pseudo_basis(&disc.index_primes, grace)?;
        let h = &self.absolute(grace)?.polynomial;
        let real = h.real_roots(grace)?;
        Ok(RelativeField {
            irreducible: rational_factors(h, grace)?.is_irreducible(),
            signature: (real, (h.degree() - real) / 2),
            pseudo_basis,
        })
    }

    fn pseudo_basis(&self, index_primes: &[Prime], budget: &Budget) -> Result<Vec<PseudoElement>> {
        let width = self.base.degree();
        let power_of_t = |i: usize| Number::whole(ZPoly::monomial(1, i * width));
        let order = match index_primes {
            [] => None,
            _ => Some(self.maximal_order(index_primes, budget)?),
        };
        let mut basis = Vec::new();
        for i in 0..self.degree() {
            let (element, generators) = match &order {
                Some(order) => {
                    self.block(&order.elements()[..(i + 1) * width], index_primes, budget)?
                }
                None => (power_of_t(i), vec![Number::integer(1)]),
            };
            // t^i is scale^i times the power of the user's root.
            let scale = Pow::pow(&self.tower.top().scale, i);
            let coefficients = self.tower.in_root(&element.over(&scale));
            basis.push(PseudoElement {
                element: OverBase(coefficients.iter().map(|c| self.base.outward(c)).collect()),
                ideal: generators
                    .iter()
                    .map(|c| self.base.outward(&c.scaled(&scale)))
                    .collect(),
            });
        }
        Ok(basis)
    }

    fn unit_ideal(&self, budget: &Budget) -> Result<Ideal> {
        self.base
            .arithmetic
            .ideal(&[QPoly::from(&ZPoly::from_iter([1]))], budget)
    }

    /// All the products of the elements of an ideal's basis with some numbers.
    fn products(&self, ideal: &Basis, numbers: &[Number], budget: &Budget) -> Result<Vec<Element>> {
        let mut products = Vec::new();
        for omega in ideal.elements().iter().map(Number::of) {
            budget.check()?;
            products.extend(
                numbers
                    .iter()
                    .map(|a| self.tower.mul(a, &omega).to_element()),
            );
        }
        Ok(products)
    }

    /// O_L is spanned by O_K\[t\], and by a p-integral basis in γ for each prime where that is not maximal.
    fn maximal_order(&self, index_primes: &[Prime], budget: &Budget) -> Result<Basis> {
        let absolute = self.absolute(budget)?;
        let gamma = Number::whole(absolute.gamma.clone());
        let powers: Vec<_> = (0..self.degree())
            .map(|i| Number::whole(ZPoly::monomial(1, i * self.base.degree())))
            .collect();
        let mut spanning =
            self.products(&self.unit_ideal(budget)?.basis(budget)?, &powers, budget)?;
        for p in index_primes {
            let at_p = Decomposition::new(&absolute.polynomial, p, budget)?.basis(budget)?;
            spanning.extend(at_number(&self.tower, &at_p, &gamma, budget)?);
        }
        hermite(self.tower.degree(), &spanning, &BigInt::one(), budget)
    }

    /// b_i and generators of A_i, from the Hermite basis of the integers of degree at most i.
    fn block(
        &self,
        rows: &[Element],
        index_primes: &[Prime],
        budget: &Budget,
    ) -> Result<(Number, Vec<Number>)> {
        let start = rows.len() - self.base.degree();
        let rows: Vec<Number> = rows.iter().map(Number::of).collect();
        let leading = |row: &Number| {
            let block = ZPoly::new(row.coordinates.coefficients()[start..].to_vec());
            Number::new(block, row.denominator.clone())
        };
        let leading: Vec<Number> = rows[start..].iter().map(leading).collect();
        let (inverse, generators) = self.inverse_of_span(&leading, index_primes, budget)?;
        let inverse = inverse.basis(budget)?;
        let least_integer = inverse.elements()[0].numerator().leading().clone();
        let spanning = self.products(&inverse, &rows, budget)?;
        let lattice = hermite(rows.len(), &spanning, &least_integer, budget)?;
        let element = Number::of(&lattice.elements()[start]);
        if *element.coordinates.leading() != element.denominator {
            return Err(Error::check("an element of a pseudo-basis is not monic"));
        }
        Ok((element, generators))
    }

    /// The inverse of the ideal that some numbers span, and enough of them to generate that ideal.
    /// It holds O_K, the first number is rational, and only primes above the `index_primes` divide it.
    fn inverse_of_span(
        &self,
        numbers: &[Number],
        index_primes: &[Prime],
        budget: &Budget,
    ) -> Result<(Ideal, Vec<Number>)> {
        let mut inverse = self.unit_ideal(budget)?;
        let mut generators = vec![numbers[0].clone()];
        for p in index_primes {
            for prime in self.base.primes_above(p, budget)?.iter() {
                let mut least = (i64::MAX, &numbers[0]);
                let is_taken = |a: &&Number| generators.contains(a);
                for a in numbers
                    .iter()
                    .filter(is_taken)
                    .chain(numbers.iter().filter(|a| !is_taken(a)))
                {
                    let value = prime.value(a, budget)?;
                    if value < least.0 {
                        least = (value, a);
                    }
                }
                let (value, lowest) = least;
                inverse = inverse.times(&prime.place.ideal().pow(-value)?)?;
                if !generators.contains(lowest) {
                    generators.push(lowest.clone());
                }
            }
        }
        Ok((inverse, generators))
    }
}
