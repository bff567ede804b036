//! The value of a formula on a cell, or the split that would give it one.

use super::formula::Expr;
use crate::cell::{Cell, Count, Product, Split, Step, Stop, balanced, settle};
use crate::space::{POWERS, PRIME};
use montes_algebra::internal::laurent::{Laurent, SLOTS};
use montes_algebra::{BigInt, BigRational};
use montes_integer::kronecker;
use montes_syntax::{Function, Operator};
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};

#[derive(Clone, Debug)]
pub enum Value {
    /// A constant, or a function of the parameters and p.
    Adic(Product),
    /// Something made of valuations.
    Count(Count),
    /// The least residue of a function modulo this power of p.
    Residue(Product, Count),
    List(Vec<Value>),
}

impl From<i64> for Value {
    fn from(n: i64) -> Self {
        Self::Adic((&Laurent::integer(n)).into())
    }
}

pub(super) fn refused<T>(message: impl Into<String>) -> Step<T> {
    Err(Stop::Refused(message.into()))
}

/// A cell, with the values of any names besides the parameters, p and D.
pub struct Scope<'a> {
    pub cell: &'a Cell<'a>,
    pub names: Vec<(&'a str, Step<Value>)>,
}

impl<'a> Scope<'a> {
    pub fn new(cell: &'a Cell<'a>) -> Self {
        Self {
            cell,
            names: Vec::new(),
        }
    }

    pub fn holds(&self, expr: &Expr) -> Step<bool> {
        match expr {
            Expr::All(parts) => settle(parts.iter().map(|part| self.holds(part)), false),
            Expr::Any(parts) => settle(parts.iter().map(|part| self.holds(part)), true),
            Expr::Not(inner) => self.holds(inner).map(|holds| !holds),
            Expr::Binary(Operator::Quotient | Operator::Remainder, _)
            | Expr::Number(_)
            | Expr::Name(_) => self.is_nonzero(expr),
            Expr::Binary(operator, sides) => match (self.value(&sides[0]), self.value(&sides[1])) {
                (Ok(left), Ok(right)) => self.compare(*operator, left, right),
                (Err(left), Err(right)) => Err(left.or(right)),
                (Err(stop), _) | (_, Err(stop)) => Err(stop),
            },
            _ => self.is_nonzero(expr),
        }
    }

    fn is_nonzero(&self, expr: &Expr) -> Step<bool> {
        self.compare(Operator::Unequal, self.value(expr)?, 0.into())
    }

    pub fn adic(&self, expr: &Expr) -> Step<Product> {
        self.as_adic(self.value(expr)?)
    }

    pub fn count(&self, expr: &Expr) -> Step<Count> {
        self.as_count(self.value(expr)?)
    }

    pub(super) fn as_adic(&self, value: Value) -> Step<Product> {
        match value {
            Value::Adic(product) => Ok(product),
            Value::Count(count) => count
                .exact()?
                .as_constant()
                .map(|c| c.clone().into())
                .ok_or(Stop::stuck(
                    "a valuation with no bound is used as a coefficient",
                )),
            Value::Residue(product, digits) => {
                Ok(BigRational::from(self.residue(&product, &digits)?).into())
            }
            Value::List(_) => refused("a list is no number"),
        }
    }

    /// The value of a constant, or of a function of a prime that is known.
    pub(super) fn number(&self, product: &Product) -> Option<BigRational> {
        let g = product
            .as_constant()
            .map(Laurent::from)
            .or_else(|| product.polynomial().ok())?;
        self.cell
            .primes
            .known()
            .map_or_else(
                || g.clone(),
                |p| g.substitute(PRIME, &Laurent::integer(p.power(1))),
            )
            .as_constant()
    }

    pub(super) fn as_count(&self, value: Value) -> Step<Count> {
        match value {
            Value::Count(count) => Ok(count),
            other => self
                .number(&self.as_adic(other)?)
                .map(Count::from)
                .ok_or(Stop::stuck(
                    "a valuation is set against the size of a parameter or of p",
                )),
        }
    }

