//! The text of an extension: a polynomial with coefficients in the base, or numbers to adjoin to it.

use super::{Base, Extension, OverBase, Presentation};
use crate::factor::Factoring;
use crate::named::{NamedField, substituted};
use crate::notation::{Term, read};
use crate::number::{Number, monic};
use montes_algebra::{Budget, CoefficientOrder, Error, Input, Result, poly};

/// F over the tower of the base.
struct Given {
    coefficients: Vec<Number>,
    variable: String,
    /// Whether it depends on the complex value of the root of the base.
    has_roots: bool,
    root: Option<std::sync::Arc<Term>>,
}

impl Base {
    /// The name of the root. If the user gave it none, or the same as the variable of F, it is y.
    fn name_beside(&self, variable: Option<&str>) -> &str {
        let own = self.field.input.variable();
        match variable {
            _ if self.has_variable && variable != Some(own) => own,
            Some("y") => "a",
            _ => "y",
        }
    }

    pub fn extension(
        &self,
        text: &str,
        order: Option<CoefficientOrder>,
        budget: &Budget,
    ) -> Result<Extension<'_>> {
        let known = [&[self.name_beside(None)], self.field.aliases()].concat();
        let term = read(without_label(text), &known);
        let names = term.as_ref().map(Term::names).unwrap_or_default();
        let variables = names.iter().filter(|name| !known.contains(name)).count();
        let given = match &term {
            Ok(term) if !names.is_empty() && variables <= 1 && !is_a_name(text) => {
                self.polynomial_in(term, &names, &known, budget)?
            }
            // Numbers, lists, Φ_n and Q(…) are read as they are over Q.
            _ => match (NamedField::read(text, order, None, budget), &term) {
                (Ok(field), _) => self.adjoined(&field, budget)?,
                (Err(Error::Syntax { .. } | Error::Input(_)), Ok(_)) if variables > 1 => {
                    return Err(Error::input(format!(
                        "the polynomial has the variables {}, but may have only one besides {}, the root of the base",
                        names.join(", "),
                        known[0]
                    )));
                }
                (Err(Error::Syntax { .. }), Err(error)) if !text.contains(',') => {
                    return Err(error.clone());
                }
                (Err(error), _) => return Err(error),
            },
        };
        if given.coefficients.len() < 2 {
            return Err(Error::input(
                "the polynomial must have degree at least 1 over the base field",
            ));
        }
        let name = self.name_beside(Some(&given.variable));
        let presentation = Presentation {
            base: Input::of(self.field.input.polynomial().clone(), name),
            base_root: if given.has_roots {
                self.field.chosen_root()
            } else {
                self.field.root.clone()
            },
            polynomial: OverBase(given.coefficients.iter().map(|c| self.outward(c)).collect()),
            variable: given.variable,
            root: given.root,
        };
        Extension::new(self, &given.coefficients, presentation, budget)
    }

    /// The variable is the name that is not a `known` one of the root of the base, or else the only name.
    fn polynomial_in(
        &self,
        term: &Term,
        names: &[&str],
        known: &[&str],
        budget: &Budget,
    ) -> Result<Given> {
        let variable = *names
            .iter()
            .find(|name| !known.contains(name))
            .unwrap_or(&names[0]);
        let coefficients = self
            .field
            .coefficients(&self.tower, term, Some(variable), budget)?;
        let has_rival = names
            .iter()
            .any(|name| *name != variable && term.raises(name));
        if coefficients.len() == 2 && (variable != "x" || has_rival) {
            return Err(Error::input(format!(
                "the polynomial is linear in {variable}, so it would define the base itself; \
                 write it in x, and the base in y"
            )));
        }
        Ok(Given {
            coefficients,
            variable: variable.into(),
            has_roots: term.has_roots(),
            root: None,
        })
    }

    /// A polynomial over Q stays as it is. A number has its minimal polynomial over the base.
    fn adjoined(&self, field: &NamedField, budget: &Budget) -> Result<Given> {
        let f = field.input.polynomial();
        let number = field.root.as_deref().filter(|term| term.has_roots());
        let coefficients = match number {
            Some(term) => self.minimal_polynomial(term, &monic(f), budget)?,
            None => f
                .coefficients()
                .iter()
                .cloned()
                .map(Number::integer)
                .collect(),
        };
        Ok(Given {
            coefficients,
            variable: field.input.variable().into(),
            has_roots: number.is_some(),
            root: field.root.clone(),
        })
    }

    /// The factor of its polynomial f that vanishes at a number, as exact arithmetic with both fields shows.
    fn minimal_polynomial(
        &self,
        term: &Term,
        f: &[Number],
        budget: &Budget,
    ) -> Result<Vec<Number>> {
        let found = Factoring::new(&self.tower, f, None, budget)?;
        if found.norms.len() == 1 {
            return found.factor(0, budget);
        }
        let mut evaluator = self.field.embedded(budget)?.evaluator.clone();
        let number = evaluator.number(term, budget)?;
        let xi = evaluator.generator.scaled(&self.tower.top().scale);
        for place in 0..found.norms.len() {
            let factor = found.factor(place, budget)?;
            let image: Vec<_> = factor
                .iter()
                .map(|c| substituted(&evaluator.tower, c, &xi))
                .collect();
            if poly::evaluate(&evaluator.tower, &image, &number).is_zero() {
                return Ok(factor);
            }
        }
        Err(Error::check(
            "a number is a root of no factor of its polynomial",
        ))
    }
}

/// Whether a text has letters that would pass for variables, but name Q or a cyclotomic polynomial.
fn is_a_name(text: &str) -> bool {
    text.contains(['Q', 'ℚ', 'Φ']) || text.contains("Phi")
}

/// Whether a text may be a polynomial over some base, which no title in a file is.
pub fn may_be_over_a_base(text: &str) -> bool {
    let has_power = text.contains(['^', '²', '³']) || text.contains("**");
    read(without_label(text), &[]).is_ok_and(|term| {
        let names = term.names();
        names.len() <= 2 && (has_power || names.contains(&"x"))
    })
}

/// Drops a leading `f =` or `f(x) =`.
fn without_label(text: &str) -> &str {
    let Some((label, rest)) = text.split_once('=') else {
        return text;
    };
    let is_label = matches!(
        label.trim_end_matches(':').trim(),
        "f" | "F" | "f(x)" | "F(x)"
    );
    if is_label { rest } else { text }
}
