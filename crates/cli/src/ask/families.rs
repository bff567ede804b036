//! The commands that prove something of all the members of a family.

use super::answer::Answer;
use montes_query::{Budget, ClaimText, RangedClaim, Result, TableView};
use std::fmt::Display;

/// Runs `work` in threads of its own, whose stacks are deep enough for the prover.
fn in_threads(work: &(dyn Fn() -> Result<montes_query::Answer<'static>> + Sync)) -> Result<Answer> {
    montes_query::pool(None)?.install(work).map(Answer)
}

/// What the rows of a table answer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Of {
    /// The valuations of the index and of the field discriminant, and a p-integral basis.
    #[default]
    Basis,
    /// The pairs (e, f) of the primes above p.
    Splitting,
    /// The valuation of the field index i(K).
    FieldIndex,
    /// Whether p divides the index of θ.
    Maximality,
}

/// `montes table`: a finite, proved table for all the members of a family.
///
/// ```
/// use montes::Budget;
/// use montes::ask::{Format, Of, Outcome, Table};
///
/// let answer = Table::new("x^2 - a").of(Of::Splitting).run(&Budget::unlimited())?;
/// assert_eq!(answer.outcome(), Outcome::Complete);
/// assert!(answer.render(Format::Gp)?.contains("montes_table(p, a)"));
///
/// let stored = answer.render(Format::Json)?;
/// let again = Table::prove_stored(&stored, &Budget::unlimited())?;
/// assert_eq!(again.data()["rows"], answer.data()["rows"]);
/// # Ok::<(), montes::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Table {
    family: String,
    p: Option<String>,
    of: Of,
    assumptions: Vec<String>,
    view: TableView,
}

impl Table {
    /// For the bases of a family such as x^6 + ax + b, at all primes.
    pub fn new(family: impl Display) -> Self {
        Self {
            family: family.to_string(),
            p: None,
            of: Of::Basis,
            assumptions: Vec::new(),
            view: TableView::default(),
        }
    }

    /// Covers the prime `p` alone.
    #[must_use]
    pub fn at(mut self, p: impl Display) -> Self {
        self.p = Some(p.to_string());
        self
    }

    /// Chooses what the rows answer.
    #[must_use]
    pub fn of(mut self, of: Of) -> Self {
        self.of = of;
        self
    }

    /// Covers only the members that meet `condition`, as `--if` does, and any that was given before.
    #[must_use]
    pub fn assuming(mut self, condition: impl Display) -> Self {
        self.assumptions.push(condition.to_string());
        self
    }

    /// Adds a proof of each row that a person can follow, as `--proofs` does.
    #[must_use]
    pub fn with_proofs(mut self) -> Self {
        self.view.with_proofs = true;
        self
    }

    /// Gives only the row of this name, as `--row` does, and any that was named before.
    #[must_use]
    pub fn row(mut self, name: impl Display) -> Self {
        self.view.rows.push(name.to_string());
        self
    }

    /// Proves a table again, from the JSON of an earlier answer. It fails if that is wrong.
    pub fn prove_stored(json: &str, budget: &Budget) -> Result<Answer> {
        in_threads(&|| montes_query::prove_table(json, budget))
    }

    /// Reads the question, and answers it.
    pub fn run(&self, budget: &Budget) -> Result<Answer> {
        let of = match self.of {
            Of::Basis => "basis",
            Of::Splitting => "splitting",
            Of::FieldIndex => "field-index",
            Of::Maximality => "maximality",
        };
        in_threads(&|| {
            self.view.require_fit(of)?;
            let table = montes_query::table(
                &self.family,
                self.p.as_deref(),
                of,
                &self.assumptions,
                budget,
            )?;
            self.view.of(table, budget)
        })
    }
}

