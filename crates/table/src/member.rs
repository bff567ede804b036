//! One member of a family at one prime, for the plain evaluator.

use crate::family::Family;
use crate::outside::Engine;
use crate::row::Splitting;
use montes_algebra::{BigInt, BigRational, BigUint, Budget, Prime, ZPoly};
use montes_condition::{Fact, Member, Name, Term, Value};
use montes_integer::ring::fraction;
use num_traits::{Pow, Signed, Zero};
use std::cell::OnceCell;

/// A prime and the parameters of a member.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Example {
    pub p: Prime,
    pub parameters: Vec<BigInt>,
}

impl Example {
    /// Orders examples as a reader would: the small ones first.
    pub fn size(&self) -> (BigUint, usize) {
        let sum: BigUint = self.parameters.iter().map(BigInt::magnitude).sum();
        let negative = self.parameters.iter().filter(|value| value.is_negative());
        (sum + self.p.value(), negative.count())
    }
}

/// The engine's answer for one member at one prime.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Truth {
    pub v_index: u64,
    pub v_field_disc: u64,
    pub primes: Splitting,
}

/// An example under examination. What costs time is found when a formula first asks for it, from the
/// member's own polynomial and with no use of cells.
pub struct Specimen<'a> {
    family: &'a Family,
    example: &'a Example,
    engine: &'a dyn Engine,
    budget: Budget<'a>,
    letters: Vec<(Name, Option<Value>)>,
    discriminant: OnceCell<Option<BigRational>>,
    truth: OnceCell<Option<Truth>>,
    v_field_index: OnceCell<Option<u64>>,
}

impl<'a> Specimen<'a> {
    pub fn new(
        family: &'a Family,
        example: &'a Example,
        engine: &'a dyn Engine,
        budget: &Budget<'a>,
    ) -> Self {
        Self {
            family,
            example,
            engine,
            budget: *budget,
            letters: Vec::new(),
            discriminant: OnceCell::new(),
            truth: OnceCell::new(),
            v_field_index: OnceCell::new(),
        }
    }

    pub fn polynomial(&self) -> ZPoly {
        self.family.member(&self.example.parameters)
    }

    /// Whether it has the family's degree and D ≠ 0. Tables and claims speak of no others.
    pub fn is_member(&self) -> bool {
        self.discriminant().is_some_and(|value| !value.is_zero())
    }

    pub fn define(&mut self, name: &Name, term: &Term) {
        let value = term.at(self);
        self.letters.push((name.clone(), value));
    }

    pub fn truth(&self) -> Option<&Truth> {
        let find = || {
            let found = self
                .engine
                .truth(&self.polynomial(), self.prime(), &self.budget);
            found.ok()
        };
        self.truth.get_or_init(find).as_ref()
    }
}

impl Member for Specimen<'_> {
    fn prime(&self) -> &Prime {
        &self.example.p
    }

    fn named(&self, name: &str) -> Option<Value> {
        let mut parameters = self
            .family
            .parameters()
            .iter()
            .zip(&self.example.parameters);
        if let Some((_, value)) = parameters.find(|(parameter, _)| *parameter == name) {
            return Some(Value::integer(value.clone()));
        }
        let (_, value) = self.letters.iter().find(|(letter, _)| **letter == *name)?;
        value.clone()
    }

    /// Dividing a polynomial of degree n by d divides its discriminant by d^(2n-2).
    fn discriminant(&self) -> Option<BigRational> {
        let find = || {
            let f = self.polynomial();
            let n = self.family.degree();
            if f.degree() != n {
                return None;
            }
            let cleared = f.discriminant(&self.budget).ok()?;
            Some(fraction(
                cleared,
                Pow::pow(self.family.denominator(), 2 * n - 2),
            ))
        };
        self.discriminant.get_or_init(find).clone()
    }

    fn fact(&self, fact: Fact) -> Option<u64> {
        let p = self.prime();
        match fact {
            Fact::VIndex => Some(self.truth()?.v_index),
            Fact::VFieldDisc => Some(self.truth()?.v_field_disc),
            Fact::CommonIndexDivisor => Some(
                self.engine
                    .is_index_divisor(p, &self.truth()?.primes)
                    .into(),
            ),
            Fact::VFieldIndex => *self.v_field_index.get_or_init(|| {
                let found = self.engine.field_index(&self.polynomial(), p, &self.budget);
                found.ok().flatten()
            }),
        }
    }

    fn primes(&self) -> Option<Splitting> {
        Some(self.truth()?.primes.clone())
    }
}
