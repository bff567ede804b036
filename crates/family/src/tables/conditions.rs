//! A short condition that holds on some cells and fails on all the others.
//!
//! Each alternative starts as all that is known of one cell. Its parts are dropped, and then widened,
//! as long as each of the other cells still fails one of them.

use super::features::{Feature, Features, Kind, Span};
use itertools::Itertools;
use montes_algebra::Budget;
use num_integer::Integer;
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, HashSet};

#[derive(Clone, Debug, PartialEq, Eq)]
enum Literal {
    Between(Span),
    Among(BTreeSet<i64>),
}

impl Literal {
    fn holds(&self, (low, high): Span) -> bool {
        match self {
            Self::Between((least, most)) => *least <= low && high <= *most,
            Self::Among(values) => low == high && values.contains(&low),
        }
    }

    fn fails(&self, (low, high): Span) -> bool {
        match self {
            Self::Between((least, most)) => high < *least || *most < low,
            Self::Among(values) => low == high && !values.contains(&low),
        }
    }
}

/// Literals by the places of their features.
type Rule = BTreeMap<usize, Literal>;

type Rank = fn(&Feature) -> (u8, i64);

/// Orders in which to drop features, the highest rank first.
const RANKS: [Rank; 3] = [
    |feature| (feature.kind as u8, feature.size.unwrap_or(0)),
    |feature| {
        (
            if feature.kind == Kind::DigitsOfParameter {
                9
            } else {
                feature.kind as u8
            },
            feature.size.unwrap_or(0),
        )
    },
    |feature| {
        (
            feature.kind.min(Kind::DigitsOfParameter) as u8,
            feature.size.unwrap_or(0),
        )
    },
];

struct Learner<'a> {
    features: &'a Features,
    inside: &'a [usize],
    outside: Vec<usize>,
}

