//! Lists as a paper has them. A term with no verb of its own joins the objects of the statement
//! before it, as in `a ≡ 3, 5 (mod 8)`, or the subjects of the one after it, as in `a, b even`.

use super::clauses::reduced;
use super::parser::Parsed;
use super::spellings::{Joiner, Sign};
use super::tree::Comparison::{AtMost, Equal, Less, Unequal};
use super::tree::{Expr, Form, Group, Operator, Quantifier, Statement, Verb};
use crate::Fault;
use std::collections::VecDeque;
use std::ops::Range;

/// What stands between two joiners.
pub struct Item {
    /// The joiner before it.
    pub joiner: Joiner,
    pub is_denied: bool,
    pub phrase: Phrase,
    pub span: Range<usize>,
}

pub enum Phrase {
    /// With the modulus after it, if any.
    Term(Expr, Option<Expr>),
    /// With the sign of its first verb.
    Statement(Box<Statement>, Sign),
}

const TWO_LISTS: &str =
    "this may belong to the list before it or to the one after it; add brackets";
const NO_LIST: &str =
    "this is no condition, and it fits no list here; write the condition out in full";

impl Item {
    /// Whether it is a term that a list could hold.
    pub fn is_term(&self) -> bool {
        self.term().is_some()
    }

    fn term(&self) -> Option<&Expr> {
        match &self.phrase {
            Phrase::Term(term, _) if !self.is_denied && !term.is_truth() => Some(term),
            _ => None,
        }
    }

    fn statement(&self) -> Option<(&Statement, Sign)> {
        match &self.phrase {
            Phrase::Statement(statement, sign) => Some((statement, *sign)),
            Phrase::Term(..) => None,
        }
    }

    fn follows_word(&self) -> bool {
        matches!(self.joiner, Joiner::Comma | Joiner::And | Joiner::Or)
    }

    fn fault(&self, message: &str) -> Fault {
        (message.into(), self.span.clone())
    }

    pub fn into_expr(self) -> Parsed {
        if self.lacks_modulus() {
            return Err(self.fault("expected a modulus, as in a ≡ 3 (mod 4)"));
        }
        let span = self.span;
        let expr = match self.phrase {
            Phrase::Term(term, modulus) => reduced(term, modulus),
            Phrase::Statement(statement, _) => Expr {
                form: Form::Statement(statement),
                span: span.clone(),
            },
        };
        if self.is_denied {
            let form = Form::Not(expr.into());
            return Ok(Expr { form, span });
        }
        Ok(expr)
    }

    fn lacks_modulus(&self) -> bool {
        matches!(self.statement(), Some((statement, Sign::Congruent | Sign::Incongruent)) if statement.modulus.is_none())
    }
}

/// The items of a clause, with each list made part of its statement.
pub fn with_lists(items: Vec<Item>) -> Parsed<Vec<Item>> {
    let mut coming = VecDeque::from(items);
    let mut done: Vec<Item> = Vec::new();
    while let Some(first) = coming.front() {
        let is_listed =
            |(place, item): &(usize, &Item)| item.is_term() && (*place == 0 || item.follows_word());
        let length = coming.iter().enumerate().take_while(is_listed).count();
        if length == 0 {
            if let Some(before) = done.last() {
                check_range(before, first)?;
                check_denial(before, first)?;
            }
            done.extend(coming.pop_front());
            continue;
        }
        let mut run: Vec<Item> = coming.drain(..length).collect();
        let after = coming
            .front_mut()
            .filter(|item| item.follows_word() && item.statement().is_some());
        let subjects = run.split_off(first_subject(done.last(), &run, after.as_deref())?);
        if let Some(after) = after {
            add_subjects(subjects, after)?;
        }
        place_after(run, &mut done)?;
    }
    share_moduli(&mut done);
    Ok(done)
}

