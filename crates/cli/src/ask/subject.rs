//! What the questions about one polynomial share.

use super::answer::Answer;
use montes_query::{Budget, CoefficientOrder, Prime, Question, Result, Settings, parse_prime};
use std::fmt::Display;
use std::num::NonZeroU32;

pub fn texts(values: impl IntoIterator<Item = impl Display>) -> Vec<String> {
    values.into_iter().map(|value| value.to_string()).collect()
}

/// A polynomial and the options that go with it, as text that is yet to be read.
#[derive(Clone, Debug, Default)]
pub struct Subject {
    pub f: String,
    pub order: Option<CoefficientOrder>,
    pub p: Option<String>,
    pub base: Option<String>,
    pub known_primes: Vec<String>,
    pub only_primes: Option<Vec<String>>,
    pub certify: bool,
    pub effort: Option<NonZeroU32>,
}

impl Subject {
    pub fn new(f: &dyn Display) -> Self {
        Self {
            f: f.to_string(),
            ..Self::default()
        }
    }

    pub fn at(f: &dyn Display, p: &dyn Display) -> Self {
        Self {
            p: Some(p.to_string()),
            ..Self::new(f)
        }
    }

    pub fn prime(&self) -> Result<Option<Prime>> {
        self.p.as_deref().map(parse_prime).transpose()
    }

    pub fn settings(&self) -> Result<Settings> {
        let only_primes = self.only_primes.as_deref();
        let mut settings = Settings::read(&self.known_primes, only_primes, self.certify)?;
        settings.effort = self.effort;
        Ok(settings)
    }

    pub fn ask(&self, question: &Question, budget: &Budget) -> Result<Answer> {
        let p = self.prime()?;
        let question = question.clone().over(self.base.as_deref())?;
        let answer = question.ask(&self.f, self.order, p.as_ref(), &self.settings()?, budget)?;
        Ok(Answer(answer))
    }
}

/// Gives a question that has a field `subject` the methods for these shared options.
macro_rules! options {
    ($($name:ident),+) => { $(options!(@ $name);)+ };
    (@ coefficients) => {
        /// The order of the coefficients, if the polynomial is a bare list of them.
        #[must_use]
        pub fn coefficients(mut self, order: crate::CoefficientOrder) -> Self {
            self.subject.order = Some(order);
            self
        }
    };
    (@ over) => {
        /// Answers for an extension of the field `base`, in which the coefficients of the polynomial lie.
        #[must_use]
        pub fn over(mut self, base: impl Display) -> Self {
            self.subject.base = Some(base.to_string());
            self
        }
    };
    (@ certify) => {
        /// Checks the answer with a certificate that uses no polygon.
        #[must_use]
        pub fn certify(mut self) -> Self {
            self.subject.certify = true;
            self
        }
    };
    (@ known_primes) => {
        /// Primes to divide by before any search for factors.
        #[must_use]
        pub fn known_primes(mut self, primes: impl IntoIterator<Item = impl Display>) -> Self {
            self.subject.known_primes = super::subject::texts(primes);
            self
        }
    };
    (@ only_primes) => {
        /// Answers for the order that is maximal at just these primes, as `--primes` does.
        #[must_use]
        pub fn only_primes(mut self, primes: impl IntoIterator<Item = impl Display>) -> Self {
            self.subject.only_primes = Some(super::subject::texts(primes));
            self
        }
    };
    (@ at) => {
        /// Answers at the prime `p` alone, and factors no integer.
        #[must_use]
        pub fn at(mut self, p: impl Display) -> Self {
            self.subject.p = Some(p.to_string());
            self
        }
    };
}
pub(super) use options;
