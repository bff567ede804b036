//! How a short polynomial factors over a prime field in one word, if its repeated factors are linear.

use super::traces::{self, MOST_DEGREE, Sum};
use super::{Poly, copy, factor_degrees, squarefree_parts};
use crate::{Budget, Result};
use montes_integer::ring::{Field, Ring, WordMod};
use smallvec::{SmallVec, smallvec};

/// Below this, roots are found soonest by trying every residue.
const FEW_RESIDUES: u64 = 32;

#[derive(Debug)]
pub struct Shape {
    /// The repeated roots, with their multiplicities.
    pub repeated: SmallVec<[(u64, usize); 2]>,
    /// The number of simple roots, if they have all been taken out of `rest`.
    simple_roots: Option<usize>,
    /// The product of the other factors, which is squarefree.
    rest: Poly<u64>,
}

impl Shape {
    /// For a monic f. This is `None` if a repeated factor is not linear, and may be so if two roots
    /// have the same multiplicity.
    pub fn new(field: &WordMod, f: &[u64], budget: &Budget) -> Result<Option<Self>> {
        let mut shape = Self {
            repeated: SmallVec::new(),
            simple_roots: None,
            rest: copy(f),
        };
        if f.len() <= MOST_DEGREE + 1 && u128::suits(field) {
            if field.modulus() < FEW_RESIDUES {
                shape.take_roots(field);
                // With no root, only a quartic has room for a repeated factor.
                let is_squarefree = shape.rest.len() <= 4
                    || gcd_with_derivative::<u64>(field, &shape.rest).len() == 1;
                return Ok(is_squarefree.then_some(shape));
            }
            let common = if u64::suits(field) {
                gcd_with_derivative::<u64>(field, f)
            } else {
                gcd_with_derivative::<u128>(field, f)
            };
            match common[..] {
                [_] => return Ok(Some(shape)),
                [constant, lead] => {
                    let root = field.neg(&field.mul(&constant, &field.inverse(&lead)?));
                    divide_at(field, &mut shape.rest, root);
                    divide_at(field, &mut shape.rest[1..], root);
                    shape.rest = copy(&shape.rest[2..]);
                    shape.repeated.push((root, 2));
                    return Ok(Some(shape));
                }
                _ => {}
            }
        }
        shape.rest = smallvec![1];
        for (part, multiplicity) in squarefree_parts(field, f, budget)? {
            match part[..] {
                _ if multiplicity == 1 => shape.rest = part,
                [constant, _] => shape.repeated.push((field.neg(&constant), multiplicity)),
                _ => return Ok(None),
            }
        }
        Ok(Some(shape))
    }

    fn take_roots(&mut self, field: &WordMod) {
        let mut simple = 0;
        let mut rest = &mut self.rest[..];
        for root in 0..field.modulus() {
            let mut multiplicity = 0;
            // The value is below 32^9, so it is reduced only once.
            while field.small(rest.iter().rev().fold(0, |sum, c| sum * root + c)) == 0 {
                divide_at(field, rest, root);
                rest = &mut rest[1..];
                multiplicity += 1;
            }
            match multiplicity {
                0 => {}
                1 => simple += 1,
                _ => self.repeated.push((root, multiplicity)),
            }
        }
        self.rest = copy(rest);
        self.simple_roots = Some(simple);
    }

    /// Tells `found` the degrees of the simple factors, rising.
    #[inline]
    pub fn simple_degrees(
        &self,
        field: &WordMod,
        budget: &Budget,
        found: &mut dyn FnMut(usize),
    ) -> Result<()> {
        (0..self.simple_roots.unwrap_or(0)).for_each(|_| found(1));
        match self.rest.len() - 1 {
            0 => {}
            1 => found(1),
            degree @ (2 | 3) if self.simple_roots.is_some() => found(degree),
            _ if traces::degrees(field, &self.rest, budget, found)? => {}
            _ => factor_degrees(field, &self.rest, budget)?
                .into_iter()
                .for_each(found),
        }
        Ok(())
    }
}