/// Where, in a run of terms between two items, the subjects of the second start. They are constants
/// just if the subject that it has is one.
fn first_subject(before: Option<&Item>, run: &[Item], after: Option<&Item>) -> Parsed<usize> {
    let Some((statement, sign)) = after.and_then(Item::statement) else {
        return Ok(run.len());
    };
    let subject = &statement.subjects.members[0];
    let is_alike = |item: &&Item| match &item.phrase {
        Phrase::Term(term, None) => {
            term.is_constant() == subject.is_constant()
                && is_remainder(term) == is_remainder(subject)
        }
        _ => false,
    };
    let start = run.len() - run.iter().rev().take_while(is_alike).count();
    let Some(first) = run.get(start) else {
        return Ok(start);
    };
    // A modulus ends a list.
    let is_closed = run[..start]
        .iter()
        .any(|item| matches!(item.phrase, Phrase::Term(_, Some(_))));
    let rival = before
        .and_then(open_list)
        .filter(|_| !is_closed && run[0].follows_word());
    if let Some(object) = rival.and_then(|objects| objects.members.last())
        && (first.joiner == Joiner::Or || object.is_constant() == subject.is_constant())
    {
        return Err(first.fault(TWO_LISTS));
    }
    // To a user of gp, `a and b==1` says that a is not 0.
    if sign == Sign::DoubleEquals && after.is_some_and(|item| item.joiner != Joiner::Comma) {
        return Err(first.fault(NO_LIST));
    }
    Ok(start)
}

fn is_remainder(term: &Expr) -> bool {
    matches!(term.form, Form::Binary(Operator::Remainder, ..))
}

/// The objects of a statement, if more may follow.
fn open_list(item: &Item) -> Option<&Group> {
    let (statement, sign) = item.statement()?;
    let is_closed =
        statement.modulus.is_some() || matches!(sign, Sign::In | Sign::NotIn | Sign::Adjective(..));
    let (_, objects) = statement.links.last()?;
    (!is_closed).then_some(objects)
}

/// "Some" if the list has an "or", and "each" if it has an "and" or only commas.
fn quantifier(joiners: &[Joiner]) -> Option<Quantifier> {
    let Some(first_or) = joiners.iter().position(|joiner| *joiner == Joiner::Or) else {
        return Some(Quantifier::Each);
    };
    let is_plain = !joiners.contains(&Joiner::And) && !joiners[first_or..].contains(&Joiner::Comma);
    is_plain.then_some(Quantifier::Some)
}

fn add_subjects(subjects: Vec<Item>, item: &mut Item) -> Parsed<()> {
    let Some(first) = subjects.first() else {
        return Ok(());
    };
    let joiners: Vec<Joiner> = subjects[1..]
        .iter()
        .chain([&*item])
        .map(|next| next.joiner)
        .collect();
    let (Some(quantifier), false) = (quantifier(&joiners), item.is_denied) else {
        return Err(first.fault(NO_LIST));
    };
    item.joiner = first.joiner;
    item.span.start = first.span.start;
    let members = subjects
        .into_iter()
        .map(Item::into_expr)
        .collect::<Parsed<Vec<_>>>()?;
    if let Phrase::Statement(statement, _) = &mut item.phrase {
        statement.subjects.members.splice(..0, members);
        statement.subjects.quantifier = quantifier;
    }
    Ok(())
}

/// Puts terms that are no subjects in the list of the last item, or else after it as conditions, as
/// gp would take them.
fn place_after(run: Vec<Item>, done: &mut Vec<Item>) -> Parsed<()> {
    let is_gp_test =
        |item: &Item| item.joiner == Joiner::And && item.term().is_some_and(is_remainder);
    match (done.last_mut(), run.first()) {
        (Some(before), Some(first)) if before.statement().is_some() => {
            if first.follows_word() && !run.iter().all(is_gp_test) {
                return add_objects(run, before);
            }
            let is_offer = matches!(
                before.statement(),
                Some((_, Sign::Equals | Sign::DoubleEquals))
            );
            if is_offer && first.joiner.is_or() && first.term().is_some_and(Expr::is_constant) {
                return Err(first.fault(
                    "this number is no condition; for one more value write \"or\", as in v(b) = 2 or 3",
                ));
            }
        }
        (Some(before), Some(first)) => check_denial(before, first)?,
        _ => {}
    }
    done.extend(run);
    Ok(())
}

