//! Finding the alternatives of a condition.
//!
//! Each alternative starts as all that is known of one cell. Its parts are dropped, and then widened,
//! as long as each of the other cells still fails one of them.

use super::features::{Feature, Features, Kind, Span};
use super::wording::{Literal, Rule, worded};
use itertools::Itertools;
use montes_algebra::Budget;
use montes_condition::Condition;
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, HashSet};

/// The cost of one more alternative, in characters.
const COST_OF_AN_ALTERNATIVE: usize = 20;

type Rank = fn(&Feature) -> (u8, i64);

/// Orders in which to drop features, the highest rank first: by kind, with the digits of the parameters
/// first, and with all digits alike.
const RANKS: [Rank; 3] = [
    |feature| (feature.kind as u8, feature.size()),
    |feature| match feature.kind {
        Kind::DigitsOfParameter => (u8::MAX, feature.size()),
        kind => (kind as u8, feature.size()),
    },
    |feature| {
        (
            feature.kind.min(Kind::DigitsOfParameter) as u8,
            feature.size(),
        )
    },
];

struct Learner<'a> {
    features: &'a [Feature],
    inside: &'a [usize],
    outside: Vec<usize>,
}

/// A rule that holds on one cell, and how the cells outside stand to it.
#[derive(Clone)]
struct Draft<'a> {
    rule: Rule,
    /// For each literal as it first was, the places in `outside` of the cells that fail it.
    failing: &'a BTreeMap<usize, Vec<usize>>,
    /// For each cell outside, how many literals it fails.
    counts: Vec<u16>,
}

impl Learner<'_> {
    fn covers(&self, rule: &Rule, cell: usize, except: Option<usize>) -> bool {
        rule.iter().all(|(&place, literal)| {
            Some(place) == except || literal.holds(self.features[place].spans[cell])
        })
    }

    fn span_outside(&self, place: usize, i: usize) -> Span {
        self.features[place].spans[self.outside[i]]
    }

    /// One rule for each order of dropping, unless some cell outside cannot be told from the seed.
    fn rules(&self, seed: usize) -> Option<Vec<Rule>> {
        let literal = |feature: &Feature| match feature.spans[seed] {
            span if feature.is_ordered() => Some(Literal::Between(span)),
            span => span.value().map(|value| Literal::Among([value].into())),
        };
        let rule: Rule = self
            .features
            .iter()
            .enumerate()
            .filter_map(|(place, feature)| Some((place, literal(feature)?)))
            .collect();
        let failing_cells = |place: usize, literal: &Literal| {
            (0..self.outside.len())
                .filter(|&i| literal.fails(self.span_outside(place, i)))
                .collect_vec()
        };
        let failing = rule
            .iter()
            .map(|(&place, literal)| (place, failing_cells(place, literal)))
            .collect();
        let mut whole = Draft {
            rule,
            failing: &failing,
            counts: vec![0; self.outside.len()],
        };
        failing
            .values()
            .flatten()
            .for_each(|&i| whole.counts[i] += 1);
        if whole.counts.contains(&0) {
            return None;
        }
        let generalised = |rank: Rank| {
            let mut draft = whole.clone();
            self.drop_literals(&mut draft, rank);
            self.widen_literals(&mut draft);
            self.tightened(draft.rule)
        };
        Some(RANKS.map(generalised).into())
    }

    fn drop_literals(&self, draft: &mut Draft, rank: Rank) {
        let order = draft
            .rule
            .keys()
            .copied()
            .sorted_by_key(|&place| Reverse((rank(&self.features[place]), place)));
        for place in order {
            let failing = &draft.failing[&place];
            if failing.iter().all(|&i| draft.counts[i] > 1) {
                failing.iter().for_each(|&i| draft.counts[i] -= 1);
                draft.rule.remove(&place);
            }
        }
    }

    fn widen_literals(&self, draft: &mut Draft) {
        for place in draft.rule.keys().copied().collect_vec() {
            let failing = &draft.failing[&place];
            // The cells that fail this literal alone are in the way.
            let alone = failing.iter().filter(|&&i| draft.counts[i] == 1);
            let blocked: BTreeSet<Span> = alone.map(|&i| self.span_outside(place, i)).collect();
            let wider = match &draft.rule[&place] {
                Literal::Between(span) => {
                    let (below, above): (Vec<Span>, Vec<Span>) =
                        blocked.iter().partition(|other| other.high < span.low);
                    Literal::Between(Span {
                        low: below
                            .iter()
                            .map(|other| other.high + 1)
                            .max()
                            .unwrap_or(i64::MIN),
                        high: above
                            .iter()
                            .map(|other| other.low - 1)
                            .min()
                            .unwrap_or(i64::MAX),
                    })
                }
                Literal::Among(_) => {
                    let wanted = self
                        .inside
                        .iter()
                        .filter(|&&cell| self.covers(&draft.rule, cell, Some(place)));
                    let spans = wanted.map(|&cell| self.features[place].spans[cell]);
                    Literal::Among(
                        spans
                            .filter(|span| !blocked.contains(span))
                            .filter_map(Span::value)
                            .collect(),
                    )
                }
            };
            for &i in failing
                .iter()
                .filter(|&&i| !wider.fails(self.span_outside(place, i)))
            {
                draft.counts[i] -= 1;
            }
            draft.rule.insert(place, wider);
        }
    }

    /// The rule with its bounds at the values that occur, and with the valuations that its unit parts have.
    fn tightened(&self, mut rule: Rule) -> Rule {
        let covered = self
            .inside
            .iter()
            .filter(|&&cell| self.covers(&rule, cell, None))
            .collect_vec();
        let bounded = rule
            .keys()
            .copied()
            .filter(|&place| self.features[place].is_ordered());
        let needed = rule
            .keys()
            .flat_map(|&place| self.features[place].needs.clone());
        for place in bounded.chain(needed).collect_vec() {
            let hull = covered
                .iter()
                .map(|&&cell| self.features[place].spans[cell])
                .reduce(Span::hull);
            rule.extend(hull.map(|span| (place, Literal::Between(span))));
        }
        rule
    }
}

