//! Case tables: the cells of a family at one prime, cut only by digits, each with a numeric basis.
//!
//! The search has the same adviser as that of a table, and the same prover accepts its classes.

mod classes;
pub mod rows;
mod search;

use crate::guide::Guide;
use classes::Classes;
use itertools::Itertools;
use montes_algebra::{BigInt, BigRational, Budget, Error, Prime, Result};
use montes_table::cell::Stop;
use montes_table::{
    Case, Class, ClassProver, Family, ProvedClasses, Rescaling, Verdict, is_root_maximal,
};
use num_traits::{One, Signed, ToPrimitive};
use rayon::prelude::*;
use std::collections::HashMap;

const MOST_PARAMETERS: usize = 3;
const MOST_DEGREE: usize = 64;
/// The most residues of the parameters modulo p.
const MOST_RESIDUES: u64 = 10_000;

/// The behaviour of a monic family at one prime, class by class.
#[derive(Clone, Debug)]
pub struct CaseTable {
    classes: Classes,
    proved: ProvedClasses,
    finished: bool,
}

fn guide<'a>(family: &Family, p: &Prime, budget: &Budget<'a>) -> Result<Guide<'a>> {
    let count = family.parameters().len();
    let residues = p.value().to_u64().and_then(|p| p.checked_pow(count as u32));
    let refusal = if count == 0 {
        "the family has no parameter".into()
    } else if count > MOST_PARAMETERS {
        format!("too many parameters: the family has {count}, and the limit is {MOST_PARAMETERS}")
    } else if family.degree() > MOST_DEGREE {
        format!("the degree of the family is past the limit of {MOST_DEGREE}")
    } else if !family.is_monic() {
        "the family must be monic, with integer coefficients".into()
    } else if residues.is_none_or(|residues| residues > MOST_RESIDUES) {
        format!(
            "the prime is too large to enumerate: p^{count} is past the limit of {MOST_RESIDUES}"
        )
    } else {
        return Guide::new(&family.cleared(), budget);
    };
    Err(Error::Input(refusal))
}

/// Why the verdict on a class is not accepted.
fn objection(family: &Family, p: &Prime, class: &Class, stop: Stop) -> Error {
    let reason = match stop {
        Stop::Failed(error) => return error,
        Stop::Doubt(_) => "the class is too coarse for its claim".into(),
        Stop::Wrong(why) => why.into(),
        other => other.reason(),
    };
    let balls = class.0.iter().zip(family.parameters());
    let mut conditions =
        balls.map(|(ball, name)| format!("{name} ≡ {} (mod {})", ball.residue, ball.modulus(p)));
    Error::check(format!("{}: {reason}", conditions.join(", ")))
}

impl CaseTable {
    /// Splits the parameters until the classes still open have measure below `tolerance`, on all
    /// the threads of the current rayon pool.
    ///
    /// The family must be monic, with one to three parameters. If time runs out, or there are
    /// too many classes, more are left open and [`is_finished`](Self::is_finished) is false.
    pub fn derive(
        family: &Family,
        p: &Prime,
        tolerance: &BigRational,
        budget: &Budget,
    ) -> Result<Self> {
        if !tolerance.is_positive() || *tolerance > BigRational::one() {
            return Err(Error::input("the tolerance must be above 0 and at most 1"));
        }
        let guide = guide(family, p, &budget.with_grace())?;
        let prover = guide.prover();
        let prover = ClassProver::new(&prover, p, budget);
        let classes = Classes::new(guide.space(), p);
        let (settled, finished) = search::search(&classes, &prover, tolerance, budget)?;
        Ok(Self {
            classes,
            proved: prover.accept(settled)?,
            finished,
        })
    }

