//! Members to try: the small ones, and those that join cells at several primes by Chinese remainders.

use crate::guide::share;
use crate::small::balanced;
use itertools::Itertools;
use montes_algebra::{BigInt, BigUint, Budget, Prime};
use montes_condition::{Condition, Term, Whole};
use montes_integer::random::Random;
use montes_table::Example;
use montes_table::global::{Individual, Lead, Sample, Theorem};
use num_integer::Integer;
use num_traits::{One, Signed};
use std::cell::RefCell;

/// How far each parameter goes, by the number of parameters: among the small members, and in steps of
/// the modulus of a class.
const REACH: [i64; 5] = [0, 300, 12, 4, 2];
const REACH_IN_A_CLASS: [i64; 5] = [0, 40, 4, 2, 1];
/// Members are tried near so many points that the claim names.
const MOST_ANCHORS: usize = 9;
/// So many classes are tried for each open branch.
const CLASSES: usize = 4;
/// A class seems to meet a condition if so many of its members do. It has at most so many digits.
const MEMBERS_ASKED: usize = 8;
const MOST_DIGITS: u64 = 64;

type Parameters = Vec<BigInt>;

/// Orders members as a reader would: the small ones first.
pub fn size(parameters: &[BigInt]) -> (BigUint, usize) {
    let negative = parameters.iter().filter(|value| value.is_negative());
    (
        parameters.iter().map(BigInt::magnitude).sum(),
        negative.count(),
    )
}

/// The members that are congruent to one.
struct Class {
    residues: Parameters,
    modulus: BigInt,
}

impl Class {
    fn all(count: usize) -> Self {
        Self {
            residues: vec![BigInt::ZERO; count],
            modulus: BigInt::one(),
        }
    }

    /// The part that agrees with an example in some digits, at a prime that does not divide the modulus.
    fn narrowed(&self, example: &Example, digits: u64) -> Self {
        let power = example.p.power(digits);
        let reciprocal = self.modulus.extended_gcd(&power).x;
        let joined = |(own, wanted): (&BigInt, &BigInt)| {
            own + &self.modulus * ((wanted - own) * &reciprocal).mod_floor(&power)
        };
        Self {
            residues: self
                .residues
                .iter()
                .zip(&example.parameters)
                .map(joined)
                .collect(),
            modulus: &self.modulus * power,
        }
    }

    fn near(&self, anchor: &[BigInt], reach: i64) -> Vec<Parameters> {
        let values = |(residue, centre): (&BigInt, &BigInt)| {
            let nearest =
                centre + balanced(&(residue - centre).into(), &self.modulus).unwrap_or_default();
            (-reach..=reach)
                .map(|steps| &nearest + &self.modulus * steps)
                .collect_vec()
        };
        self.residues
            .iter()
            .zip(anchor)
            .map(values)
            .multi_cartesian_product()
            .collect()
    }
}

pub struct Candidates<'a> {
    theorem: &'a Theorem<'a>,
    budget: Budget<'a>,
    /// The origin, and the points whose coordinates the claim compares with the parameters.
    anchors: Vec<Parameters>,
}

impl<'a> Candidates<'a> {
    pub fn new(theorem: &'a Theorem<'a>, budget: &Budget<'a>) -> Self {
        let time = share(budget, 4);
        let numbers = Individual::new(theorem.family, None, theorem.engine, &time);
        let statement = theorem.statement;
        let claim = statement
            .hypothesis
            .clone()
            .and(statement.conclusion.clone());
        let bounds = theorem
            .family
            .parameters()
            .iter()
            .map(|name| bounds_of(name, &claim, &numbers));
        Self {
            theorem,
            budget: *budget,
            anchors: bounds
                .multi_cartesian_product()
                .take(MOST_ANCHORS)
                .collect(),
        }
    }

    fn count(&self) -> usize {
        self.theorem.family.parameters().len()
    }

    fn members_of(&self, class: &Class, reach: [i64; 5]) -> Vec<Parameters> {
        let reach = reach.get(self.count()).copied().unwrap_or(0);
        self.anchors
            .iter()
            .flat_map(|anchor| class.near(anchor, reach))
            .collect()
    }