impl Learner<'_> {
    fn covers(&self, rule: &Rule, cell: usize, except: Option<usize>) -> bool {
        rule.iter()
            .all(|(&f, literal)| Some(f) == except || literal.holds(self.features.spans[f][cell]))
    }

    /// The places in `outside` of the cells that fail a literal.
    fn failing(&self, f: usize, literal: &Literal) -> Vec<usize> {
        (0..self.outside.len())
            .filter(|&i| literal.fails(self.features.spans[f][self.outside[i]]))
            .collect()
    }

    fn rules(&self, seed: usize) -> Option<Vec<Rule>> {
        let Features { list, spans } = self.features;
        let literal = |f: usize| match (list[f].size, spans[f][seed]) {
            (None, span) => Some((f, Literal::Between(span))),
            (_, (low, high)) => (low == high).then(|| (f, Literal::Among([low].into()))),
        };
        let whole: Rule = (0..list.len()).filter_map(literal).collect();
        let failing: BTreeMap<usize, Vec<usize>> = whole
            .iter()
            .map(|(&f, literal)| (f, self.failing(f, literal)))
            .collect();
        let mut counts = vec![0u16; self.outside.len()];
        failing.values().flatten().for_each(|&i| counts[i] += 1);
        counts.iter().all(|&count| count > 0).then_some(())?;
        let generalised = |rank: Rank| {
            let (mut rule, mut counts) = (whole.clone(), counts.clone());
            for &f in whole
                .keys()
                .sorted_by_key(|&&f| Reverse((rank(&list[f]), f)))
            {
                if failing[&f].iter().all(|&i| counts[i] > 1) {
                    failing[&f].iter().for_each(|&i| counts[i] -= 1);
                    rule.remove(&f);
                }
            }
            for f in rule.keys().copied().collect_vec() {
                // The cells that fail this literal alone are in the way.
                let blocked = failing[&f]
                    .iter()
                    .filter(|&&i| counts[i] == 1)
                    .map(|&i| spans[f][self.outside[i]])
                    .collect_vec();
                let wider = match &rule[&f] {
                    Literal::Between((least, _)) => Literal::Between((
                        blocked
                            .iter()
                            .filter(|span| span.1 < *least)
                            .map(|span| span.1 + 1)
                            .max()
                            .unwrap_or(0),
                        blocked
                            .iter()
                            .filter(|span| span.1 >= *least)
                            .map(|span| span.0 - 1)
                            .min()
                            .unwrap_or(i64::MAX),
                    )),
                    Literal::Among(_) => {
                        let wanted = self
                            .inside
                            .iter()
                            .filter(|&&cell| self.covers(&rule, cell, Some(f)))
                            .map(|&cell| spans[f][cell]);
                        let blocked: BTreeSet<Span> = blocked.into_iter().collect();
                        Literal::Among(
                            wanted
                                .filter(|span| span.0 == span.1 && !blocked.contains(span))
                                .map(|span| span.0)
                                .collect(),
                        )
                    }
                };
                failing[&f]
                    .iter()
                    .filter(|&&i| !wider.fails(spans[f][self.outside[i]]))
                    .for_each(|&i| counts[i] -= 1);
                rule.insert(f, wider);
            }
            self.tightened(rule)
        };
        Some(RANKS.map(generalised).into())
    }

    /// The rule with its bounds at the values that occur, and with the valuations that its unit parts have.
    fn tightened(&self, mut rule: Rule) -> Rule {
        let covered = self
            .inside
            .iter()
            .filter(|&&cell| self.covers(&rule, cell, None))
            .collect_vec();
        let hull = |f: usize| {
            covered
                .iter()
                .map(|&&cell| self.features.spans[f][cell])
                .reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
        };
        let needed = rule
            .keys()
            .flat_map(|&f| &self.features.list[f].needs)
            .copied();
        for f in rule
            .keys()
            .copied()
            .filter(|&f| self.features.list[f].size.is_none())
            .chain(needed)
            .collect_vec()
        {
            rule.extend(hull(f).map(|span| (f, Literal::Between(span))));
        }
        rule.retain(|_, literal| *literal != Literal::Between((0, i64::MAX)));
        rule
    }

    fn written(&self, rule: &Rule) -> String {
        let list = &self.features.list;
        let is_unit = |f: &usize| rule.get(f) == Some(&Literal::Between((0, 0)));
        // A residue that is a unit says by itself that the valuation is 0.
        let says_unit = |f: usize| {
            rule.keys().any(|&g| {
                list[g].needs == [f]
                    && list[g].kind < Kind::Expression
                    && self.values(g, &rule[&g]).0
            })
        };
        // A residue may follow from an exact value, or from the residue to a larger modulus.
        let is_implied = |f: usize, literal: &Literal| {
            let (Some((subject, _)), Some(size), Literal::Among(values)) =
                (list[f].text.rsplit_once('%'), list[f].size, literal)
            else {
                return false;
            };
            rule.iter().any(|(&g, other)| match other {
                Literal::Between((low, high)) => list[g].text == subject && low == high,
                Literal::Among(finer) => {
                    list[g].size.is_some_and(|own| {
                        own > size && own % size == 0 && list[g].text == format!("{subject}%{own}")
                    }) && finer.iter().all(|r| values.contains(&(r % size)))
                }
            })
        };
        let literal = |(&f, literal): (&usize, &Literal)| {
            let mut text = list[f].text.clone();
            for subject in list[f]
                .needs
                .iter()
                .filter(|f| is_unit(f))
                .map(|&f| &list[f].text[1..])
            {
                let name = &subject[1..subject.len() - 1];
                text = text.replace(
                    &format!("unit{subject}"),
                    if name.chars().all(char::is_alphanumeric) {
                        name
                    } else {
                        subject
                    },
                );
            }
            match *literal {
                Literal::Between((0, 0)) if says_unit(f) => None,
                _ if is_implied(f, literal) => None,
                Literal::Between((low, high)) if low == high => Some(format!("{text}=={low}")),
                Literal::Between((low, i64::MAX)) => Some(format!("{text}>={low}")),
                Literal::Between((0, high)) => Some(format!("{text}<={high}")),
                Literal::Between((low, high)) => Some(format!("{text}>={low}&&{text}<={high}")),
                Literal::Among(_) => Some(match self.values(f, literal) {
                    (true, values) if values.len() > 1 => {
                        format!(
                            "({})",
                            values
                                .iter()
                                .map(|value| format!("{text}=={value}"))
                                .join("||")
                        )
                    }
                    (wanted, values) => values
                        .iter()
                        .map(|value| format!("{text}{}{value}", if wanted { "==" } else { "!=" }))
                        .join("&&"),
                }),
            }
        };
        rule.iter()
            .filter_map(literal)
            .filter(|text| !text.is_empty())
            .join("&&")
    }

    /// The values of a literal, or else those that it leaves out if they are fewer.
    fn values(&self, f: usize, literal: &Literal) -> (bool, Vec<i64>) {
        let Literal::Among(values) = literal else {
            return (false, Vec::new());
        };
        let feature = &self.features.list[f];
        let possible = |r: &i64| {
            feature.kind == Kind::Period || feature.size.is_some_and(|size| r.gcd(&size) == 1)
        };
        let others = (0..feature.size.unwrap_or(0))
            .filter(|r| possible(r) && !values.contains(r))
            .take(values.len())
            .collect_vec();
        if values.len() > 2 && others.len() + 1 < values.len() {
            (false, others)
        } else {
            (true, values.iter().copied().collect())
        }
    }
}

