//! The completions of K above p, one by one: values and residues of elements, and elements with given values.
//!
//! This follows Guàrdia, Montes and Nart's approach to ideals, and needs no integral basis. If φ approximates
//! the factor of a prime, the type gives g mod φ its exact value and residue. They are those of g(θ) whenever
//! that value is below the value of φ(θ).

use crate::Decomposition;
use crate::adic::with_precision;
use crate::lifting::{Approximation, Progress};
use crate::residue::ResidueField;
use crate::tree::{Branch, Edge};
use crate::values::Leaf;
use itertools::Itertools;
use montes_algebra::{BigInt, Budget, Error, Prime, Reduction, Result, ZPoly, poly};
use montes_integer::ring::{Field, Modular, Ring};
use montes_integer::with_modulus;
use montes_order::Element;
use num_integer::Integer;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

#[derive(Debug)]
struct Completion {
    branch: usize,
    last: Option<Edge>,
    splitting: (usize, usize),
    progress: Mutex<Progress>,
    residue_field: OnceLock<ResidueField>,
}

/// The primes above p for a monic f, in the order of [`Decomposition::primes`]. Those with the same
/// invariants come by their factors modulo p, the simple ones first, and then as the tree has them.
#[derive(Debug)]
pub struct Completions {
    tree: Arc<Decomposition>,
    branches: Vec<Branch>,
    list: Vec<Completion>,
}

impl Completions {
    pub fn new(tree: Arc<Decomposition>, budget: &Budget) -> Result<Self> {
        let branches = [tree.simple_branches(budget)?, tree.branches().to_vec()].concat();
        let mut list = Vec::new();
        for (place, branch) in branches.iter().enumerate() {
            list.extend(branch.leaves.iter().map(|&last| Completion {
                branch: place,
                last,
                splitting: branch.splitting(last),
                progress: Mutex::default(),
                residue_field: OnceLock::new(),
            }));
        }
        // The different is needed only to order primes with the same e and f.
        let counts = list.iter().map(|prime| prime.splitting).counts();
        let mut ranked = Vec::new();
        for prime in list {
            let different = if counts[&prime.splitting] > 1 {
                let leaf = Leaf::new(&branches[prime.branch], prime.last);
                Some(Approximation::new(&tree.f, tree.p.value(), &leaf, budget).different()?)
            } else {
                None
            };
            ranked.push((prime, different));
        }
        ranked.sort_by_key(|(prime, different)| (prime.splitting, *different));
        let list = ranked.into_iter().map(|(prime, _)| prime).collect();
        Ok(Self {
            tree,
            branches,
            list,
        })
    }

    pub fn p(&self) -> &Prime {
        &self.tree.p
    }

    pub fn count(&self) -> usize {
        self.list.len()
    }

    /// e and f.
    pub fn splitting(&self, i: usize) -> (usize, usize) {
        self.list[i].splitting
    }

