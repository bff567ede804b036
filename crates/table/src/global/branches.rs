//! Going through the alternatives of a case. Each is a branch: some atoms that a member meets together.
//!
//! Lemma. No member meets a branch if at one prime none meets what the branch asks there. Nor does any
//! if something is asked at some prime, and each prime at which it can be met gives such a branch.

use super::case::{Atom, Case, Local};
use super::signs::{Sign, can_hold};
use super::survey::{Finding, survey};
use crate::member::Example;
use crate::theorem::Prover;
use itertools::Itertools;
use montes_algebra::{Budget, Error, Prime, Result};
use montes_condition::{Condition, Fact, Term};
use montes_integer::primes;
use std::collections::{BTreeMap, HashMap};
use std::ops::ControlFlow;
use std::rc::Rc;

const MOST_BRANCHES: usize = 20_000;
/// What a branch asks at every prime is tried at those up to this one, and at those of the degree.
const LAST_SMALL_PRIME: u64 = 7;

/// A branch that could not be closed.
pub struct Lead {
    /// What it asks at each of several primes.
    pub samples: Vec<Sample>,
    /// Each member of the branch meets this at some prime.
    pub condition: Condition,
    /// Why it is open.
    pub reason: String,
    /// Whether a limit was reached, so that it stands for all the branches that are left.
    pub is_last: bool,
}

/// Members that should meet a condition at their primes.
pub struct Sample {
    pub condition: Condition,
    pub examples: Vec<Example>,
}

#[derive(Clone, Default)]
struct Branch {
    everywhere: Vec<Local>,
    at: BTreeMap<Prime, Vec<Condition>>,
    somewhere: Vec<Condition>,
    at_chosen: Vec<Condition>,
    signs: Vec<Sign>,
    free: Vec<(Condition, bool)>,
    /// Why a formula may have no value.
    gap: Option<String>,
}

impl Branch {
    fn add(&mut self, atom: Atom) {
        match atom {
            Atom::Everywhere(local) => self.everywhere.push(local),
            Atom::At(p, condition) => self.at.entry(p).or_default().push(condition),
            Atom::Somewhere(condition) => self.somewhere.push(condition),
            Atom::AtChosen(condition) => self.at_chosen.push(condition),
            Atom::Sign(sign) => self.signs.push(sign),
            Atom::Free(condition, truth) => self.free.push((condition, truth)),
            Atom::NoValue(term) => self.gap = Some(format!("{term} may have no finite value")),
            Atom::NoInteger(term) => {
                self.gap = Some(format!(
                    "{term} may be a fraction, so that a word has no value"
                ))
            }
        }
    }

    /// All that is asked at one prime or at almost all, with one condition more.
    fn question(&self, p: Option<&Prime>, more: &Condition) -> Question {
        let named = p.and_then(|p| self.at.get(p)).into_iter().flatten();
        let own = named.chain([more]).cloned().map(Local::Meets);
        Question::new(p, self.everywhere.iter().cloned().chain(own))
    }
}

/// 0 for a condition on the parameters, and more for what needs more of the field.
fn cost(condition: &Condition) -> u8 {
    let needs_basis = |term: &Term| matches!(term, Term::Fact(fact) if *fact != Fact::VIndex);
    if condition.contains(&needs_basis)
        || condition.mentions_primes()
        || condition.has_global_word()
    {
        2
    } else {
        condition.mentions_fact(Fact::VIndex).into()
    }
}

/// Whether a member meets all of these at a prime, or at one of almost all.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Question {
    p: Option<Prime>,
    locals: Vec<Local>,
}

impl Question {
    fn new(p: Option<&Prime>, locals: impl Iterator<Item = Local>) -> Self {
        let pieces = locals.flat_map(|local| match local {
            Local::Meets(condition) => condition
                .conjuncts()
                .iter()
                .cloned()
                .map(Local::Meets)
                .collect(),
            other => vec![other],
        });
        let by_cost = pieces.sorted().dedup().sorted_by_key(|local| match local {
            Local::Meets(condition) => cost(condition),
            Local::HasFactor(_) => 1,
        });
        Self {
            p: p.cloned(),
            locals: by_cost.collect(),
        }
    }

    fn condition(&self) -> Condition {
        Condition::all(self.locals.iter().filter_map(|local| match local {
            Local::Meets(condition) => Some(condition.clone()),
            Local::HasFactor(_) => None,
        }))
    }
}