/// Divides by x - `root` in place: the remainder is left first, and the quotient after it.
#[inline]
pub fn divide_at(ring: &WordMod, f: &mut [u64], root: u64) {
    let mut above = 0;
    for c in f.iter_mut().rev() {
        *c = ring.add(c, &ring.mul(&above, &root));
        above = *c;
    }
}

/// A constant multiple of gcd(f, f'), by Euclid's algorithm with no inversion.
fn gcd_with_derivative<S: Sum>(field: &WordMod, f: &[u64]) -> Poly<u64> {
    fn trimmed(mut f: &mut [u64]) -> &mut [u64] {
        while let [.., 0] = f {
            let len = f.len() - 1;
            f = &mut f[..len];
        }
        f
    }
    let [mut first, mut second] = [[0; MOST_DEGREE + 1]; 2];
    first[0] = f[0];
    for k in 1..f.len() {
        first[k] = f[k];
        second[k - 1] = S::product(f[k], k as u64).modulo(field);
    }
    let mut a = &mut first[..f.len()];
    let mut b = trimmed(&mut second[..f.len() - 1]);
    while b.len() > 1 {
        let lead = b[b.len() - 1];
        while a.len() >= b.len() {
            let shift = a.len() - b.len();
            let top = a.len() - 1;
            let minus_top = field.modulus() - a[top];
            for c in &mut a[..shift] {
                *c = S::product(*c, lead).modulo(field);
            }
            for (c, d) in a[shift..top].iter_mut().zip(&*b) {
                *c = (S::product(*c, lead) + S::product(minus_top, *d)).modulo(field);
            }
            a = trimmed(&mut a[..top]);
        }
        (a, b) = (b, a);
    }
    copy(if b.is_empty() { a } else { b })
}

#[test]
fn the_shape_is_that_of_the_factors() {
    use super::{factor, mul};
    let mut random = montes_integer::random::Random::new(8);
    let budget = &Budget::unlimited();
    let mut answered = 0;
    // These are on either side of 2^19, of 2^29 and of 2^61.
    let edges = [
        (1 << 19) - 1,
        (1 << 19) + 21,
        (1 << 29) - 3,
        (1 << 29) + 11,
        (1 << 61) - 1,
        (1 << 61) + 15,
    ];
    for p in [2, 3, 5, 7, 11, 31, 37, 10_007].into_iter().chain(edges) {
        let field = &WordMod::of(p);
        for round in 0..600 {
            let degree = 1 + round % if round < 500 { 10 } else { 34 };
            let mut f: Poly<u64> = smallvec![1];
            while f.len() <= degree {
                let room = (degree + 1 - f.len()) as u64;
                let mut g: Poly<u64> = (0..=random.below(room))
                    .map(|_| match random.below(4) {
                        0 => p - 1,
                        _ => random.below(p),
                    })
                    .collect();
                g.push(1);
                f = mul(field, &f, &g);
                while f.len() + g.len() - 2 <= degree && random.below(3) == 0 {
                    f = mul(field, &f, &g);
                }
            }
            let Some(shape) = Shape::new(field, &f, budget).unwrap() else {
                continue;
            };
            let mut repeated = Vec::new();
            let mut degrees = Vec::new();
            for (g, multiplicity) in factor(field, &f, budget).unwrap() {
                match multiplicity {
                    1 => degrees.push(g.len() - 1),
                    _ => repeated.push((g.to_vec(), multiplicity)),
                }
            }
            let linear = |&(root, multiplicity)| (vec![field.neg(&root), 1], multiplicity);
            let mut found: Vec<_> = shape.repeated.iter().map(linear).collect();
            found.sort();
            repeated.sort();
            assert_eq!(found, repeated, "{f:?} at {p}");
            let mut found = Vec::new();
            let mut keep = |degree| found.push(degree);
            shape.simple_degrees(field, budget, &mut keep).unwrap();
            assert_eq!(found, degrees, "{f:?} at {p}");
            answered += 1;
        }
    }
    assert!(answered > 4000);
}
