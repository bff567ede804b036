//! An alternative as a condition, without what the rest of it implies.

use super::features::{Feature, Kind, Measure, Span};
use montes_condition::{Condition, Relation, Term};
use num_integer::Integer;
use num_traits::Zero;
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

/// Exponents are reduced only for a modulus up to this.
const MOST_SMALL_MODULUS: i64 = 64;

/// A term with E in place of unit(E), for each E of some that are units.
fn without_units(term: &Term, units: &[&Term]) -> Term {
    term.replaced(&|part| match part {
        Term::Unit(inner) if units.contains(&&**inner) => Some((**inner).clone()),
        _ => None,
    })
}

/// A quotient of powers of units, as a shorter product that is congruent to it if there is one.
fn with_least_exponents(term: Term, modulus: i64) -> Term {
    let (Term::Quotient(above, below), ..=MOST_SMALL_MODULUS) = (&term, modulus) else {
        return term;
    };
    let order = |unit: i64| {
        let powers = std::iter::successors(Some(unit), |power| Some(power * unit % modulus));
        powers.take_while(|&power| power != 1).count() as i64 + 1
    };
    let units = (1..modulus).filter(|unit| unit.gcd(&modulus) == 1);
    let period = units.map(order).max().unwrap_or(1);
    let reduced = |power: &Term, sign: i64| {
        let (base, exponent) = match power {
            Term::Power(base, exponent) => match &**exponent {
                Term::Integer(k) => (&**base, k.clone()),
                _ => (power, 1.into()),
            },
            base => (base, 1.into()),
        };
        let exponent = (exponent * sign).mod_floor(&period.into());
        (!exponent.is_zero()).then(|| base.clone().pow(exponent))
    };
    let product = Term::product(reduced(above, 1).into_iter().chain(reduced(below, -1)));
    std::cmp::min_by_key(term, product, |term| term.to_string().len())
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
        Measure::Residue(modulus) if feature.kind == Kind::Expression => {
            with_least_exponents(term, modulus) % modulus
        }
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

#[test]
fn exponents_of_units_are_reduced_where_that_is_shorter() {
    let ratio = |i: i64, j: i64| Term::name("a").pow(i) / Term::name("b").pow(j);
    let written = |term: Term, modulus: i64| with_least_exponents(term, modulus).to_string();
    assert_eq!(written(ratio(5, 3), 8), "a*b");
    assert_eq!(written(ratio(6, 5), 9), "b");
    assert_eq!(written(ratio(2, 1), 25), "a^2/b");
}
