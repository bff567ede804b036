//! The cells of a row, gathered into as few cases as can be.

use super::plan::{Plan, Planner};
use crate::describe::{Features, Further, describe};
use crate::guide::Guide;
use itertools::Itertools;
use montes_algebra::{Budget, Result};
use montes_condition::Condition;
use montes_table::cell::{Cell, Fate, Ground, Step, Walk};
use montes_table::{
    Adviser, Argument, CaseDraft, Method, ProvedTable, RowAnswer, Scope, Setting, TableRow,
};
use std::cmp::Reverse;

/// A row with more cases is not one that a person would follow.
const MOST_CASES: usize = 8;
/// The search in a row, and the trial of a plan on one of its cells, may make so many cells.
const MOST_CELLS: usize = 3000;
const MOST_CELLS_OF_A_TRIAL: usize = 60;
/// A row is given up if more of its cells have no plan.
const MOST_FAILURES: usize = 40;
/// Only so many of the commonest plans are tried on other cells.
const MOST_PLANS: usize = 16;

fn whole_row(method: Method) -> Vec<CaseDraft> {
    vec![CaseDraft {
        condition: Condition::ALWAYS,
        method,
    }]
}

/// Whether a plan holds on a cell, which may be split a little to see it.
fn serves(guide: &Guide, argument: &Argument, plan: &Plan, cell: &Cell) -> bool {
    let walk = Walk {
        ask: &|cell, ()| argument.on(cell).map(|seen| plan.fits(&seen)),
        choose: &|cell, doubt| guide.split(cell, doubt),
        fate: &|outcome| {
            if *outcome == Ok(true) {
                Fate::Forget
            } else {
                Fate::Last
            }
        },
        most_cells: MOST_CELLS_OF_A_TRIAL,
    };
    walk.leaves(cell.clone(), ())
        .is_ok_and(|failures| failures.is_empty())
}

/// Methods, each with the places of its cells. Each is the one that serves most of those that are left.
fn cover(
    guide: &Guide,
    setting: &Setting,
    cells: &[&Cell],
    own: &[Option<Plan>],
) -> Vec<(Method, Vec<usize>)> {
    let counts = own.iter().flatten().counts();
    let plans = own
        .iter()
        .flatten()
        .unique()
        .sorted_by_key(|plan| Reverse(counts[plan]));
    let mut reaches = Vec::new();
    for plan in plans.take(MOST_PLANS) {
        let Ok(argument) = Argument::new(setting, &plan.method) else {
            continue;
        };
        let is_served = |&place: &usize| {
            own[place].as_ref() == Some(plan) || serves(guide, &argument, plan, cells[place])
        };
        let served = (0..cells.len()).filter(is_served).collect_vec();
        if served.len() == cells.len() {
            return vec![(plan.method.clone(), served)];
        }
        reaches.push((plan, served));
    }
    let mut left = (0..cells.len()).collect_vec();
    let mut groups = Vec::new();
    while let Some((plan, served)) = reaches
        .iter()
        .min_by_key(|(plan, served)| (Reverse(served.len()), plan.length()))
        .cloned()
        && !served.is_empty()
    {
        left.retain(|place| !served.contains(place));
        reaches
            .iter_mut()
            .for_each(|(_, other)| other.retain(|place| !served.contains(place)));
        groups.push((plan.method.clone(), served));
    }
    groups.extend((!left.is_empty()).then_some((Method::Order, left)));
    groups
}

/// A condition without the parts that hold on the whole row.
fn within_row(condition: &Condition, cells: &[&Cell]) -> Condition {
    let says_nothing = |part: &Condition| {
        cells
            .iter()
            .all(|cell| Scope::new(cell).holds(part) == Ok(true))
    };
    let shortened = |alternative: &Condition| {
        Condition::all(
            alternative
                .conjuncts()
                .iter()
                .filter(|part| !says_nothing(part))
                .cloned(),
        )
    };
    Condition::any(condition.alternatives().iter().map(shortened))
}

fn described(
    guide: &Guide,
    cells: &[&Cell],
    groups: Vec<(Method, Vec<usize>)>,
    further: &Further,
    budget: &Budget,
) -> Option<Vec<CaseDraft>> {
    if let [(method, _)] = &groups[..] {
        return Some(whole_row(method.clone()));
    }
    if groups.is_empty() || groups.len() > MOST_CASES {
        return None;
    }
    let features = Features::new(guide, cells, further, budget)?;
    let case = |(method, places): (Method, Vec<usize>)| {
        let condition = within_row(&describe(&features, &places, budget)?, cells);
        Some(CaseDraft { condition, method })
    };
    let mut cases: Vec<CaseDraft> = groups.into_iter().map(case).collect::<Option<_>>()?;
    cases.sort_by_cached_key(|case| {
        let text = case.condition.to_string();
        (
            case.method != Method::Discriminant,
            case.method == Method::Order,
            text.len(),
            text,
        )
    });
    Some(cases)
}

pub fn of_row(
    guide: &Guide,
    table: &ProvedTable,
    row: &TableRow,
    budget: &Budget,
) -> Result<Vec<CaseDraft>> {
    if !row.needs_argument() {
        return Ok(Vec::new());
    }
    if matches!(row.answer, RowAnswer::FieldIndex(_)) {
        return Ok(whole_row(Method::Order));
    }
    let setting = &Setting::new(guide.space(), &row.answer);
    let members = row.condition.clone().and(table.given().clone());
    let examine = |cell: &Cell| -> Step<Option<Plan>> {
        if !Scope::new(cell).holds(&members)? {
            return Ok(None);
        }
        Planner {
            guide,
            setting,
            cell,
        }
        .plan()
        .map(Some)
    };
    let walk = Walk {
        ask: &|cell, ()| examine(cell),
        choose: &|cell, doubt| guide.split(cell, doubt),
        fate: &|outcome| {
            if *outcome == Ok(None) {
                Fate::Forget
            } else {
                Fate::Keep
            }
        },
        most_cells: MOST_CELLS,
    };
    let ground = Ground::new(guide.space(), row.prime().as_ref(), budget);
    let leaves = walk.leaves(Cell::whole(&ground), ())?;
    let failures = leaves
        .iter()
        .filter_map(|leaf| leaf.outcome.as_ref().err())
        .collect_vec();
    if failures.len() > MOST_FAILURES || failures.iter().any(|stop| stop.is_limit()) {
        return Ok(whole_row(Method::Order));
    }
    let cells = leaves.iter().map(|leaf| &leaf.cell).collect_vec();
    let own = leaves
        .iter()
        .map(|leaf| leaf.outcome.clone().ok().flatten())
        .collect_vec();
    let groups = cover(guide, setting, &cells, &own);
    let further = match row.answer {
        RowAnswer::Maximal(_) => Further::Valuations(Vec::new()),
        _ => Further::Symbols,
    };
    let cases = described(guide, &cells, groups, &further, budget);
    Ok(cases.unwrap_or_else(|| whole_row(Method::Order)))
}
