//! A lattice in a frame, as the formulas of a row.

use super::frame::power_of_root;
use super::lattice::Shape;
use crate::small::balanced;
use itertools::Itertools;
use montes_algebra::laurent::{Laurent, Monomial};
use montes_algebra::{BigInt, BigRational, Prime};
use montes_condition::{Name, Term};
use montes_table::{
    BasisFormulas, COFACTOR, COORDINATES, DIVISOR, POWERS, PRIME, Space, polynomial_term,
};

/// The slot that stands for p^k, for the letter k of each growth. A frame with several growths has no
/// entries in the unit parts of the parameters, which use the slots of the powers too.
const SCALES: [usize; 3] = [PRIME, POWERS.start, POWERS.start + 1];

/// Ways to write one basis. Only the first is sure to give the same lattice.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Spelling {
    /// Each element is a sum of multiples of those of the frame.
    Plain,
    /// The numbers in a numerator are also reduced modulo its denominator, where that is a number.
    Reduced,
    /// Also the frame's letter t is moved, as g(t + h) is near to g(t) + h·g'(t).
    Moved,
}

/// A monic polynomial with the least coefficients that are congruent to its own.
fn reduced(g: &Laurent, modulus: &BigInt) -> Laurent {
    let least = |(monomial, c): &(Monomial, BigInt)| {
        let c = BigRational::new(c.clone(), g.denominator().clone());
        Some((*monomial, balanced(&c, modulus)?))
    };
    let terms: Option<Vec<_>> = g.terms().iter().map(least).collect();
    terms.map_or(g.clone(), |terms| Laurent::new(terms, 1.into()))
}

/// Hands out letters that the family does not use.
struct Alphabet(Vec<String>);

impl Alphabet {
    fn fresh(&mut self, preferred: &str) -> Name {
        let letters = preferred
            .chars()
            .chain('A'..='C')
            .chain('E'..='Z')
            .map(String::from);
        let letter = letters
            .into_iter()
            .find(|letter| !self.0.contains(letter))
            .expect("a family has few names");
        self.0.push(letter.clone());
        letter.into()
    }
}

/// Σ slope·letter + constant.
fn linear(terms: impl Iterator<Item = (i64, Term)>, constant: i64) -> Term {
    let multiples = terms
        .filter(|(slope, _)| *slope != 0)
        .map(|(slope, letter)| Term::from(slope) * letter);
    Term::sum(multiples) + constant
}

/// A gauge as it is written inside v( ).
pub fn gauge_term(space: &Space, gauge: &Laurent) -> Term {
    match space.atoms().iter().position(|(atom, _)| atom == gauge) {
        Some(atom) => space.atom_term(atom),
        None => space.term(gauge),
    }
}