    /// In rising size. Some may have D = 0.
    pub fn small(&self) -> Vec<Parameters> {
        rising(self.members_of(&Class::all(self.count()), REACH))
    }

    /// Members that may lie in an open branch, in rising size, and the primes at which they should.
    pub fn of_lead(&self, lead: &Lead) -> (Vec<Parameters>, Vec<Prime>) {
        let time = share(&self.budget, 4);
        let offers = lead
            .samples
            .iter()
            .map(|sample| self.offers(sample, &time))
            .collect_vec();
        let examples = lead.samples.iter().flat_map(|sample| &sample.examples);
        let mut members = examples
            .map(|example| example.parameters.clone())
            .collect_vec();
        let mut primes = Vec::new();
        for turn in 0..CLASSES {
            let mut class = Class::all(self.count());
            for own in &offers {
                let mut in_turn = own.iter().cycle().skip(turn).take(own.len());
                if let Some((example, digits)) =
                    in_turn.find(|(example, _)| example.p.valuation(&class.modulus) == Some(0))
                {
                    class = class.narrowed(example, *digits);
                    primes.push(example.p.clone());
                    // A class that heeds only the first primes may have smaller members that serve.
                    members.extend(self.members_of(&class, REACH_IN_A_CLASS));
                }
            }
        }
        (
            rising(members),
            primes.into_iter().sorted().dedup().collect(),
        )
    }

    /// Examples that meet a sample's condition, each with the digits that seem to decide it. The wide
    /// classes come first.
    fn offers<'s>(&self, sample: &'s Sample, time: &Budget) -> Vec<(&'s Example, u64)> {
        // No number of digits decides an equation.
        let is_equation = |part: &Condition| matches!(part, Condition::Compare(left, ..) if !part.depends_on_p() && !left.contains(&|term| matches!(term, Term::Remainder(..) | Term::ValuationAt(..) | Term::Kronecker(..))));
        let condition = Condition::all(
            sample
                .condition
                .conjuncts()
                .iter()
                .filter(|part| !is_equation(part))
                .cloned(),
        );
        let mut random = Random::new(1);
        let mut found = Vec::new();
        for example in sample
            .examples
            .iter()
            .sorted_by_cached_key(|example| example.size())
            .dedup()
        {
            let meets = |parameters: &[BigInt]| {
                let member = self.theorem.member(parameters, time);
                !member.is_member() || condition.at(&*member.at_prime(&example.p)) == Some(true)
            };
            if time.check().is_err() || !meets(&example.parameters) {
                continue;
            }
            let decides = |&digits: &u64| {
                let step = example.p.power(digits);
                (0..MEMBERS_ASKED).all(|_| {
                    meets(
                        &example
                            .parameters
                            .iter()
                            .map(|c| c + &step * random.between(-99, 99))
                            .collect_vec(),
                    )
                })
            };
            found.extend(
                (1..=MOST_DIGITS)
                    .find(decides)
                    .map(|digits| (example, digits)),
            );
        }
        found.sort_by_cached_key(|(example, digits)| example.p.power(*digits));
        found
    }
}

fn rising(members: Vec<Parameters>) -> Vec<Parameters> {
    members
        .into_iter()
        .unique()
        .sorted_by_cached_key(|parameters| size(parameters))
        .collect()
}

/// 0, and the numbers that a condition compares a parameter with.
fn bounds_of(name: &str, condition: &Condition, numbers: &Individual) -> Vec<BigInt> {
    let parameter = Term::name(name);
    let found = RefCell::new(vec![BigInt::ZERO]);
    condition.has_part(&|part| {
        if let Condition::Compare(left, _, right) = part {
            for (own, other) in [(left, right), (right, left)] {
                if *own == parameter || *own == parameter.clone().abs() {
                    found
                        .borrow_mut()
                        .extend(numbers.number(other).map(|c| c.to_integer()));
                }
            }
        }
        false
    });
    found.take().into_iter().unique().collect()
}
