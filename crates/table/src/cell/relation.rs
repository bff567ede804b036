//! The one equation of a cell, which ties the cofactor to the coordinates.

use super::factored::{MOST_EXPONENT, height};
use super::stop::{Step, Stop};
use crate::space::{COFACTOR, COORDINATES};
use montes_algebra::Budget;
use montes_algebra::laurent::{Laurent, SLOTS, monomial};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Relation {
    zero: Laurent,
    rule: Option<Rule>,
    /// The polynomial in the coordinates, and what it equals in terms of the cofactor.
    named: Option<(Laurent, Laurent)>,
}

/// A power of a coordinate equals `lower`, which has only lower powers of it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Rule {
    slot: usize,
    degree: i32,
    lower: Laurent,
}

impl Rule {
    /// The leading coefficient must be a term.
    fn new(zero: &Laurent, slot: usize) -> Option<Self> {
        let degree = zero.degree(slot);
        let lead = zero.coefficient(slot, degree);
        if degree == 0 || lead.terms().len() != 1 {
            return None;
        }
        let lower = &Laurent::power(slot, degree) - &(zero * &lead.pow(-1));
        Some(Self {
            slot,
            degree,
            lower,
        })
    }
}

impl Relation {
    /// The equation solved for one slot, for use where its leading coefficient does not vanish.
    pub fn solved_for(zero: Laurent, slot: usize) -> Option<Self> {
        let rule = Some(Rule::new(&zero, slot)?);
        Some(Self {
            zero,
            rule,
            named: None,
        })
    }

    /// The equation `zero` = 0. It is solved for a coordinate whose leading coefficient is a term in
    /// the slots that `is_unit` accepts, and of those for the one whose term has the least `cost`.
    pub fn new(
        zero: Laurent,
        is_unit: &dyn Fn(usize) -> bool,
        cost: &dyn Fn(&Laurent) -> i64,
    ) -> Self {
        let is_invertible = |g: &Laurent| {
            g.terms().len() == 1 && (0..SLOTS).all(|slot| !g.has(slot) || is_unit(slot))
        };
        let lead = |slot: usize| zero.coefficient(slot, zero.degree(slot));
        let candidates = COORDINATES.filter(|&slot| zero.has(slot) && is_invertible(&lead(slot)));
        let chosen = candidates.min_by_key(|&slot| (cost(&lead(slot)), zero.degree(slot)));
        let rule = chosen.and_then(|slot| Rule::new(&zero, slot));
        let in_coordinates = zero.coefficient(COFACTOR, 0);
        let (term, polynomial) = in_coordinates.content();
        let named = is_invertible(&term).then(|| {
            let value = &(&in_coordinates - &zero) * &term.pow(-1);
            (polynomial, value)
        });
        Self { zero, rule, named }
    }

    /// This is 0 at every point of the cell.
    pub fn zero(&self) -> &Laurent {
        &self.zero
    }

    /// A polynomial that is equal to `g` wherever the equation holds.
    pub fn reduce(&self, g: &Laurent, budget: &Budget) -> Step<Laurent> {
        if let Some((polynomial, value)) = &self.named
            && polynomial == g
            && g.terms().len() > 1
        {
            return Ok(value.clone());
        }
        let Some(Rule {
            slot,
            degree,
            lower,
        }) = &self.rule
        else {
            return Ok(g.clone());
        };
        if i64::from(g.degree(*slot)) * height(lower) > 256 * MOST_EXPONENT {
            return Err(Stop::TOO_LARGE);
        }
        let mut reduced = g.clone();
        loop {
            let top = reduced.degree(*slot);
            if top < *degree {
                return Ok(reduced);
            }
            let multiple = reduced
                .coefficient(*slot, top)
                .shifted(&monomial(*slot, top - degree));
            let change = lower - &Laurent::power(*slot, *degree);
            reduced = &reduced + &multiple.times_within(&change, budget)?;
        }
    }
}

#[test]
fn reduction_uses_the_equation_and_divides_only_by_units() {
    use crate::testing::{polynomial, space};
    let space = space("x^2+a*x+b");
    let of = |text: &str| polynomial(&space, text);
    let cofactor = Laurent::power(COFACTOR, 1);
    let zero = &of("a^2*b+b+1") - &cofactor;
    let reduced = |g: &str, is_unit: bool| {
        let relation = Relation::new(zero.clone(), &|slot| is_unit && slot != COFACTOR, &|_| 0);
        relation.reduce(&of(g), &Budget::unlimited()).unwrap()
    };
    assert_eq!(reduced("a^2*b+b+1", false), cofactor);
    assert_eq!(reduced("a^3*b", false), of("a^3*b"));
    assert_eq!(reduced("a^3*b", true), &of("a") * &(&cofactor - &of("b+1")));
}
