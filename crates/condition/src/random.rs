//! Formulas of every form, for the tests of whatever prints or reads them.

use crate::formula::{Condition, Fact, Invariant, Property, Relation, Term};
use montes_integer::Prime;

/// Makes formulas from a list of choices. Fewer and smaller choices give simpler formulas, so a
/// property test can shrink them.
pub struct Formulas<'a> {
    choices: std::slice::Iter<'a, u8>,
    names: &'a [&'a str],
}

impl<'a> Formulas<'a> {
    pub fn new(choices: &'a [u8], names: &'a [&'a str]) -> Self {
        Self {
            choices: choices.iter(),
            names,
        }
    }

    fn below(&mut self, count: usize) -> usize {
        self.choices
            .next()
            .map_or(0, |choice| usize::from(*choice) % count)
    }

    fn among<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.below(options.len())]
    }

    fn integer(&mut self) -> Term {
        self.among(&[2, 1, 0, 3, 4, 8, -1, -3, 125]).into()
    }

    pub fn term(&mut self) -> Term {
        match self.below(36) {
            0..=7 => Term::name(self.among(self.names)),
            8..=14 => self.integer(),
            15 | 16 => Term::Prime,
            17 => Term::Discriminant,
            18 => Term::Fact(self.among(&[
                Fact::VIndex,
                Fact::VFieldDisc,
                Fact::VFieldIndex,
                Fact::CommonIndexDivisor,
            ])),
            19 => -self.term(),
            20 => self.term() + self.term(),
            21 => self.term() - self.term(),
            22 | 23 => self.term() * self.term(),
            24 | 25 => self.term() / self.term(),
            26 => self.term().floor_div(self.term()),
            27 => self.term() % self.term(),
            28 => self.term().pow(self.term()),
            29 => {
                let join: [fn(Term, Term) -> Term; 3] = [Term::least, Term::greatest, Term::gcd];
                self.among(&join)(self.term(), self.term())
            }
            30 => self.term().valuation(),
            31 => self.term().valuation_at(Prime::new(2).expect("2 is prime")),
            32 => self.term().unit(),
            33 => self.term().kronecker(),
            34 => self.term().kronecker_over(self.term()),
            _ => self.condition().into(),
        }
    }

    /// A condition that may speak of all primes at once.
    pub fn global_condition(&mut self) -> Condition {
        let invariants = [
            Invariant::Index,
            Invariant::FieldDisc,
            Invariant::FieldIndex,
        ];
        let properties = [
            Property::Irreducible,
            Property::PolyMonogenic,
            Property::FieldMonogenic,
        ];
        match self.below(10) {
            0 => Condition::Has(self.among(&properties)),
            1 => Condition::PowerFree(self.term(), self.integer()),
            2 => Condition::IsPrime(self.term()),
            3 => Term::Invariant(self.among(&invariants))
                .equals(self.term().radical() * self.term().abs()),
            4 => self.global_condition().at_every_prime(),
            5 => !self.global_condition(),
            6 => self.global_condition().and(self.global_condition()),
            7 => self.global_condition().or(self.global_condition()),
            8 => self.global_condition().iff(self.global_condition()),
            _ => self.condition(),
        }
    }

    pub fn condition(&mut self) -> Condition {
        use Relation::{AtLeast, AtMost, Equal, Greater, Less, Unequal};
        match self.below(16) {
            0..=3 => {
                let relation = self.among(&[Equal, Unequal, Less, AtMost, Greater, AtLeast]);
                self.term().compare(relation, self.term())
            }
            4 => self.term().congruent(self.term(), self.term()),
            5 => (self.term() % self.integer()).equals(self.integer()),
            6 => ((self.term() - self.term()) % self.integer()).equals(0),
            7 => {
                let (value, modulus) = (self.term(), self.integer());
                let offers = [self.term(), self.integer()];
                let offers =
                    offers.map(|residue| value.clone().congruent(residue, modulus.clone()));
                match self.below(2) {
                    0 => Condition::any(offers),
                    _ => Condition::all(offers.map(|offer| !offer)),
                }
            }
            8 => {
                let value = self.term();
                value
                    .clone()
                    .at_least(self.term())
                    .and(value.at_most(self.term()))
            }
            9 | 10 => self.condition().and(self.condition()),
            11 | 12 => self.condition().or(self.condition()),
            13 => !self.condition(),
            14 => self.condition().iff(self.condition()),
            _ => match self.below(4) {
                0 => Condition::ALWAYS,
                1 => Condition::NEVER,
                _ => Condition::Primes(vec![(1.into(), 1.into()), (self.term(), 1.into())]),
            },
        }
    }
}
