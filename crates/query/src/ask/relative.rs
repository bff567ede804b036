//! Questions about an extension of a number field.

use crate::answer::{Answer, Body, Relative, RelativeBody, Scope};
use crate::ask::{Question, Settings};
use montes_algebra::{Budget, CoefficientOrder, Error, Prime, Result};
use montes_tower::Base;
use std::sync::{Arc, OnceLock};

/// A question over a base, which is read once for all the polynomials that are asked about.
#[derive(Debug)]
pub struct Over {
    pub(crate) scope: Scope,
    text: String,
    base: OnceLock<Base>,
}

impl Question {
    /// Reads the base, if there is one, so that a fault in it is not blamed on each row of a file.
    pub fn read_base(
        &self,
        order: Option<CoefficientOrder>,
        settings: &Settings,
        budget: &Budget,
    ) -> Result<()> {
        match self {
            Self::Over(over) => over.base(order, settings, budget).map(|_| ()),
            _ => Ok(()),
        }
    }

    /// The same question for an extension of the field `base`, if there is one.
    pub fn over(self, base: Option<&str>) -> Result<Self> {
        let Some(text) = base else {
            return Ok(self);
        };
        let scope = match self {
            Self::Disc => Scope::Disc,
            Self::Field => Scope::Field,
            Self::Local {
                basis: false,
                generators: false,
                field_index: false,
                completions: false,
            } => Scope::Local,
            _ => {
                return Err(Error::input(
                    "--over does not go with --basis, --generators, --field-index or --completions; \
                     field --over gives a pseudo-basis",
                ));
            }
        };
        Ok(Self::Over(Arc::new(Over {
            scope,
            text: text.into(),
            base: OnceLock::new(),
        })))
    }
}

impl Over {
    fn base(
        &self,
        order: Option<CoefficientOrder>,
        settings: &Settings,
        budget: &Budget,
    ) -> Result<&Base> {
        if let Some(known) = self.base.get() {
            return Ok(known);
        }
        if settings.certify || settings.options.chosen_primes().is_some() {
            return Err(Error::input(
                "--over does not go with --certify or --primes",
            ));
        }
        let base = Base::read(&self.text, order, &settings.options, budget)?;
        Ok(self.base.get_or_init(|| base))
    }

    /// The budget for `reading` may be longer, since a conditional answer needs its polynomials too.
    pub(crate) fn ask(
        &self,
        text: &str,
        order: Option<CoefficientOrder>,
        p: Option<&Prime>,
        settings: &Settings,
        [reading, budget]: [&Budget; 2],
    ) -> Result<Answer<'static>> {
        let extension = self
            .base(order, settings, reading)?
            .extension(text, order, reading)?;
        let body = match self.scope {
            Scope::Local => RelativeBody::Local(extension.at(crate::ask::given_prime(p)?, budget)?),
            Scope::Disc => RelativeBody::Global(
                extension.discriminant(&settings.known_primes, budget)?,
                None,
            ),
            Scope::Field => {
                let disc = extension.discriminant(&settings.known_primes, budget)?;
                let field = extension.field(&disc, budget)?;
                RelativeBody::Global(disc, Some(field))
            }
        };
        let presentation = extension.presentation;
        Ok(Answer::new(
            None,
            Body::Relative(Box::new(Relative { presentation, body })),
        ))
    }
}
