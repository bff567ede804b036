//! Evaluating the row of (a, b) at a prime.

use crate::formulas::{Definition, M, THETA};
use crate::reduced::{Reduced, Values};
use crate::row::PaperRow;
use crate::{Tables, Trinomial};
use montes_algebra::{BigInt, BigUint, Budget, Error, Prime, Result, ZPoly};
use montes_condition::evaluate::residue;
use montes_condition::{Term, coefficients};
use montes_integer::power;
use montes_order::{Basis, Element, Triangular};
use num_integer::Integer;
use num_traits::{Pow, Signed};

impl Reduced<'_> {
    pub fn case<'t>(&self, row: &'t PaperRow) -> Result<Case<'t>> {
        let fault = |what: &str| Error::check(format!("row {} has {what}", row.label()));
        let column = row.basis();
        let mut values = self.values();
        if let Some(m) = &column.m {
            let m = integer(m, &values).filter(|m| !m.is_negative());
            let m = m.ok_or_else(|| fault("an exponent that is no natural number"))?;
            values.letters.push((M, m));
        }
        for definition in &column.definitions {
            let root = solution(definition, &values);
            let root = root.ok_or_else(|| fault("a congruence with no solution"))?;
            values.letters.push((definition.letter, root));
        }
        let divisor = BigInt::from(power(self.p, self.scale));
        let mut rows = Vec::new();
        for element in &column.elements {
            let fraction = unscaled(element, &values, &divisor);
            rows.push(fraction.ok_or_else(|| fault("an element with no value"))?);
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
            reduced: [self.a.clone(), self.b.clone()],
            v_poly_disc: self.v_disc + 30 * self.scale,
            v_index: self.v_index(row)?,
            v_field_disc: row.text().v_field_disc,
            letters: values.letters,
            elements,
            basis: triangular.hermite(&Budget::unlimited())?,
            triangular,
        })
    }
}

fn integer(term: &Term, values: &Values) -> Option<BigInt> {
    let number = term.at(values)?.into_number()?;
    number.is_integer().then(|| number.to_integer())
}

/// The solution that is nearest to 0.
fn solution(definition: &Definition, values: &Values) -> Option<BigInt> {
    let modulus = integer(&definition.modulus, values)?;
    let reduced = |term: &Term| residue(&term.at(values)?.into_number()?, &modulus);
    let reciprocal = reduced(&(Term::from(1) / definition.slope.clone()))?;
    let root = -reduced(&definition.constant)? * reciprocal;
    let half: BigInt = (&modulus - 1) / 2;
    Some((root + &half).mod_floor(&modulus) - half)
}

/// An element g(θ/s)/d as a numerator and a denominator: s^i·g(θ/s) over s^i·d, for g of degree i.
fn unscaled(element: &Term, values: &Values, s: &BigInt) -> Option<(ZPoly, BigInt)> {
    let (numerator, denominator) = match element {
        Term::Quotient(above, below) => (&**above, integer(below, values)?),
        whole => (whole, 1.into()),
    };
    let g = coefficients(numerator, THETA, values)?;
    let degree = g.len().checked_sub(1)?;
    let mut stretched = Vec::new();
    for (j, c) in g.iter().enumerate() {
        stretched.push(
            c.is_integer()
                .then(|| c.numer() * Pow::pow(s, degree - j))?,
        );
    }
    Some((
        stretched.into_iter().collect(),
        denominator * Pow::pow(s, degree),
    ))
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
    pub row: &'a PaperRow,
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
