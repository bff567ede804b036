//! A family made ready for proofs: its polynomial and its discriminant as Laurent polynomials.

use crate::cell::{Factored, Step};
use crate::family::Family;
use crate::rescaling::Rescaling;
use montes_algebra::laurent::{Laurent, Monomial, SLOTS, monomial};
use montes_algebra::{BigInt, BigRational, Budget, Error, Result, exponent};
use montes_condition::Term;
use montes_integer::ring::fraction;
use num_traits::{One, Signed};
use std::ops::Range;
use std::sync::OnceLock;

/// The slots of the variables. The root, or the variable of a residual polynomial, comes first.
pub const ROOT: usize = 0;
/// The prime, where it is not a number.
pub const PRIME: usize = 1;
/// Each of these stands for p^j, with any j ≥ 0.
pub const POWERS: Range<usize> = 2..5;
/// Stands for a polynomial that is divided by, until the denominators are cleared.
pub const DIVISOR: usize = 5;
/// What is left of a polynomial in the coordinates once powers of p are taken out.
pub const COFACTOR: usize = 6;
/// The parameters, or what is left of them.
pub const COORDINATES: Range<usize> = 7..11;
/// The cofactor and the coordinates, which stand for p-adic integers.
pub const VARIABLES: Range<usize> = COFACTOR..COORDINATES.end;

const MOST_DEGREE: usize = 1000;
const MOST_PARAMETER_DEGREE: u32 = 1000;

#[derive(Clone, Debug)]
pub struct Space {
    family: Family,
    f: Laurent,
    constant: BigRational,
    atoms: Vec<(Laurent, i32)>,
    rescaling: Option<Rescaling>,
    subresultants: OnceLock<Vec<(usize, Laurent)>>,
}

impl Space {
    /// `factor` proposes factors of a polynomial. Only those that are seen to divide it are used.
    pub fn new(
        family: &Family,
        factor: &dyn Fn(&Laurent) -> Result<Vec<Laurent>>,
        budget: &Budget,
    ) -> Result<Self> {
        require_limits(family)?;
        let f = as_laurent(family);
        let as_typed = f.scaled(&fraction(1.into(), family.denominator().clone()));
        let (term, mut rest) = as_typed.discriminant(ROOT, budget)?.content();
        let Some((mut constant, exponents)) = term.as_term() else {
            return Err(Error::input(
                "the family is never separable: every member has a repeated factor",
            ));
        };
        let mut atoms = Vec::new();
        for slot in COORDINATES.filter(|&slot| exponents[slot] > 0) {
            atoms.push((Laurent::power(slot, 1), exponents[slot]));
        }
        for proposed in factor(&rest)? {
            let atom = proposed.content().1;
            if atom.terms().len() > 1
                && let (quotient, k @ 1..) = rest.remove(&atom)
            {
                rest = quotient;
                atoms.push((atom, k));
            }
        }
        match rest.as_constant() {
            Some(sign) => constant *= sign,
            None => atoms.push((rest, 1)),
        }
        Ok(Self {
            family: family.clone(),
            f,
            constant,
            atoms,
            rescaling: Rescaling::find(family),
            subresultants: OnceLock::new(),
        })
    }

    pub fn family(&self) -> &Family {
        &self.family
    }

    /// The family with its denominators cleared.
    pub fn f(&self) -> &Laurent {
        &self.f
    }

    pub fn leading_coefficient(&self) -> Laurent {
        self.f.coefficient(ROOT, self.degree() as i32)
    }

    /// The discriminant D of the family as it was typed is this times the powers of the atoms.
    pub fn constant(&self) -> &BigRational {
        &self.constant
    }

    /// The parameters that divide D and then its other factors, each with its exponent.
    pub fn atoms(&self) -> &[(Laurent, i32)] {
        &self.atoms
    }

    pub fn rescaling(&self) -> Option<&Rescaling> {
        self.rescaling.as_ref()
    }

    pub fn degree(&self) -> usize {
        self.family.degree()
    }

