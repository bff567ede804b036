//! Finding the row of (a, b) at a prime, and evaluating it.

use crate::row::{Condition, NAMES, Q, RowWorkings, THETA};
use crate::tables::TablesWorkings;
use crate::{Row, Tables, Trinomial};
use montes_algebra::internal::{Expression, MPoly, ZPolyWorkings};
use montes_algebra::{BigInt, BigUint, Budget, Error, Prime, Result, ZPoly};
use montes_integer::ring::{Modular, Ring, WordMod};
use montes_integer::{inverse, power, remove};
use montes_order::internal::ElementWorkings;
use montes_order::{Basis, Element, Triangular};
use num_integer::Integer;
use num_traits::{Pow, Zero};

/// A trinomial at one prime, after θ has been replaced by θ/p as often as it can be.
pub(crate) struct Reduced<'a> {
    p: &'a BigUint,
    /// θ was divided by p^scale.
    scale: u64,
    /// a, b, and the part of D prime to p.
    values: [BigInt; 3],
    /// v_p of a, b and D.
    valuations: [u64; 3],
}

impl<'a> Reduced<'a> {
    pub fn new(f: &Trinomial, p: &'a BigUint) -> Self {
        let v = |n: &BigInt| {
            if n.is_zero() {
                u64::MAX
            } else {
                remove(n.magnitude(), p).0
            }
        };
        let ([v_a, v_b], (v_disc, unit)) = (
            [f.a(), f.b()].map(v),
            remove(f.discriminant().magnitude(), p),
        );
        let scale = (v_a / 5).min(v_b / 6);
        let divided = |n: &BigInt, k: u64| {
            if scale == 0 {
                n.clone()
            } else {
                n / BigInt::from(power(p, k * scale))
            }
        };
        Self {
            p,
            scale,
            values: [
                divided(f.a(), 5),
                divided(f.b(), 6),
                BigInt::from_biguint(f.discriminant().sign(), unit),
            ],
            valuations: [v_a - 5 * scale, v_b - 6 * scale, v_disc - 30 * scale],
        }
    }

    pub fn matches(&self, row: &Row) -> bool {
        let holds = |condition: &Condition| match condition {
            Condition::Valuation(which, bound) => bound.admits(self.valuations[*which]),
            Condition::Vanishes(tests, wanted) => {
                tests.iter().any(|(g, modulus)| self.vanishes(g, *modulus)) == *wanted
            }
        };
        row.alternatives
            .iter()
            .any(|conditions| conditions.iter().all(holds))
    }

    fn vanishes(&self, g: &MPoly, modulus: u64) -> bool {
        let ring = WordMod::of(modulus);
        let term = |exponents: &[u32], c: &BigInt| {
            let powers = exponents.iter().zip(&self.values).filter(|(k, _)| **k > 0);
            powers.fold(ring.reduce(c), |product, (&k, x)| {
                ring.mul(&product, &ring.pow(&ring.reduce(x), &k.into()))
            })
        };
        g.terms()
            .iter()
            .fold(0, |sum, (exponents, c)| ring.add(&sum, &term(exponents, c)))
            == 0
    }

