//! One formula in the parameters for several numeric bases of one shape.

use crate::guide::Lattice;
use crate::small::balanced;
use itertools::Itertools;
use montes_algebra::laurent::{Laurent, Monomial, SLOTS};
use montes_algebra::{BigInt, BigRational, Prime};
use montes_integer::ring::{Field, Modular, Ring, WordMod};
use montes_table::{COORDINATES, Example, POWERS};
use num_traits::ToPrimitive;

/// The exponents of a monomial add up to about this at most.
const MOST_DEGREE: usize = 8;
/// A constant is added only to so many of the simplest monomials.
const MONOMIALS_WITH_A_CONSTANT: usize = 9;

/// A member's unit parts, and its rows, modulo a power of p.
struct Point {
    units: Vec<u64>,
    rows: Vec<Vec<u64>>,
}

/// `constant` + `factor`·(the unit parts to these `powers`).
#[derive(Clone, Copy)]
struct Entry<'a> {
    constant: u64,
    factor: u64,
    powers: &'a [i32],
}

struct Fitter<'a> {
    p: &'a Prime,
    digits: u64,
    ring: WordMod,
}

impl Fitter<'_> {
    fn point(&self, lattice: &Lattice, example: &Example) -> Option<Point> {
        let unit = |value: &BigInt| {
            self.p
                .valuation(value)
                .map_or(0, |v| self.ring.reduce(&(value / self.p.power(v))))
        };
        let row = |row: &Vec<BigRational>| {
            row.iter()
                .map(|c| c.is_integer().then(|| self.ring.reduce(c.numer())))
                .collect()
        };
        Some(Point {
            units: example.parameters.iter().map(unit).collect(),
            rows: lattice.rows.iter().map(row).collect::<Option<_>>()?,
        })
    }

    fn monomial(&self, powers: &[i32], point: &Point) -> u64 {
        let mut product = 1;
        for (&k, unit) in powers.iter().zip(&point.units) {
            let base = if k < 0 {
                self.ring.inverse(unit).unwrap_or(0)
            } else {
                *unit
            };
            product = self
                .ring
                .mul(&product, &self.ring.power(base, k.unsigned_abs().into()));
        }
        product
    }

    fn value(&self, entry: Entry, point: &Point) -> u64 {
        self.ring.add(
            &entry.constant,
            &self
                .ring
                .mul(&entry.factor, &self.monomial(entry.powers, point)),
        )
    }

    /// The simplest entry that agrees with the one at row i and column k of every point, modulo `modulus`.
    fn entry<'m>(
        &self,
        monomials: &'m [Vec<i32>],
        points: &[Point],
        (i, k): (usize, usize),
        modulus: &BigInt,
    ) -> Option<Entry<'m>> {
        let (ring, range) = (&self.ring, modulus.to_u64()?);
        let first = points.first()?;
        let small =
            |c: u64| ring.reduce(&balanced(&BigInt::from(c).into(), modulus).unwrap_or_default());
        let pure = monomials.iter().map(|powers| {
            let reciprocal = ring.inverse(&self.monomial(powers, first)).unwrap_or(0);
            Entry {
                constant: 0,
                factor: small(ring.mul(&first.rows[i][k], &reciprocal)),
                powers,
            }
        });
        let powers_of_p = (0..self.digits)
            .map(|s| ring.reduce(&self.p.power(s)))
            .filter(|&c| c < range);
        let factors = powers_of_p.flat_map(|c| [c, ring.neg(&c)]);
        let with_constant = monomials
            .iter()
            .take(MONOMIALS_WITH_A_CONSTANT)
            .cartesian_product(factors);
        let with_constant = with_constant.map(|(powers, factor)| {
            let bare = Entry {
                constant: 0,
                factor,
                powers,
            };
            Entry {
                constant: small(ring.sub(&first.rows[i][k], &self.value(bare, first))),
                ..bare
            }
        });
        let agrees = |entry: &Entry| {
            points
                .iter()
                .all(|point| self.value(*entry, point) % range == point.rows[i][k] % range)
        };
        pure.chain(with_constant).find(agrees)
    }

    /// Adds to row i the multiple of row k that gives column k the entry's value.
    fn adopt(&self, entry: Entry, point: &mut Point, (i, k): (usize, usize)) {
        let change = self.ring.sub(&self.value(entry, point), &point.rows[i][k]);
        let lower = [&point.rows[k][..], &[1]].concat();
        for (own, c) in point.rows[i].iter_mut().zip(lower) {
            *own = self.ring.add(own, &self.ring.mul(&change, &c));
        }
    }
}

/// Entries c + d·(a monomial in the unit parts of the parameters) that give each member its lattice.
pub fn fit(members: &[(&Lattice, &Example)], p: &Prime) -> Option<Vec<Vec<Laurent>>> {
    let (first, example) = members.first()?;
    let count = example.parameters.len().min(POWERS.len());
    let exponents = &first.shape.exponents;
    let digits = (exponents.iter().max()? - exponents.iter().min()?).max(1) as u64;
    if p.power(digits).bits() >= WordMod::BITS || first.shape.frame.growths.len() > 1 {
        return None;
    }
    let fitter = Fitter {
        p,
        digits,
        ring: WordMod::new(p.power(digits).magnitude()),
    };
    let points = members
        .iter()
        .map(|(lattice, example)| fitter.point(lattice, example));
    let mut points = points.collect::<Option<Vec<_>>>()?;
    let reach = |i: usize| match points.iter().any(|point| point.units[i] == 0) {
        true => 0,
        false => exponents.len().min(MOST_DEGREE / count) as i32,
    };
    let weight = |powers: &Vec<i32>| {
        powers
            .iter()
            .map(|&k| 2 * k.abs() + if k < 0 { 5 } else { 0 })
            .sum::<i32>()
    };
    let monomials = (0..count)
        .map(|i| -reach(i)..=reach(i))
        .multi_cartesian_product()
        .sorted_by_key(weight)
        .collect_vec();
    // A parameter that is always a unit is its own unit part.
    let slot = |i: usize| match members
        .iter()
        .all(|(_, example)| p.valuation(&example.parameters[i]) == Some(0))
    {
        true => COORDINATES.start + i,
        false => POWERS.start + i,
    };
    let mut entries = first.entries();
    for (i, k) in (0..exponents.len()).flat_map(|i| (0..i).rev().map(move |k| (i, k))) {
        let modulus = p.power((exponents[i] - exponents[k]).max(0) as u64);
        let entry = fitter.entry(&monomials, &points, (i, k), &modulus)?;
        points
            .iter_mut()
            .for_each(|point| fitter.adopt(entry, point, (i, k)));
        let mut monomial: Monomial = [0; SLOTS];
        for (parameter, &power) in entry.powers.iter().enumerate() {
            monomial[slot(parameter)] = power;
        }
        let lifted = |c: u64| {
            BigRational::from(balanced(&BigInt::from(c).into(), &modulus).unwrap_or_default())
        };
        entries[i][k] =
            &Laurent::from(lifted(entry.constant)) + &Laurent::term(lifted(entry.factor), monomial);
    }
    Some(entries)
}
