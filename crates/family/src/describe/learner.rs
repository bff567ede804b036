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
/// And that of a residue of unit(D), which tells a reader less than those of the parameters.
const COST_OF_DIGITS_OF_AN_ATOM: usize = 70;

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

    /// Whether each cell outside fails a literal.
    fn separates(&self, rule: &Rule) -> bool {
        let fails = |cell: usize| {
            let mut literals = rule.iter();
            literals.any(|(&place, literal)| literal.fails(self.features[place].spans[cell]))
        };
        self.outside.iter().all(|&cell| fails(cell))
    }

    fn digits_of_atoms(&self, rule: &Rule) -> usize {
        let is_of_atom = |place: &&usize| self.features[**place].kind == Kind::DigitsOfAtom;
        rule.keys().filter(is_of_atom).count()
    }

    fn cost(&self, rule: &Rule) -> usize {
        let length = worded(self.features, rule).to_string().len();
        length + COST_OF_AN_ALTERNATIVE + self.digits_of_atoms(rule) * COST_OF_DIGITS_OF_AN_ATOM
    }

    /// The rule for the first cell of `left` that covers the most of them for its cost, unless some cell
    /// outside cannot be told from that one.
    fn next_rule(&self, left: &[usize]) -> Option<Rule> {
        let seed = left[0];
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
        let generalised = |rank: Rank, last: Option<usize>| {
            let mut order = self.in_order(&whole.rule, rank);
            order.sort_by_key(|&place| Some(place) == last);
            let mut draft = whole.clone();
            self.drop_literals(&mut draft, &order);
            self.widen_literals(&mut draft);
            self.tightened(draft.rule)
        };
        let covered = |rule: &Rule| {
            let cells = left.iter().filter(|&&cell| self.covers(rule, cell, None));
            cells.count()
        };
        let mut rules = Vec::from(RANKS.map(|rank| generalised(rank, None)));
        // One expression may say at once what takes several alternatives without it, or the digits of unit(D).
        if rules.iter().all(|rule| covered(rule) < left.len()) {
            let has_atoms = rules.iter().any(|rule| self.digits_of_atoms(rule) > 0);
            for &place in whole.rule.keys() {
                let feature = &self.features[place];
                if feature.kind == Kind::Expression && (feature.is_ordered() || has_atoms) {
                    let rule = generalised(RANKS[0], Some(place));
                    let serves = !feature.is_ordered() || covered(&rule) == left.len();
                    rules.extend(serves.then_some(rule));
                }
            }
        }
        let worth = |rule: &Rule| (covered(rule) << 16) / self.cost(rule);
        rules.into_iter().min_by_key(|rule| Reverse(worth(rule)))
    }

    /// The places of a rule's features, in the order in which to drop them.
    fn in_order(&self, rule: &Rule, rank: Rank) -> Vec<usize> {
        let places = rule.keys().copied();
        let key = |&place: &usize| Reverse((rank(&self.features[place]), place));
        places.sorted_by_key(key).collect()
    }

    fn drop_literals(&self, draft: &mut Draft, order: &[usize]) {
        for &place in order {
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

    /// The rule without the literals that the others imply, once their bounds are tight.
    fn without_implied(&self, mut rule: Rule) -> Rule {
        for place in self.in_order(&rule, RANKS[0]) {
            let is_needed = |other: &usize| self.features[*other].needs.contains(&place);
            if rule.keys().any(is_needed) {
                continue;
            }
            let mut shorter = rule.clone();
            shorter.remove(&place);
            if self.separates(&shorter) {
                rule = shorter;
            }
        }
        rule
    }

    /// Makes one rule of two, wherever the least rule that follows from both takes in no cell outside.
    fn joined(&self, rules: Vec<Rule>) -> Vec<Rule> {
        let mut kept: Vec<Rule> = Vec::new();
        for rule in rules {
            let join = |(place, earlier): (usize, &Rule)| {
                let both = hull(earlier, &rule);
                let is_better = self.separates(&both)
                    && self.cost(&both) < self.cost(earlier) + self.cost(&rule);
                is_better.then_some((place, both))
            };
            match kept.iter().enumerate().find_map(join) {
                Some((place, both)) => kept[place] = both,
                None => kept.push(rule),
            }
        }
        kept
    }

    /// The rules, less each one whose cells the others cover.
    fn without_redundant(&self, mut rules: Vec<Rule>) -> Vec<Rule> {
        for place in (0..rules.len()).rev() {
            let rule = rules.remove(place);
            let is_alone = |&cell: &usize| {
                self.covers(&rule, cell, None)
                    && !rules.iter().any(|other| self.covers(other, cell, None))
            };
            if self.inside.iter().any(is_alone) {
                rules.insert(place, rule);
            }
        }
        rules
    }
}

/// What two rules both say.
fn hull(first: &Rule, second: &Rule) -> Rule {
    let both = |(place, literal): (&usize, &Literal)| match (literal, second.get(place)?) {
        (Literal::Between(span), Literal::Between(other)) => {
            Some((*place, Literal::Between(span.hull(*other))))
        }
        (Literal::Among(values), Literal::Among(others)) => {
            Some((*place, Literal::Among(values | others)))
        }
        _ => None,
    };
    first.iter().filter_map(both).collect()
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
    while !left.is_empty() {
        budget.check().ok()?;
        let rule = learner.next_rule(&left)?;
        left.retain(|&cell| !learner.covers(&rule, cell, None));
        rules.push(rule);
    }
    let rules = learner.joined(learner.without_redundant(rules));
    let rules = rules.into_iter().map(|rule| learner.without_implied(rule));
    let rules = learner.without_redundant(rules.collect());
    Some(Condition::any(
        rules.iter().map(|rule| worded(&features.list, rule)),
    ))
}