    fn leaf(&self, i: usize) -> Leaf<'_> {
        Leaf::new(&self.branches[self.list[i].branch], self.list[i].last)
    }

    /// The factor of f modulo p that belongs to a prime, unless it belongs to others too.
    pub fn own_factor(&self, i: usize) -> Option<&ZPoly> {
        let branch = &self.branches[self.list[i].branch];
        (branch.leaves.len() == 1).then_some(&branch.psi)
    }

    /// An approximation φ with φ(θ) in p^`digits`·O_P. The work is kept.
    fn approximation<'a>(
        &'a self,
        i: usize,
        leaf: &'a Leaf<'a>,
        digits: u64,
        budget: &'a Budget<'a>,
    ) -> Result<(Approximation<'a>, ZPoly)> {
        let mut kept = self.list[i]
            .progress
            .lock()
            .unwrap_or_else(PoisonError::into_inner);
        let mut approximation = Approximation::new(&self.tree.f, self.p().value(), leaf, budget);
        let phi = approximation.resume(&mut kept, leaf.e * digits as i64 - leaf.phi_value())?;
        Ok((approximation, phi))
    }

    /// The value of g(θ) at prime i and the coordinates of its residue, unless it lies in p^`digits`·O_P.
    fn term(
        &self,
        i: usize,
        g: &ZPoly,
        digits: u64,
        budget: &Budget,
    ) -> Result<Option<(i64, ZPoly)>> {
        let leaf = self.leaf(i);
        let p = self.p().value();
        // A polynomial of lower degree than the factor needs no approximation.
        let (approximation, phi) = if g.degree() < leaf.degree() {
            (Approximation::new(&self.tree.f, p, &leaf, budget), None)
        } else {
            let (approximation, phi) = self.approximation(i, &leaf, digits, budget)?;
            (approximation, Some(phi))
        };
        with_modulus!(p, field => with_precision!(&field, p, digits.max(2), adic => {
            let ring = adic.ring;
            let ty = approximation.rebuild(&adic, false)?.0;
            let mut rest = ring.reduce_poly(g);
            if let Some(phi) = &phi {
                rest = poly::div_rem_within(ring, &rest, &ring.reduce_poly(phi), budget)?.1;
            }
            let term = ty.term(&rest)?.filter(|term| term.value < leaf.e * digits as i64);
            Ok(term.map(|term| (term.value, field.lift_poly(&term.residue))))
        }))
    }

    /// The value of g(θ) at prime i, unless it is at least e·`digits`.
    pub fn value_below(
        &self,
        i: usize,
        g: &ZPoly,
        digits: u64,
        budget: &Budget,
    ) -> Result<Option<i64>> {
        Ok(self.term(i, g, digits, budget)?.map(|(value, _)| value))
    }

    /// The residue field of prime i.
    pub fn residue_field(&self, i: usize, budget: &Budget) -> Result<&ResidueField> {
        if let Some(known) = self.list[i].residue_field.get() {
            return Ok(known);
        }
        let leaf = self.leaf(i);
        let p = self.p().value();
        let found = with_modulus!(p, field => with_precision!(&field, p, 2, adic => {
            let ty = Approximation::new(&self.tree.f, p, &leaf, budget).rebuild(&adic, false)?.0;
            ResidueField::new(&field, &ty.field(), &leaf.branch.psi, budget)?
        }));
        Ok(self.list[i].residue_field.get_or_init(|| found))
    }

    /// The residue of an element in [`residue_field`](Self::residue_field), unless its value is negative.
    pub fn residue(&self, i: usize, element: &Element, budget: &Budget) -> Result<Option<ZPoly>> {
        let leaf = self.leaf(i);
        let p = self.p().value();
        let k = self.p().valuation(element.denominator()).unwrap_or(0);
        let numerator = element.numerator();
        let denominator = ZPoly::monomial(element.denominator().clone(), 0);
        let above = match self.term(i, &numerator, k + 1, budget)? {
            Some((value, residue)) if value <= leaf.e * k as i64 => residue,
            _ => return Ok(Some(ZPoly::default())),
        };
        if self.value_below(i, &numerator, k, budget)?.is_some() {
            return Ok(None);
        }
        let (_, below) = self
            .term(i, &denominator, k + 1, budget)?
            .unwrap_or_default();
        let coordinates = with_modulus!(p, field => with_precision!(&field, p, 2, adic => {
            let ty = Approximation::new(&self.tree.f, p, &leaf, budget).rebuild(&adic, false)?.0;
            let tower = ty.field();
            let above = tower.element(&field.reduce_poly(&above));
            let below = tower.element(&field.reduce_poly(&below));
            field.lift_poly(&tower.mul(&above, &tower.inverse(&below)?))
        }));
        let residue_field = self.residue_field(i, budget)?;
        Ok(Some(residue_field.convert(&coordinates, self.p())))
    }

    /// h and k such that h(θ)/p^k has this value at prime i.
    pub fn of_value(&self, i: usize, value: i64, budget: &Budget) -> Result<(ZPoly, u64)> {
        let leaf = self.leaf(i);
        let p = self.p().value();
        let k = Integer::div_ceil(&(leaf.phi_value() - value), &leaf.e).max(0);
        let whole = value + k * leaf.e;
        let precision = (whole / leaf.e + 2) as u64;
        let h = with_modulus!(p, field => with_precision!(&field, p, precision, adic => {
            let ty = Approximation::new(&self.tree.f, p, &leaf, budget).rebuild(&adic, false)?.0;
            adic.ring.lift_poly(&ty.lift(whole, &ty.field().one()))
        }));
        Ok((h, k as u64))
    }

    /// An element with a power of p as its denominator, which has a `value` below e·`digits` at prime i, and lies
    /// in p^`digits`·O_Q at each other prime Q above p.
    ///
    /// With f = a + φ·c, the cofactor c(θ) has a known value at prime i, and is -a(θ)/φ(θ) at the others.
    pub fn isolated(&self, i: usize, value: i64, digits: u64, budget: &Budget) -> Result<Element> {
        let leaf = self.leaf(i);
        let p = self.p();
        let (h, k) = self.of_value(i, value - leaf.cofactor_value(), budget)?;
        let others = (0..self.count())
            .filter(|&j| j != i && self.list[j].branch == self.list[i].branch)
            .map(|j| self.leaf(j));
        let loss = others
            .map(|other| (other.value_of(&leaf.path, leaf.degree()) / other.e + 1) as u64)
            .max()
            .unwrap_or(0);
        let needed = k + digits + loss;
        let excess = ((leaf.exponent() - leaf.cofactor_value()) / leaf.e).max(0) as u64;
        // The cofactor has its value only once φ is past the last side.
        let last_side = (leaf.phi_value() / leaf.e) as u64;
        let closeness = (needed + excess).max(last_side) + 1;
        let (_, phi) = self.approximation(i, &leaf, closeness, budget)?;
        let product = with_modulus!(p.power(needed + 1).magnitude(), ring => {
            let f = ring.reduce_poly(&self.tree.f);
            let (cofactor, rest) = poly::div_rem_within(&ring, &f, &ring.reduce_poly(&phi), budget)?;
            let mut values = rest.iter().filter_map(|c| p.valuation(&BigInt::from(ring.lift(c))));
            if values.any(|v| v < needed) {
                return Err(Error::check("an approximation is not as close as it should be"));
            }
            ring.lift_poly(&poly::mul(&ring, &cofactor, &ring.reduce_poly(&h)))
        });
        Ok(Element::fraction(&product, p.power(k)).modulo(&p.power(digits)))
    }
}