/// Takes each open branch, and may end the search.
pub type Listener<'a> = &'a mut dyn FnMut(Lead) -> Result<ControlFlow<()>>;

pub struct Search<'a> {
    prover: &'a Prover<'a>,
    budget: Budget<'a>,
    findings: HashMap<Question, Rc<Finding>>,
    branches: usize,
}

impl<'a> Search<'a> {
    pub fn new(prover: &'a Prover<'a>, budget: &Budget<'a>) -> Self {
        Self {
            prover,
            budget: *budget,
            findings: HashMap::new(),
            branches: 0,
        }
    }

    /// Unless the listener ends the search, each member that meets the case is in a branch that it heard of.
    pub fn open_branches(&mut self, case: &Case, listener: Listener) -> Result<ControlFlow<()>> {
        self.branches = 0;
        self.explore(Branch::default(), vec![case], listener)
    }

    /// Whether it is proved that no member meets the case.
    pub fn is_impossible(&mut self, case: &Case) -> Result<bool> {
        let flow = self.open_branches(case, &mut |_| Ok(ControlFlow::Break(())))?;
        Ok(flow.is_continue())
    }

    fn explore(
        &mut self,
        mut branch: Branch,
        mut pending: Vec<&Case>,
        listener: Listener,
    ) -> Result<ControlFlow<()>> {
        let mut choices = Vec::new();
        while let Some(case) = pending.pop() {
            match case {
                Case::Atom(atom) => branch.add(atom.clone()),
                Case::All(parts) => pending.extend(parts.iter().rev()),
                Case::Any(parts) => choices.push((case, parts)),
            }
        }
        if let Some(reason) = self.limit_reached()? {
            return listener(Lead {
                samples: Vec::new(),
                condition: Condition::ALWAYS,
                reason: reason.into(),
                is_last: true,
            });
        }
        if self.is_plainly_closed(&branch)? {
            return Ok(ControlFlow::Continue(()));
        }
        let Some(fewest) = choices.iter().position_min_by_key(|(_, parts)| parts.len()) else {
            if !branch.at_chosen.is_empty() {
                branch
                    .somewhere
                    .push(Condition::all(branch.at_chosen.drain(..)));
            }
            branch.somewhere.sort_by_key(cost);
            return self.close(&branch, listener);
        };
        let (_, alternatives) = choices.remove(fewest);
        for alternative in alternatives {
            let pending = choices.iter().map(|(case, _)| *case).chain([alternative]);
            if self
                .explore(branch.clone(), pending.collect(), listener)?
                .is_break()
            {
                return Ok(ControlFlow::Break(()));
            }
        }
        Ok(ControlFlow::Continue(()))
    }