    /// The least residue modulo p^`digits`, where the digits of p are enumerated.
    pub fn residue(&self, value: &Product, digits: &Count) -> Step<BigInt> {
        let (Some(p), Some(k)) = (self.cell.digits(), digits.exact()?.as_integer()) else {
            return Err(Stop::stuck(
                "a residue modulo a power of p is used as a number",
            ));
        };
        if !self.cell.valuation(value)?.at_least(&Count::of(0))? {
            return refused("a residue is asked of a number that has p in its denominator");
        }
        // Any point of the box gives the residue, if that is the same at all.
        let ball = |slot: usize| &self.cell.balls[slot];
        let point: [_; SLOTS] = std::array::from_fn(|slot| {
            if ball(slot).level == 0 {
                BigRational::one()
            } else {
                ball(slot).residue.clone().into()
            }
        });
        let at = |g: &Laurent| self.cell.reduce(g).evaluate(&point).unwrap_or_default();
        let powers = value.factors.iter().map(|(g, k)| {
            Some(at(g))
                .filter(|c| *k > 0 || !c.is_zero())
                .map_or(BigRational::zero(), |c| c.pow(*k))
        });
        let modulus = p.power(k as u64);
        let candidate = balanced(
            &powers.fold(value.term.evaluate(&point).unwrap_or_default(), |a, b| {
                a * b
            }),
            &modulus,
        )
        .unwrap_or_default();
        match self
            .cell
            .valuation(&value.minus(&BigRational::from(candidate.clone()).into())?)?
            .at_least(digits)?
        {
            true => Ok(candidate.mod_floor(&modulus)),
            false => Err(self.cell.any_refinement()),
        }
    }

    pub fn value(&self, expr: &Expr) -> Step<Value> {
        let cell = self.cell;
        let all = |parts: &[Expr]| {
            parts
                .iter()
                .map(|part| self.value(part))
                .collect::<Step<Vec<_>>>()
        };
        Ok(match expr {
            Expr::Number(n) => Value::Adic(BigRational::from(n.clone()).into()),
            Expr::Name(name) => match cell
                .space
                .family
                .parameters()
                .iter()
                .position(|own| own == name)
            {
                Some(i) => Value::Adic((&cell.chart.parameters[i]).into()),
                None if name == "p" => Value::Adic((&cell.p_to(1)).into()),
                None if name == "D" => Value::Adic(cell.discriminant()?),
                None => self
                    .names
                    .iter()
                    .rev()
                    .find(|(own, _)| own == name)
                    .map_or(Err(Stop::Unresolved), |(_, value)| value.clone())?,
            },
            Expr::Negative(inner) => self.times((-1).into(), self.value(inner)?)?,
            Expr::Reciprocal(inner) => Value::Adic(self.reciprocal(self.adic(inner)?)?),
            Expr::Sum(terms) => all(terms)?
                .into_iter()
                .try_fold(0.into(), |sum, term| self.plus(sum, term))?,
            Expr::Product(factors) => all(factors)?
                .into_iter()
                .try_fold(1.into(), |product, factor| self.times(product, factor))?,
            Expr::Power(parts) => {
                Value::Adic(self.power(self.adic(&parts[0])?, &self.count(&parts[1])?)?)
            }
            Expr::Call(function, arguments) => self.call(*function, all(arguments)?)?,
            Expr::Binary(Operator::Remainder, sides) => {
                self.remainder(self.value(&sides[0])?, self.value(&sides[1])?)?
            }
            Expr::Binary(Operator::Quotient, sides) => {
                let (value, divisor) = (self.value(&sides[0])?, self.value(&sides[1])?);
                let remainder =
                    self.times((-1).into(), self.remainder(value.clone(), divisor.clone())?)?;
                self.times(
                    self.plus(value, remainder)?,
                    Value::Adic(self.as_adic(divisor)?.pow(-1)?),
                )?
            }
            Expr::List(entries) => Value::List(all(entries)?),
            _ => i64::from(self.holds(expr)?).into(),
        })
    }

