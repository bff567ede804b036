//! Sparse Laurent polynomials over Q in a fixed number of variables.

use crate::poly::{self, Poly};
use crate::{Budget, Result};
use montes_integer::gcd;
use montes_integer::ring::Ring;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Pow, Zero};
use std::collections::BTreeMap;
use std::ops::{Add, Mul, Neg, Sub};

pub const SLOTS: usize = 11;

/// The exponent of each variable.
pub type Monomial = [i32; SLOTS];

/// The monomial that is one power of one variable.
pub fn monomial(slot: usize, k: i32) -> Monomial {
    std::array::from_fn(|i| if i == slot { k } else { 0 })
}

/// Callers keep exponents far below 2^31. Should one fail to, this stops rather than wraps.
const NO_WRAPPING: &str = "an exponent fits in 32 bits";

fn times(a: &Monomial, b: &Monomial) -> Monomial {
    std::array::from_fn(|i| a[i].checked_add(b[i]).expect(NO_WRAPPING))
}

/// Integer terms in lexicographic order over one positive denominator, in lowest terms.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Laurent {
    terms: Vec<(Monomial, BigInt)>,
    denominator: BigInt,
}

impl Default for Laurent {
    fn default() -> Self {
        Self {
            terms: Vec::new(),
            denominator: BigInt::one(),
        }
    }
}

impl From<BigRational> for Laurent {
    fn from(c: BigRational) -> Self {
        Self::term(c, [0; SLOTS])
    }
}

impl Laurent {
    /// Sums terms given in any order.
    pub fn new(mut terms: Vec<(Monomial, BigInt)>, mut denominator: BigInt) -> Self {
        terms.sort_by_key(|term| term.0);
        terms.dedup_by(|later, kept| {
            let same = later.0 == kept.0;
            if same {
                kept.1 += &later.1;
            }
            same
        });
        terms.retain(|(_, c)| !c.is_zero());
        if !denominator.is_one() {
            let common = terms
                .iter()
                .fold(denominator.magnitude().clone(), |common, (_, c)| {
                    gcd(&common, c.magnitude())
                });
            let common = BigInt::from_biguint(denominator.sign(), common);
            terms
                .iter_mut()
                .map(|(_, c)| c)
                .chain([&mut denominator])
                .for_each(|c| *c /= &common);
        }
        Self { terms, denominator }
    }

    pub fn term(c: BigRational, monomial: Monomial) -> Self {
        let (above, denominator) = c.into_raw();
        Self {
            terms: if above.is_zero() {
                Vec::new()
            } else {
                vec![(monomial, above)]
            },
            denominator,
        }
    }

    pub fn integer(n: impl Into<BigInt>) -> Self {
        BigRational::from_integer(n.into()).into()
    }

    /// One power of one variable.
    pub fn power(slot: usize, k: i32) -> Self {
        Self::term(BigRational::one(), monomial(slot, k))
    }

    pub fn terms(&self) -> &[(Monomial, BigInt)] {
        &self.terms
    }

    pub fn denominator(&self) -> &BigInt {
        &self.denominator
    }

    pub fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    pub fn as_term(&self) -> Option<(BigRational, Monomial)> {
        let [(monomial, c)] = &self.terms[..] else {
            return None;
        };
        Some((
            BigRational::new_raw(c.clone(), self.denominator.clone()),
            *monomial,
        ))
    }

    pub fn as_constant(&self) -> Option<BigRational> {
        if self.is_zero() {
            Some(BigRational::zero())
        } else {
            self.as_term()
                .filter(|(_, m)| *m == [0; SLOTS])
                .map(|(c, _)| c)
        }
    }

    pub fn has(&self, slot: usize) -> bool {
        self.terms.iter().any(|(m, _)| m[slot] != 0)
    }

    pub fn degree(&self, slot: usize) -> i32 {
        self.terms.iter().map(|(m, _)| m[slot]).max().unwrap_or(0)
    }

    /// The least exponent of each variable.
    pub fn lowest(&self) -> Monomial {
        self.terms
            .iter()
            .map(|(m, _)| *m)
            .reduce(|a, b| std::array::from_fn(|i| a[i].min(b[i])))
            .unwrap_or_default()
    }

    pub fn shifted(&self, by: &Monomial) -> Self {
        Self {
            terms: self
                .terms
                .iter()
                .map(|(m, c)| (times(m, by), c.clone()))
                .collect(),
            denominator: self.denominator.clone(),
        }
    }

    pub fn scaled(&self, c: &BigRational) -> Self {
        self * &c.clone().into()
    }