    fn limit_reached(&mut self) -> Result<Option<&'static str>> {
        self.branches += 1;
        match self.budget.check() {
            Err(Error::TimedOut) => Ok(Some("time ran out")),
            Err(other) => Err(other),
            Ok(()) => Ok((self.branches > MOST_BRANCHES).then_some("there are too many cases")),
        }
    }

    /// One survey may take only a share of the time that is left, as another may close the branch.
    fn finding(&mut self, question: &Question) -> Result<Rc<Finding>> {
        if let Some(known) = self.findings.get(question) {
            return Ok(known.clone());
        }
        let budget = self.budget;
        let share = budget
            .remaining()
            .map_or(budget, |left| budget.with_time_limit(left * 2 / 3));
        let found = Rc::new(survey(
            self.prover,
            question.p.as_ref(),
            &question.locals,
            &share,
        )?);
        self.findings.insert(question.clone(), found.clone());
        Ok(found)
    }

    fn is_empty(&mut self, question: &Question) -> Result<bool> {
        Ok(matches!(*self.finding(question)?, Finding::Empty(_)))
    }

    /// The contradictions that need nothing of the field.
    fn is_plainly_closed(&mut self, branch: &Branch) -> Result<bool> {
        let has_both = |(condition, truth): &(Condition, bool)| {
            branch.free.contains(&(condition.clone(), !truth))
        };
        if branch.free.iter().any(has_both)
            || !branch.signs.is_empty() && !can_hold(self.prover.space, &branch.signs)
        {
            return Ok(true);
        }
        for (p, conditions) in &branch.at {
            let plain = conditions.iter().filter(|condition| cost(condition) == 0);
            if self.is_empty(&Question::new(Some(p), plain.cloned().map(Local::Meets)))? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The primes at which a member of the branch may meet one more condition, if they are finitely many.
    fn places(&mut self, branch: &Branch, demand: &Condition) -> Result<Option<Vec<Prime>>> {
        let general = self.finding(&branch.question(None, demand))?;
        let Finding::Empty(set_aside) = &*general else {
            return Ok(None);
        };
        let mut places = Vec::new();
        for p in set_aside {
            if !self.is_empty(&branch.question(Some(p), demand))? {
                places.push(p.clone());
            }
        }
        Ok(Some(places))
    }

    /// The primes at which what a branch asks everywhere is most likely to fail.
    fn small_primes(&self, branch: &Branch) -> Vec<Prime> {
        if branch.everywhere.is_empty() {
            return Vec::new();
        }
        let n = self.prover.space.degree() as u64;
        let divides_degree = |p: &Prime| p.valuation(&n.into()) > Some(0);
        let small = primes(n.max(LAST_SMALL_PRIME))
            .filter(|p| *p.value() <= LAST_SMALL_PRIME.into() || divides_degree(p));
        small.sorted_by_key(|p| !divides_degree(p)).collect()
    }

    /// Closes a branch with no alternatives, or tells the listener of the parts that stay open.
    fn close(&mut self, branch: &Branch, listener: Listener) -> Result<ControlFlow<()>> {
        const CLOSED: Result<ControlFlow<()>> = Ok(ControlFlow::Continue(()));
        let mut questions = Vec::new();
        for p in branch.at.keys() {
            let question = branch.question(Some(p), &Condition::ALWAYS);
            if self.is_empty(&question)? {
                return CLOSED;
            }
            questions.push(question);
        }
        let mut confined = None;
        for (number, demand) in branch.somewhere.iter().enumerate() {
            match self.places(branch, demand)? {
                Some(places) if places.is_empty() => return CLOSED,
                Some(places) => confined = confined.or(Some((number, places))),
                None => questions.push(branch.question(None, demand)),
            }
        }
        if let Some((number, places)) = confined {
            for p in places {
                let mut placed = branch.clone();
                let demand = placed.somewhere.remove(number);
                placed.add(Atom::At(p, demand));
                if self.explore(placed, Vec::new(), listener)?.is_break() {
                    return Ok(ControlFlow::Break(()));
                }
            }
            return CLOSED;
        }
        for p in self.small_primes(branch) {
            if self.is_empty(&branch.question(Some(&p), &Condition::ALWAYS))? {
                return CLOSED;
            }
        }
        listener(self.describe(branch, &questions)?)
    }

    fn describe(&mut self, branch: &Branch, questions: &[Question]) -> Result<Lead> {
        let mut samples = Vec::new();
        let mut blamed = None;
        for question in questions {
            if let Finding::Possible { examples, obstacle } = &*self.finding(question)? {
                samples.push(Sample {
                    condition: question.condition(),
                    examples: examples.clone(),
                });
                if !matches!(blamed, Some((_, Some(_)))) {
                    blamed = Some((question, obstacle.clone()));
                }
            }
        }
        let space = self.prover.space;
        let signs = branch.signs.iter().map(|sign| {
            space
                .factored_term(&sign.polynomial)
                .compare(sign.relation, 0)
        });
        let stated = |(condition, truth): &(Condition, bool)| {
            if *truth {
                condition.clone()
            } else {
                !condition.clone()
            }
        };
        let free = branch
            .free
            .iter()
            .filter(|(condition, _)| !condition.depends_on_p())
            .map(stated);
        let (question, obstacle) = blamed.unzip();
        let prime = question
            .and_then(|question| question.p.as_ref())
            .map(|p| Term::Prime.equals(p.power(1)));
        let parts = prime
            .into_iter()
            .chain(question.map(Question::condition))
            .chain(signs)
            .chain(free);
        let reason = match (&branch.gap, obstacle.flatten()) {
            (Some(gap), _) => gap.clone(),
            (None, Some(obstacle)) => obstacle,
            (None, None) if branch.free.is_empty() => {
                "no prime rules it out, but no counterexample was found".into()
            }
            (None, None) => format!(
                "the proof cannot make full use of {}, and no counterexample was found",
                branch.free.iter().map(stated).unique().join(" and ")
            ),
        };
        Ok(Lead {
            samples,
            condition: Condition::all(parts.unique()),
            reason,
            is_last: false,
        })
    }
}
