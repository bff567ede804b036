//! Comparisons on a cell.

use super::evaluate::{Scope, Value, refused};
use crate::cell::{Count, Product, Step, Stop, settle};
use crate::space::PRIME;
use montes_algebra::BigInt;
use montes_algebra::internal::laurent::{Laurent, SLOTS};
use montes_integer::primes_up_to;
use montes_syntax::Operator;
use num_traits::{One, Signed, ToPrimitive, Zero};

/// With p as a variable, a comparison of sizes may set aside the primes up to this one.
const MOST_SET_ASIDE: u64 = 100_000;

impl Scope<'_> {
    pub(super) fn compare(&self, operator: Operator, left: Value, right: Value) -> Step<bool> {
        match operator {
            Operator::Equal => self.equal(left, right),
            Operator::AtLeast => self.at_least(left, right),
            Operator::AtMost => self.at_least(right, left),
            Operator::Less => self.at_least(left, right).map(|holds| !holds),
            Operator::Greater => self.at_least(right, left).map(|holds| !holds),
            _ => self.equal(left, right).map(|holds| !holds),
        }
    }

    fn equal(&self, left: Value, right: Value) -> Step<bool> {
        let congruent = |a: &Product, b: &Product, digits: &Count| {
            self.cell.valuation(&a.minus(b)?)?.at_least(digits)
        };
        match (left, right) {
            (Value::List(left), Value::List(right)) => {
                let is_nested =
                    |entries: &[Value]| entries.iter().all(|entry| matches!(entry, Value::List(_)));
                if is_nested(&left) != is_nested(&right) {
                    return refused(
                        "primes is a list of pairs [e, f], as in primes == [[1,1],[2,1]]",
                    );
                }
                // The order of a list of pairs means nothing.
                let sorted = |mut entries: Vec<Value>| {
                    let numbers = |pair: &[Value]| {
                        pair.iter()
                            .map(|n| self.as_count(n.clone()).ok().and_then(|n| n.as_integer()))
                            .collect()
                    };
                    entries.sort_by_cached_key(|entry| {
                        if let Value::List(pair) = entry {
                            numbers(pair)
                        } else {
                            Vec::new()
                        }
                    });
                    entries
                };
                Ok(left.len() == right.len()
                    && settle(
                        sorted(left)
                            .into_iter()
                            .zip(sorted(right))
                            .map(|(a, b)| self.equal(a, b)),
                        false,
                    )?)
            }
            (Value::Residue(a, digits), Value::Residue(b, other)) if digits == other => {
                congruent(&a, &b, &digits)
            }
            (Value::Residue(a, digits), Value::Adic(b))
            | (Value::Adic(b), Value::Residue(a, digits))
                if self.in_p(&b).is_some() =>
            {
                let size = |k: i32| Value::Adic((&self.cell.p_to(k)).into());
                let least = digits
                    .constant
                    .to_integer()
                    .to_i32()
                    .filter(|k| *k <= 20_000)
                    .ok_or(Stop::stuck("a modulus is too large"))?;
                if !self.cell.valuation(&a)?.at_least(&Count::of(0))? {
                    return refused("a residue is asked of a number that has p in its denominator");
                }
                match self.at_least(Value::Adic(b.clone()), size(least))? {
                    true if digits.as_constant().is_none() => digits
                        .at_least(&Count::of(i64::from(least) + 1))
                        .and(Err(Stop::stuck("a modulus has no bound"))),
                    true => Ok(false),
                    false => Ok(b.polynomial()?.denominator().is_one()
                        && self.at_least(Value::Adic(b.clone()), 0.into())?
                        && congruent(&a, &b, &digits)?),
                }
            }
            (left @ Value::Count(_), right) | (left, right @ Value::Count(_))
                if self.is_count(&left) && self.is_count(&right) =>
            {
                self.as_count(left)?.equals(&self.as_count(right)?)
            }
            (left, right) => {
                let difference = self.as_adic(left)?.minus(&self.as_adic(right)?)?;
                match (self.number(&difference), self.in_p(&difference)) {
                    (Some(c), _) => Ok(c.is_zero()),
                    // A root divides the last coefficient.
                    (_, Some(g)) => self
                        .cell
                        .primes
                        .exclude(
                            &g.content()
                                .1
                                .coefficient(PRIME, 0)
                                .as_constant()
                                .unwrap_or_default(),
                        )
                        .map(|()| false),
                    _ => Ok(!self
                        .cell
                        .valuation(&difference)?
                        .exact()?
                        .infinite
                        .is_zero()),
                }
            }
        }
    }

    fn is_count(&self, value: &Value) -> bool {
        !matches!(value, Value::Adic(product) if self.number(product).is_none())
    }

    /// The function, if it depends on nothing but p.
    fn in_p(&self, value: &Product) -> Option<Laurent> {
        value
            .polynomial()
            .ok()
            .filter(|g| (0..SLOTS).all(|slot| slot == PRIME || !g.has(slot)))
    }

    fn at_least(&self, left: Value, right: Value) -> Step<bool> {
        if self.is_count(&left) && self.is_count(&right) {
            return self.as_count(left)?.at_least(&self.as_count(right)?);
        }
        let Some(g) = self.in_p(&self.as_adic(left)?.minus(&self.as_adic(right)?)?) else {
            return refused(
                "the size of a parameter has no p-adic meaning: compare valuations or residues, as in v(a) >= 1",
            );
        };
        // Beyond Cauchy's bound a polynomial has the sign of its leading coefficient.
        let Some(((_, lead), lower)) = g.terms().split_last() else {
            return Ok(true);
        };
        let bound = lower
            .iter()
            .map(|(_, c)| (c / lead).abs() + 1u8)
            .max()
            .unwrap_or_default();
        let bound = bound
            .to_u64()
            .filter(|&bound| bound <= MOST_SET_ASIDE)
            .ok_or(Stop::stuck("a bound on p is too large"))?;
        for p in primes_up_to(bound) {
            let value = g
                .substitute(PRIME, &Laurent::integer(p))
                .as_constant()
                .unwrap_or_default();
            if value.is_negative() != lead.is_negative() {
                self.cell.primes.exclude(&BigInt::from(p).into())?;
            }
        }
        Ok(lead.is_positive())
    }
}
