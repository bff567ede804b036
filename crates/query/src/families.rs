//! Tables of a family, and verdicts on claims about one.

use crate::answer::{Answer, Body};
use crate::arguments::parse_prime;
use itertools::Itertools;
use montes_algebra::{Budget, Prime, Result};
use montes_family::internal::{Column, Decision, Statement, Table, faults};
use montes_table::{Family, Finding, Formula, Row, Vocabulary};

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

pub struct Verdict {
    pub family: Family,
    pub p: Option<Prime>,
    pub hypothesis: Formula,
    pub conclusion: Formula,
    pub decision: Decision,
}

/// How the hypotheses of several claims lie among the members of their family.
pub struct Coverage {
    pub family: Family,
    /// The primes that were examined, unless all were.
    pub primes: Option<Vec<Prime>>,
    pub rows: Vec<Row>,
    pub findings: Vec<Finding>,
}

pub fn table(family: &str, p: Option<&str>, of: &str, budget: &Budget) -> Result<Answer<'static>> {
    let (p, column) = (p.map(parse_prime).transpose()?, Column::named(of)?);
    let table = Table::new(&Family::parse(family)?, column, p.as_ref(), budget)?;
    Ok(Answer::new(None, Body::Table(Box::new(table))))
}

impl ClaimText {
    fn prime(&self) -> Result<Option<Prime>> {
        self.p.as_deref().map(parse_prime).transpose()
    }

    fn hypothesis(&self) -> &str {
        if self.hypothesis.trim().is_empty() {
            "1"
        } else {
            &self.hypothesis
        }
    }

    pub fn check(&self, budget: &Budget) -> Result<Answer<'static>> {
        let (family, p) = (Family::parse(&self.family)?, self.prime()?);
        let statement = Statement::new(&family, self.hypothesis(), &self.conclusion, budget)?;
        let decision = statement.decide(p.as_ref())?;
        let (hypothesis, conclusion) = (statement.hypothesis, statement.conclusion);
        Ok(Answer::new(
            None,
            Body::Verdict(Box::new(Verdict {
                family,
                p,
                hypothesis,
                conclusion,
                decision,
            })),
        ))
    }
}

/// The claims of each family that has more than one, in order of appearance.
pub fn by_family(claims: &[ClaimText]) -> Vec<(Family, Vec<&ClaimText>)> {
    let mut groups: Vec<(Family, Vec<&ClaimText>)> = Vec::new();
    for (family, claim) in claims
        .iter()
        .filter_map(|claim| Some((Family::parse(&claim.family).ok()?, claim)))
    {
        match groups.iter_mut().find(|(own, _)| *own == family) {
            Some((_, own)) => own.push(claim),
            None => groups.push((family, vec![claim])),
        }
    }
    groups.retain(|(_, own)| own.len() > 1);
    groups
}

/// Overlaps and gaps, at the primes that the claims speak of.
pub fn coverage(family: Family, claims: &[&ClaimText], budget: &Budget) -> Result<Answer<'static>> {
    let vocabulary = Vocabulary::of(&family)?.with(&montes_family::internal::FACTS);
    let row = |claim: &&ClaimText| {
        let prime = claim.prime()?.map_or("1".into(), |p| format!("p=={p}"));
        let (mut condition, own) = (
            vocabulary.read(&prime)?,
            vocabulary.read(claim.hypothesis())?,
        );
        condition.expr = montes_table::Expr::All(vec![condition.expr, own.expr]);
        let name = claim.label.clone().unwrap_or_default();
        Ok(Row {
            name,
            condition,
            answer: montes_table::Answer::Open,
            example: None,
        })
    };
    let rows = claims.iter().map(row).collect::<Result<Vec<_>>>()?;
    let primes = claims
        .iter()
        .map(|claim| claim.prime())
        .collect::<Result<Option<Vec<_>>>>()?;
    let primes = primes.map(|primes| primes.into_iter().sorted().dedup().collect_vec());
    let places = primes
        .as_ref()
        .map_or(vec![None], |primes| primes.iter().map(Some).collect());
    let findings = places
        .into_iter()
        .map(|p| faults(&family, &rows, p, budget))
        .flatten_ok()
        .try_collect()?;
    Ok(Answer::new(
        None,
        Body::Coverage(Box::new(Coverage {
            family,
            primes,
            rows,
            findings,
        })),
    ))
}
