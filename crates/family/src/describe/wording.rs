//! An alternative as a condition, without what the rest of it implies.

use super::features::{Feature, Kind, Measure, Span};
use montes_condition::{Condition, Relation, Term};
use num_integer::Integer;
use std::collections::{BTreeMap, BTreeSet};

/// What is asked of one feature.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Literal {
    Between(Span),
    Among(BTreeSet<i64>),
}

/// Literals by the places of their features.
pub type Rule = BTreeMap<usize, Literal>;

impl Literal {
    pub fn holds(&self, span: Span) -> bool {
        match self {
            Self::Between(bounds) => bounds.low <= span.low && span.high <= bounds.high,
            Self::Among(values) => span.value().is_some_and(|value| values.contains(&value)),
        }
    }

    pub fn fails(&self, span: Span) -> bool {
        match self {
            Self::Between(bounds) => span.high < bounds.low || bounds.high < span.low,
            Self::Among(values) => span.value().is_some_and(|value| !values.contains(&value)),
        }
    }
}

/// A term with E in place of unit(E), for each E of some that are units.
fn without_units(term: &Term, units: &[&Term]) -> Term {
    let plain = |part: &Term| without_units(part, units);
    match term {
        Term::Unit(inner) if units.contains(&&**inner) => (**inner).clone(),
        Term::Sum(parts) => Term::sum(parts.iter().map(plain)),
        Term::Quotient(above, below) => plain(above) / plain(below),
        Term::Power(base, exponent) => plain(base).pow((**exponent).clone()),
        Term::Valuation(inner) => plain(inner).valuation(),
        Term::Kronecker(above, _) => plain(above).kronecker(),
        other => other.clone(),
    }
}

/// The residues that a literal leaves out, if listing those is shorter.
fn left_out(feature: &Feature, values: &BTreeSet<i64>) -> Option<Vec<i64>> {
    let Measure::Residue(modulus) = feature.measure else {
        return None;
    };
    let can_occur = |r: &i64| feature.kind == Kind::Period || r.gcd(&modulus) == 1;
    let others: Vec<i64> = (0..modulus)
        .filter(|r| can_occur(r) && !values.contains(r))
        .take(values.len())
        .collect();
    (values.len() > 2 && others.len() + 1 < values.len()).then_some(others)
}

/// A residue may follow from an exact value, or from the residue to a larger modulus.
fn is_implied(
    features: &[Feature],
    rule: &Rule,
    feature: &Feature,
    values: &BTreeSet<i64>,
) -> bool {
    let Measure::Residue(modulus) = feature.measure else {
        return false;
    };
    let mut same_term = rule
        .iter()
        .filter(|(place, _)| features[**place].term == feature.term);
    same_term.any(|(&place, other)| match other {
        Literal::Between(span) => {
            span.value().is_some() && features[place].measure == Measure::Size
        }
        Literal::Among(finer) => {
            let larger = features[place].size();
            larger > modulus
                && larger % modulus == 0
                && finer.iter().all(|r| values.contains(&(r % modulus)))
        }
    })
}

/// Whether the rule lists the residues of the subject of a valuation, which says that it is a unit.
fn lists_units(features: &[Feature], rule: &Rule, valuation: usize) -> bool {
    rule.iter().any(|(&place, literal)| {
        let feature = &features[place];
        let is_listed =
            matches!(literal, Literal::Among(values) if left_out(feature, values).is_none());
        is_listed && feature.needs == [valuation] && feature.kind < Kind::Expression
    })
}

/// The bounds on how far one term is above another.
fn gap(term: Term, other: &Term, span: Span) -> Condition {
    if let Some(value) = span.value() {
        return term.equals(other.clone() + value);
    }
    let lower = match span.low {
        i64::MIN => None,
        1 => Some(term.clone().compare(Relation::Greater, other.clone())),
        low => Some(term.clone().at_least(other.clone() + low)),
    };
    let upper = match span.high {
        i64::MAX => None,
        -1 => Some(term.compare(Relation::Less, other.clone())),
        high => Some(term.at_most(other.clone() + high)),
    };
    Condition::all(lower.into_iter().chain(upper))
}

fn between(feature: &Feature, term: Term, span: Span) -> Condition {
    if let Measure::Above(other) = &feature.measure {
        return gap(term, other, span);
    }
    if let Some(value) = span.value() {
        return term.equals(value);
    }
    let lower = (span.low > 0).then(|| term.clone().at_least(span.low));
    let upper = (span.high < i64::MAX).then(|| term.at_most(span.high));
    Condition::all(lower.into_iter().chain(upper))
}

fn among(feature: &Feature, term: Term, values: &BTreeSet<i64>) -> Condition {
    let term = match feature.measure {
        Measure::Residue(modulus) => term % modulus,
        _ => term,
    };
    match left_out(feature, values) {
        Some(others) => Condition::all(
            others
                .into_iter()
                .map(|value| term.clone().differs_from(value)),
        ),
        None => Condition::any(values.iter().map(|&value| term.clone().equals(value))),
    }
}

pub fn worded(features: &[Feature], rule: &Rule) -> Condition {
    let is_unit = |place: &usize| rule.get(place) == Some(&Literal::Between(Span::point(0)));
    let mut parts = Vec::new();
    for (place, literal) in rule {
        let feature = &features[*place];
        let subject = |place: &usize| match &features[*place].term {
            Term::Valuation(subject) => Some(&**subject),
            _ => None,
        };
        let units: Vec<&Term> = feature
            .needs
            .iter()
            .filter(|place| is_unit(place))
            .filter_map(subject)
            .collect();
        let term = without_units(&feature.term, &units);
        match literal {
            Literal::Between(_) if is_unit(place) && lists_units(features, rule, *place) => {}
            Literal::Between(span) => parts.push(between(feature, term, *span)),
            Literal::Among(values) if is_implied(features, rule, feature, values) => {}
            Literal::Among(values) => parts.push(among(feature, term, values)),
        }
    }
    Condition::all(parts)
}
