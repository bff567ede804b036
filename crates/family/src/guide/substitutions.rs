//! The rows that take a member to a simpler one.

use montes_algebra::Prime;
use montes_algebra::laurent::Laurent;
use montes_condition::evaluate::exponent_in;
use montes_condition::{Condition, Term};
use montes_table::cell::Step;
use montes_table::{PRIME, ROOT, Scope, Space, Substitution, polynomial_term};
use num_traits::{ToPrimitive, Zero};

/// Substitutions, each with the condition under which it applies. No two conditions hold together.
#[derive(Default)]
pub struct Rescalings(Vec<(Condition, Substitution)>);

/// θ ↦ θ/p^k, for a family that is homogeneous.
fn scaling(space: &Space) -> Option<(Condition, Substitution)> {
    let rescaling = space.rescaling()?;
    let mut conditions = Vec::new();
    let mut becomes = Vec::new();
    for (slot, &weight) in space.coordinates().zip(&rescaling.weights) {
        let parameter = space.slot_term(slot);
        if weight == 0 {
            becomes.push(parameter);
            continue;
        }
        conditions.push(parameter.clone().valuation().at_least(i64::from(weight)));
        becomes.push(parameter / Term::Prime.pow(i64::from(weight)));
    }
    let substitution = Substitution {
        scale: rescaling.scale,
        shift: 0.into(),
        becomes,
    };
    Some((Condition::all(conditions), substitution))
}

/// The mean of the roots of a monic family.
pub fn mean_of_roots(space: &Space) -> Laurent {
    let n = space.degree();
    &space.f().coefficient(ROOT, n as i32 - 1) * &Laurent::integer(-(n as i64)).pow(-1)
}

/// f(x + shift).
pub fn translated(space: &Space, shift: &Laurent) -> Laurent {
    space
        .f()
        .substitute(ROOT, &(&Laurent::power(ROOT, 1) + shift))
}

/// The parameters for which the family is `target`, if each coefficient brings in at most one, linearly.
fn parameters_of(space: &Space, target: &Laurent) -> Option<Vec<Laurent>> {
    let mut found: Vec<Option<Laurent>> = vec![None; space.coordinates().len()];
    for k in (0..=space.degree() as i32).rev() {
        let coefficient = space.f().coefficient(ROOT, k);
        let mut rest = target.coefficient(ROOT, k);
        let mut unknown = None;
        for (exponents, c) in coefficient.terms() {
            let mut term = Laurent::integer(c.clone());
            let mut lacking = Vec::new();
            for (place, slot) in space.coordinates().enumerate() {
                match &found[place] {
                    Some(value) => term = &term * &value.pow(exponents[slot]),
                    None => lacking.extend(std::iter::repeat_n(place, exponents[slot] as usize)),
                }
            }
            match lacking[..] {
                [] => rest = &rest - &term,
                [place] if unknown.is_none() => unknown = Some((place, term.as_constant()?)),
                _ => return None,
            }
        }
        match unknown {
            Some((_, slope)) if slope.is_zero() => return None,
            Some((place, slope)) => found[place] = Some(rest.scaled(&slope.recip())),
            None if rest.is_zero() => {}
            None => return None,
        }
    }
    found.into_iter().collect()
}

/// A polynomial in the parameters and p, as one fraction.
fn as_fraction(space: &Space, g: &Laurent) -> Term {
    let (term, rest) = g.content();
    let name = |slot: usize| {
        if slot == PRIME {
            Term::Prime
        } else {
            space.slot_term(slot)
        }
    };
    let below = Laurent::term(
        term.denominator().clone().into(),
        term.lowest().map(|k| (-k).max(0)),
    );
    polynomial_term(&(&(&term * &below) * &rest), &name) / polynomial_term(&below, &name)
}

/// θ ↦ (θ - shift)/p, if that gives a member again. It applies where p divides every root less the shift.
fn translation(
    space: &Space,
    shift: &Laurent,
    p: Option<&Prime>,
) -> Option<(Condition, Substitution)> {
    let n = space.degree() as i32;
    let moved = translated(space, shift);
    let scaled = moved.substitute(
        ROOT,
        &(&Laurent::power(ROOT, 1) * &Laurent::power(PRIME, 1)),
    );
    let becomes = parameters_of(space, &(&scaled * &Laurent::power(PRIME, -n)))?;
    let mut conditions = Vec::new();
    for k in (0..n).rev() {
        let (term, rest) = moved.coefficient(ROOT, k).content();
        let Some((c, exponents)) = term.as_term() else {
            continue;
        };
        let given = p.and_then(|p| exponent_in(&c, p)).unwrap_or(0);
        let needed = i64::from(n - k) - given;
        if needed > 0 {
            conditions.push(
                space
                    .term(&rest.shifted(&exponents))
                    .valuation()
                    .at_least(needed),
            );
        }
    }
    let becomes = becomes.iter().map(|g| as_fraction(space, g)).collect();
    Some((
        Condition::all(conditions),
        Substitution {
            scale: 1,
            shift: as_fraction(space, shift),
            becomes,
        },
    ))
}

/// Whether translating the root gives a member again. In degree 2 the rows are plainer without that.
pub fn is_closed_under_translation(space: &Space) -> bool {
    let moved = translated(space, &Laurent::power(PRIME, 1));
    space.degree() > 2 && space.family().is_monic() && parameters_of(space, &moved).is_some()
}

impl Rescalings {
    /// At `only` that prime, or at almost all.
    pub fn of(space: &Space, only: Option<&Prime>) -> Self {
        // In degree 1, a substitution makes nothing simpler.
        if space.degree() == 1 {
            return Self::default();
        }
        if !is_closed_under_translation(space) {
            return Self(scaling(space).into_iter().collect());
        }
        // Roots that all meet modulo p do so at their mean, if that is p-integral, and else at some digit.
        let mean = mean_of_roots(space);
        let divisor = only.filter(|p| p.valuation(mean.denominator()) > Some(0));
        let shifts = match divisor.and_then(|p| p.value().to_u64()) {
            Some(p) => (0..p).map(Laurent::integer).collect(),
            None => vec![mean],
        };
        Self(
            shifts
                .iter()
                .filter_map(|shift| translation(space, shift, only))
                .collect(),
        )
    }

    /// The substitution that applies on a whole cell, unless none applies to any member.
    pub fn on(&self, scope: &Scope) -> Step<Option<&Substitution>> {
        for (condition, substitution) in &self.0 {
            if scope.holds(condition)? {
                return Ok(Some(substitution));
            }
        }
        Ok(None)
    }

    pub fn condition_of(&self, substitution: &Substitution) -> Option<Condition> {
        let (condition, _) = self.0.iter().find(|(_, known)| known == substitution)?;
        Some(condition.clone())
    }
}