    /// Proves a stored table again: that its classes are a partition, and each of its verdicts.
    /// Fails with [`Error::Check`] if any of that is wrong.
    pub fn prove(
        family: &Family,
        p: &Prime,
        cases: Vec<(Class, Verdict)>,
        budget: &Budget,
    ) -> Result<Self> {
        let guide = guide(family, p, budget)?;
        let prover = guide.prover();
        let prover = ClassProver::new(&prover, p, budget);
        if !prover.is_partition(cases.iter().map(|(class, _)| class).collect()) {
            return Err(Error::check(
                "the classes are not a partition of the parameters",
            ));
        }
        let confirm = |(class, verdict): (Class, Verdict)| {
            budget.check()?;
            prover
                .confirm(class.clone(), verdict)
                .map_err(|stop| objection(family, p, &class, stop))
        };
        let settled: Vec<Result<_>> = cases.into_par_iter().map(confirm).collect();
        let proved = prover.accept(settled.into_iter().try_collect()?)?;
        Ok(Self {
            classes: Classes::new(guide.space(), p),
            proved,
            finished: true,
        })
    }

    /// The family.
    pub fn family(&self) -> &Family {
        self.classes.space.family()
    }

    /// The prime.
    pub fn p(&self) -> &Prime {
        &self.classes.p
    }

    /// The classes, a partition of all parameter values, the largest first.
    pub fn cases(&self) -> &[Case] {
        self.proved.cases()
    }

    /// The case that these parameters fall in.
    pub fn case_of(&self, parameters: &[BigInt]) -> Option<&Case> {
        self.cases()
            .iter()
            .find(|case| case.class.contains(parameters, self.p()))
    }

    /// The substitution that maps part of the family into itself, if there is one.
    pub fn rescaling(&self) -> Option<&Rescaling> {
        self.classes.space.rescaling()
    }

    /// Whether the search ended by reaching its tolerance.
    pub fn is_finished(&self) -> bool {
        self.finished
    }

    /// The exact measure of the open classes.
    pub fn open_measure(&self) -> BigRational {
        Class::measure(self.p(), self.open_classes())
    }

    /// A lower and an upper bound for the density of the members whose Z\[θ\] is p-maximal.
    ///
    /// That depends only on the parameters modulo p², so it is settled for any open class that
    /// is so fine. The bounds are equal unless a coarser class is open.
    pub fn maximal_density(&self, budget: &Budget) -> Result<[BigRational; 2]> {
        let mut sure = Vec::new();
        let mut unsure = Vec::new();
        let mut known = HashMap::new();
        for Case { class, verdict, .. } in self.cases() {
            let is_maximal = match verdict {
                Verdict::Proved(claim) => Some(claim.v_index == 0),
                Verdict::Open if class.0.iter().all(|ball| ball.level >= 2) => {
                    budget.check()?;
                    let coarse = Class(
                        class
                            .0
                            .iter()
                            .map(|ball| ball.coarsened(self.p(), 2))
                            .collect(),
                    );
                    let decide = |coarse: &Class| {
                        self.classes
                            .on_cell(coarse, budget, |cell| is_root_maximal(cell).ok())
                    };
                    *known.entry(coarse).or_insert_with_key(decide)
                }
                Verdict::Open => None,
                _ => Some(false),
            };
            match is_maximal {
                Some(true) => sure.push(class),
                Some(false) => {}
                None => unsure.push(class),
            }
        }
        let lower = Class::measure(self.p(), sure);
        let upper = &lower + Class::measure(self.p(), unsure);
        Ok([lower, upper])
    }
}

#[doc(hidden)]
impl CaseTable {
    pub fn open_classes(&self) -> impl Iterator<Item = &Class> {
        self.cases()
            .iter()
            .filter(|case| case.verdict == Verdict::Open)
            .map(|case| &case.class)
    }

    /// The least v_p(D) that the digits of a class allow.
    pub fn least_valuation(&self, class: &Class) -> u64 {
        self.classes.least_valuation(class)
    }

    /// The same table, known to come from a search that stopped at a limit.
    pub fn unfinished(self) -> Self {
        Self {
            finished: false,
            ..self
        }
    }
}
