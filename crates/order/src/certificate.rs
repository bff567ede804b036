//! Checking a basis from first principles.

use crate::maximality::MultiplicationTable;
use crate::{Basis, Element};
use montes_algebra::{BigInt, Budget, Error, Prime, Result, ZPoly, poly};
use montes_integer::ring::{Integers, Modular};
use montes_integer::with_modulus;
use num_integer::Integer;
use num_traits::{One, Zero};

/// The table has n³ entries.
const MAX_DEGREE: usize = 300;

/// A lattice in Q\[x\]/f that has been shown to be a ring, with its multiplication table.
#[derive(Clone, Debug)]
pub struct Order {
    pub(crate) n: usize,
    /// `products[i][j]` holds the coordinates of ω_i·ω_j, for j ≤ i.
    pub(crate) products: Vec<Vec<Vec<BigInt>>>,
    discriminant: BigInt,
}

impl Order {
    /// Multiplies out the `basis`. Fails with [`Error::Check`] if its lattice is no ring.
    pub fn new(f: &ZPoly, basis: &Basis, budget: &Budget) -> Result<Self> {
        let n = f.degree();
        if n > MAX_DEGREE {
            return Err(Error::input(format!(
                "the degree is past the limit of {MAX_DEGREE} for a certificate"
            )));
        }
        let one = Element::new([(0, BigInt::one())], BigInt::one());
        if basis.elements().len() != n || basis.elements().first() != Some(&one) {
            return Err(Error::check(format!(
                "the basis must have {n} elements, of which the first is 1"
            )));
        }
        // Work with the integral element aθ, whose polynomial g is monic.
        let a = f.leading();
        let g = f.monic_transform();
        let rows: Vec<(ZPoly, BigInt)> = basis
            .in_multiple(a)
            .elements()
            .iter()
            .map(|omega| (omega.numerator(), omega.denominator().clone()))
            .collect();
        if !rows.iter().all(|(numerator, _)| numerator.is_monic()) {
            return Err(Error::check(
                "the lattice lacks a power of the integral multiple of the root",
            ));
        }
        let product = |i: usize, j: usize| {
            budget.check_before(n * n)?;
            let numerator = poly::rem(
                &Integers,
                (&rows[i].0 * &rows[j].0).coefficients(),
                g.coefficients(),
            );
            coordinates(numerator.into_vec(), &(&rows[i].1 * &rows[j].1), &rows).ok_or_else(|| {
                Error::check(format!(
                    "the lattice is no ring: it lacks the product of basis elements {j} and {i}"
                ))
            })
        };
        let products = (0..n)
            .map(|i| (0..=i).map(|j| product(i, j)).collect())
            .collect::<Result<_>>()?;
        let index: BigInt = rows.iter().map(|(_, denominator)| denominator).product();
        let discriminant = g.discriminant(budget)? / (&index * &index);
        Ok(Self {
            n,
            products,
            discriminant,
        })
    }

    /// The discriminant of the order.
    pub fn discriminant(&self) -> &BigInt {
        &self.discriminant
    }

    /// Whether the order is maximal at p, by the test of Pohst and Zassenhaus.
    pub fn is_maximal_at(&self, p: &Prime, budget: &Budget) -> Result<bool> {
        with_modulus!(&(p.value() * p.value()), ring => self.test(&ring, p, budget))
    }

    fn test<R: Modular>(&self, ring: &R, p: &Prime, budget: &Budget) -> Result<bool> {
        let n = self.n;
        let products =
            (0..n).flat_map(|i| (0..n).flat_map(move |j| &self.products[i.max(j)][i.min(j)]));
        let entries = products.map(|c| ring.reduce(c)).collect();
        MultiplicationTable {
            field: &R::new(p.value()),
            ring,
            n,
            entries,
        }
        .is_maximal(budget)
    }
}

/// The coordinates of numerator/denominator in the triangular basis `rows`, if they are integers.
fn coordinates(
    mut numerator: Vec<BigInt>,
    denominator: &BigInt,
    rows: &[(ZPoly, BigInt)],
) -> Option<Vec<BigInt>> {
    let exact = |a: BigInt, b: &BigInt| {
        Some(a.div_rem(b))
            .filter(|(_, r)| r.is_zero())
            .map(|(q, _)| q)
    };
    let mut coordinates = vec![BigInt::ZERO; rows.len()];
    while let Some(top) = numerator.pop() {
        if top.is_zero() {
            continue;
        }
        let (g, d) = &rows[numerator.len()];
        numerator
            .iter_mut()
            .zip(g.coefficients())
            .filter(|(_, c)| !c.is_zero())
            .for_each(|(r, c)| *r -= &top * c);
        coordinates[numerator.len()] = exact(top * d, denominator)?;
    }
    Some(coordinates)
}

/// The certificate: checks that `basis` spans a ring of this index over the order of f, which is
/// maximal at each of the `primes`. Gives the discriminant of that ring.
pub fn certify(
    f: &ZPoly,
    basis: &Basis,
    index: &BigInt,
    primes: &[Prime],
    budget: &Budget,
) -> Result<BigInt> {
    let order = Order::new(f, basis, budget)?;
    if basis.index_of(f) != *index {
        return Err(Error::check("the basis does not have the index claimed"));
    }
    for p in primes {
        if !order.is_maximal_at(p, budget)? {
            return Err(Error::check(format!("the order is not maximal at {p}")));
        }
    }
    Ok(order.discriminant)
}