    pub fn row<'t>(&self, tables: &'t Tables) -> Result<&'t Row> {
        tables
            .table_for(self.p)
            .iter()
            .find(|row| self.matches(row))
            .ok_or_else(|| Error::check("no row applies"))
    }

    /// v_p(index) in the caller's θ, from the row's v_p(d_K).
    pub fn v_index(&self, row: &Row) -> Result<u64> {
        let v = self.valuations[2];
        match v.checked_sub(row.text().v_field_disc) {
            Some(twice) if twice % 2 == 0 && row.v_poly_disc.admits(v) => {
                Ok(twice / 2 + 15 * self.scale)
            }
            _ => Err(Error::check(format!(
                "row {} does not fit v_p(D) = {v}",
                row.label()
            ))),
        }
    }

    /// The exponent m of a row, which is 0 if it has none.
    pub fn m(&self, row: &Row) -> Result<u64> {
        let (slope, constant) = row.formulas().m;
        let m = (slope * self.valuations[2] as i64 + constant) / 2;
        m.try_into()
            .map_err(|_| Error::check(format!("row {} has a negative exponent", row.label())))
    }

    pub fn case<'t>(&self, row: &'t Row) -> Result<Case<'t>> {
        let (formulas, m) = (row.formulas(), self.m(row)?);
        let p_to = |k: u64| BigInt::from(power(self.p, k));
        let mut values = self.values.to_vec();
        values.resize(NAMES.len(), BigInt::ZERO);
        values[Q] = p_to(m.saturating_sub(1));
        let mut letters = if formulas.m == (0, 0) {
            Vec::new()
        } else {
            vec![("m", m.into())]
        };
        for definition in &formulas.definitions {
            let modulus = p_to(if definition.modulo_p_to_m { m } else { 1 });
            let line = univariate(&definition.congruence, definition.unknown, &values);
            let unit = inverse(
                line.leading().mod_floor(&modulus).magnitude(),
                modulus.magnitude(),
            );
            let unit = unit.map_err(|_| {
                Error::check(format!(
                    "a congruence of row {} has no solution",
                    row.label()
                ))
            })?;
            let root = -line.evaluate(&BigInt::ZERO) * BigInt::from(unit);
            let half: BigInt = (&modulus - 1) / 2;
            values[definition.unknown] = (root + &half).mod_floor(&modulus) - half;
            letters.push((
                NAMES[definition.unknown],
                values[definition.unknown].clone(),
            ));
        }
        // g(θ/s)/p^k is s^i·g(θ/s) over p^k·s^i, for g of degree i.
        let (s, mut rows) = (p_to(self.scale), Vec::new());
        for (i, (numerator, k)) in formulas.elements.iter().enumerate() {
            let g = univariate(numerator, THETA, &values);
            let stretched = g
                .coefficients()
                .iter()
                .enumerate()
                .map(|(j, c)| c * Pow::pow(&s, g.degree() - j));
            rows.push((
                stretched.collect::<ZPoly>(),
                p_to(k.unwrap_or(m) + self.scale * i as u64),
            ));
        }
        let elements = rows
            .iter()
            .map(|(g, d)| Element::fraction(g, d.clone()))
            .collect();
        let triangular = Triangular::new(6, rows)?;
        Ok(Case {
            modulus: self.p.clone(),
            row,
            scale: self.scale,
            reduced: [self.values[0].clone(), self.values[1].clone()],
            v_poly_disc: self.valuations[2] + 30 * self.scale,
            v_index: self.v_index(row)?,
            v_field_disc: row.text().v_field_disc,
            letters,
            elements,
            basis: triangular.hermite(&Budget::unlimited())?,
            triangular,
        })
    }
}

/// A formula as a polynomial in one of its names, with `values` for the others.
fn univariate(formula: &Expression, name: usize, values: &[BigInt]) -> ZPoly {
    let others = [&values[..name], &values[name + 1..]].concat();
    formula
        .numerator
        .coefficients_in(name)
        .iter()
        .map(|c| c.evaluate(&others) / &formula.denominator)
        .collect()
}

/// What the tables say of one trinomial at one prime. Valuations and bases are in terms of the
/// caller's own θ.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Case<'a> {
    /// The prime. In a [`SexticField`](crate::SexticField) it may be a product of primes that all
    /// fall in this row.
    pub modulus: BigUint,
    /// The row of θ/p^`scale`.
    pub row: &'a Row,
    /// How often θ was replaced by θ/p to meet the tables' assumption.
    pub scale: u64,
    /// The a and b of θ/p^`scale`.
    pub reduced: [BigInt; 2],
    /// v_p(D).
    pub v_poly_disc: u64,
    /// v_p(index).
    pub v_index: u64,
    /// v_p(d_K).
    pub v_field_disc: u64,
    /// The values of the letters in the row's basis, such as m and x.
    pub letters: Vec<(&'static str, BigInt)>,
    /// The p-integral basis in the paper's form.
    pub elements: Vec<Element>,
    /// The same lattice in Hermite form.
    pub basis: Basis,
    pub(crate) triangular: Triangular,
}

impl Tables {
    /// Theorem 1.1 for one prime.
    pub fn case(&self, f: &Trinomial, p: &Prime) -> Result<Case<'_>> {
        let reduced = Reduced::new(f, p.value());
        reduced.case(reduced.row(self)?)
    }
}