    /// The coefficient of one power of a variable.
    pub fn coefficient(&self, slot: usize, k: i32) -> Self {
        let own = self.terms.iter().filter(|(m, _)| m[slot] == k);
        Self::new(
            own.map(|(m, c)| (times(m, &monomial(slot, -k)), c.clone()))
                .collect(),
            self.denominator.clone(),
        )
    }

    /// The coefficients of the powers of a variable, from the 0th on.
    pub fn coefficients(&self, slot: usize) -> Vec<Self> {
        (0..=self.degree(slot))
            .map(|k| self.coefficient(slot, k))
            .collect()
    }

    /// The inverse of [`coefficients`](Self::coefficients).
    pub fn from_coefficients(slot: usize, coefficients: &[Self]) -> Self {
        coefficients
            .iter()
            .zip(0..)
            .fold(Self::default(), |sum, (c, k)| {
                &sum + &c.shifted(&monomial(slot, k))
            })
    }

    /// A term, and a polynomial with coprime integer coefficients, a positive last one and no
    /// variable as a factor, whose product is this.
    pub fn content(&self) -> (Self, Self) {
        let Some((_, last)) = self.terms.last() else {
            return (Self::default(), Self::integer(1));
        };
        let common = self
            .terms
            .iter()
            .fold(Default::default(), |common, (_, c)| {
                gcd(&common, c.magnitude())
            });
        let (common, lowest) = (BigInt::from_biguint(last.sign(), common), self.lowest());
        let terms = self
            .terms
            .iter()
            .map(|(m, c)| (times(m, &lowest.map(Neg::neg)), c / &common))
            .collect();
        (
            Self::term(
                BigRational::new_raw(common, self.denominator.clone()),
                lowest,
            ),
            Self {
                terms,
                denominator: BigInt::one(),
            },
        )
    }

    /// A power, which may be negative if this is a term.
    pub fn pow(&self, k: i32) -> Self {
        match self.as_term() {
            Some((c, m)) => Self::term(
                Pow::pow(c, k),
                m.map(|e| e.checked_mul(k).expect(NO_WRAPPING)),
            ),
            None => Laurents.pow(
                self,
                &u32::try_from(k).expect("only a term has an inverse").into(),
            ),
        }
    }

    /// With `image` in place of a variable. It must be a term if the variable has a negative exponent.
    pub fn substitute(&self, slot: usize, image: &Self) -> Self {
        let mut exponents: Vec<i32> = self.terms.iter().map(|(m, _)| m[slot]).collect();
        exponents.sort_unstable();
        exponents.dedup();
        exponents.into_iter().fold(Self::default(), |sum, k| {
            &sum + &(&self.coefficient(slot, k) * &image.pow(k))
        })
    }

    /// The value, unless a variable with a negative exponent is 0.
    pub fn evaluate(&self, point: &[BigRational; SLOTS]) -> Option<BigRational> {
        let (lowest, mut sum) = (self.lowest(), BigRational::zero());
        if lowest.iter().zip(point).any(|(&k, x)| k < 0 && x.is_zero()) {
            return None;
        }
        for (m, c) in &self.terms {
            let powers = m
                .iter()
                .zip(point)
                .filter(|(k, _)| **k != 0)
                .map(|(&k, x)| Pow::pow(x, k));
            let (above, below) = powers.fold((c.clone(), self.denominator.clone()), |(a, b), x| {
                (a * x.numer(), b * x.denom())
            });
            sum = montes_integer::ring::Rationals.add(&sum, &BigRational::new_raw(above, below));
        }
        Some(sum)
    }

    /// The quotient, if it is a Laurent polynomial.
    pub fn exact_quotient(&self, divisor: &Self) -> Option<Self> {
        let ((own_term, own), (other_term, other)) = (self.content(), divisor.content());
        let ((top, lead), mut quotient) = (
            other.terms.last().filter(|_| !divisor.is_zero())?,
            Vec::new(),
        );
        let mut rest: BTreeMap<Monomial, BigInt> =
            own.terms.into_iter().filter(|_| !self.is_zero()).collect();
        while let Some((m, c)) = rest.pop_last() {
            // By Gauss's lemma the quotient of primitive polynomials has integer coefficients.
            let (step, factor) = (times(&m, &top.map(Neg::neg)), &c / lead);
            if step.iter().any(|&k| k < 0) || &factor * lead != c {
                return None;
            }
            for (m, c) in &other.terms[..other.terms.len() - 1] {
                let place = times(m, &step);
                let entry = rest.entry(place).or_default();
                *entry -= c * &factor;
                if entry.is_zero() {
                    rest.remove(&place);
                }
            }
            quotient.push((step, factor));
        }
        Some(&(&Self::new(quotient, BigInt::one()) * &own_term) * &other_term.pow(-1))
    }