/// `montes check`: a proof of a claim about a family, or a counterexample.
///
/// ```
/// use montes::Budget;
/// use montes::ask::{Check, Outcome};
///
/// let claim = Check::new("x^2 - a", "v_index = 1").assuming("a = 1 mod 4").at(2);
/// assert_eq!(claim.run(&Budget::unlimited())?.outcome(), Outcome::Complete);
///
/// let answer = Check::new("x^2 - a", "v_field_disc <= 2").run(&Budget::unlimited())?;
/// assert_eq!(answer.outcome(), Outcome::Refuted);
/// assert_eq!(answer.data()["counterexample"]["p"], "2");
/// # Ok::<(), montes::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Check {
    claim: ClaimText,
}

impl Check {
    /// For the claim that `conclusion` holds for each member at each prime, as `--then` has it.
    pub fn new(family: impl Display, conclusion: impl Display) -> Self {
        let claim = ClaimText {
            family: family.to_string(),
            conclusion: conclusion.to_string(),
            ..ClaimText::default()
        };
        Self { claim }
    }

    /// Speaks only of the members that meet `hypothesis`, as `--if` does, and any that was given before.
    #[must_use]
    pub fn assuming(mut self, hypothesis: impl Display) -> Self {
        self.claim.hypothesis = match self.claim.hypothesis.trim() {
            "" => hypothesis.to_string(),
            earlier => format!("({earlier}) && ({hypothesis})"),
        };
        self
    }

    /// Speaks of the prime `p` alone.
    #[must_use]
    pub fn at(mut self, p: impl Display) -> Self {
        self.claim.p = Some(p.to_string());
        self
    }

    /// Reads the question, and answers it.
    pub fn run(&self, budget: &Budget) -> Result<Answer> {
        in_threads(&|| self.claim.check(budget))
    }

    /// One answer for each value of some names, which may be in exponents. The ranges are written as on
    /// the command line, and the last varies fastest. All the values share the budget.
    ///
    /// ```
    /// use montes::Budget;
    /// use montes::ask::{Check, Outcome};
    ///
    /// let claim = Check::new("x^n - 3", "poly_monogenic");
    /// let answers = claim.run_for_each(["n=10..12"], &Budget::unlimited())?;
    /// let outcomes: Vec<_> = answers.iter().map(|answer| answer.outcome()).collect();
    /// assert_eq!(outcomes, [Outcome::Complete, Outcome::Refuted, Outcome::Complete]);
    /// # Ok::<(), montes::Error>(())
    /// ```
    pub fn run_for_each(
        &self,
        ranges: impl IntoIterator<Item = impl Display>,
        budget: &Budget,
    ) -> Result<Vec<Answer>> {
        let ranges: Vec<String> = ranges.into_iter().map(|range| range.to_string()).collect();
        let claim = RangedClaim::new(&self.claim, &ranges)?;
        (0..claim.count)
            .map(|place| in_threads(&|| claim.check(place, budget)))
            .collect()
    }
}

/// `montes derive`: a monic family at one prime, congruence class by class.
///
/// ```
/// use montes::Budget;
/// use montes::ask::Derive;
///
/// let answer = Derive::new("x^2 - a", 2).tolerance("1/100").run(&Budget::unlimited())?;
/// assert_eq!(answer.data()["maximal_density"][0], "1/2");
/// # Ok::<(), montes::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Derive {
    family: String,
    p: String,
    tolerance: String,
}

impl Derive {
    /// For a family and the prime `p`.
    pub fn new(family: impl Display, p: impl Display) -> Self {
        Self {
            family: family.to_string(),
            p: p.to_string(),
            tolerance: "1/1000".into(),
        }
    }

    /// Stops when the classes still open have measure below this, in place of 1/1000.
    #[must_use]
    pub fn tolerance(mut self, tolerance: impl Display) -> Self {
        self.tolerance = tolerance.to_string();
        self
    }

    /// Proves the classes again, from the JSON of an earlier answer. It fails if that is wrong.
    pub fn prove_stored(json: &str, budget: &Budget) -> Result<Answer> {
        in_threads(&|| montes_query::prove_stored(json, budget))
    }

    /// Reads the question, and answers it.
    pub fn run(&self, budget: &Budget) -> Result<Answer> {
        in_threads(&|| montes_query::derive(&self.family, &self.p, &self.tolerance, budget))
    }
}