/// The alternatives of a condition for the cells `inside`, unless some other cell cannot be told from
/// one of them. An empty alternative always holds.
pub fn describe(features: &Features, inside: &[usize], budget: &Budget) -> Option<Vec<String>> {
    let own: HashSet<usize> = inside.iter().copied().collect();
    let outside = (0..features.spans[0].len())
        .filter(|cell| !own.contains(cell))
        .collect();
    let (learner, mut left, mut chosen) = (
        Learner {
            features,
            inside,
            outside,
        },
        inside.to_vec(),
        Vec::<Rule>::new(),
    );
    while let Some(&seed) = left.first() {
        budget.check().ok()?;
        let worth = |rule: &Rule| {
            left.iter()
                .filter(|&&cell| learner.covers(rule, cell, None))
                .count()
                * 10_000
                / (learner.written(rule).len() + 20)
        };
        let best = learner
            .rules(seed)?
            .into_iter()
            .min_by_key(|rule| Reverse(worth(rule)))?;
        left.retain(|&cell| !learner.covers(&best, cell, None));
        chosen.push(best);
    }
    for i in (0..chosen.len()).rev() {
        let rule = chosen.remove(i);
        if inside.iter().any(|&cell| {
            learner.covers(&rule, cell, None)
                && !chosen.iter().any(|other| learner.covers(other, cell, None))
        }) {
            chosen.insert(i, rule);
        }
    }
    Some(chosen.iter().map(|rule| learner.written(rule)).collect())
}

/// One condition that gp reads as meant, for a `prime` condition, which may be empty, and some alternatives.
pub fn joined(prime: &str, alternatives: &[String]) -> String {
    let any = match alternatives {
        _ if alternatives.iter().any(String::is_empty) => String::new(),
        [only] => only.clone(),
        _ => format!(
            "({})",
            alternatives
                .iter()
                .map(|all| if all.contains("&&") {
                    format!("({all})")
                } else {
                    all.clone()
                })
                .join("||")
        ),
    };
    Some(
        [prime, &any]
            .iter()
            .filter(|part| !part.is_empty())
            .join("&&"),
    )
    .filter(|all| !all.is_empty())
    .unwrap_or("1".into())
}
