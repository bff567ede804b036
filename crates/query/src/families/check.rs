//! Verdicts on claims about a family.

use super::vocabulary;
use crate::answer::{Answer, Body};
use crate::arguments::parse_prime;
use itertools::Itertools;
use montes_algebra::{BigInt, Budget, Prime, Result};
use montes_condition::{Condition, Term};
use montes_family::{decide, faults};
use montes_table::{Decision, Family, Finding, RowAnswer, Statement, TableRow};

/// A claim as a user gives it.
#[derive(Clone, Debug, Default)]
pub struct ClaimText {
    pub label: Option<String>,
    pub family: String,
    pub p: Option<String>,
    /// Empty if the claim is about every member.
    pub hypothesis: String,
    pub conclusion: String,
}

/// A claim with what was decided of it.
pub struct Checked {
    pub family: Family,
    pub text: ClaimText,
    /// The values of the ranges, if there are any.
    pub values: Vec<(String, BigInt)>,
    pub statement: Statement,
    pub decision: Decision,
    /// Whether it speaks of all primes at once, and not of each by itself.
    pub is_global: bool,
}

/// How the hypotheses of several claims lie among the members of their family.
pub struct Coverage {
    pub family: Family,
    /// The primes that were examined, unless all were.
    pub primes: Option<Vec<Prime>>,
    pub rows: Vec<TableRow>,
    pub findings: Vec<Finding>,
}

impl ClaimText {
    /// The hypothesis, which is "1" if there is none.
    pub fn hypothesis(&self) -> &str {
        if self.hypothesis.trim().is_empty() {
            "1"
        } else {
            &self.hypothesis
        }
    }

    pub(super) fn statement(
        &self,
        family: &Family,
        values: &[(String, BigInt)],
    ) -> Result<Statement> {
        let p = self.p.as_deref().map(parse_prime).transpose()?;
        let mut words = vocabulary(family)?.with_global_words();
        for (name, value) in values {
            words = words.with_value(name, value)?;
        }
        if let Some(p) = &p {
            words = words.at_prime(p);
        }
        Ok(Statement {
            hypothesis: words.condition(self.hypothesis())?,
            conclusion: words.condition(&self.conclusion)?,
            p,
        })
    }

    pub fn check(&self, budget: &Budget) -> Result<Answer<'static>> {
        self.check_at(Family::parse(&self.family)?, Vec::new(), budget)
    }

    /// With some names that stand for numbers, and the family that they give.
    pub(super) fn check_at(
        &self,
        family: Family,
        values: Vec<(String, BigInt)>,
        budget: &Budget,
    ) -> Result<Answer<'static>> {
        let statement = self.statement(&family, &values)?;
        let (decision, is_global) = decide(&family, &statement, budget)?;
        let checked = Checked {
            family,
            text: self.clone(),
            values,
            statement,
            decision,
            is_global,
        };
        Ok(Answer::new(None, Body::Verdict(Box::new(checked))))
    }
}

/// The claims of each family that has more than one, in order of appearance.
pub fn by_family(claims: &[ClaimText]) -> Vec<(Family, Vec<&ClaimText>)> {
    let mut groups: Vec<(Family, Vec<&ClaimText>)> = Vec::new();
    for claim in claims {
        let Ok(family) = Family::parse(&claim.family) else {
            continue;
        };
        match groups.iter_mut().find(|(known, _)| *known == family) {
            Some((_, group)) => group.push(claim),
            None => groups.push((family, vec![claim])),
        }
    }
    groups.retain(|(_, group)| group.len() > 1);
    groups
}

/// Overlaps and gaps, at the primes that the claims speak of.
pub fn coverage(family: Family, claims: &[&ClaimText], budget: &Budget) -> Result<Answer<'static>> {
    let mut rows = Vec::new();
    let mut primes = Vec::new();
    for claim in claims {
        let Statement { hypothesis, p, .. } = claim.statement(&family, &[])?;
        let at_its_prime = p
            .as_ref()
            .map_or(Condition::ALWAYS, |p| Term::Prime.equals(p.power(1)));
        rows.push(TableRow {
            name: claim.label.clone().unwrap_or_default(),
            condition: at_its_prime.and(hypothesis),
            answer: RowAnswer::Open(String::new()),
            example: None,
        });
        primes.push(p);
    }
    let primes: Option<Vec<Prime>> = primes.into_iter().sorted().dedup().collect();
    let mut findings = Vec::new();
    for only in primes
        .as_ref()
        .map_or(vec![None], |primes| primes.iter().map(Some).collect())
    {
        findings.extend(faults(&family, &rows, only, budget)?);
    }
    let coverage = Coverage {
        family,
        primes,
        rows,
        findings,
    };
    Ok(Answer::new(None, Body::Coverage(Box::new(coverage))))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn claim(family: &str, p: Option<&str>, hypothesis: &str) -> ClaimText {
        ClaimText {
            label: None,
            family: family.into(),
            p: p.map(Into::into),
            hypothesis: hypothesis.into(),
            conclusion: "v_index = 0".into(),
        }
    }

    #[test]
    fn claims_go_together_if_their_families_are_equal_however_they_are_typed() {
        let claims = ["x^2-a", "x^3-a", "-a + x^2", "x^"].map(|family| claim(family, None, ""));
        let groups = by_family(&claims);
        assert_eq!(groups.len(), 1);
        assert_eq!(
            groups[0].1.iter().map(|claim| &claim.family).collect_vec(),
            ["x^2-a", "-a + x^2"]
        );
    }

    #[test]
    fn coverage_is_examined_at_the_primes_that_the_claims_name() {
        let examined = |claims: &[ClaimText]| {
            let family = Family::parse("x^2-a").unwrap();
            match coverage(family, &claims.iter().collect_vec(), &Budget::unlimited())
                .unwrap()
                .body
            {
                Body::Coverage(found) => (
                    found.primes.map(|primes| primes.len()),
                    found.findings.is_empty(),
                ),
                _ => unreachable!(),
            }
        };
        let at = |p, hypothesis| claim("x^2-a", p, hypothesis);
        assert_eq!(
            examined(&[at(Some("3"), "v(a) = 0"), at(Some("3"), "3 | a")]),
            (Some(1), true)
        );
        assert_eq!(
            examined(&[at(None, "v(a) = 0"), at(Some("3"), "3 | a")]),
            (None, false)
        );
    }
}