fn add_objects(objects: Vec<Item>, item: &mut Item) -> Parsed<()> {
    let misfit = objects[0].fault(NO_LIST);
    let (Some(_), Phrase::Statement(statement, _)) =
        (open_list(item).map(|_| ()), &mut item.phrase)
    else {
        return Err(misfit);
    };
    let Some(quantifier) = quantifier_of_objects(statement, &objects) else {
        return Err(misfit);
    };
    if item.is_denied && !statement.links[0].0.is_equality() {
        return Err(item.fault("\"not\" before a list can be read in two ways; add brackets"));
    }
    let (verb, group) = statement.links.last_mut().expect("a statement has a verb");
    group.quantifier = quantifier;
    for object in objects {
        let is_misfit = statement.modulus.is_some()
            || !verb.is_equality() && matches!(object.phrase, Phrase::Term(_, Some(_)));
        if is_misfit {
            return Err(object.fault(NO_LIST));
        }
        item.span.end = object.span.end;
        if let Phrase::Term(term, modulus) = object.phrase {
            group.members.push(term);
            statement.modulus = modulus;
        }
    }
    match group
        .members
        .windows(2)
        .find(|pair| is_thousands(&pair[0], &pair[1]))
    {
        Some(pair) if statement.modulus.is_none() => Err(pair[1].fault(
            "this looks like a group of thousands; leave out the comma, or put a space after it",
        )),
        _ => Ok(()),
    }
}

/// Values after = are alternatives, and any other verb speaks of each object unless "or" joins them.
fn quantifier_of_objects(statement: &Statement, objects: &[Item]) -> Option<Quantifier> {
    let joiners: Vec<Joiner> = objects.iter().map(|object| object.joiner).collect();
    let written = quantifier(&joiners)?;
    let has_constant = objects.iter().filter_map(Item::term).any(Expr::is_constant);
    // In 0 = a, b both may be meant to vanish.
    let is_turned = statement.subjects.members[0].is_constant() && written == Quantifier::Each;
    match statement.links.last()?.0 {
        Verb::Compare(Equal) if joiners.contains(&Joiner::And) || is_turned => None,
        Verb::Compare(Equal) => Some(Quantifier::Some),
        Verb::Compare(Unequal) => Some(Quantifier::Each),
        Verb::Compare(_) if has_constant => None,
        Verb::DoesNotDivide | Verb::IsNoMultiple if written == Quantifier::Some => None,
        Verb::Divides | Verb::DoesNotDivide | Verb::DividesExactly if has_constant => None,
        _ => Some(written),
    }
}

/// Whether two entries of a list are written like 1,000.
fn is_thousands(first: &Expr, second: &Expr) -> bool {
    let is_group = matches!(&second.form, Form::Number(digits) if digits.len() == 3);
    is_group && first.is_constant() && second.span.start == first.span.end + 1
}

/// In `not a, b even` the "not" may take a alone, or the whole list.
fn check_denial(before: &Item, after: &Item) -> Parsed<()> {
    let is_term = matches!(&before.phrase, Phrase::Term(term, _) if !term.is_truth());
    if is_term && before.is_denied && after.follows_word() && !after.is_denied {
        return Err(before.fault(NO_LIST));
    }
    Ok(())
}

/// `1 ≤ v(a), v(b) ≤ 3` may bound both on both sides.
fn check_range(before: &Item, after: &Item) -> Parsed<()> {
    // The two sides of a lone < or ≤, and whether each is a constant.
    let constant_sides = |item: &Item| {
        let (statement, _) = item.statement()?;
        match &statement.links[..] {
            [(Verb::Compare(Less | AtMost), objects)] => Some((
                statement.subjects.members[0].is_constant(),
                objects.members[0].is_constant(),
            )),
            _ => None,
        }
    };
    if after.joiner == Joiner::Comma
        && constant_sides(before) == Some((true, false))
        && matches!(constant_sides(after), Some((false, _)))
    {
        let message = "this may be one range for two terms, or two conditions; write \"and\" between whole conditions";
        return Err((message.into(), before.span.start..after.span.end));
    }
    Ok(())
}

/// In `a ≡ 1, b ≡ 2 (mod 4)` the one modulus serves both.
fn share_moduli(items: &mut [Item]) {
    let mut later = None;
    for item in items.iter_mut().rev() {
        match &mut item.phrase {
            Phrase::Statement(statement, Sign::Congruent | Sign::Incongruent) => {
                if statement.modulus.is_none() {
                    statement.modulus = later;
                }
                later = statement.modulus.clone().filter(is_short);
            }
            _ => later = None,
        }
    }
}

/// A modulus that is copied is a short one, so that the tree stays as small as the text.
fn is_short(modulus: &Expr) -> bool {
    const LONGEST: usize = 16;
    modulus.span.len() <= LONGEST
}