    /// A divisor must be seen to be nonzero, or a zero of it could cancel unnoticed.
    fn reciprocal(&self, divisor: Product) -> Step<Product> {
        if divisor.as_constant().is_none()
            && !self.cell.valuation(&divisor)?.exact()?.infinite.is_zero()
        {
            return refused("division by zero");
        }
        divisor.pow(-1)
    }

    fn plus(&self, a: Value, b: Value) -> Step<Value> {
        if (matches!(a, Value::Count(_)) || matches!(b, Value::Count(_)))
            && let (Ok(a), Ok(b)) = (self.as_count(a.clone()), self.as_count(b.clone()))
        {
            return Ok(Value::Count(a.plus(&b)));
        }
        Ok(Value::Adic(self.as_adic(a)?.plus(&self.as_adic(b)?)?))
    }

    fn times(&self, a: Value, b: Value) -> Step<Value> {
        match (a, b) {
            (Value::Count(count), other) | (other, Value::Count(count))
                if count.as_constant().is_none() =>
            {
                let factor = self.as_count(other)?;
                match (factor.as_constant(), count.exact().and(factor.exact())) {
                    (Some(c), _) => Ok(Value::Count(count.scaled(c))),
                    (None, exact) => exact.and(Err(Stop::stuck(
                        "two valuations with no bound are multiplied",
                    ))),
                }
            }

            (a, b) => Ok(Value::Adic(self.as_adic(a)?.times(&self.as_adic(b)?))),
        }
    }

    fn power(&self, base: Product, exponent: &Count) -> Step<Product> {
        exponent.require_slopes(&BigRational::one())?;
        let integer = |c: &BigRational| {
            c.to_integer()
                .to_i64()
                .filter(|_| c.is_integer())
                .ok_or(Stop::Refused("an exponent is not a small integer".into()))
        };
        let k = integer(&exponent.constant)?;
        let power = if k < 0 {
            self.reciprocal(base.clone())?.pow(-k)
        } else {
            base.pow(k)
        }?;
        if exponent.as_constant().is_some() {
            return Ok(power);
        } else if base.as_constant() == Some(-BigRational::one()) {
            return exponent
                .require_slopes(&BigInt::from(2).into())
                .map(|()| power);
        }
        let digits = self
            .exponent_of_p(&base)
            .and_then(|digits| digits.as_integer())
            .filter(|_| exponent.infinite.is_zero());
        let digits = digits.ok_or(Stop::stuck(
            "only a power of p can have an exponent with no bound",
        ))?;
        let mut powers = exponent.slopes.iter().zip(POWERS);
        powers.try_fold(power, |product, (slope, slot)| {
            Ok(product.times(
                &Product::from(&Laurent::power(slot, 1))
                    .pow(integer(slope)?.saturating_mul(digits))?,
            ))
        })
    }

    /// The k with p^k = `value`, if there is one.
    fn exponent_of_p(&self, value: &Product) -> Option<Count> {
        let (c, monomial) = value.term.as_term().filter(|(_, m)| {
            value.factors.is_empty()
                && (0..SLOTS).all(|i| m[i] == 0 || (PRIME..POWERS.end).contains(&i) && m[i] > 0)
        })?;
        let k = self
            .cell
            .primes
            .known()
            .and_then(|p| p.valuation(c.numer()).filter(|&k| p.power(k) == *c.numer()))
            .or(c.is_one().then_some(0));
        let mut count =
            Count::of(k.filter(|_| c.is_integer())? as i64 + i64::from(monomial[PRIME]));
        count.slopes =
            std::array::from_fn(|i| Count::of(monomial[POWERS.start + i].into()).constant);
        Some(count)
    }