    /// The slots of the parameters.
    pub fn coordinates(&self) -> Range<usize> {
        COORDINATES.start..COORDINATES.start + self.family.parameters().len()
    }

    /// The values of the slots at a member.
    pub fn point(&self, parameters: &[BigInt]) -> [BigRational; SLOTS] {
        let mut point: [BigRational; SLOTS] = Default::default();
        for (slot, value) in COORDINATES.zip(parameters) {
            point[slot] = value.clone().into();
        }
        point
    }

    /// The principal subresultant coefficients of f and f' that are not 0, with their degrees,
    /// the highest first.
    pub fn subresultants(&self, budget: &Budget) -> Result<&[(usize, Laurent)]> {
        if let Some(known) = self.subresultants.get() {
            return Ok(known);
        }
        let found = self
            .f
            .subresultants(&self.f.derivative(ROOT), ROOT, budget)?;
        Ok(self.subresultants.get_or_init(|| found))
    }

    /// A function of the root and the parameters, in which the slot [`DIVISOR`] stands for `divisor`.
    pub fn fraction(&self, g: &Laurent, divisor: &Laurent) -> Step<Factored> {
        if !g.has(DIVISOR) {
            return Ok(g.into());
        }
        let lowest = g.lowest()[DIVISOR];
        let cleared = g.shifted(&monomial(DIVISOR, -lowest));
        let (rest, more) = cleared.substitute(DIVISOR, divisor).remove(divisor);
        let power = Factored::from(divisor).pow((lowest + more).into())?;
        Factored::from(&rest).times(&power)
    }

    /// A polynomial in the root and the parameters as a formula.
    pub fn term(&self, g: &Laurent) -> Term {
        polynomial_term(g, &|slot| self.slot_term(slot))
    }

    /// The name of the root or of a parameter.
    pub fn slot_term(&self, slot: usize) -> Term {
        match slot {
            ROOT => Term::name(self.family.variable()),
            _ => Term::name(&self.family.parameters()[slot - COORDINATES.start]),
        }
    }

    /// An atom as a formula, up to a sign: D itself, if there is no more to D.
    pub fn atom_term(&self, atom: usize) -> Term {
        if self.is_one_atom() {
            Term::Discriminant
        } else {
            self.term(&self.atoms[atom].0)
        }
    }

    fn is_one_atom(&self) -> bool {
        let is_single = matches!(&self.atoms[..], [(only, 1)] if only.terms().len() > 1);
        is_single && self.constant.abs().is_one()
    }

    /// A function of the root and the parameters as a formula, with the atoms taken out as factors.
    pub fn factored_term(&self, value: &Factored) -> Term {
        let mut scalar = value.term().clone();
        let mut powers = Vec::new();
        for (g, k) in value.factors() {
            let mut rest = g.clone();
            for (place, (atom, _)) in self.atoms.iter().enumerate() {
                if atom.terms().len() > 1
                    && let (quotient, times @ 1..) = rest.remove(atom)
                {
                    rest = quotient;
                    powers.push((self.atom_term(place), times * k));
                    if self.is_one_atom() {
                        scalar = scalar.scaled(&self.constant.pow(times * k));
                    }
                }
            }
            if rest.terms().len() > 1 {
                powers.push((self.term(&rest), *k));
            }
        }
        let Some((c, exponents)) = scalar.as_term() else {
            return 0.into();
        };
        let mut all = slot_powers(&exponents, &|slot| self.slot_term(slot));
        all.extend(powers);
        product_term(c, all)
    }
}

fn require_limits(family: &Family) -> Result<()> {
    let count = family.parameters().len();
    if count > COORDINATES.len() {
        return Err(Error::input(format!(
            "too many parameters: the family has {count}, and the limit is {}",
            COORDINATES.len()
        )));
    }
    if family.degree() > MOST_DEGREE {
        return Err(Error::input(format!(
            "the degree of the family is past the limit of {MOST_DEGREE}"
        )));
    }
    let mut coefficients = family.coefficients().iter();
    if coefficients.any(|c| (0..count).any(|i| c.degree(i) > MOST_PARAMETER_DEGREE)) {
        return Err(Error::input(format!(
            "the degree in a parameter is past the limit of {MOST_PARAMETER_DEGREE}"
        )));
    }
    Ok(())
}