    /// The quotient by the highest power of `divisor`, and that exponent. A term is invertible here, so it is
    /// taken out only as often as leaves no new negative exponent, and a constant never.
    pub fn remove(&self, divisor: &Self) -> (Self, i32) {
        if divisor.terms.len() <= 1 {
            let exponents = self.lowest().into_iter().zip(divisor.lowest());
            let room = exponents
                .filter(|&(_, step)| step > 0)
                .map(|(own, step)| own / step);
            return match room.min() {
                Some(k @ 1..) => (self * &divisor.pow(-k), k),
                _ => (self.clone(), 0),
            };
        }
        let (mut rest, mut k) = (self.clone(), 0);
        while let Some(quotient) = Some(&rest)
            .filter(|rest| rest.terms.len() > 1)
            .and_then(|rest| rest.exact_quotient(divisor))
        {
            (rest, k) = (quotient, k + 1);
        }
        (rest, k)
    }

    pub fn derivative(&self, slot: usize) -> Self {
        let lower = monomial(slot, -1);
        let terms = self
            .terms
            .iter()
            .map(|(m, c)| (times(m, &lower), c * m[slot]));
        Self::new(terms.collect(), self.denominator.clone())
    }

    /// The principal subresultant coefficients in one variable, whose exponents are not negative.
    /// Each that is not 0 comes with its degree, the highest first. The sign of the one of degree 0,
    /// which is the resultant, is right, and the others are known only up to sign.
    pub fn subresultants(
        &self,
        other: &Self,
        slot: usize,
        budget: &Budget,
    ) -> Result<Vec<(usize, Self)>> {
        let dense = |f: &Self| poly::trimmed(&Laurents, f.coefficients(slot).into());
        let over =
            |f: &Self, d: &Self| f.exact_quotient(d).expect("a subresultant is a polynomial");
        let (mut dividend, mut divisor) = (dense(self), dense(other));
        let mut lead = Self::integer(1);
        let mut principal = Self::integer(1);
        let mut is_negative = false;
        let mut found = Vec::new();
        while !dividend.is_empty() && !divisor.is_empty() {
            let (high, low) = (dividend.len() - 1, divisor.len() - 1);
            is_negative ^= high * low % 2 == 1;
            if high < low {
                std::mem::swap(&mut dividend, &mut divisor);
                continue;
            }
            let gap = (high - low) as i32;
            let power = principal.power_within(gap, budget)?;
            let common = lead.times_within(&power, budget)?;
            lead = divisor[low].clone();
            let raised = lead.power_within(gap, budget)?;
            principal = over(&raised.times_within(&principal, budget)?, &power);
            if low == 0 {
                found.push((0, if is_negative { -&principal } else { principal }));
                break;
            }
            found.push((low, principal.clone()));
            let mut remainder = pseudo_remainder(&dividend, &divisor, budget)?;
            for c in &mut remainder {
                budget.check_before(c.terms.len() * common.terms.len())?;
                *c = over(c, &common);
            }
            dividend = std::mem::replace(&mut divisor, remainder);
        }
        Ok(found)
    }

    /// A power that is not negative, unless the budget ends first.
    pub fn power_within(&self, k: i32, budget: &Budget) -> Result<Self> {
        if self.terms.len() <= 1 {
            return Ok(self.pow(k));
        }
        let mut power = Self::integer(1);
        for _ in 0..k {
            power = power.times_within(self, budget)?;
        }
        Ok(power)
    }

    /// The product, in pieces so that the budget can end it and memory stays small.
    pub fn times_within(&self, other: &Self, budget: &Budget) -> Result<Self> {
        const PRODUCTS_AT_ONCE: usize = 1 << 18;
        let rows = (PRODUCTS_AT_ONCE / other.terms.len().max(1)).max(1);
        if self.terms.len() <= rows {
            budget.check_before(self.terms.len() * other.terms.len())?;
            return Ok(self * other);
        }
        let mut product = Self::default();
        for terms in self.terms.chunks(rows) {
            budget.check()?;
            let piece = Self::new(terms.to_vec(), self.denominator.clone());
            product = &product + &(&piece * other);
        }
        Ok(product)
    }

    /// The resultant in one variable, whose exponents are not negative.
    pub fn resultant(&self, other: &Self, slot: usize, budget: &Budget) -> Result<Self> {
        Ok(match self.subresultants(other, slot, budget)?.pop() {
            Some((0, resultant)) => resultant,
            _ => Self::default(),
        })
    }

    /// The discriminant in one variable.
    pub fn discriminant(&self, slot: usize, budget: &Budget) -> Result<Self> {
        let n = self.degree(slot);
        let resultant = self.resultant(&self.derivative(slot), slot, budget)?;
        let lead = self.coefficient(slot, n);
        let value = resultant.exact_quotient(&lead).unwrap_or_default();
        Ok(if n % 4 >= 2 { -&value } else { value })
    }
}