impl Shape {
    /// The formulas, for these values of κ or else for all. In `entries`, the slots of the powers of p stand
    /// for the unit parts of the parameters.
    pub fn formulas(
        &self,
        space: &Space,
        entries: &[Vec<Laurent>],
        kappas: Option<&[i64]>,
        p: Option<&Prime>,
        spelling: Spelling,
    ) -> BasisFormulas {
        let (n, frame) = (space.degree(), &self.frame);
        let family = space.family();
        let mut alphabet = Alphabet([family.parameters(), &[family.variable().into()]].concat());
        // Each κ is its letter less a shift. A κ that is fixed has no letter.
        let growths = if kappas.is_some() {
            &[]
        } else {
            &frame.growths[..]
        };
        let shifts = kappas.map_or_else(
            || self.shifts(),
            |kappas| kappas.iter().map(|kappa| -kappa).collect(),
        );
        let letters = growths.iter().map(|_| alphabet.fresh("kjlm")).collect_vec();
        let scales = growths.iter().map(|_| alphabet.fresh("qrsu")).collect_vec();
        let (letter, divisor) = (alphabet.fresh("tcwz"), alphabet.fresh("uwzg"));
        let base = p.map_or(Term::Prime, |p| p.power(1).into());

        let constant = |i: usize| self.exponents[i] - frame.exponent(i, &shifts);
        let exponent = |elements: &[usize]| {
            let slopes = growths
                .iter()
                .map(|growth| elements.iter().map(|&i| growth.slopes[i]).sum());
            let names = letters.iter().cloned().map(Term::Name);
            linear(
                slopes.zip(names),
                elements.iter().map(|&i| constant(i)).sum(),
            )
        };
        // What element j of the frame is multiplied by in the numerator of element i.
        let ratio = |i: usize, j: usize| {
            let gap = frame.exponent(j, &shifts) - frame.exponent(i, &shifts);
            let number = p.map_or(Laurent::integer(1), |p| {
                Laurent::integer(p.power(1)).pow(gap as i32)
            });
            let powers = growths.iter().zip(SCALES);
            powers.fold(number, |product, (growth, slot)| {
                &product * &Laurent::power(slot, (growth.slopes[i] - growth.slopes[j]) as i32)
            })
        };
        let mut entries = entries.to_vec();
        let mut movement = Laurent::default();
        if spelling == Spelling::Moved && n > 1 && frame.letters.letter.is_some() {
            let entry = std::mem::take(&mut entries[n - 1][n - 2]);
            movement = &entry * &ratio(n - 1, n - 2);
        }
        let numerator = |i: usize| {
            // An element with no denominator may as well be a power of the root.
            if exponent(&[i]).is_zero() {
                return power_of_root(i);
            }
            let lower = entries[i].iter().enumerate().filter(|(_, c)| !c.is_zero());
            let sum = lower.fold(frame.numerators[i].clone(), |sum, (j, c)| {
                &sum + &(&(c * &ratio(i, j)) * &frame.numerators[j])
            });
            let is_fixed = growths.iter().all(|growth| growth.slopes[i] == 0) && constant(i) > 0;
            match p.filter(|_| is_fixed && spelling != Spelling::Plain) {
                Some(p) => reduced(&sum, &p.power(constant(i) as u64)),
                None => sum,
            }
        };
        let numerators = (0..n).map(numerator).collect_vec();
        let is_used = |slot: usize| numerators.iter().any(|numerator| numerator.has(slot));
        let name = |slot: usize| match SCALES[..growths.len()]
            .iter()
            .position(|&scale| scale == slot)
        {
            Some(place) if is_used(slot) => Term::Name(scales[place].clone()),
            Some(place) => base.clone().pow(Term::Name(letters[place].clone())),
            None if slot == COFACTOR => Term::Name(letter.clone()),
            None if slot == DIVISOR => Term::Name(divisor.clone()),
            None if POWERS.contains(&slot) => space
                .slot_term(COORDINATES.start + slot - POWERS.start)
                .unit(),
            None => space.slot_term(slot),
        };
        let element = |(i, numerator): (usize, &Laurent)| match exponent(&[i]) {
            none if none.is_zero() => polynomial_term(numerator, &name),
            exponent => polynomial_term(numerator, &name) / base.clone().pow(exponent),
        };

        let mut lets = Vec::new();
        for (place, growth) in growths.iter().enumerate() {
            let offset = growth.modulus * shifts[place] - self.remainders[place];
            let value = (gauge_term(space, &growth.gauge).valuation() + offset) / growth.modulus;
            lets.push((letters[place].clone(), value));
            if is_used(SCALES[place]) {
                lets.push((
                    scales[place].clone(),
                    base.clone().pow(Term::Name(letters[place].clone())),
                ));
            }
        }
        let polynomial = frame.letters.divisor.clone().unwrap_or(Laurent::integer(1));
        if is_used(DIVISOR) {
            lets.push((divisor.clone(), space.term(&polynomial)));
        }
        if let Some(value) = frame.letters.letter.as_ref().filter(|_| is_used(COFACTOR)) {
            let as_fraction = space
                .fraction(value, &polynomial)
                .ok()
                .filter(|_| value.has(DIVISOR));
            let term = as_fraction.map_or_else(
                || polynomial_term(value, &name),
                |value| space.factored_term(&value),
            );
            lets.push((letter.clone(), term + polynomial_term(&movement, &name)));
        }
        BasisFormulas {
            lets,
            v_index: exponent(&(0..n).collect_vec()),
            v_field_disc: (self.v_field_disc as i64).into(),
            basis: numerators.iter().enumerate().map(element).collect(),
        }
    }

    /// The first letter is chosen to make the last exponent a multiple of it, if it can be.
    fn shifts(&self) -> Vec<i64> {
        let last = self.exponents.len() - 1;
        let mut shifts = vec![0; self.frame.growths.len()];
        if let Some(growth) = self
            .frame
            .growths
            .first()
            .filter(|growth| growth.slopes[last] > 0)
        {
            shifts[0] = self.exponents[last].div_euclid(growth.slopes[last]);
        }
        shifts
    }
}
