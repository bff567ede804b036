//! The signs of polynomials in the parameters, at integer points.

use crate::cell::Factored;
use crate::space::{COORDINATES, Space};
use itertools::Itertools;
use montes_algebra::laurent::Laurent;
use montes_algebra::{BigInt, BigRational};
use montes_condition::Relation;
use num_traits::{Signed, ToPrimitive, Zero};

/// A polynomial in one parameter is followed through the integers if its roots are within this bound.
const LARGEST_ROOT_BOUND: i64 = 1000;
/// Past so many ways to give signs to the factors, no contradiction is looked for.
const MOST_PATTERNS: usize = 100_000;

/// A polynomial in the parameters stands in this relation to 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sign {
    pub polynomial: Factored,
    pub relation: Relation,
}

pub fn sign_of(c: &BigRational) -> i8 {
    i8::from(c.is_positive()) - i8::from(c.is_negative())
}

/// Whether a number of this sign stands in a relation to 0.
pub fn allows(relation: Relation, sign: i8) -> bool {
    match relation {
        Relation::Equal => sign == 0,
        Relation::Unequal => sign != 0,
        Relation::Less => sign < 0,
        Relation::AtMost => sign <= 0,
        Relation::Greater => sign > 0,
        Relation::AtLeast => sign >= 0,
    }
}

/// A constant sign, times powers of the factors at some places of a list.
struct Product {
    constant: i8,
    powers: Vec<(usize, i32)>,
}

impl Product {
    /// Adds its factors to the list. The factors of D are taken out, so that equal ones are seen to be.
    fn new(value: &Factored, space: &Space, factors: &mut Vec<Laurent>) -> Self {
        let mut product = Self {
            constant: 1,
            powers: Vec::new(),
        };
        for (g, k) in value.factors().iter().chain([&(value.term().clone(), 1)]) {
            let mut rest = g.clone();
            let mut found = Vec::new();
            for (atom, _) in space
                .atoms()
                .iter()
                .filter(|(atom, _)| atom.terms().len() > 1)
            {
                let (quotient, times) = rest.remove(atom);
                rest = quotient;
                found.push((atom.clone(), times));
            }
            let (term, primitive) = rest.content();
            let (c, exponents) = term.as_term().unwrap_or_default();
            product.constant *= sign_of(&c).pow(k.unsigned_abs());
            found.extend(COORDINATES.map(|slot| (Laurent::power(slot, 1), exponents[slot])));
            found.push((primitive, 1));
            for (factor, times) in found {
                if times != 0 && factor.as_constant().is_none() {
                    let place = factors.iter().position(|known| *known == factor);
                    product
                        .powers
                        .push((place.unwrap_or(factors.len()), times * k));
                    factors.extend(place.is_none().then_some(factor));
                }
            }
        }
        product
    }

    fn sign(&self, signs: &[i8]) -> i8 {
        let power = |&(place, k): &(usize, i32)| signs[place].pow(k.unsigned_abs());
        self.constant * self.powers.iter().map(power).product::<i8>()
    }
}

/// Some integers that include each within 1 of a real root, if `g` is a polynomial in this slot alone.
///
/// Lemma (Cauchy). Each root is below 1 + max |c_i/c_n| in size.
fn near_roots(g: &Laurent, slot: usize) -> Option<Vec<BigInt>> {
    let coefficients = g.coefficients(slot).into_iter().map(|c| c.as_constant());
    let coefficients: Vec<BigRational> = coefficients.collect::<Option<_>>()?;
    let (lead, lower) = coefficients.split_last()?;
    if let [constant] = lower {
        let floor = (-constant / lead).floor().to_integer();
        return Some((-1..=2).map(|step| &floor + step).collect());
    }
    let largest = lower.iter().map(|c| (c / lead).abs()).max()?;
    let bound = largest
        .to_integer()
        .to_i64()
        .filter(|&n| n < LARGEST_ROOT_BOUND)?
        + 3;
    Some((-bound..=bound).map(BigInt::from).collect())
}

/// The signs that some factors can have together, each with the place of its factor.
type Patterns = Vec<Vec<(usize, i8)>>;

