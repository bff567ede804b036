//! The rows that take a member to a simpler one.

use montes_algebra::Prime;
use montes_condition::{Condition, Term};
use montes_table::cell::Step;
use montes_table::{Scope, Space, Substitution};

/// Substitutions, each with the condition under which it applies.
#[derive(Default)]
pub struct Rescalings(Vec<(Condition, Substitution)>);

impl Rescalings {
    pub fn of(space: &Space) -> Self {
        // In degree 1, a substitution makes nothing simpler.
        let Some(rescaling) = space.rescaling().filter(|_| space.degree() > 1) else {
            return Self::default();
        };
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
        Self(vec![(Condition::all(conditions), substitution)])
    }

    /// The substitution that applies on a whole cell, unless none applies to any member.
    pub fn on(&self, scope: &Scope, _p: Option<&Prime>) -> Step<Option<&Substitution>> {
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
