//! The multiplication table of a fixed basis over a whole class, with the offsets left symbolic.

use super::discriminant::monomial;
use crate::{Class, Family};
use montes_algebra::multivariate::{Exponents, exponent};
use montes_algebra::poly::{self, Poly};
use montes_algebra::ring::{Modular, Ring, WordMod};
use montes_algebra::{Budget, Prime, Result, ZPoly, with_modulus};
use std::collections::BTreeMap;

/// A polynomial in θ and the offsets: a polynomial in θ for each monomial in the offsets.
type Mixed<E> = BTreeMap<Exponents, Poly<E>>;

/// A table with p-integral entries, modulo p²: its n³ coefficients for each monomial.
pub struct SymbolicTable {
    ring: WordMod,
    size: usize,
    coefficients: Vec<(Exponents, Vec<u64>)>,
}

impl SymbolicTable {
    /// The table of the basis g_i/p^(k_i), given as the pairs (g_i, k_i) with g_i monic of degree i.
    /// If it is not p-integral, the result is the monomial with the worst denominator.
    pub fn new(
        family: &Family,
        class: &Class,
        p: &Prime,
        basis: &[(ZPoly, u64)],
        budget: &Budget,
    ) -> Result<std::result::Result<Self, Exponents>> {
        let top = basis.iter().map(|(_, k)| *k).max().unwrap_or(0);
        with_modulus!(p.power(2 * top + 2).magnitude(), ring => {
            Self::over(&ring, &high_powers(&ring, family, class, p, budget)?, p, basis, budget)
        })
    }

    fn over<R: Modular>(
        ring: &R,
        high_powers: &[Mixed<R::El>],
        p: &Prime,
        basis: &[(ZPoly, u64)],
        budget: &Budget,
    ) -> Result<std::result::Result<Self, Exponents>> {
        let (n, small, prime) = (basis.len(), WordMod::new(p.power(2).magnitude()), ring.reduce(&p.power(1)));
        let numerators: Vec<_> = basis.iter().map(|(g, _)| ring.reduce_poly(g)).collect();
        let (mut tables, mut worst) = (BTreeMap::<Exponents, Vec<u64>>::new(), None);
        for (i, j) in (0..n).flat_map(|i| (0..=i).map(move |j| (i, j))) {
            budget.check_before(n * n)?;
            let product = poly::mul(ring, &numerators[i], &numerators[j]);
            let mut reduced = Mixed::from([(
                Exponents::new(),
                poly::trimmed(ring, poly::copy(&product[..n.min(product.len())])),
            )]);
            for (c, power) in product.iter().skip(n).zip(high_powers) {
                power.iter().for_each(|(exponents, part)| accumulate(ring, &mut reduced, exponents, part, c));
            }
            for (exponents, mut rest) in reduced {
                // Σ r_k·g_k over p^(k_i + k_j) has the coordinates r_k·p^(k_k - k_i - k_j).
                while let Some(r) = rest.last().cloned() {
                    let k = rest.len() - 1;
                    rest = poly::sub(ring, &rest, &poly::scale(ring, &numerators[k], &r));
                    let (v, unit) = ring.remove(&r, &prime);
                    let valuation = (v + basis[k].1) as i64 - (basis[i].1 + basis[j].1) as i64;
                    if valuation < 0 {
                        // The constant monomial is the worst of all: no refinement mends it.
                        worst = worst.max(Some((
                            exponents.is_empty(),
                            -valuation,
                            std::cmp::Reverse(exponents.clone()),
                        )));
                    } else if valuation < 2 {
                        let entry =
                            small.mul(&small.carry(ring, &unit), &small.reduce(&p.power(valuation as u64)));
                        let table = tables.entry(exponents.clone()).or_insert_with(|| vec![0; n * n * n]);
                        (table[(i * n + j) * n + k], table[(j * n + i) * n + k]) = (entry, entry);
                    }
                }
            }
        }
        Ok(match worst {
            Some((_, _, exponents)) => Err(exponents.0),
            None => Ok(Self { ring: small, size: n * n * n, coefficients: tables.into_iter().collect() }),
        })
    }

    /// How many p-adic digits of an offset the table depends on: 2 if it does modulo p, 1 if it
    /// does only modulo p², and else 0.
    pub fn digits(&self, parameter: usize) -> u32 {
        let p = self.ring.modulus().isqrt();
        let present = self.coefficients.iter().filter(|(exponents, _)| exponent(exponents, parameter) > 0);
        present.map(|(_, table)| if table.iter().any(|c| c % p != 0) { 2 } else { 1 }).max().unwrap_or(0)
    }

    /// The table of the member with these offsets, which are below p².
    pub fn at(&self, offsets: &[u64]) -> Vec<u64> {
        let mut sum = vec![0; self.size];
        for (exponents, table) in &self.coefficients {
            let weight = monomial(&self.ring, exponents, offsets);
            sum.iter_mut().zip(table).for_each(|(s, c)| *s = self.ring.add(s, &self.ring.mul(c, &weight)));
        }
        sum
    }
}

/// `sum += c·part·monomial`.
fn accumulate<R: Ring>(ring: &R, sum: &mut Mixed<R::El>, exponents: &Exponents, part: &[R::El], c: &R::El) {
    let scaled = poly::scale(ring, part, c);
    if !scaled.is_empty() {
        let slot = sum.entry(exponents.clone()).or_default();
        *slot = poly::add(ring, slot, &scaled);
    }
}

/// θ^n, …, θ^(2n-2) in terms of lower powers.
fn high_powers<R: Modular>(
    ring: &R,
    family: &Family,
    class: &Class,
    p: &Prime,
    budget: &Budget,
) -> Result<Vec<Mixed<R::El>>> {
    let (n, mut first) = (family.degree(), Mixed::new());
    for (k, coefficient) in family.coefficients()[..n].iter().enumerate() {
        for (exponents, c) in class.restrict(p, coefficient).terms() {
            accumulate(ring, &mut first, exponents, &poly::monomial(ring, ring.one(), k), &ring.reduce(&-c));
        }
    }
    let mut powers = vec![first];
    while powers.len() + 1 < n {
        let mut next = Mixed::new();
        for (exponents, part) in &powers[powers.len() - 1] {
            budget.check_before(n * powers[0].len())?;
            let shifted: Poly<_> =
                [ring.zero()].into_iter().chain(part.iter().take(n - 1).cloned()).collect();
            accumulate(ring, &mut next, exponents, &shifted, &ring.one());
            for (others, overflow) in powers[0].iter().filter(|_| part.len() == n) {
                let both = (0..exponents.len().max(others.len()))
                    .map(|i| exponent(exponents, i) + exponent(others, i));
                accumulate(ring, &mut next, &both.collect(), overflow, &part[n - 1]);
            }
        }
        powers.push(next);
    }
    Ok(powers)
}