fn as_laurent(family: &Family) -> Laurent {
    let mut terms = Vec::new();
    for (k, coefficient) in family.coefficients().iter().enumerate() {
        for (exponents, c) in coefficient.terms() {
            let mut placed = monomial(ROOT, k as i32);
            for (i, slot) in COORDINATES.enumerate() {
                placed[slot] = exponent(exponents, i) as i32;
            }
            terms.push((placed, c.clone()));
        }
    }
    Laurent::new(terms, 1.into())
}

/// The variables of a monomial with their exponents, the root last.
fn slot_powers(exponents: &Monomial, name: &dyn Fn(usize) -> Term) -> Vec<(Term, i32)> {
    let slots = (PRIME..SLOTS).chain([ROOT]);
    let present = slots.filter(|&slot| exponents[slot] != 0);
    present.map(|slot| (name(slot), exponents[slot])).collect()
}

/// A number times some powers, as one fraction.
fn product_term(c: BigRational, powers: Vec<(Term, i32)>) -> Term {
    let (numerator, denominator) = c.into_raw();
    let mut above = vec![Term::from(numerator)];
    let mut below = vec![Term::from(denominator)];
    for (base, k) in powers {
        let side = if k > 0 { &mut above } else { &mut below };
        side.push(base.pow(i64::from(k.abs())));
    }
    Term::product(above) / Term::product(below)
}

/// A Laurent polynomial as a formula, with `name` for each of its slots.
pub fn polynomial_term(g: &Laurent, name: &dyn Fn(usize) -> Term) -> Term {
    Term::sum(g.terms().iter().rev().map(|(exponents, c)| {
        let c = fraction(c.clone(), g.denominator().clone());
        product_term(c, slot_powers(exponents, name))
    }))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{polynomial, space};

    #[test]
    fn the_discriminant_is_that_of_the_family_as_typed() {
        let third = space("(x^2-a)/3");
        assert_eq!(*third.constant(), fraction(4.into(), 9.into()));
        assert_eq!(third.atoms(), [(polynomial(&third, "a"), 1)]);
    }

    #[test]
    fn only_true_factors_become_atoms() {
        let family = Family::parse("x^4+a*x^2+b").unwrap();
        let whole = space("x^4+a*x^2+b");
        let proposed = ["a+1", "8*b-2*a^2"].map(|text| polynomial(&whole, text));
        let found = Space::new(&family, &|_| Ok(proposed.to_vec()), &Budget::unlimited()).unwrap();
        let atoms = [("b", 1), ("a^2-4*b", 2)].map(|(text, k)| (polynomial(&whole, text), k));
        assert_eq!(found.atoms(), atoms);
        assert_eq!(*found.constant(), BigRational::from(BigInt::from(16)));
    }

    #[test]
    fn a_formula_names_the_discriminant_with_its_sign() {
        let cubic = space("x^3+a*x+b");
        let over_divisor = polynomial(&cubic, "b*(4*a^3+27*b^2)*(a-b)/6");
        let g = &over_divisor * &Laurent::power(DIVISOR, -2);
        let value = cubic.fraction(&g, &polynomial(&cubic, "a-b")).unwrap();
        assert_eq!(cubic.factored_term(&value).to_string(), "-b*D/(6*(a-b))");
    }

    #[test]
    fn a_family_past_a_limit_is_refused() {
        for text in [
            "x^1001-a",
            "x^2-a^1001",
            "x^5+a*x^4+b*x^3+c*x^2+d*x+g",
            "(x-a)^2",
        ] {
            let family = Family::parse(text).unwrap();
            assert!(Space::new(&family, &|_| Ok(Vec::new()), &Budget::unlimited()).is_err());
        }
    }
}
