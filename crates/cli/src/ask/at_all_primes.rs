//! The commands that ask about one polynomial at all primes.

use super::answer::Answer;
use super::subject::{Subject, options, texts};
use montes_query::{Budget, Question, Result};
use std::fmt::Display;
use std::num::NonZeroU32;

/// `montes disc`: the field discriminant and the index.
///
/// ```
/// use montes::Budget;
/// use montes::ask::Disc;
///
/// let answer = Disc::new("x^3 - x^2 - 2x - 8").run(&Budget::unlimited())?;
/// assert_eq!(answer.data()["field_disc"], "-503");
/// # Ok::<(), montes::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Disc {
    subject: Subject,
}

impl Disc {
    /// For the polynomial `f`.
    pub fn new(f: impl Display) -> Self {
        Self {
            subject: Subject::new(&f),
        }
    }

    options!(coefficients, certify, known_primes, only_primes, over);

    /// Reads the question, and answers it.
    pub fn run(&self, budget: &Budget) -> Result<Answer> {
        self.subject.ask(&Question::Disc, budget)
    }
}

/// `montes field`: the ring of integers and its ramification.
///
/// ```
/// use montes::Budget;
/// use montes::ask::Field;
///
/// let answer = Field::new("x^6 + 135").certify().run(&Budget::unlimited())?;
/// assert_eq!(answer.data()["basis"][3]["denominator"], "6");
/// # Ok::<(), montes::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Field {
    subject: Subject,
}

impl Field {
    /// For the polynomial `f`.
    pub fn new(f: impl Display) -> Self {
        Self {
            subject: Subject::new(&f),
        }
    }

    options!(coefficients, certify, known_primes, only_primes, over);

    /// Reads the question, and answers it.
    pub fn run(&self, budget: &Budget) -> Result<Answer> {
        self.subject.ask(&Question::Field, budget)
    }
}

/// `montes monogenic`: the field index, and a power basis or the reason why there is none.
///
/// ```
/// use montes::Budget;
/// use montes::ask::Monogenic;
///
/// let answer = Monogenic::new("x^3 - 12").run(&Budget::unlimited())?;
/// assert_eq!(answer.data()["monogenic"], true);
/// # Ok::<(), montes::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Monogenic {
    subject: Subject,
}

impl Monogenic {
    /// For the polynomial `f`.
    pub fn new(f: impl Display) -> Self {
        Self {
            subject: Subject::new(&f),
        }
    }

    options!(coefficients, known_primes);

    /// Allows the search so many times the usual number of steps.
    #[must_use]
    pub fn effort(mut self, times: NonZeroU32) -> Self {
        self.subject.effort = Some(times);
        self
    }

    /// Reads the question, and answers it.
    pub fn run(&self, budget: &Budget) -> Result<Answer> {
        self.subject.ask(&Question::Monogenic, budget)
    }
}

/// `montes ideal`: the factors of a fractional ideal. For arithmetic with ideals, see
/// [`Arithmetic`](crate::Arithmetic).
///
/// ```
/// use montes::Budget;
/// use montes::ask::Ideal;
///
/// let answer = Ideal::new("x^2 + 5", ["6", "x + 1"]).run(&Budget::unlimited())?;
/// assert_eq!(answer.data()["norm"], "6");
/// # Ok::<(), montes::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Ideal {
    subject: Subject,
    elements: Vec<String>,
    basis: bool,
}

impl Ideal {
    /// For the ideal that the `elements`, which are written in the variable of `f` or in radicals, generate.
    pub fn new(f: impl Display, elements: impl IntoIterator<Item = impl Display>) -> Self {
        Self {
            subject: Subject::new(&f),
            elements: texts(elements),
            basis: false,
        }
    }

    options!(at, coefficients, known_primes);

    /// Also gives the Hermite basis of the ideal.
    #[must_use]
    pub fn basis(mut self) -> Self {
        self.basis = true;
        self
    }

    /// Reads the question, and answers it.
    pub fn run(&self, budget: &Budget) -> Result<Answer> {
        let question = Question::Ideal {
            elements: self.elements.clone(),
            basis: self.basis,
        };
        self.subject.ask(&question, budget)
    }
}

/// `montes sextic`: x^6 + ax + b from the tables of Kaur and Khanduja.
///
/// ```
/// use montes::Budget;
/// use montes::ask::Sextic;
///
/// let answer = Sextic::new(4, 4).at(2).run(&Budget::unlimited())?;
/// assert_eq!(answer.data()["row"], "E18");
/// # Ok::<(), montes::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Sextic {
    a: String,
    b: String,
    /// Only its options are used.
    subject: Subject,
    as_printed: bool,
}

impl Sextic {
    /// For integers that make the trinomial irreducible.
    pub fn new(a: impl Display, b: impl Display) -> Self {
        Self {
            a: a.to_string(),
            b: b.to_string(),
            subject: Subject::default(),
            as_printed: false,
        }
    }

    options!(at, certify, known_primes);

    /// Uses the five rows that the paper has wrong, as `--as-printed` does.
    #[must_use]
    pub fn uncorrected(mut self) -> Self {
        self.as_printed = true;
        self
    }

    /// Reads the question, and answers it.
    pub fn run(&self, budget: &Budget) -> Result<Answer> {
        let p = self.subject.prime()?;
        let settings = self.subject.settings()?;
        montes_query::sextic(
            [&self.a, &self.b],
            p.as_ref(),
            self.as_printed,
            &settings,
            budget,
        )
        .map(Answer)
    }
}