/// The remainder of lc(b)^(deg a - deg b + 1)·a by b.
pub fn pseudo_remainder(a: &[Laurent], b: &[Laurent], budget: &Budget) -> Result<Poly<Laurent>> {
    let (mut rest, n) = (a.to_vec(), b.len() - 1);
    while rest.len() > n
        && let Some(top) = rest.pop()
    {
        let start = rest.len() - n;
        for (i, c) in rest.iter_mut().enumerate() {
            *c = c.times_within(&b[n], budget)?;
            if i >= start {
                *c = &*c - &top.times_within(&b[i - start], budget)?;
            }
        }
    }
    Ok(poly::trimmed(&Laurents, rest.into()))
}

impl Add for &Laurent {
    type Output = Laurent;

    fn add(self, other: &Laurent) -> Laurent {
        if self.denominator == other.denominator {
            return Laurent::new(
                [&self.terms[..], &other.terms].concat(),
                self.denominator.clone(),
            );
        }
        let over =
            |f: &Laurent, d: &BigInt| f.terms.iter().map(|(m, c)| (*m, c * d)).collect::<Vec<_>>();
        let terms = [
            over(self, &other.denominator),
            over(other, &self.denominator),
        ]
        .concat();
        Laurent::new(terms, &self.denominator * &other.denominator)
    }
}

impl Neg for &Laurent {
    type Output = Laurent;

    fn neg(self) -> Laurent {
        Laurent {
            terms: self.terms.iter().map(|(m, c)| (*m, -c)).collect(),
            denominator: self.denominator.clone(),
        }
    }
}

impl Sub for &Laurent {
    type Output = Laurent;

    fn sub(self, other: &Laurent) -> Laurent {
        self + &-other
    }
}

impl Mul for &Laurent {
    type Output = Laurent;

    fn mul(self, other: &Laurent) -> Laurent {
        let products = self
            .terms
            .iter()
            .flat_map(|(m, c)| other.terms.iter().map(move |(n, d)| (times(m, n), c * d)));
        Laurent::new(products.collect(), &self.denominator * &other.denominator)
    }
}

/// The ring of all [`Laurent`].
pub struct Laurents;

impl Ring for Laurents {
    type El = Laurent;

    fn zero(&self) -> Laurent {
        Laurent::default()
    }

    fn small(&self, n: u64) -> Laurent {
        Laurent::integer(n)
    }

    fn is_zero(&self, a: &Laurent) -> bool {
        a.is_zero()
    }

    fn add(&self, a: &Laurent, b: &Laurent) -> Laurent {
        if a.is_zero() { b.clone() } else { a + b }
    }

    fn sub(&self, a: &Laurent, b: &Laurent) -> Laurent {
        a - b
    }

    fn mul(&self, a: &Laurent, b: &Laurent) -> Laurent {
        a * b
    }

    fn cost(&self) -> usize {
        256
    }
}

#[test]
fn the_discriminant_specialises_to_that_of_each_member() {
    let (mut random, budget) = (montes_integer::random::Random::new(1), Budget::unlimited());
    for _ in 0..200 {
        let n = random.between(1, 6) as i32;
        let mut term = |k: i32| {
            (
                times(
                    &monomial(0, k),
                    &monomial(1 + random.below(2) as usize, random.below(2) as i32),
                ),
                random.signed(2),
            )
        };
        let f = Laurent::new(
            (0..n)
                .map(&mut term)
                .chain([(monomial(0, n), 3.into())])
                .collect(),
            BigInt::one(),
        );
        let point = std::array::from_fn(|_| BigRational::from(random.signed(3)));
        let member: crate::ZPoly = f
            .coefficients(0)
            .iter()
            .map(|c| c.evaluate(&point).unwrap().to_integer())
            .collect();
        let symbolic = f.discriminant(0, &budget).unwrap();
        assert_eq!(
            symbolic.evaluate(&point),
            Some(member.discriminant(&budget).unwrap().into()),
            "{f:?}"
        );
        assert_eq!((&symbolic * &f).exact_quotient(&f), Some(symbolic));
    }
}

#[test]
fn a_term_is_taken_out_finitely_often() {
    let sum = &Laurent::power(0, 1) + &Laurent::power(1, 1);
    let g = &sum * &Laurent::power(0, 4);
    assert_eq!(g.remove(&Laurent::power(0, 2)), (sum, 2));
    for divisor in [
        Laurent::power(1, 1),
        Laurent::integer(1),
        Laurent::default(),
    ] {
        assert_eq!(g.remove(&divisor), (g.clone(), 0));
    }
}