/// A condition for the cells `inside`, unless some other cell cannot be told from one of them.
pub fn describe(features: &Features, inside: &[usize], budget: &Budget) -> Option<Condition> {
    let chosen_cells: HashSet<usize> = inside.iter().copied().collect();
    let outside = (0..features.cell_count)
        .filter(|cell| !chosen_cells.contains(cell))
        .collect();
    let learner = Learner {
        features: &features.list,
        inside,
        outside,
    };
    let mut left = inside.to_vec();
    let mut rules: Vec<Rule> = Vec::new();
    while let Some(&seed) = left.first() {
        budget.check().ok()?;
        let worth = |rule: &Rule| {
            let covered = left
                .iter()
                .filter(|&&cell| learner.covers(rule, cell, None))
                .count();
            (covered << 16)
                / (worded(&features.list, rule).to_string().len() + COST_OF_AN_ALTERNATIVE)
        };
        let best = learner
            .rules(seed)?
            .into_iter()
            .min_by_key(|rule| Reverse(worth(rule)))?;
        left.retain(|&cell| !learner.covers(&best, cell, None));
        rules.push(best);
    }
    for place in (0..rules.len()).rev() {
        let rule = rules.remove(place);
        let is_covered_elsewhere =
            |cell: usize| rules.iter().any(|other| learner.covers(other, cell, None));
        if inside
            .iter()
            .any(|&cell| learner.covers(&rule, cell, None) && !is_covered_elsewhere(cell))
        {
            rules.insert(place, rule);
        }
    }
    Some(Condition::any(
        rules.iter().map(|rule| worded(&features.list, rule)),
    ))
}