/// For the factors in one parameter alone.
///
/// Lemma. No sign changes between two roots, so the integers next to the roots show every pattern.
fn patterns_in(slot: usize, factors: &[Laurent]) -> Patterns {
    let mut places = Vec::new();
    let mut values = Vec::new();
    for (place, near) in factors.iter().map(|g| near_roots(g, slot)).enumerate() {
        if let Some(near) = near {
            places.push(place);
            values.extend(near);
        }
    }
    let pattern = |value: BigInt| {
        let value = Laurent::integer(value);
        let sign =
            |g: &Laurent| sign_of(&g.substitute(slot, &value).as_constant().unwrap_or_default());
        places
            .iter()
            .map(|&place| (place, sign(&factors[place])))
            .collect_vec()
    };
    values.into_iter().unique().map(pattern).unique().collect()
}

/// Lemma. A sum in which no two terms have opposite signs has the sign of any that is not 0.
/// `signs` starts with those of the parameters.
fn sign_by_terms(g: &Laurent, signs: &[i8]) -> Option<i8> {
    let of_terms = g.terms().iter().map(|(exponents, c)| {
        let powers = COORDINATES
            .zip(signs)
            .map(|(slot, sign)| sign.pow(exponents[slot].unsigned_abs()));
        sign_of(&c.clone().into()) * powers.product::<i8>()
    });
    let nonzero = of_terms.filter(|sign| !sign.is_zero());
    Some(nonzero.dedup().at_most_one().ok()?.unwrap_or(0))
}

/// False if it is seen that no member with D ≠ 0 has all these signs.
pub fn can_hold(space: &Space, stated: &[Sign]) -> bool {
    let mut factors = COORDINATES
        .map(|slot| Laurent::power(slot, 1))
        .collect_vec();
    let mut demands = Vec::new();
    for sign in stated {
        demands.push((
            Product::new(&sign.polynomial, space, &mut factors),
            sign.relation,
        ));
    }
    for (atom, _) in space.atoms() {
        demands.push((
            Product::new(&atom.into(), space, &mut factors),
            Relation::Unequal,
        ));
    }
    let mut choices = space
        .coordinates()
        .map(|slot| patterns_in(slot, &factors))
        .collect_vec();
    let followed = choices
        .iter()
        .flat_map(|patterns| &patterns[0])
        .map(|(place, _)| *place)
        .collect_vec();
    let others = (COORDINATES.len()..factors.len())
        .filter(|place| !followed.contains(place))
        .collect_vec();
    choices.extend(
        others
            .iter()
            .map(|&place| (-1..=1).map(|sign| vec![(place, sign)]).collect()),
    );
    let count = choices.iter().map(Vec::len).fold(1, usize::saturating_mul);
    if count > MOST_PATTERNS {
        return true;
    }
    choices.iter().multi_cartesian_product().any(|chosen| {
        let mut signs = vec![0; factors.len()];
        for &(place, sign) in chosen.into_iter().flatten() {
            signs[place] = sign;
        }
        let fits = |&place: &usize| {
            sign_by_terms(&factors[place], &signs).is_none_or(|sign| sign == signs[place])
        };
        others.iter().all(fits)
            && demands
                .iter()
                .all(|(product, relation)| allows(*relation, product.sign(&signs)))
    })
}

#[test]
fn signs_that_no_integer_point_has_are_seen() {
    use crate::testing::{polynomial, space};
    use Relation::{AtLeast, Equal, Greater, Less, Unequal};
    let cubic = space("x^3+a*x+b");
    let holds = |signs: &[(&str, Relation)]| {
        let sign = |&(text, relation): &(&str, Relation)| Sign {
            polynomial: (&polynomial(&cubic, text)).into(),
            relation,
        };
        can_hold(&cubic, &signs.iter().map(sign).collect_vec())
    };
    assert!(!holds(&[("a", Greater), ("D", AtLeast)]));
    assert!(holds(&[("a", Less), ("D", AtLeast)]));
    assert!(!holds(&[("a*D^2", Less), ("a", AtLeast)]));
    assert!(!holds(&[("a", Equal), ("b", Equal)]));
    assert!(!holds(&[("a^2+3*a+9", Less)]) && !holds(&[("2*a-1", Equal)]));
    assert!(holds(&[("a^2-3*a+1", Less), ("a-1", Unequal)]));
    assert!(!holds(&[
        ("a^2-3*a+1", Less),
        ("a-1", Unequal),
        ("a-2", Unequal)
    ]));
    assert!(holds(&[("b-10^9", Greater), ("b-10^9-2", Less)]));
    assert!(!holds(&[("b-10^9", Greater), ("b-10^9-1", Less)]));
}
