//! The commands that ask about one polynomial at one prime.

use super::answer::Answer;
use super::subject::{Subject, options};
use montes_query::{Budget, Question, Result};
use std::fmt::Display;

/// `montes local`: everything at one prime. No integer is factored.
///
/// ```
/// use montes::Budget;
/// use montes::ask::Local;
///
/// let answer = Local::new("x^6 + 12", 2).basis().run(&Budget::unlimited())?;
/// assert_eq!(answer.data()["v_index"], 6);
/// assert_eq!(answer.data()["primes"][0]["e"], 3);
/// # Ok::<(), montes::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Local {
    subject: Subject,
    basis: bool,
    generators: bool,
    field_index: bool,
    completions: bool,
}

impl Local {
    /// For the polynomial `f` and the prime `p`.
    pub fn new(f: impl Display, p: impl Display) -> Self {
        Self {
            subject: Subject::at(&f, &p),
            basis: false,
            generators: false,
            field_index: false,
            completions: false,
        }
    }

    options!(coefficients, certify, over);

    /// Also gives a p-integral basis.
    #[must_use]
    pub fn basis(mut self) -> Self {
        self.basis = true;
        self
    }

    /// Also gives each prime as (p, α).
    #[must_use]
    pub fn generators(mut self) -> Self {
        self.generators = true;
        self
    }

    /// Also gives the valuation of the field index i(K).
    #[must_use]
    pub fn field_index(mut self) -> Self {
        self.field_index = true;
        self
    }

    /// Also gives each completion: its ramification polygon, its slopes, and polynomials that define it.
    #[must_use]
    pub fn completions(mut self) -> Self {
        self.completions = true;
        self
    }

    /// Reads the question, and answers it.
    pub fn run(&self, budget: &Budget) -> Result<Answer> {
        let question = Question::Local {
            basis: self.basis,
            generators: self.generators,
            field_index: self.field_index,
            completions: self.completions,
        };
        self.subject.ask(&question, budget)
    }
}

/// `montes factor`: the factors over the p-adic numbers.
///
/// ```
/// use montes::Budget;
/// use montes::ask::Factor;
///
/// let answer = Factor::new("x^2 + 1", 5, 3).run(&Budget::unlimited())?;
/// assert_eq!(answer.data()["factors"][0]["coefficients"][0], "57");
/// # Ok::<(), montes::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Factor {
    subject: Subject,
    precision: u64,
}

impl Factor {
    /// For the factors of `f` modulo `p` to the power `precision`.
    pub fn new(f: impl Display, p: impl Display, precision: u64) -> Self {
        Self {
            subject: Subject::at(&f, &p),
            precision,
        }
    }

    options!(coefficients);

    /// Reads the question, and answers it.
    pub fn run(&self, budget: &Budget) -> Result<Answer> {
        let precision = self.precision;
        self.subject.ask(&Question::Factor { precision }, budget)
    }
}

/// `montes explain`: the working at one prime.
///
/// ```
/// use montes::Budget;
/// use montes::ask::{Explain, Format};
///
/// let answer = Explain::new("x^6 + 2x + 5", 2).phi("x + 3").run(&Budget::unlimited())?;
/// assert_eq!(answer.data()["regular"], true);
/// assert!(answer.render(Format::Svg)?.starts_with("<svg"));
/// # Ok::<(), montes::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Explain {
    subject: Subject,
    phis: Vec<String>,
}

impl Explain {
    /// For the polynomial `f` and the prime `p`.
    pub fn new(f: impl Display, p: impl Display) -> Self {
        Self {
            subject: Subject::at(&f, &p),
            phis: Vec::new(),
        }
    }

    options!(coefficients);

    /// Uses `phi` as the lift of the factor modulo p that it reduces to. Each factor may be given one.
    #[must_use]
    pub fn phi(mut self, phi: impl Display) -> Self {
        self.phis.push(phi.to_string());
        self
    }

    /// Reads the question, and answers it.
    pub fn run(&self, budget: &Budget) -> Result<Answer> {
        self.subject.ask(&Question::explain(&self.phis)?, budget)
    }
}