    fn remainder(&self, value: Value, modulus: Value) -> Step<Value> {
        let modulus = self.as_adic(modulus)?;
        let numeric = self
            .number(&modulus)
            .filter(|m| m.is_positive() && m.is_integer());
        let product = match (value, &numeric) {
            (Value::Count(count), Some(m)) => return Ok(Value::Count(count.residue(m)?.into())),
            (value, _) => self.as_adic(value)?,
        };
        let of_number = |c: &BigRational, m: &BigInt| match balanced(c, m) {
            Some(residue) => Ok(Value::Adic(BigRational::from(residue.mod_floor(m)).into())),
            None => refused(format!("{c} has no residue modulo {m}")),
        };
        let in_p = product.polynomial().ok().filter(|g| {
            (0..SLOTS).all(|slot| slot == PRIME || !g.has(slot)) && g.lowest()[PRIME] >= 0
        });
        if let Some((m, c)) = numeric.as_ref().zip(self.number(&product)) {
            return of_number(&c, m.numer());
        }
        match (
            self.exponent_of_p(&modulus),
            numeric.map(|m| m.to_integer()),
            in_p,
        ) {
            (Some(digits), ..) => Ok(Value::Residue(product, digits)),
            (_, Some(m), Some(g)) => match (self.cell.prime_class, (&m * g.denominator()).to_u64())
            {
                ((residue, known), Some(needed)) if known.is_multiple_of(needed) => of_number(
                    &g.substitute(PRIME, &Laurent::integer(residue))
                        .as_constant()
                        .unwrap_or_default(),
                    &m,
                ),
                (_, needed) => Err(Split::PrimeClass(
                    needed.unwrap_or(u32::MAX.into()).min(u32::MAX.into()),
                )
                .into()),
            },
            (_, m, _) => {
                let (m, p) = (
                    m.map_or("this".into(), |m| m.to_string()),
                    self.cell
                        .primes
                        .known()
                        .map_or(String::new(), |p| format!(" = {p}")),
                );
                refused(format!(
                    "the modulus {m} is not a power of p{p}, and a statement at p sees only p-adic digits: write a modulus \
                     such as p^2, or give the prime with -p, and make one claim for each prime"
                ))
            }
        }
    }

    fn call(&self, function: Function, mut arguments: Vec<Value>) -> Step<Value> {
        if let Function::Min | Function::Max = function {
            let sign = if function == Function::Min { 1 } else { -1 };
            let counts = arguments
                .into_iter()
                .map(|value| Ok(self.as_count(value)?.times(sign)))
                .collect::<Step<Vec<_>>>()?;
            return Ok(Value::Count(
                counts[1..]
                    .iter()
                    .try_fold(counts[0].clone(), |least, count| least.min(count))?
                    .times(sign),
            ));
        }
        if let Some(prime) = (arguments.len() > 1).then(|| arguments.remove(1))
            && self
                .exponent_of_p(&self.as_adic(prime)?)
                .and_then(|k| k.as_integer())
                != Some(1)
        {
            return refused(
                "a valuation or a Kronecker symbol is taken at a prime that is not p: write v(E) and kronecker(E, p), and give the prime with -p",
            );
        }
        let value = match arguments.remove(0) {
            // At an odd prime the symbol depends only on the residue.
            Value::Residue(value, digits)
                if function == Function::Kronecker
                    && self.cell.digits().is_none()
                    && digits.at_least(&Count::of(1))? =>
            {
                value
            }
            other => self.as_adic(other)?,
        };
        let v = self.cell.valuation(&value)?;
        Ok(match function {
            Function::Unit if v.exact()?.infinite.is_zero() => {
                Value::Adic(value.times(&self.power((&self.cell.p_to(1)).into(), &v.times(-1))?))
            }
            Function::Unit => 0.into(),
            Function::Kronecker if v.at_least(&Count::of(1))? => 0.into(),
            Function::Kronecker if !v.at_least(&Count::of(0))? => {
                return refused(
                    "a Kronecker symbol is asked of a number that has p in its denominator",
                );
            }
            Function::Kronecker => match self.cell.digits() {
                Some(p) => kronecker(
                    &self.residue(
                        &value,
                        &Count::of(if p.power(1) == 2.into() { 3 } else { 1 }),
                    )?,
                    p.value(),
                )
                .into(),
                None => if self.cell.is_square(&value)? { 1 } else { -1 }.into(),
            },
            _ => Value::Count(v),
        })
    }
}
